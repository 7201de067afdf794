//! Branch and cut, and the other searches with a relaxation, on linear models with known optima.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::support::{knowing, linear, running, with_cost, witness};
use crate::model::{Control, IntSet, Model, Relation, Var};
use crate::portfolio::Completion;
use crate::search::Limits;
use crate::testing::case_count;

/// A model and one of its optimal solutions.
type Case = (Model, Vec<i64>);

/// Independent knapsacks with two limits each, and their optimum by dynamic programming. With a
/// `unit`, the values are near multiples of it.
fn knapsacks(seed: u64, count: usize, items: usize, unit: i64) -> Case {
    let (mut model, mut rng) = (Model::default(), Rng::with_seed(seed));
    let (mut terms, mut solution) = (Vec::new(), Vec::new());
    for _ in 0..count {
        let vars: Vec<Var> =
            (0..items).map(|_| model.new_var(IntSet::range(0, rng.i64(1..=2)))).collect();
        let sizes: Vec<[usize; 2]> =
            vars.iter().map(|_| [(); 2].map(|()| rng.usize(2..12))).collect();
        let value = |size: &[usize; 2]| match unit {
            0 => (size[0] + size[1] + rng.usize(..4)) as i64,
            _ => unit + rng.i64(0..4),
        };
        let values: Vec<i64> = sizes.iter().map(value).collect();
        let limits = [(); 2].map(|()| rng.usize(25..45));
        for (side, limit) in limits.into_iter().enumerate() {
            let row: Vec<_> =
                sizes.iter().map(|size| size[side] as i64).zip(vars.clone()).collect();
            model.constraints.push(linear(&row, Relation::Le, limit as i64, Control::Always));
        }
        // By the room in each limit: the best value, and the items that give it.
        let mut best = vec![vec![(0, Vec::new()); limits[1] + 1]; limits[0] + 1];
        for (item, (&var, size)) in vars.iter().zip(&sizes).enumerate() {
            for _ in 1..model.domain(var).size() {
                for one in (size[0]..=limits[0]).rev() {
                    for other in (size[1]..=limits[1]).rev() {
                        let (value, taken) = &best[one - size[0]][other - size[1]];
                        if value + values[item] > best[one][other].0 {
                            best[one][other] =
                                (value + values[item], [taken, &[item][..]].concat());
                        }
                    }
                }
            }
        }
        let taken = &best[limits[0]][limits[1]].1;
        solution.extend(
            (0..items).map(|item| taken.iter().filter(|&&each| each == item).count() as i64),
        );
        terms.extend(values.iter().map(|value| -value).zip(vars));
    }
    solution.push(terms.iter().map(|term| term.0 * solution[term.1.index()]).sum());
    (with_cost(model, terms), solution)
}

/// Holds each step to the known optimum, and returns what found the solutions.
fn prove((model, optimum): &Case, subsolver: &str, params: &[&str]) -> BTreeSet<&'static str> {
    let params: Vec<String> = params.iter().map(ToString::to_string).collect();
    let mut options = knowing(Some(optimum), &running(&[subsolver], &params));
    // Without a relaxation, none of these would be proved within this.
    options.limits = Limits { failures: 30_000, ..Limits::default() };
    let (completion, found) = witness(model, &options);
    let cost = found.best.and_then(|values| values.last().copied());
    assert_eq!((completion, cost), (Completion::Complete, optimum.last().copied()), "{options:?}");
    found.finders.into_iter().map(|finder| finder.heuristic).collect()
}

fn cases() -> impl Iterator<Item = Case> {
    (0..case_count().div_ceil(200))
        .map(|seed| knapsacks(seed, 1, 60, [0, 0, 500][seed as usize % 3]))
}

#[test]
fn each_search_with_a_relaxation_proves_a_knapsack() {
    for case in cases() {
        for subsolver in ["branch_and_cut", "lcg_lp"] {
            prove(&case, subsolver, &[]);
        }
    }
}

#[test]
fn the_tree_needs_no_help() {
    let alone =
        ["dive_share=0", "pump_share=0", "rins_share=0", "learning_share=0", "cut_rounds=0"];
    for more in ["reliability=0", "plunge_reach=0", "turn_work=100"] {
        let params = [&alone[..], &[more]].concat();
        let finders: BTreeSet<_> =
            cases().flat_map(|case| prove(&case, "branch_and_cut", &params)).collect();
        assert!(finders.contains("tree"), "{more}: {finders:?}");
    }
}

#[test]
fn each_heuristic_finds_solutions() {
    for (share, names) in
        [("dive", &["dive"][..]), ("pump", &["pump"]), ("rins", &["rens", "rins"])]
    {
        let own = format!("{share}_share=1000");
        let params =
            ["dive_share=0", "pump_share=0", "rins_share=0", "cut_rounds=0", "turn_work=100", &own];
        let finders: BTreeSet<_> =
            cases().flat_map(|case| prove(&case, "branch_and_cut", &params)).collect();
        assert!(names.iter().all(|name| finders.contains(name)), "{share}: {finders:?}");
    }
}

#[test]
fn independent_parts_are_bounded_apart() {
    for seed in 0..2 {
        prove(&knapsacks(seed, 3, 70, 0), "branch_and_cut", &[]);
    }
}
