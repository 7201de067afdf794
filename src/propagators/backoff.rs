//! Backoff for an expensive propagator that correctness does not need: it skips most of its runs
//! while they bring nothing.

use crate::engine::{
    Atom, Context, Engine, Past, Priority, Propagation, Propagator, Status, Subscriptions,
};
use crate::tuning::propagators::{BACKOFF_PERIOD, BACKOFF_REWARD, FAILURE_REWARD, MAX_CREDIT};

/// What keeps a filter running.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Merit {
    Pruning,
    /// For one that prunes all the time, mostly what cheaper ones would soon have.
    Failing,
}

/// Adds `filter`, which has no advisor. One that the model asked for by name should not back off.
pub(super) fn add(engine: &mut Engine, may_back_off: bool, filter: impl Propagator + 'static) {
    if may_back_off {
        add_with(engine, Merit::Pruning, filter);
    } else {
        engine.add_propagator(filter);
    }
}

pub(super) fn add_with(engine: &mut Engine, merit: Merit, filter: impl Propagator + 'static) {
    engine.add_propagator(Backoff { filter, merit, credit: MAX_CREDIT, skips_left: 0 });
}

/// Adds a filter that skips most of its runs until it has first failed.
pub(super) fn add_untrusted(engine: &mut Engine, filter: impl Propagator + 'static) {
    engine.add_propagator(Backoff { filter, merit: Merit::Failing, credit: 0, skips_left: 0 });
}

struct Backoff<P> {
    filter: P,
    merit: Merit,
    credit: u32,
    skips_left: u32,
}

impl<P: Propagator> Propagator for Backoff<P> {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        self.filter.subscribe(subscriptions);
    }

    fn priority(&self) -> Priority {
        self.filter.priority()
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        if self.skips_left > 0 && (self.merit == Merit::Pruning || context.level() > 0) {
            self.skips_left -= 1;
            return Ok(Status::Again);
        }
        let changes_before = context.changes();
        let outcome = self.filter.propagate(context);
        let has_pruned = outcome.is_err() || context.changes() != changes_before;
        self.credit = match self.merit {
            Merit::Pruning if has_pruned => MAX_CREDIT.min(self.credit + BACKOFF_REWARD),
            Merit::Failing if outcome.is_err() => MAX_CREDIT.min(self.credit + FAILURE_REWARD),
            _ => self.credit.saturating_sub(1),
        };
        self.skips_left = if self.credit == 0 { BACKOFF_PERIOD } else { 0 };
        outcome
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        self.filter.explain(atom, payload, past, out);
    }

    fn explanation_work(&self, atoms: usize) -> usize {
        self.filter.explanation_work(atoms)
    }
}
