//! Safe bounds: turns the inexact multipliers of a linear programme into a bound that is true.
//!
//! Rounding leaves small coefficients that should be zero, which on a wide column make the sum of
//! the rows worthless. Ever more trouble is taken over those, until the bound is good enough: they
//! are left as they are, then cancelled, and then given a safe sign.

use super::interval::Interval;
use super::margins::Shift;
use super::meter::Meter;
use super::real::Real;
use super::row::{Row, Sense};
use super::row_sum::{Certificate, RowSum};
use crate::lp::Simplex;

/// A coefficient this small is taken for rounding error.
const NEGLIGIBLE: f64 = 1e-9;
/// So is a row that adds this part of what another adds.
const DUST: f64 = 1e-15;
/// On a column that reaches this far, rounding error can cost more than the gap.
const WIDE: f64 = 1e3;
/// The bounds that cost shifting takes for none, and the margins that it tries, one upon another.
const REACHES: [f64; 3] = [1e6, f64::INFINITY, WIDE];
const MARGINS: [f64; 3] = [3e-14, 1e-12, 3e-11];

/// That the objective, or else the empty sum, exceeds `wanted` wherever the rows hold.
pub(super) struct Claim<'a> {
    /// A sign and a column.
    pub(super) objective: Option<(f64, usize)>,
    pub(super) wanted: f64,
    pub(super) rows: &'a [Option<&'a Row>],
    pub(super) reals: &'a [Real],
}

impl<'a> Claim<'a> {
    /// The best bound that it finds from a multiplier for each row. It shifts costs only if it is
    /// given the `simplex` that they came from.
    pub(super) fn certify(
        &self,
        mut multipliers: Vec<f64>,
        simplex: Option<&Simplex>,
        meter: &mut Meter<'_>,
    ) -> Certificate {
        let mut sum = self.sum(&multipliers, meter);
        let mut best = self.certificate(&sum, meter);
        if best.exceeds(self.wanted) {
            return best;
        }
        if self.remove_dust(&mut multipliers) {
            sum = self.sum(&multipliers, meter);
        }
        let ranges: Vec<Interval> = self.reals.iter().map(|real| real.interval(meter)).collect();
        let mut loose =
            [f64::INFINITY, WIDE].map(|reach| loose_columns(&sum, &ranges, reach)).to_vec();
        loose.dedup();
        for columns in loose {
            // A bound on the objective waits until cost shifting has shown which columns have no end.
            let corrected = sum.without(&columns, self.objective.is_none(), &ranges, meter);
            if self.improve(&mut best, corrected.as_ref(), meter) {
                return best;
            }
        }
        let Some(simplex) = simplex else { return best };
        for reach in REACHES {
            let mut multipliers = multipliers.clone();
            let mut sum = self.sum(&multipliers, meter);
            for margin in MARGINS {
                let (shift, programme) = (Shift { reach, margin }, (simplex.clone(), self.rows));
                let Some(left) = shift.apply(&mut multipliers, (&sum, &ranges), programme, meter)
                else {
                    break;
                };
                sum = self.sum(&multipliers, meter);
                let corrected = sum.without(&left, true, &ranges, meter);
                if self.improve(&mut best, corrected.as_ref(), meter) {
                    return best;
                }
                // Cancelling widens the other coefficients, which the next margins must allow for.
                sum = corrected.unwrap_or(sum);
            }
        }
        best
    }

    /// Keeps the bound of `sum` if it is better, and says whether to look no further.
    fn improve(
        &self,
        best: &mut Certificate,
        sum: Option<&RowSum<'_>>,
        meter: &mut Meter<'_>,
    ) -> bool {
        let new = sum.map(|sum| self.certificate(sum, meter));
        if let Some(new) = new.filter(|new| new.exceeds(best.bound.value)) {
            *best = new;
        }
        best.exceeds(self.wanted) || !meter.spend(0)
    }

    fn sum(&self, multipliers: &[f64], meter: &mut Meter<'_>) -> RowSum<'a> {
        let used = self.rows.iter().zip(multipliers).filter_map(|(&row, &times)| {
            let row = row.filter(|row| times > 0.0 || times < 0.0 && row.sense == Sense::Equal)?;
            times.is_finite().then_some((row, Interval::point(times)))
        });
        RowSum::new(self.objective, used.collect(), self.reals.len(), meter)
    }

    /// At the root there is nothing to explain, so the bound is kept as high as it is.
    fn certificate(&self, sum: &RowSum<'_>, meter: &Meter<'_>) -> Certificate {
        let enough = if meter.level() == 0 { f64::INFINITY } else { self.wanted };
        sum.certificate(self.reals, enough, meter)
    }

    /// Says whether there was any.
    fn remove_dust(&self, multipliers: &mut [f64]) -> bool {
        let size = |(row, times): (&Option<&Row>, &f64)| match row {
            Some(row) if *times != 0.0 => times.abs() * row.largest_coefficient(),
            _ => 0.0,
        };
        let sizes: Vec<f64> = self.rows.iter().zip(&*multipliers).map(size).collect();
        let least = DUST * sizes.iter().copied().fold(0.0, f64::max);
        let dust = multipliers.iter_mut().zip(sizes).filter(|it| 0.0 < it.1 && it.1 < least);
        dust.map(|(times, _)| *times = 0.0).count() > 0
    }
}

/// The columns of at least this `reach` whose coefficients should be zero.
fn loose_columns(sum: &RowSum<'_>, ranges: &[Interval], reach: f64) -> Vec<usize> {
    let is_loose = |&column: &usize| {
        let magnitude = sum.magnitudes[column];
        magnitude > 0.0
            && ranges[column].magnitude() >= reach
            && sum.coefficients[column].magnitude() < NEGLIGIBLE * magnitude.max(1.0)
    };
    (0..ranges.len()).filter(is_loose).collect()
}
