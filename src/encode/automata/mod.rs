//! Automata and decision diagrams, with and without costs.

mod chain;
mod unroll;

use super::encoder::{Encoded, Encoder};
use super::pair;
use crate::engine::{Atom, Priority, View};
use crate::model::{Automata, Automaton, AutomatonForm, PairForm, Var};
use crate::propagators::Operand;
use crate::propagators::automata::{Graph, Paths};
use crate::tuning::propagators::{MAX_DEFAULT_MOVES, MAX_EXPLAINED_EDGES};

const MAX_MOVES: usize = 1 << 23;

pub(super) fn post(encoder: &mut Encoder<'_>, global: &Automata) -> Encoded {
    match global {
        Automata::Regular { word, automaton, form } => {
            post_regular(encoder, word, automaton, *form)
        }
        Automata::CostRegular { word, automaton, total, form } => {
            post_cost_regular(encoder, word, automaton, *total, *form)
        }
        Automata::Step { before, symbol, after, automaton } => {
            pair::post_step(encoder, *before, *symbol, *after, automaton)
        }
        Automata::Pair { parts, form } => pair::tie(encoder, *parts, *form),
    }
}

fn post_regular(
    encoder: &mut Encoder<'_>,
    word: &[Var],
    automaton: &Automaton,
    form: Option<AutomatonForm>,
) -> Encoded {
    if word.is_empty() {
        return encoder
            .require(Atom::TRUE.negated_if(!automaton.accepting[automaton.start as usize]));
    }
    let word = encoder.operands(word);
    let moves = chain::move_count(&word, automaton, encoder.store());
    let graph = if form.is_none() && moves <= MAX_MOVES && automaton.ambiguous_state().is_none() {
        // A diagram has each move in one layer, so unrolling it adds nothing.
        let room = encoder.limits.unrolled_edges.max(moves);
        let Some(graph) = unroll::unroll(&word, automaton, false, room, encoder.store()) else {
            encoder.limits.unrolled_edges = 0;
            return chain::post_automaton(encoder, &word, automaton);
        };
        let left = &mut encoder.limits.unrolled_edges;
        *left = left.saturating_sub(graph.layers.iter().map(Vec::len).sum());
        unroll::reduce(encoder, &word, graph, None)?
    } else {
        unroll::layered_graph(encoder, &word, automaton, None)?
    };
    let is_large = graph.layers.iter().map(Vec::len).sum::<usize>() > MAX_EXPLAINED_EDGES;
    let wants_steps =
        form.map_or(is_large && encoder.store().is_learning(), |form| form != AutomatonForm::Paths);
    // Only in a deterministic automaton does the word decide the states.
    if wants_steps && automaton.ambiguous_state().is_none() {
        return chain::post_states(encoder, &word, &graph);
    }
    post_paths(encoder, &word, &graph, View::constant(0), 1, Priority::Linear);
    Ok(())
}

fn post_cost_regular(
    encoder: &mut Encoder<'_>,
    word: &[Var],
    automaton: &Automaton,
    total: Var,
    form: Option<AutomatonForm>,
) -> Encoded {
    let total = encoder.view(total)?;
    if word.is_empty() {
        encoder.require(total.equals(0))?;
        return post_regular(encoder, word, automaton, form);
    }
    let word = encoder.operands(word);
    let graph = unroll::layered_graph(encoder, &word, automaton, Some(total))?;
    let (shortest, longest) = graph.cost_range();
    encoder.require(total.at_least(shortest))?;
    encoder.require(total.at_most(longest))?;

    // Paths are domain consistent unless the total has holes or is limited on both sides.
    let (min, max) = (encoder.store().min(total), encoder.store().max(total));
    let needs_pairs =
        encoder.store().size(total) <= max.abs_diff(min) || shortest < min && max < longest;
    let most_moves = match form {
        None if needs_pairs => MAX_DEFAULT_MOVES,
        None | Some(AutomatonForm::Paths) => 0,
        Some(AutomatonForm::Steps(PairForm::Exact)) => MAX_MOVES,
        Some(AutomatonForm::Steps(form)) => {
            return chain::post_on_integers(encoder, &word, &graph, total, form);
        }
    };
    if let Some(pairs) = chain::reachable_pairs(&graph, total, most_moves, encoder.store()) {
        return chain::post_exact(encoder, &word, &graph, total, pairs);
    }
    post_paths(encoder, &word, &graph, total, 1, Priority::Linear);
    post_paths(encoder, &word, &graph, -total, -1, Priority::Slow);
    Ok(())
}

fn post_paths(
    encoder: &mut Encoder<'_>,
    word: &[Operand],
    graph: &Graph,
    limit: View,
    sign: i64,
    priority: Priority,
) {
    let (may_drift, cells) =
        (word.len() > encoder.limits.exact_layers, &mut encoder.engine.store.cells);
    let paths = Paths::new(word, graph, limit, sign, priority, may_drift, cells);
    encoder.engine.add_propagator(paths);
}
