//! One view of `cumulative` and `disjunctive`, with the bounds of their variables at hand.

use rustc_hash::FxHashMap;

use crate::model::{Boxes, Constraint, Scheduling, Task, Var};
use crate::presolve::draft::Draft;

/// Below this, sums over all the tasks of a resource fit an `i64`.
const MAX_MAGNITUDE: i64 = 1 << 34;

/// A variable with its bounds, or a constant that has no variable yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::presolve) struct Amount {
    pub(in crate::presolve) var: Option<Var>,
    pub(in crate::presolve) min: i64,
    pub(in crate::presolve) max: i64,
}

impl Amount {
    pub(super) fn constant(value: i64) -> Self {
        Self { var: None, min: value, max: value }
    }

    fn read(draft: &Draft, var: Var) -> Option<Self> {
        let (min, max) = draft.bounds(var);
        (-MAX_MAGNITUDE < min && max < MAX_MAGNITUDE).then_some(Self { var: Some(var), min, max })
    }

    pub(super) fn fixed(self) -> Option<i64> {
        (self.min == self.max).then_some(self.min)
    }
}

/// A task on a [`Resource`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::presolve) struct Job {
    pub(in crate::presolve) start: Amount,
    pub(in crate::presolve) duration: Amount,
    pub(in crate::presolve) demand: Amount,
}

/// The jobs never use more than the capacity. No duration, demand or capacity can be negative.
#[derive(Clone, PartialEq, Eq)]
pub(in crate::presolve) struct Resource {
    pub(in crate::presolve) jobs: Vec<Job>,
    pub(in crate::presolve) capacity: Amount,
    /// Whether it is stated as a `disjunctive`. Its capacity is then one, and no demand is more.
    pub(super) is_disjunctive: bool,
}

impl Resource {
    pub(in crate::presolve) fn read(draft: &Draft, constraint: &Constraint) -> Option<Self> {
        let Constraint::Scheduling(global) = constraint else { return None };
        let at_least = |var, least| Amount::read(draft, var).filter(|amount| amount.min >= least);
        let job = |start, duration, least_duration, demand| {
            let (duration, demand) = (at_least(duration, least_duration)?, at_least(demand, 0)?);
            Some(Job { start: Amount::read(draft, start)?, duration, demand })
        };
        match global {
            Scheduling::Cumulative { tasks, capacity } => {
                let jobs = tasks.iter().map(|task| job(task.start, task.duration, 0, task.demand));
                let (jobs, capacity) = (jobs.collect::<Option<_>>()?, at_least(*capacity, 0)?);
                Some(Self { jobs, capacity, is_disjunctive: false })
            }
            Scheduling::NoOverlap(boxes) if boxes.dimensions == 1 => {
                // A strict one also keeps a task of no duration out of the others.
                let jobs = boxes.extents.iter().zip(&boxes.present).map(|(extent, &present)| {
                    job(extent[0], extent[1], boxes.is_strict.into(), present)
                });
                let (jobs, capacity) = (jobs.collect::<Option<_>>()?, Amount::constant(1));
                Some(Self { jobs, capacity, is_disjunctive: true })
            }
            Scheduling::NoOverlap(_) => None,
        }
    }

    /// `constants` holds the variables that have been made for fixed amounts.
    pub(super) fn constraint(
        &self,
        draft: &mut Draft,
        constants: &mut FxHashMap<i64, Var>,
    ) -> Constraint {
        let mut var = |Amount { var, min, .. }| {
            var.unwrap_or_else(|| *constants.entry(min).or_insert_with(|| draft.constant(min)))
        };
        let task = |job: &Job| Task {
            start: var(job.start),
            duration: var(job.duration),
            demand: var(job.demand),
        };
        let tasks: Box<[Task]> = self.jobs.iter().map(task).collect();
        Constraint::Scheduling(if self.is_disjunctive {
            Scheduling::NoOverlap(Box::new(Boxes {
                dimensions: 1,
                extents: tasks.iter().map(|task| [task.start, task.duration]).collect(),
                present: tasks.iter().map(|task| task.demand).collect(),
                is_strict: false,
            }))
        } else {
            Scheduling::Cumulative { tasks, capacity: var(self.capacity) }
        })
    }
}
