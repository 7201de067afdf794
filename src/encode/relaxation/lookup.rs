//! `element` and `table`: a 0-1 column for each way to satisfy them, of which one is chosen.

use super::builder::{Builder, Cases};
use super::sum::Sum;
use crate::model::{Control, Grid, Lookups, Table, Var};

/// A variable of a table gets a column for each value if it has no more than this many.
const MAX_ENCODED: u64 = 200;
/// An index into variables gets one only if it has no more than this many.
const MAX_WEAK_VALUES: u64 = 10;
/// No table or grid gets more columns of its own.
const MAX_OWN_COLUMNS: u64 = 5_000;
/// A table that is turned down takes no room, so the reading has a limit of its own.
const MAX_CELLS_READ: usize = 1 << 23;

pub(super) fn element(
    builder: &mut Builder<'_>,
    index: Var,
    first: i64,
    array: &[Var],
    result: Var,
) {
    if builder.can_encode(&[index]) && is_worth_it(builder, &[index], array) {
        select_by(builder, index, first, array, result);
    }
}

/// Those in an array of constants, for as long as there is room.
pub(super) fn lookups(builder: &mut Builder<'_>, lookups: &Lookups) {
    if is_constant(builder, &lookups.array) {
        for &[index, result] in &lookups.pairs {
            if builder.can_encode(&[index]) && builder.has_room(4 * builder.size(index)) {
                select_by(builder, index, lookups.first, &lookups.array, result);
            }
        }
    }
}

fn select_by(builder: &mut Builder<'_>, index: Var, first: i64, array: &[Var], result: Var) {
    let member = |(value, case): (i64, Sum)| Some((*array.get(place(value, first)?)?, case));
    let members = builder.encode(index).into_iter().filter_map(member).collect();
    select(builder, members, result);
}

/// The rows for an array of variables are weak, and do not pay for many new columns.
fn is_worth_it(builder: &Builder<'_>, indices: &[Var], array: &[Var]) -> bool {
    let is_cheap = |&index: &Var| {
        builder.size(index) <= MAX_WEAK_VALUES || builder.is_encoded(builder.operand(index))
    };
    indices.iter().all(is_cheap) || is_constant(builder, array)
}

pub(super) fn is_constant(builder: &Builder<'_>, array: &[Var]) -> bool {
    array.iter().all(|&member| builder.size(member) == 1)
}

fn place(value: i64, first: i64) -> Option<usize> {
    usize::try_from(value.checked_sub(first)?).ok()
}

pub(super) fn element_2d(builder: &mut Builder<'_>, indices: [Var; 2], grid: &Grid, result: Var) {
    let cells = builder.size(indices[0]).saturating_mul(builder.size(indices[1]));
    if cells > MAX_OWN_COLUMNS
        || !builder.has_room(4 * cells)
        || !builder.can_encode(&indices)
        || !is_worth_it(builder, &indices, &grid.cells)
    {
        return;
    }
    let [rows, columns] = indices.map(|index| builder.encode(index));
    let (mut by_row, mut by_column, mut members) = (Vec::new(), Vec::new(), Vec::new());
    for (row, in_row) in &rows {
        for (column, in_column) in &columns {
            let places = place(*row, grid.first_row).zip(place(*column, grid.first_column));
            let Some((down, across)) =
                places.filter(|at| at.0 < grid.rows() && at.1 < grid.columns)
            else {
                continue;
            };
            let case = match (rows.len(), columns.len()) {
                (1, _) => in_column.clone(),
                (_, 1) => in_row.clone(),
                _ => builder.new_integer(0.0, 1.0),
            };
            by_row.push((*row, case.clone()));
            by_column.push((*column, case.clone()));
            members.push((grid.cells[down * grid.columns + across], case));
        }
    }
    builder.equal(members.iter().map(|member| member.1.clone()).sum(), Sum::constant(1));
    builder.choose(indices[0], by_row);
    builder.choose(indices[1], by_column);
    select(builder, members, result);
}

/// `result` equals the member whose case holds.
fn select(builder: &mut Builder<'_>, members: Vec<(Var, Sum)>, result: Var) {
    let store = builder.store;
    if members.iter().all(|member| builder.size(member.0) == 1) {
        let values = members.into_iter().map(|(var, case)| (builder.operand(var).min(store), case));
        return builder.choose(result, values.collect());
    }
    if let Some(value) = builder.operand(result).value(store) {
        for (var, case) in members {
            let takes = builder.takes(var, value);
            builder.at_most(case, takes);
        }
        return;
    }
    let value = builder.var(result);
    let [least, most] = [1, -1].map(|sign| -> Sum {
        let end = |var| {
            if sign > 0 { builder.operand(var).min(store) } else { builder.operand(var).max(store) }
        };
        members.iter().map(|(var, case)| case.clone() * end(*var).into()).sum()
    });
    builder.at_most(least, value.clone());
    builder.at_most(value.clone(), most);
    if builder.is_full() && builder.has_room(24 * members.len() as u64) {
        for (var, case) in members {
            if builder.size(var) > 1 {
                let member = builder.var(var);
                builder.implies_equal(&case, member, value.clone());
            }
        }
    }
}

pub(super) fn table(builder: &mut Builder<'_>, vars: &[Var], table: &Table, control: Control) {
    if !builder.has_room(table.cells().len() as u64) || builder.cells_read > MAX_CELLS_READ {
        return;
    }
    builder.cells_read += table.cells().len();
    let is_possible = |row: &&[i64]| {
        let fits = |(&var, &cell)| {
            cell == Table::WILDCARD || builder.operand(var).contains(builder.store, cell)
        };
        vars.iter().zip(*row).all(fits)
    };
    let rows: Vec<&[i64]> = table.rows().filter(is_possible).collect();
    if rows.len() as u64 > MAX_OWN_COLUMNS {
        return;
    }
    let (holds, _) = builder.conditions(control);
    let chosen: Vec<Sum> = rows.iter().map(|_| builder.new_integer(0.0, 1.0)).collect();
    builder.equal(chosen.iter().cloned().sum(), holds.clone());
    for (index, &var) in vars.iter().enumerate() {
        let cells = rows.iter().map(|row| row[index]).zip(chosen.iter().cloned());
        let mut cases: Cases = cells.filter(|case| case.0 != Table::WILDCARD).collect();
        if holds.is_constant(1) && cases.len() == rows.len() {
            choose_by_value(builder, var, cases);
            continue;
        }
        cases.sort_by_key(|case| case.0);
        for alike in cases.chunk_by(|a, b| a.0 == b.0) {
            let takes = builder.takes(var, alike[0].0);
            builder.at_most(alike.iter().map(|case| case.1.clone()).sum(), takes);
        }
    }
}

/// Like [`Builder::choose`], with a column for each value if there are few. Through those, two
/// constraints on a variable agree on more than its mean.
pub(super) fn choose_by_value(builder: &mut Builder<'_>, var: Var, cases: Cases) {
    if builder.size(var) <= MAX_ENCODED {
        builder.encode(var);
    }
    builder.choose(var, cases);
}
