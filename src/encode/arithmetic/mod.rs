//! Non-linear arithmetic. Division and absolute value reduce to the other propagators.

mod division;
mod prepare;

pub(super) use prepare::prepare;

use super::boolean;
use super::encoder::{Encoded, Encoder, Halt};
use super::linear::post_views;
use crate::engine::{Lit, Store, View};
use crate::model::{Operation, Relation, Var};
use crate::propagators::Operand;
use crate::propagators::arithmetic::{Maximum, Power, Product};
use crate::tuning::large::{EXTREMUM_BRANCHES, EXTREMUM_VARS};

pub(super) fn post(encoder: &mut Encoder<'_>, operation: Operation, vars: [Var; 3]) -> Encoded {
    match operation {
        Operation::Times => post_times(encoder, vars),
        Operation::Div | Operation::Mod => division::post(encoder, operation, vars),
        Operation::Pow => {
            let [base, exponent, result] = vars.map(|var| encoder.view(var));
            let power = Power { base: base?, exponent: exponent?, result: result? };
            encoder.engine.add_propagator(power);
            Ok(())
        }
    }
}

fn post_times(encoder: &mut Encoder<'_>, vars: [Var; 3]) -> Encoded {
    let [x, y, z] = vars.map(|var| encoder.operand(var));
    if let (Operand::Bool { lit: a, low: 0, high: 1 }, Operand::Bool { lit: b, low: 0, high: 1 }) =
        (x, y)
    {
        encoder.require(z.at_least(0))?;
        encoder.require(z.at_most(1))?;
        let both = encoder.engine.store.lit(z.at_least(1));
        return boolean::link(encoder, &[!a, !b], !both, both);
    }
    let [x, y, z] = [encoder.view_of(x)?, encoder.view_of(y)?, encoder.view_of(z)?];
    post_product(encoder, x, y, z)
}

pub(super) fn post_abs(encoder: &mut Encoder<'_>, var: Var, result: Var) -> Encoded {
    let (view, result) = (encoder.view(var)?, encoder.view(result)?);
    post_magnitude(encoder, view, result)
}

/// Posts a maximum of the views that `orient` makes, which is a minimum if it negates them.
pub(super) fn post_extremum(
    encoder: &mut Encoder<'_>,
    vars: &[Var],
    result: Var,
    orient: fn(View) -> View,
) -> Encoded {
    if vars.is_empty() {
        return Err(Halt::Unsatisfiable);
    }
    let mut views: Box<[View]> = encoder.views(vars)?.into_iter().map(orient).collect();
    // A run reads all its variables, so many make a tree, in which a change follows one branch.
    while views.len() > EXTREMUM_BRANCHES && EXTREMUM_VARS.is_passed_by(views.len()) {
        views = views.chunks(EXTREMUM_BRANCHES).map(|part| new_maximum(encoder, part)).collect();
    }
    let result = orient(encoder.view(result)?);
    encoder.engine.add_propagator(Maximum { views, result });
    Ok(())
}

fn new_maximum(encoder: &mut Encoder<'_>, views: &[View]) -> View {
    let [min, max] = [Store::min, Store::max].map(|bound: fn(&Store, View) -> i64| {
        views.iter().map(|&view| bound(encoder.store(), view)).fold(i64::MIN, i64::max)
    });
    let result = encoder.new_int(min, max);
    encoder.engine.add_propagator(Maximum { views: views.into(), result });
    result
}

fn post_magnitude(encoder: &mut Encoder<'_>, view: View, result: View) -> Encoded {
    encoder.engine.add_propagator(Maximum { views: [view, -view].into(), result });
    encoder.require(result.at_least(0))
}

fn post_product(encoder: &mut Encoder<'_>, x: View, y: View, product: View) -> Encoded {
    for (constant, other) in [(x, y), (y, x)] {
        if let Some(factor) = coefficient(encoder.store(), constant) {
            return post_views(
                encoder,
                [(factor, other), (-1, product)],
                Relation::Eq,
                0,
                Lit::TRUE,
            );
        }
    }
    // A division has the product of its quotient and its divisor, which the model may have too.
    let products = &mut encoder.shared.products;
    if let Some(&twin) = products.get(&[x, y]).or(products.get(&[y, x])) {
        return post_views(encoder, [(1, product), (-1, twin)], Relation::Eq, 0, Lit::TRUE);
    }
    products.insert([x, y], product);
    encoder.equations.add_product([x, y, product], &encoder.engine.store);
    if x == y {
        encoder.engine.add_propagator(Power {
            base: x,
            exponent: View::constant(2),
            result: product,
        });
    } else {
        encoder.engine.add_propagator(Product { factors: [x, y], product });
    }
    Ok(())
}

/// The value of a constant that is small enough to multiply anything in a linear constraint.
fn coefficient(store: &Store, view: View) -> Option<i64> {
    store.value(view).filter(|value| value.abs() < 1 << 48)
}
