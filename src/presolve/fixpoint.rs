//! Runs the rules in rounds until none changes anything, each within its allowance of steps.

use std::time::{Duration, Instant};

use super::draft::{Draft, Infeasible};
use super::rule::{Keeps, Rule, Stage};
use crate::model::{IntSet, Model};

/// A rule's allowance: these steps, and some for each variable, constraint and mention.
const BASE_STEPS: u64 = 2_000_000;
const STEPS_PER_ITEM: u64 = 30;
/// What one call is charged for each of those, for reading the model.
const READING_STEPS: u64 = 3;
const MAX_ROUNDS: usize = 8;
/// A round that changes fewer than one item in this many is the last.
const NEGLIGIBLE: u64 = 2_000;
/// A rule that has found nothing runs again only once one item in this many has changed.
const SUBSTANTIAL: u64 = 30;

/// A rule with its account.
struct Runner<'a> {
    rule: &'a Rule,
    steps_left: u64,
    changes: usize,
    /// Only for the log.
    time: Duration,
    /// The changes of all rules together when it last ended.
    last_saw: Option<usize>,
}

impl Runner<'_> {
    /// Whether it is worth another run, now that all rules have made `total` changes.
    fn has_news(&self, total: usize, size: u64) -> bool {
        let enough = if self.changes == 0 { size / SUBSTANTIAL } else { 0 };
        self.last_saw.is_none_or(|then| (total - then) as u64 > enough)
    }
}

/// Calls `after` on each rule that has run.
pub(super) fn run(draft: &mut Draft, rules: &[Rule], mut after: impl FnMut(&mut Draft, &Rule)) {
    let allowance = (BASE_STEPS + STEPS_PER_ITEM * size(&draft.model)) as f64;
    let steps_left = (draft.settings.effort * allowance) as u64;
    let runner =
        |rule| Runner { rule, steps_left, changes: 0, time: Duration::ZERO, last_saw: None };
    let mut runners: Vec<Runner<'_>> = rules.iter().map(runner).collect();
    if let Err(Infeasible) = run_stages(draft, &mut runners, &mut after) {
        draft.new_var(IntSet::default(), |_| 0);
    }
    for Runner { rule, changes, time, .. } in &runners {
        if *changes > 0 || time.as_millis() > 0 {
            log::debug!("presolve: {changes} changes by the rule `{}`, in {time:.1?}", rule.name);
        }
    }
}

fn run_stages(
    draft: &mut Draft,
    runners: &mut [Runner<'_>],
    after: &mut impl FnMut(&mut Draft, &Rule),
) -> Result<(), Infeasible> {
    let (mut total, mut steps_left) = (0, draft.settings.max_steps);
    let mut pass = |draft: &mut Draft, stages: &[Stage]| {
        let (is_first, before, size) = (stages[0] == Stage::First, total, size(&draft.model));
        for runner in runners.iter_mut().filter(|runner| stages.contains(&runner.rule.stage)) {
            let allowed = runner.steps_left.min(steps_left);
            let is_due = allowed > READING_STEPS * size && runner.has_news(total, size);
            if !(is_first || is_due) || !suits(runner.rule, &draft.model) {
                continue;
            }
            let started = Instant::now();
            draft.allow(allowed.saturating_sub(READING_STEPS * size));
            let changes = (runner.rule.apply)(draft).and_then(|changes| {
                draft
                    .model
                    .domains
                    .iter()
                    .all(|domain| !domain.is_empty())
                    .then_some(changes)
                    .ok_or(Infeasible)
            });
            after(draft, runner.rule);
            runner.time += started.elapsed();
            let (changes, spent) = (changes?, allowed - draft.steps_left());
            draft.steps += spent.max(READING_STEPS * size);
            // What it changed may give it more to do.
            runner.last_saw = Some(total);
            (runner.steps_left, steps_left) = (runner.steps_left - spent, steps_left - spent);
            (runner.changes, total) = (runner.changes + changes, total + changes);
        }
        Ok((total - before) as u64 > size / NEGLIGIBLE)
    };
    pass(draft, &[Stage::First, Stage::Always])?;
    // The other rules would take invented bounds for real ones.
    if draft.unbounded.is_empty() {
        for _ in 0..MAX_ROUNDS {
            if !pass(draft, &[Stage::Always, Stage::Rounds])? {
                break;
            }
        }
        pass(draft, &[Stage::Last])?;
    }
    Ok(())
}

/// These parts of a plan lean on solutions that a rule might lose.
fn suits(rule: &Rule, Model { plan, .. }: &Model) -> bool {
    rule.keeps == Keeps::EverySolution
        || plan.hooks.is_empty() && plan.symmetries.is_empty() && plan.reconstruction.is_none()
}

fn size(model: &Model) -> u64 {
    let mut size = model.domains.len() + model.constraints.len();
    model.constraints.iter().for_each(|constraint| constraint.for_each_var(|_| size += 1));
    size as u64
}
