//! Branch and cut (Padberg and Rinaldi, 1991) on the full relaxation, as a MIP solver does it, but
//! on the engine: each node is propagated, and each pruned one leaves a clause.
//!
//! After the work at the `root`, a best-bound `tree` takes turns with the heuristics (`dive`,
//! `pump`, `neighbourhood`) and with clause learning, all on one engine and one pool of cuts.
//! `promise` sets how much of the thread all this gets.

mod dive;
mod neighbourhood;
mod promise;
mod pump;
mod queue;
mod root;
mod tools;
mod tree;

use super::lcg::Lcg;
use super::{Progress, Subsolver};
use crate::propagators::lp::{Effort, Verdict};
use crate::search::{Bandit, Halt, Learning, Params, Problem, Share, Worker};
use promise::Promise;
use root::Root;
use tools::Tools;
use tree::Tree;

/// Until there is a solution, diving gets this many times its share.
const URGENCY: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Activity {
    Dive,
    Pump,
    Neighbourhood,
    Tree,
    Learning,
}

pub(crate) struct BranchAndCut {
    /// `None` until the first step.
    parts: Option<Parts>,
}

struct Parts {
    /// `None` if the model has no relaxation, which leaves only `lcg`.
    root: Option<Root>,
    tree: Tree,
    lcg: Lcg,
    tools: Tools,
    dives: dive::Dives,
    neighbourhoods: neighbourhood::Neighbourhoods,
    activities: Vec<Activity>,
    bandit: Bandit,
    promise: Promise,
    /// That of the incumbent when the root's relaxation was last solved.
    cost_at_root: Option<i64>,
}

impl BranchAndCut {
    /// The learning that goes on beside the tree leaves to `lcg` what needs no relaxation.
    pub(crate) const PARAMS: Params = Params {
        lp_level: 2,
        lp_effort: 8.0,
        focused_share: 0.0,
        chb_share: 0.0,
        wdeg_share: 0.0,
        order_share: 0.0,
        optimistic_share: 0.0,
        annotation_share: 0.3,
        stable_share: 0.5,
        objective_shaving_share: 0.0,
        variable_shaving_share: 0.0,
        inprocessing_effort: 0.0,
        split_terms: 0,
        ..Params::DEFAULT
    };
}

impl Subsolver for BranchAndCut {
    const IS_COMPLETE: bool = true;

    fn suits(problem: &Problem<'_>) -> bool {
        problem.options.learning != Learning::Off
    }

    fn first_share(problem: &Problem<'_>) -> f64 {
        promise::before_solving(&problem.model)
    }

    fn new(_: &mut Worker<'_>) -> Self {
        Self { parts: None }
    }

    fn step(&mut self, worker: &mut Worker<'_>) -> Result<Progress, Halt> {
        let parts = match &mut self.parts {
            Some(parts) => parts,
            None => self.parts.insert(Parts::new(worker)?),
        };
        let progress = parts.step(worker)?;
        worker.share_factor = match &parts.root {
            Some(root) => parts.promise.review(
                root.bound().max(parts.tree.estimate()),
                root.is_done(),
                worker,
            ),
            None => promise::NONE,
        };
        Ok(progress)
    }
}

impl Parts {
    fn new(worker: &mut Worker<'_>) -> Result<Self, Halt> {
        let has_relaxation = worker.relax()?;
        let (params, optimises) = (worker.params, worker.space.problem.optimises());
        let shares = [
            (Activity::Dive, params.dive_share, 0.3),
            (Activity::Pump, params.pump_share, 0.0),
            (Activity::Neighbourhood, params.rins_share, 0.6),
            (Activity::Tree, params.tree_share * if optimises { 1.0 } else { 0.2 }, 0.0),
            (Activity::Learning, params.learning_share.max(1e-3), 0.6),
        ];
        let (mut activities, mut bandit) = (Vec::new(), Bandit::default());
        for (activity, least, bonus) in shares.into_iter().filter(|share| share.1 > 0.0) {
            activities.push(activity);
            bandit.add(Share { least, bonus }, 0);
        }
        let mut lcg = Lcg::new(worker);
        if has_relaxation {
            lcg.add_lp_modes(&params);
        }
        Ok(Self {
            root: has_relaxation.then(Root::default),
            tree: Tree::default(),
            lcg,
            tools: Tools::new(worker),
            dives: dive::Dives::default(),
            neighbourhoods: neighbourhood::Neighbourhoods::default(),
            activities,
            bandit,
            promise: Promise::new(worker),
            cost_at_root: None,
        })
    }

    fn step(&mut self, worker: &mut Worker<'_>) -> Result<Progress, Halt> {
        let Some(root) = &mut self.root else { return self.lcg.search(worker) };
        worker.space.set_effort(Effort::Full);
        if !root.is_done() {
            return root.step(&mut self.dives, &mut self.tools, worker).map(Progress::improved_if);
        }
        let cost = worker.space.incumbent.as_ref().map(|best| best.cost);
        let has_incumbent = cost.is_some();
        let is_ready = |index: usize| self.activities[index] != Activity::Pump || !has_incumbent;
        let index = self.bandit.next(is_ready).expect("learning is always ready");
        // The way back to the root's basis can be long. A better incumbent lets it fix more columns.
        let needs_root = cost != self.cost_at_root
            || matches!(self.activities[index], Activity::Dive | Activity::Pump);
        worker.space.set_effort(if needs_root { Effort::Full } else { Effort::Asleep });
        worker.restart()?;
        worker.space.set_effort(Effort::Full);
        if needs_root && worker.space.lp_verdict() == Verdict::Unfinished {
            return Ok(Progress::Unchanged);
        }
        self.cost_at_root = cost;
        if root.has_shrunk(worker) {
            self.tree.replant();
            return Ok(Progress::Unchanged);
        }
        let start = worker.space.engine.work();
        let has_won = match self.activities[index] {
            Activity::Dive => self.dives.dive(&mut self.tools, worker)?,
            Activity::Pump => pump::pump(&mut self.tools, worker)?,
            Activity::Neighbourhood => self.neighbourhoods.search(&mut self.tools, worker)?,
            Activity::Tree => self.tree.search(&mut self.tools, worker)?,
            Activity::Learning => self.lcg.search(worker)? == Progress::Improved,
        };
        let is_urgent = !has_incumbent && self.activities[index] == Activity::Dive;
        let work = (worker.space.engine.work() - start) / if is_urgent { URGENCY } else { 1 };
        self.bandit.record(index, work, has_won);
        Ok(Progress::improved_if(has_won))
    }
}
