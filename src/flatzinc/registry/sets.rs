//! Builders for the predicates on sets.

use super::arguments::Arguments;
use super::infinity::settled;
use crate::flatzinc::Checked;
use crate::flatzinc::listed_sets::Formulas;
use crate::flatzinc::value::{Sort, Value};
use crate::model::{
    Constraint, Control, MAX_VALUE, SetConstraint, SetOperation, SetRelation, SetVar,
};

fn always(constraint: SetConstraint) -> Checked<Constraint> {
    Ok(Constraint::Set { constraint: Box::new(constraint), control: Control::Always })
}

impl Arguments<'_> {
    fn set_var(&mut self, position: usize) -> Checked<SetVar> {
        let set = self.finite_sets(position)?;
        self.scope.set_var(&set).map_err(|fault| fault.in_argument(position))
    }

    fn set_vars(&mut self, position: usize) -> Checked<Box<[SetVar]>> {
        let sets = self.finite_sets(position)?;
        self.scope.set_vars(&sets).map_err(|fault| fault.in_argument(position))
    }

    /// `(x, set)`
    pub(super) fn member(&mut self) -> Checked<Constraint> {
        if self.is_infinite(0) {
            return Ok(settled(false));
        }
        let (var, control) = (self.var(0, Sort::Int)?, Control::Always);
        self.get(1, |scope, value| {
            let Value::SetVar(set) = value else {
                return Ok(Constraint::Member { var, set: value.set()?.clone(), control });
            };
            // As an equation, its reified form becomes another name for the element's own literal.
            match scope.model.domain(var).fixed().and_then(|element| set.member(element)) {
                Some(member) => Ok(Constraint::equation([(1, member)], 1, control)),
                None => always(SetConstraint::Contains { set: (**set).clone(), element: var }),
            }
        })
    }

    /// `(set, size)`
    pub(super) fn cardinality(&mut self) -> Checked<Constraint> {
        // A set that is cut off would have the wrong size.
        let own = self.get(0, |scope, set| scope.set_var(set))?.cardinality;
        let size = self.var(1, Sort::Int)?;
        Ok(Constraint::equation([(1, own), (-1, size)], 0, Control::Always))
    }

    /// `(left, right)`, which `order` may swap.
    pub(super) fn compare_sets(
        &mut self,
        relation: SetRelation,
        order: [usize; 2],
    ) -> Checked<Constraint> {
        always(SetConstraint::Compare {
            relation,
            sets: [self.set_var(order[0])?, self.set_var(order[1])?],
        })
    }

    /// `(left, right, result)`
    pub(super) fn combine_two(&mut self, operation: SetOperation) -> Checked<Constraint> {
        let sets = [self.set_var(0)?, self.set_var(1)?];
        always(SetConstraint::Combine { operation, sets, result: self.set_var(2)? })
    }

    /// `(values, whether each is present, set)`. The set has each, and no more members than they are.
    pub(super) fn set_of_values(&mut self) -> Checked<Constraint> {
        let (values, present) = (self.vars(0, Sort::Int)?, self.vars(1, Sort::Bool)?);
        let set = self.get(2, |scope, set| scope.set_var(set))?;
        if values.len() != present.len() {
            return Err(format!("{} flags for {} values", present.len(), values.len()).into());
        }
        // Its `_reif` form would govern only the size.
        if self.exprs.len() > self.arity {
            return Err("this constraint has no reified form".into());
        }
        let universe = set.possible();
        let greatest = universe.bounds().map_or(0, |ends| ends.1.max(0));
        if greatest >= MAX_VALUE {
            return Err(format!("the elements of the set must be less than {MAX_VALUE}").into());
        }
        let mut formulas = Formulas { model: &mut self.scope.model, vacant: greatest + 1 };
        for (&element, &present) in values.iter().zip(&*present) {
            let constraint = Box::new(SetConstraint::Contains { set: set.clone(), element });
            formulas.add(Constraint::Set { constraint, control: Control::If(present.into()) });
        }
        let list = formulas.values(&values, &present, &universe);
        Ok(formulas.has_size(&list, set.cardinality))
    }

    /// `(parts, whole)`
    pub(super) fn partition(&mut self) -> Checked<Constraint> {
        always(SetConstraint::Partition { parts: self.set_vars(0)?, whole: self.set_var(1)? })
    }

    /// `(array)`
    pub(super) fn disjoint(&mut self) -> Checked<Constraint> {
        always(SetConstraint::Disjoint(self.set_vars(0)?))
    }

    /// `(index, array, result)`
    pub(super) fn set_element(&mut self) -> Checked<Constraint> {
        let (index, array) = (self.var(0, Sort::Int)?, self.set_vars(1)?);
        if array.is_empty() {
            return Ok(settled(false));
        }
        always(SetConstraint::Element { index, array, result: self.set_var(2)? })
    }
}
