//! The point that a round of separation tries to cut off, and what the families know about it.

use super::super::data::{Family, Range, Round};
use super::super::exact::{Accumulator, Inequality};
use super::super::implications::Link;
use super::super::pool::Entry;
use super::scaling::to_modest_row;

/// Values this close count as equal.
pub(super) const EPSILON: f64 = 1e-6;
/// The least distance by which a cut must miss the point.
pub(super) const MIN_EFFICACY: f64 = 1e-5;

/// A row with its activity at the point.
#[derive(Clone, Copy)]
pub(super) struct Activity<'a> {
    pub(super) entry: &'a Entry,
    pub(super) value: f64,
}

impl Activity<'_> {
    pub(super) fn slack(&self) -> f64 {
        (-self.entry.violation(self.value)).max(0.0)
    }

    pub(super) fn is_tight(&self) -> bool {
        self.slack() * self.entry.scale < EPSILON
    }

    pub(super) fn is_nearer_upper(&self) -> bool {
        self.entry.upper - self.value <= self.value - self.entry.lower
    }
}

/// A bound on a column that depends on a 0-1 column.
#[derive(Clone, Copy, Debug)]
pub(super) struct VariableBound {
    pub(super) switch: usize,
    /// By the switch's value.
    pub(super) ends: [f64; 2],
    /// How far the column is inside it. Negative if it is violated.
    pub(super) distance: f64,
}

pub(super) struct Point<'a> {
    pub(super) round: Round,
    pub(super) ranges: &'a [Range],
    pub(super) values: &'a [f64],
    pub(super) open: &'a [usize],
    /// The rows of the simplex, in its order, and then perhaps others of the model.
    pub(super) rows: Vec<Activity<'a>>,
    /// By column: its tightest variable lower and upper bound at the point.
    pub(super) variable_bounds: Vec<[Option<VariableBound>; 2]>,
    /// By column: whether it is a fractional integer, or has a variable bound with a fractional switch.
    pub(super) is_unsettled: Vec<bool>,
    /// The most terms that a cut from a sum of rows may have.
    pub(super) max_terms: usize,
}

impl Point<'_> {
    pub(super) fn find_variable_bounds(&mut self, links: &[Link]) {
        self.variable_bounds = vec![[None; 2]; self.ranges.len()];
        for link in links {
            let (switch, range) = (link.switch, self.ranges[link.column]);
            if !self.ranges[switch].is_binary() || range.min == range.max {
                continue;
            }
            let [off, on] = [false, true].map(|value| link.range(value, range));
            for (side, ends, sign) in [(0, [off.min, on.min], -1.0), (1, [off.max, on.max], 1.0)] {
                let swing = ends[1] - ends[0];
                if swing == 0.0 || !swing.is_finite() {
                    continue;
                }
                let distance =
                    sign * (ends[0] + swing * self.values[switch] - self.values[link.column]);
                let best = &mut self.variable_bounds[link.column][side];
                let is_better = |best: VariableBound| {
                    distance < best.distance - EPSILON
                        || (distance < best.distance + EPSILON
                            && fraction(self.values[switch]) > fraction(self.values[best.switch]))
                };
                if best.is_none_or(is_better) {
                    *best = Some(VariableBound { switch, ends, distance });
                }
            }
        }
        let is_fractional = |column: usize| {
            self.ranges[column].is_integer && fraction(self.values[column]) > EPSILON
        };
        self.is_unsettled = vec![false; self.ranges.len()];
        for &column in self.open {
            let mut switches =
                self.variable_bounds[column].iter().flatten().map(|bound| bound.switch);
            self.is_unsettled[column] = is_fractional(column) || switches.any(is_fractional);
        }
    }

    /// Whether an integer column of the row is fractional, or the switch of a variable bound on one of its columns.
    pub(super) fn has_fraction(&self, harvest: &mut Harvest, row: usize) -> bool {
        let terms = &self.rows[row].entry.row.terms;
        harvest.spend(1 + terms.len() / 4);
        terms.iter().any(|term| self.is_unsettled[term.0])
    }

    /// How far a column is from its lower and its upper bound.
    pub(super) fn distances(&self, column: usize) -> [f64; 2] {
        let (range, value) = (self.ranges[column], self.values[column]);
        [(value - range.min).max(0.0), (range.max - value).max(0.0)]
    }

    /// How far a column is from the nearest of its bounds, variable ones included.
    pub(super) fn depth(&self, column: usize) -> f64 {
        let variable = self.variable_bounds[column].iter().flatten().map(|bound| bound.distance);
        variable.chain(self.distances(column)).fold(f64::INFINITY, f64::min)
    }
}

/// How far a value is from a whole number.
pub(super) fn fraction(value: f64) -> f64 {
    (value - value.round()).abs()
}

/// Collects the cuts of a round, and counts its work.
#[derive(Clone, Debug, Default)]
pub(super) struct Harvest {
    pub(super) cuts: Vec<Entry>,
    /// The family at work.
    pub(super) family: Option<Family>,
    pub(super) steps: u64,
    pub(super) deadline: u64,
    pub(super) sum: Accumulator,
    pub(super) random: Random,
}

impl Harvest {
    pub(super) fn spend(&mut self, steps: usize) {
        self.steps += steps as u64;
    }

    pub(super) fn is_over(&self) -> bool {
        self.steps >= self.deadline
    }

    /// The numbers below `count`, from a random one on, so that rounds that run out of steps do not all try the same.
    pub(super) fn rotation(&mut self, count: usize) -> impl Iterator<Item = usize> + use<> {
        let first = self.random.0.u32(..count.max(1) as u32) as usize;
        (first..count).chain(0..first)
    }

    /// Keeps a valid inequality if it is still violated once it has modest coefficients and at most `max_terms`.
    pub(super) fn offer(
        &mut self,
        point: &Point,
        inequality: Inequality,
        max_terms: usize,
    ) -> bool {
        self.spend(30 + 12 * inequality.terms.len());
        let Some(row) = to_modest_row(inequality, point.ranges, point.values, max_terms) else {
            return false;
        };
        let cut = Entry::new(row, self.family, point.ranges);
        let is_violated = cut.cuts_off(point.values, MIN_EFFICACY).is_some();
        if is_violated {
            self.cuts.push(cut);
        }
        is_violated
    }
}

/// A generator that always starts from the same seed.
#[derive(Clone, Debug)]
pub(super) struct Random(pub(super) fastrand::Rng);

impl Default for Random {
    fn default() -> Self {
        Self(fastrand::Rng::with_seed(0))
    }
}
