//! Checks that the duals really show a cut-off, and that a ray really shows infeasibility.

use super::Revised;
use super::ratio::LEAST_PIVOT;
use crate::lp::bounds::{FAR, State};

const REACH: f64 = 1e4;

impl Revised {
    /// The lower bound that the duals give on the objective with the given costs.
    pub(super) fn proven_bound(&mut self) -> f64 {
        let (point, mut bound) = (&self.point, self.objective());
        if self.condition.are_costs_shifted {
            for (variable, &state) in point.states.iter().enumerate() {
                let shift = point.costs[variable] - self.given_costs[variable];
                if shift != 0.0 && state != State::Fixed {
                    bound -= self.loss(variable, point.reduced_costs[variable] - shift);
                }
            }
            self.charge(4 * self.variable_count());
        }
        self.charge(self.column_count() / 2);
        bound
    }

    /// How far the objective falls if a variable goes to the bound that its reduced cost favours.
    fn loss(&self, variable: usize, reduced_cost: f64) -> f64 {
        let bounds = &self.point.bounds[variable];
        let best = if reduced_cost > 0.0 { bounds.lower } else { bounds.upper };
        let distance = self.point.values[variable] - best;
        let is_noise = reduced_cost.abs() <= self.dual_tolerance && distance.abs() > FAR;
        if is_noise { 0.0 } else { (reduced_cost * distance).max(0.0) }
    }

    /// Tests the cut-off with the duals of the given costs, and keeps those if they show it.
    pub(super) fn confirm_cutoff(&mut self, cutoff: f64) -> bool {
        let (costs, condition) = (self.point.costs.clone(), self.condition);
        let reduced_costs = self.point.reduced_costs.clone();
        self.restore_costs();
        self.compute_reduced_costs();
        let active = (0..self.variable_count()).filter(|&v| self.point.states[v].is_active());
        let loss: f64 = active.map(|v| self.loss(v, self.point.reduced_costs[v])).sum();
        self.charge(6 * self.variable_count());
        let is_shown = self.objective() - loss > cutoff;
        if !is_shown {
            (self.point.costs, self.point.reduced_costs) = (costs, reduced_costs);
            self.condition = condition;
        }
        is_shown
    }

    /// Whether the leaving variable's row of the inverse adds the rows up to one that the bounds
    /// cannot meet. If so, it gets the signs of duals.
    ///
    /// A coefficient that is too small to pivot on may meet an infinite bound. As a last resort, its
    /// variable is taken to stay within `REACH` of its value.
    pub(super) fn make_ray(
        &mut self,
        leaving: usize,
        violation: f64,
        is_last_resort: bool,
    ) -> bool {
        let (sign, first) = (violation.signum(), self.column_count());
        let (bounds, sums) = (&self.point.bounds, &mut self.scratch.sums[..]);
        let largest = self.inverse_row.iter().fold(0.0, |largest, e| e.value.abs().max(largest));
        // The most that `sum(coefficient * variable)` can be. It would have to be zero.
        let (mut most, mut magnitude, mut effort) = (0.0, 0.0, 0);
        let mut add = |variable: usize, coefficient: f64| {
            let bounds = &bounds[variable];
            let mut bound = if coefficient > 0.0 { bounds.upper } else { bounds.lower };
            if is_last_resort && coefficient.abs() <= LEAST_PIVOT {
                let value = self.point.values[variable];
                bound = bound.max(value - REACH).min(value + REACH);
            }
            let is_noise = coefficient.abs() <= 1e-11 * largest && bound.abs() > FAR;
            if !is_noise {
                most += coefficient * bound;
                magnitude += (coefficient * bound).abs();
            }
        };
        for entry in &self.inverse_row {
            let (cells, multiplier) = (self.matrix.row(entry.index()), sign * entry.value);
            cells.iter().for_each(|cell| sums[cell.index()] += multiplier * cell.value);
            add(first + entry.index(), -multiplier);
            effort += 20 + 3 * cells.len();
        }
        for cell in self.inverse_row.iter().flat_map(|entry| self.matrix.row(entry.index())) {
            let sum = std::mem::take(&mut sums[cell.index()]);
            if sum != 0.0 {
                add(cell.index(), sum);
            }
        }
        let is_proof = most < -(0.5 * bounds[leaving].tolerance + 1e-14 * magnitude);
        if is_proof {
            self.inverse_row.iter_mut().for_each(|entry| entry.value *= sign);
            self.inverse_row.retain(|entry| {
                let bounds = &bounds[first + entry.index()];
                let bound = if entry.value > 0.0 { bounds.lower } else { bounds.upper };
                bound.is_finite() && (bound.abs() <= FAR || entry.value.abs() > 1e-11 * largest)
            });
        }
        self.charge(effort);
        is_proof
    }
}
