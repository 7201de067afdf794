//! One worker's link to the pool.

use super::pool::Pool;
use super::shared::Shared;
use crate::model::Fact;
use crate::search::{Counts, Halt, Link, News, Report};

pub(super) struct PoolLink<'pool, 'a> {
    pool: &'pool Pool<'a>,
    thread: usize,
    subsolver: &'static str,
    /// Whether its thread has no other worker, and so can wait for a subtree.
    is_alone: bool,
    has_asked_for_subtree: bool,
    batches_read: usize,
    /// The counts that the pool has.
    reported: Counts,
}

impl<'pool, 'a> PoolLink<'pool, 'a> {
    pub(super) fn new(
        pool: &'pool Pool<'a>,
        thread: usize,
        subsolver: &'static str,
        is_alone: bool,
    ) -> Self {
        let (has_asked_for_subtree, batches_read, reported) = Default::default();
        Self { pool, thread, subsolver, is_alone, has_asked_for_subtree, batches_read, reported }
    }
}

impl Link for PoolLink<'_, '_> {
    fn exchange(&mut self, report: Report) -> Result<News, Halt> {
        let Report { solutions, near_miss, bound, unexplored, clauses, counts } = report;
        let (pool, subsolver) = (self.pool, self.subsolver);
        pool.visit(self.thread, |shared| {
            if shared.is_closed {
                return Err(Halt::Stopped);
            }
            shared.statistics.counts.add(&std::mem::replace(&mut self.reported, counts), &counts);
            // Solutions go first, because the bound and the clauses take them for granted.
            solutions.into_iter().for_each(|solution| shared.add_solution(solution, subsolver));
            shared.near_miss = shared
                .near_miss
                .take()
                .into_iter()
                .chain(near_miss)
                .min_by_key(|miss| miss.violated);
            shared.check_clauses(&clauses, subsolver);
            shared.add_bound(bound, unexplored, subsolver);
            let allowance =
                shared.statistics.counts.allowance(&counts, &pool.problem.options.limits);
            if shared.is_over() || pool.signals.is_stopped() || counts.reaches(&allowance) {
                return Err(Halt::Stopped);
            }
            Ok(News {
                incumbent: shared.incumbent.clone(),
                elite: shared.elite.clone(),
                near_miss: shared.near_miss.clone(),
                bound: shared.bound,
                clauses: shared.clauses.swap(clauses, &mut self.batches_read),
                is_subtree_wanted: shared.subtrees.is_one_wanted(),
                allowance,
            })
        })
    }

    fn give_subtree(&mut self, facts: Vec<Fact>) {
        self.pool.visit(self.thread, |shared| shared.subtrees.give(facts));
    }

    fn take_subtree(&mut self) -> Result<Option<Vec<Fact>>, Halt> {
        // The others must hear that it is asking before it waits.
        let waits = self.is_alone && self.has_asked_for_subtree;
        let is_worthwhile = |shared: &Shared<'_>| !waits || shared.subtrees.has_untaken();
        self.pool.visit_when(self.thread, is_worthwhile, |shared| {
            if shared.is_over() {
                return Err(Halt::Stopped);
            }
            Ok(shared.subtrees.take(&mut self.has_asked_for_subtree))
        })
    }

    fn finish_subtree(&mut self) {
        self.pool.visit(self.thread, |shared| {
            if shared.subtrees.finish() {
                shared.complete(self.subsolver);
            }
        });
    }
}
