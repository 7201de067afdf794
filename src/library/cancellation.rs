//! Stopping a search from another thread.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use crate::search::Signals;

/// Stops the searches that were given it or a clone, from any thread. Each returns its best
/// solution so far.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<Mutex<State>>);

#[derive(Debug, Default)]
struct State {
    is_cancelled: bool,
    searches: Vec<Weak<Signals>>,
}

impl Cancellation {
    /// One that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the searches that are running, and any that start later.
    pub fn cancel(&self) {
        let mut state = self.lock();
        state.is_cancelled = true;
        state
            .searches
            .drain(..)
            .filter_map(|search| search.upgrade())
            .for_each(|search| search.stop());
    }

    /// The signals for one search.
    pub(super) fn signals(&self) -> Arc<Signals> {
        let (mut state, signals) = (self.lock(), Arc::<Signals>::default());
        if state.is_cancelled {
            signals.stop();
        }
        state.searches.retain(|search| search.strong_count() > 0);
        state.searches.push(Arc::downgrade(&signals));
        signals
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
