//! Branching on the order of two tasks (Grimes and Hebrard, "Solving Variants of the Job Shop
//! Scheduling Problem Through Conflict-Directed Search", INFORMS Journal on Computing, 2015): the pair
//! with the narrowest windows for the most failures goes first.

use crate::encode::Disjunction;
use crate::engine::{Atom, Cell, Snapshot, Subject, View};
use crate::search::space::Space;

/// Each decision reads all open pairs, so with more than these it is too slow.
const MAX_PAIRS: usize = 20_000;

pub(crate) struct OrderBranching {
    /// Those that may be open come first.
    pairs: Vec<Disjunction>,
    open_count: Cell,
}

impl OrderBranching {
    pub(crate) fn new(Space { bindings, engine, .. }: &mut Space<'_>) -> Option<Self> {
        let pairs = &bindings.disjunctions;
        (1..=MAX_PAIRS).contains(&pairs.len()).then(|| {
            engine.count_failures();
            Self { pairs: pairs.clone(), open_count: engine.store.cells.add([pairs.len() as i64]) }
        })
    }

    /// It orders the pair as `guide` does, or else so as to leave the most room.
    pub(crate) fn decide(
        &mut self,
        space: &mut Space<'_>,
        guide: Option<&Snapshot>,
    ) -> Option<Atom> {
        let engine = &mut space.engine;
        let mut count = engine.store.cells.get(self.open_count) as usize;
        engine.charge_steps(8 * count);
        for index in (0..count).rev() {
            if !engine.store.is_open(self.pairs[index].lit) {
                count -= 1;
                self.pairs.swap(index, count);
            }
        }
        engine.store.cells.set(self.open_count, count as i64);
        let store = &engine.store;
        let width = |start: View| store.max(start).abs_diff(store.min(start)) as f32 + 1.0;
        let failures = |start: View| engine.failures(Subject::of(start.at_least(0), store)) as f32;
        let scored = self.pairs[..count].iter().map(|pair| {
            let [first, second] = pair.starts;
            ((width(first) + width(second)) / (1.0 + failures(first) + failures(second)), pair)
        });
        let (_, pair) = scored.min_by(|one, other| one.0.total_cmp(&other.0))?;
        let time = |start: View| {
            let guided = guide.and_then(|guide| guide.value(start));
            guided.unwrap_or_else(|| store.min(start).midpoint(store.max(start)))
        };
        Some(pair.lit.negated_if(time(pair.starts[0]) > time(pair.starts[1])).holds())
    }
}
