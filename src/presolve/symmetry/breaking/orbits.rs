//! Schreier-Sims cuts (Salvagnin, "Symmetry Breaking Inequalities from the Schreier-Sims Table",
//! 2018): each point in turn is at least as good as the others in its orbit, under the symmetries
//! that fix the points before it. The generators that fix those stand in for that stabiliser.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::leader::Leader;
use super::moves::{Move, moves};
use crate::presolve::draft::Infeasible;
use crate::presolve::symmetry::group::{Node, Permutation};

const MAX_ORBITS: usize = 64;
/// For each orbit. Fixings do not count.
const MAX_INEQUALITIES: usize = 32;

pub(super) fn lead(leader: &mut Leader<'_>, generators: &[&Permutation]) -> Result<(), Infeasible> {
    let mut movers: FxHashMap<Node, Vec<(usize, Move)>> = FxHashMap::default();
    for (index, generator) in generators.iter().enumerate() {
        for (node, how) in moves(leader.points, generator) {
            movers.entry(node).or_default().push((index, how));
        }
    }
    let mut nodes: Vec<Node> = movers.keys().copied().collect();
    // Beyond the order they go as the base of the generators did, which keeps stabilisers whole.
    nodes.sort_unstable_by_key(|&node| {
        let point = leader.points[node as usize];
        let position = leader.position(node).unwrap_or(usize::MAX);
        (position, point.whole().is_some(), point.root(), Reverse(node))
    });
    let (mut is_left, mut orbit_count) = (vec![true; generators.len()], 0);
    for node in nodes {
        let others = rest_of_orbit(node, &movers, &is_left);
        if !others.is_empty() {
            leader.append(node);
            let (excluded, open): (Vec<Node>, Vec<Node>) =
                others.into_iter().partition(|&other| leader.exclusions.has(node, other));
            for other in excluded.into_iter().chain(open.into_iter().take(MAX_INEQUALITIES)) {
                leader.at_least(node, other)?;
            }
            orbit_count += 1;
        }
        if orbit_count == MAX_ORBITS {
            break;
        }
        if leader.position(node).is_some() {
            movers[&node].iter().for_each(|&(index, _)| is_left[index] = false);
        }
    }
    Ok(())
}

fn rest_of_orbit(
    start: Node,
    movers: &FxHashMap<Node, Vec<(usize, Move)>>,
    is_left: &[bool],
) -> Vec<Node> {
    let (mut orbit, mut seen, mut next) = (vec![start], FxHashSet::from_iter([start]), 0);
    while let Some(node) = orbit.get(next) {
        for &(index, how) in &movers[node] {
            if let (Move::To(image), true) = (how, is_left[index]) {
                orbit.extend(seen.insert(image).then_some(image));
            }
        }
        next += 1;
    }
    orbit.split_off(1)
}
