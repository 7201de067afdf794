//! When to look for cuts: in rounds at the root until the bound stalls, and now and then in the tree.

/// The root's rounds end once the last few have together brought less than this part of what all
/// have brought, or all have taken this many steps.
const WINDOW: usize = 4;
const MIN_GAIN: f64 = 0.01;
const MAX_ROOT_STEPS: u64 = 100_000_000;
/// Separation in the tree gets this part of the steps of solving.
const TREE_RATE: f64 = 0.1;
const USELESS_PENALTY: u64 = 4;

#[derive(Debug, Default)]
pub(super) struct Rounds {
    /// How many the root may have. It is zero once they are over.
    most: u32,
    /// The objective before each round so far, and the programme's steps before the first.
    objectives: Vec<f64>,
    first_steps: u64,
    /// The steps that separation in the tree may take. It is `None` if there is to be none.
    tree_credit: Option<f64>,
    /// Those of the last round in the tree.
    last_steps: u64,
}

impl Rounds {
    pub(super) fn allow(&mut self, at_root: u32, in_tree: bool) {
        self.most = at_root;
        self.objectives.clear();
        self.tree_credit = in_tree.then_some(0.0);
    }

    pub(super) fn has_some_left(&self) -> bool {
        self.most > 0
    }

    /// Whether the root should have another round, now that the programme has come to this.
    pub(super) fn goes_on(&mut self, objective: f64, steps: u64) -> bool {
        if self.objectives.is_empty() {
            self.first_steps = steps;
        }
        self.objectives.push(objective);
        let least_gain =
            MIN_GAIN * (objective - self.objectives[0]) + 1e-9 * objective.abs().max(1.0);
        let earlier = self.objectives.iter().nth_back(WINDOW);
        self.objectives.len() <= self.most as usize
            && steps - self.first_steps < MAX_ROOT_STEPS
            && earlier.is_none_or(|earlier| objective - earlier > least_gain)
    }

    pub(super) fn end(&mut self) {
        self.most = 0;
    }

    pub(super) fn is_due_in_tree(&self) -> bool {
        self.tree_credit.is_some_and(|credit| credit > 0.0)
    }

    pub(super) fn after_solving(&mut self, steps: u64) {
        self.tree_credit.iter_mut().for_each(|credit| *credit += TREE_RATE * steps as f64);
    }

    /// Cuts that leave the bound as it was still slow all later solves.
    pub(super) fn after_useless_cuts(&mut self, solving_steps: u64) {
        self.after_separating(USELESS_PENALTY * (solving_steps + self.last_steps));
    }

    pub(super) fn after_separating(&mut self, steps: u64) {
        self.last_steps = steps;
        self.tree_credit.iter_mut().for_each(|credit| *credit -= steps as f64);
    }
}
