//! Lazy, lifted explanations of what the relaxation asserts. A proof passes its limit by more than
//! it must, and that surplus pays for leaving out the premises that count least.

use std::ops::Range;

use crate::engine::{Atom, Cell, Context, Store};

/// A bound that a proof rests on.
pub(super) struct Premise {
    pub(super) column: usize,
    pub(super) atom: Atom,
    /// What it adds to the sum, beyond the bound of the root.
    pub(super) rise: i128,
    /// What each unit of it adds, if the atom can be weakened by units.
    pub(super) step: i128,
}

struct Assertion {
    premises: Range<usize>,
    /// The column that it narrows, which is no premise of its own.
    column: Option<usize>,
    surplus: i128,
    /// For an integer: its weight, and the bound in the atom. A weaker one has more surplus.
    integer: Option<(i128, i64)>,
}

/// A stack that shrinks as the search backtracks.
pub(super) struct Reasons {
    premises: Vec<Premise>,
    /// Where those of the last proof begin.
    first_premise: usize,
    assertions: Vec<Assertion>,
    /// The number of assertions that are still on the trail.
    height: Cell,
}

impl Reasons {
    pub(super) fn new(store: &mut Store) -> Self {
        let height = store.cells.add([0]);
        Self { premises: Vec::new(), first_premise: 0, assertions: Vec::new(), height }
    }

    /// Keeps the premises of a proof, for the assertions that follow.
    pub(super) fn record(&mut self, premises: impl Iterator<Item = Premise>, store: &Store) {
        self.assertions.truncate(store.cells.get(self.height) as usize);
        self.first_premise = self.assertions.last().map_or(0, |last| last.premises.end);
        self.premises.truncate(self.first_premise);
        if store.is_learning() {
            self.premises.extend(premises);
        }
    }

    /// Notes an assertion, and returns its payload.
    pub(super) fn add(
        &mut self,
        column: Option<usize>,
        surplus: i128,
        integer: Option<(i128, i64)>,
        context: &mut Context<'_>,
    ) -> u32 {
        let premises = self.first_premise..self.premises.len();
        self.assertions.push(Assertion { premises, column, surplus, integer });
        if context.level() > 0 {
            context.cells_mut().set(self.height, self.assertions.len() as i64);
        }
        self.assertions.len() as u32 - 1
    }

    pub(super) fn explain(&mut self, atom: Atom, payload: u32, out: &mut Vec<Atom>) {
        let Assertion { ref premises, column, mut surplus, integer } =
            self.assertions[payload as usize];
        if let (Some((weight, asserted)), Atom::Ge(_, needed)) = (integer, atom) {
            let spared = weight.saturating_mul(i128::from(asserted) - i128::from(needed));
            surplus = surplus.saturating_add(spared).min(i128::MAX - 1);
        }
        let premises = &mut self.premises[premises.clone()];
        premises.sort_unstable_by_key(|premise| premise.rise);
        for premise in premises.iter().filter(|premise| Some(premise.column) != column) {
            match premise.atom {
                _ if premise.rise <= surplus => surplus -= premise.rise,
                Atom::Ge(var, bound) if premise.step <= surplus => {
                    let units = (surplus / premise.step).min(u32::MAX.into());
                    surplus -= units * premise.step;
                    out.push(var.at_least(bound - units as i64));
                }
                atom => out.push(atom),
            }
        }
    }
}
