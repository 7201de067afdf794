//! A linear constraint, which is also what a clause becomes. The network keeps its *excess*:
//! the sum of its terms, less the right-hand side.

use num_integer::Integer;

use crate::local::state::{State, Wish};
use crate::model::{Control, Relation, Var};

/// What a row computes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::local) enum Output {
    None,
    /// The literal of its control.
    Truth,
    /// A term that is not among the others. An inequality makes it as large as it may be.
    Term(i64, Var),
}

pub(in crate::local) struct Row {
    pub(in crate::local) terms: Box<[(i64, Var)]>,
    pub(in crate::local) relation: Relation,
    pub(in crate::local) rhs: i64,
    pub(in crate::local) control: Control,
    pub(in crate::local) output: Output,
}

impl Row {
    pub(in crate::local) fn excess(&self, state: &State) -> i64 {
        self.terms.iter().map(|&(weight, var)| weight * state.value(var)).sum::<i64>() - self.rhs
    }

    /// Computes the output, and returns the violation.
    #[inline]
    pub(in crate::local) fn evaluate(&self, mut excess: i64, state: &mut State) -> i64 {
        match (self.output, self.control) {
            (Output::Truth, Control::If(literal) | Control::Iff(literal)) => {
                let value = (self.distance(excess) == 0) == literal.positive;
                state.compute(literal.var, value.into());
                return 0;
            }
            (Output::Term(weight, var), Control::If(literal)) if !state.is_true(literal) => {
                state.compute(var, weight.signum() * i64::MAX);
                return 0;
            }
            (Output::Term(weight, var), _) => {
                let steps = match weight.abs() {
                    1 => -excess,
                    size => Integer::div_floor(&-excess, &size),
                };
                excess += weight * state.compute(var, steps * weight.signum());
            }
            _ => {}
        }
        match self.control {
            Control::If(literal) if !state.is_true(literal) => 0,
            Control::Iff(literal) if !state.is_true(literal) => match self.relation {
                Relation::Le => (1 - excess).max(0),
                Relation::Eq => (excess == 0).into(),
                Relation::Ne => excess.abs(),
            },
            _ => self.distance(excess),
        }
    }

    #[inline]
    fn distance(&self, excess: i64) -> i64 {
        match self.relation {
            Relation::Le => excess.max(0),
            Relation::Eq => excess.abs(),
            Relation::Ne => (excess == 0).into(),
        }
    }

    pub(in crate::local) fn unit(&self, state: &State) -> f64 {
        if self.relation == Relation::Ne { 1.0 } else { usual_change(&self.terms, state) }
    }

    pub(in crate::local) fn mend(&self, excess: i64, state: &mut State) -> Option<Wish> {
        let own = match self.output {
            Output::Term(weight, var) => weight * state.value(var),
            _ => 0,
        };
        let (Control::If(literal) | Control::Iff(literal)) = self.control else {
            return self.make(true, excess + own, state);
        };
        let truth = state.is_true(literal);
        let flip = state.wish_for(if truth { !literal } else { literal });
        if flip.is_some() && state.rng.bool() {
            return flip;
        }
        self.make(truth, excess + own, state).or(flip)
    }

    pub(in crate::local) fn steer(
        &self,
        excess: i64,
        wish: Wish,
        state: &mut State,
    ) -> Option<Wish> {
        match (self.output, self.control) {
            (Output::Truth, Control::If(literal) | Control::Iff(literal)) => {
                self.make((wish.1 == 1) == literal.positive, excess, state)
            }
            (Output::Term(..), Control::If(literal)) if state.rng.bool() => {
                state.wish_for(if state.is_true(literal) { !literal } else { literal })
            }
            (Output::Term(weight, _), _) => self.shift(-weight * wish.1 - excess, state),
            _ => None,
        }
    }

    /// A change that gives the comparison this `truth`, which it has not.
    fn make(&self, truth: bool, excess: i64, state: &mut State) -> Option<Wish> {
        match (self.relation, truth) {
            (Relation::Le, false) => self.shift(1 - excess, state),
            (Relation::Le | Relation::Eq, true) | (Relation::Ne, false) => {
                self.shift(-excess, state)
            }
            _ => {
                state.find(self.terms.len(), |index, state| state.random_wish(self.terms[index].1))
            }
        }
    }

    /// A change to one term that adds `change` to the sum, or as much of that as it can.
    fn shift(&self, change: i64, state: &mut State) -> Option<Wish> {
        // Among many terms, no single one need do it all.
        let is_shared = self.terms.len() > 3 && state.rng.u8(..4) == 0;
        let size = if is_shared { state.part_of(change.abs()) } else { change.abs() };
        let wish = |index: usize, state: &mut State| {
            let (weight, var) = self.terms[index];
            let sign = change.signum() * weight.signum();
            let (min, max) = state.bounds(var);
            let value = state.value(var);
            if value == if sign > 0 { max } else { min } {
                return None;
            }
            let steps = if max - min == 1 { 1 } else { Integer::div_ceil(&size, &weight.abs()) };
            state.wish(var, value + sign * steps)
        };
        // A scan favours the terms that follow a long run of stuck ones.
        for _ in 0..self.terms.len().min(32) / 4 {
            if let found @ Some(_) = wish(state.rng.usize(..self.terms.len()), state) {
                return found;
            }
        }
        state.find(self.terms.len(), wish)
    }
}

/// The mean effect on a sum of a modest change to one term.
pub(in crate::local) fn usual_change(terms: &[(i64, Var)], state: &State) -> f64 {
    let effect = |&(weight, var): &(i64, Var)| {
        let (min, max) = state.bounds(var);
        weight.unsigned_abs() as f64 * ((max - min) as f64).sqrt()
    };
    (terms.iter().map(effect).sum::<f64>() / terms.len().max(1) as f64).max(1.0)
}
