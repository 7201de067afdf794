//! A large `global_cardinality` or `bin_packing_load`, without a literal for each item and bin. The
//! total of a bin is at least the weight that is fixed in it, and a bin is vacant for the items that
//! still fit. That is exact only together with [a sum](super::sum) which holds the totals to the
//! whole weight.

use std::ops::Range;
use std::rc::Rc;

use super::changed::Changed;
use super::max_tree::MaxTree;
use super::vacancies::{Direction, Payload, Vacancies, VacancyIndex, skip, skipped};
use crate::base::IntSet;
use crate::engine::{
    Advice, Atom, Cell, Conflict, Context, Delta, Engine, Past, Priority, Propagation, Propagator,
    Status, Store, Subscriptions, View, Wake,
};

/// A bound of the item passed bins in which it does not fit.
const SKIP: u32 = 0;
/// The total of the bin rose to its load.
const LOAD: u32 = 1;

/// No weight is negative. `values` ascend, and each is a bin with one of `totals`. One more total
/// is for the *spare* bin, which has the items that take any other value.
pub(crate) fn post(
    engine: &mut Engine,
    items: Box<[View]>,
    weights: Box<[i64]>,
    values: Box<[i64]>,
    totals: Box<[View]>,
    vacancies: &mut VacancyIndex,
) {
    let rooms: Vec<i64> = totals.iter().map(|&total| engine.store.max(total)).collect();
    let cells = &mut engine.store.cells;
    let cover = IntSet::from_values(values.iter().copied());
    let bins = Rc::new(Bins { weights, values, cover, rooms: MaxTree::new(&rooms, cells) });
    for (index, &item) in items.iter().enumerate() {
        vacancies.add(item, index, bins.clone());
    }
    let propagator = Loads {
        bins,
        is_placed: cells.add(vec![0; items.len()]),
        loads: cells.add(vec![0; totals.len()]),
        counts: cells.add(vec![0; totals.len()]),
        contents: vec![Vec::new(); totals.len()].into(),
        changed_items: Changed::all(items.len()),
        changed_totals: Changed::all(totals.len()),
        items,
        totals,
    };
    engine.add_propagator(propagator);
}

struct Bins {
    /// By item.
    weights: Box<[i64]>,
    values: Box<[i64]>,
    /// The same values, as ranges.
    cover: IntSet,
    /// By bin: the most weight that can be added to it.
    rooms: MaxTree,
}

impl Bins {
    fn spare(&self) -> usize {
        self.values.len()
    }

    /// The bins of the values in `min..=max`.
    fn between(&self, min: i64, max: i64) -> Range<usize> {
        self.values.partition_point(|&value| value < min)
            ..self.values.partition_point(|&value| value <= max)
    }
}

impl Vacancies for Bins {
    fn next(&self, item: usize, value: i64, direction: Direction, store: &Store) -> Option<i64> {
        let (weight, is_up) = (self.weights[item], direction == Direction::Up);
        let spare = (self.rooms.get(self.spare(), &store.cells) >= weight).then(|| {
            let ranges = self.cover.ranges();
            match ranges.get(ranges.partition_point(|range| range.1 < value)) {
                Some(&(min, max)) if min <= value => {
                    if is_up {
                        max + 1
                    } else {
                        min - 1
                    }
                }
                _ => value,
            }
        });
        let end = spare.unwrap_or(direction.step() * i64::MAX);
        let bins = if is_up { self.between(value, end) } else { self.between(end, value) };
        self.rooms.find(bins, weight, direction, &store.cells).map(|bin| self.values[bin]).or(spare)
    }
}

struct Loads {
    items: Box<[View]>,
    totals: Box<[View]>,
    bins: Rc<Bins>,
    /// By item: whether it counts in a load.
    is_placed: Cell,
    /// By bin: the weight and the number of the items placed in it.
    loads: Cell,
    counts: Cell,
    /// By bin: those items, and after them some that backtracking has taken out.
    contents: Box<[Vec<u32>]>,
    changed_items: Changed,
    changed_totals: Changed,
}

impl Loads {
    fn update(&self, bin: usize, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.charge(16);
        let (total, load) = (self.totals[bin], context.cells.get(self.loads.plus(bin)));
        context.assert_lazy(total.at_least(load), Payload::new(bin, LOAD).pack())?;
        self.bins.rooms.set(bin, context.max(total) - load, context.cells_mut());
        Ok(())
    }

    fn place(&mut self, item: usize, context: &mut Context<'_>) -> Result<(), Conflict> {
        let value = context.min(self.items[item]);
        let bin = self.bins.values.binary_search(&value).unwrap_or(self.bins.spare());
        let (cells, contents) = (context.cells_mut(), &mut self.contents[bin]);
        contents.truncate(cells.get(self.counts.plus(bin)) as usize);
        contents.push(item as u32);
        cells.set(self.counts.plus(bin), contents.len() as i64);
        cells.set(self.is_placed.plus(item), 1);
        cells.set(self.loads.plus(bin), cells.get(self.loads.plus(bin)) + self.bins.weights[item]);
        self.update(bin, context)
    }

    /// Names the earliest items in `bin` that weigh `wanted` or more.
    fn explain_load(&self, bin: usize, mut wanted: i64, past: Past<'_>, out: &mut Vec<Atom>) {
        for &item in &self.contents[bin] {
            let (view, weight) = (self.items[item as usize], self.bins.weights[item as usize]);
            if wanted <= 0 {
                break;
            }
            out.extend((weight > 0).then(|| view.equals(past.min(view))));
            wanted -= weight;
        }
    }
}

impl Propagator for Loads {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (index, &item) in self.items.iter().enumerate() {
            subscriptions.tagged(index).int(item, Wake::Any);
        }
        for (bin, &total) in self.totals.iter().enumerate() {
            subscriptions.tagged(self.items.len() + bin).int(-total, Wake::Min);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn advise(&mut self, tag: u32, _: Delta, _: &mut Advice<'_>) -> bool {
        match tag.checked_sub(self.items.len() as u32) {
            Some(bin) => self.changed_totals.push(bin),
            None => self.changed_items.push(tag),
        }
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        while let Some(bin) = self.changed_totals.pop() {
            self.update(bin, context)?;
        }
        while let Some(item) = self.changed_items.pop() {
            let view = self.items[item];
            if !context.is_fixed(view) {
                let next = |value, way, store: &Store| self.bins.next(item, value, way, store);
                skip(view, Payload::new(item, SKIP), context, next)?;
            }
            if context.is_fixed(view) && context.cells.get(self.is_placed.plus(item)) == 0 {
                self.place(item, context)?;
            }
        }
        Ok(Status::Again)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let Payload { index, direction, rule } = Payload::unpack(payload);
        if rule == LOAD {
            return self.explain_load(index, self.totals[index].value_in(atom), past, out);
        }
        let (min, max) = skipped(self.items[index], direction, atom, past, out).into_inner();
        let bins = self.bins.between(min, max);
        let spare = (bins.len() as u64 <= max.abs_diff(min)).then_some(self.bins.spare());
        for bin in bins.chain(spare) {
            let (total, capacity) = (self.totals[bin], past.max(self.totals[bin]));
            out.push(total.at_most(capacity));
            self.explain_load(bin, capacity - self.bins.weights[index] + 1, past, out);
        }
    }
}
