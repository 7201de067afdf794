//! Clique cuts: at most one literal of a clique in the conflict graph is true. Heavy cliques are grown
//! greedily among the literals that are positive at the point, and then lifted with the others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::conflicts::{Conflicts, Literal, at_most_one};
use super::bits::Bits;
use super::point::{EPSILON, Harvest, Point};

/// The most literals that are searched.
const MAX_LITERALS: usize = 2048;
/// From each literal, cliques are grown through this many of its heaviest neighbours.
const BRANCHES: usize = 3;
const MIN_VIOLATION: f64 = 0.02;

pub(super) fn separate(point: &Point, harvest: &mut Harvest, conflicts: &mut Conflicts) {
    let literals = heaviest_literals(point, conflicts);
    harvest.spend(point.open.len() + 10 * literals.len());
    let neighbours = adjacency(&literals, conflicts, harvest);
    let mut seen = FxHashSet::default();
    for seed in harvest.rotation(literals.len()) {
        for second in neighbours[seed].ones().take(BRANCHES) {
            if harvest.is_over() {
                return;
            }
            let (mut members, mut candidates) = (vec![seed], neighbours[seed].clone());
            let mut next = Some(second);
            while let Some(member) = next {
                members.push(member);
                candidates.intersect(&neighbours[member]);
                next = candidates.ones().next();
            }
            harvest.spend(10 + members.len() * (2 + literals.len() / 512));
            members.sort_unstable();
            let mut clique: Vec<Literal> = members.iter().map(|&member| literals[member]).collect();
            let weight: f64 = clique.iter().map(|literal| literal.value(point.values)).sum();
            if weight > 1.0 + MIN_VIOLATION && seen.insert(members) {
                let (before, left) =
                    (conflicts.steps, harvest.deadline.saturating_sub(harvest.steps));
                conflicts.extend(&mut clique, point.ranges, point.max_terms, before + left / 8);
                harvest.steps += conflicts.steps - before;
                harvest.offer(point, at_most_one(&clique), usize::MAX);
                break;
            }
        }
    }
}

/// The positive literals with conflicts, heaviest first. True ones only fill the room that fractional ones leave.
fn heaviest_literals(point: &Point, conflicts: &Conflicts) -> Vec<Literal> {
    let binaries = point.open.iter().filter(|&&column| point.ranges[column].is_binary());
    let mut literals: Vec<Literal> = binaries
        .flat_map(|&column| [false, true].map(|value| Literal::new(column, value)))
        .filter(|&literal| literal.value(point.values) > EPSILON)
        .filter(|&literal| {
            !conflicts.edges(literal).is_empty() || !conflicts.memberships(literal).is_empty()
        })
        .collect();
    let value = |literal: &Literal| literal.value(point.values);
    if literals.len() > MAX_LITERALS {
        let merit =
            |literal: &Literal| if value(literal) > 1.0 - EPSILON { 0.0 } else { value(literal) };
        literals.select_nth_unstable_by(MAX_LITERALS, |a, b| {
            merit(b).total_cmp(&merit(a)).then(a.cmp(b))
        });
        literals.truncate(MAX_LITERALS);
    }
    literals.sort_by(|a, b| value(b).total_cmp(&value(a)).then(a.cmp(b)));
    literals
}

/// The conflict graph on these literals, or as much of it as half the steps allow.
fn adjacency(literals: &[Literal], conflicts: &Conflicts, harvest: &mut Harvest) -> Vec<Bits> {
    let deadline = harvest.steps.midpoint(harvest.deadline);
    let positions: FxHashMap<Literal, usize> = literals.iter().copied().zip(0..).collect();
    let mut neighbours = vec![Bits::new(literals.len()); literals.len()];
    let mut cliques: FxHashMap<u32, Bits> = FxHashMap::default();
    let mut reached = 0;
    while reached < literals.len() && harvest.steps < deadline {
        let (edges, memberships) =
            (conflicts.edges(literals[reached]), conflicts.memberships(literals[reached]));
        harvest.spend(10 + edges.len() + memberships.len() * (4 + literals.len() / 256));
        let others = edges.iter().copied().chain([literals[reached].negated()]);
        others
            .filter_map(|other| positions.get(&other))
            .for_each(|&other| neighbours[reached].insert(other));
        for &clique in memberships {
            cliques.entry(clique).or_insert_with(|| Bits::new(literals.len())).insert(reached);
        }
        reached += 1;
    }
    for (at, neighbours) in neighbours.iter_mut().enumerate().take(reached) {
        conflicts
            .memberships(literals[at])
            .iter()
            .for_each(|clique| neighbours.unite(&cliques[clique]));
        neighbours.remove(at);
    }
    neighbours
}
