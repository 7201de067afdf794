//! Runs the filters of a model's constraints from a queue, until none changes anything.
//!
//! It reads the model as it stands, so starting one costs little more than a copy of the domains.

use std::collections::VecDeque;

use super::domains::{Domains, Narrowed};
use super::filter::{filter, is_function, is_known};
use crate::model::{Constraint, Model, Relation};
use crate::presolve::occurrences::Occurrences;

/// A constraint that has narrowed domains this often rests until the next run. That ends a cycle
/// such as `x < y`, `y < x`, which would move wide bounds by one at a time.
const MAX_NARROWINGS: u8 = 20;
const STEPS_PER_VISIT: usize = 2;

pub(super) struct Propagator<'a> {
    pub(super) domains: Domains<'a>,
    /// Made at the first change.
    occurrences: Option<Occurrences>,
    queue: VecDeque<usize>,
    /// By constraint: whether it is known, and not in the queue.
    is_asleep: Vec<bool>,
    /// By constraint, in this run.
    narrowings: Vec<u8>,
    /// The constraints for which that count is not zero.
    counted: Vec<usize>,
}

impl<'a> Propagator<'a> {
    /// Every constraint is due.
    pub(super) fn new(model: &'a Model) -> Self {
        let count = model.constraints.len();
        Self {
            domains: Domains::new(model),
            occurrences: None,
            queue: (0..count).filter(|&index| is_known(model, &model.constraints[index])).collect(),
            is_asleep: vec![false; count],
            narrowings: vec![0; count],
            counted: Vec::new(),
        }
    }

    /// Follows up the changes since `mark`. It stops short once the domains count `limit` steps.
    pub(super) fn propagate(&mut self, mark: usize, limit: usize) -> Narrowed {
        self.wake(mark);
        let outcome = self.run(limit);
        self.queue.drain(..).for_each(|index| self.is_asleep[index] = true);
        self.counted.drain(..).for_each(|index| self.narrowings[index] = 0);
        outcome
    }

    fn run(&mut self, limit: usize) -> Narrowed {
        while self.domains.steps < limit
            && let Some(index) = self.queue.pop_front()
        {
            let (constraint, mark) = (&self.domains.model.constraints[index], self.domains.mark());
            self.domains.steps += STEPS_PER_VISIT;
            self.is_asleep[index] = true;
            filter(&mut self.domains, constraint)?;
            if self.domains.mark() > mark {
                self.counted.push(index);
                self.narrowings[index] += 1;
                self.is_asleep[index] = may_feed_itself(constraint);
                self.wake(mark);
                self.is_asleep[index] |= !may_feed_itself(constraint);
            }
        }
        Ok(())
    }

    fn wake(&mut self, mark: usize) {
        let (model, mut steps) = (self.domains.model, 0);
        for root in self.domains.changed_since(mark) {
            let users = self.occurrences.get_or_insert_with(|| Occurrences::new(model)).of(root);
            steps += 1 + users.len() / 4;
            for index in users {
                if self.is_asleep[index] && self.narrowings[index] < MAX_NARROWINGS {
                    self.is_asleep[index] = false;
                    self.queue.push_back(index);
                }
            }
        }
        self.domains.steps += steps;
    }
}

/// Whether filtering it twice in a row is likely to find more than once.
fn may_feed_itself(constraint: &Constraint) -> bool {
    match constraint {
        Constraint::Linear { terms, relation, .. } => *relation != Relation::Le && terms.len() > 1,
        _ => is_function(constraint),
    }
}
