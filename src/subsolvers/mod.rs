//! Subsolvers: the ways to search. Each drives a [`Worker`] in short steps, so that several can
//! share a thread. The portfolio's table gives them their names and their [`Params`].

pub(crate) mod annotated_restarts;
pub(crate) mod branch_and_cut;
pub(crate) mod core_guided;
pub(crate) mod dfs;
pub(crate) mod lcg;
pub(crate) mod lns;
pub(crate) mod local_search;

use crate::search::{Halt, Problem, Worker};

/// What a step achieved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    /// A better solution or bound. The subsolver gets more of its thread for a while.
    Improved,
    Unchanged,
    /// It has nothing more to try, and gets no further turn.
    Retired,
}

impl Progress {
    pub(crate) fn improved_if(has_improved: bool) -> Self {
        if has_improved { Self::Improved } else { Self::Unchanged }
    }
}

pub(crate) trait Subsolver: 'static {
    /// Whether it ends every search by itself, given time.
    const IS_COMPLETE: bool = false;
    /// Whether it starts only once there is an incumbent.
    const NEEDS_INCUMBENT: bool = false;

    /// Whether it can work on this problem.
    fn suits(_problem: &Problem<'_>) -> bool {
        true
    }

    /// The factor on its share until its first turn, after which [`Worker::share_factor`] counts.
    fn first_share(_problem: &Problem<'_>) -> f64 {
        1.0
    }

    fn new(worker: &mut Worker<'_>) -> Self;

    /// Searches for a short while. [`Halt::Exhausted`] claims that no wanted solution is left.
    fn step(&mut self, worker: &mut Worker<'_>) -> Result<Progress, Halt>;
}
