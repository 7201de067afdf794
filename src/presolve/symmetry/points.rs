//! What a symmetry permutes.

use crate::model::Var;

use super::group::Node;

/// A quantity that each solution gives a value. The points are the first nodes of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Point {
    /// How far a root with more than two values lies above the least of them.
    Whole { root: Var, min: i64 },
    /// Whether `root = value`. Unless the root has two values, it is a point as a `whole` too.
    Atom { root: Var, value: i64, whole: Option<Node> },
}

impl Point {
    pub(super) fn root(self) -> Var {
        let (Self::Whole { root, .. } | Self::Atom { root, .. }) = self;
        root
    }

    /// The value of an atom, or the least one of a whole.
    pub(super) fn value(self) -> i64 {
        let (Self::Whole { min: value, .. } | Self::Atom { value, .. }) = self;
        value
    }

    /// The whole that an atom is part of.
    pub(super) fn whole(self) -> Option<Node> {
        match self {
            Self::Atom { whole, .. } => whole,
            Self::Whole { .. } => None,
        }
    }
}
