//! The same cases with their linear relaxation, its cuts and an objective. A row or a cut that is
//! too strong loses a solution, and a faulty proof shows in its explanation.

use fastrand::Rng;

use super::trial::{Learning, Trial};
use super::{Claim, Encode, Finding, Generator, brute_force, case_count};
use crate::encode::{self, Bindings, Detail, Relaxation};
use crate::engine::{Conflict, Engine};
use crate::model::{Goal, Model};
use crate::propagators::lp::Effort;

/// One case in this many is tried, since each takes longer.
const STRIDE: usize = 4;

pub(super) fn find_fault(
    generate: impl Fn(&mut Generator) -> Claim,
    encode: Encode<'_>,
) -> Result<(), Finding> {
    for seed in (0..case_count()).step_by(STRIDE) {
        let (mut generator, mut rng) = (Generator::new(seed), Rng::with_seed(seed));
        generate(&mut generator);
        let mut model = generator.finish();
        let open: Vec<_> = model.open_roots().collect();
        // The last variable is most often a result.
        if let Some(&var) = if rng.bool() { open.last() } else { rng.choice(&open) } {
            model.goal = if rng.bool() { Goal::Minimize(var) } else { Goal::Maximize(var) };
        }
        let learning = if rng.u32(..4) == 0 { Learning::Switching } else { Learning::On };
        Trial::run(&model, &brute_force(&model), Claim::Checks, encode, learning, seed)
            .map_err(|(fault, detail)| (fault, format!("{detail}\nseed {seed}\n{model:?}")))?;
    }
    Ok(())
}

/// Adds the full relaxation, and has the root's rounds of cuts.
pub(super) fn add(model: &Model, bindings: &Bindings, engine: &mut Engine) -> Result<(), Conflict> {
    engine.propagate()?;
    let Some(Relaxation { lp, .. }) = encode::relax(model, bindings, Detail::Full, engine) else {
        return Ok(());
    };
    lp.borrow_mut().set_effort(Effort::Full);
    lp.borrow_mut().allow_cuts(3, true);
    while lp.borrow_mut().ask_for_cuts() {
        engine.propagate()?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::model::{Constraint, Control, Relation, Strength};
    use crate::testing::{Claim, check};

    /// Rows that no propagator sees together, and a total whose weights come in several sizes.
    #[test]
    fn integer_programmes() {
        check(|case| {
            let vars: Vec<_> = (0..4).map(|_| case.int_in(-1..=2)).collect();
            let sum = |terms: Vec<_>, relation, rhs: i64| Constraint::Linear {
                terms: terms.into(),
                relation,
                rhs: rhs.into(),
                control: Control::Always,
                strength: Strength::Default,
            };
            for _ in 0..3 {
                let terms =
                    vars.iter().map(|&var| (case.pick(&[-5, -3, -2, 0, 2, 3, 7]), var)).collect();
                let rhs = case.pick(&[0, 1, 4, 6, 9]);
                case.add(sum(terms, Relation::Le, rhs));
            }
            let weights = case.pick(&[[1, -2, 3, 1], [2, 4, -2, 6], [60, 61, -60, 1]]);
            let unit = case.pick(&[1, 1, 2]) * (1 + weights[0] / 3);
            let (total, relation) =
                (case.interval(-4..=4), case.pick(&[Relation::Le, Relation::Eq]));
            let terms = weights.into_iter().zip(vars).chain([(-unit, total)]).collect();
            case.add(sum(terms, if weights[0] > 2 { Relation::Le } else { relation }, 0));
            Claim::Checks
        });
    }
}
