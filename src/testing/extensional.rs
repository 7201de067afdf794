//! Generators for tables, automata and pairs.

use std::sync::Arc;

use super::claims::{self, Claim};
use super::generator::Generator;
use crate::model::{
    Automata, Automaton, AutomatonForm, Constraint, Control, PairForm, Table, Transition, Var,
};

const PAIR_FORMS: [PairForm; 3] = [PairForm::Exact, PairForm::Approximate, PairForm::Separate];

fn add_table(case: &mut Generator, vars: &[Var], cells: Vec<i64>, control: Control) -> Claim {
    let (table, use_deltas) = (Arc::new(Table::new(vars.len(), cells)), case.rng.u32(..4) > 0);
    case.add(Constraint::Table { vars: vars.into(), table, control, use_deltas });
    Claim::Domain
}

/// Up to `most` rows, mostly of values that `vars` have.
fn rows(case: &mut Generator, vars: &[Var], most: usize) -> Vec<i64> {
    let cell = |case: &mut Generator, var: Var| {
        if case.rng.u32(..9) == 0 { case.value() } else { case.value_of(var) }
    };
    case.many(0..=most, |case| vars.iter().map(|&var| cell(case, var)).collect::<Vec<_>>()).concat()
}

pub(super) fn table(case: &mut Generator) -> Claim {
    let (vars, most) = (case.many(1..=5, Generator::int), case.pick(&[5, 30, 200, 1000]));
    let cells = rows(case, &vars, most);
    add_table(case, &vars, cells, Control::Always)
}

/// Several binary tables, in a tree so that together they are domain consistent.
pub(super) fn binary_tables(case: &mut Generator) -> Claim {
    let vars = case.many(2..=4, Generator::int);
    for (index, &var) in vars.iter().enumerate().skip(1) {
        let pair = [case.pick(&vars[..index]), var];
        let cells = rows(case, &pair, 40);
        add_table(case, &pair, cells, Control::Always);
    }
    Claim::Domain
}

pub(super) fn boolean_table(case: &mut Generator) -> Claim {
    let (vars, control) = (case.many(1..=8, |case| case.int_in(0..=1)), case.control());
    let most = case.pick(&[4, 30, 300]);
    let cells = rows(case, &vars, most);
    add_table(case, &vars, cells, control)
}

/// With a literal that is often false from the start, which negates the table.
pub(super) fn reified_table(case: &mut Generator) -> Claim {
    let (control, vars) = (case.control(), case.many(1..=3, Generator::int));
    let most = case.pick(&[5, 60, 600]);
    let cells = rows(case, &vars, most);
    add_table(case, &vars, cells, control)
}

pub(super) fn wildcard_table(case: &mut Generator) -> Claim {
    let control = if case.rng.bool() { Control::Always } else { Control::If(case.literal()) };
    let (vars, most) = (case.many(1..=4, Generator::int), case.pick(&[4, 12, 400]));
    let mut cells = rows(case, &vars, most);
    let rarity = case.pick(&[3, 10, 200]);
    cells
        .iter_mut()
        .filter(|_| case.rng.u32(..rarity) == 0)
        .for_each(|cell| *cell = Table::WILDCARD);
    add_table(case, &vars, cells, control)
}

/// A table with a column of several words of values, or so many that they are stored sparsely.
pub(super) fn long_table(case: &mut Generator) -> Claim {
    let (count, gap, control) = (case.pick(&[100, 300]), case.pick(&[1, 1, 7]), case.control());
    let values = case.many(1..=12, |case| gap * case.rng.i64(0..count));
    let vars = [case.var_with(values), case.int(), case.int()];
    let has_wildcards = !matches!(control, Control::Iff(_)) && case.rng.u32(..4) == 0;
    let row = |row: i64| {
        let first = if has_wildcards && row < 2 { Table::WILDCARD } else { row % count * gap };
        [first, case.value_of(vars[1]), case.value()]
    };
    let cells = (0..900).flat_map(row).collect();
    add_table(case, &vars, cells, control)
}

/// An automaton with up to `choices` transitions on each of the symbols from `first_symbol`.
fn automaton(case: &mut Generator, first_symbol: i64, choices: usize) -> Arc<Automaton> {
    let (states, symbols) = (case.rng.u32(1..=4), case.rng.i64(1..=3));
    let unit = case.pick(&[1, 1, 1, 1, 1 << 53]);
    let mut transitions = Vec::new();
    for from in (0..states).flat_map(|state| std::iter::repeat_n(state, choices)) {
        let mut first = first_symbol;
        while first < first_symbol + symbols {
            let last = first + i64::from(case.rng.u32(..5) == 0);
            let (to, cost) = (case.rng.u32(..states), unit * case.rng.i64(-2..=3));
            if case.rng.usize(..5) >= choices {
                transitions.push(Transition { from, first, last, to, cost });
            }
            first = last + 1;
        }
    }
    let accepting = (0..states).map(|_| case.rng.u32(..3) > 0).collect();
    Arc::new(Automaton::new(transitions, case.rng.u32(..states), accepting))
}

fn word_and_automaton(case: &mut Generator, choices: usize) -> (Box<[Var]>, Arc<Automaton>) {
    let first_symbol = if case.rng.bool() { 1 } else { case.value().min(i64::MAX - 4) };
    let word = case.many(0..=6, |case| case.int_in(first_symbol..=first_symbol + 2));
    (word.into(), automaton(case, first_symbol, choices))
}

pub(super) fn regular(case: &mut Generator) -> Claim {
    let choices = case.rng.usize(1..=2);
    let (word, automaton) = word_and_automaton(case, choices);
    let form = case.pick(&[None, Some(AutomatonForm::Steps(PairForm::Separate))]);
    case.add(Constraint::Automata(Automata::Regular { word, automaton, form }));
    Claim::Domain
}

/// A diagram whose edges carry more than a word of values.
pub(super) fn wide_diagram(case: &mut Generator) -> Claim {
    let gap = case.pick(&[1, 5]);
    let word = [case.var_with((0..150).map(|value| value * gap).collect()), case.int_in(0..=4)];
    let mut transitions = case.many(1..=6, |case| {
        let first = gap * case.rng.i64(0..150);
        Transition { from: 0, first, last: first + 60 * gap, to: case.rng.u32(1..4), cost: 0 }
    });
    transitions.extend(case.many(1..=6, |case| {
        let first = case.rng.i64(0..=4);
        Transition { from: case.rng.u32(1..4), first, last: first, to: 4, cost: 0 }
    }));
    let automaton =
        Arc::new(Automaton::new(transitions, 0, (0..5).map(|state| state == 4).collect()));
    case.add(Constraint::Automata(Automata::Regular { word: word.into(), automaton, form: None }));
    Claim::Domain
}

pub(super) fn cost_regular(case: &mut Generator) -> Claim {
    let total = if case.rng.bool() { case.int_in(-2..=6) } else { case.interval(-4..=3) };
    let (word, automaton) = word_and_automaton(case, 1);
    let steps = AutomatonForm::Steps(case.pick(&PAIR_FORMS));
    let form = case.pick(&[None, Some(AutomatonForm::Paths), Some(steps), Some(steps)]);
    let has_small_costs = automaton.transitions().iter().all(|each| each.cost.abs() < 9);
    case.add(Constraint::Automata(Automata::CostRegular { word, automaton, total, form }));
    match form {
        Some(AutomatonForm::Steps(PairForm::Exact)) => Claim::Domain,
        Some(AutomatonForm::Steps(PairForm::Separate)) => Claim::Checks,
        _ if has_small_costs || form == Some(AutomatonForm::Paths) => {
            Claim::Custom(claims::path_costs)
        }
        _ => Claim::Checks,
    }
}

/// With a limit that is often far off, where path costs may lag.
pub(super) fn loose_cost_regular(case: &mut Generator) -> Claim {
    let word = case.many(4..=5, |case| case.int_in(1..=3)).into();
    let total = case.interval(-6..=14);
    let moves = (0..3).flat_map(|from| (1..=3).map(move |symbol| (from, symbol)));
    let transitions = moves.map(|(from, symbol)| {
        let (to, cost) = (case.rng.u32(..3), case.rng.i64(-1..=3));
        Transition { from, first: symbol, last: symbol, to, cost }
    });
    let automaton = Arc::new(Automaton::new(transitions.collect(), 0, vec![true, true, false]));
    let form = Some(AutomatonForm::Paths);
    case.add(Constraint::Automata(Automata::CostRegular { word, automaton, total, form }));
    Claim::Custom(claims::symbol_costs)
}

/// One or two steps, between pairs that are tied in any way or not at all.
pub(super) fn steps(case: &mut Generator) -> Claim {
    let (automaton, count) = (automaton(case, 1, 1), case.rng.usize(1..=2));
    let usual_form = case.pick(&PAIR_FORMS);
    let mut is_exact = usual_form == PairForm::Exact;
    let pairs = case.many(count + 1..=count + 1, |case| {
        let most = 5 - count as i64;
        let second = if case.rng.u32(..4) == 0 { case.int() } else { case.int_in(0..=most - 1) };
        let parts = [case.int_in(1..=most - 1), second];
        let form = if case.rng.u32(..6) == 0 { None } else { Some(usual_form) };
        if form.is_some() || case.rng.bool() {
            case.add(Constraint::Automata(Automata::Pair { parts, form }));
        } else {
            is_exact = false;
        }
        parts
    });
    for ends in pairs.windows(2) {
        let (symbol, automaton) = (case.int_in(1..=3), Arc::clone(&automaton));
        case.add(Constraint::Automata(Automata::Step {
            before: ends[0],
            symbol,
            after: ends[1],
            automaton,
        }));
    }
    if is_exact { Claim::Domain } else { Claim::Checks }
}
