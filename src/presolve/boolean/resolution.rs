//! The clauses that take the place of those on one Boolean, if they are no larger.

use super::booleans::{Booleans, Lit};
use super::clauses::{Gate, Lits, for_each_clause, is_plain, normalised};
use crate::model::{Constraint, Control};

/// The resolvents may have this many literals more than the clauses that they replace.
const EXTRA_LITERALS: usize = 2;

/// The clauses on the `pivot`, without it.
pub(super) struct Sides {
    pivot: Lit,
    /// Each says whether it comes from the constraint that defines the pivot.
    pub(super) positive: Vec<(Lits, bool)>,
    negative: Vec<(Lits, bool)>,
    has_definition: bool,
}

impl Sides {
    pub(super) fn new(pivot: Lit) -> Self {
        Self { pivot, positive: Vec::new(), negative: Vec::new(), has_definition: false }
    }

    /// Takes in the clauses of a clausal constraint on the pivot. It fails if that is a gate with
    /// the pivot as an input, since the gate would have to be taken apart.
    pub(super) fn add(&mut self, booleans: &Booleans, constraint: &Constraint) -> Option<()> {
        let is_pivot = |literal| booleans.lit(literal).boolean() == self.pivot.boolean();
        let mut mentions = 0;
        constraint.for_each_var(|var| mentions += usize::from(is_pivot(var.into())));
        let is_function = match (constraint, constraint.control()) {
            _ if is_plain(constraint) => false,
            (Constraint::Xor { .. }, control) => !matches!(control, Control::If(_)),
            (_, Control::Iff(output)) if is_pivot(output) => true,
            (_, Control::If(output)) if is_pivot(output) => false,
            _ => return None,
        };
        let defines = is_function && mentions == 1 && !self.has_definition;
        self.has_definition |= defines;
        for_each_clause(booleans, constraint, |mut clause| {
            let side =
                if clause.contains(&self.pivot) { &mut self.positive } else { &mut self.negative };
            clause.retain(|lit| lit.boolean() != self.pivot.boolean());
            side.push((clause, defines));
        });
        Some(())
    }

    /// The number of clauses that are not part of the definition.
    pub(super) fn uses(&self) -> usize {
        self.positive.iter().chain(&self.negative).filter(|clause| !clause.1).count()
    }

    /// Gives `None` if there are more of them than clauses, or if they have too many literals.
    pub(super) fn resolvents(&self, steps: &mut usize) -> Option<Vec<Lits>> {
        let clauses = self.positive.iter().chain(&self.negative);
        let mut room = EXTRA_LITERALS + clauses.map(|clause| clause.0.len() + 1).sum::<usize>();
        let mut resolvents = Vec::new();
        *steps += 2 * room + self.positive.len() * self.negative.len() / 4;
        for (left, defines) in &self.positive {
            // Resolvents within a definition always hold, and the others imply those outside it.
            for (right, _) in
                self.negative.iter().filter(|right| !self.has_definition || right.1 != *defines)
            {
                *steps += 2 + left.len() + right.len();
                if let Some(resolvent) = normalised(left.iter().chain(right).copied().collect()) {
                    room = room.checked_sub(resolvent.len())?;
                    resolvents.push(resolvent);
                }
                if resolvents.len() > self.positive.len() + self.negative.len() {
                    return None;
                }
            }
        }
        Some(resolvents)
    }
}

/// If `inner` defines the pivot, and `outer` has it as an input of the same kind: one gate for both.
/// So `p <-> a \/ b` and `q <-> p \/ c` become `q <-> a \/ b \/ c`.
pub(super) fn nested(
    booleans: &Booleans,
    pivot: Lit,
    inner: &Constraint,
    outer: &Constraint,
) -> Option<Constraint> {
    let (inner, mut gate) = (Gate::read(booleans, inner)?, Gate::read(booleans, outer)?);
    let output = inner.output().filter(|output| output.boolean() == pivot.boolean())?;
    gate.inputs.swap_remove(gate.inputs.iter().position(|&input| input == output)?);
    gate.inputs.extend(inner.inputs);
    let is_pivot = |lit: &Lit| lit.boolean() == pivot.boolean();
    if gate.inputs.iter().chain([&gate.some, &gate.none]).any(is_pivot) {
        return None;
    }
    let (inputs, control) = (normalised(gate.inputs)?, outer.control());
    Some(match outer {
        Constraint::Clause { .. } => {
            Constraint::Clause { literals: booleans.literals(inputs), control }
        }
        _ => Constraint::Conjunction {
            literals: booleans.literals(inputs.iter().map(|&lit| !lit)),
            control,
        },
    })
}
