//! Symmetry: finds it as the automorphisms of a coloured graph (Puget, "Automatic Detection of
//! Variable and Value Symmetries", 2005), and keeps few of the solutions that mirror each other.
//! A clause-learning search would otherwise refute each mirror image of a dead end anew.
//!
//! `drawing` makes the graph, `group` finds generators of its automorphisms, and `breaking` turns
//! them into fixings and short constraints.

mod breaking;
mod drawing;
mod group;
mod points;
#[cfg(test)]
mod tests;

use super::draft::Draft;
use super::rule::{Changes, Keeps, Rule, Stage};
use group::{Permutation, Steps};
use points::Point;

const RULE: Rule =
    Rule { name: "symmetry", apply: break_symmetry, keeps: Keeps::AnOptimum, stage: Stage::Last };

pub(super) const RULES: &[Rule] = &[RULE];

fn break_symmetry(draft: &mut Draft) -> Changes {
    let plan = &draft.model.plan;
    let follows_annotation = !draft.settings.is_free && !plan.search.is_empty();
    if follows_annotation || !plan.warm_start.is_empty() {
        return Ok(0);
    }
    let (points, generators) = detect(draft);
    if generators.is_empty() {
        return Ok(0);
    }
    log::debug!("presolve: the symmetries have {} generators", generators.len());
    breaking::run(draft, &points, &generators)
}

/// The points of the model, and permutations of them that map each solution to one as good.
fn detect(draft: &mut Draft) -> (Vec<Point>, Vec<Permutation>) {
    let mut steps = Steps::new(draft.steps_left());
    let found = drawing::draw(&draft.model, &mut steps).map(|(graph, points)| {
        let generators = group::generators(&graph, points.len(), &mut steps);
        (points, generators)
    });
    if !draft.spend(steps.spent()) {
        log::debug!("presolve: the search for symmetries ran out of steps");
    }
    found.unwrap_or_default()
}
