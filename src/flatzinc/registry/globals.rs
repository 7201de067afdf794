//! Builders for global constraints. They check what the model's invariants take for granted.

use super::arguments::Arguments;
use super::infinity::settled;
use crate::flatzinc::Checked;
use crate::flatzinc::value::Sort;
use crate::model::{
    Boxes, Constraint, Control, Counting, Flows, Graph, IntSet, Loads, Order, Scheduling, Subgraph,
    Task, Var,
};

impl Arguments<'_> {
    /// `(vars)`, or `(vars, values that may repeat)`
    pub(super) fn all_different(&mut self) -> Checked<Constraint> {
        let vars = self.owned_vars(0, Sort::Int)?;
        let except = if self.arity == 2 { self.set(1)? } else { IntSet::default() };
        Ok(Constraint::Counting(Counting::AllDifferent {
            vars,
            except,
            strength: self.hints.strength,
        }))
    }

    /// `(array, its first index, other array, its first index)`
    pub(super) fn inverse(&mut self) -> Checked<Constraint> {
        let arrays = [self.owned_vars(0, Sort::Int)?, self.owned_vars(2, Sort::Int)?];
        let firsts = [self.first_index(1, arrays[0].len())?, self.first_index(3, arrays[1].len())?];
        Ok(Constraint::Counting(Counting::Inverse { arrays, firsts }))
    }

    fn first_index(&mut self, position: usize, length: usize) -> Checked<i64> {
        let first = self.integer(position)?;
        let fits = first.checked_add_unsigned(length as u64).is_some();
        fits.then_some(first)
            .ok_or_else(|| format!("indices from {first} do not fit in 64 bits").into())
    }

    /// `(vars, weights, values, totals)`
    pub(super) fn loads(&mut self) -> Checked<Constraint> {
        let (vars, weights) = (self.owned_vars(0, Sort::Int)?, self.constants(1, Sort::Int)?);
        let (values, totals) = (self.constants(2, Sort::Int)?, self.owned_vars(3, Sort::Int)?);
        same_length("variables and weights", &[vars.len(), weights.len()])?;
        same_length("values and totals", &[values.len(), totals.len()])?;
        let (weights, values, strength) =
            (weights[..].into(), values[..].into(), self.hints.strength);
        Ok(Constraint::Counting(Counting::Loads(Box::new(Loads {
            vars,
            weights,
            values,
            totals,
            strength,
        }))))
    }

    /// `(count, vars)`
    pub(super) fn value_count(&mut self) -> Checked<Constraint> {
        Ok(Constraint::Counting(Counting::ValueCount {
            count: self.var(0, Sort::Int)?,
            vars: self.owned_vars(1, Sort::Int)?,
        }))
    }

    /// `(smaller, larger, whether they must differ)`
    pub(super) fn lex(&mut self, sort: Sort) -> Checked<Constraint> {
        let (smaller, larger) = (self.vars(0, sort)?, self.vars(1, sort)?);
        let pairs = smaller.iter().zip(&*larger).map(|(&a, &b)| [a, b]).collect();
        // If one array begins the other, the shorter comes first.
        let is_strict = smaller.len() + usize::from(self.flag(2)?) > larger.len();
        Ok(Constraint::Order(Order::Lex { pairs, is_strict }))
    }

    /// `(vars, sorted)`
    pub(super) fn sort(&mut self) -> Checked<Constraint> {
        let (vars, sorted) = (self.owned_vars(0, Sort::Int)?, self.owned_vars(1, Sort::Int)?);
        same_length("variables and sorted entries", &[vars.len(), sorted.len()])?;
        Ok(Constraint::Order(Order::Sort { vars, sorted }))
    }

    /// `(starts, sizes, presences, whether it is strict)`, with the dimensions of a box together.
    pub(super) fn no_overlap(&mut self) -> Checked<Constraint> {
        let (starts, sizes) = (self.vars(0, Sort::Int)?, self.vars(1, Sort::Int)?);
        let present = self.owned_vars(2, Sort::Bool)?;
        same_length("starts and sizes", &[starts.len(), sizes.len()])?;
        let dimensions = starts.len().checked_div(present.len()).unwrap_or(1).max(1);
        if dimensions * present.len() != starts.len() {
            return Err(
                format!("{} starts do not make {} boxes", starts.len(), present.len()).into()
            );
        }
        let extents = starts.iter().zip(&*sizes).map(|(&start, &size)| [start, size]).collect();
        Ok(Constraint::Scheduling(Scheduling::NoOverlap(Box::new(Boxes {
            dimensions,
            extents,
            present,
            is_strict: self.flag(3)?,
        }))))
    }

    /// `(successors, first index)`
    pub(super) fn circuit(&mut self, is_partial: bool) -> Checked<Constraint> {
        let successors = self.owned_vars(0, Sort::Int)?;
        Ok(Constraint::Graph(Graph::Circuit {
            first: self.first_index(1, successors.len())?,
            successors,
            is_partial,
        }))
    }

    /// The arguments of a subgraph, then `(root)`.
    pub(super) fn reachable(&mut self) -> Checked<Constraint> {
        Ok(Constraint::Graph(Graph::Reachable {
            graph: self.subgraph()?,
            root: self.var(4, Sort::Int)?,
        }))
    }

    /// As for [`reachable`](Self::reachable), where one arc enters each chosen node but the root.
    pub(super) fn directed_tree(&mut self) -> Checked<Constraint> {
        let (graph, root) = (self.subgraph()?, self.var(4, Sort::Int)?);
        let mut degrees: Vec<_> = graph.nodes.iter().map(|&node| vec![(-1, node)]).collect();
        graph.arcs.iter().for_each(|&(_, head, arc)| degrees[head as usize].push((1, arc)));
        let model = &mut self.scope.model;
        for (number, mut terms) in (1..).zip(degrees) {
            let roots = model.domain(root);
            let is_the_root = roots.fixed() == Some(number);
            if roots.contains(number) && !is_the_root {
                let (is_root, set) =
                    (model.new_var(IntSet::range(0, 1)), IntSet::range(number, number));
                let control = Control::Iff(is_root.into());
                model.constraints.push(Constraint::Member { var: root, set, control });
                terms.push((1, is_root));
            }
            let rhs = -i64::from(is_the_root);
            model.constraints.push(Constraint::equation(terms, rhs, Control::Always));
        }
        Ok(Constraint::Graph(Graph::Reachable { graph, root }))
    }

    /// `(tails, heads, nodes, arcs)`, where nodes count from one.
    pub(super) fn subgraph(&mut self) -> Checked<Subgraph> {
        let nodes = self.owned_vars(2, Sort::Bool)?;
        Ok(Subgraph { arcs: self.arcs(nodes.len(), Sort::Bool)?, nodes })
    }

    /// `(tails, heads, supplies, flows, prices, total)`, where nodes count from one.
    pub(super) fn network_flow(&mut self) -> Checked<Constraint> {
        let supplies: Box<[i64]> = self.constants(2, Sort::Int)?[..].into();
        let (arcs, prices) = (self.arcs(supplies.len(), Sort::Int)?, self.constants(4, Sort::Int)?);
        same_length("flows and prices", &[arcs.len(), prices.len()])?;
        let (prices, total) = (prices[..].into(), self.var(5, Sort::Int)?);
        Ok(Constraint::Graph(Graph::Flows(Box::new(Flows { supplies, arcs, prices, total }))))
    }

    /// The tails, heads and variables of a graph's arcs, from arguments 1, 2 and 4.
    fn arcs(&mut self, nodes: usize, sort: Sort) -> Checked<Box<[(u32, u32, Var)]>> {
        let (tails, heads) = (self.constants(0, Sort::Int)?, self.constants(1, Sort::Int)?);
        let vars = self.vars(3, sort)?;
        same_length("tails, heads and arcs", &[tails.len(), heads.len(), vars.len()])?;
        let node = |number: i64| {
            let index = (1..=nodes as i64).contains(&number).then(|| number as u32 - 1);
            index.ok_or_else(|| format!("the node {number} is not in 1..{nodes}"))
        };
        (0..vars.len()).map(|arc| Ok((node(tails[arc])?, node(heads[arc])?, vars[arc]))).collect()
    }

    /// `(starts, durations, demands, capacity)`
    pub(super) fn cumulative(&mut self) -> Checked<Constraint> {
        let starts = self.vars(0, Sort::Int)?;
        let (durations, demands) = (self.vars(1, Sort::Int)?, self.vars(2, Sort::Int)?);
        same_length(
            "starts, durations and demands",
            &[starts.len(), durations.len(), demands.len()],
        )?;
        if self.float(3).is_ok_and(|capacity| capacity == f64::INFINITY) {
            return Ok(settled(true));
        }
        let task = |i| Task { start: starts[i], duration: durations[i], demand: demands[i] };
        let tasks = (0..starts.len()).map(task).collect();
        Ok(Constraint::Scheduling(Scheduling::Cumulative {
            tasks,
            capacity: self.var(3, Sort::Int)?,
        }))
    }
}

fn same_length(what: &str, lengths: &[usize]) -> Checked<()> {
    if lengths.iter().any(|&length| length != lengths[0]) {
        return Err(format!("the {what} differ in number").into());
    }
    Ok(())
}
