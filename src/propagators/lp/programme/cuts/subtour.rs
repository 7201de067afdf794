//! Subtour elimination (Dantzig, Fulkerson and Johnson, 1954). A circuit that visits a node inside a set
//! and one outside it must leave the set, so the arcs inside number less than its nodes.

use super::super::data::Affine;
use super::super::exact::Inequality;
use super::min_cut::Network;
use super::point::{EPSILON, Harvest, Point};

const MIN_VIOLATION: f64 = 0.01;

struct Graph<'a> {
    /// By tail: (head, whether the arc is chosen).
    outgoing: Vec<Vec<(usize, &'a Affine)>>,
    /// By node: how much it is visited.
    visits: Vec<f64>,
}

pub(super) fn separate(
    point: &Point,
    harvest: &mut Harvest,
    nodes: usize,
    arcs: &[(usize, usize, Affine)],
) {
    harvest.spend(2 * arcs.len() + 10 * nodes);
    let mut graph = Graph { outgoing: vec![Vec::new(); nodes], visits: vec![1.0; nodes] };
    for (tail, head, chosen) in arcs {
        graph.outgoing[*tail].push((*head, chosen));
        if tail == head {
            graph.visits[*tail] -= chosen.value(point.values);
        }
    }
    let mut network = Network::new(
        nodes,
        arcs.iter().map(|(tail, head, chosen)| (*tail, *head, chosen.value(point.values))),
    );
    let mut order: Vec<usize> = harvest.rotation(nodes).collect();
    order.sort_by(|&a, &b| graph.visits[b].total_cmp(&graph.visits[a]));
    let Some((&root, others)) = order.split_first() else { return };

    // The first pass only looks for components, and the second runs if there is just one.
    for most_flow in [EPSILON, 1.0] {
        let (mut is_done, mut has_cut) = (vec![false; nodes], false);
        if most_flow == EPSILON {
            network.component(root, harvest).into_iter().for_each(|node| is_done[node] = true);
        }
        for &node in others {
            let demand = graph.visits[root] + graph.visits[node] - 1.0 - MIN_VIOLATION;
            if !is_done[node]
                && let Some(set) = network.cut_below(root, node, demand.min(most_flow), harvest)
            {
                set.iter().for_each(|&member| is_done[member] = true);
                if let Some(cut) = graph.inequality(&set, [root, node], harvest) {
                    has_cut |= harvest.offer(point, cut, usize::MAX);
                }
            }
        }
        if has_cut {
            return;
        }
    }
}

impl Graph<'_> {
    /// The inequality of the set or of its complement, whichever is smaller. It separates the two `ends`.
    fn inequality(
        &self,
        set: &[usize],
        ends: [usize; 2],
        harvest: &mut Harvest,
    ) -> Option<Inequality> {
        let is_complement = 2 * set.len() > self.visits.len();
        let mut is_inside = vec![is_complement; self.visits.len()];
        set.iter().for_each(|&node| is_inside[node] = !is_complement);
        let mut cut = Inequality { terms: Vec::new(), bound: -1 };
        for tail in (0..is_inside.len()).filter(|&node| is_inside[node]) {
            harvest.spend(self.outgoing[tail].len() / 2);
            cut.bound += 1;
            for (_, chosen) in self.outgoing[tail].iter().filter(|arc| is_inside[arc.0]) {
                cut.add(1, chosen)?;
            }
        }
        for end in ends {
            for (_, left_out) in self.outgoing[end].iter().filter(|arc| arc.0 == end) {
                cut.add(-1, left_out)?;
            }
        }
        harvest.spend(is_inside.len() / 4);
        cut.merge_terms();
        Some(cut)
    }
}
