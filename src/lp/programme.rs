//! The linear programme as the caller gave it.

use super::sparse::{Packed, retain_from};

#[derive(Clone, Debug, Default)]
pub(super) struct Programme {
    pub(super) costs: Vec<f64>,
    pub(super) column_bounds: Vec<(f64, f64)>,
    pub(super) row_bounds: Vec<(f64, f64)>,
    /// Without zeros.
    pub(super) rows: Packed,
}

impl Programme {
    pub(super) fn retain_rows(&mut self, keep: &[bool]) {
        retain_from(&mut self.row_bounds, 0, keep);
        self.rows.retain(keep);
    }

    /// `cost - sum(dual * coefficient)` for each column.
    pub(super) fn reduced_costs(&self, duals: &[f64]) -> Vec<f64> {
        let mut reduced = self.costs.clone();
        for (row, &dual) in duals.iter().enumerate().filter(|&(_, &dual)| dual != 0.0) {
            self.rows.get(row).iter().for_each(|e| reduced[e.index()] -= dual * e.value);
        }
        reduced
    }

    pub(super) fn column_lengths(&self) -> Vec<usize> {
        let mut lengths = vec![0; self.costs.len()];
        self.rows.entries().iter().for_each(|entry| lengths[entry.index()] += 1);
        lengths
    }
}
