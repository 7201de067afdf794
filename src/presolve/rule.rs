//! What a presolve rule is.

use super::draft::{Draft, Infeasible};

/// The number of changes that a rule made. Zero means that the draft is as it was.
pub(super) type Changes = Result<usize, Infeasible>;

/// No rule adds a solution. These say which ones it keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Keeps {
    /// Each one, but for the values of the variables that it [eliminates](Draft::eliminate).
    EverySolution,
    /// For each one, the one that has its values moved to the nearest bound of the new domains.
    /// That one is as good.
    NearestSolution,
    /// One that is as good as any.
    AnOptimum,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// Once, on any model and whatever the effort. The allowances follow the size that it leaves.
    Opening,
    /// The same, once the allowances are set.
    First,
    /// Then, and in each round too.
    Always,
    /// In each round, until a round changes nothing.
    Rounds,
    /// Once, after the rounds: it adds what they would take apart, or needs the final model.
    Last,
}

#[derive(Clone, Copy)]
pub(super) struct Rule {
    /// For the log, and for `--without`.
    pub(super) name: &'static str,
    pub(super) apply: fn(&mut Draft) -> Changes,
    pub(super) keeps: Keeps,
    pub(super) stage: Stage,
}
