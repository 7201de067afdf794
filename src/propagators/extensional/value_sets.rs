//! A propagator's own copy of its variables' domains, from which it learns exactly which values
//! have gone since its last run.

use std::ops::Range;

use crate::engine::{Cell, Cells, Store, Subscriptions, View, Wake};

/// The values of a constraint's columns. Each has an id, and those of a column are consecutive.
#[derive(Debug, Default)]
pub(super) struct Values {
    /// By id. They ascend within a column.
    values: Vec<i64>,
    /// By column: the id after its last.
    ends: Vec<usize>,
}

impl Values {
    /// Adds a column with these values, which may repeat.
    pub(super) fn push_column(&mut self, values: impl Iterator<Item = i64>) {
        let mut values: Vec<i64> = values.collect();
        values.sort_unstable();
        values.dedup();
        self.values.extend(values);
        self.ends.push(self.values.len());
    }

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub(super) fn ids(&self, column: usize) -> Range<usize> {
        column.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[column]
    }

    pub(super) fn column(&self, column: usize) -> &[i64] {
        &self.values[self.ids(column)]
    }

    #[inline]
    pub(super) fn value(&self, id: u32) -> i64 {
        self.values[id as usize]
    }

    /// The id of a value that the column has.
    pub(super) fn id(&self, column: usize, value: i64) -> u32 {
        (self.ids(column).start + self.column(column).partition_point(|&other| other < value))
            as u32
    }
}

/// For each column, a reversible sparse set of the value ids not yet known to be gone.
pub(super) struct ValueSets {
    pub(super) views: Box<[View]>,
    /// A column's present ids come first in its range, and the most recently removed next.
    ids: Box<[u32]>,
    starts: Box<[usize]>,
    /// A cell for each column.
    sizes: Cell,
    /// Columns whose variable may have lost a value that is still in the set.
    changed: Vec<usize>,
    is_changed: Box<[bool]>,
}

impl ValueSets {
    pub(super) fn new(views: Box<[View]>, values: &Values, cells: &mut Cells) -> Self {
        let columns = 0..views.len();
        Self {
            ids: (0..values.len() as u32).collect(),
            starts: columns.clone().map(|column| values.ids(column).start).collect(),
            sizes: cells.add(columns.clone().map(|column| values.ids(column).len() as i64)),
            changed: columns.collect(),
            is_changed: vec![true; views.len()].into(),
            views,
        }
    }

    /// Subscribes to each column with its index as the tag, for [`note_change`](Self::note_change).
    pub(super) fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (column, &view) in self.views.iter().enumerate() {
            subscriptions.tagged(column).int(view, Wake::Domain);
        }
    }

    #[inline]
    pub(super) fn note_change(&mut self, column: u32) {
        if !std::mem::replace(&mut self.is_changed[column as usize], true) {
            self.changed.push(column as usize);
        }
    }

    #[inline]
    pub(super) fn next_changed(&mut self) -> Option<usize> {
        self.changed.pop().inspect(|&column| self.is_changed[column] = false)
    }

    #[inline]
    pub(super) fn size(&self, column: usize, cells: &Cells) -> usize {
        cells.get(self.sizes.plus(column)) as usize
    }

    /// The ids at `places` in a column, where the present ones come first.
    #[inline]
    pub(super) fn ids(&self, column: usize, places: Range<usize>) -> &[u32] {
        &self.ids[self.starts[column]..][places]
    }

    /// Moves the ids that `keep` turns down out of a column, and returns their places. The
    /// caller passes the new size to [`set_size`](Self::set_size).
    #[inline]
    pub(super) fn sift(
        &mut self,
        column: usize,
        cells: &Cells,
        mut keep: impl FnMut(u32) -> bool,
    ) -> Range<usize> {
        let old_size = self.size(column, cells);
        let ids = &mut self.ids[self.starts[column]..][..old_size];
        let mut size = old_size;
        for place in (0..old_size).rev() {
            if !keep(ids[place]) {
                size -= 1;
                ids.swap(place, size);
            }
        }
        size..old_size
    }

    /// [`sift`](Self::sift)s out the values that the column's variable has lost.
    #[inline]
    pub(super) fn sift_lost(
        &mut self,
        column: usize,
        values: &Values,
        store: &Store,
    ) -> Range<usize> {
        let view = self.views[column];
        self.sift(column, &store.cells, |id| store.contains(view, values.value(id)))
    }

    #[inline]
    pub(super) fn set_size(&self, column: usize, size: usize, cells: &mut Cells) {
        cells.set(self.sizes.plus(column), size as i64);
    }
}
