//! What each constraint becomes in the linear relaxation.
//!
//! FlatZinc hides a linear model behind `bool2int`, `int_eq_reif`, clauses and `element`. Here the
//! Booleans that mean `x = v` or `x >= v` are columns of `x` again, so that each constraint can be
//! stated on them, and `encodings` ties them together.
//!
//! A row is only ever added, so leaving out a constraint is always right. `matrix`, `sum` and
//! `builder` are the tools; `objective`, `tiers` and `blocks` finish the work; each other file is a family.

mod arithmetic;
mod automata;
mod blocks;
mod boolean;
mod builder;
mod conjunctions;
mod counting;
mod encodings;
mod float;
mod graph;
mod linear;
mod lookup;
mod matrix;
mod objective;
mod permutations;
mod scaling;
mod scheduling;
mod set;
mod sum;
mod tiers;

pub(crate) use builder::Detail;

use super::Bindings;
use crate::engine::{Cause, Engine};
use crate::model::{Constraint, Control, Counting, Goal, Model, Operation, Order};
use crate::propagators::lp::{Lp, SharedLp};
use arithmetic::Products;
use blocks::Total;
use builder::Builder;
use conjunctions::Conjunctions;

/// The work of building a relaxation, for each constraint, column and term.
const ITEM_WORK: u64 = 3;

pub(crate) struct Relaxation {
    pub(crate) lp: SharedLp,
    /// Whether it has all that the floats' own relaxation would, while an integer is open.
    pub(crate) covers_floats: bool,
}

/// Adds the relaxation of `model` to the engine that it was posted on, unless it has no rows.
/// Call it at a fixpoint of the root, whose domains it takes for granted.
pub(crate) fn relax(
    model: &Model,
    bindings: &Bindings,
    detail: Detail,
    engine: &mut Engine,
) -> Option<Relaxation> {
    let mut builder = Builder::new(model, bindings, &engine.store, detail);
    let covers_floats = add_constraints(&mut builder);
    let cost = model.goal.objective().map(|var| builder.var(var) * model.goal.orient(1).into());
    encodings::link(&mut builder);
    let mut matrix = builder.matrix;
    let items = model.constraints.len() + matrix.ranges.len() + matrix.entries;
    engine.counters.other_work += ITEM_WORK * items as u64;
    let cost =
        cost.and_then(|cost| objective::expand(&mut matrix, cost)).zip(total(model, bindings));
    if matrix.rows.is_empty() && matrix.structures.is_empty() {
        return None;
    }
    if let Some((cost, _)) = &cost {
        tiers::add_count(&mut matrix, cost, &mut engine.store);
    }
    engine.attribute_to(Cause::Several);
    let (blocks, constant_cost) = blocks::split(matrix, cost, engine);
    let lp = Lp::post(blocks, constant_cost, engine);
    engine.attribute_to(Cause::Search);
    Some(Relaxation { lp, covers_floats })
}

fn total(model: &Model, bindings: &Bindings) -> Option<Total> {
    let (var, is_negated) = (model.goal.objective()?, matches!(model.goal, Goal::Maximize(_)));
    Some(if model.is_float(var) {
        let real = bindings.floats.as_ref()?.real(var.index());
        let real = if is_negated { -real } else { real };
        if real.is_float { Total::Float(real) } else { Total::Int(real.view.into()) }
    } else {
        let operand = bindings.operands[var.index()];
        Total::Int(if is_negated { -operand } else { operand })
    })
}

/// Returns whether nothing was left out of the constraints on floats.
fn add_constraints(builder: &mut Builder<'_>) -> bool {
    let model = builder.model;
    for constraint in &model.constraints {
        match constraint {
            Constraint::Float { constraint, .. } => float::share_columns(builder, constraint),
            Constraint::Counting(Counting::Inverse { arrays, firsts }) => {
                counting::inverse(builder, arrays, *firsts);
            }
            _ => {}
        }
    }
    // If room runs out, it should be for the logic that says least.
    let urgency = |constraint: &Constraint| match constraint {
        Constraint::Linear { control: Control::Always, .. } | Constraint::Float { .. } => 0,
        Constraint::Linear { .. } | Constraint::Clause { .. } | Constraint::Conjunction { .. } => 2,
        Constraint::Element { array, .. } if !lookup::is_constant(builder, array) => 3,
        Constraint::Element2d { grid, .. } if !lookup::is_constant(builder, &grid.cells) => 3,
        _ => 1,
    };
    let mut constraints: Vec<_> =
        model.constraints.iter().map(|each| (urgency(each), each)).collect();
    constraints.sort_by_key(|entry| entry.0);
    let (mut products, mut conjunctions) = (Products::default(), Conjunctions::default());
    let mut covers_floats = true;
    for (urgency, constraint) in constraints {
        let mut has_float = false;
        if !model.floats.is_empty() {
            constraint.for_each_var(|var| has_float |= model.is_float(var));
        }
        match constraint {
            Constraint::Float { constraint, control } => {
                covers_floats &= float::relax(builder, &mut products, constraint, *control);
            }
            _ if has_float => covers_floats &= float::relax_on_codes(builder, constraint),
            _ if urgency == 0 || builder.has_room(8) => {
                add_constraint(builder, &mut products, &mut conjunctions, constraint);
            }
            _ => {}
        }
    }
    products.finish(builder);
    conjunctions.finish(builder);
    permutations::relax(builder);
    covers_floats
}

fn add_constraint(
    builder: &mut Builder<'_>,
    products: &mut Products,
    conjunctions: &mut Conjunctions,
    constraint: &Constraint,
) {
    match constraint {
        Constraint::Linear { terms, relation, rhs, control, .. } => {
            linear::relax(builder, terms, *relation, *rhs, *control);
        }
        Constraint::Clause { literals, control } if builder.is_full() => {
            boolean::clause(builder, conjunctions, literals, *control);
        }
        Constraint::Conjunction { literals, control } if builder.is_full() => {
            boolean::conjunction(builder, conjunctions, literals, *control);
        }
        Constraint::Xor { literals, control } if builder.is_full() => {
            boolean::xor(builder, literals, *control);
        }
        Constraint::Member { var, set, control } => boolean::member(builder, *var, set, *control),
        Constraint::Arithmetic { operation: Operation::Times, left, right, result } => {
            products.add(builder, [*left, *right], *result);
        }
        Constraint::Arithmetic { operation, left, right, result } => {
            arithmetic::by_constant(builder, *operation, [*left, *right, *result]);
        }
        Constraint::Abs { var, result } => arithmetic::abs(builder, *var, *result),
        Constraint::Maximum { vars, result } => arithmetic::extremum(builder, vars, *result, 1),
        Constraint::Minimum { vars, result } => arithmetic::extremum(builder, vars, *result, -1),
        Constraint::Element { index, first, array, result } => {
            lookup::element(builder, *index, *first, array, *result);
        }
        Constraint::Element2d { row, column, grid, result } => {
            lookup::element_2d(builder, [*row, *column], grid, *result);
        }
        Constraint::Lookups(lookups) => lookup::lookups(builder, lookups),
        Constraint::Table { vars, table, control, .. } => {
            lookup::table(builder, vars, table, *control)
        }
        Constraint::Counting(global) => counting::relax(builder, global),
        Constraint::Order(Order::Lex { pairs, .. }) => {
            if let Some([small, large]) = pairs.first().map(|pair| pair.map(|var| builder.var(var)))
            {
                builder.at_most(small, large);
            }
        }
        Constraint::Scheduling(global) => scheduling::relax(builder, global),
        Constraint::Graph(global) => graph::relax(builder, global),
        Constraint::Automata(global) => automata::relax(builder, global),
        Constraint::Set { constraint, control } => set::relax(builder, constraint, *control),
        _ => {}
    }
}
