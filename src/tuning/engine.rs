//! The numbers that steer learning and the keeping of clauses.

/// Those that can be set at run time. The search's `Params` describes each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub(crate) vsids_decay: f64,
    pub(crate) stable_decay: f64,
    pub(crate) reason_bumping: bool,
    pub(crate) clause_decay: f32,
    pub(crate) first_clause_limit: usize,
    pub(crate) clause_limit_step: usize,
    pub(crate) max_clause_limit: usize,
    pub(crate) core_lbd: u32,
    pub(crate) middle_lbd: u32,
    pub(crate) binary_minimisation: bool,
    pub(crate) old_reasons: bool,
    pub(crate) max_backjump: u32,
    pub(crate) inprocessing_effort: f64,
    pub(crate) inprocessing_period: u64,
    pub(crate) vivification: bool,
    pub(crate) vivify_tiers_first: bool,
    pub(crate) subsumption: bool,
    pub(crate) equivalences: bool,
    pub(crate) remove_fixed: bool,
    pub(crate) share_fixings: bool,
    pub(crate) shared_lbd: u32,
    pub(crate) shared_length: usize,
}

impl Settings {
    /// A small clause database propagates fast, and a large one forgets less, so its limit starts
    /// low and grows as the run turns out to be long.
    pub(crate) const DEFAULT: Self = Self {
        vsids_decay: 0.95,
        stable_decay: 0.97,
        reason_bumping: true,
        clause_decay: 0.999,
        first_clause_limit: 4_000,
        clause_limit_step: 300,
        max_clause_limit: 1_000_000,
        core_lbd: 2,
        middle_lbd: 6,
        binary_minimisation: true,
        old_reasons: true,
        max_backjump: 100,
        inprocessing_effort: 0.1,
        inprocessing_period: 2_000,
        vivification: true,
        vivify_tiers_first: true,
        subsumption: true,
        equivalences: true,
        remove_fixed: true,
        share_fixings: true,
        shared_lbd: 2,
        shared_length: 8,
    };
}

// Learning.
/// After this many conflicts without a request for the best literal, as in a search that follows
/// its annotation, the heap is no longer kept in order.
pub(crate) const MAX_IDLE_CONFLICTS: u32 = 200;
/// Chains of reasons longer than this seldom lead back into the clause.
pub(crate) const MAX_MINIMISING_DEPTH: u32 = 24;
/// Binary clauses shorten a nogood of up to this length, and this many of them are tried.
pub(crate) const MAX_BINARY_MINIMISED: usize = 32;
pub(crate) const MAX_BINARY_TRIES: usize = 256;
/// The reasons of a nogood are bumped if it has up to this many literals.
pub(crate) const MAX_REASON_BUMPED: usize = 64;

// The clause database.
/// Long clauses bring a reduction forward, once they take this many words and so many for each
/// clause that there is room for.
pub(crate) const MIN_CLAUSE_WORDS: usize = 1 << 22;
pub(crate) const WORDS_PER_CLAUSE: usize = 128;
/// However long they are, and however short memory is, there is room for this many new clauses.
pub(crate) const LEAST_ROOM: usize = 200;

// Long propagations.
/// A propagation this long is searched for a cycle of bounds, and again each time it doubles.
pub(crate) const SUSPECT_EVENTS: u32 = 512;
/// A bound counts as creeping once it has risen this often in one propagation.
pub(crate) const CREEPING_RISES: usize = 8;
/// A level that collects refuted decisions is first compacted at this many events.
pub(crate) const FIRST_COMPACTION: u32 = 1 << 14;
