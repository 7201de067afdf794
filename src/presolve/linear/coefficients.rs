//! Makes the numbers of a row smaller without changing what it says: division by their greatest
//! common divisor, and coefficient strengthening (Savelsbergh, 1994). A row that only counts
//! Booleans gets unit weights, or becomes a clause or a conjunction.

use super::row::{Row, Term, rewrite_sums};
use crate::model::{Constraint, Literal, Relation};
use crate::presolve::rule::{Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "coefficients",
    apply: |draft| Ok(rewrite_sums(draft, simplify)),
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

fn simplify(old: Row) -> Option<Constraint> {
    let mut row = old.clone().reduced();
    if row.relation == Relation::Le && (row.least()..row.greatest()).contains(&row.rhs) {
        // Under a full reification, the negation would get weaker.
        if row.is_one_sided() {
            row = strengthened(row).reduced();
        }
        if let Some(limit) = as_count(&row) {
            if let Some(logic) = as_logic(&row, limit) {
                return Some(logic);
            }
            row.terms.iter_mut().for_each(|term| term.weight = term.weight.signum());
            row.rhs = row.least() + limit as i64;
        }
    }
    (row != old).then(|| row.to_constraint())
}

/// A term that satisfies the row with one step from its greatest value needs no more weight.
fn strengthened(mut row: Row) -> Row {
    let excess = row.greatest() - row.rhs;
    row.terms.iter_mut().for_each(|term| term.weight = term.weight.clamp(-excess, excess));
    Row { rhs: row.greatest() - excess, ..row }
}

/// If the row says just that at most so many of its Boolean terms are high: that number.
fn as_count(row: &Row) -> Option<usize> {
    let weight = |term: &Term| term.is_boolean().then_some(term.weight.abs());
    let mut weights: Vec<i64> = row.terms.iter().map(weight).collect::<Option<_>>()?;
    weights.sort_unstable();
    let how_many_fit = |weights: &mut dyn Iterator<Item = &i64>| {
        let mut room = row.rhs - row.least();
        let fits = |weight: &&i64| {
            room -= **weight;
            room >= 0
        };
        weights.take_while(fits).count()
    };
    let limit = how_many_fit(&mut weights.iter());
    (limit == how_many_fit(&mut weights.iter().rev())).then_some(limit)
}

fn as_logic(row: &Row, limit: usize) -> Option<Constraint> {
    let is_low = |term: &Term| Literal { var: term.root, positive: term.weight < 0 };
    let (literals, control) = (row.terms.iter().map(is_low).collect(), row.control);
    if limit + 1 == row.terms.len() {
        Some(Constraint::Clause { literals, control })
    } else {
        (limit == 0).then_some(Constraint::Conjunction { literals, control })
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
            let mut vars = case.ints(seed as usize % 3);
            vars.resize_with(4, || case.boolean());
            let (count, factor) = (case.rng.usize(2..=4), case.pick(&[1, 1, 2, 3, 1 << 54]));
            let mut terms = case.some_terms(&vars, count);
            terms.iter_mut().for_each(|term| term.0 *= factor * case.pick(&[1, 1, 1, 3]));
            case.add_any_row(&terms);
            case.model
        });
    }
}
