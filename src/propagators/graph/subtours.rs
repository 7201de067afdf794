//! Subtour elimination for `circuit`, also called "nocycle" or "prevent" (Caseau and Laburthe,
//! "Solving Small TSPs with Constraints", ICLP 1997). It keeps the fixed arcs from closing a cycle
//! that leaves out a node. It runs after `all_different`, so the fixed arcs form disjoint chains.

use super::Successors;
use crate::engine::{
    Advice, Atom, Cell, Conflict, Context, Delta, Engine, Past, Priority, Propagation, Propagator,
    Status, Subscriptions, View, Wake,
};
use crate::tuning::large::MAX_SOUGHT_NODES;

/// Set in the payload that skips a node outside a cycle. Without it, a chain is kept open. The rest
/// of the payload is the node at which either starts.
const CLOSED: u32 = 1 << 31;

pub(crate) fn post(engine: &mut Engine, successors: Successors, is_partial: bool) {
    let (count, cells) = (successors.len(), &mut engine.store.cells);
    let propagator = NoSubtour {
        other_ends: cells.add(0..count as i64),
        lengths: cells.add(vec![0; count]),
        is_joined: cells.add(vec![0; count]),
        joined: cells.add([0]),
        newly_fixed: (0..count).collect(),
        is_inside: vec![false; count].into(),
        chain: Vec::new(),
        sought: 0,
        successors,
        is_partial,
    };
    engine.add_propagator(propagator);
}

struct NoSubtour {
    successors: Successors,
    is_partial: bool,
    /// By node at an end of a chain: the node at its other end.
    other_ends: Cell,
    /// By node at the start of a chain: the number of its arcs.
    lengths: Cell,
    /// By node: whether its arc is part of a chain.
    is_joined: Cell,
    /// The number of arcs in all chains.
    joined: Cell,
    newly_fixed: Vec<usize>,
    /// The nodes of the chain in hand, in order and as a set.
    chain: Vec<usize>,
    is_inside: Box<[bool]>,
    /// Where the search for a node that must be visited goes on.
    sought: usize,
}

impl NoSubtour {
    fn join(
        &mut self,
        tail: usize,
        head: usize,
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        let cells = context.cells_mut();
        cells.set(self.is_joined.plus(tail), 1);
        cells.set(self.joined, cells.get(self.joined) + 1);
        let [start, end] = [tail, head].map(|node| cells.get(self.other_ends.plus(node)) as usize);
        if start == head {
            self.follow(start, |view| context.value(view));
            let mut outside = (0..self.successors.len()).filter(|&node| !self.is_inside[node]);
            return outside.try_for_each(|node| {
                context.assert_lazy(self.successors.arc(node, node), CLOSED | start as u32)
            });
        }
        let length = cells.get(self.lengths.plus(start)) + 1 + cells.get(self.lengths.plus(head));
        cells.set(self.lengths.plus(start), length);
        cells.set(self.other_ends.plus(start), end as i64);
        cells.set(self.other_ends.plus(end), start as i64);
        let closing = self.successors.arc(end, start);
        if !context.entails(!closing) && self.leaves_out_a_node(end, length, context) {
            context.assert_lazy(!closing, start as u32)?;
        }
        Ok(())
    }

    /// Whether a node that must be visited is found outside the chain of `length` arcs to `end`.
    fn leaves_out_a_node(&mut self, end: usize, length: i64, context: &Context<'_>) -> bool {
        let count = self.successors.len();
        if !self.is_partial {
            return length + 1 < count as i64;
        } else if length < context.cells.get(self.joined) {
            return true;
        }
        // This is the only chain.
        for _ in 0..count.min(MAX_SOUGHT_NODES) {
            let node = self.sought;
            let is_outside = node != end && context.cells.get(self.is_joined.plus(node)) == 0;
            if is_outside && context.entails(!self.successors.arc(node, node)) {
                return true;
            }
            self.sought = (node + 1) % count;
        }
        false
    }

    /// Takes in hand the chain from `start`, where `value` gives the successors that are fixed.
    fn follow(&mut self, start: usize, value: impl Fn(View) -> Option<i64>) {
        self.chain.drain(..).for_each(|node| self.is_inside[node] = false);
        let next = |&node: &usize| {
            let next = self.successors.node(value(self.successors.views[node])?);
            (next != start).then_some(next)
        };
        self.chain.extend(std::iter::successors(Some(start), next));
        self.chain.iter().for_each(|&node| self.is_inside[node] = true);
    }
}

impl Propagator for NoSubtour {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (node, &view) in self.successors.views.iter().enumerate() {
            subscriptions.tagged(node).int(view, Wake::Fixed);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn advise(&mut self, node: u32, _: Delta, _: &mut Advice<'_>) -> bool {
        self.newly_fixed.push(node as usize);
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        // What this run fixes waits for the next, when `all_different` has seen it.
        self.newly_fixed.retain(|&node| context.is_fixed(self.successors.views[node]));
        while let Some(tail) = self.newly_fixed.pop() {
            let head = self.successors.node(context.min(self.successors.views[tail]));
            if head != tail && context.cells.get(self.is_joined.plus(tail)) == 0 {
                self.join(tail, head, context)?;
            }
        }
        Ok(Status::Again)
    }

    fn explain(&mut self, _: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let start = (payload & !CLOSED) as usize;
        self.follow(start, |view| Some(past.min(view)).filter(|&min| min == past.max(view)));
        let Self { successors, chain, is_inside, .. } = &*self;
        out.extend(chain.windows(2).map(|pair| successors.arc(pair[0], pair[1])));
        if payload & CLOSED != 0 {
            out.push(successors.arc(chain[chain.len() - 1], start));
        } else if self.is_partial {
            let outside = (0..successors.len()).filter(|&node| !is_inside[node]);
            let mut visits = outside.map(|node| !successors.arc(node, node));
            out.push(visits.find(|&visit| past.entails(visit)).expect("a node was left out"));
        }
    }
}
