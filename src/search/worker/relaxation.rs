//! A worker's linear relaxation: building it, and bringing its root to an optimum.

use super::Worker;
use crate::encode::{self, Detail, Relaxation};
use crate::propagators::lp::{Effort, Family};
use crate::search::halt::Halt;

impl Worker<'_> {
    /// Goes to the root and builds the relaxation that `lp_level` asks for, with an adaptive effort.
    /// It says whether there is one.
    pub(crate) fn relax(&mut self) -> Result<bool, Halt> {
        let detail = match self.params.lp_level {
            0 => return Ok(false),
            1 => Detail::Light,
            _ => Detail::Full,
        };
        self.space.bindings.floats.iter().for_each(|system| system.defer(true));
        self.restart()?;
        let space = &mut self.space;
        let relaxation =
            encode::relax(&space.problem.model, &space.bindings, detail, &mut space.engine);
        let covers_floats = relaxation.as_ref().is_some_and(|relaxation| relaxation.covers_floats);
        space.bindings.floats.iter().for_each(|system| system.defer(covers_floats));
        let Some(Relaxation { lp, .. }) = relaxation else { return Ok(false) };
        let rounds = self.params.cut_rounds;
        lp.borrow_mut().allow_cuts(rounds, rounds > 0 && self.params.tree_cuts);
        space.lp = Some(lp);
        space.set_effort(Effort::Adaptive(self.params.lp_effort));
        Ok(true)
    }

    /// Asks for a round of cuts in the next propagation at the root, and says whether one is left.
    pub(crate) fn ask_for_cuts(&mut self) -> bool {
        self.space.lp.as_ref().is_some_and(|lp| lp.borrow_mut().ask_for_cuts())
    }

    pub(super) fn count_relaxation(&mut self) {
        let space = &mut self.space;
        space.counts.lp_iterations =
            space.bindings.floats.as_ref().map_or(0, |system| system.iterations());
        if let Some(lp) = space.lp.as_ref().map(|lp| lp.borrow()) {
            space.counts.lp_iterations += lp.iterations();
            space.counts.cuts = Family::ALL.map(|family| lp.cuts_added(family));
        }
    }
}
