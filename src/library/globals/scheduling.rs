//! Tasks on resources, and boxes in space.

use super::call;
use crate::library::expressions::{bool_array, int_array};
use crate::library::term::Term;
use crate::library::{BoolExpr, Constraint, IntExpr, Ints};

/// Something that lasts from its start up to, but not at, its start plus its duration.
#[derive(Clone, Debug)]
#[must_use]
pub struct Task {
    start: IntExpr,
    duration: IntExpr,
    is_present: Option<BoolExpr>,
}

impl Task {
    /// A task that takes place. The constraints on it require its duration not to be negative.
    pub fn new(start: impl Into<IntExpr>, duration: impl Into<IntExpr>) -> Self {
        let [start, duration] =
            [start.into(), duration.into()].map(|part| IntExpr::of(part.term()));
        Self { start, duration, is_present: None }
    }

    /// The same task, which takes place only if `condition` holds.
    pub fn only_if(self, condition: impl Into<BoolExpr>) -> Self {
        let is_present = BoolExpr::all(self.is_present.into_iter().chain([condition.into()]));
        Self { is_present: Some(is_present), ..self }
    }

    fn presence(&self) -> BoolExpr {
        self.is_present.clone().unwrap_or_else(|| true.into())
    }
}

/// No two tasks overlap. One without duration may lie anywhere.
pub fn disjunctive(tasks: &[Task]) -> Constraint {
    no_overlap(&Vec::from_iter(tasks.iter().map(|task| [task.clone()])))
}

/// The tasks, each with its demand, never use more than `capacity`. No demand is negative.
pub fn cumulative(tasks: &[Task], demands: impl Ints, capacity: impl Into<IntExpr>) -> Constraint {
    let demands = demands.into_iter().enumerate().map(|(index, demand)| {
        match tasks.get(index).and_then(|task| task.is_present.clone()) {
            Some(is_present) => is_present * demand,
            None => demand.into(),
        }
    });
    let (starts, durations) = starts_and_durations(tasks);
    call("fzn_cumulative", [starts, durations, int_array(demands), capacity.into().term()])
}

/// No two boxes overlap. A box has a task for each dimension, and is present if they all are. One
/// with a side of zero may lie anywhere.
pub fn no_overlap<const DIMENSIONS: usize>(boxes: &[[Task; DIMENSIONS]]) -> Constraint {
    let sides = boxes.as_flattened();
    let (starts, sizes) = starts_and_durations(sides);
    let present = boxes.iter().map(|sides| BoolExpr::all(sides.iter().map(Task::presence)));
    call("rustcp_no_overlap", [starts, sizes, bool_array(present), Term::flag(false)])
        .and(BoolExpr::all(sides.iter().map(|side| side.duration.clone().at_least(0))))
}

fn starts_and_durations(tasks: &[Task]) -> (Term, Term) {
    let starts = int_array(tasks.iter().map(|task| &task.start));
    (starts, int_array(tasks.iter().map(|task| &task.duration)))
}
