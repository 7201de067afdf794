//! An objective in tiers, such as `1000 * vehicles + distance`, often comes as one sum whose large
//! weights are all near multiples of one unit. The count of those units is an integer that the
//! model has no name for. One branch on it can close most of the gap, so it gets a column.

use super::matrix::Matrix;
use super::objective::Cost;
use super::sum::Sum;
use crate::engine::Store;
use crate::propagators::lp::{Range, Source};

/// A unit is at least this many times what any weight has besides its whole units.
const MIN_RATIO: i64 = 30;
const MAX_COUNT: i128 = 1 << 40;

pub(super) fn add_count(matrix: &mut Matrix, cost: &Cost, store: &mut Store) -> Option<()> {
    let mut sizes: Vec<i64> = cost.terms.iter().map(|term| term.1.abs()).collect();
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    let tier = sizes.chunk_by(|larger, smaller| larger / MIN_RATIO < *smaller).next()?;
    let unit = *tier.last().filter(|_| tier.len() > 2)?;
    let (mut count, mut is_exact) = (Sum::default(), true);
    for &(column, weight) in &cost.terms {
        let units = (weight + unit / 2).div_euclid(unit);
        let rest = weight - units * unit;
        (rest.abs() <= unit / MIN_RATIO && (units == 0 || matrix.ranges[column].is_integer))
            .then_some(())?;
        if units != 0 {
            count = count + Sum::column(column) * units.into();
        }
        is_exact &= rest == 0;
    }
    let (min, max) =
        matrix.bounds(&count).filter(|ends| ends.1.max(-ends.0) < MAX_COUNT && !is_exact)?;
    let source = Source::Int(store.new_int(min as i64, max as i64));
    let column =
        matrix.add_column(source, Range { min: min as f64, max: max as f64, is_integer: true });
    matrix.equal(count, Sum::column(column));
    Some(())
}
