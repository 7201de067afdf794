//! Routes, flows, and constraints on a subgraph.

pub(crate) mod acyclic;
mod link_cut;
pub(crate) mod network_flow;
pub(crate) mod reachable;
pub(crate) mod spanning_tree;
pub(crate) mod strongly_connected;
pub(crate) mod subtours;
pub(crate) mod topological;

use crate::engine::{Atom, Lit, View};

/// The variables of a circuit. Here the nodes count from zero.
#[derive(Clone)]
pub(crate) struct Successors {
    pub(crate) views: Box<[View]>,
    pub(crate) first: i64,
}

impl Successors {
    fn len(&self) -> usize {
        self.views.len()
    }

    #[inline]
    pub(crate) fn arc(&self, tail: usize, head: usize) -> Atom {
        self.views[tail].equals(self.first + head as i64)
    }

    #[inline]
    fn node(&self, value: i64) -> usize {
        (value - self.first) as usize
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub(crate) tail: usize,
    pub(crate) head: usize,
    pub(crate) lit: Lit,
}

/// A subgraph's literals, with the arcs at each node.
pub(crate) struct Network {
    pub(crate) nodes: Box<[Lit]>,
    pub(crate) arcs: Box<[Arc]>,
    /// By direction and node: the arcs that lead on from it.
    pub(crate) incident: [Box<[Vec<usize>]>; 2],
}

const FORWARD: usize = 0;
pub(crate) const BACKWARD: usize = 1;

impl Network {
    pub(crate) fn new(nodes: Box<[Lit]>, arcs: Box<[Arc]>) -> Self {
        let mut incident = [(); 2].map(|()| vec![Vec::new(); nodes.len()].into_boxed_slice());
        for (index, arc) in arcs.iter().enumerate() {
            incident[FORWARD][arc.tail].push(index);
            incident[BACKWARD][arc.head].push(index);
        }
        Self { nodes, arcs, incident }
    }
}

/// A breadth-first search of a [`Network`], whose work follows what it reaches.
struct Search {
    reached: Vec<usize>,
    /// By node: the arc that led to it, or [`Search::SOURCE`].
    via: Box<[Option<usize>]>,
}

impl Search {
    const SOURCE: usize = usize::MAX;

    fn new(network: &Network) -> Self {
        Self { reached: Vec::new(), via: vec![None; network.nodes.len()].into() }
    }

    /// Forgets the last search, and has reached only `sources`.
    fn start(&mut self, sources: impl IntoIterator<Item = usize>) {
        self.reached.drain(..).for_each(|node| self.via[node] = None);
        self.reached.extend(sources);
        self.reached.iter().for_each(|&node| self.via[node] = Some(Self::SOURCE));
    }

    fn run(
        &mut self,
        network: &Network,
        sources: impl IntoIterator<Item = usize>,
        direction: usize,
        can_use: impl Fn(Lit) -> bool,
    ) {
        self.start(sources);
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            for &index in &network.incident[direction][node] {
                let arc = network.arcs[index];
                let other = if direction == FORWARD { arc.head } else { arc.tail };
                if self.via[other].is_none() && can_use(arc.lit) {
                    self.reach(other, index);
                }
            }
        }
    }

    #[inline]
    fn reach(&mut self, node: usize, arc: usize) {
        self.via[node] = Some(arc);
        self.reached.push(node);
    }

    /// After a search backwards: that no arc into the nodes that it reached is chosen.
    fn absent_entries(&self, network: &Network) -> impl Iterator<Item = Atom> {
        let entering = self.reached.iter().flat_map(|&node| &network.incident[BACKWARD][node]);
        let arcs = entering.map(|&index| network.arcs[index]);
        arcs.filter(|arc| !self.has_reached(arc.tail)).map(|arc| !arc.lit.holds())
    }

    #[inline]
    fn has_reached(&self, node: usize) -> bool {
        self.via[node].is_some()
    }
}
