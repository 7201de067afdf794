//! The vector that a triangular solve works on.
//!
//! A hypersparse solve (Hall and McKinnon, "Hyper-sparsity in the revised simplex method and how to
//! exploit it", 2005) must visit only the non-zeros, in order. Here a bit set does that, in place
//! of the usual depth-first search. A dense solve, with `SPARSE` false, does not keep the bits.

use std::ops::Range;

use crate::lp::sparse::Entry;

/// All zero between solves.
#[derive(Clone, Debug, Default)]
pub(super) struct Work {
    values: Vec<f64>,
    bits: Vec<u64>,
}

impl Work {
    pub(super) fn resize(&mut self, len: usize) {
        self.values.resize(len, 0.0);
        self.bits.resize(len.div_ceil(64), 0);
    }

    #[inline]
    pub(super) fn view<const SPARSE: bool>(&mut self) -> View<'_, SPARSE> {
        View { values: &mut self.values, bits: &mut self.bits, effort: 0 }
    }
}

pub(super) struct View<'a, const SPARSE: bool> {
    pub(super) values: &'a mut [f64],
    bits: &'a mut [u64],
    pub(super) effort: usize,
}

impl<const SPARSE: bool> View<'_, SPARSE> {
    #[inline(always)]
    pub(super) fn add(&mut self, slot: usize, value: f64) {
        self.values[slot] += value;
        if SPARSE {
            self.bits[slot / 64] |= 1 << (slot % 64);
        }
    }

    #[inline(always)]
    pub(super) fn add_multiple(&mut self, entries: &[Entry], multiple: f64) {
        self.effort += 10 + entries.len() * if SPARSE { 2 } else { 1 };
        entries.iter().for_each(|entry| self.add(entry.index(), multiple * entry.value));
    }

    #[inline(always)]
    pub(super) fn take(&mut self, slot: usize) -> f64 {
        std::mem::take(&mut self.values[slot])
    }

    /// Visits the non-zeros in rising order. A visit may add to later slots.
    #[inline(always)]
    pub(super) fn ascend(&mut self, slots: Range<usize>, mut visit: impl FnMut(&mut Self, usize)) {
        if !SPARSE {
            self.effort += slots.len();
            for slot in slots {
                if self.values[slot] != 0.0 {
                    visit(self, slot);
                }
            }
            return;
        }
        self.effort += slots.len() / 64;
        let mut ahead = u64::MAX << (slots.start % 64);
        for word in slots.start / 64..slots.end.div_ceil(64) {
            while self.bits[word] & ahead != 0 {
                let bit = (self.bits[word] & ahead).trailing_zeros() as usize;
                if 64 * word + bit >= slots.end {
                    return;
                }
                ahead = (u64::MAX - 1) << bit;
                visit(self, 64 * word + bit);
            }
            ahead = u64::MAX;
        }
    }

    /// Takes out the non-zeros in falling order. A visit may add to earlier slots.
    #[inline(always)]
    pub(super) fn drain(&mut self, mut visit: impl FnMut(&mut Self, usize, f64)) {
        if !SPARSE {
            self.effort += self.values.len();
            for slot in (0..self.values.len()).rev() {
                if self.values[slot] != 0.0 {
                    let value = self.take(slot);
                    visit(self, slot, value);
                }
            }
            return self.bits.fill(0);
        }
        self.effort += self.bits.len();
        for word in (0..self.bits.len()).rev() {
            while let Some(bit) = self.bits[word].checked_ilog2() {
                self.bits[word] ^= 1 << bit;
                let slot = 64 * word + bit as usize;
                let value = self.take(slot);
                visit(self, slot, value);
            }
        }
    }
}
