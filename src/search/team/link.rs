//! One explorer's line to the board: what it has to tell, and what it last heard.

use std::sync::Arc;

use super::board::{Batch, Board, Doubt, MAX_BATCHES, Notices, Solution};
use crate::engine::Atom;
use crate::search::explorer::Halt;
use crate::search::{Completion, Limits, Signals, Statistics};

/// No thread has more strategies than this.
const POSTS_PER_THREAD: usize = 4;

pub(in crate::search) struct Link<'a> {
    board: &'a Board<'a>,
    thread: usize,
    member: usize,
    pub(in crate::search) best: Option<Arc<Solution>>,
    /// No solution that beats the best has a lower cost.
    pub(in crate::search) bound: i64,
    pub(in crate::search) doubt: Doubt,
    /// Clauses from others, for the explorer to take.
    pub(in crate::search) batches: Vec<Arc<Batch>>,
    batches_heard: usize,
    /// Whether a thread is waiting for a subtree.
    pub(in crate::search) is_job_wanted: bool,
    unsent: Vec<Arc<Solution>>,
    /// The counts that the board has.
    reported: Statistics,
    /// The counts at which a limit may have been reached.
    allowance: Limits,
    sheddings: u32,
}

impl<'a> Link<'a> {
    pub(super) fn new(board: &'a Board<'a>, thread: usize, post: usize) -> Self {
        Self {
            board,
            thread,
            member: thread * POSTS_PER_THREAD + post,
            best: None,
            bound: i64::MIN,
            doubt: Doubt::NONE,
            batches: Vec::new(),
            batches_heard: 0,
            is_job_wanted: false,
            unsent: Vec::new(),
            reported: Statistics::default(),
            allowance: Limits::default(),
            sheddings: 0,
        }
    }

    /// A number that no other explorer has. The first has zero.
    pub(in crate::search) fn member(&self) -> usize {
        self.member
    }

    pub(in crate::search) fn signals(&self) -> &Signals {
        self.board.signals
    }

    pub(in crate::search) fn has_other_threads(&self) -> bool {
        self.board.threads > 1
    }

    /// Whether the search may be over.
    #[inline]
    pub(in crate::search) fn is_due(&self, statistics: &Statistics) -> bool {
        self.board.is_interrupted() || statistics.reaches(&self.allowance)
    }

    /// Whether the team has been asked to shed clauses since the last call.
    #[inline]
    pub(in crate::search) fn is_memory_short(&mut self) -> bool {
        let sheddings = self.board.signals.sheddings();
        std::mem::replace(&mut self.sheddings, sheddings) != sheddings
    }

    /// Keeps a solution for the next exchange, and says whether to make that at once.
    pub(in crate::search) fn post_solution(&mut self, solution: Arc<Solution>) -> bool {
        if solution.snapshot.is_some()
            && self.best.as_ref().is_none_or(|best| solution.cost < best.cost)
        {
            self.best = Some(Arc::clone(&solution));
        }
        self.unsent.push(solution);
        // Threads that enumerate would otherwise queue for the lock.
        !(self.board.problem.enumerates && self.has_other_threads())
    }

    pub(in crate::search) fn exchange(
        &mut self,
        statistics: &Statistics,
        bound: i64,
        clauses: Vec<Box<[Atom]>>,
    ) -> Result<(), Halt> {
        let (board, problem) = (self.board, self.board.problem);
        let batch = (!clauses.is_empty()).then(|| Arc::new(Batch { author: self.member, clauses }));
        board.visit(
            self.thread,
            |_| true,
            |notices| {
                if notices.is_closed {
                    return Err(Halt::Stopped);
                }
                notices
                    .statistics
                    .add(&std::mem::replace(&mut self.reported, *statistics), statistics);
                // Solutions go first, because the bound and the clauses take them for granted.
                self.unsent.drain(..).for_each(|solution| notices.accept(solution, problem));
                notices.doubt.add(self.doubt);
                notices.bound = notices.bound.max(bound);
                notices.update_bound(problem);
                self.swap_clauses(batch, notices);
                notices.observer.on_progress(&notices.statistics);

                self.best.clone_from(&notices.best);
                self.bound = notices.bound;
                self.is_job_wanted = notices.idle > notices.jobs.len();
                self.allowance = notices.statistics.allowance(statistics, &problem.options.limits);
                if notices.best.as_ref().is_some_and(|best| best.cutoff <= notices.bound) {
                    notices.end(Ok(Completion::Complete));
                }
                if notices.is_over() || self.is_due(statistics) {
                    Err(Halt::Stopped)
                } else {
                    Ok(())
                }
            },
        )
    }

    fn swap_clauses(&mut self, batch: Option<Arc<Batch>>, notices: &mut Notices<'_>) {
        let unheard = (notices.batch_count - self.batches_heard).min(notices.batches.len());
        let news = notices.batches.range(notices.batches.len() - unheard..);
        let room = MAX_BATCHES - self.batches.len();
        self.batches.extend(news.filter(|batch| batch.author != self.member).take(room).cloned());
        if let Some(batch) = batch {
            notices.batches.push_back(batch);
            notices.batch_count += 1;
            if notices.batches.len() > MAX_BATCHES {
                notices.batches.pop_front();
            }
        }
        self.batches_heard = notices.batch_count;
    }

    pub(in crate::search) fn give_job(&mut self, job: Vec<Atom>) {
        self.is_job_wanted = false;
        self.board.visit(self.thread, |_| true, |notices| notices.jobs.push(job));
    }

    /// Says that this thread's subtree is done. Exchange first, so that its solutions are out.
    pub(in crate::search) fn finish_job(&mut self) {
        self.board.visit(
            self.thread,
            |_| true,
            |notices| {
                notices.idle += 1;
                if notices.idle == self.board.threads && notices.jobs.is_empty() {
                    notices.end(Ok(Completion::Complete));
                }
            },
        );
    }

    /// Waits for a subtree.
    pub(in crate::search) fn take_job(&mut self) -> Result<Vec<Atom>, Halt> {
        let take = |notices: &mut Notices<'_>| {
            if notices.is_over() {
                return Err(Halt::Stopped);
            }
            Ok(notices.jobs.pop().inspect(|_| notices.idle -= 1))
        };
        loop {
            if let Some(job) =
                self.board.visit(self.thread, |notices| !notices.jobs.is_empty(), take)?
            {
                return Ok(job);
            }
        }
    }
}
