//! What workers tell each other: plain data on the variables of the presolved model.

use std::sync::Arc;

use super::counts::{Counts, Limits};
use super::halt::Halt;
use crate::model::Fact;

#[derive(Debug)]
pub(crate) struct Solution {
    /// By variable of the presolved model.
    pub(crate) values: Vec<i64>,
    /// By variable of the model as it was given. They have been checked against it.
    pub(crate) original: Vec<i64>,
    /// The objective, negated if need be so that less is better. Zero if there is none.
    pub(crate) cost: i64,
    /// Only a cost below this counts as better. It is the cost itself, unless that is a float.
    pub(crate) cutoff: i64,
    /// What found it within its subsolver, for the log. It may be empty.
    pub(crate) heuristic: &'static str,
}

/// An assignment of the presolved model's variables that may break some constraints.
#[derive(Debug)]
pub(crate) struct NearMiss {
    pub(crate) values: Vec<i64>,
    pub(crate) violated: usize,
}

/// One of the facts holds in every solution that beats the incumbent.
pub(crate) type Clause = Box<[Fact]>;

/// What may lie in the boxes of floats that could be neither solved nor refuted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unexplored {
    pub(crate) least_cost: i64,
    /// Whether that box needs a value that is too large.
    pub(crate) is_overflow: bool,
}

impl Unexplored {
    pub(crate) const NONE: Self = Self { least_cost: i64::MAX, is_overflow: false };

    pub(crate) fn add(&mut self, other: Self) {
        if (other.least_cost, !other.is_overflow) < (self.least_cost, !self.is_overflow) {
            *self = other;
        }
    }
}

/// What a worker has to tell.
pub(crate) struct Report {
    /// Those since its last report. The bound and the clauses take them for granted.
    pub(crate) solutions: Vec<Arc<Solution>>,
    pub(crate) near_miss: Option<Arc<NearMiss>>,
    /// No solution that beats the incumbent has a lower cost.
    pub(crate) bound: i64,
    pub(crate) unexplored: Unexplored,
    pub(crate) clauses: Vec<Clause>,
    /// Its totals so far.
    pub(crate) counts: Counts,
}

/// What it hears in return.
#[derive(Default)]
pub(crate) struct News {
    /// The best solution so far, when optimising.
    pub(crate) incumbent: Option<Arc<Solution>>,
    /// Good solutions that differ from each other, the best first.
    pub(crate) elite: Arc<[Arc<Solution>]>,
    /// The nearest so far.
    pub(crate) near_miss: Option<Arc<NearMiss>>,
    pub(crate) bound: i64,
    /// Those that others have reported since, in batches.
    pub(crate) clauses: Vec<Arc<[Clause]>>,
    /// Whether another worker is waiting for a subtree.
    pub(crate) is_subtree_wanted: bool,
    /// The worker's own counts at which a limit may have been reached.
    pub(crate) allowance: Limits,
}

/// A worker's connection to the others.
pub(crate) trait Link {
    /// It halts once the search is over.
    fn exchange(&mut self, report: Report) -> Result<News, Halt>;

    /// Hands over the part of the tree in which all of `facts` hold.
    fn give_subtree(&mut self, facts: Vec<Fact>);

    /// A part of the tree that no other worker has. If the thread has nothing else to do, this
    /// waits for one.
    fn take_subtree(&mut self) -> Result<Option<Vec<Fact>>, Halt>;

    /// Says that the subtree taken last is done, and that its solutions have been reported.
    fn finish_subtree(&mut self);
}
