//! One run of the solver, from the input file to the last line of output.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, BufReader, IsTerminal, Read};
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::Instant;

use log::LevelFilter;

use super::flags::Flags;
use super::report::Reporter;
use super::{progress, watchdog};
use crate::debug::{self, Audience, Onlooker, Profile, Trace, Tree};
use crate::flatzinc::{self, Instance, Loader, ReadError};
use crate::model::Goal;
use crate::portfolio::{self, Completion, Observer, Statistics};
use crate::search::{Options, Signals, SolveError};

pub(super) fn solve(flags: &Flags, started: Instant) -> ! {
    let reporter = Arc::new(Reporter::new(started, flags.statistics));
    let deadline = flags.time_limit().and_then(|limit| started.checked_add(limit));
    let signals = watchdog::start(deadline, flags.memory_limit(), Arc::clone(&reporter))
        .unwrap_or_else(|error| reporter.lock().fail(&format!("cannot watch the run: {error}")));
    if flags.input_is_implicit() && io::stdin().is_terminal() {
        reporter.lock().fail("no FlatZinc file was given; try `rustcp --help`");
    }

    let run = Run { flags, reporter: &reporter, signals: &signals };
    // Only a panic gets past this call, and its message is already on standard error.
    let _ = panic::catch_unwind(AssertUnwindSafe(|| {
        let instance = run.load().unwrap_or_else(|error| run.fail(&error.describe(&run.file())));
        log::info!("{}, read in {:.3?}", progress::summary(&instance.model), started.elapsed());
        run.search(&instance)
    }));
    run.fail(&format!("{}: the solver stopped on an internal error; please report it", run.file()))
}

struct Run<'a> {
    flags: &'a Flags,
    reporter: &'a Reporter,
    signals: &'a Signals,
}

impl Run<'_> {
    fn load(&self) -> Result<Instance, ReadError> {
        let input: Box<dyn Read> = match self.flags.file() {
            Some(path) => Box::new(File::open(path)?),
            None => Box::new(io::stdin()),
        };
        let is_debugging = self.flags.debugging.is_on();
        let mut loader =
            if is_debugging { Loader::keeping_sources() } else { Loader::listing_wide_sets() };
        flatzinc::read(BufReader::with_capacity(1 << 16, input), &self.file(), &mut loader)?;
        // A model without constraints, or written in builtins alone, is FlatZinc too.
        if self.file().ends_with(".mzn") {
            log::warn!("{}", flatzinc::minizinc_hint(&self.file()));
        }
        Ok(loader.finish())
    }

    fn search(&self, instance: &Instance) -> ! {
        let flags = self.flags;
        let satisfying = instance.model.goal == Goal::Satisfy;
        let audience = self.audience(instance).unwrap_or_else(|cause| self.fail(&cause));
        let options = Options {
            inspector: audience.clone().map(|audience| audience as _),
            known_solution: self.known_solution(instance),
            ..flags.search_options()
        };
        self.reporter.lock().begin(&instance.model, audience);
        let mut printer = Printer {
            instance,
            reporter: self.reporter,
            limit: flags.solution_limit().filter(|_| satisfying),
            prints_each: satisfying || flags.all_solutions || flags.intermediate,
        };
        let outcome = portfolio::solve(&instance.model, &options, self.signals, &mut printer);
        let completion = outcome.unwrap_or_else(|SolveError { constraint, cause }| {
            let position = constraint.and_then(|index| instance.positions.get(index));
            let place = position.map(|at| format!(":{}:{}", at.line, at.column));
            self.fail(&format!("{}{}: {cause}", self.file(), place.unwrap_or_default()))
        });
        let is_unsatisfiable =
            completion == Completion::Complete && self.reporter.lock().solutions() == 0;
        if is_unsatisfiable && flags.debugging.explain_unsat {
            log::info!("there is no solution; looking for the constraints to blame");
            // What the searches of parts of the model have to say would only confuse.
            log::set_max_level(LevelFilter::Error);
            let publish = &mut |text| self.reporter.lock().explain(text);
            debug::explain_unsatisfiable(
                &instance.model,
                &instance.sources,
                &options,
                self.signals,
                publish,
            );
        }
        self.reporter.lock().finish(completion)
    }

    fn known_solution(&self, instance: &Instance) -> Option<Arc<[i64]>> {
        let path = self.flags.debugging.known_solution.as_ref()?;
        if !cfg!(debug_assertions) {
            self.fail("--known-solution needs a debug build, such as `cargo build` makes");
        }
        let output = fs::read_to_string(path).map_err(|error| error.to_string());
        let values =
            output.and_then(|text| debug::complete_solution(instance, &text, self.signals));
        Some(values.unwrap_or_else(|cause| self.fail(&format!("{}: {cause}", path.display()))))
    }

    fn audience(&self, instance: &Instance) -> Result<Option<Arc<Audience>>, String> {
        let (flags, sources) = (&self.flags.debugging, &instance.sources);
        let mut onlookers: Vec<Box<dyn Onlooker>> = Vec::new();
        if flags.traces() {
            onlookers.push(Box::new(Trace::new(
                &flags.trace_variables,
                &flags.trace_constraints,
                sources,
            )?));
        }
        if flags.profile {
            onlookers.push(Box::new(Profile::default()));
        }
        if let Some(session) = flags.cp_profiler {
            onlookers.push(Box::new(Tree::connect(session, "rustcp")?));
        }
        Ok((!onlookers.is_empty()).then(|| Arc::new(Audience::new(Arc::clone(sources), onlookers))))
    }

    fn file(&self) -> Cow<'_, str> {
        self.flags.file().map_or("<stdin>".into(), |path| path.to_string_lossy())
    }

    fn fail(&self, message: &str) -> ! {
        self.reporter.lock().fail(message)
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
        let mut report = self.reporter.lock();
        report.update(statistics);
        if self.prints_each {
            report.show_bound();
        }
    }
}
