//! Many look-ups in one array, as one constraint that mentions the array once.

use std::sync::Arc;

use super::assignment::{Assignment, offset};
use super::vars::{Var, has_vars};

/// `array[index - first] = result` for each pair, with the index in range. Only presolve makes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lookups {
    pub(crate) first: i64,
    pub(crate) array: Arc<[Var]>,
    /// Each is an index and its result.
    pub(crate) pairs: Vec<[Var; 2]>,
}

has_vars!(struct Lookups { array, pairs });

impl Lookups {
    pub(super) fn holds(&self, assignment: Assignment<'_>) -> bool {
        self.pairs.iter().all(|&[index, result]| {
            offset(assignment.value(index), self.first, self.array.len()).is_some_and(|place| {
                assignment.value(self.array[place]) == assignment.value(result)
            })
        })
    }
}
