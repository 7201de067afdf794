//! Constraint propagation at the root: narrows the domains, and takes out of each constraint what
//! they settle. The other rules then see a model with nothing fixed in its sums and clauses.

use super::filter::is_known;
use super::propagator::Propagator;
use super::simplify::{Simplifier, Verdict};
use crate::model::{Constraint, Control, Relation};
use crate::presolve::draft::Draft;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "propagation",
    apply: propagate,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

fn propagate(draft: &mut Draft) -> Changes {
    let model = &draft.model;
    let mut propagator = Propagator::new(model);
    // Later rounds need steps too.
    propagator.propagate(0, (draft.steps_left() / 2) as usize)?;
    let steps = propagator.domains.steps;

    let mut simplifier = Simplifier::new(propagator.domains);
    let (mut removed, mut replaced) = (Vec::new(), Vec::new());
    for (index, constraint) in model.constraints.iter().enumerate() {
        if is_known(model, constraint) {
            match simplifier.simplify(constraint)? {
                Verdict::Keep => {}
                Verdict::Remove => removed.push(index),
                Verdict::Replace(simpler) => replaced.push((index, simpler)),
            }
        }
    }
    let narrowed = simplifier.domains.into_changes();
    let changes = narrowed.len() + removed.len() + replaced.len();
    draft.spend(steps);

    let Draft { model, classes, .. } = draft;
    narrowed.into_iter().for_each(|(root, domain)| model.domains[root.index()] = domain);
    for (index, constraint) in replaced {
        // The rules that follow in this round should see the new aliases already.
        if let Constraint::Linear {
            ref terms,
            relation: Relation::Eq,
            rhs,
            control: Control::Always,
            ..
        } = constraint
            && let Ok(terms) = terms[..].try_into()
        {
            removed.extend(classes.equate(model, terms, rhs).map(|()| index));
        }
        model.constraints[index] = constraint;
    }
    if !removed.is_empty() {
        classes.flatten(model);
        draft.remove_constraints(removed);
    }
    Ok(changes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{IntSet, Literal, Model, Strength};
    use crate::presolve::Settings;
    use crate::presolve::boolean::generators::{arithmetic, logic};
    use crate::presolve::check_rule::check_rule;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, |seed| if seed % 3 == 0 { logic(seed) } else { arithmetic(seed) });
    }

    #[test]
    fn a_hole_settles_a_reification_and_shortens_its_clause() {
        let mut model = Model::default();
        let x = model.new_var(IntSet::range(1, 9));
        let [a, b, c] = [(); 3].map(|()| Literal::from(model.new_var(IntSet::range(0, 1))));
        model.constraints = vec![
            Constraint::Clause { literals: [a, b, c].into(), control: Control::Always },
            Constraint::equation([(1, x)], 5, Control::Iff(a)),
            Constraint::Member { var: x, set: [1, 4, 9].into(), control: Control::Always },
        ];
        let mut draft = Draft::new(model, &Settings::ALL);
        propagate(&mut draft).unwrap();
        let clause = Constraint::Clause { literals: [b, c].into(), control: Control::Always };
        assert_eq!(draft.model.constraints, [clause]);
        assert_eq!(propagate(&mut draft), Ok(0));
    }

    #[test]
    fn creeping_bounds_stop_early() {
        let mut model = Model::default();
        let [x, y] = [(); 2].map(|()| model.new_var(IntSet::range(0, 1 << 60)));
        let less = |x, y| Constraint::Linear {
            terms: [(1, x), (-1, y)].into(),
            relation: Relation::Le,
            rhs: -1,
            control: Control::Always,
            strength: Strength::Default,
        };
        model.constraints = vec![less(x, y), less(y, x)];
        let mut draft = Draft::new(model, &Settings::ALL);
        assert_eq!(propagate(&mut draft), Ok(2));
        assert!(u64::MAX - draft.steps_left() < 10_000);
    }
}
