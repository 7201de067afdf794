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

    /// How often that has been asked.
    #[inline]
    pub(super) fn sheddings(&self) -> u32 {
        self.sheddings.load(Ordering::Relaxed)
    }
}
