//! How much of a search the relaxation may take. Where it prunes nothing, that is soon very little.

/// The steps that it may spend before it has earned any.
const FIRST_CREDIT: f64 = 1e6;
/// It saves up no more than this, and a run at the root takes no more, so that the thread can change hands.
pub(super) const SLICE: u64 = 2_000_000;
/// At full effort, a node is left unfinished only after this many.
const NODE_STEPS: u64 = 50 * SLICE;
/// However useless it has been, it gets this part of the other propagators' steps.
const LEAST_RATE: f64 = 0.01;
/// It gets its full rate if this part of its recent solves have ended in a conflict.
const GOOD_YIELD: f64 = 0.15;
/// The weight of the latest solve in that average.
const SMOOTHING: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Effort {
    /// It does not run.
    Asleep,
    /// It takes at most this many times the steps of the other propagators, and less unless it prunes.
    Adaptive(f64),
    /// It runs at every node.
    Full,
    /// The same without cuts, which a heuristic would not be paid back for.
    Diving,
}

pub(super) struct Budget {
    pub(super) effort: Effort,
    credit: f64,
    recent_yield: f64,
    /// The engine's steps when the credit was last brought up to date.
    steps_seen: u64,
}

impl Budget {
    pub(super) fn new(effort: Effort) -> Self {
        Self { effort, credit: FIRST_CREDIT, recent_yield: GOOD_YIELD, steps_seen: 0 }
    }

    /// The steps that a run may take when the engine has counted `steps`, if it may run at all.
    #[inline]
    pub(super) fn allowance(&mut self, steps: u64, is_root: bool) -> Option<u64> {
        let others = (steps - std::mem::replace(&mut self.steps_seen, steps)) as f64;
        match self.effort {
            Effort::Asleep => None,
            Effort::Full | Effort::Diving => Some(if is_root { SLICE } else { NODE_STEPS }),
            Effort::Adaptive(most) => {
                let merit = (self.recent_yield / GOOD_YIELD).min(1.0);
                let rate = LEAST_RATE + most * merit * merit;
                self.credit = (self.credit + rate * others).min(SLICE as f64);
                (self.credit > 0.0).then_some((self.credit as u64).max(SLICE / 10))
            }
        }
    }

    /// Pays for a run, after which the engine has counted `steps`.
    pub(super) fn spend(&mut self, steps: u64) {
        let spent = steps - std::mem::replace(&mut self.steps_seen, steps);
        if matches!(self.effort, Effort::Adaptive(_)) {
            self.credit -= spent as f64;
        }
    }

    pub(super) fn record_solve(&mut self, is_conflict: bool) {
        self.recent_yield += SMOOTHING * (f64::from(is_conflict) - self.recent_yield);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The part of all steps that solves take in the end, where each costs a hundred nodes.
    fn part_taken(is_conflict: bool) -> f64 {
        let (mut budget, mut steps, mut taken) = (Budget::new(Effort::Adaptive(1.0)), 0, 0);
        for _ in 0..1_000_000 {
            steps += 100;
            if budget.allowance(steps, false).is_some() {
                (steps, taken) = (steps + 10_000, taken + 10_000);
                budget.spend(steps);
                budget.record_solve(is_conflict);
            }
        }
        taken as f64 / steps as f64
    }

    #[test]
    fn it_keeps_its_rate_only_while_it_prunes() {
        assert!((0.49..0.52).contains(&part_taken(true)));
        assert!((0.005..0.03).contains(&part_taken(false)));
    }
}
