//! Taking the learnt clauses out and putting them back, so that inprocessing works on plain lists.

use super::grade::Grade;
use super::{Clauses, Watch};
use crate::engine::atom::Lit;
use crate::engine::reason::ClauseRef;
use crate::engine::store::Store;

/// A copy of a learnt clause.
#[derive(Clone, Debug)]
pub(in crate::engine) struct Nogood {
    pub(in crate::engine) lits: Vec<Lit>,
    pub(in crate::engine) grade: Grade,
    pub(in crate::engine) activity: f32,
}

impl Clauses {
    pub(in crate::engine) fn copy_nogoods(&self) -> Vec<Nogood> {
        let copy = |&clause: &ClauseRef| Nogood {
            lits: self.arena.lits(clause).to_vec(),
            grade: self.arena.grade(clause),
            activity: self.arena.activity(clause),
        };
        self.learnt.iter().map(copy).collect()
    }

    /// Puts these in place of the learnt clauses. Each has two or more literals, all open. Call it
    /// at the root.
    pub(in crate::engine) fn replace_nogoods(&mut self, nogoods: &[Nogood]) {
        self.remove_learnt();
        for Nogood { lits, grade, activity } in nogoods {
            let lbd = grade.lbd.min(u16::try_from(lits.len() - 1).unwrap_or(u16::MAX));
            let clause = self.arena.push(lits, Grade { lbd, ..*grade }, *activity);
            self.learnt.push(clause);
            self.watch(lits, clause.0);
        }
    }

    /// Stops watching the model's clauses that hold at the root, and shortens the others by their
    /// false literals. Call it at a fixpoint of the root.
    pub(in crate::engine) fn remove_fixed(&mut self, store: &Store) {
        let first_learnt = self.learnt.first().copied().unwrap_or(self.arena.end());
        for (side, watches) in (0..).map(Lit).zip(&mut self.watches) {
            watches.retain(|watch| {
                if !watch.is_before(first_learnt) {
                    return true;
                }
                if !store.is_open(side) || store.is_true(watch.blocker) {
                    return false;
                }
                if watch.clause & Watch::BINARY != 0 {
                    return true;
                }
                let clause = ClauseRef(watch.clause);
                let holds = self.arena.lits(clause).iter().any(|&lit| store.is_true(lit));
                if !holds {
                    self.arena.retain_unwatched(clause, |lit| store.is_open(lit));
                }
                !holds
            });
        }
    }
}
