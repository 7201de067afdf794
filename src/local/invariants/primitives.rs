//! Functions of a few arguments, which are cheaper to work out anew than to update.

use super::function::Function;
use crate::local::state::{State, Wish, nearest};
use crate::model::{IntSet, Literal, Operation, Var};

/// Where a function has no simple inverse, this many random changes are compared.
const SAMPLES: usize = 4;

pub(super) struct Arithmetic(pub(super) Operation, pub(super) [Var; 2]);

impl Function for Arithmetic {
    fn arguments(&self) -> Vec<Var> {
        self.1.into()
    }

    fn value(&mut self, state: &mut State) -> Option<i64> {
        self.0.apply(state.value(self.1[0]), state.value(self.1[1]))
    }

    fn steer(&mut self, target: i64, state: &mut State) -> Option<Wish> {
        let Self(operation, vars) = *self;
        let values = vars.map(|var| state.value(var));
        state.find(2, |side, state| {
            let (var, other) = (vars[side], values[1 - side]);
            let inverse = match (operation, side) {
                (Operation::Times, _) if vars[0] == vars[1] => Some(target.max(0).isqrt()),
                (Operation::Times, _) => target.checked_div(other),
                (Operation::Div, 0) => target.checked_mul(other),
                (Operation::Div, _) => other.checked_div(target),
                (Operation::Mod, 0) => values[0].checked_rem(other).map(|r| values[0] - r + target),
                _ => None,
            };
            inverse.and_then(|value| state.wish(var, value)).or_else(|| {
                let miss = |wish: &Wish| {
                    let [left, right] =
                        [0, 1].map(|i| if vars[i] == var { wish.1 } else { values[i] });
                    operation.apply(left, right).map_or(u64::MAX, |value| value.abs_diff(target))
                };
                (0..SAMPLES).filter_map(|_| state.random_wish(var)).min_by_key(miss)
            })
        })
    }
}

pub(super) struct Abs(pub(super) Var);

impl Function for Abs {
    fn arguments(&self) -> Vec<Var> {
        vec![self.0]
    }

    fn value(&mut self, state: &mut State) -> Option<i64> {
        Some(state.value(self.0).abs())
    }

    fn steer(&mut self, target: i64, state: &mut State) -> Option<Wish> {
        let is_negative = (state.value(self.0) < 0) != (state.rng.u8(..4) == 0);
        let value = if is_negative { -target } else { target };
        state.wish(self.0, value).or_else(|| state.wish(self.0, -value))
    }
}

pub(super) struct Member {
    var: Var,
    /// The values of its domain that are not in the set, and those that are.
    sides: [IntSet; 2],
}

impl Member {
    pub(super) fn new(var: Var, set: &IntSet, state: &State) -> Self {
        let domain = state.domain(var);
        Self { var, sides: [domain.intersection(&set.complement()), domain.intersection(set)] }
    }
}

impl Function for Member {
    fn arguments(&self) -> Vec<Var> {
        vec![self.var]
    }

    fn value(&mut self, state: &mut State) -> Option<i64> {
        Some(self.sides[1].contains(state.value(self.var)).into())
    }

    fn steer(&mut self, target: i64, state: &mut State) -> Option<Wish> {
        let side = &self.sides[target as usize];
        let (min, max) = side.bounds()?;
        let near = if state.rng.bool() { state.value(self.var) } else { state.rng.i64(min..=max) };
        state.wish(self.var, nearest(side, near))
    }
}

pub(super) struct Parity(pub(super) Box<[Literal]>);

impl Function for Parity {
    fn arguments(&self) -> Vec<Var> {
        self.0.iter().map(|literal| literal.var).collect()
    }

    fn value(&mut self, state: &mut State) -> Option<i64> {
        state.steps += self.0.len() as u64;
        Some(self.0.iter().filter(|&&literal| state.is_true(literal)).count() as i64 % 2)
    }

    fn steer(&mut self, _: i64, state: &mut State) -> Option<Wish> {
        state.find(self.0.len(), |index, state| state.random_wish(self.0[index].var))
    }
}
