//! Presolve of rows: coefficient strengthening (Savelsbergh, "Preprocessing and probing techniques for
//! mixed integer programming problems", 1994), redundant and parallel rows, and clique merging.
//!
//! Within the ranges, the new rows have every solution of the old ones, and no further point.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::conflicts::{Conflicts, Literal, at_most_one};
use super::data::{Range, Row};
use super::exact::{Inequality, PRODUCT_BITS, most};
use super::implications::{Implications, Link};

/// The work allowed for strengthening by implications, and again for merging cliques: a base, and some for each term.
const BASE_STEPS: u64 = 2_000_000;
const STEPS_PER_TERM: u64 = 20;

/// A row, and whether the simplex holds it or one that it came from.
pub(super) type Marked = (Row, bool);

/// Returns the new rows and the steps taken.
pub(super) fn simplify(
    rows: Vec<Marked>,
    ranges: &[Range],
    implications: &mut Implications,
) -> (Vec<Marked>, u64) {
    let terms: u64 = rows.iter().map(|row| row.0.terms.len() as u64 + 4).sum();
    let (allowance, before) = (BASE_STEPS + STEPS_PER_TERM * terms, implications.conflicts.steps);
    let rows: Vec<Marked> =
        rows.into_iter().map(|(row, mark)| (without_fixed(row, ranges), mark)).collect();
    implications.read(ranges, rows.iter().map(|row| &row.0));

    let mut strengthener = Strengthener::new(ranges, implications, allowance);
    let mut simpler = Vec::with_capacity(rows.len());
    for (row, mark) in rows {
        for mut side in Inequality::sides(&row) {
            side.reduce(ranges, 2);
            // The halves of an equation must stay parallel, to be joined again.
            if !row.is_equation() {
                strengthener.strengthen(&mut side);
            }
            simpler.extend(unless_redundant(&side, ranges).map(|row| (row, mark)));
        }
    }
    let strengthening = strengthener.steps;
    let mut rows = join_parallel(simpler);
    merge_cliques(&mut rows, ranges, &mut implications.conflicts, allowance);
    implications.read(ranges, rows.iter().map(|row| &row.0));
    let links = implications.links.len() as u64;
    (rows, 40 * terms + 20 * links + strengthening + implications.conflicts.steps - before)
}

/// The cheap part of [`simplify`], for a cut.
pub(super) fn simplify_cut(cut: Row, ranges: &[Range]) -> Option<Row> {
    let mut side = Inequality::sides(&without_fixed(cut, ranges)).next()?;
    side.clip(ranges);
    side.reduce(ranges, 2);
    unless_redundant(&side, ranges)
}

fn unless_redundant(side: &Inequality, ranges: &[Range]) -> Option<Row> {
    side.excess(ranges).is_none_or(|excess| excess > 0).then(|| side.to_row())?
}

/// Moves fixed integer columns into the bounds, and widens bounds that are too long to compute with.
fn without_fixed(mut row: Row, ranges: &[Range]) -> Row {
    let mut constant = 0;
    row.terms.retain(|&(column, a)| {
        let is_fixed = ranges[column].is_fixed_integer();
        if is_fixed {
            constant += i128::from(a) * i128::from(ranges[column].min as i64);
        }
        !is_fixed
    });
    let limit = 1 << (PRODUCT_BITS + 10);
    row.lower = row
        .lower
        .map(|lower| lower.saturating_sub(constant).min(limit))
        .filter(|&lower| lower >= -limit);
    row.upper = row
        .upper
        .map(|upper| upper.saturating_sub(constant).max(-limit))
        .filter(|&upper| upper <= limit);
    row
}

/// Tightens an inequality wherever a value of a 0-1 column, with all that it implies, leaves it slack.
struct Strengthener<'a> {
    ranges: &'a [Range],
    conflicts: &'a Conflicts,
    /// By switch.
    links: Vec<Vec<&'a Link>>,
    /// By column: the coefficient in the inequality at hand, and the last `stamp` that counted it.
    coefficients: Vec<i128>,
    marks: Vec<u64>,
    stamp: u64,
    steps: u64,
    allowance: u64,
}

impl<'a> Strengthener<'a> {
    fn new(ranges: &'a [Range], implications: &'a Implications, allowance: u64) -> Self {
        let mut links = vec![Vec::new(); ranges.len()];
        implications.links.iter().for_each(|link| links[link.switch].push(link));
        let (coefficients, marks) = (vec![0; ranges.len()], vec![0; ranges.len()]);
        Self {
            ranges,
            conflicts: &implications.conflicts,
            links,
            coefficients,
            marks,
            stamp: 0,
            steps: 0,
            allowance,
        }
    }

    fn strengthen(&mut self, side: &mut Inequality) {
        side.clip(self.ranges);
        let is_combinatorial =
            side.terms.iter().all(|&(column, a)| a.abs() == 1 && self.ranges[column].is_binary());
        if !is_combinatorial && side.excess(self.ranges).is_none_or(|excess| excess > 0) {
            side.terms.iter().for_each(|&(column, a)| self.coefficients[column] = a);
            self.use_implications(side);
            side.terms.iter().for_each(|&(column, _)| self.coefficients[column] = 0);
            side.terms.retain(|term| term.1 != 0);
        }
        side.reduce(self.ranges, 2);
    }

    fn use_implications(&mut self, side: &mut Inequality) {
        let highest = side.terms.iter().map(|&(column, a)| most(a, self.ranges[column]));
        let unbounded = highest.clone().filter(Option::is_none).count();
        let mut total: i128 = highest.flatten().sum();
        for (column, a) in side.terms.iter_mut().filter(|term| self.ranges[term.0].is_binary()) {
            if self.steps > self.allowance {
                return;
            }
            // The value that eases the inequality: its coefficient shrinks, at most to zero.
            let value = *a < 0;
            let (fall, bounded) = self.fall(Literal::new(*column, value));
            let slack = (side.bound - (total - a.abs() - fall)).min(a.abs());
            if bounded == unbounded && slack > 0 {
                if value {
                    *a += slack;
                } else {
                    (*a, side.bound, total) = (*a - slack, side.bound - slack, total - slack);
                }
                self.coefficients[*column] = *a;
            }
        }
    }

    /// How far the greatest activity of the other columns falls if `literal` holds, and how many terms become bounded.
    fn fall(&mut self, literal: Literal) -> (i128, usize) {
        let (mut fall, mut bounded) = (0, 0);
        self.stamp += 1;
        for link in &self.links[literal.column()] {
            self.steps += 1;
            let (a, range) = (self.coefficients[link.column], self.ranges[link.column]);
            if a != 0
                && let Some(highest) = most(a, link.range(literal.is_positive(), range))
            {
                self.marks[link.column] = self.stamp;
                fall += most(a, range).unwrap_or(0) - highest;
                bounded += usize::from(most(a, range).is_none());
            }
        }
        for other in self.conflicts.neighbours(literal) {
            self.steps += 1;
            let a = self.coefficients[other.column()];
            if a != 0
                && (a > 0) == other.is_positive()
                && std::mem::replace(&mut self.marks[other.column()], self.stamp) != self.stamp
            {
                fall += a.abs();
            }
        }
        (fall, bounded)
    }
}

/// Makes one row of those with equal or opposite terms.
fn join_parallel(rows: Vec<Marked>) -> Vec<Marked> {
    let mut positions = FxHashMap::default();
    let mut joined: Vec<Marked> = Vec::with_capacity(rows.len());
    for (mut row, mark) in rows {
        if row.terms.first().is_some_and(|term| term.1 < 0) {
            row.terms.iter_mut().for_each(|term| term.1 = -term.1);
            (row.lower, row.upper) = (row.upper.map(|upper| -upper), row.lower.map(|lower| -lower));
        }
        match positions.entry(row.terms.clone()) {
            Entry::Vacant(entry) => {
                entry.insert(joined.len());
                joined.push((row, mark));
            }
            Entry::Occupied(entry) => {
                let (kept, kept_mark) = &mut joined[*entry.get()];
                kept.lower = kept.lower.max(row.lower);
                kept.upper = kept.upper.into_iter().chain(row.upper).min();
                *kept_mark |= mark;
            }
        }
    }
    for (row, _) in &mut joined {
        if row.terms.is_empty()
            || row.lower.zip(row.upper).is_some_and(|(lower, upper)| lower > upper)
        {
            *row = Row::contradiction();
        }
    }
    joined
}

/// The literals of a row that only says that at most one of them is true.
fn as_clique(row: &Row, ranges: &[Range]) -> Option<Vec<Literal>> {
    let is_unit = row.terms.iter().all(|&(column, a)| a.abs() == 1 && ranges[column].is_binary());
    if !is_unit || row.terms.len() < 2 || row.lower.is_some() == row.upper.is_some() {
        return None;
    }
    let side = Inequality::sides(row).next()?;
    let negative = side.terms.iter().filter(|term| term.1 < 0).count() as i128;
    (side.bound == 1 - negative)
        .then(|| side.terms.iter().map(|&(column, a)| Literal::new(column, a > 0)).collect())
}

/// Grows at-most-one rows into maximal cliques, longest first, and drops the rows that these contain.
fn merge_cliques(
    rows: &mut Vec<Marked>,
    ranges: &[Range],
    conflicts: &mut Conflicts,
    allowance: u64,
) {
    let mut cliques: Vec<(usize, Vec<Literal>)> = rows
        .iter()
        .enumerate()
        .filter_map(|(at, row)| Some((at, as_clique(&row.0, ranges)?)))
        .collect();
    // If the steps run out, the cliques grown so far should be spread over the model.
    fastrand::Rng::with_seed(0).shuffle(&mut cliques);
    cliques.sort_by_key(|clique| std::cmp::Reverse(clique.1.len()));
    let mut holders = vec![Vec::new(); 2 * ranges.len()];
    for (number, (_, clique)) in cliques.iter().enumerate() {
        clique.iter().for_each(|literal| holders[literal.index()].push(number));
    }
    let deadline = conflicts.steps + allowance;
    let mut is_dropped = vec![false; rows.len()];
    // By clique: the last grown clique that met it, and in how many literals.
    let mut shared = vec![(usize::MAX, 0); cliques.len()];
    for (number, (at, clique)) in cliques.iter().enumerate() {
        if is_dropped[*at] || conflicts.steps >= deadline {
            continue;
        }
        let mut grown = clique.clone();
        conflicts.extend(&mut grown, ranges, usize::MAX, deadline);
        let mut contained = 0;
        for &other in grown.iter().flat_map(|literal| &holders[literal.index()]) {
            conflicts.steps += 1;
            shared[other] =
                (number, if shared[other].0 == number { shared[other].1 + 1 } else { 1 });
            let (other_at, members) = &cliques[other];
            if other != number && shared[other].1 == members.len() {
                contained += usize::from(!is_dropped[*other_at]);
                // A row that has had its turn may have grown since.
                if other > number {
                    is_dropped[*other_at] = true;
                    rows[*at].1 |= rows[*other_at].1;
                }
            }
        }
        // A longer row that replaces no other is left for separation to find, if it is ever violated.
        if contained > 0
            && let Some(row) = at_most_one(&grown).to_row()
        {
            rows[*at].0 = row;
        }
    }
    let mut is_dropped = is_dropped.into_iter();
    rows.retain(|_| is_dropped.next() == Some(false));
}
