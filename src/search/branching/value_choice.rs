//! Choosing the decision to make on a variable.

use fastrand::Rng;

use crate::engine::{Atom, Store, View};
use crate::model::ValueChoice;
use crate::propagators::Operand;

/// A domain wider than this is bisected when the model leaves the choice to us, because trying
/// its values in turn could take for ever.
pub(super) const WIDE: u64 = 1 << 16;
/// In a domain wider than this, `x = min` is decided as `x <= min`. Refuting that moves a bound,
/// where `x != min` would leave a hole to remember for each value tried.
pub(super) const FEW_VALUES: u64 = 128;
/// An unbounded variable tries the values up to this magnitude first.
const ORDINARY: i64 = 1_000_000_000;

/// The decision that `choice` makes on an operand that is not fixed.
pub(super) fn decide(choice: ValueChoice, operand: Operand, store: &Store, rng: &mut Rng) -> Atom {
    let (min, max) = (operand.min(store), operand.max(store));
    let middle = min + (max.abs_diff(min) / 2) as i64;
    let is_narrow = max.abs_diff(min) < FEW_VALUES;
    let nth = |rank: u64| match operand {
        Operand::Int(view) => nth_value(view, rank, store),
        Operand::Bool { low, high, .. } => {
            if rank == 0 {
                low
            } else {
                high
            }
        }
    };
    let median = || nth((operand.size(store) - 1) / 2);
    match choice {
        ValueChoice::Min if is_narrow => operand.equals(min),
        ValueChoice::Min => operand.at_most(min),
        ValueChoice::Max if is_narrow => operand.equals(max),
        ValueChoice::Max => operand.at_least(max),
        ValueChoice::Middle => operand.equals(nearest_to_mean(operand, middle, store)),
        ValueChoice::Median => operand.equals(median()),
        ValueChoice::Random => operand.equals(nth(rng.u64(..operand.size(store)))),
        ValueChoice::Split => operand.at_most(middle),
        ValueChoice::SplitRandom if rng.bool() => operand.at_most(middle),
        ValueChoice::ReverseSplit | ValueChoice::SplitRandom => operand.at_least(middle + 1),
        ValueChoice::Interval => {
            operand.at_most(end_of_first_interval(operand, store).unwrap_or(middle))
        }
        ValueChoice::ExcludeMin => operand.at_least(min + 1),
        ValueChoice::ExcludeMax => operand.at_most(max - 1),
        ValueChoice::ExcludeMedian => !operand.equals(median()),
        ValueChoice::ExcludeRandom => !operand.equals(nth(rng.u64(..operand.size(store)))),
    }
}

/// The decision for a variable that no annotation covers: its least value, unless its domain is
/// wide, and then the values nearest to zero.
pub(super) fn decide_freely(operand: Operand, store: &Store, rng: &mut Rng) -> Atom {
    let (min, max) = (operand.min(store), operand.max(store));
    let choice = match max.abs_diff(min) {
        ..WIDE => ValueChoice::Min,
        _ if min >= 0 => ValueChoice::Split,
        _ if max < 0 => ValueChoice::ReverseSplit,
        _ => return operand.at_least(0),
    };
    decide(choice, operand, store, rng)
}

/// The decision that keeps an unbounded variable to ordinary values, while it has both those and
/// others. It has no true least or greatest value, and the engine's would overflow in MiniZinc.
pub(super) fn rein_in(operand: Operand, store: &Store) -> Option<Atom> {
    let is_open = |atom: &Atom| !store.entails(*atom) && !store.entails(!*atom);
    [operand.at_least(-ORDINARY), operand.at_most(ORDINARY)].into_iter().find(is_open)
}

/// The least number in `min..=max` that passes `test`, which all greater ones pass too.
fn bisect(mut min: i64, mut max: i64, test: impl Fn(i64) -> bool) -> i64 {
    while min < max {
        let middle = min + (max.abs_diff(min) / 2) as i64;
        (min, max) = if test(middle) { (min, middle) } else { (middle + 1, max) };
    }
    min
}

/// The value that has `rank` values below it.
fn nth_value(view: View, rank: u64, store: &Store) -> i64 {
    bisect(store.min(view), store.max(view), |value| store.count_below(view, value + 1) > rank)
}

/// The value closest to the mean of the bounds, which rounds down to `middle`. A tie goes to the
/// smaller value.
fn nearest_to_mean(operand: Operand, middle: i64, store: &Store) -> i64 {
    let Operand::Int(view) = operand else { return operand.min(store) };
    let (min, max) = (store.min(view), store.max(view));
    let below = store.next_value(-view, -middle).map_or(min, |value| -value);
    let above = store.next_value(view, middle + 1).unwrap_or(max);
    if below.abs_diff(min) >= max.abs_diff(above) { below } else { above }
}

/// The last value before the first hole, if there is one.
fn end_of_first_interval(operand: Operand, store: &Store) -> Option<i64> {
    let Operand::Int(view) = operand else { return None };
    let (min, max) = (store.min(view), store.max(view));
    let reaches_hole = |value: i64| store.count_below(view, value + 1) <= value.abs_diff(min);
    reaches_hole(max).then(|| bisect(min, max, reaches_hole) - 1)
}
