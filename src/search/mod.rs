//! One worker's search: its loop, its branching and its restarts, steered by [`Params`].
//!
//! A [`Worker`] owns a [`Space`], which is an engine with the [`Problem`] posted on it. Subsolvers
//! drive workers, and a [`Link`] is a worker's only way to the others.

mod assumptions;
mod bandit;
pub(crate) mod branching;
mod counts;
mod dictionary;
mod exchange;
mod floats;
mod halt;
mod inspection;
mod inspector;
mod known_solution;
mod light_worker;
mod mailbox;
mod objective_probing;
mod objective_sum;
mod options;
mod params;
mod problem;
mod restarts;
mod scores;
mod signals;
mod space;
mod structure;
mod worker;

pub(crate) use crate::engine::Cause;
pub(crate) use bandit::{Bandit, Gains, Share};
pub(crate) use counts::{Counts, Limits};
pub(crate) use exchange::{Clause, Link, NearMiss, News, Report, Solution, Unexplored};
pub(crate) use halt::{Halt, SolveError};
pub(crate) use inspector::{Inspector, Step};
pub(crate) use light_worker::LightWorker;
pub(crate) use objective_probing::ObjectiveProbing;
pub(crate) use objective_sum::WeightedSum;
pub(crate) use options::{Learning, Options, Tolerances};
pub(crate) use params::{Override, Params};
pub(crate) use problem::Problem;
pub(crate) use restarts::Cutoffs;
pub(crate) use signals::Signals;
pub(crate) use space::Space;
pub(crate) use worker::{Outcome, Seat, Worker};
