//! A model in the form that the network takes, while it is being made.

use crate::local::invariants::MAX_REACH;
use crate::model::{Alias, Constraint, Control, IntSet, Literal, Model, Relation, Strength, Var};
use crate::presolve::normal_form;

pub(in crate::local) struct Lowered {
    /// It has the original variables first. Each alias that a constraint mentions has an equation.
    pub(in crate::local) model: Model,
    /// By constraint: the variable that it should define.
    pub(in crate::local) hints: Vec<Option<Var>>,
}

impl Lowered {
    pub(super) fn new(model: Model) -> Self {
        Self { model, hints: Vec::new() }
    }

    pub(in crate::local) fn bounds(&self, var: Var) -> (i64, i64) {
        self.model.domain(var).bounds().expect("no domain is empty")
    }

    /// If `constraint` is linear, names each of its open variables once, and cannot overflow: its terms.
    pub(in crate::local) fn row<'a>(&self, constraint: &'a Constraint) -> Option<&'a [(i64, Var)]> {
        let Constraint::Linear { terms, rhs, .. } = constraint else { return None };
        let size = |&(weight, var): &(i64, Var)| {
            i128::from(weight).abs()
                * i128::from(self.bounds(var).1.max(-self.bounds(var).0).max(1))
        };
        let reach = terms.iter().map(size).fold(rhs.saturating_abs(), i128::saturating_add);
        (reach < MAX_REACH).then_some(&terms[..])
    }

    pub(super) fn new_var(&mut self, min: i64, max: i64) -> Var {
        let var = self.model.new_var(IntSet::range(min, max));
        self.model.aliases.push(Alias::of(var));
        var
    }

    pub(super) fn add(&mut self, constraint: Constraint, hint: Option<Var>) {
        self.model.constraints.push(constraint);
        self.hints.push(hint);
    }

    /// Adds a linear constraint, on the roots of its variables.
    pub(super) fn add_row(
        &mut self,
        terms: Vec<(i64, Var)>,
        relation: Relation,
        rhs: i128,
        control: Control,
        hint: Option<Var>,
    ) {
        let control = control.map(|literal| self.on_root(literal));
        let row = |terms: Vec<(i64, Var)>, rhs| {
            let (terms, strength) = (terms.into(), Strength::Default);
            Constraint::Linear { terms, relation, rhs, control, strength }
        };
        let given = row(terms, rhs);
        let normal = normal_form(&self.model, &given).and_then(|form| {
            let terms =
                form.terms.iter().map(|&(weight, var)| Some((weight.try_into().ok()?, var)));
            Some(row(terms.collect::<Option<_>>()?, form.rhs))
        });
        self.add(normal.unwrap_or(given), hint);
    }

    /// Adds that at least `count` of the literals are true.
    pub(super) fn add_at_least(
        &mut self,
        literals: &[Literal],
        count: usize,
        control: Control,
        hint: Option<Var>,
    ) {
        let terms =
            literals.iter().map(|literal| (if literal.positive { -1 } else { 1 }, literal.var));
        let negatives = literals.iter().filter(|literal| !literal.positive).count();
        self.add_row(
            terms.collect(),
            Relation::Le,
            negatives as i128 - count as i128,
            control,
            hint,
        );
    }

    /// A new Boolean, which says whether at least `count` of the literals are true.
    pub(super) fn reify(&mut self, literals: &[Literal], count: usize) -> Literal {
        let var = self.new_var(0, 1);
        self.add_at_least(literals, count, Control::Iff(var.into()), Some(var));
        var.into()
    }

    fn on_root(&self, literal: Literal) -> Literal {
        match self.model.alias(literal.var) {
            Alias { root, scale: -1, offset: 1 } => {
                Literal { var: root, positive: !literal.positive }
            }
            _ => literal,
        }
    }

    /// Ties each alias that is mentioned to its root.
    pub(super) fn equate_aliases(&mut self) {
        let mut is_mentioned = vec![false; self.model.domains.len()];
        for constraint in &self.model.constraints {
            constraint.for_each_var(|var| is_mentioned[var.index()] = true);
        }
        for var in self.model.vars().filter(|var| is_mentioned[var.index()]) {
            let Alias { root, scale, offset } = self.model.alias(var);
            if root != var && self.model.domain(root).fixed().is_none() {
                let terms = [(1, var), (-scale, root)];
                self.add(Constraint::equation(terms, offset, Control::Always), None);
            }
        }
    }
}
