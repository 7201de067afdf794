//! Common subexpression elimination (Rendl, "Effective Compilation of Constraint Models", 2010): of
//! two definitions with the same arguments, up to order and sign, the later becomes an equation
//! between the two results.
//!
//! The compiler shares what is written alike, but cannot see through aliases or negation.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::{
    Constraint, Control, IntSet, Literal, Model, Operation, Relation, Strength, Var,
};
use crate::presolve::draft::Draft;
use crate::presolve::normal_form::{NormalForm, normal_form};
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "common-subexpressions",
    apply: share_results,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

const STEPS_PER_MENTION: usize = 3;

/// `scale * root + offset`. A constant has no root, and no scale.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Argument {
    root: Option<Var>,
    scale: i64,
    offset: i64,
}

impl Argument {
    fn of(model: &Model, var: Var) -> Self {
        let alias = model.alias(var);
        match model.domain(alias.root).fixed() {
            Some(value) => {
                let offset = value.wrapping_mul(alias.scale).wrapping_add(alias.offset);
                Self { root: None, scale: 0, offset }
            }
            None => Self { root: Some(alias.root), scale: alias.scale, offset: alias.offset },
        }
    }

    fn times(self, sign: i64) -> Self {
        Self { scale: sign * self.scale, offset: sign * self.offset, ..self }
    }

    /// A form that it shares with its negation, and the sign that leads there.
    fn unsigned(self) -> (Self, i64) {
        let sign = if (self.scale, self.offset) < (0, 0) { -1 } else { 1 };
        (self.times(sign), sign)
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Expression {
    Arithmetic(u8, [Argument; 2]),
    Abs(Argument),
    Maximum(Vec<Argument>),
    /// The indices with their first values, the length of a row, and the cells.
    Element(Vec<(Argument, i64)>, usize, Vec<Argument>),
    Member(Argument, IntSet),
    Sum(Vec<(i128, Var)>),
    AtMost(Vec<(i128, Var)>, i128),
    Equals(Vec<(i128, Var)>, i128),
}

/// `expression = factor * result + constant`.
struct Definition {
    expression: Expression,
    factor: i64,
    result: Var,
    constant: i64,
}

fn share_results(draft: &mut Draft) -> Changes {
    let (mut firsts, mut changes) = (FxHashMap::<u64, usize>::default(), 0);
    for index in 0..draft.model.constraints.len() {
        let (model, mut length) = (&draft.model, 0);
        let Some(new) = definition(model, &model.constraints[index]) else { continue };
        model.constraints[index].for_each_var(|_| length += 1);
        let first = *firsts.entry(FxBuildHasher.hash_one(&new.expression)).or_insert(index);
        if first != index
            && let Some(old) = definition(model, &model.constraints[first])
            && old.expression == new.expression
            && let Some(rhs) = old.constant.checked_sub(new.constant)
        {
            let terms = [(new.factor, new.result), (-old.factor, old.result)];
            draft.model.constraints[index] = Constraint::equation(terms, rhs, Control::Always);
            changes += 1;
        }
        if !draft.spend(STEPS_PER_MENTION * length) {
            break;
        }
    }
    Ok(changes)
}

fn definition(model: &Model, constraint: &Constraint) -> Option<Definition> {
    let argument = |var: &Var| Argument::of(model, *var);
    let arguments = |vars: &[Var]| vars.iter().map(argument).collect();
    let maximum = |vars: &[Var], sign: i64| {
        let mut arguments: Vec<_> = vars.iter().map(|var| argument(var).times(sign)).collect();
        arguments.sort_unstable();
        arguments.dedup();
        Expression::Maximum(arguments)
    };
    if model.touches_float(constraint) {
        return None;
    }
    let (expression, factor, &result) = match constraint {
        Constraint::Arithmetic { operation, left, right, result } => {
            let (operands, sign) = unsigned_operands(*operation, [left, right].map(argument));
            (Expression::Arithmetic(*operation as u8, operands), sign, result)
        }
        Constraint::Abs { var, result } => (Expression::Abs(argument(var).unsigned().0), 1, result),
        Constraint::Maximum { vars, result } => (maximum(vars, 1), 1, result),
        Constraint::Minimum { vars, result } => (maximum(vars, -1), -1, result),
        Constraint::Element { index, first, array, result } => {
            (Expression::Element(vec![(argument(index), *first)], 1, arguments(array)), 1, result)
        }
        Constraint::Element2d { row, column, grid, result } => {
            let indices = [(argument(row), grid.first_row), (argument(column), grid.first_column)];
            (Expression::Element(indices.into(), grid.columns, arguments(&grid.cells)), 1, result)
        }
        Constraint::Member { var, set, control: Control::Iff(literal) } => {
            return Some(condition(Expression::Member(argument(var), set.clone()), *literal));
        }
        Constraint::Linear { terms, control: Control::Iff(literal), .. } if terms.len() > 1 => {
            return comparison(normal_form(model, constraint)?, *literal);
        }
        // Each of two equations may be there for the pruning that it asks for.
        Constraint::Linear {
            relation: Relation::Eq, control: Control::Always, strength, ..
        } if *strength != Strength::Domain => {
            return sum(normal_form(model, constraint)?);
        }
        _ => return None,
    };
    Some(Definition { expression, factor, result, constant: 0 })
}

/// Operands that give the same result, but for the sign that comes with them.
fn unsigned_operands(operation: Operation, operands: [Argument; 2]) -> ([Argument; 2], i64) {
    let [(left, left_sign), (right, right_sign)] = operands.map(Argument::unsigned);
    match operation {
        Operation::Times => ([left.min(right), left.max(right)], left_sign * right_sign),
        Operation::Div => ([left, right], left_sign * right_sign),
        Operation::Mod => ([left, right], left_sign),
        Operation::Pow => (operands, 1),
    }
}

fn condition(expression: Expression, Literal { var: result, positive }: Literal) -> Definition {
    let (factor, constant) = if positive { (1, 0) } else { (-1, 1) };
    Definition { expression, factor, result, constant }
}

/// Negates both sides if that makes the first coefficient positive, and says whether it did.
fn orient(form: &mut NormalForm) -> Option<bool> {
    let is_negated = form.terms.first()?.0 < 0;
    if is_negated {
        form.terms.iter_mut().for_each(|term| term.0 = -term.0);
        form.rhs = form.rhs.checked_neg()?;
    }
    Some(is_negated)
}

fn comparison(mut form: NormalForm, literal: Literal) -> Option<Definition> {
    let is_negated = orient(&mut form)?;
    let NormalForm { terms, relation, rhs } = form;
    Some(match relation {
        Relation::Le if is_negated => {
            condition(Expression::AtMost(terms, rhs.checked_sub(1)?), !literal)
        }
        Relation::Le => condition(Expression::AtMost(terms, rhs), literal),
        Relation::Eq => condition(Expression::Equals(terms, rhs), literal),
        Relation::Ne => condition(Expression::Equals(terms, rhs), !literal),
    })
}

/// The result of an equation is taken to be its newest variable, which is how sums are flattened.
fn sum(mut form: NormalForm) -> Option<Definition> {
    orient(&mut form)?;
    let (coefficient, result) = form.terms.pop().filter(|_| form.terms.len() > 1)?;
    let (factor, constant) = (i32::try_from(-coefficient).ok()?.into(), form.rhs.try_into().ok()?);
    Some(Definition { expression: Expression::Sum(form.terms), factor, result, constant })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::structure::definitions::random_definitions;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, random_definitions);
    }
}
