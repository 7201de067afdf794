//! Membership of a constant set, as clauses.

use std::iter::once;

use super::Operand;
use super::poster::{Poster, Posting};
use crate::engine::Lit;
use crate::model::{Control, IntSet, Var};
use crate::tuning::propagators::MAX_LISTED;

pub(super) fn post(poster: &mut Poster<'_>, var: Var, set: &IntSet, control: Control) -> Posting {
    let operand = poster.operand(var);
    let (holds, fails) = poster.conditions(control);
    implies_member(poster, holds, operand, set)?;
    implies_member(poster, fails, operand, &set.complement())
}

pub(super) fn implies_member(
    poster: &mut Poster<'_>,
    condition: Lit,
    operand: Operand,
    set: &IntSet,
) -> Posting {
    if poster.store().is_false(condition) {
        return Ok(());
    }
    if poster.store().is_true(condition) {
        return poster.restrict(operand, set);
    }
    let unless = !condition.holds();
    let (min, max) = (operand.min(poster.store()), operand.max(poster.store()));
    let set = set.intersection(&IntSet::range(min, max));
    let Some((least, greatest)) = set.bounds() else { return poster.require(unless) };
    poster.clause([unless, operand.at_least(least)])?;
    poster.clause([unless, operand.at_most(greatest)])?;
    for pair in set.ranges().windows(2) {
        let (below, above) = (pair[0].1, pair[1].0);
        match few_values(poster, operand, &[(below + 1, above - 1)]) {
            Some(gap) => {
                gap.iter().try_for_each(|&value| poster.clause([unless, !operand.equals(value)]))?
            }
            None => poster.clause([unless, operand.at_most(below), operand.at_least(above)])?,
        }
    }
    // Bounds alone cannot tell when the last member has been removed from between them.
    match few_values(poster, operand, set.ranges()) {
        Some(members) if set.ranges().len() > 1 || (least > min && greatest < max) => {
            poster.clause(once(unless).chain(members.iter().map(|&value| operand.equals(value))))
        }
        _ => Ok(()),
    }
}

/// The values of `operand` in `ranges`, unless there are too many to list.
fn few_values(poster: &Poster<'_>, operand: Operand, ranges: &[(i64, i64)]) -> Option<Vec<i64>> {
    let within = |&(min, max): &(i64, i64)| operand.values_within(poster.store(), min, max);
    let values: Vec<i64> = ranges.iter().flat_map(within).take(MAX_LISTED + 1).collect();
    (values.len() <= MAX_LISTED).then_some(values)
}
