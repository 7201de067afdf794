//! Conjunctions such as `x = 2 /\ y = 5`. Those on the same variables exclude each other, so all
//! that need `x = 2` share one row. That is both smaller and stronger than a row for each.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{Builder, canonical};
use super::sum::Sum;
use crate::engine::{Atom, Subject};

/// What conjunctions in one group have in common, for each of their atoms: the variable, if the
/// atom gives its value, or else the atom itself.
type Shape = Vec<(Subject, Option<Atom>)>;

#[derive(Default)]
pub(super) struct Conjunctions {
    /// Indices into `groups`.
    shapes: FxHashMap<Shape, usize>,
    /// Each conjunction's atoms, and what implies them all.
    groups: Vec<Vec<(Vec<Atom>, Sum)>>,
}

impl Conjunctions {
    /// Takes note that the 0-1 `condition` implies all of `atoms`.
    pub(super) fn add(&mut self, builder: &mut Builder<'_>, condition: Sum, atoms: &[Atom]) {
        let store = builder.store;
        if atoms.iter().any(|&atom| store.entails(!atom)) {
            builder.at_most(condition, Sum::default());
            return;
        }
        let open = atoms.iter().filter(|&&atom| !store.entails(atom));
        let mut atoms: Vec<Atom> = open
            .map(|&atom| canonical(atom, store))
            .map(|(key, is_negated)| key.negated_if(is_negated))
            .collect();
        atoms.sort_by_key(|&atom| Subject::of(atom, store));
        let part = |&atom: &Atom| {
            let gives_value = match atom {
                Atom::Eq(..) | Atom::Lit(_) => true,
                Atom::Ne(var, _) => store.size(var) == 2,
                Atom::Ge(..) => false,
            };
            (Subject::of(atom, store), (!gives_value).then_some(atom))
        };
        let shape: Shape = atoms.iter().map(part).collect();
        if shape.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return add_alone(builder, &condition, &atoms);
        }
        let group = *self.shapes.entry(shape).or_insert(self.groups.len());
        self.groups.resize_with(self.groups.len().max(group + 1), Vec::new);
        self.groups[group].push((atoms, condition));
    }

    pub(super) fn finish(self, builder: &mut Builder<'_>) {
        for group in self.groups {
            let mut seen = FxHashSet::default();
            let (mut numbers, mut rows) =
                (FxHashMap::default(), BTreeMap::<usize, (Atom, Vec<Sum>)>::new());
            for (atoms, condition) in group {
                // A repeat does not exclude the first.
                if !seen.insert(atoms.clone()) {
                    add_alone(builder, &condition, &atoms);
                    continue;
                }
                for atom in atoms {
                    let count = numbers.len();
                    let number = *numbers.entry(atom).or_insert(count);
                    rows.entry(number).or_insert((atom, Vec::new())).1.push(condition.clone());
                }
            }
            for (atom, conditions) in rows.into_values() {
                let truth = builder.atom(atom);
                builder.at_most(conditions.into_iter().sum(), truth);
            }
        }
    }
}

/// Rows for one conjunction alone. What it forbids of one variable shares a row.
fn add_alone(builder: &mut Builder<'_>, condition: &Sum, atoms: &[Atom]) {
    let mut atoms = atoms.to_vec();
    atoms.sort_by_key(|&atom| match atom {
        Atom::Ne(var, value) => Some((var, value)),
        _ => None,
    });
    atoms.dedup();
    let are_apart =
        |a: &Atom, b: &Atom| matches!((a, b), (Atom::Ne(x, _), Atom::Ne(y, _)) if x == y);
    for group in atoms.chunk_by(are_apart) {
        let broken = group.iter().map(|&atom| builder.atom(!atom)).sum();
        builder.at_most(broken, condition.clone().complement());
    }
}
