//! `regular` and `cost_regular` by shortest paths in a layered graph (Pesant, "A Regular Language
//! Membership Constraint for Finite Sequences of Variables", CP 2004; Demassey, Pesant and
//! Rousseau, "A Cost-Regular Based Hybrid Column Generation Approach", Constraints, 2006). The
//! explanations follow Gange, Stuckey and Van Hentenryck, "Explaining Propagators for Edge-Valued
//! Decision Diagrams", CP 2013.
//!
//! The word must spell a path that costs at most a limit. This is domain consistent.
//!
//! Each node knows its distance from the start and to the end, less the least one among the nodes
//! beside it. A change is followed from layer to layer only while those differences change, so one that
//! makes all paths dearer alike ends at once. The *regret* of an edge is what the best path through it
//! costs more than the best of all.
//!
//! In a long word the differences may never settle. While the limit is so far off that no regret could
//! reach it, a change to them is left where it is, and only its size is noted: the *drift*. Shortest
//! paths cannot make that grow, so no regret and no cost is wrong by more than all drifts together.

use std::ops::Range;

use super::graph::{Distances, FAR, Graph, UNREACHABLE, relax};
use crate::engine::{
    Advice, Atom, Cell, Cells, Conflict, Context, Delta, Past, Priority, Propagation, Propagator,
    Status, Store, Subscriptions, View, Wake,
};
use crate::propagators::Operand;
use crate::propagators::column::{Column, Values};

/// The payloads for raising the limit and for having no path. The others are the columns'.
const MIN_COST: u32 = u32::MAX;
const NO_PATH: u32 = u32::MAX - 1;

/// Above each difference of two distances plus a cost, and below what is left of [`UNREACHABLE`].
const BEYOND: i64 = 2 * FAR;

/// Directions, which also index the ends of an edge by where they lead.
const BACKWARD: usize = 0;
const FORWARD: usize = 1;

#[derive(Clone, Copy)]
struct Edge {
    ends: [u32; 2],
    symbol: u32,
    cost: i64,
}

struct Layer {
    /// The live ones come first.
    edges: Range<usize>,
    live_end: Cell,
    /// No live edge has a greater regret.
    max_regret: Cell,
    /// What was taken off the distances to the end from its tails. These add up to the least cost.
    share: Cell,
    /// By direction: the drift of the distances that it leads to.
    drifts: Cell,
    /// Where the live edges ended before this run, if it has cut any, and otherwise zero.
    cut_end: usize,
    /// Whether its variable may have lost a value.
    is_changed: bool,
    /// Whether a distance at one of its edges has changed.
    is_stale: bool,
}

pub(crate) struct Paths {
    columns: Box<[Column]>,
    layers: Box<[Layer]>,
    edges: Box<[Edge]>,
    limit: View,
    priority: Priority,
    has_costs: bool,
    min_cost: Cell,
    /// No layer's is greater.
    max_regret: Cell,
    may_drift: bool,
    /// That of all layers together.
    drift: Cell,
    /// How much that may come to in this run.
    max_drift: i64,
    /// By direction, a cell for each node: its distance to the end, or from the start.
    distances: [Cell; 2],
    changed: Vec<usize>,
    /// By direction and node: distances that are being worked out.
    scratch: [Box<[i64]>; 2],
    /// A bit for each symbol of the layer in hand.
    supported: Box<[u64]>,
    /// By payload of a symbol: whether the explanation in hand lets it be used.
    is_usable: Box<[bool]>,
}

impl Paths {
    /// Costs count times `sign`.
    pub(crate) fn new(
        word: &[Operand],
        graph: &Graph,
        limit: View,
        sign: i64,
        priority: Priority,
        may_drift: bool,
        cells: &mut Cells,
    ) -> Self {
        let (mut before, mut after) = graph.distances(sign);
        let [_, rests] = [&mut before, &mut after].map(take_off_least);
        let (mut edges, mut layers, mut alphabets) = (Vec::new(), Vec::new(), Vec::new());
        let mut first_head = 0;
        for ((layer, tails), rests) in graph.layers.iter().zip(&before).zip(rests.windows(2)) {
            let (first_tail, start) = (first_head, edges.len());
            first_head += tails.len() as u32;
            let (alphabet, id) = Values::number(layer.iter().map(|edge| edge.symbol));
            edges.extend(layer.iter().map(|edge| Edge {
                ends: [first_tail + edge.from, first_head + edge.to],
                symbol: id(edge.symbol),
                cost: sign * edge.cost,
            }));
            alphabets.push(alphabet);
            layers.push(Layer {
                edges: start..edges.len(),
                live_end: cells.add([edges.len() as i64]),
                max_regret: cells.add([UNREACHABLE]),
                share: cells.add([rests[0] - rests[1]]),
                drifts: cells.add([0, 0]),
                cut_end: 0,
                is_changed: true,
                is_stale: false,
            });
        }
        let symbols: usize = alphabets.iter().map(|alphabet| alphabet.len() + 1).sum();
        let columns = Column::list(word.iter().copied().zip(alphabets), cells);
        Self {
            changed: (0..layers.len()).collect(),
            layers: layers.into(),
            has_costs: edges.iter().any(|edge| edge.cost != 0),
            edges: edges.into(),
            limit,
            priority,
            min_cost: cells.add([rests[0]]),
            may_drift,
            drift: cells.add([0]),
            max_drift: 0,
            max_regret: cells.add([UNREACHABLE]),
            distances: [&after, &before].map(|distances| cells.add(distances.concat())),
            scratch: [(); 2].map(|()| vec![0; first_head as usize + 1].into()),
            supported: vec![0; columns.iter().map(|column| column.words).max().unwrap_or(0)].into(),
            is_usable: vec![false; symbols].into(),
            columns,
        }
    }

    /// Drops the edges of the symbols that are gone, and returns the layers that lost any.
    fn cut(&mut self, context: &mut Context<'_>) -> Range<usize> {
        let (mut first, mut end) = (self.layers.len(), 0);
        for index in self.changed.drain(..) {
            let (column, layer) = (&self.columns[index], &mut self.layers[index]);
            layer.is_changed = false;
            if (0..column.words).fold(0, |lost, word| lost | column.refresh(word, context)) == 0 {
                continue;
            }
            let cells = context.cells_mut();
            layer.cut_end = cells.get(layer.live_end) as usize;
            let kept = partition(&mut self.edges[layer.edges.start..layer.cut_end], |edge| {
                column.known(edge.symbol as usize / 64, cells) >> (edge.symbol % 64) & 1 == 1
            });
            cells.set(layer.live_end, (layer.edges.start + kept) as i64);
            (first, end) = (first.min(index), end.max(index + 1));
        }
        first..end
    }

    /// Works out the distances on one side of a layer again, and says whether any changed, unless
    /// no path is left.
    #[inline(always)]
    fn cross(&mut self, index: usize, direction: usize, cells: &mut Cells) -> Option<bool> {
        let layer = &self.layers[index];
        let (distances, scratch) = (self.distances[direction], &mut self.scratch[direction]);
        let live_end = cells.get(layer.live_end) as usize;
        // A node that has just lost its last edge is found through that edge.
        let affected = &self.edges[layer.edges.start..live_end.max(layer.cut_end)];
        affected.iter().for_each(|edge| scratch[edge.ends[direction] as usize] = UNREACHABLE);
        let mut least = UNREACHABLE;
        for edge in &self.edges[layer.edges.start..live_end] {
            let known = cells.get(distances.plus(edge.ends[1 - direction] as usize));
            relax(&mut scratch[edge.ends[direction] as usize], known + edge.cost);
            relax(&mut least, known + edge.cost);
        }
        if least > BEYOND {
            return None;
        }
        let mut is_left = false;
        if self.may_drift {
            let ends = affected.iter().map(|edge| edge.ends[direction] as usize);
            let rises = rises(ends.map(|node| [cells.get(distances.plus(node)), scratch[node]]));
            let own = layer.drifts.plus(direction);
            let others = cells.get(self.drift) - cells.get(own);
            let rises = rises.filter(|[low, high]| high - low <= self.max_drift - others);
            let [low, high] = rises.unwrap_or([least; 2]);
            if high - low != cells.get(own) {
                cells.set(own, high - low);
                cells.set(self.drift, others + (high - low));
            }
            (least, is_left) = (low, rises.is_some());
        }
        if direction == BACKWARD && least != cells.get(layer.share) {
            cells.set(self.min_cost, cells.get(self.min_cost) + least - cells.get(layer.share));
            cells.set(layer.share, least);
        }
        if is_left {
            return Some(false);
        }
        let mut has_changed = false;
        for node in affected.iter().map(|edge| edge.ends[direction] as usize) {
            let distance = if scratch[node] > BEYOND { UNREACHABLE } else { scratch[node] - least };
            if cells.get(distances.plus(node)) != distance {
                cells.set(distances.plus(node), distance);
                has_changed = true;
            }
        }
        Some(has_changed)
    }

    /// Carries the cuts along `layers`, which begin at the first cut, as far as they matter.
    /// Returns the last layer that it came to, unless no path is left.
    #[inline(always)]
    fn sweep(
        &mut self,
        layers: impl Iterator<Item = usize>,
        cut: &Range<usize>,
        direction: usize,
        cells: &mut Cells,
    ) -> Option<usize> {
        let (mut has_changed, mut last) = (false, 0);
        for index in layers {
            if !has_changed && !cut.contains(&index) {
                break;
            }
            self.layers[index].is_stale |= has_changed;
            let layer = &self.layers[index];
            let must_catch_up = self.max_drift < 0 && cells.get(layer.drifts.plus(direction)) > 0;
            if has_changed || layer.cut_end > 0 || must_catch_up {
                has_changed = self.cross(index, direction, cells)?;
            }
            last = index;
        }
        Some(last)
    }

    /// Brings the distances up to date with the `cut` layers, and filters those that this concerns.
    fn update(&mut self, cut: Range<usize>, context: &mut Context<'_>) -> Result<(), Conflict> {
        let budget = context.max(self.limit).min(FAR);
        let first = self.sweep((0..cut.end).rev(), &cut, BACKWARD, context.cells_mut());
        let min_cost = context.cells.get(self.min_cost);
        let Some(first) = first.filter(|_| min_cost <= budget) else {
            return context.assert_lazy(Atom::FALSE, NO_PATH);
        };
        context.assert_lazy(self.limit.at_least(min_cost), MIN_COST)?;
        let last = self.sweep(cut.start..self.layers.len(), &cut, FORWARD, context.cells_mut());
        let mut layers = first..last.expect("there is a path") + 1;
        context.charge(layers.len() * self.edges.len() / self.layers.len().max(1));
        // Regrets that have drifted are no reason to drop an edge.
        let is_exact = context.cells.get(self.drift) == 0;
        let slack = if is_exact { (budget - min_cost).min(FAR) } else { FAR };
        let mut max_regret = context.cells.get(self.max_regret);
        if max_regret > slack {
            (layers, max_regret) = (0..self.layers.len(), 0);
            context.charge(layers.len());
        }
        for index in layers {
            let layer = &mut self.layers[index];
            let regret = layer.max_regret;
            layer.cut_end = 0;
            if std::mem::take(&mut layer.is_stale) || context.cells.get(regret) > slack {
                self.filter(index, slack, context)?;
            }
            max_regret = max_regret.max(context.cells.get(regret));
        }
        if max_regret != context.cells.get(self.max_regret) {
            context.cells_mut().set(self.max_regret, max_regret);
        }
        Ok(())
    }

    /// By how much the dearest edge keeps within the limit, but for the drift.
    fn spare(&self, store: &Store) -> i64 {
        let budget = store.max(self.limit).clamp(-FAR, FAR);
        budget - store.cells.get(self.min_cost) - store.cells.get(self.max_regret)
    }

    /// Drops the edges of a layer whose regret is more than `slack`, and then the symbols
    /// without an edge. No live edge's shortest path uses them, so no distance that counts changes.
    fn filter(
        &mut self,
        index: usize,
        slack: i64,
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        let (column, layer, cells) =
            (&self.columns[index], &self.layers[index], context.cells_mut());
        let live = &mut self.edges[layer.edges.start..cells.get(layer.live_end) as usize];
        let supported = &mut self.supported[..column.words];
        supported.fill(0);
        let cost = |edge: &Edge| {
            let before = cells.get(self.distances[FORWARD].plus(edge.ends[BACKWARD] as usize));
            let after = cells.get(self.distances[BACKWARD].plus(edge.ends[FORWARD] as usize));
            before + edge.cost + after
        };
        let least = if self.has_costs { live.iter().map(cost).min().unwrap_or(0) } else { 0 };
        let mut max_regret = 0;
        let kept = partition(live, |edge| {
            let regret = cost(edge) - least;
            supported[edge.symbol as usize / 64] |=
                u64::from(regret <= slack) << (edge.symbol % 64);
            max_regret = max_regret.max(if regret <= slack { regret } else { 0 });
            regret <= slack
        });
        if max_regret != cells.get(layer.max_regret) {
            cells.set(layer.max_regret, max_regret);
        }
        if kept < live.len() {
            cells.set(layer.live_end, (layer.edges.start + kept) as i64);
        }
        supported.iter().enumerate().try_for_each(|(word, supported)| {
            column.remove(word, column.known(word, &context.cells) & !supported, context)
        })
    }
}

/// The least and the greatest rise from an old distance to a new one, if no node has become unreachable.
fn rises(changes: impl Iterator<Item = [i64; 2]>) -> Option<[i64; 2]> {
    changes.filter(|[old, _]| *old <= BEYOND).try_fold(
        [BEYOND, -BEYOND],
        |[low, high], [old, new]| {
            (new <= BEYOND).then(|| [low.min(new - old), high.max(new - old)])
        },
    )
}

/// Takes the least distance at each boundary off all that are there, and returns those.
fn take_off_least(boundaries: &mut Distances) -> Vec<i64> {
    let take_off = |distances: &mut Vec<i64>| {
        let least = distances.iter().copied().min().unwrap_or(0);
        for distance in distances {
            *distance = if *distance > BEYOND { UNREACHABLE } else { *distance - least };
        }
        least
    };
    boundaries.iter_mut().map(take_off).collect()
}

/// Moves the edges that `keep` accepts to the front, and returns their number.
#[inline(always)]
fn partition(edges: &mut [Edge], mut keep: impl FnMut(&Edge) -> bool) -> usize {
    let mut kept = 0;
    for place in 0..edges.len() {
        let is_kept = keep(&edges[place]);
        edges.swap(kept, place);
        kept += usize::from(is_kept);
    }
    kept
}

impl Propagator for Paths {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.int(-self.limit, Wake::Min);
        for (index, column) in self.columns.iter().enumerate() {
            column.operand.subscribe(subscriptions.tagged(index));
        }
    }

    fn priority(&self) -> Priority {
        self.priority
    }

    fn advise(&mut self, layer: u32, _: Delta, _: &mut Advice<'_>) -> bool {
        if !std::mem::replace(&mut self.layers[layer as usize].is_changed, true) {
            self.changed.push(layer as usize);
        }
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let cut = self.cut(context);
        // A drift can add to a regret, and take as much off the slack. Half of what is spare is kept
        // in hand, so that catching up is rare.
        self.max_drift = (self.spare(context) / 4).max(0);
        self.update(cut, context)?;
        let drift = context.cells.get(self.drift);
        if drift > 0 && 2 * drift > self.spare(context) {
            self.max_drift = -1;
            self.update(0..self.layers.len(), context)?;
        }
        Ok(Status::Fixpoint)
    }

    fn explanation_work(&self, _: usize) -> usize {
        2 * self.edges.len()
    }

    /// Goes forward and lets each removed symbol back in unless that would open a path, so no
    /// atom is redundant.
    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let Self { columns, layers, edges, scratch: [after, before], is_usable, .. } = self;
        let budget =
            if payload == MIN_COST { self.limit.value_in(atom) - 1 } else { past.max(self.limit) };
        let budget = budget.min(FAR);
        let crossed = (payload < NO_PATH).then(|| Column::decode(columns, payload));
        let end = after.len() - 1;
        after.fill(UNREACHABLE);
        before.fill(UNREACHABLE);
        (before[0], after[end]) = (0, 0);
        for (index, (column, layer)) in columns.iter().zip(&*layers).enumerate().rev() {
            let is_usable = &mut is_usable[column.first_payload as usize..][..column.values.len()];
            for (id, is_usable) in is_usable.iter_mut().enumerate() {
                *is_usable = match crossed {
                    Some(crossed) if crossed.0 == index => crossed.1 == id,
                    _ => !past.entails(column.removal(id)),
                };
            }
            for edge in
                edges[layer.edges.clone()].iter().filter(|edge| is_usable[edge.symbol as usize])
            {
                let distance = after[edge.ends[FORWARD] as usize] + edge.cost;
                relax(&mut after[edge.ends[BACKWARD] as usize], distance);
            }
        }
        for (index, (column, layer)) in columns.iter().zip(&*layers).enumerate() {
            let is_usable = &mut is_usable[column.first_payload as usize..][..column.values.len()];
            let edges = &edges[layer.edges.clone()];
            if crossed.is_none_or(|crossed| crossed.0 != index) && is_usable.contains(&false) {
                is_usable.fill(true);
                for edge in edges {
                    let ends =
                        before[edge.ends[BACKWARD] as usize] + after[edge.ends[FORWARD] as usize];
                    is_usable[edge.symbol as usize] &= ends + edge.cost > budget;
                }
                for (id, is_usable) in is_usable.iter_mut().enumerate() {
                    // A symbol that went at the root costs the clause nothing.
                    *is_usable &= past.since(column.removal(id)) != Some(0);
                    out.extend((!*is_usable).then(|| column.removal(id)));
                }
            }
            for edge in edges.iter().filter(|edge| is_usable[edge.symbol as usize]) {
                let distance = before[edge.ends[BACKWARD] as usize] + edge.cost;
                relax(&mut before[edge.ends[FORWARD] as usize], distance);
            }
        }
        if payload != MIN_COST && before[end] <= FAR {
            out.push(self.limit.at_most(before[end] - 1));
        }
    }
}
