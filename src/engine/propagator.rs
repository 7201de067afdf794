//! The interface between the engine and a constraint.

use std::ops::Deref;
use std::sync::atomic::Ordering;

use super::atom::{Atom, IntVar, Lit};
use super::bits::ones;
use super::reason::{PropagatorId, Reason};
use super::store::{Cells, Conflict, Past, Store};
use super::subscriptions::Subscriptions;
use super::view::View;

/// Cheaper propagators run first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Priority {
    Constant,
    Linear,
    Slow,
    /// It needs no subscriptions: it runs whenever all the others have reached a fixpoint.
    Last,
}

/// How a run that did not fail ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    /// The propagator's own changes may let it do more, so they wake it. This is always safe.
    Again,
    /// Running again would do nothing. The engine disregards this if a variable is repeated.
    Fixpoint,
    /// It can do nothing more until the search backtracks.
    Subsumed,
}

pub(crate) type Propagation = Result<Status, Conflict>;

/// The change that an advisor hears of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delta {
    /// The lower bound of `var`, which is the variable under the view or its negation, rose.
    Raised { var: IntVar, from: i64, to: i64 },
    /// The variable under the view lost a value. A bound may later be reported to pass it too.
    Removed { var: IntVar, value: i64 },
    /// An integer was fixed, or a literal became true.
    Fixed,
    /// Something happened to an integer that is watched with [`Wake::Any`](super::Wake::Any).
    Changed,
}

/// The filtering algorithm of a constraint.
///
/// It must fail when all its variables are fixed and violate the constraint. Its first run is
/// at the root, whatever it subscribes to.
pub(crate) trait Propagator {
    /// Names the changes that wake it, with one call for each place of a variable.
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>);

    fn priority(&self) -> Priority;

    /// Hears of a change for which it subscribed with a `tag`, and says whether to run. All
    /// changes, its own too, are reported before it runs; but after a failure it does not run, so
    /// what it notes outside `cells` can be stale.
    fn advise(&mut self, _tag: u32, _delta: Delta, _store: &mut Advice<'_>) -> bool {
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation;

    /// Explains a call of [`Context::assert_lazy`]: adds atoms to `out` that were true in `past`
    /// and imply `atom` under the constraint. If an integer bound was asserted, `atom` may be a
    /// weaker one, and a weaker explanation makes a better clause. If a literal was asserted,
    /// `atom` may be about the integer that it stands for, so go by `payload` alone.
    fn explain(&mut self, _atom: Atom, _payload: u32, _past: Past<'_>, _out: &mut Vec<Atom>) {
        unreachable!("a propagator that asserts lazily must explain");
    }

    /// Roughly how many steps an explanation of this many atoms takes. Learning pauses sooner
    /// where explanations are expensive.
    fn explanation_work(&self, atoms: usize) -> usize {
        atoms
    }

    /// For one that stands for many constraints: atoms on the variables of the one behind `payload`.
    /// Its failures count against these alone.
    fn part(&self, _payload: u32) -> Option<[Atom; 3]> {
        None
    }

    /// A linear inequality that lets it raise the lower bound of `raised`. The
    /// engine adds these up to cut short a cycle of bounds that would creep for ever.
    fn inequality(&self, _raised: IntVar, _store: &Store) -> Option<Inequality> {
        None
    }

    /// Like [`inequality`](Self::inequality), for a constraint that has cases: if the conditions
    /// of all these hold, then so does at least one of them.
    fn inequalities(&self, raised: IntVar, store: &Store) -> Vec<Inequality> {
        self.inequality(raised, store).into_iter().collect()
    }
}

/// `conditions` imply `sum(coefficient * var) <= limit`. The coefficients are positive.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inequality {
    pub(crate) terms: Vec<(i128, IntVar)>,
    pub(crate) limit: i128,
    pub(crate) conditions: Vec<Atom>,
}

impl Inequality {
    /// `conditions` imply `small <= large`.
    pub(crate) fn ordering(small: View, large: View, conditions: Vec<Atom>) -> Self {
        Self::at_most_zero([(1, small), (-1, large)], conditions)
    }

    /// `conditions` imply `sum(factor * view) <= 0`.
    pub(crate) fn at_most_zero(terms: [(i64, View); 2], conditions: Vec<Atom>) -> Self {
        let mut inequality = Self { conditions, ..Self::default() };
        for (factor, view) in terms.into_iter().filter(|term| term.0 != 0) {
            let (size, view) = (i128::from(factor).abs(), if factor < 0 { -view } else { view });
            inequality.terms.push((size * i128::from(view.scale()), view.var()));
            inequality.limit -= size * i128::from(view.offset());
        }
        inequality
    }
}

/// What an advisor can do: read the domains and write its cells.
pub(crate) struct Advice<'a>(pub(super) &'a mut Store);

impl Advice<'_> {
    #[inline]
    pub(crate) fn cells_mut(&mut self) -> &mut Cells {
        &mut self.0.cells
    }
}

impl Deref for Advice<'_> {
    type Target = Store;

    #[inline]
    fn deref(&self) -> &Store {
        self.0
    }
}

/// What a running propagator can do: read the domains, write its cells and assert atoms.
///
/// Each atom comes with a reason: atoms that are true and imply it under the constraint. To
/// fail, assert [`Atom::FALSE`] or any other false atom.
pub(crate) struct Context<'a> {
    pub(super) store: &'a mut Store,
    pub(super) propagator: PropagatorId,
}

impl Context<'_> {
    /// Counts the steps of a loop, each of a few instructions, so that [work](super::work) tracks
    /// time. The call itself and each change are already counted.
    #[inline]
    pub(crate) fn charge(&mut self, steps: usize) {
        self.store.steps += steps as u64;
    }

    /// Asserts `atom` with a short reason.
    #[inline]
    pub(crate) fn assert<const N: usize>(
        &mut self,
        atom: Atom,
        because: [Atom; N],
    ) -> Result<(), Conflict> {
        self.assert_with(atom, |_, out| out.extend(because))
    }

    /// Asserts `atom` with a reason that `because` lists, if it is needed.
    #[inline]
    pub(crate) fn assert_with(
        &mut self,
        atom: Atom,
        because: impl FnOnce(&Store, &mut Because<'_>),
    ) -> Result<(), Conflict> {
        if self.store.entails(atom) {
            return Ok(());
        }
        let start = self.store.inline_reasons.len() as u32;
        if self.store.is_learning {
            let mut atoms = std::mem::take(&mut self.store.inline_reasons);
            because(self.store, &mut Because(&mut atoms));
            atoms.push(Atom::TRUE);
            self.store.inline_reasons = atoms;
        }
        self.store.narrow(atom, Reason::Inline { propagator: self.propagator, start })
    }

    /// Asserts `atom`, to be explained by [`Propagator::explain`] if a conflict calls for it.
    #[inline(always)]
    pub(crate) fn assert_lazy(&mut self, atom: Atom, payload: u32) -> Result<(), Conflict> {
        if self.store.entails(atom) {
            return Ok(());
        }
        self.store.narrow(atom, Reason::Lazy { propagator: self.propagator, payload })
    }

    /// Removes `first + i` from `view` for each bit `i` of `values`, as [`Self::assert_lazy`]
    /// does with a payload of `payload + i`.
    #[inline]
    pub(crate) fn remove_lazy(
        &mut self,
        view: View,
        first: i64,
        mut values: u64,
        payload: u32,
    ) -> Result<(), Conflict> {
        // Where no reason is kept, fewer and larger steps do.
        if !self.is_learning && first <= self.min(view) && self.max(view).abs_diff(first) < 64 {
            let kept = self.window(view, first) & !values;
            let Some(high) = kept.checked_ilog2() else { return self.assert(Atom::FALSE, []) };
            let low = kept.trailing_zeros();
            if low == high {
                return self.assert_lazy(view.equals(first + i64::from(low)), payload);
            }
            self.assert_lazy(view.at_least(first + i64::from(low)), payload)?;
            self.assert_lazy(view.at_most(first + i64::from(high)), payload)?;
            values &= (1 << high) - (1 << low);
        }
        ones(values).try_for_each(|place| {
            self.assert_lazy(view.differs(first + place as i64), payload + place as u32)
        })
    }

    /// Makes `condition` false because the rest of the constraint cannot hold, which is a
    /// failure if it is true.
    #[inline]
    pub(crate) fn refute<const N: usize>(
        &mut self,
        condition: Lit,
        because: [Atom; N],
    ) -> Propagation {
        self.assert(!condition.holds(), because)?;
        Ok(Status::Subsumed)
    }

    /// A number that grows with each change to a domain.
    pub(crate) fn changes(&self) -> u32 {
        self.store.now()
    }

    /// The steps that the engine and all propagators have been charged.
    pub(crate) fn steps(&self) -> u64 {
        self.store.steps
    }

    /// Whether a long run should end now. Nothing is taken for a fixpoint afterwards.
    pub(crate) fn is_stopped(&self) -> bool {
        self.store.stop_flag.load(Ordering::Relaxed) || self.store.steps >= self.store.step_limit
    }

    #[inline]
    pub(crate) fn cells_mut(&mut self) -> &mut Cells {
        &mut self.store.cells
    }
}

impl Deref for Context<'_> {
    type Target = Store;

    #[inline]
    fn deref(&self) -> &Store {
        self.store
    }
}

/// Collects the atoms of a reason.
pub(crate) struct Because<'a>(&'a mut Vec<Atom>);

impl Because<'_> {
    #[inline]
    pub(crate) fn push(&mut self, atom: Atom) {
        // The true atom says nothing, which frees it to end the list.
        if atom != Atom::TRUE {
            self.0.push(atom);
        }
    }

    #[inline]
    pub(crate) fn extend(&mut self, atoms: impl IntoIterator<Item = Atom>) {
        atoms.into_iter().for_each(|atom| self.push(atom));
    }
}
