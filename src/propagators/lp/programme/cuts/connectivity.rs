//! Connectivity cuts. A set with a chosen node holds the root, or has a chosen arc that enters it.

use super::super::data::Affine;
use super::super::exact::Inequality;
use super::min_cut::Network;
use super::point::{Harvest, Point};

const MIN_VIOLATION: f64 = 0.01;

pub(super) fn separate(
    point: &Point,
    harvest: &mut Harvest,
    roots: &[Affine],
    nodes: &[Affine],
    arcs: &[(usize, usize, Affine)],
) {
    harvest.spend(2 * arcs.len() + 10 * nodes.len());
    // One more node is the source, with an arc to whichever is the root.
    let source = nodes.len();
    let from_source = roots.iter().enumerate().map(|(node, is_root)| (source, node, is_root));
    let arcs = arcs.iter().map(|(tail, head, chosen)| (*tail, *head, chosen)).chain(from_source);
    let mut network = Network::new(
        source + 1,
        arcs.clone().map(|(tail, head, chosen)| (tail, head, chosen.value(point.values))),
    );
    let mut incoming = vec![Vec::new(); source];
    arcs.for_each(|(tail, head, chosen)| incoming[head].push((tail, chosen)));

    let mut order: Vec<(usize, f64)> =
        harvest.rotation(source).map(|node| (node, nodes[node].value(point.values))).collect();
    order.sort_by(|a, b| b.1.total_cmp(&a.1));
    // By node: the last sink whose set held it.
    let mut owners = vec![None; source + 1];
    for (sink, value) in order {
        if owners[sink].is_some() {
            continue;
        }
        let Some(set) = network.cut_below(source, sink, value - MIN_VIOLATION, harvest) else {
            continue;
        };
        set.iter().for_each(|&node| owners[node] = Some(sink));
        harvest.spend(set.iter().map(|&node| incoming[node].len()).sum());
        let entering =
            set.iter().flat_map(|&node| &incoming[node]).filter(|arc| owners[arc.0] != Some(sink));
        let mut cut = Inequality::default();
        if entering
            .map(|arc| (-1, arc.1))
            .chain([(1, &nodes[sink])])
            .try_for_each(|(sign, affine)| cut.add(sign, affine))
            .is_some()
        {
            cut.merge_terms();
            harvest.offer(point, cut, usize::MAX);
        }
    }
}
