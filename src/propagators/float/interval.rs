//! Interval arithmetic (Moore, *Interval Analysis*, 1966). It rounds outwards, and only where the
//! result is inexact.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// A literal has passed through the compiler's arithmetic and sixteen decimal digits. It is trusted
/// to this part of its magnitude.
const LITERAL_ERROR: f64 = 16.0 * f64::EPSILON;
/// Below this, the error of a product or quotient may itself be rounded.
const UNDERFLOW: f64 = 1e-290;
/// More than the absolute error of a function whose result is subnormal.
const SUBNORMAL_ERROR: f64 = f64::from_bits(16);

/// The reals from `min` to `max`. It is empty if they cross. An end is infinite only outwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) min: f64,
    pub(crate) max: f64,
}

impl Interval {
    pub(super) const ALL: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub(super) const EMPTY: Self = Self::new(f64::MAX, f64::MIN);
    pub(super) const NOT_NEGATIVE: Self = Self::new(0.0, f64::INFINITY);
    pub(super) const ZERO: Self = Self::point(0.0);
    pub(super) const ONE: Self = Self::point(1.0);

    pub(super) const fn new(min: f64, max: f64) -> Self {
        Self { min, max }
    }

    pub(super) const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// All that lies within this part of `value`, which may have overflowed or underflowed.
    pub(super) fn around(value: f64, error: f64) -> Self {
        let radius = error * value.abs().min(f64::MAX) + SUBNORMAL_ERROR;
        Self::new(value.min(f64::MAX) - radius, value.max(f64::MIN) + radius)
    }

    /// What a number in the model may have meant, so that 0.1 + 0.2 can be 0.3. Whole numbers and
    /// short binary fractions mean themselves.
    pub(crate) fn literal(value: f64) -> Self {
        let is_short = value.to_bits().trailing_zeros() >= 20;
        if is_short || value.abs() < 9e15 && value == value as i64 as f64 {
            Self::point(value)
        } else {
            Self::around(value, LITERAL_ERROR)
        }
    }

    /// With each end read as a literal, which a bound may well be.
    pub(crate) fn loosened(self) -> Self {
        Self::new(Self::literal(self.min).min, Self::literal(self.max).max)
    }

    pub(super) fn is_empty(self) -> bool {
        self.min > self.max
    }

    pub(super) fn is_bounded(self) -> bool {
        self.min.is_finite() && self.max.is_finite()
    }

    pub(super) fn contains(self, value: f64) -> bool {
        self.min <= value && value <= self.max
    }

    pub(crate) fn width(self) -> f64 {
        self.max - self.min
    }

    pub(crate) fn magnitude(self) -> f64 {
        self.max.max(-self.min)
    }

    /// Not finite unless the interval is bounded.
    pub(super) fn middle(self) -> f64 {
        self.min.midpoint(self.max)
    }

    pub(super) fn nearest(self, value: f64) -> f64 {
        value.max(self.min).min(self.max)
    }

    pub(super) fn intersect(self, other: Self) -> Self {
        let common = Self::new(self.min.max(other.min), self.max.min(other.max));
        if common.is_empty() { Self::EMPTY } else { common }
    }

    pub(super) fn hull(self, other: Self) -> Self {
        Self::new(self.min.min(other.min), self.max.max(other.max))
    }

    /// `function` of this, unless it is empty.
    pub(super) fn and_then(self, function: impl FnOnce(Self) -> Self) -> Self {
        if self.is_empty() { Self::EMPTY } else { function(self) }
    }

    pub(super) fn abs(self) -> Self {
        Self::new(self.min.max(-self.max).max(0.0), self.magnitude())
    }

    /// Extended division: the values in `within` whose product with some value of `factor` lies in this.
    pub(super) fn divide_within(self, factor: Self, within: Self) -> Self {
        if self.contains(0.0) && factor.contains(0.0) {
            return within;
        }
        let half = |product: Self, factor: Self| match factor.intersect(Self::NOT_NEGATIVE) {
            factor if factor.max <= 0.0 => Self::EMPTY,
            factor => {
                let least = |top: f64| {
                    quotient_down(top, if top < 0.0 { factor.min.abs() } else { factor.max })
                };
                Self::new(least(product.min), -least(-product.max)).intersect(within)
            }
        };
        half(self, factor).hull(half(-self, -factor))
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.max, -self.min)
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(sum_down(self.min, other.min), -sum_down(-self.max, -other.max))
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self.min == self.max {
            let other = if self.min < 0.0 { -other } else { other };
            let least = |end| product_down(self.min.abs(), end);
            return Self::new(least(other.min), -least(-other.max));
        }
        let least = |ours: Self| {
            let with = |end| product_down(end, other.min).min(product_down(end, other.max));
            with(ours.min).min(with(ours.max))
        };
        Self::new(least(self), -least(-self))
    }
}

impl Div for Interval {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        self.divide_within(divisor, Self::ALL)
    }
}

/// `rounded`, or the double below it if the true value is less. Overflow is held back.
fn step_down(rounded: f64, is_too_high: bool) -> f64 {
    if is_too_high { rounded.next_down() } else { rounded.min(f64::MAX) }
}

/// The same where the rounding error is not known, but the true sign is.
fn step_down_tiny(rounded: f64, is_positive: bool) -> f64 {
    if is_positive { rounded.next_down().max(0.0) } else { rounded.next_down() }
}

pub(super) fn sum_down(left: f64, right: f64) -> f64 {
    // Knuth's two-sum gives the rounding error exactly.
    let sum = left + right;
    let part = sum - left;
    step_down(sum, (left - (sum - part)) + (right - part) < 0.0)
}

pub(super) fn product_down(left: f64, right: f64) -> f64 {
    if left == 0.0 || right == 0.0 {
        return 0.0;
    }
    let product = left * right;
    if product.abs() < UNDERFLOW {
        return step_down_tiny(product, (left < 0.0) == (right < 0.0));
    }
    step_down(product, left.mul_add(right, -product) < 0.0)
}

/// The divisor is not negative, and the quotient is defined in the limit.
pub(super) fn quotient_down(top: f64, bottom: f64) -> f64 {
    let quotient = top / bottom;
    if top.abs() < UNDERFLOW || quotient.abs() < UNDERFLOW {
        return if top == 0.0 { 0.0 } else { step_down_tiny(quotient, top > 0.0) };
    }
    step_down(quotient, quotient.mul_add(bottom, -top) > 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_inexact_results_are_widened() {
        let [tenth, three, quarter] = [0.1, 3.0, 0.25].map(Interval::point);
        assert_eq!((three + quarter) * three / quarter, Interval::point(39.0));
        for inexact in [tenth + three, tenth * three, tenth / three, -tenth / three] {
            assert_eq!(inexact.min.next_up(), inexact.max);
        }
    }

    #[test]
    fn division_by_an_interval_with_zero_keeps_each_side() {
        let (product, factor) = (Interval::new(2.0, 4.0), Interval::new(-1.0, 2.0));
        assert_eq!(
            product.divide_within(factor, Interval::new(-1.0, 9.0)),
            Interval::new(1.0, 9.0)
        );
        assert!((product / Interval::ZERO).is_empty());
    }
}
