//! The way back from a presolved model to the original.

use super::draft::Draft;
use super::restore::{Restore, Values};
use crate::model::{Alias, Constraint, Model, Var};

pub(crate) struct Postsolve {
    /// By variable of the draft, where the original ones come first: the presolved one that has
    /// its value, unless it was eliminated.
    images: Vec<Var>,
    original_count: usize,
    restores: Vec<Restore>,
    /// By variable of the draft, if there is anything to restore.
    aliases: Vec<Alias>,
    /// By presolved constraint: the index of the original one that it stands for.
    origins: Vec<u32>,
    /// The presolved variables whose bounds are invented, so that solutions may lie beyond them.
    pub(crate) unbounded: Vec<Var>,
    /// The steps that the rules took.
    pub(crate) steps: u64,
}

impl Postsolve {
    /// Turns a solution of the presolved model into one of the original.
    pub(crate) fn solution(&self, values: &[i64]) -> Vec<i64> {
        let mut roots: Vec<i64> = self.images.iter().map(|image| values[image.index()]).collect();
        if !self.restores.is_empty() {
            let mut values = Values { roots: &mut roots, aliases: &self.aliases };
            self.restores.iter().rev().for_each(|restore| restore(&mut values));
            roots = self.aliases.iter().map(|alias| alias.value(&roots) as i64).collect();
        }
        roots.truncate(self.original_count);
        roots
    }

    pub(crate) fn image(&self, original: Var) -> Var {
        self.images[original.index()]
    }

    pub(crate) fn origin(&self, constraint: usize) -> usize {
        self.origins[constraint] as usize
    }
}

/// Replaces each variable that is just another name for its root, and closes the gaps.
pub(super) fn renumber(draft: Draft) -> (Model, Postsolve) {
    let Draft { model: mut old, origins, mut unbounded, restores, original_count, steps, .. } =
        draft;
    let is_synonym = |var: Var| {
        let Alias { root, scale, offset } = old.alias(var);
        root != var && (scale, offset) == (1, 0) && old.is_float(root) == old.is_float(var)
    };
    let kept: Vec<Var> = old.vars().filter(|&var| !is_synonym(var)).collect();
    let mut images: Vec<Var> = old.vars().map(|var| old.alias(var).root).collect();
    let mut is_kept = vec![false; images.len()];
    let mut model = Model::default();
    for &var in &kept {
        let domain = std::mem::take(&mut old.domains[var.index()]);
        let add = if old.is_float(var) { Model::new_float } else { Model::new_var };
        (images[var.index()], is_kept[var.index()]) = (add(&mut model, domain), true);
    }
    for index in (0..images.len()).filter(|&index| !is_kept[index]) {
        images[index] = images[images[index].index()];
    }

    let image = |var: Var| images[var.index()];
    let aliases = kept.iter().map(|&var| old.alias(var));
    model.aliases = aliases.map(|alias| Alias { root: image(alias.root), ..alias }).collect();
    let aliases = if restores.is_empty() { Vec::new() } else { std::mem::take(&mut old.aliases) };
    let Model { mut constraints, mut goal, mut later_goals, mut plan, mut shown, .. } = old;
    if kept.len() < images.len() {
        Constraint::map_vars_of_all(&mut constraints, image);
        later_goals.iter_mut().chain([&mut goal]).for_each(|goal| goal.map_vars(image));
        plan.map_vars(image);
        for list in [&mut shown, &mut unbounded] {
            let mut is_listed = vec![false; kept.len()];
            list.iter_mut().for_each(|var| *var = image(*var));
            list.retain(|var| !std::mem::replace(&mut is_listed[var.index()], true));
        }
    }
    let model = Model { constraints, goal, later_goals, plan, shown, ..model };
    (model, Postsolve { images, original_count, restores, aliases, origins, unbounded, steps })
}
