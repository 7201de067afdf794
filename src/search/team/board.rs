//! What the threads share. Each visits about once a millisecond, so one lock serves many.
//!
//! In a deterministic search the visits go round the threads in order. What a thread does between
//! two visits depends only on what it read in them, so the whole run repeats.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use crate::engine::{Atom, Snapshot};
use crate::model::{Goal, float_code};
use crate::search::problem::Problem;
use crate::search::{Completion, Observer, Signals, SolveError, Statistics};

/// A reader that falls further behind than this misses the oldest clauses.
pub(super) const MAX_BATCHES: usize = 4_096;

#[derive(Debug)]
pub(in crate::search) struct Solution {
    /// By variable of the model.
    pub(in crate::search) values: Vec<i64>,
    /// Zero in a satisfaction problem.
    pub(in crate::search) cost: i64,
    /// Only a cost below this counts as better. It is the cost itself, unless that is a float.
    pub(in crate::search) cutoff: i64,
    /// The engine's variables, when optimising.
    pub(in crate::search) snapshot: Option<Snapshot>,
    pub(in crate::search) strategy: &'static str,
}

/// What may lie in the boxes of floats that were given up.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Doubt {
    pub(in crate::search) least_cost: i64,
    /// Whether that box needs a value that is too large.
    pub(in crate::search) is_overflow: bool,
}

impl Doubt {
    pub(super) const NONE: Self = Self { least_cost: i64::MAX, is_overflow: false };

    pub(in crate::search) fn add(&mut self, other: Self) {
        if (other.least_cost, !other.is_overflow) < (self.least_cost, !self.is_overflow) {
            *self = other;
        }
    }
}

/// The clauses from one visit.
#[derive(Debug)]
pub(in crate::search) struct Batch {
    pub(super) author: usize,
    pub(in crate::search) clauses: Vec<Box<[Atom]>>,
}

/// How a search ended.
pub(in crate::search) struct Verdict {
    pub(in crate::search) completion: Completion,
    /// The last solution, when optimising.
    pub(in crate::search) best: Option<Vec<i64>>,
    pub(in crate::search) statistics: Statistics,
}

type Ending = Result<Completion, SolveError>;

pub(super) struct Notices<'a> {
    pub(super) best: Option<Arc<Solution>>,
    /// No solution that beats the best has a lower cost.
    pub(super) bound: i64,
    /// The bound holds only outside these boxes.
    pub(super) doubt: Doubt,
    pub(super) batches: VecDeque<Arc<Batch>>,
    /// How many batches there have been, with those that are gone.
    pub(super) batch_count: usize,
    /// Subtrees that no thread has taken yet, each as the atoms that lead to it.
    pub(super) jobs: Vec<Vec<Atom>>,
    /// The threads that have no subtree.
    pub(super) idle: usize,
    pub(super) statistics: Statistics,
    pub(super) observer: &'a mut dyn Observer,
    /// Whether further solutions are turned away.
    pub(super) is_closed: bool,
    has_solution: bool,
    ending: Option<Ending>,
    turn: usize,
}

impl Notices<'_> {
    pub(super) fn is_over(&self) -> bool {
        self.ending.is_some()
    }

    /// The first ending stands, but an error outweighs the others.
    pub(super) fn end(&mut self, ending: Ending) {
        if self.ending.as_ref().is_none_or(|first| first.is_ok() && ending.is_err()) {
            self.ending = Some(ending);
        }
    }

    /// Passes a solution to the observer, unless a better one came first.
    pub(super) fn accept(&mut self, solution: Arc<Solution>, problem: &Problem<'_>) {
        if self.is_closed || self.best.as_ref().is_some_and(|best| best.cost <= solution.cost) {
            return;
        }
        (self.has_solution, self.statistics.strategy) = (true, solution.strategy);
        let optimises = problem.model.goal != Goal::Satisfy;
        if optimises {
            self.best = Some(Arc::clone(&solution));
            self.update_bound(problem);
        }
        let answer = self.observer.on_solution(&solution.values, &self.statistics);
        if answer.is_break() || !(optimises || problem.enumerates) {
            self.is_closed = true;
            self.end(Ok(Completion::Incomplete));
        }
    }

    pub(super) fn update_bound(&mut self, problem: &Problem<'_>) {
        let bound = self.best.as_ref().map_or(self.bound, |best| best.cutoff.min(self.bound));
        let bound = bound.min(self.doubt.least_cost);
        let is_true = bound > i64::MIN && problem.unbounded.is_empty();
        self.statistics.set_objective_bound(is_true.then(|| problem.model.goal.orient(bound)));
    }
}

pub(super) struct Board<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) threads: usize,
    notices: Mutex<Notices<'a>>,
    /// By thread: wakes it for its turn, a job, or the end.
    bells: Vec<Condvar>,
    pub(super) signals: &'a Signals,
    /// Lets a thread that need not wait its turn see the end at once.
    is_over: AtomicBool,
}

impl<'a> Board<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        threads: usize,
        statistics: Statistics,
        signals: &'a Signals,
        observer: &'a mut dyn Observer,
    ) -> Self {
        let notices = Mutex::new(Notices {
            best: None,
            bound: i64::MIN,
            doubt: Doubt::NONE,
            batches: VecDeque::new(),
            batch_count: 0,
            jobs: vec![Vec::new()],
            idle: threads,
            statistics,
            observer,
            is_closed: false,
            has_solution: false,
            ending: None,
            turn: 0,
        });
        let bells = (0..threads).map(|_| Condvar::new()).collect();
        Self { problem, threads, notices, bells, signals, is_over: AtomicBool::new(false) }
    }

    pub(super) fn takes_turns(&self) -> bool {
        self.problem.options.deterministic && self.threads > 1
    }

    #[inline]
    pub(super) fn is_interrupted(&self) -> bool {
        self.signals.is_stopped() || self.is_over.load(Ordering::Relaxed)
    }

    /// Lets `thread` read and write the notices, once `is_worthwhile` says so. If threads take
    /// turns, it waits for its turn instead.
    pub(super) fn visit<T>(
        &self,
        thread: usize,
        is_worthwhile: impl Fn(&Notices<'a>) -> bool,
        action: impl FnOnce(&mut Notices<'a>) -> T,
    ) -> T {
        let must_wait = |notices: &mut Notices<'a>| {
            let may_go =
                if self.takes_turns() { notices.turn == thread } else { is_worthwhile(notices) };
            !may_go && !notices.is_over()
        };
        let waited = self.bells[thread].wait_while(self.lock(), must_wait);
        let mut notices = waited.unwrap_or_else(PoisonError::into_inner);
        let jobs = notices.jobs.len();
        let result = action(&mut notices);
        if self.signals.is_stopped() {
            notices.end(Ok(Completion::Incomplete));
        } else if notices.is_over() && self.takes_turns() {
            // What the others bring now would depend on timing.
            notices.is_closed = true;
        }
        notices.turn = (thread + 1) % self.threads;
        if notices.is_over() || notices.jobs.len() > jobs {
            self.is_over.store(notices.is_over(), Ordering::Relaxed);
            self.bells.iter().for_each(Condvar::notify_one);
        } else if self.takes_turns() {
            self.bells[notices.turn].notify_one();
        }
        result
    }

    /// Ends the search. An error does not wait for its turn.
    pub(super) fn end(&self, thread: usize, ending: Ending) {
        if ending.is_err() {
            self.lock().end(ending.clone());
        }
        self.visit(thread, |_| true, |notices| notices.end(ending));
    }

    pub(super) fn verdict(&self) -> Result<Verdict, SolveError> {
        let mut notices = self.lock();
        let mut completion =
            notices.ending.clone().expect("a thread ends the search when it returns")?;
        if completion == Completion::Complete {
            let cutoff = notices.best.as_ref().map(|best| best.cutoff);
            notices.bound = cutoff.unwrap_or(i64::MIN);
            notices.update_bound(self.problem);
            if notices.doubt.least_cost < cutoff.unwrap_or(i64::MAX) {
                completion = Completion::Incomplete;
                // A search with an ordinary solution has not failed, whatever lies beyond the range.
                let is_vast = |best: &Arc<Solution>| best.cost.abs() > float_code::of(1e100);
                let is_lost = !notices.has_solution || notices.best.as_ref().is_some_and(is_vast);
                report(notices.doubt.is_overflow && is_lost)?;
            }
        }
        Ok(Verdict {
            completion,
            best: notices.best.as_ref().map(|best| best.values.clone()),
            statistics: notices.statistics,
        })
    }

    /// A thread that panics here goes on to report that, so poisoning says nothing new.
    fn lock(&self) -> MutexGuard<'_, Notices<'a>> {
        self.notices.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Says why a search that ran to its end has no proof.
fn report(is_overflow: bool) -> Result<(), SolveError> {
    if is_overflow {
        let cause = format!(
            "float overflow: a value would lie beyond {:.1e}; the objective or a variable may need bounds",
            float_code::GREATEST
        );
        return Err(SolveError { constraint: None, cause });
    }
    log::warn!(
        "the precision or range of floats ran out in a part of the search, so there is no proof"
    );
    Ok(())
}
