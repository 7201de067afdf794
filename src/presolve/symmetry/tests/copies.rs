//! Random constraints of every kind beside a copy of themselves, in which some variables have twins.

use std::sync::Arc;

use fastrand::Rng;

use crate::model::{
    Automata, Automaton, Constraint, Control, Counting, Graph, IntSet, Model, Operation, Order,
    Relation, Scheduling, Table, Var,
};
use crate::testing::constraints::mixture;
use crate::testing::generator::Generator;

const MAX_ASSIGNMENTS: u128 = 400;

/// With `is_flawed`, one thing about the copy differs.
pub(super) fn model(seed: u64, is_flawed: bool) -> Model {
    let (mut generator, rng) = (Generator::new(seed), &mut Rng::with_seed(seed));
    mixture(&mut generator);
    let mut model = generator.finish();
    // Few constraints leave solutions, without which nothing can be told.
    let samples = Vec::from_iter((0..40).map(|_| sample(&model, rng)));
    let all = std::mem::take(&mut model.constraints);
    let mut solutions: Vec<&Vec<i64>> = samples.iter().collect();
    for constraint in rng.choose_multiple(all, 1 + usize::from(!is_flawed)) {
        if solutions.iter().any(|values| constraint.holds(values)) {
            solutions.retain(|values| constraint.holds(values));
            model.constraints.push(constraint);
        }
    }
    let twins = add_twins(&mut model, solutions[0], rng);
    let mut copies = model.constraints.clone();
    Constraint::map_vars_of_all(&mut copies, |var| twins[var.index()]);
    if is_flawed && let Some(copy) = rng.choice(&mut copies) {
        match rng.u32(..5) {
            0 => flaw_variable(&mut model, copy, rng),
            1 => swap_arguments(&model, copy, rng),
            _ => flaw_data(copy, rng),
        }
    }
    model.constraints.extend(copies);
    model
}

fn sample(model: &Model, rng: &mut Rng) -> Vec<i64> {
    let pick = |domain: &IntSet| rng.choice(Vec::from_iter(domain.values()));
    model.domains.iter().map(pick).map(Option::unwrap_or_default).collect()
}

fn mentions(constraints: &[Constraint]) -> Vec<Var> {
    let mut vars = Vec::new();
    constraints.iter().for_each(|constraint| constraint.for_each_var(|var| vars.push(var)));
    vars
}

/// Shrinks the domains around `solution`, and returns the twin of each variable, or itself.
fn add_twins(model: &mut Model, solution: &[i64], rng: &mut Rng) -> Vec<Var> {
    let (mut twins, used) = (Vec::from_iter(model.vars()), mentions(&model.constraints));
    let (mut order, mut room) = (twins.clone(), MAX_ASSIGNMENTS);
    rng.shuffle(&mut order);
    for var in order {
        let has_twin = rng.u32(..3) > 0;
        let most = if has_twin { room.isqrt() } else { room }.min(rng.u128(2..=4));
        let others = model.domain(var).values().filter(|&value| value != solution[var.index()]);
        let count = if used.contains(&var) { most as usize - 1 } else { 0 };
        let domain: IntSet =
            rng.choose_multiple(others, count).into_iter().chain([solution[var.index()]]).collect();
        room /= domain.size().pow(1 + u32::from(has_twin));
        if has_twin {
            twins[var.index()] = model.new_var(domain.clone());
        }
        model.domains[var.index()] = domain;
    }
    twins
}

/// Changes a domain: by a hole, an offset or a sign. A variable within `0..=1` stays so.
fn flaw_variable(model: &mut Model, copy: &Constraint, rng: &mut Rng) {
    let Some(var) = rng.choice(mentions(std::slice::from_ref(copy))) else { return };
    let domain = &mut model.domains[var.index()];
    let (min, max) = domain.bounds().unwrap_or_default();
    *domain = match rng.u32(..3) {
        _ if min >= 0 && max <= 1 => IntSet::range(1 - min, 1 - min),
        0 if min > 0 => domain.values().map(|value| value - 1).collect(),
        1 => domain.values().map(|value| -value).collect(),
        _ => domain.values().map(|value| if value == max { max / 2 } else { value }).collect(),
    };
}

fn swap_arguments(model: &Model, copy: &mut Constraint, rng: &mut Rng) {
    let copy = std::slice::from_mut(copy);
    let mut vars = mentions(copy);
    let is_boolean = |var: Var| matches!(model.domain(var).bounds(), Some((0.., ..=1)));
    if let [one, other] = rng.choose_multiple(0..vars.len(), 2)[..]
        && is_boolean(vars[one]) == is_boolean(vars[other])
    {
        vars.swap(one, other);
    }
    let mut vars = vars.into_iter();
    Constraint::map_vars_of_all(copy, |var| vars.next().unwrap_or(var));
}

fn nudge<'a>(numbers: impl IntoIterator<Item = &'a mut i64>, rng: &mut Rng) {
    if let Some(number) = rng.choice(Vec::from_iter(numbers)) {
        *number += if *number > 0 { -1 } else { 1 };
    }
}

fn toggle(set: &mut IntSet) {
    *set = set.complement();
}

fn flaw_control(control: &mut Control, rng: &mut Rng) {
    *control = match (*control, rng.bool()) {
        (Control::If(literal), true) => Control::If(!literal),
        (Control::Iff(literal), true) => Control::Iff(!literal),
        (Control::Iff(literal), false) => Control::If(literal),
        _ => Control::Always,
    };
}

fn reverse_arc(arcs: &mut [(u32, u32, Var)], rng: &mut Rng) {
    rng.choice(arcs).into_iter().for_each(|arc| *arc = (arc.1, arc.0, arc.2));
}

fn flaw_data(constraint: &mut Constraint, rng: &mut Rng) {
    use Constraint::*;
    let kind = rng.u32(..3);
    match constraint {
        Linear { control, .. }
        | Clause { control, .. }
        | Conjunction { control, .. }
        | Xor { control, .. }
        | Member { control, .. }
        | Table { control, .. }
            if rng.u32(..4) == 0 =>
        {
            flaw_control(control, rng);
        }
        Linear { terms, .. } if kind == 0 => nudge(terms.iter_mut().map(|term| &mut term.0), rng),
        Linear { rhs, .. } if kind == 1 => *rhs += 1,
        Linear { relation, .. } => {
            *relation = rng.choice([Relation::Le, Relation::Eq, Relation::Ne]).unwrap();
        }
        Clause { literals, control } | Conjunction { literals, control } if kind == 0 => {
            *constraint = Xor { literals: literals.clone(), control: *control };
        }
        Clause { literals, .. } | Conjunction { literals, .. } | Xor { literals, .. } => {
            rng.choice(literals.iter_mut()).into_iter().for_each(|literal| *literal = !*literal);
        }
        Member { set, .. } => toggle(set),
        Arithmetic { operation, .. } => {
            let all = [Operation::Times, Operation::Div, Operation::Mod, Operation::Pow];
            *operation = rng.choice(all).unwrap();
        }
        Abs { var, result } => std::mem::swap(var, result),
        Maximum { vars, result } => *constraint = Minimum { vars: vars.clone(), result: *result },
        Minimum { vars, result } => *constraint = Maximum { vars: vars.clone(), result: *result },
        Element { first, .. } => *first += 1,
        Element2d { grid, .. } if kind == 0 => grid.columns = grid.rows(),
        Element2d { grid, .. } => nudge([&mut grid.first_row, &mut grid.first_column], rng),
        Table { table, .. } => {
            let kept = table.rows().filter(|_| rng.bool()).flatten().copied().collect();
            *table = Arc::new(self::Table::new(table.arity(), kept));
        }
        Counting(global) => flaw_counting(global, rng),
        Order(self::Order::Lex { is_strict, .. }) => *is_strict ^= true,
        Order(self::Order::ValuePrecede { before, after, .. }) => std::mem::swap(before, after),
        Order(self::Order::Sort { vars, sorted }) => std::mem::swap(vars, sorted),
        Scheduling(self::Scheduling::NoOverlap(boxes)) => boxes.is_strict ^= true,
        Scheduling(self::Scheduling::Cumulative { tasks, .. }) => {
            tasks.iter_mut().for_each(|task| std::mem::swap(&mut task.duration, &mut task.demand));
        }
        Graph(global) => flaw_graph(global, rng),
        Automata(
            self::Automata::Regular { automaton, .. }
            | self::Automata::CostRegular { automaton, .. }
            | self::Automata::Step { automaton, .. },
        ) => {
            let kept =
                automaton.transitions().iter().copied().filter(|_| rng.u32(..4) > 0).collect();
            *automaton =
                Arc::new(Automaton::new(kept, automaton.start, automaton.accepting.clone()));
        }
        Automata(self::Automata::Pair { .. }) | Set { .. } | Float { .. } | Custom(_) => {}
        Lookups(_) => {}
    }
}

fn flaw_counting(global: &mut Counting, rng: &mut Rng) {
    match global {
        Counting::AllDifferent { except, .. } if rng.bool() => toggle(except),
        Counting::AllDifferent { except, .. } => *except = IntSet::range(0, rng.i64(0..=2)),
        Counting::Inverse { firsts, .. } => nudge(firsts, rng),
        Counting::Loads(loads) => nudge(loads.weights.iter_mut().chain(&mut loads.values), rng),
        Counting::ValueCount { vars, .. } => *vars = vars.iter().copied().skip(1).collect(),
    }
}

fn flaw_graph(global: &mut Graph, rng: &mut Rng) {
    match global {
        Graph::Circuit { is_partial, .. } if rng.bool() => *is_partial ^= true,
        Graph::Circuit { first, .. } => *first += 1,
        Graph::Reachable { graph, .. } | Graph::Acyclic(graph) => reverse_arc(&mut graph.arcs, rng),
        Graph::Flows(flows) if rng.bool() => reverse_arc(&mut flows.arcs, rng),
        Graph::Flows(flows) => nudge(flows.supplies.iter_mut().chain(&mut flows.prices), rng),
    }
}
