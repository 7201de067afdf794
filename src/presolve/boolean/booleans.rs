//! Numbers the Booleans of a model, so that all the aliases of one have the same literals.

use std::ops::Not;

use crate::model::{Literal, Var};
use crate::presolve::draft::Draft;

/// Twice the number of a Boolean, and one more if it is positive. Number zero is the constant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Lit(u32);

impl Lit {
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);

    pub(super) fn positive(boolean: usize) -> Self {
        Self(2 * boolean as u32 + 1)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn boolean(self) -> usize {
        self.index() / 2
    }

    pub(super) fn negated_if(self, is_negated: bool) -> Self {
        Self(self.0 ^ u32::from(is_negated))
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

pub(super) struct Booleans {
    /// By variable with values in `0..=1`: the literal that says that it is one.
    lits: Vec<Option<Lit>>,
    /// By number, from one on: a variable that is one when the positive literal is true.
    vars: Vec<Var>,
}

impl Booleans {
    pub(super) fn new(draft: &Draft) -> Self {
        let (model, mut vars) = (&draft.model, Vec::new());
        // By root: the literal that says that it has its greater value.
        let mut highs = vec![None; model.domains.len()];
        let lits = model.vars().map(|var| match draft.bounds(var) {
            (0, 0) => Some(Lit::FALSE),
            (1, 1) => Some(Lit::TRUE),
            (0, 1) => {
                let alias = model.alias(var);
                let high = highs[alias.root.index()].get_or_insert_with(|| {
                    vars.push(var);
                    Lit::positive(vars.len()).negated_if(alias.scale < 0)
                });
                Some(high.negated_if(alias.scale < 0))
            }
            _ => None,
        });
        Self { lits: lits.collect(), vars }
    }

    /// One more than the greatest number.
    pub(super) fn count(&self) -> usize {
        self.vars.len() + 1
    }

    /// The positive literal of each open Boolean.
    pub(super) fn open(&self) -> impl Iterator<Item = Lit> + use<> {
        (1..self.count()).map(Lit::positive)
    }

    pub(super) fn of_var(&self, var: Var) -> Option<Lit> {
        self.lits[var.index()]
    }

    pub(super) fn lit(&self, literal: Literal) -> Lit {
        self.of_var(literal.var).expect("a literal is on a Boolean").negated_if(!literal.positive)
    }

    /// `lit` is not a constant.
    pub(super) fn literal(&self, lit: Lit) -> Literal {
        Literal { var: self.vars[lit.boolean() - 1], positive: lit.0 % 2 == 1 }
    }

    pub(super) fn literals(&self, lits: impl IntoIterator<Item = Lit>) -> Box<[Literal]> {
        lits.into_iter().map(|lit| self.literal(lit)).collect()
    }
}
