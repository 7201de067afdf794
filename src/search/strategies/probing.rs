//! Probing: a Boolean that fails as soon as it is assigned has the other value in every solution.

use crate::engine::Atom;
use crate::propagators::Operand;
use crate::search::explorer::{Explorer, Halt};
use crate::tuning::search::EXCHANGE_WORK;

pub(super) struct Probing {
    /// The values of Booleans that are still to be tried.
    untried: Vec<Atom>,
}

impl Probing {
    pub(super) fn new(explorer: &Explorer<'_>) -> Self {
        let operands = explorer.problem.open_integers().map(|var| explorer.operand(var));
        let booleans = operands.filter_map(|operand| match operand {
            Operand::Bool { lit, .. } => Some([lit.holds(), !lit.holds()]),
            Operand::Int(_) => None,
        });
        Self { untried: booleans.flatten().collect() }
    }

    pub(super) fn is_done(&self) -> bool {
        self.untried.is_empty()
    }

    /// Tries some, and says whether one failed. Call it at a fixpoint of the root.
    pub(super) fn probe(&mut self, explorer: &mut Explorer<'_>) -> Result<bool, Halt> {
        let (end, failures) =
            (explorer.engine.work() + EXCHANGE_WORK, explorer.statistics.failures);
        while let Some(atom) = self.untried.pop_if(|_| explorer.engine.work() < end) {
            if !explorer.engine.store.entails(atom) && !explorer.engine.store.entails(!atom) {
                explorer.decide(atom);
                explorer.settle()?;
                explorer.engine.return_to_root();
                explorer.settle()?;
            }
        }
        Ok(explorer.statistics.failures > failures)
    }
}
