//! Turns each equation between two variables into an alias, where one is an integer function of
//! the other.

use super::draft::Draft;
use super::rule::{Changes, Keeps, Rule, Stage};
use crate::model::{Constraint, Control, Relation};

pub(super) const RULE: Rule = Rule {
    name: "aliases",
    apply: merge_equations,
    keeps: Keeps::EverySolution,
    stage: Stage::Always,
};

fn merge_equations(draft: &mut Draft) -> Changes {
    let Draft { model, classes, .. } = draft;
    let mut merged = Vec::new();
    for index in 0..model.constraints.len() {
        if let Constraint::Linear {
            ref terms,
            relation: Relation::Eq,
            rhs,
            control: Control::Always,
            ..
        } = model.constraints[index]
            && let Ok(terms) = terms[..].try_into()
        {
            merged.extend(classes.equate(model, terms, rhs).map(|()| index));
        }
    }
    classes.flatten(model);
    Ok(draft.remove_constraints(merged))
}
