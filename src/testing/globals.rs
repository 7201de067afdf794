//! Generators for the global constraints on values, order, tasks and graphs.

use super::claims::{self, Claim};
use super::generator::Generator;
use crate::model::{
    Boxes, Constraint, Control, Counting, Flows, Graph, IntSet, Loads, Order, Relation, Scheduling,
    Strength, Subgraph, Task, Var,
};

pub(super) fn all_different(case: &mut Generator) -> Claim {
    let var = case.pick::<fn(&mut Generator) -> Var>(&[
        Generator::int,
        |case| case.int_in(1..=4),
        |case| {
            let min = case.rng.i64(0..5);
            case.int_in(min..=min + 2)
        },
    ]);
    let vars = case.many(0..=6, var).into();
    let strength =
        case.pick(&[Strength::Default, Strength::Value, Strength::Bounds, Strength::Domain]);
    let except = IntSet::from_values((case.rng.u32(..4) == 0).then(|| case.value()));
    let claim = match strength {
        Strength::Domain => Claim::Domain,
        Strength::Bounds if except.is_empty() => Claim::Bounds,
        _ => Claim::Custom(claims::forward_checked),
    };
    case.add(Constraint::Counting(Counting::AllDifferent { vars, except, strength }));
    claim
}

pub(super) fn inverse(case: &mut Generator) -> Claim {
    let firsts = [case.rng.i64(-1..=1), case.rng.i64(0..=2)];
    let arrays = [1, 0].map(|other| {
        case.many(0..=3, |case| case.int_in(firsts[other] - 1..=firsts[other] + 2)).into()
    });
    case.add(Constraint::Counting(Counting::Inverse { arrays, firsts }));
    Claim::Checks
}

pub(super) fn loads(case: &mut Generator) -> Claim {
    let vars = case.many(0..=4, |case| case.int_in(0..=3));
    let weights = vars.iter().map(|_| case.rng.i64(-1..=3)).collect();
    let values = case.many(0..=3, |case| case.rng.i64(0..=4));
    let totals = values.iter().map(|_| case.int_in(-1..=3)).collect();
    let strength = Strength::Default;
    case.add(Constraint::Counting(Counting::Loads(Box::new(Loads {
        vars: vars.into(),
        weights,
        values: values.into(),
        totals,
        strength,
    }))));
    Claim::Checks
}

pub(super) fn cardinality(case: &mut Generator) -> Claim {
    let mut values = vec![0, 1, 2, 3];
    case.rng.shuffle(&mut values);
    values.truncate(case.rng.usize(1..=4));
    let mut count = |_: &i64| {
        let (least, is_fixed) = (case.rng.i64(0..=1), case.rng.bool());
        case.interval(least..=least + i64::from(!is_fixed))
    };
    let totals = values.iter().map(&mut count).collect();
    let vars = case.many(2..=5, |case| case.int_in(0..=3));
    let (weights, strength) = (vec![1; vars.len()].into(), Strength::Domain);
    case.add(Constraint::Counting(Counting::Loads(Box::new(Loads {
        vars: vars.into(),
        weights,
        values: values.into(),
        totals,
        strength,
    }))));
    Claim::Custom(claims::counted_values)
}

pub(super) fn value_count(case: &mut Generator) -> Claim {
    let (count, vars) = (case.int_in(0..=3), case.many(0..=5, Generator::int).into());
    case.add(Constraint::Counting(Counting::ValueCount { vars, count }));
    Claim::Checks
}

pub(super) fn lex(case: &mut Generator) -> Claim {
    let var = case.pick::<fn(&mut Generator) -> Var>(&[
        Generator::int,
        |case| case.int_in(0..=1),
        |case| case.int_in(0..=2),
    ]);
    let (pairs, is_strict) =
        (case.many(0..=5, |case| [var(case), var(case)]).into(), case.rng.bool());
    case.add(Constraint::Order(Order::Lex { pairs, is_strict }));
    Claim::Domain
}

pub(super) fn sort(case: &mut Generator) -> Claim {
    let var = case.pick::<fn(&mut Generator) -> Var>(&[
        Generator::int,
        |case| case.int_in(0..=2),
        |case| {
            let min = case.rng.i64(0..4);
            case.int_in(min..=min + 1)
        },
    ]);
    let vars = case.many(0..=5, var);
    let mut values: Vec<i64> = vars.iter().map(|&var| case.value_of(var)).collect();
    values.sort_unstable();
    let entry = |value: i64| match case.rng.u32(..8) {
        0 => var(case),
        _ => {
            let mut others = case.many(0..=3, |case| {
                let var = case.pick(&vars);
                case.value_of(var)
            });
            others.push(value);
            if case.rng.bool() { case.var_with(others) } else { case.constant_with(|_| value) }
        }
    };
    let sorted = values.into_iter().map(entry).collect();
    case.add(Constraint::Order(Order::Sort { vars: vars.into(), sorted }));
    Claim::Checks
}

pub(super) fn cumulative(case: &mut Generator) -> Claim {
    let amount = |case: &mut Generator, most: i64| match case.rng.u32(..8) {
        0 => case.int_in(-1..=most),
        1 if !case.has_small_values() => case.constant_with(|case| case.value().abs()),
        _ => case.constant_with(|case| case.rng.i64(0..=most)),
    };
    let capacity = if case.rng.bool() { case.constant_with(|_| 3) } else { amount(case, 5) };
    let tasks = case.many(0..=5, |case| Task {
        duration: amount(case, 4),
        demand: amount(case, 3),
        start: case.int(),
    });
    case.add(Constraint::Scheduling(Scheduling::Cumulative { tasks: tasks.into(), capacity }));
    Claim::Custom(claims::time_table)
}

/// A start with a few values in a short horizon, which is where the rules on sets apply.
fn crowded_start(case: &mut Generator) -> Var {
    let earliest = case.rng.i64(0..=6);
    let values = case.many(2..=5, |case| earliest + case.rng.i64(0..=7));
    case.var_with(values)
}

fn small_size(case: &mut Generator, most: i64) -> Var {
    if case.rng.u32(..8) == 0 {
        case.int_in(0..=most - 1)
    } else {
        case.constant_with(|case| case.rng.i64(1..=most))
    }
}

pub(super) fn crowded_cumulative(case: &mut Generator) -> Claim {
    let capacity = if case.rng.u32(..4) == 0 {
        case.int_in(2..=3)
    } else {
        case.constant_with(|case| case.rng.i64(2..=4))
    };
    let tasks = case.many(3..=6, |case| Task {
        duration: small_size(case, 5),
        demand: small_size(case, 2),
        start: crowded_start(case),
    });
    case.add(Constraint::Scheduling(Scheduling::Cumulative { tasks: tasks.into(), capacity }));
    Claim::Custom(claims::time_table)
}

fn add_boxes(
    case: &mut Generator,
    count: usize,
    dimensions: usize,
    extent: fn(&mut Generator) -> [Var; 2],
) -> Claim {
    let presence = |case: &mut Generator| {
        if case.rng.u32(..6) == 0 { case.int_in(0..=1) } else { case.constant_with(|_| 1) }
    };
    let present = case.many(count..=count, presence).into();
    let (extents, is_strict) =
        (case.many(count * dimensions..=count * dimensions, extent).into(), case.rng.bool());
    case.add(Constraint::Scheduling(Scheduling::NoOverlap(Box::new(Boxes {
        dimensions,
        extents,
        present,
        is_strict,
    }))));
    Claim::Checks
}

pub(super) fn disjunctive(case: &mut Generator) -> Claim {
    let count = case.rng.usize(3..=5);
    add_boxes(case, count, 1, |case| {
        let size = small_size(case, 4);
        [crowded_start(case), size]
    })
}

/// `first + delay <= second`, under some control.
fn add_precedence(case: &mut Generator, [first, second]: [Var; 2], delay: i64, control: Control) {
    case.add(Constraint::Linear {
        terms: [(1, first), (-1, second)].into(),
        relation: Relation::Le,
        rhs: (-delay).into(),
        control,
        strength: Strength::Default,
    });
}

/// Conditional precedences that close cycles.
pub(super) fn precedence_network(case: &mut Generator) -> Claim {
    let times = case.many(3..=3, |case| case.var_with((0..=7).collect()));
    let literals = case.many(3..=3, Generator::literal);
    for _ in 0..case.rng.u32(3..=7) {
        let (ends, delay) = ([(); 2].map(|()| case.pick(&times)), case.rng.i64(-2..=2));
        let literal = case.pick(&literals);
        let control =
            case.pick(&[Control::If(literal), Control::If(!literal), Control::Iff(literal)]);
        add_precedence(case, ends, delay, control);
    }
    Claim::Checks
}

/// Two unary resources that have tasks in common, some of whose orders the model states too.
pub(super) fn shared_resources(case: &mut Generator) -> Claim {
    let tasks = case.many(4..=5, |case| {
        let (start, length) = (crowded_start(case), case.rng.i64(1..=3));
        (start, case.constant_with(|_| length))
    });
    let one = case.constant_with(|_| 1);
    for _ in 0..2 {
        let skipped = case.rng.usize(..=tasks.len());
        let kept = tasks.iter().enumerate().filter(|entry| entry.0 != skipped);
        let extents: Box<[[Var; 2]]> = kept.map(|(_, &(start, length))| [start, length]).collect();
        let present = vec![one; extents.len()].into();
        let boxes = Boxes { dimensions: 1, extents, present, is_strict: case.rng.bool() };
        case.add(Constraint::Scheduling(Scheduling::NoOverlap(Box::new(boxes))));
        if let (Some(&first), Some(&second)) = (case.rng.choice(&tasks), case.rng.choice(&tasks)) {
            let (delay, control) = (case.value_of(first.1).clamp(0, 3), case.control());
            add_precedence(case, [first.0, second.0], delay, control);
        }
    }
    Claim::Checks
}

pub(super) fn boxes(case: &mut Generator) -> Claim {
    let (count, dimensions) = (case.rng.usize(0..=4), case.pick(&[1, 2, 2, 3]));
    add_boxes(case, count, dimensions, |case| {
        let size = if case.rng.u32(..30) == 0 { case.int() } else { small_size(case, 2) };
        [if case.rng.u32(..6) == 0 { case.int() } else { case.int_in(0..=2) }, size]
    })
}

pub(super) fn circuit(case: &mut Generator) -> Claim {
    let (count, first) = (case.rng.i64(0..=7), case.pick(&[1, 1, 0, -3, i64::MAX - 9]));
    let successor = |node: i64| {
        let mut values = case.many(1..=3, |case| first + case.rng.i64(0..=count));
        values.extend(
            [node, (node + 1) % count]
                .map(|head| first + head)
                .iter()
                .filter(|_| case.rng.u32(..6) > 0),
        );
        if count < 4 { case.int_in(first..=first + count) } else { case.var_with(values) }
    };
    let successors = (0..count).map(successor).collect();
    let is_partial = case.rng.bool();
    case.add(Constraint::Graph(Graph::Circuit { successors, first, is_partial }));
    Claim::Checks
}

/// The supplies and the total come from one flow, so that most cases have a solution.
pub(super) fn network_flow(case: &mut Generator) -> Claim {
    let nodes = case.rng.u32(1..=4);
    let (mut supplies, mut prices, mut cost) = (vec![0; nodes as usize], Vec::new(), 0);
    let total = case.int_in(-2..=3);
    let arcs = case.many(0..=7, |case| {
        let (least, tail, head) =
            (case.rng.i64(-1..=0), case.rng.u32(..nodes), case.rng.u32(..nodes));
        let (var, price) = (case.int_in(least..=least + 2), case.rng.i64(0..=3));
        let flow = case.value_of(var);
        supplies[tail as usize] += flow;
        supplies[head as usize] -= flow;
        prices.push(if cost * flow > 0 { -price } else { price });
        cost += prices[prices.len() - 1] * flow;
        (tail, head, var)
    });
    let (supplies, arcs, prices) = (supplies.into(), arcs.into(), prices.into());
    case.add(Constraint::Graph(Graph::Flows(Box::new(Flows { supplies, arcs, prices, total }))));
    Claim::Checks
}

fn subgraph(case: &mut Generator, is_node_open: bool) -> Subgraph {
    let node = |case: &mut Generator| {
        if is_node_open { case.int_in(0..=1) } else { case.constant_with(|_| 1) }
    };
    let nodes = case.many(1..=5, node);
    let count = nodes.len() as u32;
    let arcs =
        case.many(0..=9, |case| (case.rng.u32(..count), case.rng.u32(..count), case.int_in(0..=1)));
    Subgraph { nodes: nodes.into(), arcs: arcs.into() }
}

pub(super) fn reachable(case: &mut Generator) -> Claim {
    let (root, is_node_open) = (case.int_in(0..=3), case.rng.u32(..4) > 0);
    let graph = subgraph(case, is_node_open);
    case.add(Constraint::Graph(Graph::Reachable { graph, root }));
    Claim::Checks
}

pub(super) fn acyclic(case: &mut Generator) -> Claim {
    let is_node_open = case.rng.bool();
    let graph = subgraph(case, is_node_open);
    case.add(Constraint::Graph(Graph::Acyclic(graph)));
    Claim::Domain
}
