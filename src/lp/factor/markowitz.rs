//! Gaussian elimination of the nucleus that the singletons leave, with threshold pivoting
//! (Markowitz, "The elimination form of the inverse and its application to linear programming",
//! 1957).

use super::singletons::Pivots;
use super::{LEAST_PIVOT, NEGLIGIBLE, NONE};
use crate::lp::sparse::{Entry, Lists, Packed};

/// How many rows and columns are searched once there is a candidate.
const SEARCHED: usize = 4;

/// Rows or columns, in doubly linked lists by their number of entries.
#[derive(Clone, Debug, Default)]
struct Buckets {
    /// The items come first, and then the head of each list.
    next: Vec<u32>,
    previous: Vec<u32>,
    items: usize,
}

impl Buckets {
    fn reset(&mut self, items: usize, most: usize) {
        self.items = items;
        for links in [&mut self.next, &mut self.previous] {
            links.clear();
            links.resize(items + most + 1, NONE);
        }
    }

    fn insert(&mut self, item: usize, count: usize) {
        let head = self.items + count;
        let next = std::mem::replace(&mut self.next[head], item as u32);
        (self.previous[item], self.next[item]) = (head as u32, next);
        if next != NONE {
            self.previous[next as usize] = item as u32;
        }
    }

    fn remove(&mut self, item: usize) {
        let (previous, next) = (self.previous[item], self.next[item]);
        self.next[previous as usize] = next;
        if next != NONE {
            self.previous[next as usize] = previous;
        }
    }

    fn with_count(&self, count: usize) -> impl Iterator<Item = usize> {
        let after = |&item: &usize| (self.next[item] != NONE).then(|| self.next[item] as usize);
        std::iter::successors(after(&(self.items + count)), after)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Nucleus {
    /// What is still to be eliminated. The rows have only the pattern.
    columns: Lists<Entry>,
    rows: Lists<u32>,
    column_buckets: Buckets,
    row_buckets: Buckets,
    /// The greatest magnitude in each column.
    largest: Vec<f64>,
    /// The multipliers of the pivot in hand, by row.
    multipliers: Vec<f64>,
    /// By row, the last update of a column that found an entry there.
    seen: Vec<usize>,
    stamp: usize,
    /// The columns of `L` in the order of pivots, and those of `U` by column. Both hold rows.
    pub(super) lower: Packed,
    pub(super) upper: Lists<Entry>,
    pub(super) effort: usize,
}

impl Nucleus {
    /// Pivots until no entry is both large enough and `threshold` times the largest in its column.
    pub(super) fn eliminate(
        &mut self,
        columns: &Packed,
        rows: &Packed,
        pivots: &mut Pivots,
        threshold: f64,
    ) {
        let open_rows = rows.len() - pivots.slots();
        let open_columns = columns.len() - pivots.order.len();
        self.lower.truncate(0);
        if open_rows.min(open_columns) == 0 {
            return;
        }
        let most = open_rows.max(open_columns);
        self.load(columns, rows, pivots, most);
        for done in 0..open_rows.min(open_columns) {
            let Some((row, column)) = self.search(most - done, threshold) else { break };
            let value = self.pivot(row, column);
            pivots.push(row, column, value);
        }
    }

    fn load(&mut self, columns: &Packed, rows: &Packed, pivots: &Pivots, most: usize) {
        let room = |is_open: bool, entries: &[Entry]| if is_open { 2 * entries.len() } else { 0 };
        let rooms = (0..columns.len()).map(|j| room(!pivots.is_column_done[j], columns.get(j)));
        self.columns.reset(rooms.clone());
        self.upper.reset(rooms);
        self.rows.reset((0..rows.len()).map(|row| room(pivots.is_row_open(row), rows.get(row))));
        self.column_buckets.reset(columns.len(), most);
        self.row_buckets.reset(rows.len(), most);
        self.largest.resize(columns.len(), 0.0);
        self.multipliers.resize(rows.len(), 0.0);
        self.seen.resize(rows.len(), 0);
        for column in (0..columns.len()).filter(|&column| !pivots.is_column_done[column]) {
            for &entry in columns.get(column).iter().filter(|e| pivots.is_row_open(e.index())) {
                self.columns.push(column, entry);
                self.rows.push(entry.index(), column as u32);
            }
            self.file_column(column);
        }
        for row in (0..rows.len()).filter(|&row| pivots.is_row_open(row)) {
            self.row_buckets.insert(row, self.rows.len(row));
        }
    }

    fn file_column(&mut self, column: usize) {
        let entries = self.columns.get(column);
        let magnitudes = entries.iter().map(|entry| entry.value.abs());
        self.largest[column] = magnitudes.fold(0.0, |a, b| if b > a { b } else { a });
        self.column_buckets.insert(column, entries.len());
        self.effort += 20 + 3 * entries.len();
    }

    /// The row and column of a stable pivot that makes little fill.
    fn search(&mut self, most: usize, threshold: f64) -> Option<(usize, usize)> {
        let (mut best, mut least_fill, mut searched) = (None, usize::MAX, 0);
        let is_stable = |column: usize, value: f64| {
            value.abs() > LEAST_PIVOT && value.abs() >= threshold * self.largest[column]
        };
        for count in 1..=most {
            for column in self.column_buckets.with_count(count) {
                for entry in self.columns.get(column) {
                    let fill = (count - 1) * (self.rows.len(entry.index()) - 1);
                    if fill < least_fill && is_stable(column, entry.value) {
                        (best, least_fill) = (Some((entry.index(), column)), fill);
                    }
                }
                searched += 1;
                self.effort += 10 + 2 * count;
                if best.is_some() && (searched >= SEARCHED || least_fill <= (count - 1).pow(2)) {
                    return best;
                }
            }
            for row in self.row_buckets.with_count(count) {
                for column in self.rows.get(row).iter().map(|&column| column as usize) {
                    let entries = self.columns.get(column);
                    let fill = (count - 1) * (entries.len() - 1);
                    if fill < least_fill
                        && entries.iter().any(|e| e.index() == row && is_stable(column, e.value))
                    {
                        (best, least_fill) = (Some((row, column)), fill);
                    }
                }
                searched += 1;
                self.effort += 10 + 4 * count;
                if best.is_some() && (searched >= SEARCHED || least_fill <= count * (count - 1)) {
                    return best;
                }
            }
        }
        best
    }

    fn take(&mut self, row: usize, column: usize) -> f64 {
        let entry = self.columns.remove(column, |entry| entry.index() == row);
        entry.expect("the rows have the pattern of the columns").value
    }

    fn pivot(&mut self, row: usize, column: usize) -> f64 {
        let pivot = self.take(row, column);
        self.rows.remove(row, |&other| other as usize == column);
        self.column_buckets.remove(column);
        self.row_buckets.remove(row);
        for entry in self.columns.get(column) {
            self.multipliers[entry.index()] = entry.value / pivot;
            self.lower.push(Entry::new(entry.index(), entry.value / pivot));
            self.row_buckets.remove(entry.index());
            self.rows.remove(entry.index(), |&other| other as usize == column);
            self.effort += 25 + self.rows.len(entry.index()) / 2;
        }
        self.lower.close();
        for at in 0..self.rows.len(row) {
            let other = self.rows.get(row)[at] as usize;
            let value = self.take(row, other);
            self.column_buckets.remove(other);
            if value.abs() > NEGLIGIBLE {
                self.upper.push(other, Entry::new(row, value));
                self.subtract(other, value);
            }
            self.file_column(other);
        }
        for entry in self.lower.get(self.lower.len() - 1) {
            self.multipliers[entry.index()] = 0.0;
            self.row_buckets.insert(entry.index(), self.rows.len(entry.index()));
        }
        pivot
    }

    /// Subtracts the multipliers, `times` over, from a column.
    fn subtract(&mut self, column: usize, times: f64) {
        let lower = self.lower.get(self.lower.len() - 1);
        self.stamp += 1;
        for entry in self.columns.get_mut(column) {
            entry.value -= times * self.multipliers[entry.index()];
            self.seen[entry.index()] = self.stamp;
        }
        for fill in lower.iter().filter(|entry| self.seen[entry.index()] != self.stamp) {
            self.columns.push(column, Entry::new(fill.index(), -times * fill.value));
            self.rows.push(fill.index(), column as u32);
        }
        self.effort += 20 + 2 * lower.len();
    }
}
