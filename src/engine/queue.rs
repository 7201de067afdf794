//! The propagators that are waiting to run: first in, first out within each priority.

use super::propagator::Priority;
use super::reason::PropagatorId;

/// Those of [`Priority::Last`] never wait here.
const PRIORITIES: usize = Priority::Last as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Idle,
    /// In the queue, or running.
    Busy,
    Subsumed,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    state: State,
    priority: Priority,
}

#[derive(Debug, Default)]
pub(super) struct Queue {
    slots: Vec<Slot>,
    /// A ring for each priority, interleaved. Each has more places than there are propagators.
    rings: Vec<[PropagatorId; PRIORITIES]>,
    /// One less than the size of a ring, which is a power of two.
    mask: u32,
    heads: [u32; PRIORITIES],
    tails: [u32; PRIORITIES],
    /// Subsumed propagators, each with the level at which it became so.
    subsumed: Vec<(u32, PropagatorId)>,
}

impl Queue {
    /// Adds propagators, all waiting.
    pub(super) fn extend(&mut self, priorities: impl Iterator<Item = Priority>) {
        let waiting: Vec<PropagatorId> = std::iter::from_fn(|| self.pop()).collect();
        let first = self.slots.len() as u32;
        self.slots.extend(priorities.map(|priority| Slot { state: State::Idle, priority }));
        let size = (self.slots.len() + 1).next_power_of_two();
        self.rings.resize(size, [PropagatorId(0); PRIORITIES]);
        self.mask = size as u32 - 1;
        let new = (first..self.slots.len() as u32).map(PropagatorId);
        for id in waiting.into_iter().chain(new) {
            if self.slots[id.index()].priority != Priority::Last {
                self.push(id);
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_idle(&self, id: PropagatorId) -> bool {
        self.slots[id.index()].state == State::Idle
    }

    /// Queues an idle propagator.
    #[inline(always)]
    pub(super) fn push(&mut self, id: PropagatorId) {
        let slot = &mut self.slots[id.index()];
        slot.state = State::Busy;
        let tail = &mut self.tails[slot.priority as usize];
        self.rings[(*tail & self.mask) as usize][slot.priority as usize] = id;
        *tail = tail.wrapping_add(1);
    }

    /// The next propagator to run. Nothing wakes it until [`release`](Self::release).
    #[inline]
    pub(super) fn pop(&mut self) -> Option<PropagatorId> {
        let priority =
            (0..PRIORITIES).find(|&priority| self.heads[priority] != self.tails[priority])?;
        let head = self.heads[priority];
        self.heads[priority] = head.wrapping_add(1);
        Some(self.rings[(head & self.mask) as usize][priority])
    }

    #[inline]
    pub(super) fn release(&mut self, id: PropagatorId) {
        self.slots[id.index()].state = State::Idle;
    }

    /// Leaves a propagator asleep until the search backtracks out of `level`.
    #[inline]
    pub(super) fn subsume(&mut self, id: PropagatorId, level: u32) {
        self.slots[id.index()].state = State::Subsumed;
        self.subsumed.push((level, id));
    }

    #[inline]
    pub(super) fn is_subsumed(&self, id: PropagatorId) -> bool {
        self.slots[id.index()].state == State::Subsumed
    }

    /// Goes back to `level`, at which nothing was waiting.
    pub(super) fn backtrack(&mut self, level: u32) {
        while let Some(id) = self.pop() {
            self.release(id);
        }
        while let Some((_, id)) = self.subsumed.pop_if(|(since, _)| *since > level) {
            self.release(id);
        }
    }
}
