//! Factorises a basis from scratch, and mends it if it is singular.

use super::markowitz::Nucleus;
use super::singletons::{Pivots, Singletons};
use super::{Factor, NEGLIGIBLE, NONE};
use crate::lp::matrix::Matrix;
use crate::lp::sparse::{Entry, Packed};

/// Room in each row of `U` for the entries that updates bring.
const SPARE: usize = 4;

/// The work space of factorisation.
#[derive(Clone, Debug, Default)]
pub(in crate::lp) struct Builder {
    /// The basic columns of the matrix, without the rows whose logicals are basic.
    structurals: Vec<u32>,
    columns: Packed,
    rows: Packed,
    pivots: Pivots,
    singletons: Singletons,
    nucleus: Nucleus,
    row_lengths: Vec<usize>,
    /// The variables that had to leave the basis, and the logicals that had to join it.
    pub(in crate::lp) dropped: Vec<usize>,
    pub(in crate::lp) added: Vec<usize>,
}

impl Builder {
    /// Takes any number of basic variables. A higher `threshold`, up to one, is more stable.
    pub(in crate::lp) fn build(
        &mut self,
        factor: &mut Factor,
        matrix: &Matrix,
        basic: impl Iterator<Item = usize>,
        threshold: f64,
    ) {
        factor.clear(matrix);
        self.load(factor, matrix, basic);
        let Self { columns, rows, pivots, .. } = self;
        self.singletons.take_columns(columns, rows, pivots);
        factor.first_lower = pivots.slots();
        self.singletons.take_rows(columns, rows, pivots);
        let singletons = pivots.order.len();
        self.nucleus.eliminate(columns, rows, pivots, threshold);
        self.mend(matrix);
        self.assemble(factor, matrix, singletons);
        self.transpose(factor);

        let entries = factor.fresh_entries + factor.lower_columns.entries().len();
        factor.build_effort = 300
            + std::mem::take(&mut self.nucleus.effort)
            + matrix.column_count()
            + 20 * matrix.row_count()
            + 50 * self.structurals.len()
            + 14 * entries;
        factor.effort += factor.build_effort;
    }

    fn load(&mut self, factor: &mut Factor, matrix: &Matrix, basic: impl Iterator<Item = usize>) {
        let pivots = &mut self.pivots;
        pivots.order.clear();
        pivots.slot_of_row.clear();
        pivots.slot_of_row.resize(matrix.row_count(), NONE);
        self.structurals.clear();
        for variable in basic {
            if let Some(row) = variable.checked_sub(matrix.column_count()) {
                pivots.slot_of_row[row] = factor.inverse_pivots.len() as u32;
                factor.close_slot(variable, row, -1.0);
            } else {
                self.structurals.push(variable as u32);
            }
        }
        pivots.logicals = factor.inverse_pivots.len();
        pivots.is_column_done.clear();
        pivots.is_column_done.resize(self.structurals.len(), false);
        self.columns.truncate(0);
        for &column in &self.structurals {
            let open =
                matrix.column(column as usize).iter().filter(|c| pivots.is_row_open(c.index()));
            self.columns.push_vector(open.map(|cell| Entry::new(cell.index(), cell.value)));
        }
        self.rows.transpose(&self.columns, matrix.row_count());
    }

    /// Gives the rows that have no pivot to their logicals.
    fn mend(&mut self, matrix: &Matrix) {
        self.dropped.clear();
        self.added.clear();
        let columns = self.structurals.iter().zip(&self.pivots.is_column_done);
        self.dropped.extend(columns.filter(|&(_, &is_done)| !is_done).map(|(&j, _)| j as usize));
        let slots = self.pivots.slots();
        for (row, slot) in self.pivots.slot_of_row.iter_mut().enumerate() {
            if *slot == NONE {
                *slot = (slots + self.added.len()) as u32;
                self.added.push(matrix.column_count() + row);
            }
        }
    }

    fn assemble(&self, factor: &mut Factor, matrix: &Matrix, singletons: usize) {
        let slot_of = |row: usize| self.pivots.slot_of_row[row] as usize;
        let by_slot = |entry: &Entry| Entry::new(slot_of(entry.index()), entry.value);
        let matters = |entry: &&Entry| entry.value.abs() > NEGLIGIBLE;
        let first_nucleus = self.pivots.logicals + singletons;
        for (at, &(row, column, pivot)) in self.pivots.order.iter().enumerate() {
            let (slot, variable) = (self.pivots.logicals + at, self.structurals[column as usize]);
            for cell in matrix.column(variable as usize) {
                let other = slot_of(cell.index());
                if other < slot.min(first_nucleus) {
                    factor.upper_columns.push(Entry::new(other, cell.value));
                } else if other > slot && at < singletons {
                    factor.lower_columns.push(Entry::new(other, cell.value / pivot));
                }
            }
            if at >= singletons {
                let upper = self.nucleus.upper.get(column as usize).iter();
                upper.for_each(|entry| factor.upper_columns.push(by_slot(entry)));
                let lower = self.nucleus.lower.get(at - singletons).iter().filter(matters);
                lower.for_each(|entry| factor.lower_columns.push(by_slot(entry)));
            }
            factor.close_slot(variable as usize, row as usize, pivot);
        }
        for &logical in &self.added {
            factor.close_slot(logical, logical - matrix.column_count(), -1.0);
        }
        factor.slot_of_row.clone_from(&self.pivots.slot_of_row);
        factor.fresh_entries = factor.upper_columns.entries().len();
    }

    fn transpose(&mut self, factor: &mut Factor) {
        let slots = factor.inverse_pivots.len();
        factor.lower_rows.transpose(&factor.lower_columns, slots);
        self.row_lengths.clear();
        self.row_lengths.resize(slots, SPARE);
        factor.upper_columns.entries().iter().for_each(|e| self.row_lengths[e.index()] += 1);
        factor.upper_rows.reset(self.row_lengths.iter().copied());
        for slot in self.pivots.logicals..slots {
            for entry in factor.upper_columns.get(slot) {
                factor.upper_rows.push(entry.index(), Entry::new(slot, entry.value));
            }
        }
    }
}

impl Factor {
    fn clear(&mut self, matrix: &Matrix) {
        self.slot_of_variable.resize(matrix.column_count() + matrix.row_count(), NONE);
        self.row_of_slot.clear();
        self.variable_of_slot.clear();
        self.inverse_pivots.clear();
        self.lower_columns.truncate(0);
        self.upper_columns.truncate(0);
        self.eta_moves.clear();
        self.eta_terms.truncate(0);
        self.work.resize(matrix.row_count());
        self.wear = 0;
    }

    /// Ends the columns of both factors for the next slot.
    #[inline]
    fn close_slot(&mut self, variable: usize, row: usize, pivot: f64) {
        self.slot_of_variable[variable] = self.inverse_pivots.len() as u32;
        self.variable_of_slot.push(variable as u32);
        self.row_of_slot.push(row as u32);
        self.inverse_pivots.push(1.0 / pivot);
        self.lower_columns.close();
        self.upper_columns.close();
    }
}
