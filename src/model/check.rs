//! Whether an assignment satisfies a model. This is the meaning of each constraint, and it
//! shares no code with the propagators, so that a fault in one cannot print a wrong answer.

use std::cmp::Ordering;

use super::assignment::{Assignment, offset};
use super::{Constraint, Control, Literal, Model, Operation, Relation, Table, Var};

/// The first thing that an assignment gets wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Violation {
    /// A value is not in its domain, or not that of its alias.
    Domain(Var),
    /// An index into [`Model::constraints`].
    Constraint(usize),
}

impl Model {
    /// Checks `values`, which has one value for each variable.
    pub(crate) fn check(&self, values: &[i64]) -> Result<(), Violation> {
        let outside = |&var: &Var| {
            let value = values[var.index()];
            !self.domain(var).contains(value) || self.alias(var).value(values) != value.into()
        };
        if let Some(var) = self.vars().find(outside) {
            return Err(Violation::Domain(var));
        }
        match self.constraints.iter().position(|constraint| !constraint.holds(values)) {
            Some(index) => Err(Violation::Constraint(index)),
            None => Ok(()),
        }
    }
}

impl Constraint {
    pub(crate) fn holds(&self, values: &[i64]) -> bool {
        let assignment = Assignment(values);
        let Some(condition) = assignment.evaluate(self) else {
            return false;
        };
        match self.control() {
            _ if matches!(self, Self::Float { .. }) => condition,
            Control::Always => condition,
            Control::If(literal) => condition || !assignment.is_true(literal),
            Control::Iff(literal) => condition == assignment.is_true(literal),
        }
    }
}

impl Assignment<'_> {
    /// The truth of a constraint apart from its control, or `None` if a part of it is undefined.
    fn evaluate(self, constraint: &Constraint) -> Option<bool> {
        let is_true = |literal: &Literal| self.is_true(*literal);
        Some(match constraint {
            Constraint::Linear { terms, relation, rhs, .. } => {
                let sum = terms.iter().try_fold(0_i128, |sum, &(coefficient, var)| {
                    sum.checked_add(i128::from(coefficient) * i128::from(self.value(var)))
                })?;
                match relation {
                    Relation::Le => sum <= *rhs,
                    Relation::Eq => sum == *rhs,
                    Relation::Ne => sum != *rhs,
                }
            }
            Constraint::Clause { literals, .. } => literals.iter().any(is_true),
            Constraint::Conjunction { literals, .. } => literals.iter().all(is_true),
            Constraint::Xor { literals, .. } => {
                literals.iter().fold(false, |odd, literal| odd != is_true(literal))
            }
            Constraint::Member { var, set, .. } => set.contains(self.value(*var)),
            Constraint::Arithmetic { operation, left, right, result } => {
                apply(*operation, self.value(*left), self.value(*right))? == self.value(*result)
            }
            Constraint::Abs { var, result } => {
                self.value(*var).checked_abs()? == self.value(*result)
            }
            Constraint::Maximum { vars, result } => self.values(vars).max()? == self.value(*result),
            Constraint::Minimum { vars, result } => self.values(vars).min()? == self.value(*result),
            Constraint::Element { index, first, array, result } => {
                let index = offset(self.value(*index), *first, array.len())?;
                self.value(array[index]) == self.value(*result)
            }
            Constraint::Element2d { row, column, grid, result } => {
                let row = offset(self.value(*row), grid.first_row, grid.rows())?;
                let column = offset(self.value(*column), grid.first_column, grid.columns)?;
                self.value(grid.cells[row * grid.columns + column]) == self.value(*result)
            }
            Constraint::Lookups(lookups) => lookups.holds(self),
            Constraint::Table { vars, table, .. } => self.matches(vars, table),
            Constraint::Counting(global) => global.holds(self),
            Constraint::Order(global) => global.holds(self),
            Constraint::Scheduling(global) => global.holds(self),
            Constraint::Graph(global) => global.holds(self),
            Constraint::Automata(global) => global.holds(self),
            Constraint::Set { constraint, .. } => self.sets_agree(constraint)?,
            Constraint::Float { constraint, control } => self.floats_agree(constraint, *control),
            Constraint::Custom(custom) => {
                custom.code.holds(&Vec::from_iter(self.values(&custom.vars)))
            }
        })
    }

    fn matches(self, vars: &[Var], table: &Table) -> bool {
        if table.has_wildcards() {
            let agrees = |(value, &cell): (i64, &i64)| cell == value || cell == Table::WILDCARD;
            return table.rows().any(|row| self.values(vars).zip(row).all(agrees));
        }
        let (mut low, mut high) = (0, table.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.values(vars).cmp(table.row(middle).iter().copied()) {
                Ordering::Less => high = middle,
                Ordering::Equal => return true,
                Ordering::Greater => low = middle + 1,
            }
        }
        false
    }
}

impl Operation {
    /// The result, unless it is undefined or overflows.
    pub(crate) fn apply(self, left: i64, right: i64) -> Option<i64> {
        apply(self, left, right)
    }
}

fn apply(operation: Operation, left: i64, right: i64) -> Option<i64> {
    match operation {
        Operation::Times => left.checked_mul(right),
        Operation::Div => left.checked_div(right),
        Operation::Mod => left.checked_rem(right),
        Operation::Pow => match (left, right) {
            (_, 0) | (1, _) => Some(1),
            (-1, _) => Some(if right % 2 == 0 { 1 } else { -1 }),
            (0, ..0) => None,
            (0, _) | (_, ..0) => Some(0),
            _ => left.checked_pow(u32::try_from(right).ok()?),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::IntSet;

    #[test]
    fn arithmetic_follows_minizinc() {
        assert_eq!(apply(Operation::Div, -7, 2), Some(-3));
        assert_eq!(apply(Operation::Mod, -7, 2), Some(-1));
        assert_eq!(apply(Operation::Mod, 7, -2), Some(1));
        assert_eq!(apply(Operation::Div, 1, 0), None);
        assert_eq!(apply(Operation::Pow, 0, 0), Some(1));
        assert_eq!(apply(Operation::Pow, 0, -1), None);
        assert_eq!(apply(Operation::Pow, 2, -1), Some(0));
        assert_eq!(apply(Operation::Pow, -1, -3), Some(-1));
        assert_eq!(apply(Operation::Pow, 2, 63), None);
    }

    #[test]
    fn a_violation_names_its_variable_or_constraint() {
        let mut model = Model::default();
        let [var, result] = [(); 2].map(|()| model.new_var(IntSet::range(-3, 3)));
        model.constraints.push(Constraint::Abs { var, result });
        assert_eq!(model.check(&[-2, 2]), Ok(()));
        assert_eq!(model.check(&[-2, -2]), Err(Violation::Constraint(0)));
        assert_eq!(model.check(&[4, 4]), Err(Violation::Domain(var)));
    }
}
