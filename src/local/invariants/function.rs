//! Constraints that give a result for their arguments. The violation is the distance between the
//! two, so it is zero where the constraint defines the result and its domain allows that.

use super::invariant::Invariant;
use crate::local::state::{State, Wish};
use crate::model::{Control, Var};

/// A greater distance says nothing more, and could overflow.
const MAX_DISTANCE: u64 = 1 << 41;

pub(super) trait Function {
    fn arguments(&self) -> Vec<Var>;

    fn reset(&mut self, _state: &mut State) {}

    /// Hears that an argument has changed from `old`, and says whether the value may have.
    fn update(&mut self, _slot: usize, _old: i64, _state: &mut State) -> bool {
        true
    }

    /// `None` where it is undefined.
    fn value(&mut self, state: &mut State) -> Option<i64>;

    /// A change that may bring its value to `target`, or nearer.
    fn steer(&mut self, target: i64, state: &mut State) -> Option<Wish>;
}

/// `function = result`.
pub(super) struct Equation<F> {
    function: F,
    result: Var,
}

impl<F: Function + 'static> Equation<F> {
    pub(super) fn boxed(function: F, result: Var) -> Box<dyn Invariant> {
        Box::new(Self { function, result })
    }
}

impl<F: Function> Invariant for Equation<F> {
    fn inputs(&self) -> Vec<Var> {
        [vec![self.result], self.function.arguments()].concat()
    }

    fn reset(&mut self, state: &mut State) {
        self.function.reset(state);
    }

    fn update(&mut self, slot: usize, old: i64, state: &mut State) -> bool {
        slot == 0 || self.function.update(slot - 1, old, state)
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        let value = self.function.value(state);
        let result = state.compute(self.result, value.unwrap_or(0));
        value.map_or(1, |value| value.abs_diff(result).min(MAX_DISTANCE) as i64)
    }

    fn unit(&self, state: &State) -> f64 {
        let (min, max) = state.bounds(self.result);
        ((max - min) as f64).sqrt().max(1.0)
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        let value = self.function.value(state).filter(|&value| state.allows(self.result, value));
        let follow = value.and_then(|value| state.wish(self.result, value));
        if follow.is_some() && state.rng.bool() {
            return follow;
        }
        self.function.steer(state.value(self.result), state).or(follow)
    }

    fn steer(&mut self, wish: Wish, state: &mut State) -> Option<Wish> {
        self.function.steer(wish.1, state)
    }
}

/// A function whose value is zero or one, under a control.
pub(super) struct Condition<F> {
    function: F,
    control: Control,
}

impl<F: Function + 'static> Condition<F> {
    pub(super) fn boxed(function: F, control: Control) -> Box<dyn Invariant> {
        Box::new(Self { function, control })
    }
}

impl<F: Function> Invariant for Condition<F> {
    fn inputs(&self) -> Vec<Var> {
        let mut inputs = self.function.arguments();
        inputs.extend(self.control.literal().map(|literal| literal.var));
        inputs
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        let holds = self.function.value(state) == Some(1);
        let Some(literal) = self.control.literal() else { return (!holds).into() };
        state.compute(literal.var, (holds == literal.positive).into());
        let is_excused = holds && matches!(self.control, Control::If(_));
        (holds != state.is_true(literal) && !is_excused).into()
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        let Some(literal) = self.control.literal() else { return self.function.steer(1, state) };
        let truth = state.is_true(literal);
        let flip = state.wish_for(if truth { !literal } else { literal });
        if flip.is_some() && state.rng.bool() {
            return flip;
        }
        self.function.steer(truth.into(), state).or(flip)
    }

    fn steer(&mut self, wish: Wish, state: &mut State) -> Option<Wish> {
        let truth = (wish.1 == 1) == self.control.literal()?.positive;
        self.function.steer(truth.into(), state)
    }
}
