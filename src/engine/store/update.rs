//! Narrowing domains, with their literals kept in step.

use super::{Change, Conflict, Position, ROOT, Reason, Store, Truth};
use crate::engine::atom::{Atom, IntVar, Lit};
use crate::engine::view::View;

impl Store {
    /// Makes `atom` true.
    pub(in crate::engine) fn assert(&mut self, atom: Atom, reason: Reason) -> Result<(), Conflict> {
        if self.entails(atom) { Ok(()) } else { self.narrow(atom, reason) }
    }

    /// Makes `atom` true, given that it is not true yet.
    #[inline(always)]
    pub(in crate::engine) fn narrow(&mut self, atom: Atom, reason: Reason) -> Result<(), Conflict> {
        match atom {
            Atom::Lit(lit) if self.is_open(lit) => self.assign(lit, reason),
            Atom::Ge(var, value) if value <= self.max(var) => self.raise(var, value, reason),
            Atom::Eq(var, value) if self.has(var, value) => self.fix(var, value, reason),
            Atom::Ne(var, value) if !self.is_fixed(var) => self.remove(var, value, reason),
            _ => return Err(self.fail(atom, reason)),
        }
        Ok(())
    }

    /// Notes that `reason` implies `atom`, which is false.
    pub(in crate::engine) fn fail(&mut self, atom: Atom, reason: Reason) -> Conflict {
        self.conflict = (atom, reason);
        Conflict
    }

    /// Makes an open literal true.
    #[inline]
    pub(in crate::engine) fn assign(&mut self, lit: Lit, reason: Reason) {
        match self.meaning(lit) {
            Atom::Lit(_) => {
                let cause = self.record(Change::Assign(lit), reason);
                self.literals().imply(lit, cause);
            }
            Atom::Ge(var, value) => self.raise(var, value, reason),
            Atom::Eq(var, value) => self.fix(var, value, reason),
            Atom::Ne(var, value) => self.remove(var, value, reason),
        }
    }

    fn raise(&mut self, var: IntVar, value: i64, reason: Reason) {
        let present = self.skip_holes(var, value);
        if present != value && self.is_learning {
            // `reason` explains `value` only. The holes explain the rest.
            self.move_bound(var, value, reason);
            self.move_bound(var, present, Reason::Holes);
        } else {
            self.move_bound(var, present, reason);
        }
        if present == self.max(var) {
            self.note_fixed(var.positive(), var.orient(present), Reason::BoundsMet);
        }
    }

    fn fix(&mut self, var: IntVar, value: i64, reason: Reason) {
        self.note_fixed(var, value, reason);
        if self.min(var) < value {
            self.move_bound(var, value, Reason::Fixed);
        }
        if value < self.max(var) {
            self.move_bound(-var, -value, Reason::Fixed);
        }
    }

    fn remove(&mut self, var: IntVar, value: i64, reason: Reason) {
        let (is_min, is_max) = (value == self.min(var), value == self.max(var));
        match (is_min | is_max).then_some(if is_min { var } else { -var }) {
            None => self.make_hole(var, value, reason),
            Some(side) if self.is_learning => {
                // As a hole, the removal does not depend on the bound in an explanation.
                self.make_hole(var, value, reason);
                self.raise(side, self.skip_holes(side, self.min(side) + 1), Reason::Holes);
            }
            Some(side) => self.raise(side, self.min(side) + 1, reason),
        }
    }

    #[inline]
    fn make_hole(&mut self, var: IntVar, value: i64, reason: Reason) {
        let cause = self.record(Change::Remove { var, value }, reason);
        let root = || (self.root_bounds[var.side()], -self.root_bounds[(-var).side()]);
        let integer = &mut self.integers[var.index()];
        if integer.holes.is_unprepared() {
            integer.holes.prepare(root().0, root().1);
        }
        integer.holes.remove(value);
        let equal = if self.is_learning {
            let mark = integer.marks.entry(value, root);
            mark.removed_at = cause;
            mark.equal
        } else {
            let Some(mark) = integer.marks.get(value) else { return };
            mark.equal
        };
        self.literals().imply(!equal, cause);
    }

    #[inline]
    fn note_fixed(&mut self, var: IntVar, value: i64, reason: Reason) {
        let cause = self.record(Change::Fix { var, value }, reason);
        self.fixed_at[var.index()] = cause;
        if let Some(&mark) = self.integers[var.index()].marks.get(value) {
            self.literals().imply(mark.equal, cause);
        }
    }

    #[inline(always)]
    fn move_bound(&mut self, var: IntVar, to: i64, reason: Reason) {
        let now = self.now();
        let from = std::mem::replace(&mut self.bounds[var.side()], to);
        let previous = std::mem::replace(&mut self.raised_at[var.side()], now);
        self.record(Change::Raise { var, from, previous }, reason);
        if !self.integers[var.index()].marks.is_empty() {
            self.assign_passed_literals(var, from, to, now);
        }
    }

    #[inline(never)]
    fn assign_passed_literals(&mut self, var: IntVar, from: i64, to: i64, cause: Position) {
        let marks = &self.integers[var.index()].marks;
        let mut literals = Literals {
            truth: &mut self.truth,
            booleans: &mut self.booleans,
            assigned: &mut self.assigned,
        };
        if var.is_negated() {
            for mark in marks.downwards(-from).take_while(|mark| mark.value > -to) {
                literals.imply(!mark.at_least, cause);
                literals.imply(!mark.equal, cause);
            }
        } else {
            for mark in marks.upwards(from).take_while(|mark| mark.value <= to) {
                literals.imply(mark.at_least, cause);
                if mark.value < to {
                    literals.imply(!mark.equal, cause);
                }
            }
        }
    }

    #[inline]
    fn literals(&mut self) -> Literals<'_> {
        Literals {
            truth: &mut self.truth,
            booleans: &mut self.booleans,
            assigned: &mut self.assigned,
        }
    }

    /// Keeps only the values of `view` that lie in `ranges`, which are sorted and disjoint. The
    /// work follows the number of ranges, not their width. Propagators are not told, so call it
    /// only before the first propagation.
    pub(crate) fn restrict(&mut self, view: View, ranges: &[(i64, i64)]) -> Result<(), Conflict> {
        let var = view.var.positive();
        let mut kept: Vec<(i64, i64)> = ranges
            .iter()
            .map(|&(min, max)| {
                let max = (-view).inner_ceil(max.saturating_neg()).saturating_neg();
                (view.inner_ceil(min).max(self.min(view.var)), max.min(self.max(view.var)))
            })
            .filter(|&(min, max)| min <= max && self.skip_holes(view.var, min) <= max)
            .collect();
        if view.var.is_negated() {
            kept.reverse();
            kept.iter_mut().for_each(|range| *range = (-range.1, -range.0));
        }
        let (Some(first), Some(last)) = (kept.first(), kept.last()) else {
            return Err(self.fail(Atom::FALSE, Reason::Given));
        };
        self.assert(var.at_least(first.0), Reason::Given)?;
        self.assert(var.at_most(last.1), Reason::Given)?;

        let gaps = kept.windows(2).map(|pair| (pair[0].1 + 1, pair[1].0 - 1));
        let gaps: Vec<(i64, i64)> = gaps.filter(|(min, max)| min <= max).collect();
        if gaps.is_empty() {
            return Ok(());
        }
        let (min, max) = (self.min(var), self.max(var));
        let integer = &mut self.integers[var.index()];
        integer.holes.prepare(min, max);
        integer.holes.remove_ranges(gaps.iter().copied());
        let marks = gaps.iter().flat_map(|&(min, max)| integer.marks.within(min..max + 1));
        for equal in marks.map(|mark| mark.equal).collect::<Vec<_>>() {
            self.literals().imply(!equal, ROOT);
        }
        Ok(())
    }
}

/// The parts of the store that change when a literal becomes true.
struct Literals<'a> {
    truth: &'a mut [Truth],
    booleans: &'a mut [super::Boolean],
    assigned: &'a mut Vec<Lit>,
}

impl Literals<'_> {
    /// Makes `lit` true as a result of the event at `cause`, unless it is assigned.
    #[inline]
    fn imply(&mut self, lit: Lit, cause: Position) {
        if self.truth[lit.side()] == Truth::Open {
            self.truth[lit.side()] = Truth::True;
            self.truth[(!lit).side()] = Truth::False;
            self.booleans[lit.index()].cause = cause;
            self.assigned.push(lit);
        }
    }
}
