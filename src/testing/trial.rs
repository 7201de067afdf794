//! One random search of one case.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::claims::Claim;
use super::{Encode, Fault, Finding};
use crate::encode::Bindings;
use crate::engine::audit::Inference;
use crate::engine::{Atom, Engine, Exhausted, Inequality, IntVar, Snapshot};
use crate::model::Model;
use crate::propagators::Operand;
use crate::tuning::engine::Settings;

/// Only the first nodes of a search are examined closely, because that is what takes the time.
const EXAMINED_NODES: u32 = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Learning {
    On,
    Off,
    Switching,
}

pub(super) struct Trial<'a> {
    model: &'a Model,
    solutions: &'a [Vec<i64>],
    claim: Claim,
    learning: Learning,
    engine: Engine,
    bindings: Bindings,
    /// The solutions, extended to the variables that posting added.
    snapshots: Vec<Snapshot>,
    refuted_at_root: Vec<Atom>,
    rng: Rng,
}

impl<'a> Trial<'a> {
    pub(super) fn run(
        model: &'a Model,
        solutions: &'a [Vec<i64>],
        claim: Claim,
        encode: Encode<'_>,
        learning: Learning,
        seed: u64,
    ) -> Result<(), Finding> {
        let is_usual = seed.is_multiple_of(2);
        let max_backjump = if is_usual { Settings::DEFAULT.max_backjump } else { 1 };
        let old_reasons = Settings::DEFAULT.old_reasons == is_usual;
        let settings = Settings { max_backjump, old_reasons, ..Settings::DEFAULT };
        let mut engine = Engine::with_settings(learning != Learning::Off, settings);
        engine.set_stable(is_usual);
        if let rises @ 1.. = seed % 3 {
            engine.suspect_cycles_early(rises as usize);
        }
        let found = match encode(model, &mut engine).filter(|_| engine.propagate().is_ok()) {
            Some(bindings) => {
                let rng = Rng::with_seed(seed);
                let mut trial = Self {
                    model,
                    solutions,
                    claim,
                    learning,
                    engine,
                    bindings,
                    snapshots: Vec::new(),
                    refuted_at_root: Vec::new(),
                    rng,
                };
                trial.take_snapshots()?;
                trial.enumerate()?
            }
            None => BTreeSet::new(),
        };
        match solutions.iter().find(|&solution| !found.contains(solution)) {
            Some(solution) => Err((Fault::LostSolution, format!("{solution:?}"))),
            None => Ok(()),
        }
    }

    fn take_snapshots(&mut self) -> Result<(), Finding> {
        for solution in self.solutions {
            let lost = || (Fault::LostSolution, format!("{solution:?} fails when it is assigned"));
            for (operand, &value) in self.bindings.operands.iter().zip(solution) {
                let atom = operand.equals(value);
                if self.engine.store.entails(!atom) {
                    return Err(lost());
                } else if !self.engine.store.entails(atom) {
                    self.engine.decide(atom);
                }
            }
            self.engine.propagate().map_err(|_| lost())?;
            let is_fixed = |operand: &Operand| operand.is_fixed(&self.engine.store);
            assert!(
                self.bindings.auxiliaries.iter().all(is_fixed),
                "{solution:?} leaves a variable open in {:?}",
                self.model
            );
            self.snapshots.push(self.engine.snapshot());
            self.engine.backtrack(0);
        }
        Ok(())
    }

    fn enumerate(&mut self) -> Result<BTreeSet<Vec<i64>>, Finding> {
        let mut found = BTreeSet::new();
        for node in 0.. {
            let (level, nogoods) = (self.engine.store.level(), self.engine.counters.nogoods);
            let first_decision = (level > 0).then(|| self.engine.store.decision(1));
            let mut has_refuted = true;
            let outcome = if self.engine.propagate().is_err() {
                self.examine_conflict()?;
                let outcome = self.engine.resolve_conflict();
                if self.engine.counters.nogoods > nogoods {
                    has_refuted = false;
                    self.verify(&self.engine.last_nogood())?;
                }
                outcome
            } else {
                if node < EXAMINED_NODES {
                    self.examine_fixpoint()?;
                    if matches!(node, 0 | 2 | 7) && self.learning == Learning::On {
                        self.examine_inequalities()?;
                    }
                    self.probe()?;
                }
                let count = found.len();
                let outcome = self.step(&mut found)?;
                has_refuted = found.len() > count;
                outcome
            };
            if outcome.is_err() {
                break;
            }
            if has_refuted && self.engine.store.level() == 0 {
                self.refuted_at_root.extend(first_decision.map(|decision| !decision));
            }
        }
        Ok(found)
    }

    /// Moves on from a fixpoint, now and then by what only long runs would do.
    fn step(&mut self, found: &mut BTreeSet<Vec<i64>>) -> Result<Result<(), Exhausted>, Finding> {
        match (self.rng.u32(..40), self.random_decision()) {
            (0, _) => self.engine.restart(),
            (1, _) => self.engine.force_forgetting(),
            (2, _) => self.engine.force_compaction(),
            (10..30, _) if self.engine.store.level() == 0 && self.learning == Learning::On => {
                return self.inprocess();
            }
            (3..10, _) if self.learning == Learning::Switching => {
                self.engine.set_learning(!self.engine.store.is_learning());
            }
            (_, Some(decision)) => self.engine.decide(decision),
            (_, None) => {
                let values: Vec<i64> =
                    self.bindings.operands.iter().map(|var| var.min(&self.engine.store)).collect();
                if self.model.check(&values).is_err() {
                    return Err((Fault::WrongSolution, format!("{values:?}")));
                }
                if let Some(repeated) = found.replace(values) {
                    return Err((Fault::RepeatedSolution, format!("{repeated:?}")));
                }
                return Ok(self.engine.refute(self.engine.store.level()));
            }
        }
        Ok(Ok(()))
    }

    fn inprocess(&mut self) -> Result<Result<(), Exhausted>, Finding> {
        let lit = match self.rng.choice(&self.bindings.operands) {
            Some(&Operand::Bool { lit, .. }) => Some(lit),
            _ => None,
        };
        let outcome = self.engine.force_inprocessing(lit);
        self.engine.nogoods().iter().try_for_each(|nogood| self.verify(nogood))?;
        Ok(outcome)
    }

    /// Makes several decisions at once and takes them back. One at a time, a strong propagator
    /// would never fail, nor see more than one change.
    fn probe(&mut self) -> Result<(), Finding> {
        let level = self.engine.store.level();
        for _ in 0..self.rng.u32(1..=4) {
            self.random_decision().into_iter().for_each(|decision| self.engine.decide(decision));
        }
        let outcome = self.engine.propagate();
        if self.engine.store.is_learning() && self.engine.store.level() > level {
            self.engine
                .inferences_above(level)
                .iter()
                .try_for_each(|inference| self.verify(inference))?;
        }
        if outcome.is_ok() {
            self.examine_fixpoint()?
        } else {
            self.examine_conflict()?
        }
        self.engine.backtrack(level);
        Ok(())
    }

    fn random_decision(&mut self) -> Option<Atom> {
        let store = &self.engine.store;
        let open: Vec<&Operand> =
            self.bindings.operands.iter().filter(|var| !var.is_fixed(store)).collect();
        let operand = self.rng.choice(open)?;
        let values: Vec<i64> = operand.values(store).collect();
        let place = self.rng.usize(1..values.len());
        let atom = match self.rng.u32(..4) {
            0 => operand.at_least(values[place]),
            1 => operand.at_least(values[place - 1] + 1),
            _ => operand.equals(values[self.rng.usize(..values.len())]),
        };
        Some(if self.rng.bool() { atom } else { !atom })
    }

    fn examine_fixpoint(&self) -> Result<(), Finding> {
        let domains: Vec<Vec<i64>> = self
            .bindings
            .operands
            .iter()
            .map(|operand| operand.values(&self.engine.store).collect())
            .collect();
        let is_left = |solution: &&Vec<i64>| {
            solution.iter().zip(&domains).all(|(value, domain)| domain.contains(value))
        };
        let left: Vec<&Vec<i64>> = self.solutions.iter().filter(is_left).collect();
        if self.claim.holds(self.model, &domains, &left) {
            return Ok(());
        }
        Err((Fault::Inconsistent, format!("{domains:?} is not {:?} consistent", self.claim)))
    }

    fn examine_inequalities(&self) -> Result<(), Finding> {
        let store = &self.engine.store;
        for cases in self.engine.inequalities() {
            let conditions = cases.iter().flat_map(|case| case.conditions.iter().copied());
            let contradicts = |snapshot: &&Snapshot| {
                let is_broken = |case: &Inequality| {
                    let value = |var: IntVar| snapshot.value(var.into()).map(i128::from);
                    let terms = case.terms.iter().map(|&(factor, var)| Some(factor * value(var)?));
                    terms.sum::<Option<i128>>() > Some(case.limit)
                };
                let mut given = conditions.clone().chain(self.refuted_at_root.iter().copied());
                given.all(|atom| snapshot.truth(atom, store).unwrap())
                    && cases.iter().all(is_broken)
            };
            if let Some(snapshot) = self.snapshots.iter().find(contradicts) {
                let detail = format!("{cases:?} against {snapshot:?}");
                return Err((Fault::InsufficientExplanation, detail));
            }
        }
        Ok(())
    }

    fn examine_conflict(&mut self) -> Result<(), Finding> {
        if !self.engine.store.is_learning() || self.engine.store.level() == 0 {
            return Ok(());
        }
        let inference = self.engine.conflict_inference();
        self.verify(&inference)
    }

    fn verify(&self, inference: &Inference) -> Result<(), Finding> {
        if !inference.was_true {
            return Err((Fault::UntrueExplanation, format!("{inference:?}")));
        }
        let contradicts = |snapshot: &&Snapshot| {
            // A solution need not fix the variables that the relaxation adds.
            let holds = |atom: Atom| snapshot.truth(atom, &self.engine.store) == Some(true);
            // Explanations may take for granted the decisions that were refuted at the root.
            inference.because.iter().chain(&self.refuted_at_root).copied().all(holds)
                && holds(!inference.atom)
        };
        match self.snapshots.iter().find(contradicts) {
            Some(snapshot) => {
                Err((Fault::InsufficientExplanation, format!("{inference:?} against {snapshot:?}")))
            }
            None => Ok(()),
        }
    }
}
