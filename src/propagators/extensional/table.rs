//! `table` by Compact-Table (Demeulenaere and others, 2016), which is domain consistent.

use std::sync::Arc;

use super::live_rows::{LiveRows, full_word};
use super::supports::Supports;
use super::value_sets::ValueSets;
use crate::engine::{
    Advice, Atom, Conflict, Context, Delta, Past, Priority, Propagation, Propagator, Status,
    Subscriptions, View,
};
use crate::model::{IntSet, Var};
use crate::propagators::poster::{Poster, Posting};

/// The payload for running out of rows. Any other is the column that lost a value.
const NO_ROW: u32 = u32::MAX;

pub(in crate::propagators) fn post(
    poster: &mut Poster<'_>,
    vars: &[Var],
    rows: &Arc<[i64]>,
) -> Posting {
    let views = poster.views(vars)?;
    let supports = poster.supports.get(consistent_rows(&views, rows), views.len());
    for (column, &view) in views.iter().enumerate() {
        poster
            .restrict(view, &IntSet::from_values(supports.values.column(column).iter().copied()))?;
    }
    let cells = &mut poster.engine.store.cells;
    let table = Table {
        sets: ValueSets::new(views, &supports.values, cells),
        live: LiveRows::new(supports.row_count, cells),
        residues: vec![(0, 0); supports.values.len()].into(),
        uncovered: Vec::new(),
        has_run: false,
        supports,
    };
    poster.engine.add_propagator(table);
    Ok(())
}

/// The rows that give one value to each variable that fills several columns.
fn consistent_rows(views: &[View], rows: &Arc<[i64]>) -> Arc<[i64]> {
    let mut columns: Vec<usize> =
        (0..views.len()).filter(|&column| views[column].var().index() != 0).collect();
    columns.sort_by_key(|&column| views[column].var().index());
    let shares_variable =
        |pair: &&[usize]| views[pair[0]].var().index() == views[pair[1]].var().index();
    let pairs: Vec<&[usize]> = columns.windows(2).filter(shares_variable).collect();
    if pairs.is_empty() {
        return rows.clone();
    }
    let agrees = |row: &&[i64]| {
        pairs
            .iter()
            .all(|pair| views[pair[0]].equals(row[pair[0]]) == views[pair[1]].equals(row[pair[1]]))
    };
    rows.chunks(views.len()).filter(agrees).flatten().copied().collect()
}

struct Table {
    supports: Arc<Supports>,
    sets: ValueSets,
    live: LiveRows,
    /// By value id: the word of its support that last had a live row, with its index.
    residues: Box<[(u32, u64)]>,
    /// The rows that an explanation has yet to rule out.
    uncovered: Vec<u64>,
    has_run: bool,
}

impl Table {
    /// Drops the rows with a value that `column` has lost, and says whether it lost any.
    fn update(&mut self, column: usize, context: &mut Context<'_>) -> bool {
        let lost = self.sets.sift_lost(column, &self.supports.values, context);
        if lost.is_empty() {
            return false;
        }
        self.sets.set_size(column, lost.start, context.cells_mut());
        let by_delta = lost.len() < lost.start;
        let ids = self.sets.ids(column, if by_delta { lost } else { 0..lost.start });
        self.live.intersect(
            ids.iter().map(|&id| self.supports.get(id)),
            by_delta,
            context.cells_mut(),
        );
        true
    }

    /// Removes the values of `column` that no live row has.
    fn filter(&mut self, column: usize, context: &mut Context<'_>) -> Result<(), Conflict> {
        let cells = &context.cells;
        let unsupported = self.sets.sift(column, cells, |id| {
            let residue = &mut self.residues[id as usize];
            self.live.word(residue.0, cells) & residue.1 != 0
                || self
                    .live
                    .find(self.supports.get(id), cells)
                    .map(|word| *residue = word)
                    .is_some()
        });
        if !unsupported.is_empty() {
            self.sets.set_size(column, unsupported.start, context.cells_mut());
        }
        let view = self.sets.views[column];
        self.sets.ids(column, unsupported).iter().try_for_each(|&id| {
            context.assert_lazy(view.differs(self.supports.values.value(id)), column as u32)
        })
    }
}

impl Propagator for Table {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        self.sets.subscribe(subscriptions);
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn advise(&mut self, column: u32, _: Delta, _: &mut Advice<'_>) -> bool {
        self.sets.note_change(column);
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let (mut updates, mut updated) = (0, 0);
        while let Some(column) = self.sets.next_changed() {
            if self.update(column, context) {
                (updates, updated) = (updates + 1, column);
            }
            if self.live.is_empty(&context.cells) {
                context.assert_lazy(Atom::FALSE, NO_ROW)?;
            }
        }
        let has_run = std::mem::replace(&mut self.has_run, true);
        if has_run && updates == 0 {
            return Ok(Status::Fixpoint);
        }
        let mut open_columns = 0;
        for column in 0..self.sets.views.len() {
            // If only one column changed, the rows of its other values are all still there.
            let is_supported = has_run && updates == 1 && column == updated;
            if !is_supported && self.sets.size(column, &context.cells) > 1 {
                self.filter(column, context)?;
            }
            open_columns += usize::from(self.sets.size(column, &context.cells) > 1);
        }
        Ok(if open_columns <= 1 { Status::Subsumed } else { Status::Fixpoint })
    }

    /// Covers the rows in question with removed values. Each uncovered row gives the value that
    /// it lost first, which usually rules out many other rows too.
    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let (supports, views, uncovered) = (&*self.supports, &self.sets.views, &mut self.uncovered);
        // Each explanation leaves all words zero.
        uncovered.resize(supports.word_count(), 0);
        if payload == NO_ROW {
            uncovered
                .iter_mut()
                .enumerate()
                .for_each(|(index, word)| *word = full_word(supports.row_count, index));
        } else {
            let id = supports.values.id(payload as usize, views[payload as usize].value_in(atom));
            supports.get(id).for_each_word(|index, bits| uncovered[index] = bits);
        }
        for index in 0..uncovered.len() {
            while uncovered[index] != 0 {
                let row = supports.row(64 * index + uncovered[index].trailing_zeros() as usize);
                let removals = row.iter().zip(views).filter_map(|(&id, view)| {
                    let removal = view.differs(supports.values.value(id));
                    Some((past.since(removal)?, id, removal))
                });
                let (_, id, removal) =
                    removals.min_by_key(|removal| removal.0).expect("the row is dead");
                out.push(removal);
                supports.get(id).for_each_word(|index, bits| uncovered[index] &= !bits);
            }
        }
    }
}
