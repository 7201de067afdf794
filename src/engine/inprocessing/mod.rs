//! Inprocessing (Järvisalo, Heule and Biere, "Inprocessing Rules", IJCAR 2012): now and then, the
//! learnt clauses are simplified at the root, for a fixed part of the search's work.

mod equivalences;
mod probing;
mod subsumption;
mod vivification;

use super::clauses::Nogood;
use super::{Atom, Conflict, Engine};
use equivalences::Equivalences;

/// The steps that it takes to copy a word of the database, to read it, and to put it back.
const REBUILDING_STEPS: u64 = 4;

#[derive(Debug, Default)]
pub(super) struct Inprocessing {
    /// The nogoods and the work when the last round ended.
    last_nogoods: u64,
    last_work: u64,
    /// Whether the root has fixed a literal since.
    pub(super) has_new_fixings: bool,
    equivalences: Equivalences,
}

impl Engine {
    /// Simplifies the clauses, if that is due, and says whether it was. Call it at a fixpoint of the
    /// root, and propagate afterwards.
    pub(crate) fn inprocess(&mut self) -> Result<bool, Conflict> {
        let Inprocessing { last_nogoods, last_work, .. } = self.inprocessing;
        let budget = (self.settings.inprocessing_effort * (self.work() - last_work) as f64) as u64;
        let rebuilding =
            REBUILDING_STEPS * self.clauses.size() as u64 / super::work::STEPS_PER_WORK;
        if self.counters.nogoods - last_nogoods < self.settings.inprocessing_period
            || budget <= 4 * rebuilding
        {
            return Ok(false);
        }
        self.simplify_clauses(budget).map(|()| true)
    }

    pub(super) fn simplify_clauses(&mut self, budget: u64) -> Result<(), Conflict> {
        self.store.steps += REBUILDING_STEPS * self.clauses.size() as u64;
        if std::mem::take(&mut self.inprocessing.has_new_fixings) && self.settings.remove_fixed {
            self.clauses.remove_fixed(&self.store);
        }
        let mut nogoods = self.clauses.copy_nogoods();
        nogoods.retain_mut(|nogood| {
            self.inprocessing.equivalences.substitute(&mut nogood.lits) && self.strip(nogood)
        });
        if self.settings.vivification && self.store.is_learning {
            self.vivify(&mut nogoods, self.work() + budget);
        }
        if self.settings.subsumption {
            let steps = budget.saturating_mul(super::work::STEPS_PER_WORK) / 4;
            self.store.steps += subsumption::subsume(&mut nogoods, self.store.bool_count(), steps);
        }
        let units: Vec<Nogood> = nogoods.extract_if(.., |nogood| nogood.lits.len() < 2).collect();
        self.clauses.replace_nogoods(&nogoods);
        (self.inprocessing.last_nogoods, self.inprocessing.last_work) =
            (self.counters.nogoods, self.work());
        units.iter().try_for_each(|unit| {
            self.require(unit.lits.first().map_or(Atom::FALSE, |lit| lit.holds()))
        })
    }

    /// Takes out the literals that are false at the root, and says whether the clause is of use.
    fn strip(&self, Nogood { lits, .. }: &mut Nogood) -> bool {
        lits.retain(|&lit| !self.store.is_false(lit));
        lits.iter().all(|&lit| self.store.is_open(lit))
    }
}
