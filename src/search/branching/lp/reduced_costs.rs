//! Branching by reduced costs. A fractional column has none now, but what it had at other nodes
//! says how much the cost depends on it.

use crate::engine::Atom;
use crate::propagators::lp::Column;
use crate::search::space::Space;

/// The weight of the latest node in a column's average.
const SMOOTHING: f64 = 0.05;

#[derive(Default)]
pub(crate) struct ReducedCosts {
    /// By column: its recent mean magnitude.
    averages: Vec<f64>,
}

impl ReducedCosts {
    /// Takes the column with the greatest average to its nearer whole value.
    pub(crate) fn decide(&mut self, fractional: &[Column], space: &mut Space<'_>) -> Option<Atom> {
        let shared = space.lp.clone()?;
        let lp = shared.borrow();
        self.averages.resize(lp.column_count(), 0.0);
        space.charge(lp.column_count() as u64 / 16);
        for column in lp.columns() {
            let average = &mut self.averages[column.id];
            *average += SMOOTHING * (lp.reduced_cost(column).abs() - *average);
        }
        let score = |column: &&Column| {
            (self.averages[column.id] + 1e-9) * column.distance(true).min(column.distance(false))
        };
        let best = fractional.iter().max_by(|a, b| score(a).total_cmp(&score(b)))?;
        Some(best.branch(best.distance(true) <= 0.5))
    }
}
