//! Holds the network to the model's checks and to recomputation, under random moves.

use fastrand::Rng;

use super::lowering::{Lowered, lower};
use super::{Advice, Annealing, Network, Weighting, computed_decisions, mirror};
use crate::model::*;
use crate::presolve::{Settings, presolve};
use crate::testing::{Generator, brute_force, case_count, constraints};

/// Makes random moves on a small model. The harness calls it for every kind of constraint.
pub(crate) fn check_moves(model: &Model, seed: u64) {
    let settings = Settings { enumerates: true, effort: 0.0, ..Settings::ALL };
    let (model, _) = presolve(model.clone(), &settings);
    check_with(&model, &Advice::default(), 12, seed);
}

fn check_with(model: &Model, advice: &Advice, moves: usize, seed: u64) {
    let Some(lowered) = lower(model, advice) else { return };
    let build = || Network::of_lowered(&lowered, model.domains.len(), advice, seed).unwrap();
    let (mut network, mut fresh, mut rng) = (build(), build(), Rng::with_seed(seed));
    network.construct(|_| None);
    for _ in 0..moves {
        let start = network.begin();
        let wish = match (rng.choice(&network.violated), rng.choice(&network.searched)) {
            (Some(&node), _) if rng.bool() => network.mend(node as usize),
            (_, Some(&var)) => network.state.random_wish(var),
            _ => None,
        };
        match rng.u8(..4) {
            0 if !network.searched.is_empty() => network.swap(),
            1 => network.jump(wish) && network.repair(2),
            _ => network.jump(wish),
        };
        compare(&network, &mut fresh, &lowered);
        if rng.bool() {
            network.commit()
        } else {
            network.undo(start)
        }
        compare(&network, &mut fresh, &lowered);
        let violated = (0..network.goals().end).filter(|&node| network.violation(node) > 0);
        let mut listed = network.violated.clone();
        listed.sort_unstable();
        assert_eq!(listed, Vec::from_iter(violated.map(|node| node as u32)));
        if network.best_quality().0 == 0 {
            assert_eq!(model.check(&network.best()), Ok(()), "{model:?}");
        }
    }
}

fn compare(network: &Network, fresh: &mut Network, Lowered { model, .. }: &Lowered) {
    let values = network.state.values();
    fresh.load(|var| Some(values[var.index()]));
    assert_eq!(fresh.state.values(), values, "{model:?}");
    assert!(model.vars().all(|var| model.domain(var).contains(values[var.index()])), "{model:?}");
    assert_eq!(fresh.totals.violated, network.totals.violated);
    for (node, &index) in network.graph.origins.iter().enumerate() {
        let constraint = &model.constraints[index];
        assert_eq!(network.violation(node), fresh.violation(node), "{constraint:?} {values:?}");
        assert!(network.violation(node) >= 0);
        assert_eq!(
            network.violation(node) == 0,
            constraint.holds(values),
            "{constraint:?} {values:?}"
        );
    }
}

fn mixtures() -> impl Iterator<Item = (u64, Model)> {
    (0..case_count()).filter_map(|seed| {
        let mut case = Generator::new(seed);
        constraints::mixture(&mut case);
        case.has_small_values().then(|| (seed, case.finish()))
    })
}

#[test]
fn weights_solve_nearly_every_small_model_that_has_a_solution() {
    let (mut solvable, mut solved) = (0, 0);
    for (seed, model) in mixtures().filter(|case| !brute_force(&case.1).is_empty()) {
        let Some(mut network) = Network::new(&model, &Advice::default(), seed) else { continue };
        network.construct(|_| None);
        Weighting::new(seed as usize % 3, &mut network).run(None, 3_000, &mut network);
        let is_solved = network.best_quality().0 == 0;
        assert_eq!(model.check(&network.best()).is_ok(), is_solved, "{model:?}");
        (solvable, solved) = (solvable + 1, solved + u64::from(is_solved));
    }
    assert!(solvable > case_count() / 20 && 20 * solved >= 19 * solvable, "{solved} of {solvable}");
}

#[test]
fn wrong_advice_changes_no_violation() {
    for (seed, mut model) in mixtures() {
        let mut rng = Rng::with_seed(seed);
        let vars: Vec<Var> = model.open_roots().collect();
        let Some(&objective) = rng.choice(&vars) else { continue };
        model.goal = if rng.bool() { Goal::Minimize(objective) } else { Goal::Maximize(objective) };
        let advice = Advice {
            decisions: rng.choose_multiple(vars.iter().copied(), 2),
            definitions: (0..model.constraints.len()).zip(vars.iter().rev().copied()).collect(),
            cost_terms: vars.iter().step_by(2).map(|&var| (rng.i64(0..2) * 4 - 2, var)).collect(),
            ..Advice::default()
        };
        check_with(&model, &advice, 12, seed);
    }
}

fn variables(model: &mut Model, count: usize, max: i64) -> Box<[Var]> {
    (0..count).map(|_| model.new_var(IntSet::range(0, max))).collect()
}

fn constant(model: &mut Model, value: i64) -> Var {
    model.new_var(IntSet::range(value, value))
}

/// A model with one global, too large for brute force, whose moves must all keep it true.
fn kept_global(kind: u64) -> Model {
    let mut model = Model::default();
    let (vars, strength) = (variables(&mut model, 30, 29), Strength::Default);
    let global = match kind {
        0 | 1 => {
            Constraint::Graph(Graph::Circuit { successors: vars, first: 0, is_partial: kind == 1 })
        }
        2 => Constraint::Counting(Counting::AllDifferent {
            vars,
            except: IntSet::default(),
            strength,
        }),
        3 => Constraint::Counting(Counting::Inverse {
            arrays: [vars, variables(&mut model, 30, 29)],
            firsts: [0, 0],
        }),
        4 => {
            let (weights, values) = ([1; 30].into(), (0..30).collect());
            let totals = [constant(&mut model, 1); 30].into();
            Constraint::Counting(Counting::Loads(Box::new(Loads {
                vars,
                weights,
                values,
                totals,
                strength,
            })))
        }
        _ => {
            // Low and high symbols come in runs of two.
            let step = |from: u32| {
                let first = i64::from(from / 2) * 15;
                Transition { from, first, last: first + 14, to: (from + 1) % 4, cost: 0 }
            };
            let automaton = Automaton::new((0..4).map(step).collect(), 0, vec![true; 4]).into();
            Constraint::Automata(Automata::Regular { word: vars, automaton, form: None })
        }
    };
    model.constraints.push(global);
    model
}

#[test]
fn globals_complete_the_moves_that_would_break_them() {
    for (kind, least_share) in [(0, 0.9), (1, 0.8), (2, 1.0), (3, 1.0), (4, 1.0), (5, 0.4)] {
        let model = kept_global(kind);
        check_with(&model, &Advice::default(), 400, kind);
        let mut network = Network::new(&model, &Advice::default(), kind).unwrap();
        network.construct(|var| (kind == 1).then_some((var.index() as i64 + 1) % 30));
        Weighting::new(2, &mut network).run(None, 100_000, &mut network);
        let mut kept = 0;
        for round in 0..500 {
            let start = network.begin();
            let wish = network.state.random_wish(network.searched[round % 30]);
            assert!(network.jump(wish));
            kept += u32::from(network.totals.violated == 0);
            if network.totals.violated == 0 {
                network.commit()
            } else {
                network.undo(start)
            }
            assert_eq!(model.check(network.state.values()), Ok(()));
        }
        assert!(f64::from(kept) >= least_share * 500.0, "{kind}: {kept}");
    }
}

#[test]
fn annealing_finds_the_shortest_tour_of_points_on_a_line() {
    let mut model = kept_global(0);
    let successors: Vec<Var> = model.vars().collect();
    let distances: Vec<Var> = (0..30).map(|far| constant(&mut model, far)).collect();
    let mut terms = vec![(-1, model.new_var(IntSet::range(0, 900)))];
    for (from, &index) in successors.iter().enumerate() {
        let array = (0..30).map(|to| distances[(from * 7 % 30).abs_diff(to * 7 % 30)]).collect();
        let result = model.new_var(IntSet::range(0, 29));
        model.constraints.push(Constraint::Element { index, first: 0, array, result });
        terms.push((1, result));
    }
    model.goal = Goal::Minimize(terms[0].1);
    model.constraints.push(Constraint::equation(terms, 0, Control::Always));
    let mut network = Network::new(&model, &Advice::default(), 0).unwrap();
    assert_eq!(network.searched, successors);
    network.construct(|_| None);
    let mut annealing = Annealing::new(200_000, &mut network);
    (1..=20).for_each(|slice| _ = annealing.run(slice * 10_000, &mut network));
    assert_eq!(network.best_quality(), (0, 2 * 29));
    assert_eq!(model.check(&network.best()), Ok(()));
}

#[test]
fn a_makespan_and_a_total_follow_from_the_starts() {
    let mut model = Model::default();
    let (starts, ends) = (variables(&mut model, 3, 9), variables(&mut model, 2, 40));
    let (makespan, total) = (ends[0], ends[1]);
    for &start in &starts {
        let (terms, relation, strength) =
            ([(1, start), (-1, makespan)].into(), Relation::Le, Strength::Default);
        model.constraints.push(Constraint::Linear {
            terms,
            relation,
            rhs: -4,
            control: Control::Always,
            strength,
        });
    }
    let terms = starts.iter().map(|&start| (1, start)).chain([(-1, total)]);
    model.constraints.push(Constraint::equation(terms, 0, Control::Always));
    model.goal = Goal::Minimize(makespan);
    let advice = Advice { decisions: model.vars().collect(), ..Advice::default() };
    assert_eq!(computed_decisions(&model, &advice)[..5], [false, false, false, true, true]);
    let mut network = Network::new(&model, &advice, 0).unwrap();
    network.load(|var| Some(2 * var.index() as i64));
    assert_eq!(network.best(), [0, 2, 4, 8, 6]);
}

#[test]
fn a_cutoff_beyond_its_values_is_met_or_given_up() {
    let mut model = Model::default();
    let var = model.new_var(IntSet::range(-MAX_VALUE, MAX_VALUE));
    model.goal = Goal::Minimize(var);
    let mut network = Network::new(&model, &Advice::default(), 0).unwrap();
    network.load(|_| Some(9));
    assert!(!Weighting::new(0, &mut network).run(Some(-MAX_VALUE), 1_000, &mut network));
    Weighting::new(0, &mut network).run(Some(MAX_VALUE), 1_000, &mut network);
    assert!(network.best_quality() < (0, 9));
}

#[test]
fn a_mirror_image_meets_the_order_that_was_broken() {
    let mut model = Model::default();
    let vars = variables(&mut model, 4, 3);
    let lex =
        Order::Lex { pairs: [[vars[0], vars[2]], [vars[1], vars[3]]].into(), is_strict: true };
    let precede = Order::ValuePrecede { before: 1, after: 2, vars };
    for (order, image) in [(lex, [1, 2, 2, 0]), (precede, [1, 0, 2, 1])] {
        let mut values = [2, 0, 1, 2];
        let changes = mirror(&Constraint::Order(order), &values);
        changes.into_iter().for_each(|(var, value)| values[var.index()] = value);
        assert_eq!(values, image);
    }
}
