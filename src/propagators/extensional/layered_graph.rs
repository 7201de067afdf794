//! An automaton unrolled over a word: one layer of edges for each variable.

use std::ops::Range;

use super::value_sets::Values;
use crate::engine::{Atom, Past, View};
use crate::model::{Automaton, IntSet};
use crate::propagators::poster::{Halt, Poster};

const MAX_EDGES: usize = 1 << 26;
/// The sum of two costs below this fits an `i64`.
pub(super) const UNREACHABLE: i64 = 1 << 61;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) from: u32,
    pub(super) to: u32,
    /// The id of its symbol in [`LayeredGraph::values`].
    pub(super) value: u32,
    pub(super) cost: i64,
}

/// Every node lies on a path from [`SOURCE`] to the sink, which stands for all accepting states.
pub(super) struct LayeredGraph {
    /// Layer by layer, and by value within a layer.
    pub(super) edges: Vec<Edge>,
    /// By value id: where its edges begin. The last entry is where they all end.
    value_starts: Vec<usize>,
    pub(super) values: Values,
    pub(super) node_count: usize,
    /// Scratch space for explanations: by node, by node, and by value id.
    from_source: Vec<i64>,
    to_sink: Vec<i64>,
    is_allowed: Vec<bool>,
}

pub(super) const SOURCE: usize = 0;

/// The paths that an explanation has to rule out.
pub(super) struct Paths<F> {
    /// One if cheap paths are the danger, minus one if dear ones are, and zero if all are.
    pub(super) sign: i64,
    /// Only paths whose cost times `sign` is at most this.
    pub(super) budget: i64,
    /// Only paths that cross this layer, if any, by an edge that the function accepts.
    pub(super) through: Option<(usize, F)>,
}

impl LayeredGraph {
    /// Unrolls `automaton` over a word that is not empty, and removes the symbols on no path.
    pub(super) fn new(
        poster: &mut Poster<'_>,
        word: &[View],
        automaton: &Automaton,
        cost: impl Fn(usize) -> i64,
    ) -> Result<Self, Halt> {
        let layers = live_transitions(poster, word, automaton)?;
        let symbol =
            |transition: usize| automaton.first_symbol + (transition % automaton.symbols) as i64;
        let (mut edges, mut values) = (Vec::new(), Values::default());
        let mut nodes = vec![SOURCE as u32; automaton.accepting.len()];
        let mut next_nodes = nodes.clone();
        let mut node_count = 1;
        for (layer, transitions) in layers.iter().enumerate() {
            values.push_column(transitions.iter().map(|&(transition, _)| symbol(transition)));
            poster.restrict(
                word[layer],
                &IntSet::from_values(values.column(layer).iter().copied()),
            )?;
            let (first_node, is_last) = (node_count, layer + 1 == layers.len());
            for &(transition, target) in transitions {
                let node = &mut next_nodes[if is_last { 0 } else { target }];
                if *node < first_node {
                    *node = node_count;
                    node_count += 1;
                }
                let (from, value) =
                    (nodes[transition / automaton.symbols], values.id(layer, symbol(transition)));
                edges.push(Edge { from, to: *node, value, cost: cost(transition) });
            }
            std::mem::swap(&mut nodes, &mut next_nodes);
        }
        edges.sort_by_key(|edge| edge.value);
        let value_starts = (0..=values.len())
            .map(|id| edges.partition_point(|edge| (edge.value as usize) < id))
            .collect();
        let node_count = node_count as usize;
        Ok(Self {
            edges,
            value_starts,
            values,
            node_count,
            from_source: Vec::new(),
            to_sink: Vec::new(),
            is_allowed: Vec::new(),
        })
    }

    pub(super) fn sink(&self) -> usize {
        self.node_count - 1
    }

    /// The indices of the edges with a value.
    #[inline]
    pub(super) fn edges_with(&self, id: usize) -> Range<usize> {
        self.value_starts[id]..self.value_starts[id + 1]
    }

    /// Lists removed symbols that rule out `paths`, none of which was possible in `past`.
    ///
    /// As in Gange, Stuckey and Van Hentenryck's cost-MDD propagator, it goes forward and lets
    /// each removed symbol back in unless that would open a path, so no atom is redundant.
    pub(super) fn explain<F: Fn(&Edge) -> bool>(
        &mut self,
        word: &[View],
        paths: &Paths<F>,
        past: Past<'_>,
        out: &mut Vec<Atom>,
    ) {
        let Paths { sign, budget, through } = paths;
        let counts = |layer: usize, edge: &Edge| {
            through.as_ref().is_none_or(|(crossed, accepts)| layer != *crossed || accepts(edge))
        };
        self.is_allowed.resize(self.values.len(), false);
        reset(&mut self.to_sink, self.node_count, self.node_count - 1);
        for (layer, view) in word.iter().enumerate().rev() {
            for id in self.values.ids(layer) {
                self.is_allowed[id] = !past.entails(view.differs(self.values.value(id as u32)));
                if self.is_allowed[id] {
                    for edge in
                        self.edges[self.edges_with(id)].iter().filter(|edge| counts(layer, edge))
                    {
                        relax(&mut self.to_sink, edge.to, edge.from, sign * edge.cost);
                    }
                }
            }
        }
        reset(&mut self.from_source, self.node_count, SOURCE);
        for (layer, view) in word.iter().enumerate() {
            for id in self.values.ids(layer) {
                let edges =
                    self.edges[self.edges_with(id)].iter().filter(|edge| counts(layer, edge));
                let opens_path = |edge: &Edge| {
                    let (before, after) =
                        (self.from_source[edge.from as usize], self.to_sink[edge.to as usize]);
                    before.max(after) < UNREACHABLE && before + sign * edge.cost + after <= *budget
                };
                let removal = view.differs(self.values.value(id as u32));
                if !self.is_allowed[id]
                    && (edges.clone().any(opens_path) || past.since(removal) == Some(0))
                {
                    out.push(removal);
                } else {
                    edges.for_each(|edge| {
                        relax(&mut self.from_source, edge.from, edge.to, sign * edge.cost)
                    });
                }
            }
        }
    }
}

/// Makes every node but `origin` unreachable.
fn reset(distances: &mut Vec<i64>, nodes: usize, origin: usize) {
    distances.clear();
    distances.resize(nodes, UNREACHABLE);
    distances[origin] = 0;
}

#[inline]
fn relax(distances: &mut [i64], known: u32, other: u32, cost: i64) {
    if distances[known as usize] < UNREACHABLE {
        distances[other as usize] = distances[other as usize].min(distances[known as usize] + cost);
    }
}

/// For each variable, the transitions that lie on an accepting run, each with its target.
fn live_transitions(
    poster: &Poster<'_>,
    word: &[View],
    automaton: &Automaton,
) -> Result<Vec<Vec<(usize, usize)>>, Halt> {
    let mut layers: Vec<Vec<(usize, usize)>> = Vec::new();
    let mut states = vec![automaton.start as usize];
    let mut edges = 0;
    for &view in word {
        let is_possible = |&symbol: &usize| {
            poster.store().contains(view, automaton.first_symbol.saturating_add(symbol as i64))
        };
        let symbols: Vec<usize> = (0..automaton.symbols).filter(is_possible).collect();
        let leaving = states
            .iter()
            .flat_map(|state| symbols.iter().map(move |symbol| state * automaton.symbols + symbol));
        let layer: Vec<_> = leaving
            .filter_map(|index| Some((index, automaton.transitions[index]? as usize)))
            .collect();
        edges += layer.len();
        if edges > MAX_EDGES {
            return Err(Halt::Refused("its automaton unrolls to more than 2^26 transitions"));
        }
        states = layer.iter().map(|&(_, target)| target).collect();
        states.sort_unstable();
        states.dedup();
        layers.push(layer);
    }
    states.retain(|&state| automaton.accepting[state]);
    for layer in layers.iter_mut().rev() {
        layer.retain(|(_, target)| states.binary_search(target).is_ok());
        states = layer.iter().map(|&(transition, _)| transition / automaton.symbols).collect();
        states.dedup();
    }
    Ok(layers)
}
