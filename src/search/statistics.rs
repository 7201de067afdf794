//! Counts that describe a run.

use crate::engine::Engine;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Statistics {
    /// Decisions made. A refuted decision is not counted again.
    pub(crate) nodes: u64,
    pub(crate) failures: u64,
    pub(crate) restarts: u64,
    pub(crate) nogoods: u64,
    pub(crate) backjumps: u64,
    pub(crate) propagations: u64,
    pub(crate) peak_depth: u64,
    pub(crate) int_variables: u64,
    pub(crate) bool_variables: u64,
    pub(crate) propagators: u64,
    pub(crate) objective_bound: Option<i64>,
}

impl Statistics {
    /// The sizes of an engine that has not begun to search.
    pub(super) fn for_engine(engine: &Engine) -> Self {
        Self {
            // Each kind has one constant.
            int_variables: engine.store.int_count() as u64 - 1,
            bool_variables: engine.store.bool_count() as u64 - 1,
            propagators: engine.propagator_count() as u64,
            ..Self::default()
        }
    }
}
