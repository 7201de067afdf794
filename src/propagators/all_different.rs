//! `all_different` at value strength: a fixed value is removed from the other variables.

use super::poster::{Halt, Poster, Posting};
use crate::engine::{
    Advice, Atom, Cell, Context, Delta, Past, Priority, Propagation, Propagator, Status, Store,
    Subscriptions, View, Wake,
};
use crate::model::{IntSet, Strength, Var};

/// The most pairs of a variable and a value that a permutation gets literals for.
const MAX_PERMUTATION_PAIRS: usize = 1 << 18;

pub(super) fn post(poster: &mut Poster<'_>, vars: &[Var], strength: Strength) -> Posting {
    let views = poster.views(vars)?;
    if let Some(values) = scarce_values(&views, poster.store()) {
        if values.size() < views.len() as u128 {
            return Err(Halt::Unsatisfiable);
        }
        // In a permutation each value is also taken, which is a fact worth learning from.
        if poster.store().is_learning()
            && strength != Strength::Value
            && views.len().pow(2) <= MAX_PERMUTATION_PAIRS
        {
            for value in values.values() {
                poster.clause(views.iter().map(|view| view.equals(value)))?;
            }
        }
    }
    let pending = poster.engine.store.cells.add([views.len() as i64]);
    let places = (0..views.len() as u32).collect::<Box<[_]>>();
    poster.engine.add_propagator(AllDifferent {
        newly_fixed: places.to_vec(),
        order: places.clone(),
        places,
        views,
        pending,
    });
    Ok(())
}

/// The values that the views can take, if there are no more of them than views.
fn scarce_values(views: &[View], store: &Store) -> Option<IntSet> {
    let mut union = IntSet::default();
    for &view in views {
        if store.size(view) > views.len() as u64 {
            return None;
        }
        let bounds = IntSet::range(store.min(view), store.max(view));
        if bounds.intersection(&union) != bounds {
            let own = store.values(view).map(|value| (value, value));
            union = IntSet::from_ranges(own.chain(union.ranges().iter().copied()));
        }
        if union.size() > views.len() as u128 {
            return None;
        }
    }
    Some(union)
}

struct AllDifferent {
    views: Box<[View]>,
    /// Indices of views. The first `pending` are those whose value has not been spread.
    order: Box<[u32]>,
    /// The inverse of `order`.
    places: Box<[u32]>,
    pending: Cell,
    newly_fixed: Vec<u32>,
}

impl Propagator for AllDifferent {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (index, &view) in self.views.iter().enumerate() {
            subscriptions.tagged(index).int(view, Wake::Fixed);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn advise(&mut self, tag: u32, _: Delta, _: &mut Advice<'_>) -> bool {
        self.newly_fixed.push(tag);
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let mut pending = context.cells.get(self.pending) as usize;
        while let Some(index) = self.newly_fixed.pop() {
            let place = self.places[index as usize] as usize;
            let Some(value) = context.value(self.views[index as usize]).filter(|_| place < pending)
            else {
                continue;
            };
            pending -= 1;
            self.places.swap(index as usize, self.order[pending] as usize);
            self.order.swap(place, pending);
            for &other in &self.order[..pending] {
                let view = self.views[other as usize];
                if context.contains(view, value) {
                    context.assert_lazy(view.differs(value), index)?;
                    if context.is_fixed(view) {
                        self.newly_fixed.push(other);
                    }
                }
            }
        }
        context.cells_mut().set(self.pending, pending as i64);
        Ok(Status::Fixpoint)
    }

    fn explain(&mut self, _: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let fixed = self.views[payload as usize];
        out.push(fixed.equals(past.min(fixed)));
    }
}
