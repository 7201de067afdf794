//! `sort`, by bounds. The entry at place k of the sorted array lies between the k-th least lower
//! bound and the k-th least upper bound. Each variable needs a place of its own among those whose
//! range it meets, so Hall intervals of places move its bounds (Bleuzen-Guernalec and Colmerauer,
//! "Optimal Narrowing of a Block of Sortings in Optimal Time", Constraints 2000).

use super::counting::hall::take_value;
use super::rationing::Ration;
use crate::engine::{
    Atom, Cell, Conflict, Context, Engine, Past, Priority, Propagation, Propagator, Status,
    Subscriptions, View, Wake,
};

/// The arrays are of one length.
pub(crate) fn post(engine: &mut Engine, vars: Box<[View]>, sorted: Box<[View]>) {
    let negated = Arrays {
        vars: vars.iter().map(|&var| -var).collect(),
        sorted: sorted.iter().rev().map(|&entry| -entry).collect(),
    };
    let [fixed, crowd_count] = [(); 2].map(|()| engine.store.cells.add([0]));
    let sides = [Arrays { vars, sorted }, negated];
    let filter = Filter { sides, crowds: Vec::new(), crowd_count };
    engine.add_propagator(Sort { filter, ration: Ration::new(), fixed });
}

struct Arrays {
    vars: Box<[View]>,
    sorted: Box<[View]>,
}

/// Other variables fill the places `start..end`, so the one at `index` comes after them.
#[derive(Clone, Copy)]
struct Crowd {
    side: usize,
    index: usize,
    start: usize,
    end: usize,
    /// A value above the entries before those places, and one below the entries after them.
    low: i64,
    high: i64,
}

struct Filter {
    /// The second is the first, negated and reversed. It gives the upper bounds by the same rules.
    sides: [Arrays; 2],
    /// What the payloads stand for, after one for each side and place.
    crowds: Vec<Crowd>,
    crowd_count: Cell,
}

impl Filter {
    fn len(&self) -> usize {
        self.sides[0].vars.len()
    }

    fn run(&mut self, context: &mut Context<'_>) -> Propagation {
        context.charge(64 * self.len());
        let mins = [self.raise_sorted(0, context)?, self.raise_sorted(1, context)?];
        self.crowds.truncate(context.cells.get(self.crowd_count) as usize);
        for side in 0..2 {
            let maxes: Vec<i64> = mins[1 - side].iter().rev().map(|&min| -min).collect();
            self.raise_vars(side, &mins[side], &maxes, context)?;
        }
        Ok(Status::Again)
    }

    /// Returns the lower bounds of the sorted array, which ascend.
    fn raise_sorted(&self, side: usize, context: &mut Context<'_>) -> Result<Vec<i64>, Conflict> {
        let Arrays { vars, sorted } = &self.sides[side];
        let mut mins: Vec<i64> = vars.iter().map(|&var| context.min(var)).collect();
        mins.sort_unstable();
        for (place, entry) in sorted.iter().enumerate() {
            match place.checked_sub(1).filter(|&before| mins[before] >= mins[place]) {
                Some(before) => context.assert(
                    entry.at_least(mins[before]),
                    [sorted[before].at_least(mins[before])],
                )?,
                None => {
                    context.assert_lazy(entry.at_least(mins[place]), (2 * place + side) as u32)?
                }
            }
            mins[place] = context.min(*entry);
        }
        Ok(mins)
    }

    /// `mins` and `maxes` are the bounds of the sorted array.
    fn raise_vars(
        &mut self,
        side: usize,
        mins: &[i64],
        maxes: &[i64],
        context: &mut Context<'_>,
    ) -> Result<(), Conflict> {
        let places = |(index, &var): (usize, &View)| {
            let end = mins.partition_point(|&min| min <= context.max(var));
            (end, maxes.partition_point(|&max| max < context.min(var)), index)
        };
        let mut order: Vec<_> = self.sides[side].vars.iter().enumerate().map(places).collect();
        order.sort_unstable();
        let (mut blocks, mut full) = (Vec::new(), Vec::<(usize, usize)>::new());
        for (beyond, first, index) in order {
            let around = full.get(full.partition_point(|interval| interval.1 <= first));
            let (start, end) =
                around.copied().filter(|interval| interval.0 <= first).unwrap_or((first, first));
            let low = start.checked_sub(1).map_or(-i64::MAX, |before| maxes[before] + 1);
            let high = mins.get(end).map_or(i64::MAX - 1, |min| min - 1);
            self.pass(Crowd { side, index, start, end, low, high }, context)?;
            let (start, last) = take_value(&mut blocks, first as i64);
            if last + 1 == beyond as i64 {
                full.truncate(full.partition_point(|interval| interval.0 < start as usize));
                full.push((start as usize, beyond));
            }
        }
        Ok(())
    }

    fn pass(&mut self, crowd: Crowd, context: &mut Context<'_>) -> Result<(), Conflict> {
        let var = self.sides[crowd.side].vars[crowd.index];
        let atom = if crowd.end < self.len() { var.at_least(crowd.high + 1) } else { Atom::FALSE };
        if context.entails(atom) {
            return Ok(());
        }
        self.crowds.push(crowd);
        context.cells_mut().set(self.crowd_count, self.crowds.len() as i64);
        context.assert_lazy(atom, (2 * self.len() + self.crowds.len() - 1) as u32)
    }

    fn explain_crowd(&self, crowd: Crowd, past: Past<'_>, out: &mut Vec<Atom>) {
        let Crowd { side, index, start, end, low, high } = crowd;
        let Arrays { vars, sorted } = &self.sides[side];
        out.extend(start.checked_sub(1).map(|before| sorted[before].at_most(low - 1)));
        out.extend(sorted.get(end).map(|after| after.at_least(high + 1)));
        out.push(vars[index].at_least(low));
        let others = vars[..index].iter().chain(&vars[index + 1..]);
        let inside = others.filter(|&&var| low <= past.min(var) && past.max(var) <= high);
        out.extend(inside.take(end - start).flat_map(|var| [var.at_least(low), var.at_most(high)]));
    }
}

struct Sort {
    filter: Filter,
    ration: Ration,
    /// The variables before this one are fixed.
    fixed: Cell,
}

impl Propagator for Sort {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        let Arrays { vars, sorted } = &self.filter.sides[0];
        vars.iter().chain(sorted).for_each(|&view| subscriptions.int(view, Wake::Bounds));
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let rest = &self.filter.sides[0].vars[context.cells.get(self.fixed) as usize..];
        let Some(newly_fixed) = rest.iter().position(|&var| !context.is_fixed(var)) else {
            // This run fixes the sorted array, and so is the one that correctness needs.
            self.filter.run(context)?;
            return Ok(Status::Subsumed);
        };
        if newly_fixed > 0 {
            let fixed = self.filter.len() - rest.len() + newly_fixed;
            context.cells_mut().set(self.fixed, fixed as i64);
        }
        self.ration.run(context, |context| self.filter.run(context))
    }

    fn explanation_work(&self, _: usize) -> usize {
        2 * self.filter.len()
    }

    fn explain(&mut self, atom: Atom, payload: u32, past: Past<'_>, out: &mut Vec<Atom>) {
        let (filter, payload) = (&self.filter, payload as usize);
        if let Some(crowd) = payload.checked_sub(2 * filter.len()) {
            return filter.explain_crowd(filter.crowds[crowd], past, out);
        }
        let (Arrays { vars, sorted }, place) = (&filter.sides[payload % 2], payload / 2);
        let least = sorted[place].value_in(atom);
        let above = vars.iter().filter(|&&var| past.min(var) >= least);
        out.extend(above.take(vars.len() - place).map(|var| var.at_least(least)));
    }
}
