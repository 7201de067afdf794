//! Everything that a run writes to standard output, and how the run ends.
//!
//! The search and the watchdog share one [`Reporter`]. Whichever finishes first keeps the lock
//! until the process is gone, so the output has exactly one ending and no half solution.

use std::io::{self, ErrorKind, Write};
use std::process;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use log::Level;

use super::progress::{self, Scale};
use crate::debug::Audience;
use crate::flatzinc::{Instance, SOLUTION_END, StatisticsBlock, Status};
use crate::model::Model;
use crate::portfolio::{Completion, Statistics};
use crate::propagators::lp::Family;
use crate::search::Counts;

/// The least work between two blocks of statistics that only tell of a better bound: about a quarter
/// of a second. It is not timed, so that the output of a run repeats.
const BOUND_PERIOD: u64 = 2_500_000;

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
            scale: Scale::default(),
            last_line: started,
            last_bound: (None, 0),
            audience: None,
            explanation: None,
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
    scale: Scale,
    /// When progress was last logged.
    last_line: Instant,
    /// The bound that was last printed by itself, and after how much work.
    last_bound: (Option<i64>, u64),
    audience: Option<Arc<Audience>>,
    /// Why there is no solution, once that is proven.
    explanation: Option<String>,
    /// The latest that the search has told.
    statistics: Statistics,
}

impl Report {
    pub(super) fn begin(&mut self, model: &Model, audience: Option<Arc<Audience>>) {
        (self.scale, self.audience) = (Scale { is_float: model.has_float_objective() }, audience);
    }

    pub(super) fn explain(&mut self, explanation: String) {
        self.explanation = Some(explanation);
    }

    pub(super) fn update(&mut self, statistics: &Statistics) {
        self.statistics.clone_from(statistics);
        if self.init_time.is_none() {
            self.init_time = Some(self.started.elapsed());
            let Counts { int_variables, bool_variables, propagators, .. } = statistics.counts;
            log::info!(
                "searching with {int_variables} integers, {bool_variables} literals and {propagators} propagators"
            );
        }
        if log::log_enabled!(Level::Info) && self.last_line.elapsed() >= progress::PERIOD {
            self.log_progress("");
        }
    }

    /// With `-s`, prints a bound that has improved, so that one can follow it between solutions.
    pub(super) fn show_bound(&mut self) {
        let (bound, (last, since)) = (self.statistics.objective_bound, self.last_bound);
        if self.show_statistics
            && bound != last
            && self.statistics.work() >= since + BOUND_PERIOD
            && let Some(text) = bound.and_then(|bound| self.scale.text(bound))
        {
            self.last_bound = (bound, self.statistics.work());
            let mut block = StatisticsBlock::default();
            block.add("objectiveBound", text);
            self.unprinted += &block.to_string();
            self.flush();
        }
    }

    fn log_progress(&mut self, remark: &str) {
        self.last_line = Instant::now();
        let line = || self.scale.line(self.started.elapsed(), self.objective, &self.statistics);
        log::info!("{}  solutions {}{remark}", line(), self.solutions);
    }

    pub(super) fn solutions(&self) -> u64 {
        self.solutions
    }

    /// Keeps a solution for printing, in place of any earlier one.
    pub(super) fn record(&mut self, instance: &Instance, values: &[i64], statistics: &Statistics) {
        self.solutions += 1;
        self.statistics.clone_from(statistics);
        self.objective = instance.model.goal.objective().map(|var| values[var.index()]);
        self.unprinted.clear();
        instance.layout.write(values, &mut self.unprinted);
        if self.objective.is_some() {
            self.log_progress(&format!("  found by {}", statistics.finder));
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
            _ if self.explanation.is_some() => Some(Status::Unsatisfiable),
            (Completion::Complete, 0) => Some(Status::Unsatisfiable),
            (Completion::Complete, _) => Some(Status::Complete),
            (Completion::Incomplete, 0) => Some(Status::Unknown),
            (Completion::Incomplete, _) => None,
        };
        self.unprinted += status.map_or("", Status::line);
        self.unprinted.extend(self.explanation.take());
        if self.show_statistics {
            let mut block = self.statistics_block();
            for subsolver in &self.statistics.subsolvers {
                let key = |figure| format!("{}_{figure}", subsolver.name);
                block.add(&key("cpuTime"), format_args!("{:.6}", subsolver.time.as_secs_f64()));
                block.add(&key("work"), subsolver.work);
                block.add(&key("solutions"), subsolver.solutions);
                block.add(&key("bounds"), subsolver.bounds);
            }
            self.unprinted += &block.to_string();
        }
        self.flush();
        self.log_progress(if completion == Completion::Complete {
            "  complete"
        } else {
            "  stopped"
        });
        self.exit(0)
    }

    /// Prints the best solution, which was checked and so still stands, and ends with an error.
    pub(super) fn fail(&mut self, cause: &str) -> ! {
        log::error!("{cause}");
        self.flush();
        self.exit(1)
    }

    fn exit(&self, status: i32) -> ! {
        self.audience.iter().for_each(|audience| audience.finish());
        process::exit(status)
    }

    fn statistics_block(&self) -> StatisticsBlock {
        let Statistics { counts, objective_bound, .. } = self.statistics;
        let mut block = StatisticsBlock::default();
        let values = [("objective", self.objective), ("objectiveBound", objective_bound)];
        for (name, value) in values {
            if let Some(value) = value.and_then(|value| self.scale.text(value)) {
                block.add(name, value);
            }
        }
        for (name, count) in [
            ("solutions", self.solutions),
            ("nodes", counts.nodes),
            ("failures", counts.failures),
            ("restarts", counts.restarts),
            ("nogoods", counts.nogoods),
            ("backjumps", counts.backjumps),
            ("vivifiedLiterals", counts.vivified),
            ("propagations", counts.propagations),
            ("peakDepth", counts.peak_depth),
            ("variables", counts.int_variables + counts.bool_variables),
            ("intVariables", counts.int_variables),
            ("boolVariables", counts.bool_variables),
            ("propagators", counts.propagators),
        ] {
            block.add(name, count);
        }
        if counts.moves > 0 {
            block.add("moves", counts.moves);
        }
        if counts.lp_iterations > 0 {
            block.add("lpIterations", counts.lp_iterations);
            for (family, cuts) in Family::ALL.into_iter().zip(counts.cuts).filter(|cuts| cuts.1 > 0)
            {
                block.add(&format!("{}Cuts", family.name()), cuts);
            }
        }
        let elapsed = self.started.elapsed();
        let init_time = self.init_time.unwrap_or(elapsed);
        for (name, time) in [("initTime", init_time), ("solveTime", elapsed - init_time)] {
            block.add(name, format_args!("{:.6}", time.as_secs_f64()));
        }
        block
    }
}
