//! A random model, a simplex that has it on other scales, and the checks of what that answers.

use fastrand::Rng;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::exact::exact;
use super::{INFINITY, Model, Row, assert_near};
use crate::lp::{Place, Simplex, Status};

pub(super) struct Case {
    pub(super) rng: Rng,
    pub(super) model: Model,
    pub(super) simplex: Simplex,
    /// The simplex's values, activities and objective are the model's times these.
    pub(super) column_units: Vec<f64>,
    row_units: Vec<f64>,
    pub(super) objective_unit: f64,
    /// Most bounds hold here, many of them tightly, which makes for degeneracy.
    centre: Vec<f64>,
    is_badly_scaled: bool,
    is_boxed: bool,
    is_zero_one: bool,
}

impl Case {
    pub(super) fn new(seed: u64, most_columns: usize, most_rows: usize) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (columns, rows) = (rng.usize(..=most_columns), rng.usize(..=most_rows));
        let mut case = Self {
            is_badly_scaled: rng.u8(..3) == 0,
            is_boxed: rng.bool(),
            is_zero_one: rng.bool(),
            rng,
            model: Model::default(),
            simplex: Simplex::default(),
            column_units: Vec::new(),
            row_units: Vec::new(),
            objective_unit: 1.0,
            centre: Vec::new(),
        };
        case.objective_unit = case.unit(60);
        if !case.is_badly_scaled && case.rng.u8(..4) == 0 {
            case.simplex.set_tolerances(1e-10, 1e-10);
        }
        (0..columns).for_each(|_| case.add_column());
        (0..rows).for_each(|_| case.add_row());
        case
    }

    fn unit(&mut self, bits: i32) -> f64 {
        if self.is_badly_scaled { 2_f64.powi(self.rng.i32(-bits..=bits)) } else { 1.0 }
    }

    fn coefficient(&mut self) -> f64 {
        f64::from(if self.is_zero_one { self.rng.i32(-1..=1) } else { self.rng.i32(-9..=9) })
    }

    fn bounds_around(&mut self, centre: f64, is_boxed: bool) -> (f64, f64) {
        let [below, above] = [(); 2].map(|()| match self.rng.u8(..8) {
            0..3 => 0.0,
            3..6 if !is_boxed => INFINITY,
            _ => f64::from(self.rng.u8(1..4)),
        });
        (centre - below, centre + above)
    }

    pub(super) fn column_bounds(&mut self, column: usize) -> (f64, f64) {
        let offset = if self.rng.usize(..5 + self.centre.len().pow(2)) == 0 { 2.0 } else { 0.0 };
        self.bounds_around(self.centre[column] + offset, self.is_boxed)
    }

    fn row_bounds(&mut self, terms: &[(usize, f64)]) -> (f64, f64) {
        let activity: f64 = terms.iter().map(|&(column, a)| a * self.centre[column]).sum();
        let offset =
            if self.rng.usize(..9 + self.model.rows.len().pow(2)) == 0 { 3.0 } else { 0.0 };
        self.bounds_around(activity + offset, false)
    }

    fn add_column(&mut self) {
        let (column, unit, cost) = (self.centre.len(), self.unit(7), self.coefficient());
        self.centre.push(f64::from(self.rng.i32(-2..=2)));
        let (lower, upper) = self.column_bounds(column);
        let scaled_cost = cost * self.objective_unit / unit;
        assert_eq!(self.simplex.add_column(scaled_cost, lower * unit, upper * unit), column);
        self.column_units.push(unit);
        self.model.costs.push(cost);
        self.model.bounds.push((lower, upper));
    }

    fn add_row(&mut self) {
        let mut columns: Vec<_> = (0..self.centre.len()).collect();
        self.rng.shuffle(&mut columns);
        columns.truncate(self.rng.usize(..9));
        let terms: Vec<_> =
            columns.into_iter().map(|column| (column, self.coefficient())).collect();
        let (bounds, unit) = (self.row_bounds(&terms), self.unit(40).max(1.0 / 1024.0));
        let scaled: Vec<_> =
            terms.iter().map(|&(j, a)| (j, a * unit / self.column_units[j])).collect();
        let row = self.simplex.add_row(&scaled, bounds.0 * unit, bounds.1 * unit);
        assert_eq!(row, self.model.rows.len());
        self.row_units.push(unit);
        self.model.rows.push(Row { terms, bounds });
    }

    fn remove_rows(&mut self) {
        let (rows, only_basic) = (self.model.rows.len(), self.rng.bool());
        let is_kept = |row| {
            self.rng.usize(..rows) > 1
                || (only_basic && self.simplex.row_place(row) != Place::Basic)
        };
        let keep: Vec<_> = (0..rows).map(is_kept).collect();
        self.simplex.retain_rows(&keep);
        for row in (0..rows).rev().filter(|&row| !keep[row]) {
            self.model.rows.remove(row);
            self.row_units.remove(row);
        }
    }

    /// Changes bounds or a cost, and nothing that would invalidate a basis.
    pub(super) fn change_numbers(&mut self) {
        let column = self.rng.choice(0..self.centre.len());
        match (self.rng.u8(..6), column, self.rng.choice(0..self.model.rows.len())) {
            (0, Some(column), _) => {
                let cost = self.coefficient();
                self.model.costs[column] = cost;
                self.simplex
                    .set_cost(column, cost * self.objective_unit / self.column_units[column]);
            }
            (1, _, Some(row)) => {
                let (lower, upper) = self.row_bounds(&self.model.rows[row].terms.clone());
                self.model.rows[row].bounds = (lower, upper);
                let unit = self.row_units[row];
                self.simplex.set_row_bounds(row, lower * unit, upper * unit);
            }
            (_, Some(column), _) => {
                let ((lower, upper), unit) =
                    (self.column_bounds(column), self.column_units[column]);
                self.model.bounds[column] = (lower, upper);
                self.simplex.set_bounds(column, lower * unit, upper * unit);
            }
            _ => {}
        }
    }

    pub(super) fn change(&mut self) {
        for _ in 0..self.rng.u8(1..5) {
            match self.rng.u8(..30) {
                0 => self.add_column(),
                1..6 => self.add_row(),
                6..9 => self.remove_rows(),
                _ => self.change_numbers(),
            }
        }
    }

    pub(super) fn objective(&self) -> f64 {
        self.simplex.objective() / self.objective_unit
    }

    fn values(&self) -> Vec<f64> {
        self.simplex.values().iter().zip(&self.column_units).map(|(x, unit)| x / unit).collect()
    }

    fn duals(&self) -> Vec<(usize, f64)> {
        self.simplex.duals().iter().map(|dual| dual / self.objective_unit).enumerate().collect()
    }

    /// `costs` less the rows times the simplex's multipliers, summed exactly.
    fn reduce(&self, costs: &[f64], multipliers: &[(usize, f64)]) -> Vec<f64> {
        let mut sums: Vec<BigRational> = costs.iter().map(|&cost| exact(cost)).collect();
        for &(row, multiplier) in multipliers.iter().filter(|(_, multiplier)| *multiplier != 0.0) {
            let multiplier = exact(multiplier * self.row_units[row]);
            self.model.rows[row].terms.iter().for_each(|&(j, a)| sums[j] -= &multiplier * exact(a));
        }
        sums.iter().map(|sum| sum.to_f64().unwrap()).collect()
    }

    /// The lower bound on `sum(cost * column)` that multipliers prove.
    fn lagrangian(&self, costs: &[f64], multipliers: &[(usize, f64)]) -> f64 {
        let least = |rate: f64, (lower, upper): (f64, f64)| {
            let bound = if rate > 0.0 { lower } else { upper };
            if bound.is_infinite() && rate.abs() < 1e-6 { 0.0 } else { rate * bound }
        };
        let rows =
            multipliers.iter().map(|&(i, y)| (y * self.row_units[i], self.model.rows[i].bounds));
        let columns = self.reduce(costs, multipliers).into_iter().zip(self.model.bounds.clone());
        rows.chain(columns).map(|(rate, bounds)| least(rate, bounds)).sum()
    }

    pub(super) fn dual_bound(&self) -> f64 {
        self.lagrangian(&self.model.costs, &self.duals())
    }

    /// Checks the evidence for a status.
    pub(super) fn check(&mut self, status: Status) {
        match status {
            Status::Optimal => {
                self.check_values();
                self.check_duals();
                self.check_tableau_row();
            }
            Status::Infeasible => {
                let ray = self.simplex.ray();
                let largest =
                    ray.iter().fold(0.0, |m, &(i, y)| (y * self.row_units[i]).abs().max(m));
                let ray: Vec<_> = ray.iter().map(|&(row, y)| (row, y / largest)).collect();
                assert!(self.lagrangian(&vec![0.0; self.centre.len()], &ray) > 1e-9);
            }
            Status::Unbounded => {}
            _ => panic!("{status:?}"),
        }
    }

    fn check_values(&self) {
        let check = |value: f64, (lower, upper): (f64, f64), place| match place {
            Place::AtLower => assert_near(value, lower),
            Place::AtUpper => assert_near(value, upper),
            Place::Basic => assert_near(value, value.clamp(lower, upper)),
            Place::Free => assert_eq!((lower, upper), (-INFINITY, INFINITY)),
        };
        let values = self.values();
        for (column, &value) in values.iter().enumerate() {
            check(value, self.model.bounds[column], self.simplex.column_place(column));
        }
        for (index, row) in self.model.rows.iter().enumerate() {
            let activity = row.terms.iter().map(|&(column, a)| a * values[column]).sum();
            assert_near(self.simplex.activities()[index] / self.row_units[index], activity);
            check(activity, row.bounds, self.simplex.row_place(index));
        }
        assert_near(
            self.objective(),
            values.iter().zip(&self.model.costs).map(|(x, c)| x * c).sum(),
        );
    }

    fn check_duals(&self) {
        assert_near(self.dual_bound(), self.objective());
        for (column, expected) in
            self.reduce(&self.model.costs, &self.duals()).into_iter().enumerate()
        {
            let unit = self.objective_unit / self.column_units[column];
            assert_near(self.simplex.reduced_costs()[column] / unit, expected);
        }
    }

    fn check_tableau_row(&mut self) {
        let is_basic = |&column: &usize| self.simplex.column_place(column) == Place::Basic;
        let basic: Vec<_> = (0..self.centre.len()).filter(is_basic).collect();
        let Some(&chosen) = self.rng.choice(&basic) else { return };
        let mut multipliers = Vec::new();
        self.simplex.tableau_row(chosen, &mut multipliers);
        let negated = self.reduce(&vec![0.0; self.centre.len()], &multipliers);
        for column in basic {
            assert_near(-negated[column] / self.column_units[chosen], f64::from(column == chosen));
        }
        for (row, multiplier) in multipliers {
            if self.simplex.row_place(row) == Place::Basic {
                assert_near(multiplier * self.row_units[row] / self.column_units[chosen], 0.0);
            }
        }
    }
}
