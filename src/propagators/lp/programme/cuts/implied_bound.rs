//! Implied bounds. If `x <= a` when the 0-1 column `y` is zero, and `x <= b` when it is one, then
//! `x <= a + (b - a) y`.

use super::super::exact::{Inequality, product_above};
use super::point::{EPSILON, Harvest, Point, VariableBound};

/// The coefficient of a continuous column, large enough that rounding its bounds costs nothing.
const FINE: i128 = 1 << 40;

pub(super) fn separate(point: &Point, harvest: &mut Harvest) {
    harvest.spend(point.open.len() / 2);
    for &column in point.open {
        let size = if point.ranges[column].is_integer { 1 } else { FINE };
        for (bound, a) in point.variable_bounds[column].iter().zip([-size, size]) {
            if let Some(bound) =
                bound.filter(|bound| bound.distance < -EPSILON && !harvest.is_over())
                && let Some(cut) = inequality(column, a, bound)
            {
                harvest.offer(point, cut, usize::MAX);
            }
        }
    }
}

fn inequality(column: usize, a: i128, bound: VariableBound) -> Option<Inequality> {
    let (off, on) = (product_above(a, bound.ends[0])?, product_above(a, bound.ends[1])?);
    Some(Inequality { terms: vec![(column, a), (bound.switch, off - on)], bound: off })
}
