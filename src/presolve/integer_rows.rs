//! Turns a float sum over `int2float`s into an integer sum, if its numbers are short decimals:
//! `0.5 * m + 1.25 * n <= 3.1` is `10 * m + 25 * n <= 62`.

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::rule::{Changes, Keeps, Rule, Stage};
use crate::model::{
    Constraint, Control, FloatConstraint, FloatRelation, Model, Relation, Strength, Var,
};

const MAX_PLACES: i32 = 6;
/// Any number is near a whole one once it has many digits.
const MAX_WHOLE: f64 = 1e11;
/// A literal is trusted to about 15 digits.
const DOUBT: f64 = 4.0 * f64::EPSILON;
/// While the terms add up to less, a sum in doubles is off by less than one, so the checker agrees.
const MAX_MAGNITUDE: f64 = 1e13;

pub(super) const RULE: Rule =
    Rule { name: "integer-rows", apply: convert, keeps: Keeps::EverySolution, stage: Stage::First };

fn convert(draft: &mut Draft) -> Changes {
    let model = &mut draft.model;
    let integers: FxHashMap<Var, Var> =
        model.constraints.iter().filter_map(Constraint::as_conversion).collect();
    if integers.is_empty() {
        return Ok(0);
    }
    let mut count = 0;
    for index in 0..model.constraints.len() {
        if let Constraint::Float { constraint, control } = &model.constraints[index]
            && let Some(row) = on_integers(constraint, *control, &integers, model)
        {
            model.constraints[index] = row;
            count += 1;
        }
    }
    Ok(count)
}

fn on_integers(
    constraint: &FloatConstraint,
    control: Control,
    integers: &FxHashMap<Var, Var>,
    model: &Model,
) -> Option<Constraint> {
    let FloatConstraint::Linear { terms, relation, rhs } = constraint else { return None };
    let vars: Vec<Var> =
        terms.iter().map(|term| integers.get(&term.1).copied()).collect::<Option<_>>()?;
    let numbers = terms.iter().map(|term| term.0).chain([*rhs]);
    let mut wholes: Vec<i64> = (0..=MAX_PLACES).find_map(|places| {
        numbers.clone().map(|number| whole(number * 10_f64.powi(places))).collect()
    })?;
    let reach = |(&factor, &var): (&i64, &Var)| {
        let (min, max) = model.domain(var).bounds().unwrap_or_default();
        factor.abs() as f64 * min.unsigned_abs().max(max.unsigned_abs()) as f64
    };
    if wholes.iter().zip(&vars).map(reach).sum::<f64>() > MAX_MAGNITUDE {
        return None;
    }
    let divisor = wholes.iter().fold(0, |divisor, number| number.gcd(&divisor)).max(1);
    wholes.iter_mut().for_each(|number| *number /= divisor);
    let rhs = i128::from(wholes.pop()?);
    let (relation, rhs) = match relation {
        FloatRelation::Le => (Relation::Le, rhs),
        FloatRelation::Lt => (Relation::Le, rhs - 1),
        FloatRelation::Eq => (Relation::Eq, rhs),
        FloatRelation::Ne => (Relation::Ne, rhs),
    };
    let terms = wholes.into_iter().zip(vars).collect();
    Some(Constraint::Linear { terms, relation, rhs, control, strength: Strength::Default })
}

fn whole(number: f64) -> Option<i64> {
    let is_whole = (number - number.round()).abs() <= DOUBT * number.abs();
    (is_whole && number.abs() <= MAX_WHOLE).then_some(number.round() as i64)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::model::{IntSet, Literal, float_code};
    use crate::presolve::Settings;
    use crate::testing::{brute_force, case_count};

    /// `sum(factor * int2float(n)) relation rhs` on new integers, under `control` of a new Boolean.
    fn model(
        (factors, relation, rhs): (&[f64], FloatRelation, f64),
        control: fn(Literal) -> Control,
        reach: i64,
    ) -> Model {
        let mut model = Model::default();
        let control = control(model.new_var(IntSet::range(0, 1)).into());
        let ints: Vec<Var> =
            factors.iter().map(|_| model.new_var(IntSet::range(-reach, reach))).collect();
        let mut terms = Vec::new();
        for (&factor, int) in factors.iter().zip(ints) {
            let result = model.new_float(IntSet::range(-float_code::BEYOND, float_code::BEYOND));
            let constraint = Box::new(FloatConstraint::FromInt { int, result });
            model.constraints.push(Constraint::Float { constraint, control: Control::Always });
            terms.push((factor, result));
        }
        let constraint = Box::new(FloatConstraint::Linear { terms: terms.into(), relation, rhs });
        model.constraints.push(Constraint::Float { constraint, control });
        model
    }

    fn converted(model: &Model) -> Option<Constraint> {
        let mut draft = Draft::new(model.clone(), &Settings::ALL);
        convert(&mut draft).unwrap();
        draft.model.constraints.pop().filter(|row| matches!(row, Constraint::Linear { .. }))
    }

    #[test]
    fn the_integer_sum_has_the_solutions_of_the_decimal_one() {
        use FloatRelation::*;
        for seed in 0..case_count() / 3 {
            let mut rng = Rng::with_seed(seed);
            let (count, unit) = (rng.usize(1..=3), rng.choice([1.0, 4.0, 10.0, 1e3]).unwrap());
            let parts: Vec<i64> = (0..count).map(|_| rng.i64(-7..=7)).collect();
            let factors: Vec<f64> = parts.iter().map(|&part| part as f64 / unit).collect();
            let (relation, rhs) = (rng.choice([Le, Lt, Eq, Ne]).unwrap(), rng.i64(-9..=9));
            let kind = rng.usize(..3);
            let control = [|_| Control::Always, Control::If, Control::Iff][kind];
            let original = model((&factors, relation, rhs as f64 / unit), control, 2);
            let row = converted(&original).expect("the numbers are short");
            let domains = original.domains[..=count].to_vec();
            for mut values in brute_force(&Model { domains, ..Model::default() }) {
                let sum: i64 = parts.iter().zip(&values[1..]).map(|(a, b)| a * b).sum();
                let holds = match relation {
                    Le => sum <= rhs,
                    Lt => sum < rhs,
                    Eq => sum == rhs,
                    Ne => sum != rhs,
                };
                let is_on = values[0] == 1;
                let is_solution = [holds, holds || !is_on, holds == is_on][kind];
                assert_eq!(row.holds(&values), is_solution, "{values:?} in {original:?}");
                for index in 1..=count {
                    values.push(float_code::of(values[index] as f64));
                }
                assert!(!is_solution || original.check(&values).is_ok(), "{original:?}");
            }
        }
    }

    #[test]
    fn long_numbers_and_vast_sums_stay_floats() {
        let is_converted = |factor, reach| {
            converted(&model((&[factor], FloatRelation::Le, 1.0), Control::Iff, reach)).is_some()
        };
        assert!(is_converted(0.1 + 0.2, 9));
        assert!(!is_converted(1.0 / 3.0, 9) && !is_converted(1e-30, 9));
        assert!(!is_converted(123_456_789.123_456, 1) && !is_converted(0.3, 1 << 60));
    }
}
