//! Builds the model, one item at a time.

use std::sync::Arc;

use super::annotations::{Annotations, Hints, REDUNDANT};
use super::infinite_sets::InfiniteSets;
use super::listed_sets::Formulas;
use super::output::Layout;
use super::plan::{self, Decisions};
use super::registry::Registry;
use super::scope::{Scope, check_reach};
use super::sources::{self, Origin, Sources};
use super::syntax::{Call, Declaration, Expr, Item, Kind, Method, extended_integer};
use super::value::{Sort, Value};
use super::wide_sets::WideSets;
use super::{Checked, Instance, Position, ReadError};
use crate::model::{
    Array, Constraint, Control, Goal, IntSet, Model, Notes, SetVar, Var, float_code,
};

/// The most variables that a set, or an array without a value, may create. A few bytes of input could
/// otherwise ask for all the memory there is.
const MAX_IMPLICIT_ELEMENTS: usize = 10_000_000;

#[derive(Default)]
pub(crate) struct Loader {
    scope: Scope,
    registry: Registry,
    annotations: Annotations,
    warnings: Vec<ReadError>,
    decisions: Decisions,
    infinite_sets: InfiniteSets,
    wide_sets: Option<WideSets>,
    layout: Layout,
    notes: Notes,
    positions: Vec<Position>,
    sources: Option<Sources>,
    has_solve_item: bool,
}

impl Loader {
    pub(crate) fn keeping_sources() -> Self {
        Self { sources: Some(Sources::default()), ..Self::default() }
    }

    /// One for a model that gets no more constraints after its solve item, so that a set with few
    /// members needs no Boolean for each element.
    pub(crate) fn listing_wide_sets() -> Self {
        Self { wide_sets: Some(WideSets::default()), ..Self::default() }
    }

    /// Adds the item that `statement`, which begins at `position`, was parsed into.
    pub(super) fn add(
        &mut self,
        item: Checked<Item>,
        statement: &str,
        position: Position,
    ) -> Result<(), ReadError> {
        let added = item.and_then(|item| self.add_or_hold(item, position));
        let warnings = self.annotations.warnings.drain(..);
        self.warnings.extend(warnings.map(|fault| fault.locate(statement, position)));
        added.map_err(|fault| fault.locate(statement, position))
    }

    pub(super) fn warnings(&self) -> &[ReadError] {
        &self.warnings
    }

    fn add_or_hold(&mut self, item: Item, position: Position) -> Checked<()> {
        if let Item::Solve { annotations, .. } = &item
            && let Some(mut wide_sets) = self.wide_sets.take()
        {
            let shown = std::mem::take(&mut wide_sets.shown);
            for (item, position) in wide_sets.release(annotations, &mut self.scope) {
                self.add_or_hold(item, position)
                    .map_err(|fault| fault.within(format!("line {}", position.line)))?;
            }
            shown.iter().try_for_each(|name| self.show(name))?;
        }
        let item = match &mut self.wide_sets {
            Some(wide_sets) => wide_sets.hold(item, position),
            None => Some(item),
        };
        let Some(item) = item else { return Ok(()) };
        if matches!(item, Item::Solve { .. }) {
            let held = std::mem::take(&mut self.infinite_sets).release(&mut self.scope)?;
            for (item, position) in held {
                self.add_item(item, position)
                    .map_err(|fault| fault.within(format!("line {}", position.line)))?;
            }
        }
        self.infinite_sets
            .hold(item, position)?
            .map_or(Ok(()), |item| self.add_item(item, position))
    }

    fn add_item(&mut self, item: Item, position: Position) -> Checked<()> {
        let origin =
            self.sources.as_ref().map(|sources| self.origin(&item, position.line, sources));
        match item {
            Item::Declaration(declaration) => self.declare(declaration)?,
            Item::Constraint { call, annotations } => {
                let hints = self.annotations.hints(&annotations);
                self.registry.post(&call, hints, &mut self.scope)?;
                self.take_notes(&annotations);
                if let Some(fault) = self.registry.take_warning() {
                    self.annotations.warn(fault.in_item(&call.name), |placed| placed);
                }
            }
            Item::Solve { method, annotations } => self.solve(&method, &annotations)?,
        }
        let count = self.scope.model.constraints.len();
        self.positions.resize(count, position);
        if let Some((sources, origin)) = self.sources.as_mut().zip(origin) {
            sources.origins.resize(count, Arc::new(origin));
        }
        Ok(())
    }

    /// Notes what the annotations say about the constraints that have just been posted.
    fn take_notes(&mut self, annotations: &[Expr]) {
        let constraints = &self.scope.model.constraints;
        let posted = self.positions.len()..constraints.len();
        if Expr::find_annotation(annotations, REDUNDANT).is_some() {
            self.notes.redundant.extend(posted.clone());
        }
        // Any other constraint shows by its form what it can define.
        if let Some(index) = posted.last()
            && let Constraint::Linear { control: Control::Always, .. } | Constraint::Table { .. } =
                constraints[index]
            && let Some([Expr::Name(name)]) = Expr::find_annotation(annotations, "defines_var")
            && let Ok(&Value::Var(_, var)) = self.scope.lookup(name)
        {
            self.notes.definitions.push((index, var));
        }
    }

    fn origin(&self, item: &Item, line: u32, sources: &Sources) -> Origin {
        match item {
            Item::Declaration(Declaration { name, value, annotations, .. }) => Origin {
                is_definition: value.is_none(),
                ..sources::origin(format!("the declaration of {name}"), line, annotations)
            },
            Item::Constraint { call, annotations } => {
                let defined = match Expr::find_annotation(annotations, "defines_var") {
                    Some([Expr::Name(name)]) => self.scope.lookup(name).ok(),
                    _ => None,
                };
                let defined = defined.filter(|value| sources.is_introduced(value));
                Origin {
                    is_definition: defined.is_some(),
                    defined: defined.and_then(|value| match *value {
                        Value::Var(Sort::Int, var) => Some(var),
                        _ => None,
                    }),
                    ..sources::origin(call.name.clone(), line, annotations)
                }
            }
            Item::Solve { .. } => Origin::default(),
        }
    }

    /// Adds a declared name to the output.
    pub(super) fn show(&mut self, name: &str) -> Checked<()> {
        if let Some(wide_sets) = self.wide_sets.as_mut().filter(|sets| sets.holds(name)) {
            wide_sets.shown.push(name.into());
            return Ok(());
        }
        let value = self.printable(&self.scope.lookup(name)?.clone());
        self.sources.iter_mut().for_each(|sources| sources.declare(name, &value, Some(&[]), false));
        self.layout.add(name, &value, &[])
    }

    /// Solutions are told apart by the variables that are printed, so a listed set has to be sorted.
    fn printable(&mut self, value: &Value) -> Value {
        match value {
            Value::ListedSet(set) => {
                let mut formulas = Formulas { model: &mut self.scope.model, vacant: set.vacant };
                Value::ListedSet(Box::new(formulas.sorted(set)))
            }
            Value::List(all) => Value::List(all.iter().map(|each| self.printable(each)).collect()),
            _ => value.clone(),
        }
    }

    pub(super) fn has_solve_item(&self) -> bool {
        self.has_solve_item
    }

    pub(crate) fn finish(self) -> Instance {
        let Self { scope, layout, notes, positions, sources, .. } = self;
        let model = Model { shown: layout.vars(), notes: notes.into(), ..scope.model };
        Instance { model, layout, positions, sources: sources.unwrap_or_default().into() }
    }

    fn declare(&mut self, declaration: Declaration) -> Checked<()> {
        let Declaration { name, kind, length, value, annotations } = declaration;
        let is_introduced = Expr::find_annotation(&annotations, "var_is_introduced").is_some();
        let is_decision = value.is_none() && !is_introduced;
        let value = match value {
            Some(expr) => self.assigned(&kind, length, &expr),
            None => self.unassigned(kind, length),
        };
        let value = value.map_err(|fault| fault.in_item(&name))?;
        if is_decision {
            self.decisions.add(&value);
        }
        let index_sets = self.annotations.output(&annotations)?;
        if let Some(index_sets) = &index_sets {
            let printed = self.printable(&value);
            self.layout.add(&name, &printed, index_sets)?;
            self.notes.arrays.extend(array(&value, index_sets));
        }
        if let Some(sources) = &mut self.sources {
            sources.declare(&name, &value, index_sets.as_deref(), is_introduced);
        }
        self.scope.define(name, value)
    }

    /// Creates the variables of a declaration that has no value.
    pub(crate) fn unassigned(&mut self, kind: Kind, length: Option<usize>) -> Checked<Value> {
        let each = match &kind {
            _ if length == Some(0) => 0,
            Kind::Set(universe) if universe.size() > MAX_IMPLICIT_ELEMENTS as u128 => {
                return Err(format!(
                    "a set variable has at most {MAX_IMPLICIT_ELEMENTS} possible elements"
                )
                .into());
            }
            Kind::Set(universe) => universe.size().max(1) as usize,
            _ => 1,
        };
        if length.is_some_and(|length| length.saturating_mul(each) > MAX_IMPLICIT_ELEMENTS) {
            return Err(format!(
                "an array without a value has at most {MAX_IMPLICIT_ELEMENTS} elements"
            )
            .into());
        }
        match length {
            None => self.variable(&kind),
            Some(length) => {
                let values = (0..length).map(|_| self.variable(&kind)).collect::<Checked<_>>()?;
                self.scope.pack(values)
            }
        }
    }

    fn variable(&mut self, kind: &Kind) -> Checked<Value> {
        let model = &mut self.scope.model;
        Ok(match kind {
            Kind::Bool => Value::Var(Sort::Bool, model.new_var(IntSet::range(0, 1))),
            Kind::Int(domain) => {
                check_reach(domain)?;
                Value::Var(Sort::Int, model.new_var(domain.clone()))
            }
            Kind::Float(codes) => Value::Var(Sort::Float, model.new_float(codes.clone())),
            Kind::Set(universe) => {
                Value::SetVar(Box::new(model.new_set(IntSet::default(), universe)))
            }
            Kind::Any => return Err("a value is missing".into()),
        })
    }

    /// Checks the value of a declaration against its type. The name becomes an alias of it.
    fn assigned(&mut self, kind: &Kind, length: Option<usize>, expr: &Expr) -> Checked<Value> {
        let value = self.scope.evaluate(expr)?;
        match (length, value.length()) {
            (None, _) => self.restrict(&value, kind)?,
            (Some(_), None) => return Err(value.mismatch("an array")),
            (Some(declared), Some(found)) if declared != found => {
                return Err(format!("declared with {declared} elements, but given {found}").into());
            }
            // A table has millions of cells, and any of them fits.
            _ if matches!(kind, Kind::Int(domain) if is_unbounded(domain))
                && value.sort() == Some(Sort::Int) => {}
            _ => value.elements().try_for_each(|element| self.restrict(&element, kind))?,
        }
        Ok(value)
    }

    /// Confines a scalar to `kind`. A constant outside the domain makes the model unsatisfiable.
    fn restrict(&mut self, value: &Value, kind: &Kind) -> Checked<()> {
        let fits = match (kind, value) {
            (Kind::Int(domain), _) if value.infinity().is_some() => {
                domain.contains(extended_integer(value)?)
            }
            (Kind::Int(domain), Value::Var(Sort::Int, _) | Value::Constant(Sort::Int, _))
                if is_unbounded(domain) =>
            {
                true
            }
            (Kind::Int(domain), &Value::Var(Sort::Int, var))
            | (Kind::Float(domain), &Value::Var(Sort::Float, var)) => {
                let narrowed = self.scope.model.domain(var).intersection(domain);
                check_reach(&narrowed)?;
                self.scope.model.domains[var.index()] = narrowed;
                true
            }
            (Kind::Int(domain), &Value::Constant(Sort::Int, constant)) => {
                i64::try_from(constant).is_ok_and(|constant| domain.contains(constant))
            }
            (Kind::Set(universe), Value::Set(set)) => set.intersection(universe) == *set,
            (Kind::Set(universe), Value::SetVar(set)) => {
                for &(_, var) in set.members.iter().filter(|member| !universe.contains(member.0)) {
                    let domain = &mut self.scope.model.domains[var.index()];
                    *domain = domain.intersection(&IntSet::range(0, 0));
                }
                true
            }
            (Kind::Set(universe), Value::ListedSet(set)) => {
                Formulas { model: &mut self.scope.model, vacant: set.vacant }
                    .confine(set, universe);
                true
            }
            (Kind::Float(codes), Value::Float(_) | Value::Constant(Sort::Int, _)) => {
                codes.contains(float_code::of(value.float()?))
            }
            (Kind::Bool, Value::Var(Sort::Bool, _) | Value::Constant(Sort::Bool, _))
            | (Kind::Any, _) => true,
            (Kind::Bool, _) => return Err(value.mismatch("a Boolean")),
            (Kind::Int(_), _) => return Err(value.mismatch("an integer")),
            (Kind::Float(_), _) => return Err(value.mismatch("a float")),
            (Kind::Set(_), _) => return Err(value.mismatch("a set of integers")),
        };
        if !fits {
            let never = Constraint::Clause { literals: [].into(), control: Control::Always };
            self.scope.model.constraints.push(never);
        }
        Ok(())
    }

    fn solve(&mut self, method: &Method, annotations: &[Expr]) -> Checked<()> {
        if std::mem::replace(&mut self.has_solve_item, true) {
            return Err("there is a second solve item".into());
        }
        self.scope.model.goal = match method {
            Method::Satisfy => Goal::Satisfy,
            Method::Minimize(objective) => Goal::Minimize(self.scope.objective(objective)?),
            Method::Maximize(objective) => Goal::Maximize(self.scope.objective(objective)?),
        };
        plan::read(annotations, &self.decisions, &mut self.scope, &mut self.annotations);
        Ok(())
    }
}

/// What the Rust library builds its models with, so that it shares the checks on every predicate.
impl Loader {
    pub(crate) fn model(&self) -> &Model {
        &self.scope.model
    }

    pub(crate) fn model_mut(&mut self) -> &mut Model {
        &mut self.scope.model
    }

    pub(crate) fn printed(&self) -> Vec<Var> {
        self.layout.vars()
    }

    pub(crate) fn lookup(&self, name: &str) -> Checked<&Value> {
        self.scope.lookup(name)
    }

    pub(crate) fn array(&mut self, elements: Vec<Value>) -> Checked<Value> {
        self.scope.pack(elements)
    }

    /// A variable, or a constant as a fixed one.
    pub(crate) fn var(&mut self, value: &Value, sort: Sort) -> Checked<Var> {
        self.scope.var(value, sort)
    }

    pub(crate) fn set_var(&mut self, value: &Value) -> Checked<SetVar> {
        self.scope.set_var(value)
    }

    pub(crate) fn call(&mut self, predicate: &str, arguments: Vec<Value>) -> Checked<()> {
        let arguments = arguments.into_iter().map(|value| Expr::Resolved(Box::new(value)));
        let call = Call { name: predicate.into(), arguments: arguments.collect() };
        self.registry.post(&call, Hints::default(), &mut self.scope)
    }
}

/// The variables of an array that is printed with these index sets, if it has any.
fn array(value: &Value, index_sets: &[IntSet]) -> Option<Array> {
    let mut cells = Vec::new();
    for (place, element) in value.elements().enumerate().take_while(|_| !index_sets.is_empty()) {
        match &element {
            Value::Var(_, var) => cells.push((place, *var)),
            Value::SetVar(set) => cells.extend(set.members.iter().map(|member| (place, member.1))),
            _ => {}
        }
    }
    let shape = index_sets.iter().map(|set| set.size() as usize).collect();
    (!cells.is_empty()).then_some(Array { shape, cells })
}

fn is_unbounded(domain: &IntSet) -> bool {
    domain.ranges() == [(i64::MIN, i64::MAX)]
}
