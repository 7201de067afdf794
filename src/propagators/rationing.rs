//! Rationing, for a filter that reads the whole of a large constraint. Each waking earns it a fixed
//! number of steps, so n decisions cost it time linear in n. Failures show that the search needs
//! it, and earn it free runs.

use super::backoff;
use crate::engine::{
    Atom, Context, Engine, Past, Priority, Propagation, Propagator, Status, Subscriptions,
};
use crate::tuning::large::{FIRST_FREE_RUNS, MAX_FREE_RUNS, MAX_SAVED_STEPS, STEPS_PER_WAKING};

/// The engine charges for a change only when it is undone.
const STEPS_PER_CHANGE: i64 = 32;

pub(super) struct Ration {
    steps: i64,
    free_runs: u32,
    reward: u32,
}

impl Ration {
    pub(super) fn new() -> Self {
        Self { steps: MAX_SAVED_STEPS, free_runs: 0, reward: FIRST_FREE_RUNS }
    }

    /// Call it at each waking. It runs `filter` if that has been paid for.
    pub(super) fn run(
        &mut self,
        context: &mut Context<'_>,
        filter: impl FnOnce(&mut Context<'_>) -> Propagation,
    ) -> Propagation {
        self.steps = MAX_SAVED_STEPS.min(self.steps + STEPS_PER_WAKING);
        if self.steps < 0 && self.free_runs == 0 {
            return Ok(Status::Again);
        }
        let spent = |context: &Context<'_>| {
            context.steps() as i64 + STEPS_PER_CHANGE * i64::from(context.changes())
        };
        let before = spent(context);
        let outcome = filter(context);
        if outcome.is_err() {
            (self.free_runs, self.reward) = (self.reward, MAX_FREE_RUNS.min(2 * self.reward));
        } else if self.free_runs > 0 {
            self.free_runs -= 1;
        } else {
            self.steps -= spent(context) - before;
        }
        outcome
    }
}

/// Adds `filter`, which has no advisor and which correctness does not need. It is rationed if it
/// `is_large`, and otherwise it backs off.
pub(super) fn add(engine: &mut Engine, is_large: bool, filter: impl Propagator + 'static) {
    if is_large {
        engine.add_propagator(Rationed { filter, ration: Ration::new() });
    } else {
        backoff::add(engine, true, filter);
    }
}

struct Rationed<P> {
    filter: P,
    ration: Ration,
}

impl<P: Propagator> Propagator for Rationed<P> {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        self.filter.subscribe(subscriptions);
    }

    fn priority(&self) -> Priority {
        self.filter.priority()
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        self.ration.run(context, |context| self.filter.propagate(context))
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        self.filter.explain(atom, payload, past, out);
    }

    fn explanation_work(&self, atoms: usize) -> usize {
        self.filter.explanation_work(atoms)
    }
}
