//! Removes an inequality that follows from one other row and the bounds of the variables
//! (Achterberg, Bixby, Gu, Rothberg and Weninger, 2020), as `x + y <= 1` does from
//! `x + y + z <= 1` if `z` cannot be negative.

use super::matrix::{Matrix, side_by_side};
use super::row::{Row, Term};
use crate::model::{Control, Relation};
use crate::presolve::draft::Draft;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "dominated-rows",
    apply: remove_dominated_rows,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

/// A row is compared with those that have its rarest variable, unless they are more than this.
const MAX_RIVALS: usize = 64;

fn remove_dominated_rows(draft: &mut Draft) -> Changes {
    let matrix = Matrix::of(&draft.model);
    draft.spend(matrix.steps());
    let mut is_removed = vec![false; matrix.rows.len()];
    'rows: for (own, row) in matrix.rows.iter().enumerate() {
        let columns = row.terms.iter().map(|term| matrix.column(term.root));
        let rarest = columns.min_by_key(|column| column.len()).unwrap_or_default();
        if rarest.len() > MAX_RIVALS {
            continue;
        }
        for rival in rarest.iter().map(|entry| entry.row).filter(|&rival| rival != own) {
            for (strong, weak) in [(own, rival), (rival, own)] {
                let [premise, conclusion] = [strong, weak].map(|index| &matrix.rows[index]);
                let signs = signs(premise, conclusion);
                if !draft.spend(1 + signs.len() * (premise.terms.len() + conclusion.terms.len())) {
                    break 'rows;
                }
                is_removed[weak] |= !is_removed[strong]
                    && signs.iter().any(|&sign| implies(premise, sign, conclusion));
            }
        }
    }
    let removed = (0..is_removed.len()).filter(|&row| is_removed[row]);
    Ok(draft.remove_constraints(removed.map(|row| matrix.indices[row])))
}

/// The multiples of `premise` that are inequalities which hold whenever `conclusion` has to.
fn signs(premise: &Row, conclusion: &Row) -> &'static [i64] {
    let applies = premise.control == Control::Always || premise.control == conclusion.control;
    match premise.relation {
        _ if !applies || !conclusion.is_one_sided() => &[],
        Relation::Le => &[1],
        Relation::Eq => &[1, -1],
        Relation::Ne => &[],
    }
}

/// Whether the difference of the two rows holds at any values.
fn implies(premise: &Row, sign: i64, conclusion: &Row) -> bool {
    let pairs = side_by_side(&premise.terms, &conclusion.terms, |term| term.root);
    let differences = pairs.map(|(&term, pair)| {
        let [given, wanted] = pair.map(|term| term.map_or(0, |term| term.weight));
        Term { weight: wanted - sign * given, ..term }.greatest()
    });
    differences.sum::<i64>() <= conclusion.rhs - sign * premise.rhs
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
            let vars = case.ints(4);
            let sum = case.terms(&vars);
            for _ in 0..case.rng.u32(2..=4) {
                let mut terms = sum.clone();
                terms[case.rng.usize(..4)].0 += case.rng.i64(-1..=1);
                case.add_any_row(&terms);
            }
            case.model
        });
    }
}
