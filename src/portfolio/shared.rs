//! What the workers know together: the incumbent, the bound, clauses, and whether the search is over.

use std::sync::Arc;

use super::clause_log::ClauseLog;
use super::elite;
use super::observer::Completion;
use super::statistics::{Finder, Statistics};
use super::subtrees::Subtrees;
use crate::model::float_code;
use crate::search::{Clause, NearMiss, Problem, Solution, SolveError, Unexplored};

pub(super) type Ending = Result<Completion, SolveError>;

/// How a search ended.
pub(super) struct Verdict {
    pub(super) completion: Completion,
    /// The incumbent, on the variables of the model as it was given.
    pub(super) best: Option<Vec<i64>>,
    pub(super) statistics: Statistics,
}

pub(super) struct Shared<'a> {
    problem: &'a Problem<'a>,
    pub(super) incumbent: Option<Arc<Solution>>,
    pub(super) elite: Arc<[Arc<Solution>]>,
    pub(super) near_miss: Option<Arc<NearMiss>>,
    /// No solution that beats the incumbent has a lower cost.
    pub(super) bound: i64,
    /// The bound holds only outside these boxes.
    unexplored: Unexplored,
    pub(super) clauses: ClauseLog,
    pub(super) subtrees: Subtrees,
    pub(super) statistics: Statistics,
    /// The solutions that the observer has yet to hear of.
    pub(super) unannounced: Vec<(Arc<Solution>, Finder)>,
    /// Whether further solutions are turned away.
    pub(super) is_closed: bool,
    has_solution: bool,
    /// The known solution, until one that stands for it has been found.
    still_wanted: Option<&'a Solution>,
    ending: Option<Ending>,
}

impl<'a> Shared<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, statistics: Statistics) -> Self {
        Self {
            problem,
            incumbent: None,
            elite: Arc::default(),
            near_miss: None,
            bound: i64::MIN,
            unexplored: Unexplored::NONE,
            clauses: ClauseLog::default(),
            subtrees: Subtrees::new(),
            statistics,
            unannounced: Vec::new(),
            is_closed: false,
            has_solution: false,
            still_wanted: problem.known_solution.as_ref(),
            ending: None,
        }
    }

    pub(super) fn is_over(&self) -> bool {
        self.ending.is_some()
    }

    /// The first ending stands, but an error outweighs the others.
    pub(super) fn end(&mut self, ending: Ending) {
        if self.ending.as_ref().is_none_or(|first| first.is_ok() && ending.is_err()) {
            self.ending = Some(ending);
        }
    }

    /// Ends the search because the observer wants no more, even if it has just been completed.
    pub(super) fn cancel(&mut self) {
        self.ending.take_if(|ending| ending.is_ok());
        self.end(Ok(Completion::Incomplete));
        self.is_closed = true;
        self.unannounced.clear();
    }

    /// Ends the search because `subsolver` has shown that no wanted solution is left.
    pub(super) fn complete(&mut self, subsolver: &str) {
        if !self.is_over() {
            self.check_known_solution("the proof", subsolver, |_| true);
            self.end(Ok(Completion::Complete));
        }
    }

    /// Takes a solution for the observer, unless a better one came first.
    pub(super) fn add_solution(&mut self, solution: Arc<Solution>, subsolver: &'static str) {
        let problem = self.problem;
        if problem.optimises() {
            elite::admit(&mut self.elite, &solution);
        }
        if self.is_closed || self.incumbent.as_ref().is_some_and(|best| best.cost <= solution.cost)
        {
            return;
        }
        self.has_solution = true;
        self.statistics.subsolver(subsolver).solutions += 1;
        self.still_wanted.take_if(|known| {
            let mut shown = problem.model.shown.iter().map(|var| var.index());
            let is_same = shown.all(|index| solution.values[index] == known.values[index]);
            if problem.enumerates { is_same } else { solution.cutoff <= known.cost }
        });
        if problem.optimises() {
            self.incumbent = Some(Arc::clone(&solution));
        } else if !problem.enumerates {
            self.is_closed = true;
            self.end(Ok(Completion::Incomplete));
        }
        let finder = Finder { subsolver, heuristic: solution.heuristic };
        self.unannounced.push((solution, finder));
    }

    pub(super) fn add_bound(
        &mut self,
        bound: i64,
        unexplored: Unexplored,
        subsolver: &'static str,
    ) {
        self.check_known_solution("a shared bound", subsolver, |known| known.cost < bound);
        self.unexplored.add(unexplored);
        if bound > self.bound {
            self.bound = bound;
            self.statistics.subsolver(subsolver).bounds += 1;
        }
        self.publish_bound();
        if self.incumbent.as_ref().is_some_and(|best| best.cutoff <= self.bound) {
            self.complete(subsolver);
        }
    }

    pub(super) fn check_clauses(&mut self, clauses: &[Clause], subsolver: &str) {
        self.check_known_solution("a shared clause", subsolver, |known| {
            let is_broken = |clause: &Clause| {
                !clause.iter().any(|fact| fact.admits(known.values[fact.var.index()]))
            };
            clauses.iter().any(is_broken)
        });
    }

    fn check_known_solution(
        &mut self,
        claim: &str,
        subsolver: &str,
        cuts_off: impl FnOnce(&Solution) -> bool,
    ) {
        if self.still_wanted.is_some_and(cuts_off) {
            self.end(Err(SolveError::lost_solution(None, &format!("{claim} of `{subsolver}`"))));
        }
    }

    fn publish_bound(&mut self) {
        let bound = self.incumbent.as_ref().map_or(self.bound, |best| best.cutoff.min(self.bound));
        let bound = bound.min(self.unexplored.least_cost);
        let is_true = bound > i64::MIN && self.problem.postsolve.unbounded.is_empty();
        self.statistics.set_objective_bound(is_true.then(|| self.problem.model.goal.orient(bound)));
    }

    pub(super) fn verdict(mut self) -> Result<Verdict, SolveError> {
        let mut completion =
            self.ending.take().expect("a thread ends the search when it returns")?;
        if completion == Completion::Complete {
            let cutoff = self.incumbent.as_ref().map(|best| best.cutoff);
            self.bound = cutoff.unwrap_or(i64::MIN);
            self.publish_bound();
            if self.unexplored.least_cost < cutoff.unwrap_or(i64::MAX) {
                completion = Completion::Incomplete;
                self.explain_missing_proof()?;
            }
        }
        let best = self.incumbent.map(|best| best.original.clone());
        Ok(Verdict { completion, best, statistics: self.statistics })
    }

    /// Says why a search that ran to its end has no proof.
    fn explain_missing_proof(&self) -> Result<(), SolveError> {
        // A search with an ordinary solution has not failed, whatever lies beyond the range.
        let is_vast = |best: &Arc<Solution>| best.cost.abs() > float_code::of(float_code::VAST);
        let is_lost = !self.has_solution || self.incumbent.as_ref().is_some_and(is_vast);
        if self.unexplored.is_overflow && is_lost {
            return Err(SolveError::new(format!(
                "float overflow: a value would lie beyond {:.1e}; the objective or a variable may need bounds",
                float_code::GREATEST
            )));
        }
        log::warn!(
            "the precision or range of floats ran out in a part of the search, so there is no proof"
        );
        Ok(())
    }
}
