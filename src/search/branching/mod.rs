//! Branching: which decision comes next. Each heuristic reads a [`Space`](super::Space), and gives
//! an open atom, or `None` once its variables are fixed.

mod annotation;
mod bisection;
mod default;
mod floats;
mod lp;
mod optimism;
mod orders;
mod sets;
mod tournament;
mod value_choice;
mod variable_order;
mod warm_start;

pub(crate) use annotation::Annotation;
pub(crate) use default::DefaultBranching;
pub(crate) use lp::{Branch, PseudoCosts, Reading, ReducedCosts, Rounding};
pub(crate) use orders::OrderBranching;
pub(crate) use variable_order::{FixedPrefix, VariableOrder};
pub(crate) use warm_start::WarmStart;
