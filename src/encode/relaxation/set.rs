//! Set constraints, element by element on the sets' Booleans.

use std::collections::BTreeSet;

use super::builder::Builder;
use super::sum::Sum;
use crate::model::{Control, SetConstraint, SetOperation, SetRelation, SetVar, Var};

pub(super) fn relax(builder: &mut Builder<'_>, constraint: &SetConstraint, control: Control) {
    let (holds, fails) = builder.conditions(control);
    match constraint {
        SetConstraint::Contains { set, element } if builder.can_encode(&[*element]) => {
            for (value, takes) in builder.encode(*element) {
                let has = has(builder, set, value);
                builder.at_most(takes.clone() + holds.clone(), has.clone() + 1);
                builder.at_most(takes + fails.clone() + has, Sum::constant(2));
            }
        }
        SetConstraint::Compare { relation: SetRelation::Subset, sets: [small, large] } => {
            subset(builder, small, large, &holds);
        }
        SetConstraint::Compare { relation: SetRelation::Equal, sets: [one, other] } => {
            subset(builder, one, other, &holds);
            subset(builder, other, one, &holds);
        }
        SetConstraint::Combine { operation, sets: [left, right], result } => {
            for value in open_elements(builder, [left, right, result]) {
                let members = [left, right, result].map(|set| has(builder, set, value));
                combine(builder, *operation, members);
            }
        }
        SetConstraint::Partition { parts, whole } => {
            for value in open_elements(builder, parts.iter().chain([whole])) {
                let count = parts.iter().map(|part| has(builder, part, value)).sum();
                let is_in_whole = has(builder, whole, value);
                builder.equal(count, is_in_whole);
            }
        }
        SetConstraint::Disjoint(sets) => {
            for value in open_elements(builder, sets.iter()) {
                let count = sets.iter().map(|set| has(builder, set, value)).sum();
                builder.at_most(count, Sum::constant(1));
            }
        }
        SetConstraint::Element { index, array, result } if builder.can_encode(&[*index]) => {
            element(builder, *index, array, result);
        }
        _ => {}
    }
}

fn has(builder: &mut Builder<'_>, set: &SetVar, value: i64) -> Sum {
    set.member(value).map_or(Sum::constant(set.sure.contains(value)), |var| builder.var(var))
}

/// The elements for which some set has a Boolean, or none if there is no room for their rows.
fn open_elements<'a>(
    builder: &Builder<'_>,
    sets: impl IntoIterator<Item = &'a SetVar>,
) -> BTreeSet<i64> {
    let sets: Vec<&SetVar> = sets.into_iter().collect();
    let values: BTreeSet<i64> =
        sets.iter().flat_map(|set| set.members.iter().map(|member| member.0)).collect();
    if builder.has_room(3 * (values.len() * sets.len()) as u64) { values } else { BTreeSet::new() }
}

fn subset(builder: &mut Builder<'_>, small: &SetVar, large: &SetVar, condition: &Sum) {
    for value in open_elements(builder, [small, large]) {
        let excess = has(builder, small, value) - has(builder, large, value);
        builder.implies(condition, excess);
    }
}

fn combine(builder: &mut Builder<'_>, operation: SetOperation, [a, b, result]: [Sum; 3]) {
    let not = Sum::complement;
    // All but the last are `both = x * y`.
    let [x, y, both] = match operation {
        SetOperation::Intersection => [a, b, result],
        SetOperation::Difference => [a, not(b), result],
        SetOperation::Union => [a, b, result].map(not),
        SetOperation::SymmetricDifference => {
            let total = a.clone() + b.clone() + result.clone();
            for member in [a, b, result] {
                builder.at_most(member * 2, total.clone());
            }
            builder.at_most(total, Sum::constant(2));
            return;
        }
    };
    builder.at_most(x.clone() + y.clone(), both.clone() + 1);
    builder.at_most(both.clone(), x);
    builder.at_most(both, y);
}

/// The result has an element only if the chosen set may, and surely if that must.
fn element(builder: &mut Builder<'_>, index: Var, array: &[SetVar], result: &SetVar) {
    let member =
        |(place, case): (i64, Sum)| Some((array.get(usize::try_from(place - 1).ok()?)?, case));
    let members: Vec<_> = builder.encode(index).into_iter().filter_map(member).collect();
    if !builder.has_room(8 * (members.len() * result.members.len()) as u64) {
        return;
    }
    for &(value, var) in result.members.iter() {
        let (is_in_result, mut surely, mut maybe) = (builder.var(var), Vec::new(), Vec::new());
        for (set, case) in &members {
            let is_in_set = has(builder, set, value);
            surely.extend(is_in_set.is_constant(1).then(|| case.clone()));
            if !is_in_set.terms.is_empty() {
                maybe.push(case.clone());
                builder.implies_equal(case, is_in_set, is_in_result.clone());
            }
        }
        let unsure = is_in_result - surely.into_iter().sum::<Sum>();
        if maybe.is_empty() {
            builder.equal(unsure, Sum::default());
        } else {
            builder.between(Some(0), unsure.clone(), None);
            builder.at_most(unsure, maybe.into_iter().sum());
        }
    }
}
