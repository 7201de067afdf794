//! Paints a grid from the lengths of the runs in each row and column. It shows automata.

use rustcp::{Automaton, Error, Model, Solver, globals};

const ROWS: [&[usize]; 6] = [&[1], &[2], &[3], &[1], &[7], &[5]];
const COLUMNS: [&[usize]; 7] = [&[1], &[2], &[2], &[6], &[2, 2], &[1, 2], &[1]];

/// Accepts the lines that have these runs of ones.
fn line(runs: &[usize]) -> Automaton {
    let (mut state, mut transitions) = (1, vec![(1, 0, 1)]);
    for &length in runs {
        for _ in 0..length {
            transitions.push((state, 1, state + 1));
            state += 1;
        }
        transitions.extend([(state, 0, state + 1), (state + 1, 0, state + 1)]);
        state += 1;
    }
    // The last run needs no gap after it.
    Automaton::new(1, [state, (state - 1).max(1)], transitions)
}

fn paint() -> Result<Vec<String>, Error> {
    let mut model = Model::new();
    let grid = ROWS.map(|_| model.bool_vars(COLUMNS.len()));
    for (cells, runs) in grid.iter().zip(ROWS) {
        model.post(globals::regular(cells, &line(runs)));
    }
    for (column, runs) in COLUMNS.into_iter().enumerate() {
        model.post(globals::regular(grid.iter().map(|row| row[column]), &line(runs)));
    }
    let solution = Solver::new().solve(&model)?.solution.expect("the clues have a picture");
    let ink = |is_black| if is_black { '#' } else { '.' };
    Ok(grid.iter().map(|row| solution.values(row).into_iter().map(ink).collect()).collect())
}

fn main() -> Result<(), Error> {
    println!("{}", paint()?.join("\n"));
    Ok(())
}

#[test]
fn the_picture_is_a_boat() {
    assert_eq!(
        paint().unwrap(),
        ["...#...", "...##..", "...###.", "...#...", "#######", ".#####."]
    );
}
