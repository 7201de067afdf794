//! Lets tests see the engine's reasoning.

use super::clauses::Nogood;
use super::cycles::Thresholds;
use super::learning::Explainer;
use super::reason::{PropagatorId, Reason};
use super::store::{Change, Past, Position};
use super::{Atom, Engine, Exhausted, Inequality, IntVar, Lit, Subject};

/// A claim that `because` implies `atom`.
#[derive(Debug)]
pub(crate) struct Inference {
    pub(crate) atom: Atom,
    pub(crate) because: Vec<Atom>,
    /// Whether all of `because` was true when the claim was made.
    pub(crate) was_true: bool,
}

impl Engine {
    /// Explains every event above `level`. A bound is explained in full and at its weakest.
    pub(crate) fn inferences_above(&mut self, level: u32) -> Vec<Inference> {
        let mut inferences = Vec::new();
        for position in self.store.level_start(level + 1)..self.store.now() {
            let event = *self.store.event(position);
            let atoms = match event.change {
                _ if event.reason == Reason::Assumed => vec![],
                Change::Assign(lit) => vec![lit.holds()],
                Change::Raise { var, from, .. } => {
                    vec![
                        var.at_least(from + 1),
                        var.at_least(Past::new(&self.store, position + 1).min(var)),
                    ]
                }
                Change::Remove { var, value } => vec![Atom::Ne(var, value)],
                Change::Fix { var, value } => vec![Atom::Eq(var, value)],
            };
            for atom in atoms {
                let mut because = Vec::new();
                self.explainer().event(position, atom, &mut because);
                inferences.push(self.inference(atom, because, position));
            }
        }
        inferences
    }

    /// Explains the conflict that was just met.
    pub(crate) fn conflict_inference(&mut self) -> Inference {
        let mut because = Vec::new();
        self.explainer().conflict(&mut because);
        self.inference(Atom::FALSE, because, self.store.now())
    }

    /// The clause learnt last, as a claim that its negation is impossible.
    pub(crate) fn last_nogood(&self) -> Inference {
        let because = self.analyser.nogood.iter().map(|lit| !lit.holds()).collect();
        Inference { atom: Atom::FALSE, because, was_true: true }
    }

    /// What each propagator would tell the search for cycles about each bound: lists of
    /// inequalities, of which one must hold.
    pub(crate) fn inequalities(&self) -> Vec<Vec<Inequality>> {
        let mut all = Vec::new();
        for (id, propagator) in (0..).map(PropagatorId).zip(&self.propagators) {
            let is_own = |var: &IntVar| {
                self.scheduler.scope(id).contains(&Subject::of(var.at_least(0), &self.store))
            };
            let sides = (0..2 * self.store.int_count() as u32).map(IntVar).filter(is_own);
            all.extend(sides.map(|var| propagator.inequalities(var, &self.store)));
        }
        all.retain(|cases| !cases.is_empty());
        all
    }

    /// Looks for cycles of bounds at once, which otherwise happens only in wide domains.
    pub(crate) fn suspect_cycles_early(&mut self, rises: usize) {
        self.creeping = Thresholds { events: 2, rises };
    }

    /// Forgets clauses now, which otherwise happens only in long runs.
    pub(crate) fn force_forgetting(&mut self) {
        self.forget_clauses();
    }

    /// Probes `lit` and simplifies the clauses now. Call it at a fixpoint of the root.
    pub(crate) fn force_inprocessing(&mut self, lit: Option<Lit>) -> Result<(), Exhausted> {
        if let Some(lit) = lit.filter(|&lit| self.store.is_open(lit)) {
            self.probe(lit)?;
            self.propagate().map_err(|_| Exhausted)?;
        }
        self.simplify_clauses(1 << 30).map_err(|_| Exhausted)
    }

    /// Each learnt clause, as a claim that its negation is impossible.
    pub(crate) fn nogoods(&self) -> Vec<Inference> {
        let claim = |nogood: Nogood| Inference {
            atom: Atom::FALSE,
            because: nogood.lits.iter().map(|lit| !lit.holds()).collect(),
            was_true: true,
        };
        self.clauses.copy_nogoods().into_iter().map(claim).collect()
    }

    /// Compacts the current level now. Propagate afterwards.
    pub(crate) fn force_compaction(&mut self) {
        if self.store.level() > 0 {
            self.compact_level();
        }
    }

    fn explainer(&mut self) -> Explainer<'_> {
        Explainer {
            store: &self.store,
            clauses: &mut self.clauses,
            propagators: &mut self.propagators,
            work: &mut self.counters.explanation_work,
        }
    }

    fn inference(&self, atom: Atom, because: Vec<Atom>, moment: Position) -> Inference {
        let past = Past::new(&self.store, moment);
        Inference { atom, was_true: because.iter().all(|&atom| past.entails(atom)), because }
    }
}
