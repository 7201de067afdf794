//! Presolve: `Model -> (Model, Postsolve)`.
//!
//! Each rule has a file, and rewrites a [`Draft`] that owns its model. The [`Postsolve`] turns a
//! solution of the result back into one of the original.

mod affine_classes;
mod aliases;
mod boolean;
#[cfg(test)]
mod check_rule;
mod dominance;
mod draft;
mod duplicates;
mod fixpoint;
mod globals;
mod integer_rows;
mod known_solution;
mod linear;
mod lookups;
mod normal_form;
mod occurrences;
mod parts;
mod postsolve;
mod restore;
mod rule;
mod rules;
mod settings;
mod structure;
mod symmetry;
#[cfg(test)]
mod tests;
mod unbounded;

pub(crate) use normal_form::{NormalForm, normal_form};
pub(crate) use occurrences::Occurrences;
pub(crate) use parts::{Part, independent_parts};
pub(crate) use postsolve::Postsolve;
pub(crate) use rules::rule_names;
pub(crate) use settings::Settings;
pub(crate) use unbounded::{Domains, SmallSolutions, beyond_limits, box_around_zero};

use crate::model::Model;
use draft::Draft;

/// A model that is easier to search, and that has a solution as good as any of `model`.
pub(crate) fn presolve(model: Model, settings: &Settings) -> (Model, Postsolve) {
    let mut draft = Draft::new(model, settings);
    fixpoint::run(&mut draft, &rules::selected(settings), |_, _| {});
    postsolve::renumber(draft)
}

/// A solution of the presolved model that is as good as `values`, or the name of the rule to blame.
pub(crate) fn carry_solution(
    model: &Model,
    settings: &Settings,
    values: &[i64],
) -> Result<Vec<i64>, &'static str> {
    known_solution::carry_through(model, settings, &rules::selected(settings), values.into())
}
