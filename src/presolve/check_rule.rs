//! Holds a rule to what it claims to keep.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::model::{Goal, Model, Var};
use crate::presolve::draft::Draft;
use crate::presolve::known_solution::carry_through;
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::{Settings, aliases, fixpoint, postsolve};
use crate::testing::{brute_force, case_count};

/// Tries `rule` on the models that `generate` makes from seeds, with random goals and shown
/// variables, and with too few steps now and then. It must change at least a tenth of them.
pub(super) fn check_rule(rule: Rule, generate: impl Fn(u64) -> Model) {
    let mut changed = 0;
    for seed in 0..case_count() {
        let mut rng = Rng::with_seed(!seed);
        let mut model = generate(seed);
        vary(&mut model, &mut rng);
        let enumerates =
            model.goal == Goal::Satisfy && rule.keeps == Keeps::EverySolution && rng.bool();
        let max_steps = if rng.u32(..8) == 0 { rng.u64(..2_000) } else { u64::MAX };
        let settings = Settings { enumerates, max_steps, ..Settings::ALL };
        let rules = [aliases::RULE, rule];
        let with = check_rules(&model, &settings, &rules);
        let without = apply(&model, &settings, &rules[..1]).0;
        changed +=
            u64::from(with.constraints != without.constraints || with.domains != without.domains);
    }
    assert!(10 * changed >= case_count(), "`{}` changed only {changed} models", rule.name);
}

/// Gives half of the models without a goal one, and hides some variables.
pub(super) fn vary(model: &mut Model, rng: &mut Rng) {
    let vars: Vec<Var> = model.vars().collect();
    if let (Goal::Satisfy, Some(&var), true) = (model.goal, rng.choice(&vars), rng.bool()) {
        model.goal = if rng.bool() { Goal::Minimize(var) } else { Goal::Maximize(var) };
    }
    let chance = rng.choice([0.0, 0.4, 1.0]).unwrap();
    model.shown = vars.into_iter().filter(|_| rng.f64() < chance).collect();
}

fn apply(model: &Model, settings: &Settings, rules: &[Rule]) -> (Model, postsolve::Postsolve) {
    let mut draft = Draft::new(model.clone(), settings);
    fixpoint::run(&mut draft, rules, |_, _| {});
    postsolve::renumber(draft)
}

/// Returns the presolved model.
pub(super) fn check_rules(model: &Model, settings: &Settings, rules: &[Rule]) -> Model {
    let (presolved, postsolve) = apply(model, settings, rules);
    let all = brute_force(model);
    let context = || format!("{settings:?}\n{model:?}\nbecame\n{presolved:?}");
    let cost = |model: &Model, values: &[i64]| {
        model.goal.objective().map_or(0, |var| model.goal.orient(values[var.index()]))
    };
    let mut kept = Vec::new();
    for values in solutions(&presolved) {
        let restored = postsolve.solution(&values);
        assert!(model.check(&restored).is_ok(), "{restored:?} is no solution: {}", context());
        assert_eq!(cost(model, &restored), cost(&presolved, &values), "{}", context());
        kept.push(restored);
    }
    let best = |list: &[Vec<i64>]| list.iter().map(|values| cost(model, values)).min();
    assert_eq!(best(&kept), best(&all), "the optimum differs: {}", context());
    if settings.enumerates {
        let shown = |values: &Vec<i64>| -> Vec<i64> {
            model.shown.iter().map(|var| values[var.index()]).collect()
        };
        let [kept, all] = [&kept, &all].map(|list| BTreeSet::from_iter(list.iter().map(shown)));
        assert_eq!(kept, all, "the solutions differ: {}", context());
    }
    if rules.iter().all(|rule| rule.keeps < Keeps::AnOptimum) {
        for values in all.iter().step_by(all.len() / 3 + 1) {
            let culprit = carry_through(model, settings, rules, values.clone()).err();
            assert_eq!(culprit, None, "{values:?} is lost: {}", context());
        }
    }
    presolved
}

/// By backtracking over the roots, since the rules add aliases and variables.
fn solutions(model: &Model) -> Vec<Vec<i64>> {
    let mut due = vec![Vec::new(); model.domains.len()];
    for constraint in &model.constraints {
        let mut last = 0;
        constraint.for_each_var(|var| last = last.max(model.alias(var).root.index()));
        due.get_mut(last).into_iter().for_each(|list| list.push(constraint));
    }
    let mut partial = vec![vec![0; model.domains.len()]];
    for var in model.vars() {
        if model.alias(var).root == var {
            let class: Vec<Var> =
                model.vars().filter(|&other| model.alias(other).root == var).collect();
            let extend = |values: &Vec<i64>, value| {
                let mut values = values.clone();
                values[var.index()] = value;
                class
                    .iter()
                    .for_each(|&var| values[var.index()] = model.alias(var).value(&values) as i64);
                values
            };
            let extended =
                |values| model.domain(var).values().map(move |value| extend(values, value));
            partial = partial.iter().flat_map(extended).collect();
        }
        partial.retain(|values| due[var.index()].iter().all(|constraint| constraint.holds(values)));
    }
    partial.retain(|values| model.check(values).is_ok());
    partial
}
