//! What an iteration of either method does: the pivot's row and column, and the change of basis.

use super::Revised;
use crate::lp::Status;
use crate::lp::bounds::State;
use crate::lp::factor::Purpose;
use crate::lp::sparse::Entry;

/// Smaller entries of the tableau are taken for zeros.
const NEGLIGIBLE: f64 = 1e-13;
const LEAST_WEIGHT: f64 = 1e-4;

#[derive(Clone, Debug, Default)]
pub(super) struct Scratch {
    /// By column, and all zero between uses.
    pub(super) sums: Vec<f64>,
    touched: Vec<u32>,
    /// By variable: the inner product of its row of the inverse with the leaving one.
    products: Vec<f64>,
}

impl Revised {
    /// Why no further iteration may start, if so. A call that is short of steps still makes one.
    pub(super) fn reason_to_stop(&self) -> Option<Status> {
        let (budget, size) = (&self.budget, self.variable_count());
        if self.attempt.iterations > 10_000 + 50 * size || self.attempt.troubles > 200 + size / 10 {
            return Some(Status::Failed);
        }
        let is_spent = self.effort() >= budget.effort && self.iterations > budget.first_iteration;
        (is_spent || self.iterations >= budget.iterations).then_some(Status::Limit)
    }

    /// Returns its squared norm.
    pub(in crate::lp) fn compute_inverse_row(&mut self, basic: usize) -> f64 {
        let mut norm = 0.0;
        self.inverse_row.clear();
        self.factor.load_basic(basic, 1.0);
        self.factor.btran(Purpose::Pivot, |row, value| {
            self.inverse_row.push(Entry::new(row, value));
            norm += value * value;
        });
        norm
    }

    /// Multiplies the row of the inverse into the active columns and the non-basic logicals.
    pub(super) fn compute_pivot_row(&mut self) {
        let (matrix, columns) = (&self.matrix, self.matrix.column_count());
        let entries: usize =
            self.inverse_row.iter().map(|e| matrix.active_row(e.index()).len()).sum();
        self.scratch.sums.resize(columns, 0.0);
        self.scratch.touched.resize(columns, 0);
        let (sums, touched) = (&mut self.scratch.sums[..], &mut self.scratch.touched[..]);
        let is_sparse = 2 * entries < columns;
        let mut count = 0;
        for multiplier in &self.inverse_row {
            let cells = matrix.active_row(multiplier.index());
            if is_sparse {
                for cell in cells {
                    touched[count] = cell.index() as u32;
                    count += usize::from(sums[cell.index()] == 0.0);
                    sums[cell.index()] += multiplier.value * cell.value;
                }
            } else {
                cells.iter().for_each(|cell| sums[cell.index()] += multiplier.value * cell.value);
            }
        }
        if !is_sparse {
            for (column, &sum) in sums.iter().enumerate() {
                touched[count] = column as u32;
                count += usize::from(sum != 0.0);
            }
        }

        // Without branches, as half of them would be mispredicted.
        self.pivot_row.resize(count + self.inverse_row.len(), Entry::default());
        let (row, mut len) = (&mut self.pivot_row[..], 0);
        for &column in &touched[..count] {
            let value = std::mem::take(&mut sums[column as usize]);
            row[len] = Entry::new(column as usize, value);
            len += usize::from(value.abs() > NEGLIGIBLE);
        }
        for multiplier in &self.inverse_row {
            let logical = columns + multiplier.index();
            row[len] = Entry::new(logical, -multiplier.value);
            len += usize::from(self.point.states[logical] != State::Basic);
        }
        self.pivot_row.truncate(len);
        let summing = if is_sparse { 2 * entries } else { entries + columns };
        self.charge(summing + 2 * count + 12 * self.inverse_row.len());
    }

    pub(super) fn compute_pivot_column(&mut self, entering: usize) {
        self.pivot_column.clear();
        self.factor.load_column(&self.matrix, entering, 1.0);
        self.factor.ftran(Purpose::Pivot, |basic, value| {
            self.pivot_column.push(Entry::new(basic, value));
        });
    }

    /// Whether the pivot came out alike in its row and in its column. If not, the factors go.
    pub(super) fn is_pivot_sound(&mut self, in_row: f64, in_column: f64) -> bool {
        let error = (in_row - in_column).abs() / in_row.abs().min(in_column.abs());
        let is_sound = error < if self.factor.updates() == 0 { 1e-3 } else { 1e-7 };
        if !is_sound {
            self.attempt.troubles += 1;
            self.distrust();
        }
        is_sound
    }

    /// Moves a non-basic variable, whose column is the pivot column, and the basic ones with it.
    pub(super) fn step_primal(&mut self, entering: usize, step: f64) {
        let (values, bounds) = (&mut self.point.values[..], &self.point.bounds[..]);
        for entry in &self.pivot_column {
            let value = &mut values[entry.index()];
            *value -= step * entry.value;
            if bounds[entry.index()].is_violated(*value) {
                self.infeasible.insert(entry.index());
            }
        }
        values[entering] += step;
        self.infeasible.insert(entering);
        self.condition.primal_drift += step.abs();
        self.charge(5 * self.pivot_column.len());
    }

    /// Changes the basis, once the values have moved. The leaving variable takes `state`.
    pub(super) fn exchange(&mut self, leaving: usize, state: State, entering: usize, pivot: f64) {
        let reduced_costs = &mut self.point.reduced_costs[..];
        let step = reduced_costs[entering] / pivot;
        if step != 0.0 {
            self.pivot_row.iter().for_each(|e| reduced_costs[e.index()] -= step * e.value);
        }
        (reduced_costs[entering], reduced_costs[leaving]) = (0.0, -step);
        self.condition.dual_drift += step.abs();

        self.update_weights(leaving, entering, pivot);
        self.factor.exchange(leaving, entering, pivot);
        let bounds = self.point.bounds[leaving];
        self.set_state(leaving, if bounds.lower == bounds.upper { State::Fixed } else { state });
        self.set_state(entering, State::Basic);
        self.charge(150 + self.pivot_row.len());
    }

    /// Dual steepest edge (Forrest and Goldfarb, "Steepest-edge simplex algorithms for linear
    /// programming", 1992).
    fn update_weights(&mut self, leaving: usize, entering: usize, pivot: f64) {
        self.scratch.products.resize(self.variable_count(), 0.0);
        let (products, weights) = (&mut self.scratch.products[..], &mut self.point.weights[..]);
        self.pivot_column.iter().for_each(|entry| products[entry.index()] = 0.0);
        self.inverse_row.iter().for_each(|entry| self.factor.load_row(entry.index(), entry.value));
        self.factor.ftran(Purpose::Weights, |basic, product| products[basic] = product);
        let (weight, twice) = (weights[leaving] / (pivot * pivot), 2.0 / pivot);
        for entry in &self.pivot_column {
            let (basic, value) = (entry.index(), entry.value);
            let updated = weights[basic] + value * (value * weight - twice * products[basic]);
            weights[basic] = if updated > LEAST_WEIGHT { updated } else { LEAST_WEIGHT };
        }
        weights[entering] = weight.max(LEAST_WEIGHT);
        self.charge(4 * self.pivot_column.len() + 3 * self.inverse_row.len());
    }

    pub(super) fn count_iteration(&mut self, is_degenerate: bool) {
        self.iterations += 1;
        self.attempt.iterations += 1;
        self.attempt.stalled = if is_degenerate { self.attempt.stalled + 1 } else { 0 };
        self.condition.age += 1;
    }

    pub(super) fn have_values_drifted(&self) -> bool {
        self.condition.primal_drift > 1e5
    }

    /// Whether the point must be recomputed before it is called optimal. If so, it is forgotten.
    pub(super) fn needs_check(&mut self) -> bool {
        let is_long = self.condition.age > 0 && self.attempt.iterations > 100;
        if is_long && !self.saved.is_probing {
            self.distrust();
        } else if self.condition.dual_drift > 1e4 {
            self.forget_point();
        } else if self.have_values_drifted() {
            self.condition.has_values = false;
        }
        !self.condition.has_values
    }
}
