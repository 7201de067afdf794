//! Statements about one variable, in the model's terms.

use super::Var;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    AtLeast,
    AtMost,
    Equal,
    Unequal,
}

/// `var bound value`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fact {
    pub(crate) var: Var,
    pub(crate) bound: Bound,
    pub(crate) value: i64,
}

impl Fact {
    /// Whether it is true if its variable takes `value`.
    pub(crate) fn admits(self, value: i64) -> bool {
        match self.bound {
            Bound::AtLeast => value >= self.value,
            Bound::AtMost => value <= self.value,
            Bound::Equal => value == self.value,
            Bound::Unequal => value != self.value,
        }
    }
}
