//! Branching by the linear relaxation: on a column whose value is fractional or, if there is none,
//! towards the point that it has found.

mod pseudo_costs;
mod reduced_costs;
mod rounding;

pub(crate) use pseudo_costs::{Branch, PseudoCosts};
pub(crate) use reduced_costs::ReducedCosts;
pub(crate) use rounding::{Reading, Rounding};
