//! Turns the inexact multipliers of a linear programme into a bound that is true.
//!
//! Any multipliers give a true bound if the rows are added up in interval arithmetic (Neumaier and
//! Shcherbina, 2004). Rounding leaves small coefficients that should be zero, which on a column
//! without bounds would make the result worthless. Those are cancelled by a correction to the
//! multipliers that is shown to exist (Jansson, 2004).

use super::interval::{Interval, sum_down};
use super::lp::{Row, Sense};
use super::real::{Bound, Real};
use crate::engine::{Atom, Store};

/// A coefficient this small is taken for rounding error.
const NEGLIGIBLE: f64 = 1e-9;
/// The most columns whose coefficients are cancelled. It takes a dense matrix.
const MAX_CANCELLED: usize = 1_000;

/// A lower bound on a sum of columns, with true atoms that imply it.
pub(super) struct Certificate {
    pub(super) bound: Bound,
    pub(super) because: Vec<Atom>,
}

impl Certificate {
    /// Whether it bounds the empty sum above zero.
    pub(super) fn is_contradiction(&self) -> bool {
        self.bound.value > 0.0 || self.bound.value == 0.0 && self.bound.is_open
    }
}

/// Bounds `objective`, which is a sign and a column or else the empty sum.
pub(super) fn certify(
    objective: Option<(f64, usize)>,
    rows: &[Row],
    multipliers: &[f64],
    reals: &[Real],
    store: &Store,
) -> Certificate {
    let is_used =
        |entry: &(&Row, f64)| entry.1 > 0.0 || entry.1 < 0.0 && entry.0.sense == Sense::Equal;
    let used = rows.iter().zip(multipliers.iter().copied()).filter(is_used);
    let mut sum =
        Sum { objective, rows: used.map(|(row, times)| (row, Interval::point(times))).collect() };
    let mut coefficients = sum.coefficients(reals.len());
    let range = |column: usize| reals[column].interval(store).loosened();
    if (0..reals.len()).any(|column| (coefficients[column] * range(column)).min.is_infinite()) {
        let mut loose: Vec<usize> =
            sum.rows.iter().flat_map(|row| &row.0.terms).map(|term| term.1).collect();
        loose.retain(|&column| {
            !range(column).is_bounded() && coefficients[column].magnitude() < NEGLIGIBLE
        });
        loose.sort_unstable();
        loose.dedup();
        if sum.cancel(&loose, &coefficients).is_some() {
            coefficients = sum.coefficients(reals.len());
            loose.into_iter().for_each(|column| coefficients[column] = Interval::ZERO);
        }
    }

    let mut certificate = Certificate { bound: Bound::closed(0.0), because: Vec::new() };
    let Certificate { bound, because } = &mut certificate;
    for &(row, times) in &sum.rows {
        bound.value = sum_down(bound.value, -(times * Interval::literal(row.rhs)).max);
        bound.is_open |= row.sense == Sense::Below && times.min > 0.0;
        because.extend(&row.because);
    }
    for (column, (&real, coefficient)) in reals.iter().zip(coefficients).enumerate() {
        // Bounds from the root need no mention, which keeps the clause short.
        let mut term = coefficient * real.root_interval(store).loosened();
        if term.width() > NEGLIGIBLE {
            term = coefficient * range(column);
            let needs = [coefficient.max > 0.0, coefficient.min < 0.0];
            because.extend(
                real.bounds(store).into_iter().zip(needs).filter(|end| end.1).map(|end| end.0),
            );
        }
        bound.value = sum_down(bound.value, term.min);
    }
    certificate
}

/// The objective plus multiples of rows.
struct Sum<'a> {
    objective: Option<(f64, usize)>,
    rows: Vec<(&'a Row, Interval)>,
}

impl Sum<'_> {
    fn coefficients(&self, columns: usize) -> Vec<Interval> {
        let mut coefficients = vec![Interval::ZERO; columns];
        if let Some((sign, column)) = self.objective {
            coefficients[column] = Interval::point(sign);
        }
        for &(row, times) in &self.rows {
            for &(factor, column) in &row.terms {
                coefficients[column] = coefficients[column] + times * Interval::literal(factor);
            }
        }
        coefficients
    }

    /// Widens the multipliers until they surely hold some that leave the `loose` columns out.
    fn cancel(&mut self, loose: &[usize], coefficients: &[Interval]) -> Option<()> {
        if loose.len() > MAX_CANCELLED {
            return None;
        }
        // By row: its entries in the loose columns.
        let entries = |(row, _): &(&Row, Interval)| -> Vec<(f64, usize)> {
            let place = |&(factor, column)| Some((factor, loose.binary_search(&column).ok()?));
            row.terms.iter().filter_map(place).collect()
        };
        let matrix: Vec<_> = self.rows.iter().map(entries).collect();
        let inverse = pseudo_inverse(&matrix, loose.len())?;
        // If `inverse * matrix` is near the identity, the correction is at most twice its estimate.
        let mut radius = 0.0_f64;
        for (own, weights) in &inverse {
            let add = |sum, (value, place): (Interval, usize)| {
                sum + value * Interval::point(weights[place])
            };
            let error = |(other, _): &(usize, Vec<f64>)| {
                let entries = matrix[*other]
                    .iter()
                    .map(|&(factor, place)| (Interval::literal(factor), place));
                entries.fold(Interval::point(-f64::from(own == other)), add).magnitude()
            };
            Some(inverse.iter().map(error).sum::<f64>()).filter(|&error| error < 0.4)?;
            let residuals = loose.iter().map(|&column| coefficients[column]).zip(0..);
            radius = radius.max(2.0 * residuals.fold(Interval::ZERO, add).magnitude());
        }
        let is_safe =
            |&(row, times): &(&Row, Interval)| row.sense == Sense::Equal || times.min >= radius;
        inverse.iter().all(|entry| is_safe(&self.rows[entry.0])).then_some(())?;
        for (row, _) in inverse {
            self.rows[row].1 = self.rows[row].1 + Interval::new(-radius, radius);
        }
        Some(())
    }
}

/// Picks `size` independent ones among sparse vectors of that size, by Gauss-Jordan elimination.
/// Each comes with the weights that read its share from a combination of them.
fn pseudo_inverse(vectors: &[Vec<(f64, usize)>], size: usize) -> Option<Vec<(usize, Vec<f64>)>> {
    let count = vectors.len();
    let mut table = vec![vec![0.0_f64; count + size]; size];
    for (index, vector) in vectors.iter().enumerate() {
        vector.iter().for_each(|&(value, place)| table[place][index] += value);
    }
    (0..size).for_each(|place| table[place][count + place] = 1.0);
    let mut picked = Vec::with_capacity(size);
    for place in 0..size {
        let mut line = std::mem::take(&mut table[place]);
        let pivot = (0..count).max_by(|&a, &b| line[a].abs().total_cmp(&line[b].abs()))?;
        let divisor = Some(line[pivot]).filter(|value| value.abs() > 1e-13)?;
        line.iter_mut().for_each(|value| *value /= divisor);
        for other in
            table.iter_mut().filter(|other| other.get(pivot).is_some_and(|&value| value != 0.0))
        {
            let factor = other[pivot];
            other.iter_mut().zip(&line).for_each(|(value, part)| *value -= factor * part);
        }
        table[place] = line;
        picked.push(pivot);
    }
    Some(picked.into_iter().zip(table.into_iter().map(|mut line| line.split_off(count))).collect())
}
