//! The whole solver against brute force, and against itself on models too large for that.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::model::{
    Constraint, Control, IntSet, Literal, Operation, Relation, SearchPhase, Strength, Task,
    ValueChoice, Var, VariableChoice,
};
use crate::propagators::harness::generator::Generator;
use crate::propagators::harness::{brute_force, case_count, constraints};

const MODES: [(Learning, bool); 4] =
    [(Learning::On, false), (Learning::On, true), (Learning::Off, false), (Learning::Auto, false)];

fn solve(model: &Model, (learning, free): (Learning, bool)) -> (Vec<Vec<i64>>, Completion) {
    let mut solver =
        Solver::new(model, Options { free, learning, seed: 1, enumerate: true }).unwrap();
    let mut solutions = Vec::new();
    let completion = solver.run(&AtomicBool::new(false), |values, _| {
        solutions.push(values.to_vec());
        ControlFlow::Continue(())
    });
    (solutions, completion.unwrap())
}

fn random_phase(model: &Model, rng: &mut Rng) -> SearchPhase {
    use {ValueChoice as Value, VariableChoice as Variable};
    let variable_choices = [
        Variable::InputOrder,
        Variable::FirstFail,
        Variable::AntiFirstFail,
        Variable::Smallest,
        Variable::Largest,
        Variable::Occurrence,
        Variable::MostConstrained,
        Variable::MaxRegret,
        Variable::DomWDeg,
        Variable::Impact,
    ];
    let value_choices = [
        Value::Min,
        Value::Max,
        Value::Middle,
        Value::Median,
        Value::Random,
        Value::Split,
        Value::SplitRandom,
        Value::ReverseSplit,
        Value::Interval,
        Value::ExcludeMin,
        Value::ExcludeMax,
        Value::ExcludeMedian,
        Value::ExcludeRandom,
    ];
    SearchPhase {
        vars: model.vars().filter(|_| rng.bool()).collect(),
        is_paired: rng.u32(..4) == 0,
        variable_choice: rng.choice(variable_choices).unwrap(),
        value_choice: rng.choice(value_choices).unwrap(),
    }
}

fn small_models() -> impl Iterator<Item = (Model, Rng)> {
    (0..case_count()).map(|seed| {
        let mut generator = Generator::new(seed);
        constraints::mixture(&mut generator);
        let (mut model, mut rng) = (generator.finish(), Rng::with_seed(seed));
        model.search = (0..rng.u32(..3)).map(|_| random_phase(&model, &mut rng)).collect();
        (model, rng)
    })
}

#[test]
fn each_shown_solution_comes_once() {
    for (mut model, mut rng) in small_models() {
        model.shown.retain(|_| rng.u32(..3) > 0);
        let shown = |values: &Vec<i64>| {
            model.shown.iter().map(|var| values[var.index()]).collect::<Vec<_>>()
        };
        let expected: BTreeSet<_> = brute_force(&model).iter().map(shown).collect();
        for mode in MODES {
            let (solutions, completion) = solve(&model, mode);
            let mut found: Vec<_> = solutions.iter().map(shown).collect();
            found.sort();
            assert!(
                found.iter().eq(&expected) && completion == Completion::Complete,
                "{mode:?} {model:?}"
            );
        }
    }
}

#[test]
fn optimisation_improves_to_the_optimum() {
    for (mut model, mut rng) in small_models() {
        let objective = rng.choice(model.shown.clone()).unwrap();
        let sign = if rng.bool() { 1 } else { -1 };
        model.goal = if sign > 0 { Goal::Minimize(objective) } else { Goal::Maximize(objective) };
        let cost = |values: &Vec<i64>| sign * values[objective.index()];
        let optimum = brute_force(&model).iter().map(cost).min();
        for mode in MODES {
            let (solutions, completion) = solve(&model, mode);
            assert!(solutions.iter().map(cost).is_sorted_by(|a, b| a > b));
            assert_eq!(
                (solutions.last().map(cost), completion),
                (optimum, Completion::Complete),
                "{mode:?} {model:?}"
            );
        }
    }
}

/// A bound that is inferred must not cut off a solution that the declared bounds allowed.
#[test]
fn inferred_bounds_keep_every_solution() {
    for (mut model, mut rng) in small_models() {
        let solutions = brute_force(&model);
        let is_boolean = |domain: &IntSet| domain.values().all(|value| value == 0 || value == 1);
        for domain in model.domains.iter_mut().filter(|domain| !is_boolean(domain)) {
            let (min, max) = domain.bounds().unwrap();
            *domain = IntSet::range(
                if rng.bool() { i64::MIN } else { min },
                if rng.bool() { i64::MAX } else { max },
            );
        }
        let domains = Domains::new(&model).sets;
        for solution in solutions {
            assert!(
                solution.iter().zip(&domains).all(|(&value, domain)| domain.contains(value)),
                "{model:?}"
            );
        }
    }
}

fn linear(terms: &[(i64, Var)], relation: Relation, rhs: i64, control: Control) -> Constraint {
    Constraint::Linear {
        terms: terms.into(),
        relation,
        rhs: rhs.into(),
        control,
        strength: Strength::Default,
    }
}

/// A schedule with side constraints, too large for brute force.
fn mid_size_model(seed: u64) -> Model {
    let (mut model, mut rng) = (Model::default(), Rng::with_seed(seed));
    let starts: Vec<Var> = (0..7).map(|_| model.new_var(IntSet::range(0, 8))).collect();
    let constant = |model: &mut Model, value| model.new_var(IntSet::range(value, value));
    let task = |&start| Task {
        start,
        duration: constant(&mut model, rng.i64(1..=4)),
        demand: constant(&mut model, rng.i64(1..=3)),
    };
    let tasks = starts.iter().map(task).collect();
    let capacity = constant(&mut model, 4);
    model.constraints.push(Constraint::Cumulative { tasks, capacity });
    model.constraints.push(Constraint::AllDifferent {
        vars: starts[..5].into(),
        except: IntSet::default(),
        strength: Strength::Default,
    });
    let mut terms = Vec::new();
    for _ in 0..6 {
        let [x, y, z] = [(); 3].map(|()| starts[rng.usize(..starts.len())]);
        let literals = [Relation::Le, Relation::Eq].map(|relation| {
            let literal = Literal::from(model.new_var(IntSet::range(0, 1)));
            model.constraints.push(linear(
                &[(1, x), (rng.i64(-2..=1), y), (-1, z)],
                relation,
                rng.i64(-2..=2),
                Control::Iff(literal),
            ));
            terms.push((rng.i64(-9..=9), literal.var));
            if rng.u32(..3) == 0 { !literal } else { literal }
        });
        model
            .constraints
            .push(Constraint::Clause { literals: literals.into(), control: Control::Always });
        let result = model.new_var(IntSet::range(0, 300));
        model.constraints.push(match rng.u32(..3) {
            0 => Constraint::Arithmetic { operation: Operation::Times, left: x, right: y, result },
            1 => Constraint::Maximum { vars: [x, y, z].into(), result },
            _ => Constraint::Element {
                index: x,
                first: 0,
                array: starts.iter().chain(&starts).copied().collect(),
                result,
            },
        });
        terms.push((rng.i64(-7..=7), result));
    }
    let total = model.new_var(IntSet::range(-5_000, 5_000));
    terms.push((-1, total));
    model.constraints.push(linear(&terms, Relation::Eq, 0, Control::Always));
    model.shown = starts;
    model.search = vec![random_phase(&model, &mut rng)];
    model.search[0].vars.retain(|var| model.shown.contains(var));
    model.goal = Goal::Minimize(total);
    model
}

#[test]
fn learning_changes_no_optimum_and_no_count() {
    for seed in 0..case_count() / 30 {
        let mut model = mid_size_model(seed);
        let total = model.goal.objective().unwrap().index();
        let optima = MODES.map(|mode| solve(&model, mode).0.last().map(|values| values[total]));
        assert_eq!(optima, [optima[0]; 4], "seed {seed}");
        model.goal = Goal::Satisfy;
        model.domains[total] = IntSet::range(-5_000, optima[0].unwrap_or(0) + 60);
        let counts = MODES.map(|mode| solve(&model, mode).0.len());
        assert_eq!(counts, [counts[0]; 4], "seed {seed}");
    }
}

/// Solves constraints on `N` variables with the same domain, in every mode, and returns the
/// number of solutions and whether that is all.
fn outcome<const N: usize>(
    domain: IntSet,
    build: impl Fn(&mut Model, [Var; N]) -> Vec<Constraint>,
) -> (usize, Completion) {
    let mut model = Model::default();
    let vars = [(); N].map(|()| model.new_var(domain.clone()));
    model.constraints = build(&mut model, vars);
    model.shown = vars.into();
    let outcomes = MODES
        .map(|mode| solve(&model, mode))
        .map(|(solutions, completion)| (solutions.len(), completion));
    assert_eq!(outcomes, [outcomes[0]; 4]);
    outcomes[0]
}

fn at_most(terms: &[(i64, Var)], rhs: i64) -> Constraint {
    linear(terms, Relation::Le, rhs, Control::Always)
}

#[test]
fn cycles_of_bounds_are_refuted_not_iterated() {
    let wide = || IntSet::range(-(1 << 50), 1 << 50);
    let refuted = (0, Completion::Complete);
    let less = |x, y| at_most(&[(1, x), (-1, y)], -1);
    assert_eq!(
        outcome(wide(), |_, [x, y, z, tail]| vec![
            less(x, y),
            less(y, z),
            less(z, x),
            less(z, tail)
        ]),
        refuted
    );
    assert_eq!(
        outcome(wide(), |_, [x, y]| vec![
            at_most(&[(2, x), (-3, y)], -1),
            at_most(&[(3, y), (-2, x)], 0)
        ]),
        refuted
    );
    let with_duration = |model: &mut Model, [x, y]: [Var; 2]| {
        let duration = model.new_var(IntSet::range(1, 9));
        vec![at_most(&[(1, x), (1, duration), (-1, y)], 0), less(y, x)]
    };
    assert_eq!(outcome(wide(), with_duration), refuted);
    let through_maximum = |_: &mut Model, [x, y, result]: [Var; 3]| {
        vec![Constraint::Maximum { vars: [x, y].into(), result }, less(result, x)]
    };
    assert_eq!(outcome(wide(), through_maximum), refuted);
    let either_way = |model: &mut Model, [x, y]: [Var; 2]| {
        let choice = Literal::from(model.new_var(IntSet::range(0, 1)));
        model.search = vec![SearchPhase {
            is_paired: false,
            vars: vec![choice.var],
            variable_choice: VariableChoice::InputOrder,
            value_choice: ValueChoice::Max,
        }];
        let equal = linear(&[(1, x), (-1, y)], Relation::Eq, 0, Control::If(choice));
        vec![less(x, y), equal, linear(&[(1, y), (-1, x)], Relation::Le, 0, Control::If(!choice))]
    };
    assert_eq!(outcome(wide(), either_way), refuted);
}

#[test]
fn unbounded_variables_get_a_proof_where_one_holds() {
    let equal = |terms: &[(i64, Var)], rhs| linear(terms, Relation::Eq, rhs, Control::Always);
    let system = |_: &mut Model, [x, y]: [Var; 2]| {
        vec![equal(&[(3, x), (2, y)], 12), equal(&[(2, x), (-5, y)], -11)]
    };
    assert_eq!(outcome(IntSet::unbounded(), system), (1, Completion::Complete));
    let cycle = |_: &mut Model, [x, y]: [Var; 2]| {
        vec![at_most(&[(1, x), (-1, y)], -1), at_most(&[(1, y), (-1, x)], 0)]
    };
    assert_eq!(outcome(IntSet::unbounded(), cycle), (0, Completion::Complete));
    let one_of_two = |model: &mut Model, [x]: [Var; 1]| {
        let choice = Literal::from(model.new_var(IntSet::range(0, 1)));
        [(1, choice), (5, !choice)]
            .map(|(value, when)| linear(&[(1, x)], Relation::Eq, value, Control::If(when)))
            .into()
    };
    assert_eq!(outcome(IntSet::unbounded(), one_of_two), (2, Completion::Complete));
}

#[test]
fn an_invented_bound_proves_nothing() {
    let too_large = |model: &mut Model, [result]: [Var; 1]| {
        let factor = model.new_var(IntSet::range(1 << 40, 1 << 41));
        vec![Constraint::Arithmetic {
            operation: Operation::Times,
            left: factor,
            right: factor,
            result,
        }]
    };
    assert_eq!(outcome(IntSet::unbounded(), too_large), (0, Completion::Incomplete));
    let runs_off_the_end = |_: &mut Model, [x]: [Var; 1]| vec![at_most(&[(-1, x)], 3 - i64::MAX)];
    assert_eq!(outcome(IntSet::unbounded(), runs_off_the_end), (3, Completion::Incomplete));
    let no_optimum = |model: &mut Model, [x]: [Var; 1]| {
        model.goal = Goal::Maximize(x);
        Vec::new()
    };
    assert_eq!(outcome(IntSet::unbounded(), no_optimum).1, Completion::Incomplete);
}
