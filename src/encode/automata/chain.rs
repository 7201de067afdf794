//! An automaton decomposed into a chain of steps. With costs, a pair variable stands between each
//! two letters: a node of the graph, and the cost so far (Patrik Broman, "Implementing Tuple
//! Variables in Gecode", bachelor thesis, Uppsala University, 2016).

use std::ops::RangeInclusive;

use crate::encode::encoder::{Encoded, Encoder};
use crate::encode::pair;
use crate::encode::pair_variables::ExactPair;
use crate::encode::table;
use crate::engine::{Store, View};
use crate::model::{Automaton, IntSet, PairForm, Table, Transition};
use crate::propagators::Operand;
use crate::propagators::automata::{Edge, Graph};
use crate::propagators::pair::Move;
use crate::tuning::propagators::MAX_TABLE_HOLES;

fn moves(layer: &[Edge]) -> Vec<Move> {
    let as_move =
        |&Edge { from, symbol, to, cost }| Move { from: from.into(), symbol, to: to.into(), cost };
    layer.iter().map(as_move).collect()
}

/// For each boundary between layers, and both ends: the pairs that a word can reach and that may
/// lead to a possible total. It gives up after `most_moves` moves between pairs.
pub(super) fn reachable_pairs(
    graph: &Graph,
    total: View,
    mut most_moves: usize,
    store: &Store,
) -> Option<Vec<Vec<[i64; 2]>>> {
    let (shortest, minus_longest) = (graph.distances(1).1, graph.distances(-1).1);
    let mut boundaries = vec![vec![[0, 0]]];
    for (index, layer) in graph.layers.iter().enumerate() {
        let (moves, mut pairs) = (moves(layer), Vec::new());
        for &[node, cost] in &boundaries[index] {
            for step in Move::leaving(&moves, node) {
                most_moves = most_moves.checked_sub(1)?;
                let (cost, head) = (cost + step.cost, step.to as usize);
                let least = store.next_value(total, cost + shortest[index + 1][head]);
                if least.is_some_and(|least| least <= cost - minus_longest[index + 1][head]) {
                    pairs.push([step.to, cost]);
                }
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        boundaries.push(pairs);
    }
    Some(boundaries)
}

pub(super) fn post_exact(
    encoder: &mut Encoder<'_>,
    word: &[Operand],
    graph: &Graph,
    total: View,
    boundaries: Vec<Vec<[i64; 2]>>,
) -> Encoded {
    let pairs = boundaries.into_iter().map(|pairs| ExactPair::new(encoder, pairs));
    let pairs = pairs.collect::<Result<Vec<_>, _>>()?;
    for ((&symbol, layer), ends) in word.iter().zip(&graph.layers).zip(pairs.windows(2)) {
        ends[0].post_step(encoder, symbol, &ends[1], &moves(layer))?;
    }
    pairs[word.len()].channel(encoder, [Operand::constant(0), total.into()])
}

/// The chain with a state and a cost variable at each boundary, tied in the given form.
pub(super) fn post_on_integers(
    encoder: &mut Encoder<'_>,
    word: &[Operand],
    graph: &Graph,
    total: View,
    form: PairForm,
) -> Encoded {
    let (shortest, minus_longest) = (graph.distances(1).0, graph.distances(-1).0);
    let least = |distances: &[i64]| distances.iter().copied().min().unwrap_or(0);
    let mut before = [Operand::constant(0); 2];
    for (index, (&symbol, layer)) in (1..).zip(word.iter().zip(&graph.layers)) {
        let node = encoder.new_int(0, shortest[index].len() as i64 - 1);
        let cost = if index == word.len() {
            total
        } else {
            encoder.new_int(least(&shortest[index]), -least(&minus_longest[index]))
        };
        let after = [node.into(), cost.into()];
        pair::post_moves(encoder, before, symbol, after, moves(layer), form)?;
        before = after;
    }
    Ok(())
}

/// A deterministic graph without costs, as a table for each layer between variables for its nodes.
pub(super) fn post_states(encoder: &mut Encoder<'_>, word: &[Operand], graph: &Graph) -> Encoded {
    let mut before = Operand::constant(0);
    for (&symbol, layer) in word.iter().zip(&graph.layers) {
        let last = layer.iter().map(|edge| edge.to).max().unwrap_or(0);
        let after = encoder.new_int(0, last.into()).into();
        let rows = layer.iter().flat_map(|edge| [edge.from.into(), edge.symbol, edge.to.into()]);
        let table = encoder.tables.share(Table::new(3, rows.collect()));
        table::post_table(encoder, &[before, symbol, after], &table)?;
        before = after;
    }
    Ok(())
}

/// Each transition, with those of its symbols that lie within the bounds of the word.
fn usable<'a>(
    word: &[Operand],
    automaton: &'a Automaton,
    store: &Store,
) -> impl Iterator<Item = (&'a Transition, RangeInclusive<i64>)> + use<'a> {
    let min = word.iter().map(|symbol| symbol.min(store)).min().unwrap_or(0);
    let max = word.iter().map(|symbol| symbol.max(store)).max().unwrap_or(0);
    automaton.transitions().iter().map(move |each| (each, each.first.max(min)..=each.last.min(max)))
}

/// The number of rows that [`post_automaton`] would make.
pub(super) fn move_count(word: &[Operand], automaton: &Automaton, store: &Store) -> usize {
    let counts = usable(word, automaton, store).map(|(_, symbols)| symbols.size_hint().0);
    counts.fold(0, usize::saturating_add)
}

/// A deterministic automaton that is not unrolled: all the steps share the table of its moves.
pub(super) fn post_automaton(
    encoder: &mut Encoder<'_>,
    word: &[Operand],
    automaton: &Automaton,
) -> Encoded {
    let rows = usable(word, automaton, encoder.store()).flat_map(|(each, symbols)| {
        symbols.flat_map(|symbol| [each.from.into(), symbol, each.to.into()])
    });
    let table = encoder.tables.share(Table::new(3, rows.collect()));
    // A hole for each state of each step would cost as much as unrolling.
    encoder.limits.table_holes.get_or_insert(MAX_TABLE_HOLES);
    let mut before = Operand::constant(automaton.start.into());
    for &symbol in word {
        let after = encoder.new_int(0, automaton.accepting.len() as i64 - 1).into();
        table::post_table(encoder, &[before, symbol, after], &table)?;
        before = after;
    }
    let accepting = (0..).zip(&automaton.accepting).filter(|state| *state.1);
    encoder.restrict(before, &IntSet::from_values(accepting.map(|state| state.0)))
}
