//! Substitutes implied free variables (Achterberg, Bixby, Gu, Rothberg and Weninger, 2020): one
//! whose equation keeps it within its domain is replaced by the rest of that equation.
//!
//! Learnt clauses can only speak of variables that exist, and a long sum has long explanations. So
//! a variable goes only if it is in a few short sums and nothing else, and the model gets no larger.

use super::row::{Row, Term, replace};
use crate::model::{Constraint, Control, Model, Relation, Strength};
use crate::presolve::draft::Draft;
use crate::presolve::occurrences::Occurrences;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "substitution",
    apply: substitute_totals,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

const MAX_OCCURRENCES: usize = 4;
const MAX_TERMS: usize = 8;

fn substitute_totals(draft: &mut Draft) -> Changes {
    let (occurrences, is_protected) = (Occurrences::new(&draft.model), draft.protected());
    // The occurrences of a variable stay true until one of its rows is edited.
    let mut is_edited = vec![false; draft.model.constraints.len()];
    let mut edits = Vec::new();
    for index in 0..is_edited.len() {
        let model = &draft.model;
        if let Some(definition) = Row::read_equation(model, &model.constraints[index])
            && let Some(total) = definition.free_total(model)
            && let rows = occurrences.of(total.root)
            && rows.len() <= MAX_OCCURRENCES
            && !is_protected[total.root.index()]
            && rows.clone().all(|row| !is_edited[row] && is_short(model, row))
            && let users = rows.filter(|&row| row != index)
            && let Some(rewritten) = rewrite(model, &definition, total, users)
        {
            occurrences.of(total.root).for_each(|row| is_edited[row] = true);
            edits.extend(rewritten.iter().map(|(user, row)| (*user, vec![row.to_constraint()])));
            edits.push((index, Vec::new()));
            draft.eliminate([total.root], definition.solver(total));
        }
    }
    Ok(replace(draft, edits))
}

fn is_short(model: &Model, index: usize) -> bool {
    let constraint = &model.constraints[index];
    matches!(constraint, Constraint::Linear { terms, .. } if terms.len() <= MAX_TERMS)
}

/// The `users` without the total, if that is a gain.
fn rewrite(
    model: &Model,
    definition: &Row,
    total: Term,
    users: impl Iterator<Item = usize>,
) -> Option<Vec<(usize, Row)>> {
    let (mut before, mut after, mut rewritten) = (definition.terms.len(), 0, Vec::new());
    for index in users {
        let old = Row::read(model, &model.constraints[index]).filter(|old| is_plain(model, old))?;
        let new = old.minus(model, [(old.term(total.root)?.weight * total.weight, definition)])?;
        (before, after) = (before + old.terms.len(), after + new.terms.len());
        rewritten.push((index, new));
    }
    let are_short = rewritten.iter().all(|entry| entry.1.terms.len() <= MAX_TERMS);
    (after <= before && are_short && is_plain(model, definition)).then_some(rewritten)
}

/// Whether it is there only for its bounds, and does not define the objective.
fn is_plain(model: &Model, row: &Row) -> bool {
    row.control == Control::Always
        && row.relation != Relation::Ne
        && row.strength != Strength::Domain
        && !row.has_objective(model)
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
            let mut vars = case.ints(3);
            for _ in 0..case.rng.u32(1..=2) {
                vars.push(case.subtotal(&vars));
            }
            for _ in 0..case.rng.u32(1..=2) {
                let terms = case.some_terms(&vars, 3);
                case.add_any_row(&terms);
            }
            case.model
        });
    }
}
