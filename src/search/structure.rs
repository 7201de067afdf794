//! What is known of the presolved model's structure, for the heuristics.

use super::objective_sum::bottlenecks;
use super::problem::Problem;
use crate::local::{Advice, may_break_symmetry};
use crate::model::{Array, Var};

impl Problem<'_> {
    pub(crate) fn advice(&self) -> Advice {
        let notes = &self.original.notes;
        let indices = 0..self.model.constraints.len();
        let definition = |index: usize| {
            let origin = self.postsolve.origin(index);
            let at = notes.definitions.binary_search_by_key(&origin, |entry| entry.0).ok()?;
            Some((index, self.open_image(notes.definitions[at].1)?))
        };
        let is_left_out = |&index: &usize| {
            may_break_symmetry(&self.model.constraints[index])
                || notes.redundant.binary_search(&self.postsolve.origin(index)).is_ok()
        };
        let parts = bottlenecks(&self.model).into_iter();
        Advice {
            decisions: self.decision_vars(),
            definitions: indices.clone().filter_map(definition).collect(),
            left_out: indices.filter(is_left_out).collect(),
            cost_terms: self.objective_sum().map_or_else(Vec::new, |sum| sum.terms.clone()),
            bottlenecks: parts.map(|sum| (sum.terms, sum.constant as i64)).collect(),
        }
    }

    /// The arrays of the output, on open roots.
    pub(crate) fn arrays(&self) -> impl Iterator<Item = Array> {
        self.original.notes.arrays.iter().map(|Array { shape, cells }| {
            let cells = cells.iter().filter_map(|&(at, var)| Some((at, self.open_image(var)?)));
            Array { shape: shape.clone(), cells: cells.collect() }
        })
    }

    fn open_image(&self, original: Var) -> Option<Var> {
        self.model.open_root(self.postsolve.image(original))
    }
}
