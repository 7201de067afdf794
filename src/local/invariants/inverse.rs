//! `inverse`. The violation is the number of entries that are not pointed at in return.

use super::invariant::Invariant;
use crate::local::state::{State, Wish};
use crate::model::Var;

pub(super) struct Inverse {
    /// Both arrays, end to end.
    vars: Vec<Var>,
    /// Where the second begins.
    middle: usize,
    firsts: [i64; 2],
    /// A cell for each slot, which is one if it is at fault, and then one for their sum.
    faults: usize,
}

impl Inverse {
    pub(super) fn new(arrays: &[Box<[Var]>; 2], firsts: [i64; 2], state: &mut State) -> Self {
        let vars = arrays.concat();
        Self { middle: arrays[0].len(), firsts, faults: state.allocate(vars.len() + 1), vars }
    }

    /// The slot that `slot` points at if it has `value`.
    fn target(&self, slot: usize, value: i64) -> Option<usize> {
        let (first, slots) = match slot < self.middle {
            true => (self.firsts[1], self.middle..self.vars.len()),
            false => (self.firsts[0], 0..self.middle),
        };
        let offset = usize::try_from(value.checked_sub(first)?).ok()?;
        (offset < slots.len()).then(|| slots.start + offset)
    }

    fn partner(&self, slot: usize, state: &State) -> Option<usize> {
        self.target(slot, state.value(self.vars[slot]))
    }

    /// The wish that makes `from` point at `to`.
    fn link(&self, from: usize, to: usize) -> Wish {
        let (first, start) = if to < self.middle { (0, 0) } else { (1, self.middle) };
        (self.vars[from], self.firsts[first].saturating_add((to - start) as i64))
    }

    fn refresh(&self, slot: usize, state: &mut State) {
        let other = self.partner(slot, state);
        let fault = other.is_some_and(|other| self.partner(other, state) != Some(slot));
        let change = i64::from(fault) - state.get(self.faults + slot);
        if change != 0 {
            state.add(self.faults + slot, change);
            state.add(self.faults + self.vars.len(), change);
        }
    }
}

impl Invariant for Inverse {
    fn inputs(&self) -> Vec<Var> {
        self.vars.clone()
    }

    fn reset(&mut self, state: &mut State) {
        (0..self.vars.len()).for_each(|slot| self.refresh(slot, state));
    }

    fn update(&mut self, slot: usize, old: i64, state: &mut State) -> bool {
        let touched = [Some(slot), self.target(slot, old), self.partner(slot, state)];
        touched.into_iter().flatten().for_each(|slot| self.refresh(slot, state));
        state.steps += 6;
        true
    }

    fn evaluate(&mut self, state: &mut State) -> i64 {
        state.get(self.faults + self.vars.len())
    }

    fn mend(&mut self, state: &mut State) -> Option<Wish> {
        state.find(self.vars.len(), |slot, state| {
            let other = self.partner(slot, state).filter(|_| state.get(self.faults + slot) == 1)?;
            let (var, value) = self.link(other, slot);
            let back = state.wish(var, value).filter(|wish| wish.1 == value);
            if back.is_some() && state.rng.bool() {
                return back;
            }
            let suitor = state.find(self.vars.len(), |other, state| {
                (self.partner(other, state) == Some(slot)).then(|| self.link(slot, other))
            });
            let towards = suitor.and_then(|(var, value)| state.wish(var, value));
            towards.or(back).or_else(|| state.random_wish(self.vars[slot]))
        })
    }

    fn kept_vars(&self) -> Vec<Var> {
        self.inputs()
    }

    /// Two pairs exchange their partners.
    fn complete(&mut self, slot: usize, value: i64, state: &mut State, out: &mut Vec<Wish>) {
        if let (Some(new), Some(old)) = (self.target(slot, value), self.partner(slot, state))
            && let Some(rival) = self.partner(new, state)
        {
            let links = [(slot, new), (new, slot), (rival, old), (old, rival)];
            out.extend(links.map(|(from, to)| self.link(from, to)));
        }
    }

    fn construct(&mut self, state: &mut State, out: &mut Vec<Wish>) {
        let mut free: Vec<usize> = (self.middle..self.vars.len()).collect();
        let mut slots: Vec<usize> = (0..self.middle).collect();
        slots.sort_by_key(|&slot| {
            (state.can_move(self.vars[slot]), state.domain(self.vars[slot]).size())
        });
        for slot in slots {
            let links = |other: usize| [self.link(slot, other), self.link(other, slot)];
            let fits = |at: usize, state: &State| {
                links(free[at]).iter().all(|&(var, value)| state.allows(var, value))
            };
            let present = free.iter().position(|&other| self.partner(slot, state) == Some(other));
            let chosen = present.filter(|&at| fits(at, state));
            let chosen =
                chosen.or_else(|| state.find(free.len(), |at, s| fits(at, s).then_some(at)));
            out.extend(chosen.into_iter().flat_map(|at| links(free.swap_remove(at))));
        }
    }
}
