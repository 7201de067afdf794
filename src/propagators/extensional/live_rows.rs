//! The rows of a table that are still possible, as a reversible sparse bit-set.

use super::supports::Support;
use crate::engine::{Cell, Cells};

pub(super) struct LiveRows {
    /// A cell for each 64 rows.
    words: Cell,
    /// Indices of words. The first `live_words` are those that are not zero.
    order: Box<[u32]>,
    live_words: Cell,
    mask: Box<[u64]>,
}

/// The word of a set of `rows` rows, all present, that has this index.
pub(super) fn full_word(rows: usize, index: usize) -> u64 {
    !0 >> (64 * (index + 1)).saturating_sub(rows)
}

impl LiveRows {
    pub(super) fn new(rows: usize, cells: &mut Cells) -> Self {
        let words = rows.div_ceil(64);
        Self {
            words: cells.add((0..words).map(|index| full_word(rows, index) as i64)),
            order: (0..words as u32).collect(),
            live_words: cells.add([words as i64]),
            mask: vec![0; words].into(),
        }
    }

    #[inline]
    fn live(&self, cells: &Cells) -> &[u32] {
        &self.order[..cells.get(self.live_words) as usize]
    }

    #[inline]
    pub(super) fn word(&self, index: u32, cells: &Cells) -> u64 {
        cells.get(self.words.plus(index as usize)) as u64
    }

    #[inline]
    pub(super) fn is_empty(&self, cells: &Cells) -> bool {
        self.live(cells).is_empty()
    }

    /// Keeps the rows that are in one of `supports`, or with `invert` those that are in none.
    #[inline]
    pub(super) fn intersect<'a>(
        &mut self,
        supports: impl Iterator<Item = Support<'a>>,
        invert: bool,
        cells: &mut Cells,
    ) {
        let old_count = self.live(cells).len();
        let live = &mut self.order[..old_count];
        live.iter().for_each(|&index| self.mask[index as usize] = 0);
        for support in supports {
            match support {
                Support::Dense(words) => live
                    .iter()
                    .for_each(|&index| self.mask[index as usize] |= words[index as usize]),
                Support::Sparse(_) => support.for_each_word(|index, bits| self.mask[index] |= bits),
            }
        }
        let flip = if invert { !0 } else { 0 };
        let mut count = old_count;
        for place in (0..old_count).rev() {
            let index = live[place] as usize;
            let old = cells.get(self.words.plus(index));
            let new = old & (self.mask[index] ^ flip) as i64;
            if new != old {
                cells.set(self.words.plus(index), new);
                if new == 0 {
                    count -= 1;
                    live.swap(place, count);
                }
            }
        }
        if count != old_count {
            cells.set(self.live_words, count as i64);
        }
    }

    /// A word of `support` that has a live row, with its index.
    #[inline]
    pub(super) fn find(&self, support: Support<'_>, cells: &Cells) -> Option<(u32, u64)> {
        let is_live = |&(index, bits): &(u32, u64)| self.word(index, cells) & bits != 0;
        match support {
            Support::Dense(words) => {
                self.live(cells).iter().map(|&index| (index, words[index as usize])).find(is_live)
            }
            Support::Sparse(words) => words.iter().copied().find(is_live),
        }
    }
}
