//! The forms that constraints take in large models, forced on small cases.

use super::claims::Claim;
use super::constraints::among_others;
use super::generator::Generator;
use super::{extensional, find_fault, globals, post_within};
use crate::encode::{Encoding, Limits};
use crate::engine::Engine;
use crate::model::{Constraint, Lookups, Model, Var};

/// Checks what `generate` makes, alone and among other constraints.
fn check_as_large(generate: fn(&mut Generator) -> Claim) {
    let encode = |model: &Model, engine: &mut Engine| {
        post_within(model, engine, Encoding::DEFAULT, Some(Limits::LEAST), false)
    };
    let mixed = |case: &mut Generator| {
        if case.rng.u32(..3) == 0 { among_others(case, generate) } else { generate(case) }
    };
    if let Err((fault, detail)) = find_fault(mixed, &encode) {
        panic!("{fault:?}: {detail}");
    }
}

fn add_lookups(case: &mut Generator, most: usize, array: Vec<Var>) {
    let first = case.pick(&[1, 1, 0, -2]);
    let pairs = case.many(1..=most, |case| {
        let (index, cell) =
            (case.int_in(first - 1..=first + array.len() as i64), case.pick(&array));
        let mut values = case.many(0..=6, Generator::value);
        values.push(case.value_of(cell));
        [index, if case.rng.u32(..4) == 0 { case.int() } else { case.var_with(values) }]
    });
    case.add(Constraint::Lookups(Box::new(Lookups { first, array: array.into(), pairs })));
}

#[test]
fn lookups_in_constants() {
    super::check_global(|case| {
        let array = case.many(1..=12, |case| case.constant_with(Generator::value));
        add_lookups(case, 2, array);
        Claim::Custom(bounds_are_supported)
    });
}

/// Each bound of each index and result belongs to an entry that the other variable allows too.
fn bounds_are_supported(constraint: &Constraint, domains: &[Vec<i64>]) -> bool {
    let Constraint::Lookups(lookups) = constraint else { return false };
    lookups.pairs.iter().all(|pair| {
        let own = pair.map(|var| &domains[var.index()]);
        let value =
            |index: i64| domains[lookups.array[(index - lookups.first) as usize].index()][0];
        let entries = own[0].iter().map(|&index| [index, value(index)]);
        let supported = entries.filter(|entry| own[1].contains(&entry[1]));
        (0..2).all(|part| {
            let values = supported.clone().map(|entry| entry[part]);
            values.clone().min() == own[part].first().copied()
                && values.max() == own[part].last().copied()
        })
    })
}

#[test]
fn lookups_in_variables() {
    check_as_large(|case| {
        let array = case.many(1..=4, |case| {
            let values = case.many(1..=3, Generator::value);
            case.var_with(values)
        });
        add_lookups(case, 3, array);
        Claim::Checks
    });
}

#[test]
fn cumulative() {
    check_as_large(globals::cumulative);
    check_as_large(globals::crowded_cumulative);
}

#[test]
fn disjunctive() {
    check_as_large(globals::disjunctive);
    check_as_large(globals::shared_resources);
}

#[test]
fn boxes() {
    check_as_large(globals::boxes);
}

#[test]
fn regular() {
    check_as_large(extensional::regular);
}

#[test]
fn wide_table() {
    check_as_large(|case| {
        extensional::long_table(case);
        Claim::Checks
    });
}

#[test]
fn cost_regular() {
    check_as_large(extensional::loose_cost_regular);
}
