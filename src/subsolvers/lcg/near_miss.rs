//! Taking values from the nearest that local search has come to a solution.

use crate::engine::Snapshot;
use crate::search::Worker;

/// If so many runs have found no solution near it, there may well be none.
const MAX_RUNS: u32 = 8;

#[derive(Default)]
pub(super) struct Following {
    /// How many constraints the last near miss broke, and the runs that it has had.
    violated: usize,
    runs: u32,
}

impl Following {
    pub(super) fn is_ready(&self, worker: &Worker<'_>) -> bool {
        let is_fresh =
            |violated| violated == 0 || violated != self.violated || self.runs < MAX_RUNS;
        worker.space.incumbent.is_none()
            && worker.near_miss().is_some_and(|it| is_fresh(it.violated))
    }

    /// The values for one more run.
    pub(super) fn guide(&mut self, worker: &mut Worker<'_>) -> Option<Snapshot> {
        let miss = worker.near_miss()?.clone();
        let is_known = std::mem::replace(&mut self.violated, miss.violated) == miss.violated;
        self.runs = if is_known { self.runs.saturating_add(1) } else { 1 };
        Some(worker.snapshot(&miss.values))
    }
}
