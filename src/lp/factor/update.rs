//! The Forrest-Tomlin update (Forrest and Tomlin, "Updated triangular factors of the basis to
//! maintain sparsity in the product form simplex method", 1972), and the like for a new row.
//!
//! Nothing is deleted from `U`, so that updates can be undone.

use super::{Factor, NONE};
use crate::lp::sparse::Entry;

/// A state to undo exchanges back to.
#[derive(Clone, Debug, Default)]
pub(in crate::lp) struct Mark {
    inverse_pivots: Vec<f64>,
    updates: usize,
    wear: usize,
}

impl Factor {
    pub(in crate::lp) fn updates(&self) -> usize {
        self.eta_moves.len()
    }

    /// Whether the updates have cost more than a new factorisation and `other_effort` would.
    pub(in crate::lp) fn is_worn(&self, other_effort: usize) -> bool {
        // Rounding errors grow with each update, but in a large basis few updates meet.
        let most_updates = 200 + self.slot_of_row.len() / 32;
        self.updates() >= most_updates || self.wear > self.build_effort + other_effort
    }

    /// Replaces a basic variable. The last solves for `Purpose::Pivot` were for its row and for the
    /// entering column, and `pivot` is where the two meet.
    pub(in crate::lp) fn exchange(&mut self, leaving: usize, entering: usize, pivot: f64) {
        let (old, new) = (self.slot_of_variable[leaving] as usize, self.inverse_pivots.len());
        let diagonal = 1.0 / std::mem::take(&mut self.inverse_pivots[old]);
        let terms = self.partial_row.iter().filter(|entry| entry.index() != old);
        self.eta_terms.push_vector(terms.map(|e| Entry::new(e.index(), e.value * diagonal)));
        self.eta_moves.push((old as u32, new as u32));
        for &entry in self.spike.iter().filter(|entry| entry.index() != old) {
            self.upper_columns.push(entry);
            self.upper_rows.push(entry.index(), Entry::new(new, entry.value));
        }
        self.effort += 40 + 8 * self.spike.len() + 2 * self.partial_row.len();
        self.append_slot(entering, NONE, diagonal * pivot);
    }

    /// Adds a row whose logical is basic. Its coefficients of basic variables have been loaded.
    pub(in crate::lp) fn append_row(&mut self) {
        let mut work = self.work.view::<true>();
        Self::solve_upper_rows(&mut work, &self.upper_rows, &self.inverse_pivots, |entry| {
            self.eta_terms.push(Entry::new(entry.index(), -entry.value));
        });
        work.drain(|_, _, _| {});
        self.effort += 40 + work.effort;
        self.eta_terms.close();
        let (new, row) = (self.inverse_pivots.len() as u32, self.slot_of_row.len() as u32);
        self.eta_moves.push((new, new));
        self.slot_of_row.push(new);
        self.slot_of_variable.push(new);
        self.append_slot(self.slot_of_variable.len() - 1, row, -1.0);
    }

    fn append_slot(&mut self, variable: usize, row: u32, pivot: f64) {
        self.slot_of_variable[variable] = self.inverse_pivots.len() as u32;
        self.variable_of_slot.push(variable as u32);
        self.row_of_slot.push(row);
        self.inverse_pivots.push(1.0 / pivot);
        self.upper_columns.close();
        self.upper_rows.add_list();
        self.work.resize(self.inverse_pivots.len());
        let spikes = self.upper_columns.entries().len() - self.fresh_entries;
        self.wear += spikes + 2 * self.eta_terms.entries().len() + 15 * self.updates();
    }

    pub(in crate::lp) fn mark(&self, mark: &mut Mark) {
        mark.inverse_pivots.clone_from(&self.inverse_pivots);
        (mark.updates, mark.wear) = (self.updates(), self.wear);
    }

    /// Undoes the exchanges since `mark`. Nothing else may have changed the factors.
    pub(in crate::lp) fn undo(&mut self, mark: &Mark) {
        for (old, new) in self.eta_moves.drain(mark.updates..).rev() {
            let spike = self.upper_columns.get(new as usize);
            spike.iter().for_each(|entry| self.upper_rows.pop(entry.index()));
            self.slot_of_variable[self.variable_of_slot[old as usize] as usize] = old;
        }
        let slots = mark.inverse_pivots.len();
        self.inverse_pivots.clone_from(&mark.inverse_pivots);
        self.eta_terms.truncate(mark.updates);
        self.upper_columns.truncate(slots);
        self.upper_rows.truncate(slots);
        self.variable_of_slot.truncate(slots);
        self.row_of_slot.truncate(slots);
        self.work.resize(slots);
        self.wear = mark.wear;
    }
}
