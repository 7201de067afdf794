//! A model while the rules work on it.

use super::affine_classes::{AffineClasses, image, preimage};
use super::restore::{Restore, Values};
use super::settings::Settings;
use crate::model::{Alias, Constraint, IntSet, Model, Var};

/// The model has no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Infeasible;

pub(super) struct Draft {
    /// Its variables keep their numbers until the last rule has run. Between two rules, each alias
    /// points straight at its root.
    pub(super) model: Model,
    /// By constraint: the index of the original one that it stands for.
    pub(super) origins: Vec<u32>,
    pub(super) classes: AffineClasses,
    /// The variables whose bounds are invented.
    pub(super) unbounded: Vec<Var>,
    pub(super) settings: Settings,
    /// How many of the variables are the original model's.
    pub(super) original_count: usize,
    /// Postsolve takes these steps, the last first.
    pub(super) restores: Vec<Restore>,
    /// The roots that those steps set.
    pub(super) eliminated: Vec<Var>,
    /// A solution that is being followed through the rules.
    pub(super) known: Option<Vec<i64>>,
    /// The steps that the rules have taken.
    pub(super) steps: u64,
    steps_left: u64,
}

impl Draft {
    pub(super) fn new(mut model: Model, settings: &Settings) -> Self {
        Self {
            origins: (0..model.constraints.len() as u32).collect(),
            classes: AffineClasses::new(&mut model),
            unbounded: Vec::new(),
            settings: settings.clone(),
            original_count: model.domains.len(),
            restores: Vec::new(),
            eliminated: Vec::new(),
            known: None,
            steps: 0,
            steps_left: u64::MAX,
            model,
        }
    }

    pub(super) fn allow(&mut self, steps: u64) {
        self.steps_left = steps;
    }

    pub(super) fn steps_left(&self) -> u64 {
        self.steps_left
    }

    /// Charges for work beyond one reading of the model, and says whether the rule may go on.
    pub(super) fn spend(&mut self, steps: usize) -> bool {
        self.steps_left = self.steps_left.saturating_sub(steps as u64);
        self.steps_left > 0
    }

    /// The values that `var` can take. The model's own domain of an alias may hold more, and so
    /// may this one if the alias is a multiple of a wide root.
    pub(super) fn domain(&self, var: Var) -> IntSet {
        let alias = self.model.alias(var);
        image(self.model.domain(alias.root), alias)
    }

    /// The least and the greatest value of `var`.
    pub(super) fn bounds(&self, var: Var) -> (i64, i64) {
        let Alias { root, scale, offset } = self.model.alias(var);
        let (min, max) = self.model.domain(root).bounds().unwrap_or_default();
        let [min, max] = [min, max].map(|end| end.wrapping_mul(scale).wrapping_add(offset));
        (min.min(max), min.max(max))
    }

    /// Keeps only the values of `var` that lie in `set`, and says whether it lost any.
    pub(super) fn restrict(&mut self, var: Var, set: &IntSet) -> Result<bool, Infeasible> {
        let alias = self.model.alias(var);
        let domain = &mut self.model.domains[alias.root.index()];
        let kept = domain.intersection(&preimage(set, alias));
        if kept.is_empty() {
            return Err(Infeasible);
        }
        Ok(std::mem::replace(domain, kept) != *domain)
    }

    /// A new variable. `value` says what it is in a solution of the model as it stands.
    pub(super) fn new_var(
        &mut self,
        domain: IntSet,
        value: impl FnOnce(&Values<'_>) -> i64,
    ) -> Var {
        if let Some(known) = &mut self.known {
            let value = value(&Values { roots: known, aliases: &self.model.aliases });
            known.push(value);
        }
        let var = self.model.new_var(domain);
        self.classes.add(&mut self.model, var);
        var
    }

    pub(super) fn constant(&mut self, value: i64) -> Var {
        self.new_var(IntSet::range(value, value), |_| value)
    }

    /// Adds a constraint at the end. Messages will name the one with index `origin` in its place.
    pub(super) fn add_constraint(&mut self, constraint: Constraint, origin: usize) {
        self.origins.push(self.origins[origin]);
        self.model.constraints.push(constraint);
    }

    /// Removes the constraints with these indices. The others move up. It returns how many went.
    pub(super) fn remove_constraints(&mut self, indices: impl IntoIterator<Item = usize>) -> usize {
        let mut is_kept = vec![true; self.origins.len()];
        indices.into_iter().for_each(|index| is_kept[index] = false);
        let (mut for_constraints, mut for_origins) = (is_kept.iter(), is_kept.iter());
        self.model.constraints.retain(|_| for_constraints.next() == Some(&true));
        self.origins.retain(|_| for_origins.next() == Some(&true));
        is_kept.len() - self.origins.len()
    }

    /// By root: whether the search needs its true value, so that it cannot be eliminated.
    pub(super) fn protected(&self) -> Vec<bool> {
        let Model { goal, later_goals, plan, shown, floats, .. } = &self.model;
        let mut is_protected = vec![false; self.model.domains.len()];
        let mut protect = |var: Var| is_protected[self.model.alias(var).root.index()] = true;
        later_goals.iter().chain([goal]).filter_map(|goal| goal.objective()).for_each(&mut protect);
        plan.for_each_var(&mut protect);
        let listed = shown.iter().filter(|_| self.settings.enumerates);
        floats.iter().chain(listed).copied().for_each(protect);
        is_protected
    }

    /// Takes open `roots` out of the search, and leaves them fixed at a value that means nothing.
    /// None may be [protected](Self::protected), or be in a constraint once the rule has ended.
    /// `restore` sets them all.
    pub(super) fn eliminate(
        &mut self,
        roots: impl IntoIterator<Item = Var>,
        restore: impl Fn(&mut Values<'_>) + Send + Sync + 'static,
    ) {
        for root in roots {
            let (min, _) = self.bounds(root);
            self.model.domains[root.index()] = IntSet::range(min, min);
            self.eliminated.push(root);
        }
        self.restores.push(Box::new(restore));
    }
}
