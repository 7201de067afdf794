//! What each constraint of a model becomes in an engine: clauses, propagators and new variables.

mod arithmetic;
mod automata;
mod boolean;
mod counting;
mod custom;
mod deferral;
mod element;
mod encoder;
mod encoding;
mod equations;
mod float;
mod graph;
mod limits;
mod linear;
mod member;
mod order;
mod orders;
mod pair;
mod pair_variables;
mod relaxation;
mod scheduling;
mod set;
mod shared_tables;
mod shared_terms;
mod table;

pub(crate) use custom::Scope;
pub(crate) use encoding::Encoding;
pub(crate) use limits::Limits;
pub(crate) use orders::Disjunction;
pub(crate) use relaxation::{Detail, Relaxation, relax};
pub(crate) use shared_tables::SharedTables;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::{Cause, Engine, IntVar, Lit};
use crate::model::{Automata, Constraint, Control, Model};
use crate::propagators::deferred::VacancyIndex;
use crate::propagators::linear::post_precedences;
use crate::propagators::{Operand, System};
use encoder::{Encoded, Encoder, Halt};

/// What stands for a model's variables in an engine.
#[derive(Debug, Default)]
pub(crate) struct Bindings {
    /// By variable of the model.
    pub(crate) operands: Vec<Operand>,
    /// Variables that decompositions added.
    pub(crate) auxiliaries: Vec<Operand>,
    /// The integers that are one if a literal is true, and otherwise zero.
    pub(crate) mirrors: FxHashMap<Lit, IntVar>,
    pub(crate) pairs: pair_variables::Pairs,
    pub(crate) vacancies: VacancyIndex,
    /// The partial sums of the cost.
    pub(crate) partial_costs: Vec<IntVar>,
    /// The pairs of tasks that cannot overlap.
    pub(crate) disjunctions: Vec<Disjunction>,
    pub(crate) floats: Option<Rc<System>>,
}

/// A constraint that is beyond what the solver can represent.
#[derive(Debug)]
pub(crate) struct Refusal {
    /// An index into [`Model::constraints`].
    pub(crate) constraint: usize,
    pub(crate) cause: &'static str,
}

/// Posts a model on a new engine, or returns `None` if it turns out to have no solution.
pub(crate) fn post(
    model: &Model,
    tables: &SharedTables,
    encoding: Encoding,
    engine: &mut Engine,
) -> Result<Option<Bindings>, Refusal> {
    post_within(model, tables, encoding, Limits::of(model), engine)
}

/// [`post`], where `limits` say which constraints count as large.
pub(crate) fn post_within(
    model: &Model,
    tables: &SharedTables,
    encoding: Encoding,
    limits: Limits,
    engine: &mut Engine,
) -> Result<Option<Bindings>, Refusal> {
    if model.vars().any(|var| model.domain(var).is_empty()) {
        return Ok(None);
    }
    let mut encoder = Encoder::new(engine, model, tables, encoding, limits);
    encoder.engine.attribute_to(Cause::Several);
    if float::begin(&mut encoder, model).is_err() {
        return Ok(None);
    }
    // `b <-> x <= 3` comes first, so that `b` becomes the atom's own literal.
    for constraint in &model.constraints {
        if let Constraint::Linear { terms, relation, rhs, control: Control::Iff(literal), .. } =
            constraint
            && let Some(atom) = linear::as_atom(&mut encoder, terms, *relation, *rhs)
        {
            encoder.define(*literal, atom);
        }
    }
    if arithmetic::prepare(&mut encoder, &model.constraints).is_err() {
        return Ok(None);
    }
    let numbered = model.constraints.iter().enumerate();
    let due_in = |turn| numbered.clone().filter(move |entry| turn_of(entry.1) == turn);
    encoder.orders.is_wanted = encoding.shared_orders && due_in(Turn::Last).next().is_some();
    for (index, constraint) in [Turn::First, Turn::Middle, Turn::Last].into_iter().flat_map(due_in)
    {
        encoder.engine.attribute_to(Cause::Constraint(index));
        match post_constraint(&mut encoder, constraint) {
            Ok(()) => {}
            Err(Halt::Unsatisfiable) => return Ok(None),
            Err(Halt::Refused(cause)) => return Err(Refusal { constraint: index, cause }),
        }
    }
    encoder.engine.attribute_to(Cause::Several);
    table::finish(&mut encoder);
    std::mem::take(&mut encoder.equations).post(encoder.engine);
    let Ok(floats) = float::finish(&mut encoder, model) else { return Ok(None) };
    post_precedences(encoder.engine, std::mem::take(&mut encoder.precedences));
    let operands = model.vars().map(|var| encoder.operand(var)).collect();
    encoder.engine.attribute_to(Cause::Search);
    let Encoder { auxiliaries, mirrors, pairs, orders, partial_costs, deferral, .. } = encoder;
    let disjunctions = orders.disjunctions;
    Ok(Some(Bindings {
        operands,
        auxiliaries,
        mirrors,
        pairs,
        vacancies: deferral.vacancies,
        partial_costs,
        disjunctions,
        floats,
    }))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Turn {
    First,
    Middle,
    Last,
}

/// Pairs come before the steps that use them, and resources after the orders that the model states.
fn turn_of(constraint: &Constraint) -> Turn {
    match constraint {
        Constraint::Automata(Automata::Pair { .. }) => Turn::First,
        Constraint::Scheduling(_) => Turn::Last,
        _ => Turn::Middle,
    }
}

fn post_constraint(encoder: &mut Encoder<'_>, constraint: &Constraint) -> Encoded {
    match constraint {
        Constraint::Linear { terms, relation, rhs, control, strength } => {
            linear::post(encoder, terms, *relation, *rhs, *control, *strength)
        }
        Constraint::Clause { literals, control } => {
            boolean::post_clause(encoder, literals, *control)
        }
        Constraint::Conjunction { literals, control } => {
            boolean::post_conjunction(encoder, literals, *control)
        }
        Constraint::Xor { literals, control } => boolean::post_xor(encoder, literals, *control),
        Constraint::Member { var, set, control } => member::post(encoder, *var, set, *control),
        Constraint::Arithmetic { operation, left, right, result } => {
            arithmetic::post(encoder, *operation, [*left, *right, *result])
        }
        Constraint::Abs { var, result } => arithmetic::post_abs(encoder, *var, *result),
        Constraint::Maximum { vars, result } => {
            arithmetic::post_extremum(encoder, vars, *result, |view| view)
        }
        Constraint::Minimum { vars, result } => {
            arithmetic::post_extremum(encoder, vars, *result, |view| -view)
        }
        Constraint::Element { index, first, array, result } => {
            element::post(encoder, *index, *first, array, *result)
        }
        Constraint::Element2d { row, column, grid, result } => {
            element::post_2d(encoder, *row, *column, grid, *result)
        }
        Constraint::Lookups(lookups) => element::post_many(encoder, lookups),
        Constraint::Table { vars, table, control, use_deltas } => {
            table::post(encoder, vars, table, *control, *use_deltas)
        }
        Constraint::Counting(global) => counting::post(encoder, global),
        Constraint::Order(global) => order::post(encoder, global),
        Constraint::Scheduling(global) => scheduling::post(encoder, global),
        Constraint::Graph(global) => graph::post(encoder, global),
        Constraint::Automata(global) => automata::post(encoder, global),
        Constraint::Set { constraint, control } => set::post(encoder, constraint, *control),
        Constraint::Float { constraint, control } => float::post(encoder, constraint, *control),
        Constraint::Custom(custom) => custom::post(encoder, custom),
    }
}
