//! Booleans that stand for `x = v` or `x <= v`.
//!
//! An engine makes such a Boolean the atom's own literal, and the linear relaxation reads it as a
//! value of `x`. It can be that for only one integer, so two of them are not merged across integers.

use num_integer::Integer;

use super::links::Link;
use crate::model::{Constraint, Control, Literal, Model, Relation, Var};
use crate::presolve::draft::Draft;

/// `root = value`, or else `root <= value`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Atom {
    root: Var,
    is_equality: bool,
    value: i64,
}

/// If `constraint` says that a literal is true exactly when an atom is: both.
pub(super) fn definition(model: &Model, constraint: &Constraint) -> Option<(Literal, Atom)> {
    let &Constraint::Linear { ref terms, relation, rhs, control: Control::Iff(literal), .. } =
        constraint
    else {
        return None;
    };
    let [(coefficient, var)] = terms[..] else { return None };
    let (alias, root) = (model.alias(var), model.open_root(var)?);
    let factor = coefficient.checked_mul(alias.scale).filter(|&factor| factor != 0)?;
    let rhs = i64::try_from(rhs).ok()?.checked_sub(coefficient.checked_mul(alias.offset)?)?;
    let is_exact = rhs.checked_rem(factor)? == 0;
    let (literal, is_equality, value) = match relation {
        Relation::Le if factor > 0 => (literal, false, Integer::div_floor(&rhs, &factor)),
        Relation::Le => (!literal, false, Integer::div_ceil(&rhs, &factor).checked_sub(1)?),
        _ if !is_exact => return None,
        Relation::Eq => (literal, true, rhs / factor),
        Relation::Ne => (!literal, true, rhs / factor),
    };
    let (min, max) = model.domain(root).bounds()?;
    Some(match is_equality {
        true if value == max => (!literal, Atom { root, is_equality: false, value: max - 1 }),
        _ => (literal, Atom { root, is_equality: is_equality && value != min, value }),
    })
}

/// By root of a Boolean: the integer that it is an atom of.
pub(super) struct Subjects(Vec<Option<Var>>);

impl Subjects {
    pub(super) fn new(model: &Model) -> Self {
        let mut subjects = vec![None; model.domains.len()];
        for constraint in &model.constraints {
            if let Constraint::Linear { terms, control: Control::Iff(literal), .. } = constraint
                && let [(_, var)] = terms[..]
            {
                subjects[model.alias(literal.var).root.index()]
                    .get_or_insert(model.alias(var).root);
            }
        }
        Self(subjects)
    }

    pub(super) fn of(&self, model: &Model, var: Var) -> Option<Var> {
        self.0[root(model, var).index()]
    }

    /// Makes an alias of `link` if that is new and does no harm. The classes need flattening after.
    pub(super) fn merge(&mut self, draft: &mut Draft, link: Link) -> bool {
        let Draft { model, classes, .. } = draft;
        let subject = match [link.var, link.literal.var].map(|var| self.of(model, var)) {
            [Some(first), Some(second)] if first != second => return false,
            [first, second] => first.or(second),
        };
        let merged = link.sides().and_then(|(terms, rhs)| classes.equate(model, terms, rhs.into()));
        merged.inspect(|()| self.0[root(model, link.var).index()] = subject).is_some()
    }
}

/// Also right before the classes are flattened.
fn root(model: &Model, mut var: Var) -> Var {
    while model.alias(var).root != var {
        var = model.alias(var).root;
    }
    var
}
