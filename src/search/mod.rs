//! The search: from a model to its solutions.
//!
//! A [`team`] of threads runs [`strategies`], each of which drives an [`explorer`] with an engine
//! of its own.

mod branching;
mod explorer;
mod inspection;
mod options;
mod problem;
mod restarts;
mod rota;
mod signals;
mod statistics;
mod strategies;
mod team;
#[cfg(test)]
mod tests;

pub(crate) use crate::engine::Cause;
pub(crate) use inspection::{Inspector, Step};
pub(crate) use options::{Component, Learning, Limits, Options, Tolerances};
pub(crate) use signals::Signals;
pub(crate) use statistics::Statistics;
pub(crate) use team::STACK_BYTES;

use std::ops::ControlFlow;

use crate::model::{Goal, IntSet, Model};
use crate::presolve::beyond_limits;
use problem::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Completion {
    /// There is no further solution, or no better one.
    Complete,
    Incomplete,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}")]
pub(crate) struct SolveError {
    /// An index into [`Model::constraints`].
    pub(crate) constraint: Option<usize>,
    pub(crate) cause: String,
}

/// Hears how a search goes, from one thread at a time.
pub(crate) trait Observer: Send {
    /// The solution has been checked against the model, and when optimising is better than the last.
    fn on_solution(&mut self, values: &[i64], statistics: &Statistics) -> ControlFlow<()>;

    /// Called before the search begins, after it ends, and about every millisecond in between.
    fn on_progress(&mut self, _statistics: &Statistics) {}
}

impl<F: FnMut(&[i64]) -> ControlFlow<()> + Send> Observer for F {
    fn on_solution(&mut self, values: &[i64], _: &Statistics) -> ControlFlow<()> {
        self(values)
    }
}

/// Searches until it is done, a limit is reached, `signals` stop it or `observer` breaks.
pub(crate) fn solve(
    model: &Model,
    options: &Options,
    signals: &Signals,
    observer: &mut dyn Observer,
) -> Result<Completion, SolveError> {
    let mut stages =
        Stages { options, signals, observer, best: None, statistics: Statistics::default() };
    let mut completion = stages.run(model)?;
    let mut settled = vec![model.goal];
    for &goal in &model.later_goals {
        let (Completion::Complete, Some(best)) = (completion, &stages.best) else { break };
        let stage = next_stage(model, &settled, goal, best, &options.tolerances);
        stages.statistics.is_bound_final = true;
        completion = stages.run(&stage)?;
        settled.push(goal);
    }
    Ok(completion)
}

/// The searches for one goal after another.
struct Stages<'a> {
    options: &'a Options,
    signals: &'a Signals,
    observer: &'a mut dyn Observer,
    /// The last solution, when optimising.
    best: Option<Vec<i64>>,
    statistics: Statistics,
}

impl Stages<'_> {
    fn run(&mut self, model: &Model) -> Result<Completion, SolveError> {
        let problem = Problem::new(model, self.options);
        log::info!(
            "presolve leaves {} open variables and {} constraints",
            problem.reduction.open_roots().count(),
            problem.reduction.constraints().count()
        );
        let mut result = team::run(&problem, self.statistics, self.signals, self.observer)?;
        let best = result.best.as_ref().zip(model.goal.objective());
        let objective = best.map(|(values, var)| values[var.index()]);
        if result.completion == Completion::Complete {
            let cutoff =
                objective.map(|best| model.goal.orient(problem.cutoff(model.goal.orient(best))));
            if problem.unbounded.is_empty() || self.refute_beyond_limits(model, cutoff) {
                result.statistics.set_objective_bound(cutoff);
            } else {
                result.completion = Completion::Incomplete;
            }
        }
        self.best = result.best.or(self.best.take());
        self.statistics = result.statistics;
        self.observer.on_progress(&self.statistics);
        Ok(result.completion)
    }

    /// Whether it can be shown that no wanted solution has a value too large for the engine.
    fn refute_beyond_limits(&self, model: &Model, best: Option<i64>) -> bool {
        let Some(beyond) = beyond_limits(model, best) else { return true };
        let options = Options { enumerate: false, inspector: None, ..self.options.clone() };
        let outcome =
            solve(&beyond, &options, self.signals, &mut |_: &[i64]| ControlFlow::Break(()));
        let is_refuted = matches!(outcome, Ok(Completion::Complete));
        if !is_refuted {
            log::warn!(
                "the search covered only 64-bit values, and some variables have no bounds; give them bounds for a proof"
            );
        }
        is_refuted
    }
}

/// The problem of beating `best` on `goal`, while matching it on the `settled` goals.
fn next_stage(
    model: &Model,
    settled: &[Goal],
    goal: Goal,
    best: &[i64],
    tolerances: &Tolerances,
) -> Model {
    let mut stage = Model { goal, later_goals: Vec::new(), ..model.clone() };
    for (goal, is_settled) in settled.iter().map(|&goal| (goal, true)).chain([(goal, false)]) {
        let Some(var) = goal.objective() else { continue };
        let cost = goal.orient(best[var.index()]);
        let limit = goal.orient(match (model.is_float(var), is_settled) {
            (true, _) => tolerances.step(cost, if is_settled { 1 } else { -1 }),
            (false, _) => cost - i64::from(!is_settled),
        });
        let allowed = match goal {
            Goal::Maximize(_) => IntSet::range(limit, i64::MAX),
            _ => IntSet::range(i64::MIN, limit),
        };
        stage.domains[var.index()] = stage.domain(var).intersection(&allowed);
    }
    stage.plan.warm_start = model
        .shown
        .iter()
        .filter(|&&var| !model.is_float(var))
        .map(|&var| (var, best[var.index()]))
        .collect();
    stage
}
