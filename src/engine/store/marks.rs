//! What the engine remembers about single values of a variable.

use std::ops::Range;

use super::Position;
use crate::engine::atom::Lit;

/// Domains up to this wide get a mark for every value, which makes a look-up one step.
const DENSE_WIDTH: u64 = 128;

/// Stands for "no literal". Being assigned, it is passed over like any assigned literal.
pub(super) const NO_LIT: Lit = Lit::TRUE;

#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub(super) value: i64,
    /// The literal for `var >= value`.
    pub(super) at_least: Lit,
    /// The literal for `var = value`.
    pub(super) equal: Lit,
    /// The event that made `value` a hole. It is meaningful only while `value` is one.
    pub(super) removed_at: Position,
}

impl Mark {
    fn new(value: i64) -> Self {
        Self { value, at_least: NO_LIT, equal: NO_LIT, removed_at: super::ROOT }
    }
}

/// A variable's marks, sorted by value.
#[derive(Debug, Default)]
pub(super) struct Marks(Vec<Mark>);

impl Marks {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The index of the first mark at or above `value`.
    #[inline(always)]
    fn search(&self, value: i64) -> usize {
        let Some(first) = self.0.first().filter(|first| first.value < value) else {
            return 0;
        };
        let dense_index = value.abs_diff(first.value) as usize;
        match self.0.get(dense_index) {
            Some(mark) if mark.value == value => dense_index,
            // A wide domain mostly loses its values in order.
            _ if self.0[self.0.len() - 1].value < value => self.0.len(),
            _ => self.0.partition_point(|mark| mark.value < value),
        }
    }

    #[inline]
    pub(super) fn get(&self, value: i64) -> Option<&Mark> {
        self.0.get(self.search(value)).filter(|mark| mark.value == value)
    }

    pub(super) fn get_mut(&mut self, value: i64) -> Option<&mut Mark> {
        let index = self.search(value);
        self.0.get_mut(index).filter(|mark| mark.value == value)
    }

    /// The mark for `value`, made if need be. The variable never leaves `bounds`.
    #[inline(always)]
    pub(super) fn entry(&mut self, value: i64, bounds: impl FnOnce() -> (i64, i64)) -> &mut Mark {
        let index = self.search(value);
        if self.0.get(index).is_some_and(|mark| mark.value == value) {
            return &mut self.0[index];
        }
        self.insert(value, bounds())
    }

    #[cold]
    fn insert(&mut self, value: i64, (min, max): (i64, i64)) -> &mut Mark {
        if self.0.is_empty() && max.abs_diff(min) < DENSE_WIDTH {
            self.0.extend((min..=max).map(Mark::new));
            return &mut self.0[value.abs_diff(min) as usize];
        }
        let index = self.search(value);
        self.0.insert(index, Mark::new(value));
        &mut self.0[index]
    }

    /// The marks from `value` upwards.
    #[inline]
    pub(super) fn upwards(&self, value: i64) -> impl Iterator<Item = &Mark> {
        self.0[self.search(value)..].iter()
    }

    /// The marks from `value` downwards.
    #[inline]
    pub(super) fn downwards(&self, value: i64) -> impl Iterator<Item = &Mark> {
        let index = self.search(value);
        let is_marked = self.0.get(index).is_some_and(|mark| mark.value == value);
        self.0[..index + usize::from(is_marked)].iter().rev()
    }

    pub(super) fn within(&self, values: Range<i64>) -> impl Iterator<Item = &Mark> {
        self.upwards(values.start).take_while(move |mark| mark.value < values.end)
    }

    /// Drops the marks that `keep` turns down, unless the marks are dense and so few.
    pub(super) fn prune(&mut self, keep: impl FnMut(&mut Mark) -> bool) {
        if let (Some(first), Some(last)) = (self.0.first(), self.0.last())
            && last.value.abs_diff(first.value) >= DENSE_WIDTH
        {
            self.0.retain_mut(keep);
        }
    }
}
