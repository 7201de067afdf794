//! Independent parts of a model are solved apart (Gamrath, Koch, Martin, Miltenberger and Weninger,
//! "Progress in Presolving for Mixed Integer Programming", 2015). Together, their search trees would
//! multiply. Each part that is solved within its share of the work is fixed at its best solution.

use std::ops::ControlFlow;

use super::observer::Completion;
use super::statistics::Statistics;
use super::{lineup, threads};
use crate::model::IntSet;
use crate::presolve::{Part, independent_parts};
use crate::search::{Options, Problem, Signals, SolveError};

/// Work grows by about this much a second.
const WORK_PER_SECOND: f64 = 1e7;
/// All parts together get a tenth of the time limit, or this.
const MAX_SECONDS: f64 = 3.0;

pub(super) fn solve_apart(
    problem: &mut Problem<'_>,
    statistics: &mut Statistics,
    signals: &Signals,
) -> Result<(), SolveError> {
    if !problem.may_split() {
        return Ok(());
    }
    let options = problem.options;
    let seconds = options.time_limit.map_or(MAX_SECONDS, |limit| limit.as_secs_f64() / 10.0);
    let mut work_left = (seconds.min(MAX_SECONDS) * WORK_PER_SECOND) as u64;
    work_left = work_left.min(options.work_limit.unwrap_or(u64::MAX));
    let (parts, mut solved) = (independent_parts(&problem.model), 0);
    for Part { model, roots } in &parts {
        let options = Options {
            seed: options.seed,
            learning: options.learning,
            free: true,
            limits: options.limits,
            work_limit: Some(work_left / 2),
            params: options.params.iter().cloned().chain("presolve_effort=0".parse()).collect(),
            ..Options::default()
        };
        let part = Problem::new(model, &options)?;
        let mut found = None;
        let mut keep = |values: &[i64]| {
            found = Some(values.to_vec());
            ControlFlow::Continue(())
        };
        let before = Statistics { counts: statistics.counts, ..Statistics::default() };
        let verdict = threads::run(&part, &lineup::choose(&part), before, signals, &mut keep)?;
        statistics.counts = verdict.statistics.counts;
        work_left = work_left.saturating_sub(verdict.statistics.work());
        match (verdict.completion == Completion::Complete, found) {
            (true, None) => {
                problem.model.domains[roots[0].0.index()] = IntSet::default();
                break;
            }
            (is_complete, Some(values)) if is_complete || !part.optimises() => {
                for &(root, copy) in roots {
                    let value = values[copy.index()];
                    problem.model.domains[root.index()] = IntSet::range(value, value);
                }
                solved += 1;
            }
            // The parts that follow are larger.
            _ => break,
        }
    }
    if !parts.is_empty() {
        log::info!("{solved} of {} independent parts are solved apart", parts.len());
    }
    Ok(())
}
