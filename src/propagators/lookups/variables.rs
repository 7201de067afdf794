//! All the look-ups in one array of variables. Each watches only the two cells at the bounds of its
//! index, and moves a bound past the cells that cannot equal its result. Once the index is fixed, the
//! cell and the result are equal.

use super::facing;
use crate::engine::{
    Advice, Atom, Conflict, Context, Delta, Engine, Inequality, IntVar, Past, Priority,
    Propagation, Propagator, Status, Store, Subscriptions, View, Wake,
};
use crate::propagators::agenda::Agenda;
use crate::propagators::compare::{SIDES, equate, explain_equated, ordering_behind, separation};

/// The payloads of a look-up: those of [`equate`], and one for each bound of the index.
const PAYLOADS: u32 = SIDES + 2;

/// Posts `cells[index - first] = result` for each pair. Each index is already in range.
pub(crate) fn post(engine: &mut Engine, first: i64, cells: Box<[View]>, pairs: &[[View; 2]]) {
    let watches = 0..2 * pairs.len() as u32;
    let mut watchers = vec![Vec::new(); cells.len()];
    watchers[0].extend(watches.clone());
    engine.add_propagator(Lookups {
        first,
        cells,
        pairs: pairs.into(),
        watchers: watchers.into(),
        watches: watches.map(|rank| [0, rank]).collect(),
        due: Agenda::full(pairs.len()),
    });
}

struct Lookups {
    first: i64,
    cells: Box<[View]>,
    /// Each is an index and its result.
    pairs: Box<[[View; 2]]>,
    /// By cell: its watches. A watch is twice its look-up, plus the side.
    watchers: Box<[Vec<u32>]>,
    /// By watch: its cell, and its rank among the watchers of that. Backtracking leaves them where
    /// they are. That costs only pruning, since an index cannot become fixed without moving them.
    watches: Box<[[u32; 2]]>,
    due: Agenda,
}

impl Lookups {
    #[inline]
    fn cell(&self, index: i64) -> View {
        self.cells[(index - self.first) as usize]
    }

    fn watch(&mut self, watch: usize, index: i64) {
        let (place, [old, rank]) = ((index - self.first) as u32, self.watches[watch]);
        if place != old {
            let watchers = &mut self.watchers[old as usize];
            watchers.swap_remove(rank as usize);
            if let Some(&moved) = watchers.get(rank as usize) {
                self.watches[moved as usize][1] = rank;
            }
            self.watches[watch] = [place, self.watchers[place as usize].len() as u32];
            self.watchers[place as usize].push(watch as u32);
        }
    }

    fn revise(&mut self, lookup: usize, context: &mut Context<'_>) -> Result<(), Conflict> {
        let ([index, result], payload) = (self.pairs[lookup], lookup as u32 * PAYLOADS);
        for (side, sign) in [1, -1].into_iter().enumerate() {
            let (view, mut steps) = (facing(index, side), 0);
            let fitting = context.values(view).find(|&at| {
                steps += 4;
                separation(context, [self.cell(sign * at), result]).is_none()
            });
            context.charge(steps);
            let bound = fitting.unwrap_or(context.max(view) + 1);
            context.assert_lazy(view.at_least(bound), payload + SIDES + side as u32)?;
            self.watch(2 * lookup + side, sign * bound);
        }
        if let Some(at) = context.value(index) {
            equate(context, [self.cell(at), result], index.equals(at), payload)?;
        }
        Ok(())
    }
}

/// What [`separation`] gave in the past.
fn past_separation(past: Past<'_>, views: [View; 2]) -> Option<[Atom; 2]> {
    [views, [views[1], views[0]]].into_iter().find_map(|[low, high]| {
        let max = past.max(low);
        let reasons =
            [[low.at_most(max), high.at_least(max + 1)], [low.equals(max), high.differs(max)]];
        reasons.into_iter().find(|atoms| atoms.iter().all(|&atom| past.entails(atom)))
    })
}

impl Propagator for Lookups {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (tag, pair) in self.pairs.iter().enumerate() {
            pair.iter().for_each(|&view| subscriptions.tagged(tag).int(view, Wake::Any));
        }
        for (tag, &cell) in (self.pairs.len()..).zip(&self.cells) {
            subscriptions.tagged(tag).int(cell, Wake::Any);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn advise(&mut self, tag: u32, _: Delta, _: &mut Advice<'_>) -> bool {
        let Some(place) = (tag as usize).checked_sub(self.pairs.len()) else {
            self.due.push(tag as usize);
            return true;
        };
        self.watchers[place].iter().for_each(|&watch| self.due.push(watch as usize / 2));
        !self.watchers[place].is_empty()
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        while let Some(lookup) = self.due.pop() {
            self.revise(lookup, context)?;
        }
        Ok(Status::Again)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let ([index, result], kind) =
            (self.pairs[(payload / PAYLOADS) as usize], payload % PAYLOADS);
        let Some(side) = kind.checked_sub(SIDES) else {
            let at = past.min(index);
            let bound = explain_equated([self.cell(at), result], atom, kind);
            return out.extend([bound, index.equals(at)]);
        };
        let (view, sign) = (facing(index, side as usize), [1, -1][side as usize]);
        out.push(view.at_least(past.min(view)));
        for at in past.min(view)..view.value_in(atom) {
            if past.entails(view.differs(at)) {
                out.push(view.differs(at));
            } else {
                let apart = past_separation(past, [self.cell(sign * at), result]);
                out.extend(apart.expect("the cell could not equal the result"));
            }
        }
    }

    fn part(&self, payload: u32) -> Option<[Atom; 3]> {
        let [index, result] = self.pairs[(payload / PAYLOADS) as usize];
        Some([index.at_least(0), result.at_least(0), Atom::TRUE])
    }

    fn inequality(&self, raised: IntVar, store: &Store) -> Option<Inequality> {
        self.pairs.iter().find_map(|&[index, result]| {
            let at = store.value(index)?;
            ordering_behind([self.cell(at), result], raised, index.equals(at))
        })
    }
}
