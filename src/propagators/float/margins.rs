//! Cost shifting (Jansson, *Rigorous lower and upper bounds in linear programming*, 2004): moves the
//! multipliers a little, so that each column with a bound on one side only gets a coefficient of the
//! safe sign, by a margin that rounding cannot use up.
//!
//! The move comes from a second programme, which looks for a ray of optima within a unit box. If
//! there is none, its duals are the move. The columns of a ray, such as the two halves of a free
//! variable, have no safe sign. They must be cancelled exactly, as free columns must.

use super::interval::Interval;
use super::lp::{OFF, TOLERANCE};
use super::meter::Meter;
use super::row::{Row, Sense};
use super::row_sum::RowSum;
use crate::lp::{Simplex, Status};

/// A coefficient that is at most this part of what was added up for it counts as zero.
const TIGHT: f64 = 1e-9;
/// So does a coefficient or multiplier that is within this many times the largest margin.
const SWAY: f64 = 1e3;
/// The least margin, as a part of the largest. The simplex would overlook a smaller one.
const LEAST_MARGIN: f64 = 1e-4;
/// With a finer one, the simplex would chase rounding error in the costs of a ray.
const DUAL_TOLERANCE: f64 = 1e-6;
/// A part of the move, or of a ray, that is smaller is rounding error.
const NOISE: f64 = 1e-9;
const MAX_RAY_ROUNDS: usize = 30;

/// What to ask of the multipliers.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    /// A bound this large is as bad as none.
    pub(super) reach: f64,
    /// The margin, as a part of what was added up for a coefficient.
    pub(super) margin: f64,
}

impl Shift {
    /// Moves the `multipliers` that gave `sum`, and returns the columns that are left to cancel.
    /// The `simplex` has the `rows`, and the basis that gave the multipliers.
    pub(super) fn apply(
        self,
        multipliers: &mut [f64],
        (sum, ranges): (&RowSum<'_>, &[Interval]),
        (mut simplex, rows): (Simplex, &[Option<&Row>]),
        meter: &mut Meter<'_>,
    ) -> Option<Vec<usize>> {
        let needs: Vec<f64> = (0..ranges.len()).map(|at| self.need(sum, at, ranges[at])).collect();
        let unit = needs.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let (mut one_sided, mut cancelled) = (Vec::new(), Vec::new());
        for (column, (range, need)) in ranges.iter().zip(needs).enumerate() {
            let is_tight = need > 0.0 || sum.coefficients[column].magnitude() <= SWAY * unit;
            let [down, up] = [-range.min, range.max].map(|end| is_tight && end >= self.reach);
            let (lower, upper) = (-f64::from(down), f64::from(up));
            one_sided.extend((down != up).then_some(column));
            cancelled.extend((down && up).then_some(column));
            simplex.set_cost(column, -(lower + upper) * (need / unit).max(LEAST_MARGIN));
            simplex.set_bounds(column, lower, upper);
        }
        for (index, (row, times)) in rows.iter().zip(&*multipliers).enumerate() {
            let (lower, upper) = row.map_or(OFF, |row| {
                let may_fall =
                    row.sense == Sense::Equal || times * row.largest_coefficient() > SWAY * unit;
                (if may_fall { 0.0 } else { f64::NEG_INFINITY }, 0.0)
            });
            simplex.set_row_bounds(index, lower, upper);
        }
        simplex.set_tolerances(TOLERANCE, DUAL_TOLERANCE);
        for _ in 0..MAX_RAY_ROUNDS {
            (meter.solve(&mut simplex, f64::INFINITY) == Status::Optimal).then_some(())?;
            meter.run(&mut simplex, Simplex::refine);
            // The objective adds up by how much the margins are missed.
            let is_missed = simplex.objective() < -0.01 * LEAST_MARGIN;
            let is_in_ray = |at: &mut usize| is_missed && simplex.values()[*at].abs() > NOISE;
            let ray: Vec<usize> = one_sided.extract_if(.., is_in_ray).collect();
            if ray.is_empty() {
                for ((times, row), dual) in multipliers.iter_mut().zip(rows).zip(simplex.duals()) {
                    if row.is_some_and(|row| dual.abs() * row.largest_coefficient() > NOISE) {
                        *times -= unit * dual;
                    }
                }
                return Some(cancelled);
            }
            ray.iter().for_each(|&column| simplex.set_cost(column, 0.0));
            cancelled.extend(ray);
        }
        None
    }

    /// How far the coefficient of a column must move to be safe, if it is about zero or worse.
    fn need(self, sum: &RowSum<'_>, column: usize, range: Interval) -> f64 {
        let (coefficient, magnitude) = (sum.coefficients[column], sum.magnitudes[column]);
        let is_tight = coefficient.abs().min <= TIGHT * magnitude;
        let side = |(wrong, end): (f64, f64)| {
            let counts =
                if is_tight { end >= self.reach } else { wrong > 0.0 && end.is_infinite() };
            if counts { 2.0 * wrong.max(0.0) + self.margin * magnitude } else { 0.0 }
        };
        side((coefficient.max, -range.min)).max(side((-coefficient.min, range.max)))
    }
}
