//! What a turn that has improved something was worth.

use crate::search::Gains;

/// A rise of the bound counts as a whole win if it closes this part of the gap.
const WHOLE_RISE: f64 = 0.02;

/// The incumbent's cost, and the bound.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub(super) cost: Option<i64>,
    pub(super) bound: i64,
}

impl Gap {
    pub(super) const UNKNOWN: Self = Self { cost: None, bound: i64::MIN };

    pub(super) fn gain_since(self, last: Self, gains: &mut Gains) -> f64 {
        match (last.cost, self.cost) {
            (Some(before), Some(now)) if before != now => gains.rate(before.abs_diff(now)),
            (Some(cost), _) if last.bound < self.bound => {
                let closed = last.bound.abs_diff(self.bound) as f64
                    / cost.abs_diff(last.bound).max(1) as f64;
                (closed / WHOLE_RISE).min(1.0)
            }
            (Some(_), _) => 0.3,
            (None, _) => 1.0,
        }
    }
}
