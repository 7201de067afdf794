//! `table`, posted in the fastest form that fits it. Each form is domain consistent, but for wide
//! columns in a large model.

mod boolean;

use std::sync::Arc;

use super::encoder::{Encoded, Encoder};
use super::member::implies_member;
use crate::engine::Lit;
use crate::model::{Control, Table, Var};
use crate::propagators::Operand;
use crate::propagators::table::{Supports, binary, compact_table, negative};

pub(super) fn post(
    encoder: &mut Encoder<'_>,
    vars: &[Var],
    table: &Arc<Table>,
    control: Control,
    use_deltas: bool,
) -> Encoded {
    let operands = encoder.operands(vars);
    let (holds, fails) = encoder.conditions(control);
    post_operands(encoder, &operands, table, [holds, fails], use_deltas)
}

/// Requires `operands` to equal one of the rows laid end to end in `cells`.
pub(super) fn post_rows(
    encoder: &mut Encoder<'_>,
    operands: &[Operand],
    cells: Vec<i64>,
) -> Encoded {
    post_table(encoder, operands, &Arc::new(Table::new(operands.len(), cells)))
}

/// Requires `operands` to equal a row of `table`.
pub(super) fn post_table(
    encoder: &mut Encoder<'_>,
    operands: &[Operand],
    table: &Arc<Table>,
) -> Encoded {
    post_operands(encoder, operands, table, [Lit::TRUE, Lit::FALSE], true)
}

/// Adds the propagators that gather several tables. Call it once, after all are posted.
pub(super) fn finish(encoder: &mut Encoder<'_>) {
    std::mem::take(&mut encoder.tables.binary).post(encoder.engine);
}

/// Under `holds` the operands match a row, and under `fails` they match none.
fn post_operands(
    encoder: &mut Encoder<'_>,
    operands: &[Operand],
    table: &Arc<Table>,
    [holds, fails]: [Lit; 2],
    use_deltas: bool,
) -> Encoded {
    let table = &without_contradictions(operands, table);
    if table.len() == 0 {
        return encoder.require(!holds.holds());
    }
    if let Some(clauses) = boolean::as_clauses(operands, table, [holds, fails], encoder.store()) {
        return clauses.iter().try_for_each(|clause| encoder.clause(clause.iter().copied()));
    }
    if let &[first, second] = operands
        && encoder.store().is_true(holds)
        && !table.has_wildcards()
        && binary::fits([first, second], encoder.store())
    {
        encoder.tables.binary.add(
            [first, second],
            table.cells().as_chunks().0,
            &encoder.engine.store,
        );
        return Ok(());
    }
    let supports = encoder.tables.supports(table);
    if !encoder.store().is_false(fails) {
        negative::post(encoder.engine, operands, Arc::clone(&supports), fails);
    }
    if encoder.store().is_false(holds) {
        return Ok(());
    }
    post_allowed(encoder, operands, supports, holds, use_deltas)
}

/// Under `condition`, the operands match a row.
fn post_allowed(
    encoder: &mut Encoder<'_>,
    operands: &[Operand],
    supports: Arc<Supports>,
    condition: Lit,
    use_deltas: bool,
) -> Encoded {
    let mut listed = Vec::with_capacity(operands.len());
    for (&operand, column) in operands.iter().zip(&supports.columns) {
        let set = column.value_set();
        let is_listed = if column.wildcards.is_some() { encoder.new_bool() } else { condition };
        implies_member(encoder, is_listed, operand, &set)?;
        if column.wildcards.is_some() {
            implies_member(encoder, !is_listed, operand, &set.complement())?;
        }
        listed.push(is_listed);
    }
    let (listed, most_holes) = (listed.into(), encoder.limits.table_holes);
    compact_table::post(
        encoder.engine,
        operands,
        supports,
        condition,
        listed,
        use_deltas,
        most_holes,
    );
    Ok(())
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
