//! Tasks on resources.

pub(crate) mod apart;
mod change_log;
mod crowding;
pub(crate) mod edge_finding;
pub(crate) mod energetic;
mod hull_tree;
pub(crate) mod incremental;
pub(crate) mod predecessors;
mod profile;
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
