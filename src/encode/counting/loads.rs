//! `global_cardinality` and `bin_packing_load`: a pseudo-Boolean sum for each value, and one that
//! adds up the totals. With too many pairs of a variable and a value, the filtering is deferred.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::encode::encoder::{Encoded, Encoder, Halt};
use crate::encode::linear::post_views;
use crate::engine::{Lit, Store, View};
use crate::model::{IntSet, Loads, MAX_VALUE, Relation, Strength};
use crate::propagators::counting::flow;
use crate::propagators::{Operand, deferred};
use crate::tuning::large::COUNTED_PAIRS;

pub(super) fn post(encoder: &mut Encoder<'_>, loads: &Loads) -> Encoded {
    let (vars, totals) = (encoder.operands(&loads.vars), encoder.operands(&loads.totals));
    let weight =
        loads.weights.iter().try_fold(0_i64, |sum, weight| sum.checked_add(weight.checked_abs()?));
    let weight = weight.ok_or(Halt::Refused("its weights add up to more than 2^63"))?;
    let bins = loads.values.len() as u64;
    let pairs = vars.iter().map(|var| var.size(encoder.store()).min(bins)).sum();
    if COUNTED_PAIRS.is_passed_by_pairs(pairs, vars.len()) && can_defer(loads, weight) {
        post_deferred(encoder, loads, weight)?;
    } else {
        post_sums(encoder, loads, &vars, &totals)?;
    }
    post_flow(encoder, loads, totals)
}

/// Whether no weight is negative, and no number comes near overflow.
fn can_defer(loads: &Loads, weight: i64) -> bool {
    loads.weights.iter().all(|&weight| weight >= 0)
        && loads.values.iter().all(|value| (-MAX_VALUE..=MAX_VALUE).contains(value))
        && weight.checked_mul(2 * loads.values.len() as i64 + 4).is_some()
}

fn post_deferred(encoder: &mut Encoder<'_>, loads: &Loads, weight: i64) -> Encoded {
    let (items, mut bins) = (encoder.views(&loads.vars)?, BTreeMap::new());
    for (&value, total) in loads.values.iter().zip(encoder.views(&loads.totals)?) {
        encoder.restrict(total, &IntSet::range(0, weight))?;
        if let Some(same) = bins.insert(value, total) {
            post_views(encoder, [(1, total), (-1, same)], Relation::Eq, 0, Lit::TRUE)?;
        }
    }
    let store = encoder.store();
    let taken = IntSet::from_ranges(items.iter().map(|&item| (store.min(item), store.max(item))));
    let is_closed = taken.intersection(&IntSet::from_values(bins.keys().copied())) == taken;
    let spare = if is_closed { View::constant(0) } else { encoder.new_int(0, weight) };
    let totals: Box<[View]> = bins.values().copied().chain([spare]).collect();
    let (values, weights) = (bins.into_keys().collect(), loads.weights.clone());
    let (engine, vacancies) = (&mut *encoder.engine, &mut encoder.deferral.vacancies);
    deferred::loads::post(engine, items, weights, values, totals.clone(), vacancies);
    deferred::sum::post(engine, totals.iter().map(|&total| -total).collect(), -weight);
    deferred::sum::post(engine, totals, weight);
    Ok(())
}

/// For each of `values`, the indices of the variables that can take it.
fn takers(vars: &[Operand], values: &[i64], store: &Store) -> FxHashMap<i64, Vec<usize>> {
    let mut takers: FxHashMap<_, _> = values.iter().map(|&value| (value, Vec::new())).collect();
    for (index, var) in vars.iter().enumerate() {
        if var.size(store) < takers.len() as u64 {
            for value in var.values(store) {
                takers.entry(value).and_modify(|indices| indices.push(index));
            }
        } else {
            let possible = takers.iter_mut().filter(|entry| var.contains(store, *entry.0));
            possible.for_each(|entry| entry.1.push(index));
        }
    }
    takers
}

fn post_sums(
    encoder: &mut Encoder<'_>,
    loads: &Loads,
    vars: &[Operand],
    totals: &[Operand],
) -> Encoded {
    let takers = takers(vars, &loads.values, encoder.store());
    for (&value, &total) in loads.values.iter().zip(totals) {
        let mut terms = vec![(-1, total)];
        for &index in &takers[&value] {
            let lit = encoder.engine.store.lit(vars[index].equals(value));
            terms.extend(
                (lit != Lit::FALSE).then(|| (loads.weights[index], Operand::indicator(lit))),
            );
        }
        post_views(encoder, terms, Relation::Eq, 0, Lit::TRUE)?;
    }
    let distinct = loads.values.iter().copied().zip(totals.iter().copied()).collect();
    post_grand_total(encoder, vars, &loads.weights, &distinct)
}

fn post_flow(encoder: &mut Encoder<'_>, loads: &Loads, totals: Vec<Operand>) -> Encoded {
    let is_default = loads.strength == Strength::Default && loads.values.len() > 1;
    if (loads.strength == Strength::Domain || is_default)
        && loads.weights.iter().all(|&weight| weight == 1)
    {
        let views = encoder.views(&loads.vars)?;
        let distinct: FxHashMap<i64, Operand> = loads.values.iter().copied().zip(totals).collect();
        let counts =
            distinct.into_iter().map(|(value, total)| Ok((value, [encoder.view_of(total)?; 2])));
        let counts: FxHashMap<i64, [View; 2]> = counts.collect::<Result<_, Halt>>()?;
        let free = [0, views.len() as i64].map(View::constant);
        if flow::fits(&views, is_default, encoder.store()) {
            flow::post(
                encoder.engine,
                &views,
                |value| counts.get(&value).copied().unwrap_or(free),
                is_default,
            );
        }
    }
    Ok(())
}

/// The totals add up to the weight of the variables that take one of the values.
fn post_grand_total(
    encoder: &mut Encoder<'_>,
    vars: &[Operand],
    weights: &[i64],
    totals: &FxHashMap<i64, Operand>,
) -> Encoded {
    let (store, values) = (encoder.store(), IntSet::from_values(totals.keys().copied()));
    let (mut least, mut most) = (0, 0);
    for (var, &weight) in vars.iter().zip(weights) {
        let is_sure = var.values(store).all(|value| values.contains(value));
        least += if is_sure { weight } else { weight.min(0) };
        most += if is_sure { weight } else { weight.max(0) };
    }
    post_views(encoder, totals.values().map(|&total| (1, total)), Relation::Le, most, Lit::TRUE)?;
    post_views(encoder, totals.values().map(|&total| (-1, total)), Relation::Le, -least, Lit::TRUE)
}
