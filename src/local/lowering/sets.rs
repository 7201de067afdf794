//! Constraints on sets, element by element.

use super::lowered::Lowered;
use crate::model::{
    Constraint, Control, IntSet, Literal, Relation, SetConstraint, SetOperation, SetRelation,
    SetVar, Var,
};

/// A constraint that would need more memberships than this is left whole.
const MAX_MEMBERSHIPS: u128 = 1_000_000;

/// Says whether it has added the constraint.
pub(super) fn add(constraint: &SetConstraint, control: Control, lowered: &mut Lowered) -> bool {
    let sets: Vec<&SetVar> = match constraint {
        SetConstraint::Contains { set, .. } => vec![set],
        SetConstraint::Compare {
            relation: SetRelation::Less | SetRelation::LessOrEqual, ..
        } => {
            return false;
        }
        SetConstraint::Compare { sets, .. } => sets.iter().collect(),
        SetConstraint::Combine { sets, result, .. } => sets.iter().chain([result]).collect(),
        SetConstraint::Partition { parts: sets, whole: last }
        | SetConstraint::Element { array: sets, result: last, .. } => {
            sets.iter().chain([last]).collect()
        }
        SetConstraint::Disjoint(sets) => sets.iter().collect(),
    };
    let universe = match constraint {
        SetConstraint::Contains { element, .. } => {
            IntSet::range(lowered.bounds(*element).0, lowered.bounds(*element).1)
        }
        _ => IntSet::union(&Vec::from_iter(sets.iter().map(|set| set.possible()))),
    };
    if universe.is_empty() || universe.size() * sets.len() as u128 > MAX_MEMBERSHIPS {
        return false;
    }
    let constants = [0, 1].map(|value| lowered.new_var(value, value));
    // For each element, its Boolean in each set.
    let memberships = universe.values().map(|element| {
        let constant = |set: &SetVar| constants[usize::from(set.sure.contains(element))];
        Vec::from_iter(sets.iter().map(|set| set.member(element).unwrap_or_else(|| constant(set))))
    });
    match *constraint {
        SetConstraint::Contains { element: index, .. } => {
            let (first, result) = (lowered.bounds(index).0, lowered.new_var(0, 1));
            let array = memberships.map(|members| members[0]).collect();
            lowered.add(Constraint::Element { index, first, array, result }, Some(result));
            lowered.add_at_least(&[result.into()], 1, control, None);
        }
        SetConstraint::Compare { relation, .. } => compare(relation, memberships, control, lowered),
        SetConstraint::Combine { operation, .. } => {
            memberships.for_each(|members| combine(operation, &members, lowered));
        }
        SetConstraint::Partition { .. } => memberships.for_each(|members| {
            let mut terms: Vec<_> = members.into_iter().map(|member| (1, member)).collect();
            terms[sets.len() - 1].0 = -1;
            lowered.add_row(terms, Relation::Eq, 0, Control::Always, None);
        }),
        SetConstraint::Disjoint(_) => memberships.for_each(|members| {
            let terms = members.into_iter().map(|member| (1, member)).collect();
            lowered.add_row(terms, Relation::Le, 1, Control::Always, None);
        }),
        SetConstraint::Element { index, .. } => memberships.for_each(|mut members| {
            let result = members.pop().expect("the result is among the sets");
            lowered
                .add(Constraint::Element { index, first: 1, array: members.into(), result }, None);
        }),
    }
    true
}

fn compare(
    relation: SetRelation,
    memberships: impl Iterator<Item = Vec<Var>>,
    control: Control,
    lowered: &mut Lowered,
) {
    let mut agreements = Vec::new();
    for members in memberships {
        let [left, right] = [members[0], members[1]].map(Literal::from);
        agreements.push(lowered.reify(&[!left, right], 1));
        if relation != SetRelation::Subset {
            agreements.push(lowered.reify(&[left, !right], 1));
        }
    }
    if relation == SetRelation::NotEqual {
        let differences: Vec<_> = agreements.into_iter().map(|literal| !literal).collect();
        lowered.add_at_least(&differences, 1, control, None);
    } else {
        lowered.add_at_least(&agreements, agreements.len(), control, None);
    }
}

fn combine(operation: SetOperation, members: &[Var], lowered: &mut Lowered) {
    let [left, right, result] = [0, 1, 2].map(|at| Literal::from(members[at]));
    let control = Control::Iff(result);
    match operation {
        SetOperation::Union => lowered.add_at_least(&[left, right], 1, control, None),
        SetOperation::Intersection => lowered.add_at_least(&[left, right], 2, control, None),
        SetOperation::Difference => lowered.add_at_least(&[left, !right], 2, control, None),
        SetOperation::SymmetricDifference => {
            lowered.add_row(vec![(1, left.var), (-1, right.var)], Relation::Ne, 0, control, None);
        }
    }
}
