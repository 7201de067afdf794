//! Finds the integers whose values are only names, such as colours and bins. Those that are compared
//! with each other share an *alphabet*, whose letters a symmetry may permute.
//!
//! This only decides how finely the graph is drawn. The graph is right whatever it says.

use crate::base::UnionFind;
use crate::model::{Constraint, Counting, Graph, Model, Relation, Var};
use crate::presolve::normal_form::{NormalForm, normal_form};

/// A root with more values counts as a number.
const MAX_LETTERS: u128 = 256;

/// How a root is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Usage {
    Unused,
    /// Only as a literal, or in a way that suits its two values.
    Boolean,
    Name,
    Number,
}

pub(super) struct Alphabets {
    /// By root.
    pub(super) usages: Vec<Usage>,
    /// By root that is a name: its alphabet.
    pub(super) classes: Vec<u32>,
}

impl Alphabets {
    pub(super) fn new(model: &Model) -> Self {
        let count = model.domains.len();
        let usages = vec![Usage::Unused; count];
        let mut survey = Survey { model, usages, classes: UnionFind::new(count) };
        model.constraints.iter().for_each(|constraint| survey.read(constraint));
        model.goal.objective().into_iter().for_each(|var| survey.number(var));
        let Survey { mut usages, mut classes, .. } = survey;
        let classes: Vec<u32> = (0..count).map(|root| classes.find(root) as u32).collect();
        let mut has_number = vec![false; count];
        for (&usage, &class) in usages.iter().zip(&classes) {
            has_number[class as usize] |= usage == Usage::Number;
        }
        for root in model.vars().filter(|root| has_number[classes[root.index()] as usize]) {
            usages[root.index()] = numeric_usage(model, root);
        }
        Self { usages, classes }
    }
}

fn numeric_usage(model: &Model, root: Var) -> Usage {
    if model.domain(root).size() == 2 { Usage::Boolean } else { Usage::Number }
}

/// The offset by which each open one of `vars` differs from its root, if they have one in common.
pub(super) fn common_offset(model: &Model, vars: impl Iterator<Item = Var>) -> Option<i64> {
    let mut open = vars.filter(|&var| model.open_root(var).is_some()).map(|var| model.alias(var));
    let first = open.next().filter(|first| first.scale == 1)?;
    open.all(|alias| (alias.scale, alias.offset) == (1, first.offset)).then_some(first.offset)
}

/// The roots of `x = y` or `x != y`.
pub(super) fn compared_roots(form: &NormalForm) -> Option<[Var; 2]> {
    let [(one, x), (other, y)] = form.terms[..] else { return None };
    (form.relation != Relation::Le && form.rhs == 0 && one == -other).then_some([x, y])
}

struct Survey<'a> {
    model: &'a Model,
    usages: Vec<Usage>,
    classes: UnionFind,
}

impl Survey<'_> {
    fn read(&mut self, constraint: &Constraint) {
        match constraint {
            Constraint::Linear { relation: Relation::Eq | Relation::Ne, terms, .. }
                if terms.len() <= 2 =>
            {
                self.comparison(constraint);
            }
            Constraint::Member { var, .. } => self.tested(*var),
            Constraint::Element { index, array, result, .. } => {
                self.tested(*index);
                self.names(array.iter().copied().chain([*result]));
            }
            Constraint::Counting(Counting::AllDifferent { vars, .. })
            | Constraint::Graph(Graph::Circuit { successors: vars, .. }) => {
                self.names(vars.iter().copied());
            }
            Constraint::Counting(Counting::Inverse { arrays, .. }) => {
                arrays.iter().for_each(|vars| self.names(vars.iter().copied()));
            }
            Constraint::Counting(Counting::Loads(loads)) => {
                self.names(loads.vars.iter().copied());
                loads.totals.iter().for_each(|&total| self.number(total));
            }
            Constraint::Counting(Counting::ValueCount { vars, count }) => {
                self.names(vars.iter().copied());
                self.number(*count);
            }
            _ => return constraint.for_each_var(|var| self.number(var)),
        }
        // That leaves the control.
        constraint.for_each_var(|var| {
            if self.usages[self.model.alias(var).root.index()] == Usage::Unused {
                self.number(var);
            }
        });
    }

    fn comparison(&mut self, constraint: &Constraint) {
        let Some(form) = normal_form(self.model, constraint) else { return };
        let is_wide = |&root: &Var| self.model.domain(root).size() > 2;
        match (&form.terms[..], compared_roots(&form)) {
            (&[(_, root)], _) => self.tested(root),
            (_, Some(roots)) if roots.iter().any(is_wide) => self.names(roots.into_iter()),
            (terms, _) => terms.iter().for_each(|term| self.number(term.1)),
        }
    }

    fn note(&mut self, root: Var, usage: Usage) {
        self.usages[root.index()] = self.usages[root.index()].max(usage);
    }

    fn number(&mut self, var: Var) {
        if let Some(root) = self.model.open_root(var) {
            self.note(root, numeric_usage(self.model, root));
        }
    }

    /// `var` is only compared with constants.
    fn tested(&mut self, var: Var) {
        match self.model.open_root(var) {
            Some(root) if self.model.domain(root).size() > 2 => self.names([root].into_iter()),
            _ => self.number(var),
        }
    }

    /// `vars` are only compared with each other and with constants.
    fn names(&mut self, vars: impl Iterator<Item = Var> + Clone) {
        let model = self.model;
        if common_offset(model, vars.clone()).is_none() {
            return vars.for_each(|var| self.number(var));
        }
        let mut first = None;
        for root in vars.filter_map(|var| model.open_root(var)) {
            let is_small = model.domain(root).size() <= MAX_LETTERS;
            self.note(root, if is_small { Usage::Name } else { Usage::Number });
            self.classes.join(root.index(), first.get_or_insert(root).index());
        }
    }
}
