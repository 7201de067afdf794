//! The channel of a large `inverse`, without a literal for each pair of indices. Fixed values and
//! single removals cross it at once. A bound that moves removes a value from many entries of the
//! other array, and those find out when they next change.

use std::rc::Rc;

use super::changed::Changed;
use super::vacancies::{Direction, Payload, Vacancies, VacancyIndex, skip, skipped};
use crate::engine::{
    Advice, Atom, Context, Delta, Engine, Past, Priority, Propagation, Propagator, Status, Store,
    Subscriptions, View, Wake,
};

/// The indices of the arrays count from `firsts`.
pub(crate) fn post(
    engine: &mut Engine,
    arrays: &[Box<[View]>; 2],
    firsts: [i64; 2],
    vacancies: &mut VacancyIndex,
) {
    let entries = Rc::new(Entries { views: arrays.concat(), split: arrays[0].len(), firsts });
    for (index, &view) in entries.views.iter().enumerate() {
        vacancies.add(view, index, entries.clone());
    }
    let changed = Changed::all(entries.views.len());
    engine.add_propagator(Channel { entries, changed, removals: Vec::new() });
}

struct Entries {
    /// One array, and from `split` on the other.
    views: Vec<View>,
    split: usize,
    firsts: [i64; 2],
}

impl Entries {
    /// The atom that holds exactly when entry `index` is `value`, if that points into the other array.
    #[inline]
    fn mirror(&self, index: usize, value: i64) -> Option<Atom> {
        let (side, place, others) = match index.checked_sub(self.split) {
            None => (0, index, &self.views[self.split..]),
            Some(place) => (1, place, &self.views[..self.split]),
        };
        let other = usize::try_from(value.checked_sub(self.firsts[1 - side])?).ok()?;
        Some(others.get(other)?.equals(self.firsts[side] + place as i64))
    }
}

impl Vacancies for Entries {
    fn next(&self, index: usize, value: i64, direction: Direction, store: &Store) -> Option<i64> {
        let (step, view) = (direction.step(), self.views[index]);
        let mut values = (step * value..=store.max(direction.side(view))).map(|value| step * value);
        values.find(|&value| self.mirror(index, value).is_none_or(|mirror| !store.entails(!mirror)))
    }
}

struct Channel {
    entries: Rc<Entries>,
    changed: Changed,
    /// Entries, each with a value that it has lost.
    removals: Vec<(u32, i64)>,
}

impl Propagator for Channel {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (index, &view) in self.entries.views.iter().enumerate() {
            subscriptions.tagged(index).int(view, Wake::Domain);
        }
    }

    /// After `all_different`, which passes the taken values faster.
    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn advise(&mut self, index: u32, delta: Delta, store: &mut Advice<'_>) -> bool {
        let Delta::Removed { var, value } = delta else {
            self.changed.push(index);
            return true;
        };
        let value = self.entries.views[index as usize].value_in(Atom::Ne(var, value));
        let is_news =
            self.entries.mirror(index as usize, value).is_some_and(|atom| !store.entails(!atom));
        self.removals.extend(is_news.then_some((index, value)));
        is_news
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let entries = &*self.entries;
        while let Some(index) = self.changed.pop() {
            let view = entries.views[index];
            if !context.is_fixed(view) {
                let next = |value, way, store: &Store| entries.next(index, value, way, store);
                skip(view, Payload::new(index, 0), context, next)?;
            }
            if let Some(value) = context.value(view)
                && let Some(mirror) = entries.mirror(index, value)
            {
                context.assert(mirror, [view.equals(value)])?;
            }
        }
        while let Some((index, value)) = self.removals.pop() {
            let removal = entries.views[index as usize].differs(value);
            if let Some(mirror) = entries.mirror(index as usize, value)
                && context.entails(removal)
            {
                context.assert(!mirror, [removal])?;
            }
        }
        Ok(Status::Again)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let Payload { index, direction, .. } = Payload::unpack(payload);
        let values = skipped(self.entries.views[index], direction, atom, past, out);
        out.extend(values.filter_map(|value| self.entries.mirror(index, value)).map(|atom| !atom));
    }
}
