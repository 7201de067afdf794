//! Disjoint sets, with path halving (Tarjan and van Leeuwen, "Worst-case Analysis of Set Union
//! Algorithms", 1984).

/// Groups of the numbers from zero. Each begins alone.
pub(crate) struct UnionFind(Vec<usize>);

impl UnionFind {
    pub(crate) fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// The member that stands for the group of `member`.
    pub(crate) fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub(crate) fn join(&mut self, member: usize, other: usize) {
        let leader = self.find(member);
        self.0[leader] = self.find(other);
    }
}
