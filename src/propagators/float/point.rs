//! Finds values for the floats, once the integers are fixed.
//!
//! It starts from the relaxed optimum, repairs that by Newton's method, rounds it if that does no
//! harm, and works out the tiny values by substitution.

use super::interval::Interval;
use super::meter::{Host, Meter};
use super::newton::{Feasibility, MARGIN, miss};
use super::real::{LEAST_WIDTH, Real, TINY};
use super::row::{Row, Sense};
use super::substitution::{round, substitute};
use super::system::System;
use crate::base::{allowance, float_code};
use crate::engine::Store;

/// The error of a point that is exact, as a part of the allowance.
const EXACT: f64 = 1e-6;
/// A value below this, among ordinary ones, is what rounding has left of zero.
const DUST: f64 = 1e-13;
/// The tolerance where no absolute one will do, and what underflow may add to it in an equation.
const RELATIVE_TOLERANCE: f64 = 1e-9;
const UNDERFLOW_TOLERANCE: f64 = 1e-300;

impl System {
    /// The codes of the model's floats at a point that seems to be a solution.
    pub(crate) fn find_point(&self, host: &mut dyn Host) -> Option<Vec<i64>> {
        let store = host.store();
        let limits = (0..self.reals.len()).map(|column| self.interior(column, store));
        let problem = Feasibility {
            limits: limits.collect::<Option<_>>()?,
            rows: self.linear_rows(store).cloned().collect(),
            nonlinear: &self.nonlinear,
        };
        // With nothing to optimise, the relaxation offers only some corner of the box.
        let prefers_centre = self.objective.is_none() && !self.nonlinear.is_empty();
        let starts = [prefers_centre.then(|| self.centre(store)), Some(self.starting_point(store))];
        let repair = |start| self.repair(&problem, start, &mut self.meter(host));
        let point = starts.into_iter().flatten().find_map(repair)?;
        let store = host.store();
        let code = |&column: &usize| match self.reals[column] {
            real if real.is_float => real.nearest_code(point[column], store),
            real => Some(float_code::of(store.min(real.view) as f64)),
        };
        self.floats.iter().map(code).collect()
    }

    /// The values that may be printed: those that keep clear of a strict bound. There are none if
    /// only rounding error separates them from it.
    fn interior(&self, column: usize, store: &Store) -> Option<Interval> {
        let (real, [is_above, is_below]) = (self.reals[column], self.strict_ends(column, store));
        let width = real.interval(store).width();
        let least = |side: Real, is_strict: bool| match side.least(store).value {
            bound if bound.is_infinite() => Some(-float_code::GREATEST),
            bound if !is_strict || real.is_tiny(store) => Some(bound),
            _ if real.is_narrow(store) => None,
            bound => Some(bound + (MARGIN * allowance(bound.abs())).min(width / 4.0)),
        };
        Some(Interval::new(least(real, is_above)?, -least(-real, is_below)?))
    }

    fn centre(&self, store: &Store) -> Vec<f64> {
        let middle = |real: &Real| match real.interval(store) {
            range if range.is_bounded() => range.middle(),
            range => range.nearest(1.0),
        };
        self.reals.iter().map(middle).collect()
    }

    fn repair(
        &self,
        problem: &Feasibility<'_>,
        start: Vec<f64>,
        meter: &mut Meter<'_>,
    ) -> Option<Vec<f64>> {
        let (mut point, error) = problem.solve(start, meter)?;
        let store: &Store = meter;
        let is_as_good = |other: &[f64]| problem.linearise(other).error <= error.max(EXACT);
        let rounded =
            point.iter().map(|&value| if value.abs() < DUST { 0.0 } else { round(value) });
        let rounded = problem.confine(rounded.collect());
        if is_as_good(&rounded) {
            point = rounded;
        }
        let tiny: Vec<usize> =
            (0..point.len()).filter(|&column| self.reals[column].is_tiny(store)).collect();
        if tiny.is_empty() {
            return Some(point);
        }
        let substituted = substitute(self, &problem.rows, &tiny, &point, store)?;
        let strict_scale = self.least_strict_scale(problem, &tiny, store);
        if strict_scale >= TINY {
            return Some(if is_as_good(&substituted) { substituted } else { point });
        }
        // Within the absolute tolerance, `0 < x` and `x <= x / 2` would hold together.
        let is_sound = problem.linearise(&substituted).error <= 1.0
            && (strict_scale > LEAST_WIDTH || holds_relatively(problem, &tiny, &substituted))
            && !self.has_only_ties(meter.host);
        is_sound.then_some(substituted)
    }

    /// The least magnitude at which a strict inequality has to hold.
    fn least_strict_scale(&self, problem: &Feasibility<'_>, tiny: &[usize], store: &Store) -> f64 {
        let columns = tiny.iter().filter(|&&at| self.strict_ends(at, store).contains(&true));
        let rows = problem.rows.iter().filter(|row| row.sense == Sense::Below);
        let scales = columns.map(|&column| problem.limits[column].magnitude());
        scales.chain(rows.map(|row| problem.reach(row))).fold(f64::INFINITY, f64::min)
    }
}

/// Whether the constraints on the `tiny` columns hold without the absolute tolerance.
fn holds_relatively(problem: &Feasibility<'_>, tiny: &[usize], point: &[f64]) -> bool {
    let holds = |(row, magnitude): &(Row, f64)| {
        let underflow = if row.sense == Sense::Equal { UNDERFLOW_TOLERANCE } else { 0.0 };
        miss(row) <= RELATIVE_TOLERANCE * magnitude + underflow
            || row.terms.iter().all(|term| tiny.binary_search(&term.1).is_err())
    };
    problem.linearise(point).rows.iter().all(holds)
}
