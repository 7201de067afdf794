//! What local search asks of a constraint.

use crate::local::state::{State, Wish};
use crate::model::Var;

/// Keeps a constraint's violation, and the variables that it defines, up to date. All that must be
/// taken back with a move is in the cells of the [`State`].
pub(in crate::local) trait Invariant {
    /// The variables to watch. The place of one in this list is its *slot*.
    fn inputs(&self) -> Vec<Var>;

    /// Works out its cells from the values alone.
    fn reset(&mut self, _state: &mut State) {}

    /// Hears that an input has changed from `old`, and says whether it must be evaluated.
    fn update(&mut self, _slot: usize, _old: i64, _state: &mut State) -> bool {
        true
    }

    /// [Computes](State::compute) its results. It returns the violation, which is zero exactly
    /// if the constraint holds.
    fn evaluate(&mut self, state: &mut State) -> i64;

    /// A usual size for the violation that one change brings.
    fn unit(&self, _state: &State) -> f64 {
        1.0
    }

    /// A change that may lessen the violation.
    fn mend(&mut self, state: &mut State) -> Option<Wish>;

    /// A change that may grant a wish on one of its results.
    fn steer(&mut self, _wish: Wish, _state: &mut State) -> Option<Wish> {
        None
    }

    /// The variables whose changes it can [`complete`](Self::complete).
    fn kept_vars(&self) -> Vec<Var> {
        Vec::new()
    }

    /// While it holds: lists changes after which it still does, and that give `value` to the kept
    /// variable with this `index`, or get near that. It lists none if it has no such move.
    fn complete(&mut self, _index: usize, _value: i64, _state: &mut State, _out: &mut Vec<Wish>) {}

    /// Lists values under which it holds, or nearly, and that stay near the present ones.
    fn construct(&mut self, _state: &mut State, _out: &mut Vec<Wish>) {}
}
