//! Reasoning on a model before any engine is built.

mod aliases;
mod bounds;
mod elimination;
mod unbounded;

pub(crate) use aliases::{Alias, Aliases};
pub(crate) use unbounded::{Domains, beyond_limits};
