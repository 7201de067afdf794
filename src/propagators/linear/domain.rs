//! Domain consistency for a linear equation.
//!
//! A longer equation becomes a chain of three-term ones on partial sums. Neighbours in the chain
//! share one variable, so domain consistency on each link gives it on the whole.

use super::{Sum, mirror_bools, post_equal, post_views};
use crate::engine::{
    Atom, Context, Lit, Past, Priority, Propagation, Propagator, Status, Store, Subscriptions,
    View, Wake,
};
use crate::model::{IntSet, Relation};
use crate::propagators::element::link_function;
use crate::propagators::poster::{Halt, Poster, Posting};
use crate::tuning::propagators::MAX_CLAUSE_PAIRS;

/// The most pairs of values that a link tries. With more, it works on bounds until they shrink.
const MAX_PAIRS: u64 = 1 << 20;

pub(in crate::propagators) fn post(poster: &mut Poster<'_>, mut sum: Sum) -> Posting {
    if sum.len() < 2 || !sum.fits_i64(poster.store()) {
        return post_equal(poster, sum, Lit::TRUE);
    }
    mirror_bools(poster, &mut sum)?;
    let views =
        sum.ints.iter().map(|&(coefficient, var)| poster.store().affine(var, coefficient, 0));
    let Some(mut views) = views.collect::<Option<Vec<View>>>() else {
        return post_equal(poster, sum, Lit::TRUE);
    };
    views.sort_by_key(|&view| std::cmp::Reverse(poster.store().size(view)));
    while let [_, _, .., first, second] = views[..] {
        let partial = partial_sum(poster, first, second)?;
        post_link(poster, [-partial, first, second], 0)?;
        views.truncate(views.len() - 2);
        views.push(partial);
    }
    let last = views.get(2).copied().unwrap_or(View::constant(0));
    post_link(poster, [views[0], views[1], last], sum.rhs as i64)
}

fn partial_sum(poster: &mut Poster<'_>, first: View, second: View) -> Result<View, Halt> {
    let store = poster.store();
    let (min, max) = (store.min(first) + store.min(second), store.max(first) + store.max(second));
    let sums = pairs(store, first, second, MAX_PAIRS)
        .map(|pairs| IntSet::from_values(pairs.iter().map(|(a, b)| a + b)));
    let partial = poster.new_int(min, max);
    sums.map_or(Ok(()), |sums| poster.restrict(partial, &sums))?;
    Ok(partial)
}

/// Every pair of values, unless there are more than `limit`.
fn pairs(store: &Store, first: View, second: View, limit: u64) -> Option<Vec<(i64, i64)>> {
    (store.size(first).saturating_mul(store.size(second)) <= limit).then(|| {
        store.values(first).flat_map(|a| store.values(second).map(move |b| (a, b))).collect()
    })
}

/// Posts `sum(views) = total`.
fn post_link(poster: &mut Poster<'_>, views: [View; 3], total: i64) -> Posting {
    let [whole, first, second] = views;
    if let Some(pairs) = pairs(poster.store(), first, second, MAX_PAIRS) {
        let wholes = IntSet::from_values(pairs.iter().map(|(a, b)| total - a - b));
        poster.restrict(whole, &wholes)?;
        // An index into a matrix determines its row and its column, which clauses handle best.
        if wholes.size() == pairs.len() as u128 && pairs.len() as u64 <= MAX_CLAUSE_PAIRS {
            let firsts = pairs.iter().map(|&(a, b)| (total - a - b, a));
            link_function(poster, whole.into(), first.into(), firsts)?;
            let seconds = pairs.iter().map(|&(a, b)| (total - a - b, b));
            return link_function(poster, whole.into(), second.into(), seconds);
        }
    }
    post_views(poster, views.map(|view| (1, view)), Relation::Eq, total, Lit::TRUE)?;
    poster.engine.add_propagator(DomainSum { views, total });
    Ok(())
}

/// Removes the values that have no support in `sum(views) = total`. No sum overflows.
struct DomainSum {
    views: [View; 3],
    total: i64,
}

impl DomainSum {
    /// The views other than the one at `index`, the one with less of `measure` first.
    fn others(&self, index: usize, measure: impl Fn(View) -> u64) -> [View; 2] {
        let mut others = [1, 2].map(|step| self.views[(index + step) % 3]);
        others.sort_unstable_by_key(|&view| measure(view));
        others
    }
}

impl Propagator for DomainSum {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        self.views.iter().for_each(|&view| subscriptions.int(view, Wake::Any));
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        for (index, &view) in self.views.iter().enumerate() {
            let [few, many] = self.others(index, |view| context.size(view));
            if context.size(view).saturating_mul(context.size(few)) > MAX_PAIRS {
                continue;
            }
            let mut next = Some(context.min(view));
            while let Some(value) = next {
                let rest = self.total - value;
                if !context.values(few).any(|part| context.contains(many, rest - part)) {
                    context.assert_lazy(view.differs(value), index as u32)?;
                }
                next = context.next_value(view, value + 1);
            }
        }
        Ok(Status::Again)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let rest = self.total - self.views[payload as usize].value_in(atom);
        let width = |view: View| past.max(view.var()).abs_diff(past.min(view.var()));
        let [narrow, other] = self.others(payload as usize, width);
        out.extend([narrow.at_least(past.min(narrow)), narrow.at_most(past.max(narrow))]);
        for part in past.candidates(narrow) {
            let is_gone = past.entails(narrow.differs(part));
            out.push(if is_gone { narrow.differs(part) } else { other.differs(rest - part) });
        }
    }
}
