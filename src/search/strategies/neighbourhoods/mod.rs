//! Large neighbourhood search: keep most of a good solution, and search the rest for a short while.

mod graph;
mod kinds;

use std::sync::Arc;

use super::Strategy;
use super::stride::Stride;
use crate::engine::{Atom, Lessons};
use crate::search::Component;
use crate::search::branching::{Annotation, Fallback};
use crate::search::explorer::{Explorer, Halt, Outcome};
use crate::search::rota::Rota;
use crate::search::team::Solution;
use crate::tuning::search::*;
use kinds::{Kind, Structure};

/// A kind of neighbourhood, at the size that suits it.
struct Arm {
    kind: Kind,
    /// The part of the variables to free.
    fraction: f64,
}

pub(super) struct Neighbourhoods {
    annotation: Annotation,
    fallback: Fallback,
    structure: Structure,
    arms: Vec<Arm>,
    rota: Rota,
    /// The solution to start from: the best, or another that is as good.
    current: Option<Arc<Solution>>,
}

impl Neighbourhoods {
    pub(super) fn new(explorer: &mut Explorer<'_>) -> Self {
        explorer.must_improve = false;
        let structure = Structure::new(explorer);
        let kinds = structure.kinds(explorer.problem.options);
        let mut rota = Rota::default();
        kinds.iter().for_each(|_| rota.add(KIND_SHARE, 0));
        Self {
            annotation: Annotation::new(explorer),
            fallback: Fallback::new(explorer),
            structure,
            arms: kinds.into_iter().map(|kind| Arm { kind, fraction: FIRST_FRACTION }).collect(),
            rota,
            current: None,
        }
    }

    /// Opens a neighbourhood of `start` and improves within it. It is exhausted if that gets to
    /// the end. A `sidestep` first moves to another solution that is no worse.
    fn explore(
        &mut self,
        arm: usize,
        start: &Arc<Solution>,
        sidestep: bool,
        explorer: &mut Explorer<'_>,
    ) -> Result<(), Halt> {
        let Arm { kind, fraction } = self.arms[arm];
        explorer.engine.enter_scope(Lessons::Local);
        explorer.engine.confine(explorer.cheaper_than(start.cost + 1))?;
        let free = self.structure.open(kind, fraction, start, explorer)?;
        let mut demand = explorer.cheaper_than(start.cutoff);
        if sidestep {
            explorer.settle()?;
            demand = self.structure.any_change(&free, start, explorer);
        }
        let follows_annotation = !self.annotation.is_empty() && explorer.rng.u32(..4) == 0;
        let limit = explorer.statistics.failures + NEIGHBOURHOOD_FAILURES;
        let (mut solution, mut stride) = (Arc::clone(start), Stride::default());
        loop {
            explorer.engine.confine(demand)?;
            let target = stride.target(solution.cost, explorer);
            let failures = limit.saturating_sub(explorer.statistics.failures).max(1);
            let outcome = explorer.run(&[target], failures, |explorer| {
                let annotated = follows_annotation.then(|| self.annotation.decide(explorer));
                annotated
                    .flatten()
                    .or_else(|| self.fallback.decide(explorer, solution.snapshot.as_ref()))
            })?;
            match outcome {
                Outcome::Solved => {
                    let last =
                        std::mem::replace(&mut solution, explorer.report_solution(kind.name())?);
                    stride.after_success(last.cost.abs_diff(solution.cost));
                    self.current = Some(Arc::clone(&solution));
                    if sidestep && solution.cost >= start.cutoff {
                        return Ok(());
                    }
                    demand = explorer.cheaper_than(solution.cutoff);
                }
                Outcome::Undecided if target == Atom::TRUE => return Ok(()),
                _ => stride.after_failure(),
            }
            explorer.engine.backtrack(explorer.engine.scope_depth());
        }
    }
}

impl Strategy for Neighbourhoods {
    fn episode(&mut self, explorer: &mut Explorer<'_>) -> Result<bool, Halt> {
        explorer.restart()?;
        let best = Arc::clone(explorer.best().expect("it starts after the first solution"));
        self.current.take_if(|current| current.cost > best.cost);
        let start = Arc::clone(self.current.get_or_insert(best));
        let arm = self.rota.next(|_| true).expect("it runs only if it has arms");
        let may_sidestep = explorer.problem.options.uses(Component::Plateaus);
        let sidestep = may_sidestep && explorer.rng.f64() < PLATEAU_CHANCE;
        let work = explorer.engine.work();
        let step = match self.explore(arm, &start, sidestep, explorer) {
            Ok(()) => 1.0 / FRACTION_STEP,
            Err(Halt::Exhausted) => FRACTION_STEP,
            Err(halt) => return Err(halt),
        };
        explorer.engine.return_to_root();
        if !sidestep {
            let fraction = &mut self.arms[arm].fraction;
            *fraction = (*fraction * step).clamp(self.structure.least_fraction(), 1.0);
        }
        let has_won = self.current.as_ref().is_some_and(|current| current.cost < start.cutoff);
        self.rota.record(arm, explorer.engine.work() - work, has_won);
        Ok(has_won)
    }

    fn is_useful(&self) -> bool {
        !self.arms.is_empty()
    }
}
