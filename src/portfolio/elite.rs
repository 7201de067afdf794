//! A few good solutions that differ from each other, for heuristics to start from and to combine.

use std::sync::Arc;

use crate::search::Solution;

const CAPACITY: usize = 8;
/// Two solutions are alike if they differ in no more than one variable in this many.
const ALIKE: usize = 50;

/// Adds a solution in place of the worse ones that are like it, unless a better one is.
pub(super) fn admit(elite: &mut Arc<[Arc<Solution>]>, solution: &Arc<Solution>) {
    let is_alike = |other: &Solution| {
        let pairs = other.values.iter().zip(&solution.values);
        pairs.filter(|pair| pair.0 != pair.1).nth(1 + solution.values.len() / ALIKE).is_none()
    };
    let (better, others) =
        elite.split_at(elite.partition_point(|other| other.cost < solution.cost));
    if better.len() < CAPACITY && !better.iter().any(|other| is_alike(other)) {
        let others = others.iter().filter(|other| !is_alike(other));
        *elite = better.iter().chain([solution]).chain(others).take(CAPACITY).cloned().collect();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_of_each_family_stay() {
        let mut elite: Arc<[_]> = Arc::default();
        let mut offer = |family: i64, cost: i64| {
            let values = [vec![family; 20], vec![cost]].concat();
            let solution =
                Solution { values, original: Vec::new(), cost, cutoff: cost, heuristic: "" };
            admit(&mut elite, &Arc::new(solution));
            Vec::from_iter(elite.iter().map(|solution| solution.cost))
        };
        assert_eq!([offer(0, 50), offer(0, 40), offer(0, 45)], [[50], [40], [40]]);
        assert_eq!(offer(1, 60), [40, 60]);
        let last = (2..12).map(|family| offer(family, 40 + family)).collect::<Vec<_>>().pop();
        assert_eq!(last.unwrap(), [40, 42, 43, 44, 45, 46, 47, 48]);
    }
}
