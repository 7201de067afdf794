//! Envelopes of `max`, `abs`, products and quotients. The first three serve floats as well.

use std::collections::BTreeMap;

use super::builder::{Builder, canonical};
use super::sum::Sum;
use crate::engine::{Atom, IntVar};
use crate::model::{Operation, Var};

/// A function of a variable with no more values than this is exact, by their encoding.
const MAX_TABULATED: u64 = 32;
/// The lines that bound a square from below.
const SQUARE_LINES: i128 = 16;

/// `result = max(members)`.
pub(super) fn maximum(builder: &mut Builder<'_>, members: &[Sum], result: &Sum) {
    for member in members {
        builder.at_most(member.clone(), result.clone());
    }
    let bounds: Option<Vec<_>> = members.iter().map(|member| builder.bounds(member)).collect();
    let Some(bounds) = bounds else { return };
    let Some(floor) = bounds.iter().map(|bounds| bounds.0).max() else { return };
    // Only these can raise it above the floor, each by no more than the chord of its own range.
    let rivals: Vec<_> = members.iter().zip(bounds).filter(|rival| rival.1.1 > floor).collect();
    if let [(member, (min, max))] = rivals[..] {
        let chord = (member.clone() - min) * (max - floor);
        builder.at_most((result.clone() - floor) * (max - min), chord);
    } else if rivals.iter().all(|rival| rival.1.0 == floor) {
        let rises = rivals.into_iter().map(|rival| rival.0.clone() - floor);
        builder.at_most(result.clone() - floor, rises.sum());
    }
}

pub(super) fn extremum(builder: &mut Builder<'_>, vars: &[Var], result: Var, sign: i128) {
    let members: Vec<Sum> = builder.vars(vars).into_iter().map(|sum| sum * sign).collect();
    let result = builder.var(result) * sign;
    maximum(builder, &members, &result);
}

pub(super) fn abs(builder: &mut Builder<'_>, var: Var, result: Var) {
    let (value, result) = (builder.var(var), builder.var(result));
    builder.at_most(value.clone(), result.clone());
    builder.at_most(-value.clone(), result.clone());
    if let Some((min, max)) = builder.bounds(&value).filter(|bounds| bounds.0 < bounds.1) {
        let chord = (value - min) * (max.abs() - min.abs());
        builder.at_most((result - min.abs()) * (max - min), chord);
    }
}

/// Products of a value of one variable with the same other factor. They add up to no more than
/// that factor (the reformulation-linearisation technique: Sherali and Adams, 1990).
#[derive(Default)]
pub(super) struct Products(BTreeMap<(IntVar, Var), BTreeMap<i64, (Sum, Sum)>>);

impl Products {
    /// McCormick's envelope (1976), which is exact if a factor has two values.
    pub(super) fn add(&mut self, builder: &mut Builder<'_>, [left, right]: [Var; 2], result: Var) {
        let (x, y, product) = (builder.var(left), builder.var(right), builder.var(result));
        for (factor, other) in [(&x, &y), (&y, &x)] {
            if factor.terms.is_empty() {
                builder.equal(other.clone() * factor.constant, product);
                return;
            }
        }
        let ends = |sum: &Sum| [(1, builder.min(sum)), (-1, builder.max(sum))];
        let (x_ends, y_ends) = (ends(&x), ends(&y));
        for (x_sign, a) in x_ends.into_iter().filter_map(|end| Some((end.0, end.1?))) {
            for (y_sign, b) in y_ends.into_iter().filter_map(|end| Some((end.0, end.1?))) {
                let corner = product.clone() - (x.clone() - a) * b - y.clone() * a;
                builder.between(Some(0), corner * (x_sign * y_sign), None);
            }
        }
        if left == right && !builder.model.is_float(left) {
            square(builder, &x, &product);
        }
        for (flag, other, value) in [(left, right, x), (right, left, y)] {
            let (operand, store) = (builder.operand(flag), builder.store);
            if !builder.model.is_float(flag)
                && (operand.min(store), operand.max(store)) == (0, 1)
                && let (Atom::Eq(var, taken), false) = canonical(operand.at_least(1), store)
            {
                self.0.entry((var, other)).or_default().insert(taken, (value, product.clone()));
            }
        }
    }

    pub(super) fn finish(self, builder: &mut Builder<'_>) {
        for ((_, other), products) in self.0.into_iter().filter(|group| group.1.len() > 1) {
            let factor = builder.var(other);
            let (flags, products): (Vec<Sum>, Vec<Sum>) = products.into_values().unzip();
            let none = flags.into_iter().sum::<Sum>().complement();
            let rest = factor.clone() - products.into_iter().sum::<Sum>();
            if let Some((min, max)) = builder.bounds(&factor) {
                builder.at_most(none.clone() * min, rest.clone());
                builder.at_most(rest, none * max);
            }
        }
    }
}

/// No integer lies between `k` and `k + 1`, so `(x - k) * (x - k - 1)` is not negative.
fn square(builder: &mut Builder<'_>, x: &Sum, square: &Sum) {
    let Some((min, max)) = builder.bounds(x) else { return };
    let lines = SQUARE_LINES.min(max - min);
    for k in (0..lines).map(|line| min + (max - min) / lines * line) {
        builder.at_most((x.clone() - k) * (k + 1) + (x.clone() * k), square.clone());
    }
}

/// `div`, `mod` and `pow`, where the right side is a constant.
pub(super) fn by_constant(builder: &mut Builder<'_>, operation: Operation, vars: [Var; 3]) {
    let [left, right, result] = vars;
    let Some(constant) = builder.operand(right).value(builder.store) else { return };
    let apply = |value: i64| match operation {
        Operation::Div => value.checked_div(constant),
        Operation::Mod => value.checked_rem(constant),
        _ => value.checked_pow(u32::try_from(constant).ok()?),
    };
    let mut values = builder.operand(left).values(builder.store);
    if builder.size(left) <= MAX_TABULATED && values.all(|value| apply(value).is_some()) {
        let cases = builder.encode(left).into_iter();
        let cases = cases.filter_map(|(value, case)| Some((apply(value)?, case)));
        return builder.choose(result, cases.collect());
    }
    let (dividend, result) = (builder.var(left), builder.var(result));
    let (Some((min, max)), 1..) = (builder.bounds(&dividend), constant) else { return };
    let divisor = i128::from(constant);
    match operation {
        Operation::Div => {
            let [least, most] = [min < 0, max > 0].map(|can| i128::from(can) * (divisor - 1));
            builder.between(Some(-least), dividend - result * divisor, Some(most));
        }
        Operation::Mod if min.abs().max(max.abs()) < 1 << 50 => {
            let quotient = builder.new_integer((min / divisor) as f64, (max / divisor) as f64);
            builder.equal(dividend, quotient * divisor + result);
        }
        Operation::Pow if constant == 2 => square(builder, &dividend, &result),
        _ => {}
    }
}
