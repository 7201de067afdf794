//! A record of what the engine does, for those who debug a model.
//!
//! It is read off the trail after each propagation, so the engine's inner loops know nothing of it.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::reason::{ClauseRef, Reason};
use super::store::{Change, Position, ROOT};
use super::{
    Advice, Atom, Context, Delta, Engine, Inequality, IntVar, Lit, Past, Priority, Propagation,
    Propagator, Store, Subscriptions,
};

/// One propagation can go on without end. Past this many entries, its details are left out.
const MAX_DETAILS: usize = 1 << 22;

/// What is behind a change or a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    /// What was posted under this number.
    Constraint(usize),
    /// What was posted under no number, because it serves several constraints.
    Several,
    LearntClause,
    /// A refuted decision, a bound on the objective, or the like.
    Search,
}

/// Something that happened. Each `T` is one statement about the variables.
#[derive(Clone, Debug)]
pub(crate) enum Entry<T> {
    /// A decision began this level.
    Decided {
        level: u32,
        decision: T,
    },
    Narrowed {
        change: T,
        cause: Cause,
    },
    /// A propagator took this long to run or, if not `is_run`, to explain.
    Worked {
        cause: Cause,
        time: Duration,
        is_run: bool,
    },
    Failed {
        cause: Cause,
    },
    Solved,
    /// The levels above this one were undone.
    Backtracked {
        level: u32,
    },
    /// The clause's first literal was asserted.
    Learnt {
        clause: Vec<T>,
    },
    /// The negation of the decision just undone was asserted.
    Refuted {
        alternative: T,
    },
    Restarted,
}

impl<T> Entry<T> {
    pub(crate) fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Entry<U> {
        match self {
            Self::Decided { level, decision } => {
                Entry::Decided { level, decision: convert(decision) }
            }
            Self::Narrowed { change, cause } => Entry::Narrowed { change: convert(change), cause },
            Self::Worked { cause, time, is_run } => Entry::Worked { cause, time, is_run },
            Self::Failed { cause } => Entry::Failed { cause },
            Self::Solved => Entry::Solved,
            Self::Backtracked { level } => Entry::Backtracked { level },
            Self::Learnt { clause } => {
                Entry::Learnt { clause: clause.into_iter().map(convert).collect() }
            }
            Self::Refuted { alternative } => Entry::Refuted { alternative: convert(alternative) },
            Self::Restarted => Entry::Restarted,
        }
    }
}

/// An atom, then the literals that it makes true.
pub(crate) type Statement = Vec<Atom>;

type Entries = Rc<RefCell<Vec<Entry<Statement>>>>;

pub(super) struct Journal {
    entries: Entries,
    /// To whom what is being posted belongs.
    author: Cause,
    /// By propagator.
    propagators: Vec<Cause>,
    /// For one that stands for many constraints: how many payloads each has, and their causes.
    parts: FxHashMap<usize, (u32, Vec<Cause>)>,
    long_clauses: FxHashMap<ClauseRef, Cause>,
    binary_clauses: FxHashMap<[Lit; 2], Cause>,
    /// The first event, and the first assigned literal, that have not been read.
    next_event: Position,
    next_lit: usize,
}

impl Journal {
    pub(super) fn adopt(&mut self, propagator: Box<dyn Propagator>) -> Box<dyn Propagator> {
        self.propagators.push(self.author);
        Box::new(Timed { propagator, cause: self.author, entries: Rc::clone(&self.entries) })
    }

    pub(super) fn adopt_clause(&mut self, lits: &[Lit], clause: ClauseRef) {
        match *lits {
            [a, b] => self.binary_clauses.insert([a.min(b), a.max(b)], self.author),
            _ => self.long_clauses.insert(clause, self.author),
        };
    }

    /// Enters the changes since the last call.
    fn read(&mut self, store: &Store) {
        let mut lits = store.assigned[self.next_lit..].iter().copied().peekable();
        let is_consequence = |&position: &Position| {
            matches!(
                store.event(position).reason,
                Reason::Holes | Reason::Fixed | Reason::BoundsMet
            )
        };
        let mut start = self.next_event;
        while start < store.now() && self.entries.borrow().len() < MAX_DETAILS {
            let end =
                start + 1 + (start + 1..store.now()).take_while(is_consequence).count() as u32;
            let is_due = |lit: &Lit| store.position(lit.holds()) < end;
            let implied: Vec<Lit> = std::iter::from_fn(|| lits.next_if(is_due)).collect();
            let cause = self.cause(store.event(start).reason, &implied);
            let mut change = vec![summarise(store, start, end)];
            change.extend(implied.iter().map(|lit| lit.holds()));
            self.entries.borrow_mut().push(Entry::Narrowed { change, cause });
            start = end;
        }
        self.catch_up(store);
    }

    /// Counts everything on the trail as read.
    pub(super) fn catch_up(&mut self, store: &Store) {
        (self.next_event, self.next_lit) = (store.now().max(ROOT + 1), store.assigned.len());
    }

    /// If `reason` is a binary clause, its other literal is among `asserted`.
    fn cause(&self, reason: Reason, asserted: &[Lit]) -> Cause {
        let clause = match reason {
            Reason::Inline { propagator, .. } => return self.propagators[propagator.index()],
            Reason::Lazy { propagator, payload } => {
                let parts = self.parts.get(&propagator.index());
                let part = parts.and_then(|(each, causes)| causes.get((payload / each) as usize));
                return *part.unwrap_or(&self.propagators[propagator.index()]);
            }
            Reason::Clause(clause) => self.long_clauses.get(&clause),
            Reason::Binary(trigger) => asserted
                .iter()
                .find_map(|&lit| self.binary_clauses.get(&[lit.min(!trigger), lit.max(!trigger)])),
            _ => return self.author,
        };
        clause.copied().unwrap_or(Cause::LearntClause)
    }
}

/// What the event at `start` did to its variable, with its consequences up to `end`.
fn summarise(store: &Store, start: Position, end: Position) -> Atom {
    let then = Past::new(store, end);
    match store.event(start).change {
        Change::Assign(lit) => lit.holds(),
        Change::Raise { var, .. } | Change::Remove { var, .. }
            if then.min(var) == then.max(var) =>
        {
            var.equals(then.min(var))
        }
        Change::Raise { var, .. } => var.at_least(then.min(var)),
        Change::Remove { var, value } => Atom::Ne(var, value),
        Change::Fix { var, value } => Atom::Eq(var, value),
    }
}

impl Engine {
    /// Starts the journal. Call it before posting anything.
    pub(crate) fn keep_journal(&mut self) {
        self.journal = Some(Box::new(Journal {
            entries: Entries::default(),
            author: Cause::Search,
            propagators: Vec::new(),
            parts: FxHashMap::default(),
            long_clauses: FxHashMap::default(),
            binary_clauses: FxHashMap::default(),
            next_event: ROOT + 1,
            next_lit: 0,
        }));
    }

    /// Says to whom the propagators, clauses and changes from now on belong.
    #[inline]
    pub(crate) fn attribute_to(&mut self, author: Cause) {
        self.read_trail();
        if let Some(journal) = &mut self.journal {
            journal.author = author;
        }
    }

    /// Gives the payloads of the latest propagator to these `causes`, so many to `each` in turn.
    pub(crate) fn attribute_parts(&mut self, each: u32, causes: Vec<Cause>) {
        if let Some(journal) = &mut self.journal {
            journal.parts.insert(journal.propagators.len() - 1, (each, causes));
        }
    }

    #[inline]
    pub(super) fn read_trail(&mut self) {
        if let Some(journal) = &mut self.journal {
            journal.read(&self.store);
        }
        self.check_inferences();
    }

    /// To whom the latest propagators, clauses and changes belong.
    pub(crate) fn author(&self) -> Cause {
        self.journal.as_ref().map_or(Cause::Search, |journal| journal.author)
    }

    /// What asserted `atom` for this reason.
    pub(super) fn cause_of(&self, atom: Atom, reason: Reason) -> Cause {
        let Some(journal) = &self.journal else { return Cause::Several };
        journal.cause(reason, self.store.find_lit(atom).as_slice())
    }

    /// Adds an entry that stands for all that the trail has gained since it was last read.
    #[inline]
    pub(crate) fn enter(&mut self, entry: impl FnOnce(&Self) -> Entry<Atom>) {
        if self.journal.is_some() {
            self.write(entry(self));
        }
    }

    #[cold]
    fn write(&mut self, entry: Entry<Atom>) {
        let (Some(journal), store) = (&mut self.journal, &self.store) else { return };
        let statement =
            |atom| [store.plain(atom)].into_iter().chain(store.find_lit(atom).map(Lit::holds));
        journal.entries.borrow_mut().push(entry.map(|atom| statement(atom).collect()));
        journal.catch_up(store);
    }

    /// Enters the conflict that was just met.
    #[inline]
    pub(super) fn enter_failure(&mut self) {
        self.read_trail();
        if self.journal.is_some() {
            let (atom, reason) = self.store.conflict;
            self.write(Entry::Failed { cause: self.cause_of(atom, reason) });
        }
    }

    /// The entries since the last call.
    pub(crate) fn take_entries(&mut self) -> Vec<Entry<Statement>> {
        self.journal.as_ref().map(|journal| journal.entries.take()).unwrap_or_default()
    }
}

/// A propagator that enters the time that it takes.
struct Timed {
    propagator: Box<dyn Propagator>,
    cause: Cause,
    entries: Entries,
}

impl Timed {
    fn time<T>(&mut self, is_run: bool, work: impl FnOnce(&mut dyn Propagator) -> T) -> T {
        let start = Instant::now();
        let result = work(self.propagator.as_mut());
        let mut entries = self.entries.borrow_mut();
        if entries.len() < MAX_DETAILS {
            entries.push(Entry::Worked { cause: self.cause, time: start.elapsed(), is_run });
        }
        result
    }
}

impl Propagator for Timed {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        self.propagator.subscribe(subscriptions);
    }

    fn priority(&self) -> Priority {
        self.propagator.priority()
    }

    fn advise(&mut self, tag: u32, delta: Delta, store: &mut Advice<'_>) -> bool {
        self.propagator.advise(tag, delta, store)
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        self.time(true, |propagator| propagator.propagate(context))
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        self.time(false, |propagator| propagator.explain(atom, payload, past, out));
    }

    fn explanation_work(&self, atoms: usize) -> usize {
        self.propagator.explanation_work(atoms)
    }

    fn part(&self, payload: u32) -> Option<[Atom; 3]> {
        self.propagator.part(payload)
    }

    fn inequalities(&self, raised: IntVar, store: &Store) -> Vec<Inequality> {
        self.propagator.inequalities(raised, store)
    }
}
