//! The shortest ruler on which no two pairs of marks are the same distance apart. It shows
//! optimisation, and an observer that hears each improvement.

use std::ops::ControlFlow;

use rustcp::{Error, IntVar, Model, Solution, Solver, ValueChoice, VariableChoice, globals};

fn ruler(count: usize) -> (Model, Vec<IntVar>) {
    let mut model = Model::new();
    let marks = model.int_vars(count, 0..=(count * count) as i64);
    model.post(marks[0].equals(0));
    for pair in marks.windows(2) {
        model.post(pair[0].less_than(pair[1]));
    }
    let pairs = (0..count).flat_map(|right| (0..right).map(move |left| (left, right)));
    model.post(globals::all_different(pairs.map(|(left, right)| marks[right] - marks[left])));
    // A ruler can be read from either end, and one way is enough.
    model.post(marks[1].less_than(marks[count - 1] - marks[count - 2]));
    model.minimize(marks[count - 1]);
    model.branch(&marks, VariableChoice::InputOrder, ValueChoice::Min);
    (model, marks)
}

fn main() -> Result<(), Error> {
    let (model, marks) = ruler(9);
    let outcome = Solver::new().observe(&model, &mut |solution: &Solution| {
        println!("{:?}", solution.values(&marks));
        ControlFlow::Continue(())
    })?;
    println!("{:?} after {} failures", outcome.status, outcome.statistics.failures);
    Ok(())
}

#[test]
fn the_best_ruler_with_eight_marks() {
    let (model, marks) = ruler(8);
    let best = Solver::new().solve(&model).unwrap().solution.unwrap();
    assert_eq!(best.values(&marks), [0, 1, 4, 9, 15, 22, 32, 34]);
}
