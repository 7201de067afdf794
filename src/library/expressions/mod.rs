//! Expressions of each type, and their operators.

/// Implements an operator for each left side, and any right side that converts.
macro_rules! operator {
    ($expression:ty, $operator:ident, $method:ident, [$($left:ty),*], $body:expr) => {$(
        impl<R: Into<$expression>> std::ops::$operator<R> for $left {
            type Output = $expression;

            fn $method(self, right: R) -> $expression {
                let body: fn($expression, $expression) -> $expression = $body;
                body(self.into(), right.into())
            }
        }
    )*};
}

/// Implements `+`, `-`, `*` and `/` with a number on the left.
macro_rules! number_on_the_left {
    ($expression:ty, $number:ty, [$($right:ty),*]) => {$(
        number_on_the_left!($expression, $number, $right, Add add, Sub sub, Mul mul, Div div);
    )*};
    ($expression:ty, $number:ty, $right:ty, $($operator:ident $method:ident),*) => {$(
        impl std::ops::$operator<$right> for $number {
            type Output = $expression;

            fn $method(self, right: $right) -> $expression {
                std::ops::$operator::$method(<$expression>::from(self), right)
            }
        }
    )*};
}

/// Lets a reference convert as its target does, so that `&vars` can stand for an array.
macro_rules! from_references {
    ($expression:ty, [$($source:ty),*]) => {$(
        impl From<&$source> for $expression {
            fn from(source: &$source) -> Self {
                Clone::clone(source).into()
            }
        }
    )*};
}

/// The six comparisons of numbers, as methods.
macro_rules! comparisons {
    ($expression:ty, $family:literal) => {
        comparisons!($expression, $family,
            equals "eq" "==", differs_from "ne" "!=", at_most "le" "<=",
            less_than "lt" "<", at_least "ge" ">=", greater_than "gt" ">");
    };
    ($expression:ty, $family:literal, $($method:ident $relation:literal $symbol:literal),*) => {$(
        #[doc = concat!("`self ", $symbol, " other`")]
        pub fn $method(self, other: impl Into<$expression>) -> BoolExpr {
            (self - other).0.compare_with_zero(concat!($family, $relation))
        }
    )*};
}

mod boolean;
mod float;
mod integer;
mod linear;
mod set;

pub use boolean::{BoolExpr, Bools, Constraint};
pub use float::FloatExpr;
pub use integer::{IntExpr, Ints};
pub use set::{SetExpr, Sets};

pub(super) use boolean::bool_array;
pub(super) use integer::{int_array, int_list};
pub(super) use set::set_array;
