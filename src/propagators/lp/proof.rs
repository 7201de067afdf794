//! Adds up multiples of rows exactly, and propagates the sum as any other linear inequality. With
//! the objective's row among them, that gives its bound and reduced-cost fixing at once.
//!
//! Rows have whole coefficients even on floats, so only the floats' bounds are rounded: outwards
//! (Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear programming", 2004).

use super::columns::Columns;
use super::multipliers::{self, Hint};
use super::programme::{MAX_MAGNITUDE, Row};
use super::reasons::{Premise, Reasons};
use super::source::Source;
use crate::engine::{Atom, Conflict, Context, Store};

/// More than the relative error of three operations on doubles.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A float's bound moves only by this part of its width. The objective's moves by any.
const MIN_FLOAT_GAIN: f64 = 0.1;

/// `weight * column`, or `weight * -column`, with the bounds of the latter factor.
struct Term {
    column: usize,
    weight: i128,
    is_negated: bool,
    min: f64,
    max: f64,
}

impl Term {
    /// The term's value at a finite `bound`, or a little less.
    #[inline]
    fn at(&self, bound: f64) -> i128 {
        let whole = bound as i64;
        if whole as f64 == bound {
            return self.weight * i128::from(whole);
        }
        let product = self.weight as f64 * bound;
        (product - ROUNDING * product.abs()).floor() as i128
    }
}

/// `sum(terms) <= limit`.
#[derive(Default)]
pub(super) struct Proof {
    terms: Vec<Term>,
    limit: i128,
    /// The terms that have no least value.
    unbounded: usize,
    /// By column, and all zero between uses.
    weights: Vec<i128>,
    hints: Vec<Hint>,
    multipliers: Vec<i128>,
}

impl Proof {
    /// Becomes the sum of `rows`. Each comes with a multiplier that is positive for its upper
    /// bound, and negative for its lower. It returns the steps that this took.
    pub(super) fn add_up<'a>(
        &mut self,
        rows: impl Iterator<Item = (&'a Row, f64)> + Clone,
        columns: &Columns,
    ) -> usize {
        let side = |row: &Row, times: f64| if times > 0.0 { row.upper } else { row.lower };
        let rows = rows.filter_map(|(row, times)| Some((row, side(row, times)?, times)));
        let mut steps = columns.sources.len() / 2;
        self.hints.clear();
        for (row, side, times) in rows.clone() {
            let size =
                |&(column, factor): &(usize, i64)| (factor as f64).abs() * columns.reaches[column];
            let reach = row.terms.iter().map(size).sum::<f64>() + (side as f64).abs();
            self.hints.push(Hint { times, reach });
            steps += 4 + row.terms.len() / 2;
        }
        (self.limit, self.unbounded) = (0, 0);
        self.terms.clear();
        if multipliers::round(&self.hints, &mut self.multipliers).is_some() {
            self.sum(rows.clone().map(|(row, side, _)| (row, side)), columns);
        }
        let is_residue = |term: &Term| term.min.is_infinite() && !columns.is_objective(term.column);
        if self.unbounded > 0
            && self.terms.iter().any(is_residue)
            && multipliers::rationalise(&self.hints, &mut self.multipliers).is_some()
        {
            self.sum(rows.map(|(row, side, _)| (row, side)), columns);
            steps *= 3;
        }
        steps + 2 * self.terms.len()
    }

    fn sum<'a>(&mut self, rows: impl Iterator<Item = (&'a Row, i128)>, columns: &Columns) {
        let count = columns.sources.len();
        self.weights.resize(self.weights.len().max(count), 0);
        (self.limit, self.unbounded) = (0, 0);
        for ((row, side), &times) in rows.zip(&self.multipliers) {
            self.limit += times * side;
            for &(column, factor) in &row.terms {
                self.weights[column] += times * i128::from(factor);
            }
        }
        self.terms.clear();
        for (column, weight) in self.weights[..count].iter_mut().enumerate() {
            if *weight == 0 {
                continue;
            }
            let (weight, [min, max]) = (std::mem::take(weight), columns.bounds[column]);
            let (min, max) = if weight < 0 { (-max, -min) } else { (min, max) };
            let reach = columns.reaches[column];
            let min = if min < -reach { f64::NEG_INFINITY } else { min.min(reach) };
            self.unbounded += usize::from(min.is_infinite());
            self.terms.push(Term {
                column,
                weight: weight.abs(),
                is_negated: weight < 0,
                min,
                max,
            });
        }
    }

    /// Fails if the bounds cannot meet it, and otherwise tightens them.
    pub(super) fn propagate(
        &self,
        columns: &Columns,
        reasons: &mut Reasons,
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        if self.unbounded > 1 {
            return Ok(());
        }
        let least = |term: &Term| if term.min.is_finite() { term.at(term.min) } else { 0 };
        let slack = self.limit - self.terms.iter().map(least).sum::<i128>();
        if self.unbounded == 0 && slack < 0 {
            reasons.record(self.premises(columns, context), context);
            let payload = reasons.add(None, -slack - 1, None, context);
            return context.assert_lazy(Atom::FALSE, payload);
        }
        let surely_fits = 0.999 * slack as f64;
        let mut is_recorded = false;
        for term in &self.terms {
            let can_prune = match self.unbounded {
                0 => term.weight as f64 * (term.max - term.min) > surely_fits,
                _ => term.min.is_infinite(),
            };
            let tighter = can_prune.then(|| tighten(term, slack + least(term), columns, context));
            let Some((atom, surplus)) = tighter.flatten() else { continue };
            if !std::mem::replace(&mut is_recorded, true) {
                reasons.record(self.premises(columns, context), context);
            }
            let integer = match (columns.sources[term.column], atom) {
                (Source::Int(_), Atom::Ge(_, bound)) => Some((term.weight, bound)),
                _ => None,
            };
            let payload = reasons.add(Some(term.column), surplus, integer, context);
            context.assert_lazy(atom, payload)?;
        }
        Ok(())
    }

    /// The terms whose least values have risen since the root.
    fn premises(&self, columns: &Columns, store: &Store) -> impl Iterator<Item = Premise> {
        self.terms.iter().filter_map(move |term @ &Term { column, is_negated, min, .. }| {
            let range = columns.root[column];
            let root = if is_negated { -range.max } else { range.min };
            (min > root).then(|| Premise {
                column,
                atom: columns.sources[column].premise(is_negated, store),
                rise: if root.is_finite() { term.at(min) - term.at(root) } else { i128::MAX },
                step: match columns.sources[column] {
                    Source::Int(_) => term.weight,
                    _ => i128::MAX,
                },
            })
        })
    }
}

/// The atom that keeps `term` within `room`, if that is worth asserting, and by how much the next
/// value would pass the room further than it must.
fn tighten(term: &Term, room: i128, columns: &Columns, store: &Store) -> Option<(Atom, i128)> {
    let source = columns.sources[term.column];
    let (bound, surplus) = match source {
        Source::Own => return None,
        Source::Float(_) => {
            let quotient = room as f64 / term.weight as f64;
            let bound = quotient + ROUNDING * quotient.abs();
            let is_far =
                term.max.is_infinite() || term.max - bound > MIN_FLOAT_GAIN * (term.max - term.min);
            (columns.is_objective(term.column) || is_far && store.level() == 0).then_some(())?;
            (bound, 0)
        }
        Source::Int(_) | Source::Atom(_) => {
            let bound = room.div_euclid(term.weight);
            (bound as f64, term.weight - 1 - (room - bound * term.weight))
        }
    };
    (bound < term.max && bound.abs() < MAX_MAGNITUDE as f64).then_some(())?;
    let atom = if term.is_negated { source.at_least(-bound) } else { source.at_most(bound) };
    (!store.entails(atom)).then_some((atom, surplus))
}
