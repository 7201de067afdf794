//! Variables, and the statements about them that the engine reasons with.

use std::ops::{Neg, Not};

/// An integer variable or its negation. The upper bound of `x` is minus the lower bound of
/// `-x`, so the engine only ever raises lower bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct IntVar(pub(super) u32);

impl IntVar {
    /// The constant zero.
    pub(crate) const ZERO: Self = Self(0);

    /// An index that differs between `x` and `-x`.
    #[inline]
    pub(super) fn side(self) -> usize {
        self.0 as usize
    }

    /// An index that `x` and `-x` share.
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.side() >> 1
    }

    #[inline]
    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub(crate) fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    /// Turns a value of this variable into one of its positive side, or back.
    #[inline]
    pub(super) fn orient(self, value: i64) -> i64 {
        // `i64::MIN` stays as it is, which is no variable's value either way.
        if self.is_negated() { value.wrapping_neg() } else { value }
    }

    #[inline]
    pub(crate) fn at_least(self, value: i64) -> Atom {
        Atom::Ge(self, value)
    }

    #[inline]
    pub(crate) fn at_most(self, value: i64) -> Atom {
        Atom::Ge(-self, value.saturating_neg())
    }

    #[inline]
    pub(crate) fn equals(self, value: i64) -> Atom {
        Atom::Eq(self.positive(), self.orient(value))
    }
}

impl Neg for IntVar {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A Boolean variable or its negation. It may stand for an atom on an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(pub(super) u32);

impl Lit {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    pub(super) fn from_index(index: usize) -> Self {
        Self((index as u32) << 1)
    }

    /// An index that differs between a literal and its negation.
    #[inline]
    pub(super) fn side(self) -> usize {
        self.0 as usize
    }

    /// An index that a literal and its negation share.
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.side() >> 1
    }

    #[inline]
    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub(crate) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    #[inline]
    pub(crate) fn holds(self) -> Atom {
        Atom::Lit(self)
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A statement about one variable. Build one with the methods of [`IntVar`], [`Lit`] and
/// [`View`](super::View), which keep the variable of `Eq` and `Ne` positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    Lit(Lit),
    Ge(IntVar, i64),
    Eq(IntVar, i64),
    Ne(IntVar, i64),
}

impl Atom {
    pub(crate) const TRUE: Self = Self::Lit(Lit::TRUE);
    pub(crate) const FALSE: Self = Self::Lit(Lit::FALSE);

    #[inline]
    pub(crate) fn negated_if(self, negate: bool) -> Self {
        if negate { !self } else { self }
    }
}

impl Not for Atom {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        match self {
            Self::Lit(lit) => Self::Lit(!lit),
            // Saturation is exact: no variable reaches either end of `i64`.
            Self::Ge(var, value) => Self::Ge(-var, 1_i64.saturating_sub(value)),
            Self::Eq(var, value) => Self::Ne(var, value),
            Self::Ne(var, value) => Self::Eq(var, value),
        }
    }
}

/// Narrows a bound for use in an atom. No variable reaches either end of `i64`, so the atom
/// keeps its meaning.
#[inline]
pub(crate) fn saturate(value: i128) -> i64 {
    value.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}
