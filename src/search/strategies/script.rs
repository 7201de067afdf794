//! Search that restarts as the model says: `restart_*`, `relax_and_reconstruct` and `on_restart`.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Strategy;
use crate::engine::Atom;
use crate::model::{Hook, Restarts, float_code};
use crate::search::branching::{Annotation, Fallback, WarmStart};
use crate::search::explorer::{Explorer, Halt, Outcome};
use crate::search::restarts::Cutoffs;
use crate::search::team::Solution;
use crate::tuning::search::{FREE_RUN_PERIOD, LUBY_UNIT};

/// MiniZinc's `STATUS`. Each solution ends its run, so `OPT` does not occur.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Start = 1,
    Unknown,
    Unsatisfiable,
    Satisfied,
}

pub(super) struct Script {
    warm_start: Option<WarmStart>,
    annotation: Annotation,
    fallback: Fallback,
    cutoffs: Cutoffs,
    runs: u64,
    status: Status,
    last_solution: Option<Arc<Solution>>,
    /// By hook: the value that its source last had.
    last_values: Vec<Option<i64>>,
    /// When enumerating: the shown values of the solutions so far.
    seen: FxHashSet<Vec<i64>>,
    /// Without learning: decisions whose subtrees are done, each with those above it.
    refuted: Vec<(u32, Atom)>,
}

impl Script {
    pub(super) fn new(explorer: &mut Explorer<'_>) -> Self {
        let plan = &explorer.problem.model.plan;
        let needs_restarts = plan.restarts == Restarts::Never && plan.reconstruction.is_some();
        Self {
            warm_start: WarmStart::new(explorer),
            annotation: Annotation::new(explorer),
            fallback: Fallback::new(explorer),
            cutoffs: Cutoffs::new(if needs_restarts {
                Restarts::Luby(LUBY_UNIT)
            } else {
                plan.restarts
            }),
            runs: 0,
            status: Status::Start,
            last_solution: None,
            last_values: vec![None; plan.hooks.len()],
            seen: FxHashSet::default(),
            refuted: Vec::new(),
        }
    }

    /// What the next run takes for granted.
    fn assumptions(&self, explorer: &mut Explorer<'_>) -> Vec<Atom> {
        let plan = &explorer.problem.model.plan;
        let best = explorer.best().or(self.last_solution.as_ref()).cloned();
        let mut fixings = Vec::new();
        for (hook, &last_value) in plan.hooks.iter().zip(&self.last_values) {
            fixings.extend(match *hook {
                Hook::Status(to) => Some((to, self.status as i64)),
                Hook::Solution { from, to } => {
                    best.as_ref().map(|best| (to, best.values[from.index()]))
                }
                Hook::LastValue { to, .. } => last_value.map(|value| (to, value)),
                Hook::Uniform { min, max, to } if explorer.problem.model.is_float(to) => {
                    let ([min, max], part) =
                        ([min, max].map(float_code::floor), explorer.rng.f64());
                    Some((to, float_code::of((min + part * (max - min)).min(max)) / 2 * 2))
                }
                Hook::Uniform { min, max, to } => Some((to, explorer.rng.i64(min..=max))),
                Hook::Complete(_) => None,
            });
        }
        if let Some(plan) = &plan.reconstruction
            && !self.runs.is_multiple_of(FREE_RUN_PERIOD)
        {
            let values = match &best {
                Some(best) => plan.vars.iter().map(|var| best.values[var.index()]).collect(),
                None => plan.initial.clone(),
            };
            let values = plan.vars.iter().copied().zip(values);
            fixings.extend(values.filter(|_| explorer.rng.u8(..100) < plan.percent_kept));
        }
        fixings.into_iter().map(|(var, value)| explorer.operand(var).equals(value)).collect()
    }

    fn run(&mut self, assumptions: &[Atom], explorer: &mut Explorer<'_>) -> Result<Outcome, Halt> {
        let limit = explorer.statistics.failures.saturating_add(self.cutoffs.next());
        explorer.forget_assumptions();
        loop {
            let store = &explorer.engine.store;
            let last = Some(store.level()).filter(|&level| level > 0 && !store.is_learning());
            let last = last.map(|level| (level, store.decision(level)));
            if !explorer.propagate()? {
                self.refuted.retain(|&(level, _)| level <= explorer.engine.store.level() + 1);
                self.refuted.extend(last);
                continue;
            }
            explorer.tidy();
            self.note_last_values(explorer);
            let assumption = match explorer.next_assumption(assumptions) {
                Ok(assumption) => assumption,
                Err(index) => return Ok(Outcome::Refuted(index)),
            };
            let decision = assumption
                .or_else(|| self.warm_start.as_ref()?.decide(explorer))
                .or_else(|| self.annotation.decide(explorer))
                .or_else(|| self.fallback.decide(explorer, None));
            match decision {
                None => return Ok(Outcome::Solved),
                Some(_) if explorer.statistics.failures >= limit => return Ok(Outcome::Undecided),
                Some(decision) => explorer.decide(decision),
            }
        }
    }

    fn note_last_values(&mut self, explorer: &Explorer<'_>) {
        for (hook, last) in explorer.problem.model.plan.hooks.iter().zip(&mut self.last_values) {
            if let Hook::LastValue { from, .. } = *hook {
                *last = explorer.operand(from).value(&explorer.engine.store).or(*last);
            }
        }
    }

    /// Clauses that keep later runs out of the subtrees that this one finished.
    fn nogoods(&mut self, explorer: &Explorer<'_>) -> Vec<Vec<Atom>> {
        let store = &explorer.engine.store;
        let clause = |(level, refuted): (u32, Atom)| {
            let above = (1..level).map(|level| store.decision(level));
            above.chain([refuted]).map(|atom| !atom).collect()
        };
        self.refuted.drain(..).map(clause).collect()
    }

    /// Reports the solution unless it is a repeat, and returns a clause against repeats.
    fn take_solution(&mut self, explorer: &mut Explorer<'_>) -> Result<Option<Vec<Atom>>, Halt> {
        let (problem, store) = (explorer.problem, &explorer.engine.store);
        let values = explorer.values();
        let shown = problem.model.shown.iter().map(|&var| (var, values[var.index()]));
        let clause =
            shown.clone().map(|(var, value)| explorer.operand(var).differs(value)).collect();
        for (hook, last) in problem.model.plan.hooks.iter().zip(&mut self.last_values) {
            // A float may have no value before this.
            if let Hook::LastValue { from, .. } = *hook {
                *last = Some(values[from.index()]);
            }
        }
        let is_complete = problem.model.plan.hooks.iter().any(|hook| {
            matches!(*hook, Hook::Complete(marker) if explorer.operand(marker).min(store) == 1)
        });
        if !problem.enumerates || self.seen.insert(shown.map(|entry| entry.1).collect()) {
            self.last_solution = Some(explorer.report_solution("annotation")?);
        }
        if is_complete { Err(Halt::Exhausted) } else { Ok(problem.enumerates.then_some(clause)) }
    }
}

impl Strategy for Script {
    fn episode(&mut self, explorer: &mut Explorer<'_>) -> Result<bool, Halt> {
        explorer.restart()?;
        self.runs += 1;
        let assumptions = self.assumptions(explorer);
        let outcome = self.run(&assumptions, explorer)?;
        self.warm_start = None;
        let mut clauses = self.nogoods(explorer);
        self.status = match outcome {
            Outcome::Solved => {
                clauses.extend(self.take_solution(explorer)?);
                Status::Satisfied
            }
            Outcome::Refuted(_) => Status::Unsatisfiable,
            Outcome::Undecided => Status::Unknown,
        };
        explorer.engine.return_to_root();
        explorer.statistics.restarts += 1;
        clauses.iter().try_for_each(|clause| explorer.engine.import(clause))?;
        Ok(outcome == Outcome::Solved)
    }
}
