//! Core-guided search (Gange, Berg, Demirović and Stuckey, 2020): assume that every term of the
//! cost is at its least, and raise the bound by each set of terms that cannot be.

mod at_most_ones;
mod terms;

use std::cmp::Reverse;

use super::{Progress, Subsolver};
use crate::engine::{Atom, saturate};
use crate::model::Restarts;
use crate::search::branching::DefaultBranching;
use crate::search::{Cutoffs, Halt, Learning, Outcome, Problem, Worker};
use terms::Terms;

/// A step may take this many turns, and half of all the work before it.
const STEP_TURNS: u64 = 10;

pub(crate) struct CoreGuided {
    default: DefaultBranching,
    terms: Terms,
    cutoffs: Cutoffs,
    /// Stratification: only terms of at least this weight are assumed.
    stratum: i64,
    /// Only this many terms are assumed. New sums wait until the older terms give no more cores.
    admitted: usize,
    /// Cores so far, and how many there were when the cost was last tied to the terms.
    cores: u64,
    cores_posted: u64,
    has_begun: bool,
    /// Whether the last run with assumptions came to nothing.
    is_stuck: bool,
    /// The work at which this step gives up, since its thread cannot change hands before.
    step_end: u64,
}

impl Subsolver for CoreGuided {
    const IS_COMPLETE: bool = true;

    fn suits(problem: &Problem<'_>) -> bool {
        problem.options.learning != Learning::Off && problem.objective_sum().is_some()
    }

    fn new(worker: &mut Worker<'_>) -> Self {
        let sum = worker.space.problem.objective_sum().expect("it suits only a sum");
        Self {
            default: DefaultBranching::new(&mut worker.space, &worker.params),
            terms: Terms::new(sum, &worker.space),
            cutoffs: Cutoffs::new(Restarts::Luby(worker.params.core_failures)),
            stratum: i64::MAX,
            admitted: 0,
            cores: 0,
            cores_posted: 0,
            has_begun: false,
            is_stuck: false,
            step_end: 0,
        }
    }

    fn step(&mut self, worker: &mut Worker<'_>) -> Result<Progress, Halt> {
        self.restart(worker)?;
        if !std::mem::replace(&mut self.has_begun, true) {
            if worker.params.core_at_most_ones {
                at_most_ones::merge(&mut self.terms, worker)?;
            }
            self.widen();
            return Ok(Progress::Unchanged);
        }
        let (failures, work) = (self.cutoffs.next(), worker.space.engine.work());
        self.step_end = work + work / 2 + STEP_TURNS * worker.params.turn_work;
        if std::mem::take(&mut self.is_stuck) {
            if let Some(cost) = worker.space.cost.filter(|_| self.cores >= 2 * self.cores_posted) {
                self.cores_posted = self.cores + 1;
                self.terms.post(cost, &mut worker.space.engine);
            }
            return Ok(Progress::improved_if(self.run(&[], failures, worker)? == Outcome::Solved));
        }
        let (bound, best) =
            (worker.shared_bound(), worker.space.incumbent.as_ref().map(|best| best.cost));
        match self.find_core(&self.assumed(worker), failures, worker)? {
            Ok(core) => {
                let core = self.minimise(core, worker)?;
                worker.space.engine.return_to_root();
                self.cores += 1;
                if core.len() > 1 {
                    self.terms.merge(&core, 1, &mut worker.space.engine);
                } else {
                    worker.space.engine.require(!self.terms.list[core[0]].is_free())?;
                }
                self.exhaust(
                    if core.len() > 1 { self.terms.list.len() - 1 } else { core[0] },
                    worker,
                )?;
                self.cutoffs = Cutoffs::new(Restarts::Luby(worker.params.core_failures));
            }
            Err(outcome) => {
                self.is_stuck = outcome == Outcome::Undecided;
                self.widen();
            }
        }
        self.restart(worker)?;
        // A rise counts if a few hundred like it would close the gap.
        let rise = self.terms.bound - i128::from(bound);
        let gap = best.map_or(i128::MAX, |best| i128::from(best) - self.terms.bound);
        let has_improved = worker.space.incumbent.as_ref().map(|best| best.cost) != best;
        Ok(Progress::improved_if(has_improved || rise.saturating_mul(200) >= gap))
    }
}

impl CoreGuided {
    /// Returns to the root, and brings the terms, the bound and the engine into step.
    fn restart(&mut self, worker: &mut Worker<'_>) -> Result<(), Halt> {
        worker.restart()?;
        self.terms.raise_floors(&worker.space.engine);
        worker.space.charge(self.terms.list.len() as u64);
        worker.space.engine.require(!worker.space.cheaper_than(saturate(self.terms.bound)))?;
        if let Some(best) = worker.space.incumbent.as_ref() {
            self.terms.harden(best.cost, &mut worker.space.engine)?;
        }
        worker.settle()
    }

    /// Searches from the root, and reports any solution.
    fn run(
        &mut self,
        assumptions: &[Atom],
        failures: u64,
        worker: &mut Worker<'_>,
    ) -> Result<Outcome, Halt> {
        worker.space.engine.return_to_root();
        let guide = worker.space.incumbent.clone().map(|incumbent| worker.guide(&incumbent));
        let last_failure = worker.space.counts.failures + failures;
        let outcome = worker.run_while(
            assumptions,
            |space| self.default.decide(space, guide.as_deref()),
            |space| space.counts.failures < last_failure && space.engine.work() < self.step_end,
        )?;
        if outcome == Outcome::Solved {
            worker.report_solution("")?;
        }
        Ok(outcome)
    }

    /// Assumes that the terms with these indices are zero. If that is refuted, it returns those
    /// of them that were needed, the last first.
    fn find_core(
        &mut self,
        indices: &[usize],
        failures: u64,
        worker: &mut Worker<'_>,
    ) -> Result<Result<Vec<usize>, Outcome>, Halt> {
        let atoms: Vec<Atom> =
            indices.iter().map(|&index| self.terms.list[index].is_free()).collect();
        let last = match self.run(&atoms, failures, worker)? {
            Outcome::Refuted(last) => last,
            other => return Ok(Err(other)),
        };
        let levels = worker.space.engine.levels_behind(!atoms[last]);
        let store = &worker.space.engine.store;
        // The levels come in the order of their assumptions.
        let mut earlier = (0..last).rev();
        let places = levels
            .into_iter()
            .map(|level| earlier.find(|&place| store.plain(atoms[place]) == store.decision(level)));
        let places: Option<Vec<usize>> = [Some(last)].into_iter().chain(places).collect();
        let places = places.unwrap_or_else(|| (0..=last).rev().collect());
        Ok(Ok(places.into_iter().map(|place| indices[place]).collect()))
    }

    /// Core minimisation: drops what it cheaply can from a core, the lightest terms first.
    fn minimise(
        &mut self,
        mut core: Vec<usize>,
        worker: &mut Worker<'_>,
    ) -> Result<Vec<usize>, Halt> {
        while let Ok(smaller) = self.find_core(&core, 1, worker)?
            && smaller.len() < core.len()
        {
            core = smaller;
        }
        if core.len() <= worker.params.core_max_minimised {
            core.sort_by_key(|&index| self.terms.list[index].weight);
            for suspect in core.clone() {
                let others: Vec<usize> =
                    core.iter().copied().filter(|&index| index != suspect).collect();
                if (1..core.len()).contains(&others.len())
                    && let Ok(smaller) =
                        self.find_core(&others, worker.params.core_refining_failures, worker)?
                {
                    core = smaller;
                }
            }
        }
        Ok(core)
    }

    /// Core exhaustion: raises the least value of a term in steps that double, while that is cheap.
    fn exhaust(&mut self, index: usize, worker: &mut Worker<'_>) -> Result<(), Halt> {
        let (operand, mut step) = (self.terms.list[index].operand, 0_i64);
        loop {
            worker.space.engine.return_to_root();
            worker.settle()?;
            let limit =
                operand.at_most(operand.min(&worker.space.engine.store).saturating_add(step));
            match self.run(&[limit], worker.params.core_refining_failures, worker)? {
                Outcome::Refuted(_) => step = step.saturating_mul(2).max(1),
                _ if step > 1 => step = 0,
                _ => return Ok(()),
            }
        }
    }

    /// The terms to assume, the heaviest first.
    fn assumed(&self, worker: &Worker<'_>) -> Vec<usize> {
        let list = &self.terms.list;
        let is_assumed = |&index: &usize| {
            list[index].weight >= self.stratum
                && !list[index].operand.is_fixed(&worker.space.engine.store)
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
