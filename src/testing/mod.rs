//! The property harness that every constraint goes through.
//!
//! It posts small random cases, searches them with random decisions, with learning on, off and
//! switching, and holds each step against brute force. `RUSTCP_HARNESS_CASES` sets how many.

mod arithmetic;
mod claims;
pub(crate) mod constraints;
mod custom;
mod extensional;
mod floats;
pub(crate) mod generator;
mod globals;
pub(crate) mod large;
mod limits;
mod planted_bugs;
mod relaxation;
mod sets;
mod trial;
mod unbounded;
mod vars;

use crate::encode::{self, Bindings, Encoding, Limits, SharedTables};
use crate::engine::Engine;
use crate::model::Model;
use crate::presolve::{Settings, presolve};
pub(crate) use claims::Claim;
pub(crate) use generator::Generator;
use trial::{Learning, Trial};

const DEFAULT_CASES: u64 = 1_500;

/// What the harness found wrong.
#[derive(Debug, PartialEq, Eq)]
enum Fault {
    LostSolution,
    WrongSolution,
    RepeatedSolution,
    /// An explanation names an atom that was not true.
    UntrueExplanation,
    /// An explanation, or a learnt clause, does not imply its atom.
    InsufficientExplanation,
    /// Propagation is weaker than claimed.
    Inconsistent,
}

/// A fault, with what is needed to understand it.
type Finding = (Fault, String);

/// Encodes a model on a new engine, or finds that it has no solution.
type Encode<'a> = &'a dyn Fn(&Model, &mut Engine) -> Option<Bindings>;

pub(crate) fn case_count() -> u64 {
    let cases = std::env::var("RUSTCP_HARNESS_CASES");
    cases.map_or(DEFAULT_CASES, |cases| cases.parse().expect("RUSTCP_HARNESS_CASES is a number"))
}

/// Every solution of a small model, in ascending order.
pub(crate) fn brute_force(model: &Model) -> Vec<Vec<i64>> {
    let domains: Vec<Vec<i64>> =
        model.domains.iter().map(|domain| domain.values().collect()).collect();
    assignments(&domains).filter(|values| model.check(values).is_ok()).collect()
}

/// Every way to take one value from each list.
fn assignments(domains: &[Vec<i64>]) -> impl Iterator<Item = Vec<i64>> {
    (0..domains.iter().map(Vec::len).product()).map(move |mut code: usize| {
        let mut values = vec![0; domains.len()];
        for (value, domain) in values.iter_mut().zip(domains).rev() {
            (*value, code) = (domain[code % domain.len()], code / domain.len());
        }
        values
    })
}

/// Runs the cases that `generate` makes, each of which comes with a claim of strength.
fn find_fault(
    generate: impl Fn(&mut Generator) -> Claim,
    encode: Encode<'_>,
) -> Result<(), Finding> {
    let mut satisfiable = 0;
    for seed in 0..case_count() {
        let mut generator = Generator::new(seed);
        let claim = generate(&mut generator);
        // With a variable in two places, no propagator promises more than to be right.
        let claim = if generator.repeats_variable() { Claim::Checks } else { claim };
        let model = generator.finish();
        vars::check_lists(&model);
        let solutions = brute_force(&model);
        satisfiable += u64::from(!solutions.is_empty());
        for learning in [Learning::On, Learning::Off, Learning::Switching] {
            Trial::run(&model, &solutions, claim, encode, learning, seed).map_err(
                |(fault, detail)| {
                    (fault, format!("{detail}\nseed {seed}, learning {learning:?}\n{model:?}"))
                },
            )?;
        }
    }
    assert!(5 * satisfiable > case_count(), "only {satisfiable} cases have a solution");
    Ok(())
}

/// Fails the test if the solver's own propagators, the relaxation and its cuts, or local search get any case wrong.
pub(crate) fn check(generate: impl Fn(&mut Generator) -> Claim) {
    let plain = |model: &Model, engine: &mut Engine| post(model, engine, Encoding::DEFAULT, false);
    let relaxed = |model: &Model, engine: &mut Engine| post(model, engine, Encoding::DEFAULT, true);
    if let Err((fault, detail)) = find_fault(&generate, &plain) {
        panic!("{fault:?}: {detail}");
    }
    if let Err((fault, detail)) = relaxation::find_fault(&generate, &relaxed) {
        panic!("{fault:?} with the relaxation: {detail}");
    }
    for seed in 0..case_count() / 2 {
        let mut generator = Generator::new(seed);
        generate(&mut generator);
        crate::local::tests::check_moves(&generator.finish(), seed);
    }
}

fn post(
    model: &Model,
    engine: &mut Engine,
    encoding: Encoding,
    is_relaxed: bool,
) -> Option<Bindings> {
    post_within(model, engine, encoding, None, is_relaxed)
}

/// Without `limits`, it goes by those that the solver would choose.
fn post_within(
    model: &Model,
    engine: &mut Engine,
    encoding: Encoding,
    limits: Option<Limits>,
    is_relaxed: bool,
) -> Option<Bindings> {
    // The propagators are to see the constraints as they were made, behind views.
    let settings = Settings { enumerates: true, effort: 0.0, ..Settings::ALL };
    let (presolved, postsolve) = presolve(model.clone(), &settings);
    let tables = SharedTables::new(&presolved);
    let posted = match limits {
        Some(limits) => encode::post_within(&presolved, &tables, encoding, limits, engine),
        None => encode::post(&presolved, &tables, encoding, engine),
    };
    let bindings = posted.expect("the case is within the limits")?;
    if is_relaxed {
        relaxation::add(&presolved, &bindings, engine).ok()?;
    }
    let operands = model.vars().map(|var| bindings.operands[postsolve.image(var).index()]);
    Some(Bindings { operands: operands.collect(), ..bindings })
}

/// [`check`], and then the same among other constraints, which makes for conflicts to learn from.
pub(crate) fn check_global(generate: fn(&mut Generator) -> Claim) {
    check(generate);
    check(|case| constraints::among_others(case, generate));
}

#[test]
fn partial_sums_and_totalizers_keep_the_solutions() {
    for (split_terms, eager_width) in [(3, 0), (0, 12)] {
        let encoding = Encoding { split_terms, eager_width, ..Encoding::DEFAULT };
        let encode = |model: &Model, engine: &mut Engine| post(model, engine, encoding, false);
        assert_eq!(find_fault(constraints::any_linear, &encode), Ok(()));
    }
}
