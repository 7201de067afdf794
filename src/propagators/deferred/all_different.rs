//! A large `all_different`. A fixed value is removed at once only where that is cheap or is known
//! to matter: from narrow variables, from those that the search ranks by their domains, and from
//! those that have failed here.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::changed::Changed;
use super::taken::Taken;
use super::vacancies::{Direction, Payload, Vacancies, VacancyIndex, skip, skipped};
use crate::base::IntSet;
use crate::engine::{
    Advice, Atom, Conflict, Context, Delta, Engine, Past, Priority, Propagation, Propagator,
    Status, Store, Subscriptions, View, Wake,
};
use crate::tuning::large::NARROW_DOMAIN;

/// A bound of the variable passed taken values.
const SKIP: u32 = 0;
/// The value of the variable left another.
const REMOVAL: u32 = 1;

pub(crate) fn post(
    engine: &mut Engine,
    views: &[View],
    except: &IntSet,
    is_eager: impl Fn(View) -> bool,
    vacancies: &mut VacancyIndex,
) {
    let taken = Rc::new(Taken::new(&mut engine.store));
    let (mut listed, mut eager) = (FxHashMap::<i64, Vec<u32>>::default(), Vec::new());
    let mut is_deferred = vec![false; views.len()];
    for (index, &view) in views.iter().enumerate() {
        if engine.store.size(view) <= NARROW_DOMAIN {
            for value in engine.store.values(view) {
                listed.entry(value).or_default().push(index as u32);
            }
        } else if is_eager(view) {
            eager.push(index as u32);
        } else {
            is_deferred[index] = true;
            vacancies.add(view, index, taken.clone());
        }
    }
    engine.add_propagator(AllDifferent {
        views: views.into(),
        except: except.clone(),
        taken,
        listed,
        eager,
        is_deferred: is_deferred.into(),
        changed: Changed::all(views.len()),
    });
}

impl Vacancies for Taken {
    fn next(&self, _: usize, value: i64, direction: Direction, store: &Store) -> Option<i64> {
        Some(self.next_free(value, direction, store))
    }
}

struct AllDifferent {
    views: Box<[View]>,
    except: IntSet,
    taken: Rc<Taken>,
    /// By value: the narrow variables that had it.
    listed: FxHashMap<i64, Vec<u32>>,
    /// The wide variables that lose each value as it is taken.
    eager: Vec<u32>,
    /// By variable: whether it is in neither.
    is_deferred: Box<[bool]>,
    changed: Changed,
}

impl AllDifferent {
    fn take(&self, value: i64, index: usize, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.taken.insert(value, index, context);
        let listed = self.listed.get(&value).map_or(&[][..], Vec::as_slice);
        context.charge(32 + listed.len() + self.eager.len());
        let removal = Payload::new(index, REMOVAL).pack();
        for &other in listed.iter().filter(|&&other| other as usize != index) {
            context.assert_lazy(self.views[other as usize].differs(value), removal)?;
        }
        for other in self.eager.iter().map(|&other| other as usize).filter(|&other| other != index)
        {
            // At a bound, a hole would take three times the memory.
            let view = self.views[other];
            let is_bound = |way: &Direction| context.min(way.side(view)) == way.step() * value;
            match Direction::BOTH.into_iter().find(is_bound) {
                Some(direction) => context.assert_lazy(
                    direction.side(view).at_least(direction.step() * value + 1),
                    Payload { index: other, direction, rule: SKIP }.pack(),
                )?,
                None => context.assert_lazy(view.differs(value), removal)?,
            }
        }
        Ok(())
    }
}

impl Propagator for AllDifferent {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (index, &view) in self.views.iter().enumerate() {
            let wake = if self.is_deferred[index] { Wake::Any } else { Wake::Fixed };
            subscriptions.tagged(index).int(view, wake);
        }
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn advise(&mut self, index: u32, _: Delta, _: &mut Advice<'_>) -> bool {
        self.changed.push(index);
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        while let Some(index) = self.changed.pop() {
            let view = self.views[index];
            if context.value(view).and_then(|value| self.taken.owner(value, context)) == Some(index)
            {
                continue;
            }
            let next = |value, way, store: &Store| self.taken.next(index, value, way, store);
            if let Err(conflict) = skip(view, Payload::new(index, SKIP), context, next) {
                if std::mem::take(&mut self.is_deferred[index]) {
                    self.eager.push(index as u32);
                }
                return Err(conflict);
            }
            if let Some(value) = context.value(view).filter(|&value| !self.except.contains(value)) {
                self.take(value, index, context)?;
            }
        }
        Ok(Status::Again)
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let Payload { index, direction, rule } = Payload::unpack(payload);
        let view = self.views[index];
        if rule == REMOVAL {
            return out.push(view.equals(past.min(view)));
        }
        let values = skipped(view, direction, atom, past, out);
        out.extend(values.map(|value| self.views[self.taken.past_owner(value)].equals(value)));
    }
}
