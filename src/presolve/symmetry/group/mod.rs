//! The automorphisms of a coloured graph. Nothing here knows of models.

mod graph;
mod partition;
mod search;
mod steps;

pub(super) use graph::{Graph, Node, Permutation};
pub(super) use search::generators;
pub(super) use steps::Steps;
