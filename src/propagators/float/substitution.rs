//! Forward substitution, for the floats that are too small for Newton's method to see.
//!
//! Any value below the absolute tolerance would pass for `exp(-400)`. So each tiny float is worked
//! out from an equation whose other variables are known, and one that has none is chosen.

use super::interval::Interval;
use super::nonlinear::Nonlinear;
use super::real::TINY;
use super::row::{Row, Sense};
use super::system::System;
use crate::base::float_code;
use crate::engine::Store;

/// An equation determines a value if it leaves at most this part of it in doubt.
const SHARP: f64 = 1e-10;

#[derive(Clone, Copy)]
enum Relation<'a> {
    Row(&'a Row),
    Nonlinear(&'a Nonlinear),
}

impl Relation<'_> {
    fn columns(self) -> Vec<usize> {
        match self {
            Self::Row(row) => row.terms.iter().map(|term| term.1).collect(),
            Self::Nonlinear(constraint) => {
                constraint.arguments().iter().copied().chain([constraint.result()]).collect()
            }
        }
    }
}

struct Substitution<'a> {
    system: &'a System,
    store: &'a Store,
    /// By column, as are the relations that each unknown is in.
    point: Vec<f64>,
    is_unknown: Vec<bool>,
    uses: Vec<Vec<Relation<'a>>>,
}

/// `point` with new values in the `tiny` columns. There is none if a float that must not be zero
/// underflows with no equation to say why: its bounds have then only crept there.
pub(super) fn substitute(
    system: &System,
    rows: &[Row],
    tiny: &[usize],
    point: &[f64],
    store: &Store,
) -> Option<Vec<f64>> {
    let (is_unknown, uses) = (vec![false; point.len()], vec![Vec::new(); point.len()]);
    let mut state = Substitution { system, store, point: point.into(), is_unknown, uses };
    tiny.iter().for_each(|&column| state.is_unknown[column] = true);
    for relation in
        rows.iter().map(Relation::Row).chain(system.nonlinear.iter().map(Relation::Nonlinear))
    {
        for column in relation.columns().into_iter().filter(|&column| state.is_unknown[column]) {
            state.uses[column].push(relation);
        }
    }
    // What is as good as zero is chosen first, since its value cannot be far wrong.
    let mut choices = tiny.to_vec();
    choices
        .sort_by_key(|&column| !system.reals[column].underflows(store) || state.is_strict(column));
    let (mut pending, mut choices) = (tiny.to_vec(), choices.into_iter());
    loop {
        let (column, value) = if let Some(column) = pending.pop() {
            let Some(value) = state.is_unknown[column].then(|| state.derive(column)).flatten()
            else {
                continue;
            };
            (column, value)
        } else if let Some(column) = choices.find(|&column| state.is_unknown[column]) {
            (column, state.choose(column)?)
        } else {
            return Some(state.point);
        };
        let code = system.reals[column].nearest_code(round(value), store)?;
        (state.point[column], state.is_unknown[column]) = (float_code::value(code), false);
        pending.extend(state.uses[column].iter().filter_map(|&used| state.only_unknown(used)));
    }
}

impl Substitution<'_> {
    fn is_strict(&self, column: usize) -> bool {
        self.system.strict_ends(column, self.store).contains(&true)
    }

    fn only_unknown(&self, relation: Relation<'_>) -> Option<usize> {
        let mut unknowns = relation.columns().into_iter().filter(|&column| self.is_unknown[column]);
        unknowns.next().filter(|&first| unknowns.all(|other| other == first))
    }

    /// What is known of a column: its value give or take rounding, or else its bounds.
    fn range(&self, column: usize) -> Interval {
        match self.system.reals[column].interval(self.store) {
            bounds if self.is_unknown[column] || bounds.width() == 0.0 => bounds,
            _ => Interval::literal(self.point[column]),
        }
    }

    /// The relations in which all but `column` is known.
    fn ready(&self, column: usize) -> impl Iterator<Item = Relation<'_>> {
        self.uses[column].iter().copied().filter(|&used| self.only_unknown(used).is_some())
    }

    /// The value of `column` at which a row is tight, and the column's coefficient in it.
    fn root(&self, row: &Row, column: usize) -> (Interval, f64) {
        let (mut rest, mut own) = (Interval::literal(row.rhs), 0.0);
        for &(factor, other) in &row.terms {
            if other == column {
                own += factor;
            } else {
                rest = rest - Interval::literal(factor) * self.range(other);
            }
        }
        (rest / Interval::point(own), own)
    }

    /// The value that some equation determines.
    fn derive(&self, column: usize) -> Option<f64> {
        let values = |relation| match relation {
            Relation::Row(row) => (row.sense == Sense::Equal).then(|| self.root(row, column).0),
            Relation::Nonlinear(&Nonlinear::Curve { curve, arguments, result }) => {
                let ranges = arguments.map(|argument| self.range(argument));
                Some(match arguments.iter().position(|&argument| argument == column) {
                    Some(place) => curve.preimage(place, ranges, self.range(result)),
                    None => curve.image(ranges),
                })
            }
            Relation::Nonlinear(&Nonlinear::Extremum { sign, ref members, result }) => {
                let values = members.iter().map(|&member| sign * self.point[member]);
                let extreme = values.reduce(f64::max).filter(|_| result == column)?;
                Some(Interval::point(sign * extreme))
            }
        };
        let values = |relation| values(relation).filter(|values: &Interval| !values.is_empty());
        let is_sharp = |values: &Interval| {
            values.is_bounded() && values.width() <= SHARP * values.magnitude() + f64::MIN_POSITIVE
        };
        self.ready(column).filter_map(values).find(is_sharp).map(Interval::middle)
    }

    /// A value that the tiny inequalities allow: the present one, unless some are strict.
    fn choose(&self, column: usize) -> Option<f64> {
        let mut range = self.range(column);
        let mut is_strict = self.is_strict(column);
        if is_strict && self.system.reals[column].underflows(self.store) {
            return None;
        }
        for relation in self.ready(column) {
            if let Relation::Row(row) = relation
                && let (root, own) = self.root(row, column)
                && row.sense != Sense::Equal
                && !root.is_empty()
                && root.magnitude() < TINY
            {
                *(if own > 0.0 { &mut range.max } else { &mut range.min }) =
                    range.nearest(root.middle());
                is_strict |= row.sense == Sense::Below;
            }
        }
        Some(if is_strict { range.middle() } else { range.nearest(self.point[column]) })
    }
}

/// To twelve digits.
pub(super) fn round(value: f64) -> f64 {
    if value.abs() < 1e12 && value.fract() == 0.0 {
        return value;
    }
    format!("{value:.11e}").parse().unwrap_or(value)
}
