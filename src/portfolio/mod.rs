//! The portfolio: which subsolvers run when and where, and what they share.
//!
//! [`table`] lists the subsolvers, [`lineup`] seats them on threads, and [`threads`] runs them. They
//! meet at the [`pool`].

mod clause_log;
mod elite;
mod gap;
mod goals;
mod lineup;
mod link;
mod observer;
mod parts;
mod pool;
mod row;
mod runner;
mod shared;
mod statistics;
mod subtrees;
mod table;
#[cfg(test)]
mod tests;
mod threads;
mod unbounded;

pub(crate) use goals::solve;
pub(crate) use observer::{Completion, Observer};
pub(crate) use statistics::Statistics;
pub(crate) use table::TABLE;
pub(crate) use threads::STACK_BYTES;
