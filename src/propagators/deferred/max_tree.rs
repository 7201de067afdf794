//! A segment tree of maxima, which backtracking restores.

use std::ops::Range;

use super::vacancies::Direction;
use crate::engine::{Cell, Cells};

pub(super) struct MaxTree {
    /// Node one is the root, and the children of node `k` are `2k` and `2k + 1`.
    nodes: Cell,
    leaves: usize,
}

impl MaxTree {
    pub(super) fn new(values: &[i64], cells: &mut Cells) -> Self {
        let leaves = values.len().next_power_of_two();
        let mut nodes = vec![i64::MIN; 2 * leaves];
        nodes[leaves..][..values.len()].copy_from_slice(values);
        (1..leaves).rev().for_each(|node| nodes[node] = nodes[2 * node].max(nodes[2 * node + 1]));
        Self { nodes: cells.add(nodes), leaves }
    }

    pub(super) fn get(&self, place: usize, cells: &Cells) -> i64 {
        cells.get(self.nodes.plus(self.leaves + place))
    }

    pub(super) fn set(&self, place: usize, mut value: i64, cells: &mut Cells) {
        let mut node = self.leaves + place;
        while node > 0 && cells.get(self.nodes.plus(node)) != value {
            cells.set(self.nodes.plus(node), value);
            value = value.max(cells.get(self.nodes.plus(node ^ 1)));
            node /= 2;
        }
    }

    /// The first of `places`, in `direction`, whose value is `least` or more.
    pub(super) fn find(
        &self,
        places: Range<usize>,
        least: i64,
        direction: Direction,
        cells: &Cells,
    ) -> Option<usize> {
        self.find_under(1, &places, least, direction, cells)
    }

    fn find_under(
        &self,
        node: usize,
        places: &Range<usize>,
        least: i64,
        direction: Direction,
        cells: &Cells,
    ) -> Option<usize> {
        let width = self.leaves >> node.ilog2();
        let first = node * width - self.leaves;
        let is_outside = places.end <= first || first + width <= places.start;
        if is_outside || cells.get(self.nodes.plus(node)) < least {
            return None;
        } else if width == 1 {
            return Some(first);
        }
        let near = 2 * node + direction as usize;
        let find = |child| self.find_under(child, places, least, direction, cells);
        find(near).or_else(|| find(near ^ 1))
    }
}
