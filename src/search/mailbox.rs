//! What a worker keeps between two exchanges: what it will tell, and what it last heard.

use std::sync::Arc;

use super::counts::{Counts, Limits};
use super::exchange::{Clause, Link, NearMiss, Report, Solution, Unexplored};
use super::halt::Halt;

/// A worker that does not restart for this many batches of clauses misses the later ones.
const MAX_BATCHES: usize = 4_096;

pub(super) struct Mailbox<'a> {
    pub(super) link: Box<dyn Link + 'a>,
    pub(super) solutions: Vec<Arc<Solution>>,
    pub(super) unexplored: Unexplored,
    /// The one to report, and the nearest of all.
    pub(super) own_near_miss: Option<Arc<NearMiss>>,
    pub(super) near_miss: Option<Arc<NearMiss>>,
    pub(super) elite: Arc<[Arc<Solution>]>,
    /// The best bound on the cost that any worker has proved.
    pub(super) bound: i64,
    pub(super) clauses: Vec<Arc<[Clause]>>,
    pub(super) is_subtree_wanted: bool,
    allowance: Limits,
    /// The work at which the next exchange is due.
    pub(super) due_at: u64,
}

impl<'a> Mailbox<'a> {
    pub(super) fn new(link: Box<dyn Link + 'a>) -> Self {
        Self {
            link,
            solutions: Vec::new(),
            unexplored: Unexplored::NONE,
            own_near_miss: None,
            near_miss: None,
            elite: Arc::default(),
            bound: i64::MIN,
            clauses: Vec::new(),
            is_subtree_wanted: false,
            allowance: Limits::default(),
            due_at: 0,
        }
    }

    #[inline]
    pub(super) fn is_due(&self, work: u64, counts: &Counts) -> bool {
        work >= self.due_at || counts.reaches(&self.allowance)
    }

    /// Sends a report, files the news, and returns the incumbent.
    pub(super) fn exchange(
        &mut self,
        bound: i64,
        clauses: Vec<Clause>,
        counts: Counts,
    ) -> Result<Option<Arc<Solution>>, Halt> {
        let (solutions, unexplored) = (std::mem::take(&mut self.solutions), self.unexplored);
        let near_miss = self.own_near_miss.take();
        let news = self.link.exchange(Report {
            solutions,
            near_miss,
            bound,
            unexplored,
            clauses,
            counts,
        })?;
        self.clauses.extend(news.clauses.into_iter().take(MAX_BATCHES - self.clauses.len()));
        (self.bound, self.allowance) = (news.bound, news.allowance);
        (self.elite, self.near_miss) = (news.elite, news.near_miss);
        self.is_subtree_wanted = news.is_subtree_wanted;
        Ok(news.incumbent)
    }
}
