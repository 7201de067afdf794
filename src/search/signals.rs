//! How another thread steers a search.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

#[derive(Debug, Default)]
pub(crate) struct Signals {
    is_stopped: Arc<AtomicBool>,
    sheddings: AtomicU32,
}

impl Signals {
    pub(crate) fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub(crate) fn is_stopped(&self) -> bool {
        self.is_stopped.load(Ordering::Relaxed)
    }

    /// What [`stop`](Self::stop) sets, for an engine to watch.
    pub(super) fn stop_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.is_stopped)
    }

    /// Asks each engine to keep half as many learnt clauses from now on.
    pub(crate) fn shed_clauses(&self) {
        self.sheddings.fetch_add(1, Ordering::Relaxed);
    }
}

/// One worker's view of the requests to shed clauses.
pub(super) struct Listener<'a> {
    pub(super) signals: &'a Signals,
    sheddings_heard: u32,
}

impl<'a> Listener<'a> {
    pub(super) fn new(signals: &'a Signals) -> Self {
        Self { signals, sheddings_heard: 0 }
    }

    /// Whether there has been a request since the last call.
    #[inline]
    pub(super) fn is_memory_short(&mut self) -> bool {
        let sheddings = self.signals.sheddings.load(Ordering::Relaxed);
        std::mem::replace(&mut self.sheddings_heard, sheddings) != sheddings
    }
}
