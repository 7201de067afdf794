//! Weighted sums. Integer and float expressions are kept as one, so that `2 * x + y <= 7` becomes
//! a single constraint.

use super::BoolExpr;
use crate::flatzinc::{Kind, Sort, Value};
use crate::library::term::Term;

pub(super) trait Coefficient: Copy + PartialEq {
    const ZERO: Self;
    const ONE: Self;
    const MINUS_ONE: Self;
    const SORT: Sort;
    const EQUATION: &'static str;
    const OVERFLOW: &'static str;

    fn plus(self, other: Self) -> Option<Self>;
    fn times(self, other: Self) -> Option<Self>;
    fn value(self) -> Value;
}

impl Coefficient for i64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;
    const MINUS_ONE: Self = -1;
    const SORT: Sort = Sort::Int;
    const EQUATION: &'static str = "int_lin_eq";
    const OVERFLOW: &'static str = "a constant or coefficient does not fit in 64 bits";

    fn plus(self, other: Self) -> Option<Self> {
        self.checked_add(other)
    }

    fn times(self, other: Self) -> Option<Self> {
        self.checked_mul(other)
    }

    fn value(self) -> Value {
        Value::Constant(Sort::Int, self.into())
    }
}

impl Coefficient for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const MINUS_ONE: Self = -1.0;
    const SORT: Sort = Sort::Float;
    const EQUATION: &'static str = "float_lin_eq";
    const OVERFLOW: &'static str = "a constant or coefficient is not finite";

    fn plus(self, other: Self) -> Option<Self> {
        Some(self + other).filter(|sum| sum.is_finite())
    }

    fn times(self, other: Self) -> Option<Self> {
        Some(self * other).filter(|product| product.is_finite())
    }

    fn value(self) -> Value {
        Value::Float(self)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Linear<N> {
    terms: Vec<(N, Term)>,
    constant: N,
}

impl<N: Coefficient> Linear<N> {
    pub(super) fn constant(value: N) -> Self {
        Self::checked(Vec::new(), value.plus(N::ZERO))
    }

    pub(super) fn of(term: Term) -> Self {
        Self { terms: vec![(N::ONE, term)], constant: N::ZERO }
    }

    pub(super) fn plus(mut self, other: Self) -> Self {
        self.terms.extend(other.terms);
        Self::checked(self.terms, self.constant.plus(other.constant))
    }

    pub(super) fn negated(self) -> Self {
        self.scaled(N::MINUS_ONE)
    }

    /// The product, which is `predicate`'s result unless one side is a constant.
    pub(super) fn times(self, other: Self, predicate: &'static str) -> Self {
        match (self.terms.is_empty(), other.terms.is_empty()) {
            (true, _) => other.scaled(self.constant),
            (_, true) => self.scaled(other.constant),
            _ => Self::function(predicate, [self, other]),
        }
    }

    pub(super) fn function<const COUNT: usize>(
        predicate: &'static str,
        arguments: [Self; COUNT],
    ) -> Self {
        Self::of(Term::function(predicate, arguments.map(Self::term), N::SORT))
    }

    pub(super) fn compare_with_zero(self, predicate: &'static str) -> BoolExpr {
        let (coefficients, terms): (Vec<N>, Vec<Term>) = self.terms.into_iter().unzip();
        let coefficients = coefficients.into_iter().map(|each| Term::constant(each.value()));
        let total = self.constant.times(N::MINUS_ONE).map(|total| Term::constant(total.value()));
        let total = total.unwrap_or_else(|| Term::invalid(N::OVERFLOW));
        BoolExpr::condition(predicate, [Term::array(coefficients), Term::array(terms), total])
    }

    /// One variable or constant with its value.
    pub(super) fn term(self) -> Term {
        match &self.terms[..] {
            [] => Term::constant(self.constant.value()),
            [(coefficient, term)] if (*coefficient, self.constant) == (N::ONE, N::ZERO) => {
                term.clone()
            }
            _ => {
                let result = Term::fresh(Kind::any(N::SORT));
                let equation = self.plus(Self::of(result.clone()).negated());
                result.defined_by(equation.compare_with_zero(N::EQUATION).assertion)
            }
        }
    }

    fn scaled(self, factor: N) -> Self {
        let terms = self.terms.into_iter().map(|(own, term)| Some((own.times(factor)?, term)));
        match terms.collect() {
            Some(terms) => Self::checked(terms, self.constant.times(factor)),
            None => Self::checked(Vec::new(), None),
        }
    }

    fn checked(terms: Vec<(N, Term)>, constant: Option<N>) -> Self {
        match constant {
            Some(constant) => Self { terms, constant },
            None => Self::of(Term::invalid(N::OVERFLOW)),
        }
    }
}
