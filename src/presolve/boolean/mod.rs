//! Rules that propagate, and rules on clauses.
//!
//! `propagation` and `failed_literals` share a `propagator`, which works on the model's own
//! variables. The others number the `booleans`, and read the constraints as `clauses`.

mod atoms;
mod booleans;
mod clauses;
mod cliques;
mod domains;
mod elimination;
mod equivalences;
mod failed_literals;
mod filter;
mod functions;
#[cfg(test)]
mod generators;
mod links;
mod lists;
mod probe_order;
mod propagation;
mod propagator;
mod resolution;
mod simplify;
mod subsumption;
mod sums;
mod twins;

use super::rule::Rule;

pub(super) const RULES: &[Rule] = &[
    propagation::RULE,
    equivalences::RULE,
    failed_literals::RULE,
    subsumption::RULE,
    elimination::RULE,
    cliques::RULE,
];
