//! Lattice reformulation (Aardal, Hurkens and Lenstra, 2000) of a few equations with large weights,
//! on which bounds say almost nothing.
//!
//! Their integer solutions are one point plus multiples of some short vectors. Each multiplier
//! becomes a variable, and a new equation with small weights ties each old variable to them. The
//! old equations stay.

use super::kernel::{Kernel, Vector, dot};
use super::row::{Row, Term};
use crate::model::{Constraint, Control, IntSet, Model, Var};
use crate::presolve::draft::Draft;
use crate::presolve::restore::Values;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule =
    Rule { name: "lattice", apply: reformulate, keeps: Keeps::EverySolution, stage: Stage::Last };

const MAX_EQUATIONS: usize = 10;
const MAX_VARIABLES: usize = 80;
/// At least half of the weights of an equation are this large.
const LARGE_WEIGHT: i64 = 16;
/// No number in a new equation or in the domain of a multiplier is larger.
const MAX_NUMBER: i128 = 1 << 26;
/// The dual basis is rounded to multiples of one over this.
const UNIT: i128 = 1 << 48;

/// The multiplier of a vector is the integer nearest to `weights . (point - origin) / UNIT`.
struct Multiplier {
    weights: Vector,
    domain: IntSet,
}

fn reformulate(draft: &mut Draft) -> Changes {
    let model = &draft.model;
    let read = |(index, constraint)| Some((index, Row::read_equation(model, constraint)?));
    let equations = model.constraints.iter().enumerate().filter_map(read);
    let equations: Vec<(usize, Row)> = equations.filter(|entry| is_hard(model, &entry.1)).collect();
    let mut unknowns: Vec<Term> =
        equations.iter().flat_map(|entry| entry.1.terms.clone()).collect();
    unknowns.sort_by_key(|term| term.root);
    unknowns.dedup_by_key(|term| term.root);
    // As a small part of a model, they are not what makes it hard.
    let is_main_part = 2 * unknowns.len() >= model.open_roots().count();
    if !(1..=MAX_EQUATIONS).contains(&equations.len())
        || unknowns.len() > MAX_VARIABLES
        || !is_main_part
    {
        return Ok(0);
    }

    let mut kernel = Kernel::new(unknowns.len(), draft.steps_left());
    let centre: Vector = unknowns.iter().map(|term| term.min.midpoint(term.max).into()).collect();
    for (_, row) in &equations {
        let weight = |unknown: &Term| row.term(unknown.root).map_or(0, |term| term.weight.into());
        let weights: Vector = unknowns.iter().map(weight).collect();
        let outcome = kernel.restrict(&weights, row.rhs.into(), &centre);
        draft.allow(kernel.steps_left);
        let Some(outcome) = outcome else { return Ok(0) };
        outcome?;
    }
    let Some(multipliers) = multipliers(&kernel, &unknowns) else { return Ok(0) };
    add_equations(draft, &kernel, &unknowns, multipliers, equations[0].0);
    Ok(unknowns.len())
}

/// A wide term with a unit weight would be a total or a slack, which any values can satisfy.
fn is_hard(model: &Model, row: &Row) -> bool {
    let large = row.terms.iter().filter(|term| term.weight.abs() >= LARGE_WEIGHT).count();
    let is_total = |term: &Term| term.weight.abs() == 1 && term.span() >= LARGE_WEIGHT;
    row.terms.len() > 2
        && 2 * large >= row.terms.len()
        && !row.terms.iter().any(is_total)
        && !row.has_objective(model)
}

/// Bounds them in exact arithmetic, allowing for the error of the dual basis.
fn multipliers(kernel: &Kernel, unknowns: &[Term]) -> Option<Vec<Multiplier>> {
    let is_small = |number: &i128| number.unsigned_abs() <= MAX_NUMBER as u128;
    kernel.basis.iter().flatten().chain(&kernel.origin).all(is_small).then_some(())?;
    // With weights of 63 bits, and offsets and vectors that are small, nothing below overflows.
    let round = |value: &f64| i128::from((value * UNIT as f64) as i64);
    let duals: Vec<Vector> =
        kernel.dual_basis().iter().map(|dual| dual.iter().map(round).collect()).collect();
    let offsets = unknowns.iter().zip(&kernel.origin);
    let offsets: Vec<[i128; 2]> =
        offsets.map(|(term, at)| [term.min, term.max].map(|end| i128::from(end) - at)).collect();
    offsets.iter().flatten().all(is_small).then_some(())?;

    let (mut ranges, mut error, mut reach) = (Vec::new(), 0, 0);
    for (own, dual) in duals.iter().enumerate() {
        let ends = || dual.iter().zip(&offsets).map(|(weight, ends)| ends.map(|end| weight * end));
        let least: i128 = ends().map(|[a, b]| a.min(b)).sum();
        let greatest: i128 = ends().map(|[a, b]| a.max(b)).sum();
        let miss = |(index, vector): (usize, &Vector)| {
            Some((dot(dual, vector)? - if index == own { UNIT } else { 0 }).abs())
        };
        error = error.max(kernel.basis.iter().enumerate().map(miss).sum::<Option<i128>>()?);
        reach = reach.max(least.abs()).max(greatest.abs());
        ranges.push((least, greatest));
    }
    // For the largest multiplier `m`, `UNIT * |m| <= reach + error * |m|`.
    let largest = (error < UNIT).then(|| reach / (UNIT - error)).filter(is_small)?;
    let doubt = Some(error * largest).filter(|&doubt| doubt < UNIT / 2)?;
    let multiplier = |(weights, (least, greatest)): (Vector, (i128, i128))| {
        let (min, max) = (-(doubt - least).div_euclid(UNIT), (greatest + doubt).div_euclid(UNIT));
        Multiplier { weights, domain: IntSet::range(min as i64, max as i64) }
    };
    Some(duals.into_iter().zip(ranges).map(multiplier).collect())
}

fn add_equations(
    draft: &mut Draft,
    kernel: &Kernel,
    unknowns: &[Term],
    multipliers: Vec<Multiplier>,
    origin: usize,
) {
    let declare = |Multiplier { weights, domain }| {
        draft.new_var(domain, |values: &Values<'_>| {
            let point = unknowns.iter().map(|term| i128::from(values.get(term.root)));
            let parts = point.zip(&kernel.origin).zip(weights);
            let scaled: i128 = parts.map(|((value, at), weight)| weight * (value - at)).sum();
            (scaled + UNIT / 2).div_euclid(UNIT) as i64
        })
    };
    // The last vector crosses the fewest layers of solutions, so a search should begin with it.
    let vars: Vec<Var> = multipliers.into_iter().rev().map(declare).collect();
    for (place, unknown) in unknowns.iter().enumerate() {
        let steps = kernel.basis.iter().rev().map(|vector| -vector[place] as i64);
        let terms = steps.zip(vars.iter().copied()).filter(|term| term.0 != 0);
        let terms = terms.chain([(1, unknown.root)]);
        let equation = Constraint::equation(terms, kernel.origin[place] as i64, Control::Always);
        draft.add_constraint(equation, origin);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Relation;
    use crate::presolve::Settings;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::known_solution::carry_through;
    use crate::presolve::linear::generators::{Case, Terms};

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, |seed| {
            let mut case = Case::new(seed);
            let vars = case.ints(3 + seed as usize % 3);
            for _ in 0..case.rng.u32(1..=3) {
                let limit = case.pick(&[40, 100, 100_000, 1 << 50]);
                let terms: Terms =
                    vars.iter().map(|&var| (case.rng.i64(-limit..limit), var)).collect();
                case.add_row(&terms, Relation::Eq, Control::Always);
            }
            case.model
        });
    }

    #[test]
    fn a_market_split_gets_small_weights_and_keeps_its_solution() {
        let (mut rng, mut model) = (fastrand::Rng::with_seed(1), Model::default());
        let vars: Vec<Var> = (0..50).map(|_| model.new_var(IntSet::range(0, 1))).collect();
        let solution: Vec<i64> = vars.iter().map(|_| rng.i64(0..=1)).collect();
        for _ in 0..6 {
            let terms: Terms = vars.iter().map(|&var| (rng.i64(0..100), var)).collect();
            let rhs = terms.iter().map(|term| term.0 * solution[term.1.index()]).sum();
            model.constraints.push(Constraint::equation(terms, rhs, Control::Always));
        }
        let carried = carry_through(&model, &Settings::ALL, &[RULE], solution).unwrap();
        assert_eq!(carried.len(), 50 + 44);
        let mut draft = Draft::new(model, &Settings::ALL);
        assert_eq!(reformulate(&mut draft), Ok(50));
        for equation in &draft.model.constraints[6..] {
            let row = Row::read(&draft.model, equation).unwrap();
            assert!(row.terms.iter().all(|term| term.weight.abs() < 8), "{row:?}");
        }
    }
}
