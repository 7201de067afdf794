//! Keeps the factors, values and reduced costs true to the basis.

use super::Revised;
use crate::lp::bounds::State;
use crate::lp::factor::Purpose;

/// A new factorisation also recomputes the point if it is this many iterations old.
const STALE_AGE: u32 = 20;
/// With more unknown weights than this, they start from one and are corrected as they are used.
const MOST_EXACT_WEIGHTS: usize = 1000;

impl Revised {
    /// Recomputes whatever is missing or worn, and says whether the point changed.
    #[inline]
    pub(super) fn refresh(&mut self) -> bool {
        let recomputing = self.matrix.entry_count() + 8 * self.variable_count();
        if !self.condition.has_factor || self.factor.is_worn(recomputing + self.saved.patience()) {
            self.factorise();
        }
        let is_whole = self.condition.has_values && self.condition.has_reduced_costs;
        if !self.condition.has_reduced_costs {
            self.compute_reduced_costs();
        }
        if !self.condition.has_values {
            self.compute_values();
        }
        !is_whole
    }

    /// Has the next `refresh` start from nothing but the basis.
    pub(super) fn distrust(&mut self) {
        self.condition.has_factor = false;
        self.forget_point();
    }

    pub(in crate::lp) fn forget_point(&mut self) {
        self.condition.has_values = false;
        self.condition.has_reduced_costs = false;
        self.condition.age = 0;
    }

    pub(super) fn is_fresh(&self) -> bool {
        self.factor.updates() == 0 && self.condition.age == 0
    }

    pub(super) fn factorise(&mut self) {
        self.saved.keep_factor(&self.factor);
        let threshold = match self.attempt.troubles {
            0..3 => 0.1,
            3..10 => 0.4,
            _ => 0.9,
        };
        let states = self.point.states.iter().enumerate();
        let basic = states.filter(|&(_, &state)| state == State::Basic).map(|(index, _)| index);
        self.builder.build(&mut self.factor, &self.matrix, basic, threshold);
        self.condition.has_factor = true;
        if self.condition.age >= STALE_AGE {
            self.forget_point();
        }
        if !self.builder.dropped.is_empty() || !self.builder.added.is_empty() {
            self.attempt.troubles += 1;
            self.forget_point();
        }
        while let Some(logical) = self.builder.added.pop() {
            self.set_state(logical, State::Basic);
            self.point.weights[logical] = 1.0;
        }
        while let Some(column) = self.builder.dropped.pop() {
            self.place(column, 0.0);
        }
    }

    #[inline]
    pub(super) fn set_state(&mut self, variable: usize, state: State) {
        self.point.states[variable] = state;
        if variable < self.column_count() {
            let moved = self.matrix.set_active(variable, state.is_active());
            self.charge(6 * moved);
        }
    }

    /// Makes a variable non-basic, at the bound that suits a reduced cost. Returns how far it moved.
    pub(super) fn place(&mut self, variable: usize, reduced_cost: f64) -> f64 {
        let (state, old) = (self.point.states[variable], self.point.values[variable]);
        let old = if old.is_finite() { old } else { 0.0 };
        let (state, value) = self.point.bounds[variable].place(state, old, reduced_cost);
        self.set_state(variable, state);
        self.point.values[variable] = value;
        value - old
    }

    /// Puts a non-basic variable where its bounds and reduced cost ask. Returns how far it moved.
    pub(super) fn settle(&mut self, variable: usize) -> f64 {
        let bounds = self.point.bounds[variable];
        if !self.condition.has_reduced_costs || bounds.lower == bounds.upper {
            return self.place(variable, 0.0);
        }
        if self.point.states[variable] == State::Fixed && variable < self.column_count() {
            self.price_column(variable);
        }
        let reduced_cost = self.point.reduced_costs[variable];
        let is_zero = reduced_cost.abs() <= self.dual_tolerance;
        let change = self.place(variable, if is_zero { 0.0 } else { reduced_cost });
        if self.point.states[variable].gain(reduced_cost) > self.dual_tolerance {
            self.condition.is_dual_feasible = false;
        }
        change
    }

    /// Settles every non-basic variable, after many bounds have changed.
    pub(super) fn settle_all(&mut self) {
        for variable in 0..self.variable_count() {
            if self.point.states[variable] != State::Basic {
                self.settle(variable);
            }
        }
        self.charge(15 * self.variable_count());
        self.condition.has_values = false;
    }

    /// Computes one reduced cost from the duals.
    fn price_column(&mut self, column: usize) {
        let (point, first) = (&mut self.point, self.matrix.column_count());
        let (reduced, shifts) = (&point.reduced_costs[first..], &point.costs[first..]);
        let cells = self.matrix.column(column);
        let priced = cells.iter().map(|c| c.value * (reduced[c.index()] - shifts[c.index()]));
        point.reduced_costs[column] = point.costs[column] - priced.sum::<f64>();
        self.charge(2 * cells.len());
    }

    /// Notes that a non-basic variable has moved. `follow_moves` must come before any other solve.
    pub(super) fn note_move(&mut self, variable: usize, change: f64) {
        self.factor.load_column(&self.matrix, variable, change);
        self.condition.primal_drift += change.abs();
    }

    /// Moves the basic variables so that the rows hold again.
    pub(super) fn follow_moves(&mut self) {
        let (values, bounds) = (&mut self.point.values[..], &self.point.bounds[..]);
        self.factor.ftran(Purpose::Change, |variable, change| {
            values[variable] -= change;
            if bounds[variable].is_violated(values[variable]) {
                self.infeasible.insert(variable);
            }
        });
    }

    pub(super) fn compute_values(&mut self) {
        for (variable, value) in self.point.values.iter_mut().enumerate() {
            if self.point.states[variable] == State::Basic {
                *value = 0.0;
            } else if *value != 0.0 {
                self.factor.load_column(&self.matrix, variable, -*value);
            }
        }
        self.factor.ftran(Purpose::Full, |variable, value| self.point.values[variable] = value);
        self.list_infeasible();
        self.charge(3 * self.variable_count());
        self.condition.has_values = true;
        self.condition.primal_drift = 0.0;
    }

    pub(super) fn list_infeasible(&mut self) {
        for (variable, &state) in self.point.states.iter().enumerate() {
            if state == State::Basic
                && self.point.bounds[variable].is_violated(self.point.values[variable])
            {
                self.infeasible.insert(variable);
            }
        }
        self.charge(self.variable_count() + 3 * self.row_count());
    }

    pub(super) fn compute_reduced_costs(&mut self) {
        let (point, first) = (&mut self.point, self.matrix.column_count());
        point.reduced_costs.copy_from_slice(&point.costs);
        for (variable, cost) in point.reduced_costs.iter_mut().enumerate() {
            if point.states[variable] == State::Basic && *cost != 0.0 {
                self.factor.load_basic(variable, std::mem::take(cost));
            }
        }
        let (reduced_costs, mut effort) = (&mut point.reduced_costs[..], 2 * point.states.len());
        self.factor.btran(Purpose::Full, |row, dual| {
            let cells = self.matrix.active_row(row);
            cells.iter().for_each(|cell| reduced_costs[cell.index()] -= dual * cell.value);
            if point.states[first + row] != State::Basic {
                reduced_costs[first + row] += dual;
            }
            effort += 10 + cells.len();
        });
        self.charge(effort);
        self.condition.has_reduced_costs = true;
        self.condition.is_dual_feasible = false;
        self.condition.dual_drift = 0.0;
    }

    pub(super) fn compute_new_weights(&mut self) {
        if self.unweighted.len() > MOST_EXACT_WEIGHTS {
            self.unweighted.clear();
        }
        while let Some(variable) = self.unweighted.pop() {
            if self.point.states[variable] == State::Basic {
                self.point.weights[variable] = self.compute_inverse_row(variable);
            }
        }
    }
}
