//! `all_different`: fixed values leave the other variables, and a filter of the strength asked for
//! does the rest.

use crate::encode::deferral::{Ranked, pair_budget, ranked_vars};
use crate::encode::encoder::{Encoded, Encoder, Halt};
use crate::engine::{Store, View};
use crate::model::{IntSet, Strength, Var};
use crate::propagators::counting::{flow, forward_checking, hall};
use crate::propagators::{Operand, deferred};
use crate::tuning::large::DISTINCT_VARS;
use crate::tuning::propagators::SCARCE_VALUES;

pub(in crate::encode) fn post(
    encoder: &mut Encoder<'_>,
    vars: &[Var],
    except: &IntSet,
    strength: Strength,
) -> Encoded {
    let views = encoder.views(vars)?;
    if DISTINCT_VARS.is_passed_by(vars.len()) {
        let ranges = vars.iter().flat_map(|&var| encoder.model.domain(var).ranges());
        if except.is_empty() && IntSet::from_ranges(ranges.copied()).size() < vars.len() as u128 {
            return Err(Halt::Unsatisfiable);
        }
        post_deferred(encoder, &views, except, strength);
    } else {
        post_eager(encoder, &views, except, strength)?;
    }
    post_filter(encoder, &views, except, strength);
    Ok(())
}

fn post_eager(
    encoder: &mut Encoder<'_>,
    views: &[View],
    except: &IntSet,
    strength: Strength,
) -> Encoded {
    if let Some(values) = scarce_values(views, encoder.store()).filter(|_| except.is_empty()) {
        if values.size() < views.len() as u128 {
            return Err(Halt::Unsatisfiable);
        }
        // In a permutation each value is also taken, which is a fact worth learning from.
        if encoder.store().is_learning() && strength != Strength::Value {
            for value in values.values() {
                encoder.clause(views.iter().map(|view| view.equals(value)))?;
            }
        }
    }
    forward_checking::post(encoder.engine, views, except);
    Ok(())
}

pub(super) fn post_deferred(
    encoder: &mut Encoder<'_>,
    views: &[View],
    except: &IntSet,
    strength: Strength,
) {
    let mut ranked = encoder.deferral.ranked.take().unwrap_or_else(|| {
        let operands = encoder.operands(&ranked_vars(&encoder.model.plan.search));
        let views = operands.into_iter().filter_map(|operand| match operand {
            Operand::Int(view) => Some(view),
            Operand::Bool { .. } => None,
        });
        let vars = views.map(|view| view.var().positive()).collect();
        Ranked { vars, pairs_left: pair_budget(encoder.model) }
    });
    let is_asked = matches!(strength, Strength::Value | Strength::Domain);
    let is_ranked = |view: View| is_asked || ranked.vars.contains(&view.var().positive());
    let losses = |&view: &View| encoder.store().size(view).min(views.len() as u64);
    let pairs: u64 = views.iter().filter(|&&view| is_ranked(view)).map(losses).sum();
    let fits = pairs <= ranked.pairs_left;
    ranked.pairs_left -= if fits { pairs } else { 0 };
    let vacancies = &mut encoder.deferral.vacancies;
    let is_eager = |view| fits && is_ranked(view);
    deferred::all_different::post(encoder.engine, views, except, is_eager, vacancies);
    encoder.deferral.ranked = Some(ranked);
}

pub(super) fn post_filter(
    encoder: &mut Encoder<'_>,
    views: &[View],
    except: &IntSet,
    strength: Strength,
) {
    let may_back_off = strength == Strength::Default;
    let limits = |value| {
        [0, if except.contains(value) { views.len() as i64 } else { 1 }].map(View::constant)
    };
    // Remainders make holes, which Hall intervals do not see.
    let is_divided = views.iter().any(|&view| {
        encoder.shared.is_dividend(view.var())
            && encoder.store().size(view) <= SCARCE_VALUES * views.len() as u64
    });
    match strength {
        _ if views.len() < 3 => {}
        Strength::Value => {}
        Strength::Domain if flow::fits(views, false, encoder.store()) => {
            flow::post(encoder.engine, views, limits, may_back_off)
        }
        Strength::Default if is_divided && flow::fits(views, true, encoder.store()) => {
            flow::post(encoder.engine, views, limits, may_back_off)
        }
        _ if except.is_empty() => hall::post(encoder.engine, views, may_back_off),
        _ => {}
    }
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
