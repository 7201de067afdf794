//! The load on a resource over time, as a step function that can be changed in place.

use std::collections::BTreeMap;

/// By the end of each segment: its load. Neighbours differ, and the last has no end.
pub(super) struct Profile(BTreeMap<i64, i64>);

impl Default for Profile {
    fn default() -> Self {
        Self([(i64::MAX, 0)].into())
    }
}

impl Profile {
    /// The end and the load of the segment that holds `time`, and of each later one.
    #[inline]
    pub(super) fn onwards(&self, time: i64) -> impl Iterator<Item = (i64, i64)> {
        self.0.range(time + 1..).map(|(&end, &load)| (end, load))
    }

    fn load_at(&self, time: i64) -> i64 {
        self.onwards(time).next().map_or(0, |segment| segment.1)
    }

    /// The greatest load from `from` up to `to`.
    pub(super) fn peak(&self, from: i64, to: i64) -> i64 {
        let mut start = from;
        let within =
            self.onwards(from).take_while(|&(end, _)| std::mem::replace(&mut start, end) < to);
        within.map(|segment| segment.1).max().unwrap_or(0)
    }

    /// Adds `amount` from `from` up to `to`, and returns the number of segments in between.
    pub(super) fn add(&mut self, from: i64, to: i64, amount: i64) -> usize {
        for time in [from, to] {
            self.0.insert(time, self.load_at(time - 1));
        }
        let count = self.0.range_mut(from + 1..=to).map(|(_, load)| *load += amount).count();
        for time in [from, to] {
            if self.0[&time] == self.load_at(time) {
                self.0.remove(&time);
            }
        }
        count
    }
}
