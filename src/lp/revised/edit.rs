//! Changes to the programme and the basis between solves. The work waits for `prepare`.

use super::{Attempt, Condition, Point, Revised};
use crate::lp::bounds::{Bounds, State};
use crate::lp::sparse::{Entry, retain_from};

impl Revised {
    /// Starts again with no variables. The columns must be pushed before the rows.
    pub(in crate::lp) fn reset(&mut self, column_lengths: &[usize]) {
        self.matrix.reset(column_lengths);
        self.given_costs.clear();
        self.given_bounds.clear();
        self.point = Point::default();
        self.condition = Condition::default();
        self.attempt = Attempt::default();
        self.unweighted.clear();
        self.resize_sets();
    }

    fn resize_sets(&mut self) {
        self.changed.resize(self.variable_count());
        self.infeasible.resize(self.variable_count());
    }

    fn push_variable(&mut self, bounds: Bounds, state: State, value: f64) {
        self.given_costs.push(0.0);
        self.given_bounds.push(bounds);
        self.point.states.push(state);
        self.point.values.push(value);
        self.point.reduced_costs.push(0.0);
        self.point.weights.push(1.0);
        self.point.costs.push(0.0);
        self.point.bounds.push(bounds);
        self.resize_sets();
    }

    pub(in crate::lp) fn push_column(&mut self, bounds: Bounds) {
        self.push_variable(bounds, State::Free, 0.0);
        self.place(self.variable_count() - 1, 0.0);
    }

    /// Adds a row whose logical is basic. `set_bounds` must follow.
    pub(in crate::lp) fn push_row(&mut self, entries: impl Iterator<Item = Entry> + Clone) {
        self.matrix.push_row(entries);
        let (logical, cells) = (self.variable_count(), self.matrix.row(self.row_count() - 1));
        let activity = cells.iter().map(|cell| cell.value * self.point.values[cell.index()]).sum();
        self.condition.has_factor &= !self.factor.is_worn(0);
        if self.condition.has_factor {
            for cell in cells.iter().filter(|c| self.point.states[c.index()] == State::Basic) {
                self.factor.load_basic(cell.index(), cell.value);
            }
            self.factor.append_row();
        }
        self.charge(100 + 20 * cells.len());
        let free = Bounds { lower: f64::NEG_INFINITY, upper: f64::INFINITY, tolerance: 0.0 };
        self.push_variable(free, State::Basic, activity);
        self.unweighted.push(logical);
    }

    pub(in crate::lp) fn retain_rows(&mut self, keep: &[bool]) {
        if keep.iter().all(|&is_kept| is_kept) {
            return;
        }
        let first = self.column_count();
        let mut gone = (0..keep.len()).filter(|&row| !keep[row]).map(|row| first + row);
        // Rows that are basic and cost nothing leave the other values, duals and weights as they are.
        if gone.any(|v| self.point.states[v] != State::Basic || self.point.costs[v] != 0.0) {
            self.forget_point();
        }
        let touched = self.matrix.retain_rows(keep);
        retain_from(&mut self.given_costs, first, keep);
        retain_from(&mut self.given_bounds, first, keep);
        retain_from(&mut self.point.states, first, keep);
        retain_from(&mut self.point.values, first, keep);
        retain_from(&mut self.point.reduced_costs, first, keep);
        retain_from(&mut self.point.weights, first, keep);
        retain_from(&mut self.point.costs, first, keep);
        retain_from(&mut self.point.bounds, first, keep);
        self.resize_sets();
        self.unweighted.clear();
        // The sets knew the logicals by their old numbers.
        (first..self.variable_count()).for_each(|logical| self.changed.insert(logical));
        self.condition.has_factor = false;
        self.charge(12 * touched + 15 * keep.len());
    }

    #[inline]
    pub(in crate::lp) fn set_bounds(&mut self, variable: usize, bounds: Bounds) {
        self.given_bounds[variable] = bounds;
        self.changed.insert(variable);
    }

    pub(in crate::lp) fn set_costs(&mut self, costs: impl Iterator<Item = f64>) {
        self.given_costs.iter_mut().zip(costs).for_each(|(given, cost)| *given = cost);
        self.restore_costs();
        self.attempt = Attempt::default();
        self.charge(6 * self.column_count());
    }

    /// The states need not fit the bounds, nor have the right number of basic variables.
    pub(in crate::lp) fn set_basis(&mut self, states: &[State]) {
        self.unweighted.clear();
        for (variable, &state) in states.iter().enumerate() {
            let old = self.point.states[variable];
            if (state == State::Basic) != (old == State::Basic) {
                self.condition.has_factor = false;
            }
            if state == State::Basic {
                self.set_state(variable, state);
                self.unweighted.push(variable);
            } else if state != old {
                let Bounds { lower, upper, .. } = self.given_bounds[variable];
                self.point.bounds[variable] = self.given_bounds[variable];
                self.point.states[variable] = state;
                self.point.values[variable] = match state {
                    State::Lower => lower,
                    State::Upper => upper,
                    _ => 0.0,
                };
                self.place(variable, 0.0);
            }
        }
        self.forget_point();
        self.attempt = Attempt::default();
        self.charge(4 * states.len());
    }

    /// Brings the point in line with all changes.
    pub(in crate::lp) fn prepare(&mut self) {
        if !self.condition.has_factor {
            self.factorise();
        }
        self.compute_new_weights();
        if !self.condition.has_reduced_costs {
            self.compute_reduced_costs();
        }
        if self.changed.len() > 0 {
            self.apply_bounds();
        }
        self.refresh();
    }

    fn apply_bounds(&mut self) {
        self.charge(25 * self.changed.len());
        self.attempt = Attempt::default();
        let mut has_moved = false;
        while let Some(variable) = self.changed.pop() {
            self.point.bounds[variable] = self.given_bounds[variable];
            if self.point.states[variable] == State::Basic {
                self.infeasible.insert(variable);
                continue;
            }
            let change = self.settle(variable);
            if change != 0.0 && self.condition.has_values {
                self.note_move(variable, change);
                has_moved = true;
            }
        }
        if has_moved {
            self.follow_moves();
            self.condition.has_values = !self.have_values_drifted();
        }
    }
}
