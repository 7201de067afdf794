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

#[cfg(test)]
mod tests {
    use super::generators::{definitions, sparse_rows};
    use super::*;
    use crate::model::IntSet;
    use crate::presolve::boolean;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::draft::{Draft, Infeasible};
    use crate::presolve::rule::{Changes, Keeps, Stage};

    /// Each rule meets the aliases, stand-ins and eliminated variables of all the others.
    fn apply_all_twice(draft: &mut Draft) -> Changes {
        let mut changes = 0;
        for rule in [RULES, boolean::RULES, RULES].concat() {
            changes += (rule.apply)(draft)?;
            if draft.model.domains.iter().any(IntSet::is_empty) {
                return Err(Infeasible);
            }
        }
        Ok(changes)
    }

    #[test]
    fn together_they_keep_an_optimum() {
        let (keeps, stage) = (Keeps::AnOptimum, Stage::Last);
        let all = Rule { name: "all", apply: apply_all_twice, keeps, stage };
        check_rule(all, |seed| if seed % 3 == 0 { sparse_rows(seed) } else { definitions(seed) });
    }
}
