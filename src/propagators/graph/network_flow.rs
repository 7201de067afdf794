//! `network_flow` by minimum-cost flow, with successive shortest paths. Cuts and reduced costs are
//! the explanations (Downing, Feydy and Stuckey, "Explaining Flow-Based Propagation", CPAIOR 2012).
//!
//! Sums conserve the flow at each node, and this adds a bound on the cost. Each run starts from the
//! last one's flow and potentials, whatever has changed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use crate::engine::{
    Atom, Cell, Conflict, Context, Engine, Past, Priority, Propagation, Propagator, Status, Store,
    Subscriptions, View, Wake,
};
use crate::propagators::rationing;
use crate::tuning::large::GRAPH_ARCS;

/// With amounts and sizes below these, no cost, distance or potential overflows.
const MAX_AMOUNT: u64 = 1 << 20;
const MAX_SIZE: usize = 1 << 16;
/// Potentials drift from run to run, and start afresh beyond this.
const MAX_POTENTIAL: i64 = 1 << 40;

/// `supplies` add up to zero. It adds nothing if the numbers are too large for it.
pub(crate) fn post(engine: &mut Engine, arcs: Vec<FlowArc>, supplies: &[i64], total: View) {
    let (store, nodes) = (&engine.store, supplies.len());
    let amounts = arcs.iter().flat_map(|arc| [arc.cost, store.min(arc.view), store.max(arc.view)]);
    let is_small =
        amounts.chain(supplies.iter().copied()).all(|amount| amount.unsigned_abs() < MAX_AMOUNT);
    if is_small && nodes.max(arcs.len()) < MAX_SIZE {
        let mut incident = vec![Vec::new(); nodes];
        for (index, arc) in arcs.iter().enumerate() {
            (0..2).for_each(|side| incident[arc.ends[side]].push((index, side)));
        }
        let node = |(&supply, incident)| Node { supply, incident, ..Node::default() };
        let nodes = supplies.iter().zip(incident).map(node).collect();
        let is_large = GRAPH_ARCS.is_passed_by(arcs.len());
        let reasons =
            Reasons { atoms: Vec::new(), lists: Vec::new(), count: engine.store.cells.add([0]) };
        let (frontier, settled) = (BinaryHeap::new(), Vec::new());
        let filter = MinCostFlow { arcs, nodes, total, frontier, settled, reasons };
        rationing::add(engine, is_large, filter);
    }
}

pub(crate) struct FlowArc {
    /// Its tail and its head.
    ends: [usize; 2],
    pub(crate) view: View,
    pub(crate) cost: i64,
    /// At its lower bound if its reduced cost is positive, and at its upper one if negative.
    flow: i64,
}

impl FlowArc {
    pub(crate) fn new(ends: [usize; 2], view: View, cost: i64) -> Self {
        Self { ends, view, cost, flow: 0 }
    }

    /// The variable that grows as more leaves the end at `side`, and its present value.
    fn outflow(&self, side: usize) -> (View, i64) {
        if side == 0 { (self.view, self.flow) } else { (-self.view, -self.flow) }
    }

    fn residual_capacity(&self, side: usize, store: &Store) -> i64 {
        let (view, flow) = self.outflow(side);
        store.max(view) - flow
    }

    /// What one more unit out of the end at `side` costs beyond the potentials.
    fn reduced_cost(&self, side: usize, nodes: &[Node]) -> i64 {
        let forward = self.cost + nodes[self.ends[0]].potential - nodes[self.ends[1]].potential;
        if side == 0 { forward } else { -forward }
    }
}

/// A residual arc: an arc, and the side from which flow enters it.
type Residual = (usize, usize);

#[derive(Default)]
struct Node {
    supply: i64,
    incident: Vec<Residual>,
    potential: i64,
    /// What it has yet to send.
    excess: i64,
    /// After a search, if it was settled: its distance, and the residual arc that led to it.
    route: Option<(i64, Residual)>,
}

struct MinCostFlow {
    arcs: Vec<FlowArc>,
    nodes: Vec<Node>,
    total: View,
    frontier: BinaryHeap<Reverse<(i64, usize, Residual)>>,
    /// The nodes that have a route.
    settled: Vec<usize>,
    reasons: Reasons,
}

/// The inferences of one run all rest on the same bounds, which are stored once.
struct Reasons {
    atoms: Vec<Atom>,
    /// By payload: a range of `atoms`, and the one in it that is left out.
    lists: Vec<(Range<usize>, usize)>,
    /// How many of `lists` explain something on the trail.
    count: Cell,
}

impl MinCostFlow {
    /// Puts each flow within its bounds, and at the one that its reduced cost asks for.
    fn reset_flows(&mut self, store: &Store) {
        let has_drifted = self.nodes.iter().any(|node| node.potential.abs() > MAX_POTENTIAL);
        for node in &mut self.nodes {
            (node.excess, node.potential) =
                (node.supply, if has_drifted { 0 } else { node.potential });
        }
        for arc in &mut self.arcs {
            let (min, max) = (store.min(arc.view), store.max(arc.view));
            arc.flow = match arc.reduced_cost(0, &self.nodes) {
                1.. => min,
                0 => arc.flow.clamp(min, max),
                _ => max,
            };
            self.nodes[arc.ends[0]].excess -= arc.flow;
            self.nodes[arc.ends[1]].excess += arc.flow;
        }
    }

    /// The nearest node that is short of flow, with its distance, by Dijkstra's algorithm.
    fn nearest_deficit(&mut self, source: usize, store: &Store) -> Option<(usize, i64)> {
        self.settled.drain(..).for_each(|node| self.nodes[node].route = None);
        self.frontier.clear();
        self.frontier.push(Reverse((0, source, (0, 0))));
        while let Some(Reverse((distance, node, via))) = self.frontier.pop() {
            if self.nodes[node].route.is_some() {
                continue;
            }
            self.nodes[node].route = Some((distance, via));
            self.settled.push(node);
            if self.nodes[node].excess < 0 {
                return Some((node, distance));
            }
            for &(index, side) in &self.nodes[node].incident {
                let arc = &self.arcs[index];
                if arc.residual_capacity(side, store) > 0 {
                    let further = distance + arc.reduced_cost(side, &self.nodes);
                    self.frontier.push(Reverse((further, arc.ends[1 - side], (index, side))));
                }
            }
        }
        None
    }

    /// Sends all it can along the route from `source` to `target`.
    fn augment(&mut self, source: usize, target: usize, store: &Store) {
        let Self { arcs, nodes, .. } = self;
        let step_into =
            |node: usize| nodes[node].route.filter(|_| node != source).map(|route| route.1);
        let steps = std::iter::successors(step_into(target), |&(index, side)| {
            step_into(arcs[index].ends[side])
        });
        let wanted = nodes[source].excess.min(-nodes[target].excess);
        let amount = steps.fold(wanted, |amount, (index, side)| {
            amount.min(arcs[index].residual_capacity(side, store))
        });
        let mut node = target;
        while let Some((index, side)) = step_into(node) {
            arcs[index].flow += if side == 0 { amount } else { -amount };
            node = arcs[index].ends[side];
        }
        nodes[source].excess -= amount;
        nodes[target].excess += amount;
    }

    fn solve(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.reset_flows(context);
        let mut source = 0;
        while let Some(skipped) = self.nodes[source..].iter().position(|node| node.excess > 0) {
            source += skipped;
            let Some((target, furthest)) = self.nearest_deficit(source, context) else {
                return context
                    .assert_with(Atom::FALSE, |_, because| because.extend(self.saturated_cut()));
            };
            self.augment(source, target, context);
            for &node in &self.settled {
                let node = &mut self.nodes[node];
                node.potential += node.route.map_or(0, |(distance, _)| distance - furthest);
            }
        }
        Ok(())
    }

    /// The bounds that let no more flow out of the nodes that the last search reached.
    fn saturated_cut(&self) -> impl Iterator<Item = Atom> {
        let inside = self.nodes.iter().filter(|node| node.route.is_some());
        let leaving = inside
            .flat_map(|node| &node.incident)
            .filter(|&&(index, side)| self.nodes[self.arcs[index].ends[1 - side]].route.is_none());
        leaving.map(|&(index, side)| {
            let (view, flow) = self.arcs[index].outflow(side);
            view.at_most(flow)
        })
    }

    /// For each arc that costs more as it leaves its bound: the variable that would grow, that
    /// variable's value, and the cost of a unit.
    fn nonbasic_bounds(&self) -> impl Iterator<Item = (View, i64, i64)> {
        self.arcs.iter().filter_map(|arc| {
            let cost = arc.reduced_cost(0, &self.nodes);
            let (view, flow) = arc.outflow(usize::from(cost < 0));
            (cost != 0).then_some((view, flow, cost.abs()))
        })
    }

    fn filter(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.charge(20 * self.arcs.len());
        self.solve(context)?;
        let min_cost = self.arcs.iter().map(|arc| arc.cost * arc.flow).sum();
        let budget = context.max(self.total);
        // Each inference comes with the place, among those bounds and the budget, of its own.
        let mut inferences = vec![(self.nonbasic_bounds().count(), self.total.at_least(min_cost))];
        if let Some(slack) = budget.checked_sub(min_cost).filter(|&slack| slack >= 0) {
            let limit = |(view, flow, cost): (View, i64, i64)| {
                view.at_most(flow.saturating_add(slack / cost))
            };
            let limits = self.nonbasic_bounds().map(limit).enumerate();
            inferences.extend(limits.filter(|limit| !context.entails(limit.1)));
        }
        inferences.retain(|inference| !context.entails(inference.1));
        if inferences.is_empty() {
            return Ok(());
        }
        let bounds = self.nonbasic_bounds().map(|(view, flow, _)| view.at_least(flow));
        let bounds: Vec<Atom> = bounds.chain([self.total.at_most(budget)]).collect();
        self.reasons.assert(&inferences, &bounds, context)
    }
}

impl Reasons {
    /// Asserts each inference, because of all `bounds` but the one at its place.
    fn assert(
        &mut self,
        inferences: &[(usize, Atom)],
        bounds: &[Atom],
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        // The root forgets its changes, but keeps its cells.
        let is_trail_empty = context.changes() == 1;
        self.lists.truncate(if is_trail_empty {
            0
        } else {
            context.cells.get(self.count) as usize
        });
        let start = self.lists.last().map_or(0, |list| list.0.end);
        self.atoms.truncate(start);
        self.atoms.extend(bounds);
        context.cells_mut().set(self.count, (self.lists.len() + inferences.len()) as i64);
        inferences.iter().try_for_each(|&(place, atom)| {
            self.lists.push((start..self.atoms.len(), start + place));
            context.assert_lazy(atom, self.lists.len() as u32 - 1)
        })
    }
}

impl Propagator for MinCostFlow {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.int(-self.total, Wake::Min);
        self.arcs.iter().for_each(|arc| subscriptions.int(arc.view, Wake::Bounds));
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        self.filter(context)?;
        Ok(Status::Again)
    }

    fn explain(&mut self, _: Atom, payload: u32, _: Past<'_>, out: &mut Vec<Atom>) {
        let (Range { start, end }, own) = self.reasons.lists[payload as usize];
        out.extend(&self.reasons.atoms[start..own]);
        out.extend(&self.reasons.atoms[own + 1..end]);
    }
}
