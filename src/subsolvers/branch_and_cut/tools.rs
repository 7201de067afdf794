//! What the tree and the heuristics have in common.

use crate::engine::Atom;
use crate::propagators::lp::{Column, Effort, Verdict};
use crate::search::branching::{DefaultBranching, PseudoCosts, Reading, Rounding};
use crate::search::{Halt, Outcome, Space, Worker};

/// A heuristic's run may take this much work, and this part of all that has been done so far. Until
/// there is a solution it may take twice all that, since half a dive is worth nothing.
const FIRST_RUN_WORK: u64 = 400_000;
const RUN_FRACTION: u64 = 8;

pub(super) struct Tools {
    pub(super) rounding: Rounding,
    pub(super) pseudo_costs: PseudoCosts,
    pub(super) default: DefaultBranching,
    /// The point of some recent node of the tree, for a neighbourhood to start from.
    pub(super) sample: Vec<Column>,
}

impl Tools {
    pub(super) fn new(worker: &mut Worker<'_>) -> Self {
        Self {
            rounding: Rounding::default(),
            pseudo_costs: PseudoCosts::new(&worker.params),
            default: DefaultBranching::new(&mut worker.space, &worker.params),
            sample: Vec::new(),
        }
    }

    /// Searches below `assumptions` for a few `failures`, and reports a solution as found by `name`.
    /// Where the point is fractional, `choose` decides.
    pub(super) fn descend(
        &mut self,
        name: &'static str,
        assumptions: &[Atom],
        failures: u64,
        worker: &mut Worker<'_>,
        mut choose: impl FnMut(&[Column], &mut PseudoCosts, &mut Space<'_>) -> Atom,
    ) -> Result<Outcome, Halt> {
        worker.space.set_effort(Effort::Diving);
        let (last_failure, end) = (worker.space.counts.failures + failures, end_of_run(worker));
        let branch = |space: &mut Space<'_>| match self.rounding.read(space) {
            Reading::Fractional(columns) => Some(choose(columns, &mut self.pseudo_costs, space)),
            Reading::Whole(Some(decision)) => Some(decision),
            Reading::Whole(None) | Reading::None => self.default.decide_near_point(space),
        };
        let outcome = worker.run_while(assumptions, branch, |space| {
            let is_hopeless = space.lp_verdict() == Verdict::Hopeless && assumptions.is_empty();
            space.counts.failures < last_failure && space.engine.work() < end && !is_hopeless
        })?;
        if outcome == Outcome::Solved {
            worker.report_solution(name)?;
        }
        Ok(outcome)
    }
}

/// The work at which a heuristic that starts now must give up.
pub(super) fn end_of_run(worker: &Worker<'_>) -> u64 {
    let work = worker.space.engine.work();
    work + FIRST_RUN_WORK
        + if worker.space.incumbent.is_some() { work / RUN_FRACTION } else { 2 * work }
}
