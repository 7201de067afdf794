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
    sets: &[SetVar],
    result: &SetVar,
) -> Posting {
    for element in samples(sets.iter().chain([result])) {
        let mut lits: Vec<Lit> = sets.iter().map(|set| has(poster, set, element)).collect();
        let outcome = has(poster, result, element);
        match operation {
            SetOperation::Union => link(poster, &lits, outcome, !outcome)?,
            SetOperation::Partition => {
                link(poster, &lits, outcome, !outcome)?;
                at_most_one(poster, lits)?;
            }
            SetOperation::Intersection => {
                lits.iter_mut().for_each(|lit| *lit = !*lit);
                link(poster, &lits, !outcome, outcome)?;
            }
            SetOperation::Difference => link(poster, &[!lits[0], lits[1]], !outcome, outcome)?,
            SetOperation::SymmetricDifference => {
                odd(poster, &[lits[0], lits[1], !outcome], Lit::TRUE)?;
            }
        }
    }
    relate_cardinalities(poster, operation, sets, result)
}

fn relate_cardinalities(
    poster: &mut Poster<'_>,
    operation: SetOperation,
    sets: &[SetVar],
    result: &SetVar,
) -> Posting {
    // The sum of the sets and the result, each with a weight.
    let total =
        |each, last| sets.iter().map(move |set| (each, set)).chain([(last, result)]).collect();
    let each = |own, last| sets.iter().map(move |set| (vec![(own, set), (last, result)], 0));
    let pair = |first, second, last| vec![(first, &sets[0]), (second, &sets[1]), (last, result)];
    let room = room(sets);
    let inequalities: Vec<(Vec<_>, i64)> = match operation {
        SetOperation::Partition => {
            return relate_sizes(poster, total(1, -1) as Vec<_>, Relation::Eq, 0, Lit::TRUE);
        }
        SetOperation::Union => each(1, -1).chain([(total(-1, 1), 0)]).collect(),
        // An element outside the result is missing from at least one set.
        SetOperation::Intersection => {
            let limit = room.checked_mul(sets.len() as i64 - 1);
            each(-1, 1).chain(limit.map(|limit| (total(1, -1), limit))).collect()
        }
        SetOperation::Difference => {
            vec![(pair(-1, 0, 1), 0), (pair(1, -1, -1), 0), (pair(0, 1, 1), room)]
        }
        SetOperation::SymmetricDifference => {
            let triangle = [pair(-1, -1, 1), pair(1, -1, -1), pair(-1, 1, -1)].map(|sum| (sum, 0));
            let limit = room.checked_mul(2).map(|limit| (pair(1, 1, 1), limit));
            triangle.into_iter().chain(limit).collect()
        }
    };
    inequalities
        .into_iter()
        .try_for_each(|(terms, limit)| relate_sizes(poster, terms, Relation::Le, limit, Lit::TRUE))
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
