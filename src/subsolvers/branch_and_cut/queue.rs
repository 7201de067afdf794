//! The open nodes of the tree: a stack to plunge from, and a heap by their bounds for the rest.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BinaryHeap};

use crate::engine::Atom;
use crate::search::branching::Branch;

/// With more decisions than this in its nodes, the search goes depth first, which adds few.
const MAX_ATOMS: usize = 4_000_000;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) path: Vec<Atom>,
    /// It is proved that no solution here costs less.
    pub(super) bound: i64,
    /// What the simplex says of that, which is finer, and only orders the nodes.
    pub(super) estimate: f64,
    /// What made it, until the pseudo-costs have heard what came of that.
    pub(super) origin: Option<Branch>,
    pub(super) was_postponed: bool,
}

impl Node {
    pub(super) fn root(bound: i64) -> Self {
        let (path, estimate) = (Vec::new(), f64::NEG_INFINITY);
        Self { path, bound, estimate, origin: None, was_postponed: false }
    }

    pub(super) fn child(&self, decision: Atom) -> Self {
        Self { path: [&self.path[..], &[decision]].concat(), origin: None, ..*self }
    }
}

/// The greatest is the most promising, and of equals the deepest.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.estimate.total_cmp(&self.estimate).then(self.path.len().cmp(&other.path.len()))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

#[derive(Default)]
pub(super) struct Queue {
    stack: Vec<Node>,
    heap: BinaryHeap<Node>,
    /// How many nodes have each bound.
    bounds: BTreeMap<i64, usize>,
    atoms: usize,
}

impl Queue {
    /// Adds a node that is to come next, if it is good enough.
    pub(super) fn push(&mut self, node: Node) {
        *self.bounds.entry(node.bound).or_default() += 1;
        self.atoms += node.path.len();
        self.stack.push(node);
    }

    /// The least bound of any node.
    pub(super) fn bound(&self) -> Option<i64> {
        self.bounds.keys().next().copied()
    }

    pub(super) fn estimate(&self) -> f64 {
        let estimates = self.stack.iter().chain(self.heap.peek()).map(|node| node.estimate);
        estimates.fold(f64::INFINITY, f64::min)
    }

    /// The latest node whose estimate has gone no more than `reach` of the way from the least to
    /// the `cutoff`, or else the best node.
    pub(super) fn pop(&mut self, cutoff: f64, reach: f64) -> Option<Node> {
        let least = self.estimate();
        let limit =
            if self.atoms > MAX_ATOMS { f64::INFINITY } else { least + reach * (cutoff - least) };
        let is_far = |node: &mut Node| node.estimate > limit || node.estimate == f64::INFINITY;
        while let Some(node) = self.stack.pop_if(is_far) {
            self.heap.push(node);
        }
        let node = self.stack.pop().or_else(|| self.heap.pop())?;
        self.atoms -= node.path.len();
        let count = self.bounds.get_mut(&node.bound).expect("each node is counted");
        *count -= 1;
        if *count == 0 {
            self.bounds.remove(&node.bound);
        }
        Some(node)
    }

    /// Ends the plunge, so that the best node comes next.
    pub(super) fn surface(&mut self) {
        self.heap.extend(self.stack.drain(..));
    }
}
