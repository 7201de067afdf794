//! Terms whose sum can take every value between its bounds, so that one number can stand for them.

use super::row::Term;
use crate::presolve::restore::Values;

#[derive(Clone, Default)]
pub(super) struct Pool {
    /// The lightest first.
    pub(super) terms: Vec<Term>,
    pub(super) least: i64,
    pub(super) greatest: i64,
}

impl Pool {
    /// Takes as many as leave no gap. They are part of one row, and their domains are ranges.
    pub(super) fn gather(mut terms: Vec<Term>) -> Self {
        terms.sort_by_key(|term| term.weight.abs());
        let mut pool = Self::default();
        for term in terms {
            if term.weight.abs() > pool.greatest - pool.least + 1 {
                break;
            }
            pool.least += term.least();
            pool.greatest += term.greatest();
            pool.terms.push(term);
        }
        pool
    }

    pub(super) fn total(&self, values: &Values<'_>) -> i64 {
        self.terms.iter().map(|term| term.weight * values.get(term.root)).sum()
    }

    /// Sets the roots so that the sum is as near to `total` as it can be.
    pub(super) fn share_out(&self, total: i64, values: &mut Values<'_>) {
        let mut left = (total - self.least).max(0);
        for term in self.terms.iter().rev() {
            let steps = (left / term.weight.abs()).min(term.max - term.min);
            left -= steps * term.weight.abs();
            values
                .set(term.root, if term.weight > 0 { term.min + steps } else { term.max - steps });
        }
    }
}
