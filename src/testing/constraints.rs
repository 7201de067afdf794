//! A generator for each kind of constraint. It adds one to the case, and returns the strength
//! that its propagator claims there.

use super::claims::{self, Claim};
use super::extensional::*;
use super::generator::Generator;
use super::globals::*;
use crate::model::{Constraint, Control, Grid, IntSet, Operation, Relation, Strength, Var};
use crate::tuning::propagators::MAX_LISTED_DIVIDEND;

/// Lists the generators, and gives each a test.
macro_rules! generators {
    ($($name:ident),* $(,)?) => {
        const ALL: &[fn(&mut Generator) -> Claim] = &[$($name),*];

        mod tests {
            $(#[test]
            fn $name() {
                super::super::check(super::$name);
            })*

            #[test]
            fn mixtures() {
                super::super::check(super::mixture);
            }
        }
    };
}

generators! {
    linear_at_most, linear_equal, linear_domain, linear_not_equal, comparison, clause, conjunction,
    xor, member, times, div, modulo, pow, abs, extremum, constant_element, element, element_2d,
    all_different, cumulative, table, binary_tables, boolean_table, reified_table, wildcard_table,
    long_table, regular, wide_diagram, cost_regular, steps, inverse, loads, cardinality, lex,
    value_count, crowded_cumulative, disjunctive, boxes, circuit, reachable, acyclic, network_flow,
    precedence_network, shared_resources, sort,
}

/// Several constraints on the same variables, which is what makes for conflicts to learn from.
pub(crate) fn mixture(case: &mut Generator) -> Claim {
    case.many(3..=4, Generator::int);
    case.many(2..=3, Generator::literal);
    case.share_variables();
    for _ in 0..case.rng.u32(2..=3) {
        let generate = case.pick(ALL);
        generate(case);
    }
    case.many(
        0..=2,
        |case| if case.rng.bool() { comparison(case) } else { linear_not_equal(case) },
    );
    Claim::Checks
}

/// What `generate` adds, with a few other constraints on its variables.
pub(super) fn among_others(case: &mut Generator, generate: fn(&mut Generator) -> Claim) -> Claim {
    generate(case);
    case.share_variables();
    case.pick(ALL)(case);
    case.many(0..=2, comparison);
    Claim::Checks
}

pub(super) fn any_linear(case: &mut Generator) -> Claim {
    case.pick(&[linear_at_most, linear_at_most, linear_equal, linear_not_equal, comparison])(case)
}

fn linear(case: &mut Generator, relation: Relation, control: Control, strength: Strength) {
    let coefficients: &[i64] = if case.rng.u32(..8) == 0 {
        &[1, -1, 1 << 40, -(1 << 55) - 1]
    } else {
        &[1, 1, -1, -1, 2, -2, 3, -5, 0]
    };
    let bool_chance = case.rng.f64();
    let terms = case.many(0..=6, |case| {
        let var = if case.rng.f64() < bool_chance { case.int_in(0..=1) } else { case.int() };
        (case.pick(coefficients), var)
    });
    add_linear(case, terms, relation, control, strength);
}

/// Adds a constraint whose right-hand side is within reach.
fn add_linear(
    case: &mut Generator,
    terms: Vec<(i64, Var)>,
    relation: Relation,
    control: Control,
    strength: Strength,
) {
    let sum: i128 = terms
        .iter()
        .map(|&(factor, var)| i128::from(factor) * i128::from(case.value_of(var)))
        .sum();
    let rhs = sum + case.pick(&[0, 0, 0, 1, -1]);
    case.add(Constraint::Linear { terms: terms.into(), relation, rhs, control, strength });
}

fn linear_at_most(case: &mut Generator) -> Claim {
    let control = case.control();
    linear(case, Relation::Le, control, Strength::Default);
    Claim::Domain
}

fn linear_equal(case: &mut Generator) -> Claim {
    let control = case.control();
    linear(case, Relation::Eq, control, Strength::Default);
    if control == Control::Always { Claim::Custom(claims::real_bounds) } else { Claim::Checks }
}

fn linear_domain(case: &mut Generator) -> Claim {
    let terms = case.many(0..=5, |case| (case.pick(&[1, 1, -1, 2, -3, 8]), case.int()));
    let fits =
        terms.iter().all(|&(_, var)| case.domain(var).values().all(|value| value.abs() < 1 << 28));
    add_linear(case, terms, Relation::Eq, Control::Always, Strength::Domain);
    if fits { Claim::Domain } else { Claim::Custom(claims::real_bounds) }
}

fn linear_not_equal(case: &mut Generator) -> Claim {
    let control = case.control();
    linear(case, Relation::Ne, control, Strength::Default);
    if matches!(control, Control::Iff(_)) { Claim::Checks } else { Claim::Domain }
}

/// One or two variables with unit coefficients, which have propagators and literals of their own.
fn comparison(case: &mut Generator) -> Claim {
    let (relation, control) =
        (case.pick(&[Relation::Le, Relation::Eq, Relation::Ne]), case.control());
    let terms: Vec<_> =
        [1, -1].into_iter().take(case.rng.usize(1..=2)).map(|sign| (sign, case.int())).collect();
    let is_unary = terms.len() == 1;
    add_linear(case, terms, relation, control, Strength::Default);
    if is_unary || relation == Relation::Le || control == Control::Always {
        Claim::Domain
    } else {
        Claim::Checks
    }
}

fn clause(case: &mut Generator) -> Claim {
    let (literals, control) = (case.many(0..=5, Generator::literal).into(), case.control());
    case.add(Constraint::Clause { literals, control });
    Claim::Domain
}

fn conjunction(case: &mut Generator) -> Claim {
    let (literals, control) = (case.many(0..=4, Generator::literal).into(), case.control());
    case.add(Constraint::Conjunction { literals, control });
    Claim::Domain
}

fn xor(case: &mut Generator) -> Claim {
    let (literals, control) = (case.many(0..=6, Generator::literal).into(), case.control());
    case.add(Constraint::Xor { literals, control });
    Claim::Domain
}

fn member(case: &mut Generator) -> Claim {
    let is_long = case.rng.u32(..8) == 0;
    let (var, ranges) = if is_long {
        (
            case.var_with((0..300).collect()),
            vec![(case.rng.i64(-1..9), 20), (case.rng.i64(20..290), 295)],
        )
    } else {
        (case.int(), case.many(0..=4, |case| (case.value(), case.value())))
    };
    let control = case.control();
    case.add(Constraint::Member { var, set: IntSet::from_ranges(ranges), control });
    if is_long { Claim::Checks } else { Claim::Domain }
}

/// Adds `left operation right = result`, where the result has some values that occur.
fn arithmetic(
    case: &mut Generator,
    operation: Operation,
    left: Var,
    right: Var,
    apply: fn(i64, i64) -> Option<i64>,
) {
    let mut results = case.many(1..=3, Generator::value);
    for _ in 0..8 {
        let result = apply(case.value_of(left), case.value_of(right));
        results.extend(result.filter(|result| result.unsigned_abs() < i64::MAX as u64));
    }
    let result = if case.rng.u32(..4) == 0 { case.int() } else { case.var_with(results) };
    case.add(Constraint::Arithmetic { operation, left, right, result });
}

fn factor(case: &mut Generator) -> Var {
    match case.rng.u32(..6) {
        0 => case.int_in(0..=1),
        1 | 2 => case.int_in(-3..=4),
        _ => case.int(),
    }
}

fn times(case: &mut Generator) -> Claim {
    let (left, right) = (factor(case), factor(case));
    arithmetic(case, Operation::Times, left, right, i64::checked_mul);
    Claim::Custom(claims::product_hull)
}

fn div(case: &mut Generator) -> Claim {
    let (left, right) = (case.int(), factor(case));
    arithmetic(case, Operation::Div, left, right, i64::checked_div);
    division_claim(case, left)
}

fn modulo(case: &mut Generator) -> Claim {
    let (left, right) = (case.int(), factor(case));
    arithmetic(case, Operation::Mod, left, right, i64::checked_rem);
    division_claim(case, left)
}

fn division_claim(case: &Generator, dividend: Var) -> Claim {
    let is_listed = case.domain(dividend).size() <= MAX_LISTED_DIVIDEND.into();
    if is_listed { Claim::Domain } else { Claim::Checks }
}

fn pow(case: &mut Generator) -> Claim {
    let base = factor(case);
    let exponent = match case.rng.u32(..4) {
        0 => case.int_in(61..=66),
        1 => case.constant_with(|case| case.rng.i64(2..=3)),
        _ => factor(case),
    };
    arithmetic(case, Operation::Pow, base, exponent, |base, exponent| {
        base.checked_pow(exponent.try_into().ok()?)
    });
    let is_odd_power =
        case.domain(exponent).fixed().is_some_and(|exponent| exponent > 0 && exponent % 2 == 1);
    if is_odd_power { Claim::Bounds } else { Claim::Checks }
}

fn abs(case: &mut Generator) -> Claim {
    let (var, result) = (case.int(), case.int());
    case.add(Constraint::Abs { var, result });
    Claim::Bounds
}

pub(super) fn extremum(case: &mut Generator) -> Claim {
    let (result, vars) = (case.int(), case.many(0..=4, Generator::int).into());
    let constraint = if case.rng.bool() {
        Constraint::Maximum { vars, result }
    } else {
        Constraint::Minimum { vars, result }
    };
    case.add(constraint);
    Claim::Bounds
}

fn constant_cell(case: &mut Generator) -> Var {
    case.constant_with(Generator::value)
}

fn lookup(case: &mut Generator, cell: fn(&mut Generator) -> Var) {
    let first = case.pick(&[1, 1, 0, -2]);
    let (index, result) = (case.int_in(first - 1..=first + 4), case.int());
    let array = case.many(0..=5, cell).into();
    case.add(Constraint::Element { index, first, array, result });
}

fn constant_element(case: &mut Generator) -> Claim {
    lookup(case, constant_cell);
    Claim::Domain
}

fn element(case: &mut Generator) -> Claim {
    lookup(case, Generator::int);
    Claim::Custom(claims::element_hull)
}

fn element_2d(case: &mut Generator) -> Claim {
    let (row, column, result) = (case.int_in(0..=3), case.int_in(-2..=1), case.int());
    let (rows, columns, is_constant) =
        (case.rng.usize(0..=3), case.rng.usize(1..=3), case.rng.bool());
    let cell = if is_constant { constant_cell } else { Generator::int };
    let cells = (0..rows * columns).map(|_| cell(case)).collect();
    let grid = Box::new(Grid { first_row: 1, first_column: -1, columns, cells });
    case.add(Constraint::Element2d { row, column, grid, result });
    if is_constant { Claim::Domain } else { Claim::Checks }
}
