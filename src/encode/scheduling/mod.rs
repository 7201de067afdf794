//! Tasks on resources, and boxes that must not overlap.

mod no_overlap;

use std::cmp::Reverse;

use super::encoder::{Encoded, Encoder};
use super::linear::post_views;
use crate::engine::{Store, View};
use crate::model::{self, Relation, Scheduling, Var};
use crate::propagators::scheduling::{Task, edge_finding, energetic, incremental, timetable};
use crate::tuning::propagators::{MAX_ENERGETIC_TASKS, MAX_QUADRATIC_TASKS};

/// The filters on sets need every time and amount below this, so that their sums of products fit.
const MAX_MAGNITUDE: i64 = 1 << 26;

pub(super) fn post(encoder: &mut Encoder<'_>, global: &Scheduling) -> Encoded {
    match global {
        Scheduling::Cumulative { tasks, capacity } => post_cumulative(encoder, tasks, *capacity),
        Scheduling::NoOverlap(boxes) => no_overlap::post(encoder, boxes),
    }
}

/// Whether a filter on sets of tasks, which takes up to `most`, can run on these.
fn suits_set_filter(tasks: &[Task], most: usize, capacity: View, store: &Store) -> bool {
    let mut views =
        tasks.iter().flat_map(|task| [task.start, task.duration, task.demand]).chain([capacity]);
    (3..=most).contains(&tasks.len())
        && views.all(|view| -MAX_MAGNITUDE < store.min(view) && store.max(view) < MAX_MAGNITUDE)
}

/// Whether the propagators for many tasks can add up these times and demands.
fn sums_fit(tasks: &[Task], store: &Store) -> bool {
    let is_within = |view: View, limit: i64| -limit < store.min(view) && store.max(view) < limit;
    tasks.iter().all(|task| {
        [task.start, task.duration].into_iter().all(|time| is_within(time, 1 << 60))
            && is_within(task.demand, (1 << 60) / tasks.len() as i64)
    })
}

/// Posts the time-table, in its incremental form if there are more than `most` tasks.
fn post_timetable(encoder: &mut Encoder<'_>, tasks: &[Task], capacity: View, most: usize) {
    if tasks.len() > most && sums_fit(tasks, encoder.store()) {
        incremental::post(encoder.engine, tasks, capacity);
    } else {
        timetable::post(encoder.engine, tasks, capacity);
    }
}

fn post_cumulative(encoder: &mut Encoder<'_>, tasks: &[model::Task], capacity: Var) -> Encoded {
    if tasks.is_empty() {
        return Ok(());
    }
    let capacity = encoder.view(capacity)?;
    let mut views = Vec::new();
    for task in tasks {
        let (start, duration, demand) =
            (encoder.view(task.start)?, encoder.view(task.duration)?, encoder.view(task.demand)?);
        [duration, demand, capacity]
            .iter()
            .try_for_each(|view| encoder.require(view.at_least(0)))?;
        let runs = encoder.engine.store.lit(duration.at_least(1));
        post_views(encoder, [(1, demand), (-1, capacity)], Relation::Le, 0, runs)?;
        views.push(Task { start, duration, demand });
    }
    post_resource(encoder, views, capacity, true)
}

/// No duration or demand is negative, and no task alone exceeds the capacity. `is_trusted` is that of
/// edge finding.
fn post_resource(
    encoder: &mut Encoder<'_>,
    mut tasks: Vec<Task>,
    capacity: View,
    is_trusted: bool,
) -> Encoded {
    let store = encoder.store();
    tasks.retain(|task| store.max(task.duration) > 0 && store.max(task.demand) > 0);
    // The heaviest tasks come first, which keeps explanations short.
    tasks.sort_by_key(|task| Reverse(store.max(task.demand)));
    let has_edge_finding = suits_set_filter(&tasks, MAX_QUADRATIC_TASKS, capacity, store);
    let exclusive = exclusive_tasks(&tasks, store.max(capacity), store);
    post_timetable(encoder, &tasks, capacity, encoder.limits.rebuilt_tasks);
    if has_edge_finding {
        edge_finding::post(encoder.engine, &tasks, capacity, is_trusted);
        let is_unary = exclusive.len() == tasks.len();
        if encoder.encoding.energetic_reasoning && tasks.len() <= MAX_ENERGETIC_TASKS && !is_unary {
            energetic::post(encoder.engine, &tasks, capacity);
        }
    }
    if exclusive.len() <= MAX_QUADRATIC_TASKS.min(encoder.limits.paired_tasks) {
        no_overlap::post_exclusive(encoder, &exclusive)?;
    }
    Ok(())
}

/// The largest set of heavy tasks of which no two fit side by side.
fn exclusive_tasks(tasks: &[Task], capacity: i64, store: &Store) -> Vec<Task> {
    let mut tasks: Vec<Task> =
        tasks.iter().copied().filter(|task| store.min(task.duration) > 0).collect();
    tasks.sort_by_key(|task| Reverse(store.min(task.demand)));
    let clash = |pair: &&[Task]| {
        store.min(pair[0].demand) > capacity - store.min(pair[1].demand)
            && store.min(pair[1].demand) > 0
    };
    tasks.truncate(1 + tasks.windows(2).take_while(clash).count());
    tasks.iter_mut().for_each(|task| task.demand = View::constant(1));
    tasks
}
