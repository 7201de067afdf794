//! Vilím's sweeps over a [`ThetaTree`], which find in O(n log n) where the rules of a unary
//! resource have something to say.

use super::span::Span;
use super::theta_tree::ThetaTree;

#[derive(Default)]
pub(super) struct Sweeps {
    tree: ThetaTree,
    /// Indices of spans: all in the order of a sweep, and those that are present by latest start.
    order: Vec<usize>,
    by_latest: Vec<usize>,
}

impl Sweeps {
    /// Lists the latest ends at which there is an overload or an edge to find.
    pub(super) fn crowded_limits(&mut self, spans: &[Span], out: &mut Vec<i64>) {
        self.begin(spans, |span| -span.latest_end());
        for (index, span) in spans.iter().enumerate() {
            match span.demand {
                0 => self.tree.insert_gray(index, span.earliest, span.length),
                _ => self.tree.insert(index, span.earliest, span.length),
            }
        }
        for &index in self.order.iter().filter(|&&index| spans[index].demand > 0) {
            let (limit, end) = (spans[index].latest_end(), self.tree.end());
            if end > limit {
                return out.push(limit);
            }
            while let Some(gray) = self.tree.gray_beyond(limit) {
                out.extend(
                    (spans[gray].is_moved_by(end) && out.last() != Some(&limit)).then_some(limit),
                );
                self.tree.remove(gray);
            }
            self.tree.insert_gray(index, spans[index].earliest, spans[index].length);
        }
    }

    /// Lists the spans that `is_hit` by the completion of the others that must start before `time`.
    pub(super) fn late_predecessors(
        &mut self,
        spans: &[Span],
        time: impl Fn(&Span) -> i64,
        is_hit: impl Fn(&Span, i64) -> bool,
        out: &mut Vec<usize>,
    ) {
        self.begin(spans, &time);
        self.by_latest.clear();
        self.by_latest.extend((0..spans.len()).filter(|&index| spans[index].demand > 0));
        self.by_latest.sort_unstable_by_key(|&index| spans[index].latest);
        let mut waiting = self.by_latest.iter().peekable();
        for &index in &self.order {
            let span = &spans[index];
            while let Some(&other) = waiting.next_if(|&&other| spans[other].latest < time(span)) {
                self.tree.insert(other, spans[other].earliest, spans[other].length);
            }
            if is_hit(span, self.tree.end()) && is_hit(span, self.tree.end_without(index)) {
                out.push(index);
            }
        }
    }

    fn begin(&mut self, spans: &[Span], key: impl Fn(&Span) -> i64) {
        self.tree.clear(spans.len());
        self.order.clear();
        self.order.extend(0..spans.len());
        self.order.sort_unstable_by_key(|&index| key(&spans[index]));
    }
}
