//! Reachability and acyclicity. The violation counts the nodes and arcs that are wrong, by a walk
//! over the chosen arcs.

use super::invariant::Invariant;
use crate::local::state::{State, Wish};
use crate::model::{self, Var};

pub(super) struct Subgraph {
    graph: model::Subgraph,
    /// Without one, it is the absence of cycles that is wanted.
    root: Option<Var>,
    /// By node: the indices of the arcs that leave it.
    leaving: Vec<Vec<usize>>,
    /// By node: whether the last walk passed it.
    is_passed: Vec<bool>,
}

impl Subgraph {
    pub(super) fn new(graph: &model::Subgraph, root: Option<Var>) -> Self {
        let mut leaving = vec![Vec::new(); graph.nodes.len()];
        graph.arcs.iter().enumerate().for_each(|(index, arc)| leaving[arc.0 as usize].push(index));
        Self { graph: graph.clone(), root, is_passed: vec![false; leaving.len()], leaving }
    }

    /// Passes the nodes that the root reaches, or else those that no cycle leads to. It says
    /// whether the root is a node.
    fn walk(&mut self, state: &mut State) -> bool {
        let (arcs, count) = (&self.graph.arcs, self.leaving.len());
        state.steps += 2 * (arcs.len() + count) as u64;
        let mut waiting = vec![0_i64; count];
        let mut pending: Vec<usize> = match self.root.map(|root| state.value(root)) {
            Some(root) => (0..count).filter(|&node| node as i64 + 1 == root).collect(),
            None => {
                arcs.iter().for_each(|arc| waiting[arc.1 as usize] += state.value(arc.2));
                (0..count).filter(|&node| waiting[node] == 0).collect()
            }
        };
        let has_start = self.root.is_none() || !pending.is_empty();
        self.is_passed.fill(false);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut self.is_passed[node], true) {
                let leaving = self.leaving[node].iter().map(|&index| arcs[index]);
                for (_, head, _) in leaving.filter(|arc| state.value(arc.2) == 1) {
                    waiting[head as usize] -= 1;
                    pending.extend((waiting[head as usize] <= 0).then_some(head as usize));
                }
            }
        }
        has_start
    }

    fn is_node_wrong(&self, node: usize, state: &State) -> bool {
        self.root.is_some() && (state.value(self.graph.nodes[node]) == 1) != self.is_passed[node]
    }

    fn is_arc_wrong(&self, (tail, head, arc): (u32, u32, Var), state: &State) -> bool {
        let is_loose = self.root.is_none() && state.value(self.graph.nodes[head as usize]) == 0;
        state.value(arc) == 1 && (!self.is_passed[tail as usize] || is_loose)
    }
}

impl Invariant for Subgraph {
    fn inputs(&self) -> Vec<Var> {
        let arcs = self.graph.arcs.iter().map(|arc| arc.2);
        self.graph.nodes.iter().copied().chain(arcs).chain(self.root).collect()
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        let has_start = self.walk(state);
        let nodes = (0..self.leaving.len()).filter(|&node| self.is_node_wrong(node, state));
        let arcs = self.graph.arcs.iter().filter(|&&arc| self.is_arc_wrong(arc, state));
        (nodes.count() + arcs.count()) as i64 + i64::from(!has_start)
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        if !self.walk(state) || state.rng.u8(..16) == 0 {
            return state.random_wish(self.root?);
        }
        let model::Subgraph { nodes, arcs } = &self.graph;
        state.find(nodes.len() + arcs.len(), |index, state| {
            let Some(&arc @ (tail, head, var)) = arcs.get(index) else {
                let node = index - arcs.len();
                return state.random_wish(nodes[node]).filter(|_| self.is_node_wrong(node, state));
            };
            let [tail, head] = [tail, head].map(|node| node as usize);
            let joins = self.is_passed[tail] && self.is_node_wrong(head, state);
            if self.is_arc_wrong(arc, state) && state.rng.bool() {
                return state.wish(nodes[head], 1).or_else(|| state.wish(var, 0));
            }
            state.random_wish(var).filter(|_| joins || self.is_arc_wrong(arc, state))
        })
    }
}
