//! The oracle: a dense primal simplex in rational numbers, with Bland's rule.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Model;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Answer {
    Optimal(f64),
    Infeasible,
    Unbounded,
}

pub(super) fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).expect("a finite number")
}

/// The columns, and then the rows' activities.
struct Tableau {
    /// Each basic variable as a sum of the non-basic ones.
    rows: Vec<(usize, Vec<BigRational>)>,
    values: Vec<BigRational>,
    bounds: Vec<[Option<BigRational>; 2]>,
}

impl Tableau {
    fn new(model: &Model) -> Self {
        let mut values: Vec<_> =
            model.bounds.iter().map(|b| exact(b.0.max(0.0).min(b.1))).collect();
        let mut rows = Vec::new();
        for row in &model.rows {
            let mut dense = vec![exact(0.0); model.costs.len() + model.rows.len()];
            row.terms.iter().for_each(|&(column, a)| dense[column] = exact(a));
            let activity = dense.iter().zip(&values).map(|(a, value)| a * value).sum();
            rows.push((values.len(), dense));
            values.push(activity);
        }
        let bounds = model.bounds.iter().chain(model.rows.iter().map(|row| &row.bounds));
        let bounds = bounds.map(|&(l, u)| [l, u].map(BigRational::from_float)).collect();
        Self { rows, values, bounds }
    }

    /// -1 below the lower bound, 1 above the upper.
    fn side(&self, variable: usize) -> f64 {
        match (&self.bounds[variable], &self.values[variable]) {
            ([Some(lower), _], value) if value < lower => -1.0,
            ([_, Some(upper)], value) if value > upper => 1.0,
            _ => 0.0,
        }
    }

    /// How long a variable can change at this rate before it meets a bound.
    fn room(&self, variable: usize, rate: &BigRational) -> Option<BigRational> {
        let side = self.side(variable);
        if rate.is_zero() || (side != 0.0 && (side > 0.0) == rate.is_positive()) {
            return None;
        }
        let is_upper = if side == 0.0 { rate.is_positive() } else { side > 0.0 };
        Some(
            (self.bounds[variable][usize::from(is_upper)].as_ref()? - &self.values[variable])
                / rate,
        )
    }

    /// The first non-basic variable that can lower the objective, and its direction.
    fn entering(&self, costs: &[f64]) -> Option<(usize, BigRational)> {
        let non_basic = |&variable: &usize| self.rows.iter().all(|row| row.0 != variable);
        (0..costs.len()).filter(non_basic).find_map(|variable| {
            let costed = self.rows.iter().filter(|row| costs[row.0] != 0.0);
            let through: BigRational =
                costed.map(|(b, row)| exact(costs[*b]) * &row[variable]).sum();
            let rate = -(exact(costs[variable]) + through).signum();
            let is_blocked = self.room(variable, &rate).is_some_and(|room| room.is_zero());
            (!rate.is_zero() && !is_blocked).then_some((variable, rate))
        })
    }

    fn pivot(&mut self, at: usize, entering: usize) {
        let (leaving, mut solved) = self.rows.swap_remove(at);
        let pivot = -std::mem::take(&mut solved[entering]);
        solved[leaving] = exact(-1.0);
        solved.iter_mut().filter(|a| !a.is_zero()).for_each(|a| *a /= &pivot);
        for (_, row) in self.rows.iter_mut().filter(|(_, row)| !row[entering].is_zero()) {
            let times = std::mem::take(&mut row[entering]);
            let pairs = row.iter_mut().zip(&solved).filter(|(_, b)| !b.is_zero());
            pairs.for_each(|(a, b)| *a += &times * b);
        }
        self.rows.push((entering, solved));
    }
}

pub(super) fn solve(model: &Model) -> Answer {
    let mut tableau = Tableau::new(model);
    loop {
        let mut costs: Vec<_> = (0..tableau.values.len()).map(|v| tableau.side(v)).collect();
        let is_feasible = costs.iter().all(|&side| side == 0.0);
        if is_feasible {
            costs[..model.costs.len()].copy_from_slice(&model.costs);
        }
        let Some((entering, rate)) = tableau.entering(&costs) else {
            let terms = costs.iter().zip(&tableau.values).map(|(&cost, value)| exact(cost) * value);
            let optimum = terms.sum::<BigRational>().to_f64().unwrap();
            return if is_feasible { Answer::Optimal(optimum) } else { Answer::Infeasible };
        };
        let mut rates: Vec<_> =
            tableau.rows.iter().map(|(b, row)| (*b, &row[entering] * &rate)).collect();
        rates.push((entering, rate));
        let rooms = rates.iter().filter_map(|(v, rate)| Some((tableau.room(*v, rate)?, *v)));
        let Some((step, leaving)) = rooms.min() else { return Answer::Unbounded };
        rates.iter().for_each(|(variable, rate)| tableau.values[*variable] += rate * &step);
        if let Some(at) = tableau.rows.iter().position(|row| row.0 == leaving) {
            tableau.pivot(at, entering);
        }
    }
}
