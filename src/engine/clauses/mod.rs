//! Unit propagation with two watched literals (Moskewicz, Madigan, Zhao, Zhang and Malik, "Chaff:
//! Engineering an Efficient SAT Solver", DAC 2001), and a blocking literal in each watch.
//!
//! The search for a new watch is circular (Gent, "Optimal Implementation of Watched Literals and
//! More General Techniques", JAIR 2013).

mod arena;
mod grade;
mod rebuild;
mod reduce;

pub(super) use grade::Tier;
pub(super) use rebuild::Nogood;

use super::atom::Lit;
use super::reason::{ClauseRef, Reason};
use super::store::{Conflict, Store, Truth};
use super::work;
use arena::{Arena, Field};
use grade::Grade;

use crate::tuning::engine::Settings;

const MAX_ACTIVITY: f32 = 1e20;

#[derive(Clone, Copy, Debug)]
struct Watch {
    /// Another literal of the clause. If it is true, the clause need not be read.
    blocker: Lit,
    /// A [`ClauseRef`], with [`Watch::BINARY`] set if the blocker is the only other literal.
    clause: u32,
}

impl Watch {
    const BINARY: u32 = 1 << 31;
    /// A binary clause of the model, which lives in its watches alone.
    const UNSTORED: u32 = u32::MAX;

    /// Whether its clause was added before `other`.
    fn is_before(self, other: ClauseRef) -> bool {
        self.clause == Self::UNSTORED || self.clause & !Self::BINARY < other.0
    }
}

#[derive(Debug)]
pub(super) struct Clauses {
    arena: Arena,
    /// By side of a literal: the clauses to visit when it becomes true.
    watches: Vec<Vec<Watch>>,
    /// In the order of the arena, where they follow the model's clauses.
    learnt: Vec<ClauseRef>,
    /// The first assigned literal whose watches have not been visited.
    next_lit: usize,
    activity_bump: f32,
    settings: Settings,
    budget: reduce::Budget,
    /// How often a learnt clause has been bumped.
    pub(super) uses: u64,
}

impl Clauses {
    pub(super) fn new(settings: &Settings) -> Self {
        Self {
            arena: Arena::default(),
            watches: Vec::new(),
            learnt: Vec::new(),
            next_lit: 0,
            activity_bump: 1.0,
            settings: *settings,
            budget: reduce::Budget::new(settings),
            uses: 0,
        }
    }

    /// Adds a clause of two or more open literals for good. Call it before any is learnt.
    pub(super) fn add(&mut self, lits: &[Lit]) -> ClauseRef {
        debug_assert!(self.learnt.is_empty());
        let clause = if lits.len() == 2 {
            Watch::UNSTORED
        } else {
            self.arena.push(lits, Grade::OF_MODEL, 0.0).0
        };
        self.watch(lits, clause);
        ClauseRef(clause)
    }

    /// Adds a learnt clause, and returns it as the reason for its first literal. The others
    /// are false, and the second was the last to become so.
    pub(super) fn learn(&mut self, lits: &[Lit], lbd: u32) -> Reason {
        self.activity_bump /= self.settings.clause_decay;
        if self.activity_bump > MAX_ACTIVITY {
            self.activity_bump /= MAX_ACTIVITY;
            for &clause in &self.learnt {
                let activity = self.arena.activity(clause) / MAX_ACTIVITY;
                self.arena.set(clause, Field::Activity, activity.to_bits());
            }
        }
        if lits.len() == 1 {
            return Reason::Given;
        }
        let clause = self.arena.push(lits, Grade::new(lbd), self.activity_bump);
        self.learnt.push(clause);
        self.watch(lits, clause.0);
        if lits.len() == 2 { Reason::Binary(!lits[1]) } else { Reason::Clause(clause) }
    }

    fn watch(&mut self, lits: &[Lit], clause: u32) {
        let sides = lits.iter().map(|lit| 2 * lit.index() + 2).max().unwrap_or(0);
        if self.watches.len() < sides {
            self.watches.resize_with(sides, Vec::new);
        }
        let clause = if lits.len() == 2 { clause | Watch::BINARY } else { clause };
        self.watches[(!lits[0]).side()].push(Watch { blocker: lits[1], clause });
        self.watches[(!lits[1]).side()].push(Watch { blocker: lits[0], clause });
    }

    #[inline]
    pub(super) fn lits(&self, clause: ClauseRef) -> &[Lit] {
        self.arena.lits(clause)
    }

    /// The words and the lists of watches that a reduction goes through.
    pub(super) fn size(&self) -> usize {
        self.arena.end().0 as usize + self.watches.len()
    }

    /// The literals that binary clauses imply if `lit` is true, among its first watches.
    pub(super) fn implied_by(&self, lit: Lit, watches: usize) -> impl Iterator<Item = Lit> {
        let watches = self.watches.get(lit.side()).into_iter().flatten().take(watches);
        watches.filter(|watch| watch.clause & Watch::BINARY != 0).map(|watch| watch.blocker)
    }

    /// Notes that `clause` took part in a conflict, where it may span fewer levels than before.
    #[inline]
    pub(super) fn bump(&mut self, clause: ClauseRef, store: &Store) {
        let mut grade = Grade { age: 0, ..self.arena.grade(clause) };
        if grade.lbd == 0 {
            return;
        }
        self.uses += 1;
        let Settings { core_lbd, middle_lbd, .. } = self.settings;
        if u32::from(grade.lbd) > core_lbd && middle_lbd > core_lbd {
            let limit = middle_lbd.min(u32::from(grade.lbd) - 1);
            // Levels that are 64 apart count as one.
            let levels = self.arena.lits(clause).iter().try_fold(0_u64, |levels, &lit| {
                let levels = levels | 1 << (store.event(store.cause(lit)).level % 64);
                (levels.count_ones() <= limit).then_some(levels)
            });
            grade.lbd = levels.map_or(grade.lbd, |levels| levels.count_ones() as u16);
        }
        self.arena.set(clause, Field::Grade, grade.to_bits());
        let activity = self.arena.activity(clause) + self.activity_bump;
        self.arena.set(clause, Field::Activity, activity.to_bits());
    }

    /// Counts every assigned literal as visited.
    #[inline]
    pub(super) fn catch_up(&mut self, store: &Store) {
        self.next_lit = store.assigned.len();
    }

    /// Unit propagation, to its fixpoint.
    #[inline]
    pub(super) fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        while let Some(&lit) = store.assigned.get(self.next_lit) {
            self.next_lit += 1;
            if self.watches.get(lit.side()).is_some_and(|watches| !watches.is_empty()) {
                let mut watches = std::mem::take(&mut self.watches[lit.side()]);
                let result = self.visit(lit, &mut watches, store);
                self.watches[lit.side()] = watches;
                result?;
            }
        }
        Ok(())
    }

    /// Visits the clauses that watch `!lit`, now that `lit` is true.
    #[inline(never)]
    fn visit(
        &mut self,
        lit: Lit,
        list: &mut Vec<Watch>,
        store: &mut Store,
    ) -> Result<(), Conflict> {
        let watches = list.as_mut_slice();
        let (mut read, mut kept, mut clauses_read) = (0, 0, 0);
        let mut result = Ok(());
        while let Some(&watch) = watches.get(read) {
            read += 1;
            watches[kept] = watch;
            kept += 1;
            if store.is_true(watch.blocker) {
                continue;
            }
            let (unit, reason) = if watch.clause & Watch::BINARY != 0 {
                (watch.blocker, Reason::Binary(lit))
            } else {
                clauses_read += 1;
                let clause = ClauseRef(watch.clause);
                let (lits, cursor) = self.arena.lits_and_cursor(clause);
                let other = Lit(lits[0].0 ^ lits[1].0 ^ (!lit).0);
                watches[kept - 1].blocker = other;
                if store.is_true(other) {
                    continue;
                }
                (lits[0], lits[1]) = (other, !lit);
                if let Some(index) = find_watch(lits, *cursor as usize, store) {
                    *cursor = index as u32;
                    lits.swap(1, index);
                    self.watches[(!lits[1]).side()].push(Watch { blocker: other, ..watch });
                    kept -= 1;
                    continue;
                }
                (other, Reason::Clause(clause))
            };
            if store.is_false(unit) {
                result = Err(store.fail(unit.holds(), reason));
                break;
            }
            store.assign(unit, reason);
        }
        store.steps += read as u64 / 2 + work::CLAUSE_READ * clauses_read;
        list.drain(kept..read);
        result
    }
}

/// An unwatched literal that is not false. Starting where the last search stopped keeps the
/// work on a long clause linear along a branch.
#[inline]
fn find_watch(lits: &[Lit], cursor: usize, store: &Store) -> Option<usize> {
    let is_free = |lit: &Lit| store.truth(*lit) != Truth::False;
    let ahead = lits[cursor..].iter().position(is_free).map(|index| cursor + index);
    ahead.or_else(|| lits[2..cursor].iter().position(is_free).map(|index| 2 + index))
}
