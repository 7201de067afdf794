//! The meaning of the set constraints.

use std::cmp::Ordering;

use super::{Assignment, offset};
use crate::model::{IntSet, SetConstraint, SetOperation, SetRelation, SetVar};

impl Assignment<'_> {
    pub(super) fn sets_agree(self, constraint: &SetConstraint) -> Option<bool> {
        let value = |set: &SetVar| set.value(self.0);
        let values = |sets: &[SetVar]| sets.iter().map(value).collect::<Vec<_>>();
        Some(match constraint {
            SetConstraint::Contains { set, element } => value(set).contains(self.value(*element)),
            SetConstraint::Compare { relation, sets } => {
                let [left, right] = sets.each_ref().map(value);
                match relation {
                    SetRelation::Subset => difference(&left, &right).is_empty(),
                    SetRelation::Equal => left == right,
                    SetRelation::NotEqual => left != right,
                    SetRelation::Less => order(left.ranges(), right.ranges()).is_lt(),
                    SetRelation::LessOrEqual => order(left.ranges(), right.ranges()).is_le(),
                }
            }
            SetConstraint::Combine { operation, sets, result } => {
                combine(*operation, sets.each_ref().map(value)) == value(result)
            }
            SetConstraint::Partition { parts, whole } => {
                disjoint_union(&values(parts))? == value(whole)
            }
            SetConstraint::Disjoint(sets) => disjoint_union(&values(sets)).is_some(),
            SetConstraint::Element { index, array, result } => {
                value(&array[offset(self.value(*index), 1, array.len())?]) == value(result)
            }
        })
    }
}

fn combine(operation: SetOperation, sets: [IntSet; 2]) -> IntSet {
    let common = sets[0].intersection(&sets[1]);
    match operation {
        SetOperation::Union => IntSet::union(&sets),
        SetOperation::Intersection => common,
        SetOperation::Difference => difference(&sets[0], &common),
        SetOperation::SymmetricDifference => difference(&IntSet::union(&sets), &common),
    }
}

fn disjoint_union(sets: &[IntSet]) -> Option<IntSet> {
    Some(IntSet::union(sets)).filter(|union| union.size() == sets.iter().map(IntSet::size).sum())
}

fn difference(left: &IntSet, right: &IntSet) -> IntSet {
    left.intersection(&right.complement())
}

/// Compares two sorted lists, given as ranges.
fn order(left: &[(i64, i64)], right: &[(i64, i64)]) -> Ordering {
    let same = left.iter().zip(right).take_while(|(ours, theirs)| ours == theirs).count();
    match (&left[same..], &right[same..]) {
        ([ours, ..], [theirs, ..]) if ours.0 != theirs.0 => ours.0.cmp(&theirs.0),
        // The list whose range ends first is a prefix of the other, or else jumps past it.
        ([ours, more @ ..], [theirs, ..]) if ours.1 < theirs.1 => {
            if more.is_empty() {
                Ordering::Less
            } else {
                Ordering::Greater
            }
        }
        ([_, ..], [_, ..]) => order(right, left).reverse(),
        (ours, theirs) => ours.len().cmp(&theirs.len()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_are_ordered_as_lists() {
        let set = |bits: i64| IntSet::from_values((0..5).filter(|bit| bits >> bit & 1 == 1));
        for (left, right) in (0..32 * 32).map(|pair| (set(pair / 32), set(pair % 32))) {
            assert_eq!(order(left.ranges(), right.ranges()), left.values().cmp(right.values()));
        }
    }
}
