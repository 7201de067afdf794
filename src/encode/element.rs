//! Array look-up. An array of constants becomes clauses, and one of variables a propagator. The
//! look-ups that presolve has gathered get no literals.

use std::iter::once;

use super::encoder::{Encoded, Encoder, Halt};
use crate::model::{Grid, IntSet, Lookups, Var};
use crate::propagators::Operand;
use crate::propagators::element::Element;
use crate::propagators::lookups::{constants, variables};

pub(super) fn post(
    encoder: &mut Encoder<'_>,
    index: Var,
    first: i64,
    array: &[Var],
    result: Var,
) -> Encoded {
    let index = encoder.operand(index);
    post_lookup(encoder, index, first, array, result)
}

pub(super) fn post_2d(
    encoder: &mut Encoder<'_>,
    row: Var,
    column: Var,
    grid: &Grid,
    result: Var,
) -> Encoded {
    if grid.cells.is_empty() {
        return Err(Halt::Unsatisfiable);
    }
    let (row, column) = (encoder.operand(row), encoder.operand(column));
    let (cells, columns) = (grid.cells.len() as i64, grid.columns as i64);
    let place = |cell: i64| {
        (
            grid.first_row.saturating_add(cell / columns),
            grid.first_column.saturating_add(cell % columns),
        )
    };
    let is_possible = |&cell: &i64| {
        row.contains(encoder.store(), place(cell).0)
            && column.contains(encoder.store(), place(cell).1)
    };
    let possible: Vec<i64> = (0..cells).filter(is_possible).collect();
    let cell = encoder.new_int(0, cells - 1).into();
    link_function(encoder, cell, row, possible.iter().map(|&cell| (cell, place(cell).0)))?;
    link_function(encoder, cell, column, possible.iter().map(|&cell| (cell, place(cell).1)))?;
    post_lookup(encoder, cell, 0, &grid.cells, result)
}

pub(super) fn post_many(encoder: &mut Encoder<'_>, lookups: &Lookups) -> Encoded {
    let (first, cells) = (lookups.first, encoder.views(&lookups.array)?);
    let last = first.saturating_add_unsigned(cells.len() as u64).saturating_sub(1);
    let least = cells.iter().map(|&cell| encoder.store().min(cell)).min();
    let most = cells.iter().map(|&cell| encoder.store().max(cell)).max();
    let (least, most) = least.zip(most).ok_or(Halt::Unsatisfiable)?;
    let mut pairs = Vec::with_capacity(lookups.pairs.len());
    for &[index, result] in &lookups.pairs {
        let (index, result) = (encoder.view(index)?, encoder.view(result)?);
        encoder.restrict(index, &IntSet::range(first, last))?;
        encoder.restrict(result, &IntSet::range(least, most))?;
        pairs.push([index, result]);
    }
    match cells.iter().map(|&cell| encoder.store().value(cell)).collect() {
        Some(values) => constants::post(encoder.engine, first, values, &pairs),
        None => variables::post(encoder.engine, first, cells, &pairs),
    }
    Ok(())
}

fn post_lookup(
    encoder: &mut Encoder<'_>,
    index: Operand,
    first: i64,
    array: &[Var],
    result: Var,
) -> Encoded {
    let last = first.saturating_add_unsigned(array.len() as u64).saturating_sub(1);
    encoder.restrict(index, &IntSet::range(first, last))?;
    let indices: Vec<i64> = index.values(encoder.store()).collect();
    let cells: Vec<Operand> =
        indices.iter().map(|&index| encoder.operand(array[(index - first) as usize])).collect();
    let result = encoder.operand(result);
    if cells.iter().all(|cell| cell.is_fixed(encoder.store())) {
        let values: Vec<i64> = cells.iter().map(|cell| cell.min(encoder.store())).collect();
        return link_function(encoder, index, result, indices.into_iter().zip(values));
    }
    let mut entries = Vec::with_capacity(cells.len());
    for (index, cell) in indices.into_iter().zip(cells) {
        entries.push((index, encoder.view_of(cell)?));
    }
    let (index, result) = (encoder.view_of(index)?, encoder.view_of(result)?);
    let element = Element::new(index, &entries, result, &mut encoder.engine.store);
    encoder.engine.add_propagator(element);
    Ok(())
}

/// Posts `output = f(input)` as domain consistent clauses, where `graph` lists each input of `f`
/// once, with its output.
pub(super) fn link_function(
    encoder: &mut Encoder<'_>,
    input: Operand,
    output: Operand,
    graph: impl Iterator<Item = (i64, i64)>,
) -> Encoded {
    let store = encoder.store();
    let mut graph: Vec<_> =
        graph.filter(|&(x, y)| input.contains(store, x) && output.contains(store, y)).collect();
    graph.sort_unstable_by_key(|&(x, y)| (y, x));
    encoder.restrict(input, &IntSet::from_values(graph.iter().map(|pair| pair.0)))?;
    encoder.restrict(output, &IntSet::from_values(graph.iter().map(|pair| pair.1)))?;
    for group in graph.chunk_by(|a, b| a.1 == b.1) {
        let chosen = output.equals(group[0].1);
        group.iter().try_for_each(|&(x, _)| encoder.implies(input.equals(x), chosen))?;
        encoder.clause(once(!chosen).chain(group.iter().map(|&(x, _)| input.equals(x))))?;
    }
    Ok(())
}
