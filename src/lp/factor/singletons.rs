//! The pivots that need no elimination: columns, then rows, with one entry left (Suhl and Suhl,
//! "Computing sparse LU factorizations for large-scale linear programming bases", 1990).

use super::{LEAST_PIVOT, NONE};
use crate::lp::sparse::Packed;

/// The pivots so far, in order.
#[derive(Clone, Debug, Default)]
pub(super) struct Pivots {
    /// A row, a column and the value there.
    pub(super) order: Vec<(u32, u32, f64)>,
    pub(super) slot_of_row: Vec<u32>,
    pub(super) is_column_done: Vec<bool>,
    /// How many slots the logicals take, before those of `order`.
    pub(super) logicals: usize,
}

impl Pivots {
    pub(super) fn slots(&self) -> usize {
        self.logicals + self.order.len()
    }

    pub(super) fn is_row_open(&self, row: usize) -> bool {
        self.slot_of_row[row] == NONE
    }

    pub(super) fn push(&mut self, row: usize, column: usize, value: f64) {
        self.slot_of_row[row] = self.slots() as u32;
        self.is_column_done[column] = true;
        self.order.push((row as u32, column as u32, value));
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Singletons {
    counts: Vec<u32>,
    pending: Vec<u32>,
}

impl Singletons {
    pub(super) fn take_columns(&mut self, columns: &Packed, rows: &Packed, pivots: &mut Pivots) {
        self.start((0..columns.len()).map(|column| columns.get(column).len()));
        while let Some(column) = self.pending.pop() {
            let open = columns.get(column as usize).iter().find(|e| pivots.is_row_open(e.index()));
            if let Some(pivot) = open.filter(|entry| entry.value.abs() > LEAST_PIVOT) {
                pivots.push(pivot.index(), column as usize, pivot.value);
                rows.get(pivot.index()).iter().for_each(|entry| self.count_down(entry.index()));
            }
        }
    }

    /// A column singleton has nothing in the rows that are still open, so these are whole.
    pub(super) fn take_rows(&mut self, columns: &Packed, rows: &Packed, pivots: &mut Pivots) {
        let count = |row| if pivots.is_row_open(row) { rows.get(row).len() } else { 0 };
        self.start((0..rows.len()).map(count));
        while let Some(row) = self.pending.pop() {
            let open = rows.get(row as usize).iter().find(|e| !pivots.is_column_done[e.index()]);
            if let Some(pivot) = open.filter(|entry| entry.value.abs() > LEAST_PIVOT) {
                pivots.push(row as usize, pivot.index(), pivot.value);
                columns.get(pivot.index()).iter().for_each(|entry| self.count_down(entry.index()));
            }
        }
    }

    fn start(&mut self, counts: impl Iterator<Item = usize>) {
        self.counts.clear();
        self.counts.extend(counts.map(|count| count as u32));
        self.pending
            .extend((0..self.counts.len() as u32).filter(|&i| self.counts[i as usize] == 1));
    }

    fn count_down(&mut self, index: usize) {
        self.counts[index] = self.counts[index].saturating_sub(1);
        if self.counts[index] == 1 {
            self.pending.push(index as u32);
        }
    }
}
