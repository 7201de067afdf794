//! What the FlatZinc tells beyond its meaning. It guides heuristics, and no answer depends on it.

use super::vars::Var;

#[derive(Debug, Default)]
pub(crate) struct Notes {
    /// From `defines_var`: the index of a constraint, and its variable. In ascending order.
    pub(crate) definitions: Vec<(usize, Var)>,
    /// The indices of the constraints that are marked as implied by the others, in ascending order.
    pub(crate) redundant: Vec<usize>,
    /// The arrays of the output.
    pub(crate) arrays: Vec<Array>,
}

#[derive(Debug)]
pub(crate) struct Array {
    /// The length of each dimension.
    pub(crate) shape: Vec<usize>,
    /// Each variable with its place, counted row by row. The Booleans of a set share one.
    pub(crate) cells: Vec<(usize, Var)>,
}
