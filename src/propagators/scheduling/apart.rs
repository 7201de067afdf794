//! `diffn` and `disjunctive` on many boxes, without a literal for any pair. Two boxes have a few ways
//! to stay apart: one ends before the other starts in some dimension, or one does not count. When only
//! one way is left, it is enforced. A tree finds the boxes that a change may have brought that near.

use super::Task;
use super::change_log::ChangeLog;
use super::hull_tree::HullTree;
use crate::engine::{
    Advice, Atom, Conflict, Context, Delta, Engine, Priority, Propagation, Propagator, Status,
    Store, Subscriptions, Wake,
};

/// Each box is a task in each dimension, whose demand says whether it is present. Unless it
/// `is_strict`, a box with a size of zero does not count. No sum of a few coordinates may overflow.
pub(crate) fn post(engine: &mut Engine, tasks: &[Task], dimensions: usize, is_strict: bool) {
    let count = tasks.len() / dimensions;
    let apart = Apart {
        tasks: tasks.into(),
        dimensions,
        is_strict,
        changes: ChangeLog::new(count, &mut engine.store.cells),
        stale: Vec::new(),
        tree: HullTree::new(count, 4 * dimensions),
        own: Vec::new(),
        near: Vec::new(),
        because: Vec::new(),
    };
    engine.add_propagator(apart);
}

struct Apart {
    tasks: Box<[Task]>,
    dimensions: usize,
    is_strict: bool,
    changes: ChangeLog,
    stale: Vec<u32>,
    /// For each box that may be present, its [`hull`] in each dimension.
    tree: HullTree,
    /// The hulls of the box in hand, and the boxes near it.
    own: Vec<[i64; 4]>,
    near: Vec<usize>,
    /// What has closed the other ways for the pair in hand.
    because: Vec<Atom>,
}

/// The latest start and minus the earliest end, and then the earliest start and minus the latest end.
#[inline]
fn hull(task: &Task, store: &Store) -> [i64; 4] {
    let (earliest, latest) = (store.min(task.start), store.max(task.start));
    [latest, -earliest - store.min(task.duration), earliest, -latest - store.max(task.duration)]
}

/// Whether a box within `others` may overlap the box `own`, with under two orders left to prevent it.
#[inline]
fn is_near(own: &[[i64; 4]], others: &[i64]) -> bool {
    let mut orders = 0;
    for (own, others) in own.iter().zip(others.as_chunks::<4>().0) {
        if -own[3] <= others[2] || -others[3] <= own[2] {
            return false;
        }
        orders += u32::from(-own[1] <= others[0]) + u32::from(-others[1] <= own[0]);
    }
    orders < 2
}

/// A way for two boxes to stay apart.
#[derive(Clone, Copy)]
enum Way {
    /// One is absent or flat.
    Excuse(Atom),
    /// The first ends by the start of the second.
    Order([Task; 2]),
}

impl Apart {
    fn sides(&self, index: usize) -> &[Task] {
        &self.tasks[index * self.dimensions..][..self.dimensions]
    }

    fn find_hulls(&mut self, index: usize, store: &Store) {
        let sides = &self.tasks[index * self.dimensions..][..self.dimensions];
        self.own.clear();
        if store.max(sides[0].demand) > 0 {
            self.own.extend(sides.iter().map(|task| hull(task, store)));
        }
    }

    fn ways(&self, pair: [usize; 2]) -> impl Iterator<Item = Way> {
        let [one, other] = pair.map(|index| self.sides(index));
        let orders = one.iter().zip(other).flat_map(|(&one, &other)| [[one, other], [other, one]]);
        let absent = [one, other].map(|sides| sides[0].demand.at_most(0));
        let flat = one.iter().chain(other).filter(|_| !self.is_strict);
        let excuses = absent.into_iter().chain(flat.map(|task| task.duration.equals(0)));
        orders.map(Way::Order).chain(excuses.map(Way::Excuse))
    }

    fn separate(
        &self,
        pair: [usize; 2],
        because: &mut Vec<Atom>,
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        because.clear();
        let mut left = None;
        for way in self.ways(pair) {
            match way {
                Way::Excuse(atom) if context.entails(!atom) => because.push(!atom),
                Way::Order([first, second]) if end(first, context) > context.max(second.start) => {
                    because.extend(ends_late(first, context));
                    because.push(second.start.at_most(end(first, context) - 1));
                }
                _ if left.replace(way).is_some() => return Ok(()),
                _ => {}
            }
        }
        let infer = |context: &mut Context<'_>, atom: Atom, more: &[Atom]| {
            context.assert_with(atom, |store, out| {
                let atoms = because.iter().chain(more).copied();
                out.extend(atoms.filter(|&atom| !holds_throughout(atom, store)));
            })
        };
        match left {
            None => infer(context, Atom::FALSE, &[]),
            Some(Way::Excuse(atom)) => infer(context, atom, &[]),
            Some(Way::Order([first, second])) => {
                let (earliest, size) = (context.min(first.start), context.min(first.duration));
                let latest = context.max(second.start);
                let ([starts, lasts], limit) =
                    (ends_late(first, context), second.start.at_most(latest));
                infer(context, second.start.at_least(earliest + size), &[starts, lasts])?;
                infer(context, first.start.at_most(latest - size), &[limit, lasts])?;
                infer(context, first.duration.at_most(latest - earliest), &[limit, starts])
            }
        }
    }
}

fn end(task: Task, store: &Store) -> i64 {
    store.min(task.start) + store.min(task.duration)
}

fn ends_late(task: Task, store: &Store) -> [Atom; 2] {
    [task.start, task.duration].map(|view| view.at_least(store.min(view)))
}

/// Most atoms of a reason are about constants, and are not worth storing.
fn holds_throughout(atom: Atom, store: &Store) -> bool {
    match atom {
        Atom::Ge(var, bound) => bound <= store.root_min(var),
        Atom::Ne(var, value) => value < store.root_min(var),
        Atom::Eq(..) | Atom::Lit(_) => false,
    }
}

impl Propagator for Apart {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        for (index, sides) in self.tasks.chunks(self.dimensions).enumerate() {
            subscriptions.tagged(index).int(sides[0].demand, Wake::Bounds);
            for task in sides {
                subscriptions.tagged(index).int(task.start, Wake::Bounds);
                subscriptions.tagged(index).int(task.duration, Wake::Any);
            }
        }
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }

    fn advise(&mut self, index: u32, _: Delta, _: &mut Advice<'_>) -> bool {
        self.changes.note(index);
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let undone = self.changes.take(&mut self.stale, context);
        context.charge(16 * self.dimensions * self.stale.len());
        for place in 0..self.stale.len() {
            self.find_hulls(self.stale[place] as usize, context);
            self.tree.set(self.stale[place] as usize, self.own.as_flattened().iter().copied());
        }
        for place in undone..self.stale.len() {
            let index = self.stale[place] as usize;
            self.find_hulls(index, context);
            if self.own.is_empty() {
                continue;
            }
            self.near.clear();
            let read = self.tree.search(|all| is_near(&self.own, all), |near| self.near.push(near));
            context.charge(self.dimensions * (2 * read + 16 * self.near.len()));
            let mut because = std::mem::take(&mut self.because);
            let mut others = self.near.iter().filter(|&&other| other != index);
            others.try_for_each(|&other| self.separate([index, other], &mut because, context))?;
            self.because = because;
        }
        Ok(Status::Again)
    }
}
