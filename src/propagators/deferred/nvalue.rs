//! A large `nvalue`, without a literal for each variable and value. The count is at least the
//! number of values that are taken, and at most the number of variables that repeat none. At the
//! first limit only taken values are vacant, and at the second only the others.

use std::rc::Rc;

use super::changed::Changed;
use super::taken::Taken;
use super::vacancies::{Direction, Payload, Vacancies, VacancyIndex, skip, skipped};
use crate::engine::{
    Advice, Atom, Cell, Conflict, Context, Delta, Engine, Past, Priority, Propagation, Propagator,
    Status, Store, Subscriptions, View, Wake,
};

/// A bound of the variable passed values that are not taken, or values that are.
const TO_TAKEN: u32 = 0;
const TO_FREE: u32 = 1;
/// A bound of the count moved.
const AT_LEAST: u32 = 2;
const AT_MOST: u32 = 3;

/// `count` lies between zero and the number of `views`.
pub(crate) fn post(engine: &mut Engine, views: &[View], count: View, index: &mut VacancyIndex) {
    let store = &mut engine.store;
    let most = store.cells.add([views.len() as i64]);
    let values = Rc::new(Values { taken: Taken::new(store), most, count });
    for (place, &view) in views.iter().enumerate() {
        index.add(view, place, values.clone());
    }
    let is_counted = store.cells.add(vec![0; views.len()]);
    let (changed, repeats) = (Changed::all(views.len()), Vec::new());
    engine.add_propagator(ValueCount { views: views.into(), values, is_counted, repeats, changed });
}

struct Values {
    taken: Taken,
    /// The number of variables that are not known to repeat a value.
    most: Cell,
    count: View,
}

impl Values {
    /// Which values the open variables are confined to, if the count is at a limit.
    fn rule(&self, store: &Store) -> Option<u32> {
        if self.taken.len(store) as i64 == store.max(self.count) {
            Some(TO_TAKEN)
        } else {
            (store.cells.get(self.most) == store.min(self.count)).then_some(TO_FREE)
        }
    }

    fn next_by(&self, rule: u32, value: i64, direction: Direction, store: &Store) -> Option<i64> {
        match rule {
            TO_TAKEN => self.taken.next_taken(value, direction, store),
            _ => Some(self.taken.next_free(value, direction, store)),
        }
    }
}

impl Vacancies for Values {
    fn next(&self, _: usize, value: i64, direction: Direction, store: &Store) -> Option<i64> {
        self.rule(store).map_or(Some(value), |rule| self.next_by(rule, value, direction, store))
    }
}

struct ValueCount {
    views: Box<[View]>,
    values: Rc<Values>,
    /// By variable: whether it owns a value, or is among the `repeats`.
    is_counted: Cell,
    /// The variables that repeat a value, and after them some that backtracking has freed.
    repeats: Vec<usize>,
    changed: Changed,
}

impl ValueCount {
    fn count(&mut self, index: usize, context: &mut Context<'_>) -> Result<(), Conflict> {
        let (Values { taken, most, count }, value) =
            (&*self.values, context.min(self.views[index]));
        context.cells_mut().set(self.is_counted.plus(index), 1);
        if taken.owner(value, context).is_none() {
            taken.insert(value, index, context);
            let least = taken.len(context) as i64;
            return context.assert_lazy(count.at_least(least), Payload::new(0, AT_LEAST).pack());
        }
        let before = context.cells.get(*most);
        self.repeats.truncate(self.views.len() - before as usize);
        self.repeats.push(index);
        context.cells_mut().set(*most, before - 1);
        context.assert_lazy(count.at_most(before - 1), Payload::new(0, AT_MOST).pack())
    }

    fn is_owned(&self, value: i64) -> Atom {
        self.views[self.values.taken.past_owner(value)].equals(value)
    }

    fn explain_at_least(&self, least: i64, out: &mut Vec<Atom>) {
        let values = (0..least as usize).map(|count| self.values.taken.past_value(count));
        out.extend(values.map(|value| self.is_owned(value)));
    }

    fn explain_at_most(&self, most: i64, past: Past<'_>, out: &mut Vec<Atom>) {
        for &index in &self.repeats[..self.views.len() - most as usize] {
            let value = past.min(self.views[index]);
            out.extend([self.views[index].equals(value), self.is_owned(value)]);
        }
    }
}

impl Propagator for ValueCount {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (index, &view) in self.views.iter().enumerate() {
            subscriptions.tagged(index).int(view, Wake::Any);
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
        while let Some(index) = self.changed.pop() {
            context.charge(16);
            let view = self.views[index];
            if let Some(rule) = self.values.rule(context).filter(|_| !context.is_fixed(view)) {
                let next = |value, way, store: &Store| self.values.next_by(rule, value, way, store);
                skip(view, Payload::new(index, rule), context, next)?;
            }
            if context.is_fixed(view) && context.cells.get(self.is_counted.plus(index)) == 0 {
                self.count(index, context)?;
            }
        }
        Ok(Status::Again)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let (Payload { index, direction, rule }, count) =
            (Payload::unpack(payload), self.values.count);
        match rule {
            AT_LEAST => self.explain_at_least(count.value_in(atom), out),
            AT_MOST => self.explain_at_most(-(-count).value_in(atom), past, out),
            TO_TAKEN => {
                skipped(self.views[index], direction, atom, past, out);
                out.push(count.at_most(past.max(count)));
                self.explain_at_least(past.max(count), out);
            }
            _ => {
                let values = skipped(self.views[index], direction, atom, past, out);
                out.extend(values.map(|value| self.is_owned(value)));
                out.push(count.at_least(past.min(count)));
                self.explain_at_most(past.min(count), past, out);
            }
        }
    }
}
