//! Finds the variables that are functions of others, and an order to compute them in.
//!
//! It starts from the variables that nothing could define. A constraint whose other variables are
//! all known then defines its results. Where that gets stuck, as it does in a cycle, the variable
//! that looks most like a choice is searched.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::advice::Advice;
use super::invariants::{Indices, can_add, can_run};
use super::lowering::{Lowered, lower};
use crate::model::{Automata, Constraint, Control, Counting, Model, Order, Relation, Var};
use crate::presolve::Occurrences;

pub(super) type Results = SmallVec<[Var; 2]>;

/// By variable: whether it is a decision that follows from the other decisions.
pub(crate) fn computed_decisions(model: &Model, advice: &Advice) -> Vec<bool> {
    let Some(lowered) = lower(model, advice) else { return vec![false; model.domains.len()] };
    let domains = &lowered.model.domains;
    let mut is_given: Vec<bool> = domains.iter().map(|domain| domain.fixed().is_some()).collect();
    advice.decisions.iter().for_each(|var| is_given[var.index()] = true);
    let mut is_computed = vec![false; domains.len()];
    for (index, results) in order(&lowered, advice, &mut Indices::default()) {
        let mut follows = true;
        results.iter().for_each(|var| is_computed[var.index()] = true);
        let constraint = &lowered.model.constraints[index];
        constraint.for_each_var(|var| follows &= is_given[var.index()] || is_computed[var.index()]);
        results.iter().for_each(|var| is_computed[var.index()] = follows);
    }
    is_computed
}

/// Each constraint's index with the variables that it defines, after all that define its others.
pub(super) fn order(
    lowered: &Lowered,
    advice: &Advice,
    indices: &mut Indices,
) -> Vec<(usize, Results)> {
    let model = &lowered.model;
    let mut is_decision = vec![false; model.domains.len()];
    advice.decisions.iter().for_each(|var| is_decision[var.index()] = true);
    let (mut results, has_function) = functions(lowered, &is_decision, indices);
    let is_open = |var: Var| model.domain(var).fixed().is_none();
    let occurrences = Occurrences::of_vars(model);
    let mut is_solvable = has_function.clone();
    let unknowns: Vec<Results> = (0..results.len())
        .map(|index| solvable_terms(index, lowered, &has_function, &is_decision))
        .collect();
    unknowns.iter().flatten().for_each(|var| is_solvable[var.index()] = true);

    let mut is_known: Vec<bool> = model.vars().map(|var| !is_open(var)).collect();
    // By constraint: how many more of its variables must be known before it can define one.
    let mut missing = vec![0_i64; results.len()];
    for var in model.vars().filter(|&var| is_open(var)) {
        occurrences.of(var).for_each(|index| missing[index] += 1);
    }
    for index in 0..missing.len() {
        missing[index] -= results[index].len() as i64 + i64::from(!unknowns[index].is_empty());
    }
    let mut choices: Vec<Var> = model.vars().filter(|&var| is_open(var)).collect();
    choices.sort_by_cached_key(|&var| {
        let (index, width) = (var.index(), model.domain(var).size().ilog2());
        (
            is_solvable[index],
            has_function[index],
            model.alias(var).root != var,
            width,
            !is_decision[index],
        )
    });

    // Functions go before equations, which could define nearly anything.
    let rank = |index: usize| Reverse((!unknowns[index].is_empty(), index));
    let mut ready: BinaryHeap<_> =
        (0..missing.len()).filter(|&at| missing[at] == 0).map(rank).collect();
    let (mut order, mut is_placed) = (Vec::new(), vec![false; missing.len()]);
    let mut choices = choices.into_iter().peekable();
    loop {
        let is_unsolvable = choices.peek().is_some_and(|var| !is_solvable[var.index()]);
        let learnt: Results = match (!is_unsolvable).then(|| ready.pop()).flatten() {
            Some(Reverse((_, index))) => {
                let candidates = results[index].iter().chain(&unknowns[index]).copied();
                let defined: Results = candidates.filter(|var| !is_known[var.index()]).collect();
                if !defined.is_empty() {
                    results[index].clear();
                    is_placed[index] = true;
                    order.push((index, defined.clone()));
                }
                defined
            }
            None => match choices.next() {
                Some(var) => [var].into_iter().filter(|var| !is_known[var.index()]).collect(),
                None => break,
            },
        };
        for var in learnt {
            is_known[var.index()] = true;
            for index in
                occurrences.of(var).filter(|&at| !is_placed[at] && !results[at].contains(&var))
            {
                missing[index] -= 1;
                ready.extend((missing[index] == 0).then(|| rank(index)));
            }
        }
    }
    order.extend((0..is_placed.len()).filter(|&at| !is_placed[at]).map(|at| (at, Results::new())));
    order
}

/// By constraint, the variables that it is a function for. By variable, whether it has one.
fn functions(
    lowered: &Lowered,
    is_decision: &[bool],
    indices: &mut Indices,
) -> (Vec<Results>, Vec<bool>) {
    let model = &lowered.model;
    let mut mentions = vec![0_u32; model.domains.len()];
    let mut results: Vec<Results> = Vec::new();
    for (constraint, &hint) in model.constraints.iter().zip(&lowered.hints) {
        constraint.for_each_var(|var| mentions[var.index()] += 1);
        let is_free = |var: Var| mentions[var.index()] == 1 && model.domain(var).fixed().is_none();
        let mut found = match constraint {
            Constraint::Table { vars, table, control: Control::Always, .. } => {
                let is_derived =
                    |var: &Var| is_free(*var) && !is_decision[model.alias(*var).root.index()];
                let all: Results = vars.iter().copied().filter(is_derived).collect();
                let singles = hint.into_iter().chain(all.iter().rev().copied().take(3));
                let mut tries =
                    [all.clone()].into_iter().chain(singles.map(|var| [var][..].into()));
                let is_function = |results: &Results| {
                    let key = (0..vars.len()).filter(|&at| !results.contains(&vars[at]));
                    let key: Vec<_> = key.collect();
                    key.len() < vars.len() && indices.get(table, &key).is_some()
                };
                tries.find(is_function).unwrap_or_default()
            }
            _ => results_of(constraint, hint, lowered),
        };
        found.retain(|var| is_free(*var));
        constraint.for_each_var(|var| mentions[var.index()] = 0);
        results.push(found);
    }
    // A variable that a constraint was written to define is left to that one.
    let is_hinted =
        |(found, hint): &(&Results, &Option<Var>)| hint.is_some_and(|var| found[..] == [var]);
    let mut is_claimed = vec![false; mentions.len()];
    results
        .iter()
        .zip(&lowered.hints)
        .filter(is_hinted)
        .for_each(|pair| is_claimed[pair.0[0].index()] = true);
    let mut has_function = vec![false; mentions.len()];
    for (found, &hint) in results.iter_mut().zip(&lowered.hints) {
        if found.len() == 1 && is_claimed[found[0].index()] && hint != Some(found[0]) {
            found.clear();
        }
        found.iter().for_each(|var| has_function[var.index()] = true);
    }
    (results, has_function)
}

fn results_of(constraint: &Constraint, hint: Option<Var>, lowered: &Lowered) -> Results {
    let row = lowered.row(constraint);
    let is_condition = row.is_some()
        || matches!(constraint, Constraint::Xor { .. } | Constraint::Member { .. })
        || matches!(constraint, Constraint::Table { table, .. } if !table.has_wildcards());
    let result = match (constraint, constraint.control()) {
        (_, Control::Iff(literal)) => Some(literal.var).filter(|_| is_condition),
        (_, Control::If(literal)) if hint == Some(literal.var) => hint.filter(|_| is_condition),
        (Constraint::Linear { relation: Relation::Le, .. }, _) => {
            hint.filter(|&var| row.is_some_and(|terms| terms.iter().any(|term| term.1 == var)))
        }
        (
            Constraint::Arithmetic { result, .. }
            | Constraint::Abs { result, .. }
            | Constraint::Maximum { result, .. }
            | Constraint::Minimum { result, .. }
            | Constraint::Element { result, .. }
            | Constraint::Element2d { result, .. }
            | Constraint::Counting(Counting::ValueCount { count: result, .. }),
            _,
        ) => Some(*result),
        (Constraint::Automata(Automata::CostRegular { word, automaton, total, .. }), _) => {
            can_run(automaton, word.len()).then_some(*total)
        }
        (Constraint::Counting(Counting::Loads(loads)), _) if can_add(&loads.weights) => {
            return loads.totals[..].into();
        }
        (Constraint::Order(Order::Sort { sorted, .. }), _) => return sorted[..].into(),
        _ => None,
    };
    result.into_iter().collect()
}

/// If the constraint is an equation: the variables that it could be solved for.
fn solvable_terms(
    index: usize,
    lowered: &Lowered,
    has_function: &[bool],
    is_decision: &[bool],
) -> Results {
    let constraint = &lowered.model.constraints[index];
    let (Constraint::Linear { relation: Relation::Eq, control: Control::Always, .. }, Some(terms)) =
        (constraint, lowered.row(constraint))
    else {
        return Results::new();
    };
    let span = |&(weight, var): &(i64, Var)| {
        weight.abs() * (lowered.bounds(var).1 - lowered.bounds(var).0)
    };
    let widest = terms.iter().map(span).max().unwrap_or(0);
    // A narrow term could seldom make up for the others, and one of several equals has no claim to.
    let has_rival = terms.iter().filter(|term| span(term) == widest).count() > 2;
    let objective = lowered.model.goal.objective().map(|var| lowered.model.alias(var).root);
    let is_solvable = |term: &&(i64, Var)| {
        let is_named = [lowered.hints[index], objective].contains(&Some(term.1));
        let is_wide = 2 * span(term) > widest && !has_rival;
        let is_total = span(term) > term.0.abs() && !is_decision[term.1.index()];
        let suits = term.0.abs() == 1 && (is_named || is_wide || is_total && !has_rival);
        !has_function[term.1.index()] && span(term) > 0 && (suits || terms.len() <= 2)
    };
    terms.iter().filter(is_solvable).map(|term| term.1).collect()
}
