//! The numbers that steer the search.

/// An alternative's part of the work, relative to the others.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    pub(crate) least: f64,
    /// What it gets on top if all the recent wins are its own.
    pub(crate) bonus: f64,
}

/// The work between two exchanges with the other threads: about a millisecond.
pub(crate) const EXCHANGE_WORK: u64 = 20_000;
/// A strategy keeps its thread for at least this much work, so that caches stay warm.
pub(crate) const TURN_WORK: u64 = 100_000;
/// The work of building an engine, for each variable and constraint.
pub(crate) const BUILD_WORK: u64 = 10;
/// A win is remembered for this part of all the work so far, plus this much.
pub(crate) const MEMORY_FRACTION: f64 = 0.2;
pub(crate) const MEMORY_WORK: f64 = 1e6;

// The strategies on a thread.
pub(crate) const LEAD_SHARE: Share = Share { least: 1.0, bonus: 0.0 };
pub(crate) const SUPPORT_SHARE: Share = Share { least: 0.3, bonus: 1.0 };
pub(crate) const NEIGHBOURHOODS_SHARE: Share = Share { least: 0.2, bonus: 2.0 };
pub(crate) const CORES_SHARE: Share = Share { least: 0.15, bonus: 1.0 };

// The modes of the learner.
pub(crate) const ANNOTATION_SHARE: Share = Share { least: 0.7, bonus: 1.0 };
pub(crate) const ACTIVITY_SHARE: Share = Share { least: 1.0, bonus: 1.0 };
pub(crate) const MERIT_SHARE: Share = Share { least: 0.25, bonus: 1.0 };
pub(crate) const PROBING_SHARE: Share = Share { least: 0.1, bonus: 1.0 };
/// The failures in the shortest of Luby's runs.
pub(crate) const LUBY_UNIT: u64 = 100;
/// Focused search restarts when its last few clauses tie this many times as many levels as usual.
pub(crate) const FOCUS_FAILURES: u64 = 10;
pub(crate) const FOCUS_MARGIN: f64 = 1.0;
/// A warm start is given up after this many failures.
pub(crate) const WARM_START_FAILURES: u64 = 1_000;
/// With `relax_and_reconstruct`, one run in this many is free, so that a proof is possible.
pub(crate) const FREE_RUN_PERIOD: u64 = 16;

/// The most boxes of floats, given up in one run, that later runs are kept out of.
pub(crate) const MAX_GIVEN_UP: usize = 1_000;
/// Every so many failed tries at finding a point add a split of floats between tries, up to a limit.
pub(crate) const POINT_PATIENCE: u32 = 2;
pub(crate) const MAX_POINT_REST: u32 = 8;

// Neighbourhoods.
pub(crate) const KIND_SHARE: Share = Share { least: 1.0, bonus: 8.0 };
pub(crate) const NEIGHBOURHOOD_FAILURES: u64 = 50;
/// The part of the variables that a neighbourhood frees at first, and the factor that adapts it.
pub(crate) const FIRST_FRACTION: f64 = 0.15;
pub(crate) const FRACTION_STEP: f64 = 1.1;
/// The chance that a neighbourhood looks for a different solution that is merely as good.
pub(crate) const PLATEAU_CHANCE: f64 = 0.3;
/// A constraint on more variables than this says little about which belong together.
pub(crate) const MAX_GRAPH_ARITY: usize = 300;

// Cores.
pub(crate) const CORE_FAILURES: u64 = 300;
/// The failures for each try at shrinking a core or raising its bound, and the largest core that
/// is shrunk.
pub(crate) const REFINING_FAILURES: u64 = 10;
pub(crate) const MAX_SHRUNK_CORE: usize = 30;
/// The work allowed for finding terms that exclude each other.
pub(crate) const AT_MOST_ONE_WORK: u64 = 3_000_000;

// Choosing variables.
/// Conflict history averages its rewards with a weight that falls from the first of these to the
/// second, by the third at each failure (Liang, Ganesh, Poupart and Czarnecki, 2016).
pub(crate) const FIRST_WEIGHT: f32 = 0.4;
pub(crate) const LAST_WEIGHT: f32 = 0.06;
pub(crate) const WEIGHT_STEP: f32 = 1e-6;
/// The reward for being narrowed without a failure, relative to that with one.
pub(crate) const SUCCESS_REWARD: f32 = 0.9;
/// A variable is bisected once this many neighbouring values have been tried in a row.
pub(crate) const CREEPING_TRIES: u32 = 16;

// Learning that pauses.
/// The first trial ends after this many clauses, or this much work on explaining them.
pub(crate) const TRIAL_CLAUSES: u64 = 100;
pub(crate) const TRIAL_WORK: u64 = 2_000_000;
/// Each trial is twice as long as the last, up to this many times the first.
pub(crate) const MAX_TRIAL_LENGTH: u64 = 16;
/// Most clauses are used once, to refute a decision, which needs no clause. From this many uses
/// for each clause on, they prune elsewhere too.
pub(crate) const GOOD_USES: f64 = 1.4;
/// A clause that leaves out this many decisions on average lets the search skip subtrees.
pub(crate) const GOOD_LEVELS_LEFT_OUT: f64 = 1.0;
/// Steps of explanation that take about as long as one run of a propagator.
pub(crate) const WORK_PER_PROPAGATION: u64 = 50;
/// A pause is this many times as long as the trial before it.
pub(crate) const PAUSE_FACTOR: u64 = 30;
