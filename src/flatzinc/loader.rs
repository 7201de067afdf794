//! Builds the model, one item at a time.

use super::annotations::Annotations;
use super::output::Layout;
use super::plan::Planner;
use super::registry::Registry;
use super::scope::{Scope, Sort, Value, check_reach};
use super::syntax::{Declaration, Expr, Item, Kind, Method};
use super::{Checked, Instance};
use crate::model::{Constraint, Control, Goal, IntSet, float_code};

/// The most variables that a set, or an array without a value, may create. A few bytes of input could
/// otherwise ask for all the memory there is.
const MAX_IMPLICIT_ELEMENTS: usize = 10_000_000;

#[derive(Default)]
pub(super) struct Loader {
    scope: Scope,
    registry: Registry,
    annotations: Annotations,
    layout: Layout,
    lines: Vec<u32>,
    has_solve_item: bool,
}

impl Loader {
    pub(super) fn add(&mut self, item: Item, line: u32) -> Checked<()> {
        match item {
            Item::Declaration(declaration) => self.declare(declaration)?,
            Item::Constraint { call, annotations } => {
                let hints = self.annotations.hints(&annotations);
                self.registry.post(&call, hints, &mut self.scope)?;
            }
            Item::Solve { method, annotations } => self.solve(&method, &annotations)?,
        }
        self.lines.resize(self.scope.model.constraints.len(), line);
        Ok(())
    }

    /// Adds a declared name to the output.
    pub(super) fn show(&mut self, name: &str) -> Checked<()> {
        self.layout.add(name, self.scope.lookup(name)?, &[])
    }

    pub(super) fn finish(self) -> Checked<Instance> {
        if !self.has_solve_item {
            return Err("the input ends without a solve item".into());
        }
        let mut model = self.scope.model;
        model.shown = self.layout.vars();
        Ok(Instance { model, layout: self.layout, lines: self.lines })
    }

    fn declare(&mut self, declaration: Declaration) -> Checked<()> {
        let Declaration { name, kind, length, value, annotations } = declaration;
        let value = match value {
            Some(expr) => self.assigned(&kind, length, &expr),
            None => self.unassigned(kind, length),
        };
        let value = value.map_err(|cause| format!("`{name}`: {cause}"))?;
        if let Some(index_sets) = self.annotations.output(&annotations)? {
            self.layout.add(&name, &value, &index_sets)?;
        }
        self.scope.define(name, value)
    }

    /// Creates the variables of a declaration that has no value.
    fn unassigned(&mut self, kind: Kind, length: Option<usize>) -> Checked<Value> {
        let each = match &kind {
            _ if length == Some(0) => 0,
            Kind::Set(universe) if universe.size() > MAX_IMPLICIT_ELEMENTS as u128 => {
                return Err(format!(
                    "a set variable has at most {MAX_IMPLICIT_ELEMENTS} possible elements"
                ));
            }
            Kind::Set(universe) => universe.size().max(1) as usize,
            _ => 1,
        };
        if length.is_some_and(|length| length.saturating_mul(each) > MAX_IMPLICIT_ELEMENTS) {
            return Err(format!(
                "an array without a value has at most {MAX_IMPLICIT_ELEMENTS} elements"
            ));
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
                return Err(format!("declared with {declared} elements, but given {found}"));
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
        let mut planner = Planner { scope: &mut self.scope, annotations: &mut self.annotations };
        self.scope.model.plan.search = planner.read(annotations)?;
        Ok(())
    }
}

fn is_unbounded(domain: &IntSet) -> bool {
    domain.ranges() == [(i64::MIN, i64::MAX)]
}
