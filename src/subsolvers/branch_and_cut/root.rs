//! The work at the root: the first solve, a first dive, probing for implications, and rounds of cuts.

use super::dive::Dives;
use super::tools::Tools;
use crate::propagators::lp::{Column, Effort, Verdict};
use crate::search::{Halt, Space, Worker};

/// Probing may take this much work, and as much again as the root has had before it.
const PROBING_WORK: u64 = 300_000;
/// A probe that fixes its column earns this many times its own work.
const PROBING_REWARD: u64 = 10;
/// The root is worked on again once no more than this part of its columns is left open.
const SHRUNK: f64 = 0.7;

#[derive(Default)]
enum Phase {
    #[default]
    Solve,
    Dive,
    Probe {
        untried: Vec<Column>,
        end: u64,
    },
    Cut,
    Done,
}

#[derive(Default)]
pub(super) struct Root {
    phase: Phase,
    /// The open columns when it was last done, if it ever was.
    columns: Option<usize>,
    bound: Option<f64>,
}

impl Root {
    pub(super) fn is_done(&self) -> bool {
        matches!(self.phase, Phase::Done)
    }

    /// What the relaxation has shown of the cost here.
    pub(super) fn bound(&self) -> f64 {
        self.bound.unwrap_or(f64::NEG_INFINITY)
    }

    /// Does a little of what is left, and says whether that brought a solution.
    pub(super) fn step(
        &mut self,
        dives: &mut Dives,
        tools: &mut Tools,
        worker: &mut Worker<'_>,
    ) -> Result<bool, Halt> {
        let has_cuts_left = matches!(self.phase, Phase::Cut) && worker.ask_for_cuts();
        let known = worker.shared_bound();
        worker.restart()?;
        self.note_bound(known, &worker.space);
        let is_solved = worker.space.lp_verdict() != Verdict::Unfinished;
        match &mut self.phase {
            Phase::Solve if is_solved => {
                log_bound("root LP", worker);
                self.phase = Phase::Dive;
            }
            Phase::Dive => {
                self.phase = probing(worker);
                return Ok(worker.params.dive_share > 0.0 && dives.dive(tools, worker)?);
            }
            Phase::Probe { untried, end } => {
                let goes_on = probe(untried, end, worker)?;
                if !goes_on {
                    self.phase = Phase::Cut;
                }
            }
            Phase::Cut if is_solved && !has_cuts_left => {
                if self.columns.replace(open_columns(worker).len()).is_none() {
                    log_bound("root LP with cuts", worker);
                }
                self.phase = Phase::Done;
            }
            _ => {}
        }
        Ok(false)
    }

    /// Before its optimum, the relaxation has shown only what it has added to the `known` bound.
    fn note_bound(&mut self, known: i64, space: &Space<'_>) {
        let proved = space.cost.map(|cost| cost.min(&space.engine.store));
        let bound = match space.lp.as_ref().filter(|_| space.lp_verdict() == Verdict::Optimal) {
            Some(lp) => Some(lp.borrow().cost()),
            None => proved.filter(|&proved| proved > known).map(|proved| space.real_cost(proved)),
        };
        self.bound = bound.or(self.bound);
    }

    /// Whether so many columns have been fixed that it begins again, with a smaller programme.
    /// Call it at the root.
    pub(super) fn has_shrunk(&mut self, worker: &mut Worker<'_>) -> bool {
        let Some(lp) = worker.space.lp.clone() else { return false };
        let left = lp.borrow().open_count();
        let has_shrunk = self.columns.is_some_and(|before| (left as f64) < SHRUNK * before as f64);
        if has_shrunk {
            let params = &worker.params;
            lp.borrow_mut()
                .allow_cuts(params.cut_rounds, params.cut_rounds > 0 && params.tree_cuts);
            self.phase = probing(worker);
        }
        has_shrunk
    }
}

fn open_columns(worker: &Worker<'_>) -> Vec<Column> {
    worker.space.lp.iter().flat_map(|lp| lp.borrow().columns().collect::<Vec<_>>()).collect()
}

/// Fractional columns are tried first.
fn probing(worker: &Worker<'_>) -> Phase {
    let mut untried = open_columns(worker);
    let store = &worker.space.engine.store;
    untried.retain(|column| {
        column.source.is_discrete() && column.source.bounds(store) == Some([0.0, 1.0])
    });
    untried.sort_by_key(|column| (column.value - column.value.round()).abs() > 1e-6);
    let is_wanted = worker.params.probing_share > 0.0;
    let work = worker.space.engine.work();
    Phase::Probe {
        untried,
        end: if is_wanted { work + PROBING_WORK + work.min(10 * PROBING_WORK) } else { 0 },
    }
}

/// Tries both values of some columns by propagation alone, and says whether there is more to do.
fn probe(untried: &mut Vec<Column>, end: &mut u64, worker: &mut Worker<'_>) -> Result<bool, Halt> {
    let Some(lp) = worker.space.lp.clone() else { return Ok(false) };
    let pause = (*end).min(worker.space.engine.work() + worker.params.turn_work);
    worker.space.set_effort(Effort::Asleep);
    while let Some(column) = untried.pop_if(|_| worker.space.engine.work() < pause) {
        for value in [true, false] {
            let decision = column.source.at_least(1.0).negated_if(!value);
            if worker.space.is_open(decision) {
                let start = worker.space.engine.work();
                worker.decide(decision);
                let holds = worker.propagate()?;
                if holds {
                    lp.borrow_mut().learn_implications(column, value, &mut worker.space.engine);
                }
                worker.space.engine.return_to_root();
                worker.settle()?;
                *end += if holds {
                    0
                } else {
                    PROBING_REWARD * (worker.space.engine.work() - start + 100)
                };
            }
        }
    }
    Ok(!untried.is_empty() && worker.space.engine.work() < *end)
}

fn log_bound(stage: &str, worker: &Worker<'_>) {
    let Some(lp) = worker.space.lp.as_ref().map(|lp| lp.borrow()) else { return };
    let (rows, columns) = (lp.row_count(), lp.open_count());
    let size = format!("{rows} rows, {columns} columns, {} iterations", lp.iterations());
    match worker.space.problem.model.goal {
        goal if goal.objective().is_some() && lp.verdict() == Verdict::Optimal => {
            log::info!("{stage}: bound {:.4}, {size}", goal.orient(1) as f64 * lp.cost());
        }
        _ => log::info!("{stage}: {size}"),
    }
}
