//! Half reification (Feydy, Somogyi and Stuckey, 2011): drops the direction of a definition that
//! cannot matter. `b <-> c` becomes `b -> c`, and an equation or a maximum becomes inequalities.
//!
//! A stand-in takes the place of the defined variable, which postsolve then computes. What the
//! objective's equation depends on is held both ways, so each solution keeps its true cost.

use super::one_sided::{Half, OneSided};
use super::row::{is_sum, replace};
use crate::model::{Alias, Constraint, Strength, Var};
use crate::presolve::draft::Draft;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

/// It comes last, because the rules that merge and probe learn more from whole definitions.
pub(super) const RULE: Rule = Rule {
    name: "half-reification",
    apply: halve_definitions,
    keeps: Keeps::EverySolution,
    stage: Stage::Last,
};

fn halve_definitions(draft: &mut Draft) -> Changes {
    // Each solution would be found once for each value of the stand-ins.
    if draft.settings.enumerates {
        return Ok(0);
    }
    let OneSided { halves, .. } = OneSided::new(draft, draft.protected(), is_worth_halving);
    if halves.is_empty() {
        return Ok(0);
    }
    let images = stand_ins(draft, halves.iter().map(|entry| entry.1.root));
    let mut edits = Vec::new();
    for (index, Half { root, constraints, mend }) in halves {
        draft.eliminate([root], mend);
        edits.push((index, constraints));
    }
    let count = replace(draft, edits);
    Constraint::map_vars_of_all(&mut draft.model.constraints, |var| images[var.index()]);
    Ok(count)
}

/// The Boolean of an atom costs an engine nothing.
fn is_worth_halving(definition: &Constraint) -> bool {
    match definition {
        Constraint::Linear { strength, .. } => is_sum(definition) && *strength != Strength::Domain,
        _ => true,
    }
}

/// By variable: a new one like it if it is one of `roots` or an alias of one, or else itself.
fn stand_ins(draft: &mut Draft, roots: impl Iterator<Item = Var>) -> Vec<Var> {
    let (vars, mut images) = (draft.model.vars(), Vec::from_iter(draft.model.vars()));
    roots.for_each(|root| images[root.index()] = copy(draft, root));
    for var in vars {
        let alias = draft.model.alias(var);
        let root = images[alias.root.index()];
        if root != alias.root && var != alias.root {
            images[var.index()] = copy(draft, var);
            let Draft { model, classes, .. } = draft;
            let attached = classes.attach(model, images[var.index()], Alias { root, ..alias });
            attached.expect("the original is within the limits");
        }
    }
    images
}

fn copy(draft: &mut Draft, var: Var) -> Var {
    draft.new_var(draft.model.domain(var).clone(), |values| values.get(var))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::linear::generators::definitions;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, definitions);
    }
}
