//! Looking back along the trail: when an atom became true, and the domains at that time.

use super::trail::Event;
use super::{Change, Position, ROOT, Reason, Store};
use crate::engine::atom::{Atom, IntVar, Lit};
use crate::engine::view::View;

impl Store {
    /// The event that made `atom` true. The atom must be true now.
    #[inline(always)]
    pub(in crate::engine) fn position(&self, atom: Atom) -> Position {
        debug_assert!(self.entails(atom), "{atom:?} is not true");
        match atom {
            Atom::Lit(lit) => self.cause(lit),
            Atom::Ge(var, value) => self.bound_position(var, value),
            Atom::Eq(var, _) => self.fixed_at[var.index()],
            Atom::Ne(var, value) => self.removal_position(var, value),
        }
    }

    /// The event that assigned `lit`.
    #[inline]
    pub(in crate::engine) fn cause(&self, lit: Lit) -> Position {
        self.booleans[lit.index()].cause
    }

    pub(crate) fn is_true_at_root(&self, lit: Lit) -> bool {
        self.is_true(lit) && self.cause(lit) == ROOT
    }

    /// The level from which a true literal or bound has held.
    pub(crate) fn level_of(&self, atom: Atom) -> u32 {
        let position = self.position(atom);
        (1..=self.level()).rev().find(|&level| self.level_start(level) <= position).unwrap_or(0)
    }

    /// A number that is greater for the variable whose bounds moved later.
    pub(crate) fn moved_at(&self, var: IntVar) -> u32 {
        self.raised_at(var).max(self.raised_at(-var))
    }

    /// The event that set the current lower bound of `var`.
    pub(in crate::engine) fn raised_at(&self, var: IntVar) -> Position {
        self.raised_at[var.side()]
    }

    #[inline]
    fn bound_position(&self, var: IntVar, value: i64) -> Position {
        if value <= self.root_bounds[var.side()] {
            return ROOT;
        }
        let mut position = self.raised_at(var);
        while let Change::Raise { from, previous, .. } = self.event(position).change
            && from >= value
        {
            position = previous;
        }
        position
    }

    fn removal_position(&self, var: IntVar, value: i64) -> Position {
        let integer = &self.integers[var.index()];
        if integer.holes.is_hole(value) {
            integer.marks.get(value).map_or(ROOT, |mark| mark.removed_at)
        } else if value < self.min(var) {
            self.bound_position(var, value + 1)
        } else {
            self.bound_position(-var, 1 - value)
        }
    }

    /// A short list of atoms that brings about all that the levels `first..=last` have changed.
    pub(in crate::engine) fn summarise(&self, first: u32, last: u32) -> Vec<Atom> {
        let end = if last < self.level() { self.level_start(last + 1) } else { self.now() };
        let (start, then) = (self.level_start(first), Past::new(self, end));
        let summarise = |event: &Event| match event.change {
            Change::Assign(lit) => Some(lit.holds()),
            Change::Raise { var, previous, .. } => {
                (previous < start).then(|| var.at_least(then.min(var)))
            }
            Change::Remove { var, value } => {
                (then.min(var) < value && value < then.max(var)).then_some(Atom::Ne(var, value))
            }
            Change::Fix { .. } => None,
        };
        self.events[start as usize..end as usize].iter().filter_map(summarise).collect()
    }

    /// Starts to keep reasons again. The events so far count as having none.
    pub(in crate::engine) fn resume_learning(&mut self) {
        self.is_learning = true;
        for (position, event) in (0..).zip(&mut self.events).skip(ROOT as usize + 1) {
            event.reason = Reason::Assumed;
            if let Change::Remove { var, value } = event.change {
                let root = || (self.root_bounds[var.side()], -self.root_bounds[(-var).side()]);
                self.integers[var.index()].marks.entry(value, root).removed_at = position;
            }
        }
    }

    /// Explains how the lower bound of `var` got from `from` to `to` by moving past holes.
    pub(in crate::engine) fn explain_holes(
        &self,
        var: IntVar,
        from: i64,
        to: i64,
        out: &mut Vec<Atom>,
    ) {
        out.push(var.at_least(from));
        let passed = if var.is_negated() { 1 - to..1 - from } else { from..to };
        // A hole without a mark has been there since the root.
        let marks = self.integers[var.index()].marks.within(passed);
        let removed = marks.filter(|mark| mark.removed_at != ROOT);
        out.extend(removed.map(|mark| Atom::Ne(var.positive(), mark.value)));
    }
}

/// The domains as they were just before an event.
#[derive(Clone, Copy)]
pub(crate) struct Past<'a> {
    store: &'a Store,
    moment: Position,
}

impl<'a> Past<'a> {
    pub(in crate::engine) fn new(store: &'a Store, moment: Position) -> Self {
        Self { store, moment }
    }

    #[inline]
    pub(crate) fn min(self, view: impl Into<View>) -> i64 {
        let view = view.into();
        let mut min = self.store.min(view.var);
        let mut position = self.store.raised_at(view.var);
        while position >= self.moment
            && let Change::Raise { from, previous, .. } = self.store.event(position).change
        {
            (min, position) = (from, previous);
        }
        view.outer(min)
    }

    #[inline]
    pub(crate) fn max(self, view: impl Into<View>) -> i64 {
        -self.min(-view.into())
    }

    #[inline]
    pub(crate) fn root_min(self, view: impl Into<View>) -> i64 {
        self.store.root_min(view)
    }

    /// Whether an explanation that has a choice should go back to earlier events.
    #[inline]
    pub(crate) fn prefers_old_reasons(self) -> bool {
        self.store.prefers_old_reasons
    }

    /// The lower bound that `var` had before it reached `bound`, unless it did so at the root.
    #[inline]
    pub(crate) fn min_before(self, var: IntVar, bound: i64) -> Option<i64> {
        match self.store.event(self.store.bound_position(var, bound)).change {
            Change::Raise { from, .. } => Some(from),
            _ => None,
        }
    }

    /// The values between the bounds that `view` had, in no order. Those that were already gone
    /// at the root may be left out, so the work does not follow the width of a sparse domain.
    pub(crate) fn candidates(self, view: View) -> impl Iterator<Item = i64> {
        let var = view.var.positive();
        let (min, max) = (self.min(var), self.max(var));
        let integer = &self.store.integers[var.index()];
        let removed = integer.marks.within(min..max + 1).map(|mark| mark.value);
        let kept = integer.holes.present(min, max);
        let values = kept.chain(removed.filter(|&value| integer.holes.is_hole(value)));
        values.map(move |value| view.outer(view.var.orient(value)))
    }

    /// The atoms for the holes between the bounds that `view` had, but for those of the root.
    pub(crate) fn holes(self, view: View) -> impl Iterator<Item = Atom> {
        let var = view.var.positive();
        let marks = self.store.integers[var.index()].marks.within(self.min(var)..self.max(var) + 1);
        let removals = marks.map(move |mark| !var.equals(mark.value));
        removals.filter(move |&removal| self.entails(removal))
    }

    #[inline]
    pub(crate) fn is_true(self, lit: Lit) -> bool {
        self.store.is_true(lit) && self.store.cause(lit) < self.moment
    }

    #[inline]
    pub(crate) fn entails(self, atom: Atom) -> bool {
        self.since(atom).is_some()
    }

    /// When `atom` became true, if it was true: zero for the root, and more for later times.
    #[inline]
    pub(crate) fn since(self, atom: Atom) -> Option<u32> {
        let position = self.store.entails(atom).then(|| self.store.position(atom));
        position.filter(|&position| position < self.moment)
    }
}
