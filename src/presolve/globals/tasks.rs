//! Simplifies each `cumulative` and `disjunctive`: leaves out the tasks that cannot matter, merges
//! the fixed ones, tightens the demands, and splits it where its time windows allow (Heinz, Schulz
//! and Beck, "Using dual presolving reductions to reformulate cumulative constraints", 2013).

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::resource::{Amount, Job, Resource};
use crate::model::{Constraint, IntSet, Scheduling};
use crate::presolve::draft::{Draft, Infeasible};
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};
use crate::tuning::propagators::MAX_QUADRATIC_TASKS;

pub(super) const RULE: Rule =
    Rule { name: "tasks", apply: simplify, keeps: Keeps::EverySolution, stage: Stage::Rounds };

const STEPS_PER_TASK: usize = 20;

fn simplify(draft: &mut Draft) -> Changes {
    let (mut changes, mut replaced, mut constants) = (0, Vec::new(), FxHashMap::default());
    for index in 0..draft.model.constraints.len() {
        changes += narrow_domains(draft, index)?;
        let Some(resource) = Resource::read(draft, &draft.model.constraints[index]) else {
            continue;
        };
        if !draft.spend(STEPS_PER_TASK * resource.jobs.len()) {
            break;
        }
        let mut parts = contested_parts(&resource);
        for part in &mut parts {
            merge_fixed_jobs(part)?;
            tighten_demands(part);
            make_disjunctive(part);
        }
        if parts != [resource] {
            for part in parts {
                let constraint = part.constraint(draft, &mut constants);
                draft.add_constraint(constraint, index);
            }
            replaced.push(index);
        }
    }
    Ok(changes + draft.remove_constraints(replaced))
}

/// Puts what a `cumulative` says about single tasks into the domains, so that they can be dropped.
fn narrow_domains(draft: &mut Draft, index: usize) -> Changes {
    let Constraint::Scheduling(Scheduling::Cumulative { tasks, capacity }) =
        &draft.model.constraints[index]
    else {
        return Ok(0);
    };
    let (tasks, capacity, mut changes) = (tasks.clone(), *capacity, 0);
    for task in tasks {
        for var in [task.duration, task.demand, capacity] {
            if draft.bounds(var).0 < 0 {
                changes += usize::from(draft.restrict(var, &IntSet::from(0..))?);
            }
        }
        if draft.bounds(task.demand).0 > draft.bounds(capacity).1 {
            changes += usize::from(draft.restrict(task.duration, &[0].into())?);
        }
    }
    Ok(changes)
}

/// The earliest start and the latest end.
fn window(job: &Job) -> (i64, i64) {
    (job.start.min, job.start.max + job.duration.max)
}

/// The most that the jobs can use from each start to each end, in order and where it is not zero.
fn greatest_loads(jobs: &[Job]) -> Vec<(i64, i64, i64)> {
    let steps = |job: &Job| [(window(job).0, job.demand.max), (window(job).1, -job.demand.max)];
    let mut steps: Vec<(i64, i64)> = jobs.iter().flat_map(steps).collect();
    steps.sort_unstable();
    let (mut load, mut loads) = (0, Vec::new());
    for pair in steps.windows(2) {
        load += pair[0].1;
        if load > 0 && pair[0].0 < pair[1].0 {
            loads.push((pair[0].0, pair[1].0, load));
        }
    }
    loads
}

/// Only the times at which the capacity can be exceeded matter. Jobs that can meet at such a time
/// are in the same part, and a job that can run at none is in no part.
fn contested_parts(resource: &Resource) -> Vec<Resource> {
    let mut jobs = resource.jobs.clone();
    jobs.retain(|job| job.duration.max > 0 && job.demand.max > 0);
    let mut contested = greatest_loads(&jobs);
    contested.retain(|&(_, _, load)| load > resource.capacity.min);
    let reach = |(place, job): (usize, &Job)| {
        let (start, end) = window(job);
        let first = contested.partition_point(|stretch| stretch.1 <= start);
        let beyond = contested.partition_point(|stretch| stretch.0 < end);
        (first < beyond).then_some((first, beyond, place))
    };
    let mut reaches: Vec<_> = jobs.iter().enumerate().filter_map(reach).collect();
    reaches.sort_unstable();

    let (mut parts, mut reached) = (Vec::<Vec<usize>>::new(), 0);
    for (first, beyond, place) in reaches {
        match parts.last_mut() {
            Some(part) if first < reached => part.push(place),
            _ => parts.push(vec![place]),
        }
        reached = reached.max(beyond);
    }
    let part = |mut places: Vec<usize>| {
        places.sort_unstable();
        Resource { jobs: places.iter().map(|&place| jobs[place]).collect(), ..*resource }
    };
    parts.into_iter().map(part).collect()
}

/// Replaces the fixed jobs by the steps of their profile, if those are fewer.
fn merge_fixed_jobs(resource: &mut Resource) -> Result<(), Infeasible> {
    let is_fixed =
        |job: &Job| [job.start, job.duration, job.demand].iter().all(|part| part.fixed().is_some());
    let fixed: Vec<Job> = resource.jobs.iter().copied().filter(is_fixed).collect();
    let mut profile = greatest_loads(&fixed);
    if profile.iter().any(|&(_, _, load)| load > resource.capacity.max) {
        return Err(Infeasible);
    }
    profile.dedup_by(|next, kept| {
        let goes_on = (next.0, next.2) == (kept.1, kept.2);
        if goes_on {
            kept.1 = next.1;
        }
        goes_on
    });
    if profile.len() < fixed.len() {
        resource.jobs.retain(|job| !is_fixed(job));
        resource.jobs.extend(profile.into_iter().map(|(start, end, load)| {
            let [start, duration, demand] = [start, end - start, load].map(Amount::constant);
            Job { start, duration, demand }
        }));
    }
    Ok(())
}

/// The least that a job uses, if it uses anything.
fn least_use(job: &Job) -> i64 {
    job.demand.min.max(1)
}

/// The two smallest of the jobs' least uses, if there are two jobs.
fn lightest_two(jobs: &[Job]) -> Option<[i64; 2]> {
    let mut uses: Vec<i64> = jobs.iter().map(least_use).collect();
    uses.sort_unstable();
    uses.first_chunk().copied()
}

/// A job that fits beside no other takes the whole capacity. The other demands, and the capacity,
/// are divided by what those demands have in common.
fn tighten_demands(resource: &mut Resource) {
    let Resource { jobs, capacity, .. } = resource;
    let (Some(limit), Some([lightest, second])) = (capacity.fixed(), lightest_two(jobs)) else {
        return;
    };
    for job in jobs.iter_mut() {
        let beside = if least_use(job) == lightest { second } else { lightest };
        if job.demand.fixed().is_some_and(|demand| demand < limit && demand + beside > limit) {
            job.demand = Amount::constant(limit);
        }
    }
    let demands: Option<Vec<i64>> = jobs.iter().map(|job| job.demand.fixed()).collect();
    let Some(demands) = demands.filter(|all| all.iter().all(|&demand| demand <= limit)) else {
        return;
    };
    // With a divisor of at most the limit, one that takes it all still leaves room for no other.
    let partial = demands.iter().filter(|&&demand| demand < limit);
    let divisor = partial.copied().reduce(|divisor, demand| divisor.gcd(&demand)).unwrap_or(limit);
    if divisor > 1 {
        *capacity = Amount::constant(limit / divisor);
        jobs.iter_mut().for_each(|job| job.demand = Amount::constant(job.demand.min / divisor));
    }
}

/// Where each job fits alone and no two fit together, only their order matters.
fn make_disjunctive(resource: &mut Resource) {
    let Resource { jobs, capacity, is_disjunctive } = resource;
    let suits = |Job { demand, .. }: &Job| {
        demand.max <= capacity.min && (demand.min > 0 || demand.max == 1)
    };
    if !*is_disjunctive
        && jobs.len() <= MAX_QUADRATIC_TASKS
        && jobs.iter().all(suits)
        && lightest_two(jobs).is_some_and(|[lightest, second]| lightest + second > capacity.max)
    {
        for job in jobs.iter_mut().filter(|job| job.demand.min > 0) {
            job.demand = Amount::constant(1);
        }
        (*capacity, *is_disjunctive) = (Amount::constant(1), true);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Boxes, Model, Task};
    use crate::presolve::check_rule::check_rule;
    use crate::testing::generator::Generator;

    fn resource(seed: u64) -> Model {
        let mut case = Generator::new(seed);
        let (is_disjunctive, unit) = (case.rng.u32(..4) == 0, case.pick(&[1, 1, 2, 3]));
        let amount = |case: &mut Generator, unit: i64, most: i64| match case.rng.u32(..8) {
            0 => case.int_in(-1..=most),
            1 => case.int_in(0..=1),
            _ => {
                case.constant_with(|case| unit * case.rng.i64(1..=most) - case.pick(&[0, 0, 0, 1]))
            }
        };
        let capacity = amount(&mut case, unit, 5);
        let tasks = case.many(0..=6, |case| {
            let (earliest, slack) = (case.rng.i64(-1..=6), case.pick(&[0, 0, 1, 2, 3]));
            let demand = if is_disjunctive { case.int_in(0..=1) } else { amount(case, unit, 3) };
            let start = case.int_in(earliest..=earliest + slack);
            Task { start, duration: amount(case, 1, 3), demand }
        });
        let global = if is_disjunctive {
            Scheduling::NoOverlap(Box::new(Boxes {
                dimensions: 1,
                extents: tasks.iter().map(|task| [task.start, task.duration]).collect(),
                present: tasks.iter().map(|task| task.demand).collect(),
                is_strict: case.rng.bool(),
            }))
        } else {
            Scheduling::Cumulative { tasks: tasks.into(), capacity }
        };
        case.add(Constraint::Scheduling(global));
        case.finish()
    }

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, resource);
    }
}
