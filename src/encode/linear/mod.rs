//! Linear constraints, each posted in the cheapest form that fits it.

mod domain;
mod eager;
mod partial_sums;

pub(super) use domain::post as post_domain;

use super::boolean::link;
use super::encoder::{Encoded, Encoder, Halt};
use crate::engine::{Atom, Engine, IntVar, Lit, View};
use crate::model::{Control, Relation, Strength, Var};
use crate::propagators::Operand;
use crate::propagators::compare::{Equal, NotEqual};
use crate::propagators::linear::{
    AtMost, Difference, IncrementalAtMost, LinearEqual, LinearNotEqual, Sum,
};
use crate::tuning::propagators::{INCREMENTAL_TERMS, MAX_LISTED_DIVIDEND};

pub(super) fn post(
    encoder: &mut Encoder<'_>,
    terms: &[(i64, Var)],
    relation: Relation,
    rhs: i128,
    control: Control,
    strength: Strength,
) -> Encoded {
    let (holds, fails) = encoder.conditions(control);
    let mut sum = sum_of(encoder, terms, rhs)?;
    if (relation, holds) != (Relation::Eq, Lit::TRUE) && restates_division(encoder, &sum) {
        name_total(encoder, &mut sum)?;
    }
    let (equal, unequal) = match relation {
        Relation::Le => {
            if fails != Lit::FALSE {
                encoder.orders.insert(&sum, holds);
                post_at_most(encoder, sum.negated(-1), fails)?;
            }
            return post_at_most(encoder, sum, holds);
        }
        Relation::Eq => (holds, fails),
        Relation::Ne => (fails, holds),
    };
    if unequal != Lit::FALSE {
        post_not_equal(encoder, sum.clone(), unequal)?;
    }
    if strength == Strength::Domain && equal == Lit::TRUE {
        return domain::post(encoder, sum);
    }
    post_equal(encoder, sum, equal)
}

/// The atom that a constraint on one integer amounts to.
pub(super) fn as_atom(
    encoder: &mut Encoder<'_>,
    terms: &[(i64, Var)],
    relation: Relation,
    rhs: i128,
) -> Option<Atom> {
    let [_] = terms else { return None };
    let sum = sum_of(encoder, terms, rhs).ok()?;
    let (at_most, equal) = match sum.bools[..] {
        [] => (sum.int_at_most(sum.rhs), sum.int_equals(sum.rhs)),
        [(weight, lit), ..] => {
            let term = Operand::Bool { lit, low: 0, high: weight.try_into().ok()? };
            let rhs = sum.rhs.try_into().ok().filter(|&rhs| rhs < i64::MAX)?;
            (term.at_most(rhs), term.equals(rhs))
        }
    };
    Some(match relation {
        Relation::Le => at_most,
        Relation::Eq => equal,
        Relation::Ne => !equal,
    })
}

fn sum_of(encoder: &mut Encoder<'_>, terms: &[(i64, Var)], rhs: i128) -> Result<Sum, Halt> {
    let terms: Vec<_> =
        terms.iter().map(|&(coefficient, var)| (coefficient, encoder.operand(var))).collect();
    Ok(Sum::new(terms, rhs, encoder.store())?)
}

/// Posts `sum(terms) relation rhs` under `condition`, for decompositions.
pub(super) fn post_views(
    encoder: &mut Encoder<'_>,
    terms: impl IntoIterator<Item = (i64, impl Into<Operand>)>,
    relation: Relation,
    rhs: i64,
    condition: Lit,
) -> Encoded {
    let terms = terms.into_iter().map(|(factor, view)| (factor, view.into()));
    let sum = Sum::new(terms, rhs.into(), encoder.store())?;
    match relation {
        Relation::Le => post_at_most(encoder, sum, condition),
        Relation::Eq => post_equal(encoder, sum, condition),
        Relation::Ne => post_not_equal(encoder, sum, condition),
    }
}

pub(super) fn post_at_most(encoder: &mut Encoder<'_>, mut sum: Sum, condition: Lit) -> Encoded {
    if encoder.store().is_false(condition) {
        return Ok(());
    }
    sum.reduce();
    let unless = !condition.holds();
    let (least, greatest) = sum.int_range(encoder.store());
    if least > sum.rhs {
        return encoder.require(unless);
    }
    let too_heavy: Vec<_> = sum.bools.extract_if(.., |term| least + term.0 > sum.rhs).collect();
    too_heavy.iter().try_for_each(|&(_, lit)| encoder.clause([unless, !lit.holds()]))?;
    let excess = greatest + sum.total_weight() - sum.rhs;
    if excess <= 0 {
        return Ok(());
    }
    // A false Boolean that weighs more than the excess settles the constraint, as it would if it
    // weighed just that. Smaller weights make shorter explanations.
    for (weight, _) in sum.bools.iter_mut().filter(|term| term.0 > excess) {
        sum.rhs -= std::mem::replace(weight, excess) - excess;
    }
    if sum.ints.is_empty() && sum.bools.iter().all(|term| term.0 >= excess) {
        let negations: Vec<Lit> = sum.bools.iter().map(|term| !term.1).collect();
        return link(encoder, &negations, condition, Lit::FALSE);
    }
    if sum.len() > 2 && encoder.store().is_learning() && sum.fits_i64(encoder.store()) {
        if encoder.encoding.eager_width > 0 {
            partial_sums::totalize(encoder, &mut sum)?;
        }
        partial_sums::split_if_long(encoder, &mut sum);
    }
    match (&sum.ints[..], &sum.bools[..]) {
        ([_], [] | [_]) => {
            encoder.clause([unless, sum.int_at_most(sum.rhs)])?;
            if let [(weight, lit)] = sum.bools[..] {
                encoder.clause([unless, !lit.holds(), sum.int_at_most(sum.rhs - weight)])?;
            }
        }
        _ if !sum.fits_i64(encoder.store()) => {
            encoder.engine.add_propagator(AtMost::<i128>::new(&sum, condition, encoder.store()));
        }
        (&[(1, first), (1, second)], []) => {
            let edge = Difference { vars: [first, second], limit: sum.rhs as i64, condition };
            if eager::difference(encoder, &edge)? {
                return Ok(());
            }
            if encoder.encoding.precedence_graph {
                encoder.precedences.push((edge, encoder.engine.author()));
            } else {
                encoder.engine.add_propagator(edge);
            }
        }
        _ if sum.len() < INCREMENTAL_TERMS => {
            encoder.engine.add_propagator(AtMost::<i64>::new(&sum, condition, encoder.store()));
        }
        _ => {
            let propagator = IncrementalAtMost::new(&sum, condition, &mut encoder.engine.store);
            encoder.engine.add_propagator(propagator);
        }
    }
    Ok(())
}

fn post_equal(encoder: &mut Encoder<'_>, mut sum: Sum, condition: Lit) -> Encoded {
    if encoder.store().is_false(condition) {
        return Ok(());
    }
    if !sum.reduce() {
        return encoder.require(!condition.holds());
    }
    if sum.ints.len() <= 1 && sum.bools.is_empty() {
        return encoder.implies(condition.holds(), sum.int_equals(sum.rhs));
    }
    encoder.equations.add(&sum, 0, condition, &encoder.engine.store);
    if let Some(views) =
        as_two_sides(encoder, &sum).filter(|views| views.iter().all(|view| view.scale() == 1))
    {
        if !eager::equal(encoder, views, condition)? {
            encoder.engine.add_propagator(Equal { views, condition });
        }
        return Ok(());
    }
    let is_plain = encoder.store().is_true(condition) && encoder.encoding.eager_width == 0;
    if is_plain && sum.bools.is_empty() && sum.fits_i64(encoder.store()) {
        // A fixed length lets the compiler unroll the loops.
        let add = match sum.ints.len() {
            2 => add_equal::<2>,
            3 => add_equal::<3>,
            4 => add_equal::<4>,
            5 => add_equal::<5>,
            6 => add_equal::<6>,
            7 => add_equal::<7>,
            8 => add_equal::<8>,
            _ => return post_both_halves(encoder, sum, condition),
        };
        add(encoder.engine, &sum);
        return Ok(());
    }
    post_both_halves(encoder, sum, condition)
}

fn add_equal<const N: usize>(engine: &mut Engine, sum: &Sum) {
    engine.add_propagator(LinearEqual::<N>::new(sum, &engine.store));
}

fn post_both_halves(encoder: &mut Encoder<'_>, sum: Sum, condition: Lit) -> Encoded {
    post_at_most(encoder, sum.negated(0), condition)?;
    post_at_most(encoder, sum, condition)
}

fn post_not_equal(encoder: &mut Encoder<'_>, mut sum: Sum, condition: Lit) -> Encoded {
    let (least, greatest) = sum.int_range(encoder.store());
    let is_reachable = (least..=greatest + sum.total_weight()).contains(&sum.rhs);
    if encoder.store().is_false(condition) || !is_reachable || !sum.reduce() {
        return Ok(());
    }
    if sum.ints.len() <= 1 && sum.len() <= 3 {
        for case in 0..1_u32 << sum.bools.len() {
            let bools =
                sum.bools.iter().enumerate().map(|(bit, &term)| (case >> bit & 1 == 1, term));
            let weight: i128 =
                bools.clone().map(|(is_on, term)| if is_on { term.0 } else { 0 }).sum();
            let differs = bools.map(|(is_on, term)| term.1.negated_if(is_on).holds());
            encoder
                .clause(differs.chain([!condition.holds(), !sum.int_equals(sum.rhs - weight)]))?;
        }
    } else if let Some(views) = as_two_sides(encoder, &sum) {
        if !eager::not_equal(encoder, views, condition)? {
            encoder.engine.add_propagator(NotEqual { views, condition });
        }
    } else {
        mirror_bools(encoder, &mut sum)?;
        encoder.engine.add_propagator(LinearNotEqual {
            terms: sum.ints.into(),
            rhs: sum.rhs,
            condition,
        });
    }
    Ok(())
}

/// Whether `sum` has a wide dividend and its own result, as `7 * (x div 7) + x mod 7 - x` does.
fn restates_division(encoder: &Encoder<'_>, sum: &Sum) -> bool {
    let has = |var: IntVar| sum.ints.iter().any(|term| term.1.positive() == var);
    let mut dividends = sum.ints.iter().filter_map(|term| encoder.shared.dividend_of(term.1));
    sum.bools.is_empty()
        && sum.ints.len() > 2
        && dividends.any(|var| encoder.store().size(var) > MAX_LISTED_DIVIDEND && has(var))
        && sum.fits_i64(encoder.store())
}

/// Replaces the terms by a new variable, whose values congruence reasoning can then narrow.
fn name_total(encoder: &mut Encoder<'_>, sum: &mut Sum) -> Encoded {
    let (least, greatest) = sum.int_range(encoder.store());
    let total = encoder.new_int(least as i64, greatest as i64).var();
    let mut ints = std::mem::replace(&mut sum.ints, vec![(1, total)]);
    ints.push((1, -total));
    post_equal(encoder, Sum { ints, bools: Vec::new(), rhs: 0 }, Lit::TRUE)
}

/// Two views that are equal exactly when a sum of two integers equals its right-hand side.
fn as_two_sides(encoder: &Encoder<'_>, sum: &Sum) -> Option<[View; 2]> {
    let (&[left, right], []) = (&sum.ints[..], &sum.bools[..]) else { return None };
    Some([
        encoder.store().affine(left.1, left.0, 0)?,
        encoder.store().affine(right.1, -right.0, sum.rhs)?,
    ])
}

/// Turns the Boolean terms into integer ones.
fn mirror_bools(encoder: &mut Encoder<'_>, sum: &mut Sum) -> Encoded {
    for (weight, lit) in std::mem::take(&mut sum.bools) {
        let mirror = encoder.mirror(lit.negated_if(lit.is_negated()))?;
        sum.ints.push((weight, if lit.is_negated() { -mirror } else { mirror }));
        sum.rhs -= if lit.is_negated() { weight } else { 0 };
    }
    Ok(())
}
