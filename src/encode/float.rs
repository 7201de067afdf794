//! Float constraints. Each gets a propagator on intervals, and a place in the [`System`].

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::encoder::{Encoded, Encoder, Halt};
use super::{arithmetic, element};
use crate::engine::{Atom, Lit};
use crate::model::{
    Constraint, Control, FloatConstraint, FloatOperation, FloatRelation, Function, Goal, IntSet,
    Model, Relation, Var, float_code,
};
use crate::propagators::float::curve::{Curve, OnCurve};
use crate::propagators::float::linear::AtMost;
use crate::propagators::float::nonlinear::Nonlinear;
use crate::propagators::float::relaxation::Relaxation;
use crate::propagators::float::row::{Row, Sense};
use crate::propagators::float::{Bound, Interval, Pace};
use crate::propagators::{Real, System};

/// Integers up to this are doubles too.
const MAX_EXACT: u128 = 1 << 53;
/// The compiler may have let a multiple of a constant this small underflow, so a row with one gets
/// some slack.
const NEAR_UNDERFLOW: f64 = 1e-250;
const UNDERFLOW_SLACK: f64 = 1e-305;

/// Gives each float its column. Call it before posting any constraint.
pub(super) fn begin(encoder: &mut Encoder<'_>, model: &Model) -> Encoded {
    if model.floats.is_empty() {
        return Ok(());
    }
    let integers: FxHashMap<Var, Var> =
        model.constraints.iter().filter_map(Constraint::as_conversion).collect();
    let needs_codes = needs_codes(model);
    for &var in &model.floats {
        let real = Real { view: encoder.view(var)?, is_float: true };
        encoder.engine.never_branch_on(real.view.var());
        let integer = integers.get(&var).map(|&int| column(encoder, int)).transpose()?;
        let stand_in = integer.filter(|_| !needs_codes[var.index()]).and_then(|column| {
            Some((column, as_bounds_on(encoder.floats.reals[column], model.domain(var))?))
        });
        let own = if let Some((column, bounds)) = stand_in {
            bounds.into_iter().try_for_each(|bound| encoder.require(bound))?;
            encoder.floats.share_column(var.index(), column);
            column
        } else {
            let own = encoder.floats.add_column(var.index(), real);
            encoder.floats.integers.extend(integer.map(|integer| (own, integer)));
            own
        };
        encoder.floats.floats.push(own);
    }
    let is_curve = |constraint: &Constraint| {
        matches!(constraint, Constraint::Float { constraint, .. } if matches!(
            **constraint, FloatConstraint::Unary { .. } | FloatConstraint::Binary { .. }))
    };
    let has_curve = model.constraints.iter().any(is_curve);
    encoder.floats.pace = if has_curve { Pace::Fine } else { Pace::Coarse };
    Ok(())
}

/// By variable: whether anything but rows and `int2float` reads it.
fn needs_codes(model: &Model) -> Vec<bool> {
    let mut needs_codes = vec![false; model.domains.len()];
    let mut note = |var: Var| needs_codes[var.index()] = true;
    for constraint in &model.constraints {
        let is_row = matches!(constraint, Constraint::Float { constraint, .. } if matches!(
            **constraint, FloatConstraint::Linear { .. } | FloatConstraint::FromInt { .. }));
        if !is_row {
            constraint.for_each_var(&mut note);
        }
    }
    model.plan.for_each_var(&mut note);
    let aliased = model.vars().zip(&model.aliases).filter(|(var, alias)| *var != alias.root);
    let aliased = aliased.flat_map(|(var, alias)| [var, alias.root]);
    model.shown.iter().copied().chain(model.goal.objective()).chain(aliased).for_each(note);
    needs_codes
}

/// The bounds that keep `integer` within a float's domain, if that needs no benefit of the doubt.
fn as_bounds_on(integer: Real, codes: &IntSet) -> Option<[Atom; 2]> {
    let &[(min, max)] = codes.ranges() else { return None };
    let atom = |side: Real, code: i64| {
        let bound = Real { is_float: true, ..side }.bound_at(code);
        let loosened = Bound { value: Interval::literal(bound.value).min, ..bound };
        Some(side.at_least(bound)).filter(|&atom| atom == side.at_least(loosened))
    };
    Some([atom(integer, min)?, atom(-integer, -max)?])
}

/// The column of a float, or of an integer, which gets one if need be.
fn column(encoder: &mut Encoder<'_>, var: Var) -> Result<usize, Halt> {
    if let Some(column) = encoder.floats.column(var.index()) {
        return Ok(column);
    }
    let real = Real { view: encoder.view(var)?, is_float: false };
    Ok(encoder.floats.add_column(var.index(), real))
}

fn columns(encoder: &mut Encoder<'_>, vars: &[Var]) -> Result<Vec<usize>, Halt> {
    vars.iter().map(|&var| column(encoder, var)).collect()
}

/// Codes are ordered as their reals are, so integer propagators serve where order is all.
pub(super) fn post(
    encoder: &mut Encoder<'_>,
    constraint: &FloatConstraint,
    control: Control,
) -> Encoded {
    match *constraint {
        FloatConstraint::Linear { ref terms, relation, rhs } => {
            let conditions = encoder.conditions(control);
            post_linear(encoder, terms, relation, rhs, conditions)
        }
        FloatConstraint::FromInt { int, result } => {
            let (int, result) = (column(encoder, int)?, column(encoder, result)?);
            if int != result {
                let row = Row::new(vec![(1.0, int), (-1.0, result)], Sense::Equal, 0.0);
                post_row(encoder, Lit::TRUE, row);
            }
            Ok(())
        }
        FloatConstraint::Unary { function, argument, result } => {
            if function == Function::Abs {
                arithmetic::post_abs(encoder, argument, result)?;
            }
            post_curve(encoder, Curve::Unary(function), [argument, argument, result])
        }
        FloatConstraint::Binary { operation, arguments: [left, right], result } => {
            match operation {
                FloatOperation::Times if left == right => {
                    post_curve(encoder, Curve::Unary(Function::Power(2.0)), [left, left, result])
                }
                FloatOperation::Times => post_curve(encoder, Curve::Product, [left, right, result]),
                FloatOperation::Pow => post_curve(encoder, Curve::Power, [left, right, result]),
                FloatOperation::Div => {
                    let divisor = encoder.operand(right);
                    encoder.require(divisor.differs(0))?;
                    note_pole(encoder, right, 0.0)?;
                    post_curve(encoder, Curve::Product, [result, right, left])
                }
            }
        }
        FloatConstraint::Extremum { is_maximum, ref vars, result } => {
            let orient = if is_maximum { |view| view } else { std::ops::Neg::neg };
            arithmetic::post_extremum(encoder, vars, result, orient)?;
            let (members, result) = (columns(encoder, vars)?, column(encoder, result)?);
            let sign = if is_maximum { 1.0 } else { -1.0 };
            for &member in &members {
                let row = Row::new(vec![(sign, member), (-sign, result)], Sense::AtMost, 0.0);
                encoder.floats.add_row(Lit::TRUE, row);
            }
            encoder.floats.nonlinear.push(Nonlinear::Extremum { sign, members, result });
            Ok(())
        }
        FloatConstraint::Element { index, ref array, result } => {
            element::post(encoder, index, 1, array, result)?;
            let (index, result) = (encoder.operand(index), column(encoder, result)?);
            for (place, member) in (1..).zip(columns(encoder, array)?) {
                if encoder.floats.reals[member].interval(encoder.store()).width() > 0.0 {
                    let row = Row::new(vec![(1.0, member), (-1.0, result)], Sense::Equal, 0.0);
                    encoder.floats.add_row(encoder.engine.store.lit(index.equals(place)), row);
                }
            }
            Ok(())
        }
    }
}

fn post_linear(
    encoder: &mut Encoder<'_>,
    terms: &[(f64, Var)],
    relation: FloatRelation,
    rhs: f64,
    (holds, fails): (Lit, Lit),
) -> Encoded {
    let terms = terms.iter().map(|&(coefficient, var)| {
        let own = column(encoder, var)?;
        Ok((coefficient, encoder.floats.integers.get(&own).copied().unwrap_or(own)))
    });
    let row = Row::new(terms.collect::<Result<_, Halt>>()?, Sense::AtMost, rhs);
    // The conditions under which the sum is below the right side, at most it, and so on.
    let [mut below, mut at_most, mut equal, mut at_least, mut above] = [Lit::FALSE; 5];
    match relation {
        FloatRelation::Le => (at_most, above) = (holds, fails),
        FloatRelation::Lt => (below, at_least) = (holds, fails),
        FloatRelation::Eq | FloatRelation::Ne => {
            let unequal;
            (equal, unequal) =
                if relation == FloatRelation::Eq { (holds, fails) } else { (fails, holds) };
            if unequal != Lit::FALSE {
                (below, above) = (encoder.new_bool(), encoder.new_bool());
                super::boolean::link(encoder, &[below, above], unequal, !unequal)?;
                encoder.implies(below.holds(), !above.holds())?;
            }
        }
    }
    for (condition, sign, sense) in [
        (below, 1.0, Sense::Below),
        (at_most, 1.0, Sense::AtMost),
        (equal, 1.0, Sense::Equal),
        (at_least, -1.0, Sense::AtMost),
        (above, -1.0, Sense::Below),
    ] {
        if !encoder.store().is_false(condition) {
            post_row(encoder, condition, row.scaled(sign, sense));
        }
    }
    Ok(())
}

fn post_row(encoder: &mut Encoder<'_>, condition: Lit, row: Row) {
    let is_nearly_lost = |term: &(f64, usize)| {
        let magnitude = encoder.floats.reals[term.1].interval(encoder.store()).magnitude();
        magnitude > 0.0 && magnitude < NEAR_UNDERFLOW
    };
    let is_rounded = row.sense != Sense::Below && row.terms.iter().any(is_nearly_lost);
    let slack = if is_rounded { UNDERFLOW_SLACK } else { 0.0 };
    for half in row.halves() {
        let (System { reals, pace, .. }, engine) = (&encoder.floats, &mut *encoder.engine);
        let terms = half.terms.iter().map(|&(coefficient, column)| (coefficient, reals[column]));
        let (limit, is_strict) = (half.rhs + slack, half.sense == Sense::Below);
        let propagator = AtMost::new(terms, limit, is_strict, condition, *pace, &mut engine.store);
        engine.add_propagator(propagator);
    }
    encoder.floats.add_row(condition, row);
}

/// The variables are two arguments and the result.
fn post_curve(encoder: &mut Encoder<'_>, curve: Curve, vars: [Var; 3]) -> Encoded {
    let [x, y, result] =
        [column(encoder, vars[0])?, column(encoder, vars[1])?, column(encoder, vars[2])?];
    let reals = &encoder.floats.reals;
    let curve = curve.given(reals[y].interval(encoder.store()));
    let arguments = if matches!(curve, Curve::Unary(_)) { [x, x] } else { [x, y] };
    let propagator =
        OnCurve { curve, arguments: arguments.map(|at| reals[at]), result: reals[result] };
    encoder.engine.add_propagator(propagator);
    // The intervals are closed, but these functions are undefined at an end.
    let poles: &[f64] = match curve {
        Curve::Unary(Function::Ln | Function::Log2 | Function::Log10 | Function::Power(..0.0)) => {
            &[0.0]
        }
        Curve::Unary(Function::Atanh) => &[-1.0, 1.0],
        _ => &[],
    };
    encoder.floats.nonlinear.push(Nonlinear::Curve { curve, arguments, result });
    let argument = encoder.operand(vars[0]);
    poles.iter().try_for_each(|&pole| {
        note_pole(encoder, vars[0], pole)?;
        encoder.require(argument.differs(float_code::of(pole)))
    })
}

fn note_pole(encoder: &mut Encoder<'_>, var: Var, pole: f64) -> Encoded {
    let column = column(encoder, var)?;
    encoder.floats.thresholds.insert((column, float_code::of(pole)));
    encoder.floats.poles.extend((pole == 0.0).then_some(column));
    Ok(())
}

/// Notes the constants that the model compares each float with. The comparisons are on codes.
fn note_thresholds(system: &mut System, model: &Model) {
    let mut note = |var: Var, code: i64| {
        // A tiny literal has no code of its own, so the bound beside it is open by rounding.
        let is_rounded = code != 0 && float_code::has_value(code | 1);
        let column =
            system.column(var.index()).filter(|&at| system.reals[at].is_float && !is_rounded);
        system.thresholds.extend(column.map(|column| (column, code)));
    };
    // A constant is not held apart from its neighbours.
    let domains = model.floats.iter().map(|&var| (var, model.domain(var)));
    let mut sets: Vec<_> = domains.filter(|(_, domain)| domain.fixed().is_none()).collect();
    for constraint in &model.constraints {
        match constraint {
            Constraint::Member { var, set, .. } if model.is_float(*var) => sets.push((*var, set)),
            Constraint::Linear { terms, rhs, .. } => {
                if let (&[(sign @ (1 | -1), var)], Ok(code)) = (&terms[..], i64::try_from(*rhs))
                    && model.is_float(var)
                {
                    note(var, (code.saturating_add(1) & !1).saturating_mul(sign));
                }
            }
            _ => {}
        }
    }
    for (var, set) in sets {
        for &(min, max) in set.ranges() {
            note(var, min & !1);
            note(var, max.saturating_add(1) & !1);
        }
    }
}

/// Adds the relaxation, once all constraints are posted. It returns `None` if there is no float.
pub(super) fn finish(encoder: &mut Encoder<'_>, model: &Model) -> Result<Option<Rc<System>>, Halt> {
    if model.floats.is_empty() {
        return Ok(None);
    }
    // The first round brings in the sums on integers that floats depend on, such as `bool2int`.
    let aliases = model.vars().zip(&model.aliases).filter(|(var, alias)| *var != alias.root);
    let definitions = aliases.map(|(var, alias)| {
        Constraint::equation([(1, var), (-alias.scale, alias.root)], alias.offset, Control::Always)
    });
    let definitions: Vec<_> = definitions.collect();
    let mut sums: Vec<&Constraint> = model.constraints.iter().chain(&definitions).collect();
    for _ in 0..2 {
        let is_touched = |constraint: &mut &Constraint| {
            let is_integer_column =
                |var| !model.is_float(var) && encoder.floats.column(var.index()).is_some();
            matches!(constraint, Constraint::Linear { terms, .. } if terms.iter().any(|term| is_integer_column(term.1)))
        };
        let touched: Vec<_> = sums.extract_if(.., is_touched).collect();
        touched.into_iter().try_for_each(|constraint| relax_integer_sum(encoder, constraint))?;
    }
    let sign = if matches!(model.goal, Goal::Maximize(_)) { -1.0 } else { 1.0 };
    let mut system = std::mem::take(&mut encoder.floats);
    note_thresholds(&mut system, model);
    system.objective =
        model.goal.objective().and_then(|var| Some((sign, system.column(var.index())?)));
    let system = Rc::new(system);
    let relaxation = Relaxation::new(Rc::clone(&system), encoder.store());
    encoder.engine.add_propagator(relaxation);
    Ok(Some(system))
}

fn relax_integer_sum(encoder: &mut Encoder<'_>, constraint: &Constraint) -> Encoded {
    let Constraint::Linear { terms, relation, rhs, control: Control::Always, .. } = constraint
    else {
        return Ok(());
    };
    let mut numbers = terms.iter().map(|term| i128::from(term.0)).chain([*rhs]);
    if *relation != Relation::Ne && numbers.all(|number| number.unsigned_abs() <= MAX_EXACT) {
        let terms = terms.iter().map(|&(factor, var)| Ok((factor as f64, column(encoder, var)?)));
        let sense = if *relation == Relation::Eq { Sense::Equal } else { Sense::AtMost };
        let row = Row::new(terms.collect::<Result<_, Halt>>()?, sense, *rhs as f64);
        encoder.floats.add_row(Lit::TRUE, row);
    }
    Ok(())
}
