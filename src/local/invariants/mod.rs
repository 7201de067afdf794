//! An invariant for each kind of constraint.

mod all_different;
mod checked;
mod circuit;
mod cumulative;
mod element;
mod extremum;
mod function;
mod invariant;
mod inverse;
mod loads;
mod no_overlap;
mod order;
mod primitives;
mod regular;
mod row;
mod sort;
mod subgraph;
mod table;
mod tally;

pub(super) use invariant::Invariant;
pub(super) use row::{Output, Row, usual_change};
pub(super) use table::Indices;

use super::state::State;
use crate::model::{
    Automata, Automaton, Constraint, Control, Counting, Graph, Order, Scheduling, Task, Var,
};
use element::{Axis, Element};
use function::{Condition, Equation};

/// No sum that an invariant keeps can get further from zero than this.
pub(super) const MAX_REACH: i128 = 1 << 60;

/// For a constraint that is no [`Row`]. It computes its `results`.
pub(super) fn build(
    constraint: &Constraint,
    results: &[Var],
    indices: &mut Indices,
    state: &mut State,
) -> Box<dyn Invariant> {
    let special = special(constraint, results, indices, state);
    special.unwrap_or_else(|| Box::new(checked::Checked::new(constraint)))
}

/// Whether the run of this automaton can be kept, cost and all.
pub(super) fn can_run(automaton: &Automaton, length: usize) -> bool {
    let dearest = automaton.transitions().iter().map(|each| each.cost.unsigned_abs()).max();
    automaton.ambiguous_state().is_none()
        && i128::from(dearest.unwrap_or(0)) * (length as i128) < MAX_REACH
}

/// Whether the sum of any of these weights is within reach.
pub(super) fn can_add(weights: &[i64]) -> bool {
    weights.iter().map(|&weight| i128::from(weight).abs()).sum::<i128>() < MAX_REACH
}

fn can_profile(tasks: &[Task], capacity: Var, state: &State) -> bool {
    let size = |var: Var| i128::from(state.bounds(var).1.max(-state.bounds(var).0));
    let area: i128 = tasks.iter().map(|task| size(task.duration) * size(task.demand)).sum();
    let mut amounts = tasks.iter().flat_map(|task| [task.duration, task.demand]).chain([capacity]);
    area < MAX_REACH && !tasks.is_empty() && amounts.all(|var| state.bounds(var).0 >= 0)
}

/// `None` if there is nothing better than the model's check.
fn special(
    constraint: &Constraint,
    results: &[Var],
    indices: &mut Indices,
    state: &mut State,
) -> Option<Box<dyn Invariant>> {
    Some(match constraint {
        Constraint::Xor { literals, control } => {
            Condition::boxed(primitives::Parity(literals.clone()), *control)
        }
        Constraint::Member { var, set, control } => {
            Condition::boxed(primitives::Member::new(*var, set, state), *control)
        }
        &Constraint::Arithmetic { operation, left, right, result } => {
            Equation::boxed(primitives::Arithmetic(operation, [left, right]), result)
        }
        &Constraint::Abs { var, result } => Equation::boxed(primitives::Abs(var), result),
        Constraint::Maximum { vars, result } => {
            Equation::boxed(extremum::Extremum::new(vars, 1, state), *result)
        }
        Constraint::Minimum { vars, result } => {
            Equation::boxed(extremum::Extremum::new(vars, -1, state), *result)
        }
        &Constraint::Element { index, first, ref array, result } => {
            let axes = [Axis { index, first, length: array.len() }];
            Equation::boxed(Element::new(&axes, array, state), result)
        }
        Constraint::Element2d { row, column, grid, result } => {
            let axes = [
                Axis { index: *row, first: grid.first_row, length: grid.rows() },
                Axis { index: *column, first: grid.first_column, length: grid.columns },
            ];
            Equation::boxed(Element::new(&axes, &grid.cells, state), *result)
        }
        Constraint::Table { vars, table, control, .. } => {
            let key: Vec<_> = (0..vars.len()).filter(|&at| !results.contains(&vars[at])).collect();
            let index = indices.get(table, &key)?;
            let rows = table::Rows { vars: vars.clone(), table: table.clone(), key, index };
            match control {
                Control::Always => Box::new(rows),
                _ => Condition::boxed(rows, *control),
            }
        }
        Constraint::Counting(Counting::AllDifferent { vars, except, .. }) => {
            Box::new(all_different::AllDifferent::new(vars, except, state))
        }
        Constraint::Counting(Counting::ValueCount { vars, count }) => {
            Equation::boxed(all_different::ValueCount::new(vars, state), *count)
        }
        Constraint::Counting(Counting::Inverse { arrays, firsts }) => {
            Box::new(inverse::Inverse::new(arrays, *firsts, state))
        }
        Constraint::Counting(Counting::Loads(loads)) if can_add(&loads.weights) => {
            Box::new(loads::Loads::new(loads, state))
        }
        &Constraint::Order(Order::Lex { ref pairs, is_strict }) => {
            Box::new(order::Order::new(order::Rule::Lex { pairs: pairs.clone(), is_strict }, state))
        }
        &Constraint::Order(Order::ValuePrecede { before, after, ref vars }) => {
            let rule = order::Rule::Precede { before, after, vars: vars.clone() };
            Box::new(order::Order::new(rule, state))
        }
        Constraint::Order(Order::Sort { vars, sorted }) => Box::new(sort::Sort::new(vars, sorted)),
        Constraint::Scheduling(Scheduling::Cumulative { tasks, capacity })
            if can_profile(tasks, *capacity, state) =>
        {
            Box::new(cumulative::Cumulative::new(tasks, *capacity, state))
        }
        Constraint::Scheduling(Scheduling::NoOverlap(boxes)) => {
            Box::new(no_overlap::NoOverlap::new(boxes, state))
        }
        Constraint::Graph(Graph::Circuit { successors, first, is_partial }) => {
            Box::new(circuit::Circuit::new(successors, *first, *is_partial, state))
        }
        Constraint::Graph(Graph::Reachable { graph, root }) => {
            Box::new(subgraph::Subgraph::new(graph, Some(*root)))
        }
        Constraint::Graph(Graph::Acyclic(graph)) => Box::new(subgraph::Subgraph::new(graph, None)),
        Constraint::Automata(Automata::Regular { word, automaton, .. })
            if can_run(automaton, word.len()) =>
        {
            Box::new(regular::Regular::new(word, automaton, None, state))
        }
        Constraint::Automata(Automata::CostRegular { word, automaton, total, .. })
            if can_run(automaton, word.len()) =>
        {
            Box::new(regular::Regular::new(word, automaton, Some(*total), state))
        }
        &Constraint::Automata(Automata::Step { before, symbol, after, ref automaton }) => {
            let vars = [before[0], before[1], symbol, after[0], after[1]];
            Condition::boxed(regular::Step { vars, automaton: automaton.clone() }, Control::Always)
        }
        _ => return None,
    })
}
