//! The sizes above which a constraint gets a leaner form. Many constraints of a middling size cost as
//! much as one large one, so the limits depend on the whole model.

use crate::model::{Constraint, Model, Scheduling};
use crate::tuning::propagators::{
    FEW_PAIRED_TASKS, MAX_DENSE_VALUES, MAX_EXACT_LAYERS, MAX_ORDER_LITERALS, MAX_PAIRED_TASKS,
    MAX_REBUILT_TASKS, MAX_TABLE_HOLES, MAX_UNROLLED_EDGES, MAX_WIDE_TABLE_VALUES,
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// The most tasks or boxes that get literals for the orders of each two.
    pub(super) paired_tasks: usize,
    /// The most tasks whose profile is built anew at each run.
    pub(super) rebuilt_tasks: usize,
    /// How many more edges the automata may unroll to.
    pub(super) unrolled_edges: usize,
    /// The longest word whose path costs are always kept exact.
    pub(super) exact_layers: usize,
    /// The most holes that a table makes at once in a wide domain, if there is a limit.
    pub(super) table_holes: Option<u32>,
}

impl Limits {
    /// Those under which every constraint counts as large.
    #[cfg(test)]
    pub(crate) const LEAST: Self = Self {
        paired_tasks: 0,
        rebuilt_tasks: 0,
        unrolled_edges: 0,
        exact_layers: 0,
        table_holes: Some(1),
    };

    pub(super) fn of(model: &Model) -> Self {
        let (mut orders, mut wide_values) = (0, 0);
        for constraint in &model.constraints {
            match constraint {
                Constraint::Scheduling(Scheduling::NoOverlap(boxes))
                    if boxes.present.len() <= MAX_PAIRED_TASKS =>
                {
                    // On a line, one literal does for both orders. Elsewhere each has its own, with
                    // an edge for either truth value, so it costs as much.
                    let each = if boxes.dimensions == 1 { 1 } else { 2 * boxes.dimensions };
                    orders += each * boxes.present.len().pow(2) / 2;
                }
                Constraint::Table { vars, table, .. } => {
                    let sizes = vars.iter().map(|&var| model.domain(var).size());
                    let sizes = sizes.map(|size| size.min(table.len() as u128) as usize);
                    wide_values += sizes.filter(|&size| size > MAX_DENSE_VALUES).sum::<usize>();
                }
                _ => {}
            }
        }
        Self {
            paired_tasks: if orders > MAX_ORDER_LITERALS {
                FEW_PAIRED_TASKS
            } else {
                MAX_PAIRED_TASKS
            },
            rebuilt_tasks: MAX_REBUILT_TASKS,
            unrolled_edges: MAX_UNROLLED_EDGES,
            exact_layers: MAX_EXACT_LAYERS,
            table_holes: (wide_values > MAX_WIDE_TABLE_VALUES).then_some(MAX_TABLE_HOLES),
        }
    }
}
