//! Colour refinement of an ordered partition, with undoing (McKay, "Practical Graph Isomorphism",
//! 1981). It splits cells until all nodes of each have alike edges into every other.
//!
//! A split costs as much as the nodes that it touches, and the largest part of a cell splits no
//! other (Hopcroft 1971). Nothing depends on the numbers of the nodes, so two partitions that an
//! automorphism maps onto each other split at the same places.

use std::collections::VecDeque;

use super::graph::{Graph, Node};
use super::steps::Steps;

/// A cell goes by the place where it begins.
pub(super) type Cell = u32;

const STEPS_PER_TOUCH: usize = 2;

#[derive(Clone)]
pub(super) struct Partition {
    /// Cell by cell.
    nodes: Vec<Node>,
    /// By node.
    places: Vec<u32>,
    cells: Vec<Cell>,
    /// By cell.
    sizes: Vec<u32>,
    is_pending: Vec<bool>,
    /// The cells that have yet to split the others.
    pending: VecDeque<Cell>,
    /// Each cell that was split off, and the one that it came from.
    trail: Vec<(Cell, Cell)>,
    /// By node: a hash of its edges into the splitting cell, or zero for none.
    sums: Vec<u64>,
}

impl Partition {
    /// The coarsest equitable partition that keeps the colours apart.
    pub(super) fn new(graph: &Graph, steps: &mut Steps) -> Option<Self> {
        let count = graph.colours.len();
        steps.spend(count)?;
        let colour = |node: &Node| graph.colours[*node as usize];
        let mut nodes: Vec<Node> = (0..count as Node).collect();
        nodes.sort_unstable_by_key(colour);
        let [mut places, mut cells, mut sizes] = [(); 3].map(|()| vec![0; count]);
        let (mut pending, mut is_pending) = (VecDeque::new(), vec![false; count]);
        let mut cell = 0;
        for members in nodes.chunk_by(|one, other| colour(one) == colour(other)) {
            for (place, &node) in (cell..).zip(members) {
                (places[node as usize], cells[node as usize]) = (place, cell);
            }
            (sizes[cell as usize], is_pending[cell as usize]) = (members.len() as u32, true);
            pending.push_back(cell);
            cell += members.len() as u32;
        }
        let (trail, sums) = (Vec::new(), vec![0; count]);
        let mut partition = Self { nodes, places, cells, sizes, is_pending, pending, trail, sums };
        partition.refine(graph, steps)?;
        partition.trail.clear();
        Some(partition)
    }

    pub(super) fn cell(&self, node: Node) -> Cell {
        self.cells[node as usize]
    }

    pub(super) fn members(&self, cell: Cell) -> &[Node] {
        &self.nodes[cell as usize..][..self.sizes[cell as usize] as usize]
    }

    pub(super) fn is_alone(&self, node: Node) -> bool {
        self.sizes[self.cell(node) as usize] == 1
    }

    /// The number of splits so far.
    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn splits_since(&self, mark: usize) -> &[(Cell, Cell)] {
        &self.trail[mark..]
    }

    pub(super) fn undo(&mut self, mark: usize) {
        for (cell, parent) in self.trail.drain(mark..).rev() {
            let size = self.sizes[cell as usize];
            for &node in &self.nodes[cell as usize..][..size as usize] {
                self.cells[node as usize] = parent;
            }
            self.sizes[parent as usize] += size;
        }
    }

    /// Gives `node`, which is not alone, a cell of its own, and refines.
    pub(super) fn individualise(
        &mut self,
        node: Node,
        graph: &Graph,
        steps: &mut Steps,
    ) -> Option<()> {
        self.split(&[(self.cell(node), 1, node)]);
        self.refine(graph, steps)
    }

    fn refine(&mut self, graph: &Graph, steps: &mut Steps) -> Option<()> {
        let mut touched: Vec<(Cell, u64, Node)> = Vec::new();
        while let Some(splitter) = self.pending.pop_front() {
            self.is_pending[splitter as usize] = false;
            let mut edge_count = 0;
            for place in splitter..splitter + self.sizes[splitter as usize] {
                let edges = graph.edges(self.nodes[place as usize]);
                edge_count += edges.len();
                for &(node, label) in edges {
                    if self.is_alone(node) {
                        continue;
                    }
                    if self.sums[node as usize] == 0 {
                        touched.push((self.cell(node), 0, node));
                    }
                    self.sums[node as usize] += weight(label);
                }
            }
            steps.spend(1 + edge_count / 2 + STEPS_PER_TOUCH * touched.len())?;
            for (_, sum, node) in &mut touched {
                *sum = std::mem::take(&mut self.sums[*node as usize]);
            }
            touched.sort_unstable_by_key(|&(cell, sum, _)| (cell, sum));
            touched.chunk_by(|one, other| one.0 == other.0).for_each(|some| self.split(some));
            touched.clear();
        }
        Some(())
    }

    /// Moves some nodes of one cell, which are sorted by their sums, to a new cell for each sum.
    fn split(&mut self, touched: &[(Cell, u64, Node)]) {
        let (parent, mark) = (touched[0].0, self.mark());
        for part in touched.chunk_by(|one, other| one.1 == other.1) {
            let kept = self.sizes[parent as usize] - part.len() as u32;
            if kept == 0 {
                break;
            }
            let cell = parent + kept;
            for (place, &(_, _, node)) in (cell..).zip(part) {
                let (displaced, vacated) = (self.nodes[place as usize], self.places[node as usize]);
                self.nodes.swap(place as usize, vacated as usize);
                self.places[displaced as usize] = vacated;
                (self.places[node as usize], self.cells[node as usize]) = (place, cell);
            }
            (self.sizes[parent as usize], self.sizes[cell as usize]) = (kept, part.len() as u32);
            self.trail.push((cell, parent));
        }
        let parts = self.trail[mark..].iter().map(|split| split.0).chain([parent]);
        let spared = match self.is_pending[parent as usize] {
            true => Some(parent),
            false => parts.clone().max_by_key(|&cell| self.sizes[cell as usize]),
        };
        for cell in parts.filter(|&cell| Some(cell) != spared) {
            self.is_pending[cell as usize] = true;
            self.pending.push_back(cell);
        }
    }
}

/// A positive hash, small enough to be added up. A collision only leaves a cell unsplit.
fn weight(label: u32) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let spread = (u64::from(label) + 1).wrapping_mul(ODD);
    ((spread ^ spread >> 29).wrapping_mul(ODD) >> 33) + 1
}
