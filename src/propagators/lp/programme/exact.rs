//! Exact arithmetic on inequalities.
//!
//! Every product goes through [`times`], which refuses a result of more than 102 bits. Sums need no check
//! of their own: it takes 2^25 of the largest products to overflow, which is more than any row has terms.

use num_integer::Integer;

use super::data::{Affine, MAX_MAGNITUDE, Range, Row};

pub(super) const PRODUCT_BITS: u32 = 102;

pub(super) fn bits(number: i128) -> u32 {
    i128::BITS - number.unsigned_abs().leading_zeros()
}

pub(super) fn times(a: i128, b: i128) -> Option<i128> {
    (bits(a) + bits(b) <= PRODUCT_BITS).then(|| a * b)
}

/// The nearest double. The processor converts 64 bits much faster than the library does 128.
pub(super) fn real(number: i128) -> f64 {
    #[inline(never)]
    fn wide(number: i128) -> f64 {
        number as f64
    }
    i64::try_from(number).map_or_else(|_| wide(number), |small| small as f64)
}

/// A whole number no larger than `a * x`: the largest, unless the product is long.
pub(super) fn product_below(a: i128, x: f64) -> Option<i128> {
    if x.abs() > MAX_MAGNITUDE as f64 {
        return None;
    }
    if x as i64 as f64 == x {
        return times(a, i128::from(x as i64));
    }
    let (mantissa, exponent, sign) = num_traits::Float::integer_decode(x);
    let shift = u32::from(exponent.unsigned_abs()).min(i128::BITS - 1);
    let product = match a.checked_mul(i128::from(mantissa) * i128::from(sign)) {
        Some(product) => product >> shift,
        None => {
            let product = real(a) * x;
            (product - product.abs() * 4.0 * f64::EPSILON).floor() as i128
        }
    };
    times(product, 1)
}

/// A whole number no smaller than `a * x`.
pub(super) fn product_above(a: i128, x: f64) -> Option<i128> {
    product_below(-a, x).map(|product| -product)
}

/// A lower bound on `a` times a column in `range`.
pub(super) fn least(a: i128, range: Range) -> Option<i128> {
    match a.signum() {
        0 => Some(0),
        1 => product_below(a, range.min),
        _ => product_below(a, range.max),
    }
}

/// An upper bound on `a` times a column in `range`.
pub(super) fn most(a: i128, range: Range) -> Option<i128> {
    least(-a, range).map(|product| -product)
}

/// A lower bound on `sign` times a whole-valued expression.
pub(super) fn least_of(sign: i128, affine: &Affine, ranges: &[Range]) -> Option<i128> {
    let terms = affine.terms.iter().map(|&(column, a)| least(sign * i128::from(a), ranges[column]));
    Some(terms.sum::<Option<i128>>()? + sign * i128::from(affine.constant))
}

/// The greatest common divisor, or one as soon as it is known to be below `useful`.
pub(super) fn common_divisor(numbers: impl Iterator<Item = i128>, useful: i128) -> i128 {
    let mut divisor = 0;
    for number in numbers.filter(|&number| number != 0) {
        if divisor == 0 || number % divisor != 0 {
            divisor = number.gcd(&divisor);
        }
        if divisor < useful.max(2) {
            return 1;
        }
    }
    divisor.max(1)
}

/// A small whole factor, up to `limit`, that makes all the ratios whole within a relative `tolerance`.
/// Each ratio's denominator comes from its continued fraction.
pub(super) fn common_denominator(
    ratios: impl Iterator<Item = f64>,
    tolerance: f64,
    limit: f64,
) -> Option<f64> {
    let mut common = 1.0;
    for ratio in ratios {
        let target = ratio.abs() * common;
        let (mut rest, mut previous, mut denominator) = (target, 0.0, 1.0);
        while (target * denominator - (target * denominator).round()).abs()
            > tolerance * target * denominator
        {
            rest = 1.0 / rest.fract();
            (previous, denominator) = (denominator, rest.floor() * denominator + previous);
            if common * denominator > limit {
                return None;
            }
        }
        common *= denominator;
    }
    (common <= limit).then_some(common)
}

/// `sum(coefficient * column) <= bound`.
#[derive(Clone, Debug, Default)]
pub(super) struct Inequality {
    pub(super) terms: Vec<(usize, i128)>,
    pub(super) bound: i128,
}

impl Inequality {
    /// The upper and the lower side of a row, where it has them.
    pub(super) fn sides(row: &Row) -> impl Iterator<Item = Self> {
        [(1, row.upper), (-1, row.lower)].into_iter().filter_map(|(sign, bound): (i128, _)| {
            let bound = sign * bound?;
            let terms =
                row.terms.iter().map(|&(column, a)| (column, sign * i128::from(a))).collect();
            Some(Self { terms, bound })
        })
    }

    /// Adds `factor * affine` to the left side.
    pub(super) fn add(&mut self, factor: i128, affine: &Affine) -> Option<()> {
        for &(column, coefficient) in &affine.terms {
            self.terms.push((column, times(factor, coefficient.into())?));
        }
        self.bound -= times(factor, affine.constant.into())?;
        Some(())
    }

    /// Sorts the terms, and leaves each column once and no zero.
    pub(super) fn merge_terms(&mut self) {
        self.terms.sort_unstable_by_key(|term| term.0);
        self.terms.dedup_by(|term, kept| {
            let is_same = term.0 == kept.0;
            if is_same {
                kept.1 += term.1;
            }
            is_same
        });
        self.terms.retain(|term| term.1 != 0);
    }

    pub(super) fn largest(&self) -> i128 {
        self.terms.iter().map(|term| term.1.abs()).max().unwrap_or(0)
    }

    pub(super) fn is_integral(&self, ranges: &[Range]) -> bool {
        self.terms.iter().all(|term| ranges[term.0].is_integer)
    }

    /// By how much the left side can exceed the bound. It always holds if that is not positive.
    pub(super) fn excess(&self, ranges: &[Range]) -> Option<i128> {
        Some(
            self.terms.iter().map(|&(column, a)| most(a, ranges[column])).sum::<Option<i128>>()?
                - self.bound,
        )
    }

    /// Coefficient strengthening: no integer column needs a coefficient above the excess, since one step
    /// from its worst value already satisfies the inequality.
    pub(super) fn clip(&mut self, ranges: &[Range]) {
        let Some(excess) = self.excess(ranges).filter(|&excess| excess > 0) else { return };
        for (column, a) in &mut self.terms {
            if ranges[*column].is_integer
                && a.abs() > excess
                && let Some(change) = most(*a - a.signum() * excess, ranges[*column])
            {
                self.bound -= change;
                *a = a.signum() * excess;
            }
        }
    }

    /// Divides by the greatest common divisor if that is at least `useful`. Over integers it rounds the bound down.
    pub(super) fn reduce(&mut self, ranges: &[Range], useful: i128) {
        let bound = (!self.is_integral(ranges)).then_some(self.bound);
        let divisor = common_divisor(self.terms.iter().map(|term| term.1).chain(bound), useful);
        if divisor > 1 {
            self.terms.iter_mut().for_each(|term| term.1 /= divisor);
            self.bound = self.bound.div_euclid(divisor);
        }
    }

    /// Nothing if a coefficient is too large.
    pub(super) fn to_row(&self) -> Option<Row> {
        (self.largest() <= MAX_MAGNITUDE.into()).then(|| Row {
            terms: self.terms.iter().map(|&(column, a)| (column, a as i64)).collect(),
            lower: None,
            upper: Some(self.bound),
        })
    }
}

/// A sparse sum of terms, held densely.
#[derive(Clone, Debug, Default)]
pub(super) struct Accumulator {
    coefficients: Vec<i128>,
    /// A column that cancels and comes back is listed again.
    columns: Vec<usize>,
}

impl Accumulator {
    pub(super) fn new(columns: usize) -> Self {
        Self { coefficients: vec![0; columns], columns: Vec::new() }
    }

    pub(super) fn add(&mut self, column: usize, coefficient: i128) {
        if self.coefficients[column] == 0 {
            self.columns.push(column);
        }
        self.coefficients[column] += coefficient;
    }

    /// Adds a multiple of a row, whose largest coefficient is given.
    pub(super) fn add_row(&mut self, factor: i128, row: &Row, largest: i64) -> Option<()> {
        times(factor, largest.into())?;
        row.terms.iter().for_each(|&(column, a)| self.add(column, factor * i128::from(a)));
        Some(())
    }

    pub(super) fn clear(&mut self) {
        self.columns.drain(..).for_each(|column| self.coefficients[column] = 0);
    }

    /// Takes the terms that are not zero, each once.
    pub(super) fn take(&mut self) -> Vec<(usize, i128)> {
        let mut terms = Vec::with_capacity(self.columns.len());
        let taken = self
            .columns
            .drain(..)
            .map(|column| (column, std::mem::take(&mut self.coefficients[column])));
        terms.extend(taken.filter(|term| term.1 != 0));
        terms
    }
}
