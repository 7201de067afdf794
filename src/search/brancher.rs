//! Which decision comes next: the model's annotation, the most active literal, or a default.

use fastrand::Rng;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::phase::Phase;
use super::restarts::Luby;
use super::{Learning, Options, value_choice};
use crate::engine::{Atom, Engine};
use crate::model::{Goal, Model, ValueChoice, Var, VariableChoice};
use crate::propagators::{Bindings, Operand};

pub(super) struct Brancher {
    annotated: Vec<(Phase, ValueChoice)>,
    /// The variables whose bounds are invented.
    unbounded: FxHashSet<Operand>,
    shown: Phase,
    /// The objective, which is left until the shown variables have had their say, with the choice
    /// that bisects it towards its best value.
    objective: Option<(Operand, ValueChoice)>,
    rest: Phase,
    /// `None` if the search never restarts.
    restarts: Option<Luby>,
    /// Whether activity goes before the annotation in this run.
    is_activity_first: bool,
    rng: Rng,
}

impl Brancher {
    pub(super) fn new(
        model: &Model,
        bindings: &Bindings,
        unbounded: &[Var],
        options: Options,
        engine: &mut Engine,
    ) -> Self {
        let mut degrees = vec![0_u32; model.domains.len()];
        for constraint in &model.constraints {
            constraint.for_each_var(|var| degrees[var.index()] += 1);
        }
        let entry = |var: Var| (bindings.operands[var.index()], degrees[var.index()]);
        let annotated = model.search.iter().map(|phase| {
            let entries = phase.vars.chunks(1 + usize::from(phase.is_paired)).flat_map(|parts| {
                let parts: SmallVec<[_; 2]> = parts.iter().copied().map(entry).collect();
                match parts[..] {
                    [first, second] => bindings
                        .pairs
                        .code([first.0, second.0])
                        .map_or(parts, |code| smallvec![(code, first.1 + second.1)]),
                    _ => parts,
                }
            });
            (Phase::new(entries, phase.variable_choice, engine), phase.value_choice)
        });
        let annotated: Vec<_> = annotated.collect();

        let objective = model.goal.objective();
        let is_not_objective = |var: &Var| Some(*var) != objective;
        // Where activity cannot steer the search, failure counts do.
        let has_activity = options.learning != Learning::Off && !options.enumerate;
        let choice =
            if has_activity { VariableChoice::InputOrder } else { VariableChoice::DomWDeg };
        let shown = Phase::new(
            model.shown.iter().copied().filter(is_not_objective).map(entry),
            choice,
            engine,
        );
        let auxiliaries = bindings.auxiliaries.iter().map(|&operand| (operand, 0));
        let rest = Phase::new(
            model.vars().map(entry).chain(auxiliaries),
            VariableChoice::InputOrder,
            engine,
        );
        let towards_best = if let Goal::Maximize(_) = model.goal {
            ValueChoice::ReverseSplit
        } else {
            ValueChoice::Split
        };
        Self {
            restarts: (has_activity && (options.free || annotated.is_empty())).then(Luby::new),
            annotated,
            unbounded: unbounded.iter().map(|&var| entry(var).0).collect(),
            shown,
            objective: objective.map(|var| (entry(var).0, towards_best)),
            rest,
            is_activity_first: false,
            rng: Rng::with_seed(options.seed),
        }
    }

    pub(super) fn restarts(&self) -> bool {
        self.restarts.is_some()
    }

    pub(super) fn after_failure(&mut self) {
        self.annotated.iter_mut().for_each(|(phase, _)| phase.after_failure());
        if let Some(restarts) = &mut self.restarts {
            restarts.count_failure();
        }
    }

    /// Says whether to restart now. Runs take turns between the annotation and activity.
    pub(super) fn wants_restart(&mut self) -> bool {
        let is_due = self.restarts.as_mut().is_some_and(Luby::is_due);
        self.is_activity_first ^= is_due;
        is_due
    }

    /// The next decision, unless all variables are fixed. With `must_show`, it departs from the
    /// annotation only for shown variables.
    pub(super) fn decide(&mut self, engine: &mut Engine, must_show: bool) -> Option<Atom> {
        if self.is_activity_first
            && let Some(lit) = engine.most_active()
        {
            return Some(lit.holds());
        }
        for (phase, choice) in &mut self.annotated {
            if let Some(operand) = phase.select(engine) {
                let store = &engine.store;
                let rein = self
                    .unbounded
                    .contains(&operand)
                    .then(|| value_choice::rein_in(operand, store));
                return rein.flatten().or_else(|| {
                    Some(value_choice::decide(*choice, operand, store, &mut self.rng))
                });
            }
        }
        if !must_show && let Some(lit) = engine.most_active() {
            return Some(lit.holds());
        }
        let shown = self.shown.select(engine);
        if let (None, Some((objective, choice))) = (shown, self.objective)
            && !objective.is_fixed(&engine.store)
        {
            return Some(value_choice::decide(choice, objective, &engine.store, &mut self.rng));
        }
        let operand = shown.or_else(|| self.rest.select(engine))?;
        Some(value_choice::decide_freely(operand, &engine.store, &mut self.rng))
    }
}
