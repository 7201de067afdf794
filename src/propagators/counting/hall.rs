//! Bounds consistency for `all_different`, by Hall intervals (Puget, "A Fast Algorithm for the
//! Bound Consistency of Alldiff Constraints", AAAI 1998). The explanations follow Downing, Feydy
//! and Stuckey, "Explaining alldifferent", ACSC 2012.
//!
//! In the order of their upper bounds, the variables each take the least value that is free. The
//! values taken form blocks. A block that ends at the upper bound in hand is a Hall interval: its
//! variables fill it, so any other must stay out.

use crate::engine::{
    Atom, Conflict, Context, Engine, Past, Priority, Propagation, Propagator, Status,
    Subscriptions, View, Wake,
};
use crate::propagators::rationing;
use crate::tuning::large::DISTINCT_VARS;

pub(crate) fn post(engine: &mut Engine, views: &[View], may_back_off: bool) {
    let hall = Hall {
        views: views.iter().copied().chain(views.iter().map(|&view| -view)).collect(),
        order: (0..2 * views.len() as u32).map(|index| (0, index)).collect(),
        blocks: Vec::new(),
        intervals: Vec::new(),
        others: Vec::new(),
    };
    if may_back_off {
        rationing::add(engine, DISTINCT_VARS.is_passed_by(views.len()), hall);
    } else {
        engine.add_propagator(hall);
    }
}

struct Hall {
    /// The variables, and then their negations, which give the upper bounds by the same rule.
    views: Box<[View]>,
    /// For each half of `views`, its upper bounds with their indices. It stays nearly sorted.
    order: Box<[(i64, u32)]>,
    /// Both are sorted and disjoint.
    blocks: Vec<(i64, i64)>,
    intervals: Vec<(i64, i64)>,
    others: Vec<(i64, View)>,
}

impl Hall {
    fn raise_bounds(&mut self, half: usize, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.charge(4 * self.views.len());
        let count = self.views.len() / 2;
        let order = &mut self.order[half * count..][..count];
        order.iter_mut().for_each(|(max, index)| *max = context.max(self.views[*index as usize]));
        order.sort_unstable();
        self.blocks.clear();
        self.intervals.clear();
        for &(max, index) in &*order {
            let view = self.views[index as usize];
            let min = context.min(view);
            let interval =
                self.intervals.get(self.intervals.partition_point(|interval| interval.1 < min));
            if let Some(&(_, end)) = interval.filter(|interval| interval.0 <= min) {
                context.assert_lazy(view.at_least(end + 1), index)?;
            }
            let (start, end) = take_value(&mut self.blocks, min);
            if end == max {
                self.intervals
                    .truncate(self.intervals.partition_point(|interval| interval.0 < start));
                self.intervals.push((start, end));
            }
        }
        Ok(())
    }
}

/// Takes the least free value from `min` on, and returns the block that it joins.
pub(crate) fn take_value(blocks: &mut Vec<(i64, i64)>, min: i64) -> (i64, i64) {
    let place = blocks.partition_point(|block| block.1 + 1 < min);
    match blocks.get_mut(place) {
        Some(block) if block.0 <= min => block.1 += 1,
        _ => blocks.insert(place, (min, min)),
    }
    if blocks.get(place + 1).is_some_and(|next| next.0 == blocks[place].1 + 1) {
        blocks[place].1 = blocks.remove(place + 1).1;
    }
    blocks[place]
}

impl Propagator for Hall {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        self.views[..self.views.len() / 2]
            .iter()
            .for_each(|&view| subscriptions.int(view, Wake::Bounds));
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        (0..2).try_for_each(|half| self.raise_bounds(half, context))?;
        Ok(Status::Again)
    }

    fn explanation_work(&self, _: usize) -> usize {
        4 * self.views.len()
    }

    /// Names the Hall interval that ends soonest, and of those the shortest.
    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let (count, index) = (self.views.len() / 2, payload as usize);
        let (view, half) = (self.views[index], index / count * count..(index / count + 1) * count);
        let (min, mut end) = (past.min(view), view.value_in(atom) - 1);
        self.others.clear();
        self.others.extend(
            half.filter(|&other| other != index)
                .map(|other| (past.min(self.views[other]), self.views[other])),
        );
        self.others.sort_unstable_by_key(|other| std::cmp::Reverse(other.0));
        loop {
            let inside = self.others.iter().filter(|other| past.max(other.1) <= end);
            let mut starts =
                (1..).map(|size: i64| (end + 1).saturating_sub(size)).zip(inside.clone());
            if let Some((start, _)) =
                starts.find(|&(start, other)| start <= min && start <= other.0)
            {
                for other in inside.take((end - start + 1) as usize) {
                    out.extend([other.1.at_least(start), other.1.at_most(end)]);
                }
                return out.push(view.at_least(start));
            }
            let later = self.others.iter().map(|other| past.max(other.1)).filter(|&max| max > end);
            end = later.min().expect("a Hall interval raised the bound");
        }
    }
}
