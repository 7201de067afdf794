//! One run of the solver, from the input file to the last line of output.

use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Read};
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::flags::Flags;
use super::report::Reporter;
use super::watchdog;
use crate::flatzinc::{self, Instance, ReadError};
use crate::model::Goal;
use crate::search::{self, Observer, SolveError, Statistics};

pub(super) fn solve(flags: &Flags, started: Instant) -> ! {
    let reporter = Arc::new(Reporter::new(started, flags.statistics));
    let deadline = flags.time_limit().and_then(|limit| started.checked_add(limit));
    let stop = watchdog::start(deadline, Arc::clone(&reporter)).unwrap_or_else(|error| {
        reporter.lock().fail(&format!("cannot watch for signals: {error}"))
    });
    if flags.input_is_implicit() && io::stdin().is_terminal() {
        reporter.lock().fail("no FlatZinc file was given; try `rustcp --help`");
    }

    let run = Run { flags, reporter: &reporter, stop: &stop };
    // Only a panic gets past this call, and its message is already on standard error.
    let _ = panic::catch_unwind(AssertUnwindSafe(|| {
        let instance = run.load().unwrap_or_else(|error| run.fail(error.line, &error.cause));
        let (vars, constraints) = (instance.model.domains.len(), instance.model.constraints.len());
        log::info!(
            "read {vars} variables and {constraints} constraints in {:.3?}",
            started.elapsed()
        );
        run.search(&instance)
    }));
    run.fail(None, "the solver stopped on an internal error; please report it")
}

struct Run<'a> {
    flags: &'a Flags,
    reporter: &'a Reporter,
    stop: &'a AtomicBool,
}

impl Run<'_> {
    fn load(&self) -> Result<Instance, ReadError> {
        let input: Box<dyn Read> = match self.flags.file() {
            Some(path) => Box::new(File::open(path)?),
            None => Box::new(io::stdin()),
        };
        flatzinc::read(BufReader::with_capacity(1 << 16, input))
    }

    fn search(&self, instance: &Instance) -> ! {
        let flags = self.flags;
        let satisfying = instance.model.goal == Goal::Satisfy;
        self.reporter.lock().is_objective_float = instance.model.has_float_objective();
        let mut printer = Printer {
            instance,
            reporter: self.reporter,
            limit: flags.solution_limit().filter(|_| satisfying),
            prints_each: satisfying || flags.all_solutions || flags.intermediate,
        };
        match search::solve(&instance.model, &flags.search_options(), self.stop, &mut printer) {
            Ok(completion) => self.reporter.lock().finish(completion),
            Err(SolveError { constraint, cause }) => {
                self.fail(constraint.and_then(|at| instance.lines.get(at).copied()), &cause)
            }
        }
    }

    fn fail(&self, line: Option<u32>, cause: &str) -> ! {
        let file = self.flags.file().map_or("<stdin>".into(), |path| path.to_string_lossy());
        let line = line.map(|line| format!(":{line}")).unwrap_or_default();
        self.reporter.lock().fail(&format!("{file}{line}: {cause}"))
    }
}

struct Printer<'a> {
    instance: &'a Instance,
    reporter: &'a Reporter,
    /// The number of solutions at which to stop.
    limit: Option<u64>,
    prints_each: bool,
}

impl Observer for Printer<'_> {
    fn on_solution(&mut self, values: &[i64], statistics: &Statistics) -> ControlFlow<()> {
        let mut report = self.reporter.lock();
        report.record(self.instance, values, statistics);
        if self.prints_each {
            report.flush();
        }
        if Some(report.solutions()) == self.limit {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn on_progress(&mut self, statistics: &Statistics) {
        self.reporter.lock().update(statistics);
    }
}
