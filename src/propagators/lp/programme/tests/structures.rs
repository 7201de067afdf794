//! The families that work on structures.

use fastrand::Rng;

use super::super::{Affine, Family, Programme, Range, Row, Structure, Task};
use super::{Solution, assignments, check_cases};

/// A programme on integer columns.
#[derive(Default)]
struct Builder {
    ends: Vec<(i64, i64)>,
    costs: Vec<f64>,
    rows: Vec<Row>,
}

fn constant(constant: i64) -> Affine {
    Affine { terms: Vec::new(), constant }
}

fn evaluate(affine: &Affine, values: &[i64]) -> i64 {
    affine.constant + affine.terms.iter().map(|&(column, a)| a * values[column]).sum::<i64>()
}

impl Builder {
    /// An expression in `min..=max` on a new column, which it may shift and mirror.
    fn expression(&mut self, random: &mut Rng, min: i64, max: i64, cost: f64) -> Affine {
        let (sign, constant) =
            if random.u8(..4) == 0 { (-1, max) } else { (1, random.i64(-1..=1)) };
        self.ends.push(if sign > 0 { (min - constant, max - constant) } else { (0, max - min) });
        self.costs.push(sign as f64 * cost);
        Affine { terms: vec![(self.ends.len() - 1, sign)], constant }
    }

    /// Adds `lower <= sum(sign * expression) <= upper`, for expressions on different columns.
    fn bound<'a>(
        &mut self,
        parts: impl IntoIterator<Item = (i64, &'a Affine)>,
        lower: Option<i64>,
        upper: Option<i64>,
    ) {
        let (mut terms, mut constant) = (Vec::new(), 0);
        for (sign, affine) in parts {
            terms.extend(affine.terms.iter().map(|&(column, a)| (column, sign * a)));
            constant += sign * affine.constant;
        }
        terms.sort_unstable();
        let [lower, upper] = [lower, upper].map(|end| end.map(|end| i128::from(end - constant)));
        self.rows.push(Row { terms, lower, upper });
    }

    /// The programme, and those of the candidates that satisfy its rows.
    fn finish(
        self,
        structure: Structure,
        candidates: impl Iterator<Item = Vec<i64>>,
    ) -> (Programme, Vec<Solution>) {
        let solutions = candidates.map(|values| Solution::whole(&values));
        let solutions = solutions
            .filter(|solution| self.rows.iter().all(|row| solution.satisfies(row)))
            .collect();
        let ranges = self.ends.iter().map(|&(min, max)| Range {
            min: min as f64,
            max: max as f64,
            is_integer: true,
        });
        (Programme::new(ranges.collect(), self.costs, self.rows, vec![structure]), solutions)
    }
}

#[test]
fn subtour_cuts_keep_every_circuit() {
    const NODES: usize = 5;
    let successors = assignments(&[(0, NODES as i64 - 1); NODES]);
    let is_circuit = |next: &&Vec<i64>| {
        let visited = (0..NODES).filter(|&node| next[node] != node as i64);
        visited.clone().all(|from| {
            let walk = std::iter::successors(Some(from), |&node| Some(next[node] as usize))
                .skip(1)
                .take(NODES);
            visited.clone().all(|to| walk.clone().any(|node| node == to))
        })
    };
    let circuits: Vec<&Vec<i64>> = successors.iter().filter(is_circuit).collect();
    check_cases(Family::Subtour, 200, |random| {
        let (mut builder, mut arcs) = (Builder::default(), Vec::new());
        let places: Vec<f64> = (0..NODES).map(|node| (node % 2) as f64 + random.f64()).collect();
        for (tail, head) in (0..NODES * NODES).map(|arc| (arc / NODES, arc % NODES)) {
            let cost =
                if tail == head { 2.0 * random.f64() } else { (places[tail] - places[head]).abs() };
            if random.u8(..10) > if tail == head { 4 } else { 0 } {
                arcs.push((tail, head, builder.expression(random, 0, 1, cost)));
            }
        }
        for node in 0..NODES {
            builder.bound(
                arcs.iter().filter(|arc| arc.0 == node).map(|arc| (1, &arc.2)),
                Some(1),
                Some(1),
            );
            builder.bound(
                arcs.iter().filter(|arc| arc.1 == node).map(|arc| (1, &arc.2)),
                Some(1),
                Some(1),
            );
        }
        let columns = |next: &&Vec<i64>| {
            let value = |(tail, head, chosen): &(usize, usize, Affine)| {
                (i64::from(next[*tail] == *head as i64) - chosen.constant) * chosen.terms[0].1
            };
            arcs.iter().map(value).collect()
        };
        builder.finish(
            Structure::Circuit { nodes: NODES, arcs: arcs.clone() },
            circuits.iter().map(columns),
        )
    });
}

#[test]
fn connectivity_cuts_keep_every_reachable_graph() {
    check_cases(Family::Connectivity, 100, |random| {
        let mut builder = Builder::default();
        let mut choice = |random: &mut Rng, shift: f64| {
            let cost = random.f64() + shift;
            builder.expression(random, 0, 1, cost)
        };
        let roots = vec![choice(random, 0.0), choice(random, 0.0), constant(0), constant(0)];
        let nodes = vec![
            constant(1),
            choice(random, -1.5),
            choice(random, -1.5),
            constant(random.i64(0..2)),
        ];
        let arcs: Vec<_> =
            (0..6).map(|arc| (random.usize(..4), arc % 4, choice(random, 0.0))).collect();
        builder.bound(roots.iter().map(|root| (1, root)), Some(1), Some(1));
        let candidates = assignments(&builder.ends).into_iter().filter(|values| {
            let mut is_reached: Vec<bool> =
                roots.iter().map(|root| evaluate(root, values) == 1).collect();
            for (tail, head, chosen) in arcs.iter().cycle().take(3 * arcs.len()) {
                is_reached[*head] |= is_reached[*tail] && evaluate(chosen, values) == 1;
            }
            nodes
                .iter()
                .zip(is_reached)
                .all(|(node, is_reached)| is_reached || evaluate(node, values) == 0)
        });
        builder.finish(
            Structure::Reachable { roots: roots.clone(), nodes: nodes.clone(), arcs: arcs.clone() },
            candidates,
        )
    });
}

#[test]
fn energy_cuts_keep_every_schedule() {
    check_cases(Family::Energy, 150, |random| {
        let (mut builder, mut tasks) = (Builder::default(), Vec::new());
        // Four times in five a constant, to keep the enumeration short.
        let size =
            |builder: &mut Builder, random: &mut Rng, min: i64, cost: f64| match random.u8(..5) {
                0 => builder.expression(random, min - 1, min, cost),
                _ => constant(min),
            };
        let makespan = builder.expression(random, 3, 7, 1.0);
        for _ in 0..3 {
            let (release, cost, length, height) =
                (random.i64(-1..2), random.f64() - 0.4, random.i64(1..4), random.i64(1..3));
            let start = builder.expression(random, release, release + 3, cost);
            let [duration, demand, present] =
                [length, height, 1].map(|min| size(&mut builder, random, min, -1.0));
            if random.u8(..6) > 0 {
                builder.bound(
                    [(1, &makespan), (-1, &start), (-1, &duration)],
                    Some(random.i64(0..2)),
                    None,
                );
            }
            tasks.push(Task { start, duration, demand, present });
        }
        let most = random.i64(2..4);
        let capacity = size(&mut builder, random, most, 1.0);
        let candidates = assignments(&builder.ends).into_iter().filter(|values| {
            let value = |affine| evaluate(affine, values);
            tasks.iter().map(|task| value(&task.start)).all(|time| {
                let running = tasks.iter().filter(|task| {
                    (0..value(&task.duration)).contains(&(time - value(&task.start)))
                });
                running.map(|task| value(&task.demand) * value(&task.present)).sum::<i64>()
                    <= value(&capacity)
            })
        });
        builder.finish(
            Structure::Resource { tasks: tasks.clone(), capacity: capacity.clone() },
            candidates,
        )
    });
}

#[test]
fn all_different_cuts_keep_every_assignment() {
    check_cases(Family::AllDifferent, 200, |random| {
        let mut builder = Builder::default();
        let mut expression = || {
            let (min, width, cost) = (random.i64(-2..1), random.i64(0..5), random.f64() - 0.5);
            builder.expression(random, min, min + width, cost)
        };
        let expressions: Vec<Affine> = (0..4).map(|_| expression()).collect();
        let candidates = assignments(&builder.ends).into_iter().filter(|values| {
            let value = |at: usize| evaluate(&expressions[at], values);
            (0..4).all(|at| (0..at).all(|other| value(at) != value(other)))
        });
        builder.finish(Structure::AllDifferent(expressions.clone()), candidates)
    });
}
