//! Holds the generators and the breaking to brute force.

mod copies;
mod families;

use std::collections::{BTreeMap, BTreeSet};

use super::group::Permutation;
use super::points::Point;
use super::{RULE, breaking, detect};
use crate::base::UnionFind;
use crate::model::{Constraint, Control, Model, Search, SearchPhase, ValueChoice};
use crate::presolve::check_rule::check_rule;
use crate::presolve::draft::Draft;
use crate::presolve::{Settings, aliases};
use crate::testing::{brute_force, case_count};

/// The image of a solution, in which only the roots count.
fn image(points: &[Point], generator: &Permutation, values: &[i64]) -> Vec<i64> {
    let mut image = values.to_vec();
    // Atoms come after wholes, and have the last word.
    for &(from, to) in generator {
        let (from, to) = (points[from as usize], points[to as usize]);
        let value = values[from.root().index()];
        match from {
            Point::Whole { min, .. } => {
                image[to.root().index()] = value.wrapping_sub(min).wrapping_add(to.value());
            }
            Point::Atom { .. } if value == from.value() => image[to.root().index()] = to.value(),
            Point::Atom { .. } => {}
        }
    }
    image
}

/// Whether a solution of the original is one of `broken`, with the Booleans that this defines.
fn survives(broken: &Model, solution: &[i64]) -> bool {
    let mut values = solution.to_vec();
    values.resize(broken.domains.len(), 0);
    for constraint in &broken.constraints {
        if let Control::Iff(literal) = constraint.control()
            && literal.var.index() >= solution.len()
        {
            values[literal.var.index()] = i64::from(!constraint.holds(&values));
        }
    }
    broken.check(&values).is_ok()
}

/// Checks that the generators map solutions to solutions as good, and that one of each orbit is
/// kept. Returns how many generators, solutions, orbits and kept solutions there are.
fn check_orbits(model: &Model) -> [usize; 4] {
    let mut draft = Draft::new(model.clone(), &Settings::ALL);
    if (aliases::RULE.apply)(&mut draft).is_err()
        || draft.model.domains.iter().any(|it| it.is_empty())
    {
        return [0; 4];
    }
    let (points, generators) = detect(&mut draft);
    if generators.is_empty() {
        return [0; 4];
    }
    let all = brute_force(model);
    let places: BTreeMap<&Vec<i64>, usize> = all.iter().zip(0..).collect();
    let cost = |values: &[i64]| model.goal.objective().map(|var| values[var.index()]);
    let mut orbits = UnionFind::new(all.len());
    for (place, values) in all.iter().enumerate() {
        for generator in &generators {
            let roots = image(&points, generator, values);
            let image =
                Vec::from_iter(draft.model.aliases.iter().map(|it| it.value(&roots) as i64));
            assert!(places.contains_key(&image), "{values:?} maps to {image:?} in {model:?}");
            assert_eq!(cost(values), cost(&image), "{model:?}");
            orbits.join(place, places[&image]);
        }
    }
    let is_feasible = breaking::run(&mut draft, &points, &generators).is_ok();
    let kept = (0..all.len()).filter(|&place| is_feasible && survives(&draft.model, &all[place]));
    let kept: Vec<usize> = kept.map(|place| orbits.find(place)).collect();
    let every: BTreeSet<usize> = (0..all.len()).map(|place| orbits.find(place)).collect();
    assert_eq!(BTreeSet::from_iter(kept.clone()), every, "{model:?}\nbecame\n{:?}", draft.model);
    [generators.len(), all.len(), every.len(), kept.len()]
}

/// The share of the models that have a symmetry.
fn check_models(count: u64, generate: impl Fn(u64) -> Model) -> f64 {
    (0..count).filter(|&seed| check_orbits(&generate(seed))[0] > 0).count() as f64 / count as f64
}

#[test]
fn each_orbit_of_a_classic_model_keeps_a_solution() {
    assert!(check_models(case_count(), families::any) > 0.6);
}

#[test]
fn a_copy_of_any_constraint_is_found_and_keeps_each_orbit() {
    assert!(check_models(case_count(), |seed| copies::model(seed, false)) > 0.6);
}

#[test]
fn a_copy_with_a_flaw_is_not_taken_for_a_symmetry() {
    assert!(check_models(3 * case_count(), |seed| copies::model(seed, true)) > 0.05);
}

#[test]
fn the_rule_keeps_an_optimum() {
    check_rule(RULE, |seed| match seed % 3 {
        0 => families::any(seed),
        kind => copies::model(seed, kind == 1),
    });
}

#[test]
fn interchangeable_values_or_variables_are_broken_completely() {
    let lopsided = [(0, 1), (1, 2), (2, 3), (3, 4), (2, 5), (3, 5)];
    let [_, all, orbits, kept] = check_orbits(&families::colouring(6, 3, &lopsided));
    assert_eq!([6 * orbits, 6 * kept], [all; 2]);
    let complete = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];
    assert_eq!(check_orbits(&families::colouring(4, 5, &complete))[1..], [120, 1, 1]);
    let mut model = Model::default();
    let terms = [(); 4].map(|()| (1, model.new_var((0..=3).into())));
    model.constraints.push(Constraint::equation(terms, 6, Control::Always));
    assert_eq!(check_orbits(&model)[1..], [44, 5, 5]);
}

#[test]
fn a_search_that_must_be_followed_and_a_warm_start_are_left_alone() {
    let changes = |model: &Model, is_free| {
        (RULE.apply)(&mut Draft::new(model.clone(), &Settings { is_free, ..Settings::ALL }))
            .unwrap()
    };
    let mut model = families::colouring(2, 3, &[(0, 1)]);
    let var = model.shown[0];
    assert!(changes(&model, false) > 0);
    model.plan.search.push(Search::Phase(SearchPhase {
        vars: vec![var],
        is_paired: false,
        variable_choices: Vec::new(),
        value_choice: ValueChoice::Max,
    }));
    assert!(changes(&model, true) > 0);
    assert_eq!(changes(&model, false), 0);
    model.plan.warm_start.push((var, 2));
    assert_eq!(changes(&model, true), 0);
}
