//! Lifted cover inequalities. A cover is a set of 0-1 items that do not all fit in the knapsack.
//!
//! The other items are lifted all at once by a superadditive function: that of Letchford and Souli ("On
//! lifted cover inequalities: a new lifting procedure with unusual properties", 2019), or, if some
//! continuous item can make room, that of Marchand and Wolsey ("The 0-1 knapsack problem with a single
//! continuous variable", 1999). General integers are lifted if their weight is positive, and else relaxed.

use super::super::exact::{real, times};
use super::knapsack::{Derived, Kind, Knapsack};
use super::point::{EPSILON, Harvest, MIN_EFFICACY, Point};

/// Covers of single rows of the model.
pub(super) fn separate(point: &Point, harvest: &mut Harvest) {
    for row in harvest.rotation(point.rows.len()) {
        let entry = point.rows[row].entry;
        if harvest.is_over() {
            return;
        }
        if entry.family.is_some() || entry.largest == 1 || !point.has_fraction(harvest, row) {
            continue;
        }
        for (sign, bound) in [(1, entry.row.upper), (-1, entry.row.lower)] {
            if bound.is_some()
                && let Some(knapsack) = Knapsack::new(point, harvest, &[(row, sign)], true)
                && let Some(cover) = best_cover(&knapsack, harvest)
            {
                knapsack.offer(point, harvest, &cover);
            }
        }
    }
}

/// A 0-1 item, complemented if need be so that its weight is positive.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) at: usize,
    pub(super) weight: i128,
    pub(super) value: f64,
}

/// The first members that exceed the capacity, less those that are not needed, and by how much they do.
pub(super) fn minimal_cover(members: &[Member], capacity: i128) -> Option<(Vec<Member>, i128)> {
    // An excess that is only rounding noise gives a useless cut.
    let noise = capacity >> 24;
    let mut excess = -capacity;
    let last = members.iter().position(|member| {
        excess += member.weight;
        excess > noise
    })?;
    let mut cover = members[..=last].to_vec();
    cover.sort_by(|a, b| a.value.total_cmp(&b.value).then(a.weight.cmp(&b.weight)));
    cover.retain(|member| {
        let is_needed = excess - member.weight <= noise || member.value > 1.0 - EPSILON;
        excess -= if is_needed { 0 } else { member.weight };
        is_needed
    });
    Some((cover, excess))
}

/// Puts first the members that fill the most of the knapsack for the violation that they cost.
pub(super) fn sort_by_cost(members: &mut [Member]) {
    members.sort_by_cached_key(|member| {
        ((1.0 - member.value).max(0.0) / real(member.weight)).to_bits()
    });
}

/// The best of the covers that two greedy orders find, if it is violated.
pub(super) fn best_cover(knapsack: &Knapsack, harvest: &mut Harvest) -> Option<Derived> {
    let (mut capacity, mut members, mut is_mixed) = (knapsack.capacity, Vec::new(), false);
    harvest.spend(10 + knapsack.items.len());
    for (at, item) in knapsack.items.iter().enumerate() {
        if item.kind == Kind::Free {
            return None;
        } else if item.max == Some(1) {
            let value = if item.weight < 0 { 1.0 - item.value } else { item.value };
            capacity -= item.weight.min(0);
            members.extend((value > EPSILON).then_some(Member {
                at,
                weight: item.weight.abs(),
                value,
            }));
        } else {
            is_mixed |= item.weight < 0;
        }
    }
    if capacity < 0 || members.iter().all(|member| member.value > 1.0 - EPSILON) {
        return None;
    }
    let mut best: Option<Derived> = None;
    let mut tried = None;
    for by_value in [true, false] {
        harvest.spend(8 * members.len());
        if by_value {
            members.sort_by(|a, b| b.value.total_cmp(&a.value).then(b.weight.cmp(&a.weight)));
        } else {
            sort_by_cost(&mut members);
        }
        let (cover, excess) = minimal_cover(&members, capacity)?;
        if tried.replace(excess) == Some(excess) {
            break;
        }
        harvest.spend(4 * knapsack.items.len());
        let lifted = if is_mixed {
            lift_mixed(knapsack, &cover, excess)
        } else {
            lift_pure(knapsack, &cover, capacity)
        };
        let to_beat = best.as_ref().map_or(MIN_EFFICACY, |best| best.efficacy);
        best = lifted.filter(|lifted| lifted.efficacy > to_beat).or(best);
    }
    best
}

fn lift_pure(knapsack: &Knapsack, cover: &[Member], capacity: i128) -> Option<Derived> {
    let mut weights: Vec<i128> = cover.iter().map(|member| member.weight).collect();
    weights.sort_unstable_by(|a, b| b.cmp(a));
    // Cut the `heavy` heaviest down to one weight, `room / heavy`, so that the cover fits exactly.
    let (mut heavy, mut room) = (1, capacity - weights[1..].iter().sum::<i128>());
    while heavy < weights.len() && room < times(weights[heavy], heavy as i128)? {
        room += weights[heavy];
        heavy += 1;
    }
    // The sums of the heaviest weights after that, rounded down, which is all that whole weights can tell.
    let mut sums = Vec::with_capacity(weights.len());
    for count in 1..weights.len() {
        let sum = if count <= heavy {
            times(room, count as i128)? / heavy as i128
        } else {
            sums[count - 2] + weights[count - 1]
        };
        sums.push(sum);
    }
    let lifted = |weight: i128| sums.partition_point(|&sum| sum < weight) as i128;
    Some(assemble(knapsack, cover, cover.len() as i128 - 1, lifted, |weight| lifted(weight).max(1)))
}

fn lift_mixed(knapsack: &Knapsack, cover: &[Member], excess: i128) -> Option<Derived> {
    let lifting = MixedLifting::new(cover.iter().map(|member| member.weight), excess)?;
    let bound = cover.iter().map(|member| member.weight.min(excess)).sum::<i128>() - excess;
    Some(assemble(knapsack, cover, bound, |weight| lifting.at(weight), |weight| weight.min(excess)))
}

/// Gives each item its coefficient by its weight, and undoes the complementing.
fn assemble(
    knapsack: &Knapsack,
    cover: &[Member],
    mut bound: i128,
    outside: impl Fn(i128) -> i128,
    inside: impl Fn(i128) -> i128,
) -> Derived {
    let mut is_covered = vec![false; knapsack.items.len()];
    cover.iter().for_each(|member| is_covered[member.at] = true);
    let coefficients = knapsack.items.iter().zip(is_covered).map(|(item, is_covered)| {
        if item.max == Some(1) {
            let size =
                if is_covered { inside(item.weight.abs()) } else { outside(item.weight.abs()) };
            bound -= if item.weight < 0 { size } else { 0 };
            size * item.weight.signum()
        } else if item.kind == Kind::Integer && item.weight > 0 {
            outside(item.weight)
        } else {
            item.weight.min(0)
        }
    });
    let coefficients = coefficients.collect();
    knapsack.derive(coefficients, bound)
}

/// The lifting function of a cover with a continuous item. It rises by the excess just before each sum of
/// the cover's heaviest weights, and without end after the last.
pub(super) struct MixedLifting {
    sums: Vec<i128>,
    excess: i128,
}

impl MixedLifting {
    /// Nothing if no weight is above the excess, for then the cover says no more than its row.
    pub(super) fn new(weights: impl Iterator<Item = i128>, excess: i128) -> Option<Self> {
        let mut sums: Vec<i128> = weights.filter(|&weight| weight > excess).collect();
        sums.sort_unstable_by(|a, b| b.cmp(a));
        (1..sums.len()).for_each(|at| sums[at] += sums[at - 1]);
        (!sums.is_empty()).then_some(Self { sums, excess })
    }

    pub(super) fn at(&self, weight: i128) -> i128 {
        let passed = self.sums.partition_point(|&sum| sum <= weight).min(self.sums.len() - 1);
        passed as i128 * self.excess + (weight - self.sums[passed] + self.excess).max(0)
    }
}
