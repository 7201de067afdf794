//! Routes, flows, and constraints on a subgraph.

use super::counting::all_different;
use super::encoder::{Encoded, Encoder, Halt};
use super::linear::post_views;
use crate::engine::{Atom, Lit};
use crate::model::{Flows, Graph, IntSet, Relation, Strength, Subgraph, Var};
use crate::propagators::graph::network_flow::{self, FlowArc};
use crate::propagators::graph::reachable::{self, is_root};
use crate::propagators::graph::{
    Arc, BACKWARD, Network, Successors, acyclic, spanning_tree, strongly_connected, subtours,
    topological,
};
use crate::tuning::large::{ACYCLIC_NODES, GRAPH_ARCS};

pub(super) fn post(encoder: &mut Encoder<'_>, global: &Graph) -> Encoded {
    match global {
        Graph::Circuit { successors, first, is_partial } => {
            post_circuit(encoder, successors, *first, *is_partial)
        }
        Graph::Reachable { graph, root } => post_reachable(encoder, graph, *root),
        Graph::Acyclic(graph) => post_acyclic(encoder, graph),
        Graph::Flows(flows) => post_network_flow(encoder, flows),
    }
}

fn post_circuit(encoder: &mut Encoder<'_>, vars: &[Var], first: i64, is_partial: bool) -> Encoded {
    if vars.is_empty() {
        return Ok(());
    }
    let successors = Successors { views: encoder.views(vars)?, first };
    for (node, &view) in successors.views.iter().enumerate() {
        encoder.restrict(view, &IntSet::range(first, first + (vars.len() as i64 - 1)))?;
        if !is_partial {
            encoder.require(!successors.arc(node, node))?;
        }
    }
    all_different::post(encoder, vars, &IntSet::default(), Strength::Default)?;
    strongly_connected::post(encoder.engine, successors.clone());
    subtours::post(encoder.engine, successors, is_partial);
    Ok(())
}

fn post_acyclic(encoder: &mut Encoder<'_>, graph: &Subgraph) -> Encoded {
    let network = network(encoder, graph);
    for arc in &network.arcs {
        let is_allowed =
            if arc.tail == arc.head { Atom::FALSE } else { network.nodes[arc.head].holds() };
        encoder.implies(arc.lit.holds(), is_allowed)?;
    }
    if ACYCLIC_NODES.is_passed_by(network.nodes.len()) {
        topological::post(encoder.engine, network);
    } else {
        acyclic::post(encoder.engine, network);
    }
    Ok(())
}

fn post_reachable(encoder: &mut Encoder<'_>, graph: &Subgraph, root: Var) -> Encoded {
    let (network, root) = (network(encoder, graph), encoder.view(root)?);
    encoder.restrict(root, &IntSet::range(1, network.nodes.len() as i64))?;
    for arc in &network.arcs {
        encoder.implies(arc.lit.holds(), network.nodes[arc.tail].holds())?;
        encoder.implies(arc.lit.holds(), network.nodes[arc.head].holds())?;
    }
    for (index, node) in network.nodes.iter().enumerate() {
        encoder.implies(is_root(root, index), node.holds())?;
        let entering =
            network.incident[BACKWARD][index].iter().map(|&arc| network.arcs[arc].lit.holds());
        encoder.clause(entering.chain([!node.holds(), is_root(root, index)]))?;
    }
    if GRAPH_ARCS.is_passed_by(network.arcs.len()) {
        let store = &mut encoder.engine.store;
        let roots: Vec<Lit> =
            (0..network.nodes.len()).map(|node| store.lit(is_root(root, node))).collect();
        spanning_tree::post(encoder.engine, &network, &roots);
    } else {
        reachable::post(encoder.engine, network, root);
    }
    Ok(())
}

fn post_network_flow(encoder: &mut Encoder<'_>, flows: &Flows) -> Encoded {
    let mut arcs = Vec::with_capacity(flows.arcs.len());
    let mut sums = vec![Vec::new(); flows.supplies.len()];
    for (&(tail, head, var), &cost) in flows.arcs.iter().zip(&flows.prices) {
        let (ends, view) = ([tail as usize, head as usize], encoder.view(var)?);
        sums[ends[0]].push((1, view));
        sums[ends[1]].push((-1, view));
        arcs.push(FlowArc::new(ends, view, cost));
    }
    for (terms, &supply) in sums.into_iter().zip(&flows.supplies) {
        post_views(encoder, terms, Relation::Eq, supply, Lit::TRUE)?;
    }
    let total = encoder.view(flows.total)?;
    let costs = arcs.iter().map(|arc| (arc.cost, arc.view)).chain([(-1, total)]);
    post_views(encoder, costs, Relation::Eq, 0, Lit::TRUE)?;
    if flows.supplies.iter().map(|&supply| i128::from(supply)).sum::<i128>() != 0 {
        return Err(Halt::Unsatisfiable);
    }

    network_flow::post(encoder.engine, arcs, &flows.supplies, total);
    Ok(())
}

fn network(encoder: &mut Encoder<'_>, graph: &Subgraph) -> Network {
    let nodes: Box<[Lit]> = graph.nodes.iter().map(|&var| encoder.lit(var.into())).collect();
    let arc = |&(tail, head, var): &(u32, u32, Var)| Arc {
        tail: tail as usize,
        head: head as usize,
        lit: encoder.lit(var.into()),
    };
    let arcs: Box<[Arc]> = graph.arcs.iter().map(arc).collect();
    Network::new(nodes, arcs)
}
