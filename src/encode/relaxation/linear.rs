//! Sums, with a big-M under a condition. A comparison of few values goes by their encodings.

use super::boolean::reify;
use super::builder::{Builder, canonical};
use super::sum::Sum;
use crate::engine::{Atom, saturate};
use crate::model::{Control, Relation, Var};

/// `x = y` and `x != y` get rows for each value if neither has more than this many.
const MAX_COMPARED_VALUES: u64 = 24;

pub(super) fn relax(
    builder: &mut Builder<'_>,
    terms: &[(i64, Var)],
    relation: Relation,
    rhs: i128,
    control: Control,
) {
    if let Some(atom) = as_atom(builder, terms, relation, rhs) {
        return relax_atom(builder, atom, control);
    }
    let is_settled = |literal| builder.operand(literal).is_fixed(builder.store);
    let is_plain = match control {
        Control::Always => relation != Relation::Ne,
        Control::If(literal) | Control::Iff(literal) => is_settled(literal.var),
    };
    let fits = builder.is_full() && builder.has_room(2 * terms.len() as u64);
    if !is_plain && !fits {
        return;
    }
    let (mut holds, mut fails) = builder.conditions(control);
    if relation == Relation::Ne {
        (holds, fails) = (fails, holds);
    }
    let excess = |builder: &mut Builder<'_>| {
        let terms = terms.iter().map(|&(factor, var)| builder.var(var) * factor.into());
        terms.sum::<Sum>() - rhs
    };
    if relation == Relation::Le {
        let excess = excess(builder);
        builder.implies(&fails, excess.clone().complement());
        builder.implies(&holds, excess);
    } else if let Some(pair) = as_comparison(builder, terms, rhs)
        && !holds.is_constant(1)
    {
        compare_values(builder, pair, &holds, &fails);
    } else if !holds.is_constant(0) {
        let excess = excess(builder);
        builder.implies_equal(&holds, excess, Sum::default());
    }
}

/// The atom that a constraint on one variable, with a unit coefficient, comes to.
fn as_atom(
    builder: &Builder<'_>,
    terms: &[(i64, Var)],
    relation: Relation,
    rhs: i128,
) -> Option<Atom> {
    let (mut open, mut rhs) = (None, rhs);
    for &(factor, var) in terms {
        match builder.operand(var).value(builder.store) {
            Some(value) => rhs = rhs.checked_sub(i128::from(factor) * i128::from(value))?,
            None if open.replace((factor, builder.operand(var))).is_some() => return None,
            None => {}
        }
    }
    let side = match open? {
        (1, operand) => operand,
        (-1, operand) => -operand,
        _ => return None,
    };
    let rhs = saturate(rhs);
    Some(match relation {
        Relation::Le => side.at_most(rhs),
        Relation::Eq => side.equals(rhs),
        Relation::Ne => side.differs(rhs),
    })
}

fn relax_atom(builder: &mut Builder<'_>, atom: Atom, control: Control) {
    let (Control::If(literal) | Control::Iff(literal)) = control else { return };
    let (store, condition) = (builder.store, builder.holds(literal));
    let is_open = |atom: Atom| !store.entails(atom) && !store.entails(!atom);
    // Most often the literal is the atom's own.
    if is_open(atom) && is_open(condition) && canonical(atom, store) != canonical(condition, store)
    {
        let truth = builder.atom(atom);
        reify(builder, truth, control);
    }
}

/// `x` and `y`, and `x - y` where the sum meets its right side, if both have few values.
fn as_comparison(
    builder: &Builder<'_>,
    terms: &[(i64, Var)],
    rhs: i128,
) -> Option<(Var, Var, i64)> {
    let (&[(1, x), (-1, y)] | &[(-1, y), (1, x)]) = terms else { return None };
    let values = builder.size(x).max(builder.size(y));
    (builder.is_full() && values <= MAX_COMPARED_VALUES && builder.has_room(200 * values))
        .then_some((x, y, i64::try_from(rhs).ok()?))
}

fn compare_values(builder: &mut Builder<'_>, pair: (Var, Var, i64), equal: &Sum, unequal: &Sum) {
    let (x, y, difference) = pair;
    for (var, other, shift) in [(x, y, -i128::from(difference)), (y, x, difference.into())] {
        for (value, takes) in builder.encode(var) {
            let other_value = saturate(i128::from(value) + shift);
            let matches = builder.takes(other, other_value);
            builder.at_most(takes.clone() + equal.clone(), matches.clone() + 1);
            if var == x {
                builder.at_most(takes + matches + unequal.clone(), Sum::constant(2));
            }
        }
    }
}
