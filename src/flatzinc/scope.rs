//! What names stand for, and type-checked conversions from values to the model's terms.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::error::closest;
use super::syntax::{Expr, RESCALE, to_i64};
use super::{Checked, Fault};
use crate::model::{IntSet, MAX_VALUE, Model, SetVar, Var, float_code};

/// The model stores Booleans as integers, but FlatZinc keeps the two apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Bool,
    Int,
    /// Only variables have this sort.
    Float,
}

impl Sort {
    fn noun(self) -> &'static str {
        match self {
            Self::Bool => "Boolean",
            Self::Int => "integer",
            Self::Float => "float",
        }
    }

    fn one(self) -> &'static str {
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
    Float(f64),
    Set(IntSet),
    SetVar(Box<SetVar>),
    /// As codes.
    FloatSet(IntSet),
    Constants(Sort, Arc<[i64]>),
    Vars(Sort, Arc<[Var]>),
    /// An array of sets or of float constants, or an empty array of anything.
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
        let found = match self {
            Self::Constant(sort, _) => format!("{} constant", sort.one()),
            Self::Var(sort, _) => format!("{} variable", sort.one()),
            Self::Float(value) => format!("the float {value:?}"),
            Self::Set(_) => "a set".into(),
            Self::SetVar(_) => "a set variable".into(),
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

/// The model so far, and the names that refer to it.
#[derive(Default)]
pub(super) struct Scope {
    pub(super) model: Model,
    names: FxHashMap<Box<str>, Value>,
    fixed_vars: FxHashMap<i64, Var>,
    fixed_floats: FxHashMap<i64, Var>,
    fixed_arrays: FxHashMap<SharedArray, Arc<[Var]>>,
}

impl Scope {
    pub(super) fn define(&mut self, name: String, value: Value) -> Checked<()> {
        match self.names.entry(name.into()) {
            Entry::Occupied(entry) => {
                Err(Fault::new(format!("`{}` is declared twice", entry.key())).at_word(entry.key()))
            }
            Entry::Vacant(entry) => {
                entry.insert(value);
                Ok(())
            }
        }
    }

    pub(super) fn lookup(&self, name: &str) -> Checked<&Value> {
        self.names.get(name).ok_or_else(|| {
            let hint = match closest(name, self.names.keys().map(AsRef::as_ref)) {
                Some(known) => format!("did you mean `{known}`?"),
                None => "a name must be declared before it is used".into(),
            };
            Fault::new(format!("`{name}` is not declared")).at_word(name).hint(hint)
        })
    }

    pub(super) fn evaluate(&mut self, expr: &Expr) -> Checked<Value> {
        Ok(match expr {
            Expr::Bool(value) => Value::Constant(Sort::Bool, (*value).into()),
            Expr::Int(value) => Value::Constant(Sort::Int, *value),
            Expr::Float(value) => Value::Float(*value),
            Expr::Set(set) => Value::Set(set.clone()),
            Expr::FloatSet(codes) => Value::FloatSet(codes.clone()),
            Expr::Name(name) => self.lookup(name)?.clone(),
            Expr::Subscript(name, index) => {
                let array = self.lookup(name)?;
                let element = usize::try_from(index - 1).ok().and_then(|at| array.element(at));
                element.ok_or_else(|| format!("`{name}` has no element {index}"))?
            }
            Expr::Ints(values) => Value::Constants(Sort::Int, Arc::clone(values)),
            Expr::Array(elements) => {
                let values = elements.iter().map(|element| self.evaluate(element));
                let values = values.collect::<Checked<_>>()?;
                self.pack(values)?
            }
            Expr::Resolved(value) => (**value).clone(),
            Expr::Text(_) => return Err("expected a value, found a string".into()),
            Expr::Call(call) => {
                return Err(format!("expected a value, found `{}(...)`", call.name).into());
            }
        })
    }

    /// An array in the most compact form that fits it.
    pub(super) fn pack(&mut self, values: Vec<Value>) -> Checked<Value> {
        if values.iter().any(|value| value.length().is_some()) {
            return Err("an array cannot hold arrays".into());
        }
        // JSON may write a whole float as an integer.
        let has_float = values
            .iter()
            .any(|value| matches!(value, Value::Float(_) | Value::Var(Sort::Float, _)));
        let mut sorts = values.iter().filter(|value| !has_float || value.float().is_err());
        let Some(sort) = sorts.find_map(Value::sort) else {
            return Ok(Value::List(values.into()));
        };
        let sort = if has_float { Sort::Float } else { sort };
        Ok(if values.iter().all(|value| matches!(value, Value::Constant(..))) {
            let constants = values.iter().map(|value| to_i64(value.constant(sort)?));
            Value::Constants(sort, constants.collect::<Checked<_>>()?)
        } else {
            let vars = values.iter().map(|value| self.var(value, sort));
            Value::Vars(sort, vars.collect::<Checked<_>>()?)
        })
    }

    /// A variable, or a constant as a fixed variable.
    pub(super) fn var(&mut self, value: &Value, sort: Sort) -> Checked<Var> {
        match *value {
            Value::Var(found, var) if found == sort => Ok(var),
            Value::Constant(found, constant) if found == sort => self.fixed_var(to_i64(constant)?),
            Value::Float(_) | Value::Constant(Sort::Int, _) if sort == Sort::Float => {
                self.fixed_float(value.float()?)
            }
            _ => Err(value.mismatch(sort.one())),
        }
    }

    /// A set variable, or a constant as a fixed one.
    pub(super) fn set_var(&mut self, value: &Value) -> Checked<SetVar> {
        match value {
            Value::SetVar(set) => Ok((**set).clone()),
            Value::Set(set) => {
                let size =
                    i64::try_from(set.size()).map_err(|_| "the set has too many elements")?;
                Ok(SetVar {
                    sure: set.clone(),
                    members: Arc::default(),
                    cardinality: self.fixed_var(size)?,
                })
            }
            _ => Err(value.mismatch("a set of integers")),
        }
    }

    pub(super) fn set_vars(&mut self, value: &Value) -> Checked<Box<[SetVar]>> {
        match value {
            Value::List(sets) => sets.iter().map(|set| self.set_var(set)).collect(),
            _ => Err(value.mismatch("an array of sets")),
        }
    }

    pub(super) fn objective(&mut self, expr: &Expr) -> Checked<Var> {
        let value = self.evaluate(expr)?;
        let fallback = if let Value::Float(_) = value { Sort::Float } else { Sort::Int };
        let var = self.var(&value, value.sort().unwrap_or(fallback));
        var.map_err(|fault| fault.within("the objective"))
    }

    /// An array of variables. A named array of constants is converted only once.
    pub(super) fn vars(&mut self, value: &Value, sort: Sort) -> Checked<Arc<[Var]>> {
        match value {
            Value::Vars(found, vars) if *found == sort => Ok(Arc::clone(vars)),
            Value::Constants(found, constants) if *found == sort => {
                let key = SharedArray(Arc::clone(constants));
                if let Some(vars) = self.fixed_arrays.get(&key) {
                    return Ok(Arc::clone(vars));
                }
                let vars = constants.iter().map(|&constant| self.fixed_var(constant));
                let vars: Arc<[Var]> = vars.collect::<Checked<_>>()?;
                self.fixed_arrays.insert(key, Arc::clone(&vars));
                Ok(vars)
            }
            Value::List(values) if values.is_empty() => Ok(Arc::default()),
            Value::List(_) | Value::Constants(Sort::Int, _) if sort == Sort::Float => {
                value.elements().map(|element| self.var(&element, sort)).collect()
            }
            _ => Err(value.mismatch(&format!("an array of {}s", sort.noun()))),
        }
    }

    fn fixed_float(&mut self, value: f64) -> Checked<Var> {
        let code = float_code::of(value);
        if !float_code::is_point(code) {
            let limit = float_code::GREATEST;
            return Err(Fault::new(format!(
                "the float {value:e} is out of range: a variable is zero, or from {:.1e} to {limit:.1e} in magnitude",
                1.0 / limit
            )).hint(RESCALE));
        }
        Ok(*self
            .fixed_floats
            .entry(code)
            .or_insert_with(|| self.model.new_float(IntSet::range(code, code))))
    }

    fn fixed_var(&mut self, value: i64) -> Checked<Var> {
        let domain = IntSet::range(value, value);
        check_reach(&domain)?;
        Ok(*self.fixed_vars.entry(value).or_insert_with(|| self.model.new_var(domain)))
    }
}

/// Refuses a domain that has values, but none that a variable can take.
pub(super) fn check_reach(domain: &IntSet) -> Checked<()> {
    let within = |&(min, max): &(i64, i64)| min <= MAX_VALUE && max >= -MAX_VALUE;
    match domain.bounds() {
        Some((value, _)) if !domain.ranges().iter().any(within) => Err(Fault::new(format!(
            "the value {value} is out of range: a variable lies within -{MAX_VALUE}..{MAX_VALUE}"
        ))
        .at_word(value)
        .hint(RESCALE)),
        _ => Ok(()),
    }
}
