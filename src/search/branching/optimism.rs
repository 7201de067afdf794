//! Optimistic phases (Nadel, "Anytime Weighted MaxSAT with Improved Polarity Selection and Bit-Vector
//! Optimization", FMCAD 2019): a decision on a term of the cost takes its cheap side. Saved phases
//! would keep each term as costly as it was, so that the cost creeps.

use crate::engine::{Atom, IntVar, Lit, Store};
use crate::propagators::Operand;
use crate::search::space::Space;

#[derive(Default)]
pub(super) struct Optimism {
    /// By variable of the engine: the side on which the cost rises.
    costly_lits: Vec<Option<Lit>>,
    costly_ints: Vec<Option<IntVar>>,
}

impl Optimism {
    pub(super) fn new(space: &Space<'_>) -> Self {
        let Some(sum) = space.problem.objective_sum() else { return Self::default() };
        let store = &space.engine.store;
        let (mut costly_lits, mut costly_ints) =
            (vec![None; store.bool_count()], vec![None; store.int_count()]);
        let terms = sum.terms.iter().map(|&(weight, var)| match weight {
            0.. => space.operand(var),
            _ => -space.operand(var),
        });
        for operand in
            terms.chain(space.bindings.partial_costs.iter().map(|&var| Operand::Int(var.into())))
        {
            match operand {
                Operand::Bool { lit, .. } => costly_lits[lit.index()] = Some(lit),
                Operand::Int(view) => costly_ints[view.var().index()] = Some(view.var()),
            }
        }
        Self { costly_lits, costly_ints }
    }

    /// Whether `lit` is the cheap side of a term, if it is a side of one.
    #[inline]
    pub(super) fn is_cheap(&self, lit: Lit, store: &Store) -> Option<bool> {
        if let Some(&Some(costly)) = self.costly_lits.get(lit.index()) {
            return Some(lit != costly);
        }
        let Atom::Ge(var, _) = store.meaning(lit) else { return None };
        Some(var != (*self.costly_ints.get(var.index())?)?)
    }
}
