//! Sorts the columns of an orbitope. Where each row is an at-most-one, row `i` can only use the
//! first `i` columns (Kaibel and Pfetsch 2008). Where the columns are the values of some variables,
//! sorting them is value precedence (Law and Lee, "Global Constraints for Integer and Set Value
//! Precedence", 2004).

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::exclusions::Exclusions;
use super::leader::Leader;
use super::moves::{Move, moves};
use super::orbitopes::Rows;
use crate::model::{Model, Var};
use crate::presolve::draft::Infeasible;
use crate::presolve::symmetry::group::{Node, Permutation};
use crate::presolve::symmetry::points::Point;

/// No more rows of one orbitope join the order, nor rows with more points in all.
const MAX_ROWS: usize = 128;
const MAX_POINTS: usize = 8_192;

/// By root: how early it should come in the order. The search annotation goes first, so that it
/// meets the leader early, then what the user sees, then what is in many constraints.
pub(super) struct Ranks(Vec<Rank>);

type Rank = (usize, bool, Reverse<usize>);

impl Ranks {
    pub(super) fn new(model: &Model) -> Self {
        let mut ranks = vec![(usize::MAX, true, Reverse(0)); model.domains.len()];
        let (root, mut place) = (|var: Var| model.alias(var).root.index(), 0);
        model.plan.for_each_var(|var| {
            ranks[root(var)].0 = ranks[root(var)].0.min(place);
            place += 1;
        });
        model.shown.iter().for_each(|&var| ranks[root(var)].1 = false);
        for constraint in &model.constraints {
            constraint.for_each_var(|var| ranks[root(var)].2.0 += 1);
        }
        Self(ranks)
    }
}

/// What a row is made of. The best for breaking comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// All the values of one whole that move.
    Values,
    /// Booleans of which at most one is true.
    AtMostOne,
    /// Wholes, or other Booleans.
    Variables,
    /// Any other atoms of wholes.
    Atoms,
}

pub(super) struct Columns {
    rows: Rows,
    /// The indices of the rows that are to join the order.
    chosen: Vec<(Kind, usize)>,
}

impl Columns {
    pub(super) fn new(
        rows: Rows,
        points: &[Point],
        exclusions: &Exclusions<'_>,
        ranks: &Ranks,
    ) -> Self {
        let point = |node: Node| points[node as usize];
        let moves = moves(points, &swap(&rows, 0, 1));
        let move_of = |node| Some(moves[moves.binary_search_by_key(&node, |it| it.0).ok()?].1);
        // The columns are alike, so the first two speak for all.
        let kind = |row: &[Node]| match point(row[0]) {
            Point::Whole { .. } => {
                matches!(move_of(row[0])?, Move::To(_)).then_some(Kind::Variables)
            }
            Point::Atom { whole: Some(whole), .. } => match move_of(whole)? {
                Move::Exchange(_) => Some(Kind::Values),
                Move::Scramble => Some(Kind::Atoms),
                Move::To(_) => None,
            },
            Point::Atom { .. } if exclusions.has(row[0], row[1]) => Some(Kind::AtMostOne),
            Point::Atom { .. } => Some(Kind::Variables),
        };
        let kinds = rows.iter().enumerate().filter_map(|(index, row)| Some((kind(row)?, index)));
        let mut chosen: Vec<(Kind, usize)> = kinds.collect();
        chosen.sort_by_cached_key(|&(kind, index)| {
            let rank = |&node: &Node| (ranks.0[point(node).root().index()], point(node).root());
            (kind, rows[index].iter().map(rank).min(), Reverse(point(rows[index][0]).value()))
        });
        if let Some(&(Kind::Values, first)) = chosen.first() {
            let values = |index: usize| rows[index].iter().map(|&node| point(node).value());
            chosen.retain(|&(kind, index)| kind == Kind::Values && values(index).eq(values(first)));
        }
        // The row of a Boolean's other atom would say nothing new.
        let mut seen = FxHashSet::default();
        chosen.retain(|&(kind, index)| {
            let least = rows[index].iter().map(|&node| point(node).root()).min();
            kind == Kind::Atoms || seen.insert(least)
        });
        chosen.truncate((MAX_POINTS / rows[0].len()).clamp(1, MAX_ROWS));
        Self { rows, chosen }
    }

    fn exclusive_rows(&self) -> impl Iterator<Item = &[Node]> {
        let exclusive = self.chosen.iter().take_while(|row| row.0 <= Kind::AtMostOne);
        exclusive.map(|&(_, index)| &self.rows[index][..])
    }

    /// The atoms that it would fix if it came first, and its columns.
    pub(super) fn merit(&self) -> (usize, usize) {
        let width = self.rows[0].len();
        ((1..width).rev().take(self.exclusive_rows().count()).sum(), width)
    }

    pub(super) fn sort(self, leader: &mut Leader<'_>) -> Result<(), Infeasible> {
        let Some(&(first_kind, first)) = self.chosen.first() else { return Ok(()) };
        let points = leader.points;
        let whole = |node: Node| points[node as usize].whole();
        let is_ordered = |node: Node| leader.position(node).is_some();
        let is_untouched = !self
            .rows
            .iter()
            .flatten()
            .any(|&it| is_ordered(it) || whole(it).is_some_and(is_ordered));
        let mut columns: Vec<usize> = (0..self.rows[0].len()).collect();
        columns.sort_by_cached_key(|&column| {
            let earliest = self.rows.iter().filter_map(|row| leader.position(row[column])).min();
            (earliest.unwrap_or(usize::MAX), self.rows[first][column])
        });
        for &(_, index) in &self.chosen {
            for node in columns.iter().map(|&column| self.rows[index][column]) {
                leader.append(whole(node).filter(|_| first_kind == Kind::Values).unwrap_or(node));
            }
        }
        if is_untouched {
            for (place, row) in self.exclusive_rows().enumerate() {
                columns
                    .iter()
                    .skip(place + 1)
                    .try_for_each(|&column| leader.forbid(row[column]))?;
            }
        }
        for pair in columns.windows(2) {
            leader.beat(&moves(points, &swap(&self.rows, pair[0], pair[1])))?;
        }
        Ok(())
    }
}

fn swap(rows: &Rows, one: usize, other: usize) -> Permutation {
    let both_ways = |row: &Vec<Node>| [(row[one], row[other]), (row[other], row[one])];
    let mut pairs: Permutation = rows.iter().flat_map(both_ways).collect();
    pairs.sort_unstable();
    pairs
}
