//! The decisions that the model's annotation asks for.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::floats::FloatSearch;
use super::sets::SetSearch;
use super::value_choice;
use super::variable_order::{VariableOrder, candidate};
use crate::encode::Scope;
use crate::engine::{Atom, Cell};
use crate::model::{Chooser, Search, SearchPhase, ValueChoice, Var};
use crate::propagators::Operand;
use crate::search::space::Space;
use crate::tuning::large::SEARCHES;

enum Step {
    Phase(VariableOrder, ValueChoice),
    Sets(SetSearch),
    Floats(FloatSearch),
    Custom(Arc<dyn Chooser>, Scope),
    Priority {
        delegates: VariableOrder,
        /// Each with all the variables that it has to fix.
        branches: Vec<(Vec<Operand>, Vec<Step>)>,
        /// The index of the branch that is running, or one that no branch has.
        current: Cell,
    },
}

pub(crate) struct Annotation {
    steps: Vec<Step>,
    /// In a long sequence: how many of the first steps have fixed all their variables.
    finished: Option<Cell>,
    /// The variables whose bounds are invented.
    unbounded: FxHashSet<Operand>,
}

impl Annotation {
    pub(crate) fn new(space: &mut Space<'_>) -> Self {
        let problem = space.problem;
        let steps = steps(&problem.model.plan.search, space);
        Self {
            finished: SEARCHES.is_passed_by(steps.len()).then(|| space.engine.store.cells.add([0])),
            steps,
            unbounded: problem.postsolve.unbounded.iter().map(|&var| space.operand(var)).collect(),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// The next decision, unless the annotation's variables are all fixed.
    #[inline]
    pub(crate) fn decide(&mut self, space: &mut Space<'_>) -> Option<Atom> {
        let Some(finished) = self.finished else {
            return decide(&mut self.steps, &self.unbounded, space);
        };
        let mut first = space.engine.store.cells.get(finished) as usize;
        while let Some(step @ (Step::Phase(..) | Step::Sets(_))) = self.steps.get_mut(first) {
            if let Some(decision) = decide(std::slice::from_mut(step), &self.unbounded, space) {
                return Some(decision);
            }
            first += 1;
            space.engine.store.cells.set(finished, first as i64);
        }
        decide(&mut self.steps[first..], &self.unbounded, space)
    }
}

fn steps(searches: &[Search], space: &mut Space<'_>) -> Vec<Step> {
    let step = |search: &Search| match search {
        Search::Phase(phase) => {
            let entries = phase_entries(phase, space);
            Step::Phase(
                VariableOrder::new(entries, &phase.variable_choices, space),
                phase.value_choice,
            )
        }
        Search::Sets(sets, phase) => {
            Step::Sets(SetSearch::new(sets, &phase.variable_choices, phase.value_choice, space))
        }
        Search::Floats { phase, precision } => {
            Step::Floats(FloatSearch::new(phase, *precision, space))
        }
        Search::Custom(custom) => {
            Step::Custom(Arc::clone(&custom.code), Scope::new(custom, |var| space.operand(var)))
        }
        Search::Priority { choices, branches } => {
            let delegates = branches.iter().map(|branch| candidate(branch.0, space)).collect();
            let delegates = VariableOrder::new(delegates, choices, space);
            let current = space.engine.store.cells.add([i64::MAX]);
            let branch = |(_, searches): &(Var, Vec<Search>)| {
                let mut operands = Vec::new();
                let is_integer = |var| !space.problem.model.is_float(var);
                let mut collect =
                    |var| operands.extend(is_integer(var).then(|| space.operand(var)));
                searches.iter().for_each(|search| search.for_each_var(&mut collect));
                (operands, steps(searches, space))
            };
            Step::Priority { delegates, branches: branches.iter().map(branch).collect(), current }
        }
    };
    searches.iter().map(step).collect()
}

fn phase_entries(phase: &SearchPhase, space: &Space<'_>) -> Vec<(Operand, u32)> {
    let entries = phase.vars.chunks(1 + usize::from(phase.is_paired)).flat_map(|parts| {
        let parts: SmallVec<[_; 2]> = parts.iter().map(|&var| candidate(var, space)).collect();
        let [first, second] = parts[..] else { return parts };
        let code = space.bindings.pairs.code([first.0, second.0]);
        code.map_or(parts, |code| smallvec![(code, first.1 + second.1)])
    });
    entries.filter(|entry| !entry.0.is_fixed(&space.engine.store)).collect()
}

#[inline]
fn decide(
    steps: &mut [Step],
    unbounded: &FxHashSet<Operand>,
    space: &mut Space<'_>,
) -> Option<Atom> {
    steps.iter_mut().find_map(|step| match step {
        Step::Phase(phase, choice) => {
            let (operand, store) = (phase.select(space)?, &space.engine.store);
            let rein = unbounded.contains(&operand).then(|| value_choice::rein_in(operand, store));
            rein.flatten().or_else(|| {
                let decision = value_choice::decide(*choice, operand, store, &mut space.rng);
                Some(space.bindings.vacancies.steer(decision, store))
            })
        }
        Step::Sets(phase) => phase.decide(space),
        Step::Floats(phase) => phase.decide(space),
        Step::Custom(code, scope) => {
            code.decide(&scope.read(&space.engine.store)).map(|fact| scope.atom(fact))
        }
        Step::Priority { delegates, branches, current } => {
            let store = &space.engine.store;
            let is_unfinished = |index: &usize| {
                branches
                    .get(*index)
                    .is_some_and(|branch| branch.0.iter().any(|var| !var.is_fixed(store)))
            };
            let mut index = store.cells.get(*current) as usize;
            if !is_unfinished(&index) {
                let unfinished: Vec<usize> = (0..branches.len()).filter(is_unfinished).collect();
                unfinished.first()?;
                index = delegates.select_among(&unfinished, space);
                space.engine.store.cells.set(*current, index as i64);
            }
            decide(&mut branches[index].1, unbounded, space)
        }
    })
}
