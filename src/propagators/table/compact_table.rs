//! Compact-Table (Demeulenaere, Hartert, Lecoutre, Perez, Perron, Régin and Schaus, "Compact-Table:
//! Efficiently Filtering Table Constraints with Reversible Sparse Bit-Sets", CP 2016), with
//! explanations. It builds on Linnea Ingmar, "Implementation and Evaluation of a Compact-Table
//! Propagator in Gecode", bachelor thesis, Uppsala University, 2017.
//!
//! A bit-set holds the rows that are still possible. A value goes when none of them has it.
//!
//! A hole is an event, and a large model cannot afford one for each value of each wide domain. There a
//! column may be *terse*: the table forgets the values that have no row, and moves only the bounds.

use std::sync::Arc;

use super::kernel::Kernel;
use super::live_rows::{FewRows, LiveRows, ManyRows, Word};
use super::rows::{Loss, Rows};
use super::supports::{Bits, ColumnSupports, Supports, WILDCARD};
use crate::engine::bits::{full_words, ones};
use crate::engine::{
    Atom, Cell, Conflict, Context, Engine, Lit, Past, Priority, Propagation, Propagator, Status,
    Subscriptions, View,
};
use crate::propagators::Operand;
use crate::propagators::column::Column;
use crate::tuning::propagators::MAX_LISTED_REMOVALS;

/// The payload for running out of rows. The others are those of the columns.
const NO_ROW: u32 = u32::MAX;
/// Or they move a bound of a terse column. Then they are this, plus twice the column, plus the side.
const BOUND: u32 = 1 << 31;

/// Under `condition`, the operands match a row. `listed` has a literal for each column, which
/// already implies that its operand takes one of the column's values. With `most_holes`, a wide column
/// is terse whenever it would lose more values than that.
pub(crate) fn post(
    engine: &mut Engine,
    operands: &[Operand],
    supports: Arc<Supports>,
    condition: Lit,
    listed: Box<[Lit]>,
    use_deltas: bool,
    most_holes: Option<u32>,
) {
    let add = match supports.word_count() {
        1 => add::<FewRows<1>>,
        2 => add::<FewRows<2>>,
        3 | 4 => add::<FewRows<4>>,
        _ => add::<ManyRows>,
    };
    add(engine, operands, supports, condition, listed, use_deltas, most_holes);
}

fn add<L: LiveRows>(
    engine: &mut Engine,
    operands: &[Operand],
    supports: Arc<Supports>,
    condition: Lit,
    listed: Box<[Lit]>,
    use_deltas: bool,
    most_holes: Option<u32>,
) {
    let residues = supports.columns.iter().map(|column| match column.bits {
        Bits::Dense(_) => Box::default(),
        Bits::Sparse { .. } => vec![0; column.values.len()].into(),
    });
    let terse = |(operand, column): (&Operand, &ColumnSupports)| match (operand, &column.bits) {
        (&Operand::Int(view), Bits::Sparse { .. }) if column.wildcards.is_none() => Some(view),
        _ => None,
    };
    let terse = operands.iter().zip(&supports.columns).map(terse);
    let has_terse = most_holes.is_some() && terse.clone().any(|view| view.is_some());
    let cells = &mut engine.store.cells;
    let table = CompactTable::<L> {
        residues: residues.collect(),
        terse: terse.filter(|_| has_terse).collect(),
        most_holes: most_holes.unwrap_or(u32::MAX),
        rows: Rows::new(operands, supports, use_deltas, cells),
        condition,
        listed,
        is_filtered: cells.add([0]),
        kernel: Kernel::fastest(),
        uncovered: Vec::new(),
        marked: Vec::new(),
    };
    engine.add_propagator(table);
}

struct CompactTable<L> {
    rows: Rows<L>,
    condition: Lit,
    /// By column with wildcards: whether its variable takes one of the column's values.
    listed: Box<[Lit]>,
    /// Whether every value had a live row when the last run ended.
    is_filtered: Cell,
    kernel: Kernel,
    /// By sparse column and value: the place in its support where a live row was last found.
    residues: Box<[Box<[u32]>]>,
    /// By column: its variable, if it may be terse. It is empty if none may.
    terse: Box<[Option<View>]>,
    most_holes: u32,
    /// The rows that an explanation has yet to rule out.
    uncovered: Vec<Word>,
    /// The words of `spread` in which it has marked rows as ruled out.
    marked: Vec<usize>,
}

impl<L: LiveRows> CompactTable<L> {
    /// Removes the values of a column that no live row has, and says whether several are left.
    #[inline(always)]
    fn filter(&mut self, index: usize, context: &mut Context<'_>) -> Result<bool, Conflict> {
        let Rows { supports, columns, live, spread, lost, .. } = &mut self.rows;
        let (column, supports) = (&columns[index], &supports.columns[index]);
        let live = live.words(&context.cells);
        let (live, count) = (live.as_ref(), column.values.len());
        if let Some(wildcards) = &supports.wildcards {
            if live.iter().any(|word| word.bits & wildcards[word.index] != 0) {
                return Ok(true);
            }
            context.assert_lazy(self.listed[index].holds(), column.first_payload + count as u32)?;
        }
        if !column.has_several(&context.cells) {
            return Ok(false);
        }
        context.charge(8 + live.len() + count);
        if let Bits::Dense(words) = &supports.bits {
            for word in 0..column.words {
                let known = column.known(word, &context.cells);
                let unsupported = self.kernel.unsupported(live, &words[64 * word..], count, known);
                column.remove(word, unsupported, context)?;
            }
        } else {
            live.iter().for_each(|word| spread[word.index] |= word.bits);
            let residues = &mut self.residues[index];
            let lost = &mut lost[..column.words];
            for (word, lost) in lost.iter_mut().enumerate() {
                let unsupported = ones(column.known(word, &context.cells)).filter(|bit| {
                    let id = 64 * word + bit;
                    !find_support(supports.sparse(id), &mut residues[id], spread)
                });
                *lost = unsupported.fold(0, |ids, bit| ids | 1 << bit);
            }
            live.iter().for_each(|word| spread[word.index] = 0);
            // The root keeps no events.
            let is_terse = matches!(self.terse.get(index), Some(Some(_)))
                && context.level() > 0
                && lost.iter().map(|ids| ids.count_ones()).sum::<u32>() > self.most_holes;
            for (word, &ids) in lost.iter().enumerate().filter(|word| *word.1 != 0) {
                if is_terse {
                    column.forget(word, ids, context.cells_mut());
                } else {
                    column.remove(word, ids, context)?;
                }
            }
        }
        Ok(column.has_several(&context.cells))
    }

    /// Moves the bounds of the terse columns to values that have a row.
    fn move_bounds(&self, context: &mut Context<'_>) -> Result<(), Conflict> {
        for (index, (view, column)) in self.terse.iter().zip(&self.rows.columns).enumerate() {
            if let Some((view, [min, max])) = view.zip(column.known_bounds(&context.cells)) {
                context.assert_lazy(view.at_least(min), BOUND + 2 * index as u32)?;
                context.assert_lazy(view.at_most(max), BOUND + 2 * index as u32 + 1)?;
            }
        }
        Ok(())
    }

    /// Makes `uncovered` the rows of the values that a bound passed, and returns where it came from.
    fn uncover_passed(&mut self, atom: Atom, payload: u32, past: Past<'_>) -> Atom {
        let (index, sign) = ((payload - BOUND) as usize / 2, [1, -1][payload as usize % 2]);
        let view = self.terse[index].expect("the column is terse");
        let view = if sign > 0 { view } else { -view };
        let (column, passed) =
            (&self.rows.supports.columns[index], past.min(view)..view.value_in(atom));
        let ids = 0..column.values.len();
        let ids = ids.filter(|&id| passed.contains(&column.values.get(id).saturating_mul(sign)));
        self.uncovered.clear();
        self.uncovered.extend(ids.flat_map(|id| column.sparse(id)));
        view.at_least(passed.start)
    }

    /// Makes `uncovered` the rows that would support the value that `payload` removed.
    fn uncover(&mut self, payload: u32) {
        let supports = &*self.rows.supports;
        let all =
            full_words(supports.row_count).enumerate().map(|(index, bits)| Word { bits, index });
        self.uncovered.clear();
        if payload == NO_ROW {
            return self.uncovered.extend(all);
        }
        let (index, id) = Column::decode(&self.rows.columns, payload);
        let column = &supports.columns[index];
        if let (Bits::Sparse { .. }, None) = (&column.bits, &column.wildcards) {
            return self.uncovered.extend(column.sparse(id));
        }
        let matching = all.map(|word| {
            let listed = if id < column.values.len() { column.meet(id, word) } else { 0 };
            Word {
                bits: listed | column.wildcards.as_ref().map_or(0, |words| words[word.index]),
                ..word
            }
        });
        self.uncovered.extend(matching.filter(|word| word.bits != 0));
    }
}

/// Whether a word of `support` meets `live`. The search starts at `residue`, and moves it.
#[inline]
fn find_support(support: &[Word], residue: &mut u32, live: &[u64]) -> bool {
    let mut places = (*residue as usize..support.len()).chain(0..*residue as usize);
    let found = places.find(|&place| support[place].bits & live[support[place].index] != 0);
    found.map(|place| *residue = place as u32).is_some()
}

impl<L: LiveRows> Propagator for CompactTable<L> {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        subscriptions.condition(self.condition);
        self.rows.subscribe(subscriptions);
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let mut loss = self.rows.update(context);
        if loss == Loss::Total {
            context.assert_lazy(!self.condition.holds(), NO_ROW)?;
            return Ok(Status::Subsumed);
        }
        if context.cells.get(self.is_filtered) == 0 {
            if !context.is_true(self.condition) {
                return Ok(Status::Fixpoint);
            }
            context.cells_mut().set(self.is_filtered, 1);
            loss = Loss::Several;
        }
        if loss == Loss::None {
            return Ok(Status::Fixpoint);
        }
        let mut open_columns = 0;
        for index in 0..self.rows.columns.len() {
            // If only one column lost rows, the rows of its other values are all still there.
            let is_open = if loss == Loss::One(index) {
                self.rows.columns[index].has_several(&context.cells)
                    || self.rows.supports.columns[index].wildcards.is_some()
            } else {
                self.filter(index, context)?
            };
            open_columns += usize::from(is_open);
        }
        self.move_bounds(context)?;
        // The last open column can take any of its values, unless it has some that were forgotten.
        Ok(if open_columns <= usize::from(self.terse.is_empty()) {
            Status::Subsumed
        } else {
            Status::Fixpoint
        })
    }

    fn explanation_work(&self, atoms: usize) -> usize {
        let words = self.rows.supports.word_count() / 2;
        let passes = if self.rows.spread.is_empty() { atoms } else { atoms.min(32) };
        atoms * self.rows.columns.len() + passes * words
    }

    /// Covers the rows in question with removed values. Each uncovered row gives the value that
    /// it lost first, which usually rules out many other rows too. A value with few rows marks just
    /// those, so that the time is linear in the size of the table. Once the list is long, a fixed
    /// variable is named in place of all the values that it lost.
    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let is_bound = (BOUND..NO_ROW).contains(&payload);
        if is_bound {
            out.push(self.uncover_passed(atom, payload, past));
        } else {
            self.uncover(payload);
        }
        out.extend((payload != NO_ROW).then_some(self.condition.holds()));
        let Rows { supports, columns, spread, .. } = &mut self.rows;
        let enough = out.len() + if is_bound { 0 } else { MAX_LISTED_REMOVALS };
        while let Some(word) = self.uncovered.last_mut() {
            word.bits &= !spread.get(word.index).unwrap_or(&0);
            if word.bits == 0 {
                self.uncovered.pop();
                continue;
            }
            let row = supports.row(64 * word.index + word.bits.trailing_zeros() as usize);
            let cells = row.iter().enumerate().filter(|&(_, &id)| id != WILDCARD);
            let fixings = cells.clone().filter_map(|(index, &id)| {
                let (since, value) = columns[index].operand.fixing(past)?;
                (value != columns[index].values.get(id as usize)).then_some((since, index, value))
            });
            if out.len() >= enough
                && let Some((_, index, value)) = fixings.min()
            {
                out.push(columns[index].operand.equals(value));
                let (column, id) = (&supports.columns[index], columns[index].values.id(value));
                self.uncovered.retain_mut(|word| {
                    let wildcards = column.wildcards.as_ref().map_or(0, |words| words[word.index]);
                    word.bits &= wildcards | id.map_or(0, |id| column.meet(id, *word));
                    word.bits != 0
                });
                continue;
            }
            let removals = cells.filter_map(|(index, &id)| {
                Some((past.since(columns[index].removal(id as usize))?, index, id as usize))
            });
            let (_, index, id) = removals.min().expect("the row is dead");
            out.push(columns[index].removal(id));
            let column = &supports.columns[index];
            if matches!(column.bits, Bits::Sparse { .. })
                && column.sparse(id).len() <= self.uncovered.len()
            {
                for word in column.sparse(id) {
                    spread[word.index] |= word.bits;
                    self.marked.push(word.index);
                }
            } else {
                self.uncovered.retain_mut(|word| {
                    word.bits ^= column.meet(id, *word);
                    word.bits != 0
                });
            }
        }
        self.marked.drain(..).for_each(|index| spread[index] = 0);
    }
}
