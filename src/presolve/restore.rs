//! How an eliminated variable gets its value back.

use crate::model::{Alias, Literal, Var};

/// A step of postsolve. It may read any variable that was in the model when it was recorded.
pub(super) type Restore = Box<dyn Fn(&mut Values<'_>) + Send + Sync>;

/// An assignment in which only the roots count, and the other variables follow them.
pub(super) struct Values<'a> {
    pub(super) roots: &'a mut [i64],
    pub(super) aliases: &'a [Alias],
}

impl Values<'_> {
    pub(super) fn get(&self, var: Var) -> i64 {
        self.aliases[var.index()].value(self.roots) as i64
    }

    pub(super) fn is_true(&self, literal: Literal) -> bool {
        (self.get(literal.var) == 1) == literal.positive
    }

    /// `var` stands for an eliminated root, which can give it this `value`.
    pub(super) fn set(&mut self, var: Var, value: i64) {
        let Alias { root, scale, offset } = self.aliases[var.index()];
        self.roots[root.index()] =
            ((i128::from(value) - i128::from(offset)) / i128::from(scale)) as i64;
    }
}
