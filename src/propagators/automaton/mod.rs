//! Automata and decision diagrams, with and without costs.

mod chain;
mod graph;
mod paths;

use super::Operand;
use super::poster::{Poster, Posting};
use crate::engine::{Atom, Priority, View};
use crate::model::{Automaton, AutomatonForm, PairForm, Var};
use graph::Graph;
use paths::Paths;

use crate::tuning::propagators::{MAX_DEFAULT_MOVES, MAX_EXPLAINED_EDGES};

pub(super) use graph::MAX_COST;

const MAX_MOVES: usize = 1 << 23;

pub(super) fn post_regular(
    poster: &mut Poster<'_>,
    word: &[Var],
    automaton: &Automaton,
    form: Option<AutomatonForm>,
) -> Posting {
    if word.is_empty() {
        return poster
            .require(Atom::TRUE.negated_if(!automaton.accepting[automaton.start as usize]));
    }
    let word = poster.operands(word);
    let graph = Graph::new(poster, &word, automaton, None)?;
    let is_large = graph.layers.iter().map(Vec::len).sum::<usize>() > MAX_EXPLAINED_EDGES;
    let wants_steps =
        form.map_or(is_large && poster.store().is_learning(), |form| form != AutomatonForm::Paths);
    // Only in a deterministic automaton does the word decide the states.
    if wants_steps && automaton.ambiguous_state().is_none() {
        return chain::post_states(poster, &word, &graph);
    }
    post_paths(poster, &word, &graph, View::constant(0), 1, Priority::Linear);
    Ok(())
}

pub(super) fn post_cost_regular(
    poster: &mut Poster<'_>,
    word: &[Var],
    automaton: &Automaton,
    total: Var,
    form: Option<AutomatonForm>,
) -> Posting {
    let total = poster.view(total)?;
    if word.is_empty() {
        poster.require(total.equals(0))?;
        return post_regular(poster, word, automaton, form);
    }
    let word = poster.operands(word);
    let graph = Graph::new(poster, &word, automaton, Some(total))?;
    let (cheapest, dearest) = graph.cost_range();
    poster.require(total.at_least(cheapest))?;
    poster.require(total.at_most(dearest))?;

    // Paths are domain consistent unless the total has holes or is limited on both sides.
    let (min, max) = (poster.store().min(total), poster.store().max(total));
    let needs_pairs =
        poster.store().size(total) <= max.abs_diff(min) || cheapest < min && max < dearest;
    let most_moves = match form {
        None if needs_pairs => MAX_DEFAULT_MOVES,
        None | Some(AutomatonForm::Paths) => 0,
        Some(AutomatonForm::Steps(PairForm::Exact)) => MAX_MOVES,
        Some(AutomatonForm::Steps(form)) => {
            return chain::post_on_integers(poster, &word, &graph, total, form);
        }
    };
    if let Some(pairs) = chain::reachable_pairs(&graph, total, most_moves, poster.store()) {
        return chain::post_exact(poster, &word, &graph, total, pairs);
    }
    post_paths(poster, &word, &graph, total, 1, Priority::Linear);
    post_paths(poster, &word, &graph, -total, -1, Priority::Slow);
    Ok(())
}

fn post_paths(
    poster: &mut Poster<'_>,
    word: &[Operand],
    graph: &Graph,
    limit: View,
    sign: i64,
    priority: Priority,
) {
    let paths = Paths::new(word, graph, limit, sign, priority, &mut poster.engine.store.cells);
    poster.engine.add_propagator(paths);
}
