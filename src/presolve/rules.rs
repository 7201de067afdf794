//! The rules, in the order in which they run.

use super::draft::Draft;
use super::unbounded::Domains;
use super::{aliases, dominance, duplicates, integer_rows};

/// Which of the optional rules run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Switches {
    pub(crate) aliases: bool,
    pub(crate) duplicates: bool,
    /// It loses solutions, so it must be off when all are wanted.
    pub(crate) dominance: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub(super) name: &'static str,
    pub(super) apply: fn(&mut Draft),
    /// If not, it keeps one that is as good for each that it loses.
    pub(super) keeps_every_solution: bool,
}

pub(super) fn selected(switches: Switches) -> impl Iterator<Item = Rule> {
    let exact = |name, apply| Rule { name, apply, keeps_every_solution: true };
    let lossy = |name, apply| Rule { name, apply, keeps_every_solution: false };
    let rules = [
        (true, exact("bounds", bound_variables)),
        (switches.aliases, exact("integer rows", integer_rows::convert)),
        (switches.aliases, exact("aliases", aliases::merge_equations)),
        (switches.duplicates, exact("duplicates", duplicates::remove)),
        (switches.dominance, lossy("dominance", dominance::fix_one_sided_variables)),
    ];
    rules.into_iter().filter_map(|(is_on, rule)| is_on.then_some(rule))
}

/// An engine needs finite domains, so this rule always runs.
fn bound_variables(draft: &mut Draft) {
    let Domains { sets, unbounded } = Domains::new(&draft.model);
    (draft.model.domains, draft.unbounded) = (sets, unbounded);
}
