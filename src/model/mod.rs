//! A problem as plain data: variables, constraints, a goal and a search plan.
//!
//! Every variable is an integer. A Boolean is one whose domain lies within `0..=1`, and a
//! constant is one whose domain has a single value. A [set](SetVar) is made of such variables, and a
//! float is one that holds a [code](float_code).

mod alias;
mod assignment;
mod automata;
mod automaton;
mod check;
mod constraint;
mod counting;
mod custom;
mod fact;
mod floats;
mod graph;
mod literal;
mod lookups;
mod notes;
mod order;
mod plan;
mod scheduling;
mod sets;
mod strength;
mod table;
mod vars;

use std::sync::Arc;

pub(crate) use crate::base::{Function, IntSet, MAX_VALUE, allowance, float_code};
pub(crate) use alias::Alias;
pub(crate) use automata::{Automata, AutomatonForm, PairForm};
pub(crate) use automaton::{Automaton, Transition};
pub(crate) use check::Violation;
pub(crate) use constraint::{Constraint, Grid, Operation, Relation};
pub(crate) use counting::{Counting, Loads};
pub(crate) use custom::{Chooser, Custom, Filter, Narrowing, Reading, Refuted};
pub(crate) use fact::{Bound, Fact};
#[cfg(test)]
pub(crate) use floats::apply as apply_function;
pub(crate) use floats::{FloatConstraint, FloatOperation, FloatRelation};
pub(crate) use graph::{Flows, Graph, Subgraph};
pub(crate) use literal::{Control, Literal};
pub(crate) use lookups::Lookups;
pub(crate) use notes::{Array, Notes};
pub(crate) use order::Order;
pub(crate) use plan::{
    Goal, Hook, Merit, Plan, Reconstruction, Restarts, Search, SearchPhase, Symmetry, ValueChoice,
    VariableChoice,
};
pub(crate) use scheduling::{Boxes, Scheduling, Task};
pub(crate) use sets::{SetConstraint, SetOperation, SetRelation, SetVar};
pub(crate) use strength::Strength;
pub(crate) use table::Table;
pub(crate) use vars::Var;

/// A whole problem. Threads can share it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub(crate) domains: Vec<IntSet>,
    /// The variables that are floats, in order.
    pub(crate) floats: Vec<Var>,
    /// By variable, or empty if each stands for itself. A root is its own alias, and its domain
    /// keeps its other aliases within theirs. Only presolve makes them.
    pub(crate) aliases: Vec<Alias>,
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) goal: Goal,
    /// Each breaks the ties of `goal` and of those before it.
    pub(crate) later_goals: Vec<Goal>,
    pub(crate) plan: Plan,
    /// The variables that the user sees. Solutions that agree on them count as one.
    pub(crate) shown: Vec<Var>,
    /// Only a model that was read from FlatZinc has any.
    pub(crate) notes: Arc<Notes>,
}

impl Model {
    /// Whether a variable of `constraint` is a float, or an alias of one.
    pub(crate) fn touches_float(&self, constraint: &Constraint) -> bool {
        let mut touches = false;
        if !self.floats.is_empty() {
            constraint.for_each_var(|var| {
                touches |= self.is_float(var) || self.is_float(self.alias(var).root);
            });
        }
        touches
    }

    pub(crate) fn new_var(&mut self, domain: IntSet) -> Var {
        let var = Var(self.domains.len() as u32);
        self.domains.push(domain);
        var
    }

    /// A set with all of `sure` and any of `optional`, which has none of those.
    pub(crate) fn new_set(&mut self, sure: IntSet, optional: &IntSet) -> SetVar {
        let members: Arc<[_]> =
            optional.values().map(|value| (value, self.new_var(IntSet::range(0, 1)))).collect();
        let least = sure.size() as i64;
        let cardinality = self.new_var(IntSet::range(least, least + members.len() as i64));
        if !members.is_empty() {
            let terms = members.iter().map(|member| (1, member.1)).chain([(-1, cardinality)]);
            self.constraints.push(Constraint::equation(terms, -least, Control::Always));
        }
        SetVar { sure, members, cardinality }
    }

    /// Adds a goal after those that it has.
    pub(crate) fn add_goal(&mut self, goal: Goal) {
        match self.goal {
            Goal::Satisfy => self.goal = goal,
            _ => self.later_goals.push(goal),
        }
    }

    pub(crate) fn domain(&self, var: Var) -> &IntSet {
        &self.domains[var.index()]
    }

    pub(crate) fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.domains.len() as u32).map(Var)
    }
}
