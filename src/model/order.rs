//! Global constraints on the order of sequences, which mostly break symmetries.

use super::assignment::Assignment;
use super::vars::{Var, has_vars};

/// The `lex_less`, `value_precede` and `sort` family.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Order {
    /// The first variables of the pairs come before the second ones in lexicographic order.
    Lex { pairs: Box<[[Var; 2]]>, is_strict: bool },
    /// Each of `vars` that takes `after` comes later than one that takes `before`.
    ValuePrecede { before: i64, after: i64, vars: Box<[Var]> },
    /// `sorted` has the values of `vars`, in ascending order. They are of one length.
    Sort { vars: Box<[Var]>, sorted: Box<[Var]> },
}

has_vars!(enum Order {
    Lex { pairs },
    ValuePrecede { vars },
    Sort { vars, sorted },
});

impl Order {
    pub(super) fn holds(&self, assignment: Assignment<'_>) -> bool {
        match self {
            Self::Lex { pairs, is_strict } => {
                let side = |side: usize| pairs.iter().map(move |pair| assignment.value(pair[side]));
                if *is_strict { side(0).lt(side(1)) } else { side(0).le(side(1)) }
            }
            Self::ValuePrecede { before, after, vars } => {
                let mut values = assignment.values(vars);
                values.find(|value| value == before || value == after) != Some(*after)
            }
            Self::Sort { vars, sorted } => {
                let mut values: Vec<i64> = assignment.values(vars).collect();
                values.sort_unstable();
                assignment.values(sorted).eq(values)
            }
        }
    }
}
