//! All the float constraints together, on numbered columns.

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::interval::Interval;
use super::meter::{Host, Meter};
use super::nonlinear::Nonlinear;
use super::real::{Pace, Real};
use super::row::Row;
use crate::base::float_code;
use crate::engine::{Lit, Store};

/// A bound beyond this comes from the range of floats, and not from the model.
const END_OF_RANGE: f64 = 1e140;

#[derive(Debug, Default)]
pub(crate) struct System {
    /// By column, as is the index of the model's variable.
    pub(crate) reals: Vec<Real>,
    vars: Vec<usize>,
    /// By index of a variable of the model.
    columns: FxHashMap<usize, usize>,
    /// The columns of the model's floats, in their order. An `int2float` may have its integer's.
    pub(crate) floats: Vec<usize>,
    /// By the column of an `int2float`: that of its integer, which rows use in its place.
    pub(crate) integers: FxHashMap<usize, usize>,
    pub(crate) pace: Pace,
    /// Each holds while its literal is true.
    pub(super) rows: Vec<(Lit, Row)>,
    pub(crate) nonlinear: Vec<Nonlinear>,
    /// The columns that must not be zero, such as divisors.
    pub(crate) poles: Vec<usize>,
    /// Columns with the codes of the values that the model may forbid them, as `x > 3` forbids 3.
    pub(crate) thresholds: FxHashSet<(usize, i64)>,
    /// A sign and a column, whose product is to be least.
    pub(crate) objective: Option<(f64, usize)>,
    /// Where the relaxation last had its optimum, if it had one.
    pub(super) relaxed: RefCell<Option<Vec<f64>>>,
    iterations: Cell<u64>,
    is_deferred: Cell<bool>,
    /// The last column, or after those the last row, that was found open.
    last_open: Cell<usize>,
}

impl System {
    pub(crate) fn add_column(&mut self, var: usize, real: Real) -> usize {
        self.columns.insert(var, self.reals.len());
        self.reals.push(real);
        self.vars.push(var);
        self.reals.len() - 1
    }

    /// Lets a column stand for another variable too.
    pub(crate) fn share_column(&mut self, var: usize, column: usize) {
        self.columns.insert(var, column);
    }

    pub(crate) fn add_row(&mut self, condition: Lit, mut row: Row) {
        row.because.push(condition.holds());
        self.rows.push((condition, row));
    }

    pub(crate) fn column(&self, var: usize) -> Option<usize> {
        self.columns.get(&var).copied()
    }

    /// What stands for a float of the model. For an `int2float` it may be the integer.
    pub(crate) fn real(&self, var: usize) -> Real {
        self.reals[self.columns[&var]]
    }

    /// The simplex iterations so far, in the relaxation, its proofs and the repair of points.
    pub(crate) fn iterations(&self) -> u64 {
        self.iterations.get()
    }

    pub(super) fn meter<'a>(&'a self, host: &'a mut dyn Host) -> Meter<'a> {
        Meter { host, iterations: &self.iterations }
    }

    /// While this is set, the relaxation waits until the integers and the conditions are all fixed.
    pub(crate) fn defer(&self, is_deferred: bool) {
        self.is_deferred.set(is_deferred);
    }

    pub(super) fn is_waiting(&self, store: &Store) -> bool {
        self.is_deferred.get() && self.has_open_choice(store)
    }

    /// Whether an integer or a condition is open. The one that was last is the likeliest to be.
    pub(super) fn has_open_choice(&self, store: &Store) -> bool {
        let is_open = |&place: &usize| match self.reals.get(place) {
            Some(real) => !real.is_float && !store.is_fixed(real.view),
            None => store.is_open(self.rows[place - self.reals.len()].0),
        };
        let (last, count) = (self.last_open.get(), self.reals.len() + self.rows.len());
        (last..count).chain(0..last).find(is_open).map(|place| self.last_open.set(place)).is_some()
    }

    /// Offers the optimum of another relaxation, by index of a variable of the model. While it fits
    /// the rows and bounds, none is worked out here. A variable without a value goes near zero.
    pub(crate) fn suggest(&self, value_of: impl Fn(usize) -> Option<f64>) {
        let mut point: Vec<f64> =
            self.vars.iter().map(|&var| value_of(var).unwrap_or(0.0)).collect();
        self.integers.iter().for_each(|(&float, &integer)| point[float] = point[integer]);
        self.relaxed.replace(Some(point));
    }

    /// Whether the point that it finds is the best within the bounds.
    pub(crate) fn finds_optimum(&self) -> bool {
        self.nonlinear.is_empty() && self.relaxed.borrow().is_some()
    }

    /// The last level that changed anything for the floats.
    pub(crate) fn last_level(&self, store: &Store) -> u32 {
        let conditions =
            self.rows.iter().map(|row| row.0.holds()).filter(|&atom| store.entails(atom));
        let bounds = self.reals.iter().flat_map(|real| real.bounds(store));
        bounds.chain(conditions).map(|atom| store.level_of(atom)).max().unwrap_or(0)
    }

    /// Whether the model is linear, and its cost can only be vast, with nothing to set it a limit.
    pub(crate) fn is_bottomless(&self, store: &Store) -> bool {
        let is_vast = |range: Interval| range.min < -END_OF_RANGE && range.max < -float_code::VAST;
        self.pace == Pace::Coarse && self.cost().is_some_and(|cost| is_vast(cost.interval(store)))
    }

    /// The objective, with its sign such that it is to be least.
    pub(super) fn cost(&self) -> Option<Real> {
        let (sign, column) = self.objective?;
        Some(if sign > 0.0 { self.reals[column] } else { -self.reals[column] })
    }

    pub(crate) fn overflows(&self, store: &Store) -> bool {
        self.reals.iter().any(|real| real.overflows(store)) || self.is_bottomless(store)
    }

    /// For the lower and the upper bound of a column: whether it is open because the model says so.
    /// Other bounds are open by the accident of a split or of rounding, which a point may ignore.
    pub(super) fn strict_ends(&self, column: usize, store: &Store) -> [bool; 2] {
        let view = self.reals[column].view;
        [store.min(view).saturating_sub(1), store.max(view).saturating_add(1)]
            .map(|code| self.thresholds.contains(&(column, code)))
    }

    /// Those that hold now.
    pub(super) fn linear_rows<'a>(&'a self, store: &Store) -> impl Iterator<Item = &'a Row> {
        self.rows.iter().filter(|(condition, _)| store.is_true(*condition)).map(|row| &row.1)
    }

    /// The relaxed optimum where there is one, or else a plain guess, within the bounds.
    pub(super) fn starting_point(&self, store: &Store) -> Vec<f64> {
        let relaxed = self.relaxed.borrow();
        let start = |(column, real): (usize, &Real)| match real.interval(store) {
            range if real.is_narrow(store) => range.middle(),
            range => range.nearest(relaxed.as_ref().map_or(0.0, |point| point[column])),
        };
        self.reals.iter().enumerate().map(start).collect()
    }
}
