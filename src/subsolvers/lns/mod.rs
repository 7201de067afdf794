//! Large neighbourhood search (LNS: Shaw, 1998): keep most of a good solution, and search the rest
//! for a short while. Bandits choose the method and the kind of each neighbourhood by their gain for
//! their work, and each pair adapts its size (Ropke and Pisinger, 2006).

mod as_model;
mod graph;
mod in_scope;
mod kinds;
mod methods;
mod orders;
mod submodel;
mod subsearch;
mod trajectory;
mod variables;

use std::sync::Arc;

use super::{Progress, Subsolver};
use crate::engine::Nogoods;
use crate::local::{Advice, computed_decisions};
use crate::model::Var;
use crate::presolve::Occurrences;
use crate::search::{Bandit, Halt, Learning, Problem, Solution, Worker};
use graph::Graph;
use in_scope::InScope;
use kinds::{Chosen, Draw, Kind};
use methods::{Method, Track};
use orders::Orders;
use trajectory::Trajectory;
use variables::Variables;

pub(crate) struct Lns {
    advice: Advice,
    graph: Graph,
    decisions: Variables,
    /// If the model has tasks: their orders, and the decisions together with their starts.
    schedule: Option<(Orders, Variables)>,
    /// Made when a neighbourhood is first solved as a model.
    occurrences: Option<Occurrences>,
    in_scope: InScope,
    tracks: Vec<Track>,
    bandit: Bandit,
    trajectory: Trajectory,
}

/// One neighbourhood to search.
#[derive(Clone, Copy)]
struct Trial {
    method: Method,
    kind: Kind,
    fraction: f64,
    /// The limit for a model of its own.
    work: u64,
    /// If it need not improve: the greatest cost to accept.
    ceiling: Option<i64>,
}

impl Subsolver for Lns {
    const NEEDS_INCUMBENT: bool = true;

    fn suits(problem: &Problem<'_>) -> bool {
        problem.optimises() && problem.options.learning != Learning::Off
    }

    fn new(worker: &mut Worker<'_>) -> Self {
        worker.allow_any_solution();
        let (problem, params) = (worker.space.problem, worker.params);
        worker.space.charge(problem.build_work());
        let (advice, model) = (problem.advice(), &problem.model);
        let mut vars = advice.decisions.clone();
        // To fix a total would keep its terms from changing.
        if model.plan.reconstruction.is_none() && params.lns_free_totals {
            let is_computed = computed_decisions(model, &advice);
            if vars.iter().filter(|var| !is_computed[var.index()]).count() > 1 {
                vars.retain(|var| !is_computed[var.index()]);
            }
        }
        let schedule = Orders::new(model).filter(|_| model.floats.is_empty()).map(|orders| {
            let others = vars.iter().filter(|var| !orders.is_time[var.index()]);
            let all = orders.ordered.iter().chain(others).copied().collect();
            (orders, Variables::new(all, problem))
        });
        let decisions = Variables::new(vars, problem);
        let track = |method: Method| {
            let variables =
                if method == Method::Order { &schedule.as_ref()?.1 } else { &decisions };
            Track::new(method, variables, &advice, problem, &params)
        };
        let tracks: Vec<Track> = Method::ALL.into_iter().filter_map(track).collect();
        let mut bandit = Bandit::default();
        tracks.iter().for_each(|track| bandit.add(track.share, track.delay));
        Self {
            graph: Graph::new(model),
            occurrences: None,
            in_scope: InScope::new(worker),
            trajectory: Trajectory::default(),
            advice,
            decisions,
            schedule,
            tracks,
            bandit,
        }
    }

    fn step(&mut self, worker: &mut Worker<'_>) -> Result<Progress, Halt> {
        worker.restart()?;
        let (start, kick) = self.trajectory.next(worker);
        let is_ready = |index: usize| kick.is_none() || self.tracks[index].method == Method::Scope;
        let chosen = self.bandit.next(is_ready).or_else(|| self.bandit.next(|_| true));
        let Some(index) = chosen else { return Ok(Progress::Retired) };
        let track = &mut self.tracks[index];
        let (arm, kind, fraction) = track.next(worker.elite().len() > 1);
        let can_go_sideways = track.method == Method::Scope || !self.advice.bottlenecks.is_empty();
        let is_sideways =
            can_go_sideways && worker.space.rng.f64() < worker.params.lns_plateau_chance;
        let ceiling =
            kick.filter(|_| track.method == Method::Scope).or(is_sideways.then_some(start.cost));
        let trial =
            Trial { method: track.method, kind, fraction, work: track.work_limit(), ceiling };

        let (work, mut found) = (worker.space.engine.work(), None);
        let cutoff = worker.space.incumbent.as_ref().map_or(i64::MAX, |best| best.cutoff);
        let is_exhausted = match self.explore(trial, &start, &mut found, worker) {
            Ok(()) => false,
            Err(Halt::Exhausted) => true,
            Err(halt) => return Err(halt),
        };
        worker.space.engine.return_to_root();
        let has_won = found.as_ref().is_some_and(|solution| solution.cost < cutoff);
        let gain = found.map_or(0.0, |solution| self.trajectory.advance(solution));
        // What is regained on an excursion was easier to get.
        let (gain, work) =
            (if has_won { gain } else { gain / 10.0 }, worker.space.engine.work() - work);
        let track = &mut self.tracks[index];
        track.record(arm, work, gain);
        if ceiling.is_none() {
            track.adapt(arm, is_exhausted, has_won, &worker.params);
        }
        self.bandit.record_gain(index, work, gain);
        Ok(Progress::improved_if(has_won))
    }
}

impl Lns {
    /// Opens a neighbourhood of `start` in the engine's scope, and searches it.
    fn explore(
        &mut self,
        Trial { method, kind, fraction, work, ceiling }: Trial,
        start: &Arc<Solution>,
        found: &mut Option<Arc<Solution>>,
        worker: &mut Worker<'_>,
    ) -> Result<(), Halt> {
        let schedule = self.schedule.as_ref().filter(|_| method == Method::Order);
        let (problem, elite) = (worker.space.problem, worker.elite());
        let variables = schedule.map_or(&self.decisions, |schedule| &schedule.1);
        let mut draw = Draw {
            variables,
            graph: &mut self.graph,
            model: &problem.model,
            advice: &self.advice,
            solution: start,
            elite: &elite,
            rng: &mut worker.space.rng,
            chosen: Chosen::new(fraction, variables),
        };
        let (free, mut kept) = draw.split(kind);
        let steps = draw.chosen.steps;
        worker.space.charge(steps / 6);
        let precedences = schedule.map_or_else(Vec::new, |(orders, _)| {
            orders.keep(&problem.model, &start.values, &free, &mut kept)
        });
        open(&kept, start, ceiling.map_or(start.cutoff, |ceiling| ceiling + 1), worker)?;
        let name = method.label(kind);
        if method == Method::Scope {
            return self.in_scope.search((start, name), ceiling.map(|_| &free[..]), found, worker);
        }
        let is_sum = !self.advice.cost_terms.is_empty() && self.advice.bottlenecks.is_empty();
        let task = as_model::Task {
            start,
            precedences,
            counted: if kind == Kind::LocalBranching { &free } else { &[] },
            tie_breakers: if ceiling.is_some() { &self.advice.bottlenecks } else { &[] },
            lp_level: match method {
                Method::Lp => 2,
                _ => u32::from(method == Method::Order && is_sum && worker.space.rng.bool()),
            },
            work,
            name,
        };
        let occurrences = self.occurrences.get_or_insert_with(|| Occurrences::new(&problem.model));
        as_model::solve(task, occurrences, found, worker)
    }
}

/// Confines the engine to a cost below `limit`, and to the values that `kept` have in `solution`.
fn open(
    kept: &[Var],
    solution: &Solution,
    limit: i64,
    worker: &mut Worker<'_>,
) -> Result<(), Halt> {
    worker.space.engine.enter_scope(Nogoods::Local);
    worker.space.engine.confine(worker.space.cheaper_than(limit))?;
    for &var in kept {
        worker
            .space
            .engine
            .confine(worker.space.operand(var).equals(solution.values[var.index()]))?;
    }
    worker.settle()
}
