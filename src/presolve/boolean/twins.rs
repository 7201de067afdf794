//! Structural hashing: finds two literals that are defined as the same atom, or as the same gate.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::atoms::{Atom, definition};
use super::booleans::{Booleans, Lit};
use super::clauses::{Gate, Lits};
use crate::model::{Constraint, Control, Model};

#[derive(PartialEq, Eq, Hash)]
enum Meaning {
    Atom(Atom),
    /// The literals are in order.
    Disjunction(Lits),
    /// The literals are positive, and in order.
    Parity(Lits),
}

/// The index of each definition that repeats an earlier one, and the open literals of both.
pub(super) fn twins(model: &Model, booleans: &Booleans) -> Vec<(usize, [Lit; 2])> {
    let (mut firsts, mut twins) = (FxHashMap::<u64, u32>::default(), Vec::new());
    let read = |index: usize| meaning(model, booleans, &model.constraints[index]);
    for index in 0..model.constraints.len() {
        let Some((lit, meaning)) = read(index).filter(|(lit, _)| lit.boolean() > 0) else {
            continue;
        };
        let first =
            *firsts.entry(FxBuildHasher.hash_one(&meaning)).or_insert(index as u32) as usize;
        if first != index
            && let Some((earlier, _)) = read(first).filter(|earlier| earlier.1 == meaning)
        {
            twins.push((index, [earlier, lit]));
        }
    }
    twins
}

fn meaning(model: &Model, booleans: &Booleans, constraint: &Constraint) -> Option<(Lit, Meaning)> {
    let Control::Iff(control) = constraint.control() else { return None };
    if let Some((literal, atom)) = definition(model, constraint) {
        return Some((booleans.lit(literal), Meaning::Atom(atom)));
    }
    if let Constraint::Xor { literals, .. } = constraint {
        let (mut output, mut inputs) = (booleans.lit(control), Lits::new());
        for lit in literals.iter().map(|&literal| booleans.lit(literal)) {
            inputs.push(Lit::positive(lit.boolean()));
            output = output.negated_if(lit != Lit::positive(lit.boolean()));
        }
        inputs.sort_unstable();
        return Some((output, Meaning::Parity(inputs)));
    }
    let mut gate = Gate::read(booleans, constraint)?;
    gate.inputs.sort_unstable();
    Some((gate.output()?, Meaning::Disjunction(gate.inputs)))
}
