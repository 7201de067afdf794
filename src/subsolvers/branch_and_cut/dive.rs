//! Diving (Berthold, "Primal Heuristics for Mixed Integer Programs", 2006): round one fractional
//! column, propagate, solve again, and so on down. A conflict turns the last rounding round.

use super::tools::Tools;
use crate::propagators::lp::{Column, Source};
use crate::search::branching::PseudoCosts;
use crate::search::{Halt, Outcome, Space, Worker};

const FAILURES: u64 = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rule {
    /// The column that is nearest to a whole number.
    Fractional,
    /// The column that adds least to the cost for each row that it helps.
    VectorLength,
    /// The rounding that the fewest rows oppose.
    Coefficient,
    /// The column that is nearest to its value in the incumbent.
    Guided,
    /// The column whose other branch would cost most, relative to this one.
    PseudoCost,
    /// The largest fraction goes up, which suits choices of one among many.
    Upward,
}

const RULES: [Rule; 6] = [
    Rule::Upward,
    Rule::VectorLength,
    Rule::Guided,
    Rule::Coefficient,
    Rule::PseudoCost,
    Rule::Fractional,
];

/// The rules take turns.
#[derive(Default)]
pub(super) struct Dives {
    count: usize,
}

impl Dives {
    /// One dive from the root, which says whether it found a solution.
    pub(super) fn dive(
        &mut self,
        tools: &mut Tools,
        worker: &mut Worker<'_>,
    ) -> Result<bool, Halt> {
        let rule = RULES[self.count % RULES.len()];
        // A later dive by the same rule would otherwise repeat the first.
        let noise = if self.count < RULES.len() { 0.0 } else { 0.5 };
        self.count += 1;
        let incumbent = worker.space.incumbent.clone().filter(|_| rule == Rule::Guided);
        let guide = incumbent.map(|best| worker.guide(&best));
        let outcome =
            tools.descend("dive", &[], FAILURES, worker, |columns, pseudo_costs, space| {
                space.charge(columns.len() as u64);
                let mut best = (f64::INFINITY, columns[0], true);
                for &column in columns {
                    let store = &space.engine.store;
                    let guided =
                        guide.as_ref().and_then(|guide| guide.truth(column.branch(true), store));
                    let (badness, is_up) = judge(rule, column, guided, pseudo_costs, space);
                    // A general integer mostly follows from the choices.
                    let delay = if matches!(column.source, Source::Atom(_)) { 1.0 } else { 100.0 };
                    let badness = (badness + 1e-6) * delay * (1.0 + noise * space.rng.f64());
                    if badness < best.0 {
                        best = (badness, column, is_up);
                    }
                }
                best.1.branch(best.2)
            })?;
        Ok(outcome == Outcome::Solved)
    }
}

/// How little the rule wants to round a column, and whether that would be upwards.
fn judge(
    rule: Rule,
    column: Column,
    guided: Option<bool>,
    pseudo_costs: &PseudoCosts,
    space: &Space<'_>,
) -> (f64, bool) {
    let lp = space.lp.as_ref().expect("columns come from a relaxation").borrow();
    let is_nearer_up = column.distance(true) <= 0.5;
    let locks = lp.locks(column).map(f64::from);
    match rule {
        Rule::Fractional | Rule::Guided | Rule::Upward => {
            let is_up = guided.unwrap_or(is_nearer_up || rule == Rule::Upward);
            (column.distance(is_up), is_up)
        }
        Rule::VectorLength => {
            let cost = lp.cost_of(column);
            let is_up = cost >= 0.0;
            ((cost.abs() + 1e-3) * column.distance(is_up) / (locks[0] + locks[1] + 1.0), is_up)
        }
        Rule::Coefficient => {
            let is_up = if locks[0] == locks[1] { is_nearer_up } else { locks[1] < locks[0] };
            (locks[usize::from(is_up)] + column.distance(is_up), is_up)
        }
        Rule::PseudoCost => {
            let [down, up] = [false, true].map(|is_up| pseudo_costs.estimate(column, is_up) + 1e-9);
            ((down / up).min(up / down), up < down)
        }
    }
}
