//! The values that fixed variables have taken, as runs of neighbours, so that a run is passed in
//! one step.

use std::cell::{RefCell, RefMut};
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::vacancies::Direction;
use crate::engine::{Cell, Context, Store};

pub(super) struct Taken {
    /// How much of the log holds. The rest is undone when it is next read.
    count: Cell,
    state: RefCell<State>,
}

#[derive(Default)]
struct State {
    log: Vec<i64>,
    /// By value: the index of the variable that took it first.
    owners: FxHashMap<i64, u32>,
    /// From the first value of each run to its last.
    runs: BTreeMap<i64, i64>,
}

impl State {
    /// The last run that starts no later than `value`.
    fn run_up_to(&self, value: i64) -> Option<(i64, i64)> {
        self.runs.range(..=value).next_back().map(|(&first, &last)| (first, last))
    }

    fn remove(&mut self, value: i64) {
        self.owners.remove(&value);
        let (first, last) = self.run_up_to(value).expect("a taken value is in a run");
        if first < value {
            self.runs.insert(first, value - 1);
        } else {
            self.runs.remove(&first);
        }
        if value < last {
            self.runs.insert(value + 1, last);
        }
    }
}

impl Taken {
    pub(super) fn new(store: &mut Store) -> Self {
        Self { count: store.cells.add([0]), state: RefCell::default() }
    }

    pub(super) fn len(&self, store: &Store) -> usize {
        store.cells.get(self.count) as usize
    }

    fn current(&self, store: &Store) -> RefMut<'_, State> {
        let mut state = self.state.borrow_mut();
        while state.log.len() > self.len(store) {
            let value = state.log.pop().expect("the log is not empty");
            state.remove(value);
        }
        state
    }

    /// Gives a free value to the variable at `index`.
    pub(super) fn insert(&self, value: i64, index: usize, context: &mut Context<'_>) {
        let mut state = self.current(context);
        state.log.push(value);
        state.owners.insert(value, index as u32);
        let last = state.runs.remove(&(value + 1)).unwrap_or(value);
        let first = state.run_up_to(value).filter(|run| run.1 == value - 1).map(|run| run.0);
        state.runs.insert(first.unwrap_or(value), last);
        context.cells_mut().set(self.count, state.log.len() as i64);
    }

    pub(super) fn owner(&self, value: i64, store: &Store) -> Option<usize> {
        self.current(store).owners.get(&value).map(|&index| index as usize)
    }

    pub(super) fn next_free(&self, value: i64, direction: Direction, store: &Store) -> i64 {
        match self.current(store).run_up_to(value).filter(|run| value <= run.1) {
            None => value,
            Some((_, last)) if direction == Direction::Up => last + 1,
            Some((first, _)) => first - 1,
        }
    }

    pub(super) fn next_taken(
        &self,
        value: i64,
        direction: Direction,
        store: &Store,
    ) -> Option<i64> {
        let state = self.current(store);
        match (state.run_up_to(value), direction) {
            (Some((_, last)), _) if value <= last => Some(value),
            (run, Direction::Down) => run.map(|run| run.1),
            (_, Direction::Up) => state.runs.range(value..).next().map(|run| *run.0),
        }
    }

    /// For explanations: the owner of a value that an inference on the trail found taken.
    pub(super) fn past_owner(&self, value: i64) -> usize {
        self.state.borrow().owners[&value] as usize
    }

    /// For explanations: the value that was taken after `count` others.
    pub(super) fn past_value(&self, count: usize) -> i64 {
        self.state.borrow().log[count]
    }
}
