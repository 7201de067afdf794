//! VSIDS (Moskewicz, Madigan, Zhao, Zhang and Malik, "Chaff: Engineering an Efficient SAT Solver",
//! DAC 2001), with MiniSat's growing increment in place of a decay of every score. It ranks literals
//! by how recently and how often they took part in conflicts.
//!
//! The sign comes from phase saving (Pipatsrisawat and Darwiche, "A Lightweight Component Caching
//! Scheme for Satisfiability Solvers", SAT 2007), or from a target: the longest trail that had no
//! conflict (Biere and Fleury, "Chasing Target Phases", POS 2020).

use crate::engine::atom::Lit;
use crate::tuning::engine::MAX_IDLE_CONFLICTS;

const MAX_SCORE: f64 = 1e100;

/// In place of a heap index: the Boolean was taken out, and returns when it is unassigned.
const TAKEN: u32 = u32::MAX - 1;
/// In place of a heap index: the Boolean has not been in a conflict.
const UNRANKED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Entry {
    score: f64,
    heap_index: u32,
    /// The saved phase: the sign that it last had.
    is_phase_negated: bool,
    is_target_negated: Option<bool>,
}

const NEW_ENTRY: Entry =
    Entry { score: 0.0, heap_index: UNRANKED, is_phase_negated: false, is_target_negated: None };

#[derive(Debug)]
pub(in crate::engine) struct Vsids {
    /// By Boolean.
    entries: Vec<Entry>,
    /// A binary heap of Booleans. Their scores are repeated here to save a cache miss.
    heap: Vec<(f64, u32)>,
    bump: f64,
    pub(in crate::engine) decay: f64,
    idle_conflicts: u32,
    /// Not while probing or vivifying, whose assignments lead nowhere.
    pub(in crate::engine) is_saving_phases: bool,
    pub(in crate::engine) is_targeting: bool,
    /// The number of literals on the target's trail.
    target_size: usize,
}

impl Vsids {
    pub(in crate::engine) fn new(decay: f64) -> Self {
        Self {
            entries: Vec::new(),
            heap: Vec::new(),
            bump: 1.0,
            decay,
            idle_conflicts: 0,
            is_saving_phases: true,
            is_targeting: false,
            target_size: 0,
        }
    }

    pub(in crate::engine) fn score(&self, lit: Lit) -> f64 {
        self.entries.get(lit.index()).map_or(0.0, |entry| entry.score)
    }

    /// Makes `trail`, which has no conflict, the target if it is the longest so far.
    pub(in crate::engine) fn offer_target(&mut self, trail: &[Lit]) {
        if trail.len() > self.target_size {
            self.target_size = trail.len();
            for lit in trail {
                if let Some(entry) = self.entries.get_mut(lit.index()) {
                    entry.is_target_negated = Some(lit.is_negated());
                }
            }
        }
    }

    pub(in crate::engine) fn rephase(&mut self, mut choose: impl FnMut(bool) -> bool) {
        self.target_size = 0;
        for entry in &mut self.entries {
            let is_negated = entry.is_target_negated.take().unwrap_or(entry.is_phase_negated);
            entry.is_phase_negated = !choose(!is_negated);
        }
    }

    /// Notes that `lit`, which is true, took part in a conflict.
    #[inline]
    pub(in crate::engine) fn bump(&mut self, lit: Lit) {
        if self.entries.len() <= lit.index() {
            self.entries.resize(lit.index() + 1, NEW_ENTRY);
        }
        let entry = &mut self.entries[lit.index()];
        entry.score += self.bump;
        entry.is_phase_negated = lit.is_negated();
        let (item, heap_index) = ((entry.score, lit.index() as u32), entry.heap_index);
        match heap_index {
            TAKEN | UNRANKED => self.insert(item),
            _ if self.idle_conflicts > MAX_IDLE_CONFLICTS => {}
            index => self.sift_up(index as usize, item),
        }
    }

    /// Makes later conflicts count for more.
    pub(in crate::engine) fn decay(&mut self) {
        self.idle_conflicts = self.idle_conflicts.saturating_add(1);
        self.bump /= self.decay;
        if self.bump > MAX_SCORE {
            self.bump /= MAX_SCORE;
            self.entries.iter_mut().for_each(|entry| entry.score /= MAX_SCORE);
            self.heap.iter_mut().for_each(|item| item.0 /= MAX_SCORE);
        }
    }

    /// Saves the phase of `lit`, which was true, and lets it be chosen again.
    #[inline]
    pub(in crate::engine) fn unassign(&mut self, lit: Lit) {
        if let Some(entry) = self.entries.get_mut(lit.index()) {
            if self.is_saving_phases {
                entry.is_phase_negated = lit.is_negated();
            }
            if entry.heap_index == TAKEN {
                let score = entry.score;
                self.insert((score, lit.index() as u32));
            }
        }
    }

    /// Wipes the record of a recycled literal.
    pub(in crate::engine) fn forget(&mut self, lit: Lit) {
        if let Some(entry) = self.entries.get_mut(lit.index()) {
            (entry.score, entry.is_target_negated) = (0.0, None);
            if entry.heap_index < TAKEN {
                let index = entry.heap_index as usize;
                self.sift_down(index, (0.0, lit.index() as u32));
            }
        }
    }

    /// The most active literal that is eligible, in its saved phase.
    pub(in crate::engine) fn best(&mut self, is_eligible: impl Fn(Lit) -> bool) -> Option<Lit> {
        if std::mem::take(&mut self.idle_conflicts) > MAX_IDLE_CONFLICTS {
            self.reorder();
        }
        loop {
            let index = self.heap.first()?.1 as usize;
            let lit = Lit::from_index(index);
            if is_eligible(lit) {
                let entry = self.entries[index];
                let target = entry.is_target_negated.filter(|_| self.is_targeting);
                return Some(lit.negated_if(target.unwrap_or(entry.is_phase_negated)));
            }
            let last = self.heap.pop()?;
            if !self.heap.is_empty() {
                self.sift_down(0, last);
            }
            self.entries[index].heap_index = TAKEN;
        }
    }

    fn reorder(&mut self) {
        for place in (0..self.heap.len()).rev() {
            let index = self.heap[place].1;
            self.sift_down(place, (self.entries[index as usize].score, index));
        }
    }

    fn insert(&mut self, item: (f64, u32)) {
        self.heap.push(item);
        self.sift_up(self.heap.len() - 1, item);
    }

    #[inline]
    fn place(&mut self, index: usize, item: (f64, u32)) {
        self.heap[index] = item;
        self.entries[item.1 as usize].heap_index = index as u32;
    }

    #[inline]
    fn sift_up(&mut self, mut index: usize, item: (f64, u32)) {
        while index > 0 {
            let parent = (index - 1) / 2;
            if self.heap[parent].0 >= item.0 {
                break;
            }
            self.place(index, self.heap[parent]);
            index = parent;
        }
        self.place(index, item);
    }

    fn sift_down(&mut self, mut index: usize, item: (f64, u32)) {
        while let Some(left) = self.heap.get(2 * index + 1) {
            let is_right_better =
                self.heap.get(2 * index + 2).is_some_and(|right| right.0 > left.0);
            let child = 2 * index + 1 + usize::from(is_right_better);
            if self.heap[child].0 <= item.0 {
                break;
            }
            self.place(index, self.heap[child]);
            index = child;
        }
        self.place(index, item);
    }
}
