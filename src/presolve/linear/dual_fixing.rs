//! Dual fixing through definitions (Achterberg, Bixby, Gu, Rothberg and Weninger, 2020): fixes a
//! variable at one end if the sums, reifications, maxima and minima that depend on it can follow it
//! there, and nothing objects to that. The objective's equation is one of those, and stays as it is.

use super::one_sided::OneSided;
use crate::model::{IntSet, Var};
use crate::presolve::draft::Draft;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule =
    Rule { name: "dual-fixing", apply: fix, keeps: Keeps::AnOptimum, stage: Stage::Rounds };

fn fix(draft: &mut Draft) -> Changes {
    let OneSided { locks, is_taken, .. } = OneSided::for_fixing(draft);
    let fixing = |root: Var| match locks.of(root) {
        _ if is_taken[root.index()] => None,
        [0, _] => Some((root, draft.bounds(root).0)),
        [_, 0] => Some((root, draft.bounds(root).1)),
        _ => None,
    };
    let fixings: Vec<(Var, i64)> = draft.model.open_roots().filter_map(fixing).collect();
    for &(root, value) in &fixings {
        draft.model.domains[root.index()] = IntSet::range(value, value);
    }
    Ok(fixings.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Constraint, Control, Goal, Relation};
    use crate::presolve::Settings;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::linear::generators::{Case, definitions};

    #[test]
    fn keeps_an_optimum() {
        check_rule(RULE, definitions);
    }

    #[test]
    fn sees_through_the_objectives_equation_and_keeps_it() {
        let mut case = Case::new(0);
        let [x, y, z] = [(); 3].map(|()| case.var(IntSet::range(0, 3)));
        let cost = case.var(IntSet::range(0, 18));
        let terms = [(1, x), (2, y), (3, z), (-1, cost)];
        case.model.constraints.push(Constraint::equation(terms, 0, Control::Always));
        case.add_row(&[(1, x), (-1, y), (-1, z)], Relation::Le, Control::Always);
        case.model.goal = Goal::Minimize(cost);
        let mut draft = Draft::new(case.model.clone(), &Settings::ALL);
        assert_eq!(fix(&mut draft), Ok(1));
        assert_eq!(draft.bounds(x), (0, 0));
        assert_eq!(draft.model.constraints, case.model.constraints);
    }
}
