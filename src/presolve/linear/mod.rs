//! Rules on linear constraints, most of them from integer programming.
//!
//! All read a constraint as a `row`. Those that argue from what nothing objects to share the
//! analysis in `one_sided`.

mod big_m;
mod coefficients;
mod dominated_columns;
mod dominated_rows;
mod doubletons;
mod dual_fixing;
#[cfg(test)]
mod generators;
mod half_reification;
mod kernel;
mod lattice;
mod matrix;
mod objective;
mod one_sided;
mod parallel_columns;
mod parallel_rows;
mod pool;
mod row;
mod singletons;
mod substitution;

use super::rule::Rule;

pub(super) const RULES: &[Rule] = &[
    doubletons::RULE,
    parallel_rows::RULE,
    singletons::RULE,
    objective::RULE,
    substitution::RULE,
    dual_fixing::RULE,
    parallel_columns::RULE,
    dominated_columns::RULE,
    dominated_rows::RULE,
    coefficients::RULE,
    big_m::RULE,
    lattice::RULE,
    half_reification::RULE,
];
