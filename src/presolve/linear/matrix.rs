//! The linear constraints of a model, by row and by column.

use super::row::{Row, is_range, is_sum};
use crate::model::{Constraint, Model, Strength, Var};

/// The weight of a root in a row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Entry {
    pub(super) row: usize,
    pub(super) weight: i64,
}

pub(super) struct Matrix {
    pub(super) rows: Vec<Row>,
    /// By row: the index of its constraint.
    pub(super) indices: Vec<usize>,
    /// By root, in the order of the rows.
    columns: Vec<Vec<Entry>>,
    /// By root: whether it is in a constraint as anything but a term of one of the rows.
    is_entangled: Vec<bool>,
}

impl Matrix {
    /// Each constraint comes with its index. Those that ask for domain consistency are left out.
    pub(super) fn new<'a>(
        model: &Model,
        constraints: impl Iterator<Item = (usize, &'a Constraint)>,
    ) -> Self {
        let (mut rows, mut indices) = (Vec::new(), Vec::new());
        let mut columns = vec![Vec::new(); model.domains.len()];
        let mut is_entangled = vec![false; model.domains.len()];
        for (index, constraint) in constraints {
            let mut entangle = |var: Var| is_entangled[model.alias(var).root.index()] = true;
            let row = is_sum(constraint).then(|| Row::read(model, constraint)).flatten();
            let Some(row) = row.filter(|row| row.strength != Strength::Domain) else {
                constraint.for_each_var(entangle);
                continue;
            };
            row.control_root(model).into_iter().for_each(&mut entangle);
            for term in &row.terms {
                columns[term.root.index()].push(Entry { row: rows.len(), weight: term.weight });
            }
            rows.push(row);
            indices.push(index);
        }
        Self { rows, indices, columns, is_entangled }
    }

    pub(super) fn of(model: &Model) -> Self {
        Self::new(model, model.constraints.iter().enumerate())
    }

    /// What it took to make.
    pub(super) fn steps(&self) -> usize {
        self.rows.iter().map(|row| 10 + 2 * row.terms.len()).sum()
    }

    pub(super) fn column(&self, root: Var) -> &[Entry] {
        &self.columns[root.index()]
    }

    /// Whether its bounds and its column say all there is to say about `root`.
    pub(super) fn is_pure(&self, model: &Model, root: Var) -> bool {
        !self.is_entangled[root.index()] && !self.column(root).is_empty() && is_range(model, root)
    }
}

/// Goes through two lists that are sorted by `key`, and pairs the items that have the same.
pub(super) fn side_by_side<'a, T, K: Ord>(
    mut left: &'a [T],
    mut right: &'a [T],
    key: impl Fn(&T) -> K,
) -> impl Iterator<Item = (&'a T, [Option<&'a T>; 2])> {
    std::iter::from_fn(move || {
        let next = left.first().into_iter().chain(right.first()).min_by_key(|item| key(item))?;
        let take = |list: &mut &'a [T]| {
            list.first().filter(|item| key(item) == key(next)).inspect(|_| *list = &list[1..])
        };
        Some((next, [take(&mut left), take(&mut right)]))
    })
}
