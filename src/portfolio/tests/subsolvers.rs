//! Each subsolver by itself. On small models the usual lead would finish before the others start.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::support::{knowing, linear, mid_size_model, running, solve, tour, with_cost, witness};
use crate::model::{Constraint, Control, Goal, IntSet, Literal, Model, Relation, Var};
use crate::portfolio::statistics::Finder;
use crate::portfolio::{Completion, TABLE};
use crate::search::{Options, Override, Params};
use crate::testing::case_count;

/// Checks each step against an optimum from a plain search, and returns what found the solutions.
fn prove(model: &Model, options: &Options) -> BTreeSet<Finder> {
    let plain = Options { params: Override::no_presolve(), ..Options::default() };
    let optimum = solve(model, &plain).0.pop();
    let (completion, found) = witness(model, &knowing(optimum.as_ref(), options));
    let objective = |values: Vec<i64>| values[model.goal.objective().unwrap().index()];
    assert_eq!(
        (completion, found.best.map(objective)),
        (Completion::Complete, optimum.map(objective)),
        "{options:?} {model:?}"
    );
    found.finders
}

/// The heaviest independent set of a graph, which is rich in at-most-one constraints.
fn independent_set(seed: u64) -> Model {
    let (mut model, mut rng) = (Model::default(), Rng::with_seed(seed));
    let nodes: Vec<Var> = (0..24).map(|_| model.new_var(IntSet::range(0, 1))).collect();
    for _ in 0..70 {
        let literals = [(); 2].map(|()| !Literal::from(nodes[rng.usize(..nodes.len())])).into();
        model.constraints.push(Constraint::Clause { literals, control: Control::Always });
    }
    with_cost(model, nodes.iter().map(|&node| (-rng.i64(1..30), node)).collect())
}

fn models() -> impl Iterator<Item = Model> {
    let seeds = 0..case_count() / 50;
    seeds.flat_map(|seed| [mid_size_model(seed), independent_set(seed), tour(seed, 8)])
}

#[test]
fn each_complete_row_alone_proves_the_optimum() {
    for row in TABLE.iter().filter(|row| row.is_complete) {
        let options = running(&[row.name], &[]);
        let finders = models().step_by(4).flat_map(|model| prove(&model, &options));
        let names: BTreeSet<_> = finders.map(|finder| finder.subsolver).collect();
        assert_eq!(names, [row.name].into());
    }
}

#[test]
fn cores_prove_the_optimum_with_and_without_presolve() {
    for model in models() {
        for params in [Vec::new(), Override::no_presolve()] {
            prove(&model, &Options { params, ..running(&["core"], &[]) });
        }
    }
}

#[test]
fn each_heuristic_alone_proves_the_optimum() {
    let heuristics = ["annotation", "focused", "stable", "chb", "wdeg"];
    for kept in heuristics {
        let others = heuristics.iter().filter(|&&other| other != kept);
        let others =
            others.chain(&["order", "optimistic", "objective_shaving", "variable_shaving"]);
        let params: Vec<_> = others.map(|other| format!("{other}_share=0")).collect();
        let finders = models().flat_map(|model| prove(&model, &running(&["lcg"], &params)));
        assert_eq!(BTreeSet::from_iter(finders.map(|finder| finder.heuristic)), [kept].into());
    }
}

#[test]
fn cores_prove_the_least_maximum_of_two_sums() {
    for seed in 0..case_count() / 50 {
        let mut model = independent_set(seed);
        let mut rng = Rng::with_seed(seed);
        let (first, second) =
            (model.goal.objective().unwrap(), model.new_var(IntSet::range(-999, 0)));
        let terms = model.shown.iter().map(|&node| (-rng.i64(1..30), node)).chain([(-1, second)]);
        model.constraints.push(linear(&Vec::from_iter(terms), Relation::Eq, 0, Control::Always));
        let result = model.new_var(IntSet::range(-999, 0));
        model.constraints.push(Constraint::Maximum { vars: [first, second].into(), result });
        let finders =
            prove(&Model { goal: Goal::Minimize(result), ..model }, &running(&["core"], &[]));
        assert!(!finders.is_empty() && finders.iter().all(|finder| finder.subsolver == "core"));
    }
}

/// What otherwise happens only in long runs.
#[test]
fn constant_inprocessing_and_shaving_keep_the_optimum() {
    let params = [
        "inprocessing_period=1",
        "inprocessing_effort=10",
        "luby_unit=1",
        "rephasing_unit=1",
        "max_backjump=2",
        "first_clause_limit=0",
        "variable_shaving_share=1",
        "probing_share=1",
    ];
    for model in models() {
        prove(&model, &running(&["lcg"], &params.map(String::from)));
    }
}

/// With turns this short, clauses, bounds and subtrees pass between workers even on small models.
#[test]
fn any_rows_together_with_any_parameters_prove_the_optimum() {
    for (seed, model) in (0..).zip(models()) {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(1..=4);
        let names = rng.choose_multiple(TABLE.iter().map(|row| row.name), count);
        let mut params = vec!["turn_work=200".to_string(), "exchange_work=50".to_string()];
        for field in rng.choose_multiple(Params::FIELDS, 12) {
            let value = rng.choice(["0", "1", "0.5", "3", "1000", "false", "true"]).unwrap();
            let setting = format!("{}={value}", field.name);
            params.extend(setting.parse::<Override>().is_ok().then_some(setting));
        }
        let (threads, deterministic) = (rng.usize(1..=3), rng.bool());
        prove(&model, &Options { threads, deterministic, ..running(&names, &params) });
    }
}
