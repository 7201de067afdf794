//! The interval independent set bound for `nvalue` (Beldiceanu, "Pruning for the Minimum Constraint
//! Family and for the Number of Distinct Values Constraint Family", CP 2001): variables whose
//! ranges are disjoint take different values.

use crate::engine::{
    Context, Engine, Priority, Propagation, Propagator, Status, Subscriptions, View, Wake,
};
use crate::propagators::rationing;
use crate::tuning::large::SORTED_VARS;

pub(crate) fn post(engine: &mut Engine, views: Box<[View]>, count: View) {
    let is_large = SORTED_VARS.is_passed_by(views.len());
    rationing::add(engine, is_large, DisjointRanges { views, count, chosen: Vec::new() });
}

struct DisjointRanges {
    /// Nearly sorted by upper bound.
    views: Box<[View]>,
    count: View,
    /// Variables, each with a range that holds it and starts just after the one before.
    chosen: Vec<(View, i64, i64)>,
}

impl Propagator for DisjointRanges {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        self.views.iter().for_each(|&view| subscriptions.int(view, Wake::Bounds));
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        context.charge(8 * self.views.len());
        // Taking the range that ends first, each time, gives the most.
        self.views.sort_unstable_by_key(|&view| context.max(view));
        self.chosen.clear();
        let mut free = i64::MIN;
        for &view in &self.views {
            if context.min(view) >= free {
                self.chosen.push((view, free, context.max(view)));
                free = context.max(view) + 1;
            }
        }
        context.assert_with(self.count.at_least(self.chosen.len() as i64), |_, because| {
            for pair in self.chosen.windows(2) {
                because.extend([pair[0].0.at_most(pair[0].2), pair[1].0.at_least(pair[1].1)]);
            }
        })?;
        Ok(Status::Again)
    }
}
