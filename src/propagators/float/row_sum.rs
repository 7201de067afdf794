//! The objective plus multiples of rows, added up in interval arithmetic. Any multipliers give a true
//! bound (Neumaier and Shcherbina, *Safe bounds in linear and mixed-integer linear programming*, 2004).

use super::elimination::{Elimination, Equation, Fate};
use super::interval::{Interval, sum_down};
use super::meter::Meter;
use super::real::{Bound, Real};
use super::row::{Row, Sense};
use crate::engine::{Atom, Store};

/// What is left of terms that cancel as far as their literals tell, as a part of their magnitude.
const RESIDUE: f64 = 1e-12;
/// The same once the multipliers are intervals, which overstate it.
const WIDENED_RESIDUE: f64 = 1e-9;
/// How often a correction starts again without the inequalities that it would turn round.
const CORRECTION_TRIES: usize = 4;
/// The steps that a term takes in interval arithmetic.
const TERM_STEPS: usize = 5;

/// A lower bound on a sum of columns, with true atoms that imply it.
pub(super) struct Certificate {
    pub(super) bound: Bound,
    pub(super) because: Vec<Atom>,
}

impl Certificate {
    pub(super) fn exceeds(&self, value: f64) -> bool {
        self.bound.value > value || self.bound.value == value && self.bound.is_open
    }
}

pub(super) struct RowSum<'a> {
    /// A sign and a column, or else the empty sum.
    objective: Option<(f64, usize)>,
    rows: Vec<(&'a Row, Interval)>,
    /// By column: its coefficient, and the total magnitude of what was added up for that.
    pub(super) coefficients: Vec<Interval>,
    pub(super) magnitudes: Vec<f64>,
}

impl<'a> RowSum<'a> {
    pub(super) fn new(
        objective: Option<(f64, usize)>,
        rows: Vec<(&'a Row, Interval)>,
        columns: usize,
        meter: &mut Meter<'_>,
    ) -> Self {
        let (mut coefficients, mut magnitudes) =
            (vec![Interval::ZERO; columns], vec![0.0; columns]);
        if let Some((sign, column)) = objective {
            coefficients[column] = Interval::point(sign);
        }
        for &(row, times) in &rows {
            for &(factor, column) in &row.terms {
                let part = times * Interval::literal(factor);
                coefficients[column] = coefficients[column] + part;
                magnitudes[column] += part.magnitude();
            }
        }
        let terms: usize = rows.iter().map(|row| row.0.terms.len()).sum();
        meter.spend(TERM_STEPS * (terms + columns));
        Self { objective, rows, coefficients, magnitudes }
    }

    /// The least value of the sum within the bounds. What it has above `enough` pays for leaving
    /// out bounds that have moved little since the root.
    pub(super) fn certificate(&self, reals: &[Real], enough: f64, store: &Store) -> Certificate {
        let (mut bound, mut because, mut moved) = (Bound::closed(0.0), Vec::new(), Vec::new());
        for &(row, times) in &self.rows {
            bound.value = sum_down(bound.value, -(times * Interval::literal(row.rhs)).max);
            bound.is_open |= row.sense == Sense::Below && times.min > 0.0;
            because.extend(&row.because);
        }
        let terms = reals.iter().zip(&self.coefficients).filter(|term| *term.1 != Interval::ZERO);
        for (&real, &coefficient) in terms {
            let [now, at_root] = [real.interval(store), real.root_interval(store)]
                .map(|range| (coefficient * range.loosened()).min);
            bound.value = sum_down(bound.value, now.max(at_root));
            moved.extend((at_root < now).then(|| (sum_down(at_root, -now), real, coefficient)));
        }
        moved.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        for (loss, real, coefficient) in moved {
            if sum_down(bound.value, loss) > enough {
                bound.value = sum_down(bound.value, loss);
            } else {
                let needs = [coefficient.max > 0.0, coefficient.min < 0.0];
                let ends = real.bounds(store).into_iter().zip(needs);
                because.extend(ends.filter(|end| end.1).map(|end| end.0));
            }
        }
        Certificate { bound, because }
    }

    /// The sum with multipliers so wide that they surely hold some that leave out these `columns`,
    /// or as many of them as can be (Jansson, *Rigorous lower and upper bounds in linear
    /// programming*, 2004). Columns that are parallel as far as their literals tell count as
    /// parallel if they `are_endless`: they would otherwise meet at a value made of rounding error.
    pub(super) fn without(
        &self,
        columns: &[usize],
        are_endless: bool,
        ranges: &[Interval],
        meter: &mut Meter<'_>,
    ) -> Option<Self> {
        let mut rows = self.rows.clone();
        for _ in 0..CORRECTION_TRIES {
            let mut values: Vec<_> = rows.iter().map(|row| row.1).chain([Interval::ONE]).collect();
            let mut elimination = Elimination::new(self.equations(&rows, columns), values.len());
            let fates = elimination.solve(&mut values);
            meter.spend(2 * TERM_STEPS * elimination.operations);
            let fates = fates?;
            let keeps_sign =
                |row: &Row, times: Interval| row.sense == Sense::Equal || times.min >= 0.0;
            if rows.iter().zip(&values).any(|(row, &times)| !keeps_sign(row.0, times)) {
                let kept = rows.into_iter().zip(values).filter(|it| keeps_sign(it.0.0, it.1));
                rows = kept.map(|it| it.0).collect();
                continue;
            }
            let rows = rows.into_iter().zip(values).map(|(row, times)| (row.0, times));
            let mut sum = Self::new(self.objective, rows.collect(), ranges.len(), meter);
            for (&column, fate) in columns.iter().zip(fates) {
                let coefficient = sum.coefficients[column];
                let is_parallel = fate == Fate::Parallel
                    && are_endless
                    && !ranges[column].is_bounded()
                    && coefficient.contains(0.0)
                    && coefficient.magnitude() < WIDENED_RESIDUE * sum.magnitudes[column]
                    && self.coefficients[column].magnitude() < RESIDUE * self.magnitudes[column];
                if fate == Fate::Met || is_parallel {
                    sum.coefficients[column] = Interval::ZERO;
                }
            }
            return Some(sum);
        }
        None
    }

    /// For each of `columns`, that its coefficient is zero. The unknowns are the multipliers of
    /// `rows`, and last that of the objective.
    fn equations(&self, rows: &[(&Row, Interval)], columns: &[usize]) -> Vec<Equation> {
        let mut places = vec![None; self.coefficients.len()];
        columns.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
        let mut equations = vec![Equation::new(); columns.len()];
        let sums = rows.iter().map(|row| &row.0.terms[..]).chain([self.objective.as_slice()]);
        for (unknown, terms) in sums.enumerate() {
            for &(factor, column) in terms {
                let Some(place) = places[column] else { continue };
                let earlier = equations[place].pop_if(|term| term.0 == unknown);
                let factor = Interval::literal(factor);
                let factor = earlier.map_or(factor, |term| term.1 + factor);
                equations[place].extend((factor != Interval::ZERO).then_some((unknown, factor)));
            }
        }
        equations
    }
}
