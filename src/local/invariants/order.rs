//! `lex_less` and `value_precede`. Each is decided at one place, and changes after it cost nothing.

use super::invariant::Invariant;
use crate::local::state::{State, Wish};
use crate::model::Var;

pub(super) enum Rule {
    Lex { pairs: Box<[[Var; 2]]>, is_strict: bool },
    Precede { before: i64, after: i64, vars: Box<[Var]> },
}

pub(super) struct Order {
    order: Rule,
    /// The cell with the place that decides it, or with a place before which none does.
    place: usize,
}

impl Order {
    pub(super) fn new(order: Rule, state: &mut State) -> Self {
        Self { order, place: state.allocate(1) }
    }

    /// Whether the constraint holds, if this place is the first to have a say and has one.
    fn verdict(&self, place: usize, state: &State) -> Option<bool> {
        match &self.order {
            Rule::Lex { pairs, is_strict } => match pairs.get(place) {
                Some(pair) => {
                    let [left, right] = pair.map(|var| state.value(var));
                    (left != right).then_some(left < right)
                }
                None => Some(!is_strict),
            },
            Rule::Precede { before, after, vars } => match vars.get(place) {
                Some(&var) if state.value(var) == *after => Some(false),
                Some(&var) if state.value(var) != *before => None,
                _ => Some(true),
            },
        }
    }
}

impl Invariant for Order {
    fn inputs(&self) -> Vec<Var> {
        match &self.order {
            Rule::Lex { pairs, .. } => pairs.concat(),
            Rule::Precede { vars, .. } => vars.to_vec(),
        }
    }

    fn reset(&mut self, state: &mut State) {
        state.set(self.place, 0);
    }

    fn update(&mut self, slot: usize, _: i64, state: &mut State) -> bool {
        let place = if let Rule::Lex { .. } = self.order { slot / 2 } else { slot } as i64;
        let matters = place <= state.get(self.place);
        if matters {
            state.set(self.place, place);
        }
        matters
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        let mut place = state.get(self.place) as usize;
        loop {
            if let Some(holds) = self.verdict(place, state) {
                state.set(self.place, place as i64);
                return (!holds).into();
            }
            (place, state.steps) = (place + 1, state.steps + 1);
        }
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        let last = state.get(self.place) as usize;
        let place = if state.rng.bool() { last } else { state.rng.usize(..=last) };
        match &self.order {
            Rule::Lex { pairs, .. } => {
                let ([left, right], gap) = (*pairs.get(place)?, i64::from(place < last));
                let lower = state.wish(left, state.value(right) - gap);
                let raise = state.wish(right, state.value(left) + gap);
                if state.rng.bool() { lower.or(raise) } else { raise.or(lower) }
            }
            Rule::Precede { before, vars, .. } => {
                let var = *vars.get(place)?;
                state.wish(var, *before).or_else(|| state.random_wish(var))
            }
        }
    }
}
