//! Energetic reasoning for `cumulative` (Baptiste, Le Pape and Nuijten, "Satisfiability Tests and
//! Time-Bound Adjustments for Cumulative Scheduling Problems", Annals of OR, 1999). A window of time
//! must hold what each task puts into it wherever that starts.
//!
//! It sees more than edge finding and costs more, so each run that does not fail lengthens its rests.

use super::Task;
use super::span::Span;
use super::window::Window;
use crate::engine::{
    Conflict, Context, Engine, Priority, Propagation, Propagator, Status, Subscriptions, View, Wake,
};
use crate::tuning::propagators::MAX_ENERGETIC_REST;

pub(crate) fn post(engine: &mut Engine, tasks: &[Task], capacity: View) {
    engine.add_propagator(Energetic {
        tasks: tasks.into(),
        capacity,
        spans: Vec::new(),
        starts: Vec::new(),
        slopes: Vec::new(),
        rest: 0,
        skips_left: 0,
    });
}

struct Energetic {
    tasks: Box<[Task]>,
    capacity: View,
    spans: Vec<Span>,
    /// Where windows begin.
    starts: Vec<i64>,
    /// The ends of a window at which its energy begins to grow faster or slower, and by how much.
    slopes: Vec<(i64, i64)>,
    /// The wakings that it skips after a run.
    rest: u32,
    skips_left: u32,
}

impl Energetic {
    fn filter(&mut self, is_mirrored: bool, context: &mut Context<'_>) -> Result<(), Conflict> {
        Span::collect(&mut self.spans, &self.tasks, is_mirrored, context);
        let open = self.spans.iter().filter(|span| span.earliest < span.latest);
        let movable =
            open.clone().map(|span| span.demand * span.length.min(span.latest - span.earliest));
        let Some(movable) = movable.max() else { return Ok(()) };
        self.starts.clear();
        self.starts.extend(open.flat_map(|span| [span.earliest, span.latest]));
        self.starts.sort_unstable();
        self.starts.dedup();
        (0..self.starts.len())
            .try_for_each(|index| self.sweep(self.starts[index], movable, context))
    }

    /// Looks at the windows that begin at `from`. No task can add more than `movable` to one.
    fn sweep(
        &mut self,
        from: i64,
        movable: i64,
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        self.slopes.clear();
        for span in self.spans.iter().filter(|span| span.earliest_end() > from) {
            let (begin, most) =
                (span.latest.max(from), span.length.min(span.earliest_end() - from));
            self.slopes.extend([(begin, span.demand), (begin + most, -span.demand)]);
        }
        context.charge(self.spans.len() + 8 * self.slopes.len());
        self.slopes.sort_unstable();
        let most = context.max(self.capacity);
        let (mut time, mut energy, mut slope) = (from, 0, 0);
        for &(to, change) in &self.slopes {
            energy += slope * (to - time);
            let slack = most * (to - from) - energy;
            // The slack has its minima where the slope falls.
            if to > time && change < 0 && slack < movable {
                let window = Window { spans: &self.spans, capacity: self.capacity, from, to };
                adjust(window, slack, most, context)?;
            }
            (time, slope) = (to, slope + change);
        }
        Ok(())
    }
}

fn adjust(
    window: Window<'_>,
    slack: i64,
    most: i64,
    context: &mut Context<'_>,
) -> Result<(), Conflict> {
    if slack < 0 {
        return window.overflow(most, context);
    }
    context.charge(2 * window.spans.len());
    for (index, span) in window.spans.iter().enumerate() {
        let at_earliest = span.earliest_end().min(window.to) - span.earliest.max(window.from);
        let least = window.least_overlap(span);
        if span.demand * (at_earliest - least) > slack {
            window.push(index, least + slack / span.demand, most, context)?;
        }
    }
    Ok(())
}

impl Propagator for Energetic {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.int(-self.capacity, Wake::Min);
        Span::subscribe(&self.tasks, subscriptions);
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        if self.skips_left > 0 && context.level() > 0 {
            self.skips_left -= 1;
            return Ok(Status::Again);
        }
        let outcome = self.filter(false, context).and_then(|()| self.filter(true, context));
        // Pruning alone is no sign that it pays: the cheaper filters would soon have done as much.
        self.rest = match outcome {
            Ok(()) => (self.rest + self.rest / 4 + 1).min(MAX_ENERGETIC_REST),
            Err(_) => self.rest / 2,
        };
        self.skips_left = self.rest;
        outcome.map(|()| Status::Again)
    }
}
