//! How often each value is taken among some variables.

use crate::local::state::State;
use crate::model::Var;

/// There is a counter for each value if there are at most this many for each variable.
const MAX_VALUES_PER_VAR: i64 = 64;

pub(super) struct Tally {
    pub(super) vars: Box<[Var]>,
    /// The cells with the values as last counted.
    copies: usize,
    /// The least value, the number of values, and the cell of the first counter.
    counters: Option<(i64, usize, usize)>,
}

impl Tally {
    pub(super) fn new(vars: &[Var], state: &mut State) -> Self {
        let min = vars.iter().map(|&var| state.bounds(var).0).min().unwrap_or(0);
        let width = vars.iter().map(|&var| state.bounds(var).1).max().unwrap_or(0) - min + 1;
        let counters = (width <= MAX_VALUES_PER_VAR * vars.len() as i64)
            .then(|| (min, width as usize, state.allocate(width as usize)));
        Self { vars: vars.into(), copies: state.allocate(vars.len()), counters }
    }

    /// Counts anew. For each variable, `visit` gets its value and how many before it have that.
    pub(super) fn reset(&self, state: &mut State, mut visit: impl FnMut(i64, i64)) {
        self.counters.iter().for_each(|&(_, width, first)| state.clear(first, width));
        (0..self.vars.len()).for_each(|slot| state.set(self.copies + slot, i64::MIN));
        for slot in 0..self.vars.len() {
            let (value, others) = self.enter(slot, state);
            visit(value, others);
        }
    }

    /// Counts a variable's new value in place of its old one. It returns both, each with the
    /// number of other variables that have it.
    #[inline]
    pub(super) fn update(&self, slot: usize, state: &mut State) -> [(i64, i64); 2] {
        let old = state.get(self.copies + slot);
        let left = (old, self.count(old, state) - 1);
        match self.counters {
            Some((min, _, first)) => state.add(first + (old - min) as usize, -1),
            None => state.set(self.copies + slot, i64::MIN),
        }
        [left, self.enter(slot, state)]
    }

    #[inline]
    fn enter(&self, slot: usize, state: &mut State) -> (i64, i64) {
        let value = state.value(self.vars[slot]);
        let others = self.count(value, state);
        state.set(self.copies + slot, value);
        if let Some((min, _, first)) = self.counters {
            state.add(first + (value - min) as usize, 1);
        }
        (value, others)
    }

    /// The value is in the domain of one of the variables.
    #[inline]
    pub(super) fn count(&self, value: i64, state: &mut State) -> i64 {
        if let Some((min, _, first)) = self.counters {
            return state.get(first + (value - min) as usize);
        }
        state.steps += self.vars.len() as u64 / 4;
        self.values(state).iter().filter(|&&other| other == value).count() as i64
    }

    pub(super) fn values<'a>(&self, state: &'a State) -> &'a [i64] {
        state.slice(self.copies, self.vars.len())
    }
}
