//! A linear inequality on literals, with the rules of the cutting-planes proof system.

use super::atom::Lit;

/// The weights of the true literals add up to at least `degree`. All weights are positive.
#[derive(Clone, Debug, Default)]
pub(crate) struct PseudoBoolean {
    pub(crate) terms: Vec<(i64, Lit)>,
    pub(crate) degree: i64,
}

impl PseudoBoolean {
    pub(super) fn weight(&self, lit: Lit) -> Option<i64> {
        self.terms.iter().find(|term| term.1 == lit).map(|term| term.0)
    }

    /// Divides by `divisor`, after giving up the literals that would be rounded and were not false.
    pub(super) fn round(&mut self, divisor: i64, was_false: impl Fn(Lit) -> bool) {
        let given_up =
            self.terms.extract_if(.., |term| term.0 % divisor != 0 && !was_false(term.1));
        self.degree -= given_up.map(|term| term.0).sum::<i64>();
        for number in self.terms.iter_mut().map(|term| &mut term.0).chain([&mut self.degree]) {
            *number = (*number + divisor - 1).div_euclid(divisor);
        }
    }

    pub(super) fn add(&mut self, factor: i64, other: &Self) {
        self.terms.extend(other.terms.iter().map(|&(weight, lit)| (factor * weight, lit)));
        self.degree += factor * other.degree;
        self.terms.sort_by_key(|term| term.1);
        self.terms.dedup_by(|next, kept| {
            if next.1 == kept.1 {
                kept.0 += next.0;
            } else if next.1 == !kept.1 {
                self.degree -= next.0.min(kept.0);
                *kept = ((kept.0 - next.0).abs(), if kept.0 > next.0 { kept.1 } else { next.1 });
            }
            next.1.index() == kept.1.index()
        });
        self.terms.iter_mut().for_each(|term| term.0 = term.0.min(self.degree));
        self.terms.retain(|term| term.0 > 0);
    }

    /// By how much the literals that are not false can exceed the degree.
    pub(super) fn slack(&self, is_false: impl Fn(Lit) -> bool) -> i64 {
        self.terms.iter().filter(|term| !is_false(term.1)).map(|term| term.0).sum::<i64>()
            - self.degree
    }
}
