//! What table constraints share, within one engine and between engines.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Constraint, Model, Table};
use crate::propagators::table::{Supports, binary};

/// The supports of a model's tables, by address. The first engine to need them builds them for all.
#[derive(Default)]
pub(crate) struct SharedTables(FxHashMap<usize, OnceLock<Arc<Supports>>>);

impl SharedTables {
    /// Use it only while `model` lives, so that no address is reused.
    pub(crate) fn new(model: &Model) -> Self {
        let entry = |constraint: &Constraint| match constraint {
            Constraint::Table { table, .. } => Some((Arc::as_ptr(table).addr(), OnceLock::new())),
            _ => None,
        };
        Self(model.constraints.iter().filter_map(entry).collect())
    }
}

/// What the tables in one engine share.
pub(super) struct Tables<'a> {
    shared: &'a SharedTables,
    /// The tables that encodings have made to be shared, and their supports.
    derived: FxHashSet<Arc<Table>>,
    own: SharedTables,
    pub(super) binary: binary::BinaryTables,
}

impl<'a> Tables<'a> {
    pub(super) fn new(shared: &'a SharedTables) -> Self {
        let (derived, own, binary) = Default::default();
        Self { shared, derived, own, binary }
    }

    /// The one copy of `table`, whose supports are built only once.
    pub(super) fn share(&mut self, table: Table) -> Arc<Table> {
        self.derived.get(&table).cloned().unwrap_or_else(|| {
            let table = Arc::new(table);
            self.own.0.insert(Arc::as_ptr(&table).addr(), OnceLock::new());
            self.derived.insert(Arc::clone(&table));
            table
        })
    }

    pub(super) fn supports(&self, table: &Arc<Table>) -> Arc<Supports> {
        let build = || Arc::new(Supports::new(table.arity(), table.cells(), Table::WILDCARD));
        let address = Arc::as_ptr(table).addr();
        let shared = self.shared.0.get(&address).or_else(|| self.own.0.get(&address));
        shared.map_or_else(build, |supports| Arc::clone(supports.get_or_init(build)))
    }
}
