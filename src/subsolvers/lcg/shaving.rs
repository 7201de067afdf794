//! Shaving (Martin and Shmoys, "A New Approach to Computing Optimal Schedules for the Job-Shop
//! Scheduling Problem", IPCO 1996): a short search refutes a slice at one end of a domain. The slice
//! doubles while that succeeds.

use crate::engine::Atom;
use crate::propagators::Operand;
use crate::search::Space;

pub(super) struct Shaving {
    /// Each loses its low values, and has the width of its next slice.
    ends: Vec<(Operand, u64)>,
    current: usize,
}

impl Shaving {
    pub(super) fn of_objective(space: &Space<'_>) -> Option<Self> {
        let cost = space.cost.filter(|_| !space.problem.model.has_float_objective())?;
        Some(Self { ends: vec![(cost, 0)], current: 0 })
    }

    /// Booleans are left to probing.
    pub(super) fn of_variables(space: &Space<'_>) -> Option<Self> {
        let operands = space.problem.decision_vars().into_iter().map(|var| space.operand(var));
        let integers = operands.filter(|operand| matches!(operand, Operand::Int(_)));
        let ends: Vec<_> = integers.flat_map(|operand| [(operand, 0), (-operand, 0)]).collect();
        (!ends.is_empty()).then_some(Self { ends, current: 0 })
    }

    /// What to assume next. It is at most half of a domain.
    pub(super) fn slice(&self, space: &Space<'_>) -> Atom {
        let (operand, width) = self.ends[self.current];
        let (min, max) = (operand.min(&space.engine.store), operand.max(&space.engine.store));
        operand.at_most(min.saturating_add_unsigned(width.min(max.abs_diff(min) / 2)))
    }

    /// Says whether the slice was a good part of its domain, so that the success counts.
    pub(super) fn after_refutation(&mut self, space: &Space<'_>) -> bool {
        let (operand, width) = &mut self.ends[self.current];
        let store = &space.engine.store;
        let span = operand.root_min(store).abs_diff(-(-*operand).root_min(store));
        let is_worthwhile = *width >= span / 64;
        *width = width.saturating_mul(2).saturating_add(1).min(span);
        is_worthwhile
    }

    pub(super) fn after_failure(&mut self) {
        self.ends[self.current].1 /= 4;
        self.current = (self.current + 1) % self.ends.len();
    }
}
