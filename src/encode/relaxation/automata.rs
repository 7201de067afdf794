//! An automaton as a unit flow through its layered graph (Côté, Gendron and Rousseau, "Modeling the
//! Regular Constraint with Integer Programming", CPAIOR 2007).

use std::collections::{BTreeMap, BTreeSet};

use super::builder::Builder;
use super::lookup::choose_by_value;
use super::sum::Sum;
use crate::model::{Automata, Automaton, Transition, Var};

/// The terms that an arc adds, counting its column.
const ARC_ENTRIES: u64 = 5;

/// A transition on one symbol.
type Arc<'a> = (&'a Transition, i64);

pub(super) fn relax(builder: &mut Builder<'_>, global: &Automata) {
    match global {
        Automata::Regular { word, automaton, .. } => path(builder, word, automaton, None),
        Automata::CostRegular { word, automaton, total, .. } => {
            path(builder, word, automaton, Some(*total));
        }
        Automata::Step { before, symbol, after, automaton } => {
            step(builder, *before, *symbol, *after, automaton);
        }
        Automata::Pair { .. } => {}
    }
}

/// The arcs that leave `states` on a value of `symbol`, unless there is no room for them and `earlier`.
fn arcs_from<'a>(
    builder: &Builder<'_>,
    states: impl Iterator<Item = u32>,
    symbol: Var,
    automaton: &'a Automaton,
    earlier: usize,
) -> Option<Vec<Arc<'a>>> {
    let mut arcs = Vec::new();
    for transition in states.flat_map(|state| automaton.leaving(state)) {
        let (symbol, store) = (builder.operand(symbol), builder.store);
        for value in symbol.values_within(store, transition.first, transition.last) {
            arcs.push((transition, value));
            builder.has_room(ARC_ENTRIES * (earlier + arcs.len()) as u64).then_some(())?;
        }
    }
    Some(arcs)
}

/// For each symbol, the arcs that lie on some accepting path.
fn layers<'a>(
    builder: &Builder<'_>,
    word: &[Var],
    automaton: &'a Automaton,
) -> Option<Vec<Vec<Arc<'a>>>> {
    let (mut states, mut layers, mut count) = (BTreeSet::from([automaton.start]), Vec::new(), 0);
    for &symbol in word {
        let arcs = arcs_from(builder, states.into_iter(), symbol, automaton, count)?;
        (states, count) = (arcs.iter().map(|arc| arc.0.to).collect(), count + arcs.len());
        layers.push(arcs);
    }
    states.retain(|&state| automaton.accepting[state as usize]);
    for arcs in layers.iter_mut().rev() {
        arcs.retain(|arc| states.contains(&arc.0.to));
        states = arcs.iter().map(|arc| arc.0.from).collect();
    }
    Some(layers)
}

/// A column for each arc, tied to `symbol`. It returns them, and their cost.
fn flows(builder: &mut Builder<'_>, arcs: &[Arc<'_>], symbol: Var) -> (Vec<Sum>, Sum) {
    let flows: Vec<Sum> = arcs.iter().map(|_| builder.new_integer(0.0, 1.0)).collect();
    choose_by_value(builder, symbol, arcs.iter().map(|arc| arc.1).zip(flows.clone()).collect());
    let cost = arcs.iter().zip(&flows).map(|(arc, flow)| flow.clone() * arc.0.cost.into()).sum();
    (flows, cost)
}

fn path(builder: &mut Builder<'_>, word: &[Var], automaton: &Automaton, total: Option<Var>) {
    let Some(layers) = layers(builder, word, automaton) else { return };
    let mut entering = BTreeMap::from([(automaton.start, vec![Sum::constant(1)])]);
    let mut costs = Vec::new();
    for (arcs, &symbol) in layers.iter().zip(word) {
        let (flows, cost) = flows(builder, arcs, symbol);
        let mut balances = std::mem::take(&mut entering);
        for ((transition, _), flow) in arcs.iter().zip(flows) {
            balances.entry(transition.from).or_default().push(-flow.clone());
            entering.entry(transition.to).or_default().push(flow);
        }
        for balance in balances.into_values() {
            builder.equal(balance.into_iter().sum(), Sum::default());
        }
        costs.push(cost);
    }
    if let Some(total) = total.map(|total| builder.var(total)) {
        builder.equal(costs.into_iter().sum(), total);
    }
}

fn step(
    builder: &mut Builder<'_>,
    before: [Var; 2],
    symbol: Var,
    after: [Var; 2],
    automaton: &Automaton,
) {
    let (store, count) = (builder.store, automaton.accepting.len() as i64);
    let states = builder.operand(before[0]).values_within(store, 1, count);
    let states = states.map(|state| state as u32 - 1);
    let Some(mut arcs) = arcs_from(builder, states, symbol, automaton, 0) else { return };
    arcs.retain(|arc| builder.operand(after[0]).contains(store, i64::from(arc.0.to) + 1));
    let (flows, cost) = flows(builder, &arcs, symbol);
    builder.equal(flows.iter().cloned().sum(), Sum::constant(1));
    let ends: [fn(&Transition) -> u32; 2] = [|each| each.from, |each| each.to];
    for (state, end) in [before[0], after[0]].into_iter().zip(ends) {
        let values = arcs.iter().map(|arc| i64::from(end(arc.0)) + 1);
        choose_by_value(builder, state, values.zip(flows.clone()).collect());
    }
    let rise = builder.var(after[1]) - builder.var(before[1]);
    builder.equal(cost, rise);
}
