//! Small random programmes against brute force: no cut or simplification removes a solution.

mod linear;
mod structures;

use super::{Family, Programme, Round, Row};
use crate::lp::{Limits, Status};

/// A point whose coordinates are `numerators / denominator`.
#[derive(Clone, Debug)]
struct Solution {
    numerators: Vec<i128>,
    denominator: i128,
}

impl Solution {
    fn whole(values: &[i64]) -> Self {
        Self { numerators: values.iter().map(|&value| value.into()).collect(), denominator: 1 }
    }

    fn value(&self, column: usize) -> f64 {
        self.numerators[column] as f64 / self.denominator as f64
    }

    fn satisfies(&self, row: &Row) -> bool {
        let activity: i128 =
            row.terms.iter().map(|&(column, a)| i128::from(a) * self.numerators[column]).sum();
        row.lower.is_none_or(|lower| activity >= lower.saturating_mul(self.denominator))
            && row.upper.is_none_or(|upper| activity <= upper.saturating_mul(self.denominator))
    }
}

/// Every list of values between the given ends.
fn assignments(ends: &[(i64, i64)]) -> Vec<Vec<i64>> {
    ends.iter().fold(vec![Vec::new()], |lists, &(min, max)| {
        lists
            .iter()
            .flat_map(|list| (min..=max).map(move |value| [list.as_slice(), &[value]].concat()))
            .collect()
    })
}

fn assert_kept<'a>(rows: impl Iterator<Item = &'a Row>, solutions: &[Solution], seed: u64) {
    for row in rows {
        let lost = solutions.iter().find(|solution| !solution.satisfies(row));
        assert!(lost.is_none(), "seed {seed}: {row:?} removes {lost:?}");
    }
}

/// Runs some rounds, so that cuts build on cuts. True if the family found any.
fn check_family(
    programme: &mut Programme,
    family: Family,
    solutions: &[Solution],
    seed: u64,
) -> bool {
    let mut has_found = false;
    for round in [Round::Root, Round::Root, Round::Tree, Round::Root] {
        if programme.solve(Limits::NONE) != Status::Optimal {
            break;
        }
        let (separator, mut state) = programme.separation();
        let cuts = separator.find(&mut state, &[family], round, u64::MAX);
        assert_kept(cuts.iter().map(|cut| &cut.row), solutions, seed);
        has_found |= !cuts.is_empty();
        if programme.cut(round, 1_000_000) == 0 {
            break;
        }
    }
    assert_kept(programme.pool.entries.iter().map(|entry| &entry.row), solutions, seed);
    has_found
}

/// Checks a family on many cases, of which it must cut at least one in ten.
fn check_cases(
    family: Family,
    cases: u64,
    case: impl Fn(&mut fastrand::Rng) -> (Programme, Vec<Solution>),
) {
    let seeds = (0..cases).map(|number| 1_000_000 * family as u64 + number);
    let found = seeds.filter(|&seed| {
        let (mut programme, solutions) = case(&mut fastrand::Rng::with_seed(seed));
        check_family(&mut programme, family, &solutions, seed) && !solutions.is_empty()
    });
    let found = found.count() as u64;
    assert!(10 * found >= cases, "{} cut only {found} of {cases} cases", family.name());
}
