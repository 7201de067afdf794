//! `sort`. The violation counts the places at which the second array is not the first in order.

use super::invariant::Invariant;
use crate::local::state::{State, Wish};
use crate::model::Var;

pub(super) struct Sort {
    /// In the order of their values when it last looked, which the next sort finds nearly right.
    ranked: Vec<Var>,
    sorted: Box<[Var]>,
}

impl Sort {
    pub(super) fn new(vars: &[Var], sorted: &[Var]) -> Self {
        Self { ranked: vars.into(), sorted: sorted.into() }
    }

    fn rank(&mut self, state: &mut State) {
        self.ranked.sort_by_key(|&var| state.value(var));
        state.steps += 3 * self.ranked.len() as u64;
    }
}

impl Invariant for Sort {
    fn inputs(&self) -> Vec<Var> {
        [&self.ranked[..], &self.sorted].concat()
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        self.rank(state);
        let pairs = self.ranked.iter().zip(&self.sorted);
        pairs
            .filter(|&(&var, &place)| state.compute(place, state.value(var)) != state.value(var))
            .count() as i64
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        self.rank(state);
        state.find(2 * self.ranked.len(), |at, state| {
            let pair = [self.ranked[at / 2], self.sorted[at / 2]];
            state.wish(pair[at % 2], state.value(pair[1 - at % 2]))
        })
    }

    fn steer(&mut self, (result, target): Wish, state: &mut State) -> Option<Wish> {
        self.rank(state);
        state.wish(self.ranked[self.sorted.iter().position(|&var| var == result)?], target)
    }
}
