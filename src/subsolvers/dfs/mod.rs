//! Depth-first search without restarts. It follows the model's annotation, and lists solutions.
//! Threads share its tree by work stealing (Chu, Schulte and Stuckey, 2009).

mod enumeration;
mod learning_pauses;
mod symmetry;

use super::{Progress, Subsolver};
use crate::engine::Atom;
use crate::propagators::lp::Effort;
use crate::search::branching::{Annotation, DefaultBranching, WarmStart};
use crate::search::{Halt, Learning, Problem, Space, Worker};
use enumeration::Enumeration;
use learning_pauses::LearningPauses;
use symmetry::Symmetries;

const RELAXATION_WORK: u64 = 300_000;
const RELAXATION_WORK_PER_MENTION: u64 = 200;

pub(crate) struct Dfs {
    warm_start: Option<WarmStart>,
    annotation: Annotation,
    default: DefaultBranching,
    enumeration: Option<Enumeration>,
    symmetries: Option<Symmetries>,
    /// `None` if learning stays as it is.
    pauses: Option<LearningPauses>,
    /// On several threads: whether it is in the middle of a subtree.
    has_subtree: bool,
    /// The work after which it builds a relaxation, if that is still to come.
    relax_at: Option<u64>,
}

impl Subsolver for Dfs {
    const IS_COMPLETE: bool = true;

    fn new(worker: &mut Worker<'_>) -> Self {
        let Worker { space, params, .. } = worker;
        let (problem, symmetries) = (space.problem, Symmetries::new(space));
        // What symmetry rules out has no reason to learn from.
        if symmetries.is_some() {
            space.engine.set_learning(false);
        }
        let can_pause = problem.options.learning == Learning::Auto && symmetries.is_none();
        let can_relax = params.lp_level > 0
            && !problem.enumerates
            && symmetries.is_none()
            && problem.open_integers().next().is_some();
        Self {
            warm_start: WarmStart::new(space),
            annotation: Annotation::new(space),
            default: DefaultBranching::new(space, params),
            enumeration: problem.enumerates.then(|| Enumeration::new(space)),
            relax_at: can_relax.then(|| relaxation_work(problem)),
            symmetries,
            pauses: can_pause.then(|| LearningPauses::new(params.learning_pause)),
            has_subtree: false,
        }
    }

    fn step(&mut self, worker: &mut Worker<'_>) -> Result<Progress, Halt> {
        // A descent that has not failed has no use for a relaxation, and would have to start again.
        let (work, has_failed) = (worker.space.engine.work(), worker.space.counts.failures > 0);
        let is_due = |due: &mut u64| work >= *due && has_failed || worker.seat.threads > 1;
        if self.relax_at.take_if(is_due).is_some() {
            relax(worker)?;
        }
        if worker.seat.threads == 1 {
            return self.search(worker);
        }
        if !self.has_subtree {
            self.has_subtree = worker.enter_subtree()?;
            self.enumeration.iter_mut().for_each(|enumeration| enumeration.after_backtrack(0));
            return Ok(Progress::Unchanged);
        }
        match self.search(worker) {
            Err(Halt::Exhausted) => {
                self.has_subtree = false;
                worker.finish_subtree().map(|()| Progress::Unchanged)
            }
            other => other,
        }
    }
}

/// An easy model is solved before its relaxation would have been built.
fn relaxation_work(problem: &Problem<'_>) -> u64 {
    let mentions: u64 = problem.degrees.iter().copied().map(u64::from).sum();
    RELAXATION_WORK + RELAXATION_WORK_PER_MENTION * mentions
}

/// Starts again from the root with a relaxation, which prunes where it pays. A solution that was
/// found stays ruled out by its cost.
fn relax(worker: &mut Worker<'_>) -> Result<(), Halt> {
    let end = 2 * worker.space.engine.work();
    // This is no restart of the search that the user asked for, and is not counted as one.
    worker.space.engine.return_to_root();
    if worker.relax()? {
        worker.space.set_effort(Effort::Full);
        while worker.space.engine.work() < end && worker.ask_for_cuts() {
            worker.settle()?;
        }
        worker.space.set_effort(Effort::Adaptive(worker.params.lp_effort));
    }
    Ok(())
}

impl Dfs {
    /// Whether several threads can search the problem's tree.
    pub(crate) fn can_share(problem: &Problem<'_>) -> bool {
        // Mirror images and nearby floats can lie in different subtrees.
        problem.model.plan.symmetries.is_empty() && problem.listed_floats.is_empty()
    }

    /// Goes on from the current node for a turn. It is exhausted at the end of the engine's scope.
    fn search(&mut self, worker: &mut Worker<'_>) -> Result<Progress, Halt> {
        let end = worker.space.engine.work() + worker.params.turn_work;
        let mut progress = Progress::Unchanged;
        while worker.space.engine.work() < end {
            if let Some(symmetries) = &mut self.symmetries {
                symmetries.prune(&mut worker.space.engine)?;
            }
            if !worker.propagate()? || self.drop_warm_start(worker) {
                continue;
            }
            let Space { engine, counts, .. } = &mut worker.space;
            if let (Some(pauses), None) = (&mut self.pauses, &self.warm_start) {
                pauses.review(counts.failures, engine);
            }
            worker.tidy();
            let must_show = self.enumeration.as_mut().is_some_and(|enumeration| {
                enumeration.after_backtrack(worker.space.engine.store.level());
                worker.has_wide_shown_float()
                    || !enumeration.is_settled(&mut worker.space.engine.store)
            });
            if worker.is_subtree_wanted() && self.can_split(&worker.space) {
                worker.give_subtree();
            }
            match worker.next_decision(|space| self.branch(space, must_show)) {
                Some(decision) => self.decide(decision, worker),
                None => {
                    progress = Progress::Improved;
                    self.leave_solution(worker)?;
                }
            }
        }
        Ok(progress)
    }

    /// Gives up a warm start that keeps failing, and says whether the search has backtracked.
    #[inline]
    fn drop_warm_start(&mut self, worker: &mut Worker<'_>) -> bool {
        let has_failed =
            |_: &mut _| worker.space.counts.failures >= worker.params.warm_start_failures;
        let restarts = self.warm_start.take_if(has_failed).is_some()
            && worker.space.engine.store.is_learning();
        if restarts {
            worker.space.engine.restart();
        }
        restarts
    }

    fn can_split(&self, space: &Space<'_>) -> bool {
        let depth = space.engine.scope_depth();
        self.enumeration.as_ref().is_none_or(|enumeration| enumeration.can_split_after(depth))
    }

    /// With `must_show`, it departs from the annotation only for shown variables.
    #[inline]
    fn branch(&mut self, space: &mut Space<'_>, must_show: bool) -> Option<Atom> {
        let hint = self.warm_start.as_ref().and_then(|warm_start| warm_start.decide(space));
        hint.or_else(|| self.annotation.decide(space)).or_else(|| {
            if must_show {
                self.default.decide_in_order(space, None)
            } else {
                self.default.decide(space, None)
            }
        })
    }

    #[inline]
    fn decide(&mut self, decision: Atom, worker: &mut Worker<'_>) {
        let store = &worker.space.engine.store;
        if let Some(enumeration) = &mut self.enumeration {
            enumeration.before_decision(decision, store.level());
        }
        if let Some(symmetries) = &mut self.symmetries {
            symmetries.before_decision(decision, store);
        }
        worker.decide(decision);
    }

    fn leave_solution(&mut self, worker: &mut Worker<'_>) -> Result<(), Halt> {
        self.warm_start = None;
        if self.enumeration.as_mut().is_none_or(|seen| seen.is_new(&worker.space.engine.store)) {
            worker.report_solution("")?;
        }
        let (is_at_leaf, engine) = (worker.is_at_leaf(), &mut worker.space.engine);
        match &self.enumeration {
            Some(enumeration) => engine.refute(enumeration.settled_level())?,
            // The learnt clauses remember where the search has been.
            None if engine.store.is_learning() => engine.restart(),
            None if is_at_leaf => engine.refute(engine.store.level())?,
            None => {}
        }
        Ok(())
    }
}
