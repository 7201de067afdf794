//! Follows a known solution through presolve, to name the first rule that cuts it off.

use super::draft::Draft;
use super::fixpoint;
use super::postsolve::renumber;
use super::rule::{Keeps, Rule};
use super::settings::Settings;
use crate::model::{Model, Var};

/// Like [`carry_solution`](super::carry_solution), through these `rules`.
pub(super) fn carry_through(
    original: &Model,
    settings: &Settings,
    rules: &[Rule],
    values: Vec<i64>,
) -> Result<Vec<i64>, &'static str> {
    let goal = original.goal;
    let cost = |values: &[i64]| goal.objective().map(|var| goal.orient(values[var.index()]));
    let (mut draft, known_cost) = (Draft::new(original.clone(), settings), cost(&values));
    draft.known = Some(values);
    let mut culprit = None;
    fixpoint::run(&mut draft, rules, |draft, rule| {
        let Some(mut values) = draft.known.take() else { return };
        let moved = match rule.keeps {
            Keeps::EverySolution => draft.eliminated.clone(),
            _ => draft.model.vars().collect(),
        };
        move_into_bounds(&draft.model, &moved, &mut values);
        if draft.model.check(&values).is_ok() && cost(&values) <= known_cost {
            draft.known = Some(values);
        } else {
            culprit = Some(rule.name);
        }
    });
    let values = draft.known.take().ok_or_else(|| culprit.unwrap_or_default())?;
    let vars = draft.model.vars();
    let (model, postsolve) = renumber(draft);
    let mut presolved = vec![0; model.domains.len()];
    vars.for_each(|var| presolved[postsolve.image(var).index()] = values[var.index()]);
    model.check(&presolved).map_err(|_| "renumbering or an infeasibility")?;
    original.check(&postsolve.solution(&presolved)).map_err(|_| "postsolve")?;
    Ok(presolved)
}

fn move_into_bounds(model: &Model, vars: &[Var], values: &mut [i64]) {
    for var in vars {
        if let Some((min, max)) = model.domain(*var).bounds() {
            values[var.index()] = values[var.index()].clamp(min, max);
        }
    }
    for var in model.vars() {
        values[var.index()] = model.alias(var).value(values) as i64;
    }
}
