//! The domains of all variables, and the trail of changes that led to them.
//!
//! Integer domains are native. A literal for one of their atoms exists only if a clause or the
//! model needs it, and is then true exactly when the atom is.

mod history;
mod holes;
mod literals;
mod marks;
mod trail;
mod update;

pub(crate) use history::Past;
pub(crate) use trail::{Cell, Cells};
pub(super) use trail::{Change, Position, ROOT};

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::atom::{Atom, IntVar, Lit};
use super::reason::Reason;
use super::view::View;
use holes::Holes;
use literals::Boolean;
use marks::Marks;
use trail::{Event, Level};

/// The largest magnitude of a value. It leaves room to negate one and to step past it.
const MAX_VALUE: i64 = i64::MAX - 1;

/// An atom was asserted that is false. The store holds the details.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Conflict;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Truth {
    Open,
    True,
    False,
}

/// The parts of an integer variable that its two sides share.
#[derive(Debug, Default)]
struct Integer {
    holes: Holes,
    marks: Marks,
}

#[derive(Debug)]
pub(crate) struct Store {
    /// By side of an integer: its lower bound.
    bounds: Vec<i64>,
    /// By side of an integer: its lower bound when the root was last committed.
    root_bounds: Vec<i64>,
    /// By side of an integer: the event that set its lower bound.
    raised_at: Vec<Position>,
    /// By integer: the event that fixed it. It is meaningful only while the integer is fixed.
    fixed_at: Vec<Position>,
    integers: Vec<Integer>,

    /// By side of a literal.
    truth: Vec<Truth>,
    booleans: Vec<Boolean>,
    /// Literals that no clause needs any more, ready to stand for another atom.
    spare_lits: Vec<Lit>,

    pub(super) events: Vec<Event>,
    /// Literals in the order in which they became true.
    pub(super) assigned: Vec<Lit>,
    levels: Vec<Level>,
    /// The events that have been committed at the root.
    root_changes: u64,
    /// By level: true literals that were created after the level had ended.
    backdated: Vec<Vec<Lit>>,
    /// The atoms of [`Reason::Inline`], each list ended by [`Atom::TRUE`].
    pub(super) inline_reasons: Vec<Atom>,
    pub(crate) cells: Cells,
    /// What the engine and the propagators have charged towards the [work](super::work).
    pub(super) steps: u64,
    /// The steps at which this propagation will have reached the engine's work limit.
    pub(super) step_limit: u64,
    /// Once this is set, a long propagation ends short of its fixpoint.
    pub(crate) stop_flag: Arc<AtomicBool>,

    /// The false atom behind the last [`Conflict`], and the reason it was asserted.
    pub(super) conflict: (Atom, Reason),
    /// Whether explanations will be asked for.
    pub(super) is_learning: bool,
    pub(super) prefers_old_reasons: bool,
}

impl Store {
    pub(super) fn new(is_learning: bool) -> Self {
        let mut store = Self {
            bounds: Vec::new(),
            root_bounds: Vec::new(),
            raised_at: Vec::new(),
            fixed_at: Vec::new(),
            integers: Vec::new(),
            truth: vec![Truth::True, Truth::False],
            booleans: vec![Boolean::default()],
            spare_lits: Vec::new(),
            events: vec![Event::SENTINEL],
            assigned: Vec::new(),
            levels: Vec::new(),
            root_changes: 0,
            backdated: Vec::new(),
            inline_reasons: Vec::new(),
            cells: Cells::default(),
            steps: 0,
            step_limit: u64::MAX,
            stop_flag: Arc::default(),
            conflict: (Atom::FALSE, Reason::Given),
            is_learning,
            prefers_old_reasons: false,
        };
        store.new_int(0, 0);
        store
    }

    pub(crate) fn new_int(&mut self, min: i64, max: i64) -> IntVar {
        assert!(-MAX_VALUE <= min && min <= max && max <= MAX_VALUE);
        let var = IntVar(self.bounds.len() as u32);
        self.bounds.extend([min, -max]);
        self.root_bounds.extend([min, -max]);
        self.raised_at.extend([ROOT; 2]);
        self.fixed_at.push(ROOT);
        self.integers.push(Integer::default());
        var
    }

    /// The view `scale * var + offset`, unless it is too large. Call it at the root.
    pub(crate) fn affine(&self, var: IntVar, scale: i128, offset: i128) -> Option<View> {
        let narrow = |value: i128| {
            i64::try_from(value).ok().filter(|value| value.unsigned_abs() <= MAX_VALUE as u64)
        };
        let var = if scale < 0 { -var } else { var };
        let scale = u32::try_from(scale.unsigned_abs()).ok().filter(|&scale| scale > 0)?;
        let offset = narrow(offset)?;
        for bound in [self.root_bounds[var.side()], -self.root_bounds[(-var).side()]] {
            narrow(i128::from(scale) * i128::from(bound) + i128::from(offset))?;
        }
        Some(View { var, scale, offset })
    }

    /// The number of integers, with the constant zero.
    pub(crate) fn int_count(&self) -> usize {
        self.integers.len()
    }

    /// The number of Booleans, with the constant true.
    pub(crate) fn bool_count(&self) -> usize {
        self.booleans.len()
    }

    pub(crate) fn is_learning(&self) -> bool {
        self.is_learning
    }

    #[inline]
    pub(crate) fn min(&self, view: impl Into<View>) -> i64 {
        let view = view.into();
        view.outer(self.bounds[view.var.side()])
    }

    #[inline]
    pub(crate) fn max(&self, view: impl Into<View>) -> i64 {
        let view = view.into();
        view.outer(-self.bounds[(-view.var).side()])
    }

    /// A lower bound that holds throughout the search.
    #[inline]
    pub(crate) fn root_min(&self, view: impl Into<View>) -> i64 {
        let view = view.into();
        view.outer(self.root_bounds[view.var.side()])
    }

    #[inline]
    pub(crate) fn root_max(&self, view: impl Into<View>) -> i64 {
        -self.root_min(-view.into())
    }

    /// The value, if only one is left.
    #[inline]
    pub(crate) fn value(&self, view: impl Into<View>) -> Option<i64> {
        let view = view.into();
        let min = self.bounds[view.var.side()];
        (min == -self.bounds[(-view.var).side()]).then(|| view.outer(min))
    }

    #[inline]
    pub(crate) fn is_fixed(&self, view: impl Into<View>) -> bool {
        self.value(view).is_some()
    }

    #[inline(always)]
    pub(crate) fn contains(&self, view: impl Into<View>, value: i64) -> bool {
        let view = view.into();
        let holes = || &self.integers[view.var.index()].holes;
        (self.min(view) <= value) & (value <= self.max(view))
            && view.inner(value).is_some_and(|inner| !holes().is_hole(view.var.orient(inner)))
    }

    /// Whether a positive variable can take `value`.
    #[inline(always)]
    fn has(&self, var: IntVar, value: i64) -> bool {
        (self.min(var) <= value) & (value <= self.max(var))
            && !self.integers[var.index()].holes.is_hole(value)
    }

    /// The number of values left.
    #[inline]
    pub(crate) fn size(&self, view: impl Into<View>) -> u64 {
        let var = view.into().var.positive();
        self.integers[var.index()].holes.count(self.min(var), self.max(var))
    }

    /// The number of values left that are below `limit`.
    pub(crate) fn count_below(&self, view: View, limit: i64) -> u64 {
        let (var, limit) = (view.var, view.inner_ceil(limit));
        if limit <= self.min(var) {
            return 0;
        }
        let ends = [self.min(var), self.max(var).min(limit - 1)].map(|end| var.orient(end));
        self.integers[var.index()].holes.count(ends[0].min(ends[1]), ends[0].max(ends[1]))
    }

    /// The least value left from `value` on.
    #[inline]
    pub(crate) fn next_value(&self, view: impl Into<View>, value: i64) -> Option<i64> {
        let view = view.into();
        let inner = view.inner_ceil(value).max(self.min(view.var));
        (inner <= self.max(view.var)).then(|| view.outer(self.skip_holes(view.var, inner)))
    }

    /// The values left, in ascending order.
    #[inline]
    pub(crate) fn values(&self, view: View) -> impl Iterator<Item = i64> {
        std::iter::successors(Some(self.min(view)), move |&value| self.next_value(view, value + 1))
    }

    /// Bit `i` is set if `view` can take `first + i`.
    #[inline(always)]
    pub(crate) fn window(&self, view: View, first: i64) -> u64 {
        let is_plain = view.scale == 1 && !view.var.is_negated();
        let Some(first) = first.checked_sub(view.offset).filter(|_| is_plain) else {
            return self.window_by_values(view, first);
        };
        let low = self.min(view.var).max(first);
        let high = self.max(view.var).min(first.saturating_add(63));
        if low > high {
            return 0;
        }
        let absent = self.integers[view.var.index()].holes.absent_from(low) << (low - first);
        holes::bit_range(low - first, high - first) & !absent
    }

    fn window_by_values(&self, view: View, first: i64) -> u64 {
        let next = |&value: &i64| self.next_value(view, value + 1);
        let values = std::iter::successors(self.next_value(view, first), next);
        let places = values.map(|value| value.abs_diff(first)).take_while(|&place| place < 64);
        places.fold(0, |bits, place| bits | 1 << place)
    }

    /// The least value of `var` from `value` on, where `value` lies within the bounds.
    #[inline(always)]
    fn skip_holes(&self, var: IntVar, value: i64) -> i64 {
        let holes = &self.integers[var.index()].holes;
        if var.is_negated() { -holes.previous(-value) } else { holes.next(value) }
    }

    #[inline]
    pub(super) fn truth(&self, lit: Lit) -> Truth {
        self.truth[lit.side()]
    }

    #[inline]
    pub(crate) fn is_true(&self, lit: Lit) -> bool {
        self.truth(lit) == Truth::True
    }

    #[inline]
    pub(crate) fn is_false(&self, lit: Lit) -> bool {
        self.truth(lit) == Truth::False
    }

    #[inline]
    pub(crate) fn is_open(&self, lit: Lit) -> bool {
        self.truth(lit) == Truth::Open
    }

    /// Whether the domains make `atom` true.
    #[inline(always)]
    pub(crate) fn entails(&self, atom: Atom) -> bool {
        match atom {
            Atom::Lit(lit) => self.is_true(lit),
            Atom::Ge(var, value) => self.min(var) >= value,
            Atom::Eq(var, value) => self.value(var) == Some(value),
            Atom::Ne(var, value) => !self.has(var, value),
        }
    }
}
