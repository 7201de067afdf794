//! Chooses which of the pool's violated cuts enter the simplex: by efficacy, which is the distance by which
//! a cut misses the point, and passing over those that are nearly parallel to one already chosen.

use super::super::data::Range;
use super::super::pool::{Entry, Pool};
use super::point::{EPSILON, MIN_EFFICACY};

/// The largest cosine between two cuts of one round.
const MAX_PARALLELISM: f64 = 0.7;
/// A cut must have this share of the best one's score.
const MIN_SHARE: f64 = 0.01;

/// How much one round may add.
#[derive(Clone, Copy)]
pub(super) struct Quota {
    pub(super) cuts: usize,
    pub(super) terms: usize,
}

/// Returns the places of the chosen cuts. The others grow older.
pub(super) fn select(
    pool: &mut Pool,
    ranges: &[Range],
    values: &[f64],
    mut quota: Quota,
) -> Vec<usize> {
    let mut violated = Vec::new();
    for (at, cut) in
        pool.entries.iter_mut().enumerate().skip(pool.model_rows).filter(|(_, cut)| !cut.is_loaded)
    {
        pool.steps += 3 + cut.row.terms.len() as u64 / 4;
        cut.age += 1;
        let violation = cut.violation(cut.row.activity(values));
        if violation > MIN_EFFICACY * cut.norm && violation * cut.scale > 10.0 * EPSILON {
            pool.steps += 10 + cut.row.terms.len() as u64 / 2;
            violated.push((score(cut, violation, ranges, values), at));
        }
    }
    violated.sort_by(|a, b| b.0.total_cmp(&a.0));
    let Some(&(best, _)) = violated.get(violated.len().min(3).saturating_sub(1)) else {
        return Vec::new();
    };

    let mut chosen = Vec::new();
    // By column: the chosen cuts that hold it, with their coefficients at unit length.
    let mut holders: Vec<Vec<(usize, f64)>> = vec![Vec::new(); values.len()];
    let mut cosines = Vec::new();
    let maxpar = MAX_PARALLELISM;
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
        if cosines.iter().all(|&cosine| cosine <= maxpar) {
            unit.for_each(|(column, a)| holders[column].push((chosen.len(), a)));
            quota.terms = quota.terms.saturating_sub(cut.row.terms.len());
            chosen.push(at);
        }
    }
    chosen
}

fn score(cut: &Entry, violation: f64, ranges: &[Range], values: &[f64]) -> f64 {
    let mut square = 0.0;
    for &(column, a) in &cut.row.terms {
        let room = if a > 0 {
            values[column] - ranges[column].min
        } else {
            ranges[column].max - values[column]
        };
        if room > EPSILON {
            square += a as f64 * a as f64;
        }
    }
    violation / f64::sqrt(square).max(1e-3 * cut.norm) / (cut.row.terms.len() as f64).powf(0.5)
}
