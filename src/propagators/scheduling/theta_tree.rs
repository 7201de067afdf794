//! The Θ-Λ-tree (Vilím, "Global Constraints in Scheduling", PhD thesis, Charles University, 2007). It
//! keeps the earliest completion of a set Θ of tasks, alone and with any one task of a set Λ, in
//! logarithmic time for each change. Its leaves are in the order of the earliest starts.

#[derive(Clone, Copy)]
struct Node {
    work: i64,
    end: i64,
    /// The greatest values of those two with one task of Λ added.
    gray_work: i64,
    gray_end: i64,
}

const NEVER: i64 = i64::MIN / 2;
const EMPTY: Node = Node { work: 0, end: NEVER, gray_work: 0, gray_end: NEVER };

#[derive(Default)]
pub(super) struct ThetaTree {
    /// The root is at one, and the children of `i` at `2i` and `2i + 1`.
    nodes: Vec<Node>,
}

impl ThetaTree {
    pub(super) fn clear(&mut self, leaves: usize) {
        self.nodes.clear();
        self.nodes.resize(2 * leaves.next_power_of_two(), EMPTY);
    }

    /// Puts a task into Θ.
    pub(super) fn insert(&mut self, leaf: usize, earliest: i64, length: i64) {
        let end = earliest + length;
        self.set(leaf, Node { work: length, end, gray_work: length, gray_end: end });
    }

    /// Puts a task into Λ.
    pub(super) fn insert_gray(&mut self, leaf: usize, earliest: i64, length: i64) {
        self.set(leaf, Node { gray_work: length, gray_end: earliest + length, ..EMPTY });
    }

    pub(super) fn remove(&mut self, leaf: usize) {
        self.set(leaf, EMPTY);
    }

    pub(super) fn end(&self) -> i64 {
        self.nodes[1].end
    }

    /// The earliest completion of Θ, were `leaf` not in it.
    pub(super) fn end_without(&self, leaf: usize) -> i64 {
        let (mut place, mut work, mut end) = (self.nodes.len() / 2 + leaf, 0, NEVER);
        while place > 1 {
            let sibling = self.nodes[place ^ 1];
            end = match place % 2 {
                0 => sibling.end.max(end + sibling.work),
                _ => end.max(sibling.end + work),
            };
            (place, work) = (place / 2, work + sibling.work);
        }
        end
    }

    /// A task of Λ with which Θ ends after `limit`. Alone, Θ must not.
    pub(super) fn gray_beyond(&self, limit: i64) -> Option<usize> {
        if self.nodes[1].gray_end <= limit {
            return None;
        }
        let (mut place, mut follows_end, leaves) = (1, true, self.nodes.len() / 2);
        while place < leaves {
            let [node, left, right] = [place, 2 * place, 2 * place + 1].map(|at| self.nodes[at]);
            let is_right = if !follows_end {
                node.gray_work == left.work + right.gray_work
            } else if node.gray_end == left.end + right.gray_work {
                follows_end = false;
                true
            } else {
                node.gray_end == right.gray_end
            };
            place = 2 * place + usize::from(is_right);
        }
        Some(place - leaves)
    }

    #[inline]
    fn set(&mut self, leaf: usize, node: Node) {
        let mut place = self.nodes.len() / 2 + leaf;
        self.nodes[place] = node;
        while place > 1 {
            place /= 2;
            let (left, right) = (self.nodes[2 * place], self.nodes[2 * place + 1]);
            let through_left = (left.end + right.gray_work).max(left.gray_end + right.work);
            self.nodes[place] = Node {
                work: left.work + right.work,
                end: right.end.max(left.end + right.work),
                gray_work: (left.gray_work + right.work).max(left.work + right.gray_work),
                gray_end: right.gray_end.max(through_left),
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tree_agrees_with_adding_the_tasks_up() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut tree = ThetaTree::default();
        for _ in 0..3_000 {
            let mut tasks: Vec<_> = (0..rng.usize(1..12))
                .map(|_| (rng.i64(-9..20), rng.i64(1..6), rng.u8(..3)))
                .collect();
            tasks.sort_unstable();
            tree.clear(tasks.len());
            for (leaf, &(earliest, length, set)) in tasks.iter().enumerate() {
                tree.insert(leaf, earliest, length);
                match set {
                    0 => {}
                    1 => tree.insert_gray(leaf, earliest, length),
                    _ => tree.remove(leaf),
                }
            }
            // With the task `toggled` put into Θ or taken out of it.
            let end = |toggled: Option<usize>| {
                let members =
                    (0..tasks.len()).filter(|&i| (tasks[i].2 == 0) != (Some(i) == toggled));
                members.fold(NEVER, |end, i| end.max(tasks[i].0) + tasks[i].1)
            };
            assert_eq!(tree.end(), end(None));
            for leaf in (0..tasks.len()).filter(|&leaf| tasks[leaf].2 == 0) {
                assert_eq!(tree.end_without(leaf), end(Some(leaf)));
            }
            let limit = end(None).max(0) + rng.i64(0..4);
            let is_beyond = |leaf: usize| tasks[leaf].2 == 1 && end(Some(leaf)) > limit;
            match tree.gray_beyond(limit) {
                Some(leaf) => assert!(is_beyond(leaf), "{tasks:?}"),
                None => assert!(!(0..tasks.len()).any(is_beyond), "{tasks:?}"),
            }
        }
    }
}
