//! Rewrites a model for local search, with the same solutions. Clauses, flows and most constraints
//! on sets become linear, aliases become equations, and variables that only follow others get
//! constraints that can define them.

mod lowered;
mod sets;
mod slacks;

pub(super) use lowered::Lowered;

use super::advice::Advice;
use crate::model::{Automata, Constraint, Control, Flows, Graph, IntSet, Model, Relation, Var};

/// Values are kept this near to zero, so that invariants can add and subtract them freely.
const MAX_MAGNITUDE: i64 = 1 << 40;

/// `None` if the model has floats, or a variable with only vast values.
pub(super) fn lower(model: &Model, advice: &Advice) -> Option<Lowered> {
    let window = IntSet::range(-MAX_MAGNITUDE, MAX_MAGNITUDE);
    let domain = |var: Var| {
        let alias = model.alias(var);
        let (min, max) = model.domain(alias.root).intersection(&window).bounds()?;
        let [one, other] =
            [min, max].map(|end| end.saturating_mul(alias.scale).saturating_add(alias.offset));
        let image = IntSet::range(one.min(other), one.max(other)).intersection(&window);
        Some(model.domain(var).intersection(&image)).filter(|domain| !domain.is_empty())
    };
    let domains =
        model.vars().map(domain).collect::<Option<_>>().filter(|_| model.floats.is_empty())?;
    let aliases = model.vars().map(|var| model.alias(var)).collect();
    let mut lowered =
        Lowered::new(Model { domains, aliases, goal: model.goal, ..Model::default() });

    let mut is_kept = vec![true; model.constraints.len()];
    advice.left_out.iter().for_each(|&index| is_kept[index] = false);
    let mut hints = vec![None; model.constraints.len()];
    advice.definitions.iter().for_each(|&(index, root)| hints[index] = Some(root));
    for (index, constraint) in model.constraints.iter().enumerate().filter(|entry| is_kept[entry.0])
    {
        add(constraint, hints[index], &mut lowered);
    }
    lowered.equate_aliases();
    slacks::define_implying_literals(&mut lowered, advice);
    slacks::define_cost_terms(&mut lowered, advice);
    Some(lowered)
}

fn add(constraint: &Constraint, hint: Option<Var>, lowered: &mut Lowered) {
    match constraint {
        Constraint::Linear { terms, relation, rhs, control, .. } => {
            lowered.add_row(terms.to_vec(), *relation, *rhs, *control, hint);
        }
        Constraint::Clause { literals, control } => {
            lowered.add_at_least(literals, 1, *control, hint)
        }
        Constraint::Conjunction { literals, control } => {
            lowered.add_at_least(literals, literals.len(), *control, hint);
        }
        Constraint::Xor { literals, control: Control::Always } if literals.len() == 2 => {
            let control = Control::Iff(!literals[0]);
            lowered.add_at_least(&literals[1..], 1, control, hint);
        }
        Constraint::Graph(Graph::Flows(flows)) => add_flows(flows, lowered),
        Constraint::Lookups(lookups) => {
            lookups.elements().for_each(|element| lowered.add(element, None))
        }
        Constraint::Automata(Automata::Pair { .. }) => {}
        Constraint::Set { constraint: sets, control } if sets::add(sets, *control, lowered) => {}
        _ => lowered.add(constraint.clone(), hint),
    }
}

fn add_flows(Flows { supplies, arcs, prices, total }: &Flows, lowered: &mut Lowered) {
    let mut balances = vec![Vec::new(); supplies.len()];
    for &(tail, head, flow) in arcs {
        balances[tail as usize].push((1, flow));
        balances[head as usize].push((-1, flow));
    }
    for (terms, &supply) in balances.into_iter().zip(supplies) {
        lowered.add_row(terms, Relation::Eq, supply.into(), Control::Always, None);
    }
    let cost = prices.iter().zip(arcs).map(|(&price, arc)| (price, arc.2)).chain([(-1, *total)]);
    lowered.add_row(cost.collect(), Relation::Eq, 0, Control::Always, Some(*total));
}
