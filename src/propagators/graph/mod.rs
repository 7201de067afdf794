//! Routes, flows, and constraints on a subgraph.

mod acyclic;
mod chains;
mod network_flow;
mod reachable;
mod tour;

pub(super) use acyclic::post as post_acyclic;
pub(super) use network_flow::post as post_network_flow;
pub(super) use reachable::post as post_reachable;

use super::distinct::post_distinct;
use super::poster::{Poster, Posting};
use crate::engine::{Atom, Lit, View};
use crate::model::{IntSet, Strength, Subgraph, Var};

pub(super) fn post_circuit(
    poster: &mut Poster<'_>,
    vars: &[Var],
    first: i64,
    is_partial: bool,
) -> Posting {
    if vars.is_empty() {
        return Ok(());
    }
    let successors = Successors { views: poster.views(vars)?, first };
    for (node, &view) in successors.views.iter().enumerate() {
        poster.restrict(view, &IntSet::range(first, first + (vars.len() as i64 - 1)))?;
        if !is_partial {
            poster.require(!successors.arc(node, node))?;
        }
    }
    post_distinct(poster, &successors.views, &IntSet::default(), Strength::Default)?;
    tour::post(poster.engine, successors.clone());
    chains::post(poster.engine, successors);
    Ok(())
}

/// The variables of a circuit. Here the nodes count from zero.
#[derive(Clone)]
struct Successors {
    views: Box<[View]>,
    first: i64,
}

impl Successors {
    fn len(&self) -> usize {
        self.views.len()
    }

    #[inline]
    fn arc(&self, tail: usize, head: usize) -> Atom {
        self.views[tail].equals(self.first + head as i64)
    }

    #[inline]
    fn node(&self, value: i64) -> usize {
        (value - self.first) as usize
    }
}

#[derive(Clone, Copy)]
struct Arc {
    tail: usize,
    head: usize,
    lit: Lit,
}

/// A subgraph's literals, with the arcs at each node.
struct Network {
    nodes: Box<[Lit]>,
    arcs: Box<[Arc]>,
    /// By direction and node: the arcs that lead on from it.
    incident: [Box<[Vec<usize>]>; 2],
}

const FORWARD: usize = 0;
const BACKWARD: usize = 1;

impl Network {
    fn new(poster: &mut Poster<'_>, graph: &Subgraph) -> Self {
        let nodes: Box<[Lit]> = graph.nodes.iter().map(|&var| poster.lit(var.into())).collect();
        let arc = |&(tail, head, var): &(u32, u32, Var)| Arc {
            tail: tail as usize,
            head: head as usize,
            lit: poster.lit(var.into()),
        };
        let arcs: Box<[Arc]> = graph.arcs.iter().map(arc).collect();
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

    fn run(
        &mut self,
        network: &Network,
        sources: impl IntoIterator<Item = usize>,
        direction: usize,
        can_use: impl Fn(Lit) -> bool,
    ) {
        self.reached.drain(..).for_each(|node| self.via[node] = None);
        self.reached.extend(sources);
        self.reached.iter().for_each(|&node| self.via[node] = Some(Self::SOURCE));
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            for &index in &network.incident[direction][node] {
                let arc = network.arcs[index];
                let other = if direction == FORWARD { arc.head } else { arc.tail };
                if self.via[other].is_none() && can_use(arc.lit) {
                    self.via[other] = Some(index);
                    self.reached.push(other);
                }
            }
        }
    }

    #[inline]
    fn has_reached(&self, node: usize) -> bool {
        self.via[node].is_some()
    }
}
