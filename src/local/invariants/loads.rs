//! Cardinalities and the loads of bins. The violation adds up the distances between each load and
//! its total.

use super::invariant::Invariant;
use crate::local::state::{State, Wish};
use crate::model::{self, Var};

pub(super) struct Loads {
    vars: Box<[Var]>,
    weights: Box<[i64]>,
    /// Each value with its total, in ascending order of the values, which may repeat.
    bins: Vec<(i64, Var)>,
    /// Two cells for each bin, with its load and its violation, and then one for the sum of those.
    cells: usize,
    /// The bins that have changed since it was evaluated.
    changed: Vec<usize>,
}

impl Loads {
    pub(super) fn new(loads: &model::Loads, state: &mut State) -> Self {
        let mut bins: Vec<_> =
            loads.values.iter().copied().zip(loads.totals.iter().copied()).collect();
        bins.sort_unstable();
        let (vars, weights) = (loads.vars.clone(), loads.weights.clone());
        Self { vars, weights, cells: state.allocate(2 * bins.len() + 1), bins, changed: Vec::new() }
    }

    fn add(&mut self, value: i64, weight: i64, state: &mut State) {
        let mut bin = self.bins.partition_point(|bin| bin.0 < value);
        while self.bins.get(bin).is_some_and(|bin| bin.0 == value) {
            state.add(self.cells + 2 * bin, weight);
            self.changed.push(bin);
            bin += 1;
        }
    }

    /// Moves an item into or out of `bin`, so that its load gets nearer to `target`.
    fn approach(&self, bin: usize, target: i64, state: &mut State) -> Option<Wish> {
        let (value, lack) = (self.bins[bin].0, target - state.get(self.cells + 2 * bin));
        state.find(self.vars.len(), |slot, state| {
            let var = self.vars[slot];
            match (state.value(var) == value, lack.signum() * self.weights[slot].signum()) {
                (true, -1) => state.random_wish(var),
                (false, 1) => state.wish(var, value).filter(|wish| wish.1 == value),
                _ => None,
            }
        })
    }
}

impl Invariant for Loads {
    fn inputs(&self) -> Vec<Var> {
        self.vars.iter().copied().chain(self.bins.iter().map(|bin| bin.1)).collect()
    }

    fn reset(&mut self, state: &mut State) {
        state.clear(self.cells, 2 * self.bins.len() + 1);
        for slot in 0..self.vars.len() {
            self.add(state.value(self.vars[slot]), self.weights[slot], state);
        }
        self.changed = (0..self.bins.len()).collect();
    }

    fn update(&mut self, slot: usize, old: i64, state: &mut State) -> bool {
        state.steps += 8;
        match slot.checked_sub(self.vars.len()) {
            Some(bin) => self.changed.push(bin),
            None => {
                self.add(old, -self.weights[slot], state);
                self.add(state.value(self.vars[slot]), self.weights[slot], state);
            }
        }
        true
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        let sum = self.cells + 2 * self.bins.len();
        for bin in self.changed.drain(..) {
            let load = state.get(self.cells + 2 * bin);
            let miss = (state.compute(self.bins[bin].1, load) - load).abs();
            let change = miss - state.get(self.cells + 2 * bin + 1);
            if change != 0 {
                state.add(self.cells + 2 * bin + 1, change);
                state.add(sum, change);
            }
        }
        state.get(sum)
    }

    fn unit(&self, _: &State) -> f64 {
        let sum: i64 = self.weights.iter().map(|weight| weight.abs()).sum();
        (sum as f64 / self.weights.len().max(1) as f64).max(1.0)
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        let bin = state.find(self.bins.len(), |bin, state| {
            (state.get(self.cells + 2 * bin + 1) > 0).then_some(bin)
        })?;
        let (total, load) = (self.bins[bin].1, state.get(self.cells + 2 * bin));
        let follow = state.wish(total, load).filter(|wish| wish.1 == load && state.rng.bool());
        follow.or_else(|| self.approach(bin, state.value(total), state))
    }

    fn steer(&mut self, (total, target): Wish, state: &mut State) -> Option<Wish> {
        self.approach(self.bins.iter().position(|bin| bin.1 == total)?, target, state)
    }

    fn kept_vars(&self) -> Vec<Var> {
        self.vars.to_vec()
    }

    /// Swaps with an item of the other bin. Where that bin may grow, half the moves do not.
    fn complete(&mut self, slot: usize, value: i64, state: &mut State, out: &mut Vec<Wish>) {
        let bin = self.bins.iter().find(|bin| bin.0 == value);
        if bin.is_none_or(|bin| !state.is_fixed(bin.1)) && state.rng.bool() {
            return;
        }
        let (var, old) = (self.vars[slot], state.value(self.vars[slot]));
        let other = state.find(self.vars.len(), |other, state| {
            let other = self.vars[other];
            (state.value(other) == value && state.allows(other, old)).then_some(other)
        });
        out.extend(other.into_iter().flat_map(|other| [(var, value), (other, old)]));
    }
}
