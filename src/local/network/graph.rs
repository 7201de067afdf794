//! The nodes of a network, and who listens to whom.

use super::watches::{ByVar, Watch};
use crate::local::advice::Advice;
use crate::local::definitions;
use crate::local::invariants::{self, Indices, Invariant, Output, Row};
use crate::local::lowering::Lowered;
use crate::local::state::State;
use crate::model::{Constraint, Control, Model, Relation, Strength, Var};

pub(in crate::local) enum Node {
    Row(Row),
    /// A row on one variable, which needs no sum kept.
    Unary(Row),
    Global(Box<dyn Invariant>),
}

/// A global that can complete a change to a variable, which it knows as `scale * var + offset`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::local) struct Keeper {
    pub(in crate::local) node: u32,
    pub(in crate::local) index: u32,
    pub(in crate::local) scale: i64,
    pub(in crate::local) offset: i64,
}

pub(in crate::local) struct Graph {
    /// The constraints in dependency order, and then the goals: rows that bound the cost.
    pub(in crate::local) nodes: Vec<Node>,
    /// By node that is no goal: the index of its constraint.
    pub(in crate::local) origins: Vec<usize>,
    /// By goal: the cost that it stands for, less its sum. The first is the cost itself.
    pub(super) offsets: Vec<i64>,
    pub(super) watches: ByVar<Watch>,
    pub(in crate::local) keepers: ByVar<Keeper>,
}

impl Graph {
    pub(super) fn new(lowered: &Lowered, advice: &Advice, state: &mut State) -> Option<Self> {
        let (model, mut indices) = (&lowered.model, Indices::default());
        let order = definitions::order(lowered, advice, &mut indices);
        let mut nodes = Vec::new();
        for (number, (index, results)) in (0..).zip(&order) {
            let constraint = &model.constraints[*index];
            results.iter().for_each(|&var| state.set_definer(var, number));
            nodes.push(match row(constraint, results.first().copied(), lowered) {
                Some(row) if row.output == Output::Truth && row.terms.len() == 1 => {
                    Node::Unary(row)
                }
                Some(row) => Node::Row(row),
                None => Node::Global(invariants::build(constraint, results, &mut indices, state)),
            });
        }
        let mut offsets = Vec::new();
        for (terms, offset) in goals(model, advice) {
            let (relation, control, strength) = (Relation::Le, Control::Always, Strength::Default);
            let goal = Constraint::Linear {
                terms: terms.into(),
                relation,
                rhs: offset.into(),
                control,
                strength,
            };
            nodes.push(Node::Row(row(&goal, None, lowered)?));
            offsets.push(offset);
        }
        let (watches, keepers) = (watches(&nodes, state), keepers(&nodes, model, state));
        let origins = order.into_iter().map(|entry| entry.0).collect();
        Some(Self { nodes, origins, offsets, watches, keepers })
    }
}

fn goals(model: &Model, advice: &Advice) -> Vec<(Vec<(i64, Var)>, i64)> {
    let Some(alias) = model.goal.objective().map(|var| model.alias(var)) else { return Vec::new() };
    let cost =
        (vec![(model.goal.orient(alias.scale), alias.root)], model.goal.orient(alias.offset));
    [vec![cost], advice.bottlenecks.clone()].concat()
}

fn row(constraint: &Constraint, result: Option<Var>, lowered: &Lowered) -> Option<Row> {
    let &Constraint::Linear { relation, rhs, control, .. } = constraint else { return None };
    let terms = lowered.row(constraint)?;
    let output = match terms.iter().find(|term| Some(term.1) == result) {
        Some(&(weight, var)) => Output::Term(weight, var),
        None if result.is_some() => Output::Truth,
        None => Output::None,
    };
    let terms =
        terms.iter().copied().filter(|term| Some(term.1) != result && term.0 != 0).collect();
    Some(Row { terms, relation, rhs: rhs as i64, control, output })
}

fn watches(nodes: &[Node], state: &State) -> ByVar<Watch> {
    let mut entries = Vec::new();
    for (node, content) in (0..).zip(nodes) {
        let mut watch = |var: Var, watch: Watch| {
            if !state.is_fixed(var) && state.definer(var) != node {
                entries.push((var, watch));
            }
        };
        match content {
            Node::Row(Row { terms, relation, control, output, .. }) => {
                let is_reified = *output == Output::Truth;
                let is_one_way = *output == Output::None && !matches!(control, Control::Iff(_));
                let is_bound = *relation == Relation::Le && (is_reified || is_one_way);
                for &(weight, var) in terms {
                    let bound = Watch::Bound { node, weight, is_reified };
                    watch(var, if is_bound { bound } else { Watch::Sum { node, weight } });
                }
                control
                    .literal()
                    .into_iter()
                    .for_each(|it| watch(it.var, Watch::Sum { node, weight: 0 }));
            }
            Node::Unary(Row { terms, relation, rhs, .. }) => {
                let ((weight, var), size) = (terms[0], terms[0].0.abs());
                let value = rhs.div_euclid(size) * weight.signum();
                let above = Watch::Above { value: value - i64::from(weight < 0), node };
                watch(
                    var,
                    if *relation == Relation::Le { above } else { Watch::Equal { value, node } },
                );
            }
            Node::Global(invariant) => {
                (0..)
                    .zip(invariant.inputs())
                    .for_each(|(slot, var)| watch(var, Watch::Slot { node, slot }));
            }
        }
    }
    ByVar::new(state.values().len(), entries)
}

fn keepers(nodes: &[Node], model: &Model, state: &State) -> ByVar<Keeper> {
    let mut entries = Vec::new();
    for (node, content) in (0..).zip(nodes) {
        let Node::Global(invariant) = content else { continue };
        for (index, var) in
            (0..).zip(invariant.kept_vars()).filter(|entry| !state.is_fixed(entry.1))
        {
            let alias = model.alias(var);
            entries.push((
                alias.root,
                Keeper { node, index, scale: alias.scale, offset: alias.offset },
            ));
        }
    }
    ByVar::new(model.domains.len(), entries)
}
