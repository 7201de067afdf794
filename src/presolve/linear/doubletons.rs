//! Solves `a * x + b * y = c` where neither variable is an integer function of the other. By
//! Bézout's identity the solutions are evenly spaced, so both become aliases of a new root.

use num_integer::Integer;

use super::row::{Row, Term};
use crate::model::{Alias, IntSet};
use crate::presolve::draft::{Draft, Infeasible};
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "doubletons",
    apply: solve_doubletons,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

fn solve_doubletons(draft: &mut Draft) -> Changes {
    let mut solved = Vec::new();
    for index in 0..draft.model.constraints.len() {
        let model = &draft.model;
        // One that has just become an alias has to wait until the classes are flattened.
        let is_fit = |term: Term| term.weight.abs() > 1 && model.alias(term.root).root == term.root;
        if let Some(row) = Row::read_equation(model, &model.constraints[index])
            && let [x, y] = row.terms[..]
            && is_fit(x)
            && is_fit(y)
        {
            solved.extend(solve(draft, [x, y], row.rhs).map(|()| index));
        }
    }
    draft.classes.flatten(&mut draft.model);
    if draft.model.domains.iter().any(IntSet::is_empty) {
        return Err(Infeasible);
    }
    Ok(draft.remove_constraints(solved))
}

/// The weights are coprime. It does nothing if an alias would be too large.
fn solve(draft: &mut Draft, [x, y]: [Term; 2], rhs: i64) -> Option<()> {
    let [a, b, rhs, min] = [x.weight, y.weight, rhs, x.min].map(i128::from);
    let inverse = a.rem_euclid(b).extended_gcd(&b.abs()).x;
    let first_x = min + (inverse * rhs - min).rem_euclid(b);
    let first_y = i64::try_from((rhs - a * first_x) / b).ok()?;
    let (first_x, step) = (i64::try_from(first_x).ok()?, y.weight.abs());
    let lines = [(x.root, step, first_x), (y.root, -x.weight * y.weight.signum(), first_y)];
    if !lines.iter().all(|&(child, scale, offset)| draft.classes.can_attach(child, scale, offset)) {
        return None;
    }
    let steps = IntSet::range(0, (x.max - first_x).div_euclid(step));
    let root = draft.new_var(steps, |values| (values.get(x.root) - first_x) / step);
    lines.into_iter().try_for_each(|(child, scale, offset)| {
        draft.classes.attach(&mut draft.model, child, Alias { root, scale, offset })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Control, Relation};
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::linear::generators::Case;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, |seed| {
            let mut case = Case::new(seed);
            let domains = [IntSet::range(-4, 5), [-3, -1, 0, 2, 3, 6].into(), IntSet::range(2, 8)];
            let mut vars = domains.map(|domain| case.var(domain));
            for _ in 0..case.rng.u32(1..=2) {
                case.rng.shuffle(&mut vars);
                let weights = [2, -2, 3, -3, 4, -5, 6, 1, (1 << 33) + 1];
                let terms = [vars[0], vars[1]].map(|var| (case.pick(&weights), var));
                case.add_row(&terms, Relation::Eq, Control::Always);
            }
            case.model
        });
    }
}
