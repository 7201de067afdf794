//! Orders on sequences, which mostly break symmetries.
//!
//! Lexicographic order is GACLex (Frisch, Hnich, Kiziltan, Miguel and Walsh, "Global Constraints
//! for Lexicographic Orderings", CP 2002). It is domain consistent. Only the first pair that is not
//! fixed to one value can lose any.
//!
//! Value precedence follows Law and Lee, "Global Constraints for Integer and Set Value Precedence",
//! CP 2004. It is domain consistent. Only the first two places that can take the earlier value
//! matter.

use crate::engine::{
    Advice, Atom, Cell, Context, Delta, Engine, Inequality, IntVar, Lit, Past, Priority,
    Propagation, Propagator, Status, Store, Subscriptions, View, Wake,
};
use crate::tuning::large::LEX_PAIRS;

pub(crate) fn post_lex(engine: &mut Engine, pairs: Box<[[View; 2]]>, is_strict: bool) {
    let [head, read] = [(); 2].map(|()| engine.store.cells.add([0]));
    engine.add_propagator(Lex { pairs, is_strict, head, read });
}

struct Lex {
    pairs: Box<[[View; 2]]>,
    is_strict: bool,
    /// The pairs before this one are fixed and equal.
    head: Cell,
    /// The pairs after the head and before this one cannot be in strict order.
    read: Cell,
}

/// Two bounds which show that the pair's first variable is at least `gap` above its second.
fn reversal([small, large]: [View; 2], gap: i64, store: &Store) -> [Atom; 2] {
    [small.at_least(store.max(large) + gap), large.at_most(store.max(large))]
}

impl Lex {
    /// The first pair after `head` that need not be equal, or cannot be, or the number of pairs.
    fn look_ahead(&self, head: usize, store: &Store) -> usize {
        let is_undecided = |&[small, large]: &[View; 2]| store.min(small) == store.max(large);
        let start = (head + 1).max(store.cells.get(self.read) as usize);
        start + self.pairs[start..].iter().take_while(|pair| is_undecided(pair)).count()
    }

    /// If the pair at the head cannot be equal, the pair that decides so, or the number of pairs.
    fn decider(&self, ahead: usize, store: &Store) -> Option<usize> {
        let is_reversed = |&[small, large]: &[View; 2]| store.min(small) > store.max(large);
        self.pairs.get(ahead).map_or(self.is_strict, is_reversed).then_some(ahead)
    }

    /// Why the pair at `head` must be in order, and strictly so if there is a `decider`.
    fn causes(
        &self,
        head: usize,
        decider: Option<usize>,
        store: &Store,
    ) -> impl Iterator<Item = Atom> {
        let end = decider.map_or(head, |decider| self.pairs.len().min(decider + 1));
        let others = (0..end).filter(move |&index| index != head);
        others.flat_map(move |index| {
            reversal(self.pairs[index], i64::from(Some(index) == decider), store)
        })
    }
}

impl Propagator for Lex {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (index, &[small, large]) in self.pairs.iter().enumerate() {
            subscriptions.tagged(index).int(small, Wake::Min);
            subscriptions.tagged(index).int(-large, Wake::Min);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn advise(&mut self, index: u32, _: Delta, store: &mut Advice<'_>) -> bool {
        let [small, large] = self.pairs[index as usize];
        if i64::from(index) < store.cells.get(self.read) && store.min(small) > store.max(large) {
            store.cells_mut().set(self.read, index.into());
        }
        i64::from(index) == store.cells.get(self.head) || store.min(small) >= store.max(large)
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let mut head = context.cells.get(self.head) as usize;
        while let Some(&[small, large]) = self.pairs.get(head) {
            if context.max(small) < context.min(large) {
                return Ok(Status::Subsumed);
            }
            let ahead = self.look_ahead(head, context);
            if LEX_PAIRS.is_passed_by(ahead - head) {
                context.cells_mut().set(self.read, ahead as i64);
            }
            let decider = self.decider(ahead, context);
            for (side, (low, high)) in [(small, large), (-large, -small)].into_iter().enumerate() {
                let min = context.min(low);
                let bound = high.at_least(min + i64::from(decider.is_some()));
                if LEX_PAIRS.is_passed_by(decider.unwrap_or(head)) {
                    let payload = head << 2 | usize::from(decider.is_some()) << 1 | side;
                    context.assert_lazy(bound, payload as u32)?;
                } else {
                    context.assert_with(bound, |store, because| {
                        because
                            .extend(self.causes(head, decider, store).chain([low.at_least(min)]));
                    })?;
                }
            }
            if context.min(small) < context.max(large) {
                return Ok(Status::Again);
            }
            // With a repeated variable, the pair can have passed equality by now.
            if context.min(small) == context.max(large)
                && context.is_fixed(small)
                && context.is_fixed(large)
            {
                head += 1;
                context.cells_mut().set(self.head, head as i64);
            }
        }
        if self.is_strict {
            context.assert_with(Atom::FALSE, |store, because| {
                because.extend(self.causes(head, None, store))
            })?;
        }
        Ok(Status::Subsumed)
    }

    fn explain(&mut self, _: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let (head, is_decided) = (payload as usize >> 2, payload & 2 != 0);
        let end = if is_decided { self.pairs.len() } else { head };
        for index in (0..end).filter(|&index| index != head) {
            let [small, large] = self.pairs[index];
            let max = past.max(large);
            let is_decider = index > head && past.min(small) > max;
            out.extend([small.at_least(max + i64::from(is_decider)), large.at_most(max)]);
            if is_decider {
                break;
            }
        }
        let [small, large] = self.pairs[head];
        let low = if payload & 1 == 0 { small } else { -large };
        out.push(low.at_least(past.min(low)));
    }

    fn inequality(&self, _: IntVar, store: &Store) -> Option<Inequality> {
        let head = store.cells.get(self.head) as usize;
        let &[small, large] = self.pairs.get(head)?;
        let decider = self.decider(self.look_ahead(head, store), store);
        let mut inequality =
            Inequality::ordering(small, large, self.causes(head, decider, store).collect());
        inequality.limit -= i128::from(decider.is_some());
        Some(inequality)
    }
}

/// `places` has two literals for each variable: it takes the earlier value, and it takes the later.
pub(crate) fn post_value_precede(engine: &mut Engine, places: Box<[[Lit; 2]]>) {
    let (first, second) = (engine.store.cells.add([0]), engine.store.cells.add([0]));
    engine.add_propagator(ValuePrecede { places, first, second });
}

const BEFORE: usize = 0;
const AFTER: usize = 1;

struct ValuePrecede {
    places: Box<[[Lit; 2]]>,
    /// The first two places that can take the earlier value, or the number of places.
    first: Cell,
    second: Cell,
}

impl ValuePrecede {
    /// That no place up to `end`, other than `skipped`, takes the earlier value.
    fn absences(&self, end: usize, skipped: Option<usize>) -> impl Iterator<Item = Atom> {
        let others = (0..end).filter(move |&place| Some(place) != skipped);
        others.map(|place| !self.places[place][BEFORE].holds())
    }
}

impl Propagator for ValuePrecede {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (place, lits) in self.places.iter().enumerate() {
            subscriptions.tagged(place).lit(!lits[BEFORE]);
            subscriptions.tagged(place).lit(lits[AFTER]);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn advise(&mut self, place: u32, _: Delta, store: &mut Advice<'_>) -> bool {
        let is_relevant = i64::from(place) <= store.cells.get(self.second);
        if is_relevant && store.is_true(self.places[place as usize][AFTER]) {
            // The next run must look at this place again.
            store.cells_mut().set(self.second, place.into());
        }
        is_relevant
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        // The later value cannot come until after the first place that can take the earlier one.
        let mut first = context.cells.get(self.first) as usize;
        loop {
            let Some(lits) = self.places.get(first) else { return Ok(Status::Subsumed) };
            context.assert_lazy(!lits[AFTER].holds(), first as u32)?;
            if context.is_true(lits[BEFORE]) {
                return Ok(Status::Subsumed);
            } else if context.is_open(lits[BEFORE]) {
                break;
            }
            first += 1;
        }
        // If the later value comes before any second such place, the first has to be used.
        let mut second = (first + 1).max(context.cells.get(self.second) as usize);
        while let Some(lits) = self.places.get(second) {
            if context.is_true(lits[AFTER]) {
                context.assert_with(self.places[first][BEFORE].holds(), |_, because| {
                    because.extend(self.absences(second, Some(first)).chain([lits[AFTER].holds()]));
                })?;
                return Ok(Status::Subsumed);
            } else if !context.is_false(lits[BEFORE]) {
                break;
            }
            second += 1;
        }
        context.cells_mut().set(self.first, first as i64);
        context.cells_mut().set(self.second, second as i64);
        Ok(Status::Again)
    }

    fn explain(&mut self, _: Atom, place: u32, _: Past<'_>, out: &mut Vec<Atom>) {
        out.extend(self.absences(place as usize, None));
    }
}
