//! Builders for global constraints. They check what the model's invariants take for granted.

use super::arguments::Arguments;
use crate::flatzinc::Checked;
use crate::flatzinc::scope::Sort;
use crate::model::{Constraint, Task};

impl Arguments<'_> {
    /// `(vars)`
    pub(super) fn all_different(&mut self) -> Checked<Constraint> {
        let vars = self.owned_vars(0, Sort::Int)?;
        Ok(Constraint::AllDifferent { vars, strength: self.hints.strength })
    }

    /// `(starts, durations, demands, capacity)`
    pub(super) fn cumulative(&mut self) -> Checked<Constraint> {
        let starts = self.vars(0, Sort::Int)?;
        let (durations, demands) = (self.vars(1, Sort::Int)?, self.vars(2, Sort::Int)?);
        if durations.len() != starts.len() || demands.len() != starts.len() {
            return Err("the starts, durations and demands differ in number".into());
        }
        let task = |i| Task { start: starts[i], duration: durations[i], demand: demands[i] };
        let tasks = (0..starts.len()).map(task).collect();
        Ok(Constraint::Cumulative { tasks, capacity: self.var(3, Sort::Int)? })
    }
}
