//! Small changes to costs and bounds, which break ties and absorb rounding errors. All are taken
//! back before a basis is called optimal.

use super::Revised;
use crate::lp::bounds::State;

/// The size of a perturbation, in tolerances.
const PERTURBATION: f64 = 5.0;

impl Revised {
    /// Between one and two.
    fn random(&mut self) -> f64 {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        1.0 + (self.seed >> 40) as f64 / f64::from(1 << 24)
    }

    /// Changes a non-basic variable's cost so that it has this reduced cost.
    pub(super) fn shift_cost(&mut self, variable: usize, reduced_cost: f64) {
        let shift = reduced_cost - self.point.reduced_costs[variable];
        self.point.reduced_costs[variable] = reduced_cost;
        if shift.abs() > 1e-3 * self.dual_tolerance {
            self.point.costs[variable] += shift;
            self.condition.are_costs_shifted = true;
        }
    }

    /// Moves the reduced costs of non-basic variables away from zero, each by a different amount.
    pub(super) fn perturb_costs(&mut self) {
        for variable in 0..self.variable_count() {
            let direction = self.point.states[variable].direction();
            if direction != 0.0 {
                let reduced_cost = self.point.reduced_costs[variable];
                let size = 1.0 + self.given_costs[variable].abs().max(reduced_cost.abs());
                let shift = PERTURBATION * 1e-7 * size * self.random();
                self.shift_cost(variable, reduced_cost + direction * shift);
            }
        }
        self.attempt.stalled = 0;
        self.attempt.perturbations += 1;
        self.charge(6 * self.variable_count());
    }

    pub(super) fn restore_costs(&mut self) {
        self.point.costs.copy_from_slice(&self.given_costs);
        self.condition.are_costs_shifted = false;
        self.condition.has_reduced_costs = false;
    }

    pub(super) fn is_dual_infeasible(&self, variable: usize) -> bool {
        self.point.states[variable].gain(self.point.reduced_costs[variable]) > self.dual_tolerance
    }

    /// Flips the variables whose reduced costs have the wrong sign, and says whether all could.
    pub(super) fn flip_dual_infeasible(&mut self) -> bool {
        let mut has_moved = false;
        self.condition.is_dual_feasible = true;
        for variable in 0..self.variable_count() {
            if self.is_dual_infeasible(variable) {
                let change = self.settle(variable);
                if change != 0.0 {
                    self.note_move(variable, change);
                    has_moved = true;
                }
            }
        }
        if has_moved {
            self.follow_moves();
        }
        self.charge(2 * self.variable_count());
        self.condition.is_dual_feasible
    }

    /// Flips what can be flipped, and shifts the costs of the rest.
    pub(super) fn force_dual_feasibility(&mut self) {
        if self.condition.is_dual_feasible || self.flip_dual_infeasible() {
            return;
        }
        for variable in 0..self.variable_count() {
            if self.is_dual_infeasible(variable) {
                let margin = self.dual_tolerance * self.random();
                self.shift_cost(variable, self.point.states[variable].direction() * margin);
            }
        }
        self.charge(2 * self.variable_count());
        self.condition.is_dual_feasible = true;
    }

    /// Widens a basic variable's bounds so that its value is strictly inside.
    pub(super) fn widen_bounds(&mut self, variable: usize, tolerances: f64) {
        let (value, random) = (self.point.values[variable], self.random());
        let bounds = &mut self.point.bounds[variable];
        let margin = tolerances * random * bounds.tolerance * (1.0 + 1e-3 * value.abs());
        bounds.lower = bounds.lower.min(value - margin);
        bounds.upper = bounds.upper.max(value + margin);
        self.condition.are_bounds_shifted = true;
    }

    pub(super) fn perturb_bounds(&mut self) {
        for variable in 0..self.variable_count() {
            if self.point.states[variable] == State::Basic {
                self.widen_bounds(variable, PERTURBATION);
            }
        }
        self.attempt.stalled = 0;
        self.charge(self.variable_count() + 10 * self.row_count());
    }

    pub(super) fn restore_bounds(&mut self) {
        self.point.bounds.copy_from_slice(&self.given_bounds);
        self.condition.are_bounds_shifted = false;
        self.settle_all();
    }
}
