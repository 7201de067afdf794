//! Reliability branching (Achterberg, Koch and Martin, "Branching rules revisited", 2005): each
//! column's pseudo-costs say what a branch on it has added to the cost, for each unit that it
//! moved. Until there are enough of them, strong branching tries both branches in the simplex.

use crate::engine::Atom;
use crate::propagators::lp::{Column, Lp, Verdict};
use crate::search::params::Params;
use crate::search::space::Space;

/// Strong branching stops after this many columns in a row that are no better than the best.
const LOOKAHEAD: u32 = 6;
const PROBE_ITERATIONS: u64 = 40;
/// It may take this much work, and this part of all the rest.
const FIRST_PROBING_WORK: u64 = 500_000;
const PROBING_RATE: f64 = 0.35;
/// A gain counts as at least this part of the mean, so that the other branch still matters.
const LEAST_GAIN: f64 = 1e-3;
/// The weight of how often the branches have failed at once, beside that of their gains.
const FAILURE_WEIGHT: f64 = 0.05;

#[derive(Clone, Copy, Debug, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: f64) {
        (self.sum, self.count) = (self.sum + value, self.count + 1.0);
    }

    fn or(self, default: f64) -> f64 {
        if self.count > 0.0 { self.sum / self.count } else { default }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct History {
    gain: Mean,
    failure: Mean,
}

/// One side of a split on a fractional column.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub(crate) decision: Atom,
    /// The relaxation's cost before it.
    cost: f64,
    column: usize,
    is_up: bool,
    distance: f64,
}

pub(crate) struct PseudoCosts {
    /// By column: down, and up.
    histories: Vec<[History; 2]>,
    all: Mean,
    reliability: f64,
    probing_work: u64,
    /// The last of [`decide`](Self::decide), with the failures and the decisions up to it.
    pending: Option<(Branch, u64, u64)>,
}

impl PseudoCosts {
    pub(crate) fn new(params: &Params) -> Self {
        let reliability = params.reliability.into();
        Self {
            histories: Vec::new(),
            all: Mean::default(),
            reliability,
            probing_work: 0,
            pending: None,
        }
    }

    /// What a branch is expected to add to the cost.
    pub(crate) fn estimate(&self, column: Column, is_up: bool) -> f64 {
        let history = self.histories.get(column.id).map(|sides| sides[usize::from(is_up)]);
        history.unwrap_or_default().gain.or(self.all.or(1.0)) * column.distance(is_up)
    }

    /// Takes note of the relaxation's `cost` after a branch, or that there was none.
    pub(crate) fn observe(&mut self, branch: Branch, cost: Option<f64>) {
        let history = &mut self.histories[branch.column][usize::from(branch.is_up)];
        history.failure.add(cost.is_none().into());
        if let Some(cost) = cost {
            let gain = (cost - branch.cost).max(0.0) / branch.distance;
            history.gain.add(gain);
            self.all.add(gain);
        }
    }

    /// Both branches on the best of some `fractional` columns, the one to take first in front.
    pub(crate) fn split(&mut self, fractional: &[Column], space: &mut Space<'_>) -> [Branch; 2] {
        let shared = space.lp.clone().expect("columns come from a relaxation");
        let lp = &mut *shared.borrow_mut();
        self.histories.resize(lp.column_count(), Default::default());
        let estimated = |&column: &Column| {
            let gains = [false, true].map(|is_up| self.estimate(column, is_up));
            (self.score(column, gains), column, gains)
        };
        let mut ranked: Vec<_> = fractional.iter().map(estimated).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        space.charge(ranked.len() as u64);

        let (mut best, mut misses) = (None::<(f64, Column, [f64; 2])>, 0);
        for mut candidate @ (_, column, _) in ranked {
            let trials = self.histories[column.id].map(|side| side.failure.count);
            let allowed = FIRST_PROBING_WORK + (PROBING_RATE * space.engine.work() as f64) as u64;
            if trials[0].min(trials[1]) < self.reliability && self.probing_work < allowed {
                candidate.2 = self.probe(column, lp, space);
                candidate.0 = self.score(column, candidate.2);
            }
            misses += 1;
            if best.is_none_or(|best| candidate.0 > best.0) {
                (best, misses) = (Some(candidate), 0);
            }
            if misses == LOOKAHEAD || candidate.0.is_infinite() {
                break;
            }
        }
        let (_, column, gains) = best.expect("some column is fractional");
        // A hopeless branch goes first, so that its conflict fixes the column.
        let is_up_first = match gains {
            [down, up] if down.is_infinite() || up.is_infinite() => up.is_infinite(),
            [down, up] if space.incumbent.is_some() && down != up => up < down,
            _ => column.distance(true) < 0.7,
        };
        [is_up_first, !is_up_first].map(|is_up| branch(column, is_up, lp))
    }

    /// The first branch of a [`split`](Self::split), for a search that keeps no tree.
    pub(crate) fn decide(&mut self, fractional: &[Column], space: &mut Space<'_>) -> Atom {
        if let Some((branch, failures, nodes)) = self.pending.take()
            && let Some(lp) = space.lp.as_ref().map(|lp| lp.borrow())
            && space.counts.nodes == nodes + 1
            && lp.verdict() == Verdict::Optimal
        {
            if space.counts.failures > failures {
                self.observe(branch, None);
            } else if space.engine.store.entails(branch.decision) {
                self.observe(branch, Some(lp.cost()));
            }
        }
        let [first, _] = self.split(fractional, space);
        self.pending = Some((first, space.counts.failures, space.counts.nodes));
        first.decision
    }

    fn probe(&mut self, column: Column, lp: &mut Lp, space: &mut Space<'_>) -> [f64; 2] {
        let start = space.engine.work();
        let gains = [false, true].map(|is_up| {
            let gain = lp.probe(column, is_up, PROBE_ITERATIONS);
            let branch = branch(column, is_up, lp);
            self.observe(branch, gain.is_finite().then_some(branch.cost + gain));
            gain
        });
        space.engine.charge_steps(lp.take_steps());
        self.probing_work += space.engine.work() - start;
        gains
    }

    fn score(&self, column: Column, gains: [f64; 2]) -> f64 {
        let mean = self.all.or(1.0).max(1e-12);
        let [down, up] = gains.map(|gain| (gain / mean).max(LEAST_GAIN));
        let failures = self.histories[column.id].map(|side| side.failure.or(0.0));
        down * up + FAILURE_WEIGHT * (failures[0] + 0.01) * (failures[1] + 0.01)
    }
}

fn branch(column: Column, is_up: bool, lp: &Lp) -> Branch {
    let (decision, distance) = (column.branch(is_up), column.distance(is_up));
    Branch { decision, cost: lp.cost(), column: column.id, is_up, distance }
}
