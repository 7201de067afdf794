//! A model as a coloured graph, each of whose automorphisms maps solutions to solutions as good
//! (Puget 2005; Mears, Garcia de la Banda and Wallace, "On Implementing Symmetry Detection", 2009).
//!
//! A constraint is a node, coloured by its kind and its data. Its edges lead to its variables, and
//! are labelled with their roles, so arguments that commute have the same label.

mod alphabets;
mod canvas;
mod constraints;
mod linear;

use super::group::{Graph, Steps};
use super::points::Point;
use crate::model::Model;
use alphabets::Alphabets;
use canvas::Canvas;

/// The graph and the meaning of its first nodes, unless the steps run out.
pub(super) fn draw(model: &Model, steps: &mut Steps) -> Option<(Graph, Vec<Point>)> {
    let mut canvas = Canvas::new(model, &Alphabets::new(model), steps)?;
    for constraint in &model.constraints {
        if constraints::draw(&mut canvas, constraint).is_none() {
            constraint.for_each_var(|var| canvas.pin(var));
        }
        canvas.charge(steps)?;
    }
    let goals = model.later_goals.iter().chain([&model.goal]);
    let objectives = goals.filter_map(|goal| goal.objective());
    objectives.chain(model.floats.iter().copied()).for_each(|var| canvas.pin(var));
    Some(canvas.finish())
}
