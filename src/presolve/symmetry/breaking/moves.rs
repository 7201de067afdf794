//! What a symmetry does to the value of each point.

use crate::presolve::symmetry::group::Node;
use crate::presolve::symmetry::points::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// It takes the value of this point.
    To(Node),
    /// A whole has just these two values exchanged. The less comes first.
    Exchange([i64; 2]),
    /// A whole has its values permuted in some other way.
    Scramble,
}

/// The points whose values may change under a permutation, in ascending order.
pub(super) fn moves(points: &[Point], permutation: &[(Node, Node)]) -> Vec<(Node, Move)> {
    let point = |node: Node| points[node as usize];
    let height =
        |atom: Point| Some(i128::from(atom.value()) - i128::from(point(atom.whole()?).value()));
    let mut moves = Vec::new();
    // The atoms of one whole are neighbours.
    for atoms in permutation.chunk_by(|one, other| point(one.0).whole() == point(other.0).whole()) {
        let Some(whole) = point(atoms[0].0).whole() else { continue };
        if let [(low, image), (high, _)] = *atoms
            && image == high
        {
            moves.push((whole, Move::Exchange([low, high].map(|atom| point(atom).value()))));
        } else if atoms.iter().any(|&(from, to)| height(point(from)) != height(point(to))) {
            moves.push((whole, Move::Scramble));
        }
    }
    moves.extend(permutation.iter().map(|&(from, to)| (from, Move::To(to))));
    moves.sort_by_key(|entry| entry.0);
    moves.dedup_by_key(|entry| entry.0);
    moves
}
