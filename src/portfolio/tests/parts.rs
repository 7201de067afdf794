//! Models that fall into independent parts.

use fastrand::Rng;

use super::support::{linear, with_cost, witness};
use crate::model::{Control, Goal, IntSet, Model, Relation};
use crate::portfolio::Completion;
use crate::presolve::independent_parts;
use crate::search::{Options, Override, Problem};
use crate::testing::case_count;

/// Three groups of variables with rows of their own, and a cost whose domain may bind.
fn groups(rng: &mut Rng) -> Model {
    let (mut model, mut cost) = (Model::default(), Vec::new());
    for _ in 0..3 {
        let vars = [(); 4].map(|()| model.new_var(IntSet::range(0, 3)));
        for relation in [Relation::Le, Relation::Ne, Relation::Ne, Relation::Eq] {
            let terms = vars.map(|var| (rng.i64(-3..=3), var));
            model.constraints.push(linear(&terms, relation, rng.i64(0..=3), Control::Always));
        }
        cost.extend(vars.map(|var| (rng.i64(-5..=5), var)));
    }
    let mut model = with_cost(model, cost);
    let total = model.goal.objective().unwrap();
    model.domains[total.index()] = match rng.u32(..6) {
        0 => IntSet::range(rng.i64(-30..0), 500),
        1 => IntSet::range(-500, rng.i64(-30..0)),
        2 => IntSet::from_values((-99..99).map(|half| 2 * half)),
        _ => IntSet::range(-500, 500),
    };
    model.plan.search.clear();
    model.goal = rng.choice([Goal::Minimize(total), Goal::Maximize(total), Goal::Satisfy]).unwrap();
    model
}

#[test]
fn solving_the_parts_apart_keeps_the_optimum() {
    let (mut rng, mut split, count) = (Rng::with_seed(0), 0, case_count() / 3);
    let (apart, whole) =
        (Options::default(), Options { params: Override::no_presolve(), ..Options::default() });
    for _ in 0..count {
        let model = groups(&mut rng);
        let outcome = |options| {
            let (completion, found) = witness(&model, options);
            let objective =
                |values: Vec<i64>| model.goal.objective().map(|var| values[var.index()]);
            (
                completion == Completion::Complete || model.goal == Goal::Satisfy,
                found.best.map(objective),
            )
        };
        assert_eq!(outcome(&apart), outcome(&whole), "{model:?}");
        split +=
            u64::from(!independent_parts(&Problem::new(&model, &apart).unwrap().model).is_empty());
    }
    assert!(10 * split > count, "only {split} models were split");
}
