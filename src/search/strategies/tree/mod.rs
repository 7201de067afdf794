//! One depth-first search, which threads share by giving away subtrees.

mod enumeration;
mod symmetry;
mod throttle;

use super::Strategy;
use crate::engine::{Atom, Lessons};
use crate::search::Learning;
use crate::search::branching::{Annotation, Fallback, Sightings, WarmStart, split_shown};
use crate::search::explorer::{Explorer, Halt};
use crate::tuning::search::WARM_START_FAILURES;
use enumeration::Enumeration;
use symmetry::Symmetries;
use throttle::Throttle;

pub(super) struct Tree {
    warm_start: Option<WarmStart>,
    annotation: Annotation,
    fallback: Fallback,
    enumeration: Option<Enumeration>,
    /// When enumerating floats.
    sightings: Option<Sightings>,
    symmetries: Option<Symmetries>,
    /// `None` if learning stays as it is.
    throttle: Option<Throttle>,
}

impl Tree {
    pub(super) fn new(explorer: &mut Explorer<'_>) -> Self {
        let problem = explorer.problem;
        let shown = problem.model.shown.iter().filter(|&&var| !problem.model.is_float(var));
        let shown = shown.map(|&var| explorer.operand(var)).collect();
        let symmetries = Symmetries::new(explorer);
        // What symmetry rules out has no reason to learn from.
        if symmetries.is_some() {
            explorer.engine.set_learning(false);
        }
        let can_pause = problem.options.learning == Learning::Auto && symmetries.is_none();
        Self {
            warm_start: WarmStart::new(explorer),
            annotation: Annotation::new(explorer),
            fallback: Fallback::new(explorer),
            enumeration: problem
                .enumerates
                .then(|| Enumeration::new(shown, &mut explorer.engine.store)),
            sightings: (!problem.listed_floats.is_empty()).then(Sightings::default),
            symmetries,
            throttle: can_pause.then(Throttle::new),
        }
    }

    /// Searches the engine's scope to its end, which is an error like any other end.
    fn search(&mut self, explorer: &mut Explorer<'_>) -> Result<bool, Halt> {
        loop {
            if let Some(symmetries) = &mut self.symmetries {
                symmetries.prune(&mut explorer.engine)?;
            }
            if !explorer.propagate()? {
                continue;
            }
            let (engine, failures) = (&mut explorer.engine, explorer.statistics.failures);
            if self.warm_start.take_if(|_| failures >= WARM_START_FAILURES).is_some()
                && engine.store.is_learning()
            {
                engine.restart();
                continue;
            }
            if let (Some(throttle), None) = (&mut self.throttle, &self.warm_start) {
                throttle.review(failures, engine);
            }
            explorer.tidy();
            let must_show = self.enumeration.as_mut().is_some_and(|enumeration| {
                enumeration.after_backtrack(explorer.engine.store.level());
                self.sightings.is_some() && split_shown(explorer).is_some()
                    || !enumeration.is_settled(&mut explorer.engine.store)
            });
            self.share_work(explorer);
            let Some(decision) = self.choose(explorer, must_show) else {
                self.leave_solution(explorer)?;
                continue;
            };
            let store = &explorer.engine.store;
            if let Some(enumeration) = &mut self.enumeration {
                enumeration.before_decision(decision, store.level());
            }
            if let Some(symmetries) = &mut self.symmetries {
                symmetries.before_decision(decision, store);
            }
            explorer.decide(decision);
        }
    }

    /// With `must_show`, it departs from the annotation only for shown variables.
    #[inline]
    fn choose(&mut self, explorer: &mut Explorer<'_>, must_show: bool) -> Option<Atom> {
        let hint = self.warm_start.as_ref().and_then(|warm_start| warm_start.decide(explorer));
        hint.or_else(|| self.annotation.decide(explorer)).or_else(|| {
            if must_show {
                self.fallback.decide_in_order(explorer, None)
            } else {
                self.fallback.decide(explorer, None)
            }
        })
    }

    /// Gives the largest subtree that is left to a thread that has none.
    #[inline]
    fn share_work(&self, explorer: &mut Explorer<'_>) {
        let depth = explorer.engine.scope_depth();
        if explorer.link.is_job_wanted
            && explorer.engine.store.level() > depth
            && self
                .enumeration
                .as_ref()
                .is_none_or(|enumeration| enumeration.can_split_after(depth))
        {
            explorer.link.give_job(explorer.engine.cede());
        }
    }

    fn leave_solution(&mut self, explorer: &mut Explorer<'_>) -> Result<(), Halt> {
        self.warm_start = None;
        let is_new = match (&mut self.sightings, &mut self.enumeration) {
            (Some(sightings), _) => sightings.add(explorer),
            (_, enumeration) => {
                enumeration.as_mut().is_none_or(|seen| seen.is_new(&explorer.engine.store))
            }
        };
        if is_new {
            explorer.report_solution("depth first")?;
        }
        let engine = &mut explorer.engine;
        match &self.enumeration {
            Some(enumeration) => engine.refute(enumeration.settled_level())?,
            // The learnt clauses remember where the search has been.
            None if engine.store.is_learning() => engine.restart(),
            // The box may hold a better point still.
            None if explorer.bindings.floats.is_some() => {}
            None => engine.refute(engine.store.level())?,
        }
        Ok(())
    }
}

impl Strategy for Tree {
    fn episode(&mut self, explorer: &mut Explorer<'_>) -> Result<bool, Halt> {
        if !explorer.link.has_other_threads() {
            explorer.link.take_job()?;
            explorer.exchange()?;
            return self.search(explorer);
        }
        let job = explorer.link.take_job()?;
        explorer.engine.return_to_root();
        explorer.restart()?;
        if let Some(enumeration) = &mut self.enumeration {
            enumeration.after_backtrack(0);
        }
        explorer.engine.enter_scope(Lessons::General);
        let is_possible = job.into_iter().all(|atom| explorer.engine.confine(atom).is_ok());
        match is_possible.then(|| self.search(explorer)) {
            None | Some(Err(Halt::Exhausted)) => {}
            Some(other) => return other,
        }
        explorer.exchange()?;
        explorer.link.finish_job();
        Ok(false)
    }
}
