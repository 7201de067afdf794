//! Finds the parts of a model that share no variable, and meet at most in the sum that is the cost.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::normal_form::normal_form;
use super::occurrences::Occurrences;
use crate::base::UnionFind;
use crate::model::{Alias, Constraint, Control, Goal, IntSet, MAX_VALUE, Model, Relation, Var};

/// With more parts than this, neighbours in size are solved together.
const MAX_PARTS: usize = 256;

/// Some best solution of the whole model agrees with any best solution of this one.
pub(crate) struct Part {
    pub(crate) model: Model,
    /// Each of its open roots in the whole model, and in this one.
    pub(crate) roots: Vec<(Var, Var)>,
}

/// The cost as a sum, and the equation that says so.
struct Cost {
    equation: usize,
    weights: FxHashMap<Var, i64>,
}

/// The smallest come first. The part of an objective that is no such sum is left out, and so is one
/// that makes up most of the model.
pub(crate) fn independent_parts(model: &Model) -> Vec<Part> {
    let objective = model.goal.objective().and_then(|var| model.open_root(var));
    let cost = objective.and_then(|root| separable_cost(model, root));
    let mut classes = UnionFind::new(model.domains.len());
    let mut members = Vec::new();
    for (index, constraint) in model.constraints.iter().enumerate() {
        if cost.as_ref().is_none_or(|cost| cost.equation != index) {
            let mut first = None;
            constraint.for_each_var(|var| {
                if let Some(root) = model.open_root(var) {
                    classes.join(first.get_or_insert(root).index(), root.index());
                }
            });
            members.extend(first.map(|root| (root.index(), index)));
        }
    }
    members.iter_mut().for_each(|member| member.0 = classes.find(member.0));
    members.sort_unstable();
    let with_objective = objective.map(|root| classes.find(root.index()));
    let mut groups: Vec<_> = members.chunk_by(|one, other| one.0 == other.0).collect();
    groups
        .retain(|group| Some(group[0].0) != with_objective && 3 * group.len() <= 2 * members.len());
    groups.sort_by_key(|group| group.len());
    let batches = groups.chunks(groups.len().div_ceil(MAX_PARTS).max(1));
    let extract = |batch: &[&[(usize, usize)]]| {
        let constraints =
            batch.iter().copied().flatten().map(|member| model.constraints[member.1].clone());
        extract(model, constraints.collect(), cost.as_ref())
    };
    batches.filter_map(extract).collect()
}

/// The objective must be in one equation and nothing else, and be free to improve.
fn separable_cost(model: &Model, objective: Var) -> Option<Cost> {
    let occurrences = Occurrences::new(model);
    let [equation] = occurrences.of(objective).collect::<Vec<_>>()[..] else { return None };
    let constraint = &model.constraints[equation];
    let sum = normal_form(model, constraint)
        .filter(|sum| sum.relation == Relation::Eq && constraint.control() == Control::Always)?;
    let unit = sum.terms.iter().find(|term| term.1 == objective && term.0.abs() == 1)?.0;
    let sign = i128::from(model.goal.orient(model.alias(model.goal.objective()?).scale.signum()));
    // `sign * objective` is to be low.
    let (mut least, mut weights) = (sum.rhs.checked_mul(sign * unit)?, FxHashMap::default());
    for &(coefficient, var) in sum.terms.iter().filter(|term| term.1 != objective) {
        let weight = i64::try_from(coefficient.checked_mul(-sign * unit)?).ok()?;
        let (min, max) = model.domain(var).bounds()?;
        least = least
            .checked_add(i128::from(weight) * i128::from(if weight > 0 { min } else { max }))?;
        weights.insert(var, weight);
    }
    let [(min, max)] = *model.domain(objective).ranges() else { return None };
    (i128::from(if sign > 0 { min } else { -max }) <= least).then_some(Cost { equation, weights })
}

/// `None` if its cost could overflow.
fn extract(whole: &Model, mut constraints: Vec<Constraint>, cost: Option<&Cost>) -> Option<Part> {
    let (mut model, mut roots) = (Model::default(), Vec::new());
    let mut copies: FxHashMap<Var, Var> = FxHashMap::default();
    Constraint::map_vars_of_all(&mut constraints, |var| {
        let alias = whole.alias(var);
        for original in [alias.root, var] {
            if let Entry::Vacant(entry) = copies.entry(original) {
                let copy = *entry.insert(model.new_var(whole.domain(original).clone()));
                model.aliases.push(Alias { root: copies[&alias.root], ..whole.alias(original) });
                roots.extend(
                    (whole.open_root(original) == Some(original)).then_some((original, copy)),
                );
            }
        }
        copies[&var]
    });
    model.shown = whole.shown.iter().filter_map(|var| copies.get(var).copied()).collect();
    let weighted = |&(root, copy): &(Var, Var)| Some((*cost?.weights.get(&root)?, copy));
    let terms: Vec<(i64, Var)> = roots.iter().filter_map(weighted).collect();
    if !terms.is_empty() {
        let reach = terms.iter().try_fold(0_i64, |reach, &(weight, var)| {
            let (min, max) = model.domain(var).bounds()?;
            reach.checked_add(weight.checked_mul(max.max(-min))?.checked_abs()?)
        });
        let reach = reach.filter(|&reach| reach < MAX_VALUE / 2)?;
        let total = model.new_var(IntSet::range(-reach, reach));
        model.aliases.push(Alias::of(total));
        constraints.push(Constraint::equation(
            terms.into_iter().chain([(-1, total)]),
            0,
            Control::Always,
        ));
        model.goal = Goal::Minimize(total);
    }
    Some(Part { model: Model { constraints, ..model }, roots })
}
