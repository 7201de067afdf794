//! What both formats say, with names not yet resolved.

use std::sync::Arc;

use super::{Checked, Fault, Sort, Value};
use crate::model::{IntSet, float_code};

pub(super) const RESCALE: &str = "use smaller numbers, for instance by changing their unit";

#[derive(Debug)]
pub(super) enum Item {
    Declaration(Declaration),
    Constraint { call: Call, annotations: Vec<Expr> },
    Solve { method: Method, annotations: Vec<Expr> },
}

/// A parameter, a variable, or an array of either.
#[derive(Debug)]
pub(super) struct Declaration {
    pub(super) name: String,
    /// The type of the elements, if this is an array.
    pub(super) kind: Kind,
    /// The number of elements, if this is an array.
    pub(super) length: Option<usize>,
    pub(super) value: Option<Expr>,
    pub(super) annotations: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Bool,
    Int(IntSet),
    /// With these codes.
    Float(IntSet),
    /// A subset of these values.
    Set(IntSet),
    /// JSON gives its arrays no type.
    Any,
}

#[derive(Debug)]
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
    /// It may be infinite, and then stands for an infinite integer as well.
    Float(f64),
    Set(IntSet),
    /// As codes.
    FloatSet(IntSet),
    /// Only annotations hold strings.
    Text(String),
    Name(String),
    /// `array[index]`, counting from one.
    Subscript(String, i64),
    /// A non-empty array of integer literals, kept compact because tables are huge.
    Ints(Arc<[i64]>),
    Array(Vec<Expr>),
    Call(Box<Call>),
    /// What the Rust library passes in place of a name.
    Resolved(Box<Value>),
}

impl Expr {
    /// The set of the values in `ranges`, whose ends are literals.
    pub(super) fn set(ranges: impl IntoIterator<Item = (Self, Self)>) -> Checked<Self> {
        let ranges: Vec<_> = ranges.into_iter().collect();
        let is_float = |end: &Self| matches!(end, Self::Float(value) if value.is_finite());
        if ranges.iter().any(|(min, max)| is_float(min) || is_float(max)) {
            return Self::float_set(&ranges).map(Self::FloatSet);
        }
        let bounds = ranges.iter().map(|(min, max)| Ok((min.bound()?, max.bound()?)));
        Ok(Self::Set(IntSet::from_ranges(bounds.collect::<Checked<Vec<_>>>()?)))
    }

    /// The codes of the floats in `ranges`.
    pub(super) fn float_set(ranges: &[(Self, Self)]) -> Checked<IntSet> {
        let bounds = ranges.iter().map(|(min, max)| Ok((min.float_bound()?, max.float_bound()?)));
        Ok(float_codes(bounds.collect::<Checked<Vec<_>>>()?))
    }

    fn float_bound(&self) -> Checked<f64> {
        match self {
            Self::Int(value) => Ok(*value as f64),
            Self::Float(value) => Ok(*value),
            _ => Err("the ends of a range must be numbers".into()),
        }
    }

    fn bound(&self) -> Checked<i64> {
        match self {
            Self::Int(value) => to_i64(*value),
            // Only an infinity gets here, and it saturates.
            Self::Float(infinity) => Ok(*infinity as i64),
            _ => Err("the ends of a range must be integer literals".into()),
        }
    }

    /// The arguments of the annotation called `name`, if there is one.
    pub(super) fn find_annotation<'a>(annotations: &'a [Self], name: &str) -> Option<&'a [Self]> {
        let mut annotations = annotations.iter().filter_map(Self::as_annotation);
        annotations.find(|annotation| annotation.0 == name).map(|annotation| annotation.1)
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
    i64::try_from(value).map_err(|_| too_wide(&value.to_string()))
}

/// An integer constant. An infinity becomes an end of `i64`, which no variable can reach.
pub(super) fn extended_integer(value: &Value) -> Checked<i64> {
    match *value {
        Value::Float(infinity) if infinity.is_infinite() => Ok(infinity as i64),
        _ => to_i64(value.constant(Sort::Int)?),
    }
}

pub(super) fn too_wide(literal: &str) -> Fault {
    Fault::new(format!("the integer {literal:.40} does not fit in 64 bits"))
        .at_word(literal)
        .hint(RESCALE)
}

pub(super) fn finite(value: f64) -> Checked<f64> {
    Some(value)
        .filter(|value| value.is_finite())
        .ok_or_else(|| Fault::new("a float literal is too large to be finite").hint(RESCALE))
}

pub(crate) fn float_codes(ranges: impl IntoIterator<Item = (f64, f64)>) -> IntSet {
    let ranges = ranges.into_iter().filter(|(min, max)| min <= max);
    IntSet::from_ranges(ranges.map(|(min, max)| (float_code::of(min), float_code::of(max))))
}

impl Kind {
    /// A scalar without bounds.
    pub(crate) fn any(sort: Sort) -> Self {
        match sort {
            Sort::Bool => Self::Bool,
            Sort::Int => Self::Int(IntSet::unbounded()),
            Sort::Float => Self::any_float(),
        }
    }

    /// The kind of a set, or else of a number, whose domain is the literal `domain`.
    pub(super) fn with_domain(&self, domain: Expr) -> Checked<Self> {
        match (self, domain) {
            (Self::Set(_), Expr::Set(universe)) => Ok(Self::Set(universe)),
            (Self::Set(_), _) => Err("a set variable holds integers only".into()),
            (_, Expr::Set(values)) => Ok(Self::Int(values)),
            (_, Expr::FloatSet(codes)) => Ok(Self::Float(codes)),
            _ => Err("a domain must be a set".into()),
        }
    }

    pub(super) fn any_float() -> Self {
        Self::Float(float_codes([(f64::MIN, f64::MAX)]))
    }
}
