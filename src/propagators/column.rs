//! A variable of a table or automaton, with its values numbered.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Operand;
use crate::engine::bits::{full_words, ones};
use crate::engine::{Atom, Cell, Cells, Conflict, Context};

/// Values in ascending order, known by their places.
#[derive(Clone, Debug)]
pub(super) enum Values {
    /// Values that lie close together, with the few between them.
    Range {
        first: i64,
        count: usize,
    },
    List(Arc<[i64]>),
}

impl Values {
    /// Numbers `values`, which may repeat. Memory follows their count, never their range.
    pub(super) fn number(values: impl Iterator<Item = i64>) -> (Self, impl Fn(i64) -> u32) {
        let mut sorted: Vec<i64> = values.collect::<FxHashSet<_>>().into_iter().collect();
        sorted.sort_unstable();
        let first = sorted.first().copied().unwrap_or(0);
        let span = sorted.last().map_or(0, |last| last.abs_diff(first));
        let (values, ids) = if span < 2 * sorted.len() as u64 {
            (Self::Range { first, count: span as usize + 1 }, None)
        } else {
            let ids: FxHashMap<i64, u32> = sorted.iter().copied().zip(0..).collect();
            (Self::List(sorted.into()), Some(ids))
        };
        (values, move |value| {
            ids.as_ref().map_or_else(|| (value - first) as u32, |ids| ids[&value])
        })
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Range { count, .. } => *count,
            Self::List(values) => values.len(),
        }
    }

    #[inline]
    pub(super) fn get(&self, id: usize) -> i64 {
        match self {
            Self::Range { first, .. } => first + id as i64,
            Self::List(values) => values[id],
        }
    }

    pub(super) fn id(&self, value: i64) -> Option<usize> {
        match self {
            Self::Range { first, count } => {
                usize::try_from(value.checked_sub(*first)?).ok().filter(|id| id < count)
            }
            Self::List(values) => values.binary_search(&value).ok(),
        }
    }
}

/// A propagator's own copy of a domain, from which it learns which values have gone since its
/// last run. The copy is a set of ids, in words of 64.
#[derive(Debug)]
pub(super) struct Column {
    pub(super) operand: Operand,
    pub(super) values: Values,
    pub(super) words: usize,
    known: Cell,
    /// Removing the value with id `i` has the payload `first_payload + i`.
    pub(super) first_payload: u32,
}

impl Column {
    /// Makes a column for each operand. Each has one more payload than it has values.
    pub(super) fn list(
        columns: impl Iterator<Item = (Operand, Values)>,
        cells: &mut Cells,
    ) -> Box<[Self]> {
        let mut payloads = 0;
        let column = |(operand, values): (Operand, Values)| {
            let known = cells.add(full_words(values.len()).map(|word| word as i64));
            let first_payload = payloads;
            payloads += values.len() as u32 + 1;
            Self { operand, words: values.len().div_ceil(64), values, known, first_payload }
        };
        columns.map(column).collect()
    }

    /// The index of the column, and the id, that `payload` stands for.
    pub(super) fn decode(columns: &[Self], payload: u32) -> (usize, usize) {
        let index = columns.partition_point(|column| column.first_payload <= payload) - 1;
        (index, (payload - columns[index].first_payload) as usize)
    }

    /// The ids from `64 * word` on that are not known to be gone.
    #[inline(always)]
    pub(super) fn known(&self, word: usize, cells: &Cells) -> u64 {
        cells.get(self.known.plus(word)) as u64
    }

    #[inline(always)]
    pub(super) fn has_several(&self, cells: &Cells) -> bool {
        if self.words == 1 {
            let known = self.known(0, cells);
            return known & known.wrapping_sub(1) != 0;
        }
        self.ids(cells).nth(1).is_some()
    }

    pub(super) fn ids(&self, cells: &Cells) -> impl Iterator<Item = usize> {
        (0..self.words)
            .flat_map(|word| ones(self.known(word, cells)).map(move |bit| 64 * word + bit))
    }

    /// Brings a word of the copy up to date, and returns the ids that it lost.
    #[inline(always)]
    pub(super) fn refresh(&self, word: usize, context: &mut Context<'_>) -> u64 {
        let known = self.known(word, &context.cells);
        let lost = match &self.values {
            Values::Range { first, .. } => {
                known & !self.operand.window(context, first + 64 * word as i64)
            }
            Values::List(values) => {
                let is_gone =
                    |bit: &usize| !self.operand.contains(context, values[64 * word + bit]);
                ones(known).filter(is_gone).fold(0, |lost, bit| lost | 1 << bit)
            }
        };
        if lost != 0 {
            context.cells_mut().set(self.known.plus(word), (known & !lost) as i64);
        }
        lost
    }

    /// The least and the greatest value that are not known to be gone.
    pub(super) fn known_bounds(&self, cells: &Cells) -> Option<[i64; 2]> {
        let last = (0..self.words)
            .rev()
            .find_map(|word| Some(64 * word + self.known(word, cells).checked_ilog2()? as usize))?;
        Some([self.ids(cells).next()?, last].map(|id| self.values.get(id)))
    }

    /// Removes `ids`, a part of a word, from the copy alone.
    #[inline]
    pub(super) fn forget(&self, word: usize, ids: u64, cells: &mut Cells) {
        cells.set(self.known.plus(word), (self.known(word, cells) & !ids) as i64);
    }

    /// Removes `ids`, a part of a word, from the copy and from the variable.
    #[inline]
    pub(super) fn remove(
        &self,
        word: usize,
        ids: u64,
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        if ids == 0 {
            return Ok(());
        }
        self.forget(word, ids, context.cells_mut());
        let payload = self.first_payload + 64 * word as u32;
        match self.values {
            Values::Range { first, .. } => {
                self.operand.remove_lazy(first + 64 * word as i64, ids, payload, context)
            }
            Values::List(_) => ones(ids).try_for_each(|bit| {
                context.assert_lazy(self.removal(64 * word + bit), payload + bit as u32)
            }),
        }
    }

    /// The atom that says that the value with this id is gone.
    #[inline]
    pub(super) fn removal(&self, id: usize) -> Atom {
        self.operand.differs(self.values.get(id))
    }
}
