//! A worker: the loop of propagating, learning and deciding that all subsolvers are made of.

mod relaxation;
mod steps;
mod work_stealing;

use std::rc::Rc;
use std::sync::Arc;

use super::assumptions::AssumptionCursor;
use super::dictionary::Dictionary;
use super::exchange::{Link, NearMiss, Solution};
use super::floats::Floats;
use super::halt::Halt;
use super::inspection::Inspection;
use super::known_solution;
use super::mailbox::Mailbox;
use super::options::{Learning, Options};
use super::params::Params;
use super::problem::Problem;
use super::signals::{Listener, Signals};
use super::space::{self, Space};
use crate::engine::{Atom, Engine, Entry, Snapshot};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The model's variables are all fixed.
    Solved,
    /// The assumption with this index is false, given those before it.
    Refuted(usize),
    /// It ran out of failures.
    Undecided,
}

/// A worker's place among the others.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seat {
    /// No other worker has this number. The first has zero.
    pub(crate) number: usize,
    /// How many workers there are, and on how many threads.
    pub(crate) workers: usize,
    pub(crate) threads: usize,
}

impl Seat {
    pub(super) fn seed(self, options: &Options) -> u64 {
        options.seed.wrapping_add((self.number as u64) << 32)
    }
}

pub(crate) struct Worker<'a> {
    pub(crate) space: Space<'a>,
    pub(crate) params: Params,
    pub(crate) seat: Seat,
    /// A subsolver sets this to say that it deserves more or less than its row's share.
    pub(crate) share_factor: f64,
    /// Whether only solutions that beat the incumbent are wanted.
    must_improve: bool,
    assumptions: AssumptionCursor,
    floats: Option<Floats>,
    mailbox: Mailbox<'a>,
    dictionary: Dictionary,
    /// The last solution that [`guide`](Self::guide) gave, on this engine's variables.
    guide: Option<(Arc<Solution>, Rc<Snapshot>)>,
    signals: Listener<'a>,
    inspection: Option<Inspection>,
}

impl<'a> Worker<'a> {
    pub(crate) fn new(
        problem: &'a Problem<'a>,
        params: Params,
        seat: Seat,
        link: Box<dyn Link + 'a>,
        signals: &'a Signals,
    ) -> Result<Self, Halt> {
        let (options, known) = (problem.options, problem.known_solution.as_ref());
        let is_learning = options.learning != Learning::Off;
        let encoding = params.encoding();
        let new_engine = || Engine::with_settings(is_learning, params.engine_settings());
        let known = known
            .map(|known| known_solution::extend(problem, &known.values, encoding, new_engine()));
        let (known, mut engine) = (known.transpose()?, new_engine());
        engine.store.stop_flag = signals.stop_flag();
        engine.work_limit = options.work_limit.unwrap_or(u64::MAX);
        if options.inspector.is_some() || known.is_some() {
            engine.keep_journal();
        }
        if params.share_clauses && seat.workers > 1 {
            engine.export_clauses();
        }
        let bindings = space::post(problem, encoding, &mut engine)?;
        engine.set_known_solution(known);
        let mut space = Space::new(problem, engine, bindings, seat.seed(options));
        Ok(Self {
            params,
            seat,
            share_factor: 1.0,
            must_improve: true,
            assumptions: AssumptionCursor::new(&mut space.engine.store),
            floats: Floats::new(&space),
            mailbox: Mailbox::new(link),
            dictionary: Dictionary::new(&space),
            guide: None,
            signals: Listener::new(signals),
            inspection: Inspection::new(&space),
            space,
        })
    }

    /// Lets the search visit solutions that do not beat the incumbent. It then imports nothing,
    /// since what others know holds only for those that do.
    pub(crate) fn allow_any_solution(&mut self) {
        self.must_improve = false;
    }

    /// Goes back to the root, takes in what others have learnt, and propagates.
    pub(crate) fn restart(&mut self) -> Result<(), Halt> {
        let space = &mut self.space;
        space.counts.restarts += u64::from(space.engine.store.level() > 0);
        space.engine.return_to_root();
        let batches = std::mem::take(&mut self.mailbox.clauses);
        if self.must_improve {
            for clause in batches.iter().flat_map(|batch| batch.iter()) {
                let atoms: Vec<Atom> = clause.iter().map(|&fact| space.atom(fact)).collect();
                space.engine.import(&atoms)?;
            }
            if let Some(floats) = &mut self.floats {
                floats.exclude_abandoned_boxes(&mut space.engine)?;
            }
            space.engine.require(!space.cheaper_than(self.mailbox.bound))?;
        }
        self.settle()?;
        if self.space.engine.inprocess()? {
            self.settle()?;
        }
        Ok(())
    }

    /// Searches on from the current node for at most this many `failures`. The `assumptions` are
    /// the first decisions, and `branch` makes the others until the integers are all fixed.
    pub(crate) fn run(
        &mut self,
        assumptions: &[Atom],
        failures: u64,
        branch: impl FnMut(&mut Space<'a>) -> Option<Atom>,
    ) -> Result<Outcome, Halt> {
        let limit = self.space.counts.failures.saturating_add(failures);
        self.run_while(assumptions, branch, |space| space.counts.failures < limit)
    }

    /// Like [`run`](Self::run), for as long as `goes_on` says at each fixpoint.
    pub(crate) fn run_while(
        &mut self,
        assumptions: &[Atom],
        mut branch: impl FnMut(&mut Space<'a>) -> Option<Atom>,
        mut goes_on: impl FnMut(&Space<'a>) -> bool,
    ) -> Result<Outcome, Halt> {
        self.forget_assumptions();
        loop {
            self.settle()?;
            self.tidy();
            let assumption = match self.next_assumption(assumptions) {
                Ok(assumption) => assumption,
                Err(index) => return Ok(Outcome::Refuted(index)),
            };
            if !goes_on(&self.space) {
                return Ok(Outcome::Undecided);
            }
            let Some(decision) = assumption.or_else(|| self.next_decision(&mut branch)) else {
                return Ok(Outcome::Solved);
            };
            self.decide(decision);
        }
    }

    /// Checks the solution that the engine holds, and passes it on. `heuristic` is for the log.
    pub(crate) fn report_solution(
        &mut self,
        heuristic: &'static str,
    ) -> Result<Arc<Solution>, Halt> {
        let (values, space) = (self.values(), &mut self.space);
        let problem = space.problem;
        space.charge(problem.check_work());
        let solution = Arc::new(problem.solution(values, heuristic)?);
        if self.floats.as_mut().is_some_and(|floats| floats.is_repeat(&solution.values, problem)) {
            return Ok(solution);
        }
        space.engine.enter(|_| Entry::Solved);
        if problem.optimises() {
            self.guide = Some((Arc::clone(&solution), Rc::new(space.engine.snapshot())));
        }
        self.mailbox.solutions.push(Arc::clone(&solution));
        // Threads that enumerate would otherwise queue for the lock.
        if !problem.enumerates || self.seat.threads == 1 {
            self.exchange()?;
        }
        Ok(solution)
    }

    /// The same for a solution that was found elsewhere than in the engine.
    pub(crate) fn report_values(
        &mut self,
        values: Vec<i64>,
        heuristic: &'static str,
    ) -> Result<Arc<Solution>, Halt> {
        self.space.charge(self.space.problem.check_work());
        let solution = Arc::new(self.space.problem.solution(values, heuristic)?);
        self.mailbox.solutions.push(Arc::clone(&solution));
        self.exchange().map(|()| solution)
    }

    /// Good solutions that differ from each other, the best first.
    pub(crate) fn elite(&self) -> Arc<[Arc<Solution>]> {
        Arc::clone(&self.mailbox.elite)
    }

    /// The nearest that local search has come to a solution.
    pub(crate) fn near_miss(&self) -> Option<&Arc<NearMiss>> {
        self.mailbox.near_miss.as_ref()
    }

    pub(crate) fn signals(&self) -> &'a Signals {
        self.signals.signals
    }

    /// An assignment of the model on this engine's variables.
    pub(crate) fn snapshot(&mut self, values: &[i64]) -> Snapshot {
        self.space.charge(values.len() as u64 / 4);
        self.dictionary.snapshot(values, &self.space)
    }

    /// `solution` on this engine's variables, for branching to steer towards.
    pub(crate) fn guide(&mut self, solution: &Arc<Solution>) -> Rc<Snapshot> {
        let known = self.guide.take().filter(|guide| Arc::ptr_eq(&guide.0, solution));
        let snapshot =
            known.map_or_else(|| Rc::new(self.snapshot(&solution.values)), |guide| guide.1);
        Rc::clone(&self.guide.insert((Arc::clone(solution), snapshot)).1)
    }

    /// The best bound on the cost that any worker is known to have proved.
    pub(crate) fn shared_bound(&self) -> i64 {
        self.mailbox.bound
    }

    /// Tells the others what has happened here, and hears what has happened elsewhere.
    #[inline(never)]
    pub(crate) fn exchange(&mut self) -> Result<(), Halt> {
        self.count_relaxation();
        let space = &mut self.space;
        self.mailbox.due_at = space.engine.work() + self.params.exchange_work;
        let entries = space.engine.take_entries();
        if let Some(inspection) = &self.inspection {
            inspection.tell(self.seat.number, entries, space.problem);
        }
        let counters = &space.engine.counters;
        space.counts.propagations = counters.propagations;
        space.counts.nogoods = counters.nogoods;
        space.counts.backjumps = counters.backjumps;
        space.counts.vivified = counters.vivified;
        let bound = space.cost.map_or(i64::MIN, |cost| cost.root_min(&space.engine.store));
        let exports = space.engine.take_exports();
        let clauses = exports.iter().filter_map(|atoms| {
            atoms.iter().map(|&atom| self.dictionary.fact(atom, space)).collect()
        });
        space.incumbent = self.mailbox.exchange(bound, clauses.collect(), space.counts)?;
        if let (Some(known), Some(incumbent)) = (&space.problem.known_solution, &space.incumbent)
            && incumbent.cutoff <= known.cost
        {
            space.engine.set_known_solution(None);
        }
        Ok(())
    }
}
