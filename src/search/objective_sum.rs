//! Reading an objective as a weighted sum.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::model::{Constraint, Control, Model, Relation, Strength, Var};
use crate::presolve::{NormalForm, normal_form};

/// Sums of sums are opened up to this depth.
const MAX_DEPTH: usize = 4;
/// Of the sums that bound the cost, this many are opened up, and one must get this many terms.
const MAX_BOUNDS: usize = 8;
const MIN_BOUNDING_TERMS: usize = 6;
/// A larger cost could overflow as weights are moved about.
const MAX_REACH: i128 = 1 << 56;

/// The cost is at least the constant plus each variable times its weight.
pub(crate) struct WeightedSum {
    pub(crate) terms: Vec<(i64, Var)>,
    pub(crate) constant: i128,
}

/// The cost as a sum of several terms, if the model's equations make it one. Failing that, and
/// with `may_bound`, the longest such sum that the cost has to cover, as it does under a maximum.
pub(super) fn objective_sum(model: &Model, may_bound: bool) -> Option<WeightedSum> {
    let cost = cost(model)?;
    expand(model, &cost).or_else(|| {
        may_bound.then_some(())?;
        let mut bounds: Vec<Expression> = model
            .constraints
            .iter()
            .flat_map(|constraint| lower_bounds(model, constraint, &cost))
            .collect();
        bounds.sort_by_key(|bound| Reverse(bound.terms.len()));
        let sums = bounds.iter().take(MAX_BOUNDS).filter_map(|bound| expand(model, bound));
        sums.filter(|sum| sum.terms.len() >= MIN_BOUNDING_TERMS).max_by_key(|sum| sum.terms.len())
    })
}

/// If the cost is the greatest of several sums, or has to cover them: those sums.
pub(super) fn bottlenecks(model: &Model) -> Vec<WeightedSum> {
    let Some(cost) = cost(model).filter(|_| !model.has_float_objective()) else {
        return Vec::new();
    };
    let bounds = model.constraints.iter().flat_map(|each| lower_bounds(model, each, &cost));
    let sums = bounds.filter(|sum| !sum.terms.is_empty()).map(|sum| within_reach(model, sum));
    let sums: Option<Vec<WeightedSum>> = sums.collect();
    sums.filter(|sums| sums.len() > 1).unwrap_or_default()
}

fn cost(model: &Model) -> Option<Expression> {
    let alias = model.alias(model.goal.objective()?);
    let [scale, offset] = [alias.scale, alias.offset].map(|part| model.goal.orient(part).into());
    Some(Expression { terms: vec![(scale, alias.root)], constant: offset })
}

/// A sum on roots.
struct Expression {
    terms: Vec<(i128, Var)>,
    constant: i128,
}

/// What `constraint` says that `cost`, which has one term, is at least.
fn lower_bounds(model: &Model, constraint: &Constraint, cost: &Expression) -> Vec<Expression> {
    let (scale, root) = cost.terms[0];
    let at_most = |small: Var, large: Var| Constraint::Linear {
        terms: [(1, small), (-1, large)].into(),
        relation: Relation::Le,
        rhs: 0,
        control: Control::Always,
        strength: Strength::Default,
    };
    let is_cost = |var: &Var| model.alias(*var).root == root;
    let rows =
        match constraint {
            Constraint::Linear {
                terms, relation: Relation::Le, control: Control::Always, ..
            } if terms.iter().any(|term| is_cost(&term.1)) => vec![constraint.clone()],
            Constraint::Maximum { vars, result } if is_cost(result) => {
                vars.iter().map(|&var| at_most(var, *result)).collect()
            }
            Constraint::Minimum { vars, result } if is_cost(result) => {
                vars.iter().map(|&var| at_most(*result, var)).collect()
            }
            _ => Vec::new(),
        };
    let bound = |row: &Constraint| {
        let NormalForm { terms, rhs, .. } = normal_form(model, row)?;
        let own = terms.iter().find(|term| term.1 == root)?.0;
        let factor = Some(-scale / own).filter(|&factor| factor > 0 && scale % own == 0)?;
        let others = terms.iter().filter(|term| term.1 != root);
        let terms = others.map(|&(weight, var)| (factor.saturating_mul(weight), var)).collect();
        Some(Expression {
            terms,
            constant: cost.constant.saturating_sub(factor.saturating_mul(rhs)),
        })
    };
    rows.iter().filter_map(bound).collect()
}

/// Replaces the totals in `start` by their terms.
fn expand(model: &Model, start: &Expression) -> Option<WeightedSum> {
    let is_vast = |number: i128| number.unsigned_abs() > MAX_REACH as u128;
    if start.terms.iter().any(|term| is_vast(term.0)) || is_vast(start.constant) {
        return None;
    }
    let bounds = |var: Var| model.domain(var).bounds().unwrap_or_default();
    let span = |&(weight, var): &(i128, Var)| {
        weight.abs().saturating_mul(bounds(var).1.abs_diff(bounds(var).0).into())
    };
    let equations = model.constraints.iter().filter(|constraint| {
        matches!(
            constraint,
            Constraint::Linear { relation: Relation::Eq, control: Control::Always, .. }
        )
    });
    let mut equations: Vec<NormalForm> =
        equations.filter_map(|equation| normal_form(model, equation)).collect();
    // Where several equations could define a variable, the longest comes first.
    equations.sort_by_key(|equation| Reverse(equation.terms.len()));

    let mut weights: FxHashMap<Var, i128> =
        start.terms.iter().map(|&(weight, var)| (var, weight)).collect();
    let mut constant = start.constant;
    for depth in 0..MAX_DEPTH {
        let mut opened = Vec::new();
        equations.retain(|equation| {
            // A total is the widest term of its equation, and the only one that is in the cost.
            let mut known = equation.terms.iter().filter(|term| weights.contains_key(&term.1));
            let (Some(total), None) = (known.next(), known.next()) else { return true };
            let is_widest =
                || equation.terms.iter().all(|term| span(term) < span(total) || term == total);
            if weights[&total.1] % total.0 != 0
                || (depth > 0 || start.terms.len() > 1) && !is_widest()
            {
                return true;
            }
            let factor = weights.remove(&total.1).unwrap_or(0) / total.0;
            constant = constant.saturating_add(factor.saturating_mul(equation.rhs));
            let parts = equation.terms.iter().filter(|term| term.1 != total.1);
            opened.extend(parts.map(|&(weight, var)| (factor.saturating_mul(-weight), var)));
            false
        });
        if opened.iter().any(|term| is_vast(term.0)) || is_vast(constant) {
            return None;
        }
        opened.into_iter().for_each(|(weight, var)| *weights.entry(var).or_default() += weight);
    }
    let mut terms: Vec<(i128, Var)> =
        weights.into_iter().map(|(var, weight)| (weight, var)).collect();
    terms.retain(|term| term.0 != 0);
    terms.sort_unstable_by_key(|term| term.1);
    within_reach(model, Expression { terms, constant }).filter(|sum| sum.terms.len() > 1)
}

fn within_reach(model: &Model, Expression { terms, constant }: Expression) -> Option<WeightedSum> {
    let reach = terms.iter().fold(constant.saturating_abs(), |reach, &(weight, var)| {
        let (min, max) = model.domain(var).bounds().unwrap_or_default();
        reach.saturating_add(weight.saturating_abs().saturating_mul(max.max(-min).max(1).into()))
    });
    let terms: Vec<_> = terms.into_iter().map(|(weight, var)| (weight as i64, var)).collect();
    (reach < MAX_REACH).then_some(WeightedSum { terms, constant })
}
