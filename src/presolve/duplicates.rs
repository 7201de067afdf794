//! Finds linear constraints that say the same once aliases are resolved and constants folded.
//!
//! The compiler shares what is written alike, but cannot see through `y = x + 1`.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Reduction;
use crate::model::{Constraint, Control, Literal, Relation, Var};

/// A linear constraint on open roots, each of which it names once, in order.
#[derive(Debug)]
pub(crate) struct Normal {
    pub(crate) terms: Vec<(i128, Var)>,
    pub(crate) relation: Relation,
    pub(crate) rhs: i128,
}

impl Reduction<'_> {
    /// The normal form of a linear constraint, apart from its control, unless that overflows.
    pub(crate) fn normalise(&self, constraint: &Constraint) -> Option<Normal> {
        let &Constraint::Linear { ref terms, relation, mut rhs, .. } = constraint else {
            return None;
        };
        let mut open = Vec::with_capacity(terms.len());
        for &(coefficient, var) in terms {
            let (coefficient, alias) = (i128::from(coefficient), self.aliases.get(var));
            let scaled = coefficient * i128::from(alias.scale);
            rhs = rhs.checked_sub(coefficient * i128::from(alias.offset))?;
            match self.aliases.domain(alias.root).fixed() {
                Some(value) => rhs = rhs.checked_sub(scaled.checked_mul(value.into())?)?,
                None => open.push((scaled, alias.root)),
            }
        }
        open.sort_unstable_by_key(|term| term.1);
        open.dedup_by(|next, kept| {
            kept.0 += if next.1 == kept.1 { next.0 } else { 0 };
            next.1 == kept.1
        });
        open.retain(|term| term.0 != 0);
        Some(Normal { terms: open, relation, rhs })
    }
}

pub(super) fn remove(reduction: &mut Reduction<'_>) {
    let constraints = &reduction.model.constraints;
    let mut by_hash: FxHashMap<u64, usize> = FxHashMap::default();
    let (mut redundant, mut twins) = (Vec::new(), Vec::new());
    for (index, constraint) in reduction.constraints() {
        // One on a single variable costs nothing once it is posted.
        let Some(new) = reduction.normalise(constraint).filter(|new| new.terms.len() > 1) else {
            continue;
        };
        // Where it always holds, the tightest of parallel inequalities will do.
        let is_plain = constraint.control() == Control::Always;
        let rhs = (!is_plain || new.relation != Relation::Le).then_some(new.rhs);
        let hash = FxBuildHasher.hash_one((&new.terms, new.relation as u8, rhs, is_plain));
        let mut entry = match by_hash.entry(hash) {
            Entry::Occupied(entry) => entry,
            Entry::Vacant(entry) => {
                entry.insert(index);
                continue;
            }
        };
        let earlier = &constraints[*entry.get()];
        let is_alike = |old: &Normal| old.terms == new.terms && old.relation == new.relation;
        let Some(old) = reduction.normalise(earlier).filter(is_alike) else { continue };
        match (earlier.control(), constraint.control()) {
            (Control::Always, Control::Always) if new.relation == Relation::Le => {
                redundant.push(if new.rhs < old.rhs { entry.insert(index) } else { index });
            }
            (Control::Iff(first), Control::Iff(second)) if old.rhs == new.rhs => {
                twins.push((index, [first, second]));
            }
            _ => {}
        }
    }
    for (index, literals) in twins {
        let sign = |literal: Literal| if literal.positive { 1 } else { -1 };
        let terms = [(sign(literals[0]), literals[0].var), (-sign(literals[1]), literals[1].var)];
        let rhs = i128::from(literals[0].positive) - i128::from(literals[1].positive);
        redundant.extend(reduction.aliases.equate(terms, rhs).map(|()| index));
    }
    reduction.aliases.flatten(reduction.model);
    log::debug!("presolve: {} duplicate constraints", redundant.len());
    redundant.into_iter().for_each(|index| reduction.is_redundant[index] = true);
}
