//! Chooses which of the pool's violated cuts enter the simplex: by efficacy, which is the distance by which
//! a cut misses the point, and passing over those that are nearly parallel to one already chosen.

use super::super::data::{Family, Range, Round};
use super::super::pool::{Entry, Pool};
use super::point::{EPSILON, MIN_EFFICACY};
use crate::lp::Simplex;

/// The largest cosine between two cuts of one round.
const MAX_PARALLELISM: f64 = 0.85;
/// A cut must have this share of the third best score.
const MIN_SHARE: f64 = 0.1;
/// How much faster a cut ages if it has never been in the simplex.
const UNTRIED_AGEING: u32 = 60;
/// The most cuts of one round, before a share of the simplex's rows is added at the root.
const ROOT_CUTS: usize = 200;
const TREE_CUTS: usize = 10;
/// In the tree, only a cut of this efficacy pays for solving again.
const TREE_EFFICACY: f64 = 0.01;

/// How much one round may add.
#[derive(Clone, Copy)]
struct Quota {
    cuts: usize,
    terms: usize,
    min_efficacy: f64,
}

impl Quota {
    fn new(pool: &Pool, round: Round) -> Self {
        match round {
            Round::Root => Self {
                cuts: ROOT_CUTS + pool.loaded.len() / 10,
                terms: 1000 + pool.size / 2,
                min_efficacy: MIN_EFFICACY,
            },
            Round::Tree => {
                Self { cuts: TREE_CUTS, terms: 200 + pool.size / 20, min_efficacy: TREE_EFFICACY }
            }
        }
    }
}

/// Loads the best of the violated cuts, and returns their families. The others grow older, and the oldest are forgotten.
pub(in super::super) fn load_best(
    pool: &mut Pool,
    simplex: &mut Simplex,
    ranges: &[Range],
    values: &[f64],
    round: Round,
) -> Vec<Family> {
    let chosen = select(pool, ranges, values, Quota::new(pool, round));
    chosen.iter().for_each(|&at| pool.load(at, simplex));
    let families = chosen.iter().filter_map(|&at| pool.entries[at].family).collect();
    pool.forget_cuts();
    families
}

fn select(pool: &mut Pool, ranges: &[Range], values: &[f64], mut quota: Quota) -> Vec<usize> {
    let mut violated = Vec::new();
    for (at, cut) in
        pool.entries.iter_mut().enumerate().skip(pool.model_rows).filter(|(_, cut)| !cut.is_loaded)
    {
        pool.steps += 3 + cut.row.terms.len() as u64 / 4;
        cut.age += if cut.was_loaded { 1 } else { UNTRIED_AGEING };
        if let Some(violation) = cut.cuts_off(values, quota.min_efficacy) {
            pool.steps += 10 + cut.row.terms.len() as u64 / 2;
            violated.push((score(cut, violation, ranges, values), at));
        }
    }
    violated.sort_by(|a, b| b.0.total_cmp(&a.0));
    let Some(&(best, _)) = violated.get(violated.len().min(3).saturating_sub(1)) else {
        return Vec::new();
    };

    let mut chosen = Vec::new();
    pool.steps += values.len() as u64 / 3;
    // By column: the chosen cuts that hold it, with their coefficients at unit length.
    let mut holders: Vec<Vec<(usize, f64)>> = vec![Vec::new(); values.len()];
    let mut cosines = Vec::new();
    for &(_, at) in
        violated.iter().take_while(|cut| cut.0 >= MIN_SHARE * best).take(10 * quota.cuts)
    {
        let cut = &pool.entries[at];
        if chosen.len() == quota.cuts || (cut.row.terms.len() > quota.terms && !chosen.is_empty()) {
            continue;
        }
        let unit = cut.row.terms.iter().map(|&(column, a)| (column, a as f64 / cut.norm));
        cosines.clear();
        cosines.resize(chosen.len(), 0.0);
        for (column, a) in unit.clone() {
            pool.steps += 1 + holders[column].len() as u64 / 4;
            holders[column].iter().for_each(|&(other, b)| cosines[other] += a * b);
        }
        pool.steps += chosen.len() as u64 / 8;
        if cosines.iter().all(|&cosine| cosine <= MAX_PARALLELISM) {
            unit.for_each(|(column, a)| holders[column].push((chosen.len(), a)));
            quota.terms = quota.terms.saturating_sub(cut.row.terms.len());
            chosen.push(at);
        }
    }
    chosen
}

/// Efficacy among the columns that can still move the way that satisfies the cut, less for a dense cut.
fn score(cut: &Entry, violation: f64, ranges: &[Range], values: &[f64]) -> f64 {
    let can_yield = |&&(column, a): &&(usize, i64)| {
        let room = if a > 0 {
            values[column] - ranges[column].min
        } else {
            ranges[column].max - values[column]
        };
        room > EPSILON
    };
    let square: f64 =
        cut.row.terms.iter().filter(can_yield).map(|term| (term.1 as f64).powi(2)).sum();
    violation / square.sqrt().max(1e-3 * cut.norm) / (1.0 + cut.row.terms.len() as f64).sqrt()
}
