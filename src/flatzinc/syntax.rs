//! What both formats say, with names not yet resolved.

use std::sync::Arc;

use super::Checked;
use crate::model::IntSet;

pub(super) const NO_FLOATS: &str = "float variables are not supported";

pub(super) enum Item {
    Declaration(Declaration),
    Constraint { call: Call, annotations: Vec<Expr> },
    Solve { method: Method, annotations: Vec<Expr> },
}

/// A parameter, a variable, or an array of either.
pub(super) struct Declaration {
    pub(super) name: String,
    /// The type of the elements, if this is an array.
    pub(super) kind: Kind,
    /// The number of elements, if this is an array.
    pub(super) length: Option<usize>,
    pub(super) value: Option<Expr>,
    pub(super) annotations: Vec<Expr>,
}

pub(super) enum Kind {
    Bool,
    Int(IntSet),
    Float,
    /// A subset of these values.
    Set(IntSet),
    /// JSON gives its arrays no type.
    Any,
}

pub(super) enum Method {
    Satisfy,
    Minimize(Expr),
    Maximize(Expr),
}

#[derive(Clone, Debug)]
pub(super) struct Call {
    pub(super) name: String,
    pub(super) arguments: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub(super) enum Expr {
    Bool(bool),
    /// Wider than any variable, since the constant side of a linear constraint may be.
    Int(i128),
    Float(f64),
    Set(IntSet),
    FloatSet,
    /// A string. Only annotations hold them, and none that the solver acts on.
    Text,
    Name(String),
    /// `array[index]`, counting from one.
    Subscript(String, i64),
    /// A non-empty array of integer literals, kept compact because tables are huge.
    Ints(Arc<[i64]>),
    Array(Vec<Expr>),
    Call(Box<Call>),
}

impl Expr {
    /// The set of the values in `ranges`, whose ends are literals.
    pub(super) fn set(ranges: impl IntoIterator<Item = (Self, Self)>) -> Checked<Self> {
        let mut bounds = Vec::new();
        for (min, max) in ranges {
            if matches!(min, Self::Float(_)) || matches!(max, Self::Float(_)) {
                return Ok(Self::FloatSet);
            }
            bounds.push((min.bound()?, max.bound()?));
        }
        Ok(Self::Set(IntSet::from_ranges(bounds)))
    }

    fn bound(&self) -> Checked<i64> {
        match self {
            Self::Int(value) => to_i64(*value),
            Self::Name(name) if name == "infinity" => Ok(i64::MAX),
            _ => Err("a set is written with integer literals only".into()),
        }
    }

    /// The name and arguments, if this can be an annotation.
    pub(super) fn as_annotation(&self) -> Option<(&str, &[Self])> {
        match self {
            Self::Name(name) => Some((name, &[])),
            Self::Call(call) => Some((&call.name, &call.arguments)),
            _ => None,
        }
    }
}

pub(super) fn to_i64(value: i128) -> Checked<i64> {
    i64::try_from(value).map_err(|_| format!("the integer {value} does not fit in 64 bits"))
}
