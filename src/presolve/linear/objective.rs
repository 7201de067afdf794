//! Flattens sums of sums into the objective's equation, so that the other rules see what each
//! variable costs.
//!
//! A subtotal goes if nothing else mentions it and its domain says nothing. One that weighs more
//! than the lightest term stays, since it ranks solutions first and is worth branching on.

use super::row::{Row, Term, objective_root, replace};
use crate::model::{Model, Strength};
use crate::presolve::draft::Draft;
use crate::presolve::occurrences::Occurrences;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "objective-sums",
    apply: flatten,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

/// In one round. A longer chain is a running total, whose links keep the explanations short.
const MAX_DEPTH: usize = 4;

/// A term of the objective, and the equation that defines it.
struct Subtotal {
    index: usize,
    definition: Row,
    total: Term,
    /// The multiple of the definition that cancels it.
    factor: i64,
}

fn flatten(draft: &mut Draft) -> Changes {
    let model = &draft.model;
    let Some(objective) = objective_root(model) else { return Ok(0) };
    let (occurrences, is_protected) = (Occurrences::new(model), draft.protected());
    let read = |index: usize| Some((index, Row::read_equation(model, &model.constraints[index])?));
    let equations = occurrences.of(objective).filter_map(read);
    let Some((home, mut row)) = equations.max_by_key(|entry| entry.1.terms.len()) else {
        return Ok(0);
    };
    let mut is_used = vec![false; model.constraints.len()];
    is_used[home] = true;
    let mut edits = Vec::new();
    for _ in 0..MAX_DEPTH {
        let costs = || row.terms.iter().filter(|term| term.root != objective);
        let lightest = costs().map(|term| term.weight.abs()).min();
        let mut subtotals = Vec::new();
        for term in costs().filter(|term| Some(term.weight.abs()) == lightest) {
            let mut rows = occurrences.of(term.root);
            if rows.len() == 2
                && !is_protected[term.root.index()]
                && let Some(index) = rows.find(|&index| !is_used[index])
                && draft.spend(length(&draft.model, index))
                && let Some(subtotal) = Subtotal::read(&draft.model, index, term)
            {
                is_used[index] = true;
                subtotals.push(subtotal);
            }
        }
        let multiples = subtotals.iter().map(|each| (each.factor, &each.definition));
        match row.minus(&draft.model, multiples) {
            Some(flatter) if !subtotals.is_empty() => row = flatter,
            _ => break,
        }
        for Subtotal { index, definition, total, .. } in subtotals {
            edits.push((index, Vec::new()));
            draft.eliminate([total.root], definition.solver(total));
        }
    }
    if !edits.is_empty() {
        edits.push((home, vec![row.to_constraint()]));
    }
    Ok(replace(draft, edits))
}

fn length(model: &Model, index: usize) -> usize {
    let mut length = 0;
    model.constraints[index].for_each_var(|_| length += 1);
    length
}

impl Subtotal {
    fn read(model: &Model, index: usize, cost: &Term) -> Option<Self> {
        let definition = Row::read_equation(model, &model.constraints[index])?;
        let total = definition.free_total(model).filter(|total| total.root == cost.root)?;
        let is_fit = definition.strength != Strength::Domain && !definition.has_objective(model);
        is_fit.then_some(Self { index, definition, total, factor: cost.weight * total.weight })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::linear::generators::Case;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, |seed| {
            let mut case = Case::new(seed);
            let mut vars = vec![case.boolean(), case.boolean()];
            vars.extend(case.ints(1));
            for _ in 0..case.rng.u32(1..=2) {
                vars.push(case.subtotal(&vars[vars.len() - 3..]));
            }
            let parts = [vars[vars.len() - 1], case.pick(&vars)];
            let terms = parts.map(|var| (case.pick(&[1, 1, 1, -1, 2]), var));
            let objective = case.total(&terms);
            case.optimise(objective);
            if case.one_in(3) {
                let terms = case.some_terms(&vars, 2);
                case.add_any_row(&terms);
            }
            case.model
        });
    }
}
