//! Cutting planes, one family to a file.
//!
//! Doubles only choose what to derive: multipliers, bounds, divisors and covers. The inequality itself is
//! computed in integers from the rows, ranges and implications, so no cut removes a solution.

mod all_different;
mod bits;
mod clique;
mod connectivity;
mod cover;
mod energy;
mod flow_cover;
mod gomory;
mod implied_bound;
mod knapsack;
mod min_cut;
mod mir;
mod point;
mod prefixes;
mod rounding;
mod scaling;
mod selection;
mod subtour;
mod tails;
mod zero_half;

use point::{Activity, Harvest, Point};
pub(super) use selection::load_best;
use tails::{Makespan, find_makespans};

use super::conflicts::Conflicts;
use super::data::{Family, Range, Round, Structure};
use super::exact::Accumulator;
use super::implications::Implications;
use super::pool::{Entry, Pool};
use super::simplify::Marked;
use crate::lp::Simplex;

/// The order of a round, cheapest first, so that the steps that these leave go to the others.
const ORDER: [Family; 11] = [
    Family::ImpliedBound,
    Family::Subtour,
    Family::Connectivity,
    Family::AllDifferent,
    Family::Energy,
    Family::Clique,
    Family::Cover,
    Family::FlowCover,
    Family::ZeroHalf,
    Family::Mir,
    Family::Gomory,
];
/// The most rounds that a family sits out after finding nothing useful.
const MAX_REST: u32 = 64;
/// A cut from a sum of rows may have so many terms, twice those of a mean row, and one for so many columns.
const BASE_TERMS: usize = 60;
const COLUMNS_PER_TERM: usize = 7;

/// The parts of a programme that a round works on.
pub(super) struct State<'a> {
    pub(super) ranges: &'a [Range],
    pub(super) values: &'a [f64],
    pub(super) open: &'a [usize],
    pub(super) implications: &'a mut Implications,
    pub(super) pool: &'a mut Pool,
    pub(super) simplex: &'a mut Simplex,
}

#[derive(Clone, Copy, Debug, Default)]
struct Record {
    cuts_added: u64,
    /// The rounds in a row in which it ran and had no cut chosen.
    misses: u32,
    /// The rounds that it has yet to sit out.
    rest: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Separator {
    structures: Vec<Structure>,
    makespans: Vec<Makespan>,
    records: [Record; Family::ALL.len()],
    harvest: Harvest,
    /// The mean length of the model's rows.
    mean_terms: usize,
}

impl Separator {
    pub(super) fn new(columns: usize, structures: Vec<Structure>) -> Self {
        Self {
            structures,
            harvest: Harvest { sum: Accumulator::new(columns), ..Harvest::default() },
            ..Self::default()
        }
    }

    /// Takes note of new rows for the model, on which every family deserves a new try.
    pub(super) fn read(&mut self, rows: &[Marked], ranges: &[Range], costs: &[f64]) {
        self.mean_terms =
            rows.iter().map(|row| row.0.terms.len()).sum::<usize>() / rows.len().max(1);
        self.records.iter_mut().for_each(|record| record.rest = 0);
        if self.structures.iter().any(|structure| matches!(structure, Structure::Resource { .. })) {
            self.makespans = find_makespans(rows.iter().map(|row| &row.0), ranges, costs);
        }
    }

    pub(super) fn cuts_added(&self, family: Family) -> u64 {
        self.records[family as usize].cuts_added
    }

    /// One round. Returns the number of cuts loaded, and the steps taken outside the pool and the simplex.
    pub(super) fn run(&mut self, mut state: State, round: Round, steps: u64) -> (usize, u64) {
        self.harvest.steps = 0;
        let families =
            ORDER.into_iter().filter(|&family| round == Round::Root || family != Family::ZeroHalf);
        let (due, resting): (Vec<Family>, Vec<Family>) =
            families.partition(|&family| self.records[family as usize].rest == 0);
        resting.iter().for_each(|&family| self.records[family as usize].rest -= 1);
        let mut count = self.run_families(&mut state, &due, round, steps);
        if count == 0 && round == Round::Root && self.harvest.steps < steps {
            count = self.run_families(&mut state, &resting, round, steps);
        }
        (count, self.harvest.steps)
    }

    fn run_families(
        &mut self,
        state: &mut State,
        families: &[Family],
        round: Round,
        steps: u64,
    ) -> usize {
        for cut in self.find(state, families, round, steps) {
            state.pool.add_cut(cut);
        }
        let loaded = load_best(state.pool, state.simplex, state.ranges, state.values, round);
        loaded.iter().for_each(|&family| self.records[family as usize].cuts_added += 1);
        for &family in families {
            let record = &mut self.records[family as usize];
            record.misses =
                if loaded.contains(&family) { 0 } else { (record.misses + 1).min(MAX_REST) };
            record.rest = (record.misses * record.misses / 3).min(MAX_REST);
        }
        loaded.len()
    }

    /// The violated cuts that these families find.
    pub(super) fn find(
        &mut self,
        state: &mut State,
        families: &[Family],
        round: Round,
        steps: u64,
    ) -> Vec<Entry> {
        if families.is_empty() {
            return Vec::new();
        }
        let Implications { conflicts, links, .. } = &mut *state.implications;
        let mut point = Point {
            round,
            ranges: state.ranges,
            values: state.values,
            open: state.open,
            rows: activities(
                state.pool,
                state.simplex,
                state.values,
                round,
                &mut self.harvest,
                steps / 8,
            ),
            variable_bounds: Vec::new(),
            is_unsettled: Vec::new(),
            max_terms: BASE_TERMS + 2 * self.mean_terms + state.open.len() / COLUMNS_PER_TERM,
        };
        self.harvest.spend(2 * state.ranges.len() + point.rows.len() + 3 * links.len());
        point.find_variable_bounds(links);
        for (at, &family) in families.iter().enumerate() {
            // A family may take twice its even share, since most leave theirs.
            let share =
                2 * (steps.saturating_sub(self.harvest.steps) / (families.len() - at + 1) as u64);
            (self.harvest.family, self.harvest.deadline) =
                (Some(family), self.harvest.steps + share);
            if !self.harvest.is_over() {
                self.separate(family, &point, conflicts, state.simplex);
            }
        }
        std::mem::take(&mut self.harvest.cuts)
    }

    fn separate(
        &mut self,
        family: Family,
        point: &Point,
        conflicts: &mut Conflicts,
        simplex: &mut Simplex,
    ) {
        let harvest = &mut self.harvest;
        match family {
            Family::Gomory => gomory::separate(point, harvest, simplex),
            Family::Mir => mir::separate(point, harvest),
            Family::Cover => cover::separate(point, harvest),
            Family::FlowCover => flow_cover::separate(point, harvest),
            Family::Clique => clique::separate(point, harvest, conflicts),
            Family::ZeroHalf => zero_half::separate(point, harvest),
            Family::ImpliedBound => implied_bound::separate(point, harvest),
            Family::Subtour | Family::Connectivity | Family::Energy | Family::AllDifferent => {
                self.separate_structures(family, point);
            }
        }
    }

    fn separate_structures(&mut self, family: Family, point: &Point) {
        let harvest = &mut self.harvest;
        for at in harvest.rotation(self.structures.len()) {
            match (family, &self.structures[at]) {
                _ if harvest.is_over() => return,
                (Family::Subtour, Structure::Circuit { nodes, arcs }) => {
                    subtour::separate(point, harvest, *nodes, arcs)
                }
                (Family::Connectivity, Structure::Reachable { roots, nodes, arcs }) => {
                    connectivity::separate(point, harvest, roots, nodes, arcs);
                }
                (Family::Energy, Structure::Resource { tasks, capacity }) => {
                    energy::separate(point, harvest, tasks, capacity, &self.makespans);
                }
                (Family::AllDifferent, Structure::AllDifferent(expressions)) => {
                    all_different::separate(point, harvest, expressions);
                }
                _ => harvest.spend(1),
            }
        }
    }
}

/// The loaded rows and, at the root, about `steps` worth of the model's other knapsacks, whose covers may be violated.
fn activities<'a>(
    pool: &'a Pool,
    simplex: &Simplex,
    values: &[f64],
    round: Round,
    harvest: &mut Harvest,
    steps: u64,
) -> Vec<Activity<'a>> {
    let loaded = pool.loaded.iter().map(|&at| &pool.entries[at]).zip(simplex.activities());
    let mut rows: Vec<Activity> =
        loaded.map(|(entry, scaled)| Activity { entry, value: scaled / entry.scale }).collect();
    if round == Round::Root {
        harvest.deadline = harvest.steps + steps;
        for entry in harvest.rotation(pool.model_rows).map(|at| &pool.entries[at]) {
            harvest.spend(1);
            if harvest.is_over() {
                break;
            } else if !entry.is_loaded && entry.largest > 1 && entry.row.terms.len() > 2 {
                harvest.spend(5 + entry.row.terms.len() / 2);
                rows.push(Activity { entry, value: entry.row.activity(values) });
            }
        }
    }
    rows
}
