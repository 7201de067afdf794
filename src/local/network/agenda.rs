//! The nodes that wait to be evaluated, the first in dependency order first.

/// A set of numbers in two levels of bits.
pub(super) struct Agenda {
    words: Vec<u64>,
    /// A bit for each word that is not zero.
    summary: Vec<u64>,
    /// No word of the summary before this one has a bit.
    first: usize,
    count: usize,
}

impl Agenda {
    pub(super) fn new(nodes: usize) -> Self {
        let words = vec![0; nodes.div_ceil(64)];
        Self { summary: vec![0; words.len().div_ceil(64)], words, first: usize::MAX, count: 0 }
    }

    #[inline]
    pub(super) fn insert(&mut self, node: usize) {
        let (word, bit) = (&mut self.words[node / 64], 1 << (node % 64));
        self.count += usize::from(*word & bit == 0);
        *word |= bit;
        self.summary[node / 4096] |= 1 << (node / 64 % 64);
        self.first = self.first.min(node / 4096);
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<usize> {
        if self.count == 0 {
            self.first = usize::MAX;
            return None;
        }
        self.count -= 1;
        while self.summary[self.first] == 0 {
            self.first += 1;
        }
        let index = 64 * self.first + self.summary[self.first].trailing_zeros() as usize;
        let word = self.words[index];
        self.words[index] = word & (word - 1);
        self.summary[self.first] ^= u64::from(self.words[index] == 0) << (index % 64);
        Some(64 * index + word.trailing_zeros() as usize)
    }
}
