//! Core-guided search (Gange, Berg, Demirović and Stuckey, 2020): assume that every term of the
//! cost is at its least, and raise the bound by each set of terms that cannot be.

mod at_most_ones;
mod objective;
mod terms;

pub(in crate::search) use objective::objective_terms;

use std::cmp::Reverse;

use super::Strategy;
use crate::engine::{Atom, saturate};
use crate::model::Restarts;
use crate::search::Component;
use crate::search::branching::Fallback;
use crate::search::explorer::{Explorer, Halt, Outcome};
use crate::search::restarts::Cutoffs;
use crate::tuning::search::*;
use terms::Terms;

pub(super) struct Cores {
    fallback: Fallback,
    terms: Terms,
    cutoffs: Cutoffs,
    /// Only terms of at least this weight are assumed.
    stratum: i64,
    /// Only this many terms are assumed. New sums wait until the older terms give no more cores.
    admitted: usize,
    /// Cores so far, and how many there were when the cost was last tied to the terms.
    cores: u64,
    cores_posted: u64,
    has_begun: bool,
    /// Whether the last run with assumptions came to nothing.
    is_stuck: bool,
}

impl Cores {
    pub(super) fn new(explorer: &mut Explorer<'_>) -> Self {
        let sum = objective_terms(explorer.problem).expect("the roster found a sum");
        Self {
            fallback: Fallback::new(explorer),
            terms: Terms::new(&sum, explorer),
            cutoffs: Cutoffs::new(Restarts::Luby(CORE_FAILURES)),
            stratum: i64::MAX,
            admitted: 0,
            cores: 0,
            cores_posted: 0,
            has_begun: false,
            is_stuck: false,
        }
    }

    /// Returns to the root, and brings the terms, the bound and the engine into step.
    fn restart(&mut self, explorer: &mut Explorer<'_>) -> Result<(), Halt> {
        explorer.restart()?;
        self.terms.raise_floors(&explorer.engine);
        explorer.engine.counters.other_work += self.terms.list.len() as u64;
        explorer.engine.require(!explorer.cheaper_than(saturate(self.terms.bound)))?;
        if let Some(best) = explorer.best() {
            self.terms.harden(best.cost, &mut explorer.engine)?;
        }
        explorer.settle()
    }

    /// Searches from the root, and reports any solution.
    fn run(
        &mut self,
        assumptions: &[Atom],
        failures: u64,
        explorer: &mut Explorer<'_>,
    ) -> Result<Outcome, Halt> {
        explorer.engine.return_to_root();
        let best = explorer.best().cloned();
        let guide = best.as_ref().and_then(|best| best.snapshot.as_ref());
        let outcome = explorer
            .run(assumptions, failures, |explorer| self.fallback.decide(explorer, guide))?;
        if outcome == Outcome::Solved {
            explorer.report_solution("cores")?;
        }
        Ok(outcome)
    }

    /// Assumes that the terms with these indices are zero. If that is refuted, it returns those
    /// of them that were needed, the last first.
    fn find_core(
        &mut self,
        indices: &[usize],
        failures: u64,
        explorer: &mut Explorer<'_>,
    ) -> Result<Result<Vec<usize>, Outcome>, Halt> {
        let atoms: Vec<Atom> =
            indices.iter().map(|&index| self.terms.list[index].is_free()).collect();
        let last = match self.run(&atoms, failures, explorer)? {
            Outcome::Refuted(last) => last,
            other => return Ok(Err(other)),
        };
        let levels = explorer.engine.levels_behind(!atoms[last]);
        let store = &explorer.engine.store;
        // The levels come in the order of their assumptions.
        let mut earlier = (0..last).rev();
        let places = levels
            .into_iter()
            .map(|level| earlier.find(|&place| store.plain(atoms[place]) == store.decision(level)));
        let places: Option<Vec<usize>> = [Some(last)].into_iter().chain(places).collect();
        let places = places.unwrap_or_else(|| (0..=last).rev().collect());
        Ok(Ok(places.into_iter().map(|place| indices[place]).collect()))
    }

    /// Drops what it cheaply can from a core, the lightest terms first.
    fn shrink(
        &mut self,
        mut core: Vec<usize>,
        explorer: &mut Explorer<'_>,
    ) -> Result<Vec<usize>, Halt> {
        while let Ok(smaller) = self.find_core(&core, 1, explorer)?
            && smaller.len() < core.len()
        {
            core = smaller;
        }
        if core.len() <= MAX_SHRUNK_CORE {
            core.sort_by_key(|&index| self.terms.list[index].weight);
            for suspect in core.clone() {
                let others: Vec<usize> =
                    core.iter().copied().filter(|&index| index != suspect).collect();
                if (1..core.len()).contains(&others.len())
                    && let Ok(smaller) = self.find_core(&others, REFINING_FAILURES, explorer)?
                {
                    core = smaller;
                }
            }
        }
        Ok(core)
    }

    /// Raises the least value of a term in steps that double, for as long as that is cheap.
    fn exhaust(&mut self, index: usize, explorer: &mut Explorer<'_>) -> Result<(), Halt> {
        let (operand, mut step) = (self.terms.list[index].operand, 0_i64);
        loop {
            explorer.engine.return_to_root();
            explorer.settle()?;
            let limit = operand.at_most(operand.min(&explorer.engine.store).saturating_add(step));
            match self.run(&[limit], REFINING_FAILURES, explorer)? {
                Outcome::Refuted(_) => step = step.saturating_mul(2).max(1),
                _ if step > 1 => step = 0,
                _ => return Ok(()),
            }
        }
    }

    /// The terms to assume, the heaviest first.
    fn assumed(&self, explorer: &Explorer<'_>) -> Vec<usize> {
        let list = &self.terms.list;
        let is_assumed = |&index: &usize| {
            list[index].weight >= self.stratum
                && !list[index].operand.is_fixed(&explorer.engine.store)
        };
        let mut indices: Vec<usize> = (0..self.admitted).filter(is_assumed).collect();
        indices.sort_by_key(|&index| Reverse(list[index].weight));
        indices
    }

    /// Admits the sums that wait or, if there are none, lighter terms.
    fn widen(&mut self) {
        let list = &self.terms.list;
        if self.admitted == list.len() || self.stratum == i64::MAX {
            let lighter =
                list.iter().map(|term| term.weight).filter(|&weight| weight < self.stratum);
            self.stratum = (lighter.max().unwrap_or(1) / 2 + 1).min(self.stratum);
        }
        self.admitted = list.len();
    }
}

impl Strategy for Cores {
    fn episode(&mut self, explorer: &mut Explorer<'_>) -> Result<bool, Halt> {
        self.restart(explorer)?;
        if !std::mem::replace(&mut self.has_begun, true) {
            if explorer.problem.options.uses(Component::AtMostOnes) {
                at_most_ones::merge(&mut self.terms, explorer)?;
            }
            self.widen();
            return Ok(false);
        }
        let failures = self.cutoffs.next();
        if std::mem::take(&mut self.is_stuck) {
            if let Some(cost) = explorer.cost.filter(|_| self.cores >= 2 * self.cores_posted) {
                self.cores_posted = self.cores + 1;
                self.terms.post(cost, &mut explorer.engine);
            }
            return Ok(self.run(&[], failures, explorer)? == Outcome::Solved);
        }
        let (bound, best) = (explorer.link.bound, explorer.best().map(|best| best.cost));
        match self.find_core(&self.assumed(explorer), failures, explorer)? {
            Ok(core) => {
                let core = self.shrink(core, explorer)?;
                explorer.engine.return_to_root();
                self.cores += 1;
                if core.len() > 1 {
                    self.terms.merge(&core, 1, &mut explorer.engine);
                } else {
                    explorer.engine.require(!self.terms.list[core[0]].is_free())?;
                }
                self.exhaust(
                    if core.len() > 1 { self.terms.list.len() - 1 } else { core[0] },
                    explorer,
                )?;
                self.cutoffs = Cutoffs::new(Restarts::Luby(CORE_FAILURES));
            }
            Err(outcome) => {
                self.is_stuck = outcome == Outcome::Undecided;
                self.widen();
            }
        }
        self.restart(explorer)?;
        // A rise counts if a few hundred like it would close the gap.
        let rise = self.terms.bound - i128::from(bound);
        let gap = best.map_or(i128::MAX, |best| i128::from(best) - self.terms.bound);
        Ok(rise.saturating_mul(200) >= gap || explorer.best().map(|best| best.cost) != best)
    }
}
