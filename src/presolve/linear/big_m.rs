//! Turns `x - y + M * b <= c` into `b -> x - y <= c - M`, if the row says nothing without `b`.
//!
//! An engine has a faster propagator for such a difference. Other big-M rows stay: they propagate
//! as well as they are, and the plainest linear relaxation leaves out what has a condition.

use super::row::{Row, rewrite_sums};
use crate::model::{Constraint, Control, Literal, Relation};
use crate::presolve::rule::{Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "big-m",
    apply: |draft| Ok(rewrite_sums(draft, as_implication)),
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

fn as_implication(mut row: Row) -> Option<Constraint> {
    if (row.relation, row.control, row.terms.len()) != (Relation::Le, Control::Always, 3) {
        return None;
    }
    let excess = row.greatest() - row.rhs;
    let place = row.terms.iter().position(|term| term.is_boolean() && term.span() >= excess)?;
    let switch = row.terms.remove(place);
    let control = Control::If(Literal { var: switch.root, positive: switch.weight > 0 });
    let row = Row { rhs: row.rhs - switch.greatest(), control, ..row }.reduced();
    let is_difference = row.terms.iter().all(|term| term.weight.abs() == 1 && !term.is_boolean());
    is_difference.then(|| row.to_constraint())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::IntSet;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::linear::generators::Case;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, |seed| {
            let mut case = Case::new(seed);
            let [x, y] = [-1, 1].map(|min| case.var(IntSet::range(min, min + 3)));
            let mut terms = [x, y].map(|var| (case.pick(&[1, 1, -1, -1, 2]), var)).to_vec();
            terms.push((case.rng.i64(-9..=9), case.boolean()));
            let relation = case.relation();
            case.add_row(&terms, relation, Control::Always);
            case.model
        });
    }
}
