//! Which decision comes next.

mod annotation;
mod fallback;
mod merits;
mod phase;
mod value_choice;

pub(super) use annotation::{Annotation, WarmStart};
pub(super) use fallback::{Fallback, towards};
pub(super) use merits::Merits;
pub(super) use phase::{Phase, Prefix};
