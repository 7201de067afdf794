//! The decisions that are ours to make: by VSIDS, and then on whatever is still open.
//!
//! Given a guide, it chooses values as that solution has them (Demirović, Chu and Stuckey,
//! "Solution-based phase saving for CP", 2018).

use fastrand::Rng;

use super::bisection::Bisection;
use super::optimism::Optimism;
use super::value_choice;
use super::variable_order::{VariableOrder, candidate};
use crate::engine::{Atom, Snapshot, Store};
use crate::model::{ValueChoice, VariableChoice};
use crate::propagators::Operand;
use crate::search::options::Learning;
use crate::search::params::Params;
use crate::search::space::Space;

pub(crate) struct DefaultBranching {
    /// Without the objective, which is left until these have had their say.
    shown: VariableOrder,
    rest: VariableOrder,
    bisection: Bisection,
    /// Made when it is first asked for.
    optimism: Option<Optimism>,
}

impl DefaultBranching {
    pub(crate) fn new(space: &mut Space<'_>, params: &Params) -> Self {
        let (problem, model) = (space.problem, &space.problem.model);
        // Where VSIDS cannot steer the search, failure counts do.
        let has_vsids = problem.options.learning != Learning::Off && !problem.enumerates;
        let choice = if has_vsids { VariableChoice::InputOrder } else { VariableChoice::DomWDeg };
        let is_open = |entry: &(Operand, u32)| !entry.0.is_fixed(&space.engine.store);
        let shown = model.shown.iter().filter(|&&var| Some(var) != model.goal.objective());
        let shown = shown.filter(|&&var| !model.is_float(var));
        let shown = shown.map(|&var| candidate(var, space)).filter(is_open).collect();
        let auxiliaries = space.bindings.auxiliaries.iter().map(|&operand| (operand, 0));
        let rest = problem.open_integers().map(|var| candidate(var, space));
        let rest = rest.chain(auxiliaries).filter(is_open).collect();
        Self {
            shown: VariableOrder::new(shown, &[choice], space),
            rest: VariableOrder::new(rest, &[], space),
            bisection: Bisection::new(params.bisect_after),
            optimism: None,
        }
    }

    /// The next decision, unless all integers are fixed. It agrees with `guide` where it can.
    #[inline]
    pub(crate) fn decide(
        &mut self,
        space: &mut Space<'_>,
        guide: Option<&Snapshot>,
    ) -> Option<Atom> {
        let Some(active) = space.engine.most_active().map(|lit| lit.holds()) else {
            return self.decide_in_order(space, guide);
        };
        let truth = guide.and_then(|guide| guide.truth(active, &space.engine.store));
        Some(active.negated_if(truth == Some(false)))
    }

    /// Like [`decide`](Self::decide), but a term of the cost takes its cheap side.
    pub(crate) fn decide_optimistically(
        &mut self,
        space: &mut Space<'_>,
        guide: Option<&Snapshot>,
    ) -> Option<Atom> {
        let decision = self.decide(space, guide)?;
        let Atom::Lit(lit) = decision else { return Some(decision) };
        let optimism = self.optimism.get_or_insert_with(|| Optimism::new(space));
        Some(decision.negated_if(optimism.is_cheap(lit, &space.engine.store) == Some(false)))
    }

    /// Like [`decide`](Self::decide), with the relaxation's last point as its guide.
    pub(crate) fn decide_near_point(&mut self, space: &mut Space<'_>) -> Option<Atom> {
        let decision = self.decide(space, None)?;
        let lp = space.lp.as_ref().map(|lp| lp.borrow());
        let is_favoured = lp.and_then(|lp| lp.favours(decision, &space.engine.store));
        Some(decision.negated_if(is_favoured == Some(false)))
    }

    /// Like [`decide`](Self::decide) without VSIDS, so that shown variables come first.
    pub(crate) fn decide_in_order(
        &mut self,
        space: &mut Space<'_>,
        guide: Option<&Snapshot>,
    ) -> Option<Atom> {
        let shown = self.shown.select(space);
        let Space { engine, rng, cost, problem, .. } = space;
        if let (None, None, Some(cost)) = (shown, guide, *cost)
            && !cost.is_fixed(&engine.store)
            && !problem.model.has_float_objective()
        {
            return Some(value_choice::decide(ValueChoice::Split, cost, &engine.store, rng));
        }
        let operand = shown.or_else(|| self.rest.select(space))?;
        Some(self.decide_on(operand, space, guide))
    }

    /// The decision that takes an open operand to its value in `guide`, or as near as it can get.
    pub(crate) fn decide_on(
        &mut self,
        operand: Operand,
        space: &mut Space<'_>,
        guide: Option<&Snapshot>,
    ) -> Atom {
        let store = &space.engine.store;
        let decision = self.bisection.adjust(nearest(guide, operand, store, &mut space.rng), store);
        space.bindings.vacancies.steer(decision, store)
    }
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
