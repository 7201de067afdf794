//! Rephasing (Biere and Fleury, "Chasing Target Phases", POS 2020): at growing intervals the saved
//! phases are reset, in turn to the target's and to some that lead elsewhere.

use crate::search::Space;

pub(super) struct Rephasing {
    /// The nogoods in the first interval. Each later one is longer by as many.
    unit: u64,
    count: u64,
    due_at: u64,
}

impl Rephasing {
    pub(super) fn new(unit: u64) -> Self {
        Self { unit, count: 0, due_at: if unit == 0 { u64::MAX } else { unit } }
    }

    /// Call it at the root.
    pub(super) fn rephase_if_due(&mut self, Space { engine, rng, .. }: &mut Space<'_>) {
        if engine.counters.nogoods < self.due_at {
            return;
        }
        match self.count % 6 {
            1 => engine.rephase(|_| false),
            3 => engine.rephase(|target| !target),
            5 => engine.rephase(|_| rng.bool()),
            _ => engine.rephase(|target| target),
        }
        self.count += 1;
        self.due_at = engine.counters.nogoods + self.unit * (self.count + 1);
    }
}
