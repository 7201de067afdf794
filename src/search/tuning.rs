//! The numbers that steer the search. Each was set by benchmark, and none changes an answer.
//!
//! Work is in the units of [`Engine::work`](crate::engine::Engine::work).

use super::rota::Share;

/// The work between two exchanges with the other threads: about a millisecond.
pub(super) const EXCHANGE_WORK: u64 = 20_000;
/// A strategy keeps its thread for at least this much work, so that caches stay warm.
pub(super) const TURN_WORK: u64 = 100_000;
/// The work of building an engine, for each variable and constraint.
pub(super) const BUILD_WORK: u64 = 10;
/// A win is remembered for this part of all the work so far, plus this much.
pub(super) const MEMORY_FRACTION: f64 = 0.2;
pub(super) const MEMORY_WORK: f64 = 1e6;

// The strategies on a thread.
pub(super) const LEAD_SHARE: Share = Share { least: 1.0, bonus: 0.0 };
pub(super) const SUPPORT_SHARE: Share = Share { least: 0.3, bonus: 1.0 };
pub(super) const NEIGHBOURHOODS_SHARE: Share = Share { least: 0.2, bonus: 2.0 };
pub(super) const CORES_SHARE: Share = Share { least: 0.15, bonus: 1.0 };

// The modes of the learner.
pub(super) const ANNOTATION_SHARE: Share = Share { least: 0.7, bonus: 1.0 };
pub(super) const ACTIVITY_SHARE: Share = Share { least: 1.0, bonus: 1.0 };
pub(super) const MERIT_SHARE: Share = Share { least: 0.25, bonus: 1.0 };
pub(super) const PROBING_SHARE: Share = Share { least: 0.1, bonus: 1.0 };
/// The failures in the shortest of Luby's runs.
pub(super) const LUBY_UNIT: u64 = 100;
/// Focused search restarts when its last few clauses tie this many times as many levels as usual.
pub(super) const FOCUS_FAILURES: u64 = 10;
pub(super) const FOCUS_MARGIN: f64 = 1.0;
/// A warm start is given up after this many failures.
pub(super) const WARM_START_FAILURES: u64 = 1_000;
/// With `relax_and_reconstruct`, one run in this many is free, so that a proof is possible.
pub(super) const FREE_RUN_PERIOD: u64 = 16;

/// The most boxes of floats, given up in one run, that later runs are kept out of.
pub(super) const MAX_GIVEN_UP: usize = 1_000;
/// Every so many failed tries at finding a point add a split of floats between tries, up to a limit.
pub(super) const POINT_PATIENCE: u32 = 2;
pub(super) const MAX_POINT_REST: u32 = 8;

// Neighbourhoods.
pub(super) const KIND_SHARE: Share = Share { least: 1.0, bonus: 8.0 };
pub(super) const NEIGHBOURHOOD_FAILURES: u64 = 50;
/// The part of the variables that a neighbourhood frees at first, and the factor that adapts it.
pub(super) const FIRST_FRACTION: f64 = 0.15;
pub(super) const FRACTION_STEP: f64 = 1.1;
/// The chance that a neighbourhood looks for a different solution that is merely as good.
pub(super) const PLATEAU_CHANCE: f64 = 0.3;
/// A constraint on more variables than this says little about which belong together.
pub(super) const MAX_GRAPH_ARITY: usize = 300;

// Cores.
pub(super) const CORE_FAILURES: u64 = 300;
/// The failures for each try at shrinking a core or raising its bound, and the largest core that
/// is shrunk.
pub(super) const REFINING_FAILURES: u64 = 10;
pub(super) const MAX_SHRUNK_CORE: usize = 30;
/// The work allowed for finding terms that exclude each other.
pub(super) const AT_MOST_ONE_WORK: u64 = 3_000_000;
