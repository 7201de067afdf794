//! What engines that were posted alike can tell each other. They number their integers and the
//! model's Booleans alike, but not the literals that they make later, so they speak in atoms.

use super::{Atom, Conflict, Engine, IntVar, Lessons, Lit, Store};
use crate::tuning::engine::{SHARED_GLUE, SHARED_LENGTH};

/// How many variables an engine has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Extent {
    ints: usize,
    bools: usize,
}

impl Extent {
    pub(crate) fn of(store: &Store) -> Self {
        Self { ints: store.int_count(), bools: store.bool_count() }
    }

    /// Whether the variable of `atom`, which is [plain](Store::plain), is among these.
    fn covers(self, atom: Atom) -> bool {
        match atom {
            Atom::Lit(lit) => lit.index() < self.bools,
            Atom::Ge(var, _) | Atom::Eq(var, _) | Atom::Ne(var, _) => var.index() < self.ints,
        }
    }
}

/// The values of an engine's variables, all fixed.
#[derive(Debug)]
pub(crate) struct Snapshot {
    ints: Vec<i64>,
    bools: Vec<bool>,
}

impl Snapshot {
    pub(crate) fn new(store: &Store, extent: Extent) -> Self {
        Self {
            ints: (0..extent.ints as u32).map(|index| store.min(IntVar(2 * index))).collect(),
            bools: (0..extent.bools).map(|index| store.is_true(Lit::from_index(index))).collect(),
        }
    }

    /// The truth of an atom of `store`, unless its variable is beyond the snapshot.
    #[inline]
    pub(crate) fn truth(&self, atom: Atom, store: &Store) -> Option<bool> {
        let value = |var: IntVar| self.ints.get(var.index()).map(|&value| var.orient(value));
        Some(match store.plain(atom) {
            Atom::Lit(lit) => *self.bools.get(lit.index())? != lit.is_negated(),
            Atom::Ge(var, bound) => value(var)? >= bound,
            Atom::Eq(var, other) => value(var)? == other,
            Atom::Ne(var, other) => value(var)? != other,
        })
    }

    /// The value of an integer within the snapshot.
    pub(crate) fn value(&self, view: super::View) -> Option<i64> {
        self.ints.get(view.var.index()).map(|&value| view.outer(view.var.orient(value)))
    }
}

/// The short clauses that an engine has learnt about the variables that others have too.
#[derive(Debug)]
pub(super) struct Outbox {
    common: Extent,
    clauses: Vec<Box<[Atom]>>,
}

impl Engine {
    /// Starts to collect the clauses for [`take_exports`](Self::take_exports).
    pub(crate) fn export_clauses_on(&mut self, common: Extent) {
        self.outbox = Some(Outbox { common, clauses: Vec::new() });
    }

    pub(crate) fn take_exports(&mut self) -> Vec<Box<[Atom]>> {
        self.outbox.as_mut().map(|outbox| std::mem::take(&mut outbox.clauses)).unwrap_or_default()
    }

    /// Offers the clause that was just learnt.
    pub(super) fn export(&mut self, glue: u32) {
        let lits = &self.analyser.clause;
        if let Some(outbox) = &mut self.outbox
            && glue <= SHARED_GLUE
            && lits.len() <= SHARED_LENGTH
            && self.lessons == Lessons::General
        {
            let atoms: Box<[Atom]> = lits.iter().map(|&lit| self.store.meaning(lit)).collect();
            if atoms.iter().all(|&atom| outbox.common.covers(atom)) {
                outbox.clauses.push(atoms);
            }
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
