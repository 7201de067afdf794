//! The SCC propagator for `circuit` (Francis and Stuckey, "Explaining Circuit Propagation",
//! Constraints, 2014). A circuit lies within one strongly connected component of the arcs that are
//! left, so the nodes outside it are skipped. The explanation is a cut.

use super::Successors;
use crate::engine::{
    Atom, Conflict, Context, Engine, Past, Priority, Propagation, Propagator, Status,
    Subscriptions, Wake,
};
use crate::propagators::counting::choice_count;
use crate::propagators::digraph::Digraph;
use crate::propagators::{Operand, rationing};
use crate::tuning::large::{DISTINCT_VARS, MAX_CIRCUIT_ARCS};

/// A payload holds two nodes.
const NODE_BITS: u32 = 16;

/// It adds nothing for a large, dense graph, which is seldom in pieces.
pub(crate) fn post(engine: &mut Engine, successors: Successors) {
    let (nodes, arcs) = (successors.len(), choice_count(&successors.views, &engine.store));
    let is_large = DISTINCT_VARS.is_passed_by(nodes);
    if nodes <= 1 << NODE_BITS && arcs <= MAX_CIRCUIT_ARCS {
        let filter = StronglyConnected { successors, graph: Digraph::default(), is_large };
        rationing::add(engine, is_large, filter);
    }
}

struct StronglyConnected {
    successors: Successors,
    graph: Digraph,
    /// Whether there are too many pairs of nodes for an explanation to go through them.
    is_large: bool,
}

impl StronglyConnected {
    fn filter(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let Self { successors, graph, .. } = self;
        let nodes = 0..successors.len();
        let Some(root) = nodes.clone().find(|&node| context.entails(!successors.arc(node, node)))
        else {
            return Ok(());
        };
        context.charge(
            4 * successors.views.iter().map(|&view| context.size(view) as usize + 2).sum::<usize>(),
        );
        graph.clear();
        for &view in &successors.views {
            graph.push(context.values(view).map(|value| successors.node(value)));
        }
        graph.find_components();
        nodes.filter(|&node| !graph.share_component(root, node)).try_for_each(|node| {
            context.assert_lazy(successors.arc(node, node), (root << NODE_BITS | node) as u32)
        })
    }
}

impl Propagator for StronglyConnected {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        self.successors.views.iter().for_each(|&view| subscriptions.int(view, Wake::Any));
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        self.filter(context)?;
        Ok(Status::Again)
    }

    fn explanation_work(&self, atoms: usize) -> usize {
        if self.is_large {
            atoms + 16 * self.successors.len()
        } else {
            self.successors.len().pow(2)
        }
    }

    fn explain(&mut self, _: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let Self { successors, graph, is_large } = self;
        let (root, node) = (payload as usize >> NODE_BITS, payload as usize % (1 << NODE_BITS));
        let nodes = 0..successors.len();
        graph.clear();
        for tail in nodes.clone() {
            let is_possible = |&head: &usize| !past.entails(!successors.arc(tail, head));
            if *is_large {
                let heads = past.candidates(successors.views[tail]);
                graph.push(heads.map(|value| successors.node(value)).filter(is_possible));
            } else {
                graph.push(nodes.clone().filter(is_possible));
            }
        }
        graph.search(node);
        if graph.is_reached(root) {
            graph.search(root);
        }
        out.push(!successors.arc(root, root));
        for tail in nodes.clone().filter(|&tail| graph.is_reached(tail)) {
            if *is_large {
                Operand::Int(successors.views[tail]).explain_domain(past, out);
            } else {
                let outside = nodes.clone().filter(|&head| !graph.is_reached(head));
                out.extend(outside.map(|head| !successors.arc(tail, head)));
            }
        }
    }
}
