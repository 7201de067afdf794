//! The greatest or the least of some variables. Only the loss of the best one costs a scan.

use super::function::Function;
use crate::local::state::{State, Wish};
use crate::model::Var;

/// Stands in the cell while the best value is not known.
const UNKNOWN: i64 = i64::MAX;

pub(super) struct Extremum {
    vars: Box<[Var]>,
    /// One for a maximum. Minus one turns a minimum into that.
    sign: i64,
    best: usize,
}

impl Extremum {
    pub(super) fn new(vars: &[Var], sign: i64, state: &mut State) -> Self {
        Self { vars: vars.into(), sign, best: state.allocate(1) }
    }
}

impl Function for Extremum {
    fn arguments(&self) -> Vec<Var> {
        self.vars.to_vec()
    }

    fn reset(&mut self, state: &mut State) {
        state.set(self.best, UNKNOWN);
    }

    fn update(&mut self, slot: usize, old: i64, state: &mut State) -> bool {
        let (best, value) = (state.get(self.best), self.sign * state.value(self.vars[slot]));
        let is_affected = value > best || self.sign * old == best;
        if is_affected {
            state.set(self.best, if value > best { value } else { UNKNOWN });
        }
        is_affected
    }

    fn value(&mut self, state: &mut State) -> Option<i64> {
        if state.get(self.best) == UNKNOWN {
            state.steps += self.vars.len() as u64 / 2;
            state.set(self.best, self.vars.iter().map(|&var| self.sign * state.value(var)).max()?);
        }
        Some(self.sign * state.get(self.best))
    }

    fn steer(&mut self, target: i64, state: &mut State) -> Option<Wish> {
        let must_rise = self.sign * (target - self.value(state)?) > 0;
        state.find(self.vars.len(), |index, state| {
            let var = self.vars[index];
            let is_beyond = self.sign * (state.value(var) - target) > 0;
            state.wish(var, target).filter(|_| must_rise || is_beyond)
        })
    }
}
