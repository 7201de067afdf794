//! Which nodes hear of a change to each variable.

use crate::model::Var;

/// Lists of items, one for each variable, end to end.
pub(in crate::local) struct ByVar<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Ord> ByVar<T> {
    /// Each list is sorted.
    pub(super) fn new(vars: usize, mut entries: Vec<(Var, T)>) -> Self {
        entries.sort_unstable();
        let mut starts = vec![0; vars + 1];
        entries.iter().for_each(|entry| starts[entry.0.index() + 1] += 1);
        (0..vars).for_each(|index| starts[index + 1] += starts[index]);
        Self { starts, items: entries.into_iter().map(|entry| entry.1).collect() }
    }

    #[inline]
    pub(in crate::local) fn of(&self, var: Var) -> &[T] {
        &self.items[self.starts[var.index()] as usize..self.starts[var.index() + 1] as usize]
    }
}

/// Within a list, they are sorted by kind, and then by the value that they wait for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Watch {
    /// A row adds this multiple of the change to its sum.
    Sum {
        node: u32,
        weight: i64,
    },
    /// The same for an inequality, which has no more to do while it holds. If it defines its truth,
    /// nor has it while it does not.
    Bound {
        node: u32,
        weight: i64,
        is_reified: bool,
    },
    Slot {
        node: u32,
        slot: u32,
    },
    /// A row on this variable alone cares only whether it has the value.
    Equal {
        value: i64,
        node: u32,
    },
    /// Or only whether it is above the value.
    Above {
        value: i64,
        node: u32,
    },
}
