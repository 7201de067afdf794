//! Rounds of probing on the model's Booleans. Each round finds more, since clauses have been learnt.

use crate::engine::Lit;
use crate::propagators::Operand;
use crate::search::{Halt, Space, Worker};

/// A round follows once the nogoods have grown by this factor, and by this many.
const GROWTH: u64 = 3;
const LEAST_NOGOODS: u64 = 5_000;

#[derive(Default)]
pub(super) struct Probing {
    untried: Vec<Lit>,
    /// The number of nogoods at which the next round may begin.
    next_round: u64,
}

impl Probing {
    pub(super) fn is_ready(&self, space: &Space<'_>) -> bool {
        !self.untried.is_empty() || space.engine.counters.nogoods >= self.next_round
    }

    /// Tries some, and says whether that narrowed a domain. Call it at a fixpoint of the root.
    pub(super) fn probe(&mut self, worker: &mut Worker<'_>) -> Result<bool, Halt> {
        if self.untried.is_empty() {
            self.untried = booleans(&worker.space);
            worker.space.charge(worker.space.bindings.operands.len() as u64 / 8);
        }
        let (end, mut has_narrowed) =
            (worker.space.engine.work() + worker.params.exchange_work, false);
        while let Some(lit) = self.untried.pop_if(|_| worker.space.engine.work() < end) {
            if worker.space.engine.store.is_open(lit) {
                has_narrowed |= worker.space.engine.probe(lit)?;
                worker.settle()?;
            }
        }
        self.next_round = GROWTH * worker.space.engine.counters.nogoods + LEAST_NOGOODS;
        Ok(has_narrowed)
    }
}

fn booleans(space: &Space<'_>) -> Vec<Lit> {
    let literal = |var| match space.operand(var) {
        Operand::Bool { lit, .. } => Some(lit),
        Operand::Int(_) => None,
    };
    space.problem.open_integers().filter_map(literal).collect()
}
