//! Floats in the search. The worker turns to them once the integers are fixed, so no subsolver
//! need know of them. Splitting their box ends in a point, or in the box being abandoned.

mod halving;
mod repeats;

pub(super) use halving::Halving;

use std::rc::Rc;

use super::exchange::Unexplored;
use super::problem::Problem;
use super::space::Space;
use crate::engine::{Atom, Conflict, Engine, Exhausted};
use crate::model::{Constraint, Violation, float_code};
use crate::propagators::{Rest, System};
use repeats::Repeats;

/// The most boxes, abandoned in one run, that later runs are kept out of.
const MAX_ABANDONED: usize = 1_000;
/// Every so many failed tries at finding a point add a split between tries, up to a limit.
const POINT_PATIENCE: u32 = 2;
const MAX_POINT_REST: u32 = 8;

pub(super) struct Floats {
    system: Rc<System>,
    /// The codes of the model's floats in the solution at hand.
    point: Vec<i64>,
    halving: Halving,
    /// From trying to find a point.
    rest: Rest,
    /// Whether the next propagation is to abandon the box, as if it had failed.
    pub(super) is_stuck: bool,
    /// Clauses that keep later runs out of such boxes.
    abandoned: Vec<Box<[Atom]>>,
    repeats: Repeats,
}

impl Floats {
    /// `None` if the model has no floats.
    pub(super) fn new(space: &Space<'_>) -> Option<Self> {
        Some(Self {
            system: Rc::clone(space.bindings.floats.as_ref()?),
            point: Vec::new(),
            halving: Halving::default(),
            rest: Rest::default(),
            is_stuck: false,
            abandoned: Vec::new(),
            repeats: Repeats::default(),
        })
    }

    /// The next decision, or `None` at a solution. A false atom says that the box is stuck.
    pub(super) fn decide(&mut self, space: &mut Space<'_>) -> Option<Atom> {
        if self.runs_away(space) {
            return Some(Atom::FALSE);
        }
        let (system, store) = (&*self.system, &space.engine.store);
        let halving = (!system.finds_optimum()).then(|| self.halving.decide(space)).flatten();
        if let Some(decision) = halving.or_else(|| self.split_shown(space)) {
            return Some(decision);
        }
        if self.rest.skips(POINT_PATIENCE, MAX_POINT_REST, || system.is_straight(store)) {
            return system.split(store);
        }
        let mut split = None;
        if let Some(point) = system.find_point(&mut space.engine) {
            (self.point, self.rest.misses) = (point, 0);
            space.charge((self.point.len() + space.problem.original.constraints.len()) as u64 / 4);
            let original = space.problem.postsolve.solution(&self.values(space));
            split = self.split_at_point(space.problem.original.check(&original).err()?, space);
        }
        split.or_else(|| system.split(&space.engine.store)).or(Some(Atom::FALSE))
    }

    /// Whether the solutions have shown that the cost falls without end.
    fn runs_away(&self, space: &Space<'_>) -> bool {
        space.incumbent.as_ref().is_some_and(|best| best.cost < float_code::of(-float_code::VAST))
            && self.system.is_bottomless(&space.engine.store)
    }

    /// The value of each variable of the model, with the floats at the last point.
    pub(super) fn values(&self, space: &Space<'_>) -> Vec<i64> {
        let mut values = space.least_values();
        for (var, &code) in space.problem.model.floats.iter().zip(&self.point) {
            values[var.index()] = code;
        }
        values
    }

    /// When enumerating: splits a shown float whose values would count as different solutions.
    pub(super) fn split_shown(&self, space: &Space<'_>) -> Option<Atom> {
        space.problem.listed_floats.iter().find_map(|&(var, precision)| {
            let (real, store) = (self.system.real(var.index()), &space.engine.store);
            let range = real.interval(store);
            let half = real.lower_half(store).filter(|_| range.width() > precision)?;
            Some(half.negated_if(range.min == f64::NEG_INFINITY))
        })
    }

    /// When enumerating: notes a solution, and says whether an earlier one is too near it.
    pub(super) fn is_repeat(&mut self, values: &[i64], problem: &Problem<'_>) -> bool {
        !problem.listed_floats.is_empty() && !self.repeats.insert(values, problem)
    }

    /// Cuts at a value that lies in a gap, which intervals and relaxations do not see.
    fn split_at_point(&self, violation: Violation, space: &Space<'_>) -> Option<Atom> {
        let (problem, store) = (space.problem, &space.engine.store);
        let mut suspects = Vec::new();
        if let Violation::Constraint(index) = violation
            && let constraint = &problem.original.constraints[index]
            && !matches!(constraint, Constraint::Float { .. })
        {
            constraint.for_each_var(|var| suspects.push(problem.postsolve.image(var)));
        }
        problem.model.floats.iter().zip(&self.point).find_map(|(var, &code)| {
            let view = Some(self.system.real(var.index())).filter(|real| real.is_float)?.view;
            let cuts = [view.at_least(code), view.at_most(code)];
            let cut = cuts.into_iter().find(|&cut| !store.entails(cut));
            cut.filter(|_| suspects.contains(var) || !store.contains(view, code))
        })
    }

    /// Leaves the box, and with it the later decisions, which did not change it. What may lie in
    /// it is added to `unexplored`.
    #[cold]
    pub(super) fn abandon_box(
        &mut self,
        space: &mut Space<'_>,
        unexplored: Option<&mut Unexplored>,
    ) -> Result<(), Exhausted> {
        self.is_stuck = false;
        let (system, engine) = (&self.system, &mut space.engine);
        let unexplored = unexplored.filter(|_| !system.has_only_ties(engine));
        let is_overflow = system.overflows(&engine.store);
        engine.backtrack(system.last_level(&engine.store).max(engine.scope_depth()));
        let store = &engine.store;
        if let Some(unexplored) = unexplored {
            let least_cost = space.cost.map_or(0, |cost| cost.min(store));
            unexplored.add(Unexplored { least_cost, is_overflow });
        }
        if engine.scope_depth() == 0 && self.abandoned.len() < MAX_ABANDONED {
            self.abandoned.push((1..=store.level()).map(|level| !store.decision(level)).collect());
        }
        engine.refute(store.level())
    }

    /// Call it at the root.
    pub(super) fn exclude_abandoned_boxes(&mut self, engine: &mut Engine) -> Result<(), Conflict> {
        self.abandoned.drain(..).try_for_each(|clause| engine.import(&clause))
    }
}
