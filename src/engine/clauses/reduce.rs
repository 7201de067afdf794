//! Keeping the learnt clauses within bounds.

use super::arena::Field;
use super::{ClauseRef, Clauses, Watch};
use crate::engine::store::{Reason, Store};

/// A small database propagates fast, and a large one forgets less, so the limit starts low and
/// grows as the run turns out to be long.
pub(super) const FIRST_LIMIT: usize = 4_000;
const LIMIT_STEP: usize = 300;
const MAX_LIMIT: usize = 100_000;
/// Long clauses bring a reduction forward, so that memory is bounded too.
const MAX_WORDS: u32 = 1 << 26;
/// Clauses that tie so few levels together are the last to go.
const CORE_GLUE: u32 = 2;

/// Stands in a clause's cursor, during a reduction, when the clause is to go.
const DROPPED: u32 = u32::MAX;

impl Clauses {
    pub(in crate::engine) fn is_full(&self) -> bool {
        self.learnt.len() >= self.limit
            || self.learnt.first().is_some_and(|first| self.arena.end().0 - first.0 > MAX_WORDS)
    }

    /// Forgets the less useful half of the learnt clauses.
    pub(in crate::engine) fn reduce(&mut self, store: &mut Store) {
        self.limit = (self.limit + LIMIT_STEP).min(MAX_LIMIT);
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
    }

    /// Forgets every learnt clause. None may be a reason.
    pub(in crate::engine) fn forget_all(&mut self) {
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
        let half = ranked.len() / 2;
        // The bits of floats that are not negative sort like the floats.
        ranked.select_nth_unstable_by_key(half, |&clause| {
            (arena.get(clause, Field::Glue) <= CORE_GLUE, arena.get(clause, Field::Activity))
        });
        for (rank, &clause) in ranked.iter().enumerate() {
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
