//! The families that work on rows, simplification, and the pool.

use fastrand::Rng;

use super::super::exact::product_below;
use super::super::{Family, Programme, Range, Round, Row};
use super::{Solution, assert_kept, assignments, check_cases};
use crate::lp::{Limits, Status};

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// Every kind of column, bound and coefficient.
    Wild,
    Knapsacks,
    /// Two flows with switches.
    Flows,
    /// Short rows with unit coefficients.
    Packing,
}

/// The integer columns come first. Solutions are sought in `windows`, which the ranges contain. Those of
/// continuous columns are in eighths.
struct Case {
    windows: Vec<(i64, i64)>,
    integers: usize,
    ranges: Vec<Range>,
    rows: Vec<Row>,
    costs: Vec<f64>,
}

impl Case {
    fn new(random: &mut Rng, shape: Shape) -> Self {
        let mut case =
            Self { windows: vec![], integers: 0, ranges: vec![], rows: vec![], costs: vec![] };
        let (binaries, generals, reals) = match shape {
            Shape::Wild => (random.usize(0..4), random.usize(1..3), random.usize(0..3)),
            Shape::Knapsacks => (6, random.usize(0..2), random.usize(0..2)),
            Shape::Flows if random.bool() => (4, 0, 2),
            Shape::Flows => (3, 2, 0),
            Shape::Packing => (7, 0, 0),
        };
        let is_large = shape != Shape::Packing && random.u8(..4) == 0;
        for column in 0..binaries + generals + reals {
            let (is_integer, width) = (column < binaries + generals, random.i64(2..5));
            let far = if is_integer && !is_large && random.u8(..8) == 0 {
                1 << random.u32(10..30)
            } else {
                0
            };
            let min = if shape == Shape::Flows && random.u8(..4) > 0 {
                0
            } else {
                random.i64(-4..3) + far
            };
            let window = if column < binaries {
                (0, 1)
            } else {
                (min, min + if is_integer { width } else { 9 * width })
            };
            case.add_column(random, window, is_integer, column >= binaries);
        }
        let planted: Vec<i64> =
            case.windows.iter().map(|&(min, max)| random.i64(min..=max)).collect();
        for _ in 0..if shape == Shape::Packing { random.usize(6..12) } else { random.usize(1..4) } {
            if shape == Shape::Packing {
                case.add_packing(random);
            } else {
                case.add_row(random, &planted, is_large);
            }
        }
        for column in (binaries..case.ranges.len()).filter(|_| binaries > 0) {
            if shape == Shape::Flows || random.u8(..4) == 0 {
                case.add_switch(random, column, column % binaries);
            }
        }
        case
    }

    fn unit(&self, column: usize) -> i64 {
        if column < self.integers { 1 } else { 8 }
    }

    fn add_column(
        &mut self,
        random: &mut Rng,
        window: (i64, i64),
        is_integer: bool,
        may_widen: bool,
    ) {
        self.integers += usize::from(is_integer);
        let unit = self.unit(self.windows.len()) as f64;
        let mut margin = || match random.u8(..16) {
            0 if may_widen => f64::INFINITY,
            1 if may_widen => 2f64.powi(random.i32(20..60)),
            2 if !is_integer => 0.1,
            _ => 0.0,
        };
        self.ranges.push(Range {
            min: window.0 as f64 / unit - margin(),
            max: window.1 as f64 / unit + margin(),
            is_integer,
        });
        self.windows.push(window);
        self.costs.push(random.f64() * 10.0 - 7.0);
    }

    /// A row that the planted point satisfies, or nearly.
    fn add_row(&mut self, random: &mut Rng, planted: &[i64], is_large: bool) {
        let size = if is_large { 1 << random.u32(10..36) } else { 12 };
        let terms = (0..planted.len()).map(|column| {
            (column, if random.u8(..5) == 0 { 0 } else { random.i64(-size / 2..=size) })
        });
        let terms: Vec<(usize, i64)> = terms.filter(|term| term.1 != 0).collect();
        let activity: i64 =
            terms.iter().map(|&(column, a)| a * planted[column] / self.unit(column)).sum();
        let (lower, upper) = (activity - random.i64(0..size), activity + random.i64(0..size / 2));
        let (lower, upper) = match random.u8(..8) {
            0 => (Some(activity), Some(activity)),
            1 if is_large => (Some(activity - 1), Some(activity + 2)),
            1 => (Some(lower), Some(upper)),
            2 | 3 => (Some(lower), None),
            _ => (None, Some(upper)),
        };
        self.rows.push(Row { terms, lower: lower.map(i128::from), upper: upper.map(i128::from) });
    }

    fn add_packing(&mut self, random: &mut Rng) {
        let mut columns: Vec<usize> = (0..self.integers).collect();
        random.shuffle(&mut columns);
        columns.truncate(2 + random.usize(..5) / 4);
        columns.sort_unstable();
        let terms: Vec<_> = columns
            .iter()
            .map(|&column| (column, if random.u8(..8) == 0 { -1 } else { 1 }))
            .collect();
        let upper = Some(1 - terms.iter().filter(|term| term.1 < 0).count() as i128);
        self.rows.push(Row { terms, lower: upper.filter(|_| random.u8(..16) == 0), upper });
    }

    /// A big-M row that holds the column at its least value when the switch has one value.
    fn add_switch(&mut self, random: &mut Rng, column: usize, switch: usize) {
        let (min, max) = self.windows[column];
        let big = random.i64(1..=2 * (max - min));
        let (a, upper) = if random.u8(..4) == 0 { (big, min + big) } else { (-big, min) };
        self.rows.push(Row {
            terms: vec![(switch, a), (column, self.unit(column))],
            lower: None,
            upper: Some(upper.into()),
        });
    }

    /// For each assignment of the integers, the extreme points of the polygon that is left. What holds at
    /// these holds in between.
    fn solutions(&self) -> Vec<Solution> {
        let reals = self.integers..self.windows.len();
        let window = |column: usize| {
            let (min, max) = self.windows[column];
            Row { terms: vec![(column, 8)], lower: Some(min.into()), upper: Some(max.into()) }
        };
        let rows: Vec<Row> = self.rows.iter().cloned().chain(reals.clone().map(window)).collect();
        let mut solutions = Vec::new();
        for values in assignments(&self.windows[..self.integers]) {
            // The lines `a x + b y = c`, with axes in place of missing columns.
            let mut lines = [[0, 1, 0], [1, 0, 0]][..2 - reals.len()].to_vec();
            for row in
                rows.iter().filter(|row| row.terms.iter().any(|term| reals.contains(&term.0)))
            {
                let a = |column: usize| {
                    row.terms
                        .iter()
                        .find(|term| term.0 == column)
                        .map_or(0, |term| i128::from(term.1))
                };
                let fixed: i128 = values
                    .iter()
                    .enumerate()
                    .map(|(column, &value)| a(column) * i128::from(value))
                    .sum();
                lines.extend(
                    row.lower
                        .iter()
                        .chain(&row.upper)
                        .map(|bound| [a(reals.start), a(reals.start + 1), bound - fixed]),
                );
            }
            for (at, p) in lines.iter().enumerate() {
                for q in &lines[..at] {
                    let cross = |i: usize, j: usize| p[i] * q[j] - p[j] * q[i];
                    let (denominator, sign) = (cross(0, 1).abs(), cross(0, 1).signum());
                    let whole = values.iter().map(|&value| i128::from(value) * denominator);
                    let solution = Solution {
                        numerators: whole.chain([sign * cross(2, 1), sign * cross(0, 2)]).collect(),
                        denominator,
                    };
                    if denominator > 0 && rows.iter().all(|row| solution.satisfies(row)) {
                        solutions.push(solution);
                    }
                }
            }
        }
        solutions
    }

    fn programme(&self) -> Programme {
        Programme::new(self.ranges.clone(), self.costs.clone(), self.rows.clone(), Vec::new())
    }

    /// Tells the programme some of what holds in all the solutions.
    fn probe(&self, programme: &mut Programme, solutions: &[Solution], random: &mut Rng) {
        for switch in (0..self.integers).filter(|&column| self.ranges[column].is_binary()) {
            for other in (0..self.ranges.len()).filter(|&other| other != switch) {
                let value = random.bool();
                let matching =
                    solutions.iter().filter(|solution| (solution.numerators[switch] != 0) == value);
                let values = matching.map(|solution| solution.value(other));
                if let Some((min, max)) =
                    values.clone().reduce(f64::min).zip(values.reduce(f64::max))
                {
                    let margin = if random.bool() { 1e-6 } else { 0.25 };
                    programme.imply(switch, value, other, min - margin, max + margin);
                }
            }
        }
    }
}

fn check(family: Family, shapes: &[Shape]) {
    check_cases(family, 400, |random| {
        let shape = shapes[random.usize(..shapes.len())];
        let case = Case::new(random, shape);
        let (mut programme, solutions) = (case.programme(), case.solutions());
        if random.u8(..4) == 0 || matches!(family, Family::ImpliedBound | Family::Clique) {
            case.probe(&mut programme, &solutions, random);
        }
        // Cuts that are found at a node must hold elsewhere too.
        if random.u8(..4) == 0 {
            let value = case.windows[0].1 as f64;
            programme.set_bounds(0, value, value);
        }
        (programme, solutions)
    });
}

#[test]
fn gomory_cuts_keep_every_solution() {
    check(Family::Gomory, &[Shape::Wild, Shape::Wild, Shape::Flows]);
}

#[test]
fn rounding_cuts_keep_every_solution() {
    check(Family::Mir, &[Shape::Wild, Shape::Flows, Shape::Knapsacks]);
}

#[test]
fn covers_keep_every_solution() {
    check(Family::Cover, &[Shape::Knapsacks, Shape::Knapsacks, Shape::Flows]);
}

#[test]
fn flow_covers_keep_every_solution() {
    check(Family::FlowCover, &[Shape::Flows, Shape::Flows, Shape::Knapsacks]);
}

#[test]
fn cliques_keep_every_solution() {
    check(Family::Clique, &[Shape::Packing, Shape::Knapsacks]);
}

#[test]
fn zero_half_cuts_keep_every_solution() {
    check(Family::ZeroHalf, &[Shape::Packing, Shape::Knapsacks, Shape::Wild]);
}

#[test]
fn implied_bounds_keep_every_solution() {
    check(Family::ImpliedBound, &[Shape::Wild, Shape::Flows]);
}

#[test]
fn simplifying_keeps_the_solutions_and_adds_none() {
    let cases = 600;
    let mut changed = 0;
    for seed in 0..cases {
        let random = &mut Rng::with_seed(seed);
        let mut case = Case::new(
            random,
            [Shape::Wild, Shape::Knapsacks, Shape::Flows, Shape::Packing][seed as usize % 4],
        );
        let mut programme = case.programme();
        programme.solve(Limits::NONE);
        programme.cut(Round::Root, 100_000);
        if random.bool() {
            let column = random.usize(..case.integers);
            let value = random.i64(case.windows[column].0..=case.windows[column].1);
            case.windows[column] = (value, value);
            programme.narrow(column, value as f64, value as f64);
        }
        let solutions = case.solutions();
        case.probe(&mut programme, &solutions, random);
        changed += u64::from(programme.simplify());
        let rows = || programme.pool.entries.iter().map(|entry| &entry.row);
        assert_kept(rows(), &solutions, seed);
        for _ in 0..50 {
            let eighths = case
                .windows
                .iter()
                .enumerate()
                .map(|(column, &(min, max))| random.i64(min..=max) * 8 / case.unit(column));
            let point =
                Solution { denominator: 8, ..Solution::whole(&eighths.collect::<Vec<_>>()) };
            let is_solution = case.rows.iter().all(|row| point.satisfies(row));
            assert!(
                is_solution || !rows().all(|row| point.satisfies(row)),
                "seed {seed}: {point:?} has become a solution"
            );
        }
    }
    assert!(changed > cases / 2, "only {changed} changed");
}

const BINARY: Range = Range { min: 0.0, max: 1.0, is_integer: true };

fn at_most(terms: &[(usize, i64)], upper: i128) -> Row {
    Row { terms: terms.to_vec(), lower: None, upper: Some(upper) }
}

fn rows_of(programme: &Programme) -> Vec<Row> {
    programme.pool.entries.iter().map(|entry| entry.row.clone()).collect()
}

#[test]
fn pairs_merge_into_a_clique() {
    let rows = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]
        .map(|(a, b)| at_most(&[(a, 1), (b, 1)], 1));
    let programme = Programme::new(vec![BINARY; 4], vec![0.0; 4], rows.to_vec(), Vec::new());
    assert_eq!(rows_of(&programme), [at_most(&[(0, 1), (1, 1), (2, 1), (3, 1)], 1)]);
}

#[test]
fn a_big_m_shrinks_to_the_implied_bound() {
    let ranges = vec![Range { min: 0.0, max: 100.0, is_integer: false }, BINARY];
    let mut programme = Programme::new(
        ranges,
        vec![0.0; 2],
        vec![at_most(&[(0, 1), (1, 1_000_000)], 1_000_000)],
        Vec::new(),
    );
    assert_eq!(rows_of(&programme), [at_most(&[(0, 1), (1, 100)], 100)]);
    programme.imply(1, false, 0, 0.0, 7.0);
    assert!(programme.simplify());
    assert_eq!(rows_of(&programme), [at_most(&[(0, 1), (1, 7)], 7)]);
}

#[test]
fn contradictory_rows_end_with_a_ray() {
    let odd = Row { terms: vec![(0, 2), (1, 2)], lower: Some(1), upper: Some(1) };
    let mut programme = Programme::new(vec![BINARY; 2], vec![1.0; 2], vec![odd], Vec::new());
    assert_eq!(programme.solve(Limits::NONE), Status::Infeasible);
    assert!(
        matches!(programme.multipliers().collect::<Vec<_>>()[..], [(row, ..0.0)] if *row == Row::contradiction())
    );
}

/// As costs change, rows come and go. Each optimum satisfies all of them, and its multipliers prove it.
#[test]
fn lazy_rows_give_proven_optima() {
    let (random, columns) = (&mut Rng::with_seed(0), 12);
    let mut row = || {
        let terms: Vec<_> = (0..columns)
            .map(|column| (column, random.i64(-20..20)))
            .filter(|term| term.1 % 3 != 0)
            .collect();
        at_most(&terms, random.i128(40..200))
    };
    let rows: Vec<Row> = (0..1500).map(|_| row()).collect();
    let mut ranges = vec![Range { min: -9.0, max: 9.0, is_integer: true }; columns];
    (ranges[3].min, ranges[3].max) = (1.0, 1.0);
    let mut programme =
        Programme::new(ranges.clone(), vec![0.0; columns], rows.clone(), Vec::new());
    let mut has_shrunk = false;
    for _ in 0..200 {
        let (costs, before): (Vec<f64>, _) =
            ((0..columns).map(|_| random.f64() - 0.3).collect(), programme.row_count());
        programme.set_costs(&costs);
        assert_eq!(programme.solve(Limits::NONE), Status::Optimal);
        has_shrunk |= programme.row_count() < before;
        assert!(
            rows.iter()
                .all(|row| row.activity(programme.values()) < row.upper.unwrap() as f64 + 1e-4)
        );
        let (mut reduced, mut bound) = (costs, 0.0);
        for (row, multiplier) in programme.multipliers() {
            bound +=
                multiplier * if multiplier > 0.0 { row.lower } else { row.upper }.unwrap() as f64;
            row.terms.iter().for_each(|&(column, a)| reduced[column] -= multiplier * a as f64);
        }
        bound += reduced
            .iter()
            .zip(&ranges)
            .map(|(cost, range)| (cost * range.min).min(cost * range.max))
            .sum::<f64>();
        assert!((bound - programme.objective()).abs() < 1e-5);
    }
    assert!(has_shrunk && programme.row_count() < rows.len() / 2);
}

#[test]
fn products_with_doubles_round_down() {
    // The double nearest to a tenth is above it, and that nearest to three tenths below.
    assert_eq!(
        [product_below(10, 0.1), product_below(-10, 0.1), product_below(10, 0.3)],
        [Some(1), Some(-2), Some(2)]
    );
    assert_eq!([product_below(-1, 1e-300), product_below(1, f64::INFINITY)], [Some(-1), None]);
    assert!(((3 << 88) - (1 << 42)..=3 << 88).contains(&product_below(1 << 90, 0.75).unwrap()));
}
