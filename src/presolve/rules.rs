//! The rules. Within a stage, they run in this order.

use super::draft::Draft;
use super::rule::{Changes, Keeps, Rule, Stage};
use super::settings::Settings;
use super::unbounded::Domains;
use super::{
    aliases, boolean, dominance, duplicates, globals, integer_rows, linear, lookups, structure,
    symmetry,
};

/// An engine needs finite domains, so this rule cannot be left out.
const BOUNDS: Rule = Rule {
    name: "bounds",
    apply: bound_variables,
    keeps: Keeps::EverySolution,
    stage: Stage::Opening,
};

const BASIC: &[Rule] =
    &[lookups::RULE, integer_rows::RULE, aliases::RULE, duplicates::RULE, dominance::RULE];

fn optional() -> impl Iterator<Item = Rule> {
    // Symmetries are sought before the greedy rules of the last stage can hide them.
    let families =
        [BASIC, symmetry::RULES, boolean::RULES, linear::RULES, globals::RULES, structure::RULES];
    families.into_iter().flatten().copied()
}

/// The names of those that can be left out.
pub(crate) fn rule_names() -> impl Iterator<Item = &'static str> {
    optional().map(|rule| rule.name)
}

pub(super) fn selected(settings: &Settings) -> Vec<Rule> {
    let loosest = match settings {
        Settings { enumerates: true, .. } => Keeps::EverySolution,
        Settings { is_followed: true, .. } => Keeps::NearestSolution,
        _ => Keeps::AnOptimum,
    };
    let is_allowed = |rule: &Rule| rule.keeps <= loosest && !settings.skipped.contains(&rule.name);
    [BOUNDS].into_iter().chain(optional().filter(is_allowed)).collect()
}

fn bound_variables(draft: &mut Draft) -> Changes {
    let Domains { sets, unbounded } = Domains::new(&draft.model);
    (draft.model.domains, draft.unbounded) = (sets, unbounded);
    Ok(0)
}
