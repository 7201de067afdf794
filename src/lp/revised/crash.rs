//! The first basis.

use super::Revised;
use crate::lp::bounds::State;

impl Revised {
    /// Makes basic the columns that one equation defines, if they are free or carry the whole
    /// objective. Left outside, such an objective would make every other reduced cost zero.
    pub(in crate::lp) fn crash(&mut self) {
        let costed = self.given_costs.iter().filter(|&&cost| cost != 0.0).count();
        self.unweighted.clear();
        for column in 0..self.column_count() {
            let &[cell] = self.matrix.column(column) else { continue };
            let logical = self.column_count() + cell.index();
            let (row, state) = (self.given_bounds[logical], self.point.states[column]);
            let is_objective = costed == 1 && self.given_costs[column] != 0.0;
            if (state == State::Free || is_objective)
                && row.lower == row.upper
                && self.point.states[logical] == State::Basic
                && cell.value.abs() > 1e-7
            {
                self.set_state(column, State::Basic);
                self.point.weights[column] = cell.value.powi(-2);
                self.point.bounds[logical] = row;
                self.place(logical, 0.0);
            }
        }
        self.condition.is_cold = true;
    }
}
