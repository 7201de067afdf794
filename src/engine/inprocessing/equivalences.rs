//! Equivalent literal substitution, on the learnt clauses. Propagators keep their own literals.

use rustc_hash::FxHashMap;

use crate::engine::atom::Lit;

/// By literal: an equivalent one of a lower index. None of them is ever recycled.
#[derive(Debug, Default)]
pub(super) struct Equivalences(FxHashMap<Lit, Lit>);

impl Equivalences {
    /// Says whether that is news.
    pub(super) fn add(&mut self, one: Lit, other: Lit) -> bool {
        let (one, other) = (self.representative(one), self.representative(other));
        let (low, high) = (one.min(other), one.max(other));
        if low.index() != high.index() {
            self.0.extend([(high, low), (!high, !low)]);
        }
        low != high
    }

    fn representative(&self, mut lit: Lit) -> Lit {
        while let Some(&lower) = self.0.get(&lit) {
            lit = lower;
        }
        lit
    }

    /// Says whether the clause is still of use. Binary ones stay, since they hold the equivalences.
    pub(super) fn substitute(&self, lits: &mut Vec<Lit>) -> bool {
        if self.0.is_empty() || lits.len() == 2 || !lits.iter().any(|lit| self.0.contains_key(lit))
        {
            return true;
        }
        lits.iter_mut().for_each(|lit| *lit = self.representative(*lit));
        lits.sort_unstable();
        lits.dedup();
        lits.windows(2).all(|pair| pair[0] != !pair[1])
    }
}
