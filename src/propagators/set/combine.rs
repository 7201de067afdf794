//! Union, intersection, the differences, and sets that do not overlap.

use super::{clause, has, relate_sizes, room, samples};
use crate::engine::Lit;
use crate::model::{Relation, SetOperation, SetVar};
use crate::propagators::Operand;
use crate::propagators::boolean::{link, odd};
use crate::propagators::linear::post_views;
use crate::propagators::poster::{Poster, Posting};

pub(super) fn post(
    poster: &mut Poster<'_>,
    operation: SetOperation,
    sets: &[SetVar; 2],
    result: &SetVar,
) -> Posting {
    let all = [&sets[0], &sets[1], result];
    for element in samples(all) {
        let [left, right, outcome] = all.map(|set| has(poster, set, element));
        match operation {
            SetOperation::Union => link(poster, &[left, right], outcome, !outcome),
            SetOperation::Intersection => link(poster, &[!left, !right], !outcome, outcome),
            SetOperation::Difference => link(poster, &[!left, right], !outcome, outcome),
            SetOperation::SymmetricDifference => odd(poster, &[left, right, !outcome], Lit::TRUE),
        }?;
    }
    for &(weights, rooms) in counting_bounds(operation) {
        if let Some(limit) = room(sets).checked_mul(rooms) {
            let terms = weights.into_iter().zip(all).filter(|term| term.0 != 0);
            relate_sizes(poster, terms, Relation::Le, limit, Lit::TRUE)?;
        }
    }
    Ok(())
}

/// Weights on the sizes of the two sets and the result. Each sum is at most the given multiple of
/// the number of possible elements.
fn counting_bounds(operation: SetOperation) -> &'static [([i64; 3], i64)] {
    match operation {
        SetOperation::Union => &[([1, 0, -1], 0), ([0, 1, -1], 0), ([-1, -1, 1], 0)],
        SetOperation::Intersection => &[([-1, 0, 1], 0), ([0, -1, 1], 0), ([1, 1, -1], 1)],
        SetOperation::Difference => &[([-1, 0, 1], 0), ([1, -1, -1], 0), ([0, 1, 1], 1)],
        SetOperation::SymmetricDifference => {
            &[([-1, -1, 1], 0), ([1, -1, -1], 0), ([-1, 1, -1], 0), ([1, 1, 1], 2)]
        }
    }
}

pub(super) fn post_partition(poster: &mut Poster<'_>, parts: &[SetVar], whole: &SetVar) -> Posting {
    for element in samples(parts.iter().chain([whole])) {
        let lits: Vec<Lit> = parts.iter().map(|part| has(poster, part, element)).collect();
        let is_covered = has(poster, whole, element);
        link(poster, &lits, is_covered, !is_covered)?;
        at_most_one(poster, lits)?;
    }
    let sizes = parts.iter().map(|part| (1, part)).chain([(-1, whole)]);
    relate_sizes(poster, sizes, Relation::Eq, 0, Lit::TRUE)
}

pub(super) fn post_disjoint(poster: &mut Poster<'_>, sets: &[SetVar]) -> Posting {
    for element in samples(sets) {
        let lits = sets.iter().map(|set| has(poster, set, element)).collect();
        at_most_one(poster, lits)?;
    }
    relate_sizes(poster, sets.iter().map(|set| (1, set)), Relation::Le, room(sets), Lit::TRUE)
}

fn at_most_one(poster: &mut Poster<'_>, lits: Vec<Lit>) -> Posting {
    if let [first, second] = lits[..] {
        return clause(poster, [!first, !second]);
    }
    let terms = lits.into_iter().map(|lit| (1, Operand::indicator(lit)));
    post_views(poster, terms, Relation::Le, 1, Lit::TRUE)
}
