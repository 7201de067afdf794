//! The sizes from which a constraint or a search is treated as large. docs/scaling.md has the
//! reasons.

/// A size up to which the method for small models is used.
#[derive(Clone, Copy)]
pub(crate) struct Threshold(u64);

impl Threshold {
    pub(crate) fn is_passed_by(self, size: usize) -> bool {
        #[cfg(test)]
        if IS_ALL_LARGE.get() {
            return true;
        }
        size as u64 > self.0
    }

    /// For the `pairs` of a variable and a value that `vars` variables make. A few for each
    /// variable cost linear memory, so they never pass.
    pub(crate) fn is_passed_by_pairs(self, pairs: u64, vars: usize) -> bool {
        self.is_passed_by(pairs.try_into().unwrap_or(usize::MAX))
            && pairs > SPARSE_VALUES * vars as u64
    }
}

const SPARSE_VALUES: u64 = if cfg!(test) { 1 } else { 8 };

/// The variables of an `all_different` or a `circuit`.
pub(crate) const DISTINCT_VARS: Threshold = Threshold(512);
/// Pairs of a variable and a value, each of which would get a literal.
pub(crate) const INVERSE_PAIRS: Threshold = Threshold(1 << 18);
pub(crate) const COUNTED_PAIRS: Threshold = Threshold(1 << 19);
/// The arcs of a subgraph or a flow.
pub(crate) const GRAPH_ARCS: Threshold = Threshold(1 << 12);
/// The nodes of a `dag`.
pub(crate) const ACYCLIC_NODES: Threshold = Threshold(1_024);
/// The variables that `nvalue` sorts at each run.
pub(crate) const SORTED_VARS: Threshold = Threshold(512);
/// The variables of a maximum or a minimum, and the branches of the tree that more are put in.
pub(crate) const EXTREMUM_VARS: Threshold = Threshold(512);
pub(crate) const EXTREMUM_BRANCHES: usize = if cfg!(test) { 2 } else { 32 };
/// The pairs that a reason of `lex_less` lists, or that it reads ahead.
pub(crate) const LEX_PAIRS: Threshold = Threshold(128);
/// The variables that a search chooses from, and the searches in a sequence.
pub(crate) const RANKED_VARS: Threshold = Threshold(2_048);
pub(crate) const SEARCHES: Threshold = Threshold(32);

/// In a large `all_different`, a variable with up to this many values is listed under each.
pub(crate) const NARROW_DOMAIN: u64 = if cfg!(test) { 2 } else { 64 };
/// The values that a model may remove at once from wider variables that its search ranks.
pub(crate) const MAX_RANKED_PAIRS: u64 = 1 << 22;
/// The same with several large `all_different`s. One alone takes the same values from all its
/// variables, so its removals tell the search less.
pub(crate) const MAX_CROSSED_PAIRS: u64 = 1 << 25;
/// With more arcs, a `circuit` does without its filter on components, which reads them all.
pub(crate) const MAX_CIRCUIT_ARCS: u64 = 1 << 19;
/// A `subcircuit` looks at this many nodes for one that keeps a chain from closing.
pub(crate) const MAX_SOUGHT_NODES: usize = if cfg!(test) { 4 } else { 512 };

// Rationing.
/// The steps that a filter earns at each waking, and those that it has in hand at first and at most.
pub(crate) const STEPS_PER_WAKING: i64 = if cfg!(test) { 16 } else { 512 };
pub(crate) const MAX_SAVED_STEPS: i64 = if cfg!(test) { 256 } else { 1 << 22 };
/// The free runs that its first failure earns. Each later one earns twice as many, up to a limit.
pub(crate) const FIRST_FREE_RUNS: u32 = if cfg!(test) { 1 } else { 8 };
pub(crate) const MAX_FREE_RUNS: u32 = 1_024;

#[cfg(test)]
thread_local! {
    static IS_ALL_LARGE: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Runs `test` with every threshold passed on this thread, so that brute force can follow.
#[cfg(test)]
pub(crate) fn with_all_large<T>(test: impl FnOnce() -> T) -> T {
    IS_ALL_LARGE.set(true);
    let result = test();
    IS_ALL_LARGE.set(false);
    result
}
