//! The revised simplex method on the scaled programme.
//!
//! Row `i` reads `sum(coefficient * column) - logical = 0`, and its logical, variable `columns + i`,
//! has the row's bounds. So a logical's value is the row's activity, and its reduced cost the dual.
//! The design follows Koberstein, "The dual simplex method, techniques for a fast and stable
//! implementation", 2005.

mod basis;
mod crash;
mod dual;
mod edit;
mod perturb;
mod phases;
mod pivot;
mod pricing;
mod primal;
mod probe;
mod proof;
mod ratio;
mod refine;

use super::Limits;
use super::bounds::{Bounds, State};
use super::factor::{Builder, Factor};
use super::matrix::Matrix;
use super::sparse::{Entry, IndexSet};

/// Work is counted in units of about one multiply-add, of which a step has this many.
pub(super) const EFFORT_PER_STEP: u64 = 7;

/// What the iterations change, by variable.
#[derive(Clone, Debug, Default)]
pub(super) struct Point {
    pub(super) states: Vec<State>,
    pub(super) values: Vec<f64>,
    reduced_costs: Vec<f64>,
    /// For a basic variable, the squared norm of its row of the inverse.
    pub(super) weights: Vec<f64>,
    /// The costs and bounds in use, which may be shifted from the given ones.
    costs: Vec<f64>,
    bounds: Vec<Bounds>,
}

/// What is known about the point, and what must be done before it can be trusted.
#[derive(Clone, Copy, Debug, Default)]
struct Condition {
    has_factor: bool,
    has_values: bool,
    has_reduced_costs: bool,
    is_dual_feasible: bool,
    are_costs_shifted: bool,
    are_bounds_shifted: bool,
    /// Whether the start is poor, so that the primal method is no shortcut even if it is feasible.
    is_cold: bool,
    /// Iterations since the values and reduced costs were computed afresh.
    age: u32,
    /// The sums of the steps since then, which the rounding errors grow with.
    primal_drift: f64,
    dual_drift: f64,
}

/// Counts that guard against a solve that never ends. They last while it is stopped and resumed.
#[derive(Clone, Copy, Debug, Default)]
struct Attempt {
    iterations: usize,
    /// Iterations in a row that left the objective as it was.
    stalled: usize,
    perturbations: u32,
    /// Pivots refused and bases mended.
    troubles: usize,
    rounds: u32,
    is_in_phase_one: bool,
}

/// The totals at which the solve in hand stops.
#[derive(Clone, Copy, Debug, Default)]
struct Budget {
    first_iteration: u64,
    iterations: u64,
    effort: u64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Revised {
    matrix: Matrix,
    given_costs: Vec<f64>,
    given_bounds: Vec<Bounds>,
    pub(super) dual_tolerance: f64,
    pub(super) point: Point,
    condition: Condition,
    factor: Factor,
    builder: Builder,
    /// Variables whose given bounds are not yet in use.
    changed: IndexSet,
    infeasible: pricing::Infeasible,
    /// Basic variables whose weights are yet to be computed.
    unweighted: Vec<usize>,

    /// The leaving variable's row of the inverse, by row. After `Infeasible` it is the ray.
    pub(super) inverse_row: Vec<Entry>,
    /// Its row of the tableau, and the entering variable's column, by variable.
    pivot_row: Vec<Entry>,
    pivot_column: Vec<Entry>,
    scratch: pivot::Scratch,
    ratio_test: ratio::RatioTest,
    /// The primal method's Devex weights.
    reference_weights: Vec<f64>,
    /// Where phase 1 stopped.
    phase_one_states: Vec<State>,
    saved: probe::Saved,

    attempt: Attempt,
    budget: Budget,
    /// The state of the generator of perturbations.
    seed: u64,
    pub(super) iterations: u64,
    effort: u64,
}

impl Revised {
    pub(super) fn column_count(&self) -> usize {
        self.matrix.column_count()
    }

    pub(super) fn row_count(&self) -> usize {
        self.matrix.row_count()
    }

    fn variable_count(&self) -> usize {
        self.point.states.len()
    }

    pub(super) fn effort(&self) -> u64 {
        self.effort + (self.factor.effort + self.infeasible.effort) as u64
    }

    pub(super) fn charge(&mut self, effort: usize) {
        self.effort += effort as u64;
    }

    pub(super) fn start_budget(&mut self, limits: Limits) {
        self.budget = Budget {
            first_iteration: self.iterations,
            iterations: self.iterations.saturating_add(limits.iterations),
            effort: self.effort().saturating_add(limits.steps.saturating_mul(EFFORT_PER_STEP)),
        };
    }

    /// The objective with the given costs.
    pub(super) fn objective(&self) -> f64 {
        dot(&self.given_costs[..self.column_count()], &self.point.values)
    }

    pub(super) fn duals(&self) -> impl Iterator<Item = f64> {
        let (Point { reduced_costs, costs, .. }, first) = (&self.point, self.column_count());
        reduced_costs[first..].iter().zip(&costs[first..]).map(|(reduced, shift)| reduced - shift)
    }
}

/// In four sums, which the compiler can vectorise.
fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) =
        (left.as_chunks::<4>(), right[..left.len()].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (left, right) in left.iter().zip(right) {
        (0..4).for_each(|lane| sums[lane] += left[lane] * right[lane]);
    }
    let rest = left_rest.iter().zip(right_rest).map(|(left, right)| left * right);
    sums.into_iter().chain(rest).sum()
}
