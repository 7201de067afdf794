//! `disjunctive` and `diffn`. The violation adds up, for each two boxes, the least shift that would
//! part them.

use super::invariant::Invariant;
use crate::local::state::{State, Wish};
use crate::model::{Boxes, Var};

/// A task is reordered past this many others at most.
const MAX_PASSED: usize = 12;
/// A box slides past this many others at most, in search of room.
const MAX_SLIDES: usize = 30;
/// The first end of a box that does not count, which puts it before all others.
const NOWHERE: i64 = i64::MIN / 4;

pub(super) struct NoOverlap {
    boxes: Boxes,
    /// For each box and dimension, its start and end as last counted.
    extents: usize,
    /// For each box, how many others it overlaps. Then the violation.
    clashes: usize,
    /// What `overlaps` found.
    found: Vec<(usize, i64)>,
}

impl NoOverlap {
    pub(super) fn new(boxes: &Boxes, state: &mut State) -> Self {
        let extents = state.allocate(2 * boxes.extents.len());
        let clashes = state.allocate(boxes.present.len() + 1);
        Self { boxes: boxes.clone(), extents, clashes, found: Vec::new() }
    }

    fn len(&self) -> usize {
        self.boxes.present.len()
    }

    fn cell(&self, index: usize, dimension: usize) -> usize {
        self.extents + 2 * (index * self.boxes.dimensions + dimension)
    }

    fn span(&self, index: usize, dimension: usize, state: &State) -> (i64, i64) {
        (state.get(self.cell(index, dimension)), state.get(self.cell(index, dimension) + 1))
    }

    fn count(&self, index: usize, state: &mut State) {
        let mut counts = state.value(self.boxes.present[index]) == 1;
        for (dimension, &[start, size]) in self.boxes.extents(index).iter().enumerate() {
            counts &= self.boxes.is_strict || state.value(size) != 0;
            state.set(self.cell(index, dimension), state.value(start));
            state.set(self.cell(index, dimension) + 1, state.value(start) + state.value(size));
        }
        if !counts {
            state.set(self.cell(index, 0) + 1, NOWHERE);
        }
    }

    /// Finds the boxes that one would overlap after a shift along a dimension, and how deeply.
    fn overlaps(&mut self, index: usize, (along, shift): (usize, i64), state: &mut State) {
        let width = 2 * self.boxes.dimensions;
        state.steps += self.len() as u64;
        let all = state.slice(self.extents, width * self.len());
        let own = &all[index * width..][..width];
        self.found.clear();
        for (other, theirs) in all.chunks_exact(width).enumerate() {
            let depth = (0..width / 2).try_fold(i64::MAX, |depth, dimension| {
                let (at, shift) = (2 * dimension, if dimension == along { shift } else { 0 });
                let here = (own[at + 1] + shift - theirs[at]).min(theirs[at + 1] - own[at] - shift);
                (here > 0).then_some(depth.min(here))
            });
            self.found.extend(depth.filter(|_| other != index).map(|depth| (other, depth)));
        }
    }

    /// Adds a box's overlaps to the counts, or with a `sign` of minus one takes them off.
    fn book(&mut self, index: usize, sign: i64, state: &mut State) {
        self.overlaps(index, (0, 0), state);
        for &(other, depth) in &self.found {
            state.add(self.clashes + other, sign);
            state.add(self.clashes + index, sign);
            state.add(self.clashes + self.len(), sign * depth);
        }
    }

    /// The first start from `near` on, or else back, at which a box overlaps nothing.
    fn slide(
        &mut self,
        (index, along): (usize, usize),
        near: i64,
        is_later: bool,
        state: &mut State,
    ) -> Option<Wish> {
        let [var, size] = self.boxes.extents(index)[along];
        let mut at = near;
        for _ in 0..MAX_SLIDES {
            self.overlaps(index, (along, at - state.value(var)), state);
            let spans = self.found.iter().map(|found| self.span(found.0, along, state));
            let past = match is_later {
                true => spans.map(|span| span.1).max(),
                false => spans.map(|span| span.0 - state.value(size)).min(),
            };
            let Some(past) = past else { return state.wish(var, at).filter(|wish| wish.1 == at) };
            at = Some(past).filter(|&at| state.allows(var, at))?;
        }
        None
    }

    /// On a line: puts a task on the other side of `other`, and shifts those between to make room.
    fn reorder(&self, task: usize, other: usize, state: &State, out: &mut Vec<Wish>) {
        let ((start, end), target) = (self.span(task, 0, state), self.span(other, 0, state));
        let (passed, shift, place) = match start < target.0 {
            true => (start..=target.0, start - end, target.1 - (end - start)),
            false => (target.0..=start, end - start, target.0),
        };
        for index in (0..self.len()).filter(|&index| index != task) {
            let (from, to) = self.span(index, 0, state);
            if to != NOWHERE && passed.contains(&from) {
                out.push((self.boxes.extents[index][0], from + shift));
            }
        }
        out.push((self.boxes.extents[task][0], place));
        if out.len() > MAX_PASSED {
            out.clear();
        }
    }
}

impl Invariant for NoOverlap {
    fn inputs(&self) -> Vec<Var> {
        [self.boxes.extents.concat(), self.boxes.present.to_vec()].concat()
    }

    fn reset(&mut self, state: &mut State) {
        state.clear(self.clashes, self.len() + 1);
        (0..self.len()).for_each(|index| state.set(self.cell(index, 0) + 1, NOWHERE));
        for index in 0..self.len() {
            self.count(index, state);
            self.book(index, 1, state);
            // Nothing is taken back here, and there can be many overlaps.
            state.log.clear();
        }
    }

    fn update(&mut self, slot: usize, _: i64, state: &mut State) -> bool {
        let presence = slot.checked_sub(2 * self.boxes.extents.len());
        let index = presence.unwrap_or(slot / 2 / self.boxes.dimensions);
        if state.get(self.clashes + index) > 0 {
            self.book(index, -1, state);
        }
        self.count(index, state);
        if self.span(index, 0, state).1 != NOWHERE {
            self.book(index, 1, state);
        }
        true
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        state.get(self.clashes + self.len())
    }

    fn unit(&self, state: &State) -> f64 {
        let sizes = self.boxes.extents.iter().map(|extent| state.bounds(extent[1]).1 as f64);
        (sizes.sum::<f64>() / (2 * self.boxes.extents.len() + 1) as f64).max(1.0)
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        let dimensions = self.boxes.dimensions;
        let (index, along) = state.find(self.boxes.extents.len(), |at, state| {
            let can_move = state.can_move(self.boxes.extents[at][0]) || state.rng.u8(..8) == 0;
            let index = at / dimensions;
            (state.get(self.clashes + index) > 0 && can_move).then_some((index, at % dimensions))
        })?;
        self.overlaps(index, (0, 0), state);
        let (from, to) = self.span(state.rng.choice(&self.found)?.0, along, state);
        let [start, size] = self.boxes.extents(index)[along];
        let (now, length) = (state.value(start), state.value(size));
        // It mostly leaves on the side that it is nearer to.
        let is_later = (2 * now + length >= from + to) != (state.rng.u8(..4) == 0);
        state.find(6, |way, state| match way {
            0 => state.wish(self.boxes.present[index], 0),
            1 => state.wish(size, from - now),
            2 => self.slide((index, along), now, is_later, state),
            3 => self.slide((index, along), state.bounds(start).0, true, state),
            _ => state.wish(start, if is_later { to } else { from - length }),
        })
    }

    fn kept_vars(&self) -> Vec<Var> {
        self.boxes.extents.iter().map(|extent| extent[0]).collect()
    }

    fn complete(&mut self, at: usize, value: i64, state: &mut State, out: &mut Vec<Wish>) {
        let (index, along) = (at / self.boxes.dimensions, at % self.boxes.dimensions);
        let now = state.value(self.boxes.extents[at][0]);
        self.overlaps(index, (along, value - now), state);
        let Some(&(other, _)) = state.rng.choice(&self.found) else { return };
        match state.rng.u8(..3) {
            0 => {}
            1 if self.boxes.dimensions == 1 => self.reorder(index, other, state, out),
            _ => out.extend(self.slide((index, along), value, value > now, state)),
        }
    }
}
