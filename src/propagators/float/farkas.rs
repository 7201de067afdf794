//! Refutation by Farkas's lemma, where the simplex has no ray that will do: a programme of its own
//! asks how far some of the rows would have to give for all to hold.

use super::certificate::Claim;
use super::interval::Interval;
use super::lp::minimise;
use super::meter::{Host, Meter};
use super::row::{Row, Sense};
use super::row_sum::Certificate;
use super::system::System;

/// Rows that meet only this far out may be parallel rows, set askew by the rounding of literals.
pub(super) const VAST: f64 = 1e11;

impl System {
    /// Whether it can be shown that the strict inequalities cannot all be strict.
    pub(crate) fn has_only_ties(&self, host: &mut dyn Host) -> bool {
        let store = host.store();
        let mut rows: Vec<Row> =
            self.nonlinear.iter().flat_map(|constraint| self.planes(constraint, store)).collect();
        for (column, &real) in self.reals.iter().enumerate() {
            for (sign, bound) in [(-1.0, real.least(store)), (1.0, (-real).least(store))] {
                if bound.is_open && bound.value.is_finite() {
                    rows.push(Row::new(vec![(sign, column)], Sense::Below, -bound.value));
                }
            }
        }
        let rows: Vec<&Row> = self.linear_rows(store).chain(&rows).collect();
        self.refute(&rows, |row| row.sense == Sense::Below, &mut self.meter(host)).is_some()
    }

    /// Shows that the rows cannot all hold, by how far the elastic ones would have to give.
    pub(super) fn refute(
        &self,
        rows: &[&Row],
        is_elastic: impl Fn(&Row) -> bool,
        meter: &mut Meter<'_>,
    ) -> Option<Certificate> {
        let bounds: Vec<Interval> = self.reals.iter().map(|real| real.interval(meter)).collect();
        // The multipliers are only a hint, so they may come from a smaller box.
        let near = |bounds: &Interval| bounds.intersect(Interval::new(-VAST, VAST));
        let near: Vec<Interval> = bounds.iter().map(near).collect();
        let differs = near != bounds && !near.iter().any(|bounds| bounds.is_empty());
        let mut boxes = [Some(bounds), differs.then_some(near)].into_iter().flatten();
        boxes.find_map(|bounds| self.refute_within(rows, &is_elastic, bounds, meter))
    }

    fn refute_within(
        &self,
        rows: &[&Row],
        is_elastic: impl Fn(&Row) -> bool,
        bounds: Vec<Interval>,
        meter: &mut Meter<'_>,
    ) -> Option<Certificate> {
        let halves: Vec<Vec<Row>> = rows.iter().map(|row| row.halves()).collect();
        let mut elastic = halves.concat();
        for row in elastic.iter_mut().filter(|row| is_elastic(row)) {
            row.terms.push((-1.0, bounds.len()));
        }
        let give = (1.0, Interval::new(-1.0, f64::INFINITY));
        let columns = bounds.into_iter().map(|bounds| (0.0, bounds)).chain([give]);
        let simplex = minimise(columns, &elastic, meter)?;
        let mut parts = simplex.duals().iter().map(|dual| -dual);
        let net =
            |halves: &Vec<Row>| parts.by_ref().take(halves.len()).reduce(|up, down| up - down);
        let multipliers: Vec<f64> = halves.iter().filter_map(net).collect();
        // A tie is proven only by exact arithmetic, and small whole multiples often give that.
        let sizes = multipliers.iter().map(|times| times.abs());
        let unit = sizes.filter(|&times| times > 1e-9).fold(f64::MAX, f64::min);
        let whole = multipliers.iter().map(|times| (times / unit * 5_040.0).round()).collect();
        let rows: Vec<_> = rows.iter().copied().map(Some).collect();
        let claim = Claim { objective: None, wanted: 0.0, rows: &rows, reals: &self.reals };
        let mut proofs = [multipliers, whole].into_iter().map(|it| claim.certify(it, None, meter));
        proofs.find(|proof| proof.exceeds(0.0))
    }
}
