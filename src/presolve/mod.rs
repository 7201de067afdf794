//! Presolve: `Model -> (Model, Postsolve)`.
//!
//! Each rule has a file, and rewrites a [`Draft`] that owns its model. The [`Postsolve`] turns a
//! solution of the result back into one of the original.

mod affine_classes;
mod aliases;
mod dominance;
mod draft;
mod duplicates;
mod integer_rows;
mod known_solution;
mod normal_form;
mod postsolve;
mod rules;
#[cfg(test)]
mod tests;
mod unbounded;

pub(crate) use known_solution::carry_solution;
pub(crate) use normal_form::{NormalForm, normal_form};
pub(crate) use postsolve::Postsolve;
pub(crate) use rules::Switches;
pub(crate) use unbounded::{Domains, SmallSolutions, beyond_limits, box_around_zero};

use crate::model::Model;
use draft::Draft;

/// A model that is easier to search, and that has a solution as good as any of `model`.
pub(crate) fn presolve(model: Model, switches: Switches) -> (Model, Postsolve) {
    let mut draft = Draft::new(model);
    rules::selected(switches).for_each(|rule| (rule.apply)(&mut draft));
    postsolve::renumber(draft)
}
