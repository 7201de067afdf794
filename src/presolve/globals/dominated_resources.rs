//! Removes a resource if each of its tasks takes at least as large a share of one other resource.

use rustc_hash::FxHashMap;

use super::resource::{Amount, Job, Resource};
use crate::model::{Model, Var};
use crate::presolve::draft::Draft;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "dominated-resources",
    apply: remove_dominated,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

/// The root, scale and offset of a start and of a duration. A constant has only an offset.
type Timing = [(Option<Var>, i64, i64); 2];

fn timing(model: &Model, job: &Job) -> Timing {
    [job.start, job.duration].map(|amount: Amount| match amount.var.map(|var| model.alias(var)) {
        Some(alias) if amount.fixed().is_none() => (Some(alias.root), alias.scale, alias.offset),
        _ => (None, 0, amount.min),
    })
}

fn remove_dominated(draft: &mut Draft) -> Changes {
    let mut resources = Vec::new();
    let mut users: FxHashMap<Timing, Vec<usize>> = FxHashMap::default();
    for (index, constraint) in draft.model.constraints.iter().enumerate() {
        let Some(mut resource) = Resource::read(draft, constraint) else { continue };
        resource.jobs.sort_by_cached_key(|job| timing(&draft.model, job));
        for job in &resource.jobs {
            users.entry(timing(&draft.model, job)).or_default().push(resources.len());
        }
        resources.push((index, resource));
    }
    let mut is_removed = vec![false; resources.len()];
    for (place, (_, weak)) in resources.iter().enumerate() {
        let rivals = weak.jobs.iter().map(|job| &users[&timing(&draft.model, job)]);
        let Some(rivals) = rivals.min_by_key(|rivals| rivals.len()) else { continue };
        is_removed[place] = rivals.iter().any(|&rival| {
            let strong = &resources[rival].1;
            rival != place
                && !is_removed[rival]
                && draft.spend(2 * strong.jobs.len())
                && dominates(&draft.model, strong, weak)
        });
    }
    let removed = resources.iter().zip(is_removed).filter(|entry| entry.1);
    Ok(draft.remove_constraints(removed.map(|((index, _), _)| *index)))
}

/// The jobs of both are in the order of their timings.
fn dominates(model: &Model, strong: &Resource, weak: &Resource) -> bool {
    let product = |left: i64, right: i64| i128::from(left) * i128::from(right);
    let mut unmatched = strong.jobs.iter();
    let is_matched = |light: &Job| {
        unmatched.any(|heavy| {
            timing(model, heavy) == timing(model, light)
                && heavy.demand.min > 0
                && product(light.demand.max, strong.capacity.max)
                    <= product(heavy.demand.min, weak.capacity.min)
        })
    };
    // A `disjunctive` has the stronger filters.
    (strong.is_disjunctive || !weak.is_disjunctive) && weak.jobs.iter().all(is_matched)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Constraint, Scheduling, Task};
    use crate::presolve::check_rule::check_rule;
    use crate::testing::generator::Generator;

    fn resources_on_the_same_tasks(seed: u64) -> Model {
        let mut case = Generator::new(seed);
        let amount = |case: &mut Generator, most: i64| match case.rng.u32(..8) {
            0 => case.int_in(0..=most),
            _ => case.constant_with(|case| case.rng.i64(1..=most)),
        };
        let timings = case.many(2..=3, |case| (case.int_in(0..=3), amount(case, 2)));
        for _ in 0..3 {
            let tasks = case.many(1..=4, |case| {
                let (start, duration) = case.pick(&timings);
                Task { start, duration, demand: amount(case, 2) }
            });
            let (tasks, capacity) = (tasks.into(), amount(&mut case, 5));
            case.add(Constraint::Scheduling(Scheduling::Cumulative { tasks, capacity }));
        }
        case.finish()
    }

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, resources_on_the_same_tasks);
    }
}
