//! The few words that the model and the propagators have in common. It depends on nothing.

pub(crate) mod float_code;
mod float_function;
mod int_set;
mod union_find;

pub(crate) use float_function::{Function, allowance};
pub use int_set::IntSet;
pub(crate) use union_find::UnionFind;

/// The largest magnitude that a variable can take. It leaves room to negate a value and step
/// past it. A domain that reaches beyond it counts as unbounded on that side.
pub(crate) const MAX_VALUE: i64 = i64::MAX - 1;
