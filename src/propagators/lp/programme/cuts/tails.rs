//! Finds the makespans of a programme: columns with a cost, which chains of precedences keep above others.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::super::data::{Range, Row};
use super::super::exact::{Inequality, least};

const MAX_MAKESPANS: usize = 4;
/// How often each precedence may be followed, on average. Stopping early only leaves tails shorter.
const MAX_PASSES: usize = 20;

#[derive(Clone, Debug)]
pub(super) struct Makespan {
    pub(super) column: usize,
    /// By column: how far the makespan is above it, at least.
    pub(super) tails: FxHashMap<usize, i128>,
}

pub(super) fn find_makespans<'a>(
    rows: impl Iterator<Item = &'a Row>,
    ranges: &[Range],
    costs: &[f64],
) -> Vec<Makespan> {
    // By column: (an earlier column, by how much).
    let mut earlier = vec![Vec::new(); ranges.len()];
    let mut count = 0;
    for side in rows.filter(|row| row.terms.len() <= 3).flat_map(Inequality::sides) {
        let with = |a: i128| side.terms.iter().filter(move |term| term.1 == a).map(|term| term.0);
        for (before, after) in with(1).flat_map(|before| with(-1).map(move |after| (before, after)))
        {
            let rest = side.terms.iter().filter(|term| term.0 != before && term.0 != after);
            if let Some(rest) =
                rest.map(|&(column, a)| least(a, ranges[column])).sum::<Option<i128>>()
                && let Ok(lag) = i64::try_from(rest - side.bound)
            {
                earlier[after].push((before, i128::from(lag)));
                count += 1;
            }
        }
    }
    let ends =
        (0..ranges.len()).filter(|&column| costs[column] > 0.0 && !earlier[column].is_empty());
    ends.take(MAX_MAKESPANS)
        .map(|column| Makespan {
            column,
            tails: longest_paths(&earlier, column, MAX_PASSES * count),
        })
        .collect()
}

fn longest_paths(
    earlier: &[Vec<(usize, i128)>],
    end: usize,
    mut steps: usize,
) -> FxHashMap<usize, i128> {
    let mut tails = FxHashMap::from_iter([(end, 0)]);
    let mut queue = VecDeque::from([(end, 0)]);
    while let Some((after, tail)) = queue.pop_front().filter(|_| steps > 0) {
        if tails[&after] > tail {
            continue;
        }
        steps = steps.saturating_sub(earlier[after].len());
        for &(before, lag) in &earlier[after] {
            if tails.get(&before).is_none_or(|&known| known < tail + lag) {
                tails.insert(before, tail + lag);
                queue.push_back((before, tail + lag));
            }
        }
    }
    tails
}
