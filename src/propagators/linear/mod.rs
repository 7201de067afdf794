//! Linear constraints, in several forms that each suit a shape of sum.

mod at_most;
mod congruence;
mod difference;
mod domain;
mod equal;
mod late;
mod not_equal;
mod precedences;
mod sum;

pub(crate) use at_most::{AtMost, IncrementalAtMost};
pub(crate) use congruence::{Affine, Congruence, Congruences, Equations};
pub(crate) use difference::Difference;
pub(crate) use domain::{DomainSum, MAX_PAIRS};
pub(crate) use equal::LinearEqual;
pub(crate) use late::add_at_most;
pub(crate) use not_equal::LinearNotEqual;
pub(crate) use precedences::post_precedences;
pub(crate) use sum::{Overflow, Sum};
