//! The factors, against products with the dense basis.

use fastrand::Rng;

use super::assert_near;
use crate::lp::factor::{Builder, Factor, Mark, Purpose};
use crate::lp::matrix::Matrix;
use crate::lp::sparse::Entry;

struct Case {
    rng: Rng,
    /// Without the logicals.
    dense: Vec<Vec<f64>>,
    matrix: Matrix,
    basic: Vec<usize>,
    factor: Factor,
}

impl Case {
    /// Starts from any variables at all: too many, too few, or dependent.
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (rows, columns) = (rng.usize(1..90), rng.usize(1..120));
        let basic = (0..columns + rows).filter(|&v| rng.u8(..5) < if v < columns { 3 } else { 1 });
        let (basic, mut matrix) = (basic.collect(), Matrix::default());
        matrix.reset(&vec![0; columns]);
        let mut case = Self { rng, dense: Vec::new(), matrix, basic, factor: Factor::default() };
        (0..rows).for_each(|_| case.push_row());
        let mut builder = Builder::default();
        builder.build(&mut case.factor, &case.matrix, case.basic.iter().copied(), 0.1);
        case.basic.retain(|variable| !builder.dropped.contains(variable));
        case.basic.extend(&builder.added);
        assert_eq!(case.basic.len(), rows);
        case
    }

    fn push_row(&mut self) {
        let mut row = vec![0.0; self.matrix.column_count()];
        for _ in 0..self.rng.usize(..9) {
            row[self.rng.usize(..self.matrix.column_count())] = f64::from(self.rng.i32(-3..=3));
        }
        let entries = row.iter().enumerate().filter(|&(_, &a)| a != 0.0);
        self.matrix.push_row(entries.map(|(column, &a)| Entry::new(column, a)));
        self.dense.push(row);
    }

    fn at(&self, row: usize, variable: usize) -> f64 {
        let logical = -f64::from(variable == self.matrix.column_count() + row);
        self.dense[row].get(variable).copied().unwrap_or(logical)
    }

    fn ftran(&mut self, variable: usize) -> Vec<(usize, f64)> {
        let mut result = Vec::new();
        self.factor.load_column(&self.matrix, variable, 1.0);
        self.factor.ftran(Purpose::Pivot, |basic, value| result.push((basic, value)));
        assert!(result.iter().all(|(basic, _)| self.basic.contains(basic)));
        for row in 0..self.dense.len() {
            assert_near(
                result.iter().map(|&(v, x)| self.at(row, v) * x).sum(),
                self.at(row, variable),
            );
        }
        result
    }

    fn btran(&mut self, basic: usize) {
        let mut result = Vec::new();
        self.factor.load_basic(basic, 1.0);
        self.factor.btran(Purpose::Pivot, |row, value| result.push((row, value)));
        for &other in &self.basic {
            let product = result.iter().map(|&(row, y)| self.at(row, other) * y).sum();
            assert_near(product, f64::from(other == basic));
        }
    }

    fn exchange(&mut self) {
        let entering = self.rng.usize(..self.matrix.column_count() + self.dense.len());
        let column = self.ftran(entering);
        let largest = column.into_iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        let Some((leaving, pivot)) = largest else { return };
        self.btran(leaving);
        self.factor.exchange(leaving, entering, pivot);
        self.basic.retain(|&variable| variable != leaving);
        self.basic.push(entering);
    }

    fn append_row(&mut self) {
        self.push_row();
        let row = self.dense.len() - 1;
        for &variable in &self.basic {
            self.factor.load_basic(variable, self.at(row, variable));
        }
        self.factor.append_row();
        self.basic.push(self.matrix.column_count() + row);
    }
}

#[test]
fn solves_invert_the_basis_through_exchanges_new_rows_and_undoing() {
    for seed in 0..60 {
        let mut case = Case::new(seed);
        for _ in 0..6 {
            (0..5).for_each(|_| case.exchange());
            case.append_row();
            let (mut mark, basic) = (Mark::default(), case.basic.clone());
            case.factor.mark(&mut mark);
            (0..3).for_each(|_| case.exchange());
            case.factor.undo(&mark);
            case.basic = basic;
        }
    }
}
