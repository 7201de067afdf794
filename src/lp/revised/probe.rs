//! Strong branching: a solve with other bounds on one column, after which all is put back.

use super::{Point, Revised};
use crate::lp::Status;
use crate::lp::bounds::Bounds;
use crate::lp::factor::{Factor, Mark};

#[derive(Clone, Debug, Default)]
pub(super) struct Saved {
    pub(super) is_probing: bool,
    point: Point,
    mark: Mark,
    /// The factors that `mark` belongs to, if the probe had to replace them.
    factor: Option<Factor>,
}

impl Saved {
    /// How much longer worn factors are put up with: new ones would be thrown away.
    pub(super) fn patience(&self) -> usize {
        if self.is_probing { usize::MAX / 2 } else { 0 }
    }

    pub(super) fn keep_factor(&mut self, factor: &Factor) {
        if self.is_probing && self.factor.is_none() {
            self.factor = Some(factor.clone());
        }
    }
}

impl Point {
    /// Unlike the derived `clone_from`, this allocates nothing.
    fn copy_from(&mut self, other: &Self) {
        self.states.clone_from(&other.states);
        self.values.clone_from(&other.values);
        self.reduced_costs.clone_from(&other.reduced_costs);
        self.weights.clone_from(&other.weights);
        self.costs.clone_from(&other.costs);
        self.bounds.clone_from(&other.bounds);
    }
}

impl Revised {
    /// The status and the objective. `start_budget` and `prepare` come first.
    pub(in crate::lp) fn probe(
        &mut self,
        column: usize,
        bounds: Bounds,
        cutoff: f64,
    ) -> (Status, f64) {
        if self.factor.updates() > 50 {
            self.factorise();
            self.refresh();
        }
        let (condition, attempt, given) = (self.condition, self.attempt, self.given_bounds[column]);
        self.saved.point.copy_from(&self.point);
        self.factor.mark(&mut self.saved.mark);
        self.saved.is_probing = true;

        self.set_bounds(column, bounds);
        self.prepare();
        let result = (self.solve(cutoff), self.objective());

        self.saved.is_probing = false;
        if let Some(mut factor) = self.saved.factor.take() {
            factor.effort = self.factor.effort;
            self.factor = factor;
        }
        self.factor.undo(&self.saved.mark);
        std::mem::swap(&mut self.point, &mut self.saved.point);
        for column in 0..self.column_count() {
            if self.point.states[column] != self.saved.point.states[column] {
                self.set_state(column, self.point.states[column]);
            }
        }
        (self.condition, self.attempt, self.given_bounds[column]) = (condition, attempt, given);
        self.list_infeasible();
        self.charge(4 * self.variable_count());
        result
    }
}
