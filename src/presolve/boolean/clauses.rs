//! Reads constraints as clauses, in the Tseitin encoding, and sums as at-most-ones.

use smallvec::SmallVec;

use super::booleans::{Booleans, Lit};
use crate::model::{Constraint, Control, Relation};

/// A parity on more Booleans than this, with its control, has too many clauses.
const MAX_PARITY: usize = 4;

pub(super) type Lits = SmallVec<[Lit; 4]>;

/// Sorts a clause, and drops its false and repeated literals. Gives `None` if it always holds.
pub(super) fn normalised(mut lits: Lits) -> Option<Lits> {
    lits.sort_unstable();
    lits.dedup();
    lits.retain(|lit| *lit != Lit::FALSE);
    let holds = lits.first() == Some(&Lit::TRUE) || lits.windows(2).any(|pair| pair[0] == !pair[1]);
    (!holds).then_some(lits)
}

/// A clause or a conjunction: `some` implies that one of `inputs` is true, and `none` that none is.
#[derive(PartialEq, Eq)]
pub(super) struct Gate {
    pub(super) inputs: Lits,
    pub(super) some: Lit,
    pub(super) none: Lit,
}

impl Gate {
    pub(super) fn read(booleans: &Booleans, constraint: &Constraint) -> Option<Self> {
        let (literals, control, is_negated) = match constraint {
            Constraint::Clause { literals, control } => (literals, control, false),
            Constraint::Conjunction { literals, control } => (literals, control, true),
            _ => return None,
        };
        let inputs = literals.iter().map(|&literal| booleans.lit(literal).negated_if(is_negated));
        let (holds, fails) = conditions(booleans, *control);
        let (some, none) = if is_negated { (fails, holds) } else { (holds, fails) };
        Some(Self { inputs: inputs.collect(), some, none })
    }

    /// The literal that is true exactly when an input is.
    pub(super) fn output(&self) -> Option<Lit> {
        (self.some == !self.none && self.some.boolean() > 0).then_some(self.some)
    }
}

/// The literals under which a condition must hold, and under which it must not.
fn conditions(booleans: &Booleans, control: Control) -> (Lit, Lit) {
    match control {
        Control::Always => (Lit::TRUE, Lit::FALSE),
        Control::If(literal) => (booleans.lit(literal), Lit::FALSE),
        Control::Iff(literal) => (booleans.lit(literal), !booleans.lit(literal)),
    }
}

/// Whether it is a single clause.
pub(super) fn is_plain(constraint: &Constraint) -> bool {
    matches!(constraint, Constraint::Clause { control: Control::Always | Control::If(_), .. })
}

/// Whether [`for_each_clause`] gives all that it says.
pub(super) fn is_clausal(constraint: &Constraint) -> bool {
    match constraint {
        Constraint::Clause { .. } | Constraint::Conjunction { .. } => true,
        Constraint::Xor { literals, control } => {
            literals.len() + usize::from(*control != Control::Always) <= MAX_PARITY
        }
        _ => false,
    }
}

/// Visits the normalised clauses of a clausal constraint.
pub(super) fn for_each_clause(
    booleans: &Booleans,
    constraint: &Constraint,
    mut visit: impl FnMut(Lits),
) {
    let mut emit = |lits: Lits| normalised(lits).into_iter().for_each(&mut visit);
    if let Some(Gate { mut inputs, some, none }) = Gate::read(booleans, constraint) {
        if none != Lit::FALSE {
            inputs.iter().for_each(|&input| emit(Lits::from_slice(&[!none, !input])));
        }
        if some != Lit::FALSE {
            inputs.extend((some != Lit::TRUE).then_some(!some));
            emit(inputs);
        }
    } else if let Constraint::Xor { literals, control } = constraint
        && is_clausal(constraint)
    {
        let (holds, fails) = conditions(booleans, *control);
        for case in 0..1_u32 << literals.len() {
            let forbids = if case.count_ones() % 2 == 0 { holds } else { fails };
            let differs = |bit: usize| booleans.lit(literals[bit]).negated_if(case >> bit & 1 == 1);
            emit((0..literals.len()).map(differs).chain([!forbids]).collect());
        }
    }
}

/// If an inequality says just that at most one of some open literals is true: those, in order.
pub(super) fn at_most_one(
    booleans: &Booleans,
    constraint: &Constraint,
    max_len: usize,
) -> Option<Lits> {
    let &Constraint::Linear {
        ref terms,
        relation: Relation::Le,
        rhs,
        control: Control::Always,
        ..
    } = constraint
    else {
        return None;
    };
    if !(2..=max_len).contains(&terms.len()) {
        return None;
    }
    let (mut lits, mut weights, mut room) = (Lits::new(), SmallVec::<[i128; 4]>::new(), rhs);
    for &(coefficient, var) in terms {
        lits.push(booleans.of_var(var)?.negated_if(coefficient < 0));
        weights.push(coefficient.unsigned_abs().into());
        room = room.checked_sub(coefficient.min(0).into())?;
    }
    weights.sort_unstable();
    let is_exact = weights[weights.len() - 1] <= room && weights[0] + weights[1] > room;
    normalised(lits).filter(|lits| is_exact && lits.len() == terms.len())
}
