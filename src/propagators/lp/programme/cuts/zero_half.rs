//! Zero-half cuts (Caprara and Fischetti, "{0, 1/2}-Chvátal-Gomory cuts", 1996). If a sum of nearly tight
//! rows has even coefficients and an odd bound, half of it can be rounded down. Such sums are sought by
//! Gaussian elimination modulo two (Koster, Zymolka and Kutschka, 2009).

use rustc_hash::FxHashSet;

use super::bits::Bits;
use super::knapsack::Knapsack;
use super::point::{EPSILON, Harvest, Point};
use super::rounding::round;

const MAX_ROWS: usize = 1024;
const MAX_CUTS: usize = 100;
/// Slacks and odd columns may add up to this. From one on, the cut is not violated.
const MAX_LOSS: f64 = 0.9;
/// The parity of larger coefficients is an accident of rounding.
const MAX_COEFFICIENT: i64 = 1 << 16;

/// A sum of rows modulo two, with each column measured from its nearer bound.
#[derive(Clone)]
struct Parity {
    /// The odd columns, of those that are not at a bound.
    columns: Bits,
    /// Which of the chosen rows are in the sum.
    rows: Bits,
    is_odd: bool,
    slack: f64,
}

pub(super) fn separate(point: &Point, harvest: &mut Harvest) {
    let rows = choose_rows(point, harvest);
    let depth =
        |column: usize| point.distances(column).into_iter().fold(f64::INFINITY, f64::min).min(1.0);
    let odd_terms =
        |row: usize| point.rows[row].entry.row.terms.iter().filter(|term| term.1 % 2 != 0);
    let mut columns: Vec<usize> = rows
        .iter()
        .flat_map(|&row| odd_terms(row))
        .map(|term| term.0)
        .filter(|&column| depth(column) > EPSILON)
        .collect();
    columns.sort_unstable();
    columns.dedup();
    columns.sort_by(|&a, &b| depth(b).total_cmp(&depth(a)));
    let mut positions = vec![None; point.ranges.len()];
    columns.iter().enumerate().for_each(|(position, &column)| positions[column] = Some(position));
    let depths: Vec<f64> = columns.iter().map(|&column| depth(column)).collect();

    let mut sums = Vec::with_capacity(rows.len());
    for (at, &row) in rows.iter().enumerate() {
        let (activity, entry) = (point.rows[row], point.rows[row].entry);
        let bound = if activity.is_nearer_upper() { entry.row.upper } else { entry.row.lower };
        let is_odd = bound.is_some_and(|bound| bound % 2 != 0);
        let mut sum = Parity {
            columns: Bits::new(columns.len()),
            rows: Bits::new(rows.len()),
            is_odd,
            slack: activity.slack(),
        };
        sum.rows.insert(at);
        for &(column, _) in odd_terms(row) {
            let ([down, up], range) = (point.distances(column), point.ranges[column]);
            let end = if up < down { range.max } else { range.min };
            sum.is_odd ^= end.is_finite() && end as i64 % 2 != 0;
            positions[column].into_iter().for_each(|position| sum.columns.insert(position));
        }
        sums.push(sum);
    }
    for members in eliminate(sums, &depths, harvest) {
        let sign = |row: usize| if point.rows[row].is_nearer_upper() { 1 } else { -1 };
        let multipliers: Vec<(usize, i128)> =
            members.ones().map(|at| (rows[at], sign(rows[at]))).collect();
        if !harvest.is_over()
            && let Some(knapsack) = Knapsack::new(point, harvest, &multipliers, false)
            && let Some(cut) = round(&knapsack, 2 * knapsack.unit, &[])
        {
            harvest.spend(5 * knapsack.items.len());
            knapsack.offer(point, harvest, &cut);
        }
    }
}

/// The integer rows with little slack and a fractional column, tightest and then shortest first.
fn choose_rows(point: &Point, harvest: &mut Harvest) -> Vec<usize> {
    let mut rows = Vec::new();
    for row in harvest.rotation(point.rows.len()) {
        let (activity, entry) = (point.rows[row], point.rows[row].entry);
        if rows.len() == MAX_ROWS || harvest.is_over() {
            break;
        }
        if entry.is_integral
            && entry.largest <= MAX_COEFFICIENT
            && activity.slack() < MAX_LOSS
            && point.has_fraction(harvest, row)
        {
            harvest.spend(30 + entry.row.terms.len());
            rows.push(row);
        }
    }
    rows.sort_by_key(|&row| {
        ((point.rows[row].slack() / EPSILON) as u64, point.rows[row].entry.row.terms.len())
    });
    rows
}

/// Eliminates the columns, deepest first, and returns the sets of rows that were violated on the way, best first.
fn eliminate(mut sums: Vec<Parity>, depths: &[f64], harvest: &mut Harvest) -> Vec<Bits> {
    let deadline = harvest.steps.midpoint(harvest.deadline);
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut inspect = |sum: &Parity| {
        let mut loss = sum.slack;
        let is_small = |column: usize| {
            loss += depths[column];
            loss < MAX_LOSS
        };
        if sum.is_odd
            && sum.slack < MAX_LOSS
            && sum.columns.ones().all(is_small)
            && seen.insert(sum.rows.clone())
        {
            found.push((loss + 0.01 * sum.rows.ones().count() as f64, sum.rows.clone()));
        }
    };
    sums.iter().for_each(&mut inspect);
    let cost = 4 + (depths.len() + sums.len()) / 512;
    for (column, &depth) in depths.iter().enumerate() {
        harvest.spend(sums.len() / 2);
        if harvest.steps >= deadline {
            break;
        }
        let holders = (0..sums.len()).filter(|&at| sums[at].columns.contains(column));
        let Some(at) = holders.min_by_key(|&at| (sums[at].slack / EPSILON) as u64) else {
            continue;
        };
        let pivot = sums[at].clone();
        if pivot.slack >= depth {
            continue;
        }
        // The column is now odd in the pivot alone, so it counts as that sum's slack.
        sums[at].columns.remove(column);
        sums[at].slack += depth;
        for sum in sums.iter_mut().filter(|sum| sum.columns.contains(column)) {
            sum.columns.toggle(&pivot.columns);
            sum.rows.toggle(&pivot.rows);
            sum.is_odd ^= pivot.is_odd;
            sum.slack += pivot.slack;
            harvest.spend(cost);
            inspect(sum);
        }
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.into_iter().take(MAX_CUTS).map(|found| found.1).collect()
}
