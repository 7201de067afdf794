//! Finds the definitions of which only one direction can matter (Plaisted and Greenbaum, 1986;
//! Feydy, Somogyi and Stuckey, 2011).
//!
//! If nothing else objects to `y` falling, then `y = f(x)` may as well be `y >= f(x)`: a solution
//! is mended by lowering `y`. That takes objections off `x`, which may have a definition in turn.

use std::collections::VecDeque;

use super::row::{Row, Term, is_range};
use crate::model::{Constraint, Control, Goal, Literal, Model, Relation, Strength, Var};
use crate::presolve::dominance::{Lock, for_each_lock};
use crate::presolve::draft::Draft;
use crate::presolve::occurrences::Occurrences;
use crate::presolve::restore::{Restore, Values};

/// One direction of the definition of `root`.
pub(super) struct Half {
    pub(super) root: Var,
    pub(super) constraints: Vec<Constraint>,
    /// Gives `root` the value of the whole definition.
    pub(super) mend: Restore,
}

/// The model as it would be with these halves. Nothing in the draft has changed.
pub(super) struct OneSided {
    /// Each with the index of its definition. Mending them, the last first, gives a solution that
    /// is as good and differs only in their roots.
    pub(super) halves: Vec<(usize, Half)>,
    pub(super) locks: Locks,
    /// By root: whether it is pinned, or is the root of a half.
    pub(super) is_taken: Vec<bool>,
}

/// By root: how many objections there are to its going down, and to its going up.
pub(super) struct Locks(Vec<[u32; 2]>);

impl Locks {
    pub(super) fn of(&self, root: Var) -> [u32; 2] {
        self.0[root.index()]
    }

    fn count(&mut self, lock: Lock) -> &mut u32 {
        &mut self.0[lock.root.index()][usize::from(lock.is_rise)]
    }

    fn add(&mut self, model: &Model, constraint: &Constraint) {
        for_each_lock(model, constraint, |lock| *self.count(lock) += 1);
    }

    /// Whether only a definition, which mentions `var`, objects to its move.
    fn is_free(&self, model: &Model, var: Var, is_rise: bool) -> bool {
        let Lock { root, is_rise } = Lock::new(model, var, is_rise);
        self.of(root)[usize::from(is_rise)] == 1 && model.open_root(root).is_some()
    }
}

impl OneSided {
    /// For rules that only narrow domains. They never mend, so the objective may be a half's root.
    pub(super) fn for_fixing(draft: &mut Draft) -> Self {
        let model = &draft.model;
        let mut is_pinned = vec![false; model.domains.len()];
        let mut pin = |var: Var| is_pinned[model.alias(var).root.index()] = true;
        model.floats.iter().copied().for_each(&mut pin);
        model.later_goals.iter().filter_map(|goal| goal.objective()).for_each(&mut pin);
        model.plan.warm_start.iter().for_each(|&(var, _)| pin(var));
        if !draft.settings.is_free {
            model.plan.for_each_var(pin);
        }
        Self::new(draft, is_pinned, |_| true)
    }

    /// Halves the definitions that `is_wanted`, but not those of pinned roots.
    pub(super) fn new(
        draft: &mut Draft,
        is_pinned: Vec<bool>,
        is_wanted: impl Fn(&Constraint) -> bool,
    ) -> Self {
        let model = &draft.model;
        let mut locks = Locks(is_pinned.iter().map(|&pinned| [pinned.into(); 2]).collect());
        model.constraints.iter().for_each(|constraint| locks.add(model, constraint));
        if let Some(objective) = model.goal.objective() {
            let is_rise = matches!(model.goal, Goal::Minimize(_));
            *locks.count(Lock::new(model, objective, is_rise)) += 1;
        }
        let occurrences = Occurrences::new(model);
        let mut is_open: Vec<bool> =
            model.constraints.iter().map(|each| may_define(each) && is_wanted(each)).collect();
        let mut queue: VecDeque<usize> = (0..is_open.len()).rev().filter(|&i| is_open[i]).collect();
        let (mut is_queued, mut is_taken, mut halves) = (is_open.clone(), is_pinned, Vec::new());
        let mut steps = 0;
        while let Some(index) = queue.pop_front().filter(|_| (steps as u64) < draft.steps_left()) {
            is_queued[index] = false;
            let definition = &model.constraints[index];
            definition.for_each_var(|_| steps += 2);
            let Some(half) = halve(model, &locks, definition) else { continue };
            (is_open[index], is_taken[half.root.index()]) = (false, true);
            half.constraints.iter().for_each(|constraint| locks.add(model, constraint));
            for_each_lock(model, definition, |lock| {
                *locks.count(lock) -= 1;
                if *locks.count(lock) == 1 {
                    steps += occurrences.of(lock.root).len();
                    let open = occurrences.of(lock.root).filter(|&other| is_open[other]);
                    queue.extend(open.filter(|&i| !std::mem::replace(&mut is_queued[i], true)));
                }
            });
            halves.push((index, half));
        }
        draft.spend(steps);
        Self { halves, locks, is_taken }
    }
}

/// Each of these objects once to either move, for each mention of a variable.
fn may_define(constraint: &Constraint) -> bool {
    use Constraint::*;
    match constraint {
        Linear { control: Control::Always, relation, .. } => *relation == Relation::Eq,
        Linear { control, .. } | Clause { control, .. } | Conjunction { control, .. } => {
            matches!(control, Control::Iff(_))
        }
        Maximum { .. } | Minimum { .. } => true,
        _ => false,
    }
}

fn halve(model: &Model, locks: &Locks, definition: &Constraint) -> Option<Half> {
    match (definition, definition.control()) {
        (_, Control::Iff(literal)) => {
            let may_become_true = |each: &Literal| locks.is_free(model, each.var, each.positive);
            let cause = [literal, !literal].into_iter().find(may_become_true)?;
            implication(model, definition, cause, cause == literal)
        }
        (Constraint::Maximum { vars, result }, _) if locks.is_free(model, *result, false) => {
            extremum(model, vars, *result, 1)
        }
        (Constraint::Minimum { vars, result }, _) if locks.is_free(model, *result, true) => {
            extremum(model, vars, *result, -1)
        }
        _ => inequality(model, locks, Row::read_equation(model, definition)?),
    }
}

/// `cause` implies that the condition of `definition` has this `truth`.
fn implication(
    model: &Model,
    definition: &Constraint,
    cause: Literal,
    truth: bool,
) -> Option<Half> {
    let (root, control) = (model.alias(cause.var).root, Control::If(cause));
    let set = move |values: &mut Values<'_>, holds: bool| {
        values.set(cause.var, (holds == cause.positive).into());
    };
    if let Constraint::Clause { literals, .. } | Constraint::Conjunction { literals, .. } =
        definition
    {
        let literals: Box<[Literal]> =
            literals.iter().map(|&literal| if truth { literal } else { !literal }).collect();
        let is_clause = matches!(definition, Constraint::Clause { .. }) == truth;
        let (needed, inputs) = (if is_clause { 1 } else { literals.len() }, literals.clone());
        let half = match is_clause {
            true => Constraint::Clause { literals, control },
            false => Constraint::Conjunction { literals, control },
        };
        let mend: Restore = Box::new(move |values| {
            let trues = inputs.iter().filter(|&&input| values.is_true(input)).count();
            set(values, trues >= needed);
        });
        return Some(Half { root, constraints: vec![half], mend });
    }
    let row = Row { control, ..Row::read(model, definition)? };
    let row = if truth { row } else { row.negated() };
    let constraints = vec![row.to_constraint()];
    Some(Half { root, constraints, mend: Box::new(move |values| set(values, row.holds(values))) })
}

/// `sign * result` is at least `sign * var`, for each of `vars`.
fn extremum(model: &Model, vars: &[Var], result: Var, sign: i64) -> Option<Half> {
    let alias = model.alias(result);
    let covers = |&var: &Var| {
        let (terms, control) = ([(sign, var), (-sign, result)].into(), Control::Always);
        let (relation, strength) = (Relation::Le, Strength::Default);
        let row = Constraint::Linear { terms, relation, rhs: 0, control, strength };
        Row::read_unreduced(model, &row)
    };
    let rows: Vec<Row> = vars.iter().map(covers).collect::<Option<_>>()?;
    let can_reach = |row: &Row| row.term(alias.root).is_some_and(|total| can_close(row, total));
    if !is_range(model, alias.root) || !rows.iter().any(can_reach) {
        return None;
    }
    let vars = vars.to_vec();
    let mend: Restore = Box::new(move |values| {
        let inputs = vars.iter().map(|&var| values.get(var));
        let extreme = if sign > 0 { inputs.max() } else { inputs.min() };
        values.set(result, extreme.expect("one of them reaches the result"));
    });
    Some(Half {
        root: alias.root,
        constraints: rows.iter().map(Row::to_constraint).collect(),
        mend,
    })
}

/// The side of `equation` that holds back its widest term that is free to move away from it.
fn inequality(model: &Model, locks: &Locks, equation: Row) -> Option<Half> {
    let sides = [1, -1].map(|sign| Row { relation: Relation::Le, ..equation.clone().times(sign) });
    let candidates = sides.into_iter().filter_map(|side| {
        let is_free = |term: &&Term| {
            term.weight.abs() == 1
                && locks.is_free(model, term.root, term.weight > 0)
                && is_range(model, term.root)
        };
        let total = *side.terms.iter().filter(is_free).max_by_key(|term| term.span())?;
        can_close(&side, total).then_some((side, total))
    });
    let (side, total) = candidates.max_by_key(|(_, total)| total.span())?;
    let constraints = vec![side.to_constraint()];
    Some(Half { root: total.root, constraints, mend: Box::new(side.solver(total)) })
}

/// Whether `total` can grow until the inequality is tight, whatever the other terms are.
fn can_close(row: &Row, total: Term) -> bool {
    total.weight.abs() == 1 && row.least() + total.span() >= row.rhs
}
