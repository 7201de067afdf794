//! Sequences in which entry `i` says how often `i` occurs. It shows how to list all solutions.

use rustcp::{Error, IntExpr, Model, Solver, globals};

fn magic_sequences(length: i64) -> Result<Vec<Vec<i64>>, Error> {
    let mut model = Model::new();
    let entries = model.int_vars(length as usize, 0..length);
    model.post(globals::global_cardinality(&entries, &Vec::from_iter(0..length), &entries));
    // This follows from the above, but prunes more.
    let weighted: IntExpr = (0..length).zip(&entries).map(|(value, &count)| value * count).sum();
    model.post(weighted.equals(length));

    let mut solutions = Solver::new().solutions(&model)?;
    let sequences = solutions.by_ref().map(|solution| solution.values(&entries)).collect();
    solutions.finish()?;
    Ok(sequences)
}

fn main() -> Result<(), Error> {
    for length in 1..=12 {
        println!("{length}: {:?}", magic_sequences(length)?);
    }
    Ok(())
}

#[test]
fn the_known_sequences() {
    let counts = [3, 4, 5, 6].map(|length| magic_sequences(length).unwrap().len());
    assert_eq!(counts, [0, 2, 1, 0]);
    assert_eq!(magic_sequences(10).unwrap(), [[6, 2, 1, 0, 0, 0, 1, 0, 0, 0]]);
}
