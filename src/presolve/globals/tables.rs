//! Simple tabular reduction at the root (Ullmann, "Partition search for non-binary constraint
//! satisfaction", 2007): drops the rows that cannot match, the columns that are fixed or repeat a
//! variable, and the values that are in no row.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::rows::{Rows, TablePool};
use crate::model::{Alias, Constraint, Control, Model, Table, Var};
use crate::presolve::draft::{Draft, Infeasible};
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule =
    Rule { name: "tables", apply: reduce, keeps: Keeps::EverySolution, stage: Stage::Rounds };

const STEPS_PER_CELL: usize = 2;

fn reduce(draft: &mut Draft) -> Changes {
    let (mut pool, mut changes) = (TablePool::new(&draft.model), 0);
    for index in 0..draft.model.constraints.len() {
        let constraint = &draft.model.constraints[index];
        let Constraint::Table { vars, table, control, use_deltas } = constraint else { continue };
        let steps = STEPS_PER_CELL * table.cells().len();
        if steps as u64 >= draft.steps_left() || draft.model.touches_float(constraint) {
            continue;
        }
        let (rows, table) = (valid_rows(&draft.model, vars, table), Arc::clone(table));
        let (control, use_deltas) = (without_true_literal(draft, *control), *use_deltas);
        draft.spend(steps);
        if control == Control::Always {
            changes += prune(draft, &rows)?;
        }
        if rows.count == 0 || pool.is_gain(&table, &rows) {
            draft.model.constraints[index] = pool.constraint(rows, control, use_deltas);
            changes += 1;
        }
    }
    Ok(changes)
}

fn without_true_literal(draft: &Draft, control: Control) -> Control {
    let (Control::If(literal) | Control::Iff(literal)) = control else { return control };
    let value = literal.positive.into();
    if draft.bounds(literal.var) == (value, value) { Control::Always } else { control }
}

fn prune(draft: &mut Draft, rows: &Rows) -> Changes {
    if rows.count == 0 {
        return Err(Infeasible);
    }
    let mut changes = 0;
    for (column, &var) in rows.vars.iter().enumerate() {
        if let Some(values) = rows.values(column) {
            changes += usize::from(draft.restrict(var, &values)?);
        }
    }
    Ok(changes)
}

/// The rows that can match, with one column for each open root.
fn valid_rows(model: &Model, vars: &[Var], table: &Table) -> Rows {
    let mut rows = Rows { vars: Vec::new(), cells: Vec::new(), count: 0 };
    let mut column_of = FxHashMap::default();
    let mut new_column = |var: Var| {
        let column = column_of.entry(model.open_root(var)?).or_insert_with(|| {
            rows.vars.push(var);
            rows.vars.len() - 1
        });
        Some(*column)
    };
    let columns: Vec<_> = vars.iter().map(|&var| (model.alias(var), new_column(var))).collect();
    let mut new_row = vec![0; rows.vars.len()];
    for row in table.rows() {
        new_row.fill(Table::WILDCARD);
        let mut listed = row.iter().zip(&columns).filter(|(cell, _)| **cell != Table::WILDCARD);
        let is_valid = listed.all(|(&cell, &(alias, column))| {
            let Some(root_value) = root_value(model, alias, cell) else { return false };
            column.is_none_or(|column| {
                let Alias { scale, offset, .. } = model.alias(rows.vars[column]);
                let value = root_value.wrapping_mul(scale).wrapping_add(offset);
                [Table::WILDCARD, value].contains(&std::mem::replace(&mut new_row[column], value))
            })
        });
        if is_valid {
            rows.cells.extend(&new_row);
            rows.count += 1;
        }
    }
    rows
}

/// The value in its domain at which the root gives `alias` this `value`.
fn root_value(model: &Model, Alias { root, scale, offset }: Alias, value: i64) -> Option<i64> {
    let root_value = if scale == 1 {
        value.checked_sub(offset)?
    } else {
        let (multiple, scale) = (i128::from(value) - i128::from(offset), i128::from(scale));
        i64::try_from(multiple / scale).ok().filter(|_| multiple % scale == 0)?
    };
    model.domain(root).contains(root_value).then_some(root_value)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::globals::rows::random_tables;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, random_tables);
    }
}
