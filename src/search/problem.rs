//! What all the workers of a search read, and none writes.

use std::sync::OnceLock;

use super::exchange::Solution;
use super::halt::SolveError;
use super::objective_sum::{WeightedSum, objective_sum};
use super::options::Options;
use super::params::Params;
use crate::encode::SharedTables;
use crate::model::{Goal, Model, Search, Var, Violation};
use crate::presolve::{self, Postsolve, Settings};

/// The work of building an engine: for each variable and constraint, and each mention of a variable.
const ITEM_WORK: u64 = 6;
const MENTION_WORK: u64 = 2;

pub(crate) struct Problem<'m> {
    /// The presolved model. Workers know only its variables.
    pub(crate) model: Model,
    pub(crate) options: &'m Options,
    pub(super) original: &'m Model,
    pub(crate) postsolve: Postsolve,
    pub(super) tables: SharedTables,
    /// By variable: the number of constraints on it.
    pub(crate) degrees: Vec<u32>,
    /// Whether the search goes on after a solution, for one that is no better.
    pub(crate) enumerates: bool,
    /// If it does: the shown floats, each with the least difference that makes a new solution.
    pub(crate) listed_floats: Vec<(Var, f64)>,
    /// Nothing may cut it off, until a solution as good has been found.
    pub(crate) known_solution: Option<Solution>,
    objective_sum: OnceLock<Option<WeightedSum>>,
}

impl<'m> Problem<'m> {
    pub(crate) fn new(original: &'m Model, options: &'m Options) -> Result<Self, SolveError> {
        let enumerates = options.enumerate && original.goal == Goal::Satisfy;
        let settings = presolve_settings(options, enumerates);
        let (model, postsolve) = presolve::presolve(original.clone(), &settings);
        let mut degrees = vec![0; model.domains.len()];
        for constraint in &model.constraints {
            constraint.for_each_var(|var| degrees[var.index()] += 1);
        }
        let listed = model.shown.iter().filter(|&&var| enumerates && model.is_float(var));
        let listed_floats = listed.map(|&var| (var, precision(&model, var, options))).collect();
        let mut problem = Self {
            tables: SharedTables::new(&model),
            model,
            options,
            original,
            postsolve,
            degrees,
            enumerates,
            listed_floats,
            known_solution: None,
            objective_sum: OnceLock::new(),
        };
        problem.known_solution = problem.presolve_known_solution(&settings)?;
        Ok(problem)
    }

    /// A sum of several terms that the cost is, or that it has to cover.
    pub(crate) fn objective_sum(&self) -> Option<&WeightedSum> {
        let may_bound =
            || Params::DEFAULT.overridden(Some("core"), &self.options.params).core_bounding_sums;
        self.objective_sum.get_or_init(|| objective_sum(&self.model, may_bound())).as_ref()
    }

    fn presolve_known_solution(&self, settings: &Settings) -> Result<Option<Solution>, SolveError> {
        let (Model { domains, floats, plan, .. }, original) = (self.original, self.original);
        // A model that was derived from the user's, as for a later goal, need not have it.
        let is_solution =
            |values: &&[i64]| values.len() == domains.len() && original.check(values).is_ok();
        let known = self.options.known_solution.as_deref().filter(|_| cfg!(debug_assertions));
        let Some(values) = known.filter(is_solution) else { return Ok(None) };
        let values = presolve::carry_solution(original, settings, values).map_err(|rule| {
            SolveError::lost_solution(None, &format!("the presolve rule `{rule}`"))
        })?;
        // Floats hold only within a tolerance, and these annotations give up solutions by design.
        if !floats.is_empty() || !plan.hooks.is_empty() || !plan.symmetries.is_empty() {
            log::warn!("with floats, on_restart or symmetries, only presolve is checked");
            return Ok(None);
        }
        self.solution(values, "").map(Some)
    }

    /// Postsolves `values`, and checks them against the model as it was given.
    pub(super) fn solution(
        &self,
        values: Vec<i64>,
        heuristic: &'static str,
    ) -> Result<Solution, SolveError> {
        let original = self.postsolve.solution(&values);
        self.original.check(&original).map_err(|violation| {
            let (constraint, subject) = match violation {
                Violation::Constraint(index) => (Some(index), "this constraint"),
                Violation::Domain(_) => (None, "a variable's domain"),
            };
            let cause = format!("internal error: a solution breaks {subject}; please report this");
            SolveError { constraint, cause }
        })?;
        let goal = self.model.goal;
        let cost = goal.objective().map_or(0, |var| goal.orient(values[var.index()]));
        Ok(Solution { values, original, cost, cutoff: self.cutoff(cost), heuristic })
    }

    /// Whether independent parts may be solved apart, and then fixed.
    pub(crate) fn may_split(&self) -> bool {
        let (Model { plan, floats, .. }, options) = (&self.model, self.options);
        let params = Params::DEFAULT.overridden(None, &options.params);
        let is_steered = !options.free && !plan.search.is_empty()
            || !plan.hooks.is_empty()
            || !plan.warm_start.is_empty()
            || !plan.symmetries.is_empty()
            || !options.subsolvers.is_empty();
        let is_watched = options.inspector.is_some() || options.known_solution.is_some();
        params.presolve_parts
            && params.presolve_effort > 0.0
            && !(self.enumerates || is_steered || is_watched)
            && floats.is_empty()
            && self.postsolve.unbounded.is_empty()
            && self.model.domains.iter().all(|domain| !domain.is_empty())
    }

    /// The work of building an engine.
    pub(crate) fn build_work(&self) -> u64 {
        ITEM_WORK * (self.model.domains.len() + self.model.constraints.len()) as u64
            + MENTION_WORK * self.degrees.iter().copied().map(u64::from).sum::<u64>()
    }

    /// The work of postsolving and checking a solution.
    pub(crate) fn check_work(&self) -> u64 {
        (self.model.domains.len() + self.original.constraints.len()) as u64 / 4
    }

    pub(crate) fn optimises(&self) -> bool {
        self.model.goal != Goal::Satisfy
    }

    /// The open roots that are not floats.
    pub(crate) fn open_integers(&self) -> impl Iterator<Item = Var> {
        self.model.open_roots().filter(|&var| !self.model.is_float(var))
    }

    /// The least cost that does not count as better than `cost`.
    pub(crate) fn cutoff(&self, cost: i64) -> i64 {
        if self.model.has_float_objective() {
            self.options.tolerances.step(cost, -1) + 1
        } else {
            cost
        }
    }

    /// The variables that the modeller seems to think of as the choices to make: the first of
    /// these lists that has two open ones. Each is an open root, and comes once.
    pub(crate) fn decision_vars(&self) -> Vec<Var> {
        let model @ Model { plan, shown, goal, .. } = &self.model;
        let mut annotated = Vec::new();
        plan.search.iter().for_each(|search| search.for_each_var(&mut |var| annotated.push(var)));
        let reconstructed = plan.reconstruction.iter().flat_map(|plan| plan.vars.clone()).collect();
        let objective = goal.objective().and_then(|var| model.open_root(var));
        let roots = |vars: Vec<Var>| {
            let mut is_taken = vec![false; self.degrees.len()];
            let integers = vars.into_iter().filter(|&var| !model.is_float(var));
            let roots = integers.filter_map(|var| model.open_root(var));
            let is_new = |root: &Var| !std::mem::replace(&mut is_taken[root.index()], true);
            roots.filter(|&root| Some(root) != objective).filter(is_new).collect::<Vec<_>>()
        };
        let lists = [reconstructed, annotated, shown.clone(), model.vars().collect()];
        lists.into_iter().map(roots).find(|roots| roots.len() > 1).unwrap_or_default()
    }
}

fn presolve_settings(options: &Options, enumerates: bool) -> Settings {
    let params = Params::DEFAULT.overridden(None, &options.params);
    let seconds = options.time_limit.map_or(f64::INFINITY, |limit| limit.as_secs_f64() / 10.0);
    Settings {
        skipped: params.skipped_rules().chain(options.skipped_rules.iter().copied()).collect(),
        enumerates,
        is_free: options.free,
        is_followed: options.known_solution.is_some(),
        effort: params.presolve_effort,
        max_steps: options
            .presolve_steps
            .unwrap_or(Settings::ALL.max_steps.min((seconds * Settings::STEPS_PER_SECOND) as u64)),
    }
}

/// The precision that a `float_search` on `var` asks for, or else the user's.
fn precision(model: &Model, var: Var, options: &Options) -> f64 {
    let asked = model.plan.search.iter().find_map(|search| match search {
        Search::Floats { phase, precision } if phase.vars.contains(&var) => Some(*precision),
        _ => None,
    });
    asked.unwrap_or(options.tolerances.precision)
}
