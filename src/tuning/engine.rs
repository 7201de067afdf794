//! The numbers that steer learning and the keeping of clauses.

// Learning.
pub(crate) const LITERAL_DECAY: f64 = 0.95;
/// After this many conflicts without a request for the best literal, as in a search that follows
/// its annotation, the heap is no longer kept in order.
pub(crate) const MAX_IDLE_CONFLICTS: u32 = 200;
/// Chains of reasons longer than this seldom lead back into the clause.
pub(crate) const MAX_MINIMISING_DEPTH: u32 = 24;
/// A clause is worth passing on if it ties at most this many levels, and is this short.
pub(crate) const SHARED_GLUE: u32 = 2;
pub(crate) const SHARED_LENGTH: usize = 8;

// The clause database.
/// A small database propagates fast, and a large one forgets less, so the limit starts low and
/// grows as the run turns out to be long.
pub(crate) const FIRST_CLAUSE_LIMIT: usize = 4_000;
pub(crate) const CLAUSE_LIMIT_STEP: usize = 300;
pub(crate) const MAX_CLAUSE_LIMIT: usize = 30_000;
/// Long clauses bring a reduction forward, so that memory is bounded too.
pub(crate) const MAX_CLAUSE_WORDS: usize = 1 << 22;
/// However long they are, and however short memory is, there is room for this many new clauses.
pub(crate) const LEAST_ROOM: usize = 200;
/// Clauses that tie so few levels together are the last to go.
pub(crate) const CORE_GLUE: u32 = 2;
pub(crate) const CLAUSE_DECAY: f32 = 0.999;

// Long propagations.
/// A propagation this long is searched for a cycle of bounds, and again each time it doubles.
pub(crate) const SUSPECT_EVENTS: u32 = 512;
/// A bound counts as creeping once it has risen this often in one propagation.
pub(crate) const CREEPING_RISES: usize = 8;
/// A level that collects refuted decisions is first compacted at this many events.
pub(crate) const FIRST_COMPACTION: u32 = 1 << 14;
