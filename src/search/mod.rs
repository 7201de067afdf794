//! The search: from a model to its solutions.

mod brancher;
mod enumeration;
mod learning;
mod phase;
mod restarts;
mod statistics;
#[cfg(test)]
mod tests;
mod value_choice;

pub(crate) use learning::Learning;
pub(crate) use statistics::Statistics;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::engine::{Atom, Engine, Exhausted};
use crate::model::{Goal, Model, Violation};
use crate::presolve::{Domains, beyond_limits};
use crate::propagators::{self, Operand};
use brancher::Brancher;
use enumeration::Enumeration;
use learning::Throttle;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    /// Whether the search may depart from the model's annotation.
    pub(crate) free: bool,
    pub(crate) learning: Learning,
    pub(crate) seed: u64,
    /// Whether a satisfaction problem goes on after its first solution.
    pub(crate) enumerate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Completion {
    /// There is no further solution, or no better one.
    Complete,
    Incomplete,
}

#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub(crate) struct SolveError {
    /// An index into [`Model::constraints`].
    pub(crate) constraint: Option<usize>,
    pub(crate) cause: String,
}

pub(crate) struct Solver<'m> {
    model: &'m Model,
    options: Options,
    engine: Engine,
    /// By variable of the model.
    operands: Vec<Operand>,
    /// `None` if posting showed that there is no solution.
    brancher: Option<Brancher>,
    enumeration: Option<Enumeration>,
    /// `None` if learning stays as it is.
    throttle: Option<Throttle>,
    /// Whether the engine's domains hold every solution of the model.
    has_true_bounds: bool,
    /// The objective of the last solution.
    best: Option<i64>,
    is_proven: bool,
    statistics: Statistics,
    values: Vec<i64>,
}

impl<'m> Solver<'m> {
    pub(crate) fn new(model: &'m Model, mut options: Options) -> Result<Self, SolveError> {
        options.enumerate &= model.goal == Goal::Satisfy;
        let domains = Domains::new(model);
        let mut engine = Engine::new(options.learning != Learning::Off);
        let bindings =
            propagators::post(model, domains.sets, &mut engine).map_err(|refusal| SolveError {
                constraint: Some(refusal.constraint),
                cause: format!("this constraint is too large: {}", refusal.cause),
            })?;
        let brancher = bindings.as_ref().map(|bindings| {
            Brancher::new(model, bindings, &domains.unbounded, options, &mut engine)
        });
        let operands = bindings.unwrap_or_default().operands;
        let enumeration = (options.enumerate && brancher.is_some()).then(|| {
            Enumeration::new(
                model.shown.iter().map(|var| operands[var.index()]).collect(),
                &mut engine.store,
            )
        });
        // Restarts and activity cannot do without clauses.
        let can_pause = brancher.as_ref().is_some_and(|brancher| !brancher.restarts());
        let throttle = (options.learning == Learning::Auto && can_pause).then(Throttle::new);
        let statistics = Statistics::for_engine(&engine);
        Ok(Self {
            model,
            options,
            engine,
            operands,
            brancher,
            enumeration,
            throttle,
            has_true_bounds: domains.unbounded.is_empty(),
            best: None,
            is_proven: false,
            statistics,
            values: Vec::new(),
        })
    }

    /// Searches until it is done, `stop` is set or `on_solution` breaks. Each solution has been
    /// checked against the model, and when optimising is better than the last. Call it once.
    pub(crate) fn run(
        &mut self,
        stop: &AtomicBool,
        mut on_solution: impl FnMut(&[i64], &Statistics) -> ControlFlow<()>,
    ) -> Result<Completion, SolveError> {
        let mut progress = self.next_solution(stop);
        while progress == Ok(true) {
            self.read_solution()?;
            let is_new =
                self.enumeration.as_mut().is_none_or(|seen| seen.is_new(&self.engine.store));
            let wants_more = self.options.enumerate || self.best.is_some();
            if is_new && on_solution(&self.values, &self.statistics()).is_break() || !wants_more {
                return Ok(Completion::Incomplete);
            }
            progress = self.leave_solution().and_then(|()| self.next_solution(stop));
        }
        self.is_proven =
            progress.is_err() && (self.has_true_bounds || self.refute_beyond_limits(stop));
        Ok(if self.is_proven { Completion::Complete } else { Completion::Incomplete })
    }

    /// Searches until all variables are fixed, and says whether it got there before `stop`.
    fn next_solution(&mut self, stop: &AtomicBool) -> Result<bool, Exhausted> {
        let improvement = self.improvement();
        let Self { engine, statistics, enumeration, throttle, .. } = self;
        let brancher = self.brancher.as_mut().ok_or(Exhausted)?;
        while !stop.load(Ordering::Relaxed) {
            if let Some(enumeration) = enumeration {
                enumeration.after_backtrack(engine.store.level());
            }
            // Backtracking can undo the bound on the objective.
            if engine.require(improvement).and_then(|()| engine.propagate()).is_err() {
                statistics.failures += 1;
                brancher.after_failure();
                engine.resolve_conflict()?;
                continue;
            }
            if brancher.wants_restart() {
                statistics.restarts += 1;
                engine.restart();
                continue;
            }
            if let Some(throttle) = throttle {
                throttle.review(statistics.failures, engine);
            }
            engine.tidy();
            let must_show =
                enumeration.as_mut().is_some_and(|seen| !seen.is_settled(&mut engine.store));
            let Some(decision) = brancher.decide(engine, must_show) else { return Ok(true) };
            if let Some(enumeration) = enumeration {
                enumeration.before_decision(decision, engine.store.level());
            }
            engine.decide(decision);
            statistics.nodes += 1;
            statistics.peak_depth = statistics.peak_depth.max(engine.store.level().into());
        }
        Ok(false)
    }

    /// What the next solution has to satisfy to be better than the last.
    fn improvement(&self) -> Atom {
        match (self.model.goal, self.best) {
            (Goal::Minimize(var), Some(best)) => self.operands[var.index()].at_most(best - 1),
            (Goal::Maximize(var), Some(best)) => self.operands[var.index()].at_least(best + 1),
            _ => Atom::TRUE,
        }
    }

    fn read_solution(&mut self) -> Result<(), SolveError> {
        self.values.clear();
        self.values.extend(self.operands.iter().map(|operand| operand.min(&self.engine.store)));
        self.model.check(&self.values).map_err(|violation| {
            let (constraint, subject) = match violation {
                Violation::Constraint(index) => (Some(index), "this constraint"),
                Violation::Domain(_) => (None, "a variable's domain"),
            };
            SolveError {
                constraint,
                cause: format!("internal error: a solution breaks {subject}; please report this"),
            }
        })?;
        self.best = self.model.goal.objective().map(|var| self.values[var.index()]);
        Ok(())
    }

    fn leave_solution(&mut self) -> Result<(), Exhausted> {
        match &self.enumeration {
            Some(enumeration) => self.engine.refute(enumeration.settled_level()),
            // The learnt clauses remember where the search has been.
            None if self.engine.store.is_learning() => {
                self.engine.restart();
                Ok(())
            }
            None => self.engine.refute(self.engine.store.level()),
        }
    }

    /// Whether it can be shown that no wanted solution has a value too large for the engine.
    fn refute_beyond_limits(&self, stop: &AtomicBool) -> bool {
        let Some(beyond) = beyond_limits(self.model, self.best) else { return true };
        let options = Options { enumerate: false, ..self.options };
        let solver = Solver::new(&beyond, options);
        let is_refuted =
            solver.is_ok_and(|mut solver| solver.next_solution(stop) == Err(Exhausted));
        if !is_refuted {
            log::warn!(
                "the search covered only 64-bit values, and some variables have no bounds; give them bounds for a proof"
            );
        }
        is_refuted
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let counters = self.engine.counters;
        Statistics {
            propagations: counters.propagations,
            nogoods: counters.nogoods,
            backjumps: counters.backjumps,
            objective_bound: self.objective_bound(),
            ..self.statistics
        }
    }

    /// No solution is better than this.
    fn objective_bound(&self) -> Option<i64> {
        if self.is_proven {
            return self.best;
        }
        let objective = self.model.goal.objective().filter(|_| self.has_true_bounds)?;
        let (min, max) = match *self.operands.get(objective.index())? {
            Operand::Int(view) => {
                (self.engine.store.root_min(view), self.engine.store.root_max(view))
            }
            Operand::Bool { low, high, .. } => (low, high),
        };
        Some(match self.model.goal {
            Goal::Maximize(_) => self.best.map_or(max, |best| best.max(max)),
            _ => self.best.map_or(min, |best| best.min(min)),
        })
    }
}
