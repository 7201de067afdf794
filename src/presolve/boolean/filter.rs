//! What one constraint says about the domains, and the domains about it.

use super::domains::{Domains, Narrowed};
use super::functions;
use super::sums::Sum;
use crate::model::{Constraint, Control, Literal, Model, Operation};
use crate::presolve::draft::Infeasible;

/// Whether this file knows the constraint.
pub(super) fn is_known(model: &Model, constraint: &Constraint) -> bool {
    use Constraint::*;
    let mut is_known = matches!(
        constraint,
        Linear { .. } | Clause { .. } | Conjunction { .. } | Xor { .. } | Member { .. }
    ) || is_function(constraint);
    if is_known && !model.floats.is_empty() {
        constraint.for_each_var(|var| {
            is_known &= !model.is_float(var) && !model.is_float(model.alias(var).root);
        });
    }
    is_known
}

pub(super) fn is_function(constraint: &Constraint) -> bool {
    use Constraint::*;
    matches!(
        constraint,
        Abs { .. }
            | Maximum { .. }
            | Minimum { .. }
            | Element { .. }
            | Arithmetic { operation: Operation::Times, .. }
    )
}

/// Removes values that the constraint rules out.
pub(super) fn filter(domains: &mut Domains<'_>, constraint: &Constraint) -> Narrowed {
    let (literal, is_full) = match constraint.control() {
        Control::Always => return enforce(domains, constraint, true),
        Control::If(literal) => (literal, false),
        Control::Iff(literal) => (literal, true),
    };
    match domains.truth(literal) {
        Some(is_on) if is_on || is_full => enforce(domains, constraint, is_on),
        Some(_) => Ok(()),
        None => match truth(domains, constraint) {
            Some(holds) if !holds || is_full => domains.assign(literal, holds),
            _ => Ok(()),
        },
    }
}

/// Whether a constraint that can be reified holds, apart from its control, if that is settled.
pub(super) fn truth(domains: &mut Domains<'_>, constraint: &Constraint) -> Option<bool> {
    match constraint {
        Constraint::Linear { terms, relation, rhs, .. } => {
            Sum::new(domains, terms, *rhs)?.truth(domains, *relation)
        }
        Constraint::Clause { literals, .. } => has_one(domains, literals, true),
        Constraint::Conjunction { literals, .. } => {
            has_one(domains, literals, false).map(|has| !has)
        }
        Constraint::Xor { literals, .. } => {
            domains.steps += literals.len();
            literals.iter().try_fold(false, |odd, &literal| Some(odd != domains.truth(literal)?))
        }
        Constraint::Member { var, set, .. } => domains.is_within(*var, set),
        _ => None,
    }
}

fn enforce(domains: &mut Domains<'_>, constraint: &Constraint, holds: bool) -> Narrowed {
    match *constraint {
        Constraint::Linear { ref terms, relation, rhs, .. } => Sum::new(domains, terms, rhs)
            .map_or(Ok(()), |sum| sum.enforce(domains, relation, holds)),
        Constraint::Clause { ref literals, .. } if holds => require_one(domains, literals, true),
        Constraint::Conjunction { ref literals, .. } if !holds => {
            require_one(domains, literals, false)
        }
        Constraint::Clause { ref literals, .. } | Constraint::Conjunction { ref literals, .. } => {
            domains.steps += literals.len();
            literals.iter().try_for_each(|&literal| domains.assign(literal, holds))
        }
        Constraint::Xor { ref literals, .. } => require_parity(domains, literals, holds),
        Constraint::Member { var, ref set, .. } if holds => domains.restrict(var, set),
        Constraint::Member { var, ref set, .. } => domains.restrict(var, &set.complement()),
        Constraint::Maximum { ref vars, result } => functions::extremum(domains, vars, result, 1),
        Constraint::Minimum { ref vars, result } => functions::extremum(domains, vars, result, -1),
        Constraint::Abs { var, result } => functions::abs(domains, var, result),
        Constraint::Arithmetic { operation: Operation::Times, left, right, result } => {
            functions::times(domains, [left, right], result)
        }
        Constraint::Element { index, first, ref array, result } => {
            functions::element(domains, (index, first), array, result)
        }
        _ => Ok(()),
    }
}

/// Whether one of `literals` has the truth value `wanted`, if that is settled.
fn has_one(domains: &mut Domains<'_>, literals: &[Literal], wanted: bool) -> Option<bool> {
    let mut answer = Some(false);
    for &literal in literals {
        domains.steps += 1;
        match domains.truth(literal) {
            Some(value) if value == wanted => return Some(true),
            Some(_) => {}
            None => answer = None,
        }
    }
    answer
}

/// Unit propagation: one of `literals` must have the truth value `wanted`.
fn require_one(domains: &mut Domains<'_>, literals: &[Literal], wanted: bool) -> Narrowed {
    let mut open = None;
    for &literal in literals {
        domains.steps += 1;
        match domains.truth(literal) {
            Some(value) if value != wanted => {}
            None if open.is_none() => open = Some(literal),
            _ => return Ok(()),
        }
    }
    domains.assign(open.ok_or(Infeasible)?, wanted)
}

fn require_parity(domains: &mut Domains<'_>, literals: &[Literal], mut is_odd: bool) -> Narrowed {
    let mut open = None;
    for &literal in literals {
        domains.steps += 1;
        match domains.truth(literal) {
            Some(value) => is_odd ^= value,
            None if open.is_none() => open = Some(literal),
            None => return Ok(()),
        }
    }
    match open {
        Some(literal) => domains.assign(literal, is_odd),
        None if is_odd => Err(Infeasible),
        None => Ok(()),
    }
}
