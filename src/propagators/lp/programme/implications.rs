//! What the value of a 0-1 column implies for other columns, from probing and from single rows.

use rustc_hash::FxHashMap;

use super::conflicts::{Conflicts, Literal};
use super::data::{Range, Row};
use super::exact::{Inequality, least, real};

/// Links beyond this many are forgotten.
const MAX_LINKS: usize = 500_000;
/// A row gives links if it has at most this many pairs of a 0-1 column and another for each term.
const PAIRS_PER_TERM: usize = 3;

/// The bounds of `column`, which is not 0-1, for either value of the 0-1 column `switch`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) switch: usize,
    pub(super) column: usize,
    min: [f64; 2],
    max: [f64; 2],
}

impl Link {
    /// The part of the column's range that is left when the switch has this value.
    pub(super) fn range(&self, value: bool, range: Range) -> Range {
        let side = usize::from(value);
        Range { min: range.min.max(self.min[side]), max: range.max.min(self.max[side]), ..range }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Implications {
    pub(super) conflicts: Conflicts,
    pub(super) links: Vec<Link>,
    /// By (switch, column).
    positions: FxHashMap<(usize, usize), usize>,
}

impl Implications {
    pub(super) fn new(columns: usize) -> Self {
        Self { conflicts: Conflicts::new(columns), ..Self::default() }
    }

    /// If `literal` holds, then `column` lies in `min..=max`.
    pub(super) fn add(
        &mut self,
        ranges: &[Range],
        literal: Literal,
        column: usize,
        min: f64,
        max: f64,
    ) {
        let (range, switch) = (ranges[column], literal.column());
        let (min, max) = if range.is_integer { (min.ceil(), max.floor()) } else { (min, max) };
        if !ranges[switch].is_binary() || switch == column || (min <= range.min && max >= range.max)
        {
            return;
        }
        if range.is_binary() {
            return self.conflicts.add_edge(literal, Literal::new(column, max < 1.0));
        }
        if self.links.len() >= MAX_LINKS {
            return;
        }
        let position = *self.positions.entry((switch, column)).or_insert_with(|| {
            self.links.push(Link {
                switch,
                column,
                min: [f64::NEG_INFINITY; 2],
                max: [f64::INFINITY; 2],
            });
            self.links.len() - 1
        });
        let (link, side) = (&mut self.links[position], usize::from(literal.is_positive()));
        let implied = Range { min, max, ..range }.widened();
        link.min[side] = link.min[side].max(implied.min);
        link.max[side] = link.max[side].min(implied.max);
    }

    /// Forgets what the ranges have settled, and learns what each row implies alone.
    pub(super) fn read<'a>(&mut self, ranges: &[Range], rows: impl Iterator<Item = &'a Row>) {
        self.links.retain(|link| {
            ranges[link.switch].is_binary() && !ranges[link.column].is_fixed_integer()
        });
        self.positions = self
            .links
            .iter()
            .enumerate()
            .map(|(at, link)| ((link.switch, link.column), at))
            .collect();
        self.conflicts.tidy(ranges);
        for side in rows.flat_map(Inequality::sides) {
            self.read_inequality(ranges, &side);
        }
    }

    fn read_inequality(&mut self, ranges: &[Range], inequality: &Inequality) {
        let (mut items, mut others) = (Vec::new(), Vec::new());
        let (mut slack, mut unbounded) = (inequality.bound, 0);
        for &(column, a) in &inequality.terms {
            let lowest = least(a, ranges[column]);
            slack -= lowest.unwrap_or(0);
            unbounded += usize::from(lowest.is_none());
            if ranges[column].is_binary() {
                items.push((Literal::new(column, a > 0), a.abs()));
            } else {
                others.push((column, a, lowest));
            }
        }
        if unbounded == 0 {
            self.conflicts.add_knapsack(&mut items, slack);
        }
        if items.len() * others.len() > PAIRS_PER_TERM * inequality.terms.len() {
            return;
        }
        for &(column, a, lowest) in
            others.iter().filter(|other| unbounded == usize::from(other.2.is_none()))
        {
            for &(literal, weight) in &items {
                for (literal, weight) in [(literal, weight), (literal.negated(), 0)] {
                    let limit = quotient_above(slack + lowest.unwrap_or(0) - weight, a.abs());
                    let (min, max) =
                        if a > 0 { (f64::NEG_INFINITY, limit) } else { (-limit, f64::INFINITY) };
                    self.add(ranges, literal, column, min, max);
                }
            }
        }
    }
}

/// A double no smaller than `a / b`, for positive `b`.
fn quotient_above(a: i128, b: i128) -> f64 {
    let quotient = real(a) / real(b);
    let is_exact = real(a).abs() < 2f64.powi(53) && quotient.mul_add(real(b), -real(a)) == 0.0;
    if is_exact { quotient } else { quotient + quotient.abs() * 4.0 * f64::EPSILON }
}
