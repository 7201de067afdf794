//! How each kind of constraint is drawn.

use std::sync::Arc;

use super::canvas::{Canvas, Data, Tag};
use super::linear;
use crate::model::{
    Automata, Constraint, Counting, Graph, IntSet, Literal, Operation, Order, Scheduling, Subgraph,
    Var,
};
use crate::presolve::symmetry::group::Node;

/// More exceptions of an `all_different` than this are not listed as letters.
const MAX_EXCEPTIONS: u128 = 16;

/// Gives `None` if the constraint cannot be drawn, so that its variables must stay as they are.
pub(super) fn draw<'a>(canvas: &mut Canvas<'a>, constraint: &'a Constraint) -> Option<()> {
    let node = match constraint {
        Constraint::Linear { .. } => return linear::draw(canvas, constraint),
        Constraint::Clause { literals, .. } => gate(canvas, Tag::Clause, literals),
        Constraint::Conjunction { literals, .. } => gate(canvas, Tag::Conjunction, literals),
        Constraint::Xor { literals, .. } => gate(canvas, Tag::Xor, literals),
        Constraint::Member { var, set, .. } => member(canvas, *var, set),
        &Constraint::Arithmetic { operation: Operation::Times, left, right, result } => {
            commutative(canvas, Tag::Arithmetic, &[left, right], result)
        }
        &Constraint::Arithmetic { operation, left, right, result } => {
            ordered(canvas, Tag::Arithmetic, &[operation as i64], [left, right, result])
        }
        &Constraint::Abs { var, result } => ordered(canvas, Tag::Abs, &[], [var, result]),
        Constraint::Maximum { vars, result } => commutative(canvas, Tag::Maximum, vars, *result),
        Constraint::Minimum { vars, result } => commutative(canvas, Tag::Minimum, vars, *result),
        Constraint::Element { index, first, array, result } => {
            element(canvas, *index, *first, array, *result)
        }
        Constraint::Element2d { row, column, grid, result } => {
            let data = [grid.first_row, grid.first_column, grid.columns as i64];
            let node = ordered(canvas, Tag::Element2d, &data, [*row, *column, *result]);
            canvas.link_array(node, &grid.cells);
            node
        }
        Constraint::Table { vars, table, .. } => {
            let table = canvas.identify(Data::Table(table));
            ordered(canvas, Tag::Table, &[table], vars.iter().copied())
        }
        Constraint::Counting(global) => counting(canvas, global),
        Constraint::Order(Order::Lex { pairs, is_strict }) => {
            ordered(canvas, Tag::Lex, &[(*is_strict).into()], pairs.iter().flatten().copied())
        }
        Constraint::Order(Order::ValuePrecede { before, after, vars }) => {
            ordered(canvas, Tag::ValuePrecede, &[*before, *after], vars.iter().copied())
        }
        Constraint::Order(Order::Sort { vars, sorted }) => {
            let node = ordered(canvas, Tag::Sort, &[], sorted.iter().copied());
            vars.iter().for_each(|&var| canvas.link(node, Tag::Operand, var));
            node
        }
        Constraint::Scheduling(global) => scheduling(canvas, global),
        Constraint::Graph(global) => graph(canvas, global),
        Constraint::Automata(global) => automata(canvas, global),
        Constraint::Lookups(_) => return None,
        Constraint::Set { .. } | Constraint::Float { .. } | Constraint::Custom(_) => return None,
    };
    canvas.link_control(node, constraint.control());
    Some(())
}

/// A constraint in which each variable has a role of its own.
fn ordered(
    canvas: &mut Canvas<'_>,
    tag: Tag,
    data: &[i64],
    vars: impl IntoIterator<Item = Var>,
) -> Node {
    let colour = canvas.colour(tag, data.iter().copied());
    let node = canvas.node(colour);
    canvas.link_in_order(node, vars);
    node
}

fn commutative(canvas: &mut Canvas<'_>, tag: Tag, operands: &[Var], result: Var) -> Node {
    let node = canvas.node(tag);
    operands.iter().for_each(|&var| canvas.link(node, Tag::Operand, var));
    canvas.link(node, Tag::Result, result);
    node
}

fn gate(canvas: &mut Canvas<'_>, tag: Tag, literals: &[Literal]) -> Node {
    let node = canvas.node(tag);
    literals.iter().for_each(|&literal| canvas.link_literal(node, Tag::Operand, literal));
    node
}

fn ends(set: &IntSet) -> Vec<i64> {
    set.ranges().iter().flat_map(|&(min, max)| [min, max]).collect()
}

fn member(canvas: &mut Canvas<'_>, var: Var, set: &IntSet) -> Node {
    if canvas.atoms(var).len() == 0 {
        return ordered(canvas, Tag::Member, &ends(set), [var]);
    }
    let node = canvas.node(Tag::Member);
    for (atom, _) in canvas.atoms(var).filter(|atom| set.contains(atom.1 as i64)) {
        canvas.edge(node, atom, Tag::Operand);
    }
    node
}

fn element<'a>(
    canvas: &mut Canvas<'a>,
    index: Var,
    first: i64,
    array: &'a Arc<[Var]>,
    result: Var,
) -> Node {
    let alphabet = canvas.alphabet([result].into_iter().chain(array.iter().copied()));
    if alphabet.is_none() && canvas.atoms(index).len() == 0 {
        let node = ordered(canvas, Tag::Element, &[first], [index, result]);
        canvas.link_array(node, array);
        return node;
    }
    let node = canvas.node(Tag::Element);
    canvas.link_name(node, Tag::Result, alphabet, result);
    if canvas.atoms(index).len() == 0 {
        canvas.link(node, Tag::Key, index);
        for (place, &cell) in (i128::from(first)..).zip(array.iter()) {
            let role = canvas.colour(Tag::Place, [place]);
            canvas.link_name(node, role, alphabet, cell);
        }
    }
    for (atom, value) in canvas.atoms(index) {
        let place = usize::try_from(value - i128::from(first)).ok();
        let Some(&cell) = place.and_then(|place| array.get(place)) else {
            canvas.edge(node, atom, Tag::Negation);
            continue;
        };
        if let (None, Some(constant)) = (alphabet, canvas.constant(cell)) {
            let label = canvas.colour(Tag::Array, [constant]);
            canvas.edge(node, atom, label);
        } else {
            let entry = canvas.part(node, Tag::Part);
            canvas.edge(entry, atom, Tag::Key);
            canvas.link_name(entry, Tag::Operand, alphabet, cell);
        }
    }
    node
}

fn counting(canvas: &mut Canvas<'_>, global: &Counting) -> Node {
    match global {
        Counting::AllDifferent { vars, except, .. } => {
            let is_listed = except.size() <= MAX_EXCEPTIONS;
            let alphabet = canvas.alphabet(vars.iter().copied()).filter(|_| is_listed);
            let data = if alphabet.is_some() { Vec::new() } else { ends(except) };
            let node = ordered(canvas, Tag::AllDifferent, &data, []);
            vars.iter().for_each(|&var| canvas.link_name(node, Tag::Operand, alphabet, var));
            for value in except.values().take_while(|_| alphabet.is_some()) {
                canvas.letter(node, Tag::Key, alphabet, value.into());
            }
            node
        }
        Counting::Inverse { arrays, firsts } => {
            let node = canvas.node(Tag::Inverse);
            for side in [0, 1] {
                let owner = canvas.part(node, Tag::Array);
                pointers(canvas, owner, &arrays[side], firsts[side], &arrays[1 - side]);
            }
            node
        }
        Counting::Loads(loads) => {
            let (node, alphabet) =
                (canvas.node(Tag::Loads), canvas.alphabet(loads.vars.iter().copied()));
            for (&var, &weight) in loads.vars.iter().zip(&loads.weights) {
                let role = canvas.colour(Tag::Operand, [weight]);
                canvas.link_name(node, role, alphabet, var);
            }
            for (&value, &total) in loads.values.iter().zip(&loads.totals) {
                let bin = canvas.part(node, Tag::Part);
                canvas.letter(bin, Tag::Key, alphabet, value.into());
                canvas.link(bin, Tag::Result, total);
            }
            node
        }
        Counting::ValueCount { vars, count } => {
            let (node, alphabet) =
                (canvas.node(Tag::ValueCount), canvas.alphabet(vars.iter().copied()));
            vars.iter().for_each(|&var| canvas.link_name(node, Tag::Operand, alphabet, var));
            canvas.link(node, Tag::Result, *count);
            node
        }
    }
}

/// Draws `array`, whose indices count from `first` and are the values that `sources` take.
fn pointers(canvas: &mut Canvas<'_>, owner: Node, array: &[Var], first: i64, sources: &[Var]) {
    let [values, keys] = [array, sources].map(|vars| canvas.alphabet(vars.iter().copied()));
    for (index, &var) in (i128::from(first)..).zip(array) {
        let entry = canvas.part(owner, Tag::Part);
        canvas.letter(entry, Tag::Key, keys, index);
        canvas.link_name(entry, Tag::Operand, values, var);
    }
}

fn scheduling(canvas: &mut Canvas<'_>, global: &Scheduling) -> Node {
    match global {
        Scheduling::Cumulative { tasks, capacity } => {
            let node = ordered(canvas, Tag::Cumulative, &[], [*capacity]);
            for task in tasks {
                let part = canvas.part(node, Tag::Part);
                canvas.link_in_order(part, [task.start, task.duration, task.demand]);
            }
            node
        }
        Scheduling::NoOverlap(boxes) => {
            let node = ordered(canvas, Tag::NoOverlap, &[boxes.is_strict.into()], []);
            for (index, &present) in boxes.present.iter().enumerate() {
                let part = canvas.part(node, Tag::Part);
                let extents = boxes.extents(index).iter().flatten().copied();
                canvas.link_in_order(part, extents.chain([present]));
            }
            node
        }
    }
}

fn graph(canvas: &mut Canvas<'_>, global: &Graph) -> Node {
    match global {
        Graph::Circuit { successors, first, is_partial } => {
            let node = ordered(canvas, Tag::Circuit, &[(*is_partial).into()], []);
            pointers(canvas, node, successors, *first, successors);
            node
        }
        Graph::Reachable { graph, root } => {
            let node = ordered(canvas, Tag::Reachable, &[], [*root]);
            for (number, vertex) in (1..).zip(subgraph(canvas, node, graph)) {
                canvas.letter(vertex, Tag::Key, None, number);
            }
            node
        }
        Graph::Acyclic(graph) => {
            let node = canvas.node(Tag::Acyclic);
            subgraph(canvas, node, graph);
            node
        }
        Graph::Flows(flows) => {
            let node = ordered(canvas, Tag::Flows, &[], [flows.total]);
            let vertices = Vec::from_iter(flows.supplies.iter().map(|&supply| {
                let colour = canvas.colour(Tag::Part, [supply]);
                canvas.part(node, colour)
            }));
            for (&ends, &price) in flows.arcs.iter().zip(&flows.prices) {
                arc(canvas, &vertices, ends, price);
            }
            node
        }
    }
}

/// Returns the nodes of its vertices.
fn subgraph(canvas: &mut Canvas<'_>, owner: Node, graph: &Subgraph) -> Vec<Node> {
    let vertices = Vec::from_iter(graph.nodes.iter().map(|&var| {
        let vertex = canvas.part(owner, Tag::Part);
        canvas.link(vertex, Tag::Operand, var);
        vertex
    }));
    graph.arcs.iter().for_each(|&ends| arc(canvas, &vertices, ends, 0));
    vertices
}

fn arc(canvas: &mut Canvas<'_>, vertices: &[Node], (tail, head, var): (u32, u32, Var), price: i64) {
    let arc = ordered(canvas, Tag::Arc, &[price], [var]);
    canvas.edge(arc, vertices[tail as usize], Tag::Tail);
    canvas.edge(arc, vertices[head as usize], Tag::Head);
}

fn automata<'a>(canvas: &mut Canvas<'a>, global: &'a Automata) -> Node {
    let (tag, automaton, vars) = match global {
        Automata::Regular { word, automaton, .. } => (Tag::Regular, automaton, word.to_vec()),
        Automata::CostRegular { word, automaton, total, .. } => {
            (Tag::CostRegular, automaton, [&word[..], &[*total]].concat())
        }
        Automata::Step { before, symbol, after, automaton } => {
            (Tag::Step, automaton, [&before[..], &[*symbol], after].concat())
        }
        Automata::Pair { parts, .. } => return ordered(canvas, Tag::Pair, &[], *parts),
    };
    let automaton = canvas.identify(Data::Automaton(automaton));
    ordered(canvas, tag, &[automaton], vars)
}
