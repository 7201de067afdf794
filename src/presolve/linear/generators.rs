//! Random models for the tests of these rules.

use fastrand::Rng;

use crate::model::{Constraint, Control, Goal, IntSet, Literal, Model, Relation, Strength, Var};

pub(super) type Terms = Vec<(i64, Var)>;

/// A model that grows around a solution, so that it seldom has none.
pub(super) struct Case {
    pub(super) rng: Rng,
    pub(super) model: Model,
    solution: Vec<i64>,
}

impl Case {
    pub(super) fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), model: Model::default(), solution: Vec::new() }
    }

    pub(super) fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    pub(super) fn var(&mut self, domain: IntSet) -> Var {
        self.solution.extend(self.rng.choice(Vec::from_iter(domain.values())));
        self.model.new_var(domain)
    }

    pub(super) fn boolean(&mut self) -> Var {
        self.var(IntSet::range(0, 1))
    }

    /// Booleans, short ranges, and now and then a domain with a hole.
    pub(super) fn ints(&mut self, count: usize) -> Vec<Var> {
        let int = |_| {
            let min = self.rng.i64(-2..=1);
            match self.rng.u32(..8) {
                0 => self.var([min, min + 1, min + 3].into()),
                1..=3 => self.boolean(),
                4 => self.var(IntSet::range(min, min + 1)),
                _ => self.var(IntSet::range(min, min + 2)),
            }
        };
        (0..count).map(int).collect()
    }

    /// Each of `vars` with a small weight.
    pub(super) fn terms(&mut self, vars: &[Var]) -> Terms {
        vars.iter().map(|&var| (self.pick(&[1, 1, 1, -1, -1, -1, 2, -2, 3, -4]), var)).collect()
    }

    /// Up to `count` of `vars`, of which a few may be the same.
    pub(super) fn some_terms(&mut self, vars: &[Var], count: usize) -> Terms {
        let mut chosen = self.rng.choose_multiple(vars.iter().copied(), count);
        if self.one_in(10) {
            chosen.push(self.pick(vars));
        }
        self.terms(&chosen)
    }

    pub(super) fn relation(&mut self) -> Relation {
        self.pick(&[
            Relation::Le,
            Relation::Le,
            Relation::Le,
            Relation::Eq,
            Relation::Eq,
            Relation::Ne,
        ])
    }

    /// One of the Booleans so far, if there is any.
    pub(super) fn literal(&mut self) -> Option<Literal> {
        let is_boolean = |&var: &Var| *self.model.domain(var) == IntSet::range(0, 1);
        let var = self.rng.choice(Vec::from_iter(self.model.vars().filter(is_boolean)))?;
        Some(Literal { var, positive: self.rng.bool() })
    }

    pub(super) fn control(&mut self) -> Control {
        match (self.rng.u32(..5), self.literal()) {
            (0, Some(literal)) => Control::If(literal),
            (1, Some(literal)) => Control::Iff(literal),
            _ => Control::Always,
        }
    }

    fn value(&self, terms: &[(i64, Var)]) -> i64 {
        terms.iter().map(|&(weight, var)| weight * self.solution[var.index()]).sum()
    }

    /// Its right-hand side is near the sum, and nearly always such that the solution is one.
    pub(super) fn add_row(&mut self, terms: &[(i64, Var)], relation: Relation, control: Control) {
        loop {
            let rhs = (self.value(terms) + self.rng.i64(-2..=2)).into();
            let (terms, strength) = (terms.into(), Strength::Default);
            let row = Constraint::Linear { terms, relation, rhs, control, strength };
            if row.holds(&self.solution) || self.one_in(60) {
                return self.model.constraints.push(row);
            }
        }
    }

    pub(super) fn add_any_row(&mut self, terms: &[(i64, Var)]) {
        let (relation, control) = (self.relation(), self.control());
        self.add_row(terms, relation, control);
    }

    /// A variable with this value, whose domain is mostly all of `min..=max`.
    fn result(&mut self, value: i64, min: i64, max: i64) -> Var {
        let missing = if self.one_in(4) { self.rng.i64(min..=max) } else { value };
        self.solution.push(value);
        self.model.new_var((min..=max).filter(|&each| each == value || each != missing).collect())
    }

    fn bounds(&self, (weight, var): (i64, Var)) -> (i64, i64) {
        let (min, max) = self.model.domain(var).bounds().unwrap();
        ((weight * min).min(weight * max), (weight * min).max(weight * max))
    }

    /// A new variable that is the sum of `terms`.
    pub(super) fn total(&mut self, terms: &[(i64, Var)]) -> Var {
        let ends = terms.iter().map(|&term| self.bounds(term));
        let (min, max) = ends.fold((0, 0), |sum, ends| (sum.0 + ends.0, sum.1 + ends.1));
        let total = self.result(self.value(terms), min, max);
        let sign = self.pick(&[1, -1]);
        let terms =
            terms.iter().chain(&[(-1, total)]).map(|t| (sign * t.0, t.1)).collect::<Terms>();
        self.model.constraints.push(Constraint::equation(terms, 0, Control::Always));
        total
    }

    /// A new variable for the sum or the difference of two of `vars`.
    pub(super) fn subtotal(&mut self, vars: &[Var]) -> Var {
        let chosen = self.rng.choose_multiple(vars.iter().copied(), 2);
        let terms: Terms = chosen.into_iter().map(|var| (self.pick(&[1, 1, -1]), var)).collect();
        self.total(&terms)
    }

    pub(super) fn optimise(&mut self, var: Var) {
        self.model.goal = self.pick(&[Goal::Minimize(var), Goal::Maximize(var)]);
    }

    fn extremum(&mut self, vars: &[Var]) -> Var {
        let vars = [self.pick(vars), self.pick(vars)];
        let is_max = self.rng.bool();
        let best = if is_max { i64::max } else { i64::min };
        let [a, b] = vars.map(|var| self.bounds((1, var)));
        let value = best(self.solution[vars[0].index()], self.solution[vars[1].index()]);
        let (result, vars) = (self.result(value, best(a.0, b.0), best(a.1, b.1)), vars.into());
        self.model.constraints.push(match is_max {
            true => Constraint::Maximum { vars, result },
            false => Constraint::Minimum { vars, result },
        });
        result
    }

    /// A new Boolean for a row or a gate.
    fn reification(&mut self, vars: &[Var]) -> Var {
        let literals: Box<[Literal]> = (0..2).filter_map(|_| self.literal()).collect();
        let var = self.boolean();
        let control = Control::Iff(Literal { var, positive: self.rng.bool() });
        match self.rng.u32(..4) {
            0 => self.model.constraints.push(Constraint::Clause { literals, control }),
            1 => self.model.constraints.push(Constraint::Conjunction { literals, control }),
            _ => {
                let (terms, relation) = (self.some_terms(vars, 2), self.relation());
                self.add_row(&terms, relation, control);
            }
        }
        if !self.model.constraints.last().unwrap().holds(&self.solution) {
            self.solution[var.index()] ^= 1;
        }
        var
    }
}

/// A few rows of any kind, on variables that few of them share.
pub(super) fn sparse_rows(seed: u64) -> Model {
    let mut case = Case::new(seed);
    let vars = case.ints(5);
    for _ in 0..case.rng.u32(1..=3) {
        let count = case.rng.usize(2..=4);
        let terms = case.some_terms(&vars, count);
        case.add_any_row(&terms);
    }
    case.model
}

/// Variables that are defined by earlier ones, and inequalities on them.
pub(super) fn definitions(seed: u64) -> Model {
    let mut case = Case::new(seed);
    let mut vars = case.ints(3);
    for _ in 0..case.rng.u32(1..=3) {
        let last = vars[vars.len() - 1];
        let defined = match case.rng.u32(..8) {
            0 | 1 => case.subtotal(&vars),
            2 | 3 => case.extremum(&vars),
            4 => case.total(&[(-1, last)]),
            _ => case.reification(&vars),
        };
        vars.push(defined);
    }
    for _ in 0..case.rng.u32(..=2) {
        let terms = case.some_terms(&vars, 2);
        let control = if case.one_in(3) { case.control() } else { Control::Always };
        case.add_row(&terms, Relation::Le, control);
    }
    if case.rng.bool() {
        case.optimise(vars[vars.len() - 1]);
    }
    case.model
}
