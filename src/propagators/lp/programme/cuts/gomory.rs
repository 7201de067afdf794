//! Gomory's mixed-integer cuts. The tableau row of a fractional basic column is a sum of rows, and
//! rounding that sum is Gomory's cut. The simplex only supplies the multipliers.

use super::super::data::Round;
use super::mir::cut_sum;
use super::point::{Harvest, Point, fraction};
use crate::lp::{Place, Simplex};

/// Columns nearer than this to a whole number give unreliable cuts.
const MIN_FRACTION: f64 = 0.005;
/// The most tableau rows in a round, at the root and in the tree.
const ROOT_ROWS: usize = 50;
const TREE_ROWS: usize = 10;

pub(super) fn separate(point: &Point, harvest: &mut Harvest, simplex: &mut Simplex) {
    let mut columns = Vec::new();
    for (position, &column) in point.open.iter().enumerate() {
        let fraction = fraction(point.values[column]);
        if point.ranges[column].is_integer
            && fraction > MIN_FRACTION
            && simplex.column_place(position) == Place::Basic
        {
            // Noise varies the choice between rounds.
            columns.push((fraction * (1.0 + harvest.random.0.f64()), position));
        }
    }
    harvest.spend(point.open.len() + 10 * columns.len());
    columns.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut multipliers = Vec::new();
    for &(_, position) in
        columns.iter().take(if point.round == Round::Root { ROOT_ROWS } else { TREE_ROWS })
    {
        if harvest.is_over() {
            return;
        }
        let before = simplex.steps();
        multipliers.clear();
        simplex.tableau_row(position, &mut multipliers);
        // The simplex counts these steps itself.
        harvest.deadline = harvest.deadline.saturating_sub(simplex.steps() - before);
        multipliers
            .iter_mut()
            .for_each(|(row, multiplier)| *multiplier *= point.rows[*row].entry.scale);
        cut_sum(point, harvest, &multipliers);
    }
}
