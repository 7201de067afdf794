//! Bounds reasoning on maximum, minimum, absolute value, product and array look-up. Each is exact
//! once its variables are fixed.

use num_integer::Integer;

use super::domains::{Domains, Narrowed};
use crate::model::{IntSet, Var};
use crate::presolve::draft::Infeasible;

/// `sign * result` is the maximum of `sign * var` over `vars`.
pub(super) fn extremum(
    domains: &mut Domains<'_>,
    vars: &[Var],
    result: Var,
    sign: i128,
) -> Narrowed {
    let orient = |min: i128, max: i128| if sign > 0 { (min, max) } else { (-max, -min) };
    let bounds = |domains: &Domains<'_>, var| {
        let (min, max) = domains.bounds(var);
        orient(min.into(), max.into())
    };
    let clamp = |domains: &mut Domains<'_>, var, min, max| {
        let (min, max) = orient(min, max);
        domains.clamp(var, min, max)
    };
    domains.steps += 3 * vars.len();
    let ranges = vars.iter().map(|&var| bounds(domains, var));
    let (min, max) = ranges.reduce(|a, b| (a.0.max(b.0), a.1.max(b.1))).ok_or(Infeasible)?;
    clamp(domains, result, min, max)?;
    let (min, max) = bounds(domains, result);
    let supports = vars.iter().filter(|&&var| bounds(domains, var).1 >= min).count();
    for &var in vars {
        let (low, high) = bounds(domains, var);
        clamp(domains, var, if supports == 1 && high >= min { min } else { low }, max)?;
    }
    Ok(())
}

pub(super) fn abs(domains: &mut Domains<'_>, var: Var, result: Var) -> Narrowed {
    let (min, max) = domains.bounds(var);
    domains.clamp(result, min.max(-max).max(0).into(), max.max(-min).into())?;
    let (least, greatest) = domains.bounds(result);
    let low = if min > -least { least } else { -greatest };
    let high = if max < least { -least } else { greatest };
    domains.clamp(var, low.into(), high.into())
}

pub(super) fn times(domains: &mut Domains<'_>, factors: [Var; 2], result: Var) -> Narrowed {
    domains.steps += 8;
    let corners = |(a, b): (i64, i64), (c, d): (i64, i64)| [(a, c), (a, d), (b, c), (b, d)];
    let least = |[a, b, c, d]: [i128; 4]| a.min(b).min(c).min(d);
    let greatest = |[a, b, c, d]: [i128; 4]| a.max(b).max(c).max(d);
    let products = corners(domains.bounds(factors[0]), domains.bounds(factors[1]))
        .map(|(left, right)| i128::from(left) * i128::from(right));
    domains.clamp(result, least(products), greatest(products))?;
    if !domains.contains(result, 0) {
        factors.into_iter().try_for_each(|factor| domains.remove(factor, 0))?;
    }
    for [factor, other] in [factors, [factors[1], factors[0]]] {
        let (min, max) = domains.bounds(other);
        if min > 0 || max < 0 {
            let corners = corners(domains.bounds(result), (min, max));
            let ceilings = corners.map(|(product, by)| Integer::div_ceil(&product, &by).into());
            let floors = corners.map(|(product, by)| Integer::div_floor(&product, &by).into());
            domains.clamp(factor, least(ceilings), greatest(floors))?;
        }
    }
    Ok(())
}

/// `array[index - first] = result`. Constant cells leave holes in the result.
pub(super) fn element(
    domains: &mut Domains<'_>,
    (index, first): (Var, i64),
    array: &[Var],
    result: Var,
) -> Narrowed {
    domains.clamp(index, first.into(), i128::from(first) + array.len() as i128 - 1)?;
    let cell = |place: i64| array[(place - first) as usize];
    let ((from, to), (least, greatest)) = (domains.bounds(index), domains.bounds(result));
    domains.steps += 3 * (to - from + 1) as usize;
    let (mut unsupported, mut ranges) = (Vec::new(), Vec::new());
    for place in (from..=to).filter(|&place| domains.contains(index, place)) {
        let (min, max) = domains.bounds(cell(place));
        if max < least || min > greatest || min == max && !domains.contains(result, min) {
            unsupported.push(place);
        } else {
            ranges.push((min, max));
        }
    }
    if !unsupported.is_empty() {
        domains.restrict(index, &IntSet::from_values(unsupported).complement())?;
    }
    if ranges.iter().all(|(min, max)| min == max) {
        return domains.restrict(result, &IntSet::from_ranges(ranges));
    }
    let (min, max) = ranges.iter().fold(ranges[0], |a, b| (a.0.min(b.0), a.1.max(b.1)));
    domains.clamp(result, min.into(), max.into())?;
    match domains.value(index) {
        Some(place) => domains.clamp(cell(place), least.into(), greatest.into()),
        None => Ok(()),
    }
}
