//! The primal simplex method, with Devex pricing and Harris's ratio test (Harris, "Pivot selection
//! methods of the Devex LP code", 1973). It starts from feasible values, and mends reduced costs.

use super::Revised;
use super::ratio::LEAST_PIVOT;
use crate::lp::Status;
use crate::lp::bounds::State;
use crate::lp::sparse::Entry;

/// A smaller pivot is taken only from fresh factors.
const SMALL_PIVOT: f64 = 1e-6;
/// Degenerate iterations in a row after which the bounds are perturbed.
const STALL: usize = 30;

impl Revised {
    /// Iterates on the given costs and the bounds in use. Bounds that are violated are shifted.
    pub(super) fn run_primal(&mut self) -> Status {
        if self.condition.are_costs_shifted {
            self.restore_costs();
        }
        if self.attempt.iterations == 0 {
            self.reference_weights.clear();
        }
        self.reference_weights.resize(self.variable_count(), 1.0);
        loop {
            self.refresh();
            while let Some(variable) = self.infeasible.pop() {
                if self.point.bounds[variable].is_violated(self.point.values[variable]) {
                    self.widen_bounds(variable, 1.0);
                }
            }
            let Some(entering) = self.choose_entering() else {
                if self.needs_check() {
                    continue;
                }
                self.condition.is_dual_feasible = true;
                return Status::Optimal;
            };
            if let Some(status) = self.reason_to_stop() {
                return status;
            }
            if !self.improve(entering) {
                return Status::Unbounded;
            }
            if self.attempt.stalled > STALL {
                self.perturb_bounds();
            }
        }
    }

    fn choose_entering(&mut self) -> Option<usize> {
        let (mut best, mut best_merit) = (None, 0.0);
        let variables = self.point.states.iter().zip(&self.point.reduced_costs);
        for (variable, (state, &reduced_cost)) in variables.enumerate() {
            let gain = state.gain(reduced_cost);
            if gain > self.dual_tolerance {
                let merit = gain * gain / self.reference_weights[variable];
                if best.is_none() || merit > best_merit {
                    (best, best_merit) = (Some(variable), merit);
                }
            }
        }
        self.charge(2 * self.variable_count());
        best
    }

    /// The entry of the basic variable that blocks a move, and how long the move can be.
    fn find_blocking(&mut self, direction: f64) -> Option<(Entry, f64)> {
        self.charge(8 * self.pivot_column.len());
        let point = &self.point;
        let room = |entry: &Entry| {
            let (bounds, value) = (&point.bounds[entry.index()], point.values[entry.index()]);
            if direction * entry.value > 0.0 { value - bounds.lower } else { bounds.upper - value }
        };
        let entries = self.pivot_column.iter().filter(|entry| entry.value.abs() > LEAST_PIVOT);
        let limit = |e: &Entry| (room(e) + 0.5 * point.bounds[e.index()].tolerance) / e.value.abs();
        let reach = entries.clone().map(limit).fold(f64::INFINITY, f64::min).max(0.0);
        let blocking = entries.filter(|e| room(e).is_finite() && room(e) / e.value.abs() <= reach);
        let best = blocking.max_by(|a, b| a.value.abs().total_cmp(&b.value.abs()))?;
        Some((*best, room(best) / best.value.abs()))
    }

    /// Tries one iteration. Returns false if the objective falls without end.
    fn improve(&mut self, entering: usize) -> bool {
        let direction = -self.point.reduced_costs[entering].signum();
        self.compute_pivot_column(entering);
        let (bounds, value) = (self.point.bounds[entering], self.point.values[entering]);
        let (far_state, far) = match direction > 0.0 {
            true => (State::Upper, bounds.upper),
            false => (State::Lower, bounds.lower),
        };
        let blocking =
            self.find_blocking(direction).filter(|&(_, step)| step < (far - value).abs());
        if blocking.is_none() && far.is_finite() {
            self.step_primal(entering, far - value);
            (self.point.states[entering], self.point.values[entering]) = (far_state, far);
            self.count_iteration(false);
            return true;
        }
        if blocking.is_none_or(|(entry, _)| entry.value.abs() < SMALL_PIVOT) && !self.is_fresh() {
            self.distrust();
            return true;
        }
        let Some((entry, step)) = blocking else { return false };

        let (leaving, pivot) = (entry.index(), entry.value);
        self.point.weights[leaving] = self.compute_inverse_row(leaving);
        self.compute_pivot_row();
        let in_row = self.pivot_row.iter().find(|e| e.index() == entering).map_or(0.0, |e| e.value);
        if !self.is_pivot_sound(in_row, pivot) {
            self.reference_weights[entering] *= 1e4;
            return true;
        }
        self.step_primal(entering, direction * step.max(0.0));
        let (bounds, value) = (&mut self.point.bounds[leaving], &mut self.point.values[leaving]);
        let (state, bound) = match direction * pivot > 0.0 {
            true => (State::Lower, &mut bounds.lower),
            false => (State::Upper, &mut bounds.upper),
        };
        // A variable that is past its bound already would drag the others back with it.
        if step < -1e-12 {
            *bound = *value;
            self.condition.are_bounds_shifted = true;
        }
        *value = *bound;
        self.update_reference_weights(leaving, entering, pivot);
        self.exchange(leaving, state, entering, pivot);
        self.count_iteration(step <= 1e-9);
        true
    }

    fn update_reference_weights(&mut self, leaving: usize, entering: usize, pivot: f64) {
        let weights = &mut self.reference_weights[..];
        let weight = weights[entering] / (pivot * pivot);
        if weight > 1e8 {
            return weights.fill(1.0);
        }
        for entry in &self.pivot_row {
            weights[entry.index()] = weights[entry.index()].max(weight * entry.value * entry.value);
        }
        weights[leaving] = weight.max(1.0);
        self.charge(2 * self.pivot_row.len());
    }
}
