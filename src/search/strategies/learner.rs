//! Clause learning with restarts, under several heuristics that take turns and share the clauses.

use super::Strategy;
use super::probing::Probing;
use super::stride::Stride;
use crate::engine::{Atom, Counters};
use crate::model::{Merit, Restarts, VariableChoice};
use crate::search::Component;
use crate::search::branching::{Annotation, Fallback, Phase, WarmStart, towards};
use crate::search::explorer::{Explorer, Halt, Outcome};
use crate::search::restarts::Cutoffs;
use crate::search::rota::Rota;
use crate::tuning::search::*;

enum Heuristic {
    /// Until there is a solution.
    WarmStart(WarmStart),
    Annotation,
    /// Activity in long runs, near the best solution.
    Stable,
    /// Activity with the signs that literals last had, in runs that end when clauses get worse.
    Focused,
    /// The model's own variables, by a merit for each value.
    Merit(Phase),
    Probing(Probing),
}

struct Mode {
    name: &'static str,
    heuristic: Heuristic,
    cutoffs: Cutoffs,
}

pub(super) struct Learner {
    annotation: Annotation,
    fallback: Fallback,
    modes: Vec<Mode>,
    rota: Rota,
    stride: Stride,
}

impl Learner {
    pub(super) fn new(variant: usize, explorer: &mut Explorer<'_>) -> Self {
        let (problem, options) = (explorer.problem, explorer.problem.options);
        let mut learner = Self {
            annotation: Annotation::new(explorer),
            fallback: Fallback::new(explorer),
            modes: Vec::new(),
            rota: Rota::default(),
            stride: Stride::default(),
        };
        if let Some(warm_start) = WarmStart::new(explorer) {
            learner.add("warm start", Heuristic::WarmStart(warm_start), ACTIVITY_SHARE, variant);
        }
        if options.uses(Component::Annotation) && !learner.annotation.is_empty() && variant % 4 < 2
        {
            learner.add("annotation", Heuristic::Annotation, ANNOTATION_SHARE, variant);
        }
        if options.uses(Component::Focused) {
            learner.add("focused", Heuristic::Focused, ACTIVITY_SHARE, variant);
        }
        let merits = [
            ("conflict history", Component::ConflictHistory, Merit::Conflicts),
            ("failure count", Component::FailureCount, Merit::Failures),
        ];
        for (name, _, merit) in merits.into_iter().filter(|merit| options.uses(merit.1)) {
            let mut vars = problem.decision_vars();
            if variant > 0 {
                explorer.rng.shuffle(&mut vars);
            }
            let entries =
                vars.iter().map(|&var| (explorer.operand(var), problem.degrees[var.index()]));
            let choice = VariableChoice::Merit { merit, is_per_value: true, is_largest: true };
            let phase = Phase::new(entries.collect(), &[choice], explorer);
            learner.add(name, Heuristic::Merit(phase), MERIT_SHARE, variant);
        }
        let can_finish = |mode: &Mode| !matches!(mode.heuristic, Heuristic::WarmStart(_));
        if options.uses(Component::Stable) || !learner.modes.iter().any(can_finish) {
            learner.add("stable", Heuristic::Stable, ACTIVITY_SHARE, variant);
        }
        if options.uses(Component::Probing) && variant == 0 {
            learner.add(
                "probing",
                Heuristic::Probing(Probing::new(explorer)),
                PROBING_SHARE,
                variant,
            );
        }
        learner
    }

    /// Each variant after the first favours another mode.
    fn add(&mut self, name: &'static str, heuristic: Heuristic, mut share: Share, variant: usize) {
        if variant > 0 && variant % 5 == self.modes.len() {
            share.least *= 4.0;
        }
        self.rota.add(share, 0);
        self.modes.push(Mode { name, heuristic, cutoffs: Cutoffs::new(Restarts::Luby(LUBY_UNIT)) });
    }

    /// One run from the root, which says whether it achieved anything.
    fn run(&mut self, mode: usize, explorer: &mut Explorer<'_>) -> Result<bool, Halt> {
        let Self { annotation, fallback, stride, .. } = self;
        let Mode { name, heuristic, cutoffs } = &mut self.modes[mode];
        let best = explorer.best().cloned();
        let guide = best.as_ref().filter(|_| explorer.problem.options.uses(Component::Guidance));
        let guide = guide.and_then(|best| best.snapshot.as_ref());
        let target = [best.as_ref().map_or(Atom::TRUE, |best| stride.target(best.cost, explorer))];
        let outcome = match heuristic {
            Heuristic::Probing(probing) => return probing.probe(explorer),
            Heuristic::WarmStart(warm_start) => explorer.run(&[], cutoffs.next(), |explorer| {
                let hint = warm_start.decide(explorer).or_else(|| annotation.decide(explorer));
                hint.or_else(|| fallback.decide(explorer, None))
            }),
            Heuristic::Annotation => explorer.run(&target, cutoffs.next(), |explorer| {
                annotation.decide(explorer).or_else(|| fallback.decide(explorer, None))
            }),
            Heuristic::Stable => {
                explorer.run(&target, cutoffs.next(), |explorer| fallback.decide(explorer, guide))
            }
            Heuristic::Focused => {
                let mut checkpoint = explorer.engine.counters;
                let goes_on = |explorer: &Explorer<'_>| {
                    is_on_form(&mut checkpoint, &explorer.engine.counters)
                };
                explorer.run_while(&target, |explorer| fallback.decide(explorer, None), goes_on)
            }
            Heuristic::Merit(phase) => {
                explorer.run(&target, cutoffs.next(), |explorer| match phase.select(explorer) {
                    Some(operand) => Some(towards(guide, operand, explorer)),
                    None => fallback.decide(explorer, guide),
                })
            }
        }?;
        if outcome == Outcome::Solved {
            let cost = explorer.report_solution(name)?.cost;
            stride.after_success(best.map_or(1, |best| best.cost.abs_diff(cost)));
        } else {
            stride.after_failure();
        }
        Ok(outcome != Outcome::Undecided)
    }
}

/// Whether the clauses since `checkpoint` tie few enough levels. It moves the checkpoint on.
fn is_on_form(checkpoint: &mut Counters, now: &Counters) -> bool {
    let clauses = now.nogoods - checkpoint.nogoods;
    if clauses < FOCUS_FAILURES {
        return true;
    }
    let recent = (now.glue - std::mem::replace(checkpoint, *now).glue) as f64 / clauses as f64;
    recent < FOCUS_MARGIN * now.glue as f64 / now.nogoods as f64
}

impl Strategy for Learner {
    fn episode(&mut self, explorer: &mut Explorer<'_>) -> Result<bool, Halt> {
        explorer.restart()?;
        let is_ready = |mode: usize| match &self.modes[mode].heuristic {
            Heuristic::Probing(probing) => !probing.is_done(),
            Heuristic::WarmStart(_) => explorer.best().is_none(),
            _ => true,
        };
        let mode = self.rota.next(is_ready).expect("some mode searches");
        let start = explorer.engine.work();
        explorer.merits.is_paused = !matches!(self.modes[mode].heuristic, Heuristic::Merit(_));
        let has_won = self.run(mode, explorer)?;
        self.rota.record(mode, explorer.engine.work() - start, has_won);
        Ok(has_won && !matches!(self.modes[mode].heuristic, Heuristic::Probing(_)))
    }
}
