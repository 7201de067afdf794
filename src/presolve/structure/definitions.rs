//! Constraints that give one of their variables, the output, as a function of the others.

use smallvec::SmallVec;

use crate::model::{Constraint, Control, Relation, Var};
use crate::presolve::restore::Values;

/// The result of a constraint that is written as a function.
pub(super) fn result(constraint: &Constraint) -> Option<Var> {
    use Constraint::*;
    match *constraint {
        Arithmetic { result, .. }
        | Abs { result, .. }
        | Maximum { result, .. }
        | Minimum { result, .. }
        | Element { result, .. }
        | Element2d { result, .. } => Some(result),
        Linear { control: Control::Iff(literal), .. }
        | Clause { control: Control::Iff(literal), .. }
        | Conjunction { control: Control::Iff(literal), .. }
        | Xor { control: Control::Iff(literal), .. }
        | Member { control: Control::Iff(literal), .. }
        | Table { control: Control::Iff(literal), .. } => Some(literal.var),
        _ => None,
    }
}

/// Each of these is an output, if its root is open and has no other mention in the constraint.
pub(super) fn outputs(constraint: &Constraint) -> SmallVec<[Var; 4]> {
    match constraint {
        Constraint::Linear { terms, relation: Relation::Eq, control: Control::Always, .. } => {
            terms.iter().filter(|term| term.0 != 0).map(|term| term.1).collect()
        }
        _ => result(constraint).into_iter().collect(),
    }
}

pub(super) fn holds(constraint: &Constraint, values: &mut Values<'_>) -> bool {
    // Nothing else reads the places of the variables that are no roots.
    constraint.for_each_var(|var| values.roots[var.index()] = values.get(var));
    constraint.holds(values.roots)
}

/// Gives `output` the value that satisfies the constraint. If there is none, it may get any.
pub(super) fn compute(constraint: &Constraint, output: Var, values: &mut Values<'_>) {
    if constraint.control() != Control::Always {
        values.set(output, 0);
        if !holds(constraint, values) {
            values.set(output, 1);
        }
    } else if let Some(value) = evaluate(constraint, output, values) {
        values.set(output, value);
    }
}

fn evaluate(constraint: &Constraint, output: Var, values: &Values<'_>) -> Option<i64> {
    let get = |var: &Var| values.get(*var);
    let place = |index: &Var, first: &i64| usize::try_from(get(index).checked_sub(*first)?).ok();
    match constraint {
        Constraint::Linear { terms, rhs, .. } => {
            let mut others = terms.iter().filter(|term| term.1 != output);
            let rest = others.try_fold(*rhs, |rest, (coefficient, var)| {
                rest.checked_sub(i128::from(*coefficient) * i128::from(get(var)))
            })?;
            let (coefficient, _) = terms.iter().find(|term| term.1 == output)?;
            rest.checked_div((*coefficient).into())?.try_into().ok()
        }
        Constraint::Arithmetic { operation, left, right, .. } => {
            operation.apply(get(left), get(right))
        }
        Constraint::Abs { var, .. } => get(var).checked_abs(),
        Constraint::Maximum { vars, .. } => vars.iter().map(get).max(),
        Constraint::Minimum { vars, .. } => vars.iter().map(get).min(),
        Constraint::Element { index, first, array, .. } => array.get(place(index, first)?).map(get),
        Constraint::Element2d { row, column, grid, .. } => {
            let row = place(row, &grid.first_row).filter(|&row| row < grid.rows())?;
            let cells = &grid.cells[row * grid.columns..][..grid.columns];
            cells.get(place(column, &grid.first_column)?).map(get)
        }
        _ => None,
    }
}

/// A few definitions, of which later ones may use the outputs of earlier ones, or repeat them.
#[cfg(test)]
pub(super) fn random_definitions(seed: u64) -> crate::model::Model {
    use crate::model::{Grid, Literal, Operation, Strength};
    use crate::testing::generator::Generator;

    let mut case = Generator::new(seed);
    let low = case.pick(&[-1, 0, 1]);
    let mut vars = vec![case.int_in(low..=low + 2), case.int_in(-1..=1)];
    match case.rng.u32(..6) {
        0 => vars.push(case.int()),
        1 | 2 => {
            let (negation, original) = (case.int_in(-1..=1), vars[1]);
            case.add(Constraint::equation([(1, negation), (1, original)], 0, Control::Always));
            vars.push(negation);
        }
        _ => {}
    }
    let (mut kind, mut left, mut right) = (0, vars[0], vars[1]);
    for count in 0..case.pick(&[1, 2, 2, 2, 3]) {
        if count == 0 || case.rng.bool() {
            (kind, left, right) = (case.rng.u32(..12), case.pick(&vars), case.pick(&vars));
        } else if case.rng.bool() {
            (left, right) = (case.pick(&[right, vars[vars.len().min(3) - 1]]), left);
        }
        let (low, high) =
            if kind < 10 { (case.pick(&[-3, -3, 0]), case.pick(&[1, 3, 3])) } else { (0, 1) };
        let result = case.int_in(low..=high);
        let control = Control::Iff(Literal { var: result, positive: case.rng.bool() });
        let sign = case.pick(&[1, -1]);
        let arithmetic = |operation| Constraint::Arithmetic { operation, left, right, result };
        let constraint = match kind {
            0 | 1 => arithmetic(Operation::Times),
            2 | 3 => arithmetic(case.pick(&[Operation::Div, Operation::Mod, Operation::Pow])),
            4 => Constraint::Abs { var: left, result },
            5 if sign > 0 => Constraint::Maximum { vars: [left, right].into(), result },
            5 => Constraint::Minimum { vars: [left, right].into(), result },
            6 => {
                let (first, array) = (case.pick(&[-1, -1, 0]), [right, vars[0], right].into());
                Constraint::Element { index: left, first, array, result }
            }
            7 => {
                let cells = [vars[0], vars[1], vars[1]].repeat(3).into();
                let (first_row, first_column) = (case.pick(&[-1, -1, 0]), -1);
                let grid = Box::new(Grid { first_row, first_column, columns: 3, cells });
                Constraint::Element2d { row: left, column: right, grid, result }
            }
            8 | 9 => {
                let terms = [(sign, left), (-sign, right), (case.pick(&[1, -1, -1, 2]), result)];
                Constraint::equation(terms, case.pick(&[0, 0, 1]), Control::Always)
            }
            10 => Constraint::Linear {
                terms: [(sign, left), (-sign, right)].into(),
                relation: case.pick(&[Relation::Le, Relation::Le, Relation::Eq, Relation::Ne]),
                rhs: case.rng.i128(-1..=0),
                control,
                strength: Strength::Default,
            },
            _ => Constraint::Member { var: left, set: [sign, 2].into(), control },
        };
        case.add(constraint);
        vars.push(result);
    }
    case.finish()
}
