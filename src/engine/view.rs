//! Affine views (Schulte and Tack, "View-Based Propagator Derivation", Constraints 2013):
//! `scale * var + offset` without a variable or propagator of its own.

use std::ops::Neg;

use super::atom::{Atom, IntVar, saturate};

/// `scale * var + offset`, with a positive scale. Like a variable, it stays clear of both ends
/// of `i64`; [`Store::affine`](super::Store::affine) sees to that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct View {
    pub(super) var: IntVar,
    pub(super) scale: u32,
    pub(super) offset: i64,
}

impl View {
    pub(crate) fn constant(value: i64) -> Self {
        Self { var: IntVar::ZERO, scale: 1, offset: value }
    }

    pub(crate) fn var(self) -> IntVar {
        self.var
    }

    #[inline]
    pub(crate) fn scale(self) -> i64 {
        self.scale.into()
    }

    pub(crate) fn offset(self) -> i64 {
        self.offset
    }

    /// The view's value when its variable takes `inner`, a value within its initial bounds.
    #[inline]
    pub(crate) fn outer(self, inner: i64) -> i64 {
        // The result fits, even where the product alone does not.
        inner.wrapping_mul(self.scale()).wrapping_add(self.offset)
    }

    /// The least value of the variable at which the view is at least `outer`.
    #[inline]
    pub(super) fn inner_ceil(self, outer: i64) -> i64 {
        if self.scale == 1 { outer.saturating_sub(self.offset) } else { self.divide(outer).0 }
    }

    /// The value of the variable at which the view equals `outer`.
    #[inline]
    pub(super) fn inner(self, outer: i64) -> Option<i64> {
        if self.scale == 1 {
            return Some(outer.saturating_sub(self.offset));
        }
        let (inner, is_exact) = self.divide(outer);
        is_exact.then_some(inner)
    }

    /// `(outer - offset) / scale` rounded up, and whether it is exact.
    fn divide(self, outer: i64) -> (i64, bool) {
        let shifted = i128::from(outer) - i128::from(self.offset);
        let scale = i128::from(self.scale);
        let floor = shifted.div_euclid(scale);
        let is_exact = floor * scale == shifted;
        (saturate(floor + i128::from(!is_exact)), is_exact)
    }

    #[inline]
    pub(crate) fn at_least(self, value: i64) -> Atom {
        self.var.at_least(self.inner_ceil(value))
    }

    #[inline]
    pub(crate) fn at_most(self, value: i64) -> Atom {
        (-self).at_least(value.saturating_neg())
    }

    #[inline]
    pub(crate) fn equals(self, value: i64) -> Atom {
        self.inner(value).map_or(Atom::FALSE, |inner| self.var.equals(inner))
    }

    #[inline]
    pub(crate) fn differs(self, value: i64) -> Atom {
        !self.equals(value)
    }

    /// The inverse of [`at_least`](Self::at_least), [`equals`](Self::equals) and
    /// [`differs`](Self::differs): the least `value` from which they build `atom`.
    #[inline]
    pub(crate) fn value_in(self, atom: Atom) -> i64 {
        let outer = |inner: i128| inner * i128::from(self.scale) + i128::from(self.offset);
        saturate(match atom {
            Atom::Ge(var, bound) => {
                debug_assert_eq!(var, self.var);
                outer(i128::from(bound) - 1) + 1
            }
            Atom::Eq(_, value) | Atom::Ne(_, value) => outer(self.var.orient(value).into()),
            Atom::Lit(_) => unreachable!("a literal has no value"),
        })
    }
}

impl From<IntVar> for View {
    #[inline]
    fn from(var: IntVar) -> Self {
        Self { var, scale: 1, offset: 0 }
    }
}

impl Neg for View {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { var: -self.var, scale: self.scale, offset: -self.offset }
    }
}
