//! A tournament tree (Knuth, "The Art of Computer Programming", 5.4.1) that finds the variable with
//! the least key in a long list. It replays only the matches of the variables that have changed.

use crate::engine::{Cell, Store, Subject};
use crate::propagators::Operand;

/// In the log, for a choice that replayed all matches.
const ALL: u32 = u32::MAX;
/// The key of a fixed variable.
const OUT: u128 = u128::MAX;

pub(super) struct Tournament {
    /// The subject of each variable, with its index, in ascending order.
    subjects: Vec<(Subject, u32)>,
    /// By variable, and after those as many fixed ones as fill the tree.
    keys: Vec<u128>,
    /// By node: the variable that wins under it. Node `k` has the children `2k` and `2k + 1`.
    winners: Vec<u32>,
    /// The variables whose keys were renewed, choice by choice. Backtracking makes them stale.
    log: Vec<u32>,
    /// At the last choice on this branch: the length of the log, and that of the trail.
    logged: Cell,
    moment: Cell,
    /// What the keys depended on besides the trail.
    epoch: Option<[u64; 2]>,
    stale: Vec<u32>,
}

impl Tournament {
    pub(super) fn new(operands: &[Operand], store: &mut Store) -> Self {
        let subjects = operands.iter().map(|operand| operand.subject(store));
        let mut subjects: Vec<_> = subjects.zip(0..).collect();
        subjects.sort_unstable();
        let leaves = operands.len().next_power_of_two();
        Self {
            subjects,
            keys: vec![OUT; leaves],
            winners: (0..leaves as u32).chain(0..leaves as u32).collect(),
            log: Vec::new(),
            logged: store.cells.add([0]),
            moment: store.cells.add([0]),
            epoch: None,
            stale: Vec::new(),
        }
    }

    /// Finds the keys that have changed since the last choice, and returns how many. `version` must
    /// change whenever keys do for another reason than their domains.
    pub(super) fn note_changes(&mut self, version: u64, store: &mut Store) -> usize {
        let (count, epoch) = (self.subjects.len(), [version, store.root_changes()]);
        self.stale.clear();
        self.stale.extend(self.log.drain(store.cells.get(self.logged) as usize..));
        let (logged, moment) = (self.log.len(), store.cells.get(self.moment) as u32);
        if store.changed_since(moment).len() > count / 4 {
            self.log.push(ALL);
        } else {
            for subject in store.changed_since(moment) {
                let later = &self.subjects[self.subjects.partition_point(|own| own.0 < subject)..];
                self.log.extend(later.iter().take_while(|own| own.0 == subject).map(|own| own.1));
            }
        }
        self.stale.extend(&self.log[logged..]);
        self.stale.dedup();
        store.cells.set(self.logged, self.log.len() as i64);
        store.cells.set(self.moment, store.trail_length().into());
        if self.epoch.replace(epoch) != Some(epoch) || self.stale.contains(&ALL) {
            self.stale.clear();
            self.stale.extend(0..count as u32);
        }
        self.stale.len()
    }

    /// The first variable with the least key. `key` is `None` for one that is fixed.
    pub(super) fn winner(&mut self, key: impl Fn(usize) -> Option<u128>) -> usize {
        let Self { keys, winners, stale, .. } = self;
        stale.iter().for_each(|&index| keys[index as usize] = key(index as usize).unwrap_or(OUT));
        let mut replay = |node: usize| {
            let [left, right] = [winners[2 * node], winners[2 * node + 1]];
            winners[node] = if keys[right as usize] < keys[left as usize] { right } else { left };
        };
        if stale.len() > keys.len() / 8 {
            (1..keys.len()).rev().for_each(replay);
        } else {
            for leaf in stale.iter().map(|&index| keys.len() + index as usize) {
                (1..=leaf.ilog2()).for_each(|height| replay(leaf >> height));
            }
        }
        winners[1] as usize
    }
}
