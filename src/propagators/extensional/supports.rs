//! For each value of a table's columns, the rows that have it. Constraints share these.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::value_sets::Values;

/// A column with at most this many values stores a whole bit-set for each. With more, only the
/// words that are not zero are stored, so that memory stays linear in the size of the table.
const MAX_DENSE_VALUES: usize = 256;

/// The rows that have one value, as a bit-set.
#[derive(Clone, Copy)]
pub(super) enum Support<'a> {
    Dense(&'a [u64]),
    /// Words that are not zero, each with its index.
    Sparse(&'a [(u32, u64)]),
}

impl Support<'_> {
    /// Calls `visit` on the index and bits of each word that may not be zero.
    #[inline]
    pub(super) fn for_each_word(self, mut visit: impl FnMut(usize, u64)) {
        match self {
            Self::Dense(words) => {
                words.iter().enumerate().for_each(|(index, &bits)| visit(index, bits))
            }
            Self::Sparse(words) => {
                words.iter().for_each(|&(index, bits)| visit(index as usize, bits))
            }
        }
    }
}

#[derive(Debug)]
enum Place {
    Dense(usize),
    Sparse(Range<usize>),
}

#[derive(Debug)]
pub(super) struct Supports {
    pub(super) values: Values,
    pub(super) row_count: usize,
    arity: usize,
    /// Row by row: the id of each value.
    cells: Vec<u32>,
    /// By value id.
    places: Vec<Place>,
    dense: Vec<u64>,
    sparse: Vec<(u32, u64)>,
}

impl Supports {
    pub(super) fn new(rows: &[i64], arity: usize) -> Self {
        let row_count = rows.len() / arity;
        let mut values = Values::default();
        for column in 0..arity {
            values.push_column(rows.iter().skip(column).step_by(arity).copied());
        }
        let cells = rows
            .iter()
            .zip((0..arity).cycle())
            .map(|(&value, column)| values.id(column, value))
            .collect();
        let mut supports = Self {
            values,
            row_count,
            arity,
            cells,
            places: Vec::new(),
            dense: Vec::new(),
            sparse: Vec::new(),
        };
        for column in 0..arity {
            if supports.values.ids(column).len() <= MAX_DENSE_VALUES {
                supports.add_dense(column);
            } else {
                supports.add_sparse(column);
            }
        }
        supports
    }

    fn add_dense(&mut self, column: usize) {
        let (ids, words, start) = (self.values.ids(column), self.word_count(), self.dense.len());
        self.places.extend((0..ids.len()).map(|index| Place::Dense(start + index * words)));
        self.dense.resize(start + ids.len() * words, 0);
        for row in 0..self.row_count {
            let index = self.row(row)[column] as usize - ids.start;
            self.dense[start + index * words + row / 64] |= 1 << (row % 64);
        }
    }

    fn add_sparse(&mut self, column: usize) {
        let mut rows: Vec<(u32, usize)> =
            (0..self.row_count).map(|row| (self.row(row)[column], row)).collect();
        rows.sort_unstable();
        for support in rows.chunk_by(|a, b| a.0 == b.0) {
            let start = self.sparse.len();
            self.sparse.extend(support.chunk_by(|a, b| a.1 / 64 == b.1 / 64).map(|word| {
                ((word[0].1 / 64) as u32, word.iter().map(|&(_, row)| 1 << (row % 64)).sum::<u64>())
            }));
            self.places.push(Place::Sparse(start..self.sparse.len()));
        }
    }

    #[inline]
    pub(super) fn word_count(&self) -> usize {
        self.row_count.div_ceil(64)
    }

    /// The value ids of a row.
    #[inline]
    pub(super) fn row(&self, row: usize) -> &[u32] {
        &self.cells[row * self.arity..][..self.arity]
    }

    #[inline]
    pub(super) fn get(&self, id: u32) -> Support<'_> {
        match &self.places[id as usize] {
            Place::Dense(start) => Support::Dense(&self.dense[*start..][..self.word_count()]),
            Place::Sparse(range) => Support::Sparse(&self.sparse[range.clone()]),
        }
    }
}

/// The supports built so far, by their rows and arity.
#[derive(Debug, Default)]
pub(in crate::propagators) struct SupportCache(FxHashMap<(Arc<[i64]>, usize), Arc<Supports>>);

impl SupportCache {
    pub(super) fn get(&mut self, rows: Arc<[i64]>, arity: usize) -> Arc<Supports> {
        let entry = self.0.entry((rows, arity));
        entry.or_insert_with_key(|(rows, _)| Arc::new(Supports::new(rows, arity))).clone()
    }
}
