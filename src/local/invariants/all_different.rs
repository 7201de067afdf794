//! `all_different`, whose violation is the number of equal pairs, and `nvalue`.

use rustc_hash::FxHashSet;

use super::function::Function;
use super::invariant::Invariant;
use super::tally::Tally;
use crate::local::state::{State, Wish};
use crate::model::{IntSet, Var};

/// The search for an unused value gives up after this many.
const MAX_TRIES: usize = 5_000;

pub(super) struct AllDifferent {
    tally: Tally,
    except: IntSet,
    pairs: usize,
}

impl AllDifferent {
    pub(super) fn new(vars: &[Var], except: &IntSet, state: &mut State) -> Self {
        Self { tally: Tally::new(vars, state), except: except.clone(), pairs: state.allocate(1) }
    }

    fn clashes(&self, value: i64, others: i64) -> i64 {
        if others == 0 || self.except.contains(value) { 0 } else { others }
    }
}

/// A value of `var` that `is_good`.
fn find_value(
    var: Var,
    state: &mut State,
    mut is_good: impl FnMut(i64, &mut State) -> bool,
) -> Option<i64> {
    let ((min, max), mut tries) = (state.bounds(var), 0..MAX_TRIES);
    let found = state.find((max - min + 1) as usize, |offset, state| {
        let value = min + offset as i64;
        let is_found = state.allows(var, value) && is_good(value, state);
        (is_found || tries.next().is_none()).then(|| is_found.then_some(value))
    });
    found.flatten()
}

impl Invariant for AllDifferent {
    fn inputs(&self) -> Vec<Var> {
        self.tally.vars.to_vec()
    }

    fn reset(&mut self, state: &mut State) {
        let mut pairs = 0;
        self.tally.reset(state, |value, others| pairs += self.clashes(value, others));
        state.set(self.pairs, pairs);
    }

    fn update(&mut self, slot: usize, _: i64, state: &mut State) -> bool {
        let [lost, made] = self.tally.update(slot, state).map(|(v, n)| self.clashes(v, n));
        state.add(self.pairs, made - lost);
        made != lost
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        state.get(self.pairs)
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        let var = state.find(self.tally.vars.len(), |slot, state| {
            let (var, value) = (self.tally.vars[slot], state.value(self.tally.vars[slot]));
            let clashes = self.clashes(value, self.tally.count(value, state) - 1);
            (clashes > 0 && state.can_move(var)).then_some(var)
        })?;
        let is_free =
            |value, state: &mut State| self.clashes(value, self.tally.count(value, state)) == 0;
        match find_value(var, state, is_free) {
            Some(value) if state.rng.u8(..8) > 0 => state.wish(var, value),
            _ => state.random_wish(var),
        }
    }

    fn kept_vars(&self) -> Vec<Var> {
        self.inputs()
    }

    /// Swaps with the variable that has the value.
    fn complete(&mut self, index: usize, value: i64, state: &mut State, out: &mut Vec<Wish>) {
        let vars = &self.tally.vars;
        if self.tally.count(value, state) == 1
            && let Some(other) = self.tally.values(state).iter().position(|&taken| taken == value)
        {
            state.steps += other as u64 / 4;
            out.extend([(vars[index], value), (vars[other], state.value(vars[index]))]);
        }
    }

    /// The variables that cannot move choose first, and then those with few values.
    fn construct(&mut self, state: &mut State, out: &mut Vec<Wish>) {
        let (mut vars, mut taken) = (self.inputs(), FxHashSet::default());
        vars.sort_by_key(|&var| (state.can_move(var), state.domain(var).size()));
        vars.retain(|&var| {
            !self.except.contains(state.value(var)) && !taken.insert(state.value(var))
        });
        for var in vars {
            let is_free = |value, _: &mut State| self.except.contains(value) || taken.insert(value);
            out.extend(find_value(var, state, is_free).map(|value| (var, value)));
        }
    }
}

pub(super) struct ValueCount {
    tally: Tally,
    count: usize,
}

impl ValueCount {
    pub(super) fn new(vars: &[Var], state: &mut State) -> Self {
        Self { tally: Tally::new(vars, state), count: state.allocate(1) }
    }
}

impl Function for ValueCount {
    fn arguments(&self) -> Vec<Var> {
        self.tally.vars.to_vec()
    }

    fn reset(&mut self, state: &mut State) {
        let mut count = 0;
        self.tally.reset(state, |_, others| count += i64::from(others == 0));
        state.set(self.count, count);
    }

    fn update(&mut self, slot: usize, _: i64, state: &mut State) -> bool {
        let [lost, made] = self.tally.update(slot, state).map(|entry| i64::from(entry.1 == 0));
        state.add(self.count, made - lost);
        made != lost
    }

    fn value(&mut self, state: &mut State) -> Option<i64> {
        Some(state.get(self.count))
    }

    /// For fewer values, a variable with a rare one takes a used one, and the other way round.
    fn steer(&mut self, target: i64, state: &mut State) -> Option<Wish> {
        let (vars, wants_fewer) = (&self.tally.vars, target < state.get(self.count));
        let samples = (0..8).filter_map(|_| {
            let var = *state.rng.choice(&vars[..]).filter(|&&var| state.can_move(var))?;
            let count = self.tally.count(state.value(var), state);
            Some((if wants_fewer { count } else { -count }, var))
        });
        let (_, var) = samples.min_by_key(|sample| sample.0)?;
        let old = state.value(var);
        let value = find_value(var, state, |value, state| {
            value != old && (self.tally.count(value, state) > 0) == wants_fewer
        });
        state.wish(var, value?)
    }
}
