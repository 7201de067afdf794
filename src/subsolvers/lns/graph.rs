//! The constraint graph: which variables share a constraint.

use fastrand::Rng;

use crate::model::{Constraint, Model, Var};

/// A constraint on more variables than this says little about which belong together.
const MAX_GRAPH_ARITY: usize = 300;

/// The nodes are the model's variables, and then its constraints.
pub(super) struct Graph {
    /// By node: where its neighbours begin. There is one more for the end.
    starts: Vec<u32>,
    neighbours: Vec<u32>,
    /// By node: the last walk that reached it.
    reached: Vec<u32>,
    walks: u32,
}

impl Graph {
    pub(super) fn new(model: &Model) -> Self {
        let (mut nodes, mut edges) = (model.domains.len() as u32, Vec::new());
        let mut scope = Vec::new();
        let objective = model.goal.objective().and_then(|var| model.open_root(var));
        let mut connect = |scope: &mut Vec<Var>| {
            // All the terms of the cost meet in its sum, which makes no two of them neighbours.
            let is_cost = objective.is_some_and(|root| scope.contains(&root));
            if (2..=MAX_GRAPH_ARITY).contains(&scope.len()) && !is_cost {
                let vars = scope.iter().map(|var| var.index() as u32);
                edges.extend(vars.flat_map(|var| [(var, nodes), (nodes, var)]));
                nodes += 1;
            }
            scope.clear();
        };
        for constraint in &model.constraints {
            let Constraint::Lookups(lookups) = constraint else {
                constraint.for_each_var(|var| scope.extend(model.open_root(var)));
                connect(&mut scope);
                continue;
            };
            for pair in &lookups.pairs {
                scope.extend(pair.iter().filter_map(|&var| model.open_root(var)));
                connect(&mut scope);
            }
        }
        edges.sort_unstable();
        let mut starts = vec![0; nodes as usize + 1];
        edges.iter().for_each(|edge| starts[edge.0 as usize + 1] += 1);
        (0..nodes as usize).for_each(|node| starts[node + 1] += starts[node]);
        let neighbours = edges.into_iter().map(|edge| edge.1).collect();
        Self { starts, neighbours, reached: vec![0; nodes as usize], walks: 0 }
    }

    /// Spreads from `seed` at random for as long as `goes_on` says for the index of each node
    /// reached. Returns the steps taken.
    pub(super) fn walk(
        &mut self,
        seed: Var,
        rng: &mut Rng,
        mut goes_on: impl FnMut(usize) -> bool,
    ) -> u64 {
        self.walks = self.walks.wrapping_add(1);
        let (mut frontier, mut steps) = (vec![seed.index() as u32], 0);
        self.reached[seed.index()] = self.walks;
        while !frontier.is_empty() {
            let node = frontier.swap_remove(rng.usize(..frontier.len())) as usize;
            if !goes_on(node) {
                break;
            }
            for &next in
                &self.neighbours[self.starts[node] as usize..self.starts[node + 1] as usize]
            {
                if std::mem::replace(&mut self.reached[next as usize], self.walks) != self.walks {
                    frontier.push(next);
                }
                steps += 1;
            }
        }
        steps
    }
}
