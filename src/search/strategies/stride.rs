//! Objective probing: asking for more than the least improvement, so that the cost does not creep.

use crate::engine::Atom;
use crate::search::Component;
use crate::search::explorer::Explorer;

/// How much to ask for. It doubles while that succeeds.
#[derive(Debug, Default)]
pub(super) struct Stride {
    length: u64,
    /// Successes in a row.
    streak: u32,
}

impl Stride {
    /// What to assume in order to beat a solution of this `cost`. It never asks for more than half
    /// of what is possible.
    pub(super) fn target(&self, cost: i64, explorer: &Explorer<'_>) -> Atom {
        let least = explorer.cost.map_or(cost, |cost| cost.min(&explorer.engine.store));
        if self.streak < 2 || least >= cost || !explorer.problem.options.uses(Component::Strides) {
            return Atom::TRUE;
        }
        explorer
            .cheaper_than(cost.saturating_sub_unsigned(self.length.min(cost.abs_diff(least) / 2)))
    }

    pub(super) fn after_success(&mut self, gain: u64) {
        self.length = gain.saturating_add(self.length).min(gain.saturating_mul(2));
        self.streak += 1;
    }

    pub(super) fn after_failure(&mut self) {
        *self = Self::default();
    }
}
