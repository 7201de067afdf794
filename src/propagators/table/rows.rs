//! Keeps a table's live rows in step with the domains: the update phase of Compact-Table.

use std::sync::Arc;

use super::live_rows::LiveRows;
use super::supports::{Bits, Supports};
use crate::engine::bits::ones;
use crate::engine::{Cells, Context, Subscriptions};
use crate::propagators::Operand;
use crate::propagators::column::Column;

/// Which columns cost the table a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Loss {
    None,
    One(usize),
    Several,
    /// No row is left.
    Total,
}

pub(super) struct Rows<L> {
    pub(super) supports: Arc<Supports>,
    pub(super) columns: Box<[Column]>,
    pub(super) live: L,
    use_deltas: bool,
    /// The ids that the column in hand has lost, as a bit-set.
    pub(super) lost: Box<[u64]>,
    /// The ids whose supports make up the mask.
    chosen: Vec<usize>,
    /// A word for each 64 rows if a column is sparse, and all zero between uses.
    pub(super) spread: Box<[u64]>,
}

impl<L: LiveRows> Rows<L> {
    pub(super) fn new(
        operands: &[Operand],
        supports: Arc<Supports>,
        use_deltas: bool,
        cells: &mut Cells,
    ) -> Self {
        let values = supports.columns.iter().map(|column| column.values.clone());
        let columns = Column::list(operands.iter().copied().zip(values), cells);
        let is_sparse =
            supports.columns.iter().any(|each| matches!(each.bits, Bits::Sparse { .. }));
        Self {
            live: L::new(supports.row_count, cells),
            use_deltas,
            lost: vec![0; columns.iter().map(|column| column.words).max().unwrap_or(0)].into(),
            chosen: Vec::new(),
            spread: vec![0; if is_sparse { supports.word_count() } else { 0 }].into(),
            columns,
            supports,
        }
    }

    /// Reading each domain at each run costs less than hearing of each change.
    pub(super) fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        self.columns.iter().for_each(|column| column.operand.subscribe(subscriptions));
    }

    /// Drops the rows that have a value that is gone.
    #[inline(always)]
    pub(super) fn update(&mut self, context: &mut Context<'_>) -> Loss {
        context.charge(4 * self.columns.len());
        let mut loss = Loss::None;
        for index in 0..self.columns.len() {
            let column = &self.columns[index];
            let mut any_lost = 0;
            for (word, lost) in self.lost[..column.words].iter_mut().enumerate() {
                *lost = column.refresh(word, context);
                any_lost |= *lost;
            }
            if any_lost != 0 && self.narrow(index, context) {
                if self.live.is_empty(&context.cells) {
                    return Loss::Total;
                }
                loss = if loss == Loss::None { Loss::One(index) } else { Loss::Several };
            }
        }
        loss
    }

    /// Drops the rows of the values that a column has lost, or keeps those of the values that it
    /// has left, whichever are fewer. Says whether any row went.
    fn narrow(&mut self, index: usize, context: &mut Context<'_>) -> bool {
        let (column, supports) = (&self.columns[index], &self.supports.columns[index]);
        let (lost, cells) = (&self.lost[..column.words], &context.cells);
        let lost_count: u32 = lost.iter().map(|word| word.count_ones()).sum();
        let left_count: u32 =
            (0..column.words).map(|word| column.known(word, cells).count_ones()).sum();
        let by_delta = self.use_deltas && lost_count < left_count;
        self.chosen.clear();
        for (word, &lost) in lost.iter().enumerate() {
            let ids = if by_delta { lost } else { column.known(word, cells) };
            ones(ids).for_each(|bit| self.chosen.push(64 * word + bit));
        }

        let live_words = self.live.words(&context.cells).as_ref().len();
        context.charge(8 + live_words * (2 + self.chosen.len()) / 4);
        let flip = if by_delta { !0 } else { 0 };
        let wildcards = supports.wildcards.as_deref();
        let mask =
            |index: usize, rows: u64| rows ^ flip | wildcards.map_or(0, |words| words[index]);
        let stride = supports.values.len();
        match (&supports.bits, &self.chosen[..]) {
            (Bits::Dense(words), &[id]) => {
                self.live.retain(context, |index| mask(index, words[index * stride + id]))
            }
            (Bits::Dense(words), ids) => self.live.retain(context, |index| {
                mask(index, ids.iter().fold(0, |rows, id| rows | words[index * stride + id]))
            }),
            (Bits::Sparse { .. }, ids) => {
                let words = ids.iter().flat_map(|&id| supports.sparse(id));
                words.clone().for_each(|word| self.spread[word.index] |= word.bits);
                let has_changed =
                    self.live.retain(context, |index| mask(index, self.spread[index]));
                words.for_each(|word| self.spread[word.index] = 0);
                has_changed
            }
        }
    }
}
