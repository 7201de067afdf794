//! Queens on a board, kept apart by a propagator of our own.

use rustcp::{Constraint, Domains, Error, Fact, Failure, IntVar, Model, Propagator, Solver};

/// Two queens, `gap` rows apart, do not attack each other.
struct Peace {
    columns: [IntVar; 2],
    gap: i64,
}

impl Propagator for Peace {
    fn variables(&self) -> Vec<IntVar> {
        self.columns.to_vec()
    }

    fn holds(&self, columns: &[i64]) -> bool {
        ![0, self.gap].contains(&(columns[0] - columns[1]).abs())
    }

    fn propagate(&self, domains: &mut Domains<'_>) -> Result<(), Failure> {
        let [a, b] = self.columns;
        for (placed, other) in [(a, b), (b, a)] {
            let Some(column) = domains.value(placed) else { continue };
            for attacked in [column - self.gap, column, column + self.gap] {
                // Plain `require` would be right too, but would blame both domains as a whole.
                let reason = Fact::Equal(placed, column);
                domains.require_because(Fact::Unequal(other, attacked), &[reason])?;
            }
        }
        Ok(())
    }
}

fn count_boards(size: usize) -> Result<u64, Error> {
    let mut model = Model::new();
    let queens = model.int_vars(size, 0..size as i64);
    for (row, &queen) in queens.iter().enumerate() {
        for (gap, &below) in (1..).zip(&queens[row + 1..]) {
            model.post(Constraint::custom(Peace { columns: [queen, below], gap }));
        }
    }
    let mut solutions = Solver::new().solutions(&model)?;
    let count = solutions.by_ref().count();
    solutions.finish().map(|_| count as u64)
}

fn main() -> Result<(), Error> {
    println!("Ten queens can stand in {} ways.", count_boards(10)?);
    Ok(())
}

#[test]
fn the_known_counts() {
    assert_eq!([3, 6, 8].map(|size| count_boards(size).unwrap()), [0, 4, 92]);
}
