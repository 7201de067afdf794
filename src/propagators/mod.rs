//! The constraints: each one's propagator, and how a model's constraints are posted.

mod arithmetic;
mod automaton;
mod backoff;
mod boolean;
mod column;
mod compare;
mod custom;
mod digraph;
mod distinct;
mod element;
mod float;
mod graph;
#[cfg(test)]
pub(crate) mod harness;
mod lex;
mod linear;
mod member;
mod operand;
mod pair;
mod poster;
mod scheduling;
mod set;
mod table;

pub(crate) use custom::Scope;
pub(crate) use float::{Real, Rest, System};
pub(crate) use linear::add_at_most;
pub(crate) use operand::Operand;
pub(crate) use table::SharedTables;

use std::rc::Rc;

use crate::engine::{Cause, Engine};
use crate::model::{Constraint, Control};
use crate::presolve::Reduction;
use poster::{Halt, Poster, Posting};

/// What stands for a model's variables in an engine.
#[derive(Debug, Default)]
pub(crate) struct Bindings {
    /// By variable of the model.
    pub(crate) operands: Vec<Operand>,
    /// Variables that decompositions added.
    pub(crate) auxiliaries: Vec<Operand>,
    pub(crate) pairs: pair::Pairs,
    pub(crate) floats: Option<Rc<System>>,
}

/// A constraint that is beyond what the solver can represent.
#[derive(Debug)]
pub(crate) struct Refusal {
    /// An index into [`Model::constraints`].
    pub(crate) constraint: usize,
    pub(crate) cause: &'static str,
}

/// Posts a model on a new engine, or returns `None` if it turns out to have no solution. Each
/// time, the engine's variables are numbered alike.
pub(crate) fn post(
    reduction: &Reduction<'_>,
    tables: &SharedTables,
    engine: &mut Engine,
) -> Result<Option<Bindings>, Refusal> {
    let Reduction { model, aliases, .. } = reduction;
    if model.vars().any(|var| aliases.domain(var).is_empty()) {
        return Ok(None);
    }
    let mut poster = Poster::new(engine, aliases, tables, model.domains.len());
    poster.engine.attribute_to(Cause::Several);
    if float::begin(&mut poster, model).is_err() {
        return Ok(None);
    }
    // `b <-> x <= 3` comes first, so that `b` becomes the atom's own literal.
    for (_, constraint) in reduction.constraints() {
        if let Constraint::Linear { terms, relation, rhs, control: Control::Iff(literal), .. } =
            constraint
            && let Some(atom) = linear::as_atom(&mut poster, terms, *relation, *rhs)
        {
            poster.define(*literal, atom);
        }
    }
    // Pairs come before the steps that use them.
    let numbered = reduction.constraints();
    let is_pair = |entry: &(usize, &Constraint)| matches!(entry.1, Constraint::Pair { .. });
    let others = numbered.clone().filter(|entry| !is_pair(entry));
    for (index, constraint) in numbered.filter(is_pair).chain(others) {
        poster.engine.attribute_to(Cause::Constraint(index));
        match post_constraint(&mut poster, constraint) {
            Ok(()) => {}
            Err(Halt::Unsatisfiable) => return Ok(None),
            Err(Halt::Refused(cause)) => return Err(Refusal { constraint: index, cause }),
        }
    }
    poster.engine.attribute_to(Cause::Several);
    table::finish(&mut poster);
    let Ok(floats) = float::finish(&mut poster, model) else { return Ok(None) };
    let operands = model.vars().map(|var| poster.operand(var)).collect();
    poster.engine.attribute_to(Cause::Search);
    Ok(Some(Bindings { operands, auxiliaries: poster.auxiliaries, pairs: poster.pairs, floats }))
}

fn post_constraint(poster: &mut Poster<'_>, constraint: &Constraint) -> Posting {
    match constraint {
        Constraint::Linear { terms, relation, rhs, control, strength } => {
            linear::post(poster, terms, *relation, *rhs, *control, *strength)
        }
        Constraint::Clause { literals, control } => {
            boolean::post_clause(poster, literals, *control)
        }
        Constraint::Conjunction { literals, control } => {
            boolean::post_conjunction(poster, literals, *control)
        }
        Constraint::Xor { literals, control } => boolean::post_xor(poster, literals, *control),
        Constraint::Member { var, set, control } => member::post(poster, *var, set, *control),
        Constraint::Arithmetic { operation, left, right, result } => {
            arithmetic::post(poster, *operation, [*left, *right, *result])
        }
        Constraint::Abs { var, result } => arithmetic::post_abs(poster, *var, *result),
        Constraint::Maximum { vars, result } => {
            arithmetic::post_extremum(poster, vars, *result, |view| view)
        }
        Constraint::Minimum { vars, result } => {
            arithmetic::post_extremum(poster, vars, *result, |view| -view)
        }
        Constraint::Element { index, first, array, result } => {
            element::post(poster, *index, *first, array, *result)
        }
        Constraint::Element2d { row, column, grid, result } => {
            element::post_2d(poster, *row, *column, grid, *result)
        }
        Constraint::AllDifferent { vars, except, strength } => {
            distinct::post_all_different(poster, vars, except, *strength)
        }
        Constraint::Inverse { arrays, firsts } => distinct::post_inverse(poster, arrays, *firsts),
        Constraint::Custom(custom) => custom::post(poster, custom),
        Constraint::Loads(loads) => distinct::post_loads(poster, loads),
        Constraint::ValueCount { vars, count } => distinct::post_value_count(poster, vars, *count),
        Constraint::Lex { pairs, is_strict } => lex::post(poster, pairs, *is_strict),
        Constraint::NoOverlap(boxes) => scheduling::post_no_overlap(poster, boxes),
        Constraint::Circuit { successors, first, is_partial } => {
            graph::post_circuit(poster, successors, *first, *is_partial)
        }
        Constraint::Reachable { graph, root } => graph::post_reachable(poster, graph, *root),
        Constraint::Flows(flows) => graph::post_network_flow(poster, flows),
        Constraint::Acyclic(graph) => graph::post_acyclic(poster, graph),
        Constraint::Table { vars, table, control, use_deltas } => {
            table::post(poster, vars, table, *control, *use_deltas)
        }
        Constraint::Regular { word, automaton, form } => {
            automaton::post_regular(poster, word, automaton, *form)
        }
        Constraint::CostRegular { word, automaton, total, form } => {
            automaton::post_cost_regular(poster, word, automaton, *total, *form)
        }
        Constraint::Step { before, symbol, after, automaton } => {
            pair::post_step(poster, *before, *symbol, *after, automaton)
        }
        Constraint::Set { constraint, control } => set::post(poster, constraint, *control),
        Constraint::Float { constraint, control } => float::post(poster, constraint, *control),
        Constraint::Pair { parts, form } => pair::tie(poster, *parts, *form),
        Constraint::Cumulative { tasks, capacity } => {
            scheduling::post_cumulative(poster, tasks, *capacity)
        }
    }
}
