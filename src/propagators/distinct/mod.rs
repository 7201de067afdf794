//! Constraints on how often each value is taken.

mod flow;
mod hall;
mod loads;
mod value_count;
mod values;

pub(super) use loads::post as post_loads;
pub(super) use value_count::post as post_value_count;

use super::poster::{Halt, Poster, Posting};
use crate::engine::{Store, View};
use crate::model::{IntSet, Strength, Var};
use crate::tuning::propagators::MAX_PERMUTATION_PAIRS;

pub(super) fn post_all_different(
    poster: &mut Poster<'_>,
    vars: &[Var],
    except: &IntSet,
    strength: Strength,
) -> Posting {
    let views = poster.views(vars)?;
    post_distinct(poster, &views, except, strength)
}

pub(super) fn post_distinct(
    poster: &mut Poster<'_>,
    views: &[View],
    except: &IntSet,
    strength: Strength,
) -> Posting {
    if let Some(values) = scarce_values(views, poster.store()).filter(|_| except.is_empty()) {
        if values.size() < views.len() as u128 {
            return Err(Halt::Unsatisfiable);
        }
        // In a permutation each value is also taken, which is a fact worth learning from.
        if poster.store().is_learning()
            && strength != Strength::Value
            && views.len().pow(2) <= MAX_PERMUTATION_PAIRS
        {
            for value in values.values() {
                poster.clause(views.iter().map(|view| view.equals(value)))?;
            }
        }
    }
    values::post(poster.engine, views, except);

    let may_rest = strength == Strength::Default;
    let limits = |value| {
        [0, if except.contains(value) { views.len() as i64 } else { 1 }].map(View::constant)
    };
    match strength {
        _ if views.len() < 3 => {}
        Strength::Value => {}
        Strength::Domain if flow::fits(views, false, poster.store()) => {
            flow::post(poster.engine, views, limits, may_rest)
        }
        _ if except.is_empty() => hall::post(poster.engine, views, may_rest),
        _ => {}
    }
    Ok(())
}

/// The number of pairs of a view and a value that it can take.
fn choice_count(views: &[View], store: &Store) -> u64 {
    views.iter().map(|&view| store.size(view)).fold(0, u64::saturating_add)
}

/// The values that the views can take, if there are no more of them than views.
fn scarce_values(views: &[View], store: &Store) -> Option<IntSet> {
    let mut union = IntSet::default();
    for &view in views {
        if store.size(view) > views.len() as u64 {
            return None;
        }
        let bounds = IntSet::range(store.min(view), store.max(view));
        if bounds.intersection(&union) != bounds {
            let own = store.values(view).map(|value| (value, value));
            union = IntSet::from_ranges(own.chain(union.ranges().iter().copied()));
        }
        if union.size() > views.len() as u128 {
            return None;
        }
    }
    Some(union)
}

/// With a literal for each pair of indices, unit propagation does all that channelling can.
pub(super) fn post_inverse(
    poster: &mut Poster<'_>,
    arrays: &[Box<[Var]>; 2],
    firsts: [i64; 2],
) -> Posting {
    let arrays = arrays.each_ref().map(|array| poster.operands(array));
    for (own, other) in [(0, 1), (1, 0)] {
        let Some(last) = (firsts[other] + arrays[other].len() as i64).checked_sub(1) else {
            continue;
        };
        for (index, operand) in (firsts[own]..).zip(&arrays[own]) {
            for value in
                operand.values_within(poster.store(), firsts[other], last).collect::<Vec<_>>()
            {
                let partner = arrays[other][(value - firsts[other]) as usize];
                poster.implies(operand.equals(value), partner.equals(index))?;
            }
        }
    }
    Ok(())
}
