//! Keeps the order of the tasks that stay, and not their times: a partial order schedule
//! (Policella, Cesta, Oddi and Smith, 2007; Godard, Laborie and Nuijten, 2005).

use crate::model::{
    Boxes, Constraint, Control, Literal, Model, Relation, Scheduling, Strength, Task, Var,
};
use crate::presolve::normal_form;

/// A variable with fewer values is no time, unless a task starts at it.
const MIN_TIMES: u128 = 12;
/// A longer sum relates no two times.
const MAX_TERMS: usize = 4;
/// In two or more dimensions, a box keeps its order with this many nearest others.
const NEIGHBOURS: usize = 6;

pub(super) struct Orders {
    /// By variable: whether it is a time, which is never fixed.
    pub(super) is_time: Vec<bool>,
    /// The times whose order there is to keep.
    pub(super) ordered: Vec<Var>,
    /// The literals that put one time before another, and those two.
    switches: Vec<(Literal, [Var; 2])>,
    /// The indices of the resources among the constraints.
    resources: Vec<usize>,
}

impl Orders {
    /// `None` unless the model orders some tasks.
    pub(super) fn new(model: &Model) -> Option<Self> {
        let (mut ordered, mut switches, mut resources) = (Vec::new(), Vec::new(), Vec::new());
        let is_wide = |var: &Var| model.domain(*var).size() >= MIN_TIMES;
        let mut links: Vec<Vec<Var>> = Vec::new();
        for (index, constraint) in model.constraints.iter().enumerate() {
            match constraint {
                Constraint::Scheduling(resource) => {
                    resources.push(index);
                    ordered.extend(
                        starts(resource).into_iter().filter_map(|var| model.open_root(var)),
                    );
                }
                Constraint::Linear { terms, control, .. } if terms.len() <= MAX_TERMS => {
                    let Some(row) = normal_form(model, constraint) else { continue };
                    let mut times: Vec<_> =
                        row.terms.into_iter().filter(|term| is_wide(&term.1)).collect();
                    times.sort_by_key(|term| std::cmp::Reverse(model.domain(term.1).size()));
                    if let (&[one, other, ..], Some(literal)) = (&times[..], control.literal())
                        && one.0 == -other.0
                        && row.relation == Relation::Le
                    {
                        ordered.extend([one.1, other.1]);
                        switches.push((literal, [one.1, other.1]));
                        switches.extend(
                            matches!(control, Control::Iff(_))
                                .then_some((!literal, [one.1, other.1])),
                        );
                    }
                    links.push(times.into_iter().map(|term| term.1).collect());
                }
                _ => {}
            }
        }
        ordered.sort_unstable();
        ordered.dedup();
        let mut is_time = vec![false; model.domains.len()];
        ordered.iter().for_each(|var| is_time[var.index()] = true);
        // Ends and slacks would pin the starts that they are tied to.
        for link in links.iter().chain(links.iter().rev()) {
            if link.iter().any(|var| is_time[var.index()]) {
                link.iter().for_each(|var| is_time[var.index()] = true);
            }
        }
        (ordered.len() > 3).then_some(Self { is_time, ordered, switches, resources })
    }

    /// Makes `kept` the variables to fix, and returns precedences among the tasks that are not
    /// `free`. `values` meet them, and they keep those tasks within their resources.
    pub(super) fn keep(
        &self,
        model: &Model,
        values: &[i64],
        free: &[Var],
        kept: &mut Vec<Var>,
    ) -> Vec<Constraint> {
        let mut is_free = vec![false; values.len()];
        free.iter().for_each(|var| is_free[var.index()] = true);
        let touches_free =
            |times: &[Var; 2], is_free: &[bool]| times.iter().any(|var| is_free[var.index()]);
        for (literal, times) in &self.switches {
            is_free[model.alias(literal.var).root.index()] |= touches_free(times, &is_free);
        }
        let holding = self
            .switches
            .iter()
            .filter(|(literal, _)| (values[literal.var.index()] == 1) == literal.positive);
        kept.extend(holding.filter_map(|(literal, _)| model.open_root(literal.var)));
        kept.retain(|var| !self.is_time[var.index()] && !is_free[var.index()]);
        let stays = |start: Var| model.open_root(start).is_none_or(|root| !is_free[root.index()]);
        let mut pairs: Vec<([Var; 2], Var)> = Vec::new();
        for &index in &self.resources {
            match &model.constraints[index] {
                Constraint::Scheduling(Scheduling::Cumulative { tasks, capacity }) => {
                    let tasks = tasks.iter().copied().filter(|task| stays(task.start));
                    chain(tasks.collect(), values[capacity.index()], values, &mut pairs);
                }
                Constraint::Scheduling(Scheduling::NoOverlap(boxes)) => {
                    let is_kept = |&index: &usize| {
                        let is_solid =
                            |&[start, size]: &[Var; 2]| stays(start) && values[size.index()] > 0;
                        values[boxes.present[index].index()] == 1
                            && boxes.extents(index).iter().all(is_solid)
                    };
                    separate(
                        boxes,
                        (0..boxes.present.len()).filter(is_kept).collect(),
                        values,
                        &mut pairs,
                    );
                }
                _ => {}
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        let precedence = |([start, duration], later): ([Var; 2], Var)| Constraint::Linear {
            terms: [(1, start), (1, duration), (-1, later)].into(),
            relation: Relation::Le,
            rhs: 0,
            control: Control::Always,
            strength: Strength::Default,
        };
        pairs.into_iter().map(precedence).collect()
    }
}

fn starts(resource: &Scheduling) -> Vec<Var> {
    match resource {
        Scheduling::Cumulative { tasks, .. } => tasks.iter().map(|task| task.start).collect(),
        Scheduling::NoOverlap(boxes) => boxes.extents.iter().map(|extent| extent[0]).collect(),
    }
}

/// Each task takes its units of the resource from those that ended last before it.
fn chain(mut tasks: Vec<Task>, capacity: i64, values: &[i64], pairs: &mut Vec<([Var; 2], Var)>) {
    let value = |var: Var| values[var.index()];
    tasks.retain(|task| value(task.duration) > 0 && value(task.demand) > 0);
    tasks.sort_by_key(|task| value(task.start));
    // By the time at which they are released: some units, and the task that holds them.
    let mut holdings: Vec<(i64, i64, Option<Task>)> = vec![(i64::MIN, capacity, None)];
    for task in tasks {
        let mut lack = value(task.demand);
        let released = holdings.partition_point(|holding| holding.0 <= value(task.start));
        for (_, units, holder) in holdings[..released].iter_mut().rev() {
            let taken = lack.min(*units);
            (*units, lack) = (*units - taken, lack - taken);
            pairs.extend(
                holder.filter(|_| taken > 0).map(|it| ([it.start, it.duration], task.start)),
            );
        }
        holdings.retain(|holding| holding.1 > 0);
        let end = value(task.start).saturating_add(value(task.duration));
        let at = holdings.partition_point(|holding| holding.0 <= end);
        holdings.insert(at, (end, value(task.demand), Some(task)));
    }
}

/// Each box stays before its nearest others, in the dimension in which they are furthest apart.
fn separate(boxes: &Boxes, mut kept: Vec<usize>, values: &[i64], pairs: &mut Vec<([Var; 2], Var)>) {
    let value = |var: Var| i128::from(values[var.index()]);
    if boxes.dimensions == 1 {
        kept.sort_by_key(|&index| value(boxes.extents[index][0]));
        return pairs
            .extend(kept.windows(2).map(|two| (boxes.extents[two[0]], boxes.extents[two[1]][0])));
    }
    for &one in &kept {
        let relation = |&other: &usize| {
            let sides = boxes.extents(one).iter().zip(boxes.extents(other));
            let both_ways =
                sides.flat_map(|(&mine, &its)| [(true, mine, its[0]), (false, its, mine[0])]);
            let gaps = both_ways.map(|(is_first, extent, later)| {
                (value(later) - value(extent[0]) - value(extent[1]), is_first, extent, later)
            });
            gaps.max().filter(|&(gap, is_first, ..)| gap >= 0 && is_first)
        };
        let mut relations: Vec<_> = kept.iter().filter_map(relation).collect();
        relations.sort_unstable();
        pairs.extend(
            relations.into_iter().take(NEIGHBOURS).map(|(_, _, extent, later)| (extent, later)),
        );
    }
}
