//! Rules that find the structure that flattening hid.
//!
//! `unused_results` and `tabulation` read constraints as `definitions`. The two rules that add
//! global constraints look for them with a `clique_cover`.

mod all_different_cliques;
mod clique_cover;
mod common_subexpressions;
mod definitions;
mod disjunctions;
mod disjunctive_resources;
mod reading;
mod shared_sums;
mod tabulation;
mod unused_results;
mod value_encodings;

use super::rule::Rule;

pub(super) const RULES: &[Rule] = &[
    unused_results::RULE,
    common_subexpressions::RULE,
    value_encodings::RULE,
    tabulation::RULE,
    all_different_cliques::RULE,
    disjunctive_resources::RULE,
    shared_sums::RULE,
];
