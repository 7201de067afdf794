//! Filtering and explanations, on the engine's variables. `encode` decides which are used.

mod agenda;
pub(crate) mod arithmetic;
pub(crate) mod automata;
mod backoff;
mod column;
pub(crate) mod compare;
pub(crate) mod counting;
pub(crate) mod deferred;
mod digraph;
pub(crate) mod element;
pub(crate) mod float;
pub(crate) mod graph;
pub(crate) mod linear;
pub(crate) mod lookups;
pub(crate) mod lp;
mod operand;
pub(crate) mod order;
pub(crate) mod pair;
mod rationing;
pub(crate) mod scheduling;
pub(crate) mod sort;
pub(crate) mod table;

pub(crate) use float::{Real, Rest, System};
pub(crate) use linear::add_at_most;
pub(crate) use operand::Operand;
