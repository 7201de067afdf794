//! A mixed-integer programme's relaxation: a simplex, with a pool of rows and cuts of which it holds those
//! that matter. Nothing here knows the engine. `docs/cuts.md` has the overview.

mod conflicts;
mod cuts;
mod data;
mod exact;
mod implications;
mod pool;
mod simplify;
#[cfg(test)]
mod tests;

use conflicts::Literal;
use cuts::Separator;
pub(crate) use data::{Affine, Family, MAX_MAGNITUDE, Range, Round, Row, Structure, Task};
use implications::Implications;
use pool::{Entry, Pool};
use simplify::{Marked, simplify, simplify_cut};

use crate::lp::{Limits, Simplex, Status};

/// A model with at most this many rows, or with no integers, starts with all of them in the simplex.
const EAGER_ROWS: usize = 1000;
/// The rows are simplified again when one open column in so many has been fixed.
const FIXED_SHARE: usize = 10;
/// A round of cuts at the root ages the slack cuts as much as this many solves.
const ROOT_ROUND_YEARS: u32 = 10;
/// After a search of the pool's cuts, so many times its work passes before the next.
const RECALL_PAUSE: u64 = 15;

/// Minimises `sum(cost * column)`. Columns keep their numbers for ever.
#[derive(Clone, Debug, Default)]
pub(crate) struct Programme {
    /// What holds in every solution. Cuts rest on these and on implications alone, so they are valid
    /// everywhere, even when found in the tree.
    ranges: Vec<Range>,
    costs: Vec<f64>,
    simplex: Simplex,
    pool: Pool,
    implications: Implications,
    separator: Separator,
    /// By column of the simplex.
    open: Vec<usize>,
    /// What the columns outside the simplex cost.
    fixed_cost: f64,
    values: Vec<f64>,
    locks: Vec<[u32; 2]>,
    status: Option<Status>,
    /// Whether the last solve moved to another basis, and so has more to say on which rows are slack.
    has_moved: bool,
    /// Since the last simplification: the columns fixed, and all narrowings and implications.
    newly_fixed: usize,
    news: usize,
    /// The news that call for a simplification. It doubles each time, so that creeping bounds cost little.
    enough_news: usize,
    is_contradictory: bool,
    /// The steps from which a solve may next look at the pool's cuts.
    next_recall: u64,
    /// Not counting those of the present simplex.
    iterations: u64,
    /// Not counting those of the present simplex and pool.
    steps: u64,
}

impl Programme {
    pub(crate) fn new(
        ranges: Vec<Range>,
        costs: Vec<f64>,
        rows: Vec<Row>,
        structures: Vec<Structure>,
    ) -> Self {
        let ranges: Vec<Range> = ranges.into_iter().map(Range::widened).collect();
        let mut programme = Self {
            implications: Implications::new(ranges.len()),
            separator: Separator::new(ranges.len(), structures),
            values: vec![0.0; ranges.len()],
            enough_news: 1 + ranges.len() / FIXED_SHARE,
            ranges,
            costs,
            ..Self::default()
        };
        // Without the rows on unbounded columns, the first solve would often be unbounded.
        let is_unbounded = |term: &(usize, i64)| {
            (programme.ranges[term.0].max - programme.ranges[term.0].min).is_infinite()
        };
        let is_eager =
            rows.len() <= EAGER_ROWS || programme.ranges.iter().all(|range| !range.is_integer);
        let mark = |row: Row| {
            let is_loaded = is_eager || row.terms.iter().any(is_unbounded);
            (row, is_loaded)
        };
        let rows = rows.into_iter().map(mark).collect();
        let rows = programme.simplified(rows);
        programme.rebuild(rows);
        programme
    }

    /// Narrows a column's range, and sets its bounds to that.
    pub(crate) fn narrow(&mut self, column: usize, min: f64, max: f64) {
        let old = self.ranges[column];
        let new = Range { min: min.max(old.min), max: max.min(old.max), ..old }.widened();
        if new.min > new.max {
            self.is_contradictory = true;
            return;
        }
        if new != old {
            self.ranges[column] = new;
            self.news += 1;
            self.newly_fixed += usize::from(new.is_fixed_integer());
        }
        self.set_bounds(column, new.min, new.max);
    }

    /// From probing: if the 0-1 `column` is `value`, then `other` lies in `min..=max`.
    pub(crate) fn imply(&mut self, column: usize, value: bool, other: usize, min: f64, max: f64) {
        self.implications.add(&self.ranges, Literal::new(column, value), other, min, max);
        self.news += 1;
    }

    /// Simplifies the rows if enough has been narrowed or implied since the last time. The bounds must
    /// equal the ranges. True if it changed the simplex, which then starts from a new basis.
    pub(crate) fn simplify(&mut self) -> bool {
        let has_shrunk = self.newly_fixed * FIXED_SHARE > self.open.len();
        if !has_shrunk && self.news < self.enough_news && !self.is_contradictory {
            return false;
        }
        if !has_shrunk {
            self.enough_news *= 2;
        }
        let model = &self.pool.entries[..self.pool.model_rows];
        let mut rows: Vec<Marked> =
            model.iter().map(|entry| (entry.row.clone(), entry.is_loaded)).collect();
        if std::mem::take(&mut self.is_contradictory) {
            rows.push((Row::contradiction(), true));
        }
        let rows = self.simplified(rows);
        let model = self.pool.entries[..self.pool.model_rows].iter().map(|entry| &entry.row);
        let has_changed = has_shrunk || !model.eq(rows.iter().map(|row| &row.0));
        if has_changed {
            self.rebuild(rows);
        }
        has_changed
    }

    fn simplified(&mut self, rows: Vec<Marked>) -> Vec<Marked> {
        let (rows, steps) = simplify(rows, &self.ranges, &mut self.implications);
        self.steps += steps + 10 * self.ranges.len() as u64;
        self.news = 0;
        rows
    }

    /// Starts a new simplex and pool on the open columns, with these rows and the old cuts.
    fn rebuild(&mut self, rows: Vec<Marked>) {
        (self.iterations, self.steps) = (self.iterations(), self.steps());
        (self.simplex, self.status, self.newly_fixed) = (Simplex::default(), None, 0);
        self.open.clear();
        let mut positions = vec![None; self.ranges.len()];
        for (column, range) in self.ranges.iter().enumerate() {
            if range.is_fixed_integer() {
                self.values[column] = range.min;
            } else {
                positions[column] =
                    Some(self.simplex.add_column(self.costs[column], range.min, range.max));
                self.open.push(column);
            }
        }
        self.locks = count_locks(&rows, self.ranges.len());
        self.separator.read(&rows, &self.ranges, &self.costs);

        let wanted: Vec<usize> =
            (0..rows.len()).filter(|&at| rows[at].1 || rows[at].0.is_equation()).collect();
        let entries =
            rows.into_iter().map(|(row, _)| Entry::new(row, None, &self.ranges)).collect();
        let old = std::mem::replace(&mut self.pool, Pool::new(entries, positions));
        wanted.into_iter().for_each(|at| self.pool.load(at, &mut self.simplex));
        for cut in old.entries.into_iter().skip(old.model_rows) {
            self.steps += 10 * cut.row.terms.len() as u64;
            if let Some(row) = simplify_cut(cut.row, &self.ranges)
                && let Some(at) = self.pool.add_cut(Entry::new(row, cut.family, &self.ranges))
                && cut.is_loaded
            {
                self.pool.load(at, &mut self.simplex);
            }
        }
        self.add_up_fixed_cost();
    }

    fn add_up_fixed_cost(&mut self) {
        let closed = (0..self.ranges.len()).filter(|&column| self.pool.positions[column].is_none());
        self.fixed_cost = closed.map(|column| self.costs[column] * self.values[column]).sum();
    }

    /// The columns that are still in the simplex. The others are fixed, and are in no row.
    pub(crate) fn open_columns(&self) -> &[usize] {
        &self.open
    }

    /// By column: how many of the model's rows may break if it goes down, and up.
    pub(crate) fn locks(&self) -> &[[u32; 2]] {
        &self.locks
    }

    /// Sets the bounds at this node. A column that is not open keeps its value.
    pub(crate) fn set_bounds(&mut self, column: usize, min: f64, max: f64) {
        if let Some(position) = self.pool.positions[column] {
            let bounds = Range { min, max, is_integer: false }.widened();
            self.simplex.set_bounds(position, bounds.min, bounds.max);
        }
    }

    pub(crate) fn set_costs(&mut self, costs: &[f64]) {
        self.costs.copy_from_slice(costs);
        for (position, &column) in self.open.iter().enumerate() {
            self.simplex.set_cost(position, costs[column]);
        }
        self.add_up_fixed_cost();
        self.steps += costs.len() as u64;
    }

    /// Solves, loads the violated rows and solves again, within the limits in all. Optimal means that no
    /// row of the model is violated. Slack rows leave at the start, so the results hold until the next call.
    pub(crate) fn solve(&mut self, limits: Limits) -> Status {
        let (iterations, steps) = (self.iterations(), self.steps());
        if self.has_moved && matches!(self.status, Some(Status::Optimal | Status::CutOff)) {
            self.pool.unload_stale(&mut self.simplex);
        }
        let status = loop {
            let status = self.simplex.solve(Limits {
                iterations: limits.iterations.saturating_sub(self.iterations() - iterations),
                steps: limits.steps.saturating_sub(self.steps() - steps),
                cutoff: limits.cutoff - self.fixed_cost,
            });
            self.read_values();
            let has_grown = match status {
                Status::Optimal => {
                    self.pool.load_violated(&self.values, &mut self.simplex) || self.recall_cuts()
                }
                Status::Unbounded => self.pool.load_model(&mut self.simplex),
                _ => false,
            };
            if !has_grown {
                break status;
            }
        };
        (self.status, self.has_moved) = (Some(status), self.iterations() > iterations);
        if self.has_moved && matches!(status, Status::Optimal | Status::CutOff) {
            self.pool.age(&self.simplex, 1);
        }
        status
    }

    /// Loads violated cuts from the pool, unless it has been searched too lately. False if it loads none.
    fn recall_cuts(&mut self) -> bool {
        if self.steps() < self.next_recall {
            return false;
        }
        let before = self.pool.steps;
        let loaded = cuts::load_best(
            &mut self.pool,
            &mut self.simplex,
            &self.ranges,
            &self.values,
            Round::Tree,
        );
        self.next_recall = self.steps() + 1 + RECALL_PAUSE * (self.pool.steps - before);
        !loaded.is_empty()
    }

    fn read_values(&mut self) {
        self.steps += self.open.len() as u64 / 5;
        for (&column, &value) in self.open.iter().zip(self.simplex.values()) {
            if self.values[column] != value {
                self.values[column] = value;
                self.pool.touch(column);
            }
        }
    }

    pub(crate) fn objective(&self) -> f64 {
        self.simplex.objective() + self.fixed_cost
    }

    /// By column, for all columns.
    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    pub(crate) fn reduced_cost(&self, column: usize) -> f64 {
        self.pool.positions[column]
            .map_or(self.costs[column], |position| self.simplex.reduced_costs()[position])
    }

    /// The rows with a dual that is not zero, or those of the ray after Infeasible. The multipliers are
    /// for the rows as written, and signed as in the simplex.
    pub(crate) fn multipliers(&self) -> impl Iterator<Item = (&Row, f64)> + Clone {
        let (ray, duals) = match self.status {
            Some(Status::Infeasible) => (self.simplex.ray(), &[][..]),
            Some(_) => (&[][..], self.simplex.duals()),
            None => (&[][..], &[][..]),
        };
        let multipliers = ray.iter().copied().chain(duals.iter().copied().enumerate());
        multipliers.filter(|&(_, multiplier)| multiplier != 0.0).map(|(row, multiplier)| {
            let entry = &self.pool.entries[self.pool.loaded[row]];
            (&entry.row, multiplier * entry.scale)
        })
    }

    /// Strong branching, after Optimal: the status and objective with other bounds on one column, on the loaded rows.
    pub(crate) fn probe(
        &mut self,
        column: usize,
        min: f64,
        max: f64,
        limits: Limits,
    ) -> (Status, f64) {
        let Some(position) = self.pool.positions[column] else {
            let is_inside = (min..=max).contains(&self.values[column]);
            return (
                if is_inside { Status::Optimal } else { Status::Infeasible },
                self.objective(),
            );
        };
        let bounds = Range { min, max, is_integer: false }.widened();
        let limits = Limits { cutoff: limits.cutoff - self.fixed_cost, ..limits };
        let (status, objective) = self.simplex.probe(position, bounds.min, bounds.max, limits);
        (status, objective + self.fixed_cost)
    }

    /// After Optimal: one round of separation, of about `steps` at most. It loads the best cuts and says how many.
    pub(crate) fn cut(&mut self, round: Round, steps: u64) -> usize {
        if self.status != Some(Status::Optimal) {
            return 0;
        }
        if round == Round::Root {
            self.pool.age(&self.simplex, ROOT_ROUND_YEARS);
        }
        let (separator, state) = self.separation();
        let (count, taken) = separator.run(state, round, steps);
        self.steps += taken;
        count
    }

    fn separation(&mut self) -> (&mut Separator, cuts::State<'_>) {
        let state = cuts::State {
            ranges: &self.ranges,
            values: &self.values,
            open: &self.open,
            implications: &mut self.implications,
            pool: &mut self.pool,
            simplex: &mut self.simplex,
        };
        (&mut self.separator, state)
    }

    /// After Optimal, when the rounds at the root are over: unloads the slack cuts, and those that cost
    /// more than they bring. Solve again after it.
    pub(crate) fn purge(&mut self) {
        self.pool.purge(&mut self.simplex);
        self.status = None;
    }

    /// The rows in the simplex.
    pub(crate) fn row_count(&self) -> usize {
        self.pool.loaded.len()
    }

    pub(crate) fn iterations(&self) -> u64 {
        self.iterations + self.simplex.iterations()
    }

    /// All counted work: the simplex's, the pool's and separation's.
    pub(crate) fn steps(&self) -> u64 {
        self.steps + self.simplex.steps() + self.pool.steps
    }

    pub(crate) fn cuts_added(&self, family: Family) -> u64 {
        self.separator.cuts_added(family)
    }
}

fn count_locks(rows: &[Marked], columns: usize) -> Vec<[u32; 2]> {
    let mut locks = vec![[0; 2]; columns];
    for (row, _) in rows {
        for &(column, a) in &row.terms {
            locks[column][usize::from(a < 0)] += u32::from(row.lower.is_some());
            locks[column][usize::from(a > 0)] += u32::from(row.upper.is_some());
        }
    }
    locks
}
