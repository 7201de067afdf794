//! Geometric-mean scaling, then equilibration of the rows (Tomlin, "On scaling linear programming
//! problems", 1975). All factors are powers of two, so scaling rounds nothing.

use super::programme::Programme;
use super::sparse::Entry;

const PASSES: usize = 4;
/// Columns are left alone if all coefficients are within this factor of one.
const WELL_SCALED: f64 = 16.0;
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

/// The least and the greatest of some magnitudes.
#[derive(Clone, Copy)]
struct Spread(f64, f64);

impl Spread {
    const EMPTY: Self = Self(f64::INFINITY, 0.0);

    fn of(values: impl Iterator<Item = f64>) -> Self {
        values.fold(Self::EMPTY, Self::with)
    }

    fn with(self, value: f64) -> Self {
        let value = value.abs();
        Self(
            if value < self.0 { value } else { self.0 },
            if value > self.1 { value } else { self.1 },
        )
    }

    /// The geometric mean of the two. A negligible coefficient must not drag it down.
    fn middle(self) -> f64 {
        if self.1 > 0.0 { self.0.max(1e-8 * self.1).sqrt() * self.1.sqrt() } else { 1.0 }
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
        let Spread(least, greatest) = Spread::of(programme.rows.entries().iter().map(|e| e.value));
        if least * WELL_SCALED < 1.0 || greatest > WELL_SCALED {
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
        let Spread(_, greatest) = Spread::of(row.iter().map(|e| e.value * columns[e.index()]));
        let unit = if greatest > 0.0 { power_of_two(greatest) } else { 1.0 };
        self.rows.push(unit);
        let inverse = 1.0 / unit;
        row.iter().map(move |e| Entry::new(e.index(), e.value * columns[e.index()] * inverse))
    }

    /// Brings the typical cost near one.
    pub(super) fn fit_objective(&mut self, costs: &[f64]) {
        let scaled = costs.iter().zip(&self.columns).map(|(cost, unit)| (cost * unit).abs());
        let (mut count, mut logarithms, mut greatest) = (0, 0, 0.0_f64);
        for cost in scaled.filter(|&cost| cost > 0.0) {
            count += 1;
            // The bits of a float are close to its logarithm.
            logarithms += u128::from(cost.to_bits());
            greatest = greatest.max(cost);
        }
        self.objective = logarithms.checked_div(count).map_or(1.0, |mean| {
            power_of_two(f64::from_bits(mean as u64).max(greatest / LARGEST_COST))
        });
    }
}

fn geometric_pass(programme: &Programme, columns: &mut [f64]) {
    let mut spreads = vec![Spread::EMPTY; columns.len()];
    for row in (0..programme.rows.len()).map(|row| programme.rows.get(row)) {
        let factor = 1.0 / Spread::of(row.iter().map(|e| e.value * columns[e.index()])).middle();
        row.iter().for_each(|e| spreads[e.index()] = spreads[e.index()].with(e.value * factor));
    }
    for (unit, spread) in columns.iter_mut().zip(spreads) {
        *unit = (1.0 / spread.middle()).clamp(1.0 / COLUMN_LIMIT, COLUMN_LIMIT);
    }
}
