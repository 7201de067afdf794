//! A binary tree whose leaves hold a few numbers each, and whose other nodes hold the least of each
//! below them. With lower bounds and negated upper bounds that is a hierarchy of bounding boxes, which
//! finds the tasks near a place without reading the rest.

pub(super) struct HullTree {
    /// How many numbers a node has.
    width: usize,
    /// Node 1 is the root, and the children of `node` are `2 * node` and the next.
    first_leaf: usize,
    numbers: Box<[i64]>,
}

impl HullTree {
    /// All the leaves are empty.
    pub(super) fn new(leaves: usize, width: usize) -> Self {
        let first_leaf = leaves.next_power_of_two();
        Self { width, first_leaf, numbers: vec![i64::MAX; 2 * first_leaf * width].into() }
    }

    /// Gives a leaf its numbers. With none it is empty, which is to say that each is `i64::MAX`.
    #[inline]
    pub(super) fn set(&mut self, leaf: usize, numbers: impl IntoIterator<Item = i64>) {
        let (mut numbers, width) = (numbers.into_iter(), self.width);
        for column in 0..width {
            let (mut node, mut least) =
                (self.first_leaf + leaf, numbers.next().unwrap_or(i64::MAX));
            while node > 0 && self.numbers[node * width + column] != least {
                self.numbers[node * width + column] = least;
                least = least.min(self.numbers[(node ^ 1) * width + column]);
                node /= 2;
            }
        }
    }

    /// Reports the leaves that `is_near` accepts, and returns the number of nodes that it read. What
    /// accepts some numbers must accept lesser ones, and it must turn down an empty leaf.
    #[inline]
    pub(super) fn search(
        &self,
        is_near: impl Fn(&[i64]) -> bool,
        mut report: impl FnMut(usize),
    ) -> usize {
        let (mut node, mut read) = (1, 0);
        loop {
            read += 1;
            if is_near(&self.numbers[node * self.width..][..self.width]) {
                if node < self.first_leaf {
                    node *= 2;
                    continue;
                }
                report(node - self.first_leaf);
            }
            // On to the sibling of the nearest left child among it and its ancestors.
            node >>= node.trailing_ones();
            if node == 0 {
                return read;
            }
            node += 1;
        }
    }
}
