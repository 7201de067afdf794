//! Ties a float objective to the integer sum behind it, so that bounds are rounded to whole steps.
//! An ordinary row on floats would move them only in strides.

use crate::engine::{
    Context, IntVar, Priority, Propagation, Propagator, Status, Subscriptions, Wake,
};
use crate::propagators::float::{Bound, Interval, Real};

/// `step * count + constant <= divisor * cost`. The left side and the divisor fit a double.
pub(crate) struct WholeCost {
    pub(crate) step: i64,
    pub(crate) count: IntVar,
    pub(crate) constant: i64,
    pub(crate) divisor: i64,
    pub(crate) cost: Real,
}

impl Propagator for WholeCost {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.int(self.count, Wake::Min);
        subscriptions.int(-self.cost.view, Wake::Min);
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let Self { step, count, constant, divisor, cost } = *self;
        let exact = |value: i64| Interval::literal(value as f64);
        let fewest = context.min(count);
        let least = (exact(step * fewest + constant) / exact(divisor)).loosened().min;
        context.assert(cost.at_least(Bound::closed(least)), [count.at_least(fewest)])?;
        let limit = cost.interval(context).max;
        if limit.is_finite() {
            let most = (Interval::literal(limit) * exact(divisor) - exact(constant)) / exact(step);
            let is_cheap = cost.view.at_most(context.max(cost.view));
            context.assert(count.at_most(most.max.floor() as i64), [is_cheap])?;
        }
        Ok(Status::Again)
    }
}
