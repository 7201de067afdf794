//! A linear constraint on numbered columns.

use smallvec::SmallVec;

use crate::base::allowance;
use crate::engine::Atom;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    AtMost,
    /// The simplex takes this for `AtMost`.
    Below,
    Equal,
}

/// `sum(coefficient * column) sense rhs`.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) terms: Vec<(f64, usize)>,
    pub(crate) sense: Sense,
    pub(crate) rhs: f64,
    /// What it takes for granted.
    pub(super) because: SmallVec<[Atom; 4]>,
}

impl Row {
    pub(crate) fn new(terms: Vec<(f64, usize)>, sense: Sense, rhs: f64) -> Self {
        Self { terms, sense, rhs, because: SmallVec::new() }
    }

    /// Both sides times `sign`, which is one or minus one.
    pub(crate) fn scaled(&self, sign: f64, sense: Sense) -> Self {
        let terms = self.terms.iter().map(|&(coefficient, column)| (sign * coefficient, column));
        Self { terms: terms.collect(), sense, rhs: sign * self.rhs, because: self.because.clone() }
    }

    /// The one or two inequalities that it stands for.
    pub(crate) fn halves(&self) -> Vec<Self> {
        match self.sense {
            Sense::Equal => [1.0, -1.0].map(|sign| self.scaled(sign, Sense::AtMost)).into(),
            _ => vec![self.clone()],
        }
    }

    /// By how much the left side exceeds the right at `point`, and the magnitude of it all.
    pub(super) fn excess(&self, point: &[f64]) -> (f64, f64) {
        let products = self.terms.iter().map(|&(coefficient, column)| coefficient * point[column]);
        (
            products.clone().sum::<f64>() - self.rhs,
            products.map(f64::abs).sum::<f64>() + self.rhs.abs(),
        )
    }

    /// Whether `point` misses it by at most this `part` of the checker's allowance.
    pub(super) fn is_met(&self, point: &[f64], part: f64) -> bool {
        let (excess, magnitude) = self.excess(point);
        let miss = if self.sense == Sense::Equal { excess.abs() } else { excess };
        miss <= part * allowance(magnitude)
    }

    /// The terms as the simplex takes them, with each column once.
    pub(super) fn entries(&self) -> Vec<(usize, f64)> {
        let mut entries: Vec<_> = self.terms.iter().map(|term| (term.1, term.0)).collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        entries.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
            next.0 == kept.0
        });
        entries
    }

    /// The bounds on the left side.
    pub(super) fn sides(&self) -> (f64, f64) {
        (if self.sense == Sense::Equal { self.rhs } else { f64::NEG_INFINITY }, self.rhs)
    }

    pub(super) fn largest_coefficient(&self) -> f64 {
        self.terms.iter().map(|term| term.0.abs()).fold(0.0, f64::max)
    }
}
