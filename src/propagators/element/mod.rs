//! Array look-up. An array of constants becomes clauses, and one of variables a propagator.

mod variable;

use std::iter::once;

use super::Operand;
use super::poster::{Halt, Poster, Posting};
use crate::model::{Grid, IntSet, Var};
use variable::Element;

pub(super) fn post(
    poster: &mut Poster<'_>,
    index: Var,
    first: i64,
    array: &[Var],
    result: Var,
) -> Posting {
    let index = poster.operand(index);
    post_lookup(poster, index, first, array, result)
}

pub(super) fn post_2d(
    poster: &mut Poster<'_>,
    row: Var,
    column: Var,
    grid: &Grid,
    result: Var,
) -> Posting {
    if grid.cells.is_empty() {
        return Err(Halt::Unsatisfiable);
    }
    let (row, column) = (poster.operand(row), poster.operand(column));
    let (cells, columns) = (grid.cells.len() as i64, grid.columns as i64);
    let place = |cell: i64| {
        (
            grid.first_row.saturating_add(cell / columns),
            grid.first_column.saturating_add(cell % columns),
        )
    };
    let is_possible = |&cell: &i64| {
        row.contains(poster.store(), place(cell).0)
            && column.contains(poster.store(), place(cell).1)
    };
    let possible: Vec<i64> = (0..cells).filter(is_possible).collect();
    let cell = poster.new_int(0, cells - 1).into();
    link_function(poster, cell, row, possible.iter().map(|&cell| (cell, place(cell).0)))?;
    link_function(poster, cell, column, possible.iter().map(|&cell| (cell, place(cell).1)))?;
    post_lookup(poster, cell, 0, &grid.cells, result)
}

fn post_lookup(
    poster: &mut Poster<'_>,
    index: Operand,
    first: i64,
    array: &[Var],
    result: Var,
) -> Posting {
    let last = first.saturating_add_unsigned(array.len() as u64).saturating_sub(1);
    poster.restrict(index, &IntSet::range(first, last))?;
    let indices: Vec<i64> = index.values(poster.store()).collect();
    let cells: Vec<Operand> =
        indices.iter().map(|&index| poster.operand(array[(index - first) as usize])).collect();
    let result = poster.operand(result);
    if cells.iter().all(|cell| cell.is_fixed(poster.store())) {
        let values: Vec<i64> = cells.iter().map(|cell| cell.min(poster.store())).collect();
        return link_function(poster, index, result, indices.into_iter().zip(values));
    }
    let mut entries = Vec::with_capacity(cells.len());
    for (index, cell) in indices.into_iter().zip(cells) {
        entries.push((index, poster.view_of(cell)?));
    }
    let (index, result) = (poster.view_of(index)?, poster.view_of(result)?);
    let element = Element::new(index, &entries, result, &mut poster.engine.store);
    poster.engine.add_propagator(element);
    Ok(())
}

/// Posts `output = f(input)` as domain consistent clauses, where `graph` lists each input of `f`
/// once, with its output.
pub(super) fn link_function(
    poster: &mut Poster<'_>,
    input: Operand,
    output: Operand,
    graph: impl Iterator<Item = (i64, i64)>,
) -> Posting {
    let store = poster.store();
    let mut graph: Vec<_> =
        graph.filter(|&(x, y)| input.contains(store, x) && output.contains(store, y)).collect();
    graph.sort_unstable_by_key(|&(x, y)| (y, x));
    poster.restrict(input, &IntSet::from_values(graph.iter().map(|pair| pair.0)))?;
    poster.restrict(output, &IntSet::from_values(graph.iter().map(|pair| pair.1)))?;
    for group in graph.chunk_by(|a, b| a.1 == b.1) {
        let chosen = output.equals(group[0].1);
        group.iter().try_for_each(|&(x, _)| poster.implies(input.equals(x), chosen))?;
        poster.clause(once(!chosen).chain(group.iter().map(|&(x, _)| input.equals(x))))?;
    }
    Ok(())
}
