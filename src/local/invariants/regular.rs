//! The run of a deterministic automaton. Where a symbol has no transition, the run counts a fault
//! and goes on by the nearest one. A change is followed until the run meets its old self again.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::function::Function;
use super::invariant::Invariant;
use crate::local::state::{State, Wish};
use crate::model::{Automaton, Transition, Var};

/// A move looks at this many nodes of the layered graph at most.
const MAX_DETOUR: usize = 200;
/// The cells of a place: the state before its symbol, and that symbol's fault and cost.
const STATE: usize = 0;
const FAULT: usize = 1;
const COST: usize = 2;

pub(super) struct Regular {
    word: Box<[Var]>,
    automaton: Arc<Automaton>,
    total: Option<Var>,
    /// Three cells for each place. After the last place they hold the end state and the two sums.
    cells: usize,
    /// The places that have changed since it was evaluated.
    changed: Vec<usize>,
}

impl Regular {
    pub(super) fn new(
        word: &[Var],
        automaton: &Arc<Automaton>,
        total: Option<Var>,
        state: &mut State,
    ) -> Self {
        let (cells, automaton) = (state.allocate(3 * word.len() + 3), Arc::clone(automaton));
        Self { word: word.into(), automaton, total, cells, changed: Vec::new() }
    }

    fn cell(&self, place: usize, part: usize) -> usize {
        self.cells + 3 * place + part
    }

    fn accepts(&self, node: i64) -> bool {
        self.automaton.accepting[node as usize]
    }

    /// Takes the step at `place` anew, and says whether it leads elsewhere than before.
    fn redo(&self, place: usize, state: &mut State) -> bool {
        let (from, symbol) = (state.get(self.cell(place, STATE)), state.value(self.word[place]));
        let leaving = self.automaton.leaving(from as u32);
        let taken =
            leaving.get(leaving.partition_point(|each| each.last < symbol)).or(leaving.last());
        let is_fault = taken.is_none_or(|taken| !(taken.first..=taken.last).contains(&symbol));
        for (part, value) in [(FAULT, is_fault.into()), (COST, taken.map_or(0, |taken| taken.cost))]
        {
            let change = value - state.get(self.cell(place, part));
            if change != 0 {
                state.add(self.cell(place, part), change);
                state.add(self.cell(self.word.len(), part), change);
            }
        }
        let (to, next) = (taken.map_or(from, |taken| taken.to.into()), self.cell(place + 1, STATE));
        let differs = state.get(next) != to;
        state.set(next, to);
        state.steps += 8;
        differs
    }

    /// Searches depth first for a path from the run's state at `start`, with the present symbols
    /// where it can. With a `forced` symbol at a place, it ends where it meets the run after that.
    fn reroute(&self, start: usize, forced: Option<(usize, i64)>, state: &mut State) -> Vec<Wish> {
        let (mut seen, mut path) = (FxHashSet::default(), Vec::new());
        let mut pending = vec![(start, state.get(self.cell(start, STATE)), None)];
        let limit = if forced.is_some() { MAX_DETOUR } else { MAX_DETOUR * (1 + self.word.len()) };
        while let Some((place, node, wish)) = pending.pop().filter(|_| seen.len() < limit) {
            if !seen.insert((place, node)) {
                continue;
            }
            path.truncate((place - start).saturating_sub(1));
            path.extend(wish);
            let is_past = forced.is_some_and(|forced| place > forced.0);
            let Some(&var) = self.word.get(place) else {
                if self.accepts(node) {
                    return path;
                }
                continue;
            };
            if is_past && node == state.get(self.cell(place, STATE)) {
                return path;
            }
            let demand = forced.filter(|forced| forced.0 == place).map(|forced| forced.1);
            let wanted = demand.unwrap_or(state.value(var));
            let is_free = demand.is_none() && state.can_move(var);
            let step = |&Transition { first, last, to, .. }: &Transition| {
                let symbol = state.nearest(var, wanted.clamp(first, last));
                let fits = (first..=last).contains(&symbol) && (is_free || symbol == wanted);
                fits.then_some((place + 1, i64::from(to), Some((var, symbol))))
            };
            let (leaving, first) = (self.automaton.leaving(node as u32), pending.len());
            pending.extend(leaving.iter().filter_map(step));
            state.rng.shuffle(&mut pending[first..]);
            pending[first..].sort_by_key(|step| step.2 == Some((var, wanted)));
            state.steps += 20 + 4 * leaving.len() as u64;
        }
        Vec::new()
    }
}

impl Invariant for Regular {
    fn inputs(&self) -> Vec<Var> {
        self.word.iter().copied().chain(self.total).collect()
    }

    fn reset(&mut self, state: &mut State) {
        state.set(self.cell(0, STATE), self.automaton.start.into());
        self.changed = (0..self.word.len()).collect();
    }

    fn update(&mut self, slot: usize, _: i64, _: &mut State) -> bool {
        self.changed.push(slot);
        true
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        self.changed.sort_unstable();
        let (end, mut done) = (self.word.len(), 0);
        for &start in &self.changed {
            if start >= done {
                done = (start..end).find(|&place| !self.redo(place, state)).unwrap_or(end) + 1;
            }
        }
        self.changed.clear();
        let [node, faults, cost] = [STATE, FAULT, COST].map(|part| state.get(self.cell(end, part)));
        let miss = self.total.map_or(0, |total| (state.compute(total, cost) - cost).abs());
        faults + i64::from(!self.accepts(node)) + miss
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        let end = self.word.len();
        if let Some(total) = self.total.filter(|_| state.rng.bool())
            && let follow @ Some(_) = state.wish(total, state.get(self.cell(end, COST)))
        {
            return follow;
        }
        let fault =
            state.find(end, |at, state| (state.get(self.cell(at, FAULT)) == 1).then_some(at));
        // The cause may lie some way before the fault.
        let place = fault.or(end.checked_sub(1))?;
        let back = state.part_of(place as i64 + 1) as usize - 1;
        state.random_wish(self.word[place - back])
    }

    fn steer(&mut self, _: Wish, state: &mut State) -> Option<Wish> {
        state.find(self.word.len(), |place, state| state.random_wish(self.word[place]))
    }

    fn kept_vars(&self) -> Vec<Var> {
        self.word.to_vec()
    }

    fn complete(&mut self, place: usize, value: i64, state: &mut State, out: &mut Vec<Wish>) {
        let start = place.saturating_sub(state.rng.usize(..4));
        out.extend(self.reroute(start, Some((place, value)), state));
    }

    fn construct(&mut self, state: &mut State, out: &mut Vec<Wish>) {
        out.extend(self.reroute(0, None, state));
    }
}

/// Whether one step of an automaton leads from a state and cost to another, counted from one.
pub(super) struct Step {
    /// The state and cost before, the symbol, and the state and cost after.
    pub(super) vars: [Var; 5],
    pub(super) automaton: Arc<Automaton>,
}

impl Step {
    fn outcome(&self, state: &State) -> Option<[i64; 2]> {
        let [node, cost, symbol, ..] = self.vars.map(|var| state.value(var));
        (1..=self.automaton.accepting.len() as i64).contains(&node).then_some(())?;
        let mut leaving = self.automaton.leaving(node as u32 - 1).iter();
        let taken = leaving.find(|each| (each.first..=each.last).contains(&symbol))?;
        Some([i64::from(taken.to) + 1, cost.checked_add(taken.cost)?])
    }
}

impl Function for Step {
    fn arguments(&self) -> Vec<Var> {
        self.vars.into()
    }

    fn value(&mut self, state: &mut State) -> Option<i64> {
        let ([node, cost], [.., next, total]) = (self.outcome(state)?, self.vars);
        Some((state.value(next) == node && state.value(total) == cost).into())
    }

    fn steer(&mut self, _: i64, state: &mut State) -> Option<Wish> {
        let outcome = self.outcome(state).filter(|_| state.rng.u8(..4) > 0);
        let follow = |[node, cost]: [i64; 2]| {
            state.wish(self.vars[3], node).or_else(|| state.wish(self.vars[4], cost))
        };
        let follow = outcome.and_then(follow);
        follow.or_else(|| state.find(3, |at, state| state.random_wish(self.vars[at])))
    }
}
