//! Expressions that wait for a model, and the builder that adds them to one.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use crate::flatzinc::{Checked, Kind, Loader, Sort, Value};
use crate::model::{self, IntSet, Var};

/// Terms are evaluated and dropped recursively, and this keeps that within any thread's stack.
const MAX_DEPTH: u32 = 500;

type Build = dyn Fn(&mut Builder, Vec<Value>) -> Checked<Value> + Send + Sync;

/// A value that is built from those of other terms, once in each model.
#[derive(Clone)]
pub(super) struct Term(Arc<Node>);

struct Node {
    arguments: Vec<Term>,
    build: Box<Build>,
    depth: u32,
}

impl Term {
    pub(super) fn new(
        arguments: impl Into<Vec<Self>>,
        build: impl Fn(&mut Builder, Vec<Value>) -> Checked<Value> + Send + Sync + 'static,
    ) -> Self {
        let arguments = arguments.into();
        let depth = arguments.iter().map(|term| term.0.depth + 1).max().unwrap_or(0);
        if depth > MAX_DEPTH {
            return Self::invalid(format!(
                "the expression is nested over {MAX_DEPTH} deep; join many conditions with `all` or `any`"
            ));
        }
        Self(Arc::new(Node { arguments, build: Box::new(build), depth }))
    }

    /// A mistake, which is reported when the term is posted.
    pub(super) fn invalid(cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self::new([], move |_, _| Err(cause.as_str().into()))
    }

    pub(super) fn constant(value: Value) -> Self {
        Self::new([], move |_, _| Ok(value.clone()))
    }

    pub(super) fn int(value: i64) -> Self {
        Self::constant(Value::Constant(Sort::Int, value.into()))
    }

    pub(super) fn flag(value: bool) -> Self {
        Self::constant(Value::Constant(Sort::Bool, value.into()))
    }

    pub(super) fn set(values: IntSet) -> Self {
        Self::constant(Value::Set(values))
    }

    pub(super) fn constants(values: impl IntoIterator<Item = i64>) -> Self {
        Self::constant(Value::Constants(Sort::Int, values.into_iter().collect()))
    }

    pub(super) fn array(elements: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Vec::from_iter(elements), |builder, elements| builder.loader.array(elements))
    }

    /// Builds each of `parts`, for the constraints that they post.
    pub(super) fn group(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Vec::from_iter(parts), |_, _| Ok(NOTHING))
    }

    /// Posts a predicate of the registry.
    pub(super) fn call(predicate: &'static str, arguments: impl Into<Vec<Self>>) -> Self {
        Self::new(arguments, move |builder, arguments| {
            builder.loader.call(predicate, arguments).map(|()| NOTHING)
        })
    }

    /// A new variable, which a predicate takes after `arguments`.
    pub(super) fn function(
        predicate: &'static str,
        arguments: impl Into<Vec<Self>>,
        result: Sort,
    ) -> Self {
        Self::new(arguments, move |builder, arguments| {
            builder.apply(predicate, arguments, Kind::any(result))
        })
    }

    /// This term's value, once `definition` has been posted.
    pub(super) fn defined_by(self, definition: Self) -> Self {
        Self::new([definition, self], |_, mut values| Ok(values.swap_remove(1)))
    }

    /// A new variable that the user does not see.
    pub(super) fn fresh(kind: Kind) -> Self {
        Self::new([], move |builder, _| builder.loader.unassigned(kind.clone(), None))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("..")
    }
}

/// The value of a term that only posts constraints.
pub(super) const NOTHING: Value = Value::Constant(Sort::Bool, 1);

/// Tells the variables of one model from those of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ModelId(u64);

impl Default for ModelId {
    fn default() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self(COUNT.fetch_add(1, Ordering::Relaxed))
    }
}

#[derive(Default)]
pub(super) struct Builder {
    pub(super) id: ModelId,
    pub(super) loader: Loader,
    /// The sets that have a handle.
    pub(super) sets: Vec<model::SetVar>,
    /// By address. Holding the term keeps its address from being reused.
    built: FxHashMap<usize, (Term, Value)>,
}

impl Builder {
    pub(super) fn evaluate(&mut self, term: &Term) -> Checked<Value> {
        let address = Arc::as_ptr(&term.0).addr();
        if let Some((_, value)) = self.built.get(&address) {
            return Ok(value.clone());
        }
        let mut arguments = Vec::with_capacity(term.0.arguments.len());
        for argument in &term.0.arguments {
            arguments.push(self.evaluate(argument)?);
        }
        let value = (term.0.build)(self, arguments)?;
        if Arc::strong_count(&term.0) > 1 {
            self.built.insert(address, (term.clone(), value.clone()));
        }
        Ok(value)
    }

    pub(super) fn var(&mut self, term: &Term, sort: Sort) -> Checked<Var> {
        let value = self.evaluate(term)?;
        self.loader.var(&value, sort)
    }

    /// Posts a predicate on `arguments` and a new variable, and returns that.
    pub(super) fn apply(
        &mut self,
        predicate: &str,
        mut arguments: Vec<Value>,
        result: Kind,
    ) -> Checked<Value> {
        let result = self.loader.unassigned(result, None)?;
        arguments.push(result.clone());
        self.loader.call(predicate, arguments).map(|()| result)
    }

    pub(super) fn check_owner(&self, owner: ModelId) -> Checked<()> {
        if owner == self.id { Ok(()) } else { Err("a variable belongs to another model".into()) }
    }

    pub(super) fn add(&mut self, constraint: model::Constraint) -> Checked<Value> {
        self.loader.model_mut().constraints.push(constraint);
        Ok(NOTHING)
    }
}
