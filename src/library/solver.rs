//! Settings, and the search that they govern.

use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::error::describe_panic;
use super::outcome::Legend;
use super::{Cancellation, Error, ErrorKind, Model, Outcome, Solution, Statistics, Status};
use crate::model::{self, Goal};
use crate::portfolio::{self, Completion};
use crate::search::{Options, Signals};

/// Hears how a search goes, from one thread at a time. The search waits for each call.
///
/// A closure from `&Solution` to `ControlFlow<()>` is an observer.
pub trait Observer: Send {
    /// Gets each solution or, when optimising, each improvement. `Break` ends the search.
    fn on_solution(&mut self, solution: &Solution, statistics: &Statistics) -> ControlFlow<()>;

    /// Is called every millisecond or two. `Break` ends the search.
    fn on_progress(&mut self, _statistics: &Statistics) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl<F: FnMut(&Solution) -> ControlFlow<()> + Send> Observer for F {
    fn on_solution(&mut self, solution: &Solution, _: &Statistics) -> ControlFlow<()> {
        self(solution)
    }
}

/// How to search. By default that is on one thread, in the model's order, and without limits.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Solver {
    options: Options,
    time_limit: Option<Duration>,
    cancellation: Cancellation,
}

impl Solver {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this many threads, up to 1,024. Zero means one for each core.
    pub fn threads(mut self, count: usize) -> Self {
        self.options.threads = Options::thread_count(count);
        self
    }

    /// Lets the solver depart from the model's branchings.
    pub fn free_search(mut self, is_free: bool) -> Self {
        self.options.free = is_free;
        self
    }

    /// Seeds random choices. On one thread, the same seed gives the same run.
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// Stops after this much wall time.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Stops after this many decisions.
    pub fn node_limit(mut self, limit: u64) -> Self {
        self.options.limits.nodes = limit;
        self
    }

    /// Stops after this many failures.
    pub fn failure_limit(mut self, limit: u64) -> Self {
        self.options.limits.failures = limit;
        self
    }

    /// Stops when `cancellation` is cancelled.
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Self {
        self.cancellation = cancellation.clone();
        self
    }

    /// Finds a solution or, if the model has an objective, the best.
    pub fn solve(&self, model: &Model) -> Result<Outcome, Error> {
        self.run(model, false)?.search(model.inner(), &mut |_: &Solution| ControlFlow::Continue(()))
    }

    /// Gives `observer` every solution or, if the model has an objective, every improvement.
    pub fn observe(&self, model: &Model, observer: &mut impl Observer) -> Result<Outcome, Error> {
        self.run(model, true)?.search(model.inner(), observer)
    }

    pub(super) fn run(&self, model: &Model, enumerate: bool) -> Result<Run, Error> {
        model.check()?;
        Ok(Run {
            options: Options { enumerate, time_limit: self.time_limit, ..self.options.clone() },
            time_limit: self.time_limit,
            signals: self.cancellation.signals(),
            legend: Legend::of(&model.builder),
        })
    }
}

/// One search, with all that it needs but the model.
pub(super) struct Run {
    options: Options,
    time_limit: Option<Duration>,
    pub(super) signals: Arc<Signals>,
    legend: Arc<Legend>,
}

impl Run {
    pub(super) fn search(
        &self,
        model: &model::Model,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, Error> {
        let mut relay = Relay {
            run: self,
            observer,
            started: Instant::now(),
            counts: portfolio::Statistics::default(),
            solutions: 0,
            last: None,
            panic: None,
        };
        let ending =
            self.within_time(|| portfolio::solve(model, &self.options, &self.signals, &mut relay));
        let ending = ending.and_then(|ending| ending.map_err(|error| error.cause));
        let (statistics, solution) = (relay.statistics(), relay.last);
        let status = match (relay.panic.map_or(ending, Err), &solution) {
            (Err(cause), _) => return Err(Error::new(ErrorKind::Search, cause).after(solution)),
            (Ok(Completion::Complete), None) => Status::Unsatisfiable,
            (Ok(Completion::Complete), _) if model.goal == Goal::Satisfy => Status::AllSolutions,
            (Ok(Completion::Complete), _) => Status::Optimal,
            (Ok(Completion::Incomplete), None) => Status::Unknown,
            (Ok(Completion::Incomplete), _) => Status::Satisfied,
        };
        Ok(Outcome { status, solution, statistics })
    }

    /// Runs `work`, beside a thread that signals the end of the time.
    fn within_time<T>(&self, work: impl FnOnce() -> T) -> Result<T, String> {
        let Some(limit) = self.time_limit else { return Ok(work()) };
        thread::scope(|scope| {
            // Dropping the sender wakes the clock.
            let (_running, ended) = mpsc::channel::<()>();
            let clock = move || {
                if ended.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                    self.signals.stop();
                }
            };
            let started = thread::Builder::new().spawn_scoped(scope, clock);
            started.map(|_| work()).map_err(|error| format!("cannot start a thread: {error}"))
        })
    }
}

/// Passes the search's news to the user's observer.
struct Relay<'a> {
    run: &'a Run,
    observer: &'a mut dyn Observer,
    started: Instant,
    counts: portfolio::Statistics,
    solutions: u64,
    last: Option<Solution>,
    panic: Option<String>,
}

impl Relay<'_> {
    fn statistics(&self) -> Statistics {
        self.run.legend.statistics(&self.counts, self.solutions, self.started.elapsed())
    }

    fn tell(
        &mut self,
        call: impl FnOnce(&mut dyn Observer, &Statistics) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if self.panic.is_some() {
            return ControlFlow::Break(());
        }
        let statistics = self.statistics();
        let answer = panic::catch_unwind(AssertUnwindSafe(|| call(self.observer, &statistics)));
        answer.unwrap_or_else(|payload| {
            self.panic = Some(describe_panic("an observer", &*payload));
            ControlFlow::Break(())
        })
    }
}

impl portfolio::Observer for Relay<'_> {
    fn on_solution(&mut self, values: &[i64], counts: &portfolio::Statistics) -> ControlFlow<()> {
        let solution = self.run.legend.solution(values);
        (self.counts, self.last) = (counts.clone(), Some(solution.clone()));
        self.solutions += 1;
        self.tell(|observer, statistics| observer.on_solution(&solution, statistics))
    }

    fn on_progress(&mut self, counts: &portfolio::Statistics) {
        self.counts.clone_from(counts);
        if self.tell(|observer, statistics| observer.on_progress(statistics)).is_break() {
            self.run.signals.stop();
        }
    }
}
