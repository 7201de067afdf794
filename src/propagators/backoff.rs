//! Lets a dear filter, which the constraint does not need to be right, rest while it finds nothing.

use crate::engine::{Conflict, Context, Propagation, Status};

/// What a fruitful run earns. A fruitless one costs one.
const REWARD: u32 = 4;
const MAX_CREDIT: u32 = 1_000;
/// Without credit, it runs once in this many wakings.
const PERIOD: u32 = 50;

#[derive(Clone, Copy, Debug)]
pub(super) struct Backoff {
    /// `None` if it never rests.
    credit: Option<u32>,
    skips_left: u32,
    changes_before: u32,
}

impl Backoff {
    /// A filter that the model asked for by name does not rest.
    pub(super) fn new(may_rest: bool) -> Self {
        Self { credit: may_rest.then_some(MAX_CREDIT), skips_left: 0, changes_before: 0 }
    }

    /// Whether to run now. If so, pass the outcome to [`settle`](Self::settle).
    #[inline]
    pub(super) fn is_due(&mut self, context: &Context<'_>) -> bool {
        self.changes_before = context.changes();
        let is_due = self.skips_left == 0;
        self.skips_left -= u32::from(!is_due);
        is_due
    }

    pub(super) fn settle(
        &mut self,
        outcome: Result<(), Conflict>,
        context: &Context<'_>,
    ) -> Propagation {
        if let Some(credit) = &mut self.credit {
            let is_fruitful = outcome.is_err() || context.changes() != self.changes_before;
            *credit = if is_fruitful {
                MAX_CREDIT.min(*credit + REWARD)
            } else {
                credit.saturating_sub(1)
            };
            self.skips_left = if *credit == 0 { PERIOD } else { 0 };
        }
        outcome.map(|()| Status::Again)
    }
}
