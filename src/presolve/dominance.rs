//! Dual fixing (Achterberg, Bixby, Gu, Rothberg and Weninger, 2020): fixes a variable at one end of
//! its domain if moving it there can break no constraint, and cannot worsen the objective.

use super::draft::Draft;
use super::rule::{Changes, Keeps, Rule, Stage};
use crate::model::{Constraint, Control, Goal, IntSet, Model, Relation, Var};

pub(super) const RULE: Rule = Rule {
    name: "dominance",
    apply: fix_one_sided_variables,
    keeps: Keeps::NearestSolution,
    stage: Stage::Always,
};

/// A move of a root that something may object to.
#[derive(Clone, Copy)]
pub(super) struct Lock {
    pub(super) root: Var,
    pub(super) is_rise: bool,
}

impl Lock {
    /// The move of its root that makes `var` rise, or else fall.
    pub(super) fn new(model: &Model, var: Var, is_rise: bool) -> Self {
        let alias = model.alias(var);
        Self { root: alias.root, is_rise: is_rise == (alias.scale > 0) }
    }
}

/// Visits the moves that could break `constraint`, for each mention of a variable.
pub(super) fn for_each_lock(model: &Model, constraint: &Constraint, mut visit: impl FnMut(Lock)) {
    let mut forbid = |var, is_rise| visit(Lock::new(model, var, is_rise));
    match (constraint, constraint.control()) {
        (
            Constraint::Linear { terms, relation: Relation::Le, .. },
            Control::Always | Control::If(_),
        ) => terms.iter().for_each(|&(coefficient, var)| forbid(var, coefficient > 0)),
        (
            Constraint::Clause { literals, .. } | Constraint::Conjunction { literals, .. },
            Control::Always | Control::If(_),
        ) => literals.iter().for_each(|literal| forbid(literal.var, !literal.positive)),
        _ => constraint.for_each_var(|var| {
            forbid(var, false);
            forbid(var, true);
        }),
    }
    if let Control::If(literal) = constraint.control() {
        forbid(literal.var, literal.positive);
    }
}

/// By root: whether something may object to its going down, and to its going up.
struct Locks<'a>(Vec<[bool; 2]>, &'a Model);

impl Locks<'_> {
    fn insert(&mut self, lock: Lock) {
        self.0[lock.root.index()][usize::from(lock.is_rise)] = true;
    }

    fn forbid(&mut self, var: Var, is_rise: bool) {
        self.insert(Lock::new(self.1, var, is_rise));
    }

    fn forbid_change(&mut self, var: Var) {
        self.forbid(var, false);
        self.forbid(var, true);
    }

    fn add(&mut self, constraint: &Constraint) {
        for_each_lock(self.1, constraint, |lock| self.insert(lock));
    }
}

fn fix_one_sided_variables(draft: &mut Draft) -> Changes {
    let model = &draft.model;
    // An invented bound is no end.
    if !draft.unbounded.is_empty() {
        return Ok(0);
    }
    let mut locks = Locks(vec![[false; 2]; model.domains.len()], model);
    model.constraints.iter().for_each(|constraint| locks.add(constraint));
    match model.goal {
        Goal::Minimize(var) => locks.forbid(var, true),
        Goal::Maximize(var) => locks.forbid(var, false),
        Goal::Satisfy => {}
    }
    // The end of a float's domain need not be a value.
    model.floats.iter().for_each(|&var| locks.forbid_change(var));
    // The user has said which values these are to try.
    model
        .plan
        .search
        .iter()
        .for_each(|search| search.for_each_var(&mut |var| locks.forbid_change(var)));
    model.plan.warm_start.iter().for_each(|&(var, _)| locks.forbid_change(var));

    let fixings = model.open_roots().filter_map(|root| {
        let (min, max) = model.domain(root).bounds()?;
        match locks.0[root.index()] {
            [false, _] => Some((root, min)),
            [true, false] => Some((root, max)),
            [true, true] => None,
        }
    });
    let fixings: Vec<_> = fixings.collect();
    for &(root, value) in &fixings {
        draft.model.domains[root.index()] = IntSet::range(value, value);
    }
    Ok(fixings.len())
}
