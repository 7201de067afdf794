//! The propagators for large constraints, on small cases: every threshold counts as passed.

use super::claims::Claim;
use super::constraints::extremum;
use super::generator::Generator;
use super::globals::*;
use super::{check, constraints};
use crate::model::{Constraint, Counting, Loads, Strength};
use crate::tuning::large::with_all_large;

/// Lists the generators, and gives each a test, alone and among other constraints.
macro_rules! generators {
    ($($name:ident),* $(,)?) => {
        pub(crate) const LARGE: &[fn(&mut Generator) -> Claim] = &[$($name),*];

        mod tests {
            $(#[test]
            fn $name() {
                super::check_large(super::$name);
            })*
        }
    };
}

generators! {
    all_different, inverse, permutations, loads, packing, cardinality, value_count, circuit,
    reachable, network_flow, extremum, acyclic,
}

/// Deferred filtering promises only to be right.
fn check_large(generate: fn(&mut Generator) -> Claim) {
    with_all_large(|| {
        check(|case| {
            generate(case);
            Claim::Checks
        });
        check(|case| constraints::among_others(case, generate));
    });
}

#[test]
fn a_long_lex_is_domain_consistent() {
    with_all_large(|| super::check_global(lex));
}

/// An `inverse` whose entries all point into the other array, which may be the same one.
fn permutations(case: &mut Generator) -> Claim {
    let (is_symmetric, first) = (case.rng.bool(), case.rng.i64(-1..=1));
    let count = if is_symmetric { case.rng.usize(3..=5) } else { 3 };
    let mut array =
        || case.many(count..=count, |case| case.int_in(first..=first + count as i64 - 1));
    let one = array();
    let other = if is_symmetric { one.clone() } else { array() };
    let arrays = [one.into(), other.into()];
    case.add(Constraint::Counting(Counting::Inverse { arrays, firsts: [first; 2] }));
    Claim::Checks
}

/// Weighted items, and bins that they nearly fill. Now and then a value has no bin.
fn packing(case: &mut Generator) -> Claim {
    let vars = case.many(1..=4, |case| case.int_in(0..=3));
    let weights: Box<[i64]> = vars.iter().map(|_| case.rng.i64(0..=3)).collect();
    let bins: Vec<i64> = vars.iter().map(|&var| case.value_of(var)).collect();
    let values: Box<[i64]> = (0..=3).filter(|_| case.rng.u32(..6) > 0).collect();
    let total = |value: &i64| {
        let items = bins.iter().zip(&weights).filter(|item| item.0 == value);
        let load: i64 = items.map(|item| item.1).sum();
        let other = case.rng.i64(0..=4);
        case.var_with(vec![load, other])
    };
    let totals = values.iter().map(total).collect();
    let loads = Loads { vars: vars.into(), weights, values, totals, strength: Strength::Bounds };
    case.add(Constraint::Counting(Counting::Loads(Box::new(loads))));
    Claim::Checks
}
