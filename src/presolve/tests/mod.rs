//! Presolve against brute force.

pub(super) mod support;
mod whole;
