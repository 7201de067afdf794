//! One numbering for integers and Booleans.

use super::atom::Atom;
use super::store::{Change, Store};

/// A variable, with a literal counted as the integer that it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Subject(u32);

impl Subject {
    pub(crate) fn of(atom: Atom, store: &Store) -> Self {
        match store.plain(atom) {
            Atom::Lit(lit) => Self(lit.0 | 1),
            Atom::Ge(var, _) | Atom::Eq(var, _) | Atom::Ne(var, _) => Self(var.positive().0),
        }
    }

    pub(super) fn changed_by(change: Change) -> Self {
        match change {
            Change::Assign(lit) => Self(lit.0 | 1),
            Change::Raise { var, .. } | Change::Remove { var, .. } | Change::Fix { var, .. } => {
                Self(var.positive().0)
            }
        }
    }

    /// One more than the largest index of a subject.
    pub(crate) fn count(store: &Store) -> usize {
        2 * store.int_count().max(store.bool_count())
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Store {
    /// The variables that have changed since the trail had this `length`, with repeats.
    pub(crate) fn changed_since(&self, length: u32) -> impl ExactSizeIterator<Item = Subject> {
        let events = self.events.get(length as usize..).unwrap_or_default();
        events.iter().map(|event| Subject::changed_by(event.change))
    }
}
