//! Which decision comes next.

mod annotation;
mod creep;
mod fallback;
mod floats;
mod merits;
mod phase;
mod sets;
mod value_choice;

pub(super) use annotation::{Annotation, WarmStart};
pub(super) use creep::Creep;
pub(super) use fallback::{Fallback, towards};
pub(super) use floats::{FloatState, Sightings, split_shown};
pub(super) use merits::Merits;
pub(super) use phase::{Phase, Prefix};
