//! Which constraints each open root is in, itself or through an alias.

use crate::model::{Model, Var};

pub(crate) struct Occurrences {
    /// By variable, and one more: where its constraints begin.
    starts: Vec<u32>,
    constraints: Vec<u32>,
}

impl Occurrences {
    pub(crate) fn new(model: &Model) -> Self {
        Self::by(model, |var| model.open_root(var))
    }

    /// The same for each open variable by itself, whether or not it is an alias.
    pub(crate) fn of_vars(model: &Model) -> Self {
        Self::by(model, |var| model.domain(var).fixed().is_none().then_some(var))
    }

    fn by(model: &Model, root: impl Fn(Var) -> Option<Var> + Copy) -> Self {
        let mut starts = vec![0; model.domains.len() + 1];
        for_each(model, root, |root, _| starts[root.index()] += 1);
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut constraints = vec![0; starts[model.domains.len()] as usize];
        for_each(model, root, |root, index| {
            starts[root.index()] -= 1;
            constraints[starts[root.index()] as usize] = index;
        });
        Self { starts, constraints }
    }

    /// Their indices, each once and in ascending order.
    pub(crate) fn of(&self, root: Var) -> impl ExactSizeIterator<Item = usize> + Clone {
        let places = self.starts[root.index()] as usize..self.starts[root.index() + 1] as usize;
        self.constraints[places].iter().map(|&index| index as usize)
    }
}

/// Visits each root of each constraint once, from the last constraint to the first.
fn for_each(model: &Model, root: impl Fn(Var) -> Option<Var>, mut visit: impl FnMut(Var, u32)) {
    let mut last_seen = vec![u32::MAX; model.domains.len()];
    for (index, constraint) in model.constraints.iter().enumerate().rev() {
        constraint.for_each_var(|var| {
            if let Some(root) = root(var)
                && std::mem::replace(&mut last_seen[root.index()], index as u32) != index as u32
            {
                visit(root, index as u32);
            }
        });
    }
}
