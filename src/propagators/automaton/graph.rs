//! An automaton unrolled over a word and minimised: one layer of edges for each variable.

use rustc_hash::FxHashMap;

use crate::engine::{Store, View};
use crate::model::{Automaton, IntSet};
use crate::propagators::Operand;
use crate::propagators::poster::{Halt, Poster};

const MAX_EDGES: usize = 1 << 25;
/// The costs along a path add up to less than this, which leaves room to add distances.
pub(in crate::propagators) const MAX_COST: i64 = 1 << 58;
/// The distance to a node that no path reaches. Adding costs leaves it above [`FAR`].
pub(super) const UNREACHABLE: i64 = 1 << 61;
/// Above every true distance.
pub(super) const FAR: i64 = 1 << 59;

/// The nodes on each side of a layer count from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edge {
    pub(super) from: u32,
    pub(super) symbol: i64,
    pub(super) to: u32,
    pub(super) cost: i64,
}

/// Every edge lies on a path from the one node before the first layer to the one after the last.
pub(super) struct Graph {
    /// The edges of a layer are in ascending order.
    pub(super) layers: Vec<Vec<Edge>>,
}

/// For each boundary between layers, and both ends: a number for each of its nodes.
pub(super) type Distances = Vec<Vec<i64>>;

impl Graph {
    /// Unrolls `automaton` over a word that is not empty, and removes the symbols on no path.
    /// Without a `total`, costs are zero.
    pub(super) fn new(
        poster: &mut Poster<'_>,
        word: &[Operand],
        automaton: &Automaton,
        total: Option<View>,
    ) -> Result<Self, Halt> {
        let store = poster.store();
        let mut graph = Self::unroll(word, automaton, total.is_some(), store)?;
        let dearest = |layer: &Vec<Edge>| layer.iter().map(|edge| edge.cost.unsigned_abs()).max();
        if graph.layers.iter().filter_map(dearest).fold(0, u64::saturating_add) >= MAX_COST as u64 {
            return Err(Halt::Refused("its costs can add up to 2^58 or more"));
        }
        graph.trim(1, total.map_or(0, |total| store.max(total)))?;
        if let Some(total) = total {
            graph.trim(-1, store.max(-total))?;
        }
        graph.minimise();
        for (&operand, layer) in word.iter().zip(&graph.layers) {
            poster.restrict(operand, &IntSet::from_values(layer.iter().map(|edge| edge.symbol)))?;
        }
        Ok(graph)
    }

    fn unroll(
        word: &[Operand],
        automaton: &Automaton,
        has_costs: bool,
        store: &Store,
    ) -> Result<Self, Halt> {
        let (mut layers, mut states, mut room) = (Vec::new(), vec![automaton.start], MAX_EDGES);
        let mut nodes = FxHashMap::default();
        for operand in word {
            let is_last = layers.len() + 1 == word.len();
            let mut edges = Vec::new();
            nodes.clear();
            for (from, state) in (0..).zip(std::mem::take(&mut states)) {
                for transition in automaton.leaving(state) {
                    if is_last && !automaton.accepting[transition.to as usize] {
                        continue;
                    }
                    for symbol in operand.values_within(store, transition.first, transition.last) {
                        room = room
                            .checked_sub(1)
                            .ok_or(Halt::Refused("it unrolls to more than 2^25 transitions"))?;
                        let to = *nodes
                            .entry(if is_last { 0 } else { transition.to })
                            .or_insert_with(|| {
                                states.push(transition.to);
                                states.len() as u32 - 1
                            });
                        edges.push(Edge {
                            from,
                            symbol,
                            to,
                            cost: if has_costs { transition.cost } else { 0 },
                        });
                    }
                }
            }
            layers.push(edges);
        }
        Ok(Self { layers })
    }

    /// The least cost times `sign` from the start to each node, and from each node to the end.
    pub(super) fn distances(&self, sign: i64) -> (Distances, Distances) {
        let mut widths = vec![1; self.layers.len() + 1];
        for (index, layer) in self.layers.iter().enumerate() {
            for edge in layer {
                widths[index] = widths[index].max(edge.from as usize + 1);
                widths[index + 1] = widths[index + 1].max(edge.to as usize + 1);
            }
        }
        let mut before: Distances = widths.iter().map(|&width| vec![UNREACHABLE; width]).collect();
        let mut after = before.clone();
        (before[0][0], after[self.layers.len()][0]) = (0, 0);
        for (index, layer) in self.layers.iter().enumerate() {
            for edge in layer {
                let distance = before[index][edge.from as usize] + sign * edge.cost;
                relax(&mut before[index + 1][edge.to as usize], distance);
            }
        }
        for (index, layer) in self.layers.iter().enumerate().rev() {
            for edge in layer {
                let distance = after[index + 1][edge.to as usize] + sign * edge.cost;
                relax(&mut after[index][edge.from as usize], distance);
            }
        }
        (before, after)
    }

    /// The costs of the cheapest and the dearest path.
    pub(super) fn cost_range(&self) -> (i64, i64) {
        (self.distances(1).1[0][0], -self.distances(-1).1[0][0])
    }

    /// Keeps the edges that lie on a path whose cost times `sign` is within `budget`.
    fn trim(&mut self, sign: i64, budget: i64) -> Result<(), Halt> {
        let (before, after) = self.distances(sign);
        for (index, layer) in self.layers.iter_mut().enumerate() {
            layer.retain(|edge| {
                let ends = before[index][edge.from as usize] + after[index + 1][edge.to as usize];
                ends + sign * edge.cost <= budget.min(FAR)
            });
        }
        if self.layers[0].is_empty() { Err(Halt::Unsatisfiable) } else { Ok(()) }
    }

    /// Merges the nodes that have the same future. Costs first move as early as they can, so
    /// that futures which differ by a constant become the same.
    fn minimise(&mut self) {
        let (_, mut after) = self.distances(1);
        after[0][0] = 0;
        let mut renumbered = vec![0];
        for (index, layer) in self.layers.iter_mut().enumerate().rev() {
            for edge in layer.iter_mut() {
                edge.cost += after[index + 1][edge.to as usize] - after[index][edge.from as usize];
                edge.to = renumbered[edge.to as usize];
            }
            layer.sort_unstable();
            layer.dedup();
            renumbered = vec![0; after[index].len()];
            let (mut futures, mut merged) = (FxHashMap::default(), Vec::new());
            for leaving in layer.chunk_by(|a, b| a.from == b.from) {
                let leaving_from = |from| leaving.iter().map(move |&edge| Edge { from, ..edge });
                let fresh = futures.len() as u32;
                renumbered[leaving[0].from as usize] =
                    *futures.entry(leaving_from(0).collect::<Vec<_>>()).or_insert_with(|| {
                        merged.extend(leaving_from(fresh));
                        fresh
                    });
            }
            *layer = merged;
        }
    }
}

#[inline(always)]
pub(super) fn relax(known: &mut i64, distance: i64) {
    *known = distance.min(*known);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nodes_whose_futures_differ_by_a_constant_are_merged() {
        let edge = |from, symbol, to, cost| Edge { from, symbol, to, cost };
        let first = vec![edge(0, 1, 0, 1), edge(0, 2, 1, 2), edge(0, 3, 2, 0)];
        let second = [(0, 3, 5), (1, 10, 12), (2, 3, 6)]
            .into_iter()
            .flat_map(|(from, a, b)| [edge(from, 1, 0, a), edge(from, 2, 0, b)]);
        let mut graph = Graph { layers: vec![first, second.collect()] };
        graph.minimise();
        assert_eq!(graph.layers[0], [edge(0, 1, 0, 4), edge(0, 2, 0, 12), edge(0, 3, 1, 3)]);
        let expected = [edge(0, 1, 0, 0), edge(0, 2, 0, 2), edge(1, 1, 0, 0), edge(1, 2, 0, 3)];
        assert_eq!(graph.layers[1], expected);
    }
}
