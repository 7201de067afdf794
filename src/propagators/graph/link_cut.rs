//! Link-cut trees (Sleator and Tarjan, "Self-Adjusting Binary Search Trees", JACM 1985): a forest
//! that finds a node's root, and gains or loses an edge, in amortised logarithmic time.

const NONE: u32 = u32::MAX;
/// In the splay tree of a path, the child whose nodes are nearer to the root, and the other.
const ABOVE: usize = 0;
const BELOW: usize = 1;

#[derive(Clone, Copy)]
struct Node {
    children: [u32; 2],
    /// Its parent in the splay tree or, at the top of one, the node that the path hangs from.
    parent: u32,
}

pub(super) struct LinkCut(Box<[Node]>);

impl LinkCut {
    /// Each node starts as a tree of its own.
    pub(super) fn new(count: usize) -> Self {
        Self(vec![Node { children: [NONE; 2], parent: NONE }; count].into())
    }

    pub(super) fn root(&mut self, node: usize) -> usize {
        let mut root = node as u32;
        self.expose(root);
        while self.at(root).children[ABOVE] != NONE {
            root = self.at(root).children[ABOVE];
        }
        self.splay(root);
        root as usize
    }

    /// Hangs `root` from a node of another tree.
    pub(super) fn link(&mut self, root: usize, parent: usize) {
        self.expose(root as u32);
        self.expose(parent as u32);
        self.0[root].parent = parent as u32;
    }

    /// Parts a node from its parent.
    pub(super) fn cut(&mut self, node: usize) {
        self.expose(node as u32);
        let above = std::mem::replace(&mut self.0[node].children[ABOVE], NONE);
        self.at(above).parent = NONE;
    }

    #[inline]
    fn at(&mut self, node: u32) -> &mut Node {
        &mut self.0[node as usize]
    }

    /// Which child `node` is, unless it is the top of its splay tree.
    #[inline]
    fn side(&self, node: u32) -> Option<usize> {
        let parent = self.0.get(self.0[node as usize].parent as usize)?;
        parent.children.iter().position(|&child| child == node)
    }

    fn rotate(&mut self, node: u32) {
        let (parent, side) = (self.at(node).parent, self.side(node).expect("it is a child"));
        let grandparent = self.at(parent).parent;
        if let Some(side) = self.side(parent) {
            self.at(grandparent).children[side] = node;
        }
        let inner = std::mem::replace(&mut self.at(node).children[1 - side], parent);
        self.at(parent).children[side] = inner;
        if inner != NONE {
            self.at(inner).parent = parent;
        }
        self.at(parent).parent = node;
        self.at(node).parent = grandparent;
    }

    fn splay(&mut self, node: u32) {
        while let Some(side) = self.side(node) {
            let parent = self.at(node).parent;
            if let Some(upper) = self.side(parent) {
                self.rotate(if upper == side { parent } else { node });
            }
            self.rotate(node);
        }
    }

    /// Makes the path from the root to `node` one splay tree, with `node` at its top.
    fn expose(&mut self, node: u32) {
        let (mut below, mut next) = (NONE, node);
        while next != NONE {
            self.splay(next);
            self.at(next).children[BELOW] = below;
            (below, next) = (next, self.at(next).parent);
        }
        self.splay(node);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_root_is_where_the_parents_lead() {
        const COUNT: usize = 40;
        let (mut rng, mut trees) = (fastrand::Rng::with_seed(1), LinkCut::new(COUNT));
        let mut parents = [None; COUNT];
        for _ in 0..20_000 {
            let [node, other] = [(); 2].map(|()| rng.usize(..COUNT));
            let root = std::iter::successors(Some(other), |&node| parents[node]).last().unwrap();
            assert_eq!(trees.root(other), root);
            if parents[node].is_none() && root != node {
                trees.link(node, other);
                parents[node] = Some(other);
            } else if rng.u32(..8) == 0 && parents[node].take().is_some() {
                trees.cut(node);
            }
        }
    }
}
