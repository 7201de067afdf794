//! Solves a neighbourhood as a model of its own, so that a node costs what is free.

use std::sync::Arc;

use super::submodel::Submodel;
use super::subsearch;
use crate::model::{Constraint, Control, Goal, IntSet, Literal, Relation, Strength, Var};
use crate::presolve::Occurrences;
use crate::search::{Halt, Params, Solution, Space, Worker};
use crate::subsolvers::branch_and_cut::BranchAndCut;
use crate::subsolvers::lcg::Lcg;

/// Local branching lets this many variables change, and one in this many more.
const LEAST_CHANGES: usize = 3;
const CHANGED_PART: usize = 12;

/// How the neighbourhood in the engine's scope is to be solved.
pub(super) struct Task<'a> {
    pub(super) start: &'a Solution,
    pub(super) precedences: Vec<Constraint>,
    /// For local branching: the variables of which only a few may change.
    pub(super) counted: &'a [Var],
    /// If there are any, it is their sum that is to fall, and the cost need only not rise.
    pub(super) tie_breakers: &'a [(Vec<(i64, Var)>, i64)],
    /// The `lp_level`. The full relaxation gets branch and cut.
    pub(super) lp_level: u32,
    pub(super) work: u64,
    pub(super) name: &'static str,
}

/// Leaves each solution in `found`. It is exhausted if it gets to the end.
pub(super) fn solve(
    task: Task<'_>,
    occurrences: &Occurrences,
    found: &mut Option<Arc<Solution>>,
    worker: &mut Worker<'_>,
) -> Result<(), Halt> {
    let (space, values) = (&mut worker.space, &task.start.values);
    space.charge(space.problem.check_work() + 4 * task.precedences.len() as u64);
    let mut submodel = Submodel::new(space, occurrences, task.precedences);
    limit_changes(task.counted, values, &mut submodel, space);
    break_ties(task.tie_breakers, values, &mut submodel, space);
    let report = |solution: &[i64], worker: &mut Worker<'_>| {
        let problem = worker.space.problem;
        let values = submodel.extend(solution, &problem.model);
        // A constraint on fixed variables was left out, though its encoding may have had open ones.
        worker.space.charge(problem.check_work());
        if problem.model.check(&values).is_ok() {
            *found = Some(worker.report_values(values, task.name)?);
        }
        Ok(())
    };
    let (model, hint) = (&submodel.model, submodel.restrict(values));
    if task.lp_level == 2 {
        let params = Params { cut_rounds: 5, ..BranchAndCut::PARAMS };
        return subsearch::search::<BranchAndCut>(model, hint, (params, task.work), worker, report);
    }
    let params = Params {
        lp_level: task.lp_level,
        cut_rounds: 0,
        near_miss_share: 2.0,
        luby_unit: 30,
        probing_share: 0.0,
        objective_shaving_share: 0.0,
        variable_shaving_share: 0.0,
        inprocessing_effort: 0.0,
        ..Params::DEFAULT
    };
    subsearch::search::<Lcg>(model, hint, (params, task.work), worker, report)
}

fn limit_changes(vars: &[Var], values: &[i64], submodel: &mut Submodel, space: &Space<'_>) {
    let mut terms = Vec::new();
    for &var in vars {
        let (copy, differs) = (submodel.copy(var, space), submodel.new_var(IntSet::range(0, 1)));
        let control = Control::Iff(!Literal::from(differs));
        submodel.model.constraints.push(Constraint::equation(
            [(1, copy)],
            values[var.index()],
            control,
        ));
        terms.push((1, differs));
    }
    submodel.model.constraints.extend((!vars.is_empty()).then(|| Constraint::Linear {
        terms: terms.into(),
        relation: Relation::Le,
        rhs: (LEAST_CHANGES + vars.len() / CHANGED_PART) as i128,
        control: Control::Always,
        strength: Strength::Default,
    }));
}

/// Minimises the parts of a maximum, with more weight on those that are near the top.
fn break_ties(
    parts: &[(Vec<(i64, Var)>, i64)],
    values: &[i64],
    submodel: &mut Submodel,
    space: &Space<'_>,
) {
    let store = &space.engine.store;
    let height = |(terms, constant): &&(Vec<(i64, Var)>, i64)| {
        terms.iter().fold(*constant, |sum, &(weight, var)| sum + weight * values[var.index()])
    };
    let mut parts: Vec<_> = parts.iter().collect();
    parts.sort_by_key(height);
    let (mut terms, mut now, mut least) = (Vec::new(), 0_i128, 0_i128);
    for (rank, part) in parts.iter().enumerate() {
        let emphasis = 1 + (4 * rank.pow(2) / parts.len().pow(2)) as i64;
        for &(weight, var) in part.0.iter().filter(|term| !space.operand(term.1).is_fixed(store)) {
            let (weight, operand) = (weight * emphasis, space.operand(var));
            now += i128::from(weight) * i128::from(values[var.index()]);
            least += i128::from(weight)
                * i128::from(if weight > 0 { operand.min(store) } else { operand.max(store) });
            terms.push((weight, submodel.copy(var, space)));
        }
    }
    if let (false, Ok(least), Ok(most)) = (parts.is_empty(), least.try_into(), (now - 1).try_into())
    {
        let total = submodel.new_var(IntSet::range(least, i64::max(least, most)));
        terms.push((-1, total));
        submodel.model.constraints.push(Constraint::equation(terms, 0, Control::Always));
        submodel.model.goal = Goal::Minimize(total);
    }
}
