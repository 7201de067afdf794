//! Learning that pays for itself: trials measure what the clauses achieve, and learning pauses
//! after a trial in which that is little. Work is counted, not timed, so runs repeat.

use crate::engine::{Counters, Engine};
use crate::tuning::search::{
    GOOD_LEVELS_LEFT_OUT, GOOD_USES, MAX_TRIAL_LENGTH, PAUSE_FACTOR, TRIAL_CLAUSES, TRIAL_WORK,
    WORK_PER_PROPAGATION,
};

#[derive(Debug)]
pub(super) struct Throttle {
    /// The length of the current trial, as a multiple of the first.
    length: u64,
    at_start: Counters,
    /// During a pause: the effort at which it ends.
    resume_at: Option<u64>,
}

impl Throttle {
    pub(super) fn new() -> Self {
        Self { length: 1, at_start: Counters::default(), resume_at: None }
    }

    /// Call it at each fixpoint.
    #[inline]
    pub(super) fn review(&mut self, failures: u64, engine: &mut Engine) {
        let (now, start) = (&engine.counters, &self.at_start);
        let is_due = match self.resume_at {
            // A model of clauses alone runs no propagator.
            Some(effort) => now.propagations + failures >= effort,
            None => {
                now.nogoods - start.nogoods >= self.length * TRIAL_CLAUSES
                    || now.explanation_work - start.explanation_work >= self.length * TRIAL_WORK
            }
        };
        if is_due {
            self.resume_at = match self.resume_at {
                Some(_) => None,
                None => self.judge(now).map(|pause| now.propagations + failures + pause),
            };
            self.at_start = *now;
            engine.set_learning(self.resume_at.is_none());
        }
    }

    /// Ends a trial, and says for how much effort to pause, if at all.
    fn judge(&mut self, now: &Counters) -> Option<u64> {
        self.length = (2 * self.length).min(MAX_TRIAL_LENGTH);
        let during = |count: fn(&Counters) -> u64| count(now) - count(&self.at_start);
        let clauses = during(|counters| counters.nogoods);
        let propagations = during(|counters| counters.propagations) + clauses;
        let explanations = during(|counters| counters.explanation_work) / WORK_PER_PROPAGATION;
        let reaches = |count, mean: f64| during(count) as f64 >= mean * clauses as f64;
        let pays = reaches(|counters| counters.clause_uses, GOOD_USES)
            || reaches(|counters| counters.levels_left_out, GOOD_LEVELS_LEFT_OUT)
                && explanations <= propagations;
        (!pays).then_some(PAUSE_FACTOR * (propagations + explanations))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether learning is on after one more trial with these counts for each clause.
    fn trial(
        throttle: &mut Throttle,
        engine: &mut Engine,
        [uses, left_out, work]: [u64; 3],
    ) -> bool {
        let (counters, clauses) = (&mut engine.counters, throttle.length * TRIAL_CLAUSES);
        counters.nogoods += clauses;
        counters.propagations += 10 * clauses;
        counters.clause_uses += uses * clauses;
        counters.levels_left_out += left_out * clauses;
        counters.explanation_work += work * clauses;
        throttle.review(0, engine);
        engine.store.is_learning()
    }

    #[test]
    fn learning_goes_on_while_clauses_are_reused_or_cheaply_skip_levels() {
        let (mut throttle, mut engine) = (Throttle::new(), Engine::new(true));
        assert!(trial(&mut throttle, &mut engine, [3, 0, 9_000]));
        assert!(trial(&mut throttle, &mut engine, [1, 5, 10]));
        assert!(!trial(&mut throttle, &mut engine, [1, 5, 9_000]));
    }

    #[test]
    fn a_pause_ends_in_a_new_trial() {
        let (mut throttle, mut engine) = (Throttle::new(), Engine::new(true));
        assert!(!trial(&mut throttle, &mut engine, [1, 0, 0]));
        let pause = PAUSE_FACTOR * 11 * TRIAL_CLAUSES;
        throttle.review(pause - 1, &mut engine);
        assert!(!engine.store.is_learning());
        throttle.review(pause, &mut engine);
        assert!(engine.store.is_learning());
        assert!(trial(&mut throttle, &mut engine, [2, 0, 0]));
    }
}
