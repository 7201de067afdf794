//! Holding a constraint against its definition.

use std::ops::RangeInclusive;

use rustcp::{Constraint, IntVar, Model, Solver, Status, Variable};

/// The values of `vars` in every solution, in the order found.
#[track_caller]
pub fn all<V: Variable>(model: &Model, vars: &[V]) -> Vec<Vec<V::Value>> {
    let mut solutions = Solver::new().solutions(model).unwrap();
    let found: Vec<_> = solutions.by_ref().map(|solution| solution.values(vars)).collect();
    let status = if found.is_empty() { Status::Unsatisfiable } else { Status::AllSolutions };
    assert_eq!(solutions.finish().unwrap().status, status);
    found
}

/// Checks that `post` on variables with these `values` has exactly the solutions that `holds` has.
#[track_caller]
pub fn assert_means<const N: usize, C: Into<Constraint>>(
    values: RangeInclusive<i64>,
    post: impl FnOnce([IntVar; N]) -> C,
    holds: impl Fn([i64; N]) -> bool,
) {
    let mut model = Model::new();
    let vars = [(); N].map(|()| model.int_var(values.clone()));
    model.post(post(vars));
    let mut found = all(&model, &vars);
    found.sort();

    let mut expected = vec![Vec::new()];
    for _ in 0..N {
        let extend =
            |prefix: Vec<i64>| values.clone().map(move |last| [&prefix[..], &[last]].concat());
        expected = expected.into_iter().flat_map(extend).collect();
    }
    let count = expected.len();
    expected.retain(|values| holds(values[..].try_into().unwrap()));
    assert!((1..count).contains(&expected.len()), "the case tells nothing");
    assert_eq!(found, expected);
}
