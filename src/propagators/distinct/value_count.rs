//! `nvalue`: a literal for each value that says whether it is taken, and their sum. Variables
//! whose ranges are disjoint give the count a lower bound that the literals cannot.

use super::choice_count;
use crate::engine::{
    Context, Lit, Priority, Propagation, Propagator, Status, Subscriptions, View, Wake,
};
use crate::model::{Relation, Var};
use crate::propagators::Operand;
use crate::propagators::backoff;
use crate::propagators::boolean::link;
use crate::propagators::linear::post_views;
use crate::propagators::poster::{Halt, Poster, Posting};

const MAX_LITERALS: u64 = 1 << 24;

pub(in crate::propagators) fn post(poster: &mut Poster<'_>, vars: &[Var], count: Var) -> Posting {
    let (views, count) = (poster.views(vars)?, poster.view(count)?);
    let store = poster.store();
    if choice_count(&views, store) > MAX_LITERALS {
        return Err(Halt::Refused("its variables have more than 2^24 values in all"));
    }
    let mut choices: Vec<(i64, View)> =
        views.iter().flat_map(|&view| store.values(view).map(move |value| (value, view))).collect();
    choices.sort_by_key(|choice| choice.0);
    let mut terms = vec![(-1, count.into())];
    for takers in choices.chunk_by(|a, b| a.0 == b.0) {
        let lits: Vec<Lit> = takers
            .iter()
            .map(|&(value, view)| poster.engine.store.lit(view.equals(value)))
            .collect();
        let is_taken = poster.new_bool();
        link(poster, &lits, is_taken, !is_taken)?;
        terms.push((1, Operand::indicator(is_taken)));
    }
    post_views(poster, terms, Relation::Eq, 0, Lit::TRUE)?;
    poster.require(count.at_most(views.len() as i64))?;
    backoff::add(poster.engine, true, DisjointRanges { views, count, chosen: Vec::new() });
    Ok(())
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
