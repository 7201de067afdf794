//! Linear constraints, each posted in the cheapest form that fits it.

mod at_most;
mod difference;
mod domain;
mod equal;
mod late;
mod not_equal;
mod sum;

pub(super) use domain::post as post_domain;
pub(crate) use late::add_at_most;
pub(super) use sum::Sum;

use super::Operand;
use super::boolean::link;
use super::compare::{Equal, NotEqual};
use super::poster::{Halt, Poster, Posting};
use crate::engine::{Atom, Engine, Lit, View};
use crate::model::{Control, Relation, Strength, Var};
use at_most::{AtMost, IncrementalAtMost};
use difference::Difference;
use equal::LinearEqual;
use not_equal::LinearNotEqual;

use crate::tuning::propagators::INCREMENTAL_TERMS;

pub(super) fn post(
    poster: &mut Poster<'_>,
    terms: &[(i64, Var)],
    relation: Relation,
    rhs: i128,
    control: Control,
    strength: Strength,
) -> Posting {
    let (holds, fails) = poster.conditions(control);
    let sum = sum_of(poster, terms, rhs)?;
    let (equal, unequal) = match relation {
        Relation::Le => {
            if fails != Lit::FALSE {
                post_at_most(poster, sum.negated(-1), fails)?;
            }
            return post_at_most(poster, sum, holds);
        }
        Relation::Eq => (holds, fails),
        Relation::Ne => (fails, holds),
    };
    if unequal != Lit::FALSE {
        post_not_equal(poster, sum.clone(), unequal)?;
    }
    if strength == Strength::Domain && equal == Lit::TRUE {
        return domain::post(poster, sum);
    }
    post_equal(poster, sum, equal)
}

/// The atom that a constraint on one integer amounts to.
pub(super) fn as_atom(
    poster: &mut Poster<'_>,
    terms: &[(i64, Var)],
    relation: Relation,
    rhs: i128,
) -> Option<Atom> {
    let [_] = terms else { return None };
    let sum = sum_of(poster, terms, rhs).ok()?;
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

fn sum_of(poster: &mut Poster<'_>, terms: &[(i64, Var)], rhs: i128) -> Result<Sum, Halt> {
    let terms: Vec<_> =
        terms.iter().map(|&(coefficient, var)| (coefficient, poster.operand(var))).collect();
    Sum::new(terms, rhs, poster.store())
}

/// Posts `sum(terms) relation rhs` under `condition`, for decompositions.
pub(super) fn post_views(
    poster: &mut Poster<'_>,
    terms: impl IntoIterator<Item = (i64, impl Into<Operand>)>,
    relation: Relation,
    rhs: i64,
    condition: Lit,
) -> Posting {
    let terms = terms.into_iter().map(|(factor, view)| (factor, view.into()));
    let sum = Sum::new(terms, rhs.into(), poster.store())?;
    match relation {
        Relation::Le => post_at_most(poster, sum, condition),
        Relation::Eq => post_equal(poster, sum, condition),
        Relation::Ne => post_not_equal(poster, sum, condition),
    }
}

fn post_at_most(poster: &mut Poster<'_>, mut sum: Sum, condition: Lit) -> Posting {
    if poster.store().is_false(condition) {
        return Ok(());
    }
    sum.reduce();
    let unless = !condition.holds();
    let (least, greatest) = sum.int_range(poster.store());
    if least > sum.rhs {
        return poster.require(unless);
    }
    let too_heavy: Vec<_> = sum.bools.extract_if(.., |term| least + term.0 > sum.rhs).collect();
    too_heavy.iter().try_for_each(|&(_, lit)| poster.clause([unless, !lit.holds()]))?;
    let excess = greatest + sum.total_weight() - sum.rhs;
    if excess <= 0 {
        return Ok(());
    }
    // A false Boolean that weighs more than the excess settles the constraint, as it would if it
    // weighed just that. Smaller weights make shorter explanations.
    for (weight, _) in sum.bools.iter_mut().filter(|term| term.0 > excess) {
        sum.rhs -= std::mem::replace(weight, excess) - excess;
    }
    match (&sum.ints[..], &sum.bools[..]) {
        ([], bools) if bools.iter().all(|term| term.0 >= excess) => {
            let negations: Vec<Lit> = bools.iter().map(|term| !term.1).collect();
            link(poster, &negations, condition, Lit::FALSE)?;
        }
        ([_], [] | [_]) => {
            poster.clause([unless, sum.int_at_most(sum.rhs)])?;
            if let [(weight, lit)] = sum.bools[..] {
                poster.clause([unless, !lit.holds(), sum.int_at_most(sum.rhs - weight)])?;
            }
        }
        _ if !sum.fits_i64(poster.store()) => {
            poster.engine.add_propagator(AtMost::<i128>::new(&sum, condition, poster.store()));
        }
        (&[(1, first), (1, second)], []) => {
            poster.engine.add_propagator(Difference {
                vars: [first, second],
                limit: sum.rhs as i64,
                condition,
            });
        }
        _ if sum.len() < INCREMENTAL_TERMS => {
            poster.engine.add_propagator(AtMost::<i64>::new(&sum, condition, poster.store()));
        }
        _ => {
            let propagator = IncrementalAtMost::new(&sum, condition, &mut poster.engine.store);
            poster.engine.add_propagator(propagator);
        }
    }
    Ok(())
}

fn post_equal(poster: &mut Poster<'_>, mut sum: Sum, condition: Lit) -> Posting {
    if poster.store().is_false(condition) {
        return Ok(());
    }
    if !sum.reduce() {
        return poster.require(!condition.holds());
    }
    if sum.ints.len() <= 1 && sum.bools.is_empty() {
        return poster.implies(condition.holds(), sum.int_equals(sum.rhs));
    }
    if let Some(views) =
        as_two_sides(poster, &sum).filter(|views| views.iter().all(|view| view.scale() == 1))
    {
        poster.engine.add_propagator(Equal { views, condition });
        return Ok(());
    }
    if poster.store().is_true(condition) && sum.bools.is_empty() && sum.fits_i64(poster.store()) {
        // A fixed length lets the compiler unroll the loops.
        let add = match sum.ints.len() {
            2 => add_equal::<2>,
            3 => add_equal::<3>,
            4 => add_equal::<4>,
            5 => add_equal::<5>,
            6 => add_equal::<6>,
            7 => add_equal::<7>,
            8 => add_equal::<8>,
            _ => return post_both_halves(poster, sum, condition),
        };
        add(poster.engine, &sum);
        return Ok(());
    }
    post_both_halves(poster, sum, condition)
}

fn add_equal<const N: usize>(engine: &mut Engine, sum: &Sum) {
    engine.add_propagator(LinearEqual::<N>::new(sum, &engine.store));
}

fn post_both_halves(poster: &mut Poster<'_>, sum: Sum, condition: Lit) -> Posting {
    post_at_most(poster, sum.negated(0), condition)?;
    post_at_most(poster, sum, condition)
}

fn post_not_equal(poster: &mut Poster<'_>, mut sum: Sum, condition: Lit) -> Posting {
    let (least, greatest) = sum.int_range(poster.store());
    let is_reachable = (least..=greatest + sum.total_weight()).contains(&sum.rhs);
    if poster.store().is_false(condition) || !is_reachable || !sum.reduce() {
        return Ok(());
    }
    if sum.ints.len() <= 1 && sum.len() <= 3 {
        for case in 0..1_u32 << sum.bools.len() {
            let bools =
                sum.bools.iter().enumerate().map(|(bit, &term)| (case >> bit & 1 == 1, term));
            let weight: i128 =
                bools.clone().map(|(is_on, term)| if is_on { term.0 } else { 0 }).sum();
            let differs = bools.map(|(is_on, term)| term.1.negated_if(is_on).holds());
            poster
                .clause(differs.chain([!condition.holds(), !sum.int_equals(sum.rhs - weight)]))?;
        }
    } else if let Some(views) = as_two_sides(poster, &sum) {
        poster.engine.add_propagator(NotEqual { views, condition });
    } else {
        mirror_bools(poster, &mut sum)?;
        poster.engine.add_propagator(LinearNotEqual {
            terms: sum.ints.into(),
            rhs: sum.rhs,
            condition,
        });
    }
    Ok(())
}

/// Two views that are equal exactly when a sum of two integers equals its right-hand side.
fn as_two_sides(poster: &Poster<'_>, sum: &Sum) -> Option<[View; 2]> {
    let (&[left, right], []) = (&sum.ints[..], &sum.bools[..]) else { return None };
    Some([
        poster.store().affine(left.1, left.0, 0)?,
        poster.store().affine(right.1, -right.0, sum.rhs)?,
    ])
}

/// Turns the Boolean terms into integer ones.
fn mirror_bools(poster: &mut Poster<'_>, sum: &mut Sum) -> Posting {
    for (weight, lit) in std::mem::take(&mut sum.bools) {
        let mirror = poster.mirror(lit.negated_if(lit.is_negated()))?;
        sum.ints.push((weight, if lit.is_negated() { -mirror } else { mirror }));
        sum.rhs -= if lit.is_negated() { weight } else { 0 };
    }
    Ok(())
}
