//! Mixed-integer rounding with aggregation (Marchand and Wolsey, "Aggregation and mixed integer rounding
//! to solve MIPs", 2001). From each tight row, a path of further rows eliminates the columns that are far
//! from their bounds, until the sum gives a cut.

use super::super::data::Round;
use super::cover::best_cover;
use super::knapsack::{Item, Knapsack, whole_multipliers};
use super::point::{EPSILON, Harvest, Point};
use super::rounding::best_rounding;

/// The most rows in a sum, at the root and in the tree.
const ROOT_PATH: usize = 10;
const TREE_PATH: usize = 4;
/// The most rows that are compared for eliminating one column.
const MAX_CHOICES: usize = 20;

/// Offers the best rounding or lifted cover of a sum of rows, read either way. True if it gave a cut.
pub(super) fn cut_sum(point: &Point, harvest: &mut Harvest, multipliers: &[(usize, f64)]) -> bool {
    harvest.spend(10 + 8 * multipliers.len());
    let mut multipliers = whole_multipliers(point, multipliers);
    let mut has_cut = false;
    let Some(mut knapsack) = Knapsack::new(point, harvest, &multipliers, true) else {
        return false;
    };
    if !knapsack.items.iter().any(Item::is_inside) {
        return false;
    }
    for is_negated in [false, true] {
        // Both ways round alike, unless they use different variable bounds.
        let is_new = !is_negated || knapsack.has_tie;
        if is_negated && is_new {
            multipliers.iter_mut().for_each(|multiplier| multiplier.1 = -multiplier.1);
            let Some(negated) = Knapsack::new(point, harvest, &multipliers, true) else { break };
            knapsack = negated;
        } else if is_negated {
            knapsack.negate();
        }
        let cover = best_cover(&knapsack, harvest);
        let to_beat = cover.as_ref().map_or(0.0, |cover| cover.efficacy);
        let rounding = if is_new { best_rounding(&knapsack, harvest, to_beat) } else { None };
        has_cut |= rounding.or(cover).is_some_and(|best| knapsack.offer(point, harvest, &best));
    }
    has_cut
}

pub(super) fn separate(point: &Point, harvest: &mut Harvest) {
    let paths = Paths::new(point, harvest);
    let longest = if point.round == Round::Root { ROOT_PATH } else { TREE_PATH };
    for row in harvest.rotation(point.rows.len()) {
        let activity = point.rows[row];
        if harvest.is_over() {
            return;
        }
        if !activity.is_tight() || (activity.entry.family.is_some() && point.round == Round::Tree) {
            continue;
        }
        let mut path = vec![(row, 1.0)];
        let mut deep = paths.deep_terms[row].clone();
        let is_combinatorial = activity.entry.largest == 1
            && activity.entry.row.terms.iter().all(|term| point.ranges[term.0].is_binary());
        let mut is_promising = !is_combinatorial && point.has_fraction(harvest, row);
        loop {
            let has_cut = is_promising && cut_sum(point, harvest, &path);
            // A deep continuous column weakens a cut, so a longer path may give a better one.
            let is_done = has_cut && deep.iter().all(|term| point.ranges[term.0].is_integer);
            if is_done || path.len() == longest || harvest.is_over() {
                break;
            }
            let Some((next, multiplier)) = paths.next_row(point, harvest, &path, &deep) else {
                break;
            };
            path.push((next, multiplier));
            add_terms(&mut deep, &paths.deep_terms[next], multiplier);
            is_promising |= point.has_fraction(harvest, next);
        }
    }
}

/// The tight rows, restricted to the *deep* columns: those that are not 0-1 and are at none of their bounds.
struct Paths {
    /// By row: (column, coefficient).
    deep_terms: Vec<Vec<(usize, f64)>>,
    /// By column: (row, coefficient).
    rows: Vec<Vec<(usize, f64)>>,
}

impl Paths {
    fn new(point: &Point, harvest: &mut Harvest) -> Self {
        let mut is_deep = vec![false; point.ranges.len()];
        for &column in point.open {
            is_deep[column] = !point.ranges[column].is_binary() && point.depth(column) > EPSILON;
        }
        harvest.spend(2 * point.open.len() + point.rows.len());
        let mut paths = Self {
            deep_terms: vec![Vec::new(); point.rows.len()],
            rows: vec![Vec::new(); is_deep.len()],
        };
        for (row, activity) in
            point.rows.iter().enumerate().filter(|(_, activity)| activity.is_tight())
        {
            harvest.spend(activity.entry.row.terms.len() / 2);
            for &(column, a) in activity.entry.row.terms.iter().filter(|term| is_deep[term.0]) {
                paths.deep_terms[row].push((column, a as f64));
                if activity.entry.family.is_none() {
                    paths.rows[column].push((row, a as f64));
                }
            }
        }
        paths
    }

    /// A row and its multiplier that eliminate the deepest column that can be, and bring in few others.
    fn next_row(
        &self,
        point: &Point,
        harvest: &mut Harvest,
        path: &[(usize, f64)],
        deep: &[(usize, f64)],
    ) -> Option<(usize, f64)> {
        let is_new = |row: usize| path.iter().all(|step| step.0 != row);
        let removable =
            deep.iter().filter(|term| self.rows[term.0].iter().any(|other| is_new(other.0)));
        // Integers can be rounded as they are, so continuous columns go first.
        let urgency = |&(column, a): &(usize, f64)| {
            (!point.ranges[column].is_integer, a.abs() * point.depth(column))
        };
        let (_, &(column, a)) = removable
            .map(|term| (urgency(term), term))
            .max_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
        let rows = &self.rows[column];
        harvest.spend(10 + 4 * deep.len() + 2 * rows.len().min(MAX_CHOICES));
        let choices = harvest
            .rotation(rows.len())
            .map(|at| rows[at])
            .filter(|other| is_new(other.0))
            .take(MAX_CHOICES);
        // Noise makes other paths in other rounds.
        let (row, b) = choices.min_by_key(|&(row, _)| {
            self.deep_terms[row].len() + usize::from(harvest.random.0.u8(..3))
        })?;
        Some((row, -a / b))
    }
}

/// Adds a multiple of sorted terms to others, and drops what cancels.
fn add_terms(sum: &mut Vec<(usize, f64)>, terms: &[(usize, f64)], multiplier: f64) {
    sum.extend(terms.iter().map(|&(column, a)| (column, a * multiplier)));
    sum.sort_by_key(|term| term.0);
    sum.dedup_by(|term, kept| {
        let is_same = term.0 == kept.0;
        if is_same {
            kept.1 =
                if (kept.1 + term.1).abs() < 1e-9 * term.1.abs() { 0.0 } else { kept.1 + term.1 };
        }
        is_same
    });
    sum.retain(|term| term.1 != 0.0);
}
