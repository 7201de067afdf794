//! A copy of a model's domains, with a trail to undo changes.

use crate::model::{Alias, IntSet, Literal, Model, Var};
use crate::presolve::affine_classes::preimage;
use crate::presolve::draft::Infeasible;

pub(super) type Narrowed = Result<(), Infeasible>;

pub(super) struct Domains<'a> {
    pub(super) model: &'a Model,
    /// By root.
    sets: Vec<IntSet>,
    /// The bounds of those sets, which are read far more often.
    ends: Vec<(i64, i64)>,
    /// Each change: the root, and its domain before.
    trail: Vec<(Var, IntSet)>,
    /// The work done so far.
    pub(super) steps: usize,
}

impl<'a> Domains<'a> {
    pub(super) fn new(model: &'a Model) -> Self {
        let ends = model.domains.iter().map(|set| set.bounds().unwrap_or_default()).collect();
        Self { model, sets: model.domains.clone(), ends, trail: Vec::new(), steps: 0 }
    }

    pub(super) fn of_root(&self, root: Var) -> &IntSet {
        &self.sets[root.index()]
    }

    pub(super) fn bounds(&self, var: Var) -> (i64, i64) {
        let Alias { root, scale, offset } = self.model.alias(var);
        let map = |end: i64| end.wrapping_mul(scale).wrapping_add(offset);
        let (min, max) = self.ends[root.index()];
        if scale > 0 { (map(min), map(max)) } else { (map(max), map(min)) }
    }

    pub(super) fn value(&self, var: Var) -> Option<i64> {
        let (min, max) = self.bounds(var);
        (min == max).then_some(min)
    }

    pub(super) fn truth(&self, literal: Literal) -> Option<bool> {
        self.value(literal.var).map(|value| (value == 1) == literal.positive)
    }

    pub(super) fn contains(&self, var: Var, value: i64) -> bool {
        let Alias { root, scale, offset } = self.model.alias(var);
        exact_quotient(i128::from(value) - i128::from(offset), scale)
            .is_some_and(|value| self.of_root(root).contains(value))
    }

    /// Whether `var` lies in `set`, if that is settled.
    pub(super) fn is_within(&mut self, var: Var, set: &IntSet) -> Option<bool> {
        let (root, kept) = self.intersection(var, set);
        if kept.is_empty() { Some(false) } else { (kept == *self.of_root(root)).then_some(true) }
    }

    pub(super) fn restrict(&mut self, var: Var, set: &IntSet) -> Narrowed {
        let (root, kept) = self.intersection(var, set);
        let ends = kept.bounds().ok_or(Infeasible)?;
        if kept != *self.of_root(root) {
            self.ends[root.index()] = ends;
            self.trail.push((root, std::mem::replace(&mut self.sets[root.index()], kept)));
        }
        Ok(())
    }

    /// Keeps the values of `var` in `min..=max`.
    pub(super) fn clamp(&mut self, var: Var, min: i128, max: i128) -> Narrowed {
        let (low, high) = self.bounds(var);
        let (min, max) = (min.max(low.into()), max.min(high.into()));
        if min > max {
            return Err(Infeasible);
        }
        match (min as i64, max as i64) {
            ends if ends == (low, high) => Ok(()),
            (min, max) => self.restrict(var, &IntSet::range(min, max)),
        }
    }

    pub(super) fn remove(&mut self, var: Var, value: i64) -> Narrowed {
        if !self.contains(var, value) {
            return Ok(());
        }
        self.restrict(var, &IntSet::range(value, value).complement())
    }

    /// Gives `literal` this truth value.
    pub(super) fn assign(&mut self, literal: Literal, is_true: bool) -> Narrowed {
        let value = i128::from(literal.positive == is_true);
        self.clamp(literal.var, value, value)
    }

    /// The length of the trail.
    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    /// The root of each change since `mark`.
    pub(super) fn changed_since(&self, mark: usize) -> impl Iterator<Item = Var> {
        self.trail[mark..].iter().map(|change| change.0)
    }

    /// Goes back to `mark`, and tells `visit` each domain that it discards, the latest first.
    pub(super) fn undo(&mut self, mark: usize, mut visit: impl FnMut(Var, IntSet)) {
        for (root, set) in self.trail.drain(mark..).rev() {
            self.ends[root.index()] = set.bounds().unwrap_or_default();
            visit(root, std::mem::replace(&mut self.sets[root.index()], set));
        }
    }

    /// Each root that has lost values, with what is left.
    pub(super) fn into_changes(mut self) -> Vec<(Var, IntSet)> {
        let take = |(root, _): (Var, IntSet)| (root, std::mem::take(&mut self.sets[root.index()]));
        self.trail.into_iter().map(take).filter(|change| !change.1.is_empty()).collect()
    }

    /// The root of `var`, and its values at which `var` lies in `set`.
    fn intersection(&mut self, var: Var, set: &IntSet) -> (Var, IntSet) {
        let alias = self.model.alias(var);
        let domain = &self.sets[alias.root.index()];
        self.steps += 4 + domain.ranges().len() + set.ranges().len();
        match (alias.scale, alias.offset) {
            (1, 0) => (alias.root, domain.intersection(set)),
            _ => (alias.root, domain.intersection(&preimage(set, alias))),
        }
    }
}

/// `dividend / divisor`, if that is a whole number that fits.
pub(super) fn exact_quotient(dividend: i128, divisor: i64) -> Option<i64> {
    let quotient = match divisor {
        1 => dividend,
        -1 => dividend.checked_neg()?,
        _ if dividend.checked_rem(divisor.into())? == 0 => dividend / i128::from(divisor),
        _ => return None,
    };
    quotient.try_into().ok()
}
