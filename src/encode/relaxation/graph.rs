//! Routes, trees and flows: rows for the degrees, and a structure for the cuts that connect them.

use std::collections::BTreeMap;

use super::builder::Builder;
use super::sum::Sum;
use crate::model::{Flows, Graph, Subgraph, Var};
use crate::propagators::lp::{Affine, Structure};

pub(super) fn relax(builder: &mut Builder<'_>, global: &Graph) {
    match global {
        Graph::Circuit { successors, first, .. } => circuit(builder, successors, *first),
        Graph::Reachable { graph, root } => reachable(builder, graph, *root),
        Graph::Acyclic(graph) => acyclic(builder, graph),
        Graph::Flows(flows) => balance(builder, flows),
    }
}

type Arcs = Vec<(usize, usize, Sum)>;

fn affine_arcs(arcs: Arcs) -> Option<Vec<(usize, usize, Affine)>> {
    arcs.into_iter().map(|(tail, head, arc)| Some((tail, head, arc.affine()?))).collect()
}

/// By node: the sum of the arcs that end there.
fn entering(nodes: usize, arcs: &Arcs) -> Vec<Sum> {
    let mut sums = vec![Sum::default(); nodes];
    for (_, head, arc) in arcs {
        sums[*head] = std::mem::take(&mut sums[*head]) + arc.clone();
    }
    sums
}

fn circuit(builder: &mut Builder<'_>, successors: &[Var], first: i64) {
    if !builder.can_encode(successors) {
        return;
    }
    let (nodes, mut arcs) = (successors.len(), Vec::new());
    for (tail, &successor) in successors.iter().enumerate() {
        for (value, arc) in builder.encode(successor) {
            let head = value.checked_sub(first).and_then(|head| usize::try_from(head).ok());
            arcs.extend(head.filter(|&head| head < nodes).map(|head| (tail, head, arc)));
        }
    }
    for degree in entering(nodes, &arcs) {
        builder.equal(degree, Sum::constant(1));
    }
    builder.structures.extend(affine_arcs(arcs).map(|arcs| Structure::Circuit { nodes, arcs }));
}

fn columns(builder: &mut Builder<'_>, graph: &Subgraph) -> (Vec<Sum>, Arcs) {
    let nodes = builder.vars(&graph.nodes);
    let arc =
        |&(tail, head, var): &(u32, u32, Var)| (tail as usize, head as usize, builder.var(var));
    (nodes, graph.arcs.iter().map(arc).collect())
}

fn reachable(builder: &mut Builder<'_>, graph: &Subgraph, root: Var) {
    if !builder.has_room(6 * graph.arcs.len() as u64) || !builder.can_encode(&[root]) {
        return;
    }
    let (nodes, mut arcs) = columns(builder, graph);
    let roots: Vec<Sum> = (1..=nodes.len() as i64).map(|node| builder.takes(root, node)).collect();
    for (tail, head, arc) in &arcs {
        builder.at_most(arc.clone(), nodes[*tail].clone());
        builder.at_most(arc.clone(), nodes[*head].clone());
    }
    arcs.retain(|arc| arc.0 != arc.1);
    for ((node, is_root), degree) in nodes.iter().zip(&roots).zip(entering(nodes.len(), &arcs)) {
        builder.at_most(is_root.clone(), node.clone());
        builder.at_most(node.clone(), is_root.clone() + degree);
    }
    let affine = |sums: Vec<Sum>| sums.into_iter().map(Sum::affine).collect::<Option<_>>();
    if let (Some(roots), Some(nodes), Some(arcs)) =
        (affine(roots), affine(nodes), affine_arcs(arcs))
    {
        builder.structures.push(Structure::Reachable { roots, nodes, arcs });
    }
}

fn acyclic(builder: &mut Builder<'_>, graph: &Subgraph) {
    if !builder.has_room(4 * graph.arcs.len() as u64) {
        return;
    }
    let (nodes, arcs) = columns(builder, graph);
    let mut seen = BTreeMap::<(usize, usize), Sum>::new();
    for (tail, head, arc) in arcs {
        builder.at_most(arc.clone(), nodes[head].clone());
        if let Some(back) = seen.get(&(head, tail)) {
            builder.at_most(arc.clone() + back.clone(), Sum::constant(1));
        }
        seen.insert((tail, head), arc);
    }
}

fn balance(builder: &mut Builder<'_>, Flows { supplies, arcs, prices, total }: &Flows) {
    let (mut signed, mut costs) = (Vec::new(), Vec::new());
    for (&(tail, head, var), &price) in arcs.iter().zip(prices) {
        let (tail, head, flow) = (tail as usize, head as usize, builder.var(var));
        costs.push(flow.clone() * price.into());
        signed.extend([(head, tail, flow.clone()), (tail, head, -flow)]);
    }
    for (sent, &supply) in entering(supplies.len(), &signed).into_iter().zip(supplies) {
        builder.equal(sent, Sum::constant(supply));
    }
    let total = builder.var(*total);
    builder.equal(costs.into_iter().sum(), total);
}
