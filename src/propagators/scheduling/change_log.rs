//! Keeps a propagator's own picture of its tasks in step with the domains, forwards and backwards.
//! The picture is not trailed: the tasks that changed in levels since undone are read again.

use crate::engine::{Cell, Cells, Context};
use crate::propagators::agenda::Agenda;

pub(super) struct ChangeLog {
    changed: Agenda,
    /// The tasks that have been read, in order. Those from `length` on were read in undone levels.
    log: Vec<u32>,
    length: Cell,
}

impl ChangeLog {
    /// At first, all of the tasks count as changed.
    pub(super) fn new(tasks: usize, cells: &mut Cells) -> Self {
        Self { changed: Agenda::full(tasks), log: Vec::new(), length: cells.add([0]) }
    }

    #[inline]
    pub(super) fn note(&mut self, task: u32) {
        self.changed.push(task as usize);
    }

    /// Makes `stale` the tasks to read again, and returns where the changed ones begin. Those before
    /// are only back in a state that has been propagated.
    pub(super) fn take(&mut self, stale: &mut Vec<u32>, context: &mut Context<'_>) -> usize {
        stale.clear();
        stale.extend(self.log.drain(context.cells.get(self.length) as usize..));
        let undone = stale.len();
        stale.extend(std::iter::from_fn(|| self.changed.pop()).map(|task| task as u32));
        if context.level() > 0 {
            self.log.extend(&stale[undone..]);
            context.cells_mut().set(self.length, self.log.len() as i64);
        }
        undone
    }
}
