//! Removes a definition that gives its output a value whatever its inputs are, if nothing else
//! needs that output. Postsolve computes it.

use super::definitions::{compute, outputs};
use super::reading::{mentions, sum_bounds};
use crate::model::{Constraint, Control, IntSet, Operation, Var};
use crate::presolve::draft::Draft;
use crate::presolve::occurrences::Occurrences;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "unused-results",
    apply: remove_unused,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

const STEPS_PER_MENTION: usize = 5;

fn remove_unused(draft: &mut Draft) -> Changes {
    let (occurrences, is_protected) = (Occurrences::new(&draft.model), draft.protected());
    let mut users: Vec<usize> = draft.model.vars().map(|var| occurrences.of(var).len()).collect();
    let mut is_removed = vec![false; draft.model.constraints.len()];
    let mut pending: Vec<usize> = (0..is_removed.len()).collect();
    while let Some(index) = pending.pop() {
        let (model, constraint) = (&draft.model, &draft.model.constraints[index]);
        let unused = outputs(constraint).into_iter().filter_map(|var| {
            let root = model.open_root(var)?;
            (users[root.index()] == 1 && !is_protected[root.index()]).then_some((var, root))
        });
        // Only the widest term of an equation can make up for all the others.
        let widest = unused.max_by_key(|&(_, root)| model.domain(root).size());
        let Some((output, root)) = widest.filter(|_| !is_removed[index]) else { continue };
        let mut roots = mentions(model, constraint);
        let mut length = 0;
        constraint.for_each_var(|_| length += 1);
        if roots.iter().filter(|&&other| other == root).count() == 1
            && !model.touches_float(constraint)
            && is_total(draft, constraint, output)
        {
            let definition = constraint.clone();
            draft.eliminate([root], move |values| compute(&definition, output, values));
            is_removed[index] = true;
            roots.dedup();
            for input in roots {
                users[input.index()] -= 1;
                if users[input.index()] == 1 {
                    pending.extend(occurrences.of(input).find(|&user| !is_removed[user]));
                }
            }
        }
        if !draft.spend(STEPS_PER_MENTION * length) {
            break;
        }
    }
    Ok(draft.remove_constraints((0..is_removed.len()).filter(|&index| is_removed[index])))
}

/// Whether the function is defined on all its inputs, with a value that `output` can take.
fn is_total(draft: &Draft, constraint: &Constraint, output: Var) -> bool {
    // The domain of a multiple may be given without its gaps.
    draft.model.alias(output).scale.abs() == 1
        && image(draft, constraint, output)
            .is_some_and(|image| image.intersection(&draft.domain(output)) == image)
}

/// A set with every value of the function, if that is sure to be defined.
fn image(draft: &Draft, constraint: &Constraint, output: Var) -> Option<IntSet> {
    let range =
        |min: i128, max: i128| Some(IntSet::range(min.try_into().ok()?, max.try_into().ok()?));
    let bounds = |var: &Var| draft.bounds(*var);
    // The places that an index can point at, if all are among `length`.
    let places = |index: &Var, first: i64, length: usize| {
        let place = |value: i64| usize::try_from(value.checked_sub(first)?).ok();
        place(bounds(index).0)?;
        place(bounds(index).1).filter(|&last| last < length)?;
        draft.domain(*index).values().map(place).collect::<Option<Vec<usize>>>()
    };
    match constraint {
        Constraint::Linear { terms, rhs, control: Control::Always, .. } => {
            let (coefficient, _) = terms.iter().find(|term| term.1 == output)?;
            let others = terms.iter().copied().filter(|term| term.1 != output);
            let (least, greatest) = sum_bounds(draft, others)?;
            match coefficient {
                1 => range(rhs.checked_sub(greatest)?, rhs.checked_sub(least)?),
                -1 => range(least.checked_sub(*rhs)?, greatest.checked_sub(*rhs)?),
                _ => None,
            }
        }
        Constraint::Linear { terms, .. } => {
            sum_bounds(draft, terms.iter().copied()).and(range(0, 1))
        }
        Constraint::Arithmetic { operation, left, right, .. } => {
            arithmetic_image(*operation, bounds(left), bounds(right))
        }
        Constraint::Abs { var, .. } => {
            let (min, max) = bounds(var);
            Some(IntSet::range(min.max(-max).max(0), max.max(-min)))
        }
        Constraint::Maximum { vars, .. } => {
            let ends = vars.iter().map(bounds).reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)));
            ends.map(|(min, max)| IntSet::range(min, max))
        }
        Constraint::Minimum { vars, .. } => {
            let ends = vars.iter().map(bounds).reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)));
            ends.map(|(min, max)| IntSet::range(min, max))
        }
        Constraint::Element { index, first, array, .. } => {
            let cells = places(index, *first, array.len())?.into_iter().map(|place| array[place]);
            Some(IntSet::union(&Vec::from_iter(cells.map(|cell| draft.domain(cell)))))
        }
        Constraint::Element2d { row, column, grid, .. } => {
            let rows = places(row, grid.first_row, grid.rows())?;
            let columns = places(column, grid.first_column, grid.columns)?;
            let cells = rows.iter().flat_map(|row| {
                columns.iter().map(move |column| grid.cells[row * grid.columns + column])
            });
            Some(IntSet::union(&Vec::from_iter(cells.map(|cell| draft.domain(cell)))))
        }
        _ if matches!(constraint.control(), Control::Iff(_)) => range(0, 1),
        _ => None,
    }
}

fn arithmetic_image(operation: Operation, left: (i64, i64), right: (i64, i64)) -> Option<IntSet> {
    let may_be_zero = right.0 <= 0 && 0 <= right.1;
    match operation {
        Operation::Pow => None,
        Operation::Div | Operation::Mod if may_be_zero => None,
        Operation::Mod => {
            let largest = right.1.max(-right.0) - 1;
            Some(IntSet::range(left.0.clamp(-largest, 0), left.1.clamp(0, largest)))
        }
        // Both are monotone in each operand, so their extremes lie at corners.
        Operation::Times | Operation::Div => {
            let corners =
                [(left.0, right.0), (left.0, right.1), (left.1, right.0), (left.1, right.1)];
            let values = corners.iter().map(|&(left, right)| operation.apply(left, right));
            let (min, max) = values.collect::<Option<IntSet>>()?.bounds()?;
            Some(IntSet::range(min, max))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::structure::definitions::random_definitions;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, random_definitions);
    }
}
