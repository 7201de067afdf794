//! Routes, subgraphs and flows.

use super::{arg_max, call, element, invalid};
use crate::library::expressions::{bool_array, int_array};
use crate::library::term::Term;
use crate::library::{BoolExpr, Bools, Constraint, IntExpr, Ints};

/// Going from each node `i` to `successors[i]` is one tour through all the nodes.
pub fn circuit(successors: impl Ints) -> Constraint {
    call("rustcp_circuit", [int_array(successors), Term::int(0)])
}

/// Like [`circuit`], but the tour leaves out the nodes that are their own successor.
pub fn subcircuit(successors: impl Ints) -> Constraint {
    call("rustcp_subcircuit", [int_array(successors), Term::int(0)])
}

/// A graph, with a condition for each node and each arc that says whether it is chosen. Each
/// constraint on it requires both ends of a chosen arc to be chosen.
#[derive(Clone, Debug)]
#[must_use]
pub struct Subgraph {
    nodes: Vec<BoolExpr>,
    ends: Vec<(usize, usize)>,
    arcs: Vec<BoolExpr>,
}

impl Subgraph {
    /// Arc `i` goes from node `ends[i].0` to node `ends[i].1`.
    pub fn new(nodes: impl Bools, ends: &[(usize, usize)], arcs: impl Bools) -> Self {
        Self {
            nodes: nodes.into_iter().map(Into::into).collect(),
            ends: ends.to_vec(),
            arcs: arcs.into_iter().map(Into::into).collect(),
        }
    }

    /// What `constrain` makes of the graph, unless that is malformed.
    fn checked(&self, constrain: impl FnOnce() -> Constraint) -> Constraint {
        if self.ends.len() != self.arcs.len() {
            return invalid(format!("{} conditions for {} arcs", self.arcs.len(), self.ends.len()));
        }
        check_ends(&self.ends, self.nodes.len()).unwrap_or_else(|| {
            let has_ends = self.ends.iter().zip(&self.arcs).flat_map(|(&(tail, head), arc)| {
                [tail, head].map(|end| arc.clone().implies(&self.nodes[end]))
            });
            constrain().and(BoolExpr::all(has_ends))
        })
    }

    fn arguments(&self) -> [Term; 4] {
        let [tails, heads] = tails_and_heads(&self.ends);
        [tails, heads, bool_array(&self.nodes), bool_array(&self.arcs)]
    }

    /// By node: how many chosen arcs have it as their `end`.
    fn degrees(&self, end: fn(&(usize, usize)) -> usize) -> Vec<IntExpr> {
        let mut arcs = vec![Vec::new(); self.nodes.len()];
        self.ends.iter().zip(&self.arcs).for_each(|(ends, arc)| arcs[end(ends)].push(arc));
        arcs.into_iter().map(|arcs| arcs.into_iter().sum()).collect()
    }

    /// Each chosen node but `exception`, which is chosen, has one chosen arc with it as `end`.
    fn has_one_arc(&self, end: fn(&(usize, usize)) -> usize, exception: &IntExpr) -> BoolExpr {
        let nodes = (0..).zip(&self.nodes).zip(self.degrees(end));
        let counted = nodes.map(|((node, is_chosen), degree): ((i64, _), _)| {
            (degree + exception.clone().equals(node)).equals(is_chosen)
        });
        BoolExpr::all(counted) & element(&self.nodes, exception).equals(1)
    }
}

/// `root` is chosen, and chosen arcs lead from it to every chosen node.
pub fn reachable(graph: &Subgraph, root: impl Into<IntExpr>) -> Constraint {
    graph.checked(|| {
        let [tails, heads, nodes, arcs] = graph.arguments();
        call("rustcp_reachable", [tails, heads, nodes, arcs, (root.into() + 1).term()])
    })
}

/// The chosen nodes are connected, if arcs go both ways. There is at least one.
pub fn connected(graph: &Subgraph) -> Constraint {
    graph.checked(|| {
        let mut both_ways = graph.clone();
        both_ways.ends.extend(graph.ends.iter().map(|&(tail, head)| (head, tail)));
        both_ways.arcs.extend_from_slice(&graph.arcs);
        reachable(&both_ways, arg_max(&graph.nodes))
    })
}

/// The chosen arcs form no directed cycle.
pub fn acyclic(graph: &Subgraph) -> Constraint {
    graph.checked(|| call("rustcp_acyclic", graph.arguments()))
}

/// The chosen nodes and arcs form a tree, if arcs go both ways.
pub fn tree(graph: &Subgraph) -> Constraint {
    let [nodes, arcs] = [&graph.nodes, &graph.arcs].map(|chosen| chosen.iter().sum::<IntExpr>());
    connected(graph).and(nodes.equals(arcs + 1))
}

/// The chosen nodes and arcs form a tree whose arcs lead away from `root`.
pub fn directed_tree(graph: &Subgraph, root: impl Into<IntExpr>) -> Constraint {
    let root = IntExpr::of(root.into().term());
    graph.checked(|| reachable(graph, &root).and(graph.has_one_arc(|ends| ends.1, &root)))
}

/// The chosen nodes and arcs form a directed path from `source` to `target`.
pub fn path(
    graph: &Subgraph,
    source: impl Into<IntExpr>,
    target: impl Into<IntExpr>,
) -> Constraint {
    let target = IntExpr::of(target.into().term());
    graph.checked(|| directed_tree(graph, source).and(graph.has_one_arc(|ends| ends.0, &target)))
}

/// At each node, what flows out less what flows in is its supply. Arc `i` goes from `ends[i].0`
/// to `ends[i].1`, and carries `flows[i]` at `prices[i]` a unit, for a total of `cost`.
pub fn network_flow(
    supplies: &[i64],
    ends: &[(usize, usize)],
    flows: impl Ints,
    prices: &[i64],
    cost: impl Into<IntExpr>,
) -> Constraint {
    check_ends(ends, supplies.len()).unwrap_or_else(|| {
        let [tails, heads] = tails_and_heads(ends);
        let [supplies, prices] = [supplies, prices].map(|values| Term::constants(values.to_vec()));
        let (flows, cost) = (int_array(flows), cost.into().term());
        call("rustcp_network_flow", [tails, heads, supplies, flows, prices, cost])
    })
}

/// The complaint, if an arc ends at no node.
fn check_ends(ends: &[(usize, usize)], nodes: usize) -> Option<Constraint> {
    let stray = ends.iter().find(|&&(tail, head)| tail.max(head) >= nodes)?;
    Some(invalid(format!("the arc {stray:?} leaves the nodes 0..{nodes}")))
}

/// The registry counts nodes from one.
fn tails_and_heads(ends: &[(usize, usize)]) -> [Term; 2] {
    let (tails, heads): (Vec<_>, Vec<_>) =
        ends.iter().map(|&(tail, head)| (tail as i64 + 1, head as i64 + 1)).unzip();
    [tails, heads].map(Term::constants)
}
