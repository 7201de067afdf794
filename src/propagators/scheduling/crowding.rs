//! The times at which compulsory parts reach some load, and the pointwise explanations that they give.

use std::cmp::Reverse;

use super::span::Span;
use crate::engine::Atom;

pub(super) struct Crowding {
    needed: i64,
    /// In order, from a start up to an end. The same parts cover the whole of each.
    stretches: Vec<[i64; 2]>,
    /// The spans whose parts begin after the last time explained, latest first, and the others.
    waiting: Vec<Span>,
    begun: Vec<Span>,
}

impl Crowding {
    /// Where in `from..to` the compulsory parts of `spans` have a load of `needed` or more.
    pub(super) fn new(
        spans: impl Iterator<Item = Span>,
        [from, to]: [i64; 2],
        needed: i64,
    ) -> Self {
        let has_part = |span: &Span| span.demand > 0 && span.latest < span.earliest_end();
        let mut waiting: Vec<Span> = spans.filter(has_part).collect();
        waiting.sort_unstable_by_key(|span| Reverse(span.latest));
        let changes = waiting
            .iter()
            .flat_map(|span| [(span.latest, span.demand), (span.earliest_end(), -span.demand)])
            .map(|(time, change)| (time.clamp(from, to), change));
        let mut changes: Vec<_> = changes.chain([(from, 0), (to, 0)]).collect();
        changes.sort_unstable();
        let mut load = 0;
        let crowded = changes.windows(2).filter(|pair| {
            load += pair[0].1;
            load >= needed && pair[0].0 < pair[1].0
        });
        let stretches = crowded.map(|pair| [pair[0].0, pair[1].0]).collect();
        Self { needed, stretches, waiting, begun: Vec::new() }
    }

    /// Explains the load at one time, and returns that time.
    pub(super) fn explain_peak(mut self, out: &mut Vec<Atom>) -> i64 {
        let [from, to] = self.stretches[0];
        let middle = from.midpoint(to - 1);
        self.explain_load(middle, middle, out);
        middle
    }

    /// Explains why `span` cannot start before `target`: wherever it does, it meets a crowded time.
    pub(super) fn explain_passage(mut self, span: &Span, target: i64, out: &mut Vec<Atom>) {
        out.extend(span.size());
        let mut start = span.earliest;
        while start < target {
            // The last time that it meets takes it furthest.
            let met = self.stretches.partition_point(|stretch| stretch[0] < start + span.length);
            let [from, to] = self.stretches[met - 1];
            assert!(to > start, "the task did not fit");
            let first = (to.min(start + span.length) - 1).min(from.max(target - 1));
            let last = first.max(to.min(target) - 1);
            out.extend((start == span.earliest).then(|| span.starts_from(first + 1 - span.length)));
            self.explain_load(first, last, out);
            start = last + 1;
        }
    }

    /// Explains the load throughout `first..=last`, within a stretch and later than at the last call.
    fn explain_load(&mut self, first: i64, last: i64, out: &mut Vec<Atom>) {
        self.begun.extend(std::iter::from_fn(|| self.waiting.pop_if(|span| span.latest <= first)));
        self.begun.retain(|span| span.earliest_end() > last);
        // The heaviest tasks come first, which keeps it short.
        self.begun.sort_by_key(|span| Reverse(span.demand));
        let mut needed = self.needed;
        for span in &self.begun {
            if needed <= 0 {
                break;
            }
            out.extend(span.placed(last + 1 - span.length, first));
            needed -= span.demand;
        }
    }
}
