//! Lazy clause generation (Ohrimenko, Stuckey and Codish, 2009) with restarts. Several heuristics
//! take turns on one engine, and so share all its clauses.

mod lbd_restarts;
mod near_miss;
mod probing;
mod rephasing;
mod shaving;

use super::{Progress, Subsolver};
use crate::engine::Atom;
use crate::model::{Merit, Restarts, VariableChoice};
use crate::propagators::lp::{Column, Effort};
use crate::search::branching::{
    Annotation, DefaultBranching, OrderBranching, PseudoCosts, Reading, ReducedCosts, Rounding,
    VariableOrder, WarmStart,
};
use crate::search::{
    Bandit, Cutoffs, Halt, Learning, ObjectiveProbing, Outcome, Params, Problem, Share, Space,
    Worker,
};
use lbd_restarts::LbdRestarts;
use near_miss::Following;
use probing::Probing;
use rephasing::Rephasing;
use shaving::Shaving;

/// The work before which an incumbent that stands says little.
const FOCUSING_WORK: u64 = 1_000_000;

enum Heuristic {
    /// Until there is a solution.
    WarmStart(WarmStart),
    /// Also until then: VSIDS with the values of the nearest miss.
    NearMiss(Following),
    Annotation,
    /// VSIDS in long runs, near the incumbent. The two names are CaDiCaL's.
    Stable,
    /// The same, but the terms of the cost take their cheap sides.
    Optimistic,
    /// VSIDS with phase saving, in runs that end when the LBD of the clauses rises.
    Focused,
    /// The model's own variables, by a score for each value.
    Scored(VariableOrder),
    Orders(OrderBranching),
    /// VSIDS with the relaxation's values.
    LpPhases,
    /// The relaxation's fractional columns, by one of two scores.
    PseudoCosts(PseudoCosts),
    ReducedCosts(ReducedCosts),
    Probing(Probing),
    /// VSIDS on a slice of a domain, in runs that grow or that stay short.
    Shaving {
        shaving: Shaving,
        is_short: bool,
    },
}

struct Mode {
    name: &'static str,
    heuristic: Heuristic,
    cutoffs: Cutoffs,
}

pub(crate) struct Lcg {
    annotation: Annotation,
    default: DefaultBranching,
    modes: Vec<Mode>,
    bandit: Bandit,
    objective_probing: ObjectiveProbing,
    rephasing: Rephasing,
    rounding: Rounding,
    /// Whether it has had the chance to build a relaxation.
    is_relaxed: bool,
    /// The cost of the incumbent, and the work at which it first heard of it.
    last_best: (Option<i64>, u64),
}

impl Subsolver for Lcg {
    const IS_COMPLETE: bool = true;

    fn suits(problem: &Problem<'_>) -> bool {
        problem.options.learning != Learning::Off
    }

    fn new(worker: &mut Worker<'_>) -> Self {
        let Worker { space, params, .. } = worker;
        let mut lcg = Self {
            annotation: Annotation::new(space),
            default: DefaultBranching::new(space, params),
            modes: Vec::new(),
            bandit: Bandit::default(),
            objective_probing: ObjectiveProbing::new(params),
            rephasing: Rephasing::new(params.rephasing_unit),
            rounding: Rounding::default(),
            is_relaxed: false,
            last_best: (None, 0),
        };
        if let Some(warm_start) = WarmStart::new(space) {
            lcg.add("warm start", 1.0, params, || Heuristic::WarmStart(warm_start));
        }
        lcg.add("near miss", params.near_miss_share, params, || {
            Heuristic::NearMiss(Following::default())
        });
        if !lcg.annotation.is_empty() {
            lcg.add("annotation", params.annotation_share, params, || Heuristic::Annotation);
        }
        lcg.add("focused", params.focused_share, params, || Heuristic::Focused);
        for (name, share, merit) in [
            ("chb", params.chb_share, Merit::Conflicts),
            ("wdeg", params.wdeg_share, Merit::Failures),
        ] {
            lcg.add(name, share, params, || {
                let mut vars = space.problem.decision_vars();
                if params.shuffle_variables {
                    space.rng.shuffle(&mut vars);
                }
                let choice = VariableChoice::Merit { merit, is_per_value: true, is_largest: true };
                Heuristic::Scored(VariableOrder::of_vars(&vars, choice, space))
            });
        }
        if params.order_share > 0.0
            && let Some(orders) = OrderBranching::new(space)
        {
            lcg.add("orders", params.order_share, params, || Heuristic::Orders(orders));
        }
        // Some mode must be able to finish the search.
        let can_finish = |mode: &Mode| {
            !matches!(mode.heuristic, Heuristic::WarmStart(_) | Heuristic::NearMiss(_))
        };
        let stable_share = if lcg.modes.iter().any(can_finish) { params.stable_share } else { 1.0 };
        lcg.add("stable", stable_share, params, || Heuristic::Stable);
        if space.problem.objective_sum().is_some() {
            lcg.add("optimistic", params.optimistic_share, params, || Heuristic::Optimistic);
        }
        lcg.add("probing", params.probing_share, params, || Heuristic::Probing(Probing::default()));
        for (share, shaving, is_short) in [
            (params.objective_shaving_share, Shaving::of_objective(space), false),
            (params.variable_shaving_share, Shaving::of_variables(space), true),
        ] {
            if let Some(shaving) = shaving {
                lcg.add("shaving", share, params, || Heuristic::Shaving { shaving, is_short });
            }
        }
        lcg
    }

    fn step(&mut self, worker: &mut Worker<'_>) -> Result<Progress, Halt> {
        if !std::mem::replace(&mut self.is_relaxed, true) && worker.relax()? {
            self.add_lp_modes(&worker.params);
        }
        worker.ask_for_cuts();
        self.search(worker)
    }
}

impl Lcg {
    /// For a worker that has a relaxation.
    pub(super) fn add_lp_modes(&mut self, params: &Params) {
        self.add("LP phases", params.lp_phases_share, params, || Heuristic::LpPhases);
        self.add("pseudo-costs", params.pseudo_cost_share, params, || {
            Heuristic::PseudoCosts(PseudoCosts::new(params))
        });
        self.add("reduced costs", params.reduced_cost_share, params, || {
            Heuristic::ReducedCosts(ReducedCosts::default())
        });
    }

    /// One run of the mode whose turn it is.
    pub(super) fn search(&mut self, worker: &mut Worker<'_>) -> Result<Progress, Halt> {
        worker.space.set_effort(Effort::Adaptive(worker.params.lp_effort));
        worker.restart()?;
        self.focus_on_proof(worker);
        let is_ready = |mode: usize| match &self.modes[mode].heuristic {
            Heuristic::Probing(probing) => probing.is_ready(&worker.space),
            Heuristic::Shaving { .. } => {
                worker.space.counts.failures >= worker.params.luby_unit * 10
            }
            Heuristic::WarmStart(_) => worker.space.incumbent.is_none(),
            Heuristic::NearMiss(following) => following.is_ready(worker),
            _ => true,
        };
        let mode = self.bandit.next(is_ready).expect("some mode searches");
        let start = worker.space.engine.work();
        worker.space.scores.is_paused = !matches!(self.modes[mode].heuristic, Heuristic::Scored(_));
        let has_won = self.run(mode, worker)?;
        self.bandit.record(mode, worker.space.engine.work() - start, has_won);
        let only_narrows = matches!(
            self.modes[mode].heuristic,
            Heuristic::Probing(_) | Heuristic::Shaving { is_short: true, .. }
        );
        Ok(Progress::improved_if(has_won && !only_narrows))
    }

    /// The longer the incumbent has stood, the likelier it is that only the proof is missing.
    fn focus_on_proof(&mut self, Worker { space, params, .. }: &Worker<'_>) {
        let (cost, work) = (space.incumbent.as_ref().map(|best| best.cost), space.engine.work());
        if cost != self.last_best.0 || cost.is_none() {
            self.last_best = (cost, work);
        }
        let standing = (work - self.last_best.1) as f64 / (work + FOCUSING_WORK) as f64;
        let least = params.focused_share * params.proof_focus.powf(standing);
        let is_focused = |mode: &Mode| matches!(mode.heuristic, Heuristic::Focused);
        if let Some(index) = self.modes.iter().position(is_focused) {
            self.bandit.set_share(index, Share { least, bonus: 1.0 });
        }
    }

    /// Adds a mode, unless its `share` is zero.
    fn add(
        &mut self,
        name: &'static str,
        share: f64,
        params: &Params,
        heuristic: impl FnOnce() -> Heuristic,
    ) {
        if share > 0.0 {
            self.bandit.add(Share { least: share, bonus: 1.0 }, 0);
            let cutoffs = Cutoffs::new(Restarts::Luby(params.luby_unit));
            self.modes.push(Mode { name, heuristic: heuristic(), cutoffs });
        }
    }

    /// One run from the root, which says whether it achieved anything.
    fn run(&mut self, mode: usize, worker: &mut Worker<'_>) -> Result<bool, Halt> {
        let Self { annotation, default, objective_probing, rounding, .. } = self;
        let Mode { name, heuristic, cutoffs } = &mut self.modes[mode];
        let incumbent = worker.space.incumbent.clone();
        let is_stable = matches!(heuristic, Heuristic::Stable | Heuristic::Optimistic);
        worker.space.engine.set_stable(is_stable);
        worker
            .space
            .engine
            .set_targeting(is_stable && incumbent.is_none() && worker.params.target_phases);
        if incumbent.is_none() {
            self.rephasing.rephase_if_due(&mut worker.space);
        }
        let is_guided = worker.params.solution_guidance
            && (is_stable || matches!(heuristic, Heuristic::Scored(_) | Heuristic::Orders(_)));
        let guide = incumbent.as_ref().filter(|_| is_guided).map(|best| worker.guide(best));
        let guide = guide.as_deref();
        let cost = incumbent.map(|incumbent| incumbent.cost);
        let target =
            [cost.map_or(Atom::TRUE, |cost| objective_probing.target(cost, &worker.space))];
        let outcome = match heuristic {
            Heuristic::Probing(probing) => return probing.probe(worker),
            Heuristic::WarmStart(warm_start) => worker.run(&[], cutoffs.next(), |space| {
                let hint = warm_start.decide(space).or_else(|| annotation.decide(space));
                hint.or_else(|| default.decide(space, None))
            }),
            Heuristic::NearMiss(following) => {
                let guide = following.guide(worker);
                worker.run(&[], cutoffs.next(), |space| default.decide(space, guide.as_ref()))
            }
            Heuristic::Annotation => worker.run(&target, cutoffs.next(), |space| {
                annotation.decide(space).or_else(|| default.decide(space, None))
            }),
            Heuristic::Stable => {
                worker.run(&target, cutoffs.next(), |space| default.decide(space, guide))
            }
            Heuristic::Optimistic => worker
                .run(&target, cutoffs.next(), |space| default.decide_optimistically(space, guide)),
            Heuristic::Focused => run_focused(&target, default, worker),
            Heuristic::Shaving { shaving, is_short } => {
                let failures =
                    if *is_short { worker.params.shaving_failures } else { cutoffs.next() };
                let slice = [shaving.slice(&worker.space)];
                let outcome = worker.run(&slice, failures, |space| default.decide(space, None))?;
                match outcome {
                    Outcome::Refuted(_) => return Ok(shaving.after_refutation(&worker.space)),
                    _ => shaving.after_failure(),
                }
                Ok(outcome)
            }
            Heuristic::Orders(orders) => worker.run(&target, cutoffs.next(), |space| {
                orders.decide(space, guide).or_else(|| default.decide(space, guide))
            }),
            Heuristic::LpPhases => {
                worker.run(&target, cutoffs.next(), |space| default.decide_near_point(space))
            }
            Heuristic::PseudoCosts(pseudo_costs) => {
                run_on_lp(cutoffs.next(), rounding, default, worker, |columns, space| {
                    Some(pseudo_costs.decide(columns, space))
                })
            }
            Heuristic::ReducedCosts(reduced_costs) => {
                run_on_lp(cutoffs.next(), rounding, default, worker, |columns, space| {
                    reduced_costs.decide(columns, space)
                })
            }
            Heuristic::Scored(order) => {
                worker.run(&target, cutoffs.next(), |space| match order.select(space) {
                    Some(operand) => Some(default.decide_on(operand, space, guide)),
                    None => default.decide(space, guide),
                })
            }
        }?;
        if outcome == Outcome::Solved {
            let new_cost = worker.report_solution(name)?.cost;
            objective_probing.after_success(cost.map_or(1, |cost| cost.abs_diff(new_cost)));
        } else {
            objective_probing.after_failure();
        }
        Ok(outcome != Outcome::Undecided)
    }
}

/// A few stretches that end when the LBD rises, each keeping what it can of the last one's trail.
fn run_focused(
    target: &[Atom],
    default: &mut DefaultBranching,
    worker: &mut Worker<'_>,
) -> Result<Outcome, Halt> {
    let mut restarts = LbdRestarts::new(&worker.params, &worker.space.engine.counters);
    for _ in 0..=worker.params.reusing_restarts {
        worker.space.engine.restart_reusing_trail();
        let outcome = worker.run_while(
            target,
            |space| default.decide(space, None),
            |space| !restarts.is_due(&space.engine.counters),
        )?;
        if outcome != Outcome::Undecided {
            return Ok(outcome);
        }
    }
    Ok(Outcome::Undecided)
}

/// A run that solves the relaxation at every node. Where its point is fractional, `choose` decides.
fn run_on_lp(
    failures: u64,
    rounding: &mut Rounding,
    default: &mut DefaultBranching,
    worker: &mut Worker<'_>,
    mut choose: impl FnMut(&[Column], &mut Space<'_>) -> Option<Atom>,
) -> Result<Outcome, Halt> {
    worker.space.set_effort(Effort::Full);
    let last_failure = worker.space.counts.failures + failures;
    let branch = |space: &mut Space<'_>| {
        let decision = match rounding.read(space) {
            Reading::Fractional(columns) => choose(columns, space),
            Reading::Whole(decision) => decision,
            Reading::None => None,
        };
        decision.or_else(|| default.decide_near_point(space))
    };
    // Its nodes can be slow, and the other modes must get their turns.
    let end = worker.space.engine.work() + failures * worker.params.turn_work / 25;
    worker.run_while(&[], branch, |space| {
        space.counts.failures < last_failure && space.engine.work() < end
    })
}
