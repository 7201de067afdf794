//! The `_reif` and `_imp` form of any builtin.
//!
//! A condition takes the control itself. A function `f(x) = y` is computed into a fresh variable,
//! always, and the control governs "`f(x)` is defined and the fresh variable equals `y`". Where
//! `f(x)` is undefined, `f` is given a harmless argument instead. Every fresh variable is a
//! function of the arguments, so none of this adds or repeats a solution.

use std::mem::replace;

use crate::flatzinc::Checked;
use crate::model::{Constraint, Control, FloatConstraint, IntSet, Literal, Model, Operation, Var};

const NO_FORM: &str = "this constraint has no reified form";

/// Adds `constraint` to the model under `control`.
pub(super) fn post(mut constraint: Constraint, control: Control, model: &mut Model) -> Checked<()> {
    let mut decomposition = Decomposition { model, conditions: Vec::new() };
    let last = match &mut constraint {
        Constraint::Table { table, .. }
            if table.has_wildcards() && matches!(control, Control::Iff(_)) =>
        {
            return Err("a table with wildcards can only be half reified".into());
        }
        Constraint::Set { constraint, .. } if !constraint.is_condition() => {
            return Err(NO_FORM.into());
        }
        Constraint::Float { constraint, .. }
            if !matches!(**constraint, FloatConstraint::Linear { .. }) =>
        {
            return Err(NO_FORM.into());
        }
        Constraint::Linear { control: own, .. }
        | Constraint::Set { control: own, .. }
        | Constraint::Float { control: own, .. }
        | Constraint::Table { control: own, .. }
        | Constraint::Clause { control: own, .. }
        | Constraint::Conjunction { control: own, .. }
        | Constraint::Xor { control: own, .. }
        | Constraint::Member { control: own, .. } => match own {
            // As in `bool_and(a, b, result)`, which is a function too.
            Control::Iff(result) => {
                let fresh = decomposition.model.new_var(IntSet::range(0, 1));
                let wanted = replace(&mut result.var, fresh);
                decomposition.model.constraints.push(constraint);
                equal(fresh, wanted, control)
            }
            _ => {
                *own = control;
                constraint
            }
        },
        _ => decomposition.function(constraint, control)?,
    };
    model.constraints.push(last);
    Ok(())
}

struct Decomposition<'a> {
    model: &'a mut Model,
    /// The function is defined if all of these are true.
    conditions: Vec<Literal>,
}

impl Decomposition<'_> {
    /// Posts a total version of `function`, and returns the constraint that takes the control.
    fn function(&mut self, mut function: Constraint, control: Control) -> Checked<Constraint> {
        let never = || Ok(Constraint::Clause { literals: [].into(), control });
        let result = match &mut function {
            Constraint::Arithmetic { operation, left, right, result } => {
                self.guard_operand(*operation, *left, right);
                result
            }
            Constraint::Maximum { vars, .. } | Constraint::Minimum { vars, .. }
                if vars.is_empty() =>
            {
                return never();
            }
            Constraint::Element { array, .. } if array.is_empty() => return never(),
            Constraint::Element2d { grid, .. } if grid.cells.is_empty() => return never(),
            Constraint::Abs { result, .. }
            | Constraint::Maximum { result, .. }
            | Constraint::Minimum { result, .. } => result,
            Constraint::Element { index, first, array, result } => {
                self.guard_index(index, *first, array.len());
                result
            }
            Constraint::Element2d { row, column, grid, result } => {
                self.guard_index(row, grid.first_row, grid.rows());
                self.guard_index(column, grid.first_column, grid.columns);
                result
            }
            _ => return Err(NO_FORM.into()),
        };
        let fresh = self.model.new_var(IntSet::unbounded());
        let wanted = replace(result, fresh);
        self.model.constraints.push(function);
        if self.conditions.is_empty() {
            return Ok(equal(fresh, wanted, control));
        }
        let agrees = self.truth_of(|control| equal(fresh, wanted, control));
        let literals = self.conditions.iter().copied().chain([agrees]).collect();
        Ok(Constraint::Conjunction { literals, control })
    }

    fn guard_operand(&mut self, operation: Operation, left: Var, right: &mut Var) {
        let defined = match operation {
            Operation::Times => return,
            Operation::Div | Operation::Mod => !self.is_in(*right, IntSet::range(0, 0)),
            Operation::Pow => {
                let zero_base = self.is_in(left, IntSet::range(0, 0));
                let negative_exponent = self.is_in(*right, IntSet::range(i64::MIN, -1));
                let literals = [!zero_base, !negative_exponent].into();
                self.truth_of(|control| Constraint::Clause { literals, control })
            }
        };
        self.guard(right, defined, 1);
    }

    fn guard_index(&mut self, index: &mut Var, first: i64, length: usize) {
        let defined = self.is_in(*index, IntSet::range(first, first + (length as i64 - 1)));
        self.guard(index, defined, first);
    }

    /// Replaces `argument` by a variable that equals it if `defined`, and `harmless` if not.
    fn guard(&mut self, argument: &mut Var, defined: Literal, harmless: i64) {
        let values = self.model.domain(*argument).ranges().iter().copied();
        let safe = self.model.new_var(IntSet::from_ranges(values.chain([(harmless, harmless)])));
        let set = IntSet::range(harmless, harmless);
        self.model.constraints.extend([
            equal(safe, replace(argument, safe), Control::If(defined)),
            Constraint::Member { var: safe, set, control: Control::If(!defined) },
        ]);
        self.conditions.push(defined);
    }

    fn is_in(&mut self, var: Var, set: IntSet) -> Literal {
        self.truth_of(|control| Constraint::Member { var, set, control })
    }

    /// A fresh literal that is true exactly when `condition` holds.
    fn truth_of(&mut self, condition: impl FnOnce(Control) -> Constraint) -> Literal {
        let literal = self.model.new_var(IntSet::range(0, 1)).into();
        self.model.constraints.push(condition(Control::Iff(literal)));
        literal
    }
}

fn equal(left: Var, right: Var, control: Control) -> Constraint {
    Constraint::equation([(1, left), (-1, right)], 0, control)
}
