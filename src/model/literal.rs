//! Boolean literals, and reification by them.

use std::ops::Not;

use super::vars::{Var, has_vars};

/// A Boolean variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Literal {
    pub(crate) var: Var,
    pub(crate) positive: bool,
}

impl From<Var> for Literal {
    fn from(var: Var) -> Self {
        Self { var, positive: true }
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { positive: !self.positive, ..self }
    }
}

/// When a condition has to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Control {
    Always,
    /// Half reification: the literal implies the condition.
    If(Literal),
    /// Reification: the literal is true exactly when the condition is.
    Iff(Literal),
}

impl Control {
    pub(crate) fn literal(self) -> Option<Literal> {
        match self {
            Self::Always => None,
            Self::If(literal) | Self::Iff(literal) => Some(literal),
        }
    }

    /// The same kind of control, by another literal.
    pub(crate) fn map(self, map: impl FnOnce(Literal) -> Literal) -> Self {
        match self {
            Self::Always => Self::Always,
            Self::If(literal) => Self::If(map(literal)),
            Self::Iff(literal) => Self::Iff(map(literal)),
        }
    }
}

has_vars!(struct Literal { var });
has_vars!(
    enum Control {
        Always,
        If(literal),
        Iff(literal),
    }
);
