//! Finds linear constraints that say the same once aliases are resolved and constants folded.
//!
//! The compiler shares what is written alike, but cannot see through `y = x + 1`.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::draft::Draft;
use super::normal_form::{NormalForm, normal_form};
use super::rule::{Changes, Keeps, Rule, Stage};
use crate::model::{Control, Literal, Relation};

pub(super) const RULE: Rule =
    Rule { name: "duplicates", apply: remove, keeps: Keeps::EverySolution, stage: Stage::Always };

fn remove(draft: &mut Draft) -> Changes {
    let Draft { model, classes, .. } = draft;
    let constraints = &model.constraints;
    let mut by_hash: FxHashMap<u64, usize> = FxHashMap::default();
    let (mut redundant, mut twins) = (Vec::new(), Vec::new());
    for (index, constraint) in constraints.iter().enumerate() {
        // One on a single variable costs nothing once it is posted.
        let Some(new) = normal_form(model, constraint).filter(|new| new.terms.len() > 1) else {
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
        let is_alike = |old: &NormalForm| old.terms == new.terms && old.relation == new.relation;
        let Some(old) = normal_form(model, earlier).filter(is_alike) else { continue };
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
        redundant.extend(classes.equate(model, terms, rhs).map(|()| index));
    }
    classes.flatten(model);
    Ok(draft.remove_constraints(redundant))
}
