//! What is left of the model within an engine's domains, as a model of its own.

use rustc_hash::FxHashMap;

use crate::model::{Alias, Constraint, Control, IntSet, Literal, Model, Plan, Relation, Var};
use crate::presolve::Occurrences;
use crate::search::Space;

/// The holes of a domain with more values than this are left for the constraints to find again.
const MAX_LISTED: u64 = 300;

pub(super) struct Submodel {
    pub(super) model: Model,
    /// By variable of the whole model: its copy, if it has one.
    copies: Vec<Option<Var>>,
    constants: FxHashMap<i64, Var>,
    /// By variable of the whole model: its least value, which for a fixed one is its value.
    values: Vec<i64>,
    /// The open roots of the whole model.
    pub(super) roots: Vec<Var>,
}

impl Submodel {
    /// The engine is at a fixpoint, and the constraints on fixed variables are left out. `extra` ones are
    /// added.
    pub(super) fn new(
        space: &Space<'_>,
        occurrences: &Occurrences,
        extra: Vec<Constraint>,
    ) -> Self {
        let (whole, store) = (&space.problem.model, &space.engine.store);
        let roots: Vec<Var> =
            whole.open_roots().filter(|&var| !space.operand(var).is_fixed(store)).collect();
        let mut is_touched = vec![false; whole.constraints.len()];
        roots
            .iter()
            .flat_map(|&root| occurrences.of(root))
            .for_each(|index| is_touched[index] = true);
        let touched =
            whole.constraints.iter().zip(is_touched).filter(|pair| pair.1).map(|pair| pair.0);
        let mut constraints = Vec::new();
        for constraint in touched.chain(&extra) {
            match constraint {
                Constraint::Lookups(all) => {
                    constraints.extend(all.elements().filter_map(|it| remainder(&it, space)))
                }
                _ => constraints.extend(remainder(constraint, space)),
            }
        }

        let (copies, values) = (vec![None; whole.domains.len()], space.least_values());
        let mut submodel = Self {
            model: Model::default(),
            copies,
            constants: FxHashMap::default(),
            values,
            roots: Vec::new(),
        };
        roots.iter().for_each(|&root| _ = submodel.copy(root, space));
        Constraint::map_vars_of_all(&mut constraints, |var| submodel.copy(var, space));
        let mut plan = Plan { search: whole.plan.search.clone(), ..Plan::default() };
        plan.map_vars(|var| submodel.copy(var, space));
        let mut goal = whole.goal;
        goal.map_vars(|var| submodel.copy(var, space));
        let shown = whole.shown.iter().filter(|&&var| !space.operand(var).is_fixed(store));
        let shown = shown.map(|&var| submodel.copy(var, space)).collect();
        let model = Model { constraints, goal, plan, shown, ..submodel.model };
        Self { model, roots, ..submodel }
    }

    /// What stands here for a variable of the whole model.
    pub(super) fn copy(&mut self, var: Var, space: &Space<'_>) -> Var {
        if let Some(copy) = self.copies[var.index()] {
            return copy;
        }
        let (whole, store, operand) =
            (&space.problem.model, &space.engine.store, space.operand(var));
        let (alias, bounds) =
            (whole.alias(var), IntSet::range(operand.min(store), operand.max(store)));
        let copy = if let Some(value) = bounds.fixed() {
            let known = self.constants.get(&value).copied();
            let constant = known.unwrap_or_else(|| self.new_var(bounds));
            *self.constants.entry(value).or_insert(constant)
        } else if alias.root != var {
            let (root, copy) = (self.copy(alias.root, space), self.new_var(bounds));
            self.model.aliases[copy.index()] = Alias { root, ..alias };
            copy
        } else if operand.size(store) <= MAX_LISTED
            && u128::from(operand.size(store)) < bounds.size()
        {
            self.new_var(operand.values(store).collect())
        } else {
            self.new_var(whole.domain(var).intersection(&bounds))
        };
        *self.copies[var.index()].insert(copy)
    }

    pub(super) fn new_var(&mut self, domain: IntSet) -> Var {
        let var = self.model.new_var(domain);
        self.model.aliases.push(Alias::of(var));
        var
    }

    /// Each open root's copy, with the value that the root has among `values`.
    pub(super) fn restrict(&self, values: &[i64]) -> impl Iterator<Item = (Var, i64)> {
        self.roots
            .iter()
            .filter_map(|root| Some((self.copies[root.index()]?, values[root.index()])))
    }

    /// Turns one of its solutions into one of the `whole` model.
    pub(super) fn extend(&self, solution: &[i64], whole: &Model) -> Vec<i64> {
        let mut values = self.values.clone();
        for root in &self.roots {
            let copy = self.copies[root.index()].expect("each open root is copied");
            values[root.index()] = solution[copy.index()];
        }
        whole.vars().map(|var| whole.alias(var).value(&values) as i64).collect()
    }
}

/// A constraint without its fixed terms and literals, unless it is plainly true. Presolve would get
/// there too, but most of a neighbourhood's constraints go this way.
fn remainder(constraint: &Constraint, space: &Space<'_>) -> Option<Constraint> {
    let store = &space.engine.store;
    let truth = |literal: Literal| {
        Some((space.operand(literal.var).value(store)? == 1) == literal.positive)
    };
    let control = match constraint.control() {
        Control::If(literal) if truth(literal) == Some(false) => return None,
        Control::If(literal) | Control::Iff(literal) if truth(literal) == Some(true) => {
            Control::Always
        }
        control => control,
    };
    let is_one_way = !matches!(control, Control::Iff(_));
    match *constraint {
        Constraint::Clause { ref literals, .. } => {
            let is_true =
                is_one_way && literals.iter().any(|&literal| truth(literal) == Some(true));
            let open = literals.iter().copied().filter(|&literal| truth(literal) != Some(false));
            (!is_true).then(|| Constraint::Clause { literals: open.collect(), control })
        }
        Constraint::Linear { ref terms, relation, mut rhs, strength, .. } => {
            let (mut open, mut most) = (Vec::new(), 0_i128);
            for &(weight, var) in terms {
                let operand = space.operand(var);
                let [one, other] = [operand.min(store), operand.max(store)]
                    .map(|end| i128::from(weight) * i128::from(end));
                match rhs.checked_sub(one).filter(|_| one == other) {
                    Some(rest) => rhs = rest,
                    None => {
                        most = if most == i128::MAX {
                            most
                        } else {
                            most.saturating_add(one.max(other))
                        };
                        open.push((weight, var));
                    }
                }
            }
            let is_true = is_one_way && relation == Relation::Le && most <= rhs && most < i128::MAX;
            (!is_true).then(|| Constraint::Linear {
                terms: open.into(),
                relation,
                rhs,
                control,
                strength,
            })
        }
        Constraint::Element { index, first, ref array, result } => {
            let value = |var: Var| space.operand(var).value(store);
            let entry = value(index)
                .and_then(|index| array.get(usize::try_from(index.checked_sub(first)?).ok()?));
            let is_true = entry
                .and_then(|&entry| value(entry))
                .is_some_and(|entry| Some(entry) == value(result));
            (!is_true).then(|| constraint.clone())
        }
        _ => Some(constraint.clone()),
    }
}
