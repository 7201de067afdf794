//! `array[index] = result` for an array of variables: on the bounds of the result until the
//! index is fixed, and as an equality from then on.

use crate::engine::{
    Advice, Atom, Cell, Cells, Context, Delta, Inequality, IntVar, Past, Priority, Propagation,
    Propagator, Status, Store, Subscriptions, View, Wake,
};
use crate::propagators::compare::{SIDES, equate, explain_equated, ordering_behind, separation};

/// The payloads for the two bounds of the result. Lower ones are those of [`equate`].
const HULL: [u32; 2] = [u32::MAX - 1, u32::MAX];

pub(super) struct Element {
    index: View,
    /// Each value that the index can take, in ascending order, with its cell of the array.
    entries: Box<[(i64, View)]>,
    result: View,
    /// Two cells: the entries with the least lower bound and with the greatest upper bound.
    extremes: Cell,
}

impl Element {
    pub(super) fn new(
        index: View,
        entries: Box<[(i64, View)]>,
        result: View,
        cells: &mut Cells,
    ) -> Self {
        Self { index, entries, result, extremes: cells.add([0, 0]) }
    }

    /// The position of the entry for `index`. It takes one step if the indices have no gaps.
    #[inline]
    fn position(&self, index: i64) -> usize {
        let dense = (index - self.entries[0].0) as usize;
        match self.entries.get(dense) {
            Some(entry) if entry.0 == index => dense,
            _ => self.entries.partition_point(|entry| entry.0 < index),
        }
    }
}

/// A view on which the lower bound (side 0) or the upper bound (side 1) is the lower bound.
fn facing(view: View, side: usize) -> View {
    if side == 0 { view } else { -view }
}

impl Propagator for Element {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.int(self.index, Wake::Domain);
        subscriptions.int(self.result, Wake::Domain);
        for (position, &(_, cell)) in self.entries.iter().enumerate() {
            subscriptions.tagged(position).int(cell, Wake::Domain);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn advise(&mut self, tag: u32, _: Delta, store: &mut Advice<'_>) -> bool {
        let (index, cell) = self.entries[tag as usize];
        store.contains(self.index, index)
            && (store.is_fixed(self.index)
                || (0..2).any(|side| store.cells.get(self.extremes.plus(side)) == i64::from(tag))
                || separation(store, [cell, self.result]).is_some())
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        if !context.is_fixed(self.index) {
            let mut extremes = [(i64::MAX, 0); 2];
            let mut next = Some(context.min(self.index));
            while let Some(index) = next {
                let position = self.position(index);
                let cell = self.entries[position].1;
                if let Some(because) = separation(context, [cell, self.result]) {
                    context.assert(self.index.differs(index), because)?;
                } else {
                    extremes[0] = extremes[0].min((context.min(cell), position));
                    extremes[1] = extremes[1].min((context.min(-cell), position));
                }
                next = context.next_value(self.index, index + 1);
            }
            if !context.is_fixed(self.index) {
                let before = context.changes();
                for (side, (min, position)) in extremes.into_iter().enumerate() {
                    context.cells_mut().set(self.extremes.plus(side), position as i64);
                    context.assert_lazy(facing(self.result, side).at_least(min), HULL[side])?;
                }
                return Ok(if context.changes() == before {
                    Status::Fixpoint
                } else {
                    Status::Again
                });
            }
        }
        let position = self.position(context.min(self.index));
        let (index, cell) = self.entries[position];
        equate(context, [cell, self.result], self.index.equals(index), position as u32 * SIDES)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let Some(side) = HULL.iter().position(|&hull| hull == payload) else {
            let (index, cell) = self.entries[(payload / SIDES) as usize];
            return out.extend([
                explain_equated([cell, self.result], atom, payload),
                self.index.equals(index),
            ]);
        };
        let min = facing(self.result, side).value_in(atom);
        out.extend(self.entries.iter().map(|&(index, cell)| {
            // Either will do, and the earlier makes the clause jump back further.
            let (reaches, excluded) = (facing(cell, side).at_least(min), self.index.differs(index));
            let age = |atom| past.since(atom).unwrap_or(u32::MAX);
            if age(reaches) <= age(excluded) { reaches } else { excluded }
        }));
    }

    fn inequality(&self, raised: IntVar, store: &Store) -> Option<Inequality> {
        let (index, cell) = self.entries[self.position(store.value(self.index)?)];
        ordering_behind([cell, self.result], raised, self.index.equals(index))
    }
}
