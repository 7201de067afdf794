//! Iterative refinement, with residuals in twice the working precision (Ogita, Rump and Oishi,
//! "Accurate sum and dot product", 2005).

use super::Revised;
use crate::lp::bounds::State;
use crate::lp::factor::Purpose;
use crate::lp::matrix::Cell;

const ROUNDS: usize = 2;
/// Residuals are solved for at this scale, or the solves would drop them as rounding errors.
const MAGNIFIED: f64 = (1_u64 << 40) as f64;

/// `sum(cell * values) - target`, with the error of each product and sum carried along.
fn residual(cells: &[Cell], value_of: impl Fn(usize) -> f64, target: f64) -> f64 {
    let (mut sum, mut errors) = (-target, 0.0);
    for cell in cells {
        let value = value_of(cell.index());
        let product = cell.value * value;
        let next = sum + product;
        let added = next - sum;
        errors +=
            cell.value.mul_add(value, -product) + ((sum - (next - added)) + (product - added));
        sum = next;
    }
    sum + errors
}

impl Revised {
    pub(in crate::lp) fn refine(&mut self) {
        if self.factor.updates() > 0 {
            self.factorise();
        }
        self.refresh();
        for _ in 0..ROUNDS {
            self.refine_values();
            self.refine_duals();
            self.charge(8 * self.matrix.entry_count() + 10 * self.variable_count());
        }
        self.list_infeasible();
    }

    fn refine_values(&mut self) {
        let (first, values) = (self.matrix.column_count(), &mut self.point.values);
        for row in 0..self.matrix.row_count() {
            let excess =
                residual(self.matrix.row(row), |column| values[column], values[first + row]);
            self.factor.load_row(row, MAGNIFIED * excess);
        }
        self.factor.ftran(Purpose::Full, |basic, change| values[basic] -= change / MAGNIFIED);
    }

    fn refine_duals(&mut self) {
        let (first, point) = (self.matrix.column_count(), &mut self.point);
        let dual = |row: usize| point.reduced_costs[first + row] - point.costs[first + row];
        for column in (0..first).filter(|&column| point.states[column] == State::Basic) {
            let excess = residual(self.matrix.column(column), dual, point.costs[column]);
            self.factor.load_basic(column, MAGNIFIED * excess);
        }
        self.factor.btran(Purpose::Full, |row, change| {
            if point.states[first + row] != State::Basic {
                point.reduced_costs[first + row] -= change / MAGNIFIED;
            }
        });
    }
}
