//! Event-based scheduling: which changes wake which propagators (Schulte and Stuckey, "Efficient
//! Constraint Propagation Engines", TOPLAS 2008), with advisors (Lagerkvist and Schulte, "Advisors
//! for Incremental Propagation", CP 2007).

use super::atom::IntVar;
use super::propagator::{Advice, Delta, Priority, Propagator};
use super::queue::Queue;
use super::reason::PropagatorId;
use super::store::{Change, Position, Store};
use super::subject::Subject;
use super::subscriptions::{Key, Subscriber, Subscriptions, UNTAGGED};
use super::work;

/// Subscribers grouped by a key, in one array.
#[derive(Debug, Default)]
struct Table {
    starts: Vec<u32>,
    subscribers: Vec<Subscriber>,
}

impl Table {
    fn extend(&mut self, mut entries: Vec<(u32, Subscriber)>) {
        let Some(&(_, filler)) = entries.first() else { return };
        let keys = 0..self.starts.len();
        entries.splice(
            ..0,
            keys.flat_map(|key| self.get(key).iter().map(move |&old| (key as u32, old))),
        );
        let keys = entries.iter().map(|&(key, _)| key as usize + 1).max().unwrap_or(0);
        let mut starts = vec![0; keys + 1];
        for &(key, _) in &entries {
            starts[key as usize] += 1;
        }
        for key in 0..keys {
            starts[key + 1] += starts[key];
        }
        let mut subscribers = vec![filler; entries.len()];
        for &(key, subscriber) in entries.iter().rev() {
            starts[key as usize] -= 1;
            subscribers[starts[key as usize] as usize] = subscriber;
        }
        *self = Self { starts, subscribers };
    }

    #[inline]
    fn get(&self, key: usize) -> &[Subscriber] {
        match self.starts.get(key..key + 2) {
            Some(&[start, end]) => &self.subscribers[start as usize..end as usize],
            _ => &[],
        }
    }
}

#[inline(always)]
fn notify(
    subscribers: &[Subscriber],
    delta: Delta,
    queue: &mut Queue,
    propagators: &mut [Box<dyn Propagator>],
    store: &mut Store,
) {
    store.steps += subscribers.len() as u64;
    for &Subscriber { propagator, guard, tag } in subscribers {
        let is_active = !store.is_false(guard);
        if tag == UNTAGGED {
            if is_active & queue.is_idle(propagator) {
                queue.push(propagator);
            }
        } else if is_active && !queue.is_subsumed(propagator) {
            store.steps += work::ADVISOR_CALL;
            if propagators[propagator.index()].advise(tag, delta, &mut Advice(store))
                && queue.is_idle(propagator)
            {
                queue.push(propagator);
            }
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Scheduler {
    on_ints: Table,
    on_lits: Table,
    pub(super) queue: Queue,
    /// Those of [`Priority::Last`].
    pub(super) last: Vec<PropagatorId>,
    /// By propagator: whether a variable has two places in it.
    repeats_variable: Vec<bool>,
    /// The first event, and the first assigned literal, that subscribers have not heard of.
    pub(super) next_event: Position,
    next_lit: usize,
    /// The variables of each propagator, end to end.
    scopes: Vec<Subject>,
    scope_ends: Vec<u32>,
}

impl Scheduler {
    /// The number of propagators that it knows.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.repeats_variable.len()
    }

    /// Subscribes the propagators that are new, and queues them for their first run.
    #[cold]
    pub(super) fn adopt(&mut self, propagators: &mut [Box<dyn Propagator>], store: &mut Store) {
        self.dispatch(propagators, store);
        self.queue.extend(propagators[self.len()..].iter().map(|new| new.priority()));
        let mut subscriptions = Subscriptions::new(store);
        for (id, propagator) in (0..).map(PropagatorId).zip(&*propagators).skip(self.len()) {
            self.last.extend((propagator.priority() == Priority::Last).then_some(id));
            subscriptions.begin(id);
            propagator.subscribe(&mut subscriptions);
            let scope = &mut subscriptions.scope;
            let places = scope.len();
            scope.sort_unstable();
            scope.dedup();
            self.scopes.extend(scope.iter());
            self.scope_ends.push(self.scopes.len() as u32);
            self.repeats_variable.push(scope.len() < places);
        }
        self.on_ints.extend(subscriptions.on_ints);
        self.on_lits.extend(subscriptions.on_lits);
        self.catch_up(store);
    }

    pub(super) fn scope(&self, id: PropagatorId) -> &[Subject] {
        let start = id.index().checked_sub(1).map_or(0, |before| self.scope_ends[before]);
        &self.scopes[start as usize..self.scope_ends[id.index()] as usize]
    }

    /// Tells subscribers of all changes since the last call.
    #[inline]
    pub(super) fn dispatch(&mut self, propagators: &mut [Box<dyn Propagator>], store: &mut Store) {
        if self.next_event < store.now() {
            self.dispatch_changes(propagators, store);
        }
    }

    fn dispatch_changes(&mut self, propagators: &mut [Box<dyn Propagator>], store: &mut Store) {
        for index in self.next_lit..store.assigned.len() {
            let subscribers = self.on_lits.get(store.assigned[index].side());
            notify(subscribers, Delta::Fixed, &mut self.queue, propagators, store);
        }
        let mut last = IntVar::ZERO;
        for position in self.next_event..store.now() {
            let (var, key, delta) = match store.event(position).change {
                // A bound that rose several times is reported once, at its first rise.
                Change::Raise { var, from, previous } if previous < self.next_event => {
                    (var, Key::raise(var), Delta::Raised { var, from, to: store.min(var) })
                }
                Change::Remove { var, value } => {
                    (var, Key::remove(var), Delta::Removed { var, value })
                }
                Change::Fix { var, .. } => (var, Key::fix(var), Delta::Fixed),
                Change::Raise { .. } | Change::Assign(_) => continue,
            };
            notify(self.on_ints.get(key.0), delta, &mut self.queue, propagators, store);
            if std::mem::replace(&mut last, var.positive()) != var.positive() {
                let subscribers = self.on_ints.get(Key::any(var).0);
                notify(subscribers, Delta::Changed, &mut self.queue, propagators, store);
            }
        }
        self.catch_up(store);
    }

    /// Counts everything on the trail as reported.
    #[inline]
    pub(super) fn catch_up(&mut self, store: &Store) {
        self.next_event = store.now();
        self.next_lit = store.assigned.len();
    }

    #[inline]
    pub(super) fn repeats_variable(&self, id: PropagatorId) -> bool {
        self.repeats_variable[id.index()]
    }

    /// Follows the store back to a level at which propagation was complete.
    pub(super) fn backtrack(&mut self, store: &Store) {
        self.queue.backtrack(store.level());
        self.catch_up(store);
    }
}
