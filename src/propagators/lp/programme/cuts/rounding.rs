//! Complemented mixed-integer rounding of a knapsack (Marchand and Wolsey, "Aggregation and mixed integer
//! rounding to solve MIPs", 2001). Doubles choose the divisor and the items to complement.

use super::super::exact::{real, times};
use super::knapsack::{Derived, Kind, Knapsack};
use super::point::{Harvest, MIN_EFFICACY};

const MAX_DIVISORS: usize = 8;
const MAX_COMPLEMENTS: usize = 12;
/// The capacity, once divided, must be this far from a whole number.
const MIN_FRACTION: f64 = 0.01;

/// An integer item in doubles.
struct Term {
    item: usize,
    weight: f64,
    value: f64,
    norm: f64,
}

/// The knapsack in doubles.
struct Sketch {
    /// The integers that are not zero at the point, and those that are.
    inside: Vec<Term>,
    outside: Vec<Term>,
    capacity: f64,
    /// Of the continuous items with negative weights.
    continuous_value: f64,
    continuous_square: f64,
    steps: usize,
}

impl Sketch {
    fn new(knapsack: &Knapsack) -> Self {
        let (mut inside, mut outside) = (Vec::new(), Vec::new());
        let (mut continuous_value, mut continuous_square) = (0.0, 0.0);
        for (at, item) in knapsack.items.iter().enumerate() {
            if item.kind != Kind::Continuous {
                let terms = if item.is_inside() { &mut inside } else { &mut outside };
                terms.push(Term {
                    item: at,
                    weight: real(item.weight),
                    value: item.value,
                    norm: item.norm,
                });
            } else if item.weight < 0 {
                continuous_value += item.value;
                continuous_square += item.norm * item.norm;
            }
        }
        let (capacity, steps) = (real(knapsack.capacity), 10 + 2 * knapsack.items.len());
        Self { inside, outside, capacity, continuous_value, continuous_square, steps }
    }

    /// The efficacy of rounding by this divisor, if it beats `best`.
    fn efficacy(&mut self, divisor: f64, best: f64) -> Option<f64> {
        let inverse = 1.0 / divisor;
        let quotient = self.capacity * inverse;
        let rest = quotient - floor(quotient);
        if !(MIN_FRACTION..1.0 - MIN_FRACTION).contains(&rest) || quotient.abs() > 1e11 {
            return None;
        }
        let slope = 1.0 / (1.0 - rest);
        let rounded = |term: &Term| {
            let whole = floor(term.weight * inverse);
            whole + (term.weight * inverse - whole - rest).max(0.0) * slope
        };
        let mut violation = -floor(quotient) - self.continuous_value * inverse * slope;
        let mut square = self.continuous_square * (inverse * slope).powi(2);
        for term in &self.inside {
            violation += rounded(term) * term.value;
            square += (rounded(term) * term.norm).powi(2);
        }
        self.steps += 3 + self.inside.len() / 2;
        if violation <= best * square.sqrt() || violation < 1e-3 {
            return None;
        }
        self.steps += self.outside.len() / 2;
        square += self.outside.iter().map(|term| (rounded(term) * term.norm).powi(2)).sum::<f64>();
        Some(violation / square.sqrt().max(1e-9)).filter(|&efficacy| efficacy > best * 1.0001)
    }

    fn complement(&mut self, at: usize, max: f64) {
        let term = &mut self.inside[at];
        self.capacity -= term.weight * max;
        (term.weight, term.value) = (-term.weight, max - term.value);
    }
}

/// Faster than the library's on processors without an instruction for it.
fn floor(value: f64) -> f64 {
    let whole = value as i64 as f64;
    if whole > value { whole - 1.0 } else { whole }
}

/// The best rounding that the heuristic finds, if its efficacy is above `to_beat`.
pub(super) fn best_rounding(
    knapsack: &Knapsack,
    harvest: &mut Harvest,
    to_beat: f64,
) -> Option<Derived> {
    let mut sketch = Sketch::new(knapsack);
    let choice = choose(knapsack, &mut sketch).filter(|choice| choice.0 > to_beat);
    harvest.spend(sketch.steps);
    let (_, divisor, complemented) = choice?;
    harvest.spend(5 * knapsack.items.len());
    round(knapsack, divisor, &complemented)
}

/// The efficacy, the divisor and the items to complement.
fn choose(knapsack: &Knapsack, sketch: &mut Sketch) -> Option<(f64, i128, Vec<usize>)> {
    // Narrow items first, and of those the furthest from their bounds.
    let merit = |term: &Term| {
        knapsack.items[term.item].max.map_or(0.0, |max| term.value / (max as f64).powi(2).max(1.0))
    };
    sketch.inside.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
    let largest = sketch.inside.iter().map(|term| term.weight.abs()).fold(0.0, f64::max);
    let mut divisors = Vec::new();
    for term in sketch.inside.iter().filter(|term| term.weight.abs() > 1e-6 * largest) {
        let divisor = knapsack.items[term.item].weight.abs();
        if divisors.len() < MAX_DIVISORS && !divisors.contains(&divisor) {
            divisors.push(divisor);
        }
    }
    let (mut best, mut chosen) = (MIN_EFFICACY, None);
    let mut consider = |divisor: i128| {
        if let Some(efficacy) = sketch.efficacy(real(divisor.max(1)), best) {
            (best, chosen) = (efficacy, Some(divisor.max(1)));
        }
        chosen
    };
    let first = divisors.into_iter().filter_map(&mut consider).last()?;
    let divisor = [first / 2, first / 4, first / 8].into_iter().filter_map(&mut consider).last()?;

    let mut complemented = Vec::new();
    for at in 0..sketch.inside.len().min(MAX_COMPLEMENTS) {
        let item = sketch.inside[at].item;
        let Some(max) = knapsack.items[item].max.filter(|&max| max < 1_000_000) else { continue };
        sketch.complement(at, max as f64);
        if let Some(efficacy) = sketch.efficacy(real(divisor), best) {
            best = efficacy;
            complemented.push(item);
        } else {
            sketch.complement(at, max as f64);
        }
    }
    Some((best, divisor, complemented))
}

/// The rounding inequality, exactly. It is multiplied by `divisor - remainder`, which makes it whole and
/// leaves the weights of continuous items as they are.
pub(super) fn round(knapsack: &Knapsack, divisor: i128, complemented: &[usize]) -> Option<Derived> {
    let max = |at: usize| knapsack.items[at].max.map(i128::from);
    let mut capacity = knapsack.capacity;
    for &at in complemented {
        capacity -= times(knapsack.items[at].weight, max(at)?)?;
    }
    let remainder = capacity.rem_euclid(divisor);
    let rounded = |weight: i128| {
        let quotient = weight.div_euclid(divisor);
        quotient * (divisor - remainder) + (weight - quotient * divisor - remainder).max(0)
    };
    let coefficients = knapsack.items.iter().map(|item| match item.kind {
        Kind::Continuous => Some(item.weight.min(0)),
        Kind::Integer => Some(rounded(item.weight)),
        Kind::Free => (item.weight % divisor == 0).then(|| rounded(item.weight)),
    });
    let (mut coefficients, mut bound) =
        (coefficients.collect::<Option<Vec<i128>>>()?, rounded(capacity));
    for &at in complemented {
        coefficients[at] = -rounded(-knapsack.items[at].weight);
        bound += times(coefficients[at], max(at)?)?;
    }
    Some(knapsack.derive(coefficients, bound))
}
