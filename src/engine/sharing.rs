//! Clause sharing (Hamadi, Jabbour and Sais, "ManySAT", 2009): short clauses of low LBD and what
//! holds at the root go out, and those of other engines come in.

use super::atom::{Atom, Lit};
use super::store::Conflict;
use super::{Engine, Nogoods};

impl Engine {
    /// Starts to collect the clauses for [`take_exports`](Self::take_exports).
    pub(crate) fn export_clauses(&mut self) {
        self.exports = Some(Vec::new());
    }

    pub(crate) fn take_exports(&mut self) -> Vec<Box<[Atom]>> {
        self.exports.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Offers a new clause. Its literals may be recycled, so atoms stand in.
    pub(super) fn export(&mut self, lits: &[Lit], lbd: u32) {
        if let Some(exports) = &mut self.exports
            && lbd <= self.settings.shared_lbd
            && lits.len() <= self.settings.shared_length
            && self.nogoods == Nogoods::Global
        {
            exports.push(lits.iter().map(|&lit| self.store.meaning(lit)).collect());
        }
    }

    /// Offers the changes at the root, each as a clause of one atom. Any engine finds those of the
    /// first propagation by itself.
    pub(super) fn export_fixings(&mut self) {
        let has_begun = std::mem::replace(&mut self.has_committed, true);
        if let Some(exports) = &mut self.exports
            && has_begun
            && self.settings.share_fixings
        {
            exports.extend(self.store.summarise(0, 0).into_iter().map(|atom| [atom].into()));
        }
    }

    /// Adds a clause that holds in every solution still wanted, and may be forgotten. Call it at
    /// the root.
    pub(crate) fn import(&mut self, atoms: &[Atom]) -> Result<(), Conflict> {
        if self.buffer_clause(atoms.iter().copied())? {
            self.clauses.learn(&self.clause_buffer, self.clause_buffer.len() as u32);
        }
        Ok(())
    }
}
