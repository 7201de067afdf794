//! The assignment and all that the invariants derive from it, with a log to take a move back.

use fastrand::Rng;

use crate::model::{IntSet, Literal, Var};

/// Stands for the definer of a variable that is searched.
pub(super) const NO_NODE: u32 = u32::MAX;

/// A value that a variable should take, or else get near.
pub(super) type Wish = (Var, i64);

/// What is looked up about a variable in the hot loops.
#[derive(Clone, Copy)]
struct Summary {
    min: i64,
    max: i64,
    definer: u32,
    /// The last move that changed it.
    changed_in: u32,
    has_holes: bool,
    /// If its holes are dense: where its words begin in `members`.
    first_word: Option<u32>,
}

pub(super) struct State {
    /// The variables' values, and then the invariants' own numbers.
    cells: Vec<i64>,
    /// The cells that the move has written, and what they held.
    pub(super) log: Vec<(u32, i64)>,
    domains: Vec<IntSet>,
    summaries: Vec<Summary>,
    /// Domains as bits, since searching their ranges is slow.
    members: Vec<u64>,
    /// The node that is being evaluated, and the old values of the outputs that it has changed.
    pub(super) node: u32,
    pub(super) changes: Vec<(Var, i64)>,
    move_number: u32,
    pub(super) rng: Rng,
    /// The work so far. A step is about one turn of a tight loop.
    pub(super) steps: u64,
}

impl State {
    /// No domain is empty. Each variable starts as near to zero as it can.
    pub(super) fn new(domains: Vec<IntSet>, seed: u64) -> Self {
        let mut members = Vec::new();
        let summary = |domain: &IntSet| {
            let (min, max) = domain.bounds().expect("no domain is empty");
            let has_holes = domain.ranges().len() > 1;
            let (first, words) = (members.len(), (max - min) as usize / 64 + 1);
            let is_dense = has_holes && words <= domain.ranges().len();
            if is_dense {
                members.resize(first + words, 0);
                let offsets = domain.values().map(|value| (value - min) as usize);
                offsets.for_each(|offset| members[first + offset / 64] |= 1 << (offset % 64));
            }
            let first_word = is_dense.then_some(first as u32);
            Summary { min, max, definer: NO_NODE, changed_in: 0, has_holes, first_word }
        };
        Self {
            cells: domains.iter().map(|domain| nearest(domain, 0)).collect(),
            log: Vec::new(),
            summaries: domains.iter().map(summary).collect(),
            members,
            domains,
            node: NO_NODE,
            changes: Vec::new(),
            move_number: 1,
            rng: Rng::with_seed(seed),
            steps: 0,
        }
    }

    /// Adds cells, and returns the index of the first.
    pub(super) fn allocate(&mut self, count: usize) -> usize {
        self.cells.resize(self.cells.len() + count, 0);
        self.cells.len() - count
    }

    #[inline]
    pub(super) fn get(&self, cell: usize) -> i64 {
        self.cells[cell]
    }

    #[inline]
    pub(super) fn slice(&self, first: usize, count: usize) -> &[i64] {
        &self.cells[first..first + count]
    }

    #[inline]
    pub(super) fn set(&mut self, cell: usize, value: i64) {
        let old = std::mem::replace(&mut self.cells[cell], value);
        self.log.push((cell as u32, old));
    }

    #[inline]
    pub(super) fn add(&mut self, cell: usize, change: i64) {
        self.set(cell, self.cells[cell] + change);
    }

    /// Zeroes cells for good. Call it between two moves.
    pub(super) fn clear(&mut self, first: usize, count: usize) {
        self.cells[first..first + count].fill(0);
    }

    /// Takes back all but the first `length` entries of the log.
    #[inline]
    pub(super) fn undo(&mut self, length: usize) {
        for (cell, old) in self.log.drain(length..).rev() {
            self.cells[cell as usize] = old;
        }
    }

    pub(super) fn values(&self) -> &[i64] {
        &self.cells[..self.domains.len()]
    }

    #[inline]
    pub(super) fn value(&self, var: Var) -> i64 {
        self.cells[var.index()]
    }

    #[inline]
    pub(super) fn is_true(&self, literal: Literal) -> bool {
        (self.value(literal.var) == 1) == literal.positive
    }

    #[inline]
    pub(super) fn assign(&mut self, var: Var, value: i64) {
        self.set(var.index(), value);
        self.summaries[var.index()].changed_in = self.move_number;
    }

    /// If the node that is being evaluated defines `var`, gives it the value nearest to `ideal`.
    /// It returns the variable's value.
    #[inline]
    pub(super) fn compute(&mut self, var: Var, ideal: i64) -> i64 {
        let old = self.value(var);
        if old == ideal || self.definer(var) != self.node {
            return old;
        }
        let value = self.nearest(var, ideal);
        if value != old {
            self.assign(var, value);
            self.changes.push((var, old));
        }
        value
    }

    #[inline]
    pub(super) fn definer(&self, var: Var) -> u32 {
        self.summaries[var.index()].definer
    }

    pub(super) fn set_definer(&mut self, var: Var, node: u32) {
        self.summaries[var.index()].definer = node;
    }

    /// Lets every variable change again.
    pub(super) fn begin_move(&mut self) {
        self.move_number = self.move_number.wrapping_add(1);
    }

    /// The same for those that the log has after its first `length` entries.
    pub(super) fn thaw(&mut self, length: usize) {
        for &(cell, _) in &self.log[length..] {
            self.summaries.get_mut(cell as usize).into_iter().for_each(|var| var.changed_in = 0);
        }
    }

    /// Whether a wish on `var` may be granted. A move never takes back its own changes, but a
    /// wide function has other arguments to turn to.
    #[inline]
    pub(super) fn can_move(&self, var: Var) -> bool {
        let Summary { min, max, definer, changed_in, .. } = self.summaries[var.index()];
        min < max && (changed_in != self.move_number || definer != NO_NODE && max - min > 1)
    }

    /// The wish for `target`, or for as much of it as the domain allows, if that is a change.
    #[inline]
    pub(super) fn wish(&self, var: Var, target: i64) -> Option<Wish> {
        let (min, max) = self.bounds(var);
        let (old, mut value) = (self.value(var), target.clamp(min, max));
        if value == old || !self.can_move(var) {
            return None;
        }
        if !self.allows(var, value) {
            let ranges = self.domain(var).ranges();
            let above = ranges.partition_point(|range| range.1 < value);
            value = if value > old { ranges[above].0 } else { ranges[above - 1].1 };
        }
        Some((var, value))
    }

    pub(super) fn wish_for(&self, literal: Literal) -> Option<Wish> {
        self.wish(literal.var, literal.positive.into())
    }

    /// A wish for any other value. In a wide domain, half of them are for one nearby.
    pub(super) fn random_wish(&mut self, var: Var) -> Option<Wish> {
        let ((min, max), old) = (self.bounds(var), self.value(var));
        if max - min > 16 && self.rng.bool() {
            let step = self.part_of((max - min) / 4);
            let step = if self.rng.bool() { step } else { -step };
            return self.wish(var, old + step).or_else(|| self.wish(var, old - step));
        }
        let value = self.rng.i64(min..max.max(min + 1));
        self.wish(var, value + i64::from(value >= old))
    }

    /// A number from one to `whole`, of any order of magnitude with the same chance.
    pub(super) fn part_of(&mut self, whole: i64) -> i64 {
        let most = (whole >> self.rng.u32(..=whole.max(1).ilog2())).max(1);
        self.rng.i64((most + 1) / 2..=most)
    }

    /// The first answer for the indices below `count`, going round from a random one.
    #[inline]
    pub(super) fn find<T>(
        &mut self,
        count: usize,
        mut answer: impl FnMut(usize, &mut Self) -> Option<T>,
    ) -> Option<T> {
        let start = self.rng.usize(..count.max(1));
        (start..count).chain(0..start).find_map(|index| {
            self.steps += 1;
            answer(index, self)
        })
    }

    pub(super) fn domain(&self, var: Var) -> &IntSet {
        &self.domains[var.index()]
    }

    #[inline]
    pub(super) fn bounds(&self, var: Var) -> (i64, i64) {
        (self.summaries[var.index()].min, self.summaries[var.index()].max)
    }

    #[inline]
    pub(super) fn is_fixed(&self, var: Var) -> bool {
        self.bounds(var).0 == self.bounds(var).1
    }

    #[inline]
    pub(super) fn allows(&self, var: Var, value: i64) -> bool {
        let Summary { min, max, has_holes, first_word, .. } = self.summaries[var.index()];
        match first_word {
            _ if value < min || value > max => false,
            Some(first) => {
                let offset = (value - min) as usize;
                self.members[first as usize + offset / 64] >> (offset % 64) & 1 == 1
            }
            None => !has_holes || self.domain(var).contains(value),
        }
    }

    #[inline]
    pub(super) fn nearest(&self, var: Var, value: i64) -> i64 {
        let value = value.clamp(self.bounds(var).0, self.bounds(var).1);
        if self.allows(var, value) { value } else { nearest(self.domain(var), value) }
    }
}

/// The element of `set`, which is not empty, that is nearest to `value`.
pub(super) fn nearest(set: &IntSet, value: i64) -> i64 {
    let ranges = set.ranges();
    let above = ranges.partition_point(|range| range.1 < value);
    let near = ranges[above.saturating_sub(1)..].iter().take(2);
    let candidates = near.map(|&(min, max)| value.clamp(min, max));
    candidates.min_by_key(|candidate| candidate.abs_diff(value)).expect("the set is not empty")
}
