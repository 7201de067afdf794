//! Best-bound search with plunging (Achterberg, "Constraint Integer Programming", 2007, chapter 6).
//!
//! A node is a list of assumptions. It is closed only when the engine refutes them, or has proved
//! a bound that the incumbent meets. The least bound of the open nodes holds for the whole problem.

use super::queue::{Node, Queue};
use super::tools::Tools;
use crate::engine::Atom;
use crate::propagators::lp::{Effort, Verdict};
use crate::search::branching::{Branch, Reading};
use crate::search::{Halt, Outcome, Space, Worker};

/// The failures allowed for extending a whole point to a solution.
const COMPLETION_FAILURES: u64 = 20;
/// A plunge ends after this many nodes, and this part of all the nodes so far.
const PLUNGE_NODES: u64 = 100;
const PLUNGE_FRACTION: u64 = 10;

pub(super) struct Tree {
    queue: Queue,
    /// What it has proved of the cost.
    bound: i64,
    nodes: u64,
    /// The count of nodes at which the plunge ends.
    plunge_end: u64,
}

impl Default for Tree {
    fn default() -> Self {
        let mut tree = Self { queue: Queue::default(), bound: i64::MIN, nodes: 0, plunge_end: 0 };
        tree.replant();
        tree
    }
}

impl Tree {
    /// Starts again from the root, with what has been learnt.
    pub(super) fn replant(&mut self) {
        self.queue = Queue::default();
        self.queue.push(Node::root(self.bound));
    }

    /// The least cost that the simplex allows in any open node.
    pub(super) fn estimate(&self) -> f64 {
        self.queue.estimate()
    }

    /// Visits nodes for a turn, or up to a solution. It says whether it found one.
    pub(super) fn search(
        &mut self,
        tools: &mut Tools,
        worker: &mut Worker<'_>,
    ) -> Result<bool, Halt> {
        let end = worker.space.engine.work() + worker.params.turn_work;
        let mut is_solved = false;
        while !is_solved && worker.space.engine.work() < end {
            if self.nodes >= self.plunge_end && worker.space.incumbent.is_some() {
                self.queue.surface();
                self.plunge_end = self.nodes + PLUNGE_NODES + self.nodes / PLUNGE_FRACTION;
            }
            let incumbent = worker.space.incumbent.as_ref();
            let cutoff = incumbent.map_or(i64::MAX, |best| best.cutoff);
            let reach = incumbent.map_or(f64::INFINITY, |best| worker.space.real_cost(best.cutoff));
            let node = self.queue.pop(reach, worker.params.plunge_reach).ok_or(Halt::Exhausted)?;
            worker.space.charge(4 + node.path.len() as u64 / 4);
            if node.bound < cutoff {
                self.nodes += 1;
                is_solved = self.visit(node, tools, worker)?;
            }
        }
        self.bound = self.bound.max(self.queue.bound().ok_or(Halt::Exhausted)?);
        worker.space.engine.return_to_root();
        if worker.space.cost.is_some() {
            let proved = !worker.space.cheaper_than(self.bound);
            worker.space.engine.require(proved)?;
        }
        Ok(is_solved)
    }

    /// Closes a node, splits it, or puts it back. It says whether it found a solution there.
    fn visit(
        &mut self,
        mut node: Node,
        tools: &mut Tools,
        worker: &mut Worker<'_>,
    ) -> Result<bool, Halt> {
        let is_open = enter(&node.path, worker)?;
        let (verdict, space) = (worker.space.lp_verdict(), &mut worker.space);
        let cost =
            space.lp.as_ref().map(|lp| lp.borrow().cost()).filter(|_| verdict == Verdict::Optimal);
        if let Some(origin) = node.origin.take_if(|_| !is_open || verdict != Verdict::Unfinished) {
            tools.pseudo_costs.observe(origin, cost.filter(|_| is_open));
        }
        if !is_open {
            return Ok(false);
        }
        node.bound =
            node.bound.max(space.cost.map_or(i64::MIN, |cost| cost.min(&space.engine.store)));
        node.estimate = cost.unwrap_or(node.estimate);
        match (verdict, tools.rounding.read(space)) {
            (Verdict::Unfinished, _) => self.queue.push(node),
            // A proof may succeed once an incumbent has bounded more columns.
            (Verdict::Hopeless, _) if !node.was_postponed => {
                self.queue.push(Node { estimate: f64::INFINITY, was_postponed: true, ..node });
            }
            (_, Reading::Fractional(columns)) => {
                let [first, second] = tools.pseudo_costs.split(columns, space);
                self.queue.push(child(&node, second));
                self.queue.push(child(&node, first));
                if let (true, Some(lp)) = (tools.sample.is_empty(), &space.lp) {
                    tools.sample.extend(lp.borrow().columns());
                }
            }
            (_, Reading::Whole(next)) => return self.complete(node, next, tools, worker),
            (_, Reading::None) => return self.complete(node, None, tools, worker),
        }
        Ok(false)
    }

    /// Looks for a solution at a node where the relaxation has nothing to branch on.
    fn complete(
        &mut self,
        node: Node,
        first_decision: Option<Atom>,
        tools: &mut Tools,
        worker: &mut Worker<'_>,
    ) -> Result<bool, Halt> {
        first_decision.into_iter().for_each(|decision| worker.decide(decision));
        let outcome = tools.descend(
            "tree",
            &node.path,
            COMPLETION_FAILURES,
            worker,
            |columns, costs, space| costs.decide(columns, space),
        )?;
        match outcome {
            Outcome::Refuted(_) => {}
            Outcome::Solved => self.queue.push(node),
            Outcome::Undecided if !enter(&node.path, worker)? => {}
            Outcome::Undecided => match tools.default.decide_near_point(&mut worker.space) {
                Some(decision) => {
                    let decision = worker.space.engine.store.plain(decision);
                    self.queue.push(node.child(!decision));
                    self.queue.push(node.child(decision));
                }
                // Only floats are left, and the clauses keep what has been learnt about them.
                None => self.queue.push(node),
            },
        }
        Ok(outcome == Outcome::Solved)
    }
}

fn child(parent: &Node, branch: Branch) -> Node {
    Node { origin: Some(branch), was_postponed: false, ..parent.child(branch.decision) }
}

/// Takes the engine to the node with this `path`, and says whether that is still open. The
/// relaxation sleeps on the way.
fn enter(path: &[Atom], worker: &mut Worker<'_>) -> Result<bool, Halt> {
    let shared = shared_levels(path, &worker.space);
    worker.space.engine.backtrack(shared);
    loop {
        worker.space.set_effort(Effort::Asleep);
        let outcome = worker.run_while(
            path,
            |_| None,
            |space| !path.iter().rev().all(|&atom| space.engine.store.entails(atom)),
        );
        worker.space.set_effort(Effort::Full);
        if outcome? != Outcome::Undecided {
            return Ok(false);
        }
        if worker.propagate()? {
            return Ok(true);
        }
    }
}

/// How many of the engine's decisions, from the first, are on the `path`.
fn shared_levels(path: &[Atom], space: &Space<'_>) -> u32 {
    let (store, mut rest) = (&space.engine.store, path.iter());
    let levels = (1..=store.level()).map(|level| store.decision(level));
    levels.take_while(|&decision| rest.any(|&atom| store.plain(atom) == decision)).count() as u32
}
