//! Unrolls an automaton over a word, into a layered graph.

use rustc_hash::FxHashMap;

use crate::encode::encoder::{Encoder, Halt};
use crate::engine::{Store, View};
use crate::model::{Automaton, IntSet};
use crate::propagators::Operand;
use crate::propagators::automata::{Edge, Graph, MAX_COST};

const MAX_EDGES: usize = 1 << 25;

/// Unrolls `automaton` over a word that is not empty, and removes the symbols on no path.
/// Without a `total`, costs are zero.
pub(super) fn layered_graph(
    encoder: &mut Encoder<'_>,
    word: &[Operand],
    automaton: &Automaton,
    total: Option<View>,
) -> Result<Graph, Halt> {
    let store = encoder.store();
    let fitting = Some(MAX_EDGES).filter(|&room| may_fit(word, automaton, room, store));
    let graph = fitting.and_then(|room| unroll(word, automaton, total.is_some(), room, store));
    let graph = graph.ok_or(Halt::Refused("it unrolls to more than 2^25 transitions"))?;
    reduce(encoder, word, graph, total)
}

/// Counts the edges before the last layer without storing them, so that a refusal needs no memory.
fn may_fit(word: &[Operand], automaton: &Automaton, mut room: usize, store: &Store) -> bool {
    let (mut states, mut seen_at) = (vec![automaton.start], vec![0; automaton.accepting.len()]);
    for (layer, operand) in (1..word.len()).zip(word) {
        for each in std::mem::take(&mut states).iter().flat_map(|&state| automaton.leaving(state)) {
            let edges = operand.values_within(store, each.first, each.last).take(room + 1).count();
            let Some(left) = room.checked_sub(edges) else { return false };
            room = left;
            if edges > 0 && std::mem::replace(&mut seen_at[each.to as usize], layer) != layer {
                states.push(each.to);
            }
        }
    }
    true
}

/// Trims and minimises a graph that [`unroll`] gave, and removes the symbols on no path.
pub(super) fn reduce(
    encoder: &mut Encoder<'_>,
    word: &[Operand],
    mut graph: Graph,
    total: Option<View>,
) -> Result<Graph, Halt> {
    let store = encoder.store();
    let max_cost = |layer: &Vec<Edge>| layer.iter().map(|edge| edge.cost.unsigned_abs()).max();
    if graph.layers.iter().filter_map(max_cost).fold(0, u64::saturating_add) >= MAX_COST as u64 {
        return Err(Halt::Refused("its costs can add up to 2^58 or more"));
    }
    graph.trim(1, total.map_or(0, |total| store.max(total)));
    if let Some(total) = total.filter(|_| !graph.is_empty()) {
        graph.trim(-1, store.max(-total));
    }
    if graph.is_empty() {
        return Err(Halt::Unsatisfiable);
    }
    graph.minimise();
    for (&operand, layer) in word.iter().zip(&graph.layers) {
        encoder.restrict(operand, &IntSet::from_values(layer.iter().map(|edge| edge.symbol)))?;
    }
    Ok(graph)
}

/// Gives up after `room` edges.
pub(super) fn unroll(
    word: &[Operand],
    automaton: &Automaton,
    has_costs: bool,
    mut room: usize,
    store: &Store,
) -> Option<Graph> {
    let (mut layers, mut states) = (Vec::new(), vec![automaton.start]);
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
                    room = room.checked_sub(1)?;
                    let to = *nodes.entry(if is_last { 0 } else { transition.to }).or_insert_with(
                        || {
                            states.push(transition.to);
                            states.len() as u32 - 1
                        },
                    );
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
    Some(Graph { layers })
}
