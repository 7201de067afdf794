//! Runs the rules in rounds until none changes anything, each within its allowance of steps.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::draft::{Draft, Infeasible};
use super::rule::{Keeps, Rule, Stage};
use crate::model::{Goal, IntSet, Model};

/// A rule's allowance: these steps, and some for each variable, constraint and mention.
const BASE_STEPS: u64 = 2_000_000;
const STEPS_PER_ITEM: u64 = 30;
/// In a model of more items than this, a step takes longer, and the search is kept waiting for
/// seconds. Each further item adds only enough for two readings.
const LARGE: u64 = 1 << 19;
/// If any solution of such a model will do, all rules together get this much for each item.
const HURRIED_STEPS: u64 = 24;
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
    let runner =
        |rule| Runner { rule, steps_left: 0, changes: 0, time: Duration::ZERO, last_saw: None };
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
    let (mut total, steps_left) = (0, Cell::new(0));
    let mut pass = |draft: &mut Draft, runners: &mut [Runner<'_>], stages: &[Stage]| {
        let is_first = matches!(stages[0], Stage::Opening | Stage::First);
        let (before, size) = (total, size(&draft.model));
        for runner in runners.iter_mut().filter(|runner| stages.contains(&runner.rule.stage)) {
            let allowed = runner.steps_left.min(steps_left.get());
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
            runner.steps_left -= spent;
            steps_left.set(steps_left.get() - spent);
            (runner.changes, total) = (runner.changes + changes, total + changes);
        }
        Ok((total - before) as u64 > size / NEGLIGIBLE)
    };
    pass(draft, runners, &[Stage::Opening])?;
    let (each, all) = allowances(draft);
    runners.iter_mut().for_each(|runner| runner.steps_left = each);
    steps_left.set(all);
    pass(draft, runners, &[Stage::First, Stage::Always])?;
    // The other rules would take invented bounds for real ones.
    if draft.unbounded.is_empty() {
        for _ in 0..MAX_ROUNDS {
            if !pass(draft, runners, &[Stage::Always, Stage::Rounds])? {
                break;
            }
        }
        pass(draft, runners, &[Stage::Last])?;
    }
    Ok(())
}

/// The steps of each rule, and of all together.
fn allowances(Draft { model, settings, .. }: &Draft) -> (u64, u64) {
    let size = size(model);
    let scaled = |steps: u64| (settings.effort * steps as f64) as u64;
    if size > LARGE && model.goal == Goal::Satisfy && !settings.enumerates {
        let all = scaled(HURRIED_STEPS * size);
        return (all / 4, all.min(settings.max_steps));
    }
    let for_items =
        STEPS_PER_ITEM * size.min(LARGE) + 2 * READING_STEPS * size.saturating_sub(LARGE);
    (scaled(BASE_STEPS + for_items), settings.max_steps)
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
