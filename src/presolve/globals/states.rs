//! Makes automata smaller: removes the states that are on no accepting run, and merges those that
//! behave alike, by partition refinement (Moore, "Gedanken-experiments on Sequential Machines",
//! 1956).

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::model::{Automata, Automaton, Constraint, Transition};
use crate::presolve::draft::{Draft, Infeasible};
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule =
    Rule { name: "states", apply: shrink_all, keeps: Keeps::EverySolution, stage: Stage::Last };

const STEPS_PER_TRANSITION: usize = 4;

/// By state: its class, unless it is on no accepting run. Classes count from zero, in the order of
/// their first states.
type Classes = Vec<Option<u32>>;

fn shrink_all(draft: &mut Draft) -> Changes {
    // By address: an automaton, which is held so that no other gets the address, and its successor.
    let mut shrunk: FxHashMap<usize, [Arc<Automaton>; 2]> = FxHashMap::default();
    let mut changes = 0;
    for index in 0..draft.model.constraints.len() {
        let Some(old) = automaton_of(draft, index).cloned() else { continue };
        let address = Arc::as_ptr(&old).addr();
        let new = match shrunk.get(&address) {
            Some([_, new]) => Arc::clone(new),
            None => shrink(draft, &old)?.map_or_else(|| Arc::clone(&old), Arc::new),
        };
        changes += usize::from(!Arc::ptr_eq(&old, &new));
        if let Some(automaton) = automaton_of(draft, index) {
            *automaton = Arc::clone(&new);
        }
        shrunk.insert(address, [old, new]);
    }
    Ok(changes)
}

/// A single step has none to offer, since its variables hold the numbers of states.
fn automaton_of(draft: &mut Draft, index: usize) -> Option<&mut Arc<Automaton>> {
    match &mut draft.model.constraints[index] {
        Constraint::Automata(
            Automata::Regular { automaton, .. } | Automata::CostRegular { automaton, .. },
        ) => Some(automaton),
        _ => None,
    }
}

fn shrink(draft: &mut Draft, automaton: &Automaton) -> Result<Option<Automaton>, Infeasible> {
    let steps = STEPS_PER_TRANSITION * (automaton.transitions().len() + automaton.accepting.len());
    if !draft.spend(steps) {
        return Ok(None);
    }
    let is_useful = useful_states(automaton);
    let apart = number(&is_useful, |state| state);
    let mut classes = number(&is_useful, |state| automaton.accepting[state]);
    let classes = loop {
        // Until the refinement has ended, a class may hold states that differ.
        if !draft.spend(steps) {
            break apart;
        }
        let finer = number(&is_useful, |state| (classes[state], moves(automaton, &classes, state)));
        if finer == classes {
            break classes;
        }
        classes = finer;
    };

    let start = classes[automaton.start as usize].ok_or(Infeasible)?;
    let (mut transitions, mut accepting) = (Vec::new(), Vec::new());
    for (state, &class) in classes.iter().enumerate() {
        if class == Some(accepting.len() as u32) {
            transitions.extend(moves(automaton, &classes, state));
            accepting.push(automaton.accepting[state]);
        }
    }
    let is_smaller = accepting.len() < automaton.accepting.len();
    Ok(is_smaller.then(|| Automaton::new(transitions, start, accepting)))
}

/// By state: whether the start leads to it, and it leads to an accepting one.
fn useful_states(automaton: &Automaton) -> Vec<bool> {
    let count = automaton.accepting.len();
    let (mut is_reached, mut sources) = (vec![false; count], vec![Vec::new(); count]);
    let mut pending = vec![automaton.start];
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_reached[state as usize], true) {
            for transition in automaton.leaving(state) {
                sources[transition.to as usize].push(state as usize);
                pending.push(transition.to);
            }
        }
    }
    let mut is_useful = vec![false; count];
    let mut pending: Vec<usize> =
        (0..count).filter(|&state| is_reached[state] && automaton.accepting[state]).collect();
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_useful[state], true) {
            pending.extend(&sources[state]);
        }
    }
    is_useful
}

/// Puts the useful states with the same `key` in one class.
fn number<K: Eq + std::hash::Hash>(is_useful: &[bool], key: impl Fn(usize) -> K) -> Classes {
    let mut numbers = FxHashMap::default();
    let class = |state: usize| {
        let next = numbers.len() as u32;
        is_useful[state].then(|| *numbers.entry(key(state)).or_insert(next))
    };
    (0..is_useful.len()).map(class).collect()
}

/// The transitions from `state` as ones between classes, in a form that is the same for equal sets.
fn moves(automaton: &Automaton, classes: &Classes, state: usize) -> Vec<Transition> {
    let between_classes = |transition: &Transition| {
        let (from, to) = (classes[state]?, classes[transition.to as usize]?);
        Some(Transition { from, to, ..*transition })
    };
    let mut moves: Vec<_> =
        automaton.leaving(state as u32).iter().filter_map(between_classes).collect();
    moves.sort_unstable_by_key(|each| (each.to, each.cost, each.first));
    moves.dedup_by(|next, kept| {
        let joins = (next.to, next.cost) == (kept.to, kept.cost)
            && next.first <= kept.last.saturating_add(1);
        if joins {
            kept.last = kept.last.max(next.last);
        }
        joins
    });
    moves
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;
    use crate::presolve::check_rule::check_rule;
    use crate::testing::generator::Generator;

    fn runs(seed: u64) -> Model {
        let mut case = Generator::new(seed);
        let (states, has_costs) = (case.rng.u32(1..=5), case.rng.bool());
        let mut transitions = Vec::new();
        for (from, symbol) in (0..states).flat_map(|state| [(state, 1), (state, 2)]) {
            let count = case.pick(&[0, 1, 1, 1, 1, if has_costs { 1 } else { 2 }]);
            transitions.extend(case.many(count..=count, |case| {
                let (to, cost) = (case.rng.u32(..states), case.pick(&[0, 0, 0, 1]));
                Transition { from, first: symbol, last: symbol, to, cost }
            }));
        }
        let accepting = (0..states).map(|_| case.rng.u32(..4) > 0).collect();
        let automaton = Arc::new(Automaton::new(transitions, case.rng.u32(..states), accepting));
        for _ in 0..case.pick(&[1, 1, 2]) {
            let word = case.many(0..=4, |case| case.int_in(1..=2)).into();
            let (automaton, form) = (Arc::clone(&automaton), None);
            let global = match has_costs {
                true => Automata::CostRegular { word, automaton, total: case.int_in(0..=2), form },
                false => Automata::Regular { word, automaton, form },
            };
            case.add(Constraint::Automata(global));
        }
        case.finish()
    }

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, runs);
    }
}
