//! Conflict analysis by cutting planes (Elffers and Nordström, "Divide and Conquer: Towards Faster
//! Pseudo-Boolean Solving", IJCAI 2018). Where sums of Booleans led to a conflict, adding them up
//! gives an inequality that may say what no few clauses can.

use super::Explainer;
use crate::engine::atom::{Atom, Lit};
use crate::engine::pseudo_boolean::PseudoBoolean;
use crate::engine::reason::Reason;
use crate::engine::store::{Position, ROOT, Store};

const MAX_TERMS: usize = 400;
const MAX_DEGREE: i64 = 1 << 24;
const MAX_STEPS: usize = 200;

impl Explainer<'_> {
    /// An inequality on the first `bools` Booleans that the conflict violates, if that is more than a
    /// clause.
    pub(in crate::engine) fn cutting_plane(&mut self, bools: usize) -> Option<PseudoBoolean> {
        let store = self.store;
        let mut sum = self.sum_behind(store.conflict.1)?;
        let (mut moment, mut sums) = (store.now(), 1);
        if sum.slack(|lit| store.is_false(lit)) >= 0 {
            return None;
        }
        let level_start = store.level_start(store.level());
        for _ in 0..MAX_STEPS {
            self.charge(sum.terms.len());
            let falsified = sum.terms.iter().filter(|term| was_false(term.1, moment, store));
            let latest = falsified.max_by_key(|term| store.cause(term.1)).copied();
            let earlier = |lit| was_false(lit, level_start, store);
            let open = sum.terms.iter().filter(|term| !earlier(term.1));
            let is_asserting = open.map(|term| term.0).max() > Some(sum.slack(earlier));
            let Some((weight, lit)) = latest.filter(|_| !is_asserting) else { break };
            moment = store.cause(lit);
            if moment < level_start || store.event(moment).reason == Reason::Assumed {
                break;
            }
            let rounded = self.sum_behind(store.event(moment).reason).and_then(|mut reason| {
                reason.round(reason.weight(!lit)?, |lit| was_false(lit, moment, store));
                (reason.slack(|lit| was_false(lit, moment, store)) <= 0).then_some(reason)
            });
            sums += usize::from(rounded.is_some());
            sum.add(weight, &rounded.or_else(|| self.clause_behind(!lit, moment))?);
            moment += 1;
            if !is_small(&sum) {
                return None;
            }
        }
        let is_clause = sum.terms.iter().all(|term| term.0 >= sum.degree);
        let is_lasting = sum.terms.iter().all(|term| term.1.index() < bools);
        (sums > 1 && !is_clause && is_lasting).then_some(sum)
    }

    fn sum_behind(&mut self, reason: Reason) -> Option<PseudoBoolean> {
        let Reason::Lazy { propagator, .. } = reason else { return None };
        let sum = self.propagators[propagator.index()].pseudo_boolean(self.store, MAX_TERMS)?;
        self.charge(sum.terms.len());
        is_small(&sum).then_some(sum)
    }

    fn clause_behind(&mut self, lit: Lit, moment: Position) -> Option<PseudoBoolean> {
        let (store, mut atoms) = (self.store, Vec::<Atom>::new());
        self.event(moment, store.meaning(lit), &mut atoms);
        let open = atoms.into_iter().filter(|&atom| store.position(atom) != ROOT);
        let negations = open.map(|atom| Some((1, !store.find_lit(atom)?)));
        Some(PseudoBoolean {
            terms: negations.chain([Some((1, lit))]).collect::<Option<_>>()?,
            degree: 1,
        })
    }

    fn charge(&mut self, terms: usize) {
        *self.work += 3 * terms as u64;
    }
}

fn was_false(lit: Lit, moment: Position, store: &Store) -> bool {
    store.is_false(lit) && store.cause(lit) < moment
}

fn is_small(sum: &PseudoBoolean) -> bool {
    sum.terms.len() <= MAX_TERMS
        && (1..=MAX_DEGREE).contains(&sum.degree)
        && sum.terms.iter().all(|term| term.0 <= MAX_DEGREE)
}
