//! Resources, for the energy cuts. Boxes in one or two dimensions are a resource along each.

use super::builder::Builder;
use super::sum::Sum;
use crate::model::{Boxes, Scheduling};
use crate::propagators::lp::{Structure, Task};

pub(super) fn relax(builder: &mut Builder<'_>, global: &Scheduling) {
    match global {
        Scheduling::Cumulative { tasks, capacity } => {
            let parts = tasks.iter().map(|task| {
                let [start, duration, demand] =
                    [task.start, task.duration, task.demand].map(|var| builder.var(var));
                [start, duration, demand, Sum::constant(1)]
            });
            let (parts, capacity) = (parts.collect(), builder.var(*capacity));
            add_resource(builder, parts, capacity);
        }
        Scheduling::NoOverlap(boxes) if boxes.dimensions <= 2 => {
            for along in 0..boxes.dimensions {
                project(builder, boxes, along);
            }
        }
        Scheduling::NoOverlap(_) => {}
    }
}

/// The boxes that lie across one point fit side by side in the other dimension, if there is one.
fn project(builder: &mut Builder<'_>, boxes: &Boxes, along: usize) -> Option<()> {
    let (mut parts, mut least, mut most) = (Vec::new(), i128::MAX, i128::MIN);
    for (index, &present) in boxes.present.iter().enumerate() {
        let extents = boxes.extents(index);
        let [start, duration] = extents[along].map(|var| builder.var(var));
        let [side, demand] = match extents {
            [_] => [0, 1].map(Sum::constant),
            _ => extents[1 - along].map(|var| builder.var(var)),
        };
        least = least.min(builder.min(&side)?);
        most = most.max(builder.max(&(side + demand.clone()))?);
        parts.push([start, duration, demand, builder.var(present)]);
    }
    add_resource(builder, parts, Sum::constant(most.checked_sub(least)?))
}

/// Each task is a start, a duration, a demand and whether it is present.
fn add_resource(builder: &mut Builder<'_>, parts: Vec<[Sum; 4]>, capacity: Sum) -> Option<()> {
    let task = |parts: [Sum; 4]| {
        (builder.min(&parts[1])? >= 0 && builder.min(&parts[2])? >= 0).then_some(())?;
        let [start, duration, demand, present] = parts.map(Sum::affine);
        Some(Task { start: start?, duration: duration?, demand: demand?, present: present? })
    };
    let tasks: Vec<Task> = parts.into_iter().filter_map(task).collect();
    (tasks.len() > 1 && builder.min(&capacity)? >= 0).then_some(())?;
    builder.structures.push(Structure::Resource { tasks, capacity: capacity.affine()? });
    Some(())
}
