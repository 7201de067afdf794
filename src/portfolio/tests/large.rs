//! Whole searches with the methods for large models, against brute force: deferred filtering, the
//! decisions that it steers, and the choice of a variable by a tournament.

use fastrand::Rng;

use super::support::*;
use crate::model::*;
use crate::portfolio::Completion;
use crate::search::{Options, Override};
use crate::testing::large::LARGE;
use crate::testing::{Generator, brute_force, case_count};
use crate::tuning::large::with_all_large;

/// A few constraints on the same variables, and searches on them.
fn models() -> impl Iterator<Item = (Model, Rng)> {
    (0..case_count()).map(|seed| {
        let mut case = Generator::new(seed);
        for _ in 0..case.rng.u32(1..=2) {
            case.pick(LARGE)(&mut case);
            case.share_variables();
        }
        let (mut model, mut rng) = (case.finish(), Rng::with_seed(seed));
        model.plan.search =
            (0..rng.u32(..4)).map(|_| Search::Phase(random_phase(&model, &mut rng))).collect();
        (model, rng)
    })
}

/// Other threads would not count everything as large, and presolve would leave little to search.
fn single_modes() -> Vec<Options> {
    let modes = modes().into_iter().filter(|mode| mode.threads <= 1);
    modes.map(|mode| Options { params: Override::no_presolve(), ..mode }).collect()
}

#[test]
fn each_solution_comes_once() {
    for (model, mut rng) in models() {
        let all = brute_force(&model);
        for mode in &single_modes() {
            let mode = &knowing(rng.choice(&all), mode);
            let (mut found, completion) = with_all_large(|| solve(&model, mode));
            found.sort();
            assert_eq!((&found, completion), (&all, Completion::Complete), "{mode:?} {model:?}");
        }
    }
}

#[test]
fn the_optimum_is_proved() {
    for (mut model, mut rng) in models() {
        let Some(objective) = rng.choice(model.shown.clone()) else { continue };
        model.goal = Goal::Maximize(objective);
        let value = |values: &Vec<i64>| values[objective.index()];
        let best = brute_force(&model).into_iter().max_by_key(value);
        for mode in &single_modes() {
            let mode = &knowing(best.as_ref(), mode);
            let (found, completion) = with_all_large(|| solve(&model, mode));
            let expected = (best.as_ref().map(value), Completion::Complete);
            assert_eq!((found.last().map(value), completion), expected, "{mode:?} {model:?}");
        }
    }
}

/// Graphs that are too large for brute force, with costs on their arcs.
#[test]
fn a_graph_has_the_optimum_that_the_methods_for_small_ones_find() {
    for seed in 0..case_count() / 10 {
        let (mut model, mut rng) = (Model::default(), Rng::with_seed(seed));
        let count = rng.u32(8..=12);
        let mut boolean = |least| model.new_var(IntSet::range(least, 1));
        let nodes = (0..count).map(|_| boolean(rng.i64(0..=1))).collect();
        let mut arc = |tail| (tail % count, rng.u32(..count), boolean(0));
        let graph = Subgraph { nodes, arcs: (0..3 * count).map(&mut arc).collect() };
        let [root, total] = [count.into(), 999].map(|most| model.new_var(IntSet::range(0, most)));
        let costs = graph.arcs.iter().map(|arc| (rng.i64(1..=9), arc.2)).chain([(-1, total)]);
        model.constraints.push(Constraint::equation(costs, 0, Control::Always));
        let (goal, global) = match seed % 3 {
            0 => (Goal::Maximize(total), Graph::Acyclic(graph)),
            _ => (Goal::Minimize(total), Graph::Reachable { graph, root }),
        };
        model.goal = goal;
        model.constraints.push(Constraint::Graph(global));
        let options = Options { free: rng.bool(), seed, ..Options::default() };
        let optimum = || solve(&model, &options).0.pop().map(|values| values[total.index()]);
        assert_eq!(with_all_large(optimum), optimum(), "{model:?}");
    }
}
