//! Local search and LNS by themselves, on models that are too large to finish.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use super::support::{linear, running, solve, tour, with_cost, witness};
use crate::model::*;
use crate::portfolio::Completion;
use crate::search::Options;
use crate::testing::{brute_force, case_count};

fn alone(subsolver: &str, params: &[&str], work: u64) -> Options {
    let params: Vec<String> = params.iter().map(ToString::to_string).collect();
    Options { work_limit: Some(work), ..running(&[subsolver], &params) }
}

/// What found the solutions of `subsolver`.
fn heuristics(model: &Model, subsolver: &str, options: &Options) -> BTreeSet<&'static str> {
    let finders = witness(model, options).1.finders.into_iter();
    finders.filter(|finder| finder.subsolver == subsolver).map(|finder| finder.heuristic).collect()
}

/// Tasks on two machines and a pool of workers, each best started at a time of its own.
fn schedule(seed: u64) -> Model {
    let (mut model, mut rng) = (Model::default(), Rng::with_seed(seed));
    let numbers: Vec<Var> =
        (0..9).map(|value| model.new_var(IntSet::range(value, value))).collect();
    let task = |_| Task {
        start: model.new_var(IntSet::range(0, 200)),
        duration: numbers[rng.usize(2..9)],
        demand: numbers[rng.usize(1..5)],
    };
    let tasks: Box<[Task]> = (0..24).map(task).collect();
    for machine in tasks.chunks(12) {
        let extents = machine.iter().map(|task| [task.start, task.duration]).collect();
        let boxes =
            Boxes { dimensions: 1, extents, present: [numbers[1]; 12].into(), is_strict: true };
        model.constraints.push(Constraint::Scheduling(Scheduling::NoOverlap(Box::new(boxes))));
    }
    let terms = tasks.iter().map(|task| (rng.i64(1..9), task.start)).collect();
    let cells = tasks.iter().map(|task| task.start).enumerate().collect();
    let notes =
        Arc::new(Notes { arrays: vec![Array { shape: vec![2, 12], cells }], ..Notes::default() });
    model
        .constraints
        .push(Constraint::Scheduling(Scheduling::Cumulative { tasks, capacity: numbers[5] }));
    Model { plan: Plan::default(), notes, ..with_cost(model, terms) }
}

#[test]
fn each_kind_of_neighbourhood_improves_a_solution() {
    let params = ["lns_model_share=0", "lns_lp_share=0", "lns_order_share=0", "lns_failures=3"];
    let options = alone("lns", &params, 1_500_000);
    let models = (0..4).flat_map(|seed| [tour(seed, 40), schedule(seed)]);
    let kinds: BTreeSet<_> = models.flat_map(|model| heuristics(&model, "lns", &options)).collect();
    let all = [
        "array",
        "constraint",
        "cost",
        "difference",
        "graph",
        "random",
        "resource",
        "route",
        "value",
        "window",
    ];
    assert_eq!(kinds, all.into());
}

#[test]
fn each_method_for_a_neighbourhood_improves_a_solution() {
    let methods =
        [("model", ", as a model"), ("lp", " with its LP"), ("order", ", keeping orders")];
    for (kept, ending) in methods {
        let others = ["scope", "model", "lp", "order"].into_iter().filter(|&other| other != kept);
        let mut params: Vec<String> = others.map(|other| format!("lns_{other}_share=0")).collect();
        params.push("lns_work=15000".into());
        let options = Options { work_limit: Some(1_500_000), ..running(&["lns"], &params) };
        let labels: BTreeSet<_> =
            (0..3).flat_map(|seed| heuristics(&schedule(seed), "lns", &options)).collect();
        assert!(
            labels.len() > 2 && labels.iter().all(|label| label.ends_with(ending)),
            "{kept}: {labels:?}"
        );
        assert!(
            kept != "model" || labels.contains("local branching, as a model"),
            "{kept}: {labels:?}"
        );
    }
}

/// With no failures to spend and no sideways moves, only an excursion gets far from a local optimum.
#[test]
fn excursions_get_past_local_optima() {
    let total = |excursions: &str| -> i64 {
        let fixed =
            ["lns_model_share=0", "lns_lp_share=0", "lns_patience=0", "lns_plateau_chance=0"];
        let options =
            alone("lns", &[&fixed[..], &["lns_failures=1", excursions]].concat(), 3_000_000);
        let cost = |model: Model| {
            witness(&model, &options).1.best.unwrap()[model.goal.objective().unwrap().index()]
        };
        (0..4).map(|seed| cost(tour(seed, 25))).sum()
    };
    assert!(total("lns_excursions=true") < total("lns_excursions=false"));
}

#[test]
fn each_method_of_local_search_improves_a_solution_and_repeats_for_a_seed() {
    let options = alone("local", &[], 2_000_000);
    let models = [tour(0, 60), schedule(0), schedule(1)];
    let methods: BTreeSet<_> =
        models.iter().flat_map(|model| heuristics(model, "local", &options)).collect();
    assert_eq!(methods, ["annealing", "compound", "jumps"].into());
    assert_eq!(solve(&models[1], &options), solve(&models[1], &options));
}

fn queens(count: i64) -> Model {
    let mut model = Model::default();
    let rows: Vec<Var> = (0..count).map(|_| model.new_var(IntSet::range(0, count - 1))).collect();
    for slope in [0, 1, -1] {
        let line = |(column, &row): (i64, &Var)| {
            let line = model.new_var(IntSet::range(-count, 2 * count));
            model.constraints.push(linear(
                &[(1, line), (-1, row)],
                Relation::Eq,
                slope * column,
                Control::Always,
            ));
            line
        };
        let vars = (0..).zip(&rows).map(line).collect();
        let (except, strength) = (IntSet::default(), Strength::Default);
        model.constraints.push(Constraint::Counting(Counting::AllDifferent {
            vars,
            except,
            strength,
        }));
    }
    Model { shown: rows, ..model }
}

#[test]
fn a_warm_start_that_is_partial_and_a_little_wrong_is_repaired() {
    let (mut model, options) = (queens(100), alone("local", &[], 5_000_000));
    let known = witness(&model, &options).1.best.expect("local search solves the queens");
    let mut hints: Vec<_> =
        model.shown.iter().map(|&var| (var, known[var.index()])).skip(2).collect();
    hints[0].1 = hints[1].1;
    model.plan.warm_start = hints.clone();
    let found = witness(&model, &Options { seed: 1, ..options }).1;
    assert!(found.finders.iter().all(|finder| finder.subsolver == "local"));
    let values = found.best.unwrap();
    assert!(hints.iter().filter(|hint| values[hint.0.index()] == hint.1).count() > 50);
}

/// Neither an order that is no symmetry nor a wrong mark may let a wrong solution through.
#[test]
fn constraints_that_local_search_leaves_out_still_hold() {
    for seed in 0..case_count() / 30 {
        let (mut model, mut rng) = (Model::default(), Rng::with_seed(seed));
        let vars: Vec<Var> = (0..6).map(|_| model.new_var(IntSet::range(0, 2))).collect();
        let pairs = vars.chunks(2).map(|pair| [pair[0], pair[1]]).collect();
        model.constraints.push(Constraint::Order(Order::Lex { pairs, is_strict: true }));
        let mut terms = || Vec::from_iter(vars.iter().map(|&var| (rng.i64(-5..=5), var)));
        model.constraints.push(linear(&terms(), Relation::Le, 1, Control::Always));
        let cost = terms();
        let sum = |values: &Vec<i64>| {
            cost.iter().map(|term| term.0 * values[term.1.index()]).sum::<i64>()
        };
        let least = brute_force(&model).iter().map(sum).min();
        let notes = Arc::new(Notes { redundant: vec![1], ..Notes::default() });
        let model = Model { plan: Plan::default(), notes, ..with_cost(model, cost.clone()) };
        let (completion, found) = witness(&model, &running(&["local"], &["turn_work=500".into()]));
        assert_eq!((completion, found.best.as_ref().map(sum)), (Completion::Complete, least));
    }
}
