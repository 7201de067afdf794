//! Random linear programmes whose columns lack bounds, with an optimum that is planted together with
//! its duals. They are degenerate, and many have optima that go on for ever.

use fastrand::Rng;

use crate::floats::points;
use crate::support::*;

/// Coefficients are in tenths. Values and duals are whole.
#[derive(Clone)]
struct Column {
    /// By row.
    entries: Vec<(usize, i64)>,
    cost: i64,
    is_free: bool,
}

impl Column {
    fn negated(&self) -> Self {
        let entries = self.entries.iter().map(|&(row, factor)| (row, -factor)).collect();
        Self { entries, cost: -self.cost, is_free: false }
    }
}

struct Programme {
    columns: Vec<Column>,
    /// Whether each is an equation, and its right side.
    rows: Vec<(bool, i64)>,
    optimum: i64,
}

impl Programme {
    fn new(rng: &mut Rng, size: usize) -> Self {
        // With whole coefficients, no literal gives a proof the benefit of the doubt.
        let unit = rng.choice([1, 1, 10]).unwrap();
        let (mut rows, mut duals) = (Vec::new(), Vec::new());
        for _ in 0..size {
            let (is_equation, dual) = (rng.bool(), rng.i64(-2..6));
            duals.push(if is_equation { dual } else { dual.max(0) });
            rows.push((is_equation, if is_equation || dual >= 0 { 0 } else { 10 }));
        }
        let (mut columns, mut optimum) = (Vec::new(), 0);
        for index in 0..2 * size {
            let mut entry = |_| ((index / 2 + rng.usize(..6)) % size, unit * rng.i64(-9..=9));
            let entries: Vec<(usize, i64)> = (0..3).map(&mut entry).collect();
            let (kind, value) = (rng.u32(..10), rng.i64(-9..9).max(0));
            let reduced = if value == 0 && kind > 2 { unit * rng.i64(0..9) } else { 0 };
            let cost = reduced - entries.iter().map(|&(row, a)| duals[row] * a).sum::<i64>();
            entries.iter().for_each(|&(row, factor)| rows[row].1 += factor * value);
            optimum += cost * value;
            let column = Column { entries, cost, is_free: kind == 0 };
            columns.extend((kind == 1).then(|| column.negated()));
            columns.push(column);
        }
        Self { columns, rows, optimum }
    }

    fn flatzinc(&self, more: &str) -> String {
        let mut text = String::from("var float: cost :: output_var;\n");
        let mut sums = vec![Vec::new(); self.rows.len()];
        let mut costs = vec![(-10, "cost".to_string())];
        for (index, column) in self.columns.iter().enumerate() {
            text += &format!("var float: x{index};\n");
            column.entries.iter().for_each(|&(row, a)| sums[row].push((a, format!("x{index}"))));
            costs.push((column.cost, format!("x{index}")));
        }
        for index in (0..self.columns.len()).filter(|&index| !self.columns[index].is_free) {
            text += &format!("constraint float_le(0.0, x{index});\n");
        }
        for (sum, &(is_equation, rhs)) in
            sums.into_iter().zip(&self.rows).chain([(costs, &(true, 0))])
        {
            let (factors, names): (Vec<f64>, Vec<String>) =
                sum.into_iter().map(|(factor, name)| (factor as f64 / 10.0, name)).unzip();
            let (relation, names) = (if is_equation { "eq" } else { "le" }, names.join(", "));
            let rhs = rhs as f64 / 10.0;
            text += &format!("constraint float_lin_{relation}({factors:?}, [{names}], {rhs:?});\n");
        }
        format!("{text}{more}solve minimize cost;")
    }

    #[track_caller]
    fn assert_proven(&self, seed: u64) {
        let (outcome, optimum) = (rustcp("", self.flatzinc("")), self.optimum as f64 / 10.0);
        let is_optimal = |found: &f64| (found - optimum).abs() <= 1e-6 * optimum.abs().max(1.0);
        assert!(
            points(&outcome.stdout).concat().last().is_some_and(is_optimal)
                && outcome.stdout.ends_with(COMPLETE),
            "seed {seed}, optimum {optimum}\n{outcome:#?}"
        );
    }
}

fn programmes(count: u64) -> impl Iterator<Item = (u64, Programme)> {
    let count = std::env::var("RUSTCP_HARNESS_CASES").map_or(count, |count| count.parse().unwrap());
    (0..count).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let size = rng.usize(2..40);
        (seed, Programme::new(&mut rng, size))
    })
}

#[test]
fn the_optimum_is_proven_without_bounds() {
    programmes(100).for_each(|(seed, programme)| programme.assert_proven(seed));
}

#[test]
fn thousands_of_columns_keep_the_proof() {
    Programme::new(&mut Rng::with_seed(0), 1_500).assert_proven(0);
}

#[test]
fn a_cost_below_the_optimum_is_refuted() {
    for (seed, programme) in programmes(40) {
        let limit =
            format!("constraint float_le(cost, {:?});\n", programme.optimum as f64 / 10.0 - 0.5);
        assert_eq!(rustcp("", programme.flatzinc(&limit)).stdout, UNSATISFIABLE, "seed {seed}");
    }
}

#[test]
fn a_ray_that_lowers_the_cost_is_an_overflow() {
    for (seed, mut programme) in programmes(20) {
        let opposite = programme.columns[0].negated();
        programme.columns.push(Column { cost: opposite.cost - 10, ..opposite });
        let outcome = rustcp("", programme.flatzinc(""));
        assert!(outcome.stderr.contains("float overflow"), "seed {seed}\n{outcome:#?}");
    }
}
