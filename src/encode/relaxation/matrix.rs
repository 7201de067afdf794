//! The columns and rows of a relaxation while it is being built.

use super::sum::Sum;
use crate::propagators::lp::{Range, Row, Source, Structure};

/// A big-M of more than this many times the row's largest coefficient only harms the arithmetic.
const MAX_BIG_M: i128 = 100_000_000;

#[derive(Default)]
pub(super) struct Matrix {
    pub(super) sources: Vec<Source>,
    pub(super) ranges: Vec<Range>,
    pub(super) rows: Vec<Row>,
    pub(super) structures: Vec<Structure>,
    /// The number of terms in all rows.
    pub(super) entries: usize,
}

impl Matrix {
    pub(super) fn add_column(&mut self, source: Source, range: Range) -> usize {
        self.sources.push(source);
        self.ranges.push(range);
        self.ranges.len() - 1
    }

    /// An integer that only the relaxation has. Each solution must give it some value.
    pub(super) fn new_integer(&mut self, min: f64, max: f64) -> Sum {
        Sum::column(self.add_column(Source::Own, Range { min, max, is_integer: true }))
    }

    /// A whole number that `sum` cannot exceed, if there is one.
    pub(super) fn max(&self, sum: &Sum) -> Option<i128> {
        sum.terms.iter().try_fold(sum.constant, |total, &(column, factor)| {
            let Range { min, max, .. } = self.ranges[column];
            let end = Some(if factor > 0 { max } else { min }).filter(|end| end.is_finite())?;
            let most = if end.fract() == 0.0 {
                factor.checked_mul(end as i128)?
            } else {
                let product = factor as f64 * end;
                (product + 4.0 * f64::EPSILON * product.abs()).ceil() as i128
            };
            total.checked_add(most)
        })
    }

    pub(super) fn min(&self, sum: &Sum) -> Option<i128> {
        self.max(&-sum.clone())?.checked_neg()
    }

    pub(super) fn bounds(&self, sum: &Sum) -> Option<(i128, i128)> {
        self.min(sum).zip(self.max(sum))
    }

    /// Adds `lower <= sum <= upper`, unless its numbers are too large. It says whether it holds now.
    pub(super) fn between(&mut self, lower: Option<i128>, sum: Sum, upper: Option<i128>) -> bool {
        let is_met = |end: Option<i128>, limit| end.is_some_and(|end| end <= limit);
        let is_redundant = upper.is_none_or(|upper| is_met(self.max(&sum), upper))
            && lower.is_none_or(|lower| is_met(self.max(&-sum.clone()), -lower));
        if is_redundant {
            return true;
        }
        let Some((terms, constant)) = sum.normalised() else { return false };
        if !terms.is_empty() {
            self.entries += terms.len();
            let [lower, upper] = [lower, upper].map(|end| end.map(|end| end - constant));
            self.rows.push(Row { terms, lower, upper });
        }
        true
    }

    pub(super) fn at_most(&mut self, small: Sum, large: Sum) -> bool {
        self.between(None, small - large, Some(0))
    }

    pub(super) fn equal(&mut self, left: Sum, right: Sum) -> bool {
        self.between(Some(0), left - right, Some(0))
    }

    /// If the 0-1 `condition` holds, `excess <= 0`: a big-M row with the least M that the bounds allow.
    pub(super) fn implies(&mut self, condition: &Sum, excess: Sum) -> bool {
        if condition.terms.is_empty() {
            return condition.constant == 0 || self.between(None, excess, Some(0));
        }
        let largest = excess.terms.iter().map(|term| term.1.saturating_abs()).max().unwrap_or(1);
        match self.max(&excess) {
            Some(..=0) => true,
            Some(most) if most / MAX_BIG_M <= largest => {
                self.at_most(excess, condition.clone().complement() * most)
            }
            _ => false,
        }
    }

    pub(super) fn implies_equal(&mut self, condition: &Sum, left: Sum, right: Sum) -> bool {
        if condition.is_constant(1) {
            return self.equal(left, right);
        }
        let difference = left - right;
        self.implies(condition, -difference.clone()) & self.implies(condition, difference)
    }
}
