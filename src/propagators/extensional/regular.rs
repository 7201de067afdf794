//! `regular` on a layered graph (Pesant, 2004), which is domain consistent.
//!
//! A removed symbol kills its edges, a node without edges on one side kills those on the other,
//! and a symbol without edges is removed. Along a branch, each edge is killed once.

use super::layered_graph::{Edge, LayeredGraph, Paths, SOURCE};
use super::value_sets::ValueSets;
use crate::engine::{
    Advice, Atom, Cell, Cells, Context, Delta, Past, Priority, Propagation, Propagator, Status,
    Subscriptions,
};
use crate::model::{Automaton, Var};
use crate::propagators::poster::{Poster, Posting};

/// The payload for having no path. Any other is the layer that lost a symbol.
const NO_PATH: u32 = u32::MAX;

pub(in crate::propagators) fn post(
    poster: &mut Poster<'_>,
    word: &[Var],
    automaton: &Automaton,
) -> Posting {
    if word.is_empty() {
        return poster.require(if automaton.accepting[automaton.start as usize] {
            Atom::TRUE
        } else {
            Atom::FALSE
        });
    }
    let word = poster.views(word)?;
    let graph = LayeredGraph::new(poster, &word, automaton, |_| 0)?;
    let cells = &mut poster.engine.store.cells;
    let layers = (0..word.len())
        .flat_map(|layer| graph.values.ids(layer).map(move |_| layer as u32))
        .collect();
    let regular = Regular {
        sets: ValueSets::new(word, &graph.values, cells),
        layers,
        edges: LiveEdges::new(&graph, cells),
        graph,
    };
    poster.engine.add_propagator(regular);
    Ok(())
}

/// Each edge is in three groups: those leaving its tail, entering its head, and with its symbol.
/// A node's two groups are next to each other, and the symbols' groups follow all of them.
#[inline]
fn groups(edge: &Edge, nodes: usize) -> [usize; 3] {
    [2 * edge.from as usize, 2 * edge.to as usize + 1, 2 * nodes + edge.value as usize]
}

struct LiveEdges {
    /// The edges of each group, end to end.
    members: Box<[u32]>,
    starts: Box<[usize]>,
    /// A cell for each group: its number of live edges.
    counts: Cell,
    /// A cell for each 64 edges: a bit for each that is dead.
    dead: Cell,
    /// Groups that have just lost their last edge.
    emptied: Vec<usize>,
}

impl LiveEdges {
    fn new(graph: &LayeredGraph, cells: &mut Cells) -> Self {
        let memberships = (0..).zip(&graph.edges).flat_map(|(index, edge)| {
            groups(edge, graph.node_count).map(|group| (group as u32, index))
        });
        let mut memberships: Vec<(u32, u32)> = memberships.collect();
        memberships.sort_unstable();
        let group_count = 2 * graph.node_count + graph.values.len();
        let starts: Box<[usize]> = (0..=group_count as u32)
            .map(|group| memberships.partition_point(|pair| pair.0 < group))
            .collect();
        Self {
            members: memberships.iter().map(|pair| pair.1).collect(),
            counts: cells.add(starts.windows(2).map(|pair| (pair[1] - pair[0]) as i64)),
            dead: cells.add(vec![0; graph.edges.len().div_ceil(64)]),
            starts,
            emptied: Vec::new(),
        }
    }

    /// Kills the live edges of `group`.
    fn kill(&mut self, group: usize, graph: &LayeredGraph, cells: &mut Cells) {
        for &edge in &self.members[self.starts[group]..self.starts[group + 1]] {
            if cells.get(self.counts.plus(group)) == 0 {
                break;
            }
            let (word, bit) = (self.dead.plus(edge as usize / 64), 1 << (edge % 64));
            if cells.get(word) & bit == 0 {
                cells.set(word, cells.get(word) | bit);
                for other in groups(&graph.edges[edge as usize], graph.node_count) {
                    let count = cells.get(self.counts.plus(other)) - 1;
                    cells.set(self.counts.plus(other), count);
                    if count == 0 && other != group {
                        self.emptied.push(other);
                    }
                }
            }
        }
    }
}

struct Regular {
    graph: LayeredGraph,
    sets: ValueSets,
    /// By value id.
    layers: Box<[u32]>,
    edges: LiveEdges,
}

impl Propagator for Regular {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        self.sets.subscribe(subscriptions);
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn advise(&mut self, layer: u32, _: Delta, _: &mut Advice<'_>) -> bool {
        self.sets.note_change(layer);
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let first_symbol_group = 2 * self.graph.node_count;
        self.edges.emptied.clear();
        while let Some(layer) = self.sets.next_changed() {
            let lost = self.sets.sift_lost(layer, &self.graph.values, context);
            self.sets.set_size(layer, lost.start, context.cells_mut());
            for &id in self.sets.ids(layer, lost) {
                self.edges.kill(first_symbol_group + id as usize, &self.graph, context.cells_mut());
            }
        }
        // The list grows as it is read.
        let mut next = 0;
        while let Some(&group) = self.edges.emptied.get(next) {
            next += 1;
            if group == 2 * SOURCE || group == 2 * self.graph.sink() + 1 {
                context.assert_lazy(Atom::FALSE, NO_PATH)?;
            } else if group < first_symbol_group {
                self.edges.kill(group ^ 1, &self.graph, context.cells_mut());
            }
        }
        for id in
            self.edges.emptied.iter().filter_map(|group| group.checked_sub(first_symbol_group))
        {
            let layer = self.layers[id];
            context.assert_lazy(
                self.sets.views[layer as usize].differs(self.graph.values.value(id as u32)),
                layer,
            )?;
        }
        Ok(Status::Fixpoint)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let through = self.sets.views.get(payload as usize).map(|view| {
            let id = self.graph.values.id(payload as usize, view.value_in(atom));
            (payload as usize, move |edge: &Edge| edge.value == id)
        });
        self.graph.explain(&self.sets.views, &Paths { sign: 0, budget: 0, through }, past, out);
    }
}
