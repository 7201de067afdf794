//! Linear programmes that are solved once, and the bounds that a simplex can bear.

use super::interval::Interval;
use super::meter::Meter;
use super::row::Row;
use crate::lp::{Simplex, Status};

/// Larger bounds are weakened. They would only spoil the arithmetic.
const MAX_BOUND: f64 = 1e14;
/// Smaller ones would spoil it too.
const MIN_BOUND: f64 = 1e-15;
pub(super) const TOLERANCE: f64 = 1e-9;
/// A solve from scratch is steadier with this first.
pub(super) const ROUGH_TOLERANCE: f64 = 1e-7;
/// In turn, for reduced costs.
const DUAL_TOLERANCES: [f64; 3] = [TOLERANCE, ROUGH_TOLERANCE, 1e-5];
/// The bounds of a row that is switched off.
pub(super) const OFF: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

/// The simplex at a minimum of `sum(cost * column)`, given each column's cost and bounds.
pub(super) fn minimise(
    columns: impl Iterator<Item = (f64, Interval)>,
    rows: &[Row],
    meter: &mut Meter<'_>,
) -> Option<Simplex> {
    let mut simplex = Simplex::default();
    for (cost, bounds) in columns {
        let (lower, upper) = usable(bounds);
        simplex.add_column(cost, lower, upper);
    }
    let is_open = |term: &(f64, usize), simplex: &Simplex| {
        let (lower, upper) = simplex.bounds(term.1);
        lower < upper
    };
    for row in rows {
        // A row of constants is left to its own propagator.
        let is_constant = !row.terms.iter().any(|term| is_open(term, &simplex));
        let (lower, upper) = if is_constant { OFF } else { row.sides() };
        simplex.add_row(&row.entries(), lower, upper);
    }
    (solve_finely(&mut simplex, f64::INFINITY, meter) == Status::Optimal).then(|| {
        meter.run(&mut simplex, Simplex::refine);
        simplex
    })
}

/// Solves with the finest tolerance that works. With too fine a one, rounding error in the reduced
/// costs makes a ray that costs nothing look like one without end.
pub(super) fn solve_finely(simplex: &mut Simplex, cutoff: f64, meter: &mut Meter<'_>) -> Status {
    let mut status = Status::Failed;
    for dual in DUAL_TOLERANCES {
        simplex.set_tolerances(dual.min(ROUGH_TOLERANCE), dual);
        status = meter.solve(simplex, cutoff);
        if !matches!(status, Status::Failed | Status::Unbounded) {
            break;
        }
    }
    status
}

/// Fixes a column that is too small to count.
pub(super) fn fix_if_negligible(bounds: Interval) -> Interval {
    if bounds.magnitude() < MIN_BOUND { Interval::point(bounds.nearest(0.0)) } else { bounds }
}

pub(super) fn usable(bounds: Interval) -> (f64, f64) {
    let least = |end: f64| if end > -MAX_BOUND { end.min(MAX_BOUND) } else { f64::NEG_INFINITY };
    if bounds.width() > 0.0 {
        (least(bounds.min), -least(-bounds.max))
    } else {
        (bounds.min, bounds.min)
    }
}
