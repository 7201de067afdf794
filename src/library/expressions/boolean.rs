//! Conditions and constraints.

use std::ops::Not;

use crate::flatzinc::{Kind, Sort};
use crate::library::BoolVar;
use crate::library::term::Term;

/// A condition on variables, combined with `&`, `|`, `^` and `!`. It can be posted, or used in
/// other expressions.
#[derive(Clone, Debug)]
#[must_use]
pub struct BoolExpr {
    /// A Boolean that says whether it holds.
    pub(super) truth: Term,
    /// Makes it hold, which mostly needs no such Boolean.
    pub(super) assertion: Term,
}

/// What [`Model::post`](crate::Model::post) takes: a condition, or a global constraint, which
/// cannot be negated.
#[derive(Clone, Debug)]
#[must_use = "a constraint does nothing until it is posted"]
pub struct Constraint(pub(in crate::library) Term);

/// Any list of Booleans, Boolean variables or conditions.
pub trait Bools: IntoIterator<Item: Into<BoolExpr>> {}

impl<T: IntoIterator<Item: Into<BoolExpr>>> Bools for T {}

pub(in crate::library) fn bool_array(items: impl Bools) -> Term {
    Term::array(items.into_iter().map(|item| item.into().truth))
}

impl BoolExpr {
    /// Whether all of `conditions` hold.
    pub fn all(conditions: impl Bools) -> Self {
        let conditions: Vec<Self> = conditions.into_iter().map(Into::into).collect();
        Self {
            truth: Term::function("array_bool_and", [bool_array(&conditions)], Sort::Bool),
            assertion: Term::group(conditions.into_iter().map(|each| each.assertion)),
        }
    }

    /// Whether at least one of `conditions` holds.
    pub fn any(conditions: impl Bools) -> Self {
        Self::condition("array_bool_or", [bool_array(conditions)])
    }

    /// A predicate of the registry that has a `_reif` form.
    pub(in crate::library) fn condition<const COUNT: usize>(
        predicate: &'static str,
        arguments: [Term; COUNT],
    ) -> Self {
        let truth = Term::new(arguments.clone(), move |builder, arguments| {
            builder.apply(&format!("{predicate}_reif"), arguments, Kind::Bool)
        });
        Self { truth, assertion: Term::call(predicate, arguments) }
    }

    fn of(truth: Term) -> Self {
        Self { assertion: Term::call("bool_eq", [truth.clone(), Term::flag(true)]), truth }
    }
}

macro_rules! boolean_methods {
    ($($type:ty),*) => {$(
        impl $type {
            /// Whether `other` holds if this does.
            pub fn implies(self, other: impl Into<BoolExpr>) -> BoolExpr {
                BoolExpr::condition("bool_clause", [bool_array([other]), bool_array([self])])
            }

            /// Whether both hold, or neither.
            pub fn equals(self, other: impl Into<BoolExpr>) -> BoolExpr {
                BoolExpr::condition("bool_eq", [BoolExpr::from(self).truth, other.into().truth])
            }
        }

        impl Not for $type {
            type Output = BoolExpr;

            fn not(self) -> BoolExpr {
                BoolExpr::of(Term::function("bool_not", [BoolExpr::from(self).truth], Sort::Bool))
            }
        }

        impl From<$type> for Constraint {
            fn from(condition: $type) -> Self {
                Self(BoolExpr::from(condition).assertion)
            }
        }
    )*};
}

boolean_methods!(BoolVar, BoolExpr);

operator!(BoolExpr, BitAnd, bitand, [BoolVar, BoolExpr], |a, b| BoolExpr::all([a, b]));
operator!(BoolExpr, BitOr, bitor, [BoolVar, BoolExpr], |a, b| BoolExpr::any([a, b]));
operator!(BoolExpr, BitXor, bitxor, [BoolVar, BoolExpr], |a, b| {
    BoolExpr::condition("bool_xor", [a.truth, b.truth])
});
from_references!(BoolExpr, [bool, BoolVar, BoolExpr]);

impl From<bool> for BoolExpr {
    fn from(value: bool) -> Self {
        Self::of(Term::flag(value))
    }
}

impl From<BoolVar> for BoolExpr {
    fn from(var: BoolVar) -> Self {
        Self::of(var.0.term(Sort::Bool))
    }
}

impl Constraint {
    pub(in crate::library) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self(Term::group(parts.into_iter().map(|part| part.0)))
    }

    pub(in crate::library) fn and(self, other: impl Into<Self>) -> Self {
        Self::all([self, other.into()])
    }
}
