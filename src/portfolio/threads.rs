//! Runs a lineup. The subsolvers on a thread take turns, and one that has lately improved the
//! solution or the bound gets more of them.

use std::panic::{self, AssertUnwindSafe};
use std::thread;

use cpu_time::ThreadTime;

use super::gap::Gap;
use super::lineup::Lineup;
use super::link::PoolLink;
use super::observer::{Completion, Observer};
use super::pool::Pool;
use super::row::{Row, Running, Start};
use super::shared::Verdict;
use super::statistics::Statistics;
use crate::search::{Bandit, Gains, Halt, Problem, Seat, Share, Signals, SolveError};
use crate::subsolvers::Progress;

/// As much as a main thread usually has.
pub(crate) const STACK_BYTES: usize = 8 << 20;
/// An engine that takes more work to build belongs to a large model.
const LARGE_BUILD_WORK: u64 = 1_000_000;
/// A share fades to this part at most, and comes back in full after this many times its patience.
const MOST_FADED: f64 = 0.2;
const REVIVAL: u64 = 6;

/// Searches to the end, and adds to the counts in `statistics`.
pub(super) fn run(
    problem: &Problem<'_>,
    lineup: &Lineup,
    statistics: Statistics,
    signals: &Signals,
    observer: &mut dyn Observer,
) -> Result<Verdict, SolveError> {
    let pool = Pool::new(problem, lineup.len(), statistics, signals, observer);
    thread::scope(|scope| {
        let pool = &pool;
        for thread in 1..lineup.len() {
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            if let Err(error) = builder.spawn_scoped(scope, move || serve(pool, lineup, thread)) {
                let cause = format!("cannot start thread {}: {error}", thread + 1);
                return pool.fail(SolveError::new(cause));
            }
        }
        serve(pool, lineup, 0);
    });
    pool.verdict()
}

/// Runs a thread to its end. However that comes, it ends the search, so that no thread waits.
fn serve(pool: &Pool<'_>, lineup: &Lineup, thread: usize) {
    let result = panic::catch_unwind(AssertUnwindSafe(|| share_thread(pool, lineup, thread)));
    // The library turns a panic in a user's code into an error that says so.
    let result = result.unwrap_or_else(|payload| match payload.downcast() {
        Ok(error) => Err(*error),
        Err(_) => Err(SolveError::new("the search stopped on an internal error; please report it")),
    });
    result.unwrap_or_else(|error| pool.fail(error));
}

fn share_thread(pool: &Pool<'_>, lineup: &Lineup, thread: usize) -> Result<(), SolveError> {
    let build_work = pool.problem.build_work();
    let (mut members, mut bandit) = (Member::all(lineup, thread), Bandit::default());
    let has_local_search = members.iter().any(|member| !member.row.needs_engine);
    for (index, Member { row, .. }) in members.iter().enumerate() {
        let share = share(row, (row.first_share)(pool.problem));
        let lp_work = if row.params.lp_level > 0 { build_work + row.params.turn_work } else { 0 };
        // On a large model, local search may well have a solution before an engine is built.
        let delay = match (index, row.needs_engine) {
            (0, _) if has_local_search && build_work > LARGE_BUILD_WORK => 2 * build_work,
            (0, _) => 0,
            (_, false) if build_work > LARGE_BUILD_WORK => 0,
            _ => build_work + lp_work,
        };
        bandit.add(share, delay);
    }
    let (mut gap, mut gains, is_alone) = (Gap::UNKNOWN, Gains::default(), members.len() == 1);
    while let Some(index) = bandit.next(|index| members[index].is_ready(gap.cost.is_some())) {
        let member = &mut members[index];
        let (name, started, start) = (member.row.name, ThreadTime::now(), member.work());
        let setup_work = if member.running.is_none() { build_work } else { 0 };
        let turn = member.take_turn(pool, || PoolLink::new(pool, thread, name, is_alone));
        let (time, work) = (started.elapsed(), member.work() - start);
        if let Err(Halt::Failed(error)) = turn {
            return Err(error);
        }
        let last_gap = gap;
        gap = pool.visit(thread, |shared| {
            let contribution = shared.statistics.subsolver(name);
            contribution.time += time;
            contribution.work += setup_work + work;
            match turn {
                Err(Halt::Exhausted) => shared.complete(name),
                Err(_) => shared.end(Ok(Completion::Incomplete)),
                Ok(_) => {}
            }
            Gap { cost: shared.incumbent.as_ref().map(|best| best.cost), bound: shared.bound }
        });
        let Ok(has_improved) = turn else { return Ok(()) };
        let factor = member.running.as_ref().map_or(1.0, |running| running.share_factor());
        if has_improved || member.work() - member.last_win > REVIVAL * member.patience() {
            member.last_win = member.work();
        }
        bandit.set_share(index, share(member.row, factor * member.fading()));
        let gain = if has_improved { gap.gain_since(last_gap, &mut gains) } else { 0.0 };
        bandit.record_gain(index, work, gain);
    }
    Err(SolveError::new("internal error: a complete subsolver has retired; please report this"))
}

fn share(row: &Row, factor: f64) -> Share {
    Share { least: factor * row.params.share, bonus: row.params.share_bonus }
}

/// A row on a thread. It gets its worker when its first turn comes.
struct Member<'a> {
    row: &'a Row,
    seat: Seat,
    running: Option<Box<dyn Running + 'a>>,
    has_retired: bool,
    /// Its work when it last improved something, or was revived.
    last_win: u64,
}

impl<'a> Member<'a> {
    fn all(lineup: &'a Lineup, thread: usize) -> Vec<Self> {
        let workers_in = |threads: &[Vec<Row>]| threads.iter().map(Vec::len).sum::<usize>();
        let (workers, threads) = (workers_in(lineup), lineup.len());
        let member = |(number, row)| Self {
            row,
            seat: Seat { number, workers, threads },
            running: None,
            has_retired: false,
            last_win: 0,
        };
        (workers_in(&lineup[..thread])..).zip(&lineup[thread]).map(member).collect()
    }

    fn is_ready(&self, has_incumbent: bool) -> bool {
        !self.has_retired && (has_incumbent || !self.row.needs_incumbent)
    }

    fn work(&self) -> u64 {
        self.running.as_ref().map_or(0, |running| running.work())
    }

    fn patience(&self) -> u64 {
        self.row.params.patience.max(self.last_win / 2).min(u64::MAX / REVIVAL)
    }

    /// What is left of its share after its work without a win, so that a proof gets the thread.
    fn fading(&self) -> f64 {
        let patience = self.patience() as f64;
        let idle = (self.work() - self.last_win) as f64;
        if self.row.params.patience == 0 { 1.0 } else { (patience / idle).clamp(MOST_FADED, 1.0) }
    }

    /// Takes steps for a while, and says whether one brought an improvement.
    fn take_turn<'shared>(
        &mut self,
        pool: &'a Pool<'shared>,
        link: impl FnOnce() -> PoolLink<'a, 'shared>,
    ) -> Result<bool, Halt> {
        let Self { row, seat, running, has_retired, .. } = self;
        let worker = match running {
            Some(running) => running,
            None => {
                let Pool { problem, signals, .. } = pool;
                let start = Start {
                    problem,
                    params: row.params,
                    seat: *seat,
                    link: Box::new(link()),
                    signals,
                };
                running.insert((row.start)(start)?)
            }
        };
        worker.exchange()?;
        let end = worker.work() + row.params.turn_work;
        let mut result = Ok(false);
        while result.is_ok() && !*has_retired && worker.work() < end {
            match worker.step() {
                Ok(Progress::Improved) => result = Ok(true),
                Ok(Progress::Unchanged) => {}
                Ok(Progress::Retired) => *has_retired = true,
                Err(halt) => result = Err(halt),
            }
        }
        // An error goes first, since the last report may carry its consequences.
        if let Err(Halt::Failed(error)) = &result {
            pool.fail(error.clone());
        }
        // A proof takes for granted the solutions found here, so they go out first.
        let exchange = worker.exchange();
        result.and_then(|has_improved| exchange.map(|()| has_improved))
    }
}
