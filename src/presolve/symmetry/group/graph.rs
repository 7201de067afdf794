//! An undirected graph with coloured nodes and labelled edges, which may be parallel.

pub(crate) type Node = u32;

/// The nodes that it moves, in ascending order, each with its image.
pub(crate) type Permutation = Vec<(Node, Node)>;

pub(crate) struct Graph {
    pub(super) colours: Vec<u32>,
    /// By node, and one more: where its edges begin.
    starts: Vec<usize>,
    /// The other end, and the label.
    ends: Vec<(Node, u32)>,
}

impl Graph {
    /// Each edge is two nodes and a label.
    pub(crate) fn new(colours: Vec<u32>, edges: &[(Node, Node, u32)]) -> Self {
        let mut starts = vec![0; colours.len() + 1];
        for &(one, other, _) in edges {
            starts[one as usize] += 1;
            starts[other as usize] += 1;
        }
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut ends = vec![(0, 0); 2 * edges.len()];
        for &(one, other, label) in edges {
            for (from, to) in [(one, other), (other, one)] {
                starts[from as usize] -= 1;
                ends[starts[from as usize]] = (to, label);
            }
        }
        Self { colours, starts, ends }
    }

    pub(super) fn edges(&self, node: Node) -> &[(Node, u32)] {
        &self.ends[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// Whether the permutation `images`, which moves only the nodes in `moved`, keeps each colour
    /// and each edge.
    pub(super) fn is_automorphism(&self, moved: &[Node], images: &[Node]) -> bool {
        let (mut mapped, mut wanted) = (Vec::new(), Vec::new());
        moved.iter().all(|&node| {
            let image = images[node as usize];
            mapped.clear();
            mapped.extend(self.edges(node).iter().map(|&(to, label)| (images[to as usize], label)));
            self.edges(image).clone_into(&mut wanted);
            mapped.sort_unstable();
            wanted.sort_unstable();
            self.colours[node as usize] == self.colours[image as usize] && mapped == wanted
        })
    }
}
