//! Random models, and the ways to search them.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;

use crate::model::*;
use crate::portfolio::statistics::Finder;
use crate::portfolio::{self, Completion, Observer, Statistics};
use crate::search::{Learning, Options, Override, Signals};
use crate::testing::generator::Generator;
use crate::testing::{case_count, constraints};

/// `options`, with a solution that nothing may cut off.
pub(super) fn knowing(solution: Option<&Vec<i64>>, options: &Options) -> Options {
    Options { known_solution: solution.map(|values| values[..].into()), ..options.clone() }
}

/// Every way to search that can differ in more than its speed.
pub(super) fn modes() -> Vec<Options> {
    let fixed = Options { seed: 1, enumerate: true, ..Options::default() };
    let free = Options { free: true, ..fixed.clone() };
    vec![
        Options { learning: Learning::On, ..fixed.clone() },
        Options { learning: Learning::Off, ..fixed.clone() },
        Options { params: Override::no_presolve(), ..free.clone() },
        Options { threads: 2, ..free.clone() },
        Options { threads: 3, deterministic: true, ..fixed.clone() },
        fixed,
        free,
    ]
}

pub(super) fn solve(model: &Model, options: &Options) -> (Vec<Vec<i64>>, Completion) {
    let mut solutions = Vec::new();
    let mut collect = |values: &[i64]| {
        solutions.push(values.to_vec());
        ControlFlow::Continue(())
    };
    let completion = portfolio::solve(model, options, &Signals::default(), &mut collect);
    (solutions, completion.unwrap_or_else(|error| panic!("{error:?}\n{options:?}\n{model:?}")))
}

pub(super) fn random_phase(model: &Model, rng: &mut Rng) -> SearchPhase {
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
        Variable::Merit { merit: Merit::Failures, is_per_value: false, is_largest: false },
        Variable::Merit { merit: Merit::Action, is_per_value: true, is_largest: true },
        Variable::Merit { merit: Merit::Conflicts, is_per_value: false, is_largest: true },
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
        variable_choices: (0..rng.u32(1..3))
            .map(|_| rng.choice(variable_choices).unwrap())
            .collect(),
        value_choice: rng.choice(value_choices).unwrap(),
    }
}

pub(super) fn small_models() -> impl Iterator<Item = (Model, Rng)> {
    (0..case_count()).map(|seed| {
        let mut generator = Generator::new(seed);
        constraints::mixture(&mut generator);
        let (mut model, mut rng) = (generator.finish(), Rng::with_seed(seed));
        model.plan.search =
            (0..rng.u32(..3)).map(|_| Search::Phase(random_phase(&model, &mut rng))).collect();
        (model, rng)
    })
}

pub(super) fn linear(
    terms: &[(i64, Var)],
    relation: Relation,
    rhs: i64,
    control: Control,
) -> Constraint {
    Constraint::Linear {
        terms: terms.into(),
        relation,
        rhs: rhs.into(),
        control,
        strength: Strength::Default,
    }
}

/// A schedule with side constraints, too large for brute force.
pub(super) fn mid_size_model(seed: u64) -> Model {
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
    model.constraints.push(Constraint::Scheduling(Scheduling::Cumulative { tasks, capacity }));
    model.constraints.push(Constraint::Counting(Counting::AllDifferent {
        vars: starts[..5].into(),
        except: IntSet::default(),
        strength: Strength::Default,
    }));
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
    let mut phase = random_phase(&model, &mut rng);
    phase.vars.retain(|var| model.shown.contains(var));
    model.plan.search = vec![Search::Phase(phase)];
    model.goal = Goal::Minimize(total);
    model
}

/// Keeps the last solution, and what found each.
#[derive(Default)]
pub(super) struct Witness {
    pub(super) best: Option<Vec<i64>>,
    pub(super) finders: BTreeSet<Finder>,
}

impl Observer for Witness {
    fn on_solution(&mut self, values: &[i64], statistics: &Statistics) -> ControlFlow<()> {
        self.best = Some(values.into());
        self.finders.insert(statistics.finder);
        ControlFlow::Continue(())
    }
}

pub(super) fn witness(model: &Model, options: &Options) -> (Completion, Witness) {
    let mut witness = Witness::default();
    let completion = portfolio::solve(model, options, &Signals::default(), &mut witness);
    (completion.unwrap_or_else(|error| panic!("{error:?}\n{options:?}\n{model:?}")), witness)
}

pub(super) fn running(subsolvers: &[&str], params: &[String]) -> Options {
    Options {
        subsolvers: subsolvers.iter().map(ToString::to_string).collect(),
        params: params.iter().map(|text| text.parse().unwrap()).collect(),
        ..Options::default()
    }
}

/// Minimises `terms`, by a plain search on the shown variables.
pub(super) fn with_cost(mut model: Model, mut terms: Vec<(i64, Var)>) -> Model {
    model.shown = model.vars().collect();
    let total = model.new_var(IntSet::range(-50_000, 50_000));
    terms.push((-1, total));
    model.constraints.push(linear(&terms, Relation::Eq, 0, Control::Always));
    model.plan.search = mid_size_model(0).plan.search;
    Model { goal: Goal::Minimize(total), ..model }
}

/// The shortest tour of a few places.
pub(super) fn tour(seed: u64, places: i64) -> Model {
    let (mut model, mut rng) = (Model::default(), Rng::with_seed(seed));
    let successors: Box<[Var]> =
        (0..places).map(|_| model.new_var(IntSet::range(0, places - 1))).collect();
    let distances: Vec<Var> = (0..50).map(|far| model.new_var(IntSet::range(far, far))).collect();
    let leg = |&index| {
        let array = (0..places).map(|_| distances[rng.usize(..distances.len())]).collect();
        let result = model.new_var(IntSet::range(0, 50));
        model.constraints.push(Constraint::Element { index, first: 0, array, result });
        (1, result)
    };
    let legs = successors.iter().map(leg).collect();
    model.constraints.push(Constraint::Graph(Graph::Circuit {
        successors,
        first: 0,
        is_partial: false,
    }));
    with_cost(model, legs)
}
