//! Searches a neighbourhood within the whole engine, for a few failures. It has nothing to build.

use std::sync::Arc;

use crate::engine::Atom;
use crate::model::Var;
use crate::search::branching::{Annotation, DefaultBranching};
use crate::search::{Halt, ObjectiveProbing, Outcome, Solution, Space, Worker};

pub(super) struct InScope {
    annotation: Annotation,
    default: DefaultBranching,
}

impl InScope {
    pub(super) fn new(Worker { space, params, .. }: &mut Worker<'_>) -> Self {
        Self { annotation: Annotation::new(space), default: DefaultBranching::new(space, params) }
    }

    /// Improves on `start`, and leaves each solution in `found`. It is exhausted if that gets to the
    /// end. Given variables to `change`, it first goes to any other solution of the scope.
    pub(super) fn search(
        &mut self,
        (start, name): (&Arc<Solution>, &'static str),
        change: Option<&[Var]>,
        found: &mut Option<Arc<Solution>>,
        worker: &mut Worker<'_>,
    ) -> Result<(), Halt> {
        let mut demand =
            change.map_or(Atom::TRUE, |free| any_change(free, start, &mut worker.space));
        let follows_annotation = !self.annotation.is_empty() && worker.space.rng.u32(..4) == 0;
        let limit = worker.space.counts.failures + worker.params.lns_failures;
        let (mut solution, mut probing) =
            (Arc::clone(start), ObjectiveProbing::new(&worker.params));
        loop {
            worker.space.engine.confine(demand)?;
            let target = probing.target(solution.cost, &worker.space);
            let failures = limit.saturating_sub(worker.space.counts.failures).max(1);
            let guide = worker.guide(&solution);
            let outcome = worker.run(&[target], failures, |space| {
                let annotated = follows_annotation.then(|| self.annotation.decide(space));
                annotated.flatten().or_else(|| self.default.decide(space, Some(&guide)))
            })?;
            match outcome {
                Outcome::Solved => {
                    let last = std::mem::replace(&mut solution, worker.report_solution(name)?);
                    probing.after_success(last.cost.abs_diff(solution.cost));
                    *found = Some(Arc::clone(&solution));
                    if solution.cost >= start.cutoff {
                        return Ok(());
                    }
                    demand = worker.space.cheaper_than(solution.cutoff);
                }
                Outcome::Undecided if target == Atom::TRUE => return Ok(()),
                _ => probing.after_failure(),
            }
            let engine = &mut worker.space.engine;
            engine.backtrack(engine.scope_depth());
        }
    }
}

/// An atom that takes one of `free` away from its value, or a false one if none can move.
fn any_change(free: &[Var], solution: &Solution, space: &mut Space<'_>) -> Atom {
    let atoms = free.iter().map(|&var| space.operand(var).equals(solution.values[var.index()]));
    let open: Vec<Atom> = atoms.filter(|&atom| !space.engine.store.entails(atom)).collect();
    !space.rng.choice(open).unwrap_or(Atom::TRUE)
}
