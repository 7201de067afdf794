//! How much of its thread branch and cut deserves, as a factor on its share.
//!
//! At first only the model's shape can tell. Then it counts how much of the gap the relaxation
//! closes, and later whether its bound still rises fast enough to end in a proof.

use crate::model::{Constraint, Control, FloatConstraint, Model, Relation};
use crate::search::Worker;

/// For a model without a relaxation, and the least and the most for any other.
pub(super) const NONE: f64 = 0.01;
const LEAST: f64 = 0.06;
const MOST: f64 = 16.0;
/// Before there is evidence: for a model that is nearly all sums, and for any other.
const LINEAR_PRIOR: f64 = MOST;
const PRIOR: f64 = 0.16;
/// While evidence is lacking, the factor grows by its prior for this much work, up to a limit.
const PATIENCE_WORK: f64 = 8e6;
const MOST_WITHOUT_EVIDENCE: f64 = 1.5;
/// Other searches often finish within a second or two. The factor is at most one until it has had
/// this much work, and grows with its work from there.
const TRIAL_WORK: f64 = 4e6;
/// Progress is judged after this much work. It is good if the latter half of the work closed this
/// part of the gap that is left.
const PROGRESS_WORK: u64 = 8_000_000;
const GOOD_PROGRESS: f64 = 0.2;
/// What is left of the factor without progress: while solutions still improve, and once they do not.
const STALLED: f64 = 0.15;
const STALLED_WITH_ALL: f64 = 0.7;
/// On a model that is nearly all sums, the evidence counts this many times, and the factor keeps
/// to a floor. That is higher with floats, on which the others are weak.
const LINEAR_WEIGHT: f64 = 8.0;
const LINEAR_FLOOR: f64 = 0.5;
const MIXED_FLOOR: f64 = 8.0;

pub(super) fn before_solving(model: &Model) -> f64 {
    let (mut linear, mut all) = (0, 0);
    for constraint in &model.constraints {
        let mut mentions = 0;
        constraint.for_each_var(|_| mentions += 1);
        let is_linear = match constraint {
            Constraint::Linear { relation, control, .. } => {
                *relation != Relation::Ne && *control == Control::Always
            }
            Constraint::Float { constraint, .. } => matches!(
                **constraint,
                FloatConstraint::Linear { .. } | FloatConstraint::FromInt { .. }
            ),
            _ => false,
        };
        (linear, all) = (linear + mentions * usize::from(is_linear), all + mentions);
    }
    if 10 * linear > 9 * all { LINEAR_PRIOR } else { PRIOR }
}

pub(super) struct Promise {
    prior: f64,
    /// The bound on the cost that was known without the relaxation.
    plain_bound: f64,
    /// The work at which its own bound had come to each of some values.
    history: Vec<(u64, f64)>,
    /// The cost of the incumbent, and the work at which it first heard of it.
    last_best: (i64, u64),
}

impl Promise {
    /// Call it before the relaxation has run.
    pub(super) fn new(worker: &Worker<'_>) -> Self {
        let space = &worker.space;
        let least = space.cost.map_or(0, |cost| cost.min(&space.engine.store));
        let plain_bound = space.real_cost(least);
        Self {
            prior: before_solving(&space.problem.model),
            plain_bound,
            history: vec![(0, plain_bound)],
            last_best: (i64::MAX, 0),
        }
    }

    /// The factor, now that the relaxation has come to this `bound`.
    pub(super) fn review(&mut self, bound: f64, is_root_done: bool, worker: &Worker<'_>) -> f64 {
        let (space, work) = (&worker.space, worker.space.engine.work());
        let (last_work, last_bound) = self.history[self.history.len() - 1];
        let bound = if bound.is_finite() { bound.max(last_bound) } else { last_bound };
        if work > last_work + last_work / 10 {
            self.history.push((work, bound));
        }
        let hope = self.prior * (1.0 + work as f64 / PATIENCE_WORK);
        let hope = hope.min(MOST_WITHOUT_EVIDENCE).max(self.prior);
        let Some(best) = &space.incumbent else { return hope };
        if best.cost != self.last_best.0 {
            self.last_best = (best.cost, work);
        }
        let evidence = self.evidence(bound, space.real_cost(best.cost), worker);
        let factor = if self.prior != LINEAR_PRIOR {
            evidence.min((work as f64 / TRIAL_WORK).powi(2).max(1.0)).max(LEAST)
        } else if space.problem.model.floats.is_empty() {
            (LINEAR_WEIGHT * evidence).max(LINEAR_FLOOR)
        } else {
            (LINEAR_WEIGHT * evidence).max(MIXED_FLOOR)
        };
        if is_root_done { factor.min(MOST) } else { factor.clamp(hope, MOST) }
    }

    fn evidence(&self, bound: f64, best: f64, worker: &Worker<'_>) -> f64 {
        let (gap, work) = ((best - bound).max(1e-9), worker.space.engine.work());
        // A plain bound can be so far off that anything would look good beside it.
        let whole_gap = (best - self.plain_bound).min(best.abs().max(bound.abs())).max(gap);
        let mut factor = (0.08 * (whole_gap / gap).powf(1.8)).min(MOST);
        if worker.space.real_cost(worker.shared_bound()) > bound.ceil() {
            factor = factor.min(PRIOR);
        }
        if work > PROGRESS_WORK {
            let halfway = self.history[self.history.partition_point(|then| 2 * then.0 <= work) - 1];
            let least = if 3 * self.last_best.1 > 2 * work { STALLED } else { STALLED_WITH_ALL };
            factor *= ((bound - halfway.1) / gap / GOOD_PROGRESS).clamp(least, 1.0);
        }
        factor
    }
}
