//! The cost as a bound plus terms that are never negative, and how a core rewrites it.

use crate::engine::{Atom, Conflict, Engine};
use crate::propagators::{Operand, add_at_most};
use crate::search::{Space, WeightedSum};

/// `weight * (operand - floor)`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub(super) weight: i64,
    pub(super) operand: Operand,
    floor: i64,
}

impl Term {
    /// Says that the term is zero.
    pub(super) fn is_free(self) -> Atom {
        self.operand.at_most(self.floor)
    }
}

pub(super) struct Terms {
    pub(super) list: Vec<Term>,
    /// The cost is at least this plus the terms.
    pub(super) bound: i128,
}

impl Terms {
    pub(super) fn new(sum: &WeightedSum, space: &Space<'_>) -> Self {
        let term = |&(weight, var): &(i64, _)| {
            let operand = if weight < 0 { -space.operand(var) } else { space.operand(var) };
            Term { weight: weight.abs(), operand, floor: 0 }
        };
        let mut terms = Self { list: sum.terms.iter().map(term).collect(), bound: sum.constant };
        terms.raise_floors(&space.engine);
        terms
    }

    /// Moves what each term is sure to cost into the bound. Call it at the root.
    pub(super) fn raise_floors(&mut self, engine: &Engine) {
        for Term { weight, operand, floor } in &mut self.list {
            let min = operand.min(&engine.store);
            self.bound += i128::from(*weight) * i128::from(min - std::mem::replace(floor, min));
        }
    }

    /// Rules out what would bring the cost up to `limit` in one term. Call it at the root.
    pub(super) fn harden(&self, limit: i64, engine: &mut Engine) -> Result<(), Conflict> {
        let room = crate::engine::saturate(i128::from(limit) - 1 - self.bound);
        self.list.iter().filter(|term| term.weight > 0).try_for_each(|term| {
            engine.require(
                term.operand.at_most(term.floor.saturating_add(room.div_euclid(term.weight))),
            )
        })
    }

    /// Given that at least `count` of the terms in `core` are not zero, moves their common weight
    /// to a new term for their sum, which goes last (Andres, Kaufmann, Matheis and Schaub, 2012).
    /// Call it at the root.
    pub(super) fn merge(&mut self, core: &[usize], count: i64, engine: &mut Engine) {
        let members = || core.iter().map(|&index| self.list[index]);
        let weight = members().map(|term| term.weight).min().unwrap_or(0);
        let most: i64 = members().map(|term| term.operand.max(&engine.store) - term.floor).sum();
        let floors = members().map(|term| i128::from(term.floor)).sum();
        let sum = Operand::Int(engine.store.new_int(count, most.max(count)).into());
        if add_at_most(engine, members().map(|term| (1, term.operand)).chain([(-1, sum)]), floors) {
            core.iter().for_each(|&index| self.list[index].weight -= weight);
            self.bound += i128::from(weight) * i128::from(count);
            self.list.push(Term { weight, operand: sum, floor: count });
        }
    }

    /// Ties `cost` to the terms as they now are, which propagates more than the model's own sum.
    pub(super) fn post(&self, cost: Operand, engine: &mut Engine) {
        let floors: i128 =
            self.list.iter().map(|term| i128::from(term.weight) * i128::from(term.floor)).sum();
        let terms = self.list.iter().map(|term| (term.weight, term.operand));
        add_at_most(engine, terms.chain([(-1, cost)]), floors - self.bound);
    }
}
