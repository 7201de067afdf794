//! The choices that a subsolver has in how a model is encoded. None changes the solutions.

use crate::tuning::propagators::{SPLIT_COST_TERMS, SPLIT_TERMS, THETA_TASKS};

/// The search's `Params` describes each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Encoding {
    pub(crate) precedence_graph: bool,
    pub(crate) shared_orders: bool,
    pub(crate) theta_tasks: usize,
    pub(crate) predecessor_bounds: bool,
    pub(crate) energetic_reasoning: bool,
    pub(crate) split_terms: usize,
    pub(crate) split_cost_terms: usize,
    pub(crate) eager_width: u64,
}

impl Encoding {
    pub(crate) const DEFAULT: Self = Self {
        precedence_graph: true,
        shared_orders: true,
        theta_tasks: THETA_TASKS,
        predecessor_bounds: true,
        energetic_reasoning: true,
        split_terms: SPLIT_TERMS,
        split_cost_terms: SPLIT_COST_TERMS,
        eager_width: 0,
    };
}
