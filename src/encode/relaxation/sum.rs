//! Linear expressions on columns, with operators, so that a row reads as it would on paper.

use std::ops::{Add, Mul, Neg, Sub};

use smallvec::{SmallVec, smallvec};

use crate::propagators::lp::{Affine, MAX_MAGNITUDE};

/// A row's bound may be a coefficient times a column's bound, but no more.
const MAX_CONSTANT: u128 = 1 << 100;

/// `constant + sum(coefficient * column)`. A column may come more than once.
#[derive(Clone, Debug, Default)]
pub(super) struct Sum {
    pub(super) terms: SmallVec<[(usize, i128); 2]>,
    pub(super) constant: i128,
    /// Whether its arithmetic has overflowed, so that it means nothing.
    has_overflowed: bool,
}

impl Sum {
    pub(super) fn column(column: usize) -> Self {
        Self { terms: smallvec![(column, 1)], ..Self::default() }
    }

    pub(super) fn constant(constant: impl Into<i128>) -> Self {
        Self { constant: constant.into(), ..Self::default() }
    }

    /// The negation of one that is zero or one.
    pub(super) fn complement(self) -> Self {
        -self + 1
    }

    pub(super) fn is_constant(&self, value: i128) -> bool {
        self.terms.is_empty() && self.constant == value
    }

    /// Its terms in order, each column once, and its constant. It fails if a number is too large.
    pub(super) fn normalised(mut self) -> Option<(Vec<(usize, i64)>, i128)> {
        self.terms.sort_unstable_by_key(|term| term.0);
        let mut terms = Vec::with_capacity(self.terms.len());
        for alike in self.terms.chunk_by(|a, b| a.0 == b.0) {
            let factor = alike.iter().try_fold(0_i128, |sum, term| sum.checked_add(term.1))?;
            (factor.unsigned_abs() <= MAX_MAGNITUDE as u128).then_some(())?;
            terms.extend((factor != 0).then_some((alike[0].0, factor as i64)));
        }
        let fits = !self.has_overflowed && self.constant.unsigned_abs() <= MAX_CONSTANT;
        fits.then_some((terms, self.constant))
    }

    pub(super) fn affine(self) -> Option<Affine> {
        let (terms, constant) = self.normalised()?;
        let fits = constant.unsigned_abs() <= MAX_MAGNITUDE as u128;
        fits.then_some(Affine { terms, constant: constant as i64 })
    }

    fn checked(&mut self, result: Option<i128>) -> i128 {
        self.has_overflowed |= result.is_none();
        result.unwrap_or(0)
    }
}

impl Add for Sum {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.terms.extend(other.terms);
        self.has_overflowed |= other.has_overflowed;
        self + other.constant
    }
}

impl Add<i128> for Sum {
    type Output = Self;

    fn add(mut self, constant: i128) -> Self {
        self.constant = self.checked(self.constant.checked_add(constant));
        self
    }
}

impl Mul<i128> for Sum {
    type Output = Self;

    fn mul(mut self, factor: i128) -> Self {
        self.constant = self.checked(self.constant.checked_mul(factor));
        for index in 0..self.terms.len() {
            self.terms[index].1 = self.checked(self.terms[index].1.checked_mul(factor));
        }
        self
    }
}

impl Neg for Sum {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1
    }
}

impl Sub for Sum {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Sub<i128> for Sum {
    type Output = Self;

    fn sub(self, constant: i128) -> Self {
        self - Self::constant(constant)
    }
}

impl std::iter::Sum for Sum {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}
