//! Parallel columns (Andersen and Andersen, 1995): variables that only ever appear as multiples of
//! `x + k * y` give way to one variable for that sum, if it has no gaps.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::matrix::{Entry, Matrix};
use super::pool::Pool;
use super::row::{Term, common_divisor, replace};
use crate::model::{IntSet, Var};
use crate::presolve::draft::Draft;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "parallel-columns",
    apply: merge_parallel_columns,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

/// The column of `root` is `scale` times `direction`.
struct Column {
    root: Var,
    scale: i64,
    direction: Vec<Entry>,
}

impl Column {
    fn read(matrix: &Matrix, root: Var) -> Self {
        let entries = matrix.column(root);
        let divisor = common_divisor(entries.iter().map(|entry| entry.weight));
        let scale = divisor * entries[0].weight.signum();
        let divided = |entry: &Entry| Entry { weight: entry.weight / scale, ..*entry };
        Self { root, scale, direction: entries.iter().map(divided).collect() }
    }
}

fn merge_parallel_columns(draft: &mut Draft) -> Changes {
    let model = &draft.model;
    let (mut matrix, is_protected) = (Matrix::of(model), draft.protected());
    let is_fit = |&root: &Var| !is_protected[root.index()] && matrix.is_pure(model, root);
    let mut columns: Vec<Column> =
        model.open_roots().filter(is_fit).map(|root| Column::read(&matrix, root)).collect();
    columns.sort_by_cached_key(|each| (FxBuildHasher.hash_one(&each.direction), each.scale.abs()));
    draft.spend(matrix.steps());

    // By merged root: the term that takes its place, if it is the first of its pool.
    let mut heirs: FxHashMap<Var, Option<Term>> = FxHashMap::default();
    let mut is_edited = vec![false; matrix.rows.len()];
    for group in columns.chunk_by(|a, b| a.direction == b.direction) {
        let pool = pool(draft, group);
        if pool.terms.len() > 1 {
            group[0].direction.iter().for_each(|entry| is_edited[entry.row] = true);
            heirs.extend(pool.terms.iter().map(|term| (term.root, None)));
            heirs.insert(group[0].root, Some(merge(draft, pool)));
        }
    }
    let rows = matrix.rows.iter_mut().zip(matrix.indices).zip(is_edited);
    let edits = rows.filter(|entry| entry.1).map(|((row, index), _)| {
        let inherit = |term: &Term| match heirs.get(&term.root) {
            Some(heir) => heir.map(|heir| Term { weight: term.weight, ..heir }),
            None => Some(*term),
        };
        row.terms = row.terms.iter().filter_map(inherit).collect();
        (index, vec![row.to_constraint()])
    });
    Ok(replace(draft, edits.collect()))
}

/// In units of the first column, which is the lightest.
fn pool(draft: &Draft, group: &[Column]) -> Pool {
    let unit = group[0].scale;
    let term = |column: &Column| {
        let (min, max) = draft.bounds(column.root);
        Term { weight: column.scale / unit, root: column.root, min, max }
    };
    Pool::gather(group.iter().filter(|column| column.scale % unit == 0).map(term).collect())
}

/// Eliminates the pool in favour of a new variable for its total.
fn merge(draft: &mut Draft, pool: Pool) -> Term {
    let (min, max) = (pool.least, pool.greatest);
    let root = draft.new_var(IntSet::range(min, max), |values| pool.total(values));
    let parts: Vec<Var> = pool.terms.iter().map(|term| term.root).collect();
    draft.eliminate(parts, move |values| pool.share_out(values.get(root), values));
    Term { weight: 1, root, min, max }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::linear::generators::Case;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, |seed| {
            let mut case = Case::new(seed);
            let vars = case.ints(5);
            let sums = [case.terms(&vars[..3]), case.terms(&vars[3..])];
            for _ in 0..case.rng.u32(1..=3) {
                let mut terms = Vec::new();
                for sum in &sums {
                    let factor = case.rng.i64(-2..=2);
                    terms.extend(sum.iter().map(|term| (factor * term.0, term.1)));
                }
                terms[case.rng.usize(..5)].0 += i64::from(case.one_in(4));
                case.add_any_row(&terms);
            }
            case.model
        });
    }
}
