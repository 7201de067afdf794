//! All the blocks as one propagator, and what the search can ask of them.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::block::{Block, TOLERANCE, Verdict, Workspace};
use super::budget::{Budget, Effort};
use super::programme::Family;
use super::proof::Proof;
use super::reasons::Reasons;
use super::source::Source;
use crate::engine::{
    Atom, Cell, Conflict, Context, Engine, IntVar, Past, Priority, Propagation, Propagator, Status,
    Store, Subject, Subscriptions,
};
use crate::lp::{self, Limits};

/// The steps of reading one column's bounds.
const READ_STEPS: usize = 2;

/// The engine runs it, and the search reads it in between.
pub(crate) type SharedLp = Rc<RefCell<Lp>>;

/// A column of some block, as the search sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    /// Unique among all blocks, and below [`Lp::column_count`].
    pub(crate) id: usize,
    pub(crate) source: Source,
    /// At the last point.
    pub(crate) value: f64,
    block: usize,
    index: usize,
}

impl Column {
    /// The decision that takes a fractional column up or down.
    pub(crate) fn branch(self, is_up: bool) -> Atom {
        self.source.at_most(self.value.floor()).negated_if(is_up)
    }

    /// How far that moves it.
    pub(crate) fn distance(self, is_up: bool) -> f64 {
        let fraction = self.value - self.value.floor();
        if is_up { 1.0 - fraction } else { fraction }
    }
}

/// Variables, each once. One with a column for each value can change as many times.
#[derive(Default)]
struct Distinct(Vec<Subject>);

impl Distinct {
    /// Returns the steps that it took.
    fn gather(&mut self, subjects: impl Iterator<Item = Subject>) -> usize {
        self.0.clear();
        self.0.extend(subjects);
        let steps = 2 * self.0.len();
        self.0.sort_unstable();
        self.0.dedup();
        steps
    }
}

pub(crate) struct Lp {
    blocks: Vec<Block>,
    /// By block, and one more: the id of its first column.
    first_ids: Vec<usize>,
    /// The blocks and columns that stand for each variable.
    places: FxHashMap<Subject, SmallVec<[(u32, u32); 1]>>,
    /// What the model's cost has besides the blocks' parts.
    constant_cost: f64,
    workspace: Workspace,
    changed: Distinct,
    budget: Budget,
    /// Whether it read the bounds at the last fixpoint.
    is_current: bool,
    /// The number of the last reading below the root, and the changes until then. While `stamp`
    /// holds that number, the search has not been back, and only later changes need reading.
    last_reading: Option<(i64, u32)>,
    stamp: Cell,
    readings: i64,
    /// Whether this propagation has had its steps, so that the next run is to do nothing.
    must_yield: bool,
}

impl Lp {
    /// Adds it to `engine`, asleep. Call it at the root.
    pub(crate) fn post(blocks: Vec<Block>, constant_cost: f64, engine: &mut Engine) -> SharedLp {
        let (mut places, mut first_ids) = (FxHashMap::<_, SmallVec<_>>::default(), vec![0]);
        for (number, block) in (0..).zip(&blocks) {
            for (index, source) in (0..).zip(&block.columns.sources) {
                if let Some(subject) = source.subject(&engine.store) {
                    places.entry(subject).or_default().push((number, index));
                }
            }
            first_ids.push(first_ids[number as usize] + block.costs.len());
        }
        let reasons = Reasons::new(&mut engine.store);
        let lp = Rc::new(RefCell::new(Self {
            blocks,
            first_ids,
            places,
            constant_cost,
            workspace: Workspace { proof: Proof::default(), reasons },
            changed: Distinct::default(),
            budget: Budget::new(Effort::Asleep),
            is_current: false,
            last_reading: None,
            stamp: engine.store.cells.add([0]),
            readings: 0,
            must_yield: false,
        }));
        engine.add_propagator(Rc::clone(&lp));
        lp
    }

    pub(crate) fn set_effort(&mut self, effort: Effort) {
        self.budget.effort = effort;
    }

    /// Lets each block have up to this many more rounds of cuts at the root.
    pub(crate) fn allow_cuts(&mut self, at_root: u32, in_tree: bool) {
        self.blocks.iter_mut().for_each(|block| block.rounds.allow(at_root, in_tree));
    }

    /// Asks for one round in the next propagation at the root, and says whether any is left.
    pub(crate) fn ask_for_cuts(&mut self) -> bool {
        for block in &mut self.blocks {
            let is_hopeful = matches!(block.verdict, Verdict::Optimal | Verdict::Unfinished);
            block.wants_cuts = block.rounds.has_some_left() && is_hopeful;
        }
        self.blocks.iter().any(|block| block.wants_cuts)
    }

    /// For the node at which the engine last reached a fixpoint.
    pub(crate) fn verdict(&self) -> Verdict {
        let verdict = |block: &Block| match self.is_current && !block.is_stale {
            true => block.verdict,
            false => Verdict::Unfinished,
        };
        self.blocks.iter().map(verdict).max().unwrap_or(Verdict::Optimal)
    }

    /// The model's cost at the last point.
    pub(crate) fn cost(&self) -> f64 {
        self.constant_cost + self.blocks.iter().map(Block::cost).sum::<f64>()
    }

    /// A number that changes when the point may have.
    pub(crate) fn point_number(&self) -> u64 {
        self.blocks.iter().map(|block| block.solves).sum()
    }

    /// How many [`columns`](Self::columns) there are.
    pub(crate) fn open_count(&self) -> usize {
        self.blocks.iter().map(|block| block.programme.open_columns().len()).sum()
    }

    pub(crate) fn column_count(&self) -> usize {
        self.first_ids[self.blocks.len()]
    }

    fn column(&self, block: usize, index: usize) -> Column {
        let Block { columns, programme, .. } = &self.blocks[block];
        let (id, source) = (self.first_ids[block] + index, columns.sources[index]);
        Column { id, source, value: programme.values()[index], block, index }
    }

    /// The columns that the root has not fixed.
    pub(crate) fn columns(&self) -> impl Iterator<Item = Column> {
        self.blocks.iter().enumerate().flat_map(move |(number, block)| {
            block.programme.open_columns().iter().map(move |&index| self.column(number, index))
        })
    }

    /// The discrete columns whose values their variables cannot take, so that both branches are
    /// open. One whose value lies in a hole is moved to a half.
    pub(crate) fn fractional(&self, store: &Store) -> impl Iterator<Item = Column> {
        self.columns().filter_map(|column @ Column { value, source, .. }| {
            let whole = (value + 0.5).floor();
            let value = match source {
                _ if (value - whole).abs() > TOLERANCE && source.is_discrete() => value,
                Source::Int(var) if !store.contains(var, whole as i64) => whole + 0.5,
                _ => return None,
            };
            let [min, max] = source.bounds(store)?;
            (min < value && value < max && value.abs() < 1e14).then_some(Column { value, ..column })
        })
    }

    /// What a unit of `column` adds to the model's cost.
    pub(crate) fn cost_of(&self, Column { block, index, .. }: Column) -> f64 {
        self.blocks[block].weight() * self.blocks[block].costs[index]
    }

    pub(crate) fn reduced_cost(&self, Column { block, index, .. }: Column) -> f64 {
        self.blocks[block].weight() * self.blocks[block].programme.reduced_cost(index)
    }

    /// How many rows may break if it goes down, and up.
    pub(crate) fn locks(&self, Column { block, index, .. }: Column) -> [u32; 2] {
        self.blocks[block].programme.locks()[index]
    }

    /// The columns that stand for a variable, or for its atoms.
    fn columns_of(&self, subject: Subject) -> impl Iterator<Item = Column> {
        let places = self.places.get(&subject).into_iter().flatten();
        let places = places.map(|&(block, index)| (block as usize, index as usize));
        places
            .filter(|&(block, index)| !self.blocks[block].columns.is_objective(index))
            .map(|(block, index)| self.column(block, index))
    }

    /// Whether the last point is nearer to where `atom` holds than to where it fails, if it says.
    pub(crate) fn favours(&self, atom: Atom, store: &Store) -> Option<bool> {
        let atom = store.plain(atom);
        self.columns_of(Subject::of(atom, store)).find_map(|Column { source, value, .. }| {
            let signed = |var: IntVar| if var.is_negated() { -value } else { value };
            match (source, atom) {
                (Source::Atom(own), _) if own == atom => Some(value > 0.5),
                (Source::Atom(own), _) if own == !atom => Some(value < 0.5),
                (Source::Int(_), Atom::Ge(var, bound)) => Some(signed(var) > bound as f64 - 0.5),
                (Source::Int(_), Atom::Eq(_, other)) => Some(value.round() == other as f64),
                (Source::Int(_), Atom::Ne(_, other)) => Some(value.round() != other as f64),
                _ => None,
            }
        })
    }

    /// The column for the value of a variable, if it has one.
    pub(crate) fn column_of(&self, subject: Subject) -> Option<Column> {
        self.columns_of(subject).find(|column| !matches!(column.source, Source::Atom(_)))
    }

    /// Strong branching: what a branch on a fractional column adds to the cost, as far as these
    /// `iterations` show. It is infinite if the branch seems hopeless. Call it at an optimum.
    pub(crate) fn probe(&mut self, column: Column, is_up: bool, iterations: u64) -> f64 {
        let block = &mut self.blocks[column.block];
        let [min, max] = block.columns.bounds[column.index];
        let (min, max) =
            if is_up { (column.value.ceil(), max) } else { (min, column.value.floor()) };
        let limits = Limits { iterations, cutoff: block.cutoff(), ..Limits::NONE };
        match block.programme.probe(column.index, min, max, limits) {
            (lp::Status::Infeasible | lp::Status::CutOff, _) => f64::INFINITY,
            (lp::Status::Failed | lp::Status::Unbounded, _) => 0.0,
            (_, objective) => block.weight() * (objective - block.programme.objective()).max(0.0),
        }
    }

    /// Moves the point to where other costs are least, within the bounds last read, and says
    /// whether it got there within these `steps` for each block.
    pub(crate) fn minimise(&mut self, cost_by_id: &[f64], steps: u64) -> bool {
        self.blocks.iter_mut().zip(self.first_ids.windows(2)).all(|(block, ids)| {
            block.is_stale = true;
            block.programme.set_costs(&cost_by_id[ids[0]..ids[1]]);
            let status = block.programme.solve(Limits { steps, ..Limits::NONE });
            block.programme.set_costs(&block.costs);
            status == lp::Status::Optimal
        })
    }

    /// Takes note, for cuts, of what has followed from the one decision that a 0-1 column has `value`.
    pub(crate) fn learn_implications(&mut self, cause: Column, value: bool, engine: &mut Engine) {
        let mut steps = self.changed.gather(engine.recent_changes());
        let Block { programme, columns, .. } = &mut self.blocks[cause.block];
        let places = self.changed.0.iter().filter_map(|subject| self.places.get(subject));
        for &(_, index) in places.flatten().filter(|place| place.0 as usize == cause.block) {
            let index = index as usize;
            steps += READ_STEPS;
            if let Some([min, max]) = columns.sources[index].bounds(&engine.store)
                && (min > columns.root[index].min || max < columns.root[index].max)
                && index != cause.index
                && !columns.is_objective(index)
            {
                programme.imply(cause.index, value, index, min, max);
                steps += 4 * READ_STEPS;
            }
        }
        engine.charge_steps(steps);
    }

    /// The steps that the calls of the search have taken since the last propagation.
    pub(crate) fn take_steps(&mut self) -> usize {
        self.blocks.iter_mut().map(Block::take_steps).sum()
    }

    pub(crate) fn row_count(&self) -> usize {
        self.blocks.iter().map(|block| block.programme.row_count()).sum()
    }

    pub(crate) fn iterations(&self) -> u64 {
        self.blocks.iter().map(|block| block.programme.iterations()).sum()
    }

    pub(crate) fn cuts_added(&self, family: Family) -> u64 {
        self.blocks.iter().map(|block| block.programme.cuts_added(family)).sum()
    }

    fn read_bounds(&mut self, context: &mut Context<'_>) {
        let mut count = 0;
        match self.last_reading.filter(|last| last.0 == context.cells.get(self.stamp)) {
            Some((_, changes)) => {
                count += self.changed.gather(context.changed_since(changes));
                let places = self.changed.0.iter().filter_map(|each| self.places.get(each));
                for &(block, index) in places.flatten() {
                    self.blocks[block as usize].read(index as usize, context);
                    count += READ_STEPS;
                }
            }
            None => {
                let blocks = self.blocks.iter_mut();
                count = READ_STEPS * blocks.map(|block| block.read_all(context)).sum::<usize>();
            }
        }
        context.charge(count + self.blocks.len());
        self.readings += 1;
        self.last_reading = (context.level() > 0).then_some((self.readings, context.changes()));
        context.cells_mut().set(self.stamp, self.readings);
    }

    fn run(&mut self, steps: u64, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.read_bounds(context);
        let changes = context.changes();
        for block in &mut self.blocks {
            let is_due = block.is_due();
            let result = block.propagate(
                steps,
                self.budget.effort != Effort::Diving,
                &mut self.workspace,
                context,
            );
            if is_due {
                self.budget.record_solve(result.is_err());
            }
            result?;
            self.must_yield |= block.verdict == Verdict::Unfinished;
            if context.is_stopped() {
                break;
            }
        }
        self.must_yield &= context.changes() != changes;
        Ok(())
    }
}

impl Propagator for SharedLp {
    fn subscribe(&self, _: &mut Subscriptions<'_>) {}

    fn priority(&self) -> Priority {
        Priority::Last
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let lp = &mut *self.borrow_mut();
        let must_yield = std::mem::take(&mut lp.must_yield) || context.is_stopped();
        let steps =
            lp.budget.allowance(context.steps(), context.level() == 0).filter(|_| !must_yield);
        lp.is_current = steps.is_some();
        if let Some(steps) = steps {
            let result = lp.run(steps, context);
            lp.budget.spend(context.steps());
            result?;
        }
        Ok(Status::Again)
    }

    fn explain(&mut self, atom: Atom, payload: u32, _: Past<'_>, out: &mut Vec<Atom>) {
        self.borrow_mut().workspace.reasons.explain(atom, payload, out);
    }
}
