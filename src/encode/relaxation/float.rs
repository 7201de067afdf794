//! Constraints on floats. Each function says whether its rows leave out nothing but strictness.

use super::arithmetic::{self, Products};
use super::builder::Builder;
use super::scaling::{Scaled, scale};
use super::sum::Sum;
use crate::model::{
    Constraint, Control, FloatConstraint, FloatOperation, FloatRelation, Function, Relation, Var,
    float_code,
};

/// A float that equals an integer shares its column, which is what lets cuts round it. Call it first.
pub(super) fn share_columns(builder: &mut Builder<'_>, constraint: &FloatConstraint) {
    if let FloatConstraint::FromInt { int, result } = *constraint {
        let value = builder.var(int);
        if let Some(earlier) = builder.floats.insert(result, value.clone()) {
            builder.equal(earlier, value);
        }
    }
}

pub(super) fn relax(
    builder: &mut Builder<'_>,
    products: &mut Products,
    constraint: &FloatConstraint,
    control: Control,
) -> bool {
    match *constraint {
        FloatConstraint::Linear { ref terms, relation, rhs } => {
            let terms: Vec<_> =
                terms.iter().map(|&(factor, var)| (factor, builder.var(var))).collect();
            let (holds, fails) = builder.conditions(control);
            match relation {
                FloatRelation::Le | FloatRelation::Lt => {
                    at_most(builder, &holds, &terms, rhs)
                        & (fails.is_constant(0) || at_most(builder, &fails, &negated(terms), -rhs))
                }
                FloatRelation::Eq => equal(builder, &holds, &terms, rhs),
                FloatRelation::Ne => equal(builder, &fails, &terms, rhs),
            }
        }
        FloatConstraint::FromInt { .. } => true,
        FloatConstraint::Unary { function: Function::Abs, argument, result } => {
            arithmetic::abs(builder, argument, result);
            true
        }
        FloatConstraint::Binary { operation: FloatOperation::Times, arguments, result } => {
            products.add(builder, arguments, result);
            false
        }
        FloatConstraint::Extremum { is_maximum, ref vars, result } => {
            arithmetic::extremum(builder, vars, result, if is_maximum { 1 } else { -1 });
            true
        }
        FloatConstraint::Element { index, ref array, result } => {
            element(builder, index, 1, array, result)
        }
        FloatConstraint::Unary { .. } | FloatConstraint::Binary { .. } => false,
    }
}

/// A constraint that is stated on the codes of floats, as a comparison with a constant is.
pub(super) fn relax_on_codes(builder: &mut Builder<'_>, constraint: &Constraint) -> bool {
    match *constraint {
        Constraint::Linear { ref terms, relation, rhs, control, .. }
            if control != Control::Always =>
        {
            let (&[(sign @ (1 | -1), var)], Ok(code)) = (&terms[..], i64::try_from(rhs)) else {
                return false;
            };
            let (holds, fails) = builder.conditions(control);
            let terms = vec![(sign as f64, builder.var(var))];
            let code = code.clamp(-float_code::BEYOND, float_code::BEYOND - 1);
            let [floor, ceiling] = [float_code::floor(code), -float_code::floor(-code)];
            let (upper, lower, limit) = match relation {
                Relation::Le => (&holds, &fails, float_code::floor(code + 1)),
                Relation::Eq => (&holds, &holds, floor),
                Relation::Ne => (&fails, &fails, floor),
            };
            at_most(builder, upper, &terms, ceiling)
                & at_most(builder, lower, &negated(terms), -limit)
        }
        Constraint::Element { index, first, ref array, result } => {
            element(builder, index, first, array, result)
        }
        _ => true,
    }
}

fn negated(terms: Vec<(f64, Sum)>) -> Vec<(f64, Sum)> {
    terms.into_iter().map(|(factor, sum)| (-factor, sum)).collect()
}

fn at_most(builder: &mut Builder<'_>, condition: &Sum, terms: &[(f64, Sum)], rhs: f64) -> bool {
    condition.is_constant(0)
        || match scale(builder, terms, rhs) {
            Scaled::Together { sum, upper, .. } => builder.implies(condition, sum - upper),
            Scaled::Apart([excess, _]) => excess.is_some_and(|sum| builder.implies(condition, sum)),
        }
}

fn equal(builder: &mut Builder<'_>, condition: &Sum, terms: &[(f64, Sum)], rhs: f64) -> bool {
    let sides = match scale(builder, terms, rhs) {
        Scaled::Together { lower, sum, upper } if condition.is_constant(1) => {
            // Ends that cross mean that there is no solution, which is left to the propagators.
            return builder.between(Some(lower.min(upper)), sum, Some(upper));
        }
        Scaled::Together { lower, sum, upper } => [Some(sum.clone() - upper), Some(-sum + lower)],
        Scaled::Apart(sides) => sides,
    };
    let added = sides.map(|side| side.is_some_and(|excess| builder.implies(condition, excess)));
    added == [true; 2]
}

fn element(builder: &mut Builder<'_>, index: Var, first: i64, array: &[Var], result: Var) -> bool {
    if !builder.can_encode(&[index]) {
        return false;
    }
    let value = builder.var(result);
    let [mut least, mut most] = [(); 2].map(|()| vec![(-1.0, value.clone())]);
    let mut is_whole = true;
    for (place, case) in builder.encode(index) {
        let place = place.checked_sub(first).and_then(|place| usize::try_from(place).ok());
        let Some(&member) = place.and_then(|place| array.get(place)) else { continue };
        let (operand, store) = (builder.operand(member), builder.store);
        least.push((float_code::floor(operand.min(store)), case.clone()));
        most.push((-float_code::floor(-operand.max(store)), case.clone()));
        if !operand.is_fixed(store) {
            let member = builder.var(member);
            is_whole &= builder.implies_equal(&case, member, value.clone());
        }
    }
    let always = Sum::constant(1);
    if least.iter().zip(&most).all(|(a, b)| a.0 == b.0) {
        return equal(builder, &always, &least, 0.0);
    }
    at_most(builder, &always, &least, 0.0);
    at_most(builder, &always, &negated(most), 0.0);
    is_whole
}
