//! Moves: a jump of one variable, with what a global adds to stay true, and then repairs of what
//! that broke (Davies, Didier and Perron, "ViolationLS", 2024).

use super::network::{Keeper, Network, Node};
use super::state::Wish;
use crate::model::Var;

impl Network {
    /// Makes a change towards `wish`, and says whether there was one to make.
    pub(super) fn jump(&mut self, wish: Option<Wish>) -> bool {
        let Some(wish) = wish.and_then(|wish| self.trace(wish)) else { return false };
        let mut changes = std::mem::take(&mut self.wishes);
        self.complete(wish, &mut changes);
        if !self.resolve(&mut changes) {
            changes.clear();
            changes.push(wish);
        }
        changes.drain(..).for_each(|change| self.assign(change));
        self.wishes = changes;
        self.propagate();
        true
    }

    /// Asks one of the globals on a variable, among those that hold, for a move that keeps it true.
    fn complete(&mut self, (var, value): Wish, out: &mut Vec<Wish>) {
        let keepers = self.graph.keepers.of(var);
        let Some(&keeper) = self.state.rng.choice(keepers) else { return };
        let Keeper { node, index, scale, offset } = keeper;
        if self.violation(node as usize) == 0
            && let Node::Global(invariant) = &mut self.graph.nodes[node as usize]
        {
            let value = value.saturating_mul(scale).saturating_add(offset);
            invariant.complete(index as usize, value, &mut self.state, out);
        }
    }

    /// Turns a global's changes into changes of searched variables, and says whether all can be made.
    fn resolve(&mut self, changes: &mut Vec<Wish>) -> bool {
        changes.retain(|&(var, value)| self.state.value(var) != value);
        !changes.is_empty()
            && changes.iter_mut().all(|change| {
                let wish = self.state.wish(change.0, change.1).filter(|wish| wish == change);
                wish.and_then(|wish| self.trace(wish)).map(|traced| *change = traced).is_some()
            })
    }

    /// Tries to mend a constraint that the move has broken, with the best of a few jumps. It says
    /// whether it has made one.
    pub(super) fn repair(&mut self, samples: usize) -> bool {
        while self.broken.last().is_some_and(|&node| self.violation(node as usize) == 0) {
            self.broken.pop();
        }
        let Some(&node) = self.broken.last() else { return false };
        let mut best: Option<(f64, Wish)> = None;
        let (mark, mut tried) = (self.mark(), 0);
        for _ in 0..samples + 2 {
            let Some(wish) = self.mend(node as usize).and_then(|wish| self.trace(wish)) else {
                continue;
            };
            self.jump(Some(wish));
            tried += 1;
            let is_best = best.is_none_or(|best| self.totals.penalty < best.0);
            if is_best && (tried == samples || self.totals.violated < mark.totals.violated) {
                return true;
            }
            best = if is_best { Some((self.totals.penalty, wish)) } else { best };
            self.thaw(mark);
            self.undo(mark);
            if tried == samples {
                break;
            }
        }
        self.jump(best.map(|best| best.1))
    }

    /// Exchanges the values of two searched variables with the same bounds.
    pub(super) fn swap(&mut self) -> bool {
        let (count, state) = (self.searched.len(), &mut self.state);
        let one = self.searched[state.rng.usize(..count)];
        let suits = |other: &Var| {
            let [mine, its] = [one, *other].map(|var| self.state.value(var));
            let are_alike = self.state.bounds(one) == self.state.bounds(*other) && mine != its;
            are_alike && self.state.allows(one, its) && self.state.allows(*other, mine)
        };
        let mut rng = self.state.rng.clone();
        let other = (0..8).map(|_| self.searched[rng.usize(..count)]).find(suits);
        self.state.rng = rng;
        let Some(other) = other else { return false };
        let [mine, its] = [one, other].map(|var| self.state.value(var));
        self.assign((one, its));
        self.assign((other, mine));
        self.propagate();
        true
    }

    /// Starts from `hint`, and elsewhere from values under which the globals hold.
    pub(crate) fn construct(&mut self, hint: impl Fn(Var) -> Option<i64>) {
        self.load(hint);
        let mut changes = Vec::new();
        for node in 0..self.goals().start {
            let is_violated = self.violation(node) > 0;
            let (Node::Global(invariant), true) = (&mut self.graph.nodes[node], is_violated) else {
                continue;
            };
            invariant.construct(&mut self.state, &mut changes);
            for (var, value) in changes.drain(..) {
                let wish = self.state.wish(var, value).and_then(|wish| self.trace(wish));
                wish.into_iter().for_each(|wish| self.assign(wish));
            }
            self.propagate();
            self.commit();
            self.begin();
        }
    }
}
