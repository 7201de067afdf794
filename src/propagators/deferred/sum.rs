//! A sum of many wide terms, whose slack shrinks a little at a time. Bounds consistency would move
//! a bound of every term at each step. This fails as soon, but tightens all the terms only when the
//! slack has halved, and in between only those that change.

use super::changed::Changed;
use crate::engine::{
    Advice, Atom, Cell, Context, Delta, Engine, Past, Priority, Propagation, Propagator, Status,
    Subscriptions, View, Wake,
};

/// `sum(terms) <= limit`. There is a term, and no sum of their bounds comes near overflow.
pub(crate) fn post(engine: &mut Engine, terms: Box<[View]>, limit: i64) {
    let cells = &mut engine.store.cells;
    let propagator = Sum {
        mins: cells.add(vec![0; terms.len()]),
        slack: cells.add([limit]),
        sweep_below: cells.add([i64::MAX]),
        changed: Changed::all(terms.len()),
        terms,
    };
    engine.add_propagator(propagator);
}

struct Sum {
    terms: Box<[View]>,
    /// By term: the lower bound that `slack` allows for.
    mins: Cell,
    slack: Cell,
    /// A slack below this calls for tightening all terms.
    sweep_below: Cell,
    changed: Changed,
}

impl Propagator for Sum {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (index, &term) in self.terms.iter().enumerate() {
            subscriptions.tagged(index).int(term, Wake::Bounds);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn advise(&mut self, index: u32, _: Delta, _: &mut Advice<'_>) -> bool {
        self.changed.push(index);
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let mut slack = context.cells.get(self.slack);
        for index in self.changed.iter() {
            let (min, cell) = (context.min(self.terms[index]), self.mins.plus(index));
            if min != context.cells.get(cell) {
                slack -= min - context.cells.get(cell);
                context.cells_mut().set(cell, min);
                context.cells_mut().set(self.slack, slack);
            }
        }
        if 0 <= slack && slack < context.cells.get(self.sweep_below) {
            context.cells_mut().set(self.sweep_below, (slack + 1) / 2);
            (0..self.terms.len() as u32).for_each(|index| self.changed.push(index));
        }
        while let Some(index) = self.changed.pop() {
            context.charge(4);
            let most = context.cells.get(self.mins.plus(index)) + slack;
            context.assert_lazy(self.terms[index].at_most(most), index as u32)?;
        }
        Ok(Status::Again)
    }

    fn explain(&mut self, _: Atom, index: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let others = (0..).zip(&self.terms).filter(|other| other.0 != index);
        out.extend(others.map(|(_, &term)| term.at_least(past.min(term))));
    }
}
