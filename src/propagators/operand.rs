//! What stands for a model's variable in the engine.

use crate::engine::{Atom, Lit, Store, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    /// An integer, or a constant.
    Int(View),
    /// A variable with two values: `high` if `lit` is true, and otherwise `low`, which is less.
    Bool { lit: Lit, low: i64, high: i64 },
}

impl Operand {
    pub(crate) fn constant(value: i64) -> Self {
        Self::Int(View::constant(value))
    }

    #[inline]
    pub(crate) fn min(self, store: &Store) -> i64 {
        match self {
            Self::Int(view) => store.min(view),
            Self::Bool { lit, low, high } => {
                if store.is_true(lit) {
                    high
                } else {
                    low
                }
            }
        }
    }

    #[inline]
    pub(crate) fn max(self, store: &Store) -> i64 {
        match self {
            Self::Int(view) => store.max(view),
            Self::Bool { lit, low, high } => {
                if store.is_false(lit) {
                    low
                } else {
                    high
                }
            }
        }
    }

    #[inline]
    pub(crate) fn is_fixed(self, store: &Store) -> bool {
        match self {
            Self::Int(view) => store.is_fixed(view),
            Self::Bool { lit, .. } => !store.is_open(lit),
        }
    }

    pub(crate) fn value(self, store: &Store) -> Option<i64> {
        self.is_fixed(store).then(|| self.min(store))
    }

    #[inline]
    pub(crate) fn size(self, store: &Store) -> u64 {
        match self {
            Self::Int(view) => store.size(view),
            Self::Bool { lit, .. } => 1 + u64::from(store.is_open(lit)),
        }
    }

    pub(crate) fn contains(self, store: &Store, value: i64) -> bool {
        !store.entails(!self.equals(value))
    }

    /// The least value left from `value` on.
    pub(crate) fn next_value(self, store: &Store, value: i64) -> Option<i64> {
        match self {
            Self::Int(view) => store.next_value(view, value),
            Self::Bool { .. } => {
                [self.min(store), self.max(store)].into_iter().find(|&next| next >= value)
            }
        }
    }

    /// The values left, in ascending order.
    pub(crate) fn values(self, store: &Store) -> impl Iterator<Item = i64> {
        std::iter::successors(Some(self.min(store)), move |&value| {
            self.next_value(store, value + 1)
        })
    }

    pub(crate) fn at_least(self, value: i64) -> Atom {
        match self {
            Self::Int(view) => view.at_least(value),
            Self::Bool { low, .. } if value <= low => Atom::TRUE,
            Self::Bool { lit, high, .. } if value <= high => lit.holds(),
            Self::Bool { .. } => Atom::FALSE,
        }
    }

    pub(crate) fn at_most(self, value: i64) -> Atom {
        !self.at_least(value.saturating_add(1))
    }

    pub(crate) fn equals(self, value: i64) -> Atom {
        match self {
            Self::Int(view) => view.equals(value),
            Self::Bool { lit, low, high } if value == low || value == high => {
                lit.negated_if(value == low).holds()
            }
            Self::Bool { .. } => Atom::FALSE,
        }
    }
}

impl From<View> for Operand {
    fn from(view: View) -> Self {
        Self::Int(view)
    }
}
