//! Time-table edge finding for `cumulative` (Vilím, "Timetable Edge Finding Filtering Algorithm for
//! Discrete Cumulative Resources", CPAIOR 2011).
//!
//! A window of time must hold the tasks that lie within it, and the compulsory parts of the
//! others. A task that would overfill it by starting early has to start later.

use super::Task;
use super::span::Span;
use super::window::Window;
use crate::engine::{
    Conflict, Context, Engine, Priority, Propagation, Propagator, Status, Subscriptions, View, Wake,
};
use crate::propagators::backoff::{self, Merit};

/// Unless it `is_trusted`, it has to earn its runs from the start.
pub(crate) fn post(engine: &mut Engine, tasks: &[Task], capacity: View, is_trusted: bool) {
    let filter =
        EdgeFinding { tasks: tasks.into(), capacity, spans: Vec::new(), compulsory: Vec::new() };
    if is_trusted {
        backoff::add_with(engine, Merit::Failing, filter);
    } else {
        backoff::add_untrusted(engine, filter);
    }
}

struct EdgeFinding {
    tasks: Box<[Task]>,
    capacity: View,
    spans: Vec<Span>,
    /// By span: the compulsory energy from its earliest start on.
    compulsory: Vec<i64>,
}

/// How much of its compulsory part lies in `from..to`.
#[inline]
fn compulsory_length(span: &Span, from: i64, to: i64) -> i64 {
    (span.earliest_end().min(to) - span.latest.max(from)).max(0)
}

impl EdgeFinding {
    fn compulsory_from(&self, time: i64) -> i64 {
        self.spans.iter().map(|span| span.demand * compulsory_length(span, time, i64::MAX)).sum()
    }

    fn filter(&mut self, is_mirrored: bool, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.charge(8 * self.tasks.len());
        Span::collect(&mut self.spans, &self.tasks, is_mirrored, context);
        let mut compulsory = std::mem::take(&mut self.compulsory);
        compulsory.clear();
        compulsory.extend(self.spans.iter().map(|span| self.compulsory_from(span.earliest)));
        self.compulsory = compulsory;
        let mut open = self.spans.iter().filter(|span| span.earliest < span.latest);
        open.try_for_each(|span| self.fill_windows(span.latest_end(), context))
    }

    /// Looks at the windows that end at `to`, shortest first.
    fn fill_windows(&self, to: i64, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.charge(2 * self.spans.len());
        let (capacity, beyond) = (context.max(self.capacity), self.compulsory_from(to));
        // The energy of the tasks within the window that is not compulsory, and the most that one
        // other task would add by starting at its earliest.
        let (mut free, mut candidate) = (0, (0, 0));
        for (index, span) in self.spans.iter().enumerate().rev() {
            let from = span.earliest;
            if from >= to || from == span.latest {
                continue;
            }
            let extra = span.demand
                * (span.earliest_end().min(to) - from - compulsory_length(span, from, to));
            if span.latest_end() <= to {
                free += extra;
            } else {
                candidate = candidate.max((extra, index));
            }
            let slack = capacity * (to - from) - free - (self.compulsory[index] - beyond);
            let window = Window { spans: &self.spans, capacity: self.capacity, from, to };
            if slack < 0 {
                return window.overflow(capacity, context);
            }
            if candidate.0 > slack {
                let pushed = &self.spans[candidate.1];
                let room = slack / pushed.demand + compulsory_length(pushed, from, to);
                window.push(candidate.1, room, capacity, context)?;
            }
        }
        Ok(())
    }
}

impl Propagator for EdgeFinding {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.int(-self.capacity, Wake::Min);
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
