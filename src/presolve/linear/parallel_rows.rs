//! Parallel rows (Andersen and Andersen, 1995): compares the rows on multiples of one sum.
//!
//! Only the tightest bound on each side stays, and two that meet become an equation. Those bounds
//! may settle a reified row, and two reified rows that agree or are opposite share their Boolean.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::row::{Row, is_sum, replace};
use crate::model::{Constraint, Control, IntSet, Literal, Model, Relation};
use crate::presolve::draft::{Draft, Infeasible};
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "parallel-rows",
    apply: merge_parallel_rows,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

type Edits = Vec<(usize, Vec<Constraint>)>;

/// A row as a set of values of a sum.
struct Condition {
    index: usize,
    /// Its first weight is positive, so it may be the wrong way round.
    row: Row,
    allowed: IntSet,
}

impl Condition {
    fn read(model: &Model, index: usize) -> Option<Self> {
        let constraint = Some(&model.constraints[index]).filter(|each| is_sum(each))?;
        let row = Row::read(model, constraint).filter(|row| row.terms.len() > 1)?;
        let sign = row.terms[0].weight.signum();
        let row = row.times(sign);
        let allowed = match row.relation {
            Relation::Le if sign > 0 => IntSet::range(i64::MIN, row.rhs),
            Relation::Le => IntSet::range(row.rhs, i64::MAX),
            Relation::Eq => IntSet::range(row.rhs, row.rhs),
            Relation::Ne => IntSet::range(row.rhs, row.rhs).complement(),
        };
        Some(Self { index, row, allowed })
    }

    fn is_bound(&self) -> bool {
        self.row.control == Control::Always && self.row.relation != Relation::Ne
    }
}

fn merge_parallel_rows(draft: &mut Draft) -> Changes {
    let model = &draft.model;
    let hash = |each: Condition| (FxBuildHasher.hash_one(&each.row.terms), each.index);
    let conditions = (0..model.constraints.len()).filter_map(|index| Condition::read(model, index));
    let mut hashes: Vec<(u64, usize)> = conditions.map(hash).collect();
    hashes.sort_unstable();
    let mut edits = Vec::new();
    for alike in hashes.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
        let read = |entry: &(u64, usize)| Condition::read(model, entry.1);
        let conditions: Vec<Condition> = alike.iter().filter_map(read).collect();
        for group in conditions.chunk_by(|a, b| a.row.terms == b.row.terms) {
            let (bounds, others): (Vec<_>, Vec<_>) = group.iter().partition(|each| each.is_bound());
            let possible = merge_bounds(&bounds, &mut edits)?;
            settle(&others, &possible, &mut edits);
        }
    }
    draft.spend(10 * hashes.len());
    Ok(replace(draft, edits))
}

/// Returns the values that they leave to the sum.
fn merge_bounds(bounds: &[&Condition], edits: &mut Edits) -> Result<IntSet, Infeasible> {
    let everything = IntSet::range(i64::MIN, i64::MAX);
    let possible = bounds.iter().fold(everything, |set, each| set.intersection(&each.allowed));
    let (min, max) = possible.bounds().ok_or(Infeasible)?;
    if bounds.len() < 2 {
        return Ok(possible);
    }
    let first_at = |end: i64| bounds.iter().find(|each| each.row.rhs == end);
    let mut kept = [first_at(min), first_at(max)].map(|found| found.map(|each| each.index));
    if min == max {
        let strongest = bounds.iter().max_by_key(|each| each.row.strength).unwrap_or(&bounds[0]);
        let equation = Row { relation: Relation::Eq, rhs: min, ..strongest.row.clone() };
        edits.push((strongest.index, vec![equation.to_constraint()]));
        kept = [Some(strongest.index); 2];
    }
    let redundant = bounds.iter().filter(|each| !kept.contains(&Some(each.index)));
    edits.extend(redundant.map(|each| (each.index, Vec::new())));
    Ok(possible)
}

/// Simplifies the conditions, given that the sum is among the `possible` values.
fn settle(conditions: &[&Condition], possible: &IntSet, edits: &mut Edits) {
    // By the side of a split that has the least value: the literal that stands for it.
    let mut literals: FxHashMap<Vec<(i64, i64)>, Literal> = FxHashMap::default();
    for &Condition { index, row, allowed } in conditions {
        let [holds, fails] = [allowed, &allowed.complement()].map(|set| set.intersection(possible));
        if holds.is_empty() || fails.is_empty() {
            let rhs = if holds.is_empty() { 1 } else { 0 };
            edits.push((*index, vec![Constraint::equation([], rhs, row.control)]));
        } else if let Control::Iff(literal) = row.control {
            let is_lower = holds.bounds() < fails.bounds();
            let (side, literal) = if is_lower { (holds, literal) } else { (fails, !literal) };
            match literals.entry(side.ranges().to_vec()) {
                Entry::Occupied(twin) => {
                    let literals = [literal, !*twin.get()].into();
                    let same = Constraint::Xor { literals, control: Control::Always };
                    edits.push((*index, vec![same]));
                }
                Entry::Vacant(entry) => _ = entry.insert(literal),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::linear::generators::{Case, Terms};

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, |seed| {
            let mut case = Case::new(seed);
            let vars = case.ints(3);
            let sum = case.some_terms(&vars, 2 + seed as usize % 2);
            let switches = [(); 2].map(|()| Control::Iff(case.boolean().into()));
            for _ in 0..case.rng.u32(2..=4) {
                let factor = case.pick(&[1, -1, 2, -3]);
                let terms: Terms = sum.iter().map(|term| (factor * term.0, term.1)).collect();
                let control = if case.one_in(3) { case.pick(&switches) } else { case.control() };
                let relation = case.relation();
                case.add_row(&terms, relation, control);
            }
            case.model
        });
    }
}
