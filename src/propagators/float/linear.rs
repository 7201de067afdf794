//! Bounds propagation for `condition -> sum(coefficient * real) <= limit`, or `<`.
//!
//! Most runs can prune nothing, which an estimate in plain arithmetic shows. Only the others round
//! outwards.

use super::interval::{Interval, product_down, quotient_down, sum_down};
use super::real::{Bound, Pace, Real};
use crate::engine::{
    Advice, Atom, Cell, Conflict, Context, Delta, Lit, Past, Priority, Propagation, Propagator,
    Status, Store, Subscriptions, Wake,
};

/// Payloads for the condition being false. Any other is the index of a term.
const EXCEEDED: u32 = u32::MAX;
const TIED: u32 = u32::MAX - 1;
/// A row of this many terms keeps its room up to date, and sleeps while there is some.
const LONG: usize = 8;
/// More than the rounding error of an estimate, as a part of the magnitude of its terms.
const ESTIMATE_ERROR: f64 = 1e-10;
/// The steps that a term takes in an estimate, and with outward rounding.
const ESTIMATE_STEPS: usize = 2;
const ROUNDED_STEPS: usize = 5;

#[derive(Clone, Copy)]
struct Term {
    /// It is positive.
    coefficient: Interval,
    real: Real,
}

/// The state of a row, in plain arithmetic and on the safe side.
#[derive(Clone, Copy)]
struct Estimate {
    /// How far the finite terms, each at its least, stay below the limit.
    slack: f64,
    /// How far they can rise before there is something to do.
    room: f64,
    open_terms: usize,
}

pub(crate) struct AtMost {
    terms: Box<[Term]>,
    limit: f64,
    is_strict: bool,
    condition: Lit,
    pace: Pace,
    /// For a long row: the bits of [`Estimate::room`].
    room: Option<Cell>,
    /// By term: the least sum of those after it.
    later: Vec<Bound>,
}

impl AtMost {
    pub(crate) fn new(
        terms: impl Iterator<Item = (f64, Real)>,
        limit: f64,
        is_strict: bool,
        condition: Lit,
        pace: Pace,
        store: &mut Store,
    ) -> Self {
        // Only a weak inequality gives its literals the benefit of the doubt.
        let read = if is_strict { Interval::point } else { Interval::literal };
        let positive = |(coefficient, real): (f64, Real)| Term {
            coefficient: read(coefficient.abs()),
            real: if coefficient < 0.0 { -real } else { real },
        };
        let terms: Box<[_]> = terms.filter(|term| term.0 != 0.0).map(positive).collect();
        let room = (terms.len() >= LONG && !is_strict).then(|| store.cells.add([0]));
        Self { terms, limit: read(limit).max, is_strict, condition, pace, room, later: Vec::new() }
    }

    fn estimate(&self, store: &Store) -> Estimate {
        let (mut slack, mut magnitude) = (self.limit, self.limit.abs());
        let (mut open_terms, mut infinite_terms, mut infinite_reach) = (0, 0, 0.0);
        // The most that a term can rise, and the most up to a bound that is worth asserting.
        let (mut widest, mut widest_useful) = (0.0_f64, 0.0_f64);
        for &Term { coefficient: Interval { max: factor, .. }, real } in &self.terms {
            let range = real.interval(store);
            open_terms += usize::from(range.min < range.max);
            let useful = range.max - self.pace.least_gain(-real, -range);
            if range.min == f64::NEG_INFINITY {
                infinite_terms += 1;
                infinite_reach = factor * if open_terms > 1 { useful } else { range.max };
                continue;
            }
            slack -= factor * range.min;
            magnitude += (factor * range.min).abs();
            widest = widest.max(factor * range.width());
            widest_useful = widest_useful.max(factor * (useful - range.min));
        }
        slack -= ESTIMATE_ERROR * magnitude;
        let room = match (infinite_terms, store.is_true(self.condition)) {
            (0, false) => slack,
            (0, true) => slack - if open_terms > 1 { widest_useful } else { widest },
            (1, true) => slack - infinite_reach,
            _ => f64::INFINITY,
        };
        Estimate { slack, room, open_terms }
    }

    /// The least value of a term whose real has this bound.
    fn least(&self, term: Term, bound: Bound) -> f64 {
        let value = if self.is_strict { bound.value } else { Interval::literal(bound.value).min };
        product_down(if value < 0.0 { term.coefficient.max } else { term.coefficient.min }, value)
    }

    /// Adds the least value of a term to `sum`.
    fn add(&self, sum: Bound, term: Term, store: &Store) -> Bound {
        let bound = term.real.least(store);
        Bound {
            value: sum_down(sum.value, self.least(term, bound)),
            is_open: sum.is_open || bound.is_open,
        }
    }

    /// Whether fixed terms reach the limit as far as the literals tell, as 3 * 0.1 reaches 0.3.
    fn is_tied(&self, store: &Store) -> bool {
        let value = |term: &Term| term.coefficient.loosened() * term.real.interval(store);
        let sum = self.terms.iter().map(value).fold(Interval::ZERO, |sum, term| sum + term);
        sum.max >= Interval::literal(self.limit).min
    }

    /// The least sum of all terms. It fills in `later`.
    fn sum_backwards(&mut self, store: &Store) -> Bound {
        let mut total = Bound { value: 0.0, is_open: self.is_strict };
        self.later.resize(self.terms.len(), total);
        for index in (0..self.terms.len()).rev() {
            self.later[index] = total;
            total = self.add(total, self.terms[index], store);
        }
        total
    }

    fn prune(&self, estimate: Estimate, context: &mut Context<'_>) -> Result<(), Conflict> {
        let mut earlier = Bound::closed(0.0);
        for (index, (&term, later)) in (0..).zip(self.terms.iter().zip(&self.later)) {
            let Term { coefficient, real } = term;
            let range = real.interval(context);
            let fits = coefficient.max * range.width() < estimate.slack;
            if !fits && range.min < range.max {
                let excess = sum_down(sum_down(earlier.value, later.value), -self.limit);
                let divisor = if excess < 0.0 { coefficient.min.max(0.0) } else { coefficient.max };
                let value = quotient_down(excess, divisor);
                if value >= -range.max
                    && (estimate.open_terms == 1 || self.pace.allows(-real, value, -range))
                {
                    let is_open = earlier.is_open || later.is_open;
                    context.assert_lazy((-real).at_least(Bound { value, is_open }), index)?;
                }
            }
            earlier = self.add(earlier, term, context);
        }
        Ok(())
    }
}

impl Propagator for AtMost {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.condition(self.condition);
        let wake = if self.is_strict { Wake::Bounds } else { Wake::Min };
        for (index, term) in self.terms.iter().enumerate() {
            if self.room.is_some() {
                subscriptions.tagged(index);
            }
            subscriptions.int(term.real.view, wake);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn advise(&mut self, tag: u32, delta: Delta, store: &mut Advice<'_>) -> bool {
        let (Some(cell), Delta::Raised { from, to, .. }) = (self.room, delta) else { return true };
        let Term { coefficient, real } = self.terms[tag as usize];
        let value = |inner: i64| real.bound_at(real.view.outer(inner)).value;
        let room = f64::from_bits(store.cells.get(cell) as u64)
            - coefficient.max * (value(to) - value(from));
        store.cells_mut().set(cell, room.to_bits() as i64);
        room <= 0.0 || room.is_nan()
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        if context.is_false(self.condition) {
            return Ok(Status::Subsumed);
        }
        context.charge(ESTIMATE_STEPS * self.terms.len());
        let mut estimate = self.estimate(context);
        if estimate.room <= 0.0 || estimate.room.is_nan() {
            context.charge(ROUNDED_STEPS * self.terms.len());
            let total = self.sum_backwards(context);
            let is_exceeded =
                total.value > self.limit || total.value == self.limit && total.is_open;
            if is_exceeded || self.is_strict && estimate.open_terms == 0 && self.is_tied(context) {
                let payload = if is_exceeded { EXCEEDED } else { TIED };
                context.assert_lazy(!self.condition.holds(), payload)?;
                return Ok(Status::Subsumed);
            }
            let before = context.changes();
            if context.is_true(self.condition) {
                self.prune(estimate, context)?;
            }
            if self.room.is_some() && context.changes() > before {
                context.charge(ESTIMATE_STEPS * self.terms.len());
                estimate = self.estimate(context);
            }
        }
        if let Some(cell) = self.room {
            context.cells_mut().set(cell, estimate.room.to_bits() as i64);
        }
        Ok(Status::Again)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        if payload == TIED {
            let views = self.terms.iter().flat_map(|term| [term.real.view, -term.real.view]);
            return out.extend(views.map(|view| view.at_least(past.min(view))));
        }
        // With `atom` false, the sum passes the limit by more than it must. The surplus pays for
        // leaving out the terms that have risen least since the root.
        let (mut surplus, mut risen) = (-self.limit, Vec::new());
        for (index, &term) in (0..).zip(&self.terms) {
            let view = term.real.view;
            let min = if index == payload { view.value_in(!atom) } else { past.min(view) };
            let least = self.least(term, term.real.bound_at(min));
            surplus = sum_down(surplus, least);
            if index != payload && min > past.root_min(view) {
                let at_root = self.least(term, term.real.bound_at(past.root_min(view)));
                risen.push((sum_down(at_root, -least), view.at_least(min)));
            }
        }
        risen.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        for (loss, bound) in risen {
            match sum_down(surplus, loss) {
                rest if rest > 0.0 => surplus = rest,
                _ => out.push(bound),
            }
        }
        out.extend((payload != EXCEEDED).then(|| self.condition.holds()));
    }

    fn explanation_work(&self, atoms: usize) -> usize {
        self.terms.len() + 2 * atoms
    }
}
