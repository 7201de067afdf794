//! Equations that make a variable a function of a literal.

use crate::model::{Constraint, Control, Literal, Var};

/// `var` is `values[1]` if `literal` is true, and otherwise `values[0]`.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) var: Var,
    pub(super) values: [i64; 2],
    pub(super) literal: Literal,
}

impl Link {
    pub(super) fn equivalence(left: Literal, right: Literal) -> Self {
        let values = [(!left.positive).into(), left.positive.into()];
        Self { var: left.var, values, literal: right }
    }

    /// The terms and the right-hand side, unless the values are too far apart for an alias.
    pub(super) fn sides(self) -> Option<([(i64, Var); 2], i64)> {
        let Self { var, values, literal } = self;
        let [at_zero, at_one] = if literal.positive { values } else { [values[1], values[0]] };
        let drop = i32::try_from(at_zero.checked_sub(at_one)?).ok()?;
        Some(([(1, var), (drop.into(), literal.var)], at_zero))
    }

    pub(super) fn equation(self) -> Option<Constraint> {
        self.sides().map(|(terms, rhs)| Constraint::equation(terms, rhs, Control::Always))
    }
}
