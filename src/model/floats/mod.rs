//! Float variables, and the constraints on them.
//!
//! A float's domain and value are [codes](super::float_code). A comparison with a constant is
//! therefore an integer constraint, and only arithmetic needs the constraints here.

mod check;

#[cfg(test)]
pub(crate) use check::apply;

use super::vars::has_vars;
use super::{Model, Var};
use crate::base::{Function, IntSet};

impl Model {
    pub(crate) fn new_float(&mut self, codes: IntSet) -> Var {
        let var = self.new_var(codes);
        self.floats.push(var);
        var
    }

    pub(crate) fn is_float(&self, var: Var) -> bool {
        self.floats.binary_search(&var).is_ok()
    }

    pub(crate) fn has_float_objective(&self) -> bool {
        self.goal.objective().is_some_and(|var| self.is_float(var))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FloatRelation {
    Le,
    Lt,
    Eq,
    Ne,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FloatOperation {
    Times,
    Div,
    Pow,
}

/// A function fails where it is undefined.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum FloatConstraint {
    /// `sum(coefficient * var) relation rhs`. No other can be under a control.
    Linear {
        terms: Box<[(f64, Var)]>,
        relation: FloatRelation,
        rhs: f64,
    },
    FromInt {
        int: Var,
        result: Var,
    },
    Unary {
        function: Function,
        argument: Var,
        result: Var,
    },
    Binary {
        operation: FloatOperation,
        arguments: [Var; 2],
        result: Var,
    },
    Extremum {
        is_maximum: bool,
        vars: Box<[Var]>,
        result: Var,
    },
    /// `array[index] = result`. The index is an integer, and counts from one.
    Element {
        index: Var,
        array: Box<[Var]>,
        result: Var,
    },
}

has_vars!(enum FloatConstraint {
    Linear { terms },
    FromInt { int, result },
    Unary { argument, result },
    Binary { arguments, result },
    Extremum { vars, result },
    Element { array, index, result },
});
