//! Which method runs when.
//!
//! The dual method does the work. If flips cannot make its start dual feasible, phase 1 does, or
//! else shifted costs. The primal method finishes once the given costs are back.

use super::{Attempt, Revised};
use crate::lp::Status;
use crate::lp::bounds::State;

/// How often the two methods may hand over to each other.
const MOST_ROUNDS: u32 = 40;

impl Revised {
    /// `start_budget` and `prepare` come first.
    pub(in crate::lp) fn solve(&mut self, cutoff: f64) -> Status {
        let status = self.alternate(cutoff);
        self.refresh();
        if status != Status::Limit {
            self.attempt = Attempt::default();
        }
        status
    }

    fn alternate(&mut self, cutoff: f64) -> Status {
        while self.attempt.rounds < MOST_ROUNDS {
            self.refresh();
            let status = if self.suits_primal() { self.run_primal() } else { self.phases(cutoff) };
            if status != Status::Optimal {
                return status;
            }
            if self.condition.are_costs_shifted {
                self.restore_costs();
            } else if self.condition.are_bounds_shifted {
                self.restore_bounds();
            } else {
                return status;
            }
            self.attempt.rounds += 1;
        }
        Status::Failed
    }

    fn suits_primal(&mut self) -> bool {
        if !self.condition.is_dual_feasible
            && self.attempt.iterations == 0
            && self.attempt.rounds == 0
        {
            // The primal method mends about one reduced cost an iteration, and flips mend any number.
            let wrong = (0..self.variable_count()).filter(|&v| self.is_dual_infeasible(v)).count();
            self.condition.is_cold |= wrong > 10 + self.row_count();
            self.charge(2 * self.variable_count());
        }
        !self.condition.is_dual_feasible
            && !self.condition.is_cold
            && !self.attempt.is_in_phase_one
            && self.choose_leaving().is_none()
    }

    fn phases(&mut self, cutoff: f64) -> Status {
        if self.condition.are_bounds_shifted {
            self.restore_bounds();
            self.refresh();
        }
        let is_feasible = self.condition.is_dual_feasible || self.flip_dual_infeasible();
        if std::mem::take(&mut self.condition.is_cold) {
            self.perturb_costs();
        }
        if !is_feasible && self.is_phase_one_worthwhile() && self.phase_one() == Status::Limit {
            return Status::Limit;
        }
        self.attempt.is_in_phase_one = false;
        self.run_dual(cutoff)
    }

    /// Reduced costs that are only just wrong are better shifted.
    fn is_phase_one_worthwhile(&self) -> bool {
        let mut variables = self.point.states.iter().zip(&self.point.reduced_costs);
        variables.any(|(state, &reduced_cost)| state.gain(reduced_cost) > 1e-4)
    }

    /// Minimises the sum of dual infeasibilities, by solving the programme with small boxes for
    /// bounds (Fourer's subproblem approach).
    fn phase_one(&mut self) -> Status {
        for (variable, bounds) in self.point.bounds.iter_mut().enumerate() {
            let value = std::mem::take(&mut self.point.values[variable]);
            let is_basic = self.point.states[variable] == State::Basic;
            (bounds.lower, bounds.upper) =
                match bounds.within_reach(if is_basic { 0.0 } else { value }) {
                    (true, true) => (0.0, 0.0),
                    (true, false) => (0.0, 1.0),
                    (false, true) => (-1.0, 0.0),
                    (false, false) => (-1000.0, 1000.0),
                };
        }
        if self.attempt.is_in_phase_one {
            // Ties between bounds go as they did, or a degenerate phase 1 might start over.
            for (state, &old) in self.point.states.iter_mut().zip(&self.phase_one_states) {
                if state.is_active() && old.is_active() {
                    *state = old;
                }
            }
        }
        self.condition.is_dual_feasible = true;
        self.settle_all();
        let status = self.run_dual(f64::INFINITY);
        self.refresh();
        self.phase_one_states.clone_from(&self.point.states);
        self.attempt.is_in_phase_one = status == Status::Limit;
        for (variable, bounds) in self.given_bounds.iter().enumerate() {
            // A far bound is within reach if nothing else makes the variable dual feasible.
            let reduced_cost = self.point.reduced_costs[variable];
            let best = if reduced_cost > 0.0 { bounds.lower } else { bounds.upper };
            let is_needed = status == Status::Optimal
                && self.point.states[variable].is_active()
                && reduced_cost.abs() > 1e-4;
            self.point.values[variable] = if is_needed && best.abs() < 1e10 { best } else { 0.0 };
        }
        self.restore_bounds();
        status
    }
}
