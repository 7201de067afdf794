//! Runs the portfolio on one model after another, each derived from the user's, and keeps the totals.

use std::ops::ControlFlow;

use super::observer::{Completion, Observer};
use super::statistics::Statistics;
use super::unbounded::{self, Outcome, Scope, Screen, Searcher, Wishes};
use super::{lineup, parts, threads};
use crate::model::Model;
use crate::search::{Options, Problem, Signals, SolveError};

pub(super) struct Runner<'a> {
    options: &'a Options,
    signals: &'a Signals,
    observer: &'a mut dyn Observer,
    /// The last solution, when optimising.
    pub(super) best: Option<Vec<i64>>,
    /// The objective that a solution must beat for the current goal.
    cutoff: Option<i64>,
    pub(super) statistics: Statistics,
}

impl<'a> Runner<'a> {
    pub(super) fn new(
        options: &'a Options,
        signals: &'a Signals,
        observer: &'a mut dyn Observer,
    ) -> Self {
        let statistics = Statistics::default();
        Self { options, signals, observer, best: None, cutoff: None, statistics }
    }

    /// Solves `model` for its first goal.
    pub(super) fn run(&mut self, model: &Model) -> Result<Completion, SolveError> {
        let Options { enumerate, free, .. } = *self.options;
        self.cutoff = None;
        let completion = unbounded::solve(model, Wishes { enumerate, free }, self)?;
        if completion == Completion::Complete {
            self.statistics.set_objective_bound(self.cutoff);
        }
        self.observer.on_progress(&self.statistics);
        Ok(completion)
    }
}

impl Searcher for Runner<'_> {
    fn search(
        &mut self,
        model: &Model,
        scope: Scope,
        work: u64,
        screen: &mut Screen<'_>,
    ) -> Result<Outcome, SolveError> {
        let is_silent = scope == Scope::Relaxation;
        let mut before = if is_silent { Statistics::default() } else { self.statistics.clone() };
        before.is_bound_final |= scope == Scope::Box;
        let earlier_work = before.work();
        let work = work.min(self.options.work_limit.unwrap_or(u64::MAX));
        let mut options = Options { work_limit: Some(work), ..self.options.clone() };
        if is_silent {
            (options.inspector, options.known_solution) = (None, None);
            options.subsolvers.clear();
        }

        let mut problem = Problem::new(model, &options)?;
        parts::solve_apart(&mut problem, &mut before, self.signals)?;
        log::info!(
            "presolve leaves {} open variables and {} constraints",
            problem.model.open_roots().count(),
            problem.model.constraints.len()
        );
        let observer = (!is_silent).then_some(&mut *self.observer);
        let mut screened = Screened { screen, observer, has_had_enough: false };
        let lineup = lineup::choose(&problem);
        let verdict = threads::run(&problem, &lineup, before, self.signals, &mut screened)?;
        let is_stopped = screened.has_had_enough
            || self.signals.is_stopped()
            || verdict.statistics.counts.reaches(&self.options.limits);
        let best = verdict.best.as_ref().zip(model.goal.objective());
        let cost = best.map(|(values, var)| model.goal.orient(values[var.index()]));
        let cutoff = cost.map(|cost| model.goal.orient(problem.cutoff(cost)));
        let work = verdict.statistics.work() - earlier_work;
        if !is_silent {
            self.best = verdict.best.or(self.best.take());
            self.cutoff = cutoff.or(self.cutoff);
            self.statistics =
                Statistics { is_bound_final: self.statistics.is_bound_final, ..verdict.statistics };
        }
        Ok(Outcome { completion: verdict.completion, is_stopped, cutoff, work })
    }
}

/// Passes on the solutions that get through a screen.
struct Screened<'a, 's, 'o> {
    screen: &'a mut Screen<'s>,
    observer: Option<&'a mut (dyn Observer + 'o)>,
    has_had_enough: bool,
}

impl Observer for Screened<'_, '_, '_> {
    fn on_solution(&mut self, values: &[i64], statistics: &Statistics) -> ControlFlow<()> {
        let is_wanted = (self.screen)(values)?;
        let Some(observer) = self.observer.as_mut().filter(|_| is_wanted) else {
            return ControlFlow::Continue(());
        };
        let answer = observer.on_solution(values, statistics);
        self.has_had_enough |= answer.is_break();
        answer
    }

    fn on_progress(&mut self, statistics: &Statistics) {
        self.observer.iter_mut().for_each(|observer| observer.on_progress(statistics));
    }
}
