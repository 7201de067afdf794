//! Constraints in which an integer picks an element of a set, or a set from an array.

use super::{has, samples};
use crate::engine::{Atom, Lit};
use crate::model::{IntSet, SetVar, Var};
use crate::propagators::element;
use crate::propagators::member::implies_member;
use crate::propagators::poster::{Poster, Posting};

pub(super) fn post_contains(
    poster: &mut Poster<'_>,
    set: &SetVar,
    element: Var,
    (holds, fails): (Lit, Lit),
) -> Posting {
    let (element, size) = (poster.operand(element), poster.operand(set.cardinality));
    implies_member(poster, holds, element, &set.possible())?;
    implies_member(poster, fails, element, &set.sure.complement())?;
    poster.implies(holds.holds(), size.at_least(1))?;
    set.members.iter().try_for_each(|&(value, member)| {
        let member = poster.lit(member.into()).holds();
        poster.clause([!holds.holds(), element.differs(value), member])?;
        poster.clause([!fails.holds(), element.differs(value), !member])
    })
}

pub(super) fn post_element(
    poster: &mut Poster<'_>,
    index: Var,
    array: &[SetVar],
    result: &SetVar,
) -> Posting {
    let sizes: Vec<Var> = array.iter().map(|set| set.cardinality).collect();
    let operand = poster.operand(index);
    poster.restrict(operand, &IntSet::range(1, array.len() as i64))?;
    element::post(poster, index, 1, &sizes, result.cardinality)?;
    let choice = |place: i64| (operand.equals(place), &array[place as usize - 1]);
    let choices: Vec<(Atom, &SetVar)> = operand.values(poster.store()).map(choice).collect();
    for element in samples(choices.iter().map(|choice| choice.1).chain([result])) {
        for is_missing in [false, true] {
            let outcome = has(poster, result, element).negated_if(is_missing).holds();
            let mut supports = vec![!outcome];
            for &(is_chosen, set) in &choices {
                let source = has(poster, set, element).negated_if(is_missing).holds();
                poster.clause([!is_chosen, !outcome, source])?;
                supports.extend((!poster.store().entails(!source)).then_some(is_chosen));
            }
            if supports.len() <= choices.len() {
                poster.clause(supports.iter().copied())?;
            }
        }
    }
    Ok(())
}
