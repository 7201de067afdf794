//! Neighbourhoods that the relaxation suggests. RENS keeps each column within one of its value
//! (Berthold, "RENS: the optimal rounding", 2014). RINS fixes those on which the point and the
//! incumbent agree (Danna, Rothberg and Le Pape, 2005).

use super::tools::Tools;
use crate::engine::{Atom, Nogoods, Snapshot, Store};
use crate::propagators::lp::{Column, Verdict};
use crate::search::{Halt, Outcome, Worker};

const FAILURES: u64 = 150;
/// One search in this many starts from the root's point, and the others from one of the tree.
const ROOT_PERIOD: u32 = 3;
/// One search in this many is RENS, even though there is an incumbent.
const RENS_PERIOD: u32 = 5;

#[derive(Default)]
pub(super) struct Neighbourhoods {
    count: u32,
    /// If positive, the chance that a column that could be fixed is left free. If negative, the
    /// chance that one on which they disagree is fixed as the incumbent has it.
    looseness: f64,
}

impl Neighbourhoods {
    /// Searches one, and says whether it found a solution. Call it at the root.
    pub(super) fn search(
        &mut self,
        tools: &mut Tools,
        worker: &mut Worker<'_>,
    ) -> Result<bool, Halt> {
        let mut point = std::mem::take(&mut tools.sample);
        if point.is_empty() || self.count.is_multiple_of(ROOT_PERIOD) {
            worker.settle()?;
            let lp =
                worker.space.lp.as_ref().filter(|_| worker.space.lp_verdict() == Verdict::Optimal);
            let Some(lp) = lp else { return Ok(false) };
            point = lp.borrow().columns().collect();
        }
        let incumbent =
            worker.space.incumbent.clone().filter(|_| !self.count.is_multiple_of(RENS_PERIOD));
        let guide = incumbent.map(|best| worker.guide(&best));
        self.count += 1;

        let (space, mut fixings) = (&mut worker.space, Vec::new());
        space.charge(point.len() as u64 / 2);
        for column in point.into_iter().filter(|column| column.source.is_discrete()) {
            let draw = space.rng.f64();
            if draw >= self.looseness {
                let is_forced = draw < -self.looseness;
                fixings.extend(fixing(column, guide.as_deref(), is_forced, &space.engine.store));
            }
        }
        space.engine.enter_scope(Nogoods::Global);
        let (name, mut has_won) = (if guide.is_some() { "rins" } else { "rens" }, false);
        let result = explore(name, fixings.concat(), &mut has_won, tools, worker);
        worker.space.engine.return_to_root();
        let step = match result {
            Ok(()) => -0.08,
            Err(Halt::Exhausted) if has_won => 0.0,
            Err(Halt::Exhausted) => 0.04,
            Err(halt) => return Err(halt),
        };
        self.looseness = (self.looseness + step).clamp(-0.8, 0.6);
        Ok(has_won)
    }
}

/// The bounds that a column gets, if any.
fn fixing(
    column: Column,
    guide: Option<&Snapshot>,
    is_forced: bool,
    store: &Store,
) -> Option<[Atom; 2]> {
    let Column { source, value, .. } = column;
    let around = [source.at_least((value + 1e-6).floor()), source.at_most((value - 1e-6).ceil())];
    let Some(guide) = guide else { return Some(around) };
    let known = source.value_in(guide, store)?;
    (is_forced || (known - value).abs() < 1e-6)
        .then(|| [source.at_least(known), source.at_most(known)])
}

/// Improves within the scope. It is exhausted if that gets to the end.
fn explore(
    name: &'static str,
    fixings: Vec<Atom>,
    has_won: &mut bool,
    tools: &mut Tools,
    worker: &mut Worker<'_>,
) -> Result<(), Halt> {
    for atom in fixings {
        // What the root has since ruled out is left free.
        if worker.space.is_open(atom) {
            worker.space.engine.confine(atom)?;
        }
    }
    let last_failure = worker.space.counts.failures + FAILURES;
    loop {
        let failures = last_failure.saturating_sub(worker.space.counts.failures);
        let outcome = tools.descend(name, &[], failures, worker, |columns, costs, space| {
            costs.decide(columns, space)
        })?;
        if outcome != Outcome::Solved {
            return Ok(());
        }
        *has_won = true;
        let engine = &mut worker.space.engine;
        engine.backtrack(engine.scope_depth());
    }
}
