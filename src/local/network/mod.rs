//! An assignment with its computed variables and its violations. A move is tried by making it, and
//! is then committed or taken back. It costs what it changes.

mod agenda;
mod graph;
mod record;
mod watches;

pub(super) use graph::{Keeper, Node};

use super::advice::Advice;
use super::invariants::{self, MAX_REACH};
use super::lowering::{self, Lowered};
use super::state::{NO_NODE, State, Wish};
use crate::model::{Alias, Model, Var};
use agenda::Agenda;
use graph::Graph;
use record::Record;
use watches::Watch;

/// The steps for evaluating a node and taking that back, and the steps in a unit of work.
const NODE_STEPS: u64 = 6;
const STEPS_PER_WORK: u64 = 24;

/// What the changes since the last commit come to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Totals {
    /// The change in the weighted penalties.
    pub(super) penalty: f64,
    /// The number of violated constraints.
    pub(super) violated: usize,
    /// The change in the goals' violations.
    pub(super) excess: f64,
}

/// A point within a move, to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) totals: Totals,
    log: usize,
    broken: usize,
    assignments: usize,
}

pub(crate) struct Network {
    pub(super) state: State,
    pub(super) graph: Graph,
    /// The open variables that no node defines.
    pub(super) searched: Vec<Var>,
    /// By node: its weight, and one over its usual violation.
    pub(super) weights: Vec<(f32, f32)>,
    pub(super) totals: Totals,
    /// The nodes that the move has made worse, and the values that it has given.
    pub(super) broken: Vec<u32>,
    pub(super) assignments: Vec<Wish>,
    /// Room for the changes of one jump.
    pub(super) wishes: Vec<Wish>,
    /// The nodes that were violated at the last commit, and each node's place among them.
    pub(super) violated: Vec<u32>,
    places: Vec<u32>,
    /// The first of two cells for each node: its violation, and a row's excess.
    cells: usize,
    agenda: Agenda,
    record: Record,
    /// By variable of the model as it was given.
    aliases: Vec<Alias>,
    /// The greatest cost that the goals allow.
    target: i64,
    moves: u64,
}

impl Network {
    /// `None` if the model has floats or vast numbers. It must be [loaded](Self::load) before use.
    pub(crate) fn new(model: &Model, advice: &Advice, seed: u64) -> Option<Self> {
        Self::of_lowered(&lowering::lower(model, advice)?, model.domains.len(), advice, seed)
    }

    pub(super) fn of_lowered(
        lowered: &Lowered,
        vars: usize,
        advice: &Advice,
        seed: u64,
    ) -> Option<Self> {
        let model = &lowered.model;
        let mut state = State::new(model.domains.clone(), seed);
        let graph = Graph::new(lowered, advice, &mut state)?;
        let unit = |node: &Node| match node {
            Node::Row(row) | Node::Unary(row) => row.unit(&state),
            Node::Global(invariant) => invariant.unit(&state),
        };
        let mut weights: Vec<_> =
            graph.nodes.iter().map(|node| (1.0, unit(node).recip() as f32)).collect();
        // The cost is one wide variable, but it moves by what its terms do.
        if let (Some(cost), false) =
            (weights.get_mut(graph.origins.len()), advice.cost_terms.is_empty())
        {
            cost.1 = invariants::usual_change(&advice.cost_terms, &state).recip() as f32;
        }
        let is_searched =
            |&var: &Var| state.definer(var) == NO_NODE && !graph.watches.of(var).is_empty();
        let mut network = Self {
            searched: model.vars().filter(is_searched).collect(),
            cells: state.allocate(2 * weights.len()),
            agenda: Agenda::new(weights.len()),
            places: vec![NO_NODE; weights.len()],
            record: Record::new(vars),
            aliases: model.aliases[..vars].to_vec(),
            totals: Totals::default(),
            broken: Vec::new(),
            assignments: Vec::new(),
            wishes: Vec::new(),
            violated: Vec::new(),
            target: 0,
            moves: 0,
            state,
            graph,
            weights,
        };
        network.set_target(MAX_REACH as i64);
        Some(network)
    }

    /// The work so far, in the engine's units.
    pub(crate) fn work(&self) -> u64 {
        self.state.steps / STEPS_PER_WORK
    }

    /// The number of moves tried so far.
    pub(crate) fn moves(&self) -> u64 {
        self.moves
    }

    pub(crate) fn searched_count(&self) -> usize {
        self.searched.len()
    }

    /// Gives the searched variables these values, or the nearest they can take, and works out the
    /// rest anew. It forgets its [best](Self::best) assignment.
    pub(crate) fn load(&mut self, value: impl Fn(Var) -> Option<i64>) {
        for &var in &self.searched {
            let value = self.state.nearest(var, value(var).unwrap_or(self.state.value(var)));
            self.state.set(var.index(), value);
        }
        for node in 0..self.graph.nodes.len() {
            match &mut self.graph.nodes[node] {
                Node::Row(row) => {
                    self.state.steps += row.terms.len() as u64;
                    self.state.set(self.cells + 2 * node + 1, row.excess(&self.state));
                }
                Node::Unary(_) => {}
                Node::Global(invariant) => invariant.reset(&mut self.state),
            }
            self.evaluate(node);
            self.state.changes.clear();
            self.state.log.clear();
            self.file(node);
        }
        self.state.steps += self.aliases.len() as u64;
        (0..self.aliases.len() as u32).for_each(|cell| self.record.touch(cell));
        self.record.quality = Record::WORST;
        self.commit();
    }

    /// The number of violated constraints and the cost of the best assignment since it was loaded.
    pub(crate) fn best_quality(&self) -> (usize, i64) {
        self.record.quality
    }

    /// That assignment, by variable of the model.
    pub(crate) fn best(&mut self) -> Vec<i64> {
        self.state.steps += self.aliases.len() as u64;
        self.aliases.iter().map(|alias| alias.value(&self.record.values) as i64).collect()
    }

    /// The nodes that bound the cost.
    pub(super) fn goals(&self) -> std::ops::Range<usize> {
        self.graph.origins.len()..self.graph.nodes.len()
    }

    /// Zero if there is no objective.
    pub(crate) fn cost(&self) -> i64 {
        if self.goals().is_empty() { 0 } else { self.target + self.excess(self.goals().start) }
    }

    /// No assignment has a lower cost.
    pub(super) fn least_cost(&self) -> i64 {
        let Some(Node::Row(row)) = self.graph.nodes.get(self.goals().start) else { return 0 };
        let (weight, (min, max)) = (row.terms[0].0, self.state.bounds(row.terms[0].1));
        self.graph.offsets[0] + (weight * min).min(weight * max)
    }

    /// Makes the goals ask for a cost of at most `target`. Call it between two moves.
    pub(super) fn set_target(&mut self, target: i64) {
        self.target = target;
        for (node, offset) in self.goals().zip(&self.graph.offsets) {
            if let Node::Row(row) = &mut self.graph.nodes[node] {
                row.rhs = target - offset;
                self.state.set(self.cells + 2 * node + 1, row.excess(&self.state));
            }
            self.agenda.insert(node);
        }
        self.propagate();
        self.commit();
    }

    #[inline]
    pub(super) fn violation(&self, node: usize) -> i64 {
        self.state.get(self.cells + 2 * node)
    }

    fn excess(&self, node: usize) -> i64 {
        self.state.get(self.cells + 2 * node + 1)
    }

    /// A change that may lessen a node's violation.
    pub(super) fn mend(&mut self, node: usize) -> Option<Wish> {
        let excess = self.excess(node);
        self.state.steps += NODE_STEPS;
        match &mut self.graph.nodes[node] {
            Node::Row(row) | Node::Unary(row) => row.mend(excess, &mut self.state),
            Node::Global(invariant) => invariant.mend(&mut self.state),
        }
    }

    /// Passes a wish down the definitions to a variable that is searched (Niemetz, Preiner and
    /// Biere, "Propagation based local search for bit-precise reasoning", 2017).
    pub(super) fn trace(&mut self, mut wish: Wish) -> Option<Wish> {
        while self.state.definer(wish.0) != NO_NODE {
            let node = self.state.definer(wish.0) as usize;
            let (excess, state) = (self.excess(node), &mut self.state);
            state.steps += NODE_STEPS;
            wish = match &mut self.graph.nodes[node] {
                Node::Row(row) => row.steer(excess, wish, state),
                Node::Unary(row) => row.steer(row.excess(state), wish, state),
                Node::Global(invariant) => invariant.steer(wish, state),
            }?;
        }
        Some(wish)
    }

    /// Gives a searched variable a value of its domain. It must be [propagated](Self::propagate).
    pub(super) fn assign(&mut self, (var, value): Wish) {
        let old = self.state.value(var);
        if old != value {
            self.assignments.push((var, value));
            self.state.assign(var, value);
            self.notify(var, old);
        }
    }

    pub(super) fn propagate(&mut self) {
        while let Some(node) = self.agenda.pop() {
            self.evaluate(node);
            while let Some((var, old)) = self.state.changes.pop() {
                self.notify(var, old);
            }
        }
    }

    #[inline]
    fn notify(&mut self, var: Var, old: i64) {
        let Self { state, agenda, graph: Graph { nodes, watches, .. }, .. } = self;
        let (new, mut watches) = (state.value(var), watches.of(var));
        while let [watch, others @ ..] = watches {
            match *watch {
                Watch::Sum { node, weight } => {
                    state.add(self.cells + 2 * node as usize + 1, weight * (new - old));
                    agenda.insert(node as usize);
                }
                Watch::Bound { node, weight, is_reified } => {
                    let cell = self.cells + 2 * node as usize + 1;
                    let (before, after) = (state.get(cell), state.get(cell) + weight * (new - old));
                    state.set(cell, after);
                    if (before > 0) != (after > 0) || after > 0 && !is_reified {
                        agenda.insert(node as usize);
                    }
                }
                Watch::Slot { node, slot } => {
                    if let Node::Global(invariant) = &mut nodes[node as usize]
                        && invariant.update(slot as usize, old, state)
                    {
                        agenda.insert(node as usize);
                    }
                }
                _ => break,
            }
            (watches, state.steps) = (others, state.steps + 1);
        }
        if watches.is_empty() {
            return;
        }
        let (low, high) = (old.min(new), old.max(new));
        for (first, last) in [
            (Watch::Equal { value: old, node: 0 }, Watch::Equal { value: old, node: NO_NODE }),
            (Watch::Equal { value: new, node: 0 }, Watch::Equal { value: new, node: NO_NODE }),
            (Watch::Above { value: low, node: 0 }, Watch::Above { value: high - 1, node: NO_NODE }),
        ] {
            let later = &watches[watches.partition_point(|watch| *watch < first)..];
            for watch in later.iter().take_while(|watch| **watch <= last) {
                if let Watch::Equal { node, .. } | Watch::Above { node, .. } = *watch {
                    agenda.insert(node as usize);
                }
            }
        }
        state.steps += 2 * NODE_STEPS;
    }

    #[inline]
    fn evaluate(&mut self, node: usize) {
        let (old, excess, state) = (self.violation(node), self.excess(node), &mut self.state);
        (state.node, state.steps) = (node as u32, state.steps + NODE_STEPS);
        let new = match &mut self.graph.nodes[node] {
            Node::Row(row) => row.evaluate(excess, state),
            Node::Unary(row) => {
                row.evaluate(row.terms[0].0 * state.value(row.terms[0].1) - row.rhs, state)
            }
            Node::Global(invariant) => invariant.evaluate(state),
        };
        if new == old {
            return;
        }
        state.set(self.cells + 2 * node, new);
        let ((weight, scale), change) = (self.weights[node], (new - old) as f64);
        if node < self.graph.origins.len() {
            // To be violated at all costs something too.
            let count = i32::from(old == 0) - i32::from(new == 0);
            self.totals.violated = self.totals.violated.wrapping_add_signed(count as isize);
            self.totals.penalty +=
                f64::from(weight) * 0.5 * (f64::from(count) + f64::from(scale) * change);
            self.broken.extend((new > old).then_some(node as u32));
        } else {
            self.totals.excess += change;
            self.totals.penalty += f64::from(weight * scale) * change;
        }
    }

    pub(super) fn mark(&self) -> Mark {
        let (log, broken) = (self.state.log.len(), self.broken.len());
        Mark { totals: self.totals, log, broken, assignments: self.assignments.len() }
    }

    /// Begins a move, in which each variable may change once.
    pub(super) fn begin(&mut self) -> Mark {
        self.state.begin_move();
        (self.moves, self.state.steps) = (self.moves + 1, self.state.steps + 2 * NODE_STEPS);
        self.mark()
    }

    /// Lets the variables that have changed since `mark` change again.
    pub(super) fn thaw(&mut self, mark: Mark) {
        self.state.thaw(mark.log);
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        self.state.undo(mark.log);
        self.broken.truncate(mark.broken);
        self.assignments.truncate(mark.assignments);
        self.totals = mark.totals;
    }

    pub(super) fn commit(&mut self) {
        self.state.steps += self.state.log.len() as u64;
        while let Some((cell, _)) = self.state.log.pop() {
            match (cell as usize).checked_sub(self.cells) {
                Some(offset) if offset % 2 == 0 => self.file(offset / 2),
                _ => self.record.touch(cell),
            }
        }
        self.broken.clear();
        self.assignments.clear();
        self.totals = Totals { violated: self.totals.violated, ..Totals::default() };
        self.record.offer(self.state.values(), (self.totals.violated, self.cost()));
    }

    /// Adds a node to the violated ones, or takes it out.
    fn file(&mut self, node: usize) {
        match (self.violation(node) > 0, self.places[node]) {
            (true, NO_NODE) => {
                self.places[node] = self.violated.len() as u32;
                self.violated.push(node as u32);
            }
            (false, place) if place != NO_NODE => {
                self.violated.swap_remove(place as usize);
                self.violated
                    .get(place as usize)
                    .into_iter()
                    .for_each(|&moved| self.places[moved as usize] = place);
                self.places[node] = NO_NODE;
            }
            _ => {}
        }
    }
}
