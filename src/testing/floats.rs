//! The harness for floats. Brute force is out of reach, so it plants a real solution, closes in on
//! it by random decisions, and checks that no inference and no explanation cuts it off.

use fastrand::Rng;

use super::case_count;
use crate::encode::{self, Bindings, SharedTables};
use crate::engine::{Atom, Engine};
use crate::model::float_code::{self, BEYOND};
use crate::model::{
    Constraint, Control, FloatConstraint, FloatOperation, FloatRelation, Function, Goal, IntSet,
    Model, Var, apply_function,
};
use crate::propagators::Operand;

#[rustfmt::skip]
const FUNCTIONS: [Function; 27] = {
    use Function::*;
    [
        Abs, Exp, Ln, Log2, Log10, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh,
        Atanh, Power(0.0), Power(0.5), Power(2.0), Power(3.0), Power(-1.0), Power(-2.0), Power(1.7),
        Power(-0.3), Power(21.0), Power(1.0),
    ]
};

struct Case {
    rng: Rng,
    model: Model,
    /// By variable: the least and the greatest code that the planted value can have. They differ
    /// where it is known only from the standard library, which is not what the propagators use.
    planted: Vec<(i64, i64)>,
    /// The floats whose values are short enough to add and multiply exactly.
    short: Vec<(Var, f64)>,
    has_enough_floats: bool,
    scale: f64,
}

impl Case {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        // From 1e-12 to 1e12.
        let scale = 2_f64.powi(if rng.bool() { rng.i32(-40..=40) } else { rng.i32(-2..=3) });
        Self {
            rng,
            model: Model::default(),
            planted: Vec::new(),
            short: Vec::new(),
            has_enough_floats: false,
            scale,
        }
    }

    /// A number of twelve bits, at most `scale` in magnitude.
    fn number(&mut self, scale: f64) -> f64 {
        let steps = self.rng.choice([1, 4, 4_096, 4_096]).unwrap();
        f64::from(self.rng.i32(-steps..=steps)) / f64::from(steps) * scale
    }

    /// A float whose value lies within `doubt` codes of `value`.
    fn float(&mut self, value: f64, doubt: i64) -> Var {
        let code = float_code::of(value);
        let planted = ((code - doubt).max(-BEYOND), (code + doubt).min(BEYOND));
        let (min, max) = (-self.beyond(-planted.0), self.beyond(planted.1));
        self.planted.push(planted);
        self.model.new_float(IntSet::range(min, max))
    }

    /// A code from `code` up: at it, a little way off, far off, or infinite.
    fn beyond(&mut self, code: i64) -> i64 {
        let value = float_code::floor(code).max(-float_code::GREATEST);
        match self.rng.u32(..8) {
            0 => code,
            1 => BEYOND,
            2 => code.saturating_add(1 << self.rng.u32(..50)).min(BEYOND),
            _ => {
                float_code::of(value + 3.0 * self.rng.f64() * value.abs().max(self.scale)).max(code)
            }
        }
    }

    fn short_float(&mut self) -> (Var, f64) {
        if self.short.len() < 2 || !self.has_enough_floats && self.rng.u32(..3) == 0 {
            let value = self.number(self.scale);
            let var = self.float(value, 0);
            self.short.push((var, value));
            return (var, value);
        }
        self.short[self.rng.usize(..self.short.len())]
    }

    fn int(&mut self, value: i64, domain: IntSet) -> Var {
        self.planted.push((value, value));
        self.model.new_var(domain)
    }

    fn add(&mut self, constraint: FloatConstraint, control: Control) {
        self.model
            .constraints
            .push(Constraint::Float { constraint: Box::new(constraint), control });
    }

    /// A new `int2float` of an integer near zero.
    fn converted(&mut self) -> (Var, f64) {
        let value = self.rng.i64(-2..=2);
        let domain = IntSet::range(value - self.rng.i64(0..3), value + self.rng.i64(0..3));
        let (int, result) = (self.int(value, domain), self.float(value as f64, 0));
        self.add(FloatConstraint::FromInt { int, result }, Control::Always);
        (result, value as f64)
    }

    fn linear(&mut self) {
        let terms =
            (0..self.rng.u32(1..5)).map(|_| (self.number(4.0), self.short_float())).collect();
        self.row(terms);
    }

    /// A row that is long enough to be kept up to date, on floats and integers.
    fn long_row(&mut self) {
        self.scale = 4.0;
        let term = |case: &mut Self| {
            (case.number(4.0), if case.rng.bool() { case.short_float() } else { case.converted() })
        };
        let terms = (0..self.rng.u32(8..11)).map(|_| term(self)).collect();
        self.row(terms);
    }

    /// Each term is a coefficient, and a float with its planted value.
    fn row(&mut self, terms: Vec<(f64, (Var, f64))>) {
        use FloatRelation::*;
        let sum: f64 = terms.iter().map(|(coefficient, (_, value))| coefficient * value).sum();
        let rhs = sum + if self.rng.bool() { 0.0 } else { self.number(self.scale) };
        let (relation, holds) = self
            .rng
            .choice([(Le, sum <= rhs), (Lt, sum < rhs), (Eq, sum == rhs), (Ne, sum != rhs)])
            .unwrap();
        let control = match holds && self.rng.bool() {
            true => Control::Always,
            false => Control::Iff(self.int(holds.into(), IntSet::range(0, 1)).into()),
        };
        let terms = terms.into_iter().map(|(coefficient, (var, _))| (coefficient, var)).collect();
        self.add(FloatConstraint::Linear { terms, relation, rhs }, control);
    }

    fn unary(&mut self) {
        let function = self.rng.choice(FUNCTIONS).unwrap();
        let value = self.number(self.scale) * if self.rng.bool() { self.rng.f64() } else { 1.0 };
        let (argument, value) =
            if self.rng.bool() { self.short_float() } else { (self.float(value, 0), value) };
        let image = apply_function(function, value);
        if image.is_finite() {
            let result = self.float(image, if function == Function::Abs { 0 } else { 5 });
            self.add(FloatConstraint::Unary { function, argument, result }, Control::Always);
        }
    }

    fn binary(&mut self) {
        let [(left, x), (mut right, y)] = [(); 2].map(|()| self.short_float());
        let (operation, value, doubt) = match self.rng.u32(..3) {
            0 => (FloatOperation::Times, x * y, 0),
            1 => (FloatOperation::Div, x / y, 1),
            _ => {
                let exponent = self.number(4.0);
                right = self.float(exponent, 0);
                (FloatOperation::Pow, x.powf(exponent), 3)
            }
        };
        if value.is_finite() {
            let result = self.float(value, doubt);
            self.add(
                FloatConstraint::Binary { operation, arguments: [left, right], result },
                Control::Always,
            );
        }
    }

    /// A chain of products or quotients that runs down through underflow, or an exponential that does.
    fn decay(&mut self) {
        if self.rng.bool() {
            let exponent = -300.0 - 500.0 * self.rng.f64();
            let (argument, result) = (self.float(exponent, 0), self.float(exponent.exp(), 5));
            let function = Function::Exp;
            return self
                .add(FloatConstraint::Unary { function, argument, result }, Control::Always);
        }
        let (mut left, mut value) = self.short_float();
        for _ in 0..self.rng.u32(1..6) {
            let factor =
                2_f64.powi(-self.rng.i32(100..400)) * self.rng.choice([-1.0, 1.0]).unwrap();
            let (operation, right) = self
                .rng
                .choice([(FloatOperation::Times, factor), (FloatOperation::Div, 1.0 / factor)])
                .unwrap();
            // What has underflowed stays in the class of the subnormals.
            let product = value * factor;
            let is_lost = product == 0.0 && value != 0.0;
            value = if is_lost { 1e-320_f64.copysign(product) } else { product };
            let (arguments, result) = ([left, self.float(right, 0)], self.float(value, 0));
            self.add(FloatConstraint::Binary { operation, arguments, result }, Control::Always);
            left = result;
        }
    }

    fn choice(&mut self) {
        let (vars, values): (Vec<_>, Vec<_>) =
            (0..self.rng.u32(1..4)).map(|_| self.short_float()).unzip();
        let constraint = match self.rng.u32(..4) {
            0 => {
                let place = self.rng.usize(..vars.len());
                let (index, result) =
                    (self.int(place as i64 + 1, IntSet::range(0, 4)), self.float(values[place], 0));
                FloatConstraint::Element { index, array: vars.into(), result }
            }
            1 => {
                let value = self.rng.i64(-9..9) << self.rng.choice([0, 0, 35, 58]).unwrap();
                let int = self.int(value + 1, IntSet::range(value - 4, value + 9));
                FloatConstraint::FromInt { int, result: self.float((value + 1) as f64, 1) }
            }
            other => {
                let value = values.into_iter().reduce(if other == 2 { f64::max } else { f64::min });
                let result = self.float(value.unwrap(), 0);
                FloatConstraint::Extremum { is_maximum: other == 2, vars: vars.into(), result }
            }
        };
        self.add(constraint, Control::Always);
    }

    /// Whether `atom` surely holds at the planted solution. Of an auxiliary that is not known.
    fn surely(&self, atom: Atom, bindings: &Bindings, engine: &Engine) -> bool {
        let atom = engine.store.plain(atom);
        let implies = |(operand, &(min, max)): (&Operand, &(i64, i64))| match (*operand, atom) {
            (Operand::Int(view), Atom::Ge(var, bound)) if var.index() == view.var().index() => {
                if var.is_negated() {
                    -max >= bound
                } else {
                    min >= bound
                }
            }
            (Operand::Int(view), Atom::Ne(var, value)) if var == view.var() => {
                value < min || value > max
            }
            _ => min == max && engine.store.plain(operand.equals(min)) == atom,
        };
        atom == Atom::TRUE || bindings.operands.iter().zip(&self.planted).any(implies)
    }

    /// Returns the number of inferences that were checked.
    fn run(mut self) -> Result<usize, String> {
        if self.rng.bool() {
            let direction = if self.rng.bool() { Goal::Minimize } else { Goal::Maximize };
            self.model.goal =
                self.rng.choice(self.model.floats.clone()).map_or(Goal::Satisfy, direction);
        }
        let (model, mut engine) = (self.model.clone(), Engine::new(true));
        let bindings = encode::post(
            &model,
            &SharedTables::new(&model),
            encode::Encoding::DEFAULT,
            &mut engine,
        )
        .unwrap();
        let bindings = bindings.ok_or("posting failed")?;
        let (mut checked, mut is_on_course) = (0, true);
        for _ in 0..25 {
            let has_failed = engine.propagate().is_err();
            if engine.store.level() > 0 {
                let mut inferences = engine.inferences_above(engine.store.level() - 1);
                inferences.extend(has_failed.then(|| engine.conflict_inference()));
                for inference in inferences {
                    let surely = |&atom: &Atom| self.surely(atom, &bindings, &engine);
                    if !inference.was_true
                        || inference.because.iter().all(surely) && surely(&!inference.atom)
                    {
                        return Err(format!("{inference:?} is wrong"));
                    }
                    checked += 1;
                }
            }
            let is_left = |(operand, &(min, max)): (&Operand, &(i64, i64))| {
                operand.next_value(&engine.store, min).is_some_and(|value| value <= max)
            };
            if is_on_course
                && (has_failed || !bindings.operands.iter().zip(&self.planted).all(is_left))
            {
                return Err(format!("it was cut off at level {}", engine.store.level()));
            }
            if model.domains.is_empty() {
                break;
            } else if has_failed {
                engine.backtrack(0);
                is_on_course = true;
            }
            let index = self.rng.usize(..self.planted.len());
            let (operand, (min, max)) = (bindings.operands[index], self.planted[index]);
            let is_float = model.floats.iter().any(|var| var.index() == index);
            let decision = match (is_float, self.rng.bool()) {
                (false, _) => operand.equals(min),
                (true, true) => operand.at_most(self.beyond(max)),
                (true, false) => operand.at_least(-self.beyond(-min)),
            };
            // A step aside gives explanations that must not rule the solution out.
            let strays = self.rng.u32(..if is_float { 12 } else { 2 }) == 0;
            if !engine.store.entails(decision) && !engine.store.entails(!decision) {
                is_on_course &= !strays;
                engine.decide(decision.negated_if(strays));
            }
        }
        Ok(checked)
    }
}

fn check(generators: &[fn(&mut Case)], most: u32) {
    let mut checked = 0;
    for seed in 0..2 * case_count() {
        let mut case = Case::new(seed);
        for _ in 0..case.rng.u32(1..=most) {
            generators[case.rng.usize(..generators.len())](&mut case);
        }
        let description = format!("seed {seed}, planted {:?}\n{:?}", case.planted, case.model);
        checked += case.run().unwrap_or_else(|fault| panic!("{fault}\n{description}"));
    }
    assert!(checked as u64 > case_count(), "only {checked} inferences were made");
}

#[test]
fn linear() {
    check(&[Case::linear], 6);
}

/// Many rows on few variables give conflicts that only the relaxation sees.
#[test]
fn crowded_rows() {
    let crowd = |case: &mut Case| {
        case.has_enough_floats = true;
        (0..8).for_each(|_| case.linear());
    };
    check(&[crowd], 1);
}

#[test]
fn long_rows_with_integers() {
    check(&[Case::long_row], 2);
}

/// Minimises `x` in `x + y >= n` and `x >= y`, where `n` is an integer, with the relaxation deferred.
#[test]
fn a_deferred_relaxation_waits_and_takes_a_suggestion_that_fits() {
    let mut model = Model::default();
    let [x, y, result] = [(); 3].map(|()| model.new_float(IntSet::range(0, BEYOND)));
    let int = model.new_var(IntSet::range(1, 9));
    let row = |terms: &[(f64, Var)]| FloatConstraint::Linear {
        terms: terms.into(),
        relation: FloatRelation::Le,
        rhs: 0.0,
    };
    let rows = [row(&[(1.0, result), (-1.0, x), (-1.0, y)]), row(&[(1.0, y), (-1.0, x)])];
    for constraint in rows.into_iter().chain([FloatConstraint::FromInt { int, result }]) {
        let constraint = Box::new(constraint);
        model.constraints.push(Constraint::Float { constraint, control: Control::Always });
    }
    model.goal = Goal::Minimize(x);
    for (suggestion, fits) in [([2.5, 2.5, 5.0, 5.0], true), ([2.0, 2.0, 4.0, 4.0], false)] {
        let mut engine = Engine::new(true);
        let bindings = encode::post(
            &model,
            &SharedTables::new(&model),
            encode::Encoding::DEFAULT,
            &mut engine,
        )
        .unwrap()
        .unwrap();
        let system = bindings.floats.unwrap();
        system.defer(true);
        engine.propagate().unwrap();
        assert_eq!(system.iterations(), 0);
        system.suggest(|var| Some(suggestion[var]));
        engine.decide(bindings.operands[int.index()].equals(5));
        engine.propagate().unwrap();
        assert_eq!(system.find_point(&mut engine).unwrap(), [2.5, 2.5, 5.0].map(float_code::of));
        assert_eq!(system.iterations() == 0, fits);
    }
}

#[test]
fn functions() {
    check(&[Case::unary], 2);
}

#[test]
fn products_quotients_and_powers() {
    check(&[Case::binary], 2);
}

#[test]
fn decay_through_underflow() {
    check(&[Case::decay], 2);
}

#[test]
fn mixtures() {
    check(&[Case::linear, Case::unary, Case::binary, Case::choice], 6);
}
