//! Chooses the variable that leaves in the dual method: the greatest violation for its weight.
//!
//! A large programme can have far more violations than an iteration touches. Then all but the best
//! are set aside, until an iteration touches them or the rest are no better.

use super::Point;
use crate::lp::bounds::State;
use crate::lp::sparse::IndexSet;

/// How many stay when the others are set aside.
const SHORTLIST: usize = 100;

/// The basic variables that are out of bounds, and some that no longer are.
#[derive(Clone, Debug, Default)]
pub(super) struct Infeasible {
    listed: IndexSet,
    aside: Vec<(f64, usize)>,
    /// None of those had a greater merit when it was set aside.
    threshold: f64,
    /// How many choices have been made since the whole list was last looked at.
    choices: usize,
    pub(super) effort: usize,
}

impl Infeasible {
    #[inline]
    pub(super) fn insert(&mut self, variable: usize) {
        self.listed.insert(variable);
    }

    pub(super) fn resize(&mut self, variables: usize) {
        self.recall();
        self.listed.resize(variables);
    }

    pub(super) fn pop(&mut self) -> Option<usize> {
        self.recall();
        self.listed.pop()
    }

    fn recall(&mut self) {
        self.effort += 2 * self.aside.len();
        self.aside.drain(..).for_each(|(_, variable)| self.listed.insert(variable));
    }

    /// `touched` is how many basic variables the last iteration changed.
    pub(super) fn choose(&mut self, point: &Point, touched: usize) -> Option<usize> {
        let is_long = self.listed.len() > 5 * SHORTLIST + 4 * touched;
        let mut best = self.scan(point);
        self.choices += 1;
        if !self.aside.is_empty() && (is_long || best.is_none_or(|b| b.1 < self.threshold)) {
            self.recall();
            self.choices = 0;
            best = self.scan(point);
        }
        // Choosing the shortlist costs several scans, so it must not happen at every choice.
        if self.aside.is_empty() && is_long && self.choices > 3 {
            self.set_aside(point);
        }
        best.map(|(variable, _)| variable)
    }

    /// The best of the list, and its merit. Drops those that are feasible.
    fn scan(&mut self, point: &Point) -> Option<(usize, f64)> {
        self.effort += 10 + 4 * self.listed.len();
        let (mut best, mut best_merit) = (None, -1.0);
        self.listed.retain(|variable| {
            let (bounds, value) = (&point.bounds[variable], point.values[variable]);
            let is_infeasible = bounds.is_violated(value) && point.states[variable] == State::Basic;
            let squared = bounds.violation(value).powi(2);
            if is_infeasible && squared > best_merit * point.weights[variable] {
                (best, best_merit) = (Some(variable), squared / point.weights[variable]);
            }
            is_infeasible
        });
        best.map(|variable| (variable, best_merit))
    }

    fn set_aside(&mut self, point: &Point) {
        self.effort += 12 * self.listed.len();
        while let Some(variable) = self.listed.pop() {
            let violation = point.bounds[variable].violation(point.values[variable]);
            self.aside.push((violation.powi(2) / point.weights[variable], variable));
        }
        // A longer list is worth its scans if it puts off looking at all of them again.
        let rest = self.aside.len().saturating_sub(SHORTLIST.max(2 * self.aside.len().isqrt()));
        if rest > 0 {
            self.threshold =
                self.aside.select_nth_unstable_by(rest - 1, |a, b| a.0.total_cmp(&b.0)).1.0;
        }
        self.aside.drain(rest..).for_each(|(_, variable)| self.listed.insert(variable));
    }
}
