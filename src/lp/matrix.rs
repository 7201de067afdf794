//! The scaled constraint matrix, by rows and by columns.
//!
//! Each row keeps the entries of *active* columns, those that may enter the basis, before the rest.
//! So basic and fixed columns cost nothing in pricing.

use super::sparse::{Entry, Lists, Packed};

/// A coefficient, which is stored once in its row and once in its column.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cell {
    index: u32,
    /// Where the other copy is: among the cells of all rows, or within its column.
    twin: u32,
    pub(super) value: f64,
}

impl Cell {
    pub(super) fn index(self) -> usize {
        self.index as usize
    }
}

#[derive(Clone, Copy, Debug)]
struct Row {
    start: u32,
    active_end: u32,
    end: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Matrix {
    rows: Vec<Row>,
    cells: Vec<Cell>,
    /// Each is in the order of the rows.
    columns: Lists<Cell>,
    is_active: Vec<bool>,
    /// The rows that `retain_rows` has taken off and will put back.
    tail: Packed,
}

impl Matrix {
    /// Starts again with no rows, and inactive columns that have room for so many entries.
    pub(super) fn reset(&mut self, capacities: &[usize]) {
        self.rows.clear();
        self.cells.clear();
        self.columns.reset(capacities.iter().copied());
        self.is_active.clear();
        self.is_active.resize(capacities.len(), false);
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn column_count(&self) -> usize {
        self.is_active.len()
    }

    pub(super) fn entry_count(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    pub(super) fn column(&self, column: usize) -> &[Cell] {
        self.columns.get(column)
    }

    #[inline]
    pub(super) fn row(&self, row: usize) -> &[Cell] {
        let Row { start, end, .. } = self.rows[row];
        &self.cells[start as usize..end as usize]
    }

    #[inline]
    pub(super) fn active_row(&self, row: usize) -> &[Cell] {
        let Row { start, active_end, .. } = self.rows[row];
        &self.cells[start as usize..active_end as usize]
    }

    pub(super) fn push_row(&mut self, entries: impl Iterator<Item = Entry> + Clone) {
        let (row, start) = (self.rows.len() as u32, self.cells.len() as u32);
        let [active_end, end] = [true, false].map(|is_active| {
            for entry in entries.clone().filter(|e| self.is_active[e.index()] == is_active) {
                let (column, value) = (entry.index(), entry.value);
                let twin = self.columns.len(column) as u32;
                self.columns
                    .push(column, Cell { index: row, twin: self.cells.len() as u32, value });
                self.cells.push(Cell { index: column as u32, twin, value });
            }
            self.cells.len() as u32
        });
        self.rows.push(Row { start, active_end, end });
    }

    /// Returns how many entries it touched: only those from the first row that goes.
    pub(super) fn retain_rows(&mut self, keep: &[bool]) -> usize {
        let Some(first) = keep.iter().position(|&is_kept| !is_kept) else { return 0 };
        let mut tail = std::mem::take(&mut self.tail);
        tail.truncate(0);
        for row in (first..keep.len()).filter(|&row| keep[row]) {
            tail.push_vector(self.row(row).iter().map(|cell| Entry::new(cell.index(), cell.value)));
        }
        let start = self.rows[first].start as usize;
        let touched = self.cells.len() - start;
        self.cells.drain(start..).for_each(|cell| self.columns.pop(cell.index()));
        self.rows.truncate(first);
        (0..tail.len()).for_each(|row| self.push_row(tail.get(row).iter().copied()));
        self.tail = tail;
        touched
    }

    /// Returns how many entries it moved.
    #[inline]
    pub(super) fn set_active(&mut self, column: usize, is_active: bool) -> usize {
        if std::mem::replace(&mut self.is_active[column], is_active) == is_active {
            return 0;
        }
        let len = self.columns.len(column);
        for at in 0..len {
            let Cell { index, twin: from, .. } = self.columns.get(column)[at];
            let border = &mut self.rows[index as usize].active_end;
            let to = if is_active { *border } else { *border - 1 };
            *border = if is_active { to + 1 } else { to };
            let other = self.cells[to as usize];
            self.cells.swap(from as usize, to as usize);
            self.columns.get_mut(other.index())[other.twin as usize].twin = from;
            self.columns.get_mut(column)[at].twin = to;
        }
        len
    }
}
