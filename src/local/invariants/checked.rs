//! Any constraint, by the model's own check: it holds, or its violation is one.

use super::invariant::Invariant;
use crate::local::state::{State, Wish};
use crate::model::{Constraint, Var};

pub(super) struct Checked {
    constraint: Constraint,
    vars: Vec<Var>,
    /// The steps that one check takes.
    cost: u64,
}

impl Checked {
    pub(super) fn new(constraint: &Constraint) -> Self {
        let mut vars = Vec::new();
        constraint.for_each_var(|var| vars.push(var));
        let rows = match constraint {
            Constraint::Table { table, .. } => table.len(),
            _ => 0,
        };
        Self { constraint: constraint.clone(), cost: (20 + 8 * vars.len() + rows) as u64, vars }
    }
}

impl Invariant for Checked {
    fn inputs(&self) -> Vec<Var> {
        self.vars.clone()
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        state.steps += self.cost;
        (!self.constraint.holds(state.values())).into()
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        state.find(self.vars.len(), |index, state| state.random_wish(self.vars[index]))
    }
}
