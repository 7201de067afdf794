//! The choices that a subsolver has in how a model is encoded. None changes the solutions.

/// The search's `Params` describes each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Encoding {
    pub(crate) precedence_graph: bool,
    pub(crate) predecessor_bounds: bool,
    pub(crate) energetic_reasoning: bool,
    pub(crate) partial_sums: bool,
    pub(crate) eager_width: u64,
}

impl Encoding {
    pub(crate) const DEFAULT: Self = Self {
        precedence_graph: true,
        predecessor_bounds: true,
        energetic_reasoning: true,
        partial_sums: true,
        eager_width: 0,
    };
}
