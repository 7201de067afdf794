//! Rules that propagate, and rules on clauses.

mod domains;
mod filter;
mod functions;
#[cfg(test)]
mod generators;
mod links;
mod propagation;
mod propagator;
mod simplify;
mod sums;

use super::rule::Rule;

pub(super) const RULES: &[Rule] = &[propagation::RULE];
