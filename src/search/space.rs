//! An engine with the problem posted on it. It is all that a branching heuristic gets to see.

use std::sync::Arc;

use fastrand::Rng;

use super::counts::Counts;
use super::exchange::Solution;
use super::halt::{Halt, SolveError};
use super::problem::Problem;
use super::scores::Scores;
use crate::encode::{self, Bindings, Encoding};
use crate::engine::{Atom, Engine};
use crate::model::{Bound, Fact, Goal, Var, float_code};
use crate::propagators::Operand;
use crate::propagators::lp::{Effort, SharedLp, Verdict};

pub(crate) struct Space<'a> {
    pub(crate) problem: &'a Problem<'a>,
    pub(crate) engine: Engine,
    pub(crate) bindings: Bindings,
    /// The objective, negated if need be so that less is better.
    pub(crate) cost: Option<Operand>,
    /// The best solution that this worker has heard of, when optimising.
    pub(crate) incumbent: Option<Arc<Solution>>,
    /// The linear relaxation, if the worker has built one.
    pub(crate) lp: Option<SharedLp>,
    pub(crate) scores: Scores,
    pub(crate) rng: Rng,
    pub(crate) counts: Counts,
}

/// Posts the problem on a new engine. It is exhausted if that already leaves no solution.
pub(super) fn post(
    problem: &Problem<'_>,
    encoding: Encoding,
    engine: &mut Engine,
) -> Result<Bindings, Halt> {
    let posted = encode::post(&problem.model, &problem.tables, encoding, engine);
    let bindings = posted.map_err(|refusal| SolveError {
        constraint: Some(problem.postsolve.origin(refusal.constraint)),
        cause: format!("this constraint is too large: {}", refusal.cause),
    })?;
    bindings.ok_or(Halt::Exhausted)
}

impl<'a> Space<'a> {
    /// `bindings` are those that [`post`] gave for `engine`.
    pub(super) fn new(
        problem: &'a Problem<'a>,
        engine: Engine,
        bindings: Bindings,
        seed: u64,
    ) -> Self {
        let cost = match problem.model.goal {
            Goal::Satisfy => None,
            Goal::Minimize(var) => Some(bindings.operands[var.index()]),
            Goal::Maximize(var) => Some(-bindings.operands[var.index()]),
        };
        let counts = Counts {
            // Each kind has one constant.
            int_variables: engine.store.int_count() as u64 - 1,
            bool_variables: engine.store.bool_count() as u64 - 1,
            propagators: engine.propagator_count() as u64,
            ..Counts::default()
        };
        let (scores, rng) = (Scores::default(), Rng::with_seed(seed));
        Self { problem, engine, bindings, cost, incumbent: None, lp: None, scores, rng, counts }
    }

    /// What stands for a variable of the model.
    #[inline]
    pub(crate) fn operand(&self, var: Var) -> Operand {
        self.bindings.operands[var.index()]
    }

    pub(super) fn atom(&self, Fact { var, bound, value }: Fact) -> Atom {
        match bound {
            Bound::AtLeast => self.operand(var).at_least(value),
            Bound::AtMost => self.operand(var).at_most(value),
            Bound::Equal => self.operand(var).equals(value),
            Bound::Unequal => self.operand(var).differs(value),
        }
    }

    /// The atom that says that the cost is below `limit`. Without an objective the cost is zero.
    #[inline]
    pub(crate) fn cheaper_than(&self, limit: i64) -> Atom {
        self.cost.map_or(Atom::TRUE.negated_if(limit <= 0), |cost| !cost.at_least(limit))
    }

    /// The number that a cost stands for, which for a float is not its code.
    pub(crate) fn real_cost(&self, cost: i64) -> f64 {
        if self.problem.model.has_float_objective() {
            float_code::floor(cost.clamp(-float_code::BEYOND, float_code::BEYOND))
        } else {
            cost as f64
        }
    }

    pub(crate) fn set_effort(&mut self, effort: Effort) {
        self.lp.iter().for_each(|lp| lp.borrow_mut().set_effort(effort));
    }

    /// What the relaxation made of the last fixpoint.
    pub(crate) fn lp_verdict(&self) -> Verdict {
        self.lp.as_ref().map_or(Verdict::Failed, |lp| lp.borrow().verdict())
    }

    /// Whether `atom` is neither true nor false, so that it can be a decision.
    #[inline]
    pub(crate) fn is_open(&self, atom: Atom) -> bool {
        !self.engine.store.entails(atom) && !self.engine.store.entails(!atom)
    }

    /// Counts work that was done outside the engine, in the units of [`Engine::work`].
    #[inline]
    pub(crate) fn charge(&mut self, work: u64) {
        self.engine.counters.other_work += work;
    }

    /// By variable of the model: its least value.
    pub(crate) fn least_values(&self) -> Vec<i64> {
        self.bindings.operands.iter().map(|operand| operand.min(&self.engine.store)).collect()
    }
}
