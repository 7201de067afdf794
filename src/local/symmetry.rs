//! Constraints that break symmetries only cut a search's paths. It leaves them out, and looks for a
//! mirror image of its solution that meets them.

use crate::model::{Constraint, Order, Var};

pub(crate) fn may_break_symmetry(constraint: &Constraint) -> bool {
    matches!(constraint, Constraint::Order(Order::Lex { .. } | Order::ValuePrecede { .. }))
}

/// The changes that turn `values` into the image that such a constraint compares them with.
pub(crate) fn mirror(constraint: &Constraint, values: &[i64]) -> Vec<(Var, i64)> {
    let value = |var: Var| values[var.index()];
    match constraint {
        // Where a variable is on both sides, the later change stands.
        Constraint::Order(Order::Lex { pairs, .. }) => {
            let back = pairs.iter().map(|&[left, right]| (right, value(left)));
            back.chain(pairs.iter().map(|&[left, right]| (left, value(right)))).collect()
        }
        Constraint::Order(Order::ValuePrecede { before, after, vars }) => {
            let takers = vars.iter().filter(|&&var| [*before, *after].contains(&value(var)));
            takers.map(|&var| (var, if value(var) == *before { *after } else { *before })).collect()
        }
        _ => Vec::new(),
    }
}
