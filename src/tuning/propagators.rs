//! The numbers that choose a propagator, and how often it runs.

// Backoff for expensive propagators.
/// The credit that a run earns if it prunes or fails. Any other run costs one.
pub(crate) const BACKOFF_REWARD: u32 = 4;
/// The same where only failing counts.
pub(crate) const FAILURE_REWARD: u32 = 8;
pub(crate) const MAX_CREDIT: u32 = 1_000;
/// Without credit, it skips this many wake-ups after each run.
pub(crate) const BACKOFF_PERIOD: u32 = 50;

// Sums and comparisons.
/// From this many terms on, a sum is kept up to date instead of being added up at each run.
pub(crate) const INCREMENTAL_TERMS: usize = 4;
/// From this many terms on, a sum is split into partial sums.
pub(crate) const SPLIT_TERMS: usize = if cfg!(test) { 6 } else { 100 };
/// The same for the cost, which takes part in most conflicts of a proof.
pub(crate) const SPLIT_COST_TERMS: usize = if cfg!(test) { 4 } else { 12 };
/// A sum this long is split whatever the search asks, since each explanation would read it all.
pub(crate) const ALWAYS_SPLIT_TERMS: usize = 1 << 14;
/// An eager encoding adds up sums of this many terms by clauses, and makes this many at most.
pub(crate) const MIN_TOTALIZER_TERMS: usize = 3;
pub(crate) const MAX_EAGER_CLAUSES: usize = 1 << 21;
/// The most pairs of values for which a domain consistent equation on three variables
/// is turned into clauses.
pub(crate) const MAX_CLAUSE_PAIRS: u64 = 1 << 16;
/// Holes are copied between domains of up to this many values.
pub(crate) const MAX_SCANNED: u64 = 1 << 10;
/// Up to this many values get a literal each, which gives domain consistency. Wider ranges are
/// handled by their bounds.
pub(crate) const MAX_LISTED: usize = 128;

// Division. Here and for congruences, tests lower some limits to where brute force can follow.
/// A dividend with up to this many values is tied to its quotient and remainder by clauses.
pub(crate) const MAX_LISTED_DIVIDEND: u64 = if cfg!(test) { 6 } else { 64 };
/// A wider one loses the values whose results are ruled out, if that leaves this many ranges.
pub(crate) const MAX_DIVIDEND_RANGES: u64 = 1 << 12;
/// The most such values and ranges in a whole model.
pub(crate) const MAX_LISTED_DIVIDENDS: u64 = 1 << 18;
/// A division by a variable is domain consistent if its operands make this many pairs at most.
pub(crate) const MAX_DIVISION_PAIRS: u64 = 128;
/// `all_different` matches a dividend that has at most this many values for each of its variables.
pub(crate) const SCARCE_VALUES: u64 = 4;

// Congruences.
/// The most terms of equations that are collected in a model, and the most equations in a group.
pub(crate) const MAX_CONGRUENCE_TERMS: usize = 1 << 16;
pub(crate) const MAX_GROUPED_EQUATIONS: usize = 64;
/// Below this many values, bounds find by themselves what fits.
pub(crate) const WIDE_DOMAIN: u64 = if cfg!(test) { 3 } else { 64 };
/// From this many values on, trying each is hopeless.
pub(crate) const HUGE_DOMAIN: u64 = 1 << 20;
/// A group is followed below the root if its scaled terms have this many bits of freedom.
pub(crate) const STRIDED_BITS: u32 = if cfg!(test) { 3 } else { 16 };
/// At the root, domains of up to this many values lose each value that does not fit.
pub(crate) const MAX_SIEVED: u64 = 256;
/// The steps that a group may spend on trying such values one by one.
pub(crate) const PROBING_STEPS: usize = 1 << 14;
/// After this many wakings on one level, and each time that doubles, it splits into cases,
pub(crate) const CREEPING_WAKINGS: usize = if cfg!(test) { 2 } else { 1 << 10 };
/// for this many steps a waking.
pub(crate) const CASE_STEPS: usize = if cfg!(test) { 100 } else { 4 };
/// After a run, a group rests for this many wakings for each step that the run took,
pub(crate) const WAKINGS_PER_STEP: i64 = 16;
/// or for this many times fewer if it pruned.
pub(crate) const FRUITFUL_DISCOUNT: usize = 4;
/// The wakings that it has in hand at first, and at most.
pub(crate) const CONGRUENCE_CREDIT: i64 = if cfg!(test) { 1 << 20 } else { 1 << 17 };

// All-different and cardinality.
/// Régin's propagator takes time for each variable-value arc. Above this many, it needs `::domain`.
pub(crate) const MAX_DEFAULT_ARCS: u64 = 1 << 16;

// Scheduling.
/// The filters that take quadratic time are left out above this many tasks.
pub(crate) const MAX_QUADRATIC_TASKS: usize = 150;
/// Energetic reasoning is left out above this many, and skips at most this many wakings at a time.
pub(crate) const MAX_ENERGETIC_TASKS: usize = 100;
pub(crate) const MAX_ENERGETIC_REST: u32 = if cfg!(test) { 1 } else { 20_000 };
/// With more rectangles than this, edge finding along an axis starts without credit.
pub(crate) const MAX_TRUSTED_BOXES: usize = 64;
/// From this many tasks on, sweeps over a tree cost less than trying each rule on each task.
pub(crate) const THETA_TASKS: usize = if cfg!(test) { 4 } else { 32 };
/// With more tasks than this, a precedence literal for each pair costs too much memory.
pub(crate) const MAX_PAIRED_TASKS: usize = 400;
/// In a model that would get more such literals than this, only a few tasks get them.
pub(crate) const MAX_ORDER_LITERALS: usize = 1 << 18;
pub(crate) const FEW_PAIRED_TASKS: usize = 32;
/// With more tasks than this, the time-table keeps its profile from run to run.
pub(crate) const MAX_REBUILT_TASKS: usize = 400;
/// Time-tabling pushes a task past a segment with pointwise explanations only if that takes no
/// more steps than this.
pub(crate) const MAX_CROSSING_STEPS: i64 = 8;

// Look-ups in arrays.
/// The most values that the indices of a model's look-ups get literals for. Beyond that, only the
/// short ones get any.
pub(crate) const MAX_LISTED_INDICES: u64 = 1 << 19;
pub(crate) const SHORT_LOOKUP: u64 = 32;
/// An index without literals gets holes once it is down to this many values.
pub(crate) const MAX_SIEVED_INDICES: u64 = if cfg!(test) { 3 } else { 32 };
/// If the look-ups' arrays have more cells than this, each keeps only what its index can reach.
pub(crate) const MAX_LOOKUP_CELLS: usize = 1 << 22;

// Tables, automata and pairs.
/// A column with at most this many values stores a whole bit-set for each. With more, only the
/// words that are not zero are stored, so that memory stays linear in the size of the table.
pub(crate) const MAX_DENSE_VALUES: usize = 256;
/// If such wide columns have more values than this in a whole model, a table that would make more
/// than a few holes at once only moves the bounds.
pub(crate) const MAX_WIDE_TABLE_VALUES: usize = 1 << 20;
pub(crate) const MAX_TABLE_HOLES: u32 = 64;
/// Once a model's automata have unrolled to this many edges, all the steps of one share a table.
pub(crate) const MAX_UNROLLED_EDGES: usize = 1 << 21;
/// In a longer word than this, path costs may lag while the limit is far off.
pub(crate) const MAX_EXACT_LAYERS: usize = 256;
/// An explanation with this many removed values goes on with fixed variables where it can.
pub(crate) const MAX_LISTED_REMOVALS: usize = if cfg!(test) { 1 } else { 24 };
/// Without an annotation, exact pairs are used only up to this many moves between them.
pub(crate) const MAX_DEFAULT_MOVES: usize = 1 << 17;
/// An explanation by paths reads the whole graph. Above this many edges, steps between state
/// variables learn faster.
pub(crate) const MAX_EXPLAINED_EDGES: usize = 1 << 12;
/// Without an annotation, a pair is exact up to this many values.
pub(crate) const MAX_DEFAULT_EXACT: u128 = 1 << 12;

// The linear relaxation of floats.
/// Every few runs that prune nothing lengthen the rests by a waking, up to a limit.
pub(crate) const RELAXATION_PATIENCE: u32 = 4;
pub(crate) const MAX_RELAXATION_REST: u32 = 100;
