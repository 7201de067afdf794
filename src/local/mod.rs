//! Constraint-based local search (Van Hentenryck and Michel, 2005). It works on full assignments
//! of a model, and needs no engine.
//!
//! `lowering` rewrites the model in fewer kinds of constraint, and `definitions` finds the
//! variables that are functions of others. The `network` computes those and each constraint's
//! violation, with one of the `invariants`. `moves` are made on it, and `weighting` and `annealing`
//! choose among them.

mod advice;
mod annealing;
mod definitions;
mod invariants;
mod lowering;
mod moves;
mod network;
mod state;
mod symmetry;
#[cfg(test)]
pub(crate) mod tests;
mod weighting;

pub(crate) use advice::Advice;
pub(crate) use annealing::Annealing;
pub(crate) use definitions::computed_decisions;
pub(crate) use network::Network;
pub(crate) use symmetry::{may_break_symmetry, mirror};
pub(crate) use weighting::Weighting;
