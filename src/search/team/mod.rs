//! Threads: which strategies each one runs, and how they pool what they find.

mod board;
mod link;
mod roster;
#[cfg(test)]
mod tests;

pub(super) use board::{Doubt, Solution, Verdict};
pub(super) use link::Link;

use std::panic::{self, AssertUnwindSafe};
use std::thread;

use super::explorer::{Explorer, Halt};
use super::problem::Problem;
use super::rota::Rota;
use super::strategies::{Role, Strategy};
use super::{Completion, Observer, Signals, SolveError, Statistics};
use crate::tuning::search::{BUILD_WORK, TURN_WORK};
use board::Board;
use roster::Post;

/// As much as a main thread usually has.
pub(crate) const STACK_BYTES: usize = 8 << 20;

/// Searches on as many threads as the problem can use, and adds to the counts in `statistics`.
pub(super) fn run(
    problem: &Problem<'_>,
    statistics: Statistics,
    signals: &Signals,
    observer: &mut dyn Observer,
) -> Result<Verdict, SolveError> {
    run_roster(problem, &roster::draw_up(problem), statistics, signals, observer)
}

fn run_roster(
    problem: &Problem<'_>,
    roster: &[Vec<Post>],
    statistics: Statistics,
    signals: &Signals,
    observer: &mut dyn Observer,
) -> Result<Verdict, SolveError> {
    let board = Board::new(problem, roster.len(), statistics, signals, observer);
    thread::scope(|scope| {
        let board = &board;
        for (thread, posts) in roster.iter().enumerate().skip(1) {
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            if let Err(error) = builder.spawn_scoped(scope, move || serve(board, thread, posts)) {
                let cause = format!("cannot start thread {}: {error}", thread + 1);
                return board.end(thread, Err(SolveError { constraint: None, cause }));
            }
        }
        serve(board, 0, &roster[0]);
    });
    board.verdict()
}

/// Runs a thread to its end. However that comes, it ends the search, so that no thread waits.
fn serve<'a>(board: &'a Board<'a>, thread: usize, posts: &[Post]) {
    let halt = panic::catch_unwind(AssertUnwindSafe(|| take_turns(board, thread, posts)));
    let ending = match halt {
        Ok(Halt::Exhausted) => Ok(Completion::Complete),
        Ok(Halt::Stopped) => Ok(Completion::Incomplete),
        Ok(Halt::Failed(error)) => Err(error),
        // The library turns a panic in a user's code into an error that says so.
        Err(payload) => Err(payload.downcast().map_or_else(
            |_| {
                let cause = "the search stopped on an internal error; please report it".into();
                SolveError { constraint: None, cause }
            },
            |error| *error,
        )),
    };
    board.end(thread, ending);
}

/// A strategy, with the explorer that it drives.
struct Member<'a> {
    explorer: Explorer<'a>,
    strategy: Box<dyn Strategy>,
}

/// Shares a thread among its strategies. Each gets its engine when its first turn comes.
fn take_turns<'a>(board: &'a Board<'a>, thread: usize, posts: &[Post]) -> Halt {
    let model = board.problem.model;
    let build_work = BUILD_WORK * (model.domains.len() + model.constraints.len()) as u64;
    let mut rota = Rota::default();
    for (index, post) in posts.iter().enumerate() {
        rota.add(post.share, if index == 0 { 0 } else { build_work });
    }
    let mut members: Vec<Option<Member<'_>>> = posts.iter().map(|_| None).collect();
    let mut has_solution = false;
    loop {
        let is_ready = |index: usize| match &members[index] {
            Some(member) => member.strategy.is_useful(),
            None => has_solution || !matches!(posts[index].role, Role::Neighbourhoods),
        };
        let index = rota.next(is_ready).expect("the first strategy is always useful");
        let member = match &mut members[index] {
            Some(member) => member,
            vacant => match Explorer::new(board.problem, Link::new(board, thread, index)) {
                Ok(mut explorer) => {
                    let strategy = posts[index].role.start(&mut explorer);
                    vacant.insert(Member { explorer, strategy })
                }
                Err(halt) => return halt,
            },
        };
        let start = member.explorer.engine.work();
        let turn = member.take_turn(start + TURN_WORK);
        // A proof takes for granted the solutions found here, so they go out first.
        let exchange = member.explorer.exchange();
        match turn.and_then(|has_won| exchange.map(|()| has_won)) {
            Ok(has_won) => rota.record(index, member.explorer.engine.work() - start, has_won),
            Err(halt) => return halt,
        }
        has_solution = member.explorer.best().is_some();
    }
}

impl Member<'_> {
    /// Works until the count reaches `end`, and says whether that brought progress.
    fn take_turn(&mut self, end: u64) -> Result<bool, Halt> {
        self.explorer.exchange()?;
        let mut has_won = false;
        while self.explorer.engine.work() < end && self.strategy.is_useful() {
            // An episode may find nothing to do, and the turn must still end.
            self.explorer.engine.counters.other_work += 1;
            has_won |= self.strategy.episode(&mut self.explorer)?;
        }
        Ok(has_won)
    }
}
