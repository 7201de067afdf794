//! Precedence energy on a unary resource (Laborie, "Algorithms for Propagating Resource Constraints
//! in AI Planning and Scheduling", Artificial Intelligence, 2003): a task starts after all the work
//! that is known to precede it, in whatever order that is done.

use super::Task;
use super::span::Span;
use crate::engine::{
    Conflict, Context, Engine, Lit, Priority, Propagation, Propagator, Status, Subscriptions,
};
use crate::propagators::backoff::{self, Merit};

/// Row by row, `orders` has literals which imply that one task ends by the start of another.
pub(crate) fn post(engine: &mut Engine, tasks: &[Task], orders: Box<[Lit]>) {
    backoff::add_with(
        engine,
        Merit::Failing,
        Predecessors { tasks: tasks.into(), orders, spans: Vec::new() },
    );
}

struct Predecessors {
    tasks: Box<[Task]>,
    orders: Box<[Lit]>,
    spans: Vec<Span>,
}

impl Predecessors {
    fn filter(&mut self, is_mirrored: bool, context: &mut Context<'_>) -> Result<(), Conflict> {
        Span::collect(&mut self.spans, &self.tasks, is_mirrored, context);
        self.spans.retain(|span| span.demand > 0);
        let (spans, count) = (&self.spans, self.tasks.len());
        context.charge(spans.len() * (spans.len() / 2 + 8));
        for (place, span) in spans.iter().enumerate().skip(2) {
            let precedes = |other: &Span| {
                let (first, second) = if is_mirrored { (span, other) } else { (other, span) };
                self.orders[first.index * count + second.index]
            };
            // At a fixpoint of the precedences, a predecessor can start earlier.
            let (mut end, mut first) = (i64::MIN, 0);
            for (index, other) in spans[..place].iter().enumerate() {
                if context.is_true(precedes(other)) {
                    first = if other.earliest >= end { index } else { first };
                    end = end.max(other.earliest) + other.length;
                }
            }
            if end > span.earliest {
                context.assert_with(span.starts_from(end), |store, because| {
                    because.extend(span.size());
                    for other in
                        spans[first..place].iter().filter(|other| store.is_true(precedes(other)))
                    {
                        because.extend(other.size());
                        because.extend([
                            precedes(other).holds(),
                            other.starts_from(spans[first].earliest),
                        ]);
                    }
                })?;
            }
        }
        Ok(())
    }
}

impl Propagator for Predecessors {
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
