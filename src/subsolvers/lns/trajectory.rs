//! Which solution the next neighbourhood lies around. It is the incumbent, or one as good, until
//! that stalls. Then come excursions, as in iterated local search (Lourenço, Martin and Stützle, 2003).

use std::sync::Arc;

use crate::search::{Gains, Solution, Worker};

/// A solution has stalled after this many neighbourhoods without a gain, or after this part of all
/// that the trajectory has taken to reach it.
const PATIENCE: u64 = 400;
const PATIENCE_PART: u64 = 2;
/// The moves of a kick, each to a solution under its ceiling.
const KICK_MOVES: u32 = 20;

#[derive(Default)]
pub(super) struct Trajectory {
    current: Option<Arc<Solution>>,
    /// The cost of the incumbent that it last heard of.
    best: Option<i64>,
    /// The work at which it heard of that.
    best_work: u64,
    /// The neighbourhoods since it last set out, and since its last gain.
    age: u64,
    idle: u64,
    gains: Gains,
    /// During a kick: the moves left, and the greatest cost that they may reach.
    kick: (u32, i64),
    excursions: u64,
}

impl Trajectory {
    /// The solution to start from, and during a kick the greatest cost to accept.
    pub(super) fn next(&mut self, worker: &mut Worker<'_>) -> (Arc<Solution>, Option<i64>) {
        let incumbent = worker.space.incumbent.clone().expect("it needs an incumbent to start");
        let work = worker.space.engine.work();
        if self.best.replace(incumbent.cost) != Some(incumbent.cost) {
            self.current.take_if(|current| current.cost > incumbent.cost);
            (self.idle, self.kick.0, self.best_work) = (0, 0, work);
        }
        let is_stalled = work - self.best_work > worker.params.lns_patience.max(self.best_work / 2)
            && self.idle > PATIENCE.max((self.age - self.idle) / PATIENCE_PART);
        if is_stalled
            && worker.params.lns_excursions
            && !worker.space.problem.model.has_float_objective()
        {
            self.set_out(&incumbent, worker);
        }
        (self.age, self.idle) = (self.age + 1, self.idle + 1);
        let ceiling = (self.kick.0 > 0).then_some(self.kick.1);
        self.kick.0 = self.kick.0.saturating_sub(1);
        (Arc::clone(self.current.get_or_insert(incumbent)), ceiling)
    }

    fn set_out(&mut self, incumbent: &Arc<Solution>, worker: &mut Worker<'_>) {
        (self.age, self.idle, self.excursions) = (0, 0, self.excursions + 1);
        let (draw, reach) = (worker.space.rng.usize(..), 8_f64.powf(worker.space.rng.f64()));
        let elite = worker.elite();
        // The better of two draws, so that the best solutions are left most often.
        let index = (draw % elite.len().max(1)).min(draw / 64 % elite.len().max(1));
        let start =
            elite.get(index).filter(|_| self.excursions.is_multiple_of(2)).unwrap_or(incumbent);
        self.kick = match self.excursions % 8 {
            // So long a walk with no ceiling starts afresh.
            7 => (10 * KICK_MOVES, i64::MAX - 1),
            // Some go back to the plateau that they came from.
            1 | 5 => (0, 0),
            _ => (
                KICK_MOVES,
                start
                    .cost
                    .saturating_add((reach * self.gains.usual().max(1.0)) as i64)
                    .min(i64::MAX - 1),
            ),
        };
        self.current = Some(Arc::clone(start));
    }

    /// Moves to a solution, and returns what that gained in units of a usual gain.
    pub(super) fn advance(&mut self, solution: Arc<Solution>) -> f64 {
        let last =
            self.current.replace(Arc::clone(&solution)).expect("a neighbourhood has a start");
        if solution.cost >= last.cutoff || self.kick.0 > 0 {
            return 0.0;
        }
        self.idle = 0;
        self.gains.rate(last.cost.abs_diff(solution.cost))
    }
}
