//! What the large constraints of a model share.

use rustc_hash::FxHashSet;

use crate::engine::IntVar;
use crate::model::{Constraint, Counting, Model, Search, Var, VariableChoice};
use crate::propagators::deferred::VacancyIndex;
use crate::tuning::large::{DISTINCT_VARS, MAX_CROSSED_PAIRS, MAX_RANKED_PAIRS};

#[derive(Default)]
pub(super) struct Deferral {
    pub(super) vacancies: VacancyIndex,
    /// Made when it is first asked for.
    pub(super) ranked: Option<Ranked>,
}

/// The variables of [`ranked_vars`], and how many more values may be removed from them at once.
pub(super) struct Ranked {
    pub(super) vars: FxHashSet<IntVar>,
    pub(super) pairs_left: u64,
}

pub(super) fn pair_budget(model: &Model) -> u64 {
    let large = model.constraints.iter().filter(|constraint| {
        matches!(constraint, Constraint::Counting(Counting::AllDifferent { vars, .. })
            if DISTINCT_VARS.is_passed_by(vars.len()))
    });
    if large.count() > 1 { MAX_CROSSED_PAIRS } else { MAX_RANKED_PAIRS }
}

/// The variables that `searches` choose between by their domains. Deferred filtering would leave
/// such a choice blind.
pub(super) fn ranked_vars(searches: &[Search]) -> Vec<Var> {
    use VariableChoice::{InputOrder, Occurrence, Random};
    let is_ranking = |choices: &[VariableChoice]| {
        let choice = choices.iter().find(|&&choice| choice != Occurrence);
        choice.is_some_and(|choice| !matches!(choice, InputOrder | Random))
    };
    let mut vars = Vec::new();
    for search in searches {
        match search {
            Search::Phase(phase) if is_ranking(&phase.variable_choices) => vars.extend(&phase.vars),
            Search::Priority { choices, branches } => {
                vars.extend(branches.iter().map(|branch| branch.0).filter(|_| is_ranking(choices)));
                vars.extend(branches.iter().flat_map(|branch| ranked_vars(&branch.1)));
            }
            Search::Custom(custom) => vars.extend(custom.vars.iter()),
            Search::Phase(_) | Search::Sets(..) | Search::Floats { .. } => {}
        }
    }
    vars
}
