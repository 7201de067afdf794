//! One literal for each order of two tasks, however many resources and constraints speak of it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::engine::{IntVar, Lit, View};
use crate::propagators::linear::Sum;

/// Two tasks that cannot overlap. The first comes first if `lit` is true, and otherwise second.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Disjunction {
    pub(crate) lit: Lit,
    pub(crate) starts: [View; 2],
}

/// An inequality on a few integers, each with a coefficient of one.
type Key = (SmallVec<[IntVar; 3]>, i128);

#[derive(Default)]
pub(super) struct Orders {
    /// Whether the model has a resource at all.
    pub(super) is_wanted: bool,
    /// The literal that is true exactly if the inequality holds.
    literals: FxHashMap<Key, Lit>,
    pub(super) disjunctions: Vec<Disjunction>,
}

impl Orders {
    pub(super) fn get(&self, at_most: &Sum) -> Option<Lit> {
        self.literals.get(&key(at_most)?).copied()
    }

    /// Notes that `lit` says whether the sum is at most its right-hand side.
    pub(super) fn insert(&mut self, at_most: &Sum, lit: Lit) {
        if self.is_wanted
            && let Some(holds) = key(at_most)
        {
            self.literals.entry(holds).or_insert(lit);
            self.literals.extend(key(&at_most.negated(-1)).map(|fails| (fails, !lit)));
        }
    }
}

fn key(sum: &Sum) -> Option<Key> {
    let is_order =
        sum.bools.is_empty() && sum.ints.len() <= 3 && sum.ints.iter().all(|term| term.0 == 1);
    is_order.then(|| (sum.ints.iter().map(|term| term.1).collect(), sum.rhs))
}
