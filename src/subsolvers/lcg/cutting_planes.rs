//! Posts the inequalities that analysis by cutting planes derives. They are never forgotten, so they
//! come in small batches, at growing intervals.

use crate::propagators::{Operand, add_at_most};
use crate::search::{Halt, Worker};

const BATCH: usize = 200;
const FIRST_INTERVAL: u64 = 200;

pub(super) struct CuttingPlanes {
    left: usize,
    /// The number of nogoods at which the next batch is posted.
    due_at: u64,
}

impl CuttingPlanes {
    pub(super) fn new(most: usize) -> Self {
        Self { left: most, due_at: FIRST_INTERVAL }
    }

    pub(super) fn post_if_due(&mut self, worker: &mut Worker<'_>) -> Result<(), Halt> {
        let nogoods = worker.space.engine.counters.nogoods;
        if self.left == 0 || nogoods < self.due_at {
            return Ok(());
        }
        worker.restart()?;
        let engine = &mut worker.space.engine;
        let planes = std::mem::take(&mut engine.cutting_planes);
        log::debug!("{} cutting planes", planes.len());
        self.left -= planes.len();
        for plane in planes {
            let terms = plane.terms.iter().map(|&(weight, lit)| (-weight, Operand::indicator(lit)));
            add_at_most(engine, terms, (-plane.degree).into());
        }
        engine.cutting_planes_left = self.left.min(BATCH);
        self.due_at = nogoods + nogoods / 3 + FIRST_INTERVAL;
        Ok(())
    }
}
