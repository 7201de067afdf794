//! Breaks symmetries by lex-leader constraints (Crawford, Ginsberg, Luks and Roy,
//! "Symmetry-Breaking Predicates for Search Problems", 1996).
//!
//! Some points are put in one order, which grows at its end. Of solutions that mirror each other,
//! the *leader* is the best at the first of those points where they differ: a true atom is better
//! than a false one, and a small whole than a large one. Everything that is added here holds for the
//! leader, so the parts agree with each other. Only short beginnings of the constraints are added,
//! since long ones slow the search more than they prune.

mod columns;
mod exclusions;
mod leader;
mod moves;
mod orbitopes;
mod orbits;

use std::cmp::Reverse;

use super::group::Permutation;
use super::points::Point;
use crate::presolve::draft::Draft;
use crate::presolve::rule::Changes;
use columns::{Columns, Ranks};
use exclusions::Exclusions;
use leader::Leader;

/// Its work is about linear in the model and the generators, which are paid for.
pub(super) fn run(draft: &mut Draft, points: &[Point], generators: &[Permutation]) -> Changes {
    let exclusions = Exclusions::new(&draft.model, points, generators);
    let ranks = Ranks::new(&draft.model);
    let (orbitopes, others) = orbitopes::find(generators);
    let describe = |rows| Columns::new(rows, points, &exclusions, &ranks);
    let mut matrices: Vec<Columns> = orbitopes.into_iter().map(describe).collect();
    matrices.sort_by_key(|matrix| Reverse(matrix.merit()));
    let mut leader = Leader::new(draft, points, &exclusions);
    for matrix in matrices {
        matrix.sort(&mut leader)?;
    }
    orbits::lead(&mut leader, &others)?;
    Ok(leader.changes)
}
