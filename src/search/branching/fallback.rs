//! The decisions that are ours to make: by activity, and then on whatever is still open.

use fastrand::Rng;

use super::annotation::entry;
use super::{Phase, floats, value_choice};
use crate::engine::{Atom, Snapshot, Store};
use crate::model::{ValueChoice, VariableChoice};
use crate::propagators::Operand;
use crate::search::Learning;
use crate::search::explorer::Explorer;

pub(in crate::search) struct Fallback {
    /// Without the objective, which is left until these have had their say.
    shown: Phase,
    rest: Phase,
}

impl Fallback {
    pub(in crate::search) fn new(explorer: &mut Explorer<'_>) -> Self {
        let (problem, model) = (explorer.problem, explorer.problem.model);
        // Where activity cannot steer the search, failure counts do.
        let has_activity = problem.options.learning != Learning::Off && !problem.enumerates;
        let choice =
            if has_activity { VariableChoice::InputOrder } else { VariableChoice::DomWDeg };
        let is_open = |entry: &(Operand, u32)| !entry.0.is_fixed(&explorer.engine.store);
        let shown = model.shown.iter().filter(|&&var| Some(var) != model.goal.objective());
        let shown = shown.filter(|&&var| !model.is_float(var));
        let shown = shown.map(|&var| entry(var, explorer)).filter(is_open).collect();
        let auxiliaries = explorer.bindings.auxiliaries.iter().map(|&operand| (operand, 0));
        let rest = problem.open_integers().map(|var| entry(var, explorer));
        let rest = rest.chain(auxiliaries).filter(is_open).collect();
        Self {
            shown: Phase::new(shown, &[choice], explorer),
            rest: Phase::new(rest, &[], explorer),
        }
    }

    /// The next decision, unless all variables are fixed. It agrees with `guide` where it can.
    #[inline]
    pub(in crate::search) fn decide(
        &mut self,
        explorer: &mut Explorer<'_>,
        guide: Option<&Snapshot>,
    ) -> Option<Atom> {
        let Some(active) = explorer.engine.most_active().map(|lit| lit.holds()) else {
            return self.decide_in_order(explorer, guide);
        };
        let truth = guide.and_then(|guide| guide.truth(active, &explorer.engine.store));
        Some(active.negated_if(truth == Some(false)))
    }

    /// Like [`decide`](Self::decide) without activity, so that shown variables come first.
    pub(in crate::search) fn decide_in_order(
        &mut self,
        explorer: &mut Explorer<'_>,
        guide: Option<&Snapshot>,
    ) -> Option<Atom> {
        let shown = self.shown.select(explorer);
        let Explorer { engine, rng, cost, problem, .. } = explorer;
        if let (None, None, Some(cost)) = (shown, guide, *cost)
            && !cost.is_fixed(&engine.store)
            && !problem.model.has_float_objective()
        {
            return Some(value_choice::decide(ValueChoice::Split, cost, &engine.store, rng));
        }
        match shown.or_else(|| self.rest.select(explorer)) {
            Some(operand) => Some(towards(guide, operand, explorer)),
            None => floats::decide(explorer),
        }
    }
}

/// The decision that takes an open operand to its value in `guide`, or as near as it can get.
pub(in crate::search) fn towards(
    guide: Option<&Snapshot>,
    operand: Operand,
    explorer: &mut Explorer<'_>,
) -> Atom {
    let Explorer { engine, rng, creep, .. } = explorer;
    creep.temper(nearest(guide, operand, &engine.store, rng), &engine.store)
}

fn nearest(guide: Option<&Snapshot>, operand: Operand, store: &Store, rng: &mut Rng) -> Atom {
    let Some(value) = guide.and_then(|guide| operand.value_in(guide, store)) else {
        return value_choice::decide_freely(operand, store, rng);
    };
    let (min, max) = (operand.min(store), operand.max(store));
    let width = max.abs_diff(min);
    let choice = match value {
        _ if width < value_choice::FEW_VALUES && operand.contains(store, value) => {
            return operand.equals(value);
        }
        _ if min < value && value <= max => return operand.at_least(value),
        _ if value < min && width >= value_choice::WIDE => ValueChoice::Split,
        _ if value <= min => ValueChoice::Min,
        _ if width >= value_choice::WIDE => ValueChoice::ReverseSplit,
        _ => ValueChoice::Max,
    };
    value_choice::decide(choice, operand, store, rng)
}
