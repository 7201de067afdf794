//! Carries the programme over to the scaled method, and its results back.

use super::bounds::{Bounds, State};
use super::scaling::Scaling;
use super::{Simplex, Status};

impl Simplex {
    /// Makes the method ready to iterate.
    pub(super) fn load(&mut self) {
        self.load_programme();
        self.revised.prepare();
    }

    /// Hands over what has changed, apart from bounds, which go at once.
    pub(super) fn load_programme(&mut self) {
        self.revised.dual_tolerance = self.tolerances.dual;
        // The columns' scales were chosen for the rows of that time.
        let has_outgrown = self.row_count() > 2 * self.rows_when_scaled;
        if has_outgrown || self.has_failed || self.column_count() > self.revised.column_count() {
            self.reload();
        }
        self.load_rows();
        if self.have_costs_changed {
            self.load_costs();
        }
    }

    /// Scales everything anew, and keeps the basis unless the arithmetic broke down on it.
    fn reload(&mut self) {
        let (mut states, loaded) = (self.revised.point.states.clone(), self.revised.column_count());
        states.splice(loaded..loaded, (loaded..self.column_count()).map(|_| State::Free));
        states.resize(self.column_count() + self.row_count(), State::Basic);
        self.scaling = Scaling::new(&self.programme);
        self.rows_when_scaled = self.row_count();
        self.revised.reset(&self.programme.column_lengths());
        for column in 0..self.column_count() {
            self.revised.push_column(self.scale_column_bounds(column, self.bounds(column)));
        }
        self.revised.charge(25 * self.programme.rows.entries().len() + 80 * self.column_count());
        self.load_rows();
        self.load_costs();
        if !std::mem::take(&mut self.has_failed)
            && states[..self.column_count()].contains(&State::Basic)
        {
            self.revised.set_basis(&states);
        } else {
            self.revised.crash();
        }
    }

    fn load_rows(&mut self) {
        for row in self.revised.row_count()..self.row_count() {
            self.revised.push_row(self.scaling.push_row(self.programme.rows.get(row)));
            self.load_row_bounds(row);
        }
    }

    fn load_costs(&mut self) {
        let (scaling, costs) = (&mut self.scaling, &self.programme.costs);
        scaling.fit_objective(costs);
        let scaled =
            costs.iter().zip(&scaling.columns).map(|(c, unit)| c * unit / scaling.objective);
        self.revised.set_costs(scaled);
        self.have_costs_changed = false;
    }

    pub(super) fn scale_column_bounds(&self, column: usize, bounds: (f64, f64)) -> Bounds {
        Bounds::scaled(bounds, self.scaling.columns[column], self.tolerances.primal)
    }

    pub(super) fn load_column_bounds(&mut self, column: usize) {
        if column < self.revised.column_count() {
            self.revised.set_bounds(column, self.scale_column_bounds(column, self.bounds(column)));
        }
    }

    pub(super) fn load_row_bounds(&mut self, row: usize) {
        if let Some(&unit) = self.scaling.rows.get(row) {
            let bounds =
                Bounds::scaled(self.programme.row_bounds[row], unit, self.tolerances.primal);
            self.revised.set_bounds(self.revised.column_count() + row, bounds);
        }
    }

    /// The method's row of the inverse, as multipliers of the caller's rows.
    pub(super) fn multipliers(&self, factor: f64) -> impl Iterator<Item = (usize, f64)> {
        let entries = self.revised.inverse_row.iter();
        entries.map(move |e| (e.index(), factor * e.value / self.scaling.rows[e.index()]))
    }

    /// Unscales the point. Returns `Failed` if its numbers have overflowed.
    pub(super) fn publish(&mut self, status: Status) -> Status {
        let (results, scaling) = (&mut self.results, &self.scaling);
        let (columns, logicals) = self.revised.point.values.split_at(scaling.columns.len());
        for ((result, value), unit) in results.values.iter_mut().zip(columns).zip(&scaling.columns)
        {
            *result = value * unit;
        }
        for ((result, value), unit) in
            results.activities.iter_mut().zip(logicals).zip(&scaling.rows)
        {
            *result = value * unit;
        }
        let duals = results.duals.iter_mut().zip(self.revised.duals());
        for ((result, dual), unit) in duals.zip(&scaling.rows) {
            *result = dual * scaling.objective / unit;
        }
        results.objective = self.revised.objective() * scaling.objective;
        results.reduced_costs.take();
        self.revised.charge(60 + self.column_count() + 2 * self.row_count());
        self.has_failed = status == Status::Failed || !self.results.objective.is_finite();
        if self.has_failed { Status::Failed } else { status }
    }
}
