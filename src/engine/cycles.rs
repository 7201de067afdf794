//! Refuting cycles of bounds.
//!
//! With `x < y` and `y < x`, propagation moves each bound by one for as long as the domains
//! last. This follows the inequalities behind the latest bound back along the trail and adds
//! them up, so that the creeping variables cancel and the contradiction shows at once.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::atom::{Atom, IntVar};
use super::propagator::{Inequality, Propagator, PropagatorId};
use super::store::{Change, Position, Reason, Store};
use crate::tuning::engine::CREEPING_RISES;

/// True atoms that cannot all hold, if a linear cycle drives the events from `start` on.
pub(super) fn refute(
    store: &Store,
    propagators: &[Box<dyn Propagator>],
    start: Position,
) -> Option<(PropagatorId, Vec<Atom>)> {
    let walk = Walk { store, propagators, start };
    let mut position = (start..store.now()).rev().find(|&position| {
        matches!(store.event(position).change, Change::Raise { var, .. } if walk.is_creeping(var))
    })?;
    let mut sum = Sum::default();
    let mut eliminated = BTreeSet::new();
    loop {
        let (raised, propagator, inequality) = walk.inequality(position)?;
        if !eliminated.insert(raised) {
            // The walk has come round. What led into the cycle would only dilute it.
            sum = Sum::default();
            eliminated = BTreeSet::from([raised]);
        }
        sum.eliminate(raised, &inequality)?;
        let excess = sum.excess(store)?;
        if excess > 0 {
            let mut atoms = sum.weakest_bounds(excess - 1, store);
            atoms.extend(&sum.conditions);
            return Some((propagator, atoms));
        }
        let drivers = inequality.terms.iter().filter(|&&(_, var)| var != -raised);
        position =
            drivers.filter_map(|&(_, var)| walk.rises(var).find(|&rise| rise < position)).max()?;
    }
}

struct Walk<'a> {
    store: &'a Store,
    propagators: &'a [Box<dyn Propagator>],
    start: Position,
}

impl Walk<'_> {
    /// The events that raised `var` in this propagation, the latest first. One lap of a cycle is
    /// as good as another, so the old ones are left out.
    fn rises(&self, var: IntVar) -> impl Iterator<Item = Position> {
        let earlier = |&position: &Position| match self.store.event(position).change {
            Change::Raise { previous, .. } => Some(previous),
            _ => None,
        };
        std::iter::successors(Some(self.store.raised_at(var)), earlier)
            .take_while(|&position| position >= self.start)
            .take(4 * CREEPING_RISES)
    }

    fn is_creeping(&self, var: IntVar) -> bool {
        self.rises(var).count() >= CREEPING_RISES
    }

    /// The variable that the event at `position` raised, with the inequality that raised it.
    fn inequality(&self, position: Position) -> Option<(IntVar, PropagatorId, Inequality)> {
        let event = self.store.event(position);
        let Change::Raise { var, previous, .. } = event.change else { return None };
        match event.reason {
            Reason::Inline { propagator, .. } | Reason::Lazy { propagator, .. } => Some((
                var,
                propagator,
                self.propagators[propagator.index()].inequality(var, self.store)?,
            )),
            Reason::Holes if previous + 1 == position => self.inequality(previous),
            _ => None,
        }
    }
}

/// An inequality that is a sum of others. Its methods return `None` on overflow.
#[derive(Default)]
struct Sum {
    /// By positive variable.
    coefficients: BTreeMap<IntVar, i128>,
    limit: i128,
    conditions: Vec<Atom>,
}

impl Sum {
    /// The terms, with positive coefficients.
    fn terms(&self) -> impl Iterator<Item = (i128, IntVar)> {
        let signed = |(&var, &coefficient): (&IntVar, &i128)| {
            (coefficient.abs(), if coefficient < 0 { -var } else { var })
        };
        self.coefficients.iter().map(signed)
    }

    /// Adds the multiple of `inequality` that cancels `raised`.
    fn eliminate(&mut self, raised: IntVar, inequality: &Inequality) -> Option<()> {
        let ours = self.terms().find(|&(_, var)| var == raised).map_or(1, |term| term.0);
        let theirs = inequality.terms.iter().find(|&&(_, var)| var == -raised)?.0;
        for coefficient in self.coefficients.values_mut() {
            *coefficient = coefficient.checked_mul(theirs)?;
        }
        for &(coefficient, var) in &inequality.terms {
            let added = coefficient.checked_mul(if var.is_negated() { -ours } else { ours })?;
            let total = self.coefficients.entry(var.positive()).or_default();
            *total = total.checked_add(added).filter(|&total| total != i128::MIN)?;
        }
        self.limit =
            self.limit.checked_mul(theirs)?.checked_add(inequality.limit.checked_mul(ours)?)?;
        self.conditions.extend(&inequality.conditions);

        self.coefficients.retain(|&var, coefficient| *coefficient != 0 && var != IntVar::ZERO);
        // Rounding down is what refutes cycles such as `2x = 2y + 1`.
        let divisor =
            self.terms().fold(0, |divisor, term| num_integer::gcd(divisor, term.0)).max(1);
        self.coefficients.values_mut().for_each(|coefficient| *coefficient /= divisor);
        self.limit = self.limit.div_euclid(divisor);
        Some(())
    }

    /// By how much the least value of the terms is above the limit.
    fn excess(&self, store: &Store) -> Option<i128> {
        let least = self.terms().try_fold(0_i128, |sum, (coefficient, var)| {
            sum.checked_add(coefficient.checked_mul(store.min(var).into())?)
        })?;
        least.checked_sub(self.limit)
    }

    /// The terms' bounds, lowered by `slack` in all, the latest first. With the bounds as they
    /// are, a clause would rule out one value of a wide domain for each conflict.
    fn weakest_bounds(&self, mut slack: i128, store: &Store) -> Vec<Atom> {
        let mut terms: Vec<_> = self.terms().collect();
        terms.sort_by_key(|&(_, var)| Reverse(store.raised_at(var)));
        let lower = |(coefficient, var): (i128, IntVar)| {
            let min = i128::from(store.min(var));
            let bound = min.saturating_sub(slack / coefficient).max(store.root_min(var).into());
            slack -= coefficient * (min - bound);
            var.at_least(bound as i64)
        };
        terms.into_iter().map(lower).collect()
    }
}
