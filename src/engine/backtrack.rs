//! Getting out of a conflict: by learning a nogood and backjumping, or by chronological backtracking,
//! which refutes the last decision.

use super::learning::{Explainer, Verdict};
use super::reason::Reason;
use super::store::ROOT;
use super::{Atom, Engine, Entry, Lit, Nogoods, Subject};
use crate::tuning::engine::FIRST_COMPACTION;

/// Nothing is left to search, in the scope if there is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Exhausted;

impl Engine {
    /// Undoes the conflict that was just met, and asserts something that rules it out.
    pub(crate) fn resolve_conflict(&mut self) -> Result<(), Exhausted> {
        self.count_failure();
        self.enter_failure();
        if !self.store.is_learning || self.store.level() <= self.scope_depth {
            return self.refute(self.store.level());
        }
        if self.vsids.is_targeting && self.vsids.is_saving_phases {
            self.vsids.offer_target(self.store.assigned_earlier());
        }
        let fence = match self.nogoods {
            Nogoods::Global => ROOT + 1,
            Nogoods::Local => self.store.level_start(self.scope_depth + 1),
        };
        let mut explainer = Explainer {
            store: &self.store,
            clauses: &mut self.clauses,
            propagators: &mut self.propagators,
            work: &mut self.counters.explanation_work,
        };
        let verdict =
            match self.analyser.analyse(&mut explainer, &mut self.vsids, self.floor, fence) {
                Ok(()) => self.analyser.build_nogood(&mut self.store, &mut self.vsids),
                Err(verdict) => verdict,
            };
        match verdict {
            Verdict::Exhausted { level } => self.refute(level),
            Verdict::Learnt { level, lbd } => {
                let level = self.landing(level);
                self.counters.nogoods += 1;
                self.counters.clause_uses = self.clauses.uses;
                self.counters.levels_left_out += u64::from(self.store.level() - lbd);
                self.counters.backjumps += u64::from(level + 1 < self.store.level());
                self.counters.lbd_sum += u64::from(lbd);
                self.check_learnt_clause();
                let nogood = std::mem::take(&mut self.analyser.nogood);
                self.export(&nogood, lbd);
                self.analyser.nogood = nogood;
                self.backtrack(level);
                let reason = self.clauses.learn(&self.analyser.nogood, lbd);
                self.store.assign(self.analyser.nogood[0], reason);
                self.enter(|engine| Entry::Learnt {
                    clause: engine.analyser.nogood.iter().map(|lit| lit.holds()).collect(),
                });
                Ok(())
            }
        }
    }

    /// Where to go for a nogood that asserts at `level`. A long backjump would throw away a trail that
    /// is then made again, so it undoes only the conflict's level (Nadel and Ryvchin, "Chronological
    /// Backtracking", SAT 2018). The trail stays in order: the literal counts as of that level.
    fn landing(&self, level: u32) -> u32 {
        let conflict = self.store.event(self.store.cause(self.analyser.nogood[0])).level;
        let is_far = level > 0 && conflict - level > self.settings.max_backjump;
        self.floor.max(if is_far { conflict - 1 } else { level })
    }

    /// Gives up all that lies under the decision of `level`, and asserts its negation in the
    /// level above. This stores no clause, so enumeration needs no memory for each solution.
    pub(crate) fn refute(&mut self, level: u32) -> Result<(), Exhausted> {
        if level <= self.scope_depth {
            return Err(Exhausted);
        }
        let (parent, decision) = (level - 1, self.store.decision(level));
        self.backtrack(parent);
        self.floor = parent;
        let size = self.store.now() - self.store.level_start(parent);
        if parent > 0 && size > FIRST_COMPACTION && size > self.compaction_size() {
            self.compact_level();
        }
        self.store.narrow(!decision, Reason::Assumed).expect("the decision was open");
        self.enter(|_| Entry::Refuted { alternative: !decision });
        Ok(())
    }

    /// The levels whose decisions together imply `atom`, which is true.
    pub(crate) fn levels_behind(&mut self, atom: Atom) -> Vec<u32> {
        self.analyse_final(Some(atom))
    }

    /// The levels whose decisions together lead to the conflict that was just met.
    pub(super) fn levels_behind_conflict(&mut self) -> Vec<u32> {
        self.analyse_final(None)
    }

    fn analyse_final(&mut self, atom: Option<Atom>) -> Vec<u32> {
        if self.floor > 0 || !self.store.is_learning {
            return (1..=self.store.level()).rev().collect();
        }
        let mut explainer = Explainer {
            store: &self.store,
            clauses: &mut self.clauses,
            propagators: &mut self.propagators,
            work: &mut self.counters.explanation_work,
        };
        self.analyser.analyse_final(atom, &mut explainer)
    }

    /// Goes back as far as possible without searching any part twice. Call it at a fixpoint.
    pub(crate) fn restart(&mut self) {
        self.backtrack(self.floor);
    }

    /// Undoes every level above `level`, with the decisions refuted in them.
    pub(crate) fn backtrack(&mut self, level: u32) {
        if level < self.store.level() {
            self.undo_to(level);
            self.enter(|_| Entry::Backtracked { level });
        }
    }

    fn undo_to(&mut self, level: u32) {
        self.store.undo_to(level, |lit| self.vsids.unassign(lit));
        self.clauses.catch_up(&self.store);
        self.scheduler.backtrack(&self.store);
        self.rewind_known_solution();
        self.floor = self.floor.min(level);
        self.compaction_sizes.truncate(level as usize + 1);
    }

    fn compaction_size(&self) -> u32 {
        self.compaction_sizes.get(self.store.level() as usize).copied().unwrap_or(0)
    }

    /// Replaces the events of the current level by a summary that has no reasons.
    pub(super) fn compact_level(&mut self) {
        let level = self.store.level();
        let (decision, summary) = (self.store.decision(level), self.store.summarise(level, level));
        self.read_trail();
        self.undo_to(level - 1);
        self.store.push_level(decision);
        for &atom in &summary {
            self.store.assert(atom, Reason::Assumed).expect("these atoms held together");
        }
        self.journal.iter_mut().for_each(|journal| journal.catch_up(&self.store));
        self.floor = level;
        self.compaction_sizes.resize(level as usize, 0);
        self.compaction_sizes.push(8 * summary.len() as u32);
    }

    /// Reduces the clause database if it is full, and recycles the literals that this frees. Call
    /// it at a fixpoint.
    pub(crate) fn tidy(&mut self) {
        if self.clauses.is_full() {
            self.forget_clauses();
        }
    }

    /// Gives back the memory of half the learnt clauses, for good. Call it at a fixpoint.
    pub(crate) fn shed_clauses(&mut self) {
        self.clauses.halve_budget();
        self.forget_clauses();
        self.clauses.release_memory();
    }

    pub(super) fn forget_clauses(&mut self) {
        self.store.steps += self.clauses.size() as u64;
        self.clauses.reduce(&mut self.store);
        self.recycle_lits();
    }

    pub(super) fn recycle_lits(&mut self) {
        self.store.steps += (4 * self.store.int_count() + self.store.bool_count() / 4) as u64;
        let mentioned = self.clauses.mentioned(&self.store);
        let model_bools = self.model_bools.unwrap_or(usize::MAX);
        let is_needed = |lit: Lit| lit.index() < model_bools || mentioned[lit.index()];
        self.store.recycle_lits(is_needed, |lit| self.vsids.forget(lit));
    }

    /// Starts to keep the counts for [`failures`](Self::failures).
    pub(crate) fn count_failures(&mut self) {
        self.failures.get_or_insert_with(|| vec![0; Subject::count(&self.store)]);
    }

    /// The weighted degree of `subject`, for dom/wdeg: how often a constraint on it has failed.
    pub(crate) fn failures(&self, subject: Subject) -> u32 {
        self.failures.as_ref().map_or(0, |failures| failures[subject.index()])
    }

    fn count_failure(&mut self) {
        let Some(failures) = &mut self.failures else { return };
        let mut count = |subject: Subject| {
            if let Some(count) = failures.get_mut(subject.index()) {
                *count = count.saturating_add(1);
            }
        };
        let subject = |atom: Atom| Subject::of(atom, &self.store);
        match self.store.conflict {
            (_, Reason::Lazy { propagator, payload }) => {
                match self.propagators[propagator.index()].part(payload) {
                    Some(atoms) => atoms.map(subject).into_iter().for_each(count),
                    None => self.scheduler.scope(propagator).iter().copied().for_each(count),
                }
            }
            (_, Reason::Inline { propagator, .. }) => {
                self.scheduler.scope(propagator).iter().copied().for_each(count);
            }
            (_, Reason::Clause(clause)) => {
                self.clauses.lits(clause).iter().for_each(|lit| count(subject(lit.holds())));
            }
            (atom, Reason::Binary(lit)) => {
                [atom, lit.holds()].map(subject).into_iter().for_each(count)
            }
            _ => {}
        }
    }
}
