//! The rows that stand in for a non-linear constraint within a box.

use super::envelope;
use super::interval::Interval;
use super::nonlinear::Nonlinear;
use super::row::{Row, Sense};
use super::system::System;
use crate::engine::{Atom, Store};

impl System {
    /// What the planes of a constraint take for granted.
    pub(super) fn argument_bounds(
        &self,
        constraint: &Nonlinear,
        store: &Store,
    ) -> impl Iterator<Item = Atom> {
        constraint.arguments().iter().flat_map(|&column| self.reals[column].bounds(store))
    }

    /// Rows that every solution within the present bounds meets.
    pub(super) fn planes(&self, constraint: &Nonlinear, store: &Store) -> Vec<Row> {
        let range = |column: usize| self.reals[column].interval(store).loosened();
        let mut rows = Vec::new();
        match *constraint {
            Nonlinear::Curve { curve, arguments: [x, y], result } => {
                let curve = curve.given(self.reals[y].interval(store));
                rows.extend(envelope::planes(curve, [x, y].map(range)).into_iter().map(|plane| {
                    let terms = [(1.0, result), (-plane.slopes[0], x), (-plane.slopes[1], y)];
                    let terms = terms.into_iter().filter(|term| term.0 != 0.0);
                    let terms = terms.map(|(factor, column)| (plane.sign * factor, column));
                    Row::new(terms.collect(), Sense::AtMost, plane.limit)
                }));
            }
            Nonlinear::Extremum { sign, ref members, result } => {
                let signed = |column: usize| Interval::point(sign) * range(column);
                let floors = members.iter().map(|&member| signed(member).min);
                let floor = floors.fold(f64::NEG_INFINITY, f64::max);
                let mut rivals = members.iter().filter(|&&member| signed(member).max >= floor);
                if let (Some(&only), None) = (rivals.next(), rivals.next()) {
                    rows.push(Row::new(vec![(sign, result), (-sign, only)], Sense::AtMost, 0.0));
                }
            }
        }
        rows.iter_mut().for_each(|row| row.because.extend(self.argument_bounds(constraint, store)));
        rows
    }
}
