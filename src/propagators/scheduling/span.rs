//! What is known of a task, seen forwards or in a mirror, so that one rule moves both its bounds.

use super::Task;
use crate::engine::{Atom, Store, Subscriptions, View, Wake};

/// The task cut down to its least duration and demand. In the mirror, it starts at minus its end.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) task: Task,
    /// Its place among the tasks.
    pub(super) index: usize,
    is_mirrored: bool,
    pub(super) earliest: i64,
    pub(super) latest: i64,
    pub(super) length: i64,
    pub(super) demand: i64,
}

impl Span {
    /// That of `tasks[index]`, where `least` gives lower bounds.
    #[inline]
    pub(super) fn new(
        tasks: &[Task],
        index: usize,
        is_mirrored: bool,
        least: impl Fn(View) -> i64,
    ) -> Self {
        let task = tasks[index];
        let (min, max, length) = (least(task.start), -least(-task.start), least(task.duration));
        let (earliest, latest) =
            if is_mirrored { (-max - length, -min - length) } else { (min, max) };
        Self { task, index, is_mirrored, earliest, latest, length, demand: least(task.demand) }
    }

    /// Makes `spans` those of the tasks that may use the resource, by earliest start.
    pub(super) fn collect(spans: &mut Vec<Self>, tasks: &[Task], is_mirrored: bool, store: &Store) {
        let span = |index| Self::new(tasks, index, is_mirrored, |view| store.min(view));
        let may_use = |span: &Self| span.length > 0 && store.max(span.task.demand) > 0;
        spans.clear();
        spans.extend((0..tasks.len()).map(span).filter(may_use));
        spans.sort_unstable_by_key(|span| span.earliest);
    }

    pub(super) fn subscribe(tasks: &[Task], subscriptions: &mut Subscriptions<'_>) {
        for task in tasks {
            subscriptions.int(task.start, Wake::Bounds);
            subscriptions.int(task.duration, Wake::Min);
            subscriptions.int(task.demand, Wake::Min);
        }
    }

    #[inline]
    pub(super) fn earliest_end(&self) -> i64 {
        self.earliest + self.length
    }

    #[inline]
    pub(super) fn latest_end(&self) -> i64 {
        self.latest + self.length
    }

    /// Whether having to start from `time` on would delay it or, if it may be absent, rule it out.
    #[inline]
    pub(super) fn is_moved_by(&self, time: i64) -> bool {
        time > if self.demand > 0 { self.earliest } else { self.latest }
    }

    pub(super) fn starts_from(&self, time: i64) -> Atom {
        if self.is_mirrored {
            self.task.start.at_most(-time - self.length)
        } else {
            self.task.start.at_least(time)
        }
    }

    pub(super) fn starts_by(&self, time: i64) -> Atom {
        !self.starts_from(time + 1)
    }

    /// The atoms that give it its length and demand.
    pub(super) fn size(&self) -> [Atom; 2] {
        [self.task.duration.at_least(self.length), self.task.demand.at_least(self.demand)]
    }

    /// Its size, and that it starts from `first` to `last`.
    pub(super) fn placed(&self, first: i64, last: i64) -> [Atom; 4] {
        let [length, demand] = self.size();
        [self.starts_from(first), self.starts_by(last), length, demand]
    }
}
