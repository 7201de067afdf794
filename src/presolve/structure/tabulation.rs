//! Automatic tabulation (Akgün, Gent, Jefferson, Miguel, Nightingale and Salamon, "Automatic
//! Discovery and Exploitation of Promising Subproblems for Tabulation", CP 2018): a non-linear
//! constraint and its small neighbours, such as `abs(x - y) != z`, become one table. That is domain
//! consistent where they see only bounds. Postsolve computes the variables that were between them.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::definitions::{compute, holds, outputs, result};
use super::reading::mentions;
use crate::model::{Constraint, Control, Model, Operation, Relation, Table, Var};
use crate::presolve::draft::{Draft, Infeasible};
use crate::presolve::occurrences::Occurrences;
use crate::presolve::restore::Values;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule =
    Rule { name: "tabulation", apply: tabulate, keeps: Keeps::EverySolution, stage: Stage::Rounds };

const MAX_CONSTRAINTS: usize = 6;
const MAX_MENTIONS: usize = 5;
const MAX_COLUMNS: usize = 3;
/// The most assignments that are tried for a table.
const MAX_TUPLES: u128 = 1 << 10;
/// The same, for a table that replaces a single constraint.
const MAX_LONE_TUPLES: u128 = 1 << 6;
/// The neighbours through a variable with more constraints than this are not looked at.
const MAX_USERS: usize = 32;
const STEPS_PER_PLAN: usize = 100;
const STEPS_PER_CHECK: usize = 6;

/// How the solutions of some constraints are listed. All its variables but the outputs are roots.
struct Plan {
    members: Vec<usize>,
    /// Every assignment to these is tried.
    inputs: Vec<Var>,
    tuples: u128,
    /// The definitions and their outputs, in an order in which they can be computed.
    steps: Vec<(usize, Var)>,
    columns: Vec<Var>,
    /// The roots that only the members need, and that follow from the inputs.
    hidden: Vec<Var>,
}

struct Planner {
    occurrences: Occurrences,
    is_protected: Vec<bool>,
    is_replaced: Vec<bool>,
}

fn tabulate(draft: &mut Draft) -> Changes {
    let count = draft.model.constraints.len();
    let seeds: Vec<usize> = (0..count).filter(|&index| is_weak(&draft.model, index)).collect();
    if seeds.is_empty() {
        return Ok(0);
    }
    let (occurrences, is_protected) = (Occurrences::new(&draft.model), draft.protected());
    let mut planner = Planner { occurrences, is_protected, is_replaced: vec![false; count] };
    let mut scratch: Vec<i64> = draft.model.vars().map(|var| draft.bounds(var).0).collect();
    let mut tables = FxHashSet::<Arc<Table>>::default();
    for seed in seeds {
        let Some(plan) = planner.best_plan(draft, seed) else { continue };
        if !draft.spend(STEPS_PER_CHECK * plan.tuples as usize * plan.members.len()) {
            break;
        }
        let new = Arc::new(plan.table(&draft.model, &mut scratch)?);
        let table = tables.get(&new).cloned().unwrap_or(new);
        tables.insert(Arc::clone(&table));
        plan.members.iter().for_each(|&member| planner.is_replaced[member] = true);
        plan.install(draft, table);
    }
    Ok(draft.remove_constraints((0..count).filter(|&index| planner.is_replaced[index])))
}

fn is_small(model: &Model, constraint: &Constraint) -> bool {
    use Constraint::*;
    let length = match constraint {
        Arithmetic { .. } | Abs { .. } | Member { .. } => 1,
        Linear { terms, .. } => terms.len(),
        Clause { literals, .. } | Conjunction { literals, .. } | Xor { literals, .. } => {
            literals.len()
        }
        Maximum { vars, .. } | Minimum { vars, .. } => vars.len(),
        _ => return false,
    };
    length <= MAX_MENTIONS && !model.touches_float(constraint)
}

/// Whether it is non-linear. A product with a Boolean only chooses between two sums.
fn is_weak(model: &Model, index: usize) -> bool {
    let constraint = &model.constraints[index];
    let is_wide = |var: Var| model.domain(model.alias(var).root).size() > 2;
    let is_non_linear = match *constraint {
        Constraint::Arithmetic { operation: Operation::Times, left, right, .. } => {
            is_wide(left) && is_wide(right)
        }
        Constraint::Arithmetic { left, right, .. } => is_wide(left) || is_wide(right),
        Constraint::Abs { var, .. } => is_wide(var),
        _ => false,
    };
    is_non_linear && is_small(model, constraint)
}

/// Whether the plan has inequalities, squares or a result that others read, and nothing that makes
/// holes. Clauses on those bounds say more than a table's clauses on values.
fn suits_bounds(model: &Model, plan: &Plan) -> bool {
    let members = plan.members.iter().map(|&member| &model.constraints[member]);
    let has_result = plan.columns.len() > plan.inputs.len();
    let makes_holes = |constraint: &Constraint| {
        matches!(
            constraint,
            Constraint::Linear { relation: Relation::Ne, .. }
                | Constraint::Member { .. }
                | Constraint::Arithmetic { operation: Operation::Mod, .. }
        )
    };
    let is_ordered = |constraint: &Constraint| match *constraint {
        Constraint::Linear { relation, .. } => relation == Relation::Le,
        Constraint::Arithmetic { operation: Operation::Times, left, right, .. } => {
            model.alias(left).root == model.alias(right).root
        }
        Constraint::Arithmetic { operation, .. } => operation == Operation::Pow,
        _ => matches!(constraint, Constraint::Maximum { .. } | Constraint::Minimum { .. }),
    };
    (has_result || members.clone().any(is_ordered)) && !members.clone().any(makes_holes)
}

fn roots_of(model: &Model, members: &[usize]) -> Vec<Var> {
    let mut roots: Vec<Var> =
        members.iter().flat_map(|&member| mentions(model, &model.constraints[member])).collect();
    roots.sort_unstable();
    roots.dedup();
    roots
}

impl Planner {
    /// Takes in one neighbour after another, as long as the table stays small.
    fn best_plan(&self, draft: &mut Draft, seed: usize) -> Option<Plan> {
        if self.is_replaced[seed] || !draft.spend(STEPS_PER_PLAN) {
            return None;
        }
        let mentions = mentions(&draft.model, &draft.model.constraints[seed]);
        let repeats = mentions.windows(2).any(|pair| pair[0] == pair[1]);
        let mut best = self.plan(&draft.model, vec![seed]);
        best = best.filter(|plan| repeats && plan.tuples <= MAX_LONE_TUPLES);
        let mut members = vec![seed];
        while members.len() < MAX_CONSTRAINTS {
            let larger = self.neighbours(draft, &members).into_iter().find_map(|neighbour| {
                let members = [&members[..], &[neighbour]].concat();
                draft.spend(STEPS_PER_PLAN).then(|| self.plan(&draft.model, members))?
            });
            let Some(larger) = larger else { break };
            members.clone_from(&larger.members);
            best = Some(larger);
        }
        best.filter(|plan| !suits_bounds(&draft.model, plan))
    }

    /// The small constraints that share a private variable with `members`, or bring no new one.
    fn neighbours(&self, draft: &mut Draft, members: &[usize]) -> Vec<usize> {
        let (model, mut neighbours, mut steps) = (&draft.model, Vec::new(), 0);
        let roots = roots_of(model, members);
        for &root in roots.iter().filter(|&&root| self.occurrences.of(root).len() <= MAX_USERS) {
            let users = self.occurrences.of(root);
            let is_private = users.len() == 2 && !self.is_protected[root.index()];
            steps += 4 * users.len();
            neighbours.extend(users.filter(|&user| {
                let constraint = &model.constraints[user];
                let is_within =
                    || mentions(model, constraint).iter().all(|root| roots.contains(root));
                !self.is_replaced[user]
                    && !members.contains(&user)
                    && is_small(model, constraint)
                    && (is_private || is_within())
            }));
        }
        draft.spend(steps);
        neighbours
    }

    fn plan(&self, model: &Model, members: Vec<usize>) -> Option<Plan> {
        let roots = roots_of(model, &members);
        let is_private = |root: Var| {
            !self.is_protected[root.index()]
                && self.occurrences.of(root).all(|user| members.contains(&user))
        };
        let is_result = |root: Var| {
            let mut results = members.iter().filter_map(|&each| result(&model.constraints[each]));
            results.any(|result| model.alias(result).root == root)
        };
        let (mut unknown, mut inputs, mut steps) = (roots.clone(), Vec::new(), Vec::new());
        while let Some(&input) = unknown
            .iter()
            .min_by_key(|&&root| (is_result(root), is_private(root), model.domain(root).size()))
        {
            let step = members.iter().find_map(|&member| {
                Some((member, computable(model, &model.constraints[member], &unknown)?))
            });
            let known = step.map_or(input, |(_, output)| model.alias(output).root);
            unknown.retain(|&root| root != known);
            match step {
                Some(step) => steps.push(step),
                None => inputs.push(input),
            }
        }
        let mut sizes = inputs.iter().map(|&input| model.domain(input).size());
        let tuples = sizes.try_fold(1, u128::checked_mul).filter(|&count| count <= MAX_TUPLES)?;
        let (hidden, columns): (Vec<Var>, Vec<Var>) =
            roots.iter().partition(|&&root| is_private(root) && !inputs.contains(&root));
        let fits = (1..=MAX_COLUMNS).contains(&columns.len());
        fits.then_some(Plan { members, inputs, tuples, steps, columns, hidden })
    }
}

/// An output of `constraint` that is its only mention of the `unknown` roots.
fn computable(model: &Model, constraint: &Constraint, unknown: &[Var]) -> Option<Var> {
    let mut open = mentions(model, constraint);
    open.retain(|root| unknown.contains(root));
    let [root] = open[..] else { return None };
    outputs(constraint).into_iter().find(|&output| model.alias(output).root == root)
}

impl Plan {
    /// `scratch` has the value of each fixed root.
    fn table(&self, model: &Model, scratch: &mut [i64]) -> Result<Table, Infeasible> {
        let domains: Vec<Vec<i64>> =
            self.inputs.iter().map(|&input| model.domain(input).values().collect()).collect();
        let (mut values, mut cells) =
            (Values { roots: scratch, aliases: &model.aliases }, Vec::new());
        for mut code in 0..self.tuples as usize {
            for (&input, domain) in self.inputs.iter().zip(&domains) {
                values.roots[input.index()] = domain[code % domain.len()];
                code /= domain.len();
            }
            let is_within_domains = self.steps.iter().all(|&(member, output)| {
                let root = model.alias(output).root;
                compute(&model.constraints[member], output, &mut values);
                model.domain(root).contains(values.get(root))
            });
            if is_within_domains
                && self.members.iter().all(|&member| holds(&model.constraints[member], &mut values))
            {
                cells.extend(self.columns.iter().map(|&column| values.get(column)));
            }
        }
        if cells.is_empty() { Err(Infeasible) } else { Ok(Table::new(self.columns.len(), cells)) }
    }

    fn install(self, draft: &mut Draft, table: Arc<Table>) {
        let is_hidden = |output: Var| self.hidden.contains(&draft.model.alias(output).root);
        let steps = self.steps.iter().filter(|&&(_, output)| is_hidden(output));
        let steps: Vec<(Constraint, Var)> = steps
            .map(|&(member, output)| (draft.model.constraints[member].clone(), output))
            .collect();
        if !steps.is_empty() {
            draft.eliminate(self.hidden, move |values| {
                steps.iter().for_each(|(definition, output)| compute(definition, *output, values));
            });
        }
        let (vars, control) = (self.columns.into(), Control::Always);
        let constraint = Constraint::Table { vars, table, control, use_deltas: true };
        draft.add_constraint(constraint, self.members[0]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::structure::definitions::random_definitions;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, random_definitions);
    }
}
