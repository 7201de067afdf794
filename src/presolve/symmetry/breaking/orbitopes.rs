//! Finds orbitopes: matrices of points whose columns can be permuted in every way (Kaibel and
//! Pfetsch, "Packing and Partitioning Orbitopes", 2008). Each grows from a generator that only swaps
//! pairs, by each other one that swaps a column with new points.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::presolve::symmetry::group::{Node, Permutation};

/// At least one row, and at least two columns.
pub(super) type Rows = Vec<Vec<Node>>;

/// Returns the orbitopes, and the generators that are in none of more than two columns.
pub(super) fn find(generators: &[Permutation]) -> (Vec<Rows>, Vec<&Permutation>) {
    let mut unused: Vec<Option<Vec<[Node; 2]>>> = generators.iter().map(swapped_pairs).collect();
    let mut movers: FxHashMap<Node, Vec<usize>> = FxHashMap::default();
    for (index, pairs) in unused.iter().enumerate() {
        for &node in pairs.iter().flatten().flatten() {
            movers.entry(node).or_default().push(index);
        }
    }
    let (mut orbitopes, mut is_absorbed) = (Vec::new(), vec![false; generators.len()]);
    for seed in 0..generators.len() {
        let Some(pairs) = unused[seed].take() else { continue };
        let mut orbitope = Orbitope::new(&pairs);
        let mut pending = pairs[0].to_vec();
        while let Some(node) = pending.pop() {
            for &index in &movers[&node] {
                if unused[index].take_if(|pairs| orbitope.add_column(pairs).is_some()).is_some() {
                    (is_absorbed[seed], is_absorbed[index]) = (true, true);
                    pending.extend(orbitope.rows[0].last());
                }
            }
        }
        orbitopes.push(orbitope.rows);
    }
    let others = generators.iter().zip(is_absorbed).filter(|entry| !entry.1);
    (orbitopes, others.map(|entry| entry.0).collect())
}

/// Its cycles, if each is a pair.
fn swapped_pairs(generator: &Permutation) -> Option<Vec<[Node; 2]>> {
    let is_swap = generator.iter().all(|&(from, to)| generator.binary_search(&(to, from)).is_ok());
    let pairs = generator.iter().filter(|(from, to)| from < to).map(|&pair| pair.into());
    is_swap.then(|| pairs.collect())
}

struct Orbitope {
    rows: Rows,
    row_of: FxHashMap<Node, usize>,
}

impl Orbitope {
    fn new(pairs: &[[Node; 2]]) -> Self {
        let places = pairs.iter().enumerate().flat_map(|(row, pair)| pair.map(|node| (node, row)));
        Self { rows: pairs.iter().map(|pair| pair.to_vec()).collect(), row_of: places.collect() }
    }

    /// Adds a column, if `pairs` swap one with points that are new.
    fn add_column(&mut self, pairs: &[[Node; 2]]) -> Option<()> {
        if pairs.len() != self.rows.len() {
            return None;
        }
        let mut seen = FxHashSet::default();
        let entry = |&[one, other]: &[Node; 2]| {
            let entry = match (self.row_of.get(&one), self.row_of.get(&other)) {
                (Some(&row), None) => (row, one, other),
                (None, Some(&row)) => (row, other, one),
                _ => return None,
            };
            seen.insert(entry.0).then_some(entry)
        };
        let entries: Vec<(usize, Node, Node)> = pairs.iter().map(entry).collect::<Option<_>>()?;
        let (first_row, first_old, _) = entries[0];
        let column = self.rows[first_row].iter().rposition(|&node| node == first_old)?;
        for &(row, old, _) in &entries {
            match &mut self.rows[row] {
                row if row[column] == old => {}
                // One swap does not say which point of each pair is in which column.
                row if row.len() == 2 => row.swap(0, 1),
                _ => return None,
            }
        }
        for (row, _, new) in entries {
            self.rows[row].push(new);
            self.row_of.insert(new, row);
        }
        Some(())
    }
}
