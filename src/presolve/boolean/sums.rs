//! Bounds reasoning on a linear constraint, which is exact once a single term is open.

use super::domains::{Domains, Narrowed, exact_quotient};
use crate::model::{Relation, Var};
use crate::presolve::draft::Infeasible;

/// Below this magnitude, two sums can be added.
const MAX_MAGNITUDE: u128 = 1 << 125;

/// A sum and its right-hand side, under the current domains.
pub(super) struct Sum<'a> {
    terms: &'a [(i64, Var)],
    /// How far the right-hand side lies above the least sum, and below the greatest.
    slacks: [i128; 2],
    /// How many terms are open, and the last of them.
    open: (usize, Option<(i64, Var)>),
}

impl<'a> Sum<'a> {
    /// Gives `None` if the numbers are too large.
    pub(super) fn new(
        domains: &mut Domains<'_>,
        terms: &'a [(i64, Var)],
        rhs: i128,
    ) -> Option<Self> {
        domains.steps += terms.len();
        let fits = |number: i128| number.unsigned_abs() < MAX_MAGNITUDE;
        let (mut least, mut greatest, mut open) = (0, 0, (0, None));
        for &(coefficient, var) in terms {
            let (min, max) = domains.bounds(var);
            let [low, high] = [min, max].map(|end| i128::from(coefficient) * i128::from(end));
            (least, greatest) = (least + low.min(high), greatest + low.max(high));
            if !fits(least) || !fits(greatest) {
                return None;
            }
            if low != high {
                open = (open.0 + 1, Some((coefficient, var)));
            }
        }
        fits(rhs).then(|| Self { terms, slacks: [rhs - least, greatest - rhs], open })
    }

    /// Whether the relation holds, if that is settled.
    pub(super) fn truth(&self, domains: &Domains<'_>, relation: Relation) -> Option<bool> {
        let [above, below] = self.slacks;
        let is_equal = match relation {
            Relation::Le => {
                return if above < 0 { Some(false) } else { (below <= 0).then_some(true) };
            }
            _ if above < 0 || below < 0 => false,
            _ if self.open.0 == 0 => true,
            _ if self.open.0 == 1 && self.solution(domains).is_none() => false,
            _ => return None,
        };
        Some(is_equal == (relation == Relation::Eq))
    }

    /// Makes the relation hold, or fail.
    pub(super) fn enforce(
        &self,
        domains: &mut Domains<'_>,
        relation: Relation,
        holds: bool,
    ) -> Narrowed {
        let [above, below] = self.slacks;
        match (relation, holds) {
            (Relation::Le, true) => self.limit(domains, above, true),
            (Relation::Le, false) => self.limit(domains, below - 1, false),
            (Relation::Eq, true) | (Relation::Ne, false) => {
                self.limit(domains, above, true)?;
                self.limit(domains, below, false)
            }
            _ if self.slacks == [0, 0] => Err(Infeasible),
            _ => self.solution(domains).map_or(Ok(()), |(var, value)| domains.remove(var, value)),
        }
    }

    /// If one term is open: its variable, and the value of it that makes both sides equal.
    fn solution(&self, domains: &Domains<'_>) -> Option<(Var, i64)> {
        let (1, Some((coefficient, var))) = self.open else { return None };
        let (min, max) = domains.bounds(var);
        let least = i128::from(coefficient) * i128::from(if coefficient > 0 { min } else { max });
        let value = exact_quotient(least.checked_add(self.slacks[0])?, coefficient)?;
        domains.contains(var, value).then_some((var, value))
    }

    /// Lets no term rise by more than `slack` from its least value, or else fall from its greatest.
    fn limit(&self, domains: &mut Domains<'_>, slack: i128, is_rise: bool) -> Narrowed {
        if slack < 0 {
            return Err(Infeasible);
        }
        if slack >= self.slacks[0] + self.slacks[1] {
            return Ok(());
        }
        domains.steps += self.terms.len();
        for &(coefficient, var) in self.terms {
            let (min, max) = domains.bounds(var);
            let weight = i128::from(coefficient.unsigned_abs());
            if weight * i128::from(max.abs_diff(min)) > slack {
                let (min, max, room) = (i128::from(min), i128::from(max), slack / weight);
                match (coefficient > 0) == is_rise {
                    true => domains.clamp(var, min, min + room)?,
                    false => domains.clamp(var, max - room, max)?,
                }
            }
        }
        Ok(())
    }
}
