//! A worker without an engine, for a subsolver that works on whole assignments.

use std::sync::Arc;

use fastrand::Rng;

use super::counts::Counts;
use super::exchange::{Link, NearMiss, Solution};
use super::halt::Halt;
use super::mailbox::Mailbox;
use super::params::Params;
use super::problem::Problem;
use super::worker::Seat;

pub(crate) struct LightWorker<'a> {
    pub(crate) problem: &'a Problem<'a>,
    pub(crate) params: Params,
    pub(crate) rng: Rng,
    pub(crate) work: u64,
    pub(crate) counts: Counts,
    /// The best solution that it has heard of, when optimising.
    pub(crate) incumbent: Option<Arc<Solution>>,
    mailbox: Mailbox<'a>,
}

impl<'a> LightWorker<'a> {
    pub(crate) fn new(
        problem: &'a Problem<'a>,
        params: Params,
        seat: Seat,
        link: Box<dyn Link + 'a>,
    ) -> Self {
        let (rng, mailbox) = (Rng::with_seed(seat.seed(problem.options)), Mailbox::new(link));
        Self { problem, params, rng, work: 0, counts: Counts::default(), incumbent: None, mailbox }
    }

    /// Checks a solution of the presolved model, and passes it on. `heuristic` is for the log.
    pub(crate) fn report_solution(
        &mut self,
        values: Vec<i64>,
        heuristic: &'static str,
    ) -> Result<(), Halt> {
        self.work += self.problem.check_work();
        self.mailbox.solutions.push(Arc::new(self.problem.solution(values, heuristic)?));
        self.exchange()
    }

    pub(crate) fn report_near_miss(&mut self, near_miss: NearMiss) {
        self.mailbox.own_near_miss = Some(Arc::new(near_miss));
    }

    /// The best that any worker has reported.
    pub(crate) fn near_miss(&self) -> Option<&Arc<NearMiss>> {
        self.mailbox.near_miss.as_ref()
    }

    /// Good solutions that differ from each other.
    pub(crate) fn elite(&self) -> &[Arc<Solution>] {
        &self.mailbox.elite
    }

    /// Tells the others what has happened here, and hears what has happened elsewhere.
    pub(crate) fn exchange(&mut self) -> Result<(), Halt> {
        self.incumbent = self.mailbox.exchange(i64::MIN, Vec::new(), self.counts)?;
        self.mailbox.clauses.clear();
        match self.problem.options.work_limit {
            Some(limit) if self.work >= limit => Err(Halt::Stopped),
            _ => Ok(()),
        }
    }
}
