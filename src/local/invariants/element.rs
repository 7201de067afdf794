//! A look-up in an array of one or two dimensions.

use std::sync::Arc;

use smallvec::SmallVec;

use super::function::Function;
use crate::local::state::{State, Wish};
use crate::model::Var;

/// A constant array gets sorted if its index has at most this many values.
const MAX_SORTED: u128 = 3_000;
/// A wish for a lower entry may get any of this many lowest ones, as in the neighbour lists of
/// heuristics for tours.
const NEIGHBOURS: usize = 7;
/// Without an order, this many entries are compared.
const SAMPLES: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub(super) index: Var,
    pub(super) first: i64,
    pub(super) length: usize,
}

pub(super) struct Element {
    axes: SmallVec<[Axis; 2]>,
    array: Arc<[Var]>,
    is_constant: bool,
    /// The constant entries that a single index can reach, each with its place. It is made on demand.
    sorted: Vec<(i64, u32)>,
}

impl Element {
    pub(super) fn new(axes: &[Axis], array: &Arc<[Var]>, state: &State) -> Self {
        let is_constant = array.iter().all(|&var| state.is_fixed(var));
        Self { axes: axes.into(), array: Arc::clone(array), is_constant, sorted: Vec::new() }
    }

    #[inline]
    fn place(&self, value: impl Fn(Var) -> i64) -> Option<usize> {
        self.axes.iter().try_fold(0, |place, axis| {
            let offset = usize::try_from(value(axis.index).checked_sub(axis.first)?).ok()?;
            (offset < axis.length).then_some(place * axis.length + offset)
        })
    }

    fn steer_by_order(&mut self, target: i64, now: i64, state: &mut State) -> Option<Wish> {
        let Axis { index, first, length } = self.axes[0];
        if self.sorted.is_empty() {
            let places =
                (0..length as u32).filter(|&at| state.allows(index, first + i64::from(at)));
            self.sorted = places.map(|at| (state.value(self.array[at as usize]), at)).collect();
            self.sorted.sort_unstable();
            state.steps += 8 * length as u64;
        }
        let (sorted, count) = (&self.sorted, self.sorted.len());
        let rank = |value: i64| sorted.partition_point(|entry| entry.0 < value);
        let exact = (state.rng.u8(..4) == 0).then(|| rank(target)..rank(target + 1));
        let places = match exact.filter(|places| !places.is_empty()) {
            Some(places) => places,
            None if target >= now => rank(now + 1)..count,
            None if count > 4 * NEIGHBOURS && state.rng.u8(..3) > 0 => 0..NEIGHBOURS,
            None => 0..rank(now),
        };
        state.steps += 10;
        let (_, place) = *state.rng.choice(&sorted[places])?;
        state.wish(index, first + i64::from(place))
    }

    fn steer_by_samples(&self, target: i64, state: &mut State) -> Option<Wish> {
        state.find(self.axes.len(), |axis, state| {
            let index = self.axes[axis].index;
            let miss = |wish: Wish, state: &State| {
                let place = self.place(|var| if var == index { wish.1 } else { state.value(var) });
                place.map_or(u64::MAX, |place| state.value(self.array[place]).abs_diff(target))
            };
            state.steps += 5 * SAMPLES as u64;
            let samples = (0..SAMPLES)
                .filter_map(|_| state.random_wish(index).map(|wish| (miss(wish, state), wish)));
            samples.min_by_key(|sample| sample.0).map(|sample| sample.1)
        })
    }
}

impl Function for Element {
    fn arguments(&self) -> Vec<Var> {
        let entries = if self.is_constant { &[] } else { &self.array[..] };
        self.axes.iter().map(|axis| axis.index).chain(entries.iter().copied()).collect()
    }

    fn update(&mut self, slot: usize, _: i64, state: &mut State) -> bool {
        let entry = slot.checked_sub(self.axes.len());
        entry.is_none() || entry == self.place(|var| state.value(var))
    }

    fn value(&mut self, state: &mut State) -> Option<i64> {
        Some(state.value(self.array[self.place(|var| state.value(var))?]))
    }

    fn steer(&mut self, target: i64, state: &mut State) -> Option<Wish> {
        let Some(place) = self.place(|var| state.value(var)) else {
            return self.steer_by_samples(target, state);
        };
        if let ([axis], true) = (&self.axes[..], self.is_constant)
            && (!self.sorted.is_empty() || state.domain(axis.index).size() <= MAX_SORTED)
        {
            return self.steer_by_order(target, state.value(self.array[place]), state);
        }
        let direct = state.wish(self.array[place], target);
        if direct.is_some() && state.rng.u8(..3) > 0 {
            return direct;
        }
        self.steer_by_samples(target, state).or(direct)
    }
}
