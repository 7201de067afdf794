//! The values that expressions have once their names are resolved.

use std::sync::Arc;

use super::listed_sets::ListedSet;
use super::{Checked, Fault};
use crate::model::{IntSet, SetVar, Var};

/// The model stores Booleans as integers, but FlatZinc keeps the two apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Bool,
    Int,
    /// Only variables have this sort.
    Float,
}

impl Sort {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Bool => "Boolean",
            Self::Int => "integer",
            Self::Float => "float",
        }
    }

    pub(super) fn one(self) -> &'static str {
        match self {
            Self::Bool => "a Boolean",
            Self::Int => "an integer",
            Self::Float => "a float",
        }
    }
}

/// An expression with its names resolved. Cloning an array shares it.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    Constant(Sort, i128),
    Var(Sort, Var),
    /// An infinite one is an integer too.
    Float(f64),
    Set(IntSet),
    SetVar(Box<SetVar>),
    /// A set variable over a wide universe. Its constraints are all posted, so it can only be printed.
    ListedSet(Box<ListedSet>),
    /// As codes.
    FloatSet(IntSet),
    Constants(Sort, Arc<[i64]>),
    Vars(Sort, Arc<[Var]>),
    /// An array of sets or of float constants, or any array that is empty or holds an infinity.
    List(Arc<[Value]>),
}

impl Value {
    /// The sort of a scalar, or of an array's elements.
    pub(super) fn sort(&self) -> Option<Sort> {
        match *self {
            Self::Constant(sort, _)
            | Self::Var(sort, _)
            | Self::Constants(sort, _)
            | Self::Vars(sort, _) => Some(sort),
            _ => None,
        }
    }

    /// The number of elements, if this is an array.
    pub(crate) fn length(&self) -> Option<usize> {
        match self {
            Self::Constants(_, values) => Some(values.len()),
            Self::Vars(_, vars) => Some(vars.len()),
            Self::List(values) => Some(values.len()),
            _ => None,
        }
    }

    pub(super) fn element(&self, offset: usize) -> Option<Self> {
        match self {
            Self::Constants(sort, values) => {
                Some(Self::Constant(*sort, (*values.get(offset)?).into()))
            }
            Self::Vars(sort, vars) => Some(Self::Var(*sort, *vars.get(offset)?)),
            Self::List(values) => values.get(offset).cloned(),
            _ => None,
        }
    }

    /// The elements of an array; none for a scalar.
    pub(crate) fn elements(&self) -> impl Iterator<Item = Self> {
        (0..).map_while(|offset| self.element(offset))
    }

    /// The sign, if this is an infinity.
    pub(super) fn infinity(&self) -> Option<i64> {
        match *self {
            Self::Float(value) if value.is_infinite() => Some(value.signum() as i64),
            _ => None,
        }
    }

    /// Whether this is an infinity, or an array with one.
    pub(super) fn has_infinity(&self) -> bool {
        match self {
            Self::List(values) => values.iter().any(Self::has_infinity),
            _ => self.infinity().is_some(),
        }
    }

    pub(super) fn constant(&self, sort: Sort) -> Checked<i128> {
        match *self {
            Self::Constant(found, value) if found == sort => Ok(value),
            _ => Err(self.mismatch(&format!("{} constant", sort.one()))),
        }
    }

    pub(super) fn constants(&self, sort: Sort) -> Checked<Arc<[i64]>> {
        match self {
            Self::Constants(found, values) if *found == sort => Ok(Arc::clone(values)),
            Self::List(values) if values.is_empty() => Ok(Arc::default()),
            _ => Err(self.mismatch(&format!("an array of {} constants", sort.noun()))),
        }
    }

    pub(super) fn float(&self) -> Checked<f64> {
        match *self {
            Self::Float(value) => Ok(value),
            Self::Constant(Sort::Int, value) => Ok(value as f64),
            _ => Err(self.mismatch("a float constant")),
        }
    }

    pub(super) fn floats(&self) -> Checked<Vec<f64>> {
        self.length().ok_or_else(|| self.mismatch("an array of float constants"))?;
        self.elements().map(|element| element.float()).collect()
    }

    pub(super) fn set(&self) -> Checked<&IntSet> {
        match self {
            Self::Set(set) => Ok(set),
            _ => Err(self.mismatch("a constant set of integers")),
        }
    }

    /// The message for finding this value where `expected` belongs.
    pub(super) fn mismatch(&self, expected: &str) -> Fault {
        if self.has_infinity() {
            let cause = format!("expected {expected}, found an infinity");
            return Fault::new(cause).hint("write a finite value that is large enough");
        }
        let found = match self {
            Self::Constant(sort, _) => format!("{} constant", sort.one()),
            Self::Var(sort, _) => format!("{} variable", sort.one()),
            Self::Float(value) => format!("the float {value:?}"),
            Self::Set(_) => "a set".into(),
            Self::SetVar(_) | Self::ListedSet(_) => "a set variable".into(),
            Self::FloatSet(_) => "a set of floats".into(),
            Self::Constants(sort, _) => format!("an array of {} constants", sort.noun()),
            Self::Vars(sort, _) => format!("an array of {} variables", sort.noun()),
            Self::List(values) => match values.first() {
                None => "an empty array".into(),
                Some(Self::Float(_)) => "an array of floats".into(),
                Some(_) => "an array of sets".into(),
            },
        };
        Fault::new(format!("expected {expected}, found {found}"))
            .hint("FlatZinc converts no types by itself; was the file edited, or made for another solver?")
    }
}

/// An array of constants, known by its address. Holding it keeps that address from being reused.
#[derive(Clone)]
pub(super) struct SharedArray(pub(super) Arc<[i64]>);

impl PartialEq for SharedArray {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for SharedArray {}

impl std::hash::Hash for SharedArray {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.as_ptr().hash(state);
    }
}
