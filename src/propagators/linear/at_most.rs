//! `sum <= limit` on bounds, with explanations that are as weak as the slack allows.

use std::cmp::Reverse;

use num_traits::{PrimInt, Signed};

use smallvec::SmallVec;

use super::sum::Sum;
use crate::engine::{
    Advice, Atom, Cell, Conflict, Context, Delta, Inequality, IntVar, Lit, Past, Priority,
    Propagation, Propagator, Status, Store, Subscriptions, View, Wake, saturate,
};

/// The payload for making the condition false. Any other is the index of the pruned term,
/// counting integers first.
const REFUTED: u32 = u32::MAX;

/// The type in which a constraint's sums are known to fit.
pub(crate) trait Number:
    PrimInt + Signed + From<i64> + Into<i128> + TryFrom<i128> + 'static
{
    #[inline]
    fn of(value: i64) -> Self {
        value.into()
    }

    /// This number as a variable's bound.
    fn bound(self) -> i64;
}

impl Number for i64 {
    #[inline]
    fn bound(self) -> i64 {
        self
    }
}

impl Number for i128 {
    fn bound(self) -> i64 {
        saturate(self)
    }
}

struct IntTerm<N> {
    coefficient: N,
    /// The most that the term can vary.
    span: N,
    var: IntVar,
}

/// `condition -> sum(ints) + sum(bools) <= limit`.
pub(crate) struct AtMost<N> {
    /// By falling span, so that a scan can stop at the first term that fits the slack.
    ints: Box<[IntTerm<N>]>,
    /// By falling weight, likewise.
    bools: Box<[(N, Lit)]>,
    limit: N,
    condition: Lit,
}

impl<N: Number> AtMost<N> {
    pub(crate) fn new(sum: &Sum, condition: Lit, store: &Store) -> Self {
        let narrow = |value: i128| N::try_from(value).ok().expect("the sum fits its type");
        let term = |&(coefficient, var): &(i128, IntVar)| IntTerm {
            coefficient: narrow(coefficient),
            span: narrow(coefficient * i128::from(store.max(var).abs_diff(store.min(var)))),
            var,
        };
        let mut ints: Box<[_]> = sum.ints.iter().map(term).collect();
        let mut bools: Box<[_]> =
            sum.bools.iter().map(|&(weight, lit)| (narrow(weight), lit)).collect();
        ints.sort_by_key(|term| Reverse(term.span));
        bools.sort_by_key(|term| Reverse(term.0));
        Self { ints, bools, limit: narrow(sum.rhs), condition }
    }

    /// The integer term that `index` names in a payload.
    pub(crate) fn int_term(&self, index: usize) -> (N, IntVar) {
        (self.ints[index].coefficient, self.ints[index].var)
    }

    /// How far the least possible sum lies below the limit.
    #[inline]
    fn slack(&self, store: &Store) -> N {
        let ints = self.ints.iter().map(|term| term.coefficient * N::of(store.min(term.var)));
        let bools = self.bools.iter().filter(|term| store.is_true(term.1)).map(|term| term.0);
        ints.chain(bools).fold(self.limit, |slack, least| slack - least)
    }

    /// Propagates, and returns a slack down to which there is nothing more to do.
    #[inline]
    fn prune(&self, slack: N, context: &mut Context<'_>) -> Result<N, Conflict> {
        let mut widest = N::zero();
        if slack < N::zero() {
            context.assert_lazy(!self.condition.holds(), REFUTED)?;
        }
        if !context.is_true(self.condition) {
            return Ok(widest);
        }
        for (index, term) in self.ints.iter().enumerate() {
            if term.span <= widest {
                break;
            }
            let min = N::of(context.min(term.var));
            let mut span = term.coefficient * (N::of(context.max(term.var)) - min);
            if span > slack {
                let room = if term.coefficient.is_one() { slack } else { slack / term.coefficient };
                context.assert_lazy(term.var.at_most((min + room).bound()), index as u32)?;
                span = term.coefficient * room;
            }
            widest = widest.max(span);
        }
        for (index, &(weight, lit)) in self.bools.iter().enumerate() {
            if weight <= slack {
                return Ok(widest.max(weight));
            }
            if context.is_open(lit) {
                context.assert_lazy(!lit.holds(), (self.ints.len() + index) as u32)?;
            }
        }
        Ok(widest)
    }

    /// Lists the terms other than `pruned` that had risen, and returns their least sum.
    fn list_risen_terms(&self, pruned: usize, past: Past<'_>, out: &mut Vec<Atom>) -> N {
        let mut sum = N::zero();
        for (_, term) in self.ints.iter().enumerate().rev().filter(|&(index, _)| index != pruned) {
            let min = past.min(term.var);
            sum = sum + term.coefficient * N::of(min);
            out.push(term.var.at_least(min));
        }
        for (index, &(weight, lit)) in self.bools.iter().enumerate() {
            if self.ints.len() + index != pruned && past.is_true(lit) {
                sum = sum + weight;
            }
        }
        sum
    }

    /// Spends `surplus` on going back from the latest events to earlier ones, which makes for clauses
    /// of few levels on bounds that were met before. `out` has the integers' bounds from `start` on.
    fn prefer_old(
        &self,
        pruned: usize,
        mut surplus: N,
        past: Past<'_>,
        out: &mut Vec<Atom>,
        start: usize,
    ) {
        let ints = self.ints.iter().enumerate().rev().filter(|&(index, _)| index != pruned);
        let ints = ints.map(|(_, term)| term.coefficient).zip(out.drain(start..));
        let bools = (self.ints.len()..).zip(&self.bools).filter(|&(index, _)| index != pruned);
        let terms = ints.chain(bools.map(|(_, &(weight, lit))| (weight, lit.holds())));
        let dated = terms.filter_map(|(weight, atom)| Some((past.since(atom)?, weight, atom)));
        let mut risen: SmallVec<[_; 32]> = dated.filter(|term| term.0 > 0).collect();
        risen.sort_unstable_by_key(|term| Reverse(term.0));
        for (_, weight, atom) in risen {
            let Atom::Ge(var, mut min) = atom else {
                if weight <= surplus {
                    surplus = surplus - weight
                } else {
                    out.push(atom)
                }
                continue;
            };
            while let Some(before) = past.min_before(var, min) {
                let rise = weight * (N::of(min) - N::of(before));
                if rise > surplus {
                    out.push(var.at_least(min));
                    break;
                }
                (surplus, min) = (surplus - rise, before);
            }
        }
    }
}

impl<N: Number> Propagator for AtMost<N> {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.condition(self.condition);
        self.ints.iter().for_each(|term| subscriptions.int(term.var, Wake::Min));
        self.bools.iter().for_each(|term| subscriptions.lit(term.1));
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        context.charge(self.ints.len() + self.bools.len());
        self.prune(self.slack(context), context)?;
        Ok(Status::Fixpoint)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let pruned = payload as usize;
        let forbidden = match self.ints.get(pruned) {
            Some(term) => term.coefficient * N::of(1 - View::from(-term.var).value_in(atom)),
            None if payload == REFUTED => N::zero(),
            None => self.bools[pruned - self.ints.len()].0,
        };
        if payload != REFUTED {
            out.push(self.condition.holds());
        }
        let start = out.len();
        let sum = self.list_risen_terms(pruned, past, out);
        // The sum passes the limit by more than it must. The surplus pays for leaving out the
        // smallest terms, and what is left of it for weakening a bound.
        let mut surplus = sum + forbidden - self.limit - N::one();
        if past.prefers_old_reasons()
            && surplus > N::zero()
            && self.ints.len() + self.bools.len() > 3
        {
            return self.prefer_old(pruned, surplus, past, out, start);
        }
        let others = self.ints.iter().enumerate().rev().filter(|&(index, _)| index != pruned);
        let mut kept = start;
        let mut lightest: Option<(usize, N)> = None;
        for (index, (_, term)) in (start..).zip(others) {
            let min = View::from(term.var).value_in(out[index]);
            let rise = term.coefficient * (N::of(min) - N::of(past.root_min(term.var)));
            if rise <= surplus {
                surplus = surplus - rise;
                continue;
            }
            if lightest.is_none_or(|(_, coefficient)| term.coefficient <= coefficient) {
                lightest = Some((kept, term.coefficient));
            }
            out[kept] = out[index];
            kept += 1;
        }
        out.truncate(kept);
        for (index, &(weight, lit)) in self.bools.iter().enumerate().rev() {
            if self.ints.len() + index != pruned && past.is_true(lit) {
                if weight > surplus {
                    out.push(lit.holds());
                } else if past.since(lit.holds()) != Some(0) {
                    surplus = surplus - weight;
                }
            }
        }
        if let Some((index, coefficient)) = lightest
            && coefficient <= surplus
            && let Atom::Ge(_, min) = &mut out[index]
        {
            *min = (N::of(*min) - surplus / coefficient).bound();
        }
    }

    fn explanation_work(&self, atoms: usize) -> usize {
        atoms.max(self.ints.len() + self.bools.len() / 2)
    }

    fn inequality(&self, _: IntVar, store: &Store) -> Option<Inequality> {
        let counted = self.bools.iter().filter(|term| store.is_true(term.1));
        Some(Inequality {
            terms: self.ints.iter().map(|term| (term.coefficient.into(), term.var)).collect(),
            limit: counted.clone().fold(self.limit, |limit, term| limit - term.0).into(),
            conditions: counted
                .map(|term| term.1)
                .chain([self.condition])
                .map(Lit::holds)
                .collect(),
        })
    }
}

/// A long [`AtMost`] whose advisor keeps the slack, and runs it only when it can prune.
pub(crate) struct IncrementalAtMost {
    constraint: AtMost<i64>,
    slack: Cell,
    /// While the slack is at least this, there is nothing to prune.
    threshold: Cell,
    has_run: bool,
}

impl IncrementalAtMost {
    pub(crate) fn new(sum: &Sum, condition: Lit, store: &mut Store) -> Self {
        let slack = store.cells.add([0, 0]);
        Self {
            constraint: AtMost::new(sum, condition, store),
            slack,
            threshold: slack.plus(1),
            has_run: false,
        }
    }
}

impl Propagator for IncrementalAtMost {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        let AtMost { ints, bools, condition, .. } = &self.constraint;
        subscriptions.condition(*condition);
        for (index, term) in ints.iter().enumerate() {
            subscriptions.tagged(index).int(term.var, Wake::Min);
        }
        for (index, term) in bools.iter().enumerate() {
            subscriptions.tagged(index).lit(term.1);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn advise(&mut self, tag: u32, delta: Delta, store: &mut Advice<'_>) -> bool {
        let rise = match delta {
            Delta::Raised { from, to, .. } => {
                self.constraint.ints[tag as usize].coefficient * (to - from)
            }
            _ => self.constraint.bools[tag as usize].0,
        };
        let slack = store.cells.get(self.slack) - rise;
        store.cells_mut().set(self.slack, slack);
        slack < store.cells.get(self.threshold)
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        if !std::mem::replace(&mut self.has_run, true) {
            let slack = self.constraint.slack(context);
            context.cells_mut().set(self.slack, slack);
        }
        let threshold = self.constraint.prune(context.cells.get(self.slack), context)?;
        context.cells_mut().set(self.threshold, threshold);
        Ok(Status::Fixpoint)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        self.constraint.explain(atom, payload, past, out);
    }

    fn explanation_work(&self, atoms: usize) -> usize {
        self.constraint.explanation_work(atoms)
    }

    fn inequality(&self, raised: IntVar, store: &Store) -> Option<Inequality> {
        self.constraint.inequality(raised, store)
    }
}
