//! An allowance of work, kept apart from the draft while its model is being read.

pub(crate) struct Steps {
    allowed: u64,
    spent: usize,
}

impl Steps {
    pub(crate) fn new(allowed: u64) -> Self {
        Self { allowed, spent: 0 }
    }

    /// Gives `None` once the allowance is used up.
    pub(crate) fn spend(&mut self, steps: usize) -> Option<()> {
        self.spent = self.spent.saturating_add(steps);
        ((self.spent as u64) < self.allowed).then_some(())
    }

    pub(crate) fn spent(&self) -> usize {
        self.spent
    }
}
