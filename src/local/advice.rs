//! What is known about a model beyond its constraints. Wrong advice can only slow the search.

use crate::model::Var;

#[derive(Clone, Debug, Default)]
pub(crate) struct Advice {
    /// The roots that the modeller thinks of as the choices to make.
    pub(crate) decisions: Vec<Var>,
    /// The index of a constraint, and the root that it was written to define.
    pub(crate) definitions: Vec<(usize, Var)>,
    /// The indices of the constraints to leave out.
    pub(crate) left_out: Vec<usize>,
    /// The roots that add up to the cost, with their weights.
    pub(crate) cost_terms: Vec<(i64, Var)>,
    /// If the cost is the greatest of several sums: the terms and the constant of each.
    pub(crate) bottlenecks: Vec<(Vec<(i64, Var)>, i64)>,
}
