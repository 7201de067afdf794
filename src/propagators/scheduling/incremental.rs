//! Time-table propagation for a `cumulative` of many tasks, with the explanations of Schutt, Feydy,
//! Stuckey and Wallace, "Explaining the Cumulative Propagator", Constraints, 2011.
//!
//! The profile lasts from run to run. Where it rises, a tree finds the tasks that lie there at one of
//! their bounds, and only those are looked at. A task jumps to where it fits in one event, and nothing
//! is stored for that: an explanation works out again what was in its way.

use super::Task;
use super::change_log::ChangeLog;
use super::crowding::Crowding;
use super::hull_tree::HullTree;
use super::profile::Profile;
use super::span::Span;
use crate::engine::{
    Advice, Atom, Cell, Conflict, Context, Delta, Engine, Past, Priority, Propagation, Propagator,
    Status, Store, Subscriptions, View, Wake,
};
use crate::propagators::agenda::Agenda;

/// A payload is a task's index times [`KINDS`], plus what was inferred: a later start, forwards (0)
/// or in the mirror (1), a lower demand, or a capacity that holds the task's compulsory part.
const DEMAND: usize = 2;
const CAPACITY: usize = 3;
const KINDS: usize = 4;

/// No sum of a few times, or of all the demands, may overflow.
pub(crate) fn post(engine: &mut Engine, tasks: &[Task], capacity: View) {
    let mut tasks: Box<[Task]> = tasks.into();
    // Neighbours in the tree should be neighbours in time.
    tasks.sort_by_key(|task| engine.store.min(task.start));
    let cells = &mut engine.store.cells;
    let timetable = Timetable {
        capacity,
        room: cells.add([i64::MAX]),
        changes: ChangeLog::new(tasks.len(), cells),
        stale: Vec::new(),
        parts: vec![Part::default(); tasks.len()].into(),
        profiles: Default::default(),
        tree: HullTree::new(tasks.len(), 5),
        due: Agenda::full(2 * tasks.len()),
        fitted: vec![None; 2 * tasks.len()].into(),
        tasks,
    };
    engine.add_propagator(timetable);
}

/// A compulsory part, from `from` up to `to`. An empty one is all zero.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Part {
    from: i64,
    to: i64,
    demand: i64,
}

struct Timetable {
    tasks: Box<[Task]>,
    capacity: View,
    /// The greatest capacity when it last ran.
    room: Cell,
    changes: ChangeLog,
    stale: Vec<u32>,
    /// By task: what it adds to the profile.
    parts: Box<[Part]>,
    /// Forwards, and in the mirror.
    profiles: [Profile; 2],
    /// For each task that is not settled: its start and negated end at each of its two bounds, and
    /// its negated greatest demand.
    tree: HullTree,
    /// Twice a task, plus one for the mirror.
    due: Agenda,
    /// By the same number: the start, length and demand with which it last fitted. Where the profile
    /// rises the tree finds it, so a change to the task that leaves these alone needs no look.
    fitted: Box<[Option<[i64; 3]>]>,
}

impl Timetable {
    #[inline]
    fn span(&self, index: usize, is_mirrored: bool, store: &Store) -> Span {
        Span::new(&self.tasks, index, is_mirrored, |view| store.min(view))
    }

    /// Brings the profile and the tree up to date with a task.
    #[inline]
    fn read(&mut self, index: usize, context: &mut Context<'_>) {
        let span = self.span(index, false, context);
        let (end, most) = (span.earliest_end(), context.max(span.task.demand));
        let part = Part { from: span.latest, to: end, demand: span.demand };
        let part = if part.from < part.to { part } else { Part::default() };
        let old = std::mem::replace(&mut self.parts[index], part);
        for (Part { from, to, demand }, sign) in [(old, -1), (part, 1)] {
            if old != part && demand > 0 {
                self.profiles[0].add(from, to, sign * demand);
                context.charge(80 + 4 * self.profiles[1].add(-to, -from, sign * demand));
            }
        }
        let is_settled = span.earliest == span.latest && span.demand == most;
        let hull = [span.earliest, -end, span.latest, -span.latest_end(), -most];
        self.tree.set(index, hull.into_iter().filter(|_| !is_settled));
        context.charge(12);
    }

    /// Raises the capacity to the load within a task's part, and finds the tasks that this may move.
    fn spread(&mut self, index: usize, context: &mut Context<'_>) -> Result<(), Conflict> {
        let Part { from, to, .. } = self.parts[index];
        let (peak, room) = (self.profiles[0].peak(from, to), context.max(self.capacity));
        let payload = (KINDS * index + CAPACITY) as u32;
        context.assert_lazy(self.capacity.at_least(peak.min(room + 1)), payload)?;
        for side in 0..2 {
            let is_near = |hull: &[i64]| {
                hull[2 * side] < to && -hull[2 * side + 1] > from && -hull[4] > room - peak
            };
            context.charge(8 + self.tree.search(is_near, |task| self.due.push(2 * task + side)));
        }
        Ok(())
    }

    /// Moves a task's earliest start to where it fits. From its latest start on it is in the profile
    /// itself, so there a clash shows as an overload.
    #[inline]
    fn push(
        &mut self,
        index: usize,
        side: usize,
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        let span = self.span(index, side == 1, context);
        let room = context.max(self.capacity) - span.demand;
        let (mut earliest, mut from) = (span.earliest, span.earliest);
        context.charge(12);
        for (end, load) in self.profiles[side].onwards(from) {
            if from >= span.latest.min(earliest + span.length) {
                break;
            }
            context.charge(2);
            earliest = if load > room { end.min(span.latest) } else { earliest };
            from = end;
        }
        self.fitted[2 * index + side] = Some([earliest, span.length, span.demand]);
        context.assert_lazy(span.starts_from(earliest), (KINDS * index + side) as u32)
    }

    /// Lowers the demand of a task to what the busiest time of its compulsory part leaves.
    fn limit_demand(&self, index: usize, context: &mut Context<'_>) -> Result<(), Conflict> {
        let (Part { from, to, demand }, view) = (self.parts[index], self.tasks[index].demand);
        if from == to || context.is_fixed(view) {
            return Ok(());
        }
        let most = context.max(self.capacity) - (self.profiles[0].peak(from, to) - demand);
        context.assert_lazy(view.at_most(most), (KINDS * index + DEMAND) as u32)
    }

    /// Where in `from..to` the tasks but `skipped` put a load of `needed` or more.
    fn crowding(
        &self,
        [from, to]: [i64; 2],
        is_mirrored: bool,
        needed: i64,
        skipped: Option<usize>,
        past: Past<'_>,
    ) -> Crowding {
        // Parts only grow while an inference stands, so each that it used is still here.
        let [start, end] = if is_mirrored { [-to, -from] } else { [from, to] };
        let is_near = |&index: &usize| {
            let part = self.parts[index];
            part.demand > 0 && part.from < end && part.to > start && Some(index) != skipped
        };
        let span = |index| Span::new(&self.tasks, index, is_mirrored, |view| past.min(view));
        Crowding::new((0..self.tasks.len()).filter(is_near).map(span), [from, to], needed)
    }
}

impl Propagator for Timetable {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.int(-self.capacity, Wake::Min);
        for (index, task) in self.tasks.iter().enumerate() {
            subscriptions.tagged(index).int(task.start, Wake::Bounds);
            subscriptions.tagged(index).int(task.duration, Wake::Min);
            subscriptions.tagged(index).int(task.demand, Wake::Bounds);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn advise(&mut self, task: u32, _: Delta, _: &mut Advice<'_>) -> bool {
        self.changes.note(task);
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let undone = self.changes.take(&mut self.stale, context);
        for place in 0..self.stale.len() {
            let index = self.stale[place] as usize;
            self.read(index, context);
            if place < undone {
                self.fitted[2 * index..][..2].fill(None);
            }
        }
        for place in undone..self.stale.len() {
            let index = self.stale[place] as usize;
            for side in 0..2 {
                let Span { earliest, length, demand, .. } = self.span(index, side == 1, context);
                let has_part = self.parts[index] != Part::default();
                if has_part || self.fitted[2 * index + side] != Some([earliest, length, demand]) {
                    self.due.push(2 * index + side);
                }
            }
            if self.parts[index].demand > 0 {
                self.spread(index, context)?;
            }
        }
        let room = context.max(self.capacity);
        if context.cells.get(self.room) != room {
            context.cells_mut().set(self.room, room);
            (0..2 * self.tasks.len()).for_each(|bound| self.due.push(bound));
        }
        while let Some(bound) = self.due.pop() {
            self.push(bound / 2, bound % 2, context)?;
            self.limit_demand(bound / 2, context)?;
        }
        Ok(Status::Again)
    }

    fn explanation_work(&self, atoms: usize) -> usize {
        4 * atoms + self.tasks.len() / 2
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let (index, kind) = (payload as usize / KINDS, payload as usize % KINDS);
        let span = Span::new(&self.tasks, index, kind == 1, |view| past.min(view));
        let (part, room) = ([span.latest, span.earliest_end()], past.max(self.capacity));
        if kind == CAPACITY {
            self.crowding(part, false, self.capacity.value_in(atom), None, past).explain_peak(out);
            return;
        }
        out.push(self.capacity.at_most(room));
        if kind == DEMAND {
            let refused = 1 - (-span.task.demand).value_in(atom);
            let time =
                self.crowding(part, false, room - refused + 1, Some(index), past).explain_peak(out);
            out.extend(&span.placed(time + 1 - span.length, time)[..3]);
            return;
        }
        let start = span.task.start;
        let target =
            if kind == 1 { (-start).value_in(atom) - span.length } else { start.value_in(atom) };
        let passed = [span.earliest, target + span.length - 1];
        let crowding = self.crowding(passed, kind == 1, room - span.demand + 1, Some(index), past);
        crowding.explain_passage(&span, target, out);
    }
}
