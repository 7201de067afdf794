//! Clause database reduction, in three tiers by LBD (Audemard and Simon, "Predicting Learnt Clauses
//! Quality in Modern SAT Solvers", IJCAI 2009) and use. The less active half of the lowest tier goes.
//! The room for that tier grows with the square root of the conflicts.

use super::arena::{Arena, Field};
use super::grade::{Grade, Tier};
use super::{Clauses, Watch};
use crate::engine::reason::{ClauseRef, Reason};
use crate::engine::store::Store;
use crate::tuning::engine::{LEAST_ROOM, MIN_CLAUSE_WORDS, Settings, WORDS_PER_CLAUSE};

/// Stands in a clause's cursor, during a reduction, when the clause is to go.
const DROPPED: u32 = u32::MAX;

/// When the next reduction is due.
#[derive(Debug)]
pub(super) struct Budget {
    /// The room for the lowest tier, of which the others get half again.
    clauses: usize,
    /// How far `clauses` may grow.
    ceiling: usize,
    /// The clauses that the last reduction left.
    survivors: usize,
    /// Those of them that it kept for their tier.
    spared: usize,
}

impl Budget {
    pub(super) fn new(settings: &Settings) -> Self {
        let Settings { first_clause_limit, max_clause_limit, .. } = *settings;
        Self { clauses: first_clause_limit, ceiling: max_clause_limit, survivors: 0, spared: 0 }
    }
}

impl Clauses {
    pub(in crate::engine) fn is_full(&self) -> bool {
        let Budget { clauses, survivors, spared, .. } = self.budget;
        let words = || (self.arena.end().0 - self.learnt[0].0) as usize;
        self.learnt.len() >= survivors + LEAST_ROOM
            && (self.learnt.len() >= spared + clauses
                || words() > MIN_CLAUSE_WORDS.max(WORDS_PER_CLAUSE * clauses))
    }

    /// Keeps at most half as many learnt clauses from now on.
    pub(in crate::engine) fn halve_budget(&mut self) {
        self.budget.ceiling = (self.budget.clauses / 2).min(self.learnt.len()).max(LEAST_ROOM);
    }

    pub(in crate::engine) fn release_memory(&mut self) {
        self.arena.shrink_to_fit();
        self.watches.iter_mut().for_each(Vec::shrink_to_fit);
    }

    /// Forgets the less useful half of the learnt clauses.
    pub(in crate::engine) fn reduce(&mut self, store: &mut Store) {
        self.budget.clauses =
            (self.budget.clauses + self.settings.clause_limit_step).min(self.budget.ceiling);
        let Some(&first) = self.learnt.first() else { return };
        self.mark_dropped(store);

        // Each survivor's cursor holds its new place while references to it are updated.
        let mut end = first;
        for &clause in &self.learnt {
            if self.arena.get(clause, Field::Cursor) != DROPPED {
                self.arena.set(clause, Field::Cursor, end.0);
                end.0 += self.arena.size(clause);
            }
        }
        let arena = &mut self.arena;
        let new_place = |clause| arena.get(clause, Field::Cursor);
        for event in &mut store.events {
            if let Reason::Clause(clause) = &mut event.reason
                && *clause >= first
            {
                clause.0 = new_place(*clause);
            }
        }
        for watches in &mut self.watches {
            watches.retain_mut(|watch| {
                if watch.is_before(first) {
                    return true;
                }
                let clause = ClauseRef(watch.clause & !Watch::BINARY);
                watch.clause = watch.clause & Watch::BINARY | new_place(clause);
                new_place(clause) != DROPPED
            });
            if watches.capacity() > 4 * watches.len() + 16 {
                watches.shrink_to(2 * watches.len());
            }
        }
        self.learnt.retain_mut(|clause| {
            let target = ClauseRef(arena.get(*clause, Field::Cursor));
            if target.0 != DROPPED {
                arena.set(*clause, Field::Cursor, 2);
                arena.move_to(std::mem::replace(clause, target), target);
            }
            target.0 != DROPPED
        });
        arena.truncate(end);
        self.budget.survivors = self.learnt.len();
    }

    /// Forgets every learnt clause. None may be a reason.
    pub(in crate::engine) fn forget_all(&mut self) {
        self.remove_learnt();
        (self.budget.survivors, self.budget.spared) = (0, 0);
    }

    pub(super) fn remove_learnt(&mut self) {
        let Some(&first) = self.learnt.first() else { return };
        let watched = self.learnt.drain(..).flat_map(|clause| &self.arena.lits(clause)[..2]);
        let mut sides: Vec<usize> = watched.map(|&lit| (!lit).side()).collect();
        sides.sort_unstable();
        sides.dedup();
        for side in sides {
            self.watches[side].retain(|watch| watch.is_before(first));
        }
        self.arena.truncate(first);
    }

    fn mark_dropped(&mut self, store: &Store) {
        let arena = &mut self.arena;
        let mut ranked = self.learnt.clone();
        let tier = |arena: &Arena, clause| arena.grade(clause).tier(&self.settings);
        let higher = ranked.iter().filter(|&&clause| tier(arena, clause) > Tier::Local).count();
        self.budget.spared = higher.min(self.budget.clauses / 2);
        let half = (ranked.len() - self.budget.spared) / 2;
        // The bits of floats that are not negative sort like the floats.
        let activity = |clause| arena.get(clause, Field::Activity);
        let unspared = ranked.len() - self.budget.spared;
        if unspared < ranked.len() {
            ranked.select_nth_unstable_by_key(unspared, |&clause| {
                (tier(arena, clause), activity(clause))
            });
        }
        if half < unspared {
            ranked[..unspared].select_nth_unstable_by_key(half, |&clause| activity(clause));
        }
        for (rank, &clause) in ranked.iter().enumerate() {
            let grade = arena.grade(clause);
            arena.set(
                clause,
                Field::Grade,
                Grade { age: grade.age.saturating_add(1), ..grade }.to_bits(),
            );
            let holds_for_good = |&lit| store.is_true_at_root(lit);
            if rank < half || arena.lits(clause).iter().any(holds_for_good) {
                arena.set(clause, Field::Cursor, DROPPED);
            }
        }
        for event in &store.events {
            if let Reason::Clause(clause) = event.reason {
                arena.set(clause, Field::Cursor, 2);
            }
        }
    }

    /// By Boolean: whether a learnt clause mentions it.
    pub(in crate::engine) fn mentioned(&self, store: &Store) -> Vec<bool> {
        let mut mentioned = vec![false; store.bool_count()];
        for lit in self.learnt.iter().flat_map(|&clause| self.arena.lits(clause)) {
            mentioned[lit.index()] = true;
        }
        mentioned
    }
}
