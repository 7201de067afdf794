//! A window of time on a cumulative resource, and the explanations of what does not fit into it
//! (Schutt, Feydy and Stuckey, "Explaining Time-Table-Edge-Finding Propagation for the Cumulative
//! Resource Constraint", CPAIOR 2013).

use super::span::Span;
use crate::engine::{Atom, Because, Conflict, Context, View};

#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    pub(super) spans: &'a [Span],
    pub(super) capacity: View,
    pub(super) from: i64,
    pub(super) to: i64,
}

impl Window<'_> {
    /// How much of `span` lies in the window wherever it starts.
    #[inline]
    pub(super) fn least_overlap(self, span: &Span) -> i64 {
        let Self { from, to, .. } = self;
        span.length.min(to - from).min(span.earliest_end() - from).min(to - span.latest).max(0)
    }

    /// Fails, since the least overlaps are more than the window holds at a capacity of `most`.
    pub(super) fn overflow(self, most: i64, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.assert_with(Atom::FALSE, |_, because| self.explain(most, None, 0, because))
    }

    /// Delays a span whose earliest start would put more than `room` of it into the window.
    pub(super) fn push(
        self,
        index: usize,
        room: i64,
        most: i64,
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        let span = &self.spans[index];
        context.assert_with(span.starts_from(self.to - room), |_, because| {
            because.extend(span.size());
            because.push(span.starts_from(self.from + room + 1 - span.length));
            self.explain(most, Some(index), span.demand * (room + 1), because);
        })
    }

    /// Explains why the window overflows if the span `skipped` puts this `energy` into it.
    fn explain(self, most: i64, skipped: Option<usize>, energy: i64, because: &mut Because<'_>) {
        because.push(self.capacity.at_most(most));
        let mut needed = most * (self.to - self.from) + 1 - energy;
        for (_, span) in self.spans.iter().enumerate().filter(|entry| Some(entry.0) != skipped) {
            let inside = self.least_overlap(span);
            if needed > 0 && inside > 0 && span.demand > 0 {
                let inside = inside.min((needed + span.demand - 1) / span.demand);
                because.extend(span.placed(self.from + inside - span.length, self.to - inside));
                needed -= inside * span.demand;
            }
        }
    }
}
