//! Clauses, conjunctions, short parities and membership, as rows on 0-1 columns.

use super::builder::Builder;
use super::conjunctions::Conjunctions;
use super::sum::Sum;
use crate::engine::Atom;
use crate::model::{Control, IntSet, Literal, Var};

/// A parity takes a row for each assignment that it forbids.
const MAX_PARITY: usize = 4;
/// A range of up to this many values is a sum of equalities, and a longer one a pair of bounds.
const MAX_LISTED: i64 = 3;

pub(super) fn clause(
    builder: &mut Builder<'_>,
    conjunctions: &mut Conjunctions,
    literals: &[Literal],
    control: Control,
) {
    let (holds, fails) = builder.conditions(control);
    let atoms: Vec<Atom> = literals.iter().map(|&literal| builder.holds(literal)).collect();
    disjunction(builder, conjunctions, &atoms, holds, fails);
}

pub(super) fn conjunction(
    builder: &mut Builder<'_>,
    conjunctions: &mut Conjunctions,
    literals: &[Literal],
    control: Control,
) {
    let (holds, fails) = builder.conditions(control);
    let atoms: Vec<Atom> = literals.iter().map(|&literal| !builder.holds(literal)).collect();
    disjunction(builder, conjunctions, &atoms, fails, holds);
}

/// Under `some` one of the atoms is true, and under `none` none is.
fn disjunction(
    builder: &mut Builder<'_>,
    conjunctions: &mut Conjunctions,
    atoms: &[Atom],
    some: Sum,
    none: Sum,
) {
    let store = builder.store;
    if !some.is_constant(0) && !atoms.iter().any(|&atom| store.entails(atom)) {
        let count = atoms.iter().map(|&atom| builder.atom(atom)).sum();
        builder.at_most(some, count);
    }
    if !none.is_constant(0) {
        let negations: Vec<Atom> = atoms.iter().map(|&atom| !atom).collect();
        conjunctions.add(builder, none, &negations);
    }
}

pub(super) fn xor(builder: &mut Builder<'_>, literals: &[Literal], control: Control) {
    if literals.len() >= MAX_PARITY {
        return;
    }
    let (holds, fails) = builder.conditions(control);
    let values: Vec<Sum> = literals.iter().map(|&literal| builder.literal(literal)).collect();
    for assignment in 0..1_u32 << values.len() {
        let differs = |(place, value): (usize, &Sum)| match assignment >> place & 1 {
            0 => value.clone(),
            _ => value.clone().complement(),
        };
        let forbids = if assignment.count_ones() % 2 == 0 { &holds } else { &fails };
        builder.at_most(forbids.clone(), values.iter().enumerate().map(differs).sum());
    }
}

pub(super) fn member(builder: &mut Builder<'_>, var: Var, set: &IntSet, control: Control) {
    if control == Control::Always || !builder.has_room(3 * set.ranges().len() as u64) {
        return;
    }
    let (operand, mut is_member) = (builder.operand(var), Sum::default());
    for &(min, max) in set.ranges() {
        is_member = is_member
            + if max.saturating_sub(min) < MAX_LISTED {
                (min..=max).map(|value| builder.takes(var, value)).sum()
            } else {
                builder.atom(operand.at_least(min)) - builder.atom(!operand.at_most(max))
            };
    }
    reify(builder, is_member, control);
}

/// Ties a 0-1 expression to its control.
pub(super) fn reify(builder: &mut Builder<'_>, truth: Sum, control: Control) {
    let (holds, _) = builder.conditions(control);
    match control {
        Control::Iff(_) => builder.equal(holds, truth),
        Control::If(_) | Control::Always => builder.at_most(holds, truth),
    };
}
