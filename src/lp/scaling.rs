//! Geometric-mean scaling, then equilibration of the rows (Tomlin, "On scaling linear programming
//! problems", 1975). All factors are powers of two, so scaling rounds nothing.

use super::programme::Programme;
use super::sparse::Entry;

const PASSES: usize = 4;
/// Columns are left alone if all coefficients are within this factor of one.
const WELL_SCALED: f64 = 16.0;
/// A coefficient so much smaller than the greatest of its row has no say in the scales.
const NEGLIGIBLE: f64 = 1e-6;
/// No column is scaled by more, either way.
const COLUMN_LIMIT: f64 = 1024.0 * 1024.0;
/// The most that a scaled cost may be, so that its rounding error is below the tolerance.
const LARGEST_COST: f64 = 1e6;

/// The power of two nearest to a positive number, within a range whose products cannot overflow.
pub(super) fn power_of_two(value: f64) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    if value.is_nan() {
        return 1.0;
    }
    f64::from_bits((value.clamp(1e-150, 1e150) * std::f64::consts::SQRT_2).to_bits() & EXPONENT)
}

fn greatest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |greatest, value| value.abs().max(greatest))
}

/// A rough geometric mean of magnitudes: the bits of a float are close to its logarithm.
#[derive(Clone, Copy, Default)]
struct Mean {
    logarithms: u64,
    count: u64,
}

impl Mean {
    fn of(values: impl Iterator<Item = f64>) -> f64 {
        values.fold(Self::default(), Self::with).get()
    }

    fn with(self, value: f64) -> Self {
        let logarithm = value.abs().to_bits() >> 32;
        Self { logarithms: self.logarithms + logarithm, count: self.count + 1 }
    }

    fn get(self) -> f64 {
        self.logarithms.checked_div(self.count).map_or(1.0, |mean| f64::from_bits(mean << 32))
    }
}

/// What one scaled unit of each thing is worth to the caller.
#[derive(Clone, Debug)]
pub(super) struct Scaling {
    pub(super) columns: Vec<f64>,
    pub(super) rows: Vec<f64>,
    pub(super) objective: f64,
}

impl Default for Scaling {
    fn default() -> Self {
        Self { columns: Vec::new(), rows: Vec::new(), objective: 1.0 }
    }
}

impl Scaling {
    /// Scales the columns. The rows follow one by one, in `push_row`.
    pub(super) fn new(programme: &Programme) -> Self {
        let mut columns = vec![1.0; programme.costs.len()];
        let usual = 1.0 / WELL_SCALED..=WELL_SCALED;
        if !programme.rows.entries().iter().all(|entry| usual.contains(&entry.value.abs())) {
            (0..PASSES).for_each(|_| geometric_pass(programme, &mut columns));
            columns.iter_mut().for_each(|unit| *unit = power_of_two(*unit));
        }
        Self { columns, ..Self::default() }
    }

    /// Gives the next row a largest coefficient near one, and returns it scaled.
    pub(super) fn push_row<'a>(
        &'a mut self,
        row: &'a [Entry],
    ) -> impl Iterator<Item = Entry> + Clone + 'a {
        let columns = &self.columns;
        let greatest = greatest(row.iter().map(|e| e.value * columns[e.index()]));
        let unit = if greatest > 0.0 { power_of_two(greatest) } else { 1.0 };
        self.rows.push(unit);
        let inverse = 1.0 / unit;
        row.iter().map(move |e| Entry::new(e.index(), e.value * columns[e.index()] * inverse))
    }

    /// Brings the typical cost near one.
    pub(super) fn fit_objective(&mut self, costs: &[f64]) {
        let scaled = costs.iter().zip(&self.columns).map(|(cost, unit)| cost * unit);
        let typical = Mean::of(scaled.clone().filter(|&cost| cost != 0.0));
        self.objective = power_of_two(typical.max(greatest(scaled) / LARGEST_COST));
    }
}

fn geometric_pass(programme: &Programme, columns: &mut [f64]) {
    let mut means = vec![Mean::default(); columns.len()];
    for row in (0..programme.rows.len()).map(|row| programme.rows.get(row)) {
        let scaled = |entry: &&Entry| entry.value * columns[entry.index()];
        let least = NEGLIGIBLE * greatest(row.iter().map(|entry| scaled(&entry)));
        let entries = row.iter().filter(|entry| scaled(entry).abs() >= least);
        let factor = 1.0 / Mean::of(entries.clone().map(|entry| scaled(&entry)));
        entries.for_each(|e| means[e.index()] = means[e.index()].with(e.value * factor));
    }
    for (unit, mean) in columns.iter_mut().zip(means) {
        *unit = (1.0 / mean.get()).clamp(1.0 / COLUMN_LIMIT, COLUMN_LIMIT);
    }
}
