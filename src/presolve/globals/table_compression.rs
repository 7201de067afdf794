//! Makes tables smaller: drops the columns that are free, lists what a nearly full table forbids,
//! and merges rows into ones with wildcards (Jefferson and Nightingale, "Extending Simple Tabular
//! Reduction with Short Supports", IJCAI 2013).

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::rows::{Rows, TablePool};
use crate::model::{Constraint, Control, IntSet, Literal, Table};
use crate::presolve::draft::Draft;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "table-compression",
    apply: compress,
    keeps: Keeps::EverySolution,
    stage: Stage::Last,
};

/// A table on two variables is propagated as a bit matrix, however many rows it has.
const MIN_ARITY: usize = 3;
/// A table is nearly full if it allows this many tuples for each that it forbids.
const NEARLY_FULL: usize = 8;
/// Wildcards cost some speed, so they have to divide the rows by this.
const MIN_COMPRESSION: usize = 2;

fn compress(draft: &mut Draft) -> Changes {
    let (mut pool, mut changes) = (TablePool::new(&draft.model), 0);
    for index in 0..draft.model.constraints.len() {
        let constraint = &draft.model.constraints[index];
        let &Constraint::Table { ref vars, ref table, mut control, use_deltas } = constraint else {
            continue;
        };
        // Each column takes up to two sorts of the rows.
        let steps = 2 * table.cells().len() * (table.arity() + table.len().max(1).ilog2() as usize);
        if steps as u64 >= draft.steps_left() || draft.model.touches_float(constraint) {
            continue;
        }
        let rows = Rows { vars: vars.to_vec(), cells: table.cells().into(), count: table.len() };
        let table = Arc::clone(table);
        draft.spend(steps);

        let mut rows = without_free_columns(draft, rows);
        if rows.vars.len() >= MIN_ARITY && !matches!(control, Control::Iff(_)) {
            if control == Control::Always
                && let Some(forbidden) = complement(draft, &rows)
                && pool.is_gain(&table, &forbidden)
            {
                (rows, control) = (forbidden, Control::Iff(Literal::from(draft.constant(0))));
            } else if let Some(short) = with_wildcards(draft, &rows) {
                rows = short;
            }
        }
        if pool.is_gain(&table, &rows) {
            draft.model.constraints[index] = pool.constraint(rows, control, use_deltas);
            changes += 1;
        }
    }
    Ok(changes)
}

/// Puts one row with a wildcard for each group that differs only in `column`, and there has the
/// whole domain. No two of `rows` are the same.
fn merged(draft: &Draft, rows: &Rows, column: usize) -> Rows {
    fn rest(row: &[i64], column: usize) -> (&[i64], &[i64]) {
        (&row[..column], &row[column + 1..])
    }
    let domain = draft.domain(rows.vars[column]);
    let mut sorted: Vec<&[i64]> = rows.iter().collect();
    sorted.sort_by_key(|row| rest(row, column));
    let mut merged = Rows { vars: rows.vars.clone(), cells: Vec::new(), count: 0 };
    for group in sorted.chunk_by(|one, other| rest(one, column) == rest(other, column)) {
        let values = group.iter().map(|row| row[column]);
        if values.clone().any(|value| value == Table::WILDCARD)
            || values.filter(|&value| domain.contains(value)).count() as u128 == domain.size()
        {
            let (before, after) = rest(group[0], column);
            merged.cells.extend(before.iter().chain(&[Table::WILDCARD]).chain(after));
            merged.count += 1;
        } else {
            merged.cells.extend(group.iter().copied().flatten());
            merged.count += group.len();
        }
    }
    merged
}

fn without_free_columns(draft: &Draft, mut rows: Rows) -> Rows {
    for column in (0..rows.vars.len()).rev() {
        let merged = merged(draft, &rows, column);
        if merged.iter().all(|row| row[column] == Table::WILDCARD) {
            let rest = merged.iter().flat_map(|row| row[..column].iter().chain(&row[column + 1..]));
            (rows.cells, rows.count) = (rest.copied().collect(), merged.count);
            rows.vars.remove(column);
        }
    }
    rows
}

fn with_wildcards(draft: &Draft, rows: &Rows) -> Option<Rows> {
    let short =
        (0..rows.vars.len()).fold(rows.clone(), |rows, column| merged(draft, &rows, column));
    (MIN_COMPRESSION * short.count <= rows.count).then_some(short)
}

/// The tuples of the domains that are no row, if they are few.
fn complement(draft: &Draft, rows: &Rows) -> Option<Rows> {
    let domains: Vec<IntSet> = rows.vars.iter().map(|&var| draft.domain(var)).collect();
    let tuples = domains.iter().try_fold(1_u128, |count, set| count.checked_mul(set.size()))?;
    let most = rows.count / NEARLY_FULL;
    if tuples > (rows.count + most) as u128 || rows.cells.contains(&Table::WILDCARD) {
        return None;
    }
    let domains: Vec<Vec<i64>> = domains.iter().map(|set| set.values().collect()).collect();
    let allowed: FxHashSet<&[i64]> = rows.iter().collect();
    let mut forbidden = Rows { vars: rows.vars.clone(), cells: Vec::new(), count: 0 };
    let mut tuple = vec![0; domains.len()];
    for mut code in 0..tuples as usize {
        for (cell, values) in tuple.iter_mut().zip(&domains) {
            (*cell, code) = (values[code % values.len()], code / values.len());
        }
        if !allowed.contains(&tuple[..]) {
            forbidden.cells.extend(&tuple);
            forbidden.count += 1;
        }
    }
    (forbidden.count <= most).then_some(forbidden)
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
