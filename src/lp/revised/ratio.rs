//! The dual ratio test, with bound flipping (Fourer, "Notes on the dual simplex method", 1994) and
//! Harris's tolerance (Harris, "Pivot selection methods of the Devex LP code", 1973).
//!
//! As the duals move, reduced costs pass through zero. A boxed variable can then flip to its other
//! bound, which mends part of the leaving variable's violation. The one that mends the rest enters.

use super::Point;
use crate::lp::bounds::{FAR, State};
use crate::lp::sparse::Entry;

pub(super) const LEAST_PIVOT: f64 = 1e-9;

/// A variable whose reduced cost moves towards zero.
#[derive(Clone, Copy, Debug, Default)]
struct Breakpoint {
    variable: u32,
    /// The magnitude of its entry in the pivot row.
    pivot: f64,
    /// The dual step that takes it to zero.
    step: f64,
}

impl Breakpoint {
    /// How much of the violation a flip mends.
    fn relief(&self, point: &Point) -> f64 {
        let bounds = &point.bounds[self.variable as usize];
        let range = bounds.upper - bounds.lower;
        if range < FAR { self.pivot * range } else { f64::INFINITY }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct RatioTest {
    /// Only the first `passed` mean anything between calls: they are the flips.
    breakpoints: Vec<Breakpoint>,
    passed: usize,
    /// Where each group of breakpoints that tie within the tolerance starts, and its best pivot.
    groups: Vec<(usize, Breakpoint)>,
    pub(super) effort: usize,
}

impl RatioTest {
    pub(super) fn flips(&self) -> impl Iterator<Item = usize> {
        self.breakpoints[..self.passed].iter().map(|breakpoint| breakpoint.variable as usize)
    }

    /// The entering variable and the magnitude of its pivot, or none if flips cannot mend
    /// `violation` to within `allowed`. The violation is positive above the upper bound.
    pub(super) fn choose(
        &mut self,
        point: &Point,
        row: &[Entry],
        violation: f64,
        allowed: f64,
        tolerance: f64,
    ) -> Option<(usize, f64)> {
        let count = self.collect(point, row, violation.signum());
        let count = self.shortlist(point, count, violation.abs(), tolerance);
        let left = self.group(point, count, violation.abs(), tolerance);
        if left > allowed {
            return None;
        }
        // A shorter step is better than a pivot that is much smaller than it need be.
        let largest = self.groups.iter().fold(0.0, |largest, (_, best)| best.pivot.max(largest));
        let enough = (0.1 * largest).min(0.01);
        let &(start, best) = self.groups.iter().rfind(|(_, best)| best.pivot >= enough)?;
        self.passed = start;
        Some((best.variable as usize, best.pivot))
    }

    fn collect(&mut self, point: &Point, row: &[Entry], sign: f64) -> usize {
        if self.breakpoints.len() < row.len() {
            self.breakpoints.resize(row.len(), Breakpoint::default());
        }
        let (breakpoints, mut count) = (&mut self.breakpoints[..], 0);
        for entry in row {
            let (variable, value) = (entry.index(), sign * entry.value);
            let state = point.states[variable];
            let direction = if state == State::Free { value.signum() } else { state.direction() };
            let (pivot, slack) = (direction * value, direction * point.reduced_costs[variable]);
            breakpoints[count] = Breakpoint { variable: variable as u32, pivot, step: slack };
            count += usize::from(pivot > LEAST_PIVOT);
        }
        self.effort = 50 + 3 * row.len() + 4 * count;
        count
    }

    /// Brings to the front enough of the nearest breakpoints to mend the violation, and counts them.
    fn shortlist(&mut self, point: &Point, count: usize, violation: f64, tolerance: f64) -> usize {
        let breakpoints = &mut self.breakpoints[..count];
        let mut reach = f64::INFINITY;
        for breakpoint in breakpoints.iter_mut() {
            let inverse = 1.0 / breakpoint.pivot;
            breakpoint.step *= inverse;
            let limit = breakpoint.step + tolerance * inverse;
            reach = if limit < reach { limit } else { reach };
        }
        let (mut listed, mut left) = (0, violation);
        reach = reach.max(0.0);
        loop {
            let (start, mut nearest) = (listed, f64::INFINITY);
            for at in start..count {
                let step = breakpoints[at].step;
                if step <= reach {
                    left -= breakpoints[at].relief(point);
                    breakpoints.swap(listed, at);
                    listed += 1;
                } else if step < nearest {
                    nearest = step;
                }
            }
            self.effort += 2 * (count - start) + 8 * (listed - start);
            if left <= 0.0 || nearest == f64::INFINITY {
                // A single round has found one group, which needs no order.
                if start > 0 {
                    breakpoints[..listed].sort_unstable_by(|a, b| a.step.total_cmp(&b.step));
                    self.effort += 25 * listed;
                }
                return listed;
            }
            reach = (3.0 * nearest).max(tolerance);
        }
    }

    /// Passes groups of breakpoints until the violation is mended. Returns what is left of it.
    fn group(&mut self, point: &Point, count: usize, violation: f64, tolerance: f64) -> f64 {
        self.groups.clear();
        let (mut at, mut left) = (0, violation);
        while at < count && left > 0.0 {
            let (start, mut best, mut reach) = (at, self.breakpoints[at], f64::INFINITY);
            while let Some(next) = self.breakpoints[..count].get(at).filter(|b| b.step <= reach) {
                reach = reach.min((next.step + tolerance / next.pivot).max(0.0));
                left -= next.relief(point);
                if next.pivot > best.pivot {
                    best = *next;
                }
                at += 1;
            }
            self.groups.push((start, best));
        }
        self.effort += 6 * at;
        left
    }
}
