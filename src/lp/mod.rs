//! A bounded dual simplex that keeps its basis while bounds, costs and rows change.
//!
//! It minimises `sum(cost * column)` with bounds on each column and on each row's activity. Infinite
//! bounds are `f64::INFINITY`. Columns and rows are numbered from zero in the order of adding.
//! Everything at this interface is unscaled. `docs/simplex.md` gives an overview.

mod bounds;
mod factor;
mod load;
mod matrix;
mod programme;
mod revised;
mod scaling;
mod sparse;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use bounds::State;
use programme::Programme;
use revised::{EFFORT_PER_STEP, Revised};
use scaling::Scaling;
use sparse::{Entry, retain_from};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Optimal,
    /// `ray` shows why.
    Infeasible,
    Unbounded,
    /// The duals show that the objective exceeds the cut-off.
    CutOff,
    /// Out of iterations or work. Calling again goes on from there.
    Limit,
    /// The arithmetic broke down. The next solve starts from scratch.
    Failed,
}

/// When one call stops.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) iterations: u64,
    /// However few, they allow one iteration.
    pub(crate) steps: u64,
    pub(crate) cutoff: f64,
}

impl Limits {
    pub(crate) const NONE: Self =
        Self { iterations: u64::MAX, steps: u64::MAX, cutoff: f64::INFINITY };
}

/// Where a column, or a row's activity, stands in the basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Basic,
    /// Also a fixed column.
    AtLower,
    AtUpper,
    /// Non-basic between bounds that are infinite or huge.
    Free,
}

#[derive(Clone, Copy, Debug)]
struct Tolerances {
    primal: f64,
    dual: f64,
}

impl Default for Tolerances {
    fn default() -> Self {
        Self { primal: 1e-7, dual: 1e-7 }
    }
}

#[derive(Clone, Debug, Default)]
struct Results {
    objective: f64,
    values: Vec<f64>,
    activities: Vec<f64>,
    duals: Vec<f64>,
    /// Computed on demand, as the method does not price fixed columns.
    reduced_costs: OnceLock<Vec<f64>>,
    ray: Vec<(usize, f64)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Simplex {
    programme: Programme,
    tolerances: Tolerances,
    /// These two have the columns and rows that were there at the last solve.
    scaling: Scaling,
    revised: Revised,
    rows_when_scaled: usize,
    have_costs_changed: bool,
    has_failed: bool,
    results: Results,
}

impl Simplex {
    /// The column is in no row yet. The next solve scales and factorises everything anew.
    pub(crate) fn add_column(&mut self, cost: f64, lower: f64, upper: f64) -> usize {
        self.programme.costs.push(cost);
        self.programme.column_bounds.push((lower, upper));
        self.results.values.push(0.0_f64.max(lower).min(upper));
        self.results.reduced_costs.take();
        self.column_count() - 1
    }

    /// Takes (column, coefficient), each column once. The row starts basic.
    pub(crate) fn add_row(&mut self, terms: &[(usize, f64)], lower: f64, upper: f64) -> usize {
        let terms = terms.iter().filter(|&&(_, coefficient)| coefficient != 0.0);
        self.programme.rows.push_vector(terms.clone().map(|&(column, a)| Entry::new(column, a)));
        self.programme.row_bounds.push((lower, upper));
        let activity = terms.map(|&(column, a)| a * self.results.values[column]).sum();
        self.results.activities.push(activity);
        self.results.duals.push(0.0);
        self.row_count() - 1
    }

    /// Keeps the order. Any row may go, but only basic ones leave the basis optimal.
    pub(crate) fn retain_rows(&mut self, keep: &[bool]) {
        debug_assert_eq!(keep.len(), self.row_count());
        self.programme.retain_rows(keep);
        self.revised.retain_rows(&keep[..self.revised.row_count()]);
        retain_from(&mut self.scaling.rows, 0, keep);
        retain_from(&mut self.results.activities, 0, keep);
        retain_from(&mut self.results.duals, 0, keep);
    }

    pub(crate) fn column_count(&self) -> usize {
        self.programme.costs.len()
    }

    pub(crate) fn row_count(&self) -> usize {
        self.programme.row_bounds.len()
    }

    /// Takes constant time. `lower` must not exceed `upper`.
    pub(crate) fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        if self.bounds(column) != (lower, upper) {
            self.programme.column_bounds[column] = (lower, upper);
            self.load_column_bounds(column);
        }
    }

    pub(crate) fn bounds(&self, column: usize) -> (f64, f64) {
        self.programme.column_bounds[column]
    }

    /// Two infinite bounds switch the row off.
    pub(crate) fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) {
        if self.programme.row_bounds[row] != (lower, upper) {
            self.programme.row_bounds[row] = (lower, upper);
            self.load_row_bounds(row);
        }
    }

    pub(crate) fn set_cost(&mut self, column: usize, cost: f64) {
        self.have_costs_changed |= self.programme.costs[column] != cost;
        self.programme.costs[column] = cost;
    }

    /// Both are 1e-7 at first.
    pub(crate) fn set_tolerances(&mut self, primal: f64, dual: f64) {
        if (primal, dual) != (self.tolerances.primal, self.tolerances.dual) {
            self.tolerances = Tolerances { primal, dual };
            (0..self.column_count()).for_each(|column| self.load_column_bounds(column));
            (0..self.row_count()).for_each(|row| self.load_row_bounds(row));
            self.revised.forget_point();
        }
    }

    /// After `CutOff` or `Limit` the results describe the last basis, which is dual feasible if the
    /// start could be made so.
    pub(crate) fn solve(&mut self, limits: Limits) -> Status {
        self.revised.start_budget(limits);
        self.load();
        let status = self.revised.solve(limits.cutoff / self.scaling.objective);
        let mut ray = std::mem::take(&mut self.results.ray);
        ray.clear();
        if status == Status::Infeasible {
            ray.extend(self.multipliers(1.0));
        }
        self.results.ray = ray;
        self.publish(status)
    }

    pub(crate) fn objective(&self) -> f64 {
        self.results.objective
    }

    /// By column.
    pub(crate) fn values(&self) -> &[f64] {
        &self.results.values
    }

    /// By row.
    pub(crate) fn activities(&self) -> &[f64] {
        &self.results.activities
    }

    /// By row, such that reduced cost = cost - sum(dual * coefficient). Positive at a row's lower
    /// bound, negative at its upper. For the true costs if `Optimal`; otherwise they may be for
    /// perturbed ones.
    pub(crate) fn duals(&self) -> &[f64] {
        &self.results.duals
    }

    /// By column. The first call after a solve goes through the rows that have duals.
    pub(crate) fn reduced_costs(&self) -> &[f64] {
        self.results.reduced_costs.get_or_init(|| {
            let mut reduced = self.programme.reduced_costs(self.duals());
            let basic = (0..reduced.len()).filter(|&j| self.column_place(j) == Place::Basic);
            basic.for_each(|column| reduced[column] = 0.0);
            reduced
        })
    }

    /// After `Infeasible`: (row, multiplier) with the signs of duals. The rows so added up, each at
    /// the bound that its sign picks, give `sum(a * column) >= b`, which the columns' bounds cannot
    /// meet.
    pub(crate) fn ray(&self) -> &[(usize, f64)] {
        &self.results.ray
    }

    pub(crate) fn column_place(&self, column: usize) -> Place {
        if column < self.revised.column_count() {
            return place_of(self.revised.point.states[column]);
        }
        match self.bounds(column) {
            (lower, _) if lower == self.values()[column] => Place::AtLower,
            (_, upper) if upper == self.values()[column] => Place::AtUpper,
            _ => Place::Free,
        }
    }

    pub(crate) fn row_place(&self, row: usize) -> Place {
        match self.revised.point.states.get(self.revised.column_count() + row) {
            Some(State::Fixed) if self.duals()[row] < 0.0 => Place::AtUpper,
            state => state.map_or(Place::Basic, |&state| place_of(state)),
        }
    }

    /// The (row, multiplier) whose sum is the tableau row of a basic column: coefficient one there,
    /// zero in other basic columns. There are none if the column is not basic.
    pub(crate) fn tableau_row(&mut self, column: usize, out: &mut Vec<(usize, f64)>) {
        out.clear();
        self.load();
        if self.column_place(column) == Place::Basic {
            self.revised.compute_inverse_row(column);
            out.extend(self.multipliers(self.scaling.columns[column]));
        }
    }

    /// Iterative refinement of `values` and `duals` on a fresh factorisation, with residuals summed
    /// in twice the precision.
    pub(crate) fn refine(&mut self) {
        self.load();
        self.revised.refine();
        self.publish(Status::Optimal);
    }

    /// Strong branching, after an optimal solve: the status and objective with other bounds on one
    /// column. It leaves the simplex as it was, results included, and keeps the factors.
    pub(crate) fn probe(
        &mut self,
        column: usize,
        lower: f64,
        upper: f64,
        limits: Limits,
    ) -> (Status, f64) {
        self.revised.start_budget(limits);
        self.load();
        let (bounds, unit) =
            (self.scale_column_bounds(column, (lower, upper)), self.scaling.objective);
        let (status, objective) = self.revised.probe(column, bounds, limits.cutoff / unit);
        (if objective.is_finite() { status } else { Status::Failed }, objective * unit)
    }

    /// In all.
    pub(crate) fn iterations(&self) -> u64 {
        self.revised.iterations
    }

    /// Counted work in all, which tracks time: a step is about 6 ns.
    pub(crate) fn steps(&self) -> u64 {
        self.revised.effort() / EFFORT_PER_STEP
    }
}

fn place_of(state: State) -> Place {
    match state {
        State::Basic => Place::Basic,
        State::Lower | State::Fixed => Place::AtLower,
        State::Upper => Place::AtUpper,
        State::Free => Place::Free,
    }
}
