//! A sum of rows as a mixed knapsack, `sum(weight * item) = capacity`, from which cuts are rounded or lifted.
//!
//! An item is how far a column or a row is from one of its bounds, so it is never negative. Bounds are
//! chosen as in Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs", 2001.
//! A continuous item takes in its coefficient, so that the bound can be rounded outwards to a whole
//! number: `3x` with `x >= 0.5` becomes the item `3x - 1`, with weight one.

use super::super::exact::{Inequality, bits, common_denominator, product_above, real, times};
use super::point::{EPSILON, Harvest, Point, VariableBound};

/// The length of the largest product when multipliers are not simple fractions.
const SUM_BITS: i32 = 70;
/// A sum is scaled up to this length, so that rounding a bound costs nothing, and divisors can be halved.
const FINE_BITS: u32 = 40;

#[derive(Clone, Copy, Debug)]
enum Source {
    Column(usize),
    /// The activity of one of the point's rows.
    Row(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Continuous,
    Integer,
    /// An integer without bounds: the only item that can be negative.
    Free,
}

/// `factor * source + offset + swing * switch`.
#[derive(Clone, Debug)]
pub(super) struct Item {
    source: Source,
    factor: i128,
    offset: i128,
    switch: Option<(usize, i128)>,
    pub(super) kind: Kind,
    pub(super) weight: i128,
    /// The most that an integer item can be.
    pub(super) max: Option<i64>,
    pub(super) value: f64,
    /// The length of its coefficients on the columns.
    pub(super) norm: f64,
}

impl Item {
    /// Whether it is an integer strictly between its bounds.
    pub(super) fn is_inside(&self) -> bool {
        self.kind == Kind::Free || (self.kind == Kind::Integer && self.value > EPSILON)
    }
}

/// `sum(coefficient * item) <= bound`, with an estimate of its efficacy.
pub(super) struct Derived {
    pub(super) coefficients: Vec<i128>,
    pub(super) bound: i128,
    pub(super) efficacy: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Knapsack {
    pub(super) items: Vec<Item>,
    pub(super) capacity: i128,
    /// How much the capacity has been raised, because equations may be off by their rounding.
    error: i128,
    /// The power of two by which the sum was scaled up.
    pub(super) unit: i128,
    /// Whether some column is as near to a variable bound as to its own, so that its sign chose between them.
    pub(super) has_tie: bool,
}

/// Whole multipliers in nearly the given proportions. They are exact if those are simple fractions, and
/// then the columns that should cancel do.
pub(super) fn whole_multipliers(point: &Point, multipliers: &[(usize, f64)]) -> Vec<(usize, i128)> {
    let size =
        |&(row, multiplier): &(usize, f64)| multiplier.abs() * point.rows[row].entry.largest as f64;
    let largest = multipliers.iter().map(size).fold(0.0, f64::max);
    let significant = multipliers.iter().filter(|multiplier| size(multiplier) > 1e-11 * largest);
    let unit =
        significant.clone().map(|multiplier| multiplier.1.abs()).fold(f64::INFINITY, f64::min);
    let finest = 2f64.powi(SUM_BITS) / largest;
    let ratios = significant.clone().map(|multiplier| multiplier.1 / unit);
    let scale = common_denominator(ratios, 1e-12, (finest * unit).min(1e9))
        .map_or(finest, |common| common / unit);
    let whole = significant.map(|&(row, multiplier)| (row, (multiplier * scale).round() as i128));
    whole.filter(|multiplier| multiplier.1 != 0).collect()
}

impl Knapsack {
    /// Adds up the rows, each with its slack. Nothing if a number gets too long, or a continuous column has no bound.
    pub(super) fn new(
        point: &Point,
        harvest: &mut Harvest,
        multipliers: &[(usize, i128)],
        uses_variable_bounds: bool,
    ) -> Option<Self> {
        let length = |&(row, multiplier): &(usize, i128)| {
            bits(multiplier) + bits(point.rows[row].entry.largest.into())
        };
        let shift = FINE_BITS.saturating_sub(multipliers.iter().map(length).max()?);
        let mut knapsack = Self { unit: 1 << shift, ..Self::default() };
        harvest.sum.clear();
        for &(row, multiplier) in multipliers {
            let entry = point.rows[row].entry;
            harvest.spend(10 + entry.row.terms.len() / 2);
            harvest.sum.add_row(multiplier << shift, &entry.row, entry.largest)?;
            knapsack.add_slack(point, row, -(multiplier << shift))?;
        }
        let mut terms = harvest.sum.take();
        harvest.spend(20 + 5 * terms.len());
        knapsack.items.reserve(terms.len());
        // Variable bounds change the coefficients of 0-1 columns, so those come last.
        for &(column, a) in &terms {
            if point.ranges[column].is_binary() {
                harvest.sum.add(column, a);
            } else if let Some((switch, change)) =
                knapsack.add_column(point, column, a, uses_variable_bounds)?
            {
                harvest.sum.add(switch, change);
            }
        }
        terms = harvest.sum.take();
        for (column, a) in terms {
            knapsack.add_column(point, column, a, false)?;
        }
        Some(knapsack)
    }

    fn add_slack(&mut self, point: &Point, row: usize, a: i128) -> Option<()> {
        let (activity, entry) = (point.rows[row], point.rows[row].entry);
        let (sign, bound) =
            if activity.is_nearer_upper() { (-1, entry.row.upper?) } else { (1, entry.row.lower?) };
        self.capacity -= times(a, bound)?;
        if entry.is_equation {
            let error = times(a.abs(), entry.row.upper? - entry.row.lower?)?;
            self.capacity += error;
            self.error += error;
        } else {
            let size = if entry.is_integral { 1 } else { a.abs() };
            let width = entry
                .row
                .upper
                .zip(entry.row.lower)
                .and_then(|(upper, lower)| (upper - lower).try_into().ok());
            self.items.push(Item {
                source: Source::Row(row),
                factor: sign * size,
                offset: -times(sign * size, bound)?,
                switch: None,
                kind: if entry.is_integral { Kind::Integer } else { Kind::Continuous },
                weight: sign * if entry.is_integral { a } else { a.signum() },
                max: width.filter(|_| entry.is_integral),
                value: if activity.is_tight() { 0.0 } else { activity.slack() * real(size) },
                norm: entry.norm * real(size),
            });
        }
        Some(())
    }

    /// Adds the term `a * column`. If it uses a variable bound, it returns the term that is left over on the switch.
    fn add_column(
        &mut self,
        point: &Point,
        column: usize,
        a: i128,
        uses_variable_bounds: bool,
    ) -> Option<Option<(usize, i128)>> {
        let range = point.ranges[column];
        let (is_upper, distance, variable) = nearest_bound(point, column, a, uses_variable_bounds);
        let is_tied = |bound: &VariableBound| {
            point.distances(column).iter().any(|own| (own - bound.distance).abs() < EPSILON)
        };
        self.has_tie |=
            uses_variable_bounds && point.variable_bounds[column].iter().flatten().any(is_tied);
        let is_free = distance.is_infinite();
        if is_free && !range.is_integer {
            return None;
        }
        let (sign, end) = if is_upper { (-1, range.max) } else { (1, range.min) };
        let (size, weight) =
            if range.is_integer { (1, sign * a) } else { (a.abs(), sign * a.signum()) };
        let factor = sign * size;
        let offset = if is_free {
            0
        } else {
            product_above(-factor, variable.map_or(end, |bound| bound.ends[0]))?
        };
        let switch = match variable {
            Some(bound) => Some((bound.switch, product_above(-factor, bound.ends[1])? - offset)),
            None => None,
        };
        self.capacity += times(weight, offset)?;
        if range.min != range.max || range.min.fract() != 0.0 {
            let width = range.max - range.min;
            self.items.push(Item {
                source: Source::Column(column),
                factor,
                offset,
                switch,
                kind: match (is_free, range.is_integer) {
                    (true, _) => Kind::Free,
                    (false, true) => Kind::Integer,
                    (false, false) => Kind::Continuous,
                },
                weight,
                max: (range.is_integer && width.is_finite() && switch.is_none())
                    .then_some(width as i64),
                value: if is_free {
                    sign as f64 * point.values[column]
                } else {
                    distance * real(size)
                },
                norm: real(size),
            });
        }
        match switch {
            Some((switch, swing)) => Some(Some((switch, -times(weight, swing)?))),
            None => Some(None),
        }
    }

    /// Being an equation, it can be read either way.
    pub(super) fn negate(&mut self) {
        self.capacity = 2 * self.error - self.capacity;
        self.items.iter_mut().for_each(|item| item.weight = -item.weight);
    }

    pub(super) fn derive(&self, coefficients: Vec<i128>, bound: i128) -> Derived {
        let (mut violation, mut square) = (-real(bound), 0.0);
        for (item, &coefficient) in
            self.items.iter().zip(&coefficients).filter(|(_, coefficient)| **coefficient != 0)
        {
            violation += real(coefficient) * item.value;
            square += (real(coefficient) * item.norm).powi(2);
        }
        Derived { coefficients, bound, efficacy: violation / square.sqrt().max(1.0) }
    }

    /// Writes an inequality on the items in terms of the columns, and offers it as a cut.
    pub(super) fn offer(&self, point: &Point, harvest: &mut Harvest, derived: &Derived) -> bool {
        self.expand(point, harvest, derived)
            .is_some_and(|cut| harvest.offer(point, cut, point.max_terms))
    }

    fn expand(
        &self,
        point: &Point,
        harvest: &mut Harvest,
        derived: &Derived,
    ) -> Option<Inequality> {
        let mut bound = derived.bound;
        harvest.sum.clear();
        harvest.spend(2 * self.items.len());
        for (item, &coefficient) in
            self.items.iter().zip(&derived.coefficients).filter(|term| *term.1 != 0)
        {
            let factor = times(coefficient, item.factor)?;
            match item.source {
                Source::Column(column) => harvest.sum.add(column, factor),
                Source::Row(row) => {
                    let entry = point.rows[row].entry;
                    harvest.spend(entry.row.terms.len() / 2);
                    harvest.sum.add_row(factor, &entry.row, entry.largest)?;
                }
            }
            if let Some((switch, swing)) = item.switch {
                harvest.sum.add(switch, times(coefficient, swing)?);
            }
            bound -= times(coefficient, item.offset)?;
        }
        Some(Inequality { terms: harvest.sum.take(), bound })
    }
}

/// The bound to measure a column from: whether it is an upper one, its distance, and the variable bound if it is one.
fn nearest_bound(
    point: &Point,
    column: usize,
    a: i128,
    uses_variable_bounds: bool,
) -> (bool, f64, Option<VariableBound>) {
    let simple = point.distances(column);
    let is_upper = simple[1] < simple[0];
    let mut best = (is_upper, simple[usize::from(is_upper)], None);
    if !uses_variable_bounds {
        return best;
    }
    // An integer is worth more as it is, unless a variable bound is tight.
    let is_integer = point.ranges[column].is_integer;
    for (side, bound) in point.variable_bounds[column].iter().enumerate() {
        let Some(bound) = *bound else { continue };
        let distance = bound.distance.max(0.0);
        // On a tie, take the variable bound if the item then has a positive weight, and so leaves the cut.
        let wins_ties = (side == 0) == (a > 0);
        let margin = if wins_ties { -EPSILON } else { EPSILON };
        if distance + margin < best.1 && (!is_integer || distance < EPSILON) {
            best = (side == 1, distance, Some(bound));
        }
    }
    best
}
