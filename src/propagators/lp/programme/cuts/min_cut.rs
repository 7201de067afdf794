//! Minimum cuts in the support graph of a point, by shortest augmenting paths (Edmonds and Karp).

use super::point::{EPSILON, Harvest};

pub(super) struct Network {
    /// By node: the arcs into it. Arc `a ^ 1` is the reverse of arc `a`.
    incoming: Vec<Vec<usize>>,
    tails: Vec<usize>,
    capacities: Vec<f64>,
    residuals: Vec<f64>,
    /// The arcs whose residuals have changed.
    used: Vec<usize>,
    /// By node: the arc by which it reaches the sink in the search at hand.
    exits: Vec<Option<usize>>,
}

impl Network {
    /// Arcs are (tail, head, capacity).
    pub(super) fn new(nodes: usize, arcs: impl Iterator<Item = (usize, usize, f64)>) -> Self {
        let (mut incoming, mut tails, mut capacities) =
            (vec![Vec::new(); nodes], Vec::new(), Vec::new());
        for (tail, head, capacity) in
            arcs.filter(|&(tail, head, capacity)| tail != head && capacity > EPSILON)
        {
            incoming[head].push(tails.len());
            incoming[tail].push(tails.len() + 1);
            tails.extend([tail, head]);
            capacities.extend([capacity, 0.0]);
        }
        Self {
            incoming,
            tails,
            residuals: capacities.clone(),
            capacities,
            used: Vec::new(),
            exits: vec![None; nodes],
        }
    }

    /// A set of nodes with the sink and without the source, into which less than `demand` can flow.
    /// If nothing can, this takes one search, and gives the sink's component.
    pub(super) fn cut_below(
        &mut self,
        source: usize,
        sink: usize,
        mut demand: f64,
        harvest: &mut Harvest,
    ) -> Option<Vec<usize>> {
        for arc in self.used.drain(..) {
            self.residuals[arc] = self.capacities[arc];
        }
        while demand > 0.0 && !harvest.is_over() {
            let reached = self.search(Some(source), sink, harvest);
            let exit = |node: usize| self.exits[node].filter(|_| node != sink);
            let path: Vec<usize> =
                std::iter::successors(exit(source), |&arc| exit(self.tails[arc ^ 1])).collect();
            reached.iter().for_each(|&node| self.exits[node] = None);
            let Some(flow) = path.iter().map(|&arc| self.residuals[arc]).reduce(f64::min) else {
                return Some(reached);
            };
            for arc in path {
                self.residuals[arc] -= flow;
                self.residuals[arc ^ 1] += flow;
                self.used.extend([arc, arc ^ 1]);
            }
            demand -= flow;
        }
        None
    }

    /// The nodes that reach this one, before any flow is sent.
    pub(super) fn component(&mut self, node: usize, harvest: &mut Harvest) -> Vec<usize> {
        let reached = self.search(None, node, harvest);
        reached.iter().for_each(|&node| self.exits[node] = None);
        reached
    }

    /// The nodes that reach the sink in the residual graph, breadth first, until the source is among them.
    fn search(&mut self, source: Option<usize>, sink: usize, harvest: &mut Harvest) -> Vec<usize> {
        let (mut reached, mut next) = (vec![sink], 0);
        self.exits[sink] = Some(usize::MAX);
        while next < reached.len() && source.is_none_or(|source| self.exits[source].is_none()) {
            harvest.spend(2 + self.incoming[reached[next]].len() / 2);
            for &arc in &self.incoming[reached[next]] {
                if self.residuals[arc] > EPSILON && self.exits[self.tails[arc]].is_none() {
                    self.exits[self.tails[arc]] = Some(arc);
                    reached.push(self.tails[arc]);
                }
            }
            next += 1;
        }
        reached
    }
}
