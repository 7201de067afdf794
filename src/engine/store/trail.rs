//! The trail: the record of changes, split into decision levels, and how to undo them.

use super::{Store, Truth};
use crate::engine::atom::{Atom, IntVar, Lit};
use crate::engine::reason::Reason;
use crate::engine::work;

/// The index of an event on the trail.
pub(in crate::engine) type Position = u32;

/// The position of everything that holds throughout the search.
pub(in crate::engine) const ROOT: Position = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine) enum Change {
    /// A literal that stands for no integer atom became true.
    Assign(Lit),
    /// The lower bound rose from `from`, which the event at `previous` had set.
    Raise {
        var: IntVar,
        from: i64,
        previous: Position,
    },
    Remove {
        var: IntVar,
        value: i64,
    },
    Fix {
        var: IntVar,
        value: i64,
    },
}

#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Event {
    pub(in crate::engine) change: Change,
    pub(in crate::engine) reason: Reason,
    pub(in crate::engine) level: u32,
}

impl Event {
    /// The event at [`ROOT`]. Every walk back through a variable's bounds ends here.
    pub(super) const SENTINEL: Self =
        Self { change: Change::Assign(Lit::TRUE), reason: Reason::Given, level: 0 };
}

/// A level's decision, and the length of each log when it was made.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    decision: Atom,
    events: u32,
    assigned: u32,
    inline_reasons: u32,
    cell_writes: u32,
}

/// A number that belongs to a propagator and that backtracking restores.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell(u32);

impl Cell {
    /// The cell made `count` cells after this one.
    #[inline]
    pub(crate) fn plus(self, count: usize) -> Self {
        Self(self.0 + count as u32)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Cells {
    values: Vec<i64>,
    /// Each cell written, with the value that it had.
    writes: Vec<(Cell, i64)>,
}

impl Cells {
    /// Makes consecutive cells, and returns the first.
    pub(crate) fn add(&mut self, values: impl IntoIterator<Item = i64>) -> Cell {
        let first = Cell(self.values.len() as u32);
        self.values.extend(values);
        first
    }

    #[inline]
    pub(crate) fn get(&self, cell: Cell) -> i64 {
        self.values[cell.0 as usize]
    }

    #[inline]
    pub(crate) fn set(&mut self, cell: Cell, value: i64) {
        let old = std::mem::replace(&mut self.values[cell.0 as usize], value);
        self.writes.push((cell, old));
    }
}

impl Store {
    /// The number of decisions in force.
    #[inline]
    pub(crate) fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    /// The decision that began `level`, which is not the root.
    pub(crate) fn decision(&self, level: u32) -> Atom {
        self.levels[level as usize - 1].decision
    }

    /// The position of the first event of `level`.
    pub(in crate::engine) fn level_start(&self, level: u32) -> Position {
        level.checked_sub(1).map_or(ROOT + 1, |index| self.levels[index as usize].events)
    }

    /// The literals that were assigned before the current level.
    pub(in crate::engine) fn assigned_earlier(&self) -> &[Lit] {
        &self.assigned[..self.levels.last().map_or(0, |level| level.assigned as usize)]
    }

    /// The position that the next event will have.
    #[inline]
    pub(in crate::engine) fn now(&self) -> Position {
        self.events.len() as Position
    }

    /// The number of events on the trail.
    pub(crate) fn trail_length(&self) -> u32 {
        self.now()
    }

    /// A number that grows with each change at the root, of which the trail keeps none.
    pub(crate) fn root_changes(&self) -> u64 {
        self.root_changes
    }

    #[inline]
    pub(in crate::engine) fn event(&self, position: Position) -> &Event {
        &self.events[position as usize]
    }

    #[inline]
    pub(super) fn record(&mut self, change: Change, reason: Reason) -> Position {
        let position = self.now();
        self.events.push(Event { change, reason, level: self.level() });
        position
    }

    /// Begins a level. The caller asserts `decision`.
    #[inline]
    pub(in crate::engine) fn push_level(&mut self, decision: Atom) {
        self.levels.push(Level {
            decision,
            events: self.now(),
            assigned: self.assigned.len() as u32,
            inline_reasons: self.inline_reasons.len() as u32,
            cell_writes: self.cells.writes.len() as u32,
        });
    }

    /// Undoes every level above `level`, and tells `unassigned` each literal that was true.
    #[inline]
    pub(in crate::engine) fn undo_to(&mut self, level: u32, mut unassigned: impl FnMut(Lit)) {
        let Some(&start) = self.levels.get(level as usize) else { return };
        self.charge_since(start.events, start.assigned);
        let levels = level as usize + 1..(self.levels.len() + 1).min(self.backdated.len());
        let mut unassign = |lit: Lit| {
            self.truth[lit.side()] = Truth::Open;
            self.truth[(!lit).side()] = Truth::Open;
            unassigned(lit);
        };
        self.assigned.drain(start.assigned as usize..).for_each(&mut unassign);
        for lits in self.backdated.get_mut(levels).unwrap_or_default() {
            lits.drain(..).for_each(&mut unassign);
        }
        for event in self.events.drain(start.events as usize..).rev() {
            match event.change {
                Change::Raise { var, from, previous } => {
                    self.bounds[var.side()] = from;
                    self.raised_at[var.side()] = previous;
                }
                Change::Remove { var, value } => self.integers[var.index()].holes.restore(value),
                Change::Assign(_) | Change::Fix { .. } => {}
            }
        }
        for (cell, old) in self.cells.writes.drain(start.cell_writes as usize..).rev() {
            self.cells.values[cell.0 as usize] = old;
        }
        self.inline_reasons.truncate(start.inline_reasons as usize);
        self.levels.truncate(level as usize);
    }

    /// Charges for the changes that are about to leave the trail.
    #[inline]
    fn charge_since(&mut self, first_event: Position, first_assigned: u32) {
        let assigned = self.assigned.len() as u64 - u64::from(first_assigned);
        self.steps +=
            work::EVENT * u64::from(self.now() - first_event) + work::ASSIGNED_LITERAL * assigned;
    }

    /// Makes the root's changes permanent and empties the trail.
    pub(in crate::engine) fn commit_root(&mut self) {
        debug_assert_eq!(self.level(), 0);
        self.charge_since(ROOT + 1, 0);
        self.root_changes += u64::from(self.now() - (ROOT + 1));
        for event in self.events.drain(ROOT as usize + 1..) {
            match event.change {
                Change::Raise { var, .. } => {
                    self.raised_at[var.side()] = ROOT;
                    self.root_bounds[var.side()] = self.bounds[var.side()];
                }
                Change::Remove { var, value } => {
                    if let Some(mark) = self.integers[var.index()].marks.get_mut(value) {
                        mark.removed_at = ROOT;
                    }
                }
                Change::Fix { var, .. } => self.fixed_at[var.index()] = ROOT,
                Change::Assign(_) => {}
            }
        }
        for lit in self.assigned.drain(..) {
            self.booleans[lit.index()].cause = ROOT;
        }
        self.inline_reasons.clear();
        self.cells.writes.clear();
    }
}
