//! The values that a constraint still allows a variable, and the two uses of them: moving its
//! bounds, and steering a decision.

use std::fmt;
use std::ops::RangeInclusive;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::{Atom, Conflict, Context, IntVar, Past, Store, View};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Up,
    Down,
}

impl Direction {
    pub(super) const BOTH: [Self; 2] = [Self::Up, Self::Down];

    pub(super) fn step(self) -> i64 {
        if self == Self::Up { 1 } else { -1 }
    }

    /// The view that rises as `view` moves this way.
    pub(super) fn side(self, view: View) -> View {
        if self == Self::Up { view } else { -view }
    }
}

pub(super) trait Vacancies {
    /// The first integer from `value` on that the variable at `index` may take, whatever its domain.
    fn next(&self, index: usize, value: i64, direction: Direction, store: &Store) -> Option<i64>;
}

/// What an inference was, packed into a payload.
#[derive(Clone, Copy)]
pub(super) struct Payload {
    pub(super) index: usize,
    pub(super) direction: Direction,
    /// The propagator's own number for its rule, below four.
    pub(super) rule: u32,
}

impl Payload {
    pub(super) fn new(index: usize, rule: u32) -> Self {
        Self { index, direction: Direction::Up, rule }
    }

    pub(super) fn pack(self) -> u32 {
        (self.index as u32) << 3 | self.rule << 1 | self.direction as u32
    }

    pub(super) fn unpack(payload: u32) -> Self {
        let direction = Direction::BOTH[payload as usize & 1];
        Self { index: payload as usize >> 3, direction, rule: payload >> 1 & 3 }
    }
}

/// Moves each bound of `view` on to a value that `next` accepts.
pub(super) fn skip(
    view: View,
    payload: Payload,
    context: &mut Context<'_>,
    next: impl Fn(i64, Direction, &Store) -> Option<i64>,
) -> Result<(), Conflict> {
    for direction in Direction::BOTH {
        let (side, step) = (direction.side(view), direction.step());
        loop {
            context.charge(16);
            let (min, beyond) = (context.min(side), context.max(side) + 1);
            let vacant = next(step * min, direction, context).map_or(beyond, |value| step * value);
            if vacant == min {
                break;
            }
            let payload = Payload { direction, ..payload }.pack();
            context.assert_lazy(side.at_least(vacant.min(beyond)), payload)?;
        }
    }
    Ok(())
}

/// Begins to explain a [`skip`]: adds the bound that it started from, and returns the integers that
/// `atom` needs it to have passed.
pub(super) fn skipped(
    view: View,
    direction: Direction,
    atom: Atom,
    past: Past<'_>,
    out: &mut Vec<Atom>,
) -> RangeInclusive<i64> {
    let side = direction.side(view);
    let (first, last) = (past.min(side), side.value_in(atom) - 1);
    out.push(side.at_least(first));
    if direction == Direction::Up { first..=last } else { -last..=-first }
}

/// A variable's place in a constraint.
struct Place {
    view: View,
    index: usize,
    vacancies: Rc<dyn Vacancies>,
}

/// By variable: the constraints that may have left values in it.
#[derive(Default)]
pub(crate) struct VacancyIndex(FxHashMap<IntVar, Vec<Place>>);

impl fmt::Debug for VacancyIndex {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.0.keys()).finish()
    }
}

impl VacancyIndex {
    pub(super) fn add(&mut self, view: View, index: usize, vacancies: Rc<dyn Vacancies>) {
        let places = self.0.entry(view.var().positive()).or_insert_with(|| Vec::with_capacity(1));
        places.push(Place { view, index, vacancies });
    }

    /// An open `decision`, or if that is known to fail, the open one that comes nearest to what the
    /// search would have chosen from filtered domains.
    #[inline]
    pub(crate) fn steer(&self, decision: Atom, store: &Store) -> Atom {
        if self.0.is_empty() { decision } else { self.replace(decision, store).unwrap_or(decision) }
    }

    fn replace(&self, decision: Atom, store: &Store) -> Option<Atom> {
        let (var, value) = match store.plain(decision) {
            Atom::Eq(var, value) => (var, value),
            Atom::Ge(var, value) if value == store.max(var) => (var, value),
            Atom::Ge(var, value) => {
                return self.first_vacant(var, value, store).is_none().then_some(!decision);
            }
            Atom::Lit(_) | Atom::Ne(..) => return None,
        };
        let below = || self.first_vacant(-var, -value, store).map(|vacant| -vacant);
        let vacant = self.first_vacant(var, value, store).or_else(below)?;
        let is_boolean = matches!(decision, Atom::Lit(_));
        (vacant != value).then(|| if is_boolean { !decision } else { var.equals(vacant) })
    }

    /// The least value of `var` from `value` on that all its constraints allow.
    fn first_vacant(&self, var: IntVar, value: i64, store: &Store) -> Option<i64> {
        let places = self.0.get(&var.positive()).map_or(&[][..], Vec::as_slice);
        let mut value = store.next_value(var, value)?;
        // A later constraint is asked only about values that the earlier, cheaper ones allow.
        let mut agreed = 0;
        while let Some(Place { view, index, vacancies }) = places.get(agreed) {
            let direction = if view.var() == var { Direction::Up } else { Direction::Down };
            let (side, step) = (direction.side(*view), direction.step());
            let outer = step * side.outer(value);
            let vacant = vacancies.next(*index, outer, direction, store)?;
            agreed += 1;
            if vacant != outer {
                let Atom::Ge(_, inner) = side.at_least(step * vacant) else { unreachable!() };
                (value, agreed) = (store.next_value(var, inner)?, 0);
            }
        }
        Some(value)
    }
}
