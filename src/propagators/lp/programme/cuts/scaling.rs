//! Turns an exact inequality with long coefficients into a row that suits the simplex. Every change of a
//! coefficient is paid for in the bound, by the column's range, so the row stays valid.

use super::super::data::{Range, Row};
use super::super::exact::{Inequality, bits, common_denominator, most, real};

/// Coefficients are scaled down to this many bits. The rounding is then below the simplex's tolerances.
const MODEST_BITS: u32 = 30;
/// The largest coefficient is at most two to this power times the smallest.
const DYNAMISM_BITS: u32 = 20;
/// The largest coefficient that is tried for a cut that seems to be a multiple of a small whole one.
const SMALL: f64 = 20_000.0;

pub(super) fn to_modest_row(
    mut cut: Inequality,
    ranges: &[Range],
    values: &[f64],
    max_terms: usize,
) -> Option<Row> {
    drop_terms(&mut cut, ranges, |_, range| range.min == range.max && range.min.fract() == 0.0)?;
    let tiny = cut.largest() >> DYNAMISM_BITS;
    drop_terms(&mut cut, ranges, |a, range| a.abs() < tiny && most(-a, range).is_some())?;
    if cut.terms.len() > max_terms {
        return None;
    }
    cut.merge_terms();
    cut.clip(ranges);
    // What is still tiny has no bound to be dropped at, so it grows instead.
    let tiny = cut.largest() >> DYNAMISM_BITS;
    for (column, a) in cut.terms.iter_mut().filter(|term| term.1.abs() < tiny) {
        let new = if most(-*a, ranges[*column]).is_some() { 0 } else { a.signum() * tiny };
        cut.bound += most(new - *a, ranges[*column])?;
        *a = new;
    }
    cut.terms.retain(|term| term.1 != 0);
    cut.reduce(ranges, cut.largest() >> MODEST_BITS);
    if bits(cut.largest()) > MODEST_BITS {
        cut = as_small_whole(&cut, ranges, values).or_else(|| shifted(&cut, ranges, values))?;
        cut.reduce(ranges, 2);
    }
    cut.to_row().filter(|row| !row.terms.is_empty() || cut.bound < 0)
}

fn drop_terms(
    cut: &mut Inequality,
    ranges: &[Range],
    goes: impl Fn(i128, Range) -> bool,
) -> Option<()> {
    for (column, a) in cut.terms.iter_mut().filter(|term| goes(term.1, ranges[term.0])) {
        cut.bound += most(-std::mem::take(a), ranges[*column])?;
    }
    cut.terms.retain(|term| term.1 != 0);
    Some(())
}

/// The small whole cut that this one is a multiple of but for noise, if that is no less violated.
fn as_small_whole(cut: &Inequality, ranges: &[Range], values: &[f64]) -> Option<Inequality> {
    if !cut.is_integral(ranges) {
        return None;
    }
    let smallest = real(cut.terms.iter().map(|term| term.1.abs()).min()?);
    let ratios = cut.terms.iter().map(|term| real(term.1) / smallest);
    let denominator = common_denominator(ratios, 1e-8, SMALL * smallest / real(cut.largest()))?;
    let divisor = (smallest / denominator) as i128;
    let small = divided(cut, divisor, ranges, |_, a| (a + divisor / 2).div_euclid(divisor))?;
    let violation = |cut: &Inequality| {
        cut.terms.iter().map(|&(column, a)| real(a) * values[column]).sum::<f64>() - real(cut.bound)
    };
    (violation(&small) * real(divisor) >= 0.99 * violation(cut)).then_some(small)
}

/// Divides by a power of two, and rounds each coefficient the way that costs least at the point.
fn shifted(cut: &Inequality, ranges: &[Range], values: &[f64]) -> Option<Inequality> {
    let shift = bits(cut.largest()) - MODEST_BITS;
    divided(cut, 1 << shift, ranges, |column, a| {
        let is_nearer_min =
            values[column] - ranges[column].min <= ranges[column].max - values[column];
        if is_nearer_min { a >> shift } else { -(-a >> shift) }
    })
}

fn divided(
    cut: &Inequality,
    divisor: i128,
    ranges: &[Range],
    quotient: impl Fn(usize, i128) -> i128,
) -> Option<Inequality> {
    let mut result = Inequality { terms: Vec::with_capacity(cut.terms.len()), bound: cut.bound };
    for &(column, a) in &cut.terms {
        let new = quotient(column, a);
        result.bound += most(new * divisor - a, ranges[column])?;
        result.terms.extend((new != 0).then_some((column, new)));
    }
    let round_up = if result.is_integral(ranges) { 0 } else { divisor - 1 };
    result.bound = (result.bound + round_up).div_euclid(divisor);
    Some(result)
}
