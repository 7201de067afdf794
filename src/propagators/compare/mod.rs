//! Equality and disequality of two views.

mod equal;
mod not_equal;

pub(super) use equal::{Equal, SIDES, equate, explain_equated, ordering_behind, separation};
pub(super) use not_equal::NotEqual;
