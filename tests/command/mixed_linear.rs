//! Random small linear models over floats and integers, against an exact oracle. It tries each
//! assignment of the integers, and each vertex of the polytope that is left, in whole numbers.

use std::fmt::Write as _;

use fastrand::Rng;

use crate::floats::points;
use crate::support::*;

/// Coefficients are whole tenths, and floats are measured in tenths too.
const TENTHS: i128 = 10;

/// `floats . x + integers . y` is `rhs`, or at most that. The right side is in hundredths.
#[derive(Clone)]
struct Row {
    floats: Vec<i128>,
    integers: Vec<i128>,
    is_equation: bool,
    rhs: i128,
}

impl Row {
    /// What is left of the right side once the integers have these values.
    fn rest(&self, integers: &[i64]) -> i128 {
        let terms = self.integers.iter().zip(integers);
        self.rhs - terms.map(|(factor, &value)| factor * TENTHS * i128::from(value)).sum::<i128>()
    }

    /// As the arguments of `float_lin_eq`, with `more` terms whose coefficient is minus one.
    fn arguments(&self, more: &[&str]) -> String {
        let names = |letter, count| (0..count).map(move |index| format!("{letter}{index}"));
        let names = names('x', self.floats.len()).chain(names('f', self.integers.len()));
        let names: Vec<String> = names.chain(more.iter().map(|name| name.to_string())).collect();
        let factors = self.floats.iter().chain(&self.integers).map(|&factor| factor as f64 / 10.0);
        let factors: Vec<f64> = factors.chain(more.iter().map(|_| -1.0)).collect();
        format!("{factors:?}, [{}], {:?}", names.join(", "), self.rhs as f64 / 100.0)
    }
}

struct Case {
    /// By float, in tenths.
    bounds: Vec<[i128; 2]>,
    /// By integer: its greatest value. The least is zero.
    counts: Vec<i64>,
    rows: Vec<Row>,
    /// Its left side is minimised.
    cost: Row,
}

impl Case {
    /// The rows pass through a planted point, or near it, so that most cases have solutions.
    fn new(rng: &mut Rng) -> Self {
        let planted: Vec<i128> = (0..rng.usize(1..=4)).map(|_| rng.i128(-50..300).max(0)).collect();
        let counts: Vec<i64> = (0..rng.usize(0..=2)).map(|_| rng.i64(1..=5)).collect();
        let integers: Vec<i64> = counts.iter().map(|&count| rng.i64(0..=count)).collect();
        let wide = 10_000_000_000;
        let usual = rng.choice([[0, 1_000], [0, 1_000], [0, wide], [-wide, wide]]).unwrap();
        let bounds = |&value: &i128| if rng.u32(..8) == 0 { [value, value + 10] } else { usual };
        let bounds = planted.iter().map(bounds).collect();
        let random_row = |rng: &mut Rng, is_equation: bool| {
            let mut factors = |count| (0..count).map(|_| rng.i128(-40..100)).collect::<Vec<_>>();
            let (floats, on_integers) = (factors(planted.len()), factors(counts.len()));
            let mut row = Row { floats, integers: on_integers, is_equation, rhs: 0 };
            let is_tight = rng.u32(..10) < if is_equation { 9 } else { 4 };
            row.rhs = dot(&row.floats, &planted) - row.rest(&integers)
                + if is_tight { 0 } else { rng.i128(1..1_000) };
            row
        };
        let equations = rng.usize(1..=planted.len() + 1);
        let mut rows: Vec<Row> =
            (0..equations + rng.usize(0..=2)).map(|at| random_row(rng, at < equations)).collect();
        if rng.u32(..6) == 0 {
            let tripled = |factors: &[i128]| factors.iter().map(|factor| 3 * factor).collect();
            let Row { floats, integers, rhs, .. } = &rows[0];
            let (floats, integers) = (tripled(floats), tripled(integers));
            rows.push(Row { floats, integers, is_equation: true, rhs: 3 * rhs });
        }
        let mut cost = Row { rhs: 0, ..random_row(rng, true) };
        if rng.bool() {
            cost.floats[1..].fill(0);
            cost.integers.fill(0);
        }
        Self { bounds, counts, rows, cost }
    }

    fn flatzinc(&self) -> String {
        let (mut vars, mut constraints) = (String::new(), String::new());
        for (index, bounds) in self.bounds.iter().enumerate() {
            let [min, max] = bounds.map(|end| end as f64 / 10.0);
            writeln!(vars, "var {min:?}..{max:?}: x{index};").unwrap();
        }
        for (index, count) in self.counts.iter().enumerate() {
            writeln!(vars, "var 0..{count}: y{index}; var float: f{index};").unwrap();
            writeln!(constraints, "constraint int2float(y{index}, f{index});").unwrap();
        }
        for row in &self.rows {
            let relation = if row.is_equation { "eq" } else { "le" };
            writeln!(constraints, "constraint float_lin_{relation}({});", row.arguments(&[]))
                .unwrap();
        }
        let cost = self.cost.arguments(&["cost"]);
        format!(
            "{vars}var float: cost :: output_var;\n{constraints}\
            constraint float_lin_eq({cost});\nsolve minimize cost;"
        )
    }

    fn optimum(&self) -> Option<f64> {
        let size = self.bounds.len();
        let mut rows = self.rows.clone();
        for (index, &[min, max]) in self.bounds.iter().enumerate() {
            for (sign, rhs) in [(-1, -min), (1, max)] {
                let floats = (0..size).map(|other| if other == index { sign } else { 0 }).collect();
                rows.push(Row { floats, integers: Vec::new(), is_equation: false, rhs });
            }
        }
        let domains: Vec<Vec<i64>> =
            self.counts.iter().map(|&count| (0..=count).collect()).collect();
        let choices = assignments(&domains.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let mut costs = Vec::new();
        for picks in (0..1_u32 << rows.len()).filter(|picks| picks.count_ones() as usize == size) {
            let tight: Vec<&Row> =
                (0..).zip(&rows).filter(|row| picks >> row.0 & 1 == 1).map(|row| row.1).collect();
            for integers in &choices {
                let Some((point, divisor)) = vertex(&tight, integers) else { break };
                let excess = |row: &Row| dot(&row.floats, &point) - row.rest(integers) * divisor;
                if rows.iter().all(|row| excess(row) == 0 || excess(row) < 0 && !row.is_equation) {
                    costs.push(excess(&self.cost) as f64 / divisor as f64 / 100.0);
                }
            }
        }
        costs.into_iter().reduce(f64::min)
    }
}

fn dot(left: &[i128], right: &[i128]) -> i128 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// The one point at which the rows are tight, as numerators and a positive divisor. This is
/// Gauss-Jordan elimination without fractions, after Bareiss.
fn vertex(rows: &[&Row], integers: &[i64]) -> Option<(Vec<i128>, i128)> {
    let line = |row: &&Row| [&row.floats[..], &[row.rest(integers)]].concat();
    let (mut table, mut divisor): (Vec<Vec<i128>>, i128) = (rows.iter().map(line).collect(), 1);
    for column in 0..rows.len() {
        let found = (column..rows.len()).find(|&row| table[row][column] != 0)?;
        table.swap(column, found);
        let pivot = table[column].clone();
        for (_, line) in table.iter_mut().enumerate().filter(|line| line.0 != column) {
            let factor = line[column];
            for (value, part) in line.iter_mut().zip(&pivot) {
                *value = (*value * pivot[column] - factor * part) / divisor;
            }
        }
        divisor = pivot[column];
    }
    Some((table.iter().map(|line| line[rows.len()] * divisor.signum()).collect(), divisor.abs()))
}

#[test]
fn the_optimum_is_reached_and_proven() {
    let cases = std::env::var("RUSTCP_HARNESS_CASES").map_or(300, |count| count.parse().unwrap());
    let mut solvable = 0;
    for seed in 0..cases {
        let case = Case::new(&mut Rng::with_seed(seed));
        let (model, optimum) = (case.flatzinc(), case.optimum());
        let flags =
            ["", "-f -p 2", "--subsolvers branch_and_cut", "--learning off", "--subsolvers lcg_lp"]
                [seed as usize % 5];
        let outcome = rustcp(flags, &model);
        let is_right = match (optimum, points(&outcome.stdout).concat().last()) {
            (Some(optimum), Some(found)) => {
                (found - optimum).abs() <= 1.01e-6 * optimum.abs().max(1.0)
                    && outcome.stdout.ends_with(COMPLETE)
            }
            (None, _) => outcome.stdout == UNSATISFIABLE,
            _ => false,
        };
        assert!(
            is_right,
            "seed {seed}, flags {flags:?}, optimum {optimum:?}\n{model}\n{outcome:#?}"
        );
        solvable += u64::from(optimum.is_some());
    }
    assert!(solvable > cases / 2 && solvable < cases, "{solvable} of {cases} have solutions");
}
