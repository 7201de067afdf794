//! Disjunction, conjunction and parity, all as clauses.

use std::iter::once;

use super::poster::{Poster, Posting};
use crate::engine::Lit;
use crate::model::{Control, Literal};

pub(super) fn post_clause(
    poster: &mut Poster<'_>,
    literals: &[Literal],
    control: Control,
) -> Posting {
    let lits: Vec<Lit> = literals.iter().map(|&literal| poster.lit(literal)).collect();
    let (holds, fails) = poster.conditions(control);
    link(poster, &lits, holds, fails)
}

pub(super) fn post_conjunction(
    poster: &mut Poster<'_>,
    literals: &[Literal],
    control: Control,
) -> Posting {
    let negations: Vec<Lit> = literals.iter().map(|&literal| poster.lit(!literal)).collect();
    let (holds, fails) = poster.conditions(control);
    link(poster, &negations, fails, holds)
}

/// `some` implies that one of `lits` is true, and `none` that none is.
pub(super) fn link(poster: &mut Poster<'_>, lits: &[Lit], some: Lit, none: Lit) -> Posting {
    poster.clause(once(!some).chain(lits.iter().copied()).map(Lit::holds))?;
    if none == Lit::FALSE {
        return Ok(());
    }
    lits.iter().try_for_each(|lit| poster.implies(none.holds(), !lit.holds()))
}

pub(super) fn post_xor(poster: &mut Poster<'_>, literals: &[Literal], control: Control) -> Posting {
    let mut lits: Vec<Lit> = literals.iter().map(|&literal| poster.lit(literal)).collect();
    while let [_, .., first, second] = lits[..] {
        let parity = poster.new_bool();
        odd(poster, &[first, second, !parity], Lit::TRUE)?;
        lits.truncate(lits.len() - 2);
        lits.push(parity);
    }
    let (holds, fails) = poster.conditions(control);
    odd(poster, &lits, holds)?;
    lits.push(Lit::TRUE);
    odd(poster, &lits, fails)
}

/// `condition` implies that an odd number of a few `lits` are true: each even case is forbidden.
pub(super) fn odd(poster: &mut Poster<'_>, lits: &[Lit], condition: Lit) -> Posting {
    for case in (0_u32..1 << lits.len()).filter(|case| case.count_ones() % 2 == 0) {
        let differs =
            lits.iter().enumerate().map(|(bit, lit)| lit.negated_if(case >> bit & 1 == 1));
        poster.clause(once(!condition).chain(differs).map(Lit::holds))?;
    }
    Ok(())
}
