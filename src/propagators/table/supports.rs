//! For each value of a table's columns, the rows that have it. Constraints share these.

use super::kernel::LANES;
use super::live_rows::Word;
use crate::base::IntSet;
use crate::propagators::column::Values;
use crate::tuning::propagators::MAX_DENSE_VALUES;

/// Stands for a wildcard among the ids of a row.
pub(super) const WILDCARD: u32 = u32::MAX;

pub(super) enum Bits {
    /// Word by word, and value by value within a word, so that one load serves several values.
    Dense(Box<[u64]>),
    /// Value by value, the words that are not zero.
    Sparse { starts: Box<[usize]>, words: Box<[Word]> },
}

pub(crate) struct ColumnSupports {
    pub(super) values: Values,
    pub(super) bits: Bits,
    /// The rows that match every value, if there are any. They are in no value's support.
    pub(crate) wildcards: Option<Box<[u64]>>,
}

impl ColumnSupports {
    /// `ids` has the id of the value in each row.
    fn new(values: Values, ids: impl ExactSizeIterator<Item = u32>) -> Self {
        let word_count = ids.len().div_ceil(64);
        let mut wildcards = None;
        let cells = ids.enumerate().filter(|&(row, id)| {
            if id == WILDCARD {
                let words = wildcards.get_or_insert_with(|| vec![0; word_count].into_boxed_slice());
                words[row / 64] |= 1_u64 << (row % 64);
            }
            id != WILDCARD
        });
        let bits = if values.len() <= MAX_DENSE_VALUES {
            let mut words = vec![0; word_count * values.len() + LANES];
            cells.for_each(|(row, id)| {
                words[row / 64 * values.len() + id as usize] |= 1 << (row % 64)
            });
            Bits::Dense(words.into())
        } else {
            sparse_bits(values.len(), cells.map(|(row, id)| (id, row as u32)).collect())
        };
        Self { values, bits, wildcards }
    }

    /// The rows among `word` that have the value `id`.
    #[inline]
    pub(super) fn meet(&self, id: usize, word: Word) -> u64 {
        word.bits
            & match &self.bits {
                Bits::Dense(words) => words[word.index * self.values.len() + id],
                Bits::Sparse { .. } => {
                    let words = self.sparse(id);
                    let place = words.binary_search_by_key(&word.index, |word| word.index);
                    place.map_or(0, |place| words[place].bits)
                }
            }
    }

    /// The words of a value in a sparse column.
    #[inline]
    pub(super) fn sparse(&self, id: usize) -> &[Word] {
        match &self.bits {
            Bits::Sparse { starts, words } => &words[starts[id]..starts[id + 1]],
            Bits::Dense(_) => unreachable!("the column is sparse"),
        }
    }

    pub(crate) fn value_set(&self) -> IntSet {
        match &self.values {
            &Values::Range { first, count } => IntSet::range(first, first + (count as i64 - 1)),
            Values::List(values) => IntSet::from_values(values.iter().copied()),
        }
    }
}

/// `cells` pairs the id of a value with a row that has it.
fn sparse_bits(values: usize, mut cells: Vec<(u32, u32)>) -> Bits {
    cells.sort_unstable();
    let (mut starts, mut words) = (Vec::with_capacity(values + 1), Vec::new());
    for word in cells.chunk_by(|a, b| a.0 == b.0 && a.1 / 64 == b.1 / 64) {
        starts.resize(word[0].0 as usize + 1, words.len());
        let bits = word.iter().map(|&(_, row)| 1_u64 << (row % 64)).sum();
        words.push(Word { bits, index: word[0].1 as usize / 64 });
    }
    starts.resize(values + 1, words.len());
    Bits::Sparse { starts: starts.into(), words: words.into() }
}

pub(crate) struct Supports {
    pub(crate) columns: Box<[ColumnSupports]>,
    pub(super) row_count: usize,
    /// Row by row: the id of each value.
    ids: Box<[u32]>,
}

impl Supports {
    /// `cells` holds distinct rows of `arity` cells end to end. A `wildcard` matches every value.
    pub(crate) fn new(arity: usize, cells: &[i64], wildcard: i64) -> Self {
        let cells_of = |column: usize| cells.chunks_exact(arity).map(move |row| row[column]);
        let mut ids = vec![WILDCARD; cells.len()];
        let mut number = |column: usize| {
            let (values, id) = Values::number(cells_of(column).filter(|&cell| cell != wildcard));
            for (row, cell) in ids.chunks_exact_mut(arity).zip(cells_of(column)) {
                row[column] = if cell == wildcard { WILDCARD } else { id(cell) };
            }
            values
        };
        let values: Vec<Values> = (0..arity).map(&mut number).collect();
        let ids = clustered(&ids, &values);
        let column = |(column, values)| {
            ColumnSupports::new(values, ids.chunks_exact(arity).map(|row: &[u32]| row[column]))
        };
        Self {
            columns: values.into_iter().enumerate().map(column).collect(),
            row_count: cells.len() / arity,
            ids,
        }
    }

    pub(super) fn word_count(&self) -> usize {
        self.row_count.div_ceil(64)
    }

    #[inline]
    pub(super) fn row(&self, row: usize) -> &[u32] {
        &self.ids[row * self.columns.len()..][..self.columns.len()]
    }
}

/// The rows along a Z-order curve. Each word then holds rows that are alike in every column, so
/// fixing any variable empties whole words. Sorted rows do that only for the first columns.
fn clustered(ids: &[u32], columns: &[Values]) -> Box<[u32]> {
    // Each bit of a key halves the range of one column, the columns taking turns.
    let depth = |column: usize| columns[column].len().next_power_of_two().ilog2();
    let rounds = (0..u32::BITS).flat_map(|round| {
        (0..columns.len())
            .filter(move |&column| round < depth(column))
            .map(move |column| (column, round))
    });
    let mut key_parts: Vec<Vec<u32>> = columns.iter().map(|values| vec![0; values.len()]).collect();
    for ((column, round), bit) in rounds.zip((0..u32::BITS).rev()) {
        for (id, part) in key_parts[column].iter_mut().enumerate() {
            *part |= (((id as u64) << (round + 1)) / columns[column].len() as u64 % 2) as u32
                * (1 << bit);
        }
    }
    let key = |row: &[u32]| -> u32 {
        row.iter().zip(&key_parts).filter_map(|(&id, parts)| parts.get(id as usize)).sum()
    };
    let rows = ids.chunks_exact(columns.len());
    let mut order: Vec<u64> =
        rows.zip(0..).map(|(row, index)| u64::from(key(row)) << 32 | index).collect();
    order.sort_unstable();
    // With the words shuffled, the first few live ones already support most values.
    fastrand::Rng::with_seed(0).shuffle(order.as_chunks_mut::<64>().0);
    let mut clustered = Vec::with_capacity(ids.len());
    for entry in order {
        clustered.extend_from_slice(&ids[entry as u32 as usize * columns.len()..][..columns.len()]);
    }
    clustered.into()
}
