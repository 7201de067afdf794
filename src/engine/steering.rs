//! What the search can ask of VSIDS: modes, phases, and restarts that keep part of the trail.

use super::{Engine, IntVar, Lit, Subject};

impl Engine {
    /// The open literal with the highest VSIDS score, in its saved or its target phase.
    pub(crate) fn most_active(&mut self) -> Option<Lit> {
        let (store, model_bools) = (&self.store, self.model_bools.unwrap_or(usize::MAX));
        self.vsids.best(|lit| {
            store.is_open(lit)
                && (self.unbranched.is_empty()
                    || lit.index() < model_bools
                    || self.unbranched.get(Subject::of(lit.holds(), store).index()) != Some(&true))
        })
    }

    /// Keeps the literals that learning makes for `var` from being the most active.
    pub(crate) fn never_branch_on(&mut self, var: IntVar) {
        let index = Subject::of(var.at_least(0), &self.store).index();
        self.unbranched.resize(self.unbranched.len().max(index + 1), false);
        self.unbranched[index] = true;
    }

    /// In the stable mode, scores fade more slowly, and reasons are bumped too (Biere and Fleury,
    /// "Chasing Target Phases", POS 2020).
    pub(crate) fn set_stable(&mut self, is_stable: bool) {
        let settings = &self.settings;
        self.vsids.decay = if is_stable { settings.stable_decay } else { settings.vsids_decay };
        self.analyser.bumps_reasons = is_stable && settings.reason_bumping;
    }

    /// Whether decisions follow the longest trail that has had no conflict.
    pub(crate) fn set_targeting(&mut self, is_targeting: bool) {
        self.vsids.is_targeting = is_targeting;
    }

    /// Drops the target, and sets each saved phase to what `choose` makes of the target's.
    pub(crate) fn rephase(&mut self, choose: impl FnMut(bool) -> bool) {
        self.store.steps += self.store.bool_count() as u64;
        self.vsids.rephase(choose);
    }

    /// Restarts, but keeps the decisions that VSIDS would make again (Van der Tak, Ramos and Heule,
    /// "Reusing the Assignment Trail in CDCL Solvers", JSAT 2011). Call it at a fixpoint.
    pub(crate) fn restart_reusing_trail(&mut self) {
        let next = self.most_active().map_or(f64::INFINITY, |lit| self.vsids.score(lit));
        let is_kept = |&level: &u32| {
            let decision = self.store.find_lit(self.store.decision(level));
            decision.is_some_and(|lit| self.vsids.score(lit) > next)
        };
        let kept = (self.floor + 1..=self.store.level()).take_while(is_kept).last();
        self.backtrack(kept.unwrap_or(self.floor));
    }
}
