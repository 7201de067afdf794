//! For families whose most violated set is a prefix of some order.

/// One cut to a round would take hundreds of rounds, so the lengths are split into bands that each give one.
const BANDS: usize = 8;
const MIN_EFFICACY: f64 = 0.01;

/// The lengths of the prefixes to cut, given the efficacy of each, shortest first.
pub(super) fn best_prefixes(efficacies: impl Iterator<Item = f64>) -> Vec<usize> {
    let prefixes: Vec<(usize, f64)> = (1..).zip(efficacies).collect();
    let bands = prefixes.chunks(prefixes.len().div_ceil(BANDS).max(1));
    let best = bands.filter_map(|band| band.iter().max_by(|a, b| a.1.total_cmp(&b.1)));
    best.filter(|prefix| prefix.1 > MIN_EFFICACY).map(|prefix| prefix.0).collect()
}
