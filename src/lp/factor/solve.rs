//! FTRAN and BTRAN: solving with the basis, and with its transpose.
//!
//! The right-hand side is loaded entry by entry, and the non-zeros of the result go to a closure.

use super::work::View;
use super::{Factor, NEGLIGIBLE, Purpose};
use crate::lp::matrix::Matrix;
use crate::lp::sparse::{Entry, Lists};

/// Above this share of non-zeros, it is faster not to track them.
const DENSE: f64 = 0.3;

impl Factor {
    /// Adds to the right-hand side of the next `ftran`.
    #[inline]
    pub(in crate::lp) fn load_row(&mut self, row: usize, value: f64) {
        self.work.view::<true>().add(self.slot_of_row[row] as usize, value);
    }

    /// Adds a multiple of a variable's column to the right-hand side of the next `ftran`.
    pub(in crate::lp) fn load_column(&mut self, matrix: &Matrix, variable: usize, multiple: f64) {
        if let Some(row) = variable.checked_sub(matrix.column_count()) {
            return self.load_row(row, -multiple);
        }
        let mut work = self.work.view::<true>();
        for cell in matrix.column(variable) {
            work.add(self.slot_of_row[cell.index()] as usize, multiple * cell.value);
        }
        self.effort += 5 + 2 * matrix.column(variable).len();
    }

    /// Adds to the right-hand side of the next `btran`.
    #[inline]
    pub(in crate::lp) fn load_basic(&mut self, variable: usize, value: f64) {
        self.work.view::<true>().add(self.slot_of_variable[variable] as usize, value);
    }

    /// Solves `B * x = loaded`, and emits `x` by basic variable.
    #[inline]
    pub(in crate::lp) fn ftran(&mut self, purpose: Purpose, emit: impl FnMut(usize, f64)) {
        let count = if self.densities[0][purpose as usize] < DENSE {
            self.forward::<true>(purpose, emit)
        } else {
            self.forward::<false>(purpose, emit)
        };
        self.record(0, purpose, count);
    }

    /// Solves `y * B = loaded`, and emits `y` by row.
    #[inline]
    pub(in crate::lp) fn btran(&mut self, purpose: Purpose, emit: impl FnMut(usize, f64)) {
        let count = if self.densities[1][purpose as usize] < DENSE {
            self.backward::<true>(purpose, emit)
        } else {
            self.backward::<false>(purpose, emit)
        };
        self.record(1, purpose, count);
    }

    fn record(&mut self, direction: usize, purpose: Purpose, count: usize) {
        let density = &mut self.densities[direction][purpose as usize];
        *density += 0.1 * (count as f64 / (self.slot_of_row.len() + 1) as f64 - *density);
        self.effort += 30 + 3 * count + 3 * self.eta_moves.len();
    }

    fn forward<const SPARSE: bool>(
        &mut self,
        purpose: Purpose,
        mut emit: impl FnMut(usize, f64),
    ) -> usize {
        let mut work = self.work.view::<SPARSE>();
        work.ascend(self.first_lower..self.lower_columns.len(), |work, slot| {
            let value = work.values[slot];
            if value.abs() > NEGLIGIBLE {
                work.add_multiple(self.lower_columns.get(slot), -value);
            }
        });
        for (eta, &(from, to)) in self.eta_moves.iter().enumerate() {
            let terms = self.eta_terms.get(eta).iter();
            let start = work.take(from as usize);
            let value = terms.fold(start, |sum, term| sum + term.value * work.values[term.index()]);
            if value.abs() > NEGLIGIBLE {
                work.add(to as usize, value);
            }
        }
        if purpose == Purpose::Pivot {
            self.spike.clear();
            work.ascend(0..self.inverse_pivots.len(), |work, slot| {
                if work.values[slot].abs() > NEGLIGIBLE {
                    self.spike.push(Entry::new(slot, work.values[slot]));
                }
            });
        }
        let mut count = 0;
        work.drain(|work, slot, value| {
            let value = value * self.inverse_pivots[slot];
            if value.abs() > NEGLIGIBLE {
                work.add_multiple(self.upper_columns.get(slot), -value);
                emit(self.variable_of_slot[slot] as usize, value);
                count += 1;
            }
        });
        self.effort += work.effort + self.eta_terms.entries().len();
        count
    }

    /// Solves with the transpose of `U` in place, and shows each non-zero to `found`.
    #[inline(always)]
    pub(super) fn solve_upper_rows<const SPARSE: bool>(
        work: &mut View<SPARSE>,
        rows: &Lists<Entry>,
        inverse_pivots: &[f64],
        mut found: impl FnMut(Entry),
    ) {
        work.ascend(0..inverse_pivots.len(), |work, slot| {
            let value = work.take(slot) * inverse_pivots[slot];
            if value.abs() > NEGLIGIBLE {
                work.values[slot] = value;
                work.add_multiple(rows.get(slot), -value);
                found(Entry::new(slot, value));
            }
        });
    }

    fn backward<const SPARSE: bool>(
        &mut self,
        purpose: Purpose,
        mut emit: impl FnMut(usize, f64),
    ) -> usize {
        let mut work = self.work.view::<SPARSE>();
        if purpose == Purpose::Pivot {
            self.partial_row.clear();
        }
        Self::solve_upper_rows(&mut work, &self.upper_rows, &self.inverse_pivots, |entry| {
            if purpose == Purpose::Pivot {
                self.partial_row.push(entry);
            }
        });
        for (eta, &(from, to)) in self.eta_moves.iter().enumerate().rev() {
            let value = work.take(to as usize);
            if value.abs() > NEGLIGIBLE {
                work.add(from as usize, value);
                work.add_multiple(self.eta_terms.get(eta), value);
            }
        }
        let (mut count, lower) = (0, self.first_lower..self.lower_rows.len());
        work.drain(|work, slot, value| {
            if value.abs() > NEGLIGIBLE {
                if lower.contains(&slot) {
                    work.add_multiple(self.lower_rows.get(slot), -value);
                }
                emit(self.row_of_slot[slot] as usize, value);
                count += 1;
            }
        });
        self.effort += work.effort;
        count
    }
}
