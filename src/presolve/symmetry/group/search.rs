//! Generators of a graph's automorphisms, by individualisation and refinement of two partitions
//! side by side (Darga, Sakallah and Markov, "Faster Symmetry Discovery using Sparsity of
//! Symmetries", 2008). A generator costs about as much as the part of the graph that it moves.
//!
//! No crate serves here. Most bind nauty and need a C compiler, and the search has to stop after a
//! counted number of steps and keep what it has. The breaking also needs generators that move little.

use super::graph::{Graph, Node, Permutation};
use super::partition::Partition;
use super::steps::Steps;
use crate::base::UnionFind;

/// Generators of what the automorphisms do to the first `point_count` nodes, which share no colour
/// with the others. If the steps run out, they generate a subgroup.
pub(crate) fn generators(graph: &Graph, point_count: usize, steps: &mut Steps) -> Vec<Permutation> {
    let mut found = Vec::new();
    find_generators(graph, point_count as Node, steps, &mut found);
    found
}

fn find_generators(
    graph: &Graph,
    point_count: Node,
    steps: &mut Steps,
    found: &mut Vec<Permutation>,
) -> Option<()> {
    let mut left = Partition::new(graph, steps)?;
    // Only the identity fixes every node of the base.
    let mut base = Vec::new();
    for node in 0..point_count {
        if !left.is_alone(node) {
            base.push((node, left.mark()));
            left.individualise(node, graph, steps)?;
        }
    }
    let mut previous = base.last()?.0;
    let images = (0..graph.colours.len() as Node).collect();
    let mut search = Search { graph, steps, right: left.clone(), left, images };
    let mut orbits = Orbits::new(point_count as usize);
    for &(node, mark) in base.iter().rev() {
        search.undo(mark);
        let cell = search.left.cell(node);
        // Among interchangeable nodes one swap is enough, and the cell need not be listed.
        let mut targets = Vec::from_iter((search.left.cell(previous) == cell).then_some(previous));
        let (mut is_listed, mut refuted) = (false, Vec::new());
        while orbits.size(node) < search.left.members(cell).len() {
            if targets.is_empty() && !std::mem::replace(&mut is_listed, true) {
                targets = search.left.members(cell).to_vec();
                targets.sort_unstable_by(|one, other| other.cmp(one));
            }
            let Some(target) = targets.pop() else { break };
            search.steps.spend(1 + refuted.len())?;
            if refuted.iter().chain([&node]).any(|&known| orbits.are_joined(known, target)) {
                continue;
            }
            if let Some(mut generator) = search.map(node, target)? {
                generator.retain(|&(from, _)| from < point_count);
                generator.iter().for_each(|&(from, to)| orbits.join(from, to));
                found.push(generator);
            } else {
                refuted.push(target);
            }
            search.undo(mark);
        }
        previous = node;
    }
    Some(())
}

struct Orbits {
    classes: UnionFind,
    /// By the node that stands for an orbit.
    sizes: Vec<usize>,
}

impl Orbits {
    fn new(count: usize) -> Self {
        Self { classes: UnionFind::new(count), sizes: vec![1; count] }
    }

    fn size(&mut self, node: Node) -> usize {
        self.sizes[self.classes.find(node as usize)]
    }

    fn are_joined(&mut self, one: Node, other: Node) -> bool {
        self.classes.find(one as usize) == self.classes.find(other as usize)
    }

    fn join(&mut self, one: Node, other: Node) {
        if !self.are_joined(one, other) {
            let size = self.size(one) + self.size(other);
            self.classes.join(one as usize, other as usize);
            self.sizes[self.classes.find(one as usize)] = size;
        }
    }
}

/// Looks for an automorphism that maps each cell of `left` onto the same one of `right`.
struct Search<'a> {
    graph: &'a Graph,
    steps: &'a mut Steps,
    left: Partition,
    right: Partition,
    /// The identity, between two checks.
    images: Vec<Node>,
}

/// A node whose image is being guessed.
struct Choice {
    mark: usize,
    node: Node,
    /// Those yet to be tried, the likeliest last.
    targets: Vec<Node>,
}

impl Search<'_> {
    fn undo(&mut self, mark: usize) {
        self.left.undo(mark);
        self.right.undo(mark);
    }

    /// An automorphism that takes `node` to `target`, if there is one. The two partitions begin
    /// alike. The outer `None` means that the steps ran out.
    fn map(&mut self, node: Node, target: Node) -> Option<Option<Permutation>> {
        let start = self.left.mark();
        let mut choices = vec![Choice { mark: start, node, targets: vec![target] }];
        while let Some(&mut Choice { mark, node, ref mut targets }) = choices.last_mut() {
            let Some(target) = targets.pop() else {
                choices.pop();
                continue;
            };
            self.undo(mark);
            self.left.individualise(node, self.graph, self.steps)?;
            self.right.individualise(target, self.graph, self.steps)?;
            if self.left.splits_since(mark) != self.right.splits_since(mark) {
                continue;
            }
            let moved = self.moved_since(start)?;
            if let Some(guess) = self.closed_by_swaps(&moved) {
                self.steps
                    .spend(moved.iter().map(|&node| 1 + self.graph.edges(node).len()).sum())?;
                if self.is_automorphism(&moved, &guess) {
                    return Some(Some(guess));
                }
            }
            if let Some(&node) = moved.iter().find(|&&node| !self.left.is_alone(node)) {
                choices.push(self.choice(node)?);
            }
        }
        Some(None)
    }

    /// The nodes whose cells differ between the two sides.
    fn moved_since(&mut self, mark: usize) -> Option<Vec<Node>> {
        let (left, right) = (&self.left, &self.right);
        let (mut moved, mut seen) = (Vec::new(), 0);
        for &(cell, _) in left.splits_since(mark) {
            seen += left.members(cell).len();
            moved.extend(left.members(cell).iter().filter(|&&node| right.cell(node) != cell));
            moved.extend(right.members(cell).iter().filter(|&&node| left.cell(node) != cell));
        }
        self.steps.spend(seen / 2 + moved.len())?;
        moved.sort_unstable();
        moved.dedup();
        Some(moved)
    }

    /// Prefers a swap, then a node that has to move anyway, and keeps the nodes' order.
    fn choice(&mut self, node: Node) -> Option<Choice> {
        let (left, right) = (&self.left, &self.right);
        let mut targets = right.members(left.cell(node)).to_vec();
        self.steps.spend(2 * targets.len())?;
        targets.sort_unstable_by_key(|&target| {
            let is_swap = left.cell(target) == right.cell(node);
            (is_swap, left.cell(target) != left.cell(node), std::cmp::Reverse(target))
        });
        Some(Choice { mark: left.mark(), node, targets })
    }

    /// Maps each of `moved` that is alone in its cell, and sends each other one back to where its
    /// preimage was, if that makes a permutation. This spares listing a large cell.
    fn closed_by_swaps(&self, moved: &[Node]) -> Option<Permutation> {
        let (left, right) = (&self.left, &self.right);
        let pair = |&node: &Node| match left.is_alone(node) {
            true => Some((node, right.members(left.cell(node))[0])),
            false => right.is_alone(node).then(|| (node, left.members(right.cell(node))[0])),
        };
        let pairs: Permutation = moved.iter().map(pair).collect::<Option<_>>()?;
        let mut images: Vec<Node> = pairs.iter().map(|pair| pair.1).collect();
        images.sort_unstable();
        (images == moved).then_some(pairs)
    }

    fn is_automorphism(&mut self, moved: &[Node], pairs: &Permutation) -> bool {
        pairs.iter().for_each(|&(node, image)| self.images[node as usize] = image);
        let is_automorphism = self.graph.is_automorphism(moved, &self.images);
        moved.iter().for_each(|&node| self.images[node as usize] = node);
        is_automorphism
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use fastrand::Rng;

    use super::*;
    use crate::testing::case_count;

    type Edge = (Node, Node, u32);

    /// Half of them are unions of permutations, whose nodes refinement cannot tell apart.
    fn random_graph(rng: &mut Rng) -> (Vec<u32>, Vec<Edge>) {
        let (count, kinds) = (rng.u32(1..=7), rng.u32(1..=2));
        let mut edges = Vec::new();
        if rng.bool() {
            for _ in 0..rng.u32(1..=2) {
                let (mut heads, label) = (Vec::from_iter(0..count), rng.u32(..kinds));
                rng.shuffle(&mut heads);
                edges.extend((0..).zip(heads).map(|(tail, head)| (tail, head, label)));
            }
            return (vec![0; count as usize], edges);
        }
        for _ in 0..rng.u32(..2 * count) {
            edges.push((rng.u32(..count), rng.u32(..count), rng.u32(..kinds)));
        }
        ((0..count).map(|_| rng.u32(..kinds)).collect(), edges)
    }

    fn brute_force(colours: &[u32], edges: &[Edge]) -> BTreeSet<Vec<Node>> {
        let labels = |one: Node, other: Node| {
            let joins = |edge: &&Edge| [(one, other), (other, one)].contains(&(edge.0, edge.1));
            edges.iter().filter(joins).map(|edge| 1_u32 << (8 * edge.2)).sum::<u32>()
        };
        let mut partial = vec![Vec::new()];
        for (node, &colour) in (0..).zip(colours) {
            let extend = |images: &Vec<Node>| {
                let unused = (0..colours.len() as Node).filter(|image| !images.contains(image));
                let alike = unused.filter(|&image| colours[image as usize] == colour);
                Vec::from_iter(alike.map(|image| [&images[..], &[image]].concat()))
            };
            partial = partial.iter().flat_map(extend).collect();
            partial.retain(|images| {
                let last = images[node as usize];
                (0..).zip(images).all(|(other, &image)| labels(node, other) == labels(last, image))
            });
        }
        partial.into_iter().collect()
    }

    fn closure(count: usize, generators: &[Permutation]) -> BTreeSet<Vec<Node>> {
        let (mut group, mut pending) = (BTreeSet::new(), vec![Vec::from_iter(0..count as Node)]);
        while let Some(images) = pending.pop() {
            if group.insert(images.clone()) {
                for generator in generators {
                    let mut product = images.clone();
                    for &(from, to) in generator {
                        product[from as usize] = images[to as usize];
                    }
                    pending.push(product);
                }
            }
        }
        group
    }

    #[test]
    fn the_generators_give_the_whole_group_or_with_few_steps_a_part() {
        for seed in 0..case_count() {
            let mut rng = Rng::with_seed(seed);
            let (colours, edges) = random_graph(&mut rng);
            let (count, all) = (colours.len(), brute_force(&colours, &edges));
            let graph = Graph::new(colours, &edges);
            let group = |steps| closure(count, &generators(&graph, count, &mut Steps::new(steps)));
            assert_eq!(group(u64::MAX), all, "{edges:?}");
            assert!(group(rng.u64(..200)).is_subset(&all), "{edges:?}");
        }
    }

    #[test]
    fn interchangeable_nodes_take_linear_work() {
        let count = 20_000;
        let graph = Graph::new(vec![0; count], &[]);
        assert_eq!(generators(&graph, count, &mut Steps::new(30 * count as u64)).len(), count - 1);
    }
}
