//! An engine variable read as a real number.

use std::ops::Neg;

use super::interval::Interval;
use crate::base::{MAX_VALUE, float_code};
use crate::engine::{Atom, Store, View};

/// A bound moves only by at least this part of the width, or of its own magnitude. Smaller steps
/// could go on for ever.
const MIN_GAIN: f64 = 0.005;
/// The same at a coarse [`Pace`], and the least step there, as a part of the magnitude or of one.
const COARSE_GAIN: f64 = 0.3;
const COARSE_STEP: f64 = 1e-3;
/// An integer that is no wider takes every step.
const NARROW_INTEGER: f64 = 4_096.0;
/// Integers up to this are doubles too.
const MAX_EXACT: u64 = 1 << 53;
/// Above this magnitude, a bound with nothing opposite it must grow by leaps.
const LARGE: f64 = 1e12;
/// An interval this narrow, relative to its magnitude, holds only rounding error.
const NOISE: f64 = 1e-13;
/// No narrower interval is split. Near zero, its bounds move only by leaps.
pub(super) const LEAST_WIDTH: f64 = 1e-30;
/// Values below this are near enough to the absolute tolerance that it says nothing about them.
pub(super) const TINY: f64 = 1e-10;
/// Intervals are split off centre, so that a round number seldom lies on the cut.
const SPLIT_RATIO: f64 = 0.4837;
/// A magnitude that is tried first where the bounds allow far more.
const ORDINARY: f64 = 1_013.7;

/// A lower bound.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound {
    pub(crate) value: f64,
    /// Whether the value itself is excluded.
    pub(crate) is_open: bool,
}

impl Bound {
    pub(crate) fn closed(value: f64) -> Self {
        Self { value, is_open: false }
    }
}

/// How small the steps are by which linear rows move bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Pace {
    /// For a model with curves, whose planes are only as good as the bounds.
    #[default]
    Fine,
    /// For a linear model, whose relaxation already knows all that the steps would show.
    Coarse,
}

impl Pace {
    /// The lower bound of `real`, which lies in `now`, does not rise by less.
    #[inline]
    pub(super) fn least_gain(self, real: Real, now: Interval) -> f64 {
        let is_coarse = self == Self::Coarse && real.is_float && now.min.is_finite();
        if is_coarse { COARSE_GAIN * now.width().min(now.min.abs()) } else { 0.0 }
    }

    /// Whether the lower bound of `real`, which lies in `now`, may rise to `value`.
    pub(super) fn allows(self, real: Real, value: f64, now: Interval) -> bool {
        if !real.is_float {
            return now.width() <= NARROW_INTEGER || is_fine_gain(value.ceil(), now);
        }
        if self == Self::Fine {
            return is_fine_gain(value, now);
        }
        let least = self.least_gain(real, now).max(COARSE_STEP * now.min.abs().max(1.0));
        value >= now.max || is_leap(now.min, value) || value - now.min > least && now.min < LARGE
    }
}

fn is_leap(from: f64, to: f64) -> bool {
    to > if from < 0.0 { from / ORDINARY } else { from * ORDINARY }
}

fn is_fine_gain(value: f64, now: Interval) -> bool {
    let (gain, width) = (value - now.min, now.width());
    let is_stride =
        gain > MIN_GAIN * now.min.abs().max(1.0) && (now.min < LARGE || is_leap(now.min, value));
    let reaches_underflow = value > -f64::MIN_POSITIVE && now.min < -f64::MIN_POSITIVE;
    let keeps_its_scale = width > LEAST_WIDTH || !now.contains(0.0);
    value >= now.max
        || is_stride
        || gain == f64::INFINITY
        || gain > MIN_GAIN * width && keeps_its_scale
        || (is_leap(now.min, value) || reaches_underflow) && now.magnitude() < TINY
}

/// A float, or an integer that takes part in float arithmetic.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Real {
    pub(crate) view: View,
    pub(crate) is_float: bool,
}

impl Real {
    /// The lower bound that a least value of the view stands for.
    #[inline]
    pub(crate) fn bound_at(self, min: i64) -> Bound {
        match min as f64 {
            _ if self.is_float => {
                Bound { value: float_code::floor(min), is_open: !float_code::is_point(min) }
            }
            value if min.unsigned_abs() <= MAX_EXACT => Bound::closed(value),
            // The last integer stands for all beyond it.
            _ if min == -MAX_VALUE => Bound::closed(f64::NEG_INFINITY),
            value if value as i128 > min.into() => Bound::closed(value.next_down()),
            value => Bound::closed(value),
        }
    }

    #[inline]
    pub(crate) fn least(self, store: &Store) -> Bound {
        self.bound_at(store.min(self.view))
    }

    #[inline]
    pub(crate) fn interval(self, store: &Store) -> Interval {
        Interval::new(self.least(store).value, -(-self).least(store).value)
    }

    pub(super) fn root_interval(self, store: &Store) -> Interval {
        let least = |real: Self| real.bound_at(store.root_min(real.view)).value;
        Interval::new(least(self), -least(-self))
    }

    /// The atoms that give its bounds.
    pub(super) fn bounds(self, store: &Store) -> [Atom; 2] {
        [self.view, -self.view].map(|view| view.at_least(store.min(view)))
    }

    pub(crate) fn at_least(self, Bound { value, is_open }: Bound) -> Atom {
        self.view.at_least(match (self.is_float, is_open) {
            // What has underflowed may be printed as zero.
            (true, _) if value > 0.0 && value.is_subnormal() => i64::from(is_open),
            (true, _) => float_code::of(value) | i64::from(is_open),
            (false, false) => (value.ceil() as i64).min(MAX_VALUE),
            (false, true) => (value.floor() as i64).min(MAX_VALUE - 1) + 1,
        })
    }

    /// Whether a new lower bound gains enough to wake other propagators for.
    pub(super) fn is_worth_raising(self, value: f64, store: &Store) -> bool {
        !self.is_float || is_fine_gain(value, self.interval(store))
    }

    /// Whether nothing but rounding error is left to decide.
    pub(crate) fn is_narrow(self, store: &Store) -> bool {
        let now = self.interval(store);
        now.is_bounded() && now.width() <= (NOISE * now.magnitude()).max(LEAST_WIDTH)
    }

    /// Whether it is a float that is not fixed to a double, and can take only tiny values.
    pub(super) fn is_tiny(self, store: &Store) -> bool {
        let now = self.interval(store);
        self.is_float && now.width() > 0.0 && now.magnitude() < TINY
    }

    /// Whether it is zero, or too small for a normal double.
    pub(super) fn underflows(self, store: &Store) -> bool {
        self.is_float && store.min(self.view).min(store.min(-self.view)) >= -1
    }

    /// The code within a float's bounds that is nearest to `value`, if a solution can take any.
    pub(super) fn nearest_code(self, value: f64, store: &Store) -> Option<i64> {
        let (min, max) = (store.min(self.view), store.max(self.view));
        let code = if value.is_subnormal() { 0 } else { float_code::of(value) }.clamp(min, max);
        let is_usable = |code: &i64| (min..=max).contains(code) && float_code::has_value(*code);
        [code, code + 1, code - 1].into_iter().find(is_usable)
    }

    /// Whether it is too large for a double with a code.
    pub(super) fn overflows(self, store: &Store) -> bool {
        self.is_float && store.min(self.view).max(store.min(-self.view)) == float_code::BEYOND
    }

    /// The decision for the lower part of a float's interval, unless that is too narrow to split.
    pub(crate) fn lower_half(self, store: &Store) -> Option<Atom> {
        let now = self.interval(store);
        let half = self.view.at_most(float_code::of(split_point(now)) & !1);
        (!self.is_narrow(store) && !store.entails(half) && !store.entails(!half)).then_some(half)
    }
}

impl Neg for Real {
    type Output = Self;

    fn neg(self) -> Self {
        Self { view: -self.view, ..self }
    }
}

/// Near the middle or, if the far end is on another scale, a leap out from the near one.
fn split_point(interval: Interval) -> f64 {
    if -interval.min > interval.max {
        return -split_point(-interval);
    }
    let near = interval.min.max(1.0);
    let leap = (near * near.max(ORDINARY)).min(float_code::GREATEST);
    if interval.max > leap * ORDINARY {
        leap
    } else if interval.max > near * ORDINARY * ORDINARY {
        (near * interval.max).sqrt()
    } else {
        interval.min + SPLIT_RATIO * interval.width()
    }
}
