//! A table constraint while a rule rewrites it, and the way back to a constraint.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Constraint, Control, IntSet, Model, Table, Var};

/// Unlike a [`Table`], it may have no column.
#[derive(Clone)]
pub(super) struct Rows {
    pub(super) vars: Vec<Var>,
    /// The rows end to end.
    pub(super) cells: Vec<i64>,
    pub(super) count: usize,
}

impl Rows {
    pub(super) fn iter(&self) -> impl Iterator<Item = &[i64]> {
        let arity = self.vars.len();
        (0..self.count).map(move |row| &self.cells[row * arity..][..arity])
    }

    /// The values in a column, unless it has a wildcard.
    pub(super) fn values(&self, column: usize) -> Option<IntSet> {
        let values: FxHashSet<i64> = self.iter().map(|row| row[column]).collect();
        (!values.contains(&Table::WILDCARD)).then(|| values.into_iter().collect())
    }
}

/// Constraints with the same table share its supports, so equal tables have to stay one.
pub(super) struct TablePool {
    /// By address: how many constraints had the table when the rule began.
    users: FxHashMap<usize, usize>,
    made: FxHashSet<Arc<Table>>,
}

impl TablePool {
    pub(super) fn new(model: &Model) -> Self {
        let mut users = FxHashMap::default();
        for constraint in &model.constraints {
            if let Constraint::Table { table, .. } = constraint {
                *users.entry(Arc::as_ptr(table).addr()).or_default() += 1;
            }
        }
        Self { users, made: FxHashSet::default() }
    }

    /// Whether `rows` are enough smaller than `old`, a table of the model, to take its place.
    pub(super) fn is_gain(&self, old: &Arc<Table>, rows: &Rows) -> bool {
        let is_shared = self.users[&Arc::as_ptr(old).addr()] > 1;
        rows.vars.len() < 2 || rows.cells.len() * if is_shared { 2 } else { 1 } < old.cells().len()
    }

    /// The simplest constraint that says that the variables match a row.
    pub(super) fn constraint(
        &mut self,
        rows: Rows,
        control: Control,
        use_deltas: bool,
    ) -> Constraint {
        if rows.count == 0 {
            return Constraint::Clause { literals: [].into(), control };
        }
        if rows.vars.len() < 2 {
            return match rows.vars.first().and_then(|&var| Some((var, rows.values(0)?))) {
                Some((var, set)) => Constraint::Member { var, set, control },
                None => Constraint::Conjunction { literals: [].into(), control },
            };
        }
        let new = Arc::new(Table::new(rows.vars.len(), rows.cells));
        let table = self.made.get(&new).cloned().unwrap_or(new);
        self.made.insert(Arc::clone(&table));
        Constraint::Table { vars: rows.vars.into(), table, control, use_deltas }
    }
}

/// One or two tables. They are sparse or nearly full, and may have wildcards or a free column.
#[cfg(test)]
pub(super) fn random_tables(seed: u64) -> Model {
    let mut case = crate::testing::generator::Generator::new(seed);
    let control = if case.rng.bool() { Control::Always } else { case.control() };
    let mut vars = case
        .many(1..=4, |case| if case.rng.u32(..4) == 0 { case.int() } else { case.int_in(0..=2) });
    let (chance, free) = (case.pick(&[0.2, 0.6, 0.93, 0.93]), case.rng.usize(..6));
    let mut rows = vec![Vec::new()];
    for (column, &var) in vars.iter().enumerate() {
        let mut values: Vec<i64> = case.domain(var).values().collect();
        values.extend((case.rng.u32(..4) == 0).then(|| case.value()));
        if !matches!(control, Control::Iff(_)) && case.rng.u32(..10) == 0 {
            values[0] = Table::WILDCARD;
        }
        let longer = |row: &Vec<i64>| {
            Vec::from_iter(values.iter().map(|&value| [row, &[value][..]].concat()))
        };
        rows = rows.iter().flat_map(longer).collect();
        rows.retain(|_| column == free || column == 0 || case.rng.f64() < chance);
    }
    let table = Arc::new(Table::new(vars.len(), rows.concat()));
    for _ in 0..case.pick(&[1, 1, 1, 2]) {
        let (table, use_deltas) = (Arc::clone(&table), true);
        case.add(Constraint::Table { vars: vars[..].into(), table, control, use_deltas });
        vars.rotate_left(1);
    }
    case.finish()
}
