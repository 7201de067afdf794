//! `disjunctive` and `diffn` by precedence literals: one for each way that two boxes can lie apart.
//! Clauses on those generalise better than clauses on coordinates. Filters on sets of boxes add to
//! them. Many boxes get no literals.

use smallvec::SmallVec;

use super::{post_resource, post_timetable, suits_set_filter, sums_fit};
use crate::encode::encoder::{Encoded, Encoder, Halt};
use crate::encode::linear::post_at_most;
use crate::encode::orders::Disjunction;
use crate::engine::{Atom, Lit, Store, View};
use crate::model::Boxes;
use crate::propagators::linear::Sum;
use crate::propagators::scheduling::{Task, apart, predecessors, unary};
use crate::tuning::propagators::{MAX_QUADRATIC_TASKS, MAX_TRUSTED_BOXES};

/// Each box is a task in each dimension, whose demand says whether it is present.
pub(super) fn post(encoder: &mut Encoder<'_>, boxes: &Boxes) -> Encoded {
    let mut tasks = Vec::with_capacity(boxes.extents.len());
    for (index, &[start, size]) in boxes.extents.iter().enumerate() {
        let demand = encoder.view(boxes.present[index / boxes.dimensions])?;
        tasks.push(Task { start: encoder.view(start)?, duration: encoder.view(size)?, demand });
    }
    let least_size = tasks.iter().map(|task| encoder.store().min(task.duration)).min().unwrap_or(0);
    let are_many = boxes.present.len() > encoder.limits.paired_tasks;
    if are_many && boxes.dimensions == 1 && least_size >= boxes.is_strict.into() {
        post_timetable(encoder, &tasks, View::constant(1), 0);
    } else if are_many && sums_fit(&tasks, encoder.store()) {
        apart::post(encoder.engine, &tasks, boxes.dimensions, boxes.is_strict);
    } else {
        post_pairs(encoder, &tasks, boxes.dimensions, boxes.is_strict)?;
    }
    match boxes.dimensions {
        _ if least_size < 0 => Ok(()),
        1 => post_unary(encoder, &tasks),
        2 => (0..2).try_for_each(|axis| post_projection(encoder, &tasks, axis)),
        _ => Ok(()),
    }
}

/// The tasks are present and have a duration, and no two overlap.
pub(super) fn post_exclusive(encoder: &mut Encoder<'_>, tasks: &[Task]) -> Encoded {
    post_pairs(encoder, tasks, 1, true)?;
    post_unary(encoder, tasks)
}

fn post_unary(encoder: &mut Encoder<'_>, tasks: &[Task]) -> Encoded {
    if !suits_set_filter(tasks, encoder.limits.paired_tasks, View::constant(1), encoder.store()) {
        return Ok(());
    }
    unary::post(encoder.engine, tasks, tasks.len() >= encoder.encoding.theta_tasks);
    if encoder.encoding.predecessor_bounds && tasks.len() <= MAX_QUADRATIC_TASKS {
        let pairs =
            tasks.iter().flat_map(|&first| tasks.iter().map(move |&second| [first, second]));
        let known = |order| {
            let lit = encoder.orders.get(&precedence(order, encoder.store())?);
            Ok(lit.unwrap_or(Lit::FALSE))
        };
        let orders = pairs.map(known).collect::<Result<_, Halt>>()?;
        predecessors::post(encoder.engine, tasks, orders);
    }
    Ok(())
}

fn post_pairs(
    encoder: &mut Encoder<'_>,
    tasks: &[Task],
    dimensions: usize,
    is_strict: bool,
) -> Encoded {
    for (index, one) in tasks.chunks(dimensions).enumerate() {
        for other in tasks.chunks(dimensions).take(index) {
            separate(encoder, [one, other], is_strict)?;
        }
    }
    Ok(())
}

/// The least and the greatest time from the end of `first` to the start of `second`.
fn gap([first, second]: [Task; 2], store: &Store) -> [i128; 2] {
    let least =
        |views: [View; 3]| views.iter().map(|&view| i128::from(store.min(view))).sum::<i128>();
    [
        least([second.start, -first.start, -first.duration]),
        -least([-second.start, first.start, first.duration]),
    ]
}

fn separate(encoder: &mut Encoder<'_>, boxes: [&[Task]; 2], is_strict: bool) -> Encoded {
    let store = encoder.store();
    let absent = boxes.iter().map(|tasks| tasks[0].demand.at_most(0));
    let flat =
        boxes.into_iter().flatten().filter(|_| !is_strict).map(|task| task.duration.equals(0));
    let mut excuses: SmallVec<[Atom; 8]> =
        absent.chain(flat).filter(|&atom| !store.entails(!atom)).collect();
    let orders =
        boxes[0].iter().zip(boxes[1]).flat_map(|(&one, &other)| [[one, other], [other, one]]);
    let orders: SmallVec<[[Task; 2]; 4]> =
        orders.filter(|&order| gap(order, store)[1] >= 0).collect();
    if excuses.iter().any(|&atom| store.entails(atom))
        || orders.iter().any(|&order| gap(order, store)[0] >= 0)
    {
        return Ok(());
    }
    let is_either_or =
        boxes[0].len() == 1 && boxes.iter().all(|tasks| store.min(tasks[0].duration) > 0);
    if let ([], &[forward, backward], true) = (&excuses[..], &orders[..], is_either_or) {
        return either_or(encoder, forward, backward);
    }
    for order in orders {
        let sum = precedence(order, encoder.store())?;
        let known = encoder.orders.get(&sum);
        let lit = known.unwrap_or_else(|| encoder.new_bool());
        if known.is_none() {
            post_at_most(encoder, sum.negated(-1), !lit)?;
            define(encoder, sum, lit)?;
        }
        excuses.push(lit.holds());
    }
    encoder.clause(excuses.iter().copied())
}

/// Exactly one of two orders holds, so one literal does for both.
fn either_or(encoder: &mut Encoder<'_>, forward: [Task; 2], backward: [Task; 2]) -> Encoded {
    let sums = [precedence(forward, encoder.store())?, precedence(backward, encoder.store())?];
    let known = sums.each_ref().map(|sum| encoder.orders.get(sum));
    let lit = known[0].or(known[1].map(|lit| !lit)).unwrap_or_else(|| encoder.new_bool());
    if known != [Some(lit), Some(!lit)] {
        let starts = forward.map(|task| task.start);
        encoder.orders.disjunctions.push(Disjunction { lit, starts });
    }
    for ((sum, known), lit) in sums.into_iter().zip(known).zip([lit, !lit]) {
        match known {
            Some(known) => encoder.equivalent(known.holds(), lit.holds())?,
            None => define(encoder, sum, lit)?,
        }
    }
    Ok(())
}

/// That `first` ends by the start of `second`.
fn precedence([first, second]: [Task; 2], store: &Store) -> Result<Sum, Halt> {
    let terms = [(1, first.start), (1, first.duration), (-1, second.start)];
    Ok(Sum::new(terms.map(|(factor, view)| (factor, view.into())), 0, store)?)
}

/// Makes `lit` imply an order. The caller sees to it that the order implies `lit`.
fn define(encoder: &mut Encoder<'_>, order: Sum, lit: Lit) -> Encoded {
    encoder.orders.insert(&order, lit);
    post_at_most(encoder, order, lit)
}

/// Seen along one axis, rectangles are tasks whose demand is their size across it.
fn post_projection(encoder: &mut Encoder<'_>, tasks: &[Task], axis: usize) -> Encoded {
    let store = encoder.store();
    let present = tasks.chunks(2).filter(|sides| store.min(sides[0].demand) == 1);
    let across = present.clone().map(|sides| sides[1 - axis]);
    let low = across.clone().map(|task| i128::from(store.min(task.start))).min();
    let high = across
        .map(|task| i128::from(store.max(task.start)) + i128::from(store.max(task.duration)))
        .max();
    let Some(room) = high.zip(low).and_then(|(high, low)| i32::try_from(high - low).ok()) else {
        return Ok(());
    };
    let projected =
        present.map(|sides| Task { demand: sides[1 - axis].duration, ..sides[axis] }).collect();
    let is_trusted = tasks.len() / 2 <= MAX_TRUSTED_BOXES;
    post_resource(encoder, projected, View::constant(room.into()), is_trusted)
}
