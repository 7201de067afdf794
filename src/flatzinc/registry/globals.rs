//! Builders for global constraints. They check what the model's invariants take for granted.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use super::arguments::{Arguments, range};
use crate::flatzinc::Checked;
use crate::flatzinc::scope::{SharedArray, Sort, Value};
use crate::flatzinc::syntax::to_i64;
use crate::model::{Automaton, Constraint, IntSet, Task};

impl Arguments<'_> {
    /// `(vars)`
    pub(super) fn all_different(&mut self) -> Checked<Constraint> {
        let vars = self.owned_vars(0, Sort::Int)?;
        Ok(Constraint::AllDifferent { vars, strength: self.strength })
    }

    /// `(starts, durations, demands, capacity)`
    pub(super) fn cumulative(&mut self) -> Checked<Constraint> {
        let starts = self.vars(0, Sort::Int)?;
        let (durations, demands) = (self.vars(1, Sort::Int)?, self.vars(2, Sort::Int)?);
        if durations.len() != starts.len() || demands.len() != starts.len() {
            return Err("the starts, durations and demands differ in number".into());
        }
        let task = |i| Task { start: starts[i], duration: durations[i], demand: demands[i] };
        let tasks = (0..starts.len()).map(task).collect();
        Ok(Constraint::Cumulative { tasks, capacity: self.var(3, Sort::Int)? })
    }

    /// `(vars, rows end to end)`
    pub(super) fn table(&mut self, sort: Sort) -> Checked<Constraint> {
        let (vars, rows) = (self.owned_vars(0, sort)?, self.constants(1, sort)?);
        if vars.is_empty() {
            // It holds if it has a row. `mznlib` decides that while the rows can be counted.
            return Err("a table without columns does not show whether it has a row".into());
        }
        if !rows.len().is_multiple_of(vars.len()) {
            return Err(format!("{} values do not make rows of {}", rows.len(), vars.len()));
        }
        Ok(Constraint::Table { vars, rows })
    }

    /// `(word, states, alphabet, transitions, start, accepting)`
    pub(super) fn regular(&mut self) -> Checked<Constraint> {
        Ok(Constraint::Regular {
            word: self.owned_vars(0, Sort::Int)?,
            automaton: self.automaton()?,
        })
    }

    /// The arguments of `regular`, then `(costs, total)`.
    pub(super) fn cost_regular(&mut self) -> Checked<Constraint> {
        let (word, automaton) = (self.owned_vars(0, Sort::Int)?, self.automaton()?);
        let (costs, transitions) = (self.constants(6, Sort::Int)?, automaton.transitions.len());
        if costs.len() != transitions {
            return Err(format!("{} costs for {transitions} transitions", costs.len()));
        }
        Ok(Constraint::CostRegular { word, automaton, costs, total: self.var(7, Sort::Int)? })
    }

    fn automaton(&mut self) -> Checked<Arc<Automaton>> {
        let key = AutomatonKey {
            states: self.integer(1)?,
            alphabet: self.get(2, |_, alphabet| match alphabet {
                Value::Set(symbols) => range(symbols),
                size => range(&IntSet::range(1, to_i64(size.constant(Sort::Int)?)?)),
            })?,
            transitions: SharedArray(self.constants(3, Sort::Int)?),
            start: self.integer(4)?,
            accepting: self.set(5)?,
        };
        Ok(Arc::clone(match self.automata.entry(key) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let automaton = entry.key().build()?;
                entry.insert(Arc::new(automaton))
            }
        }))
    }
}

/// An automaton as FlatZinc gives it: states count from one, and state zero rejects.
/// Constraints that give the same one share it.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct AutomatonKey {
    states: i64,
    /// The first symbol, and how many there are.
    alphabet: (i64, usize),
    transitions: SharedArray,
    start: i64,
    accepting: IntSet,
}

impl AutomatonKey {
    fn build(&self) -> Checked<Automaton> {
        let Self { states, alphabet: (first_symbol, symbols), .. } = *self;
        let transitions = &self.transitions.0;
        if states < 1 || symbols == 0 {
            return Err("an automaton needs at least one state and one symbol".into());
        }
        if states as u128 * symbols as u128 != transitions.len() as u128 {
            let given = transitions.len();
            return Err(format!("{given} transitions for {states} states and {symbols} symbols"));
        }
        let state = |role: &str, number: i64| {
            let index = (1..=states).contains(&number).then(|| u32::try_from(number - 1).ok());
            index
                .flatten()
                .ok_or_else(|| format!("the {role} state {number} is not in 1..{states}"))
        };
        if let Some((least, greatest)) = self.accepting.bounds() {
            state("accepting", least)?;
            state("accepting", greatest)?;
        }
        let target = |&next: &i64| (next != 0).then(|| state("next", next)).transpose();
        Ok(Automaton {
            first_symbol,
            symbols,
            transitions: transitions.iter().map(target).collect::<Checked<_>>()?,
            start: state("start", self.start)?,
            accepting: (1..=states).map(|number| self.accepting.contains(number)).collect(),
        })
    }
}
