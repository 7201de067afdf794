//! Tasks on resources.

pub(crate) mod edge_finding;
pub(crate) mod energetic;
pub(crate) mod predecessors;
mod span;
mod sweeps;
mod theta_tree;
pub(crate) mod timetable;
pub(crate) mod unary;
mod window;

use crate::engine::View;

#[derive(Clone, Copy)]
pub(crate) struct Task {
    pub(crate) start: View,
    pub(crate) duration: View,
    /// On a unary resource, one if the task is present.
    pub(crate) demand: View,
}
