//! `all_different`, `inverse`, loads and `nvalue`, as rows on the value encodings.

use std::collections::BTreeMap;

use super::builder::Builder;
use super::sum::Sum;
use crate::model::{Counting, IntSet, Loads, Var};
use crate::propagators::lp::Structure;

pub(super) fn relax(builder: &mut Builder<'_>, global: &Counting) {
    match global {
        Counting::AllDifferent { vars, except, .. } => all_different(builder, vars, except),
        Counting::Loads(loads) => relax_loads(builder, loads),
        Counting::ValueCount { vars, count } => value_count(builder, vars, *count),
        Counting::Inverse { .. } => {}
    }
}

/// By value: for each variable that can take it, whether it does.
pub(super) fn takers(builder: &mut Builder<'_>, vars: &[Var]) -> BTreeMap<i64, Vec<Sum>> {
    let mut takers = BTreeMap::<i64, Vec<Sum>>::new();
    for &var in vars {
        for (value, takes) in builder.encode(var) {
            takers.entry(value).or_default().push(takes);
        }
    }
    takers
}

fn all_different(builder: &mut Builder<'_>, vars: &[Var], except: &IntSet) {
    if builder.can_encode(vars) {
        let takers = takers(builder, vars);
        let is_permutation = except.is_empty() && takers.len() == vars.len();
        for (_, takers) in takers.into_iter().filter(|entry| !except.contains(entry.0)) {
            builder.between(is_permutation.then_some(1), takers.into_iter().sum(), Some(1));
        }
    } else if except.is_empty()
        && let Some(members) = builder.vars(vars).into_iter().map(Sum::affine).collect()
    {
        builder.structures.push(Structure::AllDifferent(members));
    }
}

/// The two arrays share one matrix of columns. Call it before they can have got others.
pub(super) fn inverse(builder: &mut Builder<'_>, arrays: &[Box<[Var]>; 2], firsts: [i64; 2]) {
    if !builder.can_encode(&arrays.concat()) {
        return;
    }
    for (index, &var) in (firsts[0]..=i64::MAX).zip(&arrays[0]) {
        for (value, takes) in builder.encode(var) {
            let place = value.checked_sub(firsts[1]).and_then(|place| usize::try_from(place).ok());
            if let Some(&partner) = place.and_then(|place| arrays[1].get(place)) {
                builder.identify(builder.operand(partner).equals(index), takes);
            }
        }
    }
    arrays[1].iter().for_each(|&var| drop(builder.encode(var)));
}

fn relax_loads(builder: &mut Builder<'_>, Loads { vars, weights, values, totals, .. }: &Loads) {
    if !builder.has_room(3 * (vars.len() * values.len()) as u64) {
        return;
    }
    for (&value, &total) in values.iter().zip(totals) {
        let items = vars.iter().zip(weights);
        let load = items.map(|(&var, &weight)| builder.takes(var, value) * weight.into()).sum();
        let total = builder.var(total);
        builder.equal(load, total);
    }
}

fn value_count(builder: &mut Builder<'_>, vars: &[Var], count: Var) {
    if !builder.can_encode(&[vars, vars].concat()) {
        return;
    }
    let mut used = Sum::default();
    for takers in takers(builder, vars).into_values() {
        let is_used = builder.new_integer(0.0, 1.0);
        for takes in &takers {
            builder.at_most(takes.clone(), is_used.clone());
        }
        builder.at_most(is_used.clone(), takers.into_iter().sum());
        used = used + is_used;
    }
    let count = builder.var(count);
    builder.equal(used, count);
}
