//! All the rules together.

use fastrand::Rng;

use crate::model::{Constraint, Control, Goal, IntSet, Model};
use crate::presolve::check_rule::{check_rules, vary};
use crate::presolve::draft::Draft;
use crate::presolve::known_solution::carry_through;
use crate::presolve::rule::{Keeps, Rule, Stage};
use crate::presolve::{Settings, rules};
use crate::testing::generator::Generator;
use crate::testing::{case_count, constraints};

/// Random models with an equation between two variables, and a repeated constraint.
fn models() -> impl Iterator<Item = Model> {
    (0..case_count()).map(|seed| {
        let (mut generator, mut rng) = (Generator::new(seed), Rng::with_seed(seed));
        constraints::mixture(&mut generator);
        let mut model = generator.finish();
        let [x, y] = [(); 2].map(|()| rng.choice(model.shown.clone()).unwrap());
        let (scale, offset) = if rng.bool() { (1, 0) } else { (rng.i64(-2..=2), rng.i64(-1..=1)) };
        model.constraints.extend(rng.choice(model.constraints.clone()));
        model.constraints.push(Constraint::equation(
            [(1, x), (-scale, y)],
            offset,
            Control::Always,
        ));
        vary(&mut model, &mut rng);
        model
    })
}

fn check(model: &Model, settings: &Settings) -> Model {
    check_rules(model, settings, &rules::selected(settings))
}

#[test]
fn listing_keeps_every_solution_even_when_presolved_twice() {
    let settings = Settings { enumerates: true, ..Settings::ALL };
    let mut shrunk = 0;
    for model in models() {
        let presolved = check(&Model { goal: Goal::Satisfy, ..model.clone() }, &settings);
        shrunk += u64::from(presolved.constraints.len() < model.constraints.len());
        check(&presolved, &settings);
    }
    assert!(10 * shrunk > case_count(), "only {shrunk} models lost a constraint");
}

#[test]
fn optimising_keeps_an_optimum_and_follows_a_known_solution() {
    for model in models() {
        for is_followed in [false, true] {
            check(&model, &Settings { is_followed, ..Settings::ALL });
        }
    }
}

#[test]
fn the_rule_that_cuts_off_a_known_solution_is_named() {
    let mut model = Model::default();
    let var = model.new_var(IntSet::range(0, 9));
    model.goal = Goal::Maximize(var);
    let apply = |draft: &mut Draft| {
        draft.model.domains[0] = IntSet::range(4, 4);
        Ok(1)
    };
    let blame = |keeps, value| {
        let planted = Rule { name: "planted", apply, keeps, stage: Stage::Last };
        carry_through(&model, &Settings::ALL, &[planted], vec![value])
    };
    assert_eq!(blame(Keeps::EverySolution, 3), Err("planted"));
    assert_eq!(blame(Keeps::NearestSolution, 3), Ok(vec![4]));
    assert_eq!(blame(Keeps::NearestSolution, 5), Err("planted"));
}
