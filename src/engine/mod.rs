//! The solving engine: lazy clause generation (Ohrimenko, Stuckey and Codish, "Propagation via Lazy
//! Clause Generation", Constraints 2009). It has domains, propagation and nogood learning, and knows
//! no constraint.

mod atom;
#[cfg(test)]
pub(crate) mod audit;
mod backtrack;
pub(crate) mod bits;
mod clauses;
mod cycles;
mod inprocessing;
mod journal;
mod known_solution;
mod learning;
mod propagator;
mod queue;
mod reason;
mod schedule;
mod scope;
mod sharing;
mod snapshot;
mod steering;
mod store;
mod subject;
mod subscriptions;
mod view;
mod work;

pub(crate) use atom::{Atom, IntVar, Lit, saturate};
pub(crate) use backtrack::Exhausted;
pub(crate) use journal::{Cause, Entry, Statement};
pub(crate) use known_solution::Culprit;
pub(crate) use propagator::{
    Advice, Because, Context, Delta, Inequality, Priority, Propagation, Propagator, Status,
};
pub(crate) use scope::Nogoods;
pub(crate) use snapshot::Snapshot;
pub(crate) use store::{Cell, Cells, Conflict, Past, Store};
pub(crate) use subject::Subject;
pub(crate) use subscriptions::{Subscriptions, Wake};
pub(crate) use view::View;

use std::sync::atomic::Ordering;

use clauses::Clauses;
use learning::{Analyser, Vsids};
use reason::Reason;
use schedule::Scheduler;
use store::Position;

use crate::tuning::engine::Settings;

/// A propagation this long, plus a few events for each variable, gives up its reasons to keep
/// memory bounded.
const MAX_EVENTS: usize = 1 << 21;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counters {
    pub(crate) propagations: u64,
    pub(crate) nogoods: u64,
    pub(crate) backjumps: u64,
    /// How often a learnt clause has taken part in a conflict.
    pub(crate) clause_uses: u64,
    /// Summed over conflicts: the decision levels that the learnt clause does not mention.
    pub(crate) levels_left_out: u64,
    /// The sum of the nogoods' LBDs, which count the decision levels that they mention.
    pub(crate) lbd_sum: u64,
    /// Work that the search has done outside the engine, in the units of [`Engine::work`].
    pub(crate) other_work: u64,
    /// Steps spent on explanations, each of a few instructions.
    pub(crate) explanation_work: u64,
    /// The literals that vivification has taken out of clauses.
    pub(crate) vivified: u64,
}

pub(crate) struct Engine {
    pub(crate) store: Store,
    pub(crate) counters: Counters,
    clauses: Clauses,
    propagators: Vec<Box<dyn Propagator>>,
    scheduler: Scheduler,
    analyser: Analyser,
    vsids: Vsids,
    /// The deepest level that holds atoms without a reason besides its decision. Learning never
    /// jumps back past it.
    floor: u32,
    /// The number of levels that describe the [scope](scope), or zero outside one.
    scope_depth: u32,
    nogoods: Nogoods,
    settings: Settings,
    /// The learnt clauses that are worth sharing, if they are being collected.
    exports: Option<Vec<Box<[Atom]>>>,
    /// Whether a propagation at the root has ended yet.
    has_committed: bool,
    inprocessing: inprocessing::Inprocessing,
    /// The first event that the latest propagation began from.
    first_recent: Position,
    /// By level: the number of events at which it is next compacted.
    compaction_sizes: Vec<u32>,
    /// Booleans below this index belong to the model, and are never recycled.
    model_bools: Option<usize>,
    /// By [`Subject`]: how often its constraints have failed, if that is being counted.
    failures: Option<Vec<u32>>,
    /// By [`Subject`]: whether VSIDS leaves it alone.
    unbranched: Vec<bool>,
    clause_buffer: Vec<Lit>,
    creeping: cycles::Thresholds,
    journal: Option<Box<journal::Journal>>,
    known_solution: Option<Box<known_solution::KnownSolution>>,
    /// The [work](Self::work) at which a long propagation ends short of its fixpoint.
    pub(crate) work_limit: u64,
}

impl Engine {
    #[cfg(test)]
    pub(crate) fn new(is_learning: bool) -> Self {
        Self::with_settings(is_learning, Settings::DEFAULT)
    }

    pub(crate) fn with_settings(is_learning: bool, settings: Settings) -> Self {
        let (mut store, mut analyser) = (Store::new(is_learning), Analyser::default());
        store.prefers_old_reasons = settings.old_reasons;
        analyser.uses_binaries = settings.binary_minimisation;
        Self {
            store,
            counters: Counters::default(),
            clauses: Clauses::new(&settings),
            propagators: Vec::new(),
            scheduler: Scheduler::default(),
            analyser,
            vsids: Vsids::new(settings.vsids_decay),
            floor: 0,
            scope_depth: 0,
            nogoods: Nogoods::Global,
            settings,
            exports: None,
            has_committed: false,
            inprocessing: inprocessing::Inprocessing::default(),
            first_recent: 0,
            compaction_sizes: Vec::new(),
            model_bools: None,
            failures: None,
            unbranched: Vec::new(),
            clause_buffer: Vec::new(),
            creeping: cycles::Thresholds::default(),
            journal: None,
            known_solution: None,
            work_limit: u64::MAX,
        }
    }

    /// Adds a propagator. Call it at the root. After the first propagation, it may use no literal
    /// that was made later.
    pub(crate) fn add_propagator(&mut self, propagator: impl Propagator + 'static) {
        debug_assert_eq!(self.store.level(), 0);
        let propagator = Box::new(propagator);
        self.propagators.push(match &mut self.journal {
            Some(journal) => journal.adopt(propagator),
            None => propagator,
        });
    }

    pub(crate) fn propagator_count(&self) -> usize {
        self.propagators.len()
    }

    /// Requires one of `atoms` to hold. Call it before the first propagation.
    pub(crate) fn add_clause(
        &mut self,
        atoms: impl IntoIterator<Item = Atom, IntoIter: Clone>,
    ) -> Result<(), Conflict> {
        debug_assert!(self.model_bools.is_none());
        if self.buffer_clause(atoms.into_iter())? {
            let clause = self.clauses.add(&self.clause_buffer);
            if let Some(journal) = &mut self.journal {
                journal.adopt_clause(&self.clause_buffer, clause);
            }
        }
        Ok(())
    }

    /// Simplifies a clause at the root, and says whether it is left in the buffer to be stored.
    fn buffer_clause(
        &mut self,
        atoms: impl Iterator<Item = Atom> + Clone,
    ) -> Result<bool, Conflict> {
        if atoms.clone().any(|atom| self.store.entails(atom)) {
            return Ok(false);
        }
        let mut open = atoms.clone().filter(|&atom| !self.store.entails(!atom));
        if let (only, None) = (open.next(), open.next()) {
            return self.require(only.unwrap_or(Atom::FALSE)).map(|()| false);
        }
        let lits = &mut self.clause_buffer;
        lits.clear();
        lits.extend(atoms.map(|atom| self.store.lit(atom)).filter(|&lit| lit != Lit::FALSE));
        lits.sort_unstable();
        lits.dedup();
        match lits[..] {
            [only] => self.require(only.holds()).map(|()| false),
            _ => Ok(lits.windows(2).all(|pair| pair[0] != !pair[1])),
        }
    }

    /// Asserts an atom that holds in every solution still wanted. Backtracking undoes it, except
    /// at the root.
    pub(crate) fn require(&mut self, atom: Atom) -> Result<(), Conflict> {
        self.store.assert(atom, Reason::Given)
    }

    /// Begins a level with `atom`, which is neither true nor false, at a fixpoint.
    pub(crate) fn decide(&mut self, atom: Atom) {
        // The literal may have been recycled by the time that the decision is refuted.
        let atom = self.store.plain(atom);
        assert!(!self.store.entails(atom), "a decision must change a domain");
        self.store.push_level(atom);
        self.store.narrow(atom, Reason::Assumed).expect("a decision must be open");
        self.enter(|engine| Entry::Decided { level: engine.store.level(), decision: atom });
    }

    /// Turns learning on or off. Call it at a fixpoint.
    pub(crate) fn set_learning(&mut self, is_learning: bool) {
        if is_learning && !self.store.is_learning {
            self.store.resume_learning();
            self.floor = self.store.level();
        }
        self.store.is_learning = is_learning;
    }

    /// The [work](work) so far, which grows by about ten million a second.
    #[inline]
    pub(crate) fn work(&self) -> u64 {
        let Counters { propagations, other_work, explanation_work, .. } = self.counters;
        let steps = self.store.steps
            + work::PROPAGATOR_RUN * propagations
            + work::ANALYSED_ATOM * (explanation_work + self.analyser.atoms_met);
        other_work + steps / work::STEPS_PER_WORK
    }

    /// Does for the search what [`Context::charge`] does for a propagator.
    pub(crate) fn charge_steps(&mut self, steps: usize) {
        self.store.steps += steps as u64;
    }

    /// The variables that are fixed now.
    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot::new(&self.store, self.model_bools.unwrap_or(self.store.bool_count()))
    }

    /// The variables that the latest propagation changed or began from, with repeats. It leaves
    /// out changes at the root.
    pub(crate) fn recent_changes(&self) -> impl Iterator<Item = Subject> {
        let events = self.store.events.get(self.first_recent as usize..).unwrap_or_default();
        events.iter().map(|event| Subject::changed_by(event.change))
    }

    #[inline]
    pub(crate) fn is_stopped(&self) -> bool {
        self.store.stop_flag.load(Ordering::Relaxed) || self.work() >= self.work_limit
    }

    /// Runs clauses and propagators until none can do more, or it [is stopped](Self::is_stopped).
    pub(crate) fn propagate(&mut self) -> Result<(), Conflict> {
        self.first_recent = self.scheduler.next_event;
        if self.work_limit < u64::MAX {
            let left = self.work_limit.saturating_sub(self.work());
            let steps = left.saturating_mul(work::STEPS_PER_WORK);
            self.store.step_limit = self.store.steps.saturating_add(steps);
        }
        let result = self.run_to_fixpoint();
        self.read_trail();
        result.inspect_err(|_| self.check_conflict())?;
        if self.store.level() == 0 {
            self.commit_root();
        }
        Ok(())
    }

    fn run_to_fixpoint(&mut self) -> Result<(), Conflict> {
        self.model_bools.get_or_insert(self.store.bool_count());
        if self.scheduler.len() < self.propagators.len() {
            self.scheduler.adopt(&mut self.propagators, &mut self.store);
        }
        let mut start = self.store.now();
        let mut suspect_at = start + self.creeping.events;
        loop {
            self.clauses.propagate(&mut self.store)?;
            self.scheduler.dispatch(&mut self.propagators, &mut self.store);
            if self.store.now() > suspect_at {
                if self.is_stopped() {
                    return Ok(());
                }
                suspect_at = self.stop_creeping(&mut start)?;
                continue;
            }
            // Most runs change nothing, and then there is nothing to dispatch.
            let before = self.store.now();
            while self.store.now() == before {
                let Some(propagator) = self.scheduler.queue.pop() else {
                    if self.scheduler.last.is_empty() || !self.run_last_propagators()? {
                        return Ok(());
                    }
                    break;
                };
                self.counters.propagations += 1;
                let mut context = Context { store: &mut self.store, propagator };
                match self.propagators[propagator.index()].propagate(&mut context) {
                    Ok(Status::Subsumed) => {
                        self.scheduler.queue.subsume(propagator, self.store.level())
                    }
                    Ok(Status::Fixpoint) if !self.scheduler.repeats_variable(propagator) => {
                        self.scheduler.dispatch(&mut self.propagators, &mut self.store);
                        self.scheduler.queue.release(propagator);
                    }
                    result => {
                        self.scheduler.queue.release(propagator);
                        result?;
                    }
                }
            }
        }
    }

    /// Runs those of [`Priority::Last`] until one changes something, and says whether one did.
    #[inline(never)]
    fn run_last_propagators(&mut self) -> Result<bool, Conflict> {
        let before = self.store.now();
        for &propagator in &self.scheduler.last {
            let mut context = Context { store: &mut self.store, propagator };
            self.propagators[propagator.index()].propagate(&mut context)?;
            if self.store.now() != before {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Deals with a propagation that has gone on since `start`, and returns when to look again.
    #[cold]
    fn stop_creeping(&mut self, start: &mut Position) -> Result<Position, Conflict> {
        let found = cycles::find_shortcut(&self.store, &self.propagators, *start, self.creeping);
        // Each fruitless look doubles the wait.
        let mut wait = if found.is_some() { 0 } else { self.store.now() - *start };
        if let Some((propagator, shortcut)) = found {
            let mut context = Context { store: &mut self.store, propagator };
            context.assert_with(shortcut.atom(), |_, because| because.extend(shortcut.because))?;
        }
        let variables = self.store.int_count() + self.store.bool_count();
        if (self.store.now() - *start) as usize >= MAX_EVENTS + 8 * variables {
            if self.store.level() == 0 {
                // A shortcut's change has not been reported yet.
                self.clauses.propagate(&mut self.store)?;
                self.scheduler.dispatch(&mut self.propagators, &mut self.store);
                self.commit_root();
            } else {
                self.compact_level();
            }
            (*start, wait) = (self.store.now(), 0);
        }
        Ok(self.store.now() + wait.max(self.creeping.events))
    }

    fn commit_root(&mut self) {
        self.read_trail();
        self.export_fixings();
        self.inprocessing.has_new_fixings |= !self.store.assigned.is_empty();
        self.store.commit_root();
        self.rewind_known_solution();
        self.journal.iter_mut().for_each(|journal| journal.catch_up(&self.store));
        self.clauses.catch_up(&self.store);
        self.scheduler.catch_up(&self.store);
    }
}
