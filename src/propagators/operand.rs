//! What stands for a model's variable in the engine.

use crate::engine::bits::ones;
use crate::engine::{
    Atom, Conflict, Context, Lit, Past, Snapshot, Store, Subject, Subscriptions, View, Wake,
};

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

    /// One if `lit` is true, and otherwise zero.
    pub(crate) fn indicator(lit: Lit) -> Self {
        Self::Bool { lit, low: 0, high: 1 }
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

    /// A lower bound that holds throughout the search.
    pub(crate) fn root_min(self, store: &Store) -> i64 {
        match self {
            Self::Int(view) => store.root_min(view),
            Self::Bool { lit, high, .. } if store.is_true_at_root(lit) => high,
            Self::Bool { low, .. } => low,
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

    pub(crate) fn value_in(self, snapshot: &Snapshot, store: &Store) -> Option<i64> {
        match self {
            Self::Int(view) => snapshot.value(view),
            Self::Bool { lit, low, high } => {
                snapshot.truth(lit.holds(), store).map(|is_true| if is_true { high } else { low })
            }
        }
    }

    pub(crate) fn subject(self, store: &Store) -> Subject {
        match self {
            Self::Int(view) => Subject::of(view.at_least(0), store),
            Self::Bool { lit, .. } => Subject::of(lit.holds(), store),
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

    /// The values left in `min..=max`, in ascending order.
    pub(crate) fn values_within(
        self,
        store: &Store,
        min: i64,
        max: i64,
    ) -> impl Iterator<Item = i64> {
        let next = move |&value: &i64| self.next_value(store, value + 1);
        std::iter::successors(self.next_value(store, min), next)
            .take_while(move |&value| value <= max)
    }

    /// Bit `i` is set if it can take `first + i`.
    #[inline(always)]
    pub(crate) fn window(self, store: &Store, first: i64) -> u64 {
        let bit = |value: i64| {
            let place = value.abs_diff(first);
            u64::from(first <= value && place < 64) << (place % 64)
        };
        match self {
            Self::Int(view) => store.window(view, first),
            Self::Bool { lit, low, high } => {
                (bit(low) * u64::from(!store.is_true(lit)))
                    | (bit(high) * u64::from(!store.is_false(lit)))
            }
        }
    }

    /// See [`Context::remove_lazy`].
    #[inline]
    pub(crate) fn remove_lazy(
        self,
        first: i64,
        values: u64,
        payload: u32,
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        match self {
            Self::Int(view) => context.remove_lazy(view, first, values, payload),
            Self::Bool { .. } => ones(values).try_for_each(|place| {
                context.assert_lazy(self.differs(first + place as i64), payload + place as u32)
            }),
        }
    }

    /// Wakes on any change.
    pub(crate) fn subscribe(self, subscriptions: &mut Subscriptions<'_>) {
        match self {
            Self::Int(view) => subscriptions.int(view, Wake::Any),
            Self::Bool { lit, .. } => subscriptions.boolean(lit),
        }
    }

    /// When it was fixed, and at what value, if that was in `past`.
    pub(crate) fn fixing(self, past: Past<'_>) -> Option<(u32, i64)> {
        let value = match self {
            Self::Int(view) => past.min(view),
            Self::Bool { lit, high, .. } if past.is_true(lit) => high,
            Self::Bool { low, .. } => low,
        };
        Some((past.since(self.equals(value))?, value))
    }

    /// Adds atoms that confine it to the domain that it had in `past`.
    pub(crate) fn explain_domain(self, past: Past<'_>, out: &mut Vec<Atom>) {
        match self {
            Self::Int(view) => {
                out.extend([view.at_least(past.min(view)), view.at_most(past.max(view))]);
                out.extend(past.holes(view));
            }
            Self::Bool { lit, .. } => {
                out.extend(
                    [lit, !lit].into_iter().filter(|&lit| past.is_true(lit)).map(Lit::holds),
                );
            }
        }
    }

    #[inline]
    pub(crate) fn differs(self, value: i64) -> Atom {
        !self.equals(value)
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

impl std::ops::Neg for Operand {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Int(view) => Self::Int(-view),
            Self::Bool { lit, low, high } => Self::Bool { lit: !lit, low: -high, high: -low },
        }
    }
}

impl From<View> for Operand {
    fn from(view: View) -> Self {
        Self::Int(view)
    }
}
