//! `table`, posted in the fastest form that fits it. Each form is domain consistent.

mod allowed;
mod binary;
mod boolean;
mod forbidden;
mod kernel;
mod live_rows;
mod rows;
mod supports;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::Operand;
use super::poster::{Poster, Posting};
use crate::engine::Lit;
use crate::model::{Constraint, Control, Model, Table, Var};
use live_rows::{FewRows, ManyRows};
use supports::Supports;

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
    neighbourhoods: binary::Neighbourhoods,
}

impl<'a> Tables<'a> {
    pub(super) fn new(shared: &'a SharedTables) -> Self {
        Self { shared, neighbourhoods: binary::Neighbourhoods::default() }
    }

    fn supports(&self, table: &Arc<Table>) -> Arc<Supports> {
        let build = || Arc::new(Supports::new(table));
        let shared = self.shared.0.get(&Arc::as_ptr(table).addr());
        shared.map_or_else(build, |supports| Arc::clone(supports.get_or_init(build)))
    }
}

pub(super) fn post(
    poster: &mut Poster<'_>,
    vars: &[Var],
    table: &Arc<Table>,
    control: Control,
    use_deltas: bool,
) -> Posting {
    let operands = poster.operands(vars);
    let (holds, fails) = poster.conditions(control);
    post_operands(poster, &operands, table, [holds, fails], use_deltas)
}

/// Requires `operands` to equal one of the rows laid end to end in `cells`.
pub(super) fn post_rows(poster: &mut Poster<'_>, operands: &[Operand], cells: Vec<i64>) -> Posting {
    let table = Arc::new(Table::new(operands.len(), cells));
    post_operands(poster, operands, &table, [Lit::TRUE, Lit::FALSE], true)
}

/// Adds the propagators that gather several tables. Call it once, after all are posted.
pub(super) fn finish(poster: &mut Poster<'_>) {
    std::mem::take(&mut poster.tables.neighbourhoods).post(poster.engine);
}

/// Under `holds` the operands match a row, and under `fails` they match none.
fn post_operands(
    poster: &mut Poster<'_>,
    operands: &[Operand],
    table: &Arc<Table>,
    [holds, fails]: [Lit; 2],
    use_deltas: bool,
) -> Posting {
    let table = &without_contradictions(operands, table);
    if table.len() == 0 {
        return poster.require(!holds.holds());
    }
    if let Some(clauses) = boolean::as_clauses(operands, table, [holds, fails], poster.store()) {
        return clauses.iter().try_for_each(|clause| poster.clause(clause.iter().copied()));
    }
    if let &[first, second] = operands
        && poster.store().is_true(holds)
        && binary::fits([first, second], table, poster.store())
    {
        poster.tables.neighbourhoods.add([first, second], table, &poster.engine.store);
        return Ok(());
    }
    let supports = poster.tables.supports(table);
    if !poster.store().is_false(fails) {
        forbidden::post(poster, operands, Arc::clone(&supports), fails);
    }
    let post = match supports.word_count() {
        _ if poster.store().is_false(holds) => return Ok(()),
        1 => allowed::post::<FewRows<1>>,
        2 => allowed::post::<FewRows<2>>,
        3 | 4 => allowed::post::<FewRows<4>>,
        _ => allowed::post::<ManyRows>,
    };
    post(poster, operands, supports, holds, use_deltas)
}

/// Drops the rows that give two values to a variable that fills several columns.
fn without_contradictions(operands: &[Operand], table: &Arc<Table>) -> Arc<Table> {
    let variable = |column: usize| match operands[column] {
        Operand::Int(view) => (view.var().index(), false),
        Operand::Bool { lit, .. } => (lit.index(), true),
    };
    // Constants are views on the first integer, and are not tied to each other.
    let mut columns: Vec<usize> =
        (0..operands.len()).filter(|&column| variable(column) != (0, false)).collect();
    columns.sort_by_key(|&column| variable(column));
    let twins: Vec<&[usize]> =
        columns.windows(2).filter(|pair| variable(pair[0]) == variable(pair[1])).collect();
    if twins.is_empty() || table.has_wildcards() {
        return Arc::clone(table);
    }
    let agrees = |row: &&[i64]| {
        let atom = |column: usize| operands[column].equals(row[column]);
        twins.iter().all(|pair| atom(pair[0]) == atom(pair[1]))
    };
    Arc::new(Table::new(operands.len(), table.rows().filter(agrees).flatten().copied().collect()))
}
