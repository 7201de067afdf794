//! Set constraints: clauses on the literals of each element, and sums on the cardinalities.

mod combine;
mod compare;
mod lookup;

use super::Operand;
use super::poster::{Halt, Poster, Posting};
use crate::engine::Lit;
use crate::model::{Control, IntSet, Relation, SetConstraint, SetVar};

pub(super) fn post(
    poster: &mut Poster<'_>,
    constraint: &SetConstraint,
    control: Control,
) -> Posting {
    let conditions = poster.conditions(control);
    match constraint {
        SetConstraint::Contains { set, element } => {
            lookup::post_contains(poster, set, *element, conditions)
        }
        SetConstraint::Compare { relation, sets } => {
            compare::post(poster, *relation, sets, conditions)
        }
        SetConstraint::Combine { operation, sets, result } => {
            combine::post(poster, *operation, sets, result)
        }
        SetConstraint::Partition { parts, whole } => combine::post_partition(poster, parts, whole),
        SetConstraint::Disjoint(sets) => combine::post_disjoint(poster, sets),
        SetConstraint::Element { index, array, result } => {
            lookup::post_element(poster, *index, array, result)
        }
    }
}

/// In order, one value from each stretch in which none of the sets changes. What holds for these
/// holds for all values, and a vast constant adds only a few.
fn samples<'a>(sets: impl IntoIterator<Item = &'a SetVar>) -> Vec<i64> {
    let mut samples = Vec::new();
    let mut sure = Vec::new();
    for set in sets {
        samples.extend(set.members.iter().map(|member| member.0));
        sure.push(set.sure.clone());
    }
    let ends =
        sure.iter().flat_map(IntSet::ranges).flat_map(|range| [range.0, range.1.saturating_add(1)]);
    let starts: Vec<i64> =
        samples.iter().map(|sample| sample.saturating_add(1)).chain(ends).collect();
    let sure = IntSet::union(&sure);
    samples.extend(starts.into_iter().filter(|&start| sure.contains(start)));
    samples.sort_unstable();
    samples.dedup();
    samples
}

/// The literal that says that `set` has `element`.
fn has(poster: &mut Poster<'_>, set: &SetVar, element: i64) -> Lit {
    match set.member(element) {
        Some(var) => poster.lit(var.into()),
        None => Lit::TRUE.negated_if(!set.sure.contains(element)),
    }
}

fn clause<const N: usize>(poster: &mut Poster<'_>, lits: [Lit; N]) -> Posting {
    poster.clause(lits.map(Lit::holds))
}

/// A literal that is true exactly when one of the two is.
fn either(poster: &mut Poster<'_>, first: Lit, second: Lit) -> Result<Lit, Halt> {
    Ok(match (first, second) {
        (Lit::TRUE, _) | (_, Lit::TRUE) => Lit::TRUE,
        (Lit::FALSE, other) | (other, Lit::FALSE) => other,
        _ => {
            let some = poster.new_bool();
            super::boolean::link(poster, &[first, second], some, !some)?;
            some
        }
    })
}

/// `condition` implies a relation between a weighted sum of cardinalities and `rhs`.
fn relate_sizes<'a>(
    poster: &mut Poster<'_>,
    terms: impl IntoIterator<Item = (i64, &'a SetVar)>,
    relation: Relation,
    rhs: i64,
    condition: Lit,
) -> Posting {
    let sizes = terms.into_iter().map(|(weight, set)| (weight, poster.operand(set.cardinality)));
    let sizes: Vec<(i64, Operand)> = sizes.collect();
    super::linear::post_views(poster, sizes, relation, rhs, condition)
}

/// How many elements the sets can have between them.
fn room(sets: &[SetVar]) -> i64 {
    let possible: Vec<IntSet> = sets.iter().map(SetVar::possible).collect();
    IntSet::union(&possible).size().try_into().unwrap_or(i64::MAX)
}
