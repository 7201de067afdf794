//! Which Boolean to probe next.
//!
//! A model has a few families of Booleans, and probing tends to pay on all of a family or on none.
//! Those with about as many implications count as a family. The turn goes to the one that has
//! wasted the fewest steps since it last found something, so each gets a try.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::booleans::{Booleans, Lit};
use crate::model::{Constraint, Control, Literal, Model};

pub(super) struct ProbeOrder {
    /// The most promising families come first, and the most promising Booleans of each last.
    families: Vec<Vec<Lit>>,
    /// The steps that each family has wasted, and its index.
    turns: BinaryHeap<Reverse<(usize, usize)>>,
}

impl ProbeOrder {
    pub(super) fn new(model: &Model, booleans: &Booleans) -> Self {
        let counts = implication_counts(model, booleans);
        let mut families = BTreeMap::<_, Vec<Lit>>::new();
        let sides = |lit: Lit| [lit, !lit].map(|lit| u64::from(counts[lit.index()]) + 1);
        for lit in booleans.open().filter(|&lit| sides(lit) != [1, 1]) {
            let [on, off] = sides(lit).map(u64::ilog2);
            families.entry(Reverse((on + off, on))).or_default().push(lit);
        }
        let mut families: Vec<_> = families.into_values().collect();
        for family in &mut families {
            family.reverse();
            family.sort_by_key(|&lit| sides(lit)[0] * sides(lit)[1]);
        }
        Self { turns: (0..families.len()).map(|index| Reverse((0, index))).collect(), families }
    }

    pub(super) fn next(&mut self) -> Option<Lit> {
        loop {
            let Reverse((_, family)) = *self.turns.peek()?;
            if let Some(lit) = self.families[family].pop() {
                return Some(lit);
            }
            self.turns.pop();
        }
    }

    /// Takes note of what the last probe cost, and whether it found anything.
    pub(super) fn report(&mut self, steps: usize, has_found: bool) {
        if let Some(mut turn) = self.turns.peek_mut() {
            let Reverse((wasted, _)) = &mut *turn;
            *wasted = if has_found { 0 } else { *wasted + steps };
        }
    }
}

/// By literal: an estimate of how much it sets off.
fn implication_counts(model: &Model, booleans: &Booleans) -> Vec<u32> {
    let mut counts = vec![0_u32; 2 * booleans.count()];
    let mut count = |literal: Literal| counts[booleans.lit(literal).index()] += 1;
    for constraint in &model.constraints {
        let is_full = matches!(constraint.control(), Control::Iff(_));
        let mut add = |literal: Literal, both_ways: bool| {
            count(literal);
            both_ways.then(|| count(!literal));
        };
        match constraint {
            Constraint::Clause { literals, .. } => {
                literals.iter().for_each(|&it| add(!it, is_full))
            }
            Constraint::Conjunction { literals, .. } => {
                literals.iter().for_each(|&it| add(!it, is_full))
            }
            Constraint::Xor { literals, .. } => literals.iter().for_each(|&it| add(it, true)),
            Constraint::Linear { terms, .. } => {
                let on_booleans = terms.iter().filter(|term| booleans.of_var(term.1).is_some());
                on_booleans.for_each(|term| add(term.1.into(), true));
            }
            Constraint::Arithmetic { left, right, .. } => {
                let on_booleans =
                    [*left, *right].into_iter().filter(|&var| booleans.of_var(var).is_some());
                on_booleans.for_each(|var| add(var.into(), true));
            }
            _ => {}
        }
        if let Control::If(literal) | Control::Iff(literal) = constraint.control() {
            add(literal, is_full);
        }
    }
    counts
}
