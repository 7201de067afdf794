//! Float variables, and the constraints on them.
//!
//! A float's domain and value are [codes](super::float_code). A comparison with a constant is
//! therefore an integer constraint, and only arithmetic needs the constraints here.

use super::{IntSet, Model, Var};

/// How far a solution may miss a constraint whose terms have this total `magnitude`.
pub(crate) fn allowance(magnitude: f64) -> f64 {
    1e-9 * magnitude + 1e-12
}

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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    Abs,
    /// With this exponent. A negative base needs a whole one, and `0^0` is 1.
    Power(f64),
    Exp,
    Ln,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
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

impl FloatConstraint {
    pub(super) fn for_each_var(&self, mut visit: impl FnMut(Var)) {
        match self {
            Self::Linear { terms, .. } => terms.iter().for_each(|term| visit(term.1)),
            Self::FromInt { int: argument, result } | Self::Unary { argument, result, .. } => {
                [*argument, *result].into_iter().for_each(visit);
            }
            Self::Binary { arguments, result, .. } => {
                arguments.iter().chain([result]).copied().for_each(visit);
            }
            Self::Extremum { vars, result, .. } => {
                vars.iter().chain([result]).copied().for_each(visit)
            }
            Self::Element { index, array, result } => {
                array.iter().chain([index, result]).copied().for_each(visit);
            }
        }
    }
}
