//! A row of the portfolio's table: a name, its `Params` and a step function.

use crate::search::{Halt, Params, Problem, Worker};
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

pub(super) type Step = Box<dyn FnMut(&mut Worker<'_>) -> Result<Progress, Halt>>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub(crate) name: &'static str,
    pub(crate) params: Params,
    pub(super) placement: Placement,
    pub(super) is_complete: bool,
    pub(super) needs_incumbent: bool,
    pub(super) suits: fn(&Problem<'_>) -> bool,
    pub(super) first_share: fn(&Problem<'_>) -> f64,
    pub(super) start: fn(&mut Worker<'_>) -> Step,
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
        suits: S::suits,
        first_share: S::first_share,
        start: |worker| {
            let mut subsolver = S::new(worker);
            Box::new(move |worker| subsolver.step(worker))
        },
    }
}
