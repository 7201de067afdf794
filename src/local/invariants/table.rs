//! A table without wildcards. Its rows are hashed by the columns that it does not define, and a
//! move goes from one row to another.

use std::hash::Hasher;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHasher};

use super::function::Function;
use super::invariant::Invariant;
use crate::local::state::{State, Wish};
use crate::model::{Table, Var};

/// A move compares this many rows that would serve, and looks at no more than this many.
const SAMPLES: usize = 12;
const MAX_SCAN: usize = 400;

/// The rows, by the hash of their key.
type Index = Rc<FxHashMap<u64, u32>>;

/// The indices made so far, by a table's address and the columns of the key.
#[derive(Default)]
pub(in crate::local) struct Indices(FxHashMap<(usize, Vec<usize>), Option<Index>>);

impl Indices {
    /// `None` unless the columns of the `key` tell the rows apart.
    pub(in crate::local) fn get(&mut self, table: &Arc<Table>, key: &[usize]) -> Option<Index> {
        let index = self.0.entry((Arc::as_ptr(table).addr(), key.into())).or_insert_with(|| {
            let mut index = FxHashMap::default();
            let are_distinct = (0..).zip(table.rows()).all(|(number, row)| {
                index.insert(hash(key.iter().map(|&column| row[column])), number).is_none()
            });
            (are_distinct && !table.has_wildcards()).then(|| Rc::new(index))
        });
        index.clone()
    }
}

fn hash(values: impl Iterator<Item = i64>) -> u64 {
    let mut hasher = FxHasher::default();
    values.for_each(|value| hasher.write_i64(value));
    hasher.finish()
}

pub(super) struct Rows {
    pub(super) vars: Box<[Var]>,
    pub(super) table: Arc<Table>,
    /// The columns that determine the others.
    pub(super) key: Vec<usize>,
    pub(super) index: Index,
}

impl Rows {
    /// The row that has the present values of the key.
    fn find(&self, state: &State) -> Option<&[i64]> {
        let value = |&column: &usize| state.value(self.vars[column]);
        let row = self.table.row(*self.index.get(&hash(self.key.iter().map(value)))? as usize);
        self.key.iter().all(|column| row[*column] == value(column)).then_some(row)
    }

    /// Of some rows that are `wanted` and within reach, the one that needs the fewest changes.
    fn near_row(&self, wanted: impl Fn(&[i64]) -> bool, state: &mut State) -> Option<&[i64]> {
        let (count, start) = (self.table.len(), state.rng.usize(..self.table.len().max(1)));
        // Neighbouring rows are much alike.
        let stride = if count > MAX_SCAN { count / MAX_SCAN * 2 + 1 } else { 1 };
        let changes = |row: &[i64]| {
            self.key.iter().try_fold(0, |changes, &column| match self.vars[column] {
                var if state.value(var) == row[column] => Some(changes),
                var => {
                    (state.can_move(var) && state.allows(var, row[column])).then_some(changes + 1)
                }
            })
        };
        let mut seen = 0;
        let rows = (0..count.min(MAX_SCAN)).map(|i| self.table.row((start + i * stride) % count));
        let rows = rows.inspect(|_| seen += 4).filter(|row| wanted(row));
        let rated = rows.filter_map(|row| Some((changes(row).filter(|&count| count > 0)?, row)));
        let best = rated.take(SAMPLES).min_by_key(|rated| rated.0);
        state.steps += seen;
        Some(best?.1)
    }

    fn step_towards(&self, row: &[i64], state: &mut State) -> Option<Wish> {
        state.find(self.key.len(), |at, state| {
            state.wish(self.vars[self.key[at]], row[self.key[at]])
        })
    }

    fn go_to(&self, row: Option<&[i64]>, out: &mut Vec<Wish>) {
        if let Some(row) = row {
            out.extend(self.key.iter().map(|&column| (self.vars[column], row[column])));
        }
    }
}

impl Invariant for Rows {
    fn inputs(&self) -> Vec<Var> {
        self.vars.to_vec()
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        state.steps += 3 * self.vars.len() as u64;
        let row = self.find(state);
        let cell = |column: usize| row.map_or(0, |row| row[column]);
        let cells = self.vars.iter().enumerate();
        let misses = cells.filter(|&(at, &var)| state.compute(var, cell(at)) != cell(at)).count();
        (misses > 0 || row.is_none()).into()
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        let row = self.near_row(|_| true, state)?;
        self.step_towards(row, state)
    }

    fn steer(&mut self, (var, target): Wish, state: &mut State) -> Option<Wish> {
        let column = self.vars.iter().position(|&other| other == var)?;
        let miss = state.value(var).abs_diff(target);
        let row = self.near_row(|row| row[column].abs_diff(target) < miss, state)?;
        self.step_towards(row, state)
    }

    fn kept_vars(&self) -> Vec<Var> {
        self.key.iter().map(|&column| self.vars[column]).collect()
    }

    fn complete(&mut self, index: usize, value: i64, state: &mut State, out: &mut Vec<Wish>) {
        let changed = self.key[index];
        let cell = |&at: &usize| if at == changed { value } else { state.value(self.vars[at]) };
        if !self.index.contains_key(&hash(self.key.iter().map(cell))) {
            self.go_to(self.near_row(|row| row[changed] == value, state), out);
        }
    }

    fn construct(&mut self, state: &mut State, out: &mut Vec<Wish>) {
        self.go_to(self.near_row(|_| true, state), out);
    }
}

/// Whether the variables match a row. All columns are in the key.
impl Function for Rows {
    fn arguments(&self) -> Vec<Var> {
        self.vars.to_vec()
    }

    fn value(&mut self, state: &mut State) -> Option<i64> {
        Some(self.find(state).is_some().into())
    }

    fn steer(&mut self, target: i64, state: &mut State) -> Option<Wish> {
        match target {
            1 => self.mend(state),
            _ => state.find(self.vars.len(), |at, state| state.random_wish(self.vars[at])),
        }
    }
}
