//! Global constraints and functions.
//!
//! Indices and nodes count from zero. A function that returns a [`BoolExpr`](crate::BoolExpr) can
//! be negated and combined, and one that returns a [`Constraint`] can only be posted.

mod counting;
mod extensional;
mod graphs;
mod order;
mod scheduling;

pub use counting::*;
pub use extensional::*;
pub use graphs::*;
pub use order::*;
pub use scheduling::*;

use super::Constraint;
use super::term::Term;

fn call<const COUNT: usize>(predicate: &'static str, arguments: [Term; COUNT]) -> Constraint {
    Constraint(Term::call(predicate, arguments))
}

fn invalid(cause: impl Into<String>) -> Constraint {
    Constraint(Term::invalid(cause))
}
