//! Look-ups such as `arrival[next[i]]`, where the indices are a permutation. The results are then
//! the members in another order, and have the same sum. This is what bounds the length of a route
//! that is stated by its arrival times.

use std::collections::BTreeMap;

use super::builder::Builder;
use super::sum::Sum;
use crate::model::{Constraint, Counting, Graph, IntSet, Var};

/// No more groups of distinct variables than this are tried for one array.
const MAX_TRIES: usize = 4;

pub(super) fn relax(builder: &mut Builder<'_>) {
    let constraints = &builder.model.constraints;
    // By variable: the groups of distinct variables that it is in.
    let mut groups = BTreeMap::<Var, Vec<usize>>::new();
    for (number, vars) in constraints.iter().flat_map(distinct_groups).enumerate() {
        vars.iter().for_each(|&var| groups.entry(var).or_default().push(number));
    }
    // By array, its first index and a group: the result for each index of the group.
    let mut lookups = BTreeMap::<(&[Var], i64, usize), BTreeMap<Var, Var>>::new();
    for constraint in constraints {
        if let Constraint::Element { index, first, array, result } = constraint
            && let Some(numbers) = groups.get(index)
            && array.iter().any(|&member| builder.size(member) > 1)
            && !builder.model.is_float(*result)
        {
            for &number in numbers.iter().take(MAX_TRIES) {
                lookups.entry((array, *first, number)).or_default().insert(*index, *result);
            }
        }
    }
    for ((array, first, _), results) in lookups {
        let values = results.keys().flat_map(|&index| builder.operand(index).values(builder.store));
        let values = IntSet::from_values(values);
        if values.size() == results.len() as u128 {
            let members = values.values().map(|value| builder.var(array[(value - first) as usize]));
            let members: Sum = members.sum();
            let results = results.into_values().map(|result| builder.var(result)).sum();
            builder.equal(members, results);
        }
    }
}

fn distinct_groups(constraint: &Constraint) -> Option<&[Var]> {
    match constraint {
        Constraint::Graph(Graph::Circuit { successors, .. }) => Some(successors),
        Constraint::Counting(Counting::AllDifferent { vars, except, .. }) if except.is_empty() => {
            Some(vars)
        }
        _ => None,
    }
}
