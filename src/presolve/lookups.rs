//! Keeps the look-ups of a large model from costing their number times the length of their arrays.
//!
//! If a literal for each value of each index would be too many, the long look-ups in one array become
//! one constraint. If the arrays alone are too much to read, each is cut down to what its index reaches.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::draft::{Draft, Infeasible};
use super::rule::{Changes, Keeps, Rule, Stage};
use crate::model::{Constraint, Control, Grid, IntSet, Lookups, Relation, Strength, Var};
use crate::tuning::propagators::{MAX_LISTED_INDICES, MAX_LOOKUP_CELLS, SHORT_LOOKUP};

pub(super) const RULE: Rule = Rule {
    name: "lookups",
    apply: |draft| {
        Ok(gather(draft, MAX_LISTED_INDICES, SHORT_LOOKUP)? + trim(draft, MAX_LOOKUP_CELLS))
    },
    keeps: Keeps::EverySolution,
    stage: Stage::Opening,
};

/// The array of a look-up on integers, and how many of its cells the indices can pick at most.
fn reach<'a>(draft: &Draft, constraint: &'a Constraint) -> Option<(&'a Arc<[Var]>, u64)> {
    let size = |var: &Var| draft.model.domain(draft.model.alias(*var).root).size();
    let (array, picked, result) = match constraint {
        Constraint::Element { index, array, result, .. } => (array, size(index), result),
        Constraint::Element2d { row, column, grid, result } => {
            (&grid.cells, size(row).saturating_mul(size(column)), result)
        }
        _ => return None,
    };
    (!draft.model.is_float(*result)).then(|| (array, picked.min(array.len() as u128) as u64))
}

/// If the indices have over `most` values in all, gathers the look-ups that are longer than `short`.
fn gather(draft: &mut Draft, most: u64, short: u64) -> Changes {
    let reaches = draft.model.constraints.iter().filter_map(|constraint| reach(draft, constraint));
    // The inference of true bounds knows only single look-ups.
    if reaches.map(|reach| reach.1).sum::<u64>() <= most || !draft.unbounded.is_empty() {
        return Ok(0);
    }
    let (mut groups, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut gathered = Vec::new();
    for origin in 0..draft.model.constraints.len() {
        let constraint = &draft.model.constraints[origin];
        if reach(draft, constraint).is_none_or(|reach| reach.1 <= short) {
            continue;
        }
        let (first, array, pair) = match constraint.clone() {
            Constraint::Element { index, first, array, result } => (first, array, [index, result]),
            Constraint::Element2d { row, column, grid, result } => {
                let place = flatten(draft, [row, column], &grid, origin)?;
                (0, grid.cells, [place, result])
            }
            _ => unreachable!("only a look-up has a reach"),
        };
        let number = *numbers.entry((Arc::as_ptr(&array).addr(), first)).or_insert_with(|| {
            groups.push((Lookups { first, array, pairs: Vec::new() }, origin));
            groups.len() - 1
        });
        groups[number].0.pairs.push(pair);
        gathered.push(origin);
    }
    for (lookups, origin) in groups {
        draft.add_constraint(Constraint::Lookups(Box::new(lookups)), origin);
    }
    Ok(draft.remove_constraints(gathered))
}

/// A new variable for the place of a cell in `grid`, which is not empty.
fn flatten(
    draft: &mut Draft,
    [row, column]: [Var; 2],
    grid: &Grid,
    origin: usize,
) -> Result<Var, Infeasible> {
    let axes = [(row, grid.first_row, grid.rows()), (column, grid.first_column, grid.columns)];
    for (index, first, length) in axes {
        draft.restrict(index, &IntSet::range(first, first.saturating_add(length as i64 - 1)))?;
    }
    let width = grid.columns as i64;
    let place_of = |row, column| (row - grid.first_row) * width + (column - grid.first_column);
    let (rows, columns) = (draft.bounds(row), draft.bounds(column));
    let domain = IntSet::range(place_of(rows.0, columns.0), place_of(rows.1, columns.1));
    let place = draft.new_var(domain, |values| place_of(values.get(row), values.get(column)));
    let equation = Constraint::Linear {
        terms: [(width, row), (1, column), (-1, place)].into(),
        relation: Relation::Eq,
        rhs: i128::from(width) * i128::from(grid.first_row) + i128::from(grid.first_column),
        control: Control::Always,
        strength: Strength::Default,
    };
    draft.add_constraint(equation, origin);
    Ok(place)
}

/// If the arrays have over `most` cells in all, cuts down those of which half is out of reach.
fn trim(draft: &mut Draft, most: usize) -> usize {
    let reaches = draft.model.constraints.iter().filter_map(|constraint| reach(draft, constraint));
    if reaches.map(|reach| reach.0.len()).sum::<usize>() <= most || !draft.unbounded.is_empty() {
        return 0;
    }
    let mut changes = 0;
    for index in 0..draft.model.constraints.len() {
        if let Some(shorter) = trimmed(draft, &draft.model.constraints[index]) {
            draft.model.constraints[index] = shorter;
            changes += 1;
        }
    }
    changes
}

fn trimmed(draft: &Draft, constraint: &Constraint) -> Option<Constraint> {
    let places = |index: Var, first: i64, length: usize| -> Range<usize> {
        let place = |value: i128| (value - i128::from(first)).clamp(0, length as i128) as usize;
        let (min, max) = draft.bounds(index);
        place(min.into())..place(i128::from(max) + 1)
    };
    let pays = |kept: usize, all: usize| kept > 0 && 2 * kept <= all;
    match *constraint {
        Constraint::Element { index, first, ref array, result } => {
            let kept = places(index, first, array.len());
            pays(kept.len(), array.len()).then(|| {
                let first = first + kept.start as i64;
                Constraint::Element { index, first, array: array[kept].into(), result }
            })
        }
        Constraint::Element2d { row, column, ref grid, result } => {
            let rows = places(row, grid.first_row, grid.rows());
            let columns = places(column, grid.first_column, grid.columns);
            pays(rows.len() * columns.len(), grid.cells.len()).then(|| {
                let cells_of = |row: usize| &grid.cells[row * grid.columns..][columns.clone()];
                let grid = Box::new(Grid {
                    first_row: grid.first_row + rows.start as i64,
                    first_column: grid.first_column + columns.start as i64,
                    columns: columns.len(),
                    cells: rows.flat_map(cells_of).copied().collect(),
                });
                Constraint::Element2d { row, column, grid, result }
            })
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;
    use crate::presolve::check_rule::check_rule;
    use crate::testing::Generator;

    /// Look-ups in one array of six cells, by one index or two, which may be out of range.
    fn shared_array(seed: u64) -> Model {
        let mut case = Generator::new(seed);
        let array: Arc<[Var]> = case
            .many(6..=6, |case| match case.rng.u32(..8) {
                0 => case.int_in(0..=1),
                _ => case.constant_with(|case| case.rng.i64(0..=2)),
            })
            .into();
        case.many(1..=3, |case| {
            let (first, least) = (case.pick(&[1, 1, -2]), case.rng.i64(-1..=4));
            let result = case.int_in(0..=2);
            let lookup = if case.rng.bool() {
                let index = case.int_in(first + least..=first + least + 2);
                Constraint::Element { index, first, array: Arc::clone(&array), result }
            } else {
                let row = case.int_in(first + least / 2..=first + least / 2 + 1);
                let (column, cells) = (case.int_in(2..=4), Arc::clone(&array));
                let grid = Box::new(Grid { first_row: first, first_column: 3, columns: 2, cells });
                Constraint::Element2d { row, column, grid, result }
            };
            case.add(lookup);
        });
        case.finish()
    }

    #[test]
    fn gathering_keeps_every_solution() {
        check_rule(Rule { apply: |draft| gather(draft, 0, 1), ..RULE }, shared_array);
    }

    #[test]
    fn trimming_keeps_every_solution() {
        check_rule(Rule { apply: |draft| Ok(trim(draft, 0)), ..RULE }, shared_array);
    }
}
