//! Non-linear arithmetic. Division and absolute value reduce to the other propagators.

mod maximum;
mod power;
mod product;

use super::linear::post_views;
use super::poster::{Halt, Poster, Posting};
use super::{Operand, boolean};
use crate::engine::{Lit, Store, View};
use crate::model::{Operation, Relation, Var};
use maximum::Maximum;
use power::Power;
use product::Product;

pub(super) fn post(poster: &mut Poster<'_>, operation: Operation, vars: [Var; 3]) -> Posting {
    let [x, y, z] = vars.map(|var| poster.operand(var));
    if operation == Operation::Times
        && let (
            Operand::Bool { lit: a, low: 0, high: 1 },
            Operand::Bool { lit: b, low: 0, high: 1 },
        ) = (x, y)
    {
        poster.require(z.at_least(0))?;
        poster.require(z.at_most(1))?;
        let both = poster.engine.store.lit(z.at_least(1));
        return boolean::link(poster, &[!a, !b], !both, both);
    }
    let [x, y, z] = [poster.view_of(x)?, poster.view_of(y)?, poster.view_of(z)?];
    match operation {
        Operation::Times => post_product(poster, x, y, z),
        Operation::Div => post_division(poster, x, y, Some(z), None),
        Operation::Mod => post_division(poster, x, y, None, Some(z)),
        Operation::Pow => {
            poster.engine.add_propagator(Power { base: x, exponent: y, result: z });
            Ok(())
        }
    }
}

pub(super) fn post_abs(poster: &mut Poster<'_>, var: Var, result: Var) -> Posting {
    let (view, result) = (poster.view(var)?, poster.view(result)?);
    post_magnitude(poster, view, result)
}

/// Posts a maximum of the views that `orient` makes, which is a minimum if it negates them.
pub(super) fn post_extremum(
    poster: &mut Poster<'_>,
    vars: &[Var],
    result: Var,
    orient: fn(View) -> View,
) -> Posting {
    if vars.is_empty() {
        return Err(Halt::Unsatisfiable);
    }
    let views = poster.views(vars)?.into_iter().map(orient).collect();
    let result = orient(poster.view(result)?);
    poster.engine.add_propagator(Maximum { views, result });
    Ok(())
}

fn post_magnitude(poster: &mut Poster<'_>, view: View, result: View) -> Posting {
    poster.engine.add_propagator(Maximum { views: [view, -view].into(), result });
    poster.require(result.at_least(0))
}

fn post_product(poster: &mut Poster<'_>, x: View, y: View, product: View) -> Posting {
    for (constant, other) in [(x, y), (y, x)] {
        if let Some(factor) = coefficient(poster.store(), constant) {
            return post_views(
                poster,
                [(factor, other), (-1, product)],
                Relation::Eq,
                0,
                Lit::TRUE,
            );
        }
    }
    if x == y {
        poster.engine.add_propagator(Power {
            base: x,
            exponent: View::constant(2),
            result: product,
        });
    } else {
        poster.engine.add_propagator(Product { factors: [x, y], product });
    }
    Ok(())
}

/// `dividend = quotient * divisor + remainder`, where the remainder is smaller than the divisor
/// and has the dividend's sign. The one of the two that is not given is made here.
fn post_division(
    poster: &mut Poster<'_>,
    dividend: View,
    divisor: View,
    quotient: Option<View>,
    remainder: Option<View>,
) -> Posting {
    poster.require(divisor.differs(0))?;
    let store = poster.store();
    let (min, max) = (store.min(dividend).min(0), store.max(dividend).max(0));
    let (reach, largest_divisor) = (magnitude(store, dividend), magnitude(store, divisor));
    let constant = coefficient(store, divisor);
    if let (Some(divisor @ 1..), Some(quotient), 0) = (constant, quotient, min) {
        post_views(poster, [(divisor, quotient), (-1, dividend)], Relation::Le, 0, Lit::TRUE)?;
        return post_views(
            poster,
            [(1, dividend), (-divisor, quotient)],
            Relation::Le,
            divisor - 1,
            Lit::TRUE,
        );
    }
    let quotient = quotient.unwrap_or_else(|| {
        let reach = reach / constant.map_or(1, i64::abs);
        poster.new_int(-reach, reach)
    });
    let remainder = remainder.unwrap_or_else(|| poster.new_int(min, max));
    for sign in [1, -1] {
        let signed = |view: View| if sign > 0 { view } else { -view };
        poster.implies(signed(dividend).at_least(0), signed(remainder).at_least(0))?;
        poster.require(signed(remainder).at_most(largest_divisor - 1))?;
    }
    if let Some(divisor) = constant {
        let terms = [(divisor, quotient), (1, remainder), (-1, dividend)];
        return post_views(poster, terms, Relation::Eq, 0, Lit::TRUE);
    }
    let multiple = poster.new_int(min, max);
    post_product(poster, quotient, divisor, multiple)?;
    post_views(
        poster,
        [(1, multiple), (1, remainder), (-1, dividend)],
        Relation::Eq,
        0,
        Lit::TRUE,
    )?;
    let mut size = divisor;
    if poster.store().min(divisor) < 0 {
        size = poster.new_int(1, largest_divisor);
        post_magnitude(poster, divisor, size)?;
    }
    post_views(poster, [(1, remainder), (-1, size)], Relation::Le, -1, Lit::TRUE)?;
    post_views(poster, [(-1, remainder), (-1, size)], Relation::Le, -1, Lit::TRUE)
}

/// The value of a constant that is small enough to multiply anything in a linear constraint.
fn coefficient(store: &Store, view: View) -> Option<i64> {
    store.value(view).filter(|value| value.abs() < 1 << 48)
}

/// The largest absolute value that `view` can take.
fn magnitude(store: &Store, view: View) -> i64 {
    store.max(view).max(-store.min(view))
}
