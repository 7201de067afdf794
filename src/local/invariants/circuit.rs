//! `circuit` and `subcircuit`, with the moves 2-opt (Croes, 1958), or-opt (Or, 1976) and exchange.
//!
//! The violation counts the nodes without a predecessor, and the cycles beyond one. It keeps a base
//! tour and the nodes that have changed since, so that a move is verified segment by segment.

use super::invariant::Invariant;
use crate::local::state::{State, Wish};
use crate::model::Var;

/// With more changed nodes than this, a full walk is as quick.
const MAX_CHANGED: usize = 12;
/// A longer reversal than this is made only now and then, since it changes each of its nodes.
const USUAL_REVERSAL: usize = 40;
/// Stands for the place of a node that the tour leaves out.
const OFF_TOUR: usize = usize::MAX;

pub(super) struct Circuit {
    successors: Box<[Var]>,
    first: i64,
    is_partial: bool,
    /// The base tour, or nothing, and the place of each node in it.
    tour: Vec<usize>,
    places: Vec<usize>,
    /// A cell with the number of changed nodes, and then the first of them.
    changed: usize,
    /// By node: the walk that reached it, and how many nodes point at it.
    walks: Vec<usize>,
    entering: Vec<u32>,
}

impl Circuit {
    pub(super) fn new(successors: &[Var], first: i64, is_partial: bool, state: &mut State) -> Self {
        let count = successors.len();
        Self {
            successors: successors.into(),
            first,
            is_partial,
            tour: Vec::new(),
            places: vec![OFF_TOUR; count],
            changed: state.allocate(MAX_CHANGED + 1),
            walks: vec![0; count],
            entering: vec![0; count],
        }
    }

    #[inline]
    fn node(&self, value: i64) -> Option<usize> {
        let node = usize::try_from(value.checked_sub(self.first)?).ok()?;
        (node < self.successors.len()).then_some(node)
    }

    #[inline]
    fn next(&self, node: usize, state: &State) -> Option<usize> {
        self.node(state.value(self.successors[node]))
    }

    fn arc(&self, from: usize, to: usize) -> Wish {
        (self.successors[from], self.first.saturating_add(to as i64))
    }

    /// The number of arcs from one place of the base tour to another.
    #[inline]
    fn gap(&self, from: usize, to: usize) -> usize {
        if to >= from { to - from } else { to + self.tour.len() - from }
    }

    /// The node so many arcs after `node` on the base tour.
    fn ahead(&self, node: usize, arcs: usize) -> usize {
        self.tour[(self.places[node] + arcs) % self.tour.len()]
    }

    fn behind(&self, node: usize) -> usize {
        self.ahead(node, self.tour.len() - 1)
    }

    /// Whether a few changes have joined the segments of the base tour into a tour again.
    fn is_rejoined(&self, state: &State) -> Option<bool> {
        let count = state.get(self.changed) as usize;
        (count <= MAX_CHANGED && !self.tour.is_empty()).then_some(())?;
        let changed = state.slice(self.changed + 1, count).iter().map(|&node| node as usize);
        let is_visited = |&node: &usize| self.next(node, state) != Some(node);
        let on_base = changed.clone().filter(|&node| self.places[node] != OFF_TOUR);
        let length =
            self.tour.len() + changed.clone().filter(is_visited).count() - on_base.clone().count();
        let start = changed.clone().find(is_visited)?;
        let (mut node, mut walked) = (start, 0);
        for _ in 0..count {
            (node, walked) = (self.next(node, state)?, walked + 1);
            if changed.clone().all(|other| other != node) {
                let place = Some(self.places[node]).filter(|&place| place != OFF_TOUR)?;
                let ends = on_base.clone().map(|end| (self.gap(place, self.places[end]), end));
                let (gap, end) = ends.min()?;
                (node, walked) = (end, walked + gap);
            }
            if node == start {
                return Some(walked == length && (self.is_partial || length == self.places.len()));
            }
        }
        None
    }

    /// The violation, by a walk over all nodes.
    fn survey(&mut self, state: &mut State) -> i64 {
        let count = self.successors.len();
        state.steps += 2 * count as u64;
        self.walks.fill(usize::MAX);
        self.entering.fill(0);
        let (mut cycles, mut loops) = (0_i64, 0);
        for start in 0..count {
            let mut node = start;
            while self.walks[node] == usize::MAX {
                self.walks[node] = start;
                let Some(next) = self.next(node, state) else { break };
                self.entering[next] += 1;
                loops += i64::from(next == node && !self.is_partial);
                cycles += i64::from(next != node && self.walks[next] == start);
                node = next;
            }
        }
        self.entering.iter().filter(|&&arcs| arcs == 0).count() as i64 + (cycles - 1).max(0) + loops
    }

    /// Makes the present tour the base. Call it between two moves, while the constraint holds.
    fn rebase(&mut self, state: &mut State) {
        let (count, mut tour) = (self.successors.len(), std::mem::take(&mut self.tour));
        let start = (0..count).find(|&node| self.next(node, state) != Some(node));
        let onward = |&node: &usize| self.next(node, state).filter(|&next| Some(next) != start);
        tour.clear();
        tour.extend(std::iter::successors(start, onward));
        self.places.fill(OFF_TOUR);
        tour.iter().enumerate().for_each(|(place, &node)| self.places[node] = place);
        self.tour = tour;
        state.clear(self.changed, 1);
        state.steps += count as u64;
    }

    /// The arcs of a move that makes `to` follow `from`, where both are on the tour.
    fn rearrange(&self, from: usize, to: usize, state: &mut State, out: &mut Vec<Wish>) {
        let (after, before) = (self.ahead(from, 1), self.behind(to));
        // The nodes from `after` to `before`, and those from `to` to `from`.
        let skipped = self.gap(self.places[after], self.places[to]);
        let others = self.tour.len() - skipped;
        let reversed = (skipped + 1).min(others - 1);
        let mut arcs =
            |arcs: &[(usize, usize)]| out.extend(arcs.iter().map(|&(a, b)| self.arc(a, b)));
        let length =
            if state.rng.u8(..4) > 0 { state.rng.usize(..3) } else { state.rng.usize(..30) };
        match state.rng.u8(..8) {
            // 2-opt turns round whichever side is shorter.
            0..3 if state.rng.usize(..reversed.max(1)) < USUAL_REVERSAL => {
                let (tail, head) = if reversed == skipped + 1 { (from, to) } else { (to, from) };
                arcs(&[(tail, head), (self.ahead(tail, 1), self.ahead(head, 1))]);
                (1..reversed).for_each(|i| arcs(&[(self.ahead(tail, i + 1), self.ahead(tail, i))]));
            }
            3 if skipped > 1 => {
                let (second, beyond) = (self.ahead(after, 1), self.ahead(to, 1));
                arcs(&[(from, to), (to, second), (before, after), (after, beyond)]);
            }
            kind => {
                // Or-opt brings a segment that begins at `to`, or takes one that ends at `from`.
                let length = length.min(others - 2);
                let last = self.ahead(to, if kind % 2 == 0 { length } else { others - 2 - length });
                arcs(&[(from, to), (before, self.ahead(last, 1))]);
                arcs(&[(last, after)]);
            }
        }
    }
}

impl Invariant for Circuit {
    fn inputs(&self) -> Vec<Var> {
        self.successors.to_vec()
    }

    fn reset(&mut self, state: &mut State) {
        state.set(self.changed, MAX_CHANGED as i64 + 1);
    }

    fn update(&mut self, node: usize, _: i64, state: &mut State) -> bool {
        let count = state.get(self.changed) as usize;
        if count <= MAX_CHANGED && !state.slice(self.changed + 1, count).contains(&(node as i64)) {
            state.add(self.changed, 1);
            if count < MAX_CHANGED {
                state.set(self.changed + 1 + count, node as i64);
            }
        }
        true
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        state.steps += 20;
        if self.is_rejoined(state) == Some(true) { 0 } else { self.survey(state) }
    }

    /// Points a node that shares its successor at one without a predecessor, or else into another
    /// cycle.
    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        self.survey(state);
        let count = self.successors.len();
        let is_spare = |node: usize, state: &State| {
            let is_bad = |next: usize| self.entering[next] > 1 || next == node && !self.is_partial;
            self.next(node, state).is_none_or(is_bad) && state.can_move(self.successors[node])
        };
        let spare = state.find(count, |node, state| is_spare(node, state).then_some(node));
        let node = spare.unwrap_or_else(|| state.rng.usize(..count));
        let found = state.find(count, |to, state| {
            let is_apart = self.walks[to] != self.walks[node] && self.next(to, state) != Some(to);
            let is_good = if spare.is_some() { self.entering[to] == 0 } else { is_apart };
            let (var, value) = self.arc(node, to);
            (is_good && (to != node || self.is_partial) && state.allows(var, value))
                .then_some(value)
        });
        match found {
            Some(value) => state.wish(self.successors[node], value),
            None => state.random_wish(self.successors[node]),
        }
    }

    fn kept_vars(&self) -> Vec<Var> {
        self.inputs()
    }

    fn complete(&mut self, from: usize, value: i64, state: &mut State, out: &mut Vec<Wish>) {
        if state.get(self.changed) > 0 && state.log.is_empty() {
            self.rebase(state);
        }
        let is_ready = state.get(self.changed) == 0 && self.tour.len() > 2;
        let Some(to) = self.node(value).filter(|_| is_ready) else { return };
        let [has_from, has_to] = [from, to].map(|node| self.places[node] != OFF_TOUR);
        let arcs: &[(usize, usize)] = match (has_from, has_to) {
            _ if from == to => &[(from, from), (self.behind(from), self.ahead(from, 1))],
            (true, true) => return self.rearrange(from, to, state, out),
            (true, false) if state.rng.bool() => &[(from, to), (to, self.ahead(from, 1))],
            (true, false) => {
                let dropped = self.ahead(from, 1);
                &[(from, to), (to, self.ahead(from, 2)), (dropped, dropped)]
            }
            (false, true) => &[(self.behind(to), from), (from, to)],
            (false, false) => &[],
        };
        out.extend(arcs.iter().map(|&(from, to)| self.arc(from, to)));
    }

    /// Walks from node to node, by the present arc or else by any that is allowed.
    fn construct(&mut self, state: &mut State, out: &mut Vec<Wish>) {
        let count = self.successors.len();
        let allows =
            |from, to, state: &State| state.allows(self.arc(from, to).0, self.arc(from, to).1);
        let (skipped, mut open): (Vec<_>, Vec<_>) =
            (0..count).partition(|&node| self.is_partial && allows(node, node, state));
        out.extend(skipped.into_iter().map(|node| self.arc(node, node)));
        // A node that another is bound to waits for that one.
        let mut is_claimed = vec![false; count];
        let bound = open.iter().filter(|&&node| !state.can_move(self.successors[node]));
        bound.filter_map(|&node| self.next(node, state)).for_each(|next| is_claimed[next] = true);
        let Some(at) = open.iter().position(|&node| !is_claimed[node]) else { return };
        let start = open.swap_remove(at);
        let mut node = start;
        while !open.is_empty() {
            let present = open.iter().position(|&to| self.next(node, state) == Some(to));
            let is_bound = !state.can_move(self.successors[node]);
            let at = present.filter(|&at| is_bound || !is_claimed[open[at]]).or_else(|| {
                state.find(open.len(), |at, state| {
                    (!is_claimed[open[at]] && allows(node, open[at], state)).then_some(at)
                })
            });
            let to = open.swap_remove(at.unwrap_or(0));
            out.push(self.arc(std::mem::replace(&mut node, to), to));
        }
        out.push(self.arc(node, start));
    }
}
