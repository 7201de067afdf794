//! One independent part of the relaxation: it follows the engine's bounds, solves, and prunes.

use super::budget::SLICE;
use super::columns::Columns;
use super::programme::{Programme, Range, Round, Row, Structure};
use super::proof::Proof;
use super::reasons::Reasons;
use super::rounds::Rounds;
use super::source::Source;
use crate::engine::{Conflict, Context, Store};
use crate::lp::{Limits, Status};

/// A value this near to a whole number, or to a bound, counts as being there.
pub(super) const TOLERANCE: f64 = 1e-6;
/// The steps for one round of cuts.
const ROOT_ROUND_STEPS: u64 = 1_000_000;
const TREE_ROUND_STEPS: u64 = 200_000;
const MAX_BLIND_ROWS: usize = 500;
/// Each try at bounding the open columns rewards them this much less than the last.
const REWARD_SCALES: [f64; 3] = [1.0, 1e-3, 1e-6];

/// `sum(terms) - divisor * total <= limit`, where the engine's `total` is to be least.
#[derive(Debug)]
pub(crate) struct Objective {
    pub(crate) terms: Vec<(usize, i64)>,
    pub(crate) divisor: i64,
    pub(crate) limit: i128,
    pub(crate) total: Source,
    /// What a unit of the total adds to the model's cost.
    pub(crate) weight: f64,
}

/// What the simplex made of the bounds that it last had, from the most to the least useful.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Optimal,
    /// The programme is unbounded, or the arithmetic broke down.
    Failed,
    /// It has not yet had the steps to say.
    Unfinished,
    /// They hold no wanted solution, but the exact sum did not bear that out.
    Hopeless,
}

/// The objective as a row on the columns, of which its total is the last.
struct Goal {
    row: Row,
    divisor: f64,
    /// The total is at least the programme's objective less this.
    offset: f64,
    weight: f64,
}

/// A column that is the whole objective, and the index of the bound that it is pushed to.
/// The simplex does not follow that bound: it has itself proved it, and would find all points alike.
type Lone = (usize, usize);

/// What all blocks use in turn.
pub(super) struct Workspace {
    pub(super) proof: Proof,
    pub(super) reasons: Reasons,
}

pub(crate) struct Block {
    pub(super) programme: Programme,
    pub(super) columns: Columns,
    pub(super) costs: Vec<f64>,
    goal: Option<Goal>,
    lone: Option<Lone>,
    pub(super) verdict: Verdict,
    /// Whether the verdict no longer fits the bounds.
    pub(super) is_stale: bool,
    pub(super) rounds: Rounds,
    /// Whether the next optimum is to get a round of cuts.
    pub(super) wants_cuts: bool,
    /// The tries made at bounding the open columns: without a bound on the total, and with one.
    bounding_tries: [usize; 2],
    steps_charged: u64,
    pub(super) solves: u64,
}

impl Block {
    pub(crate) fn new(
        mut sources: Vec<Source>,
        mut ranges: Vec<Range>,
        rows: Vec<Row>,
        structures: Vec<Structure>,
        objective: Option<Objective>,
        store: &Store,
    ) -> Self {
        let (count, mut costs) = (ranges.len(), vec![0.0; ranges.len()]);
        let lone = match objective.as_ref().map(|objective| &objective.terms[..]) {
            Some(&[(column, factor)]) if !matches!(sources[column], Source::Atom(_)) => {
                Some((column, usize::from(factor < 0)))
            }
            _ => None,
        };
        let goal = objective.map(|Objective { mut terms, divisor, limit, total, weight }| {
            terms.iter().for_each(|term| costs[term.0] = term.1 as f64 / divisor as f64);
            let [min, max] = total.bounds(store).expect("the engine has the total");
            sources.push(total);
            ranges.push(Range { min, max, is_integer: total.is_discrete() });
            terms.push((count, -divisor));
            let (row, divisor) = (Row { terms, lower: None, upper: Some(limit) }, divisor as f64);
            Goal { row, divisor, offset: limit as f64 / divisor, weight }
        });
        Self {
            programme: Programme::new(ranges[..count].to_vec(), costs.clone(), rows, structures),
            columns: Columns::new(sources, ranges, goal.as_ref().map(|_| count)),
            costs,
            goal,
            lone,
            verdict: Verdict::Unfinished,
            is_stale: true,
            rounds: Rounds::default(),
            wants_cuts: false,
            bounding_tries: [0; 2],
            steps_charged: 0,
            solves: 0,
        }
    }

    /// What a unit of the programme's objective adds to the model's cost.
    pub(super) fn weight(&self) -> f64 {
        self.goal.as_ref().map_or(0.0, |goal| goal.weight)
    }

    /// Its part of the model's cost, at the last point.
    pub(super) fn cost(&self) -> f64 {
        let part = |goal: &Goal| goal.weight * (self.programme.objective() - goal.offset);
        self.goal.as_ref().map_or(0.0, part)
    }

    /// The objective above which the bound on the total is surely passed.
    pub(super) fn cutoff(&self) -> f64 {
        let Some(goal) = &self.goal else { return f64::INFINITY };
        let limit = self.columns.bounds[self.costs.len()][1] + goal.offset;
        limit + 1e-9 * limit.abs() + 1e-8
    }

    /// Reads a column's bounds, and notes whether they call for solving again.
    #[inline]
    pub(super) fn read(&mut self, column: usize, store: &Store) {
        let Some(mut now) = self.columns.sources[column].bounds(store) else { return };
        let before = self.columns.bounds[column];
        if let Some((_, side)) = self.lone.filter(|lone| lone.0 == column) {
            let root = self.columns.root[column];
            let first = [root.min, root.max][side];
            now[side] = if first.is_finite() { first } else { now[side] };
        }
        let [min, max] = now;
        self.columns.bounds[column] = now;
        let is_total = self.columns.is_objective(column);
        if now != before {
            let cuts_point = if is_total {
                max < before[1]
            } else {
                self.programme.set_bounds(column, min, max);
                !(min - TOLERANCE..=max + TOLERANCE).contains(&self.programme.values()[column])
            };
            let is_wider = min < before[0] || max > before[1];
            self.is_stale |= is_wider || cuts_point || self.verdict != Verdict::Optimal;
        }
        let root = self.columns.root[column];
        if store.level() == 0 && now != [root.min, root.max] {
            self.columns.commit(column);
            if !is_total {
                self.programme.narrow(column, min, max);
            }
        }
    }

    /// Reads the bounds of all the columns that can still change, and returns how many they are.
    pub(super) fn read_all(&mut self, store: &Store) -> usize {
        let count = self.programme.open_columns().len();
        for index in 0..count {
            self.read(self.programme.open_columns()[index], store);
        }
        if self.goal.is_some() {
            self.read(self.costs.len(), store);
        }
        if store.level() == 0 {
            self.is_stale |= self.programme.simplify();
        }
        count
    }

    /// Without an objective, nothing shows what cuts are worth, and a large programme cannot afford to guess.
    fn is_worth_cutting(&self) -> bool {
        self.goal.is_some() || self.programme.row_count() <= MAX_BLIND_ROWS
    }

    /// Whether a solve is due.
    pub(super) fn is_due(&self) -> bool {
        self.is_stale || self.verdict == Verdict::Unfinished
    }

    /// Solves and cuts within about this many `steps`, until it has something to assert.
    pub(super) fn propagate(
        &mut self,
        steps: u64,
        may_cut: bool,
        workspace: &mut Workspace,
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        let changes = context.changes();
        if self.is_due() {
            self.solve(steps, workspace, context)?;
            self.wants_cuts |= may_cut
                && self.is_worth_cutting()
                && context.level() > 0
                && self.rounds.is_due_in_tree();
        }
        if self.verdict != Verdict::Optimal || context.changes() != changes {
            return Ok(());
        }
        if context.level() == 0 && self.bound_open_columns(steps, workspace, context)? {
            self.is_stale = true;
        } else if std::mem::take(&mut self.wants_cuts) {
            self.is_stale = if context.level() == 0 { self.cut_root() } else { self.cut_node() };
            context.charge(self.take_steps());
        }
        if self.is_stale && context.changes() == changes {
            let (before, start) = (self.programme.objective(), self.programme.steps());
            self.solve(steps, workspace, context)?;
            if context.level() > 0 && self.programme.objective() <= before + 1e-9 * before.abs() {
                self.rounds.after_useless_cuts(self.programme.steps() - start);
            }
        }
        Ok(())
    }

    fn solve(
        &mut self,
        steps: u64,
        workspace: &mut Workspace,
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        let (cutoff, start) = (self.cutoff(), self.programme.steps());
        let mut status = self.run_simplex(steps, cutoff, context);
        self.solves += 1;
        // A conflict leaves it stale, whatever the search goes back to.
        (self.verdict, self.is_stale) = (Verdict::Hopeless, true);
        if status == Status::CutOff {
            self.prove(true, workspace, context)?;
            // The costs may have been perturbed.
            status = self.run_simplex(steps, f64::INFINITY, context);
        }
        self.rounds.after_solving(self.programme.steps() - start);
        match status {
            Status::Infeasible => self.prove(false, workspace, context)?,
            Status::Optimal | Status::Limit if self.goal.is_some() => {
                self.prove(true, workspace, context)?;
            }
            _ => {}
        }
        self.is_stale = false;
        self.verdict = match status {
            Status::Optimal if self.programme.objective() <= cutoff => Verdict::Optimal,
            Status::Optimal | Status::Infeasible | Status::CutOff => Verdict::Hopeless,
            Status::Limit => Verdict::Unfinished,
            Status::Unbounded | Status::Failed => Verdict::Failed,
        };
        Ok(())
    }

    /// Takes up to about this many `steps`, in slices between which the search can be stopped.
    fn run_simplex(&mut self, steps: u64, cutoff: f64, context: &mut Context<'_>) -> Status {
        let end = self.programme.steps() + steps;
        loop {
            let steps = SLICE.min(end - self.programme.steps());
            let status = self.programme.solve(Limits { steps, cutoff, ..Limits::NONE });
            context.charge(self.take_steps());
            if status != Status::Limit || self.programme.steps() >= end || context.is_stopped() {
                return status;
            }
        }
    }

    /// Propagates the sum of the rows by the simplex's multipliers, with or without the objective's.
    fn prove(
        &mut self,
        has_objective: bool,
        Workspace { proof, reasons }: &mut Workspace,
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        let goal = self.goal.as_ref().filter(|_| has_objective);
        let scale = goal.map_or(1.0, |goal| goal.divisor);
        let rows = self.programme.multipliers().map(move |(row, times)| (row, -times * scale));
        let rows = goal.map(|goal| (&goal.row, 1.0)).into_iter().chain(rows);
        context.charge(proof.add_up(rows, &self.columns));
        proof.propagate(&self.columns, reasons, context)
    }

    /// Rounding leaves small weights in a proof, which ruin it on a column without a bound. One
    /// solve that rewards all such columns for growing gives a proof that bounds them all. It says
    /// whether it has tried.
    fn bound_open_columns(
        &mut self,
        steps: u64,
        workspace: &mut Workspace,
        context: &mut Context<'_>,
    ) -> Result<bool, Conflict> {
        let has_cutoff = self.cutoff().is_finite();
        let tries = &mut self.bounding_tries[usize::from(has_cutoff)];
        let scales = &REWARD_SCALES[..if has_cutoff { REWARD_SCALES.len() } else { 1 }];
        let Some(&scale) = scales.get(*tries) else { return Ok(false) };
        *tries += 1;
        let directions = (0..self.costs.len()).map(|column| self.columns.open_direction(column));
        if directions.clone().all(|direction| direction == 0.0) {
            return Ok(false);
        }
        let costs: Vec<f64> = if has_cutoff {
            let values = directions.clone().zip(self.programme.values());
            let size: f64 = values.map(|(direction, value)| (direction * value).abs()).sum();
            let gap = self.cutoff() - self.programme.objective();
            let reward = scale * gap.max(1e-3 * self.cutoff().abs()) / (size + 1.0);
            directions.zip(&self.costs).map(|(direction, cost)| cost - reward * direction).collect()
        } else {
            directions.map(|direction| -direction).collect()
        };
        self.programme.set_costs(&costs);
        let status = self.run_simplex(10 * steps, f64::INFINITY, context);
        let result = match status {
            Status::Optimal => self.prove(has_cutoff, workspace, context),
            _ => Ok(()),
        };
        self.programme.set_costs(&self.costs);
        result.map(|()| true)
    }

    /// One round at the root, which says whether it changed the programme.
    fn cut_root(&mut self) -> bool {
        if !self.rounds.has_some_left() {
            return false;
        }
        let goes_on = self.rounds.goes_on(self.programme.objective(), self.programme.steps());
        let steps = ROOT_ROUND_STEPS + 100 * self.programme.row_count() as u64;
        if !goes_on || !self.is_worth_cutting() || self.programme.cut(Round::Root, steps) == 0 {
            self.rounds.end();
            self.programme.purge();
        }
        true
    }

    fn cut_node(&mut self) -> bool {
        let start = self.programme.steps();
        let count = self.programme.cut(Round::Tree, TREE_ROUND_STEPS);
        self.rounds.after_separating(self.programme.steps() - start);
        count > 0
    }

    /// The programme's steps since the last call.
    pub(super) fn take_steps(&mut self) -> usize {
        let steps = self.programme.steps();
        (steps - std::mem::replace(&mut self.steps_charged, steps)) as usize
    }
}
