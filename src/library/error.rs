//! Errors as values.

use std::any::Any;

use super::Solution;

/// Why a model could not be read, built or solved. Its text names the place and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    solution: Option<Solution>,
}

/// The stage at which an [`Error`] arose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// FlatZinc could not be read.
    Input,
    /// A call on a [`Model`](super::Model) had a wrong argument.
    Model,
    /// A constraint was too large, or a propagator, brancher or observer panicked.
    Search,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), solution: None }
    }

    pub(super) fn after(self, solution: Option<Solution>) -> Self {
        Self { solution, ..self }
    }

    /// The stage at which it arose.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The last solution that was found before the error.
    pub fn solution(&self) -> Option<&Solution> {
        self.solution.as_ref()
    }
}

pub(super) fn describe_panic(culprit: &str, payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
    format!("{culprit} panicked: {}", text.unwrap_or("it gave no message"))
}
