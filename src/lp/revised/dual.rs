//! The dual simplex method (Lemke, 1954): it keeps the reduced costs feasible and mends the bounds.

use super::{Revised, dot};
use crate::lp::Status;
use crate::lp::bounds::State;

/// A smaller pivot is taken only from fresh factors, and only if other rows offer no better.
const SMALL_PIVOT: f64 = 1e-6;
/// How many other rows are tried first.
const MOST_REFUSALS: u32 = 3;
/// Degenerate iterations in a row after which the costs are perturbed.
const STALL: usize = 20;

/// What came of trying to mend one variable.
enum Step {
    /// The objective rose by so much.
    Made(f64),
    Refused,
    Infeasible,
}

impl Revised {
    /// Iterates on the costs and bounds in use. Reduced costs of the wrong sign are shifted away.
    pub(super) fn run_dual(&mut self, cutoff: f64) -> Status {
        // `trigger` is the objective, with the costs in use, at which the cut-off is next tested.
        let (mut objective, mut trigger, mut refusals) = (None, cutoff, 0);
        loop {
            if self.refresh() | !self.condition.is_dual_feasible {
                self.force_dual_feasibility();
                objective = None;
            }
            if trigger < f64::INFINITY
                && *objective.get_or_insert_with(|| self.shifted_objective()) > trigger
            {
                let bound = self.proven_bound();
                if bound > cutoff {
                    return Status::CutOff;
                }
                let now = *objective.insert(self.shifted_objective());
                if bound.is_finite() {
                    trigger = now + (cutoff - bound);
                } else if self.confirm_cutoff(cutoff) {
                    return Status::CutOff;
                } else {
                    trigger = now + 2.0 * (now - cutoff).abs() + 1e-4 * now.abs();
                }
            }
            let Some(leaving) = self.choose_leaving() else {
                if self.needs_check() {
                    continue;
                }
                return Status::Optimal;
            };
            if let Some(status) = self.reason_to_stop() {
                return status;
            }
            match self.mend(leaving, &mut refusals) {
                Step::Made(rise) => objective = objective.map(|objective| objective + rise),
                Step::Refused => continue,
                Step::Infeasible => return Status::Infeasible,
            }
            if self.attempt.stalled > STALL << self.attempt.perturbations.min(6) {
                self.perturb_costs();
                objective = None;
            }
        }
    }

    fn shifted_objective(&mut self) -> f64 {
        self.charge(self.variable_count() / 2);
        dot(&self.point.costs, &self.point.values)
    }

    pub(super) fn choose_leaving(&mut self) -> Option<usize> {
        self.infeasible.choose(&self.point, self.pivot_column.len())
    }

    /// One iteration. `refusals` counts the small pivots passed over since the last.
    fn mend(&mut self, leaving: usize, refusals: &mut u32) -> Step {
        let weight = self.compute_inverse_row(leaving);
        let assumed = std::mem::replace(&mut self.point.weights[leaving], weight.max(1e-12));
        if assumed < 0.25 * weight && self.choose_leaving() != Some(leaving) {
            return Step::Refused;
        }
        self.compute_pivot_row();

        let (bounds, value) = (self.point.bounds[leaving], self.point.values[leaving]);
        let (state, target) = match value > bounds.upper {
            true => (State::Upper, bounds.upper),
            false => (State::Lower, bounds.lower),
        };
        let (violation, harris) = (value - target, 0.5 * self.dual_tolerance);
        let choice = self.ratio_test.choose(
            &self.point,
            &self.pivot_row,
            violation,
            bounds.tolerance,
            harris,
        );
        self.charge(self.ratio_test.effort);
        if choice.is_none_or(|(_, size)| size < SMALL_PIVOT) {
            if self.make_ray(leaving, violation, choice.is_none() && *refusals >= MOST_REFUSALS) {
                return Step::Infeasible;
            }
            if !self.is_fresh() {
                self.distrust();
                return Step::Refused;
            }
            if *refusals < MOST_REFUSALS {
                *refusals += 1;
                self.point.weights[leaving] *= 1e8;
                return Step::Refused;
            }
        }
        let Some((entering, size)) = choice else {
            self.excuse(leaving, violation.abs());
            return Step::Refused;
        };

        self.compute_pivot_column(entering);
        let pivot =
            self.pivot_column.iter().find(|e| e.index() == leaving).map_or(0.0, |e| e.value);
        let direction = match self.point.states[entering] {
            State::Free => (violation * pivot).signum(),
            state => state.direction(),
        };
        if !self.is_pivot_sound(size * direction * violation.signum(), pivot) {
            self.point.weights[leaving] *= if self.factor.updates() == 0 { 1e8 } else { 1.0 };
            return Step::Refused;
        }
        if direction * self.point.reduced_costs[entering] < 0.0 {
            self.shift_cost(entering, 0.0);
        }
        let reduced_cost = self.point.reduced_costs[entering];
        let mut rise = self.flip_passed();
        let step = (self.point.values[leaving] - target) / pivot;
        rise += reduced_cost * step;
        self.step_primal(entering, step);
        self.point.values[leaving] = target;
        self.exchange(leaving, state, entering, pivot);
        self.count_iteration(reduced_cost.abs() <= 0.1 * self.dual_tolerance);
        *refusals = 0;
        Step::Made(rise)
    }

    /// Flips the variables that the ratio test passed. Returns the change of the objective.
    fn flip_passed(&mut self) -> f64 {
        let (point, mut rise, mut distance) = (&mut self.point, 0.0, 0.0);
        for variable in self.ratio_test.flips() {
            let bounds = point.bounds[variable];
            let (state, value) = match point.states[variable] {
                State::Lower => (State::Upper, bounds.upper),
                _ => (State::Lower, bounds.lower),
            };
            let change = value - std::mem::replace(&mut point.values[variable], value);
            point.states[variable] = state;
            self.factor.load_column(&self.matrix, variable, change);
            rise += change * point.reduced_costs[variable];
            distance += change.abs();
        }
        if distance != 0.0 {
            self.condition.primal_drift += distance;
            self.follow_moves();
        }
        rise
    }

    /// Nothing can mend this violation, yet it proves nothing: it is rounding error.
    fn excuse(&mut self, variable: usize, violation: f64) {
        let largest = self.point.values.iter().fold(1.0, |largest, value| value.abs().max(largest));
        if violation < 1e-5 + 1e-11 * largest {
            self.point.bounds[variable].tolerance = 2.0 * violation;
            // The next solve takes the tolerance back.
            self.changed.insert(variable);
        } else {
            self.point.weights[variable] *= 1e8;
        }
        self.attempt.troubles += 1;
        self.charge(self.variable_count());
    }
}
