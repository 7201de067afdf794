//! The unary resource, or `disjunctive`: overload checking, edge finding, detectable precedences
//! and not-first/not-last (Vilím, "Global Constraints in Scheduling", PhD thesis, Charles
//! University, 2007). Each rule takes linear time for one task, and is explained by a window of time
//! that is as wide as it allows. On a large resource, [`Sweeps`] find the tasks worth trying.

use super::Task;
use super::span::Span;
use super::sweeps::Sweeps;
use crate::engine::{
    Atom, Because, Conflict, Context, Engine, Priority, Propagation, Propagator, Status,
    Subscriptions,
};
use crate::propagators::backoff::{self, Merit};

pub(crate) fn post(engine: &mut Engine, tasks: &[Task], has_sweeps: bool) {
    let sweeps = has_sweeps.then(Sweeps::default);
    let (limits, indices) = (Vec::new(), Vec::new());
    let unary = Unary { tasks: tasks.into(), spans: Vec::new(), sweeps, limits, indices };
    backoff::add_with(engine, Merit::Failing, unary);
}

struct Unary {
    tasks: Box<[Task]>,
    spans: Vec<Span>,
    sweeps: Option<Sweeps>,
    /// What the sweeps have found.
    limits: Vec<i64>,
    indices: Vec<usize>,
}

/// The tasks that are present and pass a test.
#[derive(Clone, Copy)]
struct Set<'a, F> {
    spans: &'a [Span],
    test: F,
}

/// The members of a set from index `first` on cannot all end before `time`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Completion {
    time: i64,
    first: usize,
}

impl Completion {
    const NONE: Self = Self { time: i64::MIN / 2, first: 0 };
}

impl<F: Fn(usize, &Span) -> bool + Copy> Set<'_, F> {
    #[inline]
    fn has(self, index: usize) -> bool {
        self.spans[index].demand > 0 && (self.test)(index, &self.spans[index])
    }

    /// The earliest time at which all members can have ended, and their total length.
    #[inline]
    fn completion(self) -> (Completion, i64) {
        let (mut latest, mut work) = (Completion::NONE, 0);
        for first in (0..self.spans.len()).rev().filter(|&index| self.has(index)) {
            work += self.spans[first].length;
            latest = latest.max(Completion { time: self.spans[first].earliest + work, first });
        }
        (latest, work)
    }

    /// Explains `completion`, and that each member in it starts by the time that `last` gives.
    fn explain(
        self,
        completion: Completion,
        last: impl Fn(&Span) -> i64,
        because: &mut Because<'_>,
    ) {
        let from = self.spans[completion.first].earliest;
        for span in (completion.first..self.spans.len())
            .filter(|&index| self.has(index))
            .map(|index| &self.spans[index])
        {
            because.extend(span.placed(from, last(span)));
        }
    }
}

/// If `span` is present it starts from `time` on. So it does, or it is absent for lack of room.
fn push(
    span: &Span,
    time: i64,
    context: &mut Context<'_>,
    explain: impl FnOnce(&mut Because<'_>),
) -> Result<(), Conflict> {
    let (atom, premise) = match span.demand {
        0 if time <= span.latest => return Ok(()),
        0 => (span.task.demand.at_most(0), span.starts_by(time - 1)),
        _ => (span.starts_from(time), Atom::TRUE),
    };
    context.assert_with(atom, |_, because| {
        because.extend(span.size().into_iter().chain([premise]));
        explain(because);
    })
}

/// A task that cannot fit among those that end by `limit` comes after all of them.
fn find_edges(spans: &[Span], limit: i64, context: &mut Context<'_>) -> Result<(), Conflict> {
    let set = Set { spans, test: |_, span: &Span| span.latest_end() <= limit };
    let (completion, mut work) = set.completion();
    if completion.time > limit {
        let last = |span: &Span| completion.time - 1 - span.length;
        return context
            .assert_with(Atom::FALSE, |_, because| set.explain(completion, last, because));
    }
    let mut crowded = Completion::NONE;
    for (index, span) in
        spans.iter().enumerate().take_while(|(_, span)| span.earliest < completion.time)
    {
        let from_here = crowded.max(Completion { time: span.earliest + work, first: index });
        if set.has(index) {
            (crowded, work) = (from_here, work - span.length);
        } else if from_here.time + span.length > limit {
            let end = from_here.time + span.length - 1;
            push(span, completion.time, context, |because| {
                because.push(span.starts_from(spans[from_here.first].earliest));
                set.explain(from_here, |other| end - other.length, because);
                set.explain(completion, |other| end - other.length, because);
            })?;
        }
    }
    Ok(())
}

/// A task comes after those that must start before it can end.
fn detect_precedences(
    spans: &[Span],
    index: usize,
    context: &mut Context<'_>,
) -> Result<(), Conflict> {
    let (span, end) = (&spans[index], spans[index].earliest_end());
    let set = Set { spans, test: |place, other: &Span| place != index && other.latest < end };
    let (completion, _) = set.completion();
    if completion.time <= span.earliest {
        return Ok(());
    }
    push(span, completion.time, context, |because| {
        because.push(span.starts_from(span.earliest));
        set.explain(completion, |_| end - 1, because);
    })
}

/// A task that cannot start after a whole set ends before one of them starts.
fn not_last(spans: &[Span], index: usize, context: &mut Context<'_>) -> Result<(), Conflict> {
    let span = &spans[index];
    let set = Set {
        spans,
        test: |place, other: &Span| place != index && other.latest < span.latest_end(),
    };
    let (completion, _) = set.completion();
    if span.demand == 0 || completion.time <= span.latest {
        return Ok(());
    }
    let members = (completion.first..spans.len()).filter(|&place| set.has(place));
    let last = members.map(|place| spans[place].latest).max().expect("the set has a completion");
    context.assert_with(span.starts_by(last - span.length), |_, because| {
        because.extend(span.size().into_iter().chain([span.starts_by(completion.time - 1)]));
        set.explain(completion, |_| last, because);
    })
}

impl Unary {
    fn filter(&mut self, is_mirrored: bool, context: &mut Context<'_>) -> Result<(), Conflict> {
        Span::collect(&mut self.spans, &self.tasks, is_mirrored, context);
        let Self { spans, sweeps: Some(sweeps), limits, indices, .. } = self else {
            return try_all(&self.spans, context);
        };
        context.charge(spans.len() * 16 * (spans.len() + 1).ilog2() as usize);
        limits.clear();
        sweeps.crowded_limits(spans, limits);
        limits.iter().try_for_each(|&limit| find_edges(spans, limit, context))?;
        indices.clear();
        sweeps.late_predecessors(spans, Span::earliest_end, Span::is_moved_by, indices);
        context.charge(spans.len() * (limits.len() + indices.len()));
        indices.drain(..).try_for_each(|index| detect_precedences(spans, index, context))?;
        let is_not_last = |span: &Span, end: i64| span.demand > 0 && end > span.latest;
        sweeps.late_predecessors(spans, Span::latest_end, is_not_last, indices);
        context.charge(spans.len() * indices.len());
        indices.iter().try_for_each(|&index| not_last(spans, index, context))
    }
}

fn try_all(spans: &[Span], context: &mut Context<'_>) -> Result<(), Conflict> {
    context.charge(spans.len() * (spans.len() + 6));
    for (index, span) in spans.iter().enumerate() {
        find_edges(spans, span.latest_end(), context)?;
        if span.earliest < span.latest || span.demand == 0 {
            detect_precedences(spans, index, context)?;
            not_last(spans, index, context)?;
        }
    }
    Ok(())
}

impl Propagator for Unary {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        Span::subscribe(&self.tasks, subscriptions);
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        self.filter(false, context)?;
        self.filter(true, context)?;
        Ok(Status::Again)
    }
}
