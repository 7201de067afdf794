//! A search of a neighbourhood's own model: presolve, a fresh engine, and a limit on its work.

use std::sync::Arc;

use crate::model::{Fact, Model, Var};
use crate::search::{
    Halt, Link, NearMiss, News, Options, Params, Problem, Report, Seat, Solution, SolveError,
    Worker,
};
use crate::subsolvers::Subsolver;

/// These rules seldom repay their time in a search that is so short.
const SLOW_RULES: [&str; 5] =
    ["symmetry", "lattice", "tabulation", "dominated-columns", "elimination"];
/// The steps of presolve in a unit of work. It may take half as much work as the search.
const STEPS_PER_WORK: u64 = 8;

/// Searches `model` with the subsolver `S` for so much `work`, near the values of `hint`. Each better
/// solution goes to `report`. It is exhausted if that gets to the end.
pub(super) fn search<S: Subsolver>(
    model: &Model,
    hint: impl Iterator<Item = (Var, i64)>,
    (params, work): (Params, u64),
    outer: &mut Worker<'_>,
    mut report: impl FnMut(&[i64], &mut Worker<'_>) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let given = outer.space.problem.options;
    let options = Options {
        free: true,
        seed: outer.space.rng.u64(..),
        params: given.params.clone(),
        skipped_rules: [&given.skipped_rules[..], &SLOW_RULES].concat(),
        presolve_steps: Some(work * STEPS_PER_WORK / 2),
        work_limit: Some(work),
        ..Options::default()
    };
    // An index into these constraints would mean nothing to the user.
    let unplaced = |error: SolveError| SolveError { constraint: None, ..error };
    let problem = Problem::new(model, &options).map_err(unplaced)?;
    outer.space.charge(problem.postsolve.steps / STEPS_PER_WORK + problem.build_work());
    let link = Box::new(Alone { incumbent: None, guide: Arc::new(guide(hint, &problem)) });
    let seat = Seat { number: 0, workers: 1, threads: 1 };
    let mut worker = match Worker::new(&problem, params, seat, link, outer.signals()) {
        // A limit on the size of a constraint can bite where presolve has rewritten it.
        Err(Halt::Failed(_)) => return Ok(()),
        worker => worker?,
    };
    let (mut subsolver, mut cost) = (S::new(&mut worker), None);
    worker.exchange()?;
    let halt = loop {
        worker.space.charge(10);
        let step = subsolver.step(&mut worker);
        if let Some(best) = worker.space.incumbent.as_ref().filter(|best| cost != Some(best.cost)) {
            cost = Some(best.cost);
            report(&best.original, outer)?;
        }
        match step {
            Ok(_) if worker.space.engine.is_stopped() => break Halt::Stopped,
            Ok(_) => {}
            Err(halt) => break halt,
        }
    };
    outer.space.charge(worker.space.engine.work());
    outer.space.counts.failures += worker.space.counts.failures;
    outer.space.counts.nodes += worker.space.counts.nodes;
    match halt {
        Halt::Stopped => Ok(()),
        Halt::Exhausted => Err(Halt::Exhausted),
        Halt::Failed(error) => Err(unplaced(error).into()),
    }
}

fn guide(hint: impl Iterator<Item = (Var, i64)>, problem: &Problem<'_>) -> NearMiss {
    let bounds = |var: Var| problem.model.domain(var).bounds().unwrap_or_default();
    let mut values: Vec<i64> = problem.model.vars().map(|var| bounds(var).0).collect();
    for (var, value) in hint {
        let alias = problem.model.alias(problem.postsolve.image(var));
        let (min, max) = bounds(alias.root);
        let value = value.saturating_sub(alias.offset).checked_div(alias.scale);
        values[alias.root.index()] = value.unwrap_or(min).clamp(min, max);
    }
    NearMiss { values, violated: 0 }
}

/// The link of a worker that has no others.
struct Alone {
    incumbent: Option<Arc<Solution>>,
    guide: Arc<NearMiss>,
}

impl Link for Alone {
    fn exchange(&mut self, report: Report) -> Result<News, Halt> {
        self.incumbent =
            self.incumbent.take().into_iter().chain(report.solutions).min_by_key(|it| it.cost);
        Ok(News {
            incumbent: self.incumbent.clone(),
            near_miss: Some(Arc::clone(&self.guide)),
            bound: report.bound,
            ..News::default()
        })
    }

    fn give_subtree(&mut self, _: Vec<Fact>) {}

    fn take_subtree(&mut self) -> Result<Option<Vec<Fact>>, Halt> {
        Ok(None)
    }

    fn finish_subtree(&mut self) {}
}
