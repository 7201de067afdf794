//! Runs a simplex on the engine's account: it charges the work, and stops when the search must.

use std::cell::Cell;
use std::ops::Deref;

use crate::engine::{Context, Engine, Store};
use crate::lp::{Limits, Simplex, Status};

/// The steps between two looks at whether to stop: some ten milliseconds.
const SLICE: u64 = 2_000_000;
/// After this many iterations for each row and column, a solve is taken to have stalled.
const PATIENCE: u64 = 10;

/// A running propagator, or the engine between two propagations.
pub(crate) trait Host {
    fn store(&self) -> &Store;

    /// Charges for work that is done, and says whether more may follow.
    fn spend(&mut self, steps: usize) -> bool;
}

impl Host for Context<'_> {
    fn store(&self) -> &Store {
        self
    }

    fn spend(&mut self, steps: usize) -> bool {
        self.charge(steps);
        !self.is_stopped()
    }
}

impl Host for Engine {
    fn store(&self) -> &Store {
        &self.store
    }

    fn spend(&mut self, steps: usize) -> bool {
        self.charge_steps(steps);
        !self.is_stopped()
    }
}

pub(super) struct Meter<'a> {
    pub(super) host: &'a mut dyn Host,
    pub(super) iterations: &'a Cell<u64>,
}

impl Meter<'_> {
    /// Charges for work that is done, and says whether more may follow.
    pub(super) fn spend(&mut self, steps: usize) -> bool {
        self.host.spend(steps)
    }

    pub(super) fn run<T>(&mut self, simplex: &mut Simplex, job: impl Fn(&mut Simplex) -> T) -> T {
        let (steps, iterations) = (simplex.steps(), simplex.iterations());
        let result = job(simplex);
        self.iterations.set(self.iterations.get() + simplex.iterations() - iterations);
        self.spend((simplex.steps() - steps) as usize);
        result
    }

    /// It returns [`Status::Limit`] only if the search has been stopped.
    pub(super) fn solve(&mut self, simplex: &mut Simplex, cutoff: f64) -> Status {
        let limits = Limits { steps: SLICE, cutoff, ..Limits::NONE };
        let size = (simplex.row_count() + simplex.column_count()) as u64;
        let end = simplex.iterations() + PATIENCE * (size + 100);
        while self.spend(0) {
            match self.run(simplex, |simplex| simplex.solve(limits)) {
                Status::Limit if simplex.iterations() > end => return Status::Failed,
                Status::Limit => {}
                status => return status,
            }
        }
        Status::Limit
    }
}

impl Deref for Meter<'_> {
    type Target = Store;

    fn deref(&self) -> &Store {
        self.host.store()
    }
}
