//! Random models for the tests of these rules.

use fastrand::Rng;

use crate::model::{
    Constraint, Control, IntSet, Literal, Model, Operation, Relation, Strength, Var,
};
use crate::testing::generator::Generator;

/// A model that grows around a solution, so that it seldom has none.
pub(super) struct Planted {
    pub(super) rng: Rng,
    pub(super) model: Model,
    pub(super) booleans: Vec<Var>,
    solution: Vec<i64>,
}

impl Planted {
    /// It has `count` open Booleans, and perhaps a fixed one and an alias of an integer.
    pub(super) fn new(seed: u64, count: usize) -> Self {
        let (rng, model) = (Rng::with_seed(seed), Model::default());
        let mut case = Self { rng, model, booleans: Vec::new(), solution: Vec::new() };
        case.booleans = (0..count).map(|_| case.var([0, 1].into())).collect();
        if case.rng.u32(..4) == 0 {
            let value = case.rng.i64(0..=1);
            let constant = case.var([value].into());
            case.booleans.push(constant);
        }
        if case.rng.u32(..3) == 0 {
            let (boolean, low) = (case.booleans[0], case.rng.i64(-1..=1));
            let other = case.var([low, low + 1].into());
            let (sign, rhs) = if case.rng.bool() { (-1, low) } else { (1, low + 1) };
            case.solution[other.index()] = rhs - sign * case.solution[boolean.index()];
            let mut terms = [(1, other), (sign, boolean)];
            case.rng.shuffle(&mut terms);
            case.add(Constraint::equation(terms, rhs, Control::Always));
            case.booleans.extend((low == 0).then_some(other));
        }
        case
    }

    pub(super) fn var(&mut self, domain: IntSet) -> Var {
        self.solution.extend(self.rng.choice(Vec::from_iter(domain.values())));
        self.model.new_var(domain)
    }

    pub(super) fn literal(&mut self) -> Literal {
        Literal { var: *self.rng.choice(&self.booleans).unwrap(), positive: self.rng.bool() }
    }

    /// Most lists repeat no variable.
    pub(super) fn literals(&mut self, count: usize) -> Box<[Literal]> {
        if self.rng.u32(..6) == 0 {
            return (0..count).map(|_| self.literal()).collect();
        }
        self.rng.shuffle(&mut self.booleans);
        let vars = self.booleans.iter().take(count);
        vars.map(|&var| Literal { var, positive: self.rng.bool() }).collect()
    }

    /// Nearly always leaves out a constraint that the solution breaks.
    pub(super) fn add(&mut self, constraint: Constraint) {
        if constraint.holds(&self.solution) || self.rng.u32(..12) == 0 {
            self.model.constraints.push(constraint);
        }
    }

    fn add_logic(&mut self, integers: &[Var]) {
        let count = [1, 2, 2, 2, 2, 3, 3, 4][self.rng.usize(..8)];
        let literals = self.literals(count + 1);
        let (output, literals) = (literals[0], Box::from(&literals[1..]));
        let reified = [Control::If(output), Control::Iff(output), Control::Iff(output)];
        let control = self.rng.choice(reified).unwrap();
        let relation = self.rng.choice([Relation::Le, Relation::Eq, Relation::Ne]).unwrap();
        let constraint = match (self.rng.u32(..14), self.rng.choice(integers)) {
            (0 | 1, _) => Constraint::Clause { literals, control },
            (2 | 3, _) => Constraint::Conjunction { literals, control },
            (4, _) if self.rng.bool() => Constraint::Xor { literals, control },
            (4, _) => Constraint::Xor { literals, control: Control::Always },
            (5, _) => at_most_one(&literals, self.rng.i64(1..=2)),
            (6..=9, Some(&var)) => {
                let coefficient = self.rng.choice([1, 1, -1, 2, -2]).unwrap();
                let (terms, rhs) = ([(coefficient, var)].into(), self.rng.i128(-2..=2));
                Constraint::Linear { terms, relation, rhs, control, strength: Strength::Default }
            }
            _ => Constraint::Clause { literals, control: Control::Always },
        };
        // The same condition under another literal.
        let mut twin = constraint.clone();
        if let Constraint::Linear { control, .. } | Constraint::Conjunction { control, .. } =
            &mut twin
            && self.rng.u32(..3) == 0
        {
            *control = Control::Iff(self.literal());
            self.add(twin);
        }
        self.add(constraint);
    }
}

/// At most one of `literals` is true, as a sum in which each has this `weight`.
pub(super) fn at_most_one(literals: &[Literal], weight: i64) -> Constraint {
    let term = |literal: &Literal| (if literal.positive { weight } else { -weight }, literal.var);
    let negated = literals.iter().filter(|literal| !literal.positive).count() as i128;
    Constraint::Linear {
        terms: literals.iter().map(term).collect(),
        relation: Relation::Le,
        rhs: i128::from(weight) * (2 - negated) - 1,
        control: Control::Always,
        strength: Strength::Default,
    }
}

/// Clauses, gates and reified comparisons on a few variables.
pub(super) fn logic(seed: u64) -> Model {
    let integers = [0, 0, 1, 2][seed as usize / 3 % 4];
    let mut case = Planted::new(seed, 6 - integers - seed as usize / 12 % 2);
    let domains: [IntSet; 3] = [[0, 1, 2].into(), [-1, 0, 2].into(), [-1, 2].into()];
    let integer = |_| {
        let domain = case.rng.choice(&domains).unwrap().clone();
        case.var(domain)
    };
    let integers: Vec<Var> = (0..integers).map(integer).collect();
    for _ in 0..case.rng.usize(3..=14) {
        case.add_logic(&integers);
    }
    case.model
}

/// One or two sums or functions, on integers with holes, aliases and extreme values.
pub(super) fn arithmetic(seed: u64) -> Model {
    let mut case = Generator::new(seed);
    for _ in 0..case.rng.u32(1..=2) {
        let (var, result) = (case.int(), case.int());
        let constraint = match case.rng.u32(..10) {
            0 => Constraint::Maximum { vars: case.many(0..=2, Generator::int).into(), result },
            1 => Constraint::Minimum { vars: [var, case.int()].into(), result },
            2 => Constraint::Abs { var, result },
            3 => {
                let (operation, right) = (Operation::Times, case.int());
                Constraint::Arithmetic { operation, left: var, right, result }
            }
            4 => {
                let mut array = case.many(0..=2, |case| case.constant_with(Generator::value));
                array.push(var);
                Constraint::Element {
                    index: case.int_in(0..=3),
                    first: 1,
                    array: array.into(),
                    result,
                }
            }
            5 => {
                let set = case.many(0..=5, Generator::value).into_iter().collect();
                Constraint::Member { var, set, control: case.control() }
            }
            _ => sum(&mut case, &[var, result, var]),
        };
        case.add(constraint);
        case.share_variables();
    }
    case.finish()
}

fn sum(case: &mut Generator, vars: &[Var]) -> Constraint {
    let vars = &vars[..case.rng.usize(1..=vars.len())];
    let coefficients = [1, 1, 1, -1, -1, -1, 2, -2, 3, 0, 1 << 40, i64::MIN];
    let terms: Box<[_]> = vars.iter().map(|&var| (case.pick(&coefficients), var)).collect();
    let product = |&(factor, var): &(i64, Var)| i128::from(factor) * i128::from(case.value_of(var));
    let rhs = terms.iter().map(product).fold(0, i128::saturating_add);
    let rhs = rhs.saturating_add(case.pick(&[0, 0, 1, -1]));
    let relation = case.pick(&[Relation::Le, Relation::Eq, Relation::Ne]);
    Constraint::Linear {
        terms,
        relation,
        rhs,
        control: case.control(),
        strength: Strength::Default,
    }
}
