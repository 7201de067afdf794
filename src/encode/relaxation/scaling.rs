//! Gives a row on floats whole coefficients, so that proofs and cuts need only integers.
//!
//! A literal that is a short decimal, to the digits that it is trusted to, is read as that decimal,
//! and its row is scaled by a power of ten. Any other row is scaled by a power of two and rounded,
//! and its right side moves outwards by what the rounding can be worth.

use super::matrix::Matrix;
use super::sum::Sum;
use crate::propagators::float::Interval;

/// A short decimal has no more digits than this, and no more places.
const MAX_DIGITS: f64 = 1e10;
const MAX_PLACES: i32 = 12;
/// A scaled row's largest coefficient is at most two to this power.
const BITS: i32 = 44;
/// Rounding can move the right side by no more than this, if both sides are to share one row.
const MAX_SHARED_ERROR: i128 = 1 << 16;

/// `sum <= 0`, and for an equation also `-sum <= 0`.
pub(super) enum Scaled {
    /// `lower <= sum <= upper`.
    Together { lower: i128, sum: Sum, upper: i128 },
    /// Each of these is at most zero, and the first stands for `sum <= 0`.
    Apart([Option<Sum>; 2]),
}

/// Scales `sum(coefficient * expression) - rhs`.
pub(super) fn scale(matrix: &Matrix, terms: &[(f64, Sum)], rhs: f64) -> Scaled {
    let largest = terms.iter().map(|term| term.0.abs()).fold(0.0, f64::max);
    let room = |largest: f64| 2.0_f64.powi(BITS - largest.log2().ceil() as i32);
    if !(1e-200..1e200).contains(&largest) {
        return Scaled::Apart([None, None]);
    }
    let exact_places = terms.iter().try_fold(0, |most, term| Some(places(term.0)?.max(most)));
    let fits = |places: &i32| largest * 10.0_f64.powi(*places) <= 2.0_f64.powi(BITS);
    let Some(exact_places) = exact_places.filter(fits) else {
        return round(matrix, terms, rhs, room(largest));
    };
    let rhs_places = places(rhs).map(|places| places.max(exact_places)).filter(fits);
    let unit = 10.0_f64.powi(rhs_places.unwrap_or(exact_places));
    let whole = |(factor, sum): &(f64, Sum)| sum.clone() * (factor * unit).round() as i128;
    let sum: Sum = terms.iter().map(whole).sum();
    if rhs_places.is_some() && (rhs * unit).abs() < 1e15 {
        return Scaled::Together { lower: 0, sum: sum - (rhs * unit).round() as i128, upper: 0 };
    }
    let is_whole = sum.terms.iter().all(|term| matrix.ranges[term.0].is_integer);
    let finer = if is_whole { 1.0 } else { room(largest * unit).max(1.0) };
    match ends(rhs, unit * finer) {
        Some([floor, ceiling]) => {
            // A sum of integers cannot use the fraction of its limit.
            let [lower, upper] = if is_whole { inward(rhs, unit) } else { [floor, ceiling] };
            Scaled::Together { lower, sum: sum * finer as i128, upper }
        }
        None => Scaled::Apart([None, None]),
    }
}

/// The decimal places of `value`, if it is a short decimal.
fn places(value: f64) -> Option<i32> {
    if value.fract() == 0.0 {
        return Some(0);
    }
    (1..=MAX_PLACES).find(|&places| {
        let scaled = value * 10.0_f64.powi(places);
        let error = (scaled - scaled.round()).abs();
        scaled.abs() < MAX_DIGITS && error <= 8.0 * f64::EPSILON * scaled.abs()
    })
}

fn times(value: f64, unit: f64) -> Interval {
    Interval::literal(value) * Interval::literal(unit)
}

/// The whole numbers around all that `value * unit` may mean, unless they are vast.
fn ends(value: f64, unit: f64) -> Option<[i128; 2]> {
    let range = times(value, unit);
    (range.magnitude() < 1e29).then(|| [range.min.floor() as i128, range.max.ceil() as i128])
}

/// The least whole number that may be at least `value * unit`, and the greatest that may be at most it.
fn inward(value: f64, unit: f64) -> [i128; 2] {
    let range = times(value, unit);
    [range.min.ceil() as i128, range.max.floor() as i128]
}

fn round(matrix: &Matrix, terms: &[(f64, Sum)], rhs: f64, unit: f64) -> Scaled {
    let together = || {
        let (mut sum, mut error) = (Sum::default(), 0_i128);
        for (factor, part) in terms {
            let [low, high] = ends(*factor, unit)?;
            if low < high {
                let (min, max) = matrix.bounds(part)?;
                error = error.checked_add((high - low).checked_mul(min.abs().max(max.abs()))?)?;
            }
            sum = sum + part.clone() * low;
        }
        let [lower, upper] = ends(rhs, unit).filter(|_| error <= MAX_SHARED_ERROR)?;
        Some(Scaled::Together { lower: lower - error, sum, upper: upper + error })
    };
    let side = |sign: f64| {
        let mut sum = Sum::constant(-ends(sign * rhs, unit)?[1]);
        for (factor, part) in terms {
            let [low, high] = ends(sign * factor, unit)?;
            // Rounding towards the nearer bound costs only what the part can go past zero.
            let below = matrix.min(part).map(|min| (min.saturating_neg().max(0), low));
            let above = matrix.max(part).map(|max| (max.max(0), high));
            let exact = (low == high).then_some((0, low));
            let (past_zero, whole) = [exact, below, above].into_iter().flatten().min()?;
            sum = sum + part.clone() * whole - (high - low).checked_mul(past_zero)?;
        }
        Some(sum)
    };
    together().unwrap_or_else(|| Scaled::Apart([1.0, -1.0].map(side)))
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use num_rational::BigRational;

    use super::*;
    use crate::propagators::lp::{Range, Source};

    fn exact(value: f64) -> BigRational {
        BigRational::from_float(value).unwrap()
    }

    fn value_at(sum: &Sum, point: &[f64]) -> BigRational {
        let whole = |number: i128| BigRational::from_integer(number.into());
        let terms = sum.terms.iter().map(|&(column, factor)| whole(factor) * exact(point[column]));
        terms.fold(whole(sum.constant), |total, term| total + term)
    }

    #[test]
    fn short_decimals_are_read_as_they_are_spelt() {
        let mut matrix = Matrix::default();
        let free = Range { min: f64::NEG_INFINITY, max: f64::INFINITY, is_integer: false };
        let [x, y] = [(); 2].map(|()| Sum::column(matrix.add_column(Source::Own, free)));
        let Scaled::Together { lower: 0, sum, upper: 0 } =
            scale(&matrix, &[(0.1 * 3.0, x), (-2.0, y)], 0.25)
        else {
            panic!("the row is not exact");
        };
        assert_eq!(sum.normalised(), Some((vec![(0, 30), (1, -200)], -25)));
    }

    /// The right side is worked out in doubles from a point of powers of two, so the point meets the
    /// equation as far as its literals tell.
    #[test]
    fn rounding_keeps_a_solution_and_cuts_off_a_point_beside_it() {
        let (mut together, mut apart) = (0, 0);
        for seed in 0..2_000 {
            let (mut rng, mut matrix) = (Rng::with_seed(seed), Matrix::default());
            let value = rng.choice([-1.0, 1.0]).unwrap() * 2.0_f64.powi(rng.i32(-3..10));
            let [below, above] =
                [(); 2].map(|()| rng.choice([0.0, 3.0, 1e9, f64::INFINITY]).unwrap());
            let range = Range {
                min: value - below,
                max: value + above,
                is_integer: value.abs() >= 1.0 && rng.bool(),
            };
            let factor = (rng.f64() - 0.5) * 10.0_f64.powi(rng.i32(-9..9));
            let terms = [(factor, Sum::column(matrix.add_column(Source::Own, range)))];
            let sides = match scale(&matrix, &terms, factor * value) {
                Scaled::Together { lower, sum, upper } => {
                    together += 1;
                    [sum.clone() - upper, -sum + lower]
                }
                Scaled::Apart([Some(one), Some(other)]) => {
                    apart += 1;
                    [one, other]
                }
                Scaled::Apart(_) => {
                    assert!(below.is_infinite() && above.is_infinite(), "seed {seed}");
                    continue;
                }
            };
            let holds =
                |value: f64| sides.iter().all(|side| value_at(side, &[value]) <= exact(0.0));
            assert!(holds(value) && !holds(value + 0.01) && !holds(value - 0.01), "seed {seed}");
        }
        assert!(together > 300 && apart > 300, "{together} and {apart}");
    }
}
