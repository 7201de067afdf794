//! What a search counts, and the counts at which it stops.

use crate::propagators::lp::Family;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    /// Decisions made. A refuted decision is not counted again.
    pub(crate) nodes: u64,
    pub(crate) failures: u64,
    pub(crate) restarts: u64,
    pub(crate) nogoods: u64,
    pub(crate) backjumps: u64,
    pub(crate) vivified: u64,
    pub(crate) propagations: u64,
    pub(crate) peak_depth: u64,
    pub(crate) lp_iterations: u64,
    /// The moves that local search has tried.
    pub(crate) moves: u64,
    /// By [`Family`]: the cuts that have entered a simplex.
    pub(crate) cuts: [u64; Family::ALL.len()],
    /// The size of one engine before it searches.
    pub(crate) int_variables: u64,
    pub(crate) bool_variables: u64,
    pub(crate) propagators: u64,
}

/// Counts at which the search stops, over all threads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) nodes: u64,
    pub(crate) failures: u64,
    pub(crate) restarts: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { nodes: u64::MAX, failures: u64::MAX, restarts: u64::MAX }
    }
}

impl Counts {
    /// Adds what one worker has counted between `before` and `now`.
    pub(crate) fn add(&mut self, before: &Self, now: &Self) {
        self.nodes += now.nodes - before.nodes;
        self.failures += now.failures - before.failures;
        self.restarts += now.restarts - before.restarts;
        self.nogoods += now.nogoods - before.nogoods;
        self.backjumps += now.backjumps - before.backjumps;
        self.vivified += now.vivified - before.vivified;
        self.propagations += now.propagations - before.propagations;
        self.lp_iterations += now.lp_iterations - before.lp_iterations;
        self.moves += now.moves - before.moves;
        for (family, cuts) in self.cuts.iter_mut().enumerate() {
            *cuts += now.cuts[family] - before.cuts[family];
        }
        self.peak_depth = self.peak_depth.max(now.peak_depth);
        self.int_variables = self.int_variables.max(now.int_variables);
        self.bool_variables = self.bool_variables.max(now.bool_variables);
        self.propagators = self.propagators.max(now.propagators);
    }

    #[inline]
    pub(crate) fn reaches(&self, limits: &Limits) -> bool {
        self.nodes >= limits.nodes
            || self.failures >= limits.failures
            || self.restarts >= limits.restarts
    }

    /// The counts of one worker, now at `own`, at which these totals would reach `limits`.
    pub(crate) fn allowance(&self, own: &Self, limits: &Limits) -> Limits {
        Limits {
            nodes: limits.nodes.saturating_sub(self.nodes - own.nodes),
            failures: limits.failures.saturating_sub(self.failures - own.failures),
            restarts: limits.restarts.saturating_sub(self.restarts - own.restarts),
        }
    }
}
