//! Newton's method for equations and inequalities (Robinson, *Extension of Newton's method to
//! nonlinear functions with values in a cone*, 1972): each step is the shortest that would meet all
//! the constraints if they were linear.

use super::interval::Interval;
use super::lp::{fix_if_negligible, minimise};
use super::meter::Meter;
use super::nonlinear::Nonlinear;
use super::real::TINY;
use super::row::{Row, Sense};
use crate::base::allowance;

const MAX_STEPS: usize = 30;
/// After this many steps, each must at least halve the error.
const FREE_STEPS: usize = 3;
/// The error at which steps stop, as a part of the allowance.
const POLISHED: f64 = 1e-4;
/// The same if all is linear. The start is then a vertex, and a step would only move dust about.
pub(super) const CLOSE_ENOUGH: f64 = 0.3;
/// A miss that is this part of its allowance is mere rounding.
const ROUNDING: f64 = 1e-5;
/// The part of its allowance by which a row may be missed, where the rows cannot all be met exactly.
const SLACK: f64 = 0.25;
/// A strict inequality is met by this many allowances, so that it does not hold by error alone.
pub(super) const MARGIN: f64 = 10.0;

/// What a point must meet, once the integers are fixed.
pub(super) struct Feasibility<'a> {
    pub(super) rows: Vec<Row>,
    pub(super) nonlinear: &'a [Nonlinear],
    /// By column.
    pub(super) limits: Vec<Interval>,
}

impl Feasibility<'_> {
    /// A point that meets the constraints within their allowances, and its error.
    pub(super) fn solve(&self, start: Vec<f64>, meter: &mut Meter<'_>) -> Option<(Vec<f64>, f64)> {
        let mut point = self.confine(start);
        let mut here = self.linearise(&point);
        let goal = if self.nonlinear.is_empty() { CLOSE_ENOUGH } else { POLISHED };
        let terms: usize = here.rows.iter().map(|row| 10 + row.0.terms.len()).sum();
        for step in 0..MAX_STEPS {
            if !meter.spend(4 * terms + 60 * point.len()) || here.error <= goal {
                break;
            }
            let Some(next) = here.step(&point, &self.limits, 0.0, meter).or_else(|| {
                // More equations than unknowns contradict each other by their rounding errors.
                let is_noisy = here.error > 1.0 && here.is_nearly_met();
                is_noisy.then(|| here.step(&point, &self.limits, SLACK, meter))?
            }) else {
                break;
            };
            let next = self.confine(next);
            let there = self.linearise(&next);
            let is_progress = there.largest <= 0.5 * here.largest
                || here.error > 1.0 && (step < FREE_STEPS || there.error <= 1.0);
            if !is_progress {
                break;
            }
            (point, here) = (next, there);
        }
        (here.error <= 1.0).then_some((point, here.error))
    }

    pub(super) fn confine(&self, mut point: Vec<f64>) -> Vec<f64> {
        point
            .iter_mut()
            .zip(&self.limits)
            .for_each(|(value, limits)| *value = limits.nearest(*value));
        point
    }

    /// The largest magnitude that a row can reach within the limits.
    pub(super) fn reach(&self, row: &Row) -> f64 {
        let term =
            |&(factor, column): &(f64, usize)| factor.abs() * self.limits[column].magnitude();
        row.terms.iter().map(term).sum::<f64>() + row.rhs.abs()
    }

    pub(super) fn linearise(&self, point: &[f64]) -> Linearisation {
        let linear = self.rows.iter().map(|row| {
            let (excess, magnitude) = row.excess(point);
            let needs_margin = row.sense == Sense::Below
                && row.terms.iter().any(|term| self.limits[term.1].width() > 0.0)
                && self.reach(row) >= TINY;
            let margin = if needs_margin { MARGIN * allowance(magnitude) } else { 0.0 };
            (Row::new(row.terms.clone(), row.sense, -excess - margin), magnitude)
        });
        let rows: Vec<_> = linear
            .chain(self.nonlinear.iter().map(|constraint| constraint.tangent(point)))
            .collect();
        let (mut error, mut largest) = (0.0_f64, 0.0_f64);
        for (row, magnitude) in &rows {
            let miss = if *magnitude < f64::MAX { miss(row) } else { f64::INFINITY };
            error = error.max(miss / allowance(magnitude.min(f64::MAX)));
            if miss > ROUNDING * allowance(magnitude.min(f64::MAX)) {
                largest = largest.max(miss);
            }
        }
        Linearisation { rows, error, largest }
    }
}

/// By how much a row on a step is missed if no step is taken.
pub(super) fn miss(row: &Row) -> f64 {
    if row.sense == Sense::Equal { row.rhs.abs() } else { -row.rhs }
}

/// What the constraints ask of a step from some point.
pub(super) struct Linearisation {
    /// Each with the magnitude of its terms at the point.
    pub(super) rows: Vec<(Row, f64)>,
    /// The largest miss as a part of its allowance.
    pub(super) error: f64,
    /// The largest miss as it is, apart from those that are mere rounding.
    largest: f64,
}

impl Linearisation {
    /// Whether the largest miss is within the allowance of the largest row.
    fn is_nearly_met(&self) -> bool {
        self.rows.iter().any(|&(_, magnitude)| self.largest <= allowance(magnitude))
    }

    /// The point after the shortest step that misses each row by at most `slack` allowances. It is
    /// measured in units of the largest miss, so that the solver's tolerance does not limit the accuracy.
    fn step(
        &self,
        point: &[f64],
        limits: &[Interval],
        slack: f64,
        meter: &mut Meter<'_>,
    ) -> Option<Vec<f64>> {
        let unit = Some(self.largest).filter(|unit| unit.is_finite())?;
        // Each column becomes two: how far it goes up, and how far down.
        let room = |(value, limits): (&f64, &Interval)| {
            [limits.max - value, value - limits.min].map(|room| Interval::new(0.0, room / unit))
        };
        let bounds = point.iter().zip(limits).flat_map(room).map(fix_if_negligible);
        let scaled = |(row, magnitude): &(Row, f64)| {
            let terms = row
                .terms
                .iter()
                .flat_map(|&(factor, at)| [(factor, 2 * at), (-factor, 2 * at + 1)]);
            // A miss that is mere rounding must not make the rows contradict each other.
            let is_noise = row.rhs.abs() < 1e-6 * unit && row.rhs.abs() < allowance(0.0)
                || (0.0..=ROUNDING * allowance(*magnitude)).contains(&miss(row));
            let row =
                Row::new(terms.collect(), row.sense, if is_noise { 0.0 } else { row.rhs / unit });
            let mut parts = if slack > 0.0 { row.halves() } else { vec![row] };
            parts.iter_mut().for_each(|part| part.rhs += slack * allowance(*magnitude) / unit);
            parts
        };
        let rows: Vec<Row> = self.rows.iter().flat_map(scaled).collect();
        let simplex = minimise(bounds.map(|bounds| (1.0, bounds)), &rows, meter)?;
        let moved = |(value, ways): (&f64, &[f64])| value + unit * (ways[0] - ways[1]);
        Some(point.iter().zip(simplex.values().chunks(2)).map(moved).collect())
    }
}
