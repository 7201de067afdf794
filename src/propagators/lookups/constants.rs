//! Bounds consistent `element` on an array of constants. An entry is *supported* if the index can
//! take its place and the result its value. Each bound moves to the nearest supported entry, which is
//! found by going through the entries in order of place or of value, whichever are fewer.

use std::rc::Rc;

use super::facing;
use crate::engine::{
    Atom, Conflict, Context, Engine, Past, Priority, Propagation, Propagator, Status, Store,
    Subscriptions, View, Wake,
};
use crate::tuning::propagators::MAX_SIEVED_INDICES;

/// Which of the two variables is meant. A payload is twice this, plus the side.
const INDEX: usize = 0;
const RESULT: usize = 1;

/// Posts `values[index - first] = result` for each pair. Each index is already in range.
pub(crate) fn post(engine: &mut Engine, first: i64, values: Box<[i64]>, pairs: &[[View; 2]]) {
    let mut by_value: Box<[u32]> = (0..values.len() as u32).collect();
    by_value.sort_by_key(|&place| values[place as usize]);
    let array = Rc::new(Array { first, values, by_value });
    for &views in pairs {
        engine.add_propagator(Lookup { array: Rc::clone(&array), views, residues: [0; 4] });
    }
}

struct Array {
    first: i64,
    values: Box<[i64]>,
    /// The places, by ascending value.
    by_value: Box<[u32]>,
}

impl Array {
    /// The index and the value at a place.
    #[inline]
    fn entry(&self, place: u32) -> [i64; 2] {
        [self.first + i64::from(place), self.values[place as usize]]
    }

    #[inline]
    fn place(&self, index: i64) -> u32 {
        (index - self.first) as u32
    }

    /// The places of the values in `min..=max`.
    fn with_values(&self, min: i64, max: i64) -> &[u32] {
        let value = |place: &u32| self.values[*place as usize];
        let rest = &self.by_value[self.by_value.partition_point(|place| value(place) < min)..];
        &rest[..rest.partition_point(|place| value(place) <= max)]
    }
}

struct Lookup {
    array: Rc<Array>,
    /// The index and the result.
    views: [View; 2],
    /// By payload: the place that last supported the bound.
    residues: [u32; 4],
}

impl Lookup {
    #[inline]
    fn is_supported(&self, place: u32, store: &Store) -> bool {
        let [index, value] = self.array.entry(place);
        store.contains(self.views[INDEX], index) && store.contains(self.views[RESULT], value)
    }

    /// The lower bound that the entry at `place` allows the view facing this side.
    #[inline]
    fn bound_at(&self, place: u32, part: usize, side: usize) -> i64 {
        [1, -1][side] * self.array.entry(place)[part]
    }

    /// The supported entry that is nearest to a bound, and the steps that it took to find.
    fn nearest(&self, part: usize, side: usize, store: &Store) -> (Option<u32>, usize) {
        let [index, result] = self.views;
        let indices = store.values(facing(index, side));
        let mut by_index = indices.map(|index| self.array.place([1, -1][side] * index));
        let places = self.array.with_values(store.min(result), store.max(result));
        let mut by_value =
            (0..places.len()).map(|rank| places[[rank, places.len() - 1 - rank][side]]);
        let mut orders: [(&mut dyn Iterator<Item = u32>, usize); 2] =
            [(&mut by_index, store.size(index) as usize), (&mut by_value, places.len())];
        orders.swap(0, part);
        let [(own, own_count), (other, other_count)] = orders;
        let mut steps = 16;
        let mut is_supported = |place: &u32| {
            steps += 3;
            self.is_supported(*place, store)
        };
        let mut found = own.take(other_count).find(&mut is_supported);
        if found.is_none() && other_count < own_count {
            found = other.filter(is_supported).min_by_key(|&at| self.bound_at(at, part, side));
        }
        (found, steps)
    }

    fn narrow(&mut self, payload: usize, context: &mut Context<'_>) -> Result<(), Conflict> {
        let (part, side, residue) = (payload / 2, payload % 2, self.residues[payload]);
        let view = facing(self.views[part], side);
        if self.bound_at(residue, part, side) == context.min(view)
            && self.is_supported(residue, context)
        {
            return Ok(());
        }
        let (found, steps) = self.nearest(part, side, context);
        context.charge(steps);
        self.residues[payload] = found.unwrap_or(residue);
        let bound = found.map_or(context.max(view) + 1, |place| self.bound_at(place, part, side));
        context.assert_lazy(view.at_least(bound), payload as u32)
    }

    /// Removes each index whose value the result cannot take.
    fn sieve(&self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let [index, result] = self.views;
        let mut next = Some(context.min(index));
        while let Some(at) = next {
            let [_, value] = self.array.entry(self.array.place(at));
            context.charge(3);
            if !context.contains(result, value) {
                context.assert(index.differs(at), [result.differs(value)])?;
            }
            next = context.next_value(index, at + 1);
        }
        Ok(())
    }
}

impl Propagator for Lookup {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        self.views.iter().for_each(|&view| subscriptions.int(view, Wake::Any));
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let [index, result] = self.views;
        if let Some(at) = context.value(index) {
            let [_, value] = self.array.entry(self.array.place(at));
            context.assert(result.equals(value), [index.equals(at)])?;
            return Ok(Status::Subsumed);
        }
        context.charge(16);
        (0..4).try_for_each(|payload| self.narrow(payload, context))?;
        if context.size(index) <= MAX_SIEVED_INDICES {
            self.sieve(context)?;
        }
        Ok(Status::Again)
    }

    /// The values that the bound passed, and the bounds of the other variable, make a rectangle.
    /// Each entry in it lay in a hole.
    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let (part, side) = (payload as usize / 2, payload as usize % 2);
        let (view, other) = (facing(self.views[part], side), self.views[1 - part]);
        let mut ranges = self.views.map(|view| [past.min(view), past.max(view)]);
        let [min, max] = ranges[1 - part];
        out.extend([view.at_least(past.min(view)), other.at_least(min), other.at_most(max)]);
        ranges[part][1 - side] = [1, -1][side] * (view.value_in(atom) - 1);

        let mut exclude = |place: u32| {
            let entry = self.array.entry(place);
            if entry.iter().zip(ranges).all(|(at, [min, max])| (min..=max).contains(at)) {
                let holes = [INDEX, RESULT].map(|part| self.views[part].differs(entry[part]));
                let dated = holes.into_iter().filter_map(|hole| Some((past.since(hole)?, hole)));
                let (since, hole) = dated.min_by_key(|dated| dated.0).expect("it had no support");
                out.extend((since > 0 && out.last() != Some(&hole)).then_some(hole));
            }
        };
        let [first, last] = ranges[INDEX].map(|index| self.array.place(index));
        let places = self.array.with_values(ranges[RESULT][0], ranges[RESULT][1]);
        if places.len() <= (last - first) as usize {
            places.iter().copied().for_each(&mut exclude);
        } else {
            (first..=last).for_each(exclude);
        }
    }
}
