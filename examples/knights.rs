//! A knight's closed tour of a chessboard. It shows a brancher: Warnsdorff's rule, which extends
//! the tour to the square with the fewest ways on.

use rustcp::{Brancher, Domains, Error, Fact, IntSet, IntVar, Model, Solver, globals};

struct Warnsdorff {
    /// By square: where the knight goes next.
    jumps: Vec<IntVar>,
}

impl Brancher for Warnsdorff {
    fn variables(&self) -> Vec<IntVar> {
        self.jumps.clone()
    }

    fn decide(&self, domains: &Domains<'_>) -> Option<Fact> {
        let from = |square: i64| self.jumps[square as usize];
        let path = std::iter::successors(Some(from(0)), |&jump| domains.value(jump).map(from));
        let open = path.take(self.jumps.len()).find(|&jump| domains.size(jump) > 1)?;
        let target = domains.values(open).min_by_key(|&square| domains.size(from(square)))?;
        Some(Fact::Equal(open, target))
    }
}

fn moves(square: i64, side: i64) -> IntSet {
    let is_a_move =
        |to: &i64| ((to / side - square / side) * (to % side - square % side)).abs() == 2;
    (0..side * side).filter(is_a_move).collect()
}

/// By square: the next one on a tour.
fn tour(side: i64) -> Result<Option<Vec<i64>>, Error> {
    let mut model = Model::new();
    let jumps: Vec<_> = (0..side * side).map(|square| model.int_var(moves(square, side))).collect();
    model.post(globals::circuit(&jumps));
    model.branch_with(Warnsdorff { jumps: jumps.clone() });
    Ok(Solver::new().solve(&model)?.solution.map(|solution| solution.values(&jumps)))
}

fn main() -> Result<(), Error> {
    let next = tour(8)?.expect("a chessboard has a tour");
    let squares = std::iter::successors(Some(0), |&square| Some(next[square as usize]));
    for square in squares.take(next.len()) {
        print!("{}{} ", char::from(b'a' + (square % 8) as u8), square / 8 + 1);
    }
    println!();
    Ok(())
}

#[test]
fn the_tour_returns_after_every_square() {
    let next = tour(10).unwrap().unwrap();
    let squares = std::iter::successors(Some(next[0]), |&square| Some(next[square as usize]));
    assert_eq!(squares.take(100).position(|square| square == 0), Some(99));
    assert!((0..).zip(&next).all(|(square, &to)| moves(square, 10).contains(to)));
    assert_eq!(tour(4).unwrap(), None);
}
