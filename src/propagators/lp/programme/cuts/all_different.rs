//! Sums of expressions that all differ (Williams and Yan, "Representations of the all_different predicate
//! of constraint satisfaction in integer programming", 2001). Any of them add up to at least the least
//! distinct values that their ranges allow, and to at most the greatest.

use rustc_hash::FxHashMap;

use super::super::data::Affine;
use super::super::exact::{Inequality, least_of, real};
use super::point::{Harvest, Point};
use super::prefixes::best_prefixes;

/// The most lower bounds from which sets are tried.
const MAX_STARTS: usize = 8;

pub(super) fn separate(point: &Point, harvest: &mut Harvest, expressions: &[Affine]) {
    for sign in [1, -1] {
        // (expression, its least value, its value), all times the sign.
        let mut members: Vec<(&Affine, i128, f64)> = expressions
            .iter()
            .filter_map(|affine| {
                Some((
                    affine,
                    least_of(sign, affine, point.ranges)?,
                    sign as f64 * affine.value(point.values),
                ))
            })
            .collect();
        members.sort_by(|a, b| a.2.total_cmp(&b.2));
        let mut starts: Vec<i128> = members.iter().map(|member| member.1).collect();
        starts.sort_unstable();
        starts.dedup();
        harvest.spend(15 * expressions.len());
        for &start in starts.iter().step_by(starts.len().div_ceil(MAX_STARTS).max(1)) {
            if harvest.is_over() {
                return;
            }
            harvest.spend(6 * members.len());
            let later: Vec<_> =
                members.iter().copied().filter(|member| member.1 >= start).collect();
            cut_prefixes(point, harvest, &later, sign);
        }
    }
}

fn cut_prefixes(
    point: &Point,
    harvest: &mut Harvest,
    members: &[(&Affine, i128, f64)],
    sign: i128,
) {
    let mut taken = FxHashMap::default();
    let least: Vec<i128> = members.iter().map(|member| take_from(&mut taken, member.1)).collect();
    let mut violation = 0.0;
    let efficacies = members.iter().enumerate().map(|(at, member)| {
        violation += real(least[at]) - member.2;
        violation / (at as f64 + 1.0).sqrt()
    });
    for count in best_prefixes(efficacies) {
        let mut cut = Inequality { terms: Vec::new(), bound: -least[..count].iter().sum::<i128>() };
        if members[..count].iter().try_for_each(|member| cut.add(-sign, member.0)).is_some() {
            cut.merge_terms();
            harvest.offer(point, cut, usize::MAX);
        }
    }
}

/// Takes the first free value from `min` on. In whatever order this is done, it gives the least sum.
/// A taken value points past others that are taken.
fn take_from(taken: &mut FxHashMap<i128, i128>, min: i128) -> i128 {
    let mut free = min;
    while let Some(&next) = taken.get(&free) {
        free = next;
    }
    let mut passed = min;
    while let Some(next) = taken.insert(passed, free + 1) {
        passed = next;
    }
    free
}
