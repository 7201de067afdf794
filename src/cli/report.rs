//! Everything that a run writes to standard output, and how the run ends.
//!
//! The search and the watchdog share one [`Reporter`]. Whichever finishes first keeps the lock
//! until the process is gone, so the output has exactly one ending and no half solution.

use std::io::{self, ErrorKind, Write};
use std::process;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::flatzinc::{Instance, SOLUTION_END, StatisticsBlock, Status, float_literal};
use crate::model::float_code;
use crate::search::{Completion, Statistics};

pub(super) struct Reporter(Mutex<Report>);

impl Reporter {
    pub(super) fn new(started: Instant, show_statistics: bool) -> Self {
        Self(Mutex::new(Report {
            started,
            show_statistics,
            init_time: None,
            unprinted: String::new(),
            solutions: 0,
            objective: None,
            is_objective_float: false,
            statistics: Statistics::default(),
        }))
    }

    /// A panic elsewhere must not cost the best solution, so poisoning is ignored.
    pub(super) fn lock(&self) -> MutexGuard<'_, Report> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Report {
    started: Instant,
    show_statistics: bool,
    /// How long it took to start searching, once that has happened.
    init_time: Option<Duration>,
    /// The text of the latest solution, until it is printed.
    unprinted: String,
    solutions: u64,
    objective: Option<i64>,
    /// Whether the objective and its bound are the codes of floats.
    pub(super) is_objective_float: bool,
    /// The latest that the search has told.
    statistics: Statistics,
}

impl Report {
    pub(super) fn update(&mut self, statistics: &Statistics) {
        self.init_time.get_or_insert_with(|| self.started.elapsed());
        self.statistics = *statistics;
    }

    pub(super) fn solutions(&self) -> u64 {
        self.solutions
    }

    /// Keeps a solution for printing, in place of any earlier one.
    pub(super) fn record(&mut self, instance: &Instance, values: &[i64], statistics: &Statistics) {
        self.solutions += 1;
        self.statistics = *statistics;
        self.objective = instance.model.goal.objective().map(|var| values[var.index()]);
        self.unprinted.clear();
        instance.layout.write(values, &mut self.unprinted);
        if let Some(objective) = self.objective.and_then(|value| self.number(value)) {
            log::info!(
                "objective {objective} after {:.3?}, by {}",
                self.started.elapsed(),
                statistics.strategy
            );
            if self.show_statistics {
                self.unprinted += &self.statistics_block().to_string();
            }
        }
        self.unprinted += SOLUTION_END;
    }

    /// Prints what is waiting, in one write.
    pub(super) fn flush(&mut self) {
        let mut stdout = io::stdout().lock();
        match stdout.write_all(self.unprinted.as_bytes()).and_then(|()| stdout.flush()) {
            Ok(()) => self.unprinted.clear(),
            // The reader has seen enough, as with `rustcp -a model.fzn | head`.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => process::exit(0),
            Err(error) => {
                log::error!("cannot write the output: {error}");
                process::exit(1);
            }
        }
    }

    /// Prints the best solution, the status and the statistics, and ends the process.
    pub(super) fn finish(&mut self, completion: Completion) -> ! {
        let status = match (completion, self.solutions) {
            (Completion::Complete, 0) => Some(Status::Unsatisfiable),
            (Completion::Complete, _) => Some(Status::Complete),
            (Completion::Incomplete, 0) => Some(Status::Unknown),
            (Completion::Incomplete, _) => None,
        };
        self.unprinted += status.map_or("", Status::line);
        if self.show_statistics {
            self.unprinted += &self.statistics_block().to_string();
        }
        self.flush();
        log::info!("{} solutions in {:.3?}", self.solutions, self.started.elapsed());
        process::exit(0)
    }

    /// Prints the best solution, which was checked and so still stands, and ends with an error.
    pub(super) fn fail(&mut self, cause: &str) -> ! {
        log::error!("{cause}");
        self.flush();
        process::exit(1)
    }

    /// A value of the objective as text, unless it is infinite.
    fn number(&self, value: i64) -> Option<String> {
        if !self.is_objective_float {
            return Some(value.to_string());
        }
        (value.abs() < float_code::BEYOND).then(|| float_literal(float_code::floor(value)))
    }

    fn statistics_block(&self) -> StatisticsBlock {
        let statistics = &self.statistics;
        let mut block = StatisticsBlock::default();
        let values =
            [("objective", self.objective), ("objectiveBound", statistics.objective_bound)];
        for (name, value) in values {
            if let Some(value) = value.and_then(|value| self.number(value)) {
                block.add(name, value);
            }
        }
        for (name, count) in [
            ("solutions", self.solutions),
            ("nodes", statistics.nodes),
            ("failures", statistics.failures),
            ("restarts", statistics.restarts),
            ("nogoods", statistics.nogoods),
            ("backjumps", statistics.backjumps),
            ("propagations", statistics.propagations),
            ("peakDepth", statistics.peak_depth),
            ("variables", statistics.int_variables + statistics.bool_variables),
            ("intVariables", statistics.int_variables),
            ("boolVariables", statistics.bool_variables),
            ("propagators", statistics.propagators),
        ] {
            block.add(name, count);
        }
        let elapsed = self.started.elapsed();
        let init_time = self.init_time.unwrap_or(elapsed);
        for (name, time) in [("initTime", init_time), ("solveTime", elapsed - init_time)] {
            block.add(name, format_args!("{:.6}", time.as_secs_f64()));
        }
        block
    }
}
