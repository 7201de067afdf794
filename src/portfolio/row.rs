//! A row of the portfolio's table: a name, its `Params` and a way to start it.

use crate::search::{Halt, LightWorker, Link, Params, Problem, Seat, Signals, Worker};
use crate::subsolvers::local_search::LocalSearch;
use crate::subsolvers::{Progress, Subsolver};

/// Where a free search runs a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Placement {
    /// Each thread has one lead, in the order of the table. It must be complete.
    Lead,
    /// Beside the lead: on a single thread, or on the second and on every so many after it.
    Support { every: usize },
    /// Only if the model or `--subsolvers` asks for it.
    OnRequest,
}

/// What a worker is made from.
pub(super) struct Start<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) params: Params,
    pub(super) seat: Seat,
    pub(super) link: Box<dyn Link + 'a>,
    pub(super) signals: &'a Signals,
}

/// A subsolver with its worker.
pub(super) trait Running {
    fn step(&mut self) -> Result<Progress, Halt>;

    fn exchange(&mut self) -> Result<(), Halt>;

    fn work(&self) -> u64;

    /// The factor on its row's share.
    fn share_factor(&self) -> f64;
}

type Starter = for<'a> fn(Start<'a>) -> Result<Box<dyn Running + 'a>, Halt>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub(crate) name: &'static str,
    pub(crate) params: Params,
    pub(super) placement: Placement,
    pub(super) is_complete: bool,
    pub(super) needs_incumbent: bool,
    pub(super) needs_engine: bool,
    pub(super) suits: fn(&Problem<'_>) -> bool,
    pub(super) first_share: fn(&Problem<'_>) -> f64,
    pub(super) start: Starter,
}

pub(super) const fn row<S: Subsolver>(
    name: &'static str,
    placement: Placement,
    params: Params,
) -> Row {
    assert!(S::IS_COMPLETE || !matches!(placement, Placement::Lead), "a lead must be complete");
    Row {
        name,
        params,
        placement,
        is_complete: S::IS_COMPLETE,
        needs_incumbent: S::NEEDS_INCUMBENT,
        needs_engine: true,
        suits: S::suits,
        first_share: S::first_share,
        start: |Start { problem, params, seat, link, signals }| {
            let mut worker = Worker::new(problem, params, seat, link, signals)?;
            Ok(Box::new((S::new(&mut worker), worker)))
        },
    }
}

/// A row of local search, which has no engine.
pub(super) const fn local_row(name: &'static str, placement: Placement, params: Params) -> Row {
    Row {
        name,
        params,
        placement,
        is_complete: false,
        needs_incumbent: false,
        needs_engine: false,
        suits: LocalSearch::suits,
        first_share: |_| 1.0,
        start: |Start { problem, params, seat, link, .. }| {
            Ok(Box::new((LocalSearch::default(), LightWorker::new(problem, params, seat, link))))
        },
    }
}

/// A step may find nothing to do, and its turn must still end.
const STEP_WORK: u64 = 10;

impl<S: Subsolver> Running for (S, Worker<'_>) {
    fn step(&mut self) -> Result<Progress, Halt> {
        self.1.space.charge(STEP_WORK);
        self.0.step(&mut self.1)
    }

    fn exchange(&mut self) -> Result<(), Halt> {
        self.1.exchange()
    }

    fn work(&self) -> u64 {
        self.1.space.engine.work()
    }

    fn share_factor(&self) -> f64 {
        self.1.share_factor
    }
}

impl Running for (LocalSearch, LightWorker<'_>) {
    fn step(&mut self) -> Result<Progress, Halt> {
        self.1.work += STEP_WORK;
        self.0.step(&mut self.1)
    }

    fn exchange(&mut self) -> Result<(), Halt> {
        self.1.exchange()
    }

    fn work(&self) -> u64 {
        self.1.work
    }

    fn share_factor(&self) -> f64 {
        1.0
    }
}
