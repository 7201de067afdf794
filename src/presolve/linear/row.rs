//! A linear constraint on open integer roots, with numbers small enough for plain arithmetic.

use num_integer::Integer;

use crate::model::{Constraint, Control, Model, Relation, Strength, Var};
use crate::presolve::draft::Draft;
use crate::presolve::normal_form::normal_form;
use crate::presolve::restore::Values;

/// The terms of a row and its right-hand side add up to less, so a few rows can be added in `i64`.
const MAX_MAGNITUDE: u128 = 1 << 60;

/// `weight * root`, with the bounds that the root had when it was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Term {
    pub(super) weight: i64,
    pub(super) root: Var,
    pub(super) min: i64,
    pub(super) max: i64,
}

impl Term {
    pub(super) fn least(&self) -> i64 {
        self.weight * if self.weight > 0 { self.min } else { self.max }
    }

    pub(super) fn greatest(&self) -> i64 {
        self.weight * if self.weight > 0 { self.max } else { self.min }
    }

    pub(super) fn span(&self) -> i64 {
        self.greatest() - self.least()
    }

    pub(super) fn is_boolean(&self) -> bool {
        (self.min, self.max) == (0, 1)
    }
}

/// `sum(terms) relation rhs`. As it is read, the terms are in the order of their roots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Row {
    pub(super) terms: Vec<Term>,
    pub(super) relation: Relation,
    pub(super) rhs: i64,
    pub(super) control: Control,
    pub(super) strength: Strength,
}

impl Row {
    /// A linear constraint in lowest terms, unless it has floats or vast numbers.
    pub(super) fn read(model: &Model, constraint: &Constraint) -> Option<Self> {
        Self::read_unreduced(model, constraint).map(Self::reduced)
    }

    pub(super) fn read_unreduced(model: &Model, constraint: &Constraint) -> Option<Self> {
        let &Constraint::Linear { ref terms, relation, control, strength, .. } = constraint else {
            return None;
        };
        let is_float = |var: Var| model.is_float(var) || model.is_float(model.alias(var).root);
        if terms.iter().any(|term| is_float(term.1)) {
            return None;
        }
        let form = normal_form(model, constraint)?;
        let mut magnitude = form.rhs.unsigned_abs();
        let mut terms = Vec::with_capacity(form.terms.len());
        for (weight, root) in form.terms {
            let (min, max) = model.domain(root).bounds()?;
            let reach = min.unsigned_abs().max(max.unsigned_abs());
            magnitude = magnitude.checked_add(weight.unsigned_abs().checked_mul(reach.into())?)?;
            terms.push(Term { weight: weight.try_into().ok()?, root, min, max });
        }
        let rhs = form.rhs.try_into().ok()?;
        (magnitude < MAX_MAGNITUDE).then_some(Self { terms, relation, rhs, control, strength })
    }

    /// Reads only an equation that always holds.
    pub(super) fn read_equation(model: &Model, constraint: &Constraint) -> Option<Self> {
        is_equation(constraint).then(|| Self::read(model, constraint))?
    }

    pub(super) fn to_constraint(&self) -> Constraint {
        let &Self { relation, rhs, control, strength, .. } = self;
        let terms = self.terms.iter().map(|term| (term.weight, term.root)).collect();
        Constraint::Linear { terms, relation, rhs: rhs.into(), control, strength }
    }

    /// Divides by the greatest common divisor of the weights.
    pub(super) fn reduced(mut self) -> Self {
        let divisor = common_divisor(self.terms.iter().map(|term| term.weight));
        if divisor <= 1 {
            return self;
        }
        if self.relation != Relation::Le && self.rhs % divisor != 0 {
            return Self { terms: Vec::new(), rhs: 1, ..self };
        }
        self.terms.iter_mut().for_each(|term| term.weight /= divisor);
        Self { rhs: self.rhs.div_euclid(divisor), ..self }
    }

    /// Both sides times `sign`, with the relation as it was.
    pub(super) fn times(mut self, sign: i64) -> Self {
        self.terms.iter_mut().for_each(|term| term.weight *= sign);
        Self { rhs: sign * self.rhs, ..self }
    }

    /// The row whose condition holds exactly when this one's does not.
    pub(super) fn negated(self) -> Self {
        match self.relation {
            Relation::Le => Self { rhs: -self.rhs - 1, ..self.times(-1) },
            Relation::Eq => Self { relation: Relation::Ne, ..self },
            Relation::Ne => Self { relation: Relation::Eq, ..self },
        }
    }

    /// Subtracts multiples of equations, unless the numbers get too large.
    pub(super) fn minus<'a>(
        &'a self,
        model: &Model,
        multiples: impl IntoIterator<Item = (i64, &'a Self)>,
    ) -> Option<Self> {
        let (mut terms, mut rhs) = (Vec::new(), 0_i128);
        for (factor, row) in multiples.into_iter().chain([(-1, self)]) {
            rhs = rhs.checked_sub(i128::from(factor) * i128::from(row.rhs))?;
            for term in &row.terms {
                terms.push((term.weight.checked_mul(-factor)?, term.root));
            }
        }
        let &Self { relation, control, strength, .. } = self;
        let sum = Constraint::Linear { terms: terms.into(), relation, rhs, control, strength };
        Self::read(model, &sum)
    }

    pub(super) fn term(&self, root: Var) -> Option<Term> {
        self.terms.binary_search_by_key(&root, |term| term.root).ok().map(|at| self.terms[at])
    }

    pub(super) fn least(&self) -> i64 {
        self.terms.iter().map(Term::least).sum()
    }

    pub(super) fn greatest(&self) -> i64 {
        self.terms.iter().map(Term::greatest).sum()
    }

    /// Whether a lesser sum is never worse.
    pub(super) fn is_one_sided(&self) -> bool {
        self.relation == Relation::Le && !matches!(self.control, Control::Iff(_))
    }

    pub(super) fn has_objective(&self, model: &Model) -> bool {
        objective_root(model).is_some_and(|root| self.term(root).is_some())
    }

    pub(super) fn control_root(&self, model: &Model) -> Option<Var> {
        let (Control::If(literal) | Control::Iff(literal)) = self.control else { return None };
        Some(model.alias(literal.var).root)
    }

    /// The term of an equation that can make up for any values of the others.
    pub(super) fn free_total(&self, model: &Model) -> Option<Term> {
        let totals = self.terms.iter().filter(|term| term.weight.abs() == 1);
        let total = *totals.max_by_key(|term| term.span())?;
        let is_free = self.rhs - (self.least() - total.least()) <= total.greatest()
            && self.rhs - (self.greatest() - total.greatest()) >= total.least();
        (is_free && is_range(model, total.root)).then_some(total)
    }

    /// The right-hand side less the sum.
    pub(super) fn slack(&self, values: &Values<'_>) -> i64 {
        self.rhs - self.terms.iter().map(|term| term.weight * values.get(term.root)).sum::<i64>()
    }

    /// The truth of its condition, apart from its control.
    pub(super) fn holds(&self, values: &Values<'_>) -> bool {
        match self.relation {
            Relation::Le => self.slack(values) >= 0,
            Relation::Eq => self.slack(values) == 0,
            Relation::Ne => self.slack(values) != 0,
        }
    }

    /// The step of postsolve that sets a term with a unit weight, to leave no slack.
    pub(super) fn solver(self, total: Term) -> impl Fn(&mut Values<'_>) + Send + Sync {
        move |values| {
            values.set(total.root, values.get(total.root) + total.weight * self.slack(values));
        }
    }
}

pub(super) fn is_equation(constraint: &Constraint) -> bool {
    matches!(
        constraint,
        Constraint::Linear { relation: Relation::Eq, control: Control::Always, .. }
    )
}

/// Whether it is linear, and names more than one term. The others are just atoms.
pub(super) fn is_sum(constraint: &Constraint) -> bool {
    matches!(constraint, Constraint::Linear { terms, .. } if terms.len() > 1)
}

pub(super) fn is_range(model: &Model, root: Var) -> bool {
    model.domain(root).ranges().len() == 1
}

pub(super) fn objective_root(model: &Model) -> Option<Var> {
    model.open_root(model.goal.objective()?)
}

/// Zero if there are no numbers.
pub(super) fn common_divisor(numbers: impl Iterator<Item = i64>) -> i64 {
    numbers.fold(0, |divisor, number| if divisor == 1 { 1 } else { number.gcd(&divisor) })
}

/// Puts any number of constraints in the place of each with these indices, and counts those.
pub(super) fn replace(draft: &mut Draft, edits: Vec<(usize, Vec<Constraint>)>) -> usize {
    let (count, mut removed) = (edits.len(), Vec::new());
    for (index, constraints) in edits {
        let mut constraints = constraints.into_iter();
        match constraints.next() {
            Some(first) => draft.model.constraints[index] = first,
            None => removed.push(index),
        }
        constraints.for_each(|constraint| draft.add_constraint(constraint, index));
    }
    if !removed.is_empty() {
        draft.remove_constraints(removed);
    }
    count
}

/// Replaces each sum for which `rewrite` has something better.
pub(super) fn rewrite_sums(draft: &mut Draft, rewrite: fn(Row) -> Option<Constraint>) -> usize {
    let model = &draft.model;
    let sums = model.constraints.iter().enumerate().filter(|entry| is_sum(entry.1));
    let edit = |(index, sum)| Some((index, vec![rewrite(Row::read_unreduced(model, sum)?)?]));
    let edits = sums.filter_map(edit).collect();
    replace(draft, edits)
}
