//! The steps of [`Worker::run`], for a subsolver that has a loop of its own.

use super::Worker;
use crate::engine::Atom;
use crate::search::halt::Halt;
use crate::search::known_solution;
use crate::search::space::Space;

impl<'a> Worker<'a> {
    /// Propagates, and says whether that reached a fixpoint. If not, the conflict has been undone.
    #[inline]
    pub(crate) fn propagate(&mut self) -> Result<bool, Halt> {
        let result = self.propagate_unchecked();
        match self.space.engine.culprit() {
            Some(culprit) => Err(known_solution::blame(self.space.problem, culprit).into()),
            None => result,
        }
    }

    #[inline]
    fn propagate_unchecked(&mut self) -> Result<bool, Halt> {
        if self.mailbox.is_due(self.space.engine.work(), &self.space.counts) {
            self.exchange()?;
        }
        let space = &mut self.space;
        if let Some(floats) = self.floats.as_mut().filter(|floats| floats.is_stuck) {
            // The search for a point may have been cut short.
            if space.engine.is_stopped() {
                return Err(Halt::Stopped);
            }
            space.counts.failures += 1;
            let unexplored = self.must_improve.then_some(&mut self.mailbox.unexplored);
            floats.abandon_box(space, unexplored)?;
            return Ok(false);
        }
        // Backtracking can undo the bound on the cost.
        let incumbent = space.incumbent.as_ref().filter(|_| self.must_improve);
        let wanted = incumbent.map_or(Atom::TRUE, |best| space.cheaper_than(best.cutoff));
        let holds = space.engine.require(wanted).and_then(|()| space.engine.propagate()).is_ok();
        if space.engine.is_stopped() {
            return Err(Halt::Stopped);
        }
        space.scores.update(&space.engine, !holds);
        if !holds {
            space.counts.failures += 1;
            space.engine.resolve_conflict()?;
        }
        Ok(holds)
    }

    /// Propagates, through any conflicts, until there is a fixpoint.
    pub(crate) fn settle(&mut self) -> Result<(), Halt> {
        while !self.propagate()? {}
        Ok(())
    }

    /// Keeps the learnt clauses within bounds. Call it at a fixpoint.
    #[inline]
    pub(crate) fn tidy(&mut self) {
        if self.signals.is_memory_short() {
            self.space.engine.shed_clauses();
        }
        self.space.engine.tidy();
    }

    /// Call it before the first [`next_assumption`](Self::next_assumption) with a new list.
    pub(crate) fn forget_assumptions(&mut self) {
        self.assumptions.reset(&mut self.space.engine.store);
    }

    /// The first assumption that is not yet true, or its index if it is false.
    #[inline]
    pub(crate) fn next_assumption(&mut self, assumptions: &[Atom]) -> Result<Option<Atom>, usize> {
        self.assumptions.next(assumptions, &mut self.space.engine.store)
    }

    /// What `branch` decides or, after it, what the floats need. It is `None` at a solution.
    #[inline]
    pub(crate) fn next_decision(
        &mut self,
        branch: impl FnOnce(&mut Space<'a>) -> Option<Atom>,
    ) -> Option<Atom> {
        branch(&mut self.space).or_else(|| self.floats.as_mut()?.decide(&mut self.space))
    }

    /// Call it at a fixpoint, with an atom that is open or that `next_decision` gave.
    #[inline]
    pub(crate) fn decide(&mut self, decision: Atom) {
        if let (Atom::FALSE, Some(floats)) = (decision, &mut self.floats) {
            floats.is_stuck = true;
            return;
        }
        let Space { engine, counts, .. } = &mut self.space;
        engine.decide(decision);
        counts.nodes += 1;
        counts.peak_depth = counts.peak_depth.max(engine.store.level().into());
    }

    /// At a solution: the value of each variable of the model.
    pub(crate) fn values(&self) -> Vec<i64> {
        match &self.floats {
            Some(floats) => floats.values(&self.space),
            None => self.space.least_values(),
        }
    }

    /// At a solution: whether its node holds no other. A box of floats may hold a better point.
    pub(crate) fn is_at_leaf(&self) -> bool {
        self.floats.is_none()
    }

    /// When enumerating: whether a shown float still has values that count as different solutions.
    #[inline]
    pub(crate) fn has_wide_shown_float(&self) -> bool {
        self.floats.as_ref().is_some_and(|floats| floats.split_shown(&self.space).is_some())
    }
}
