//! Variables that are bounded on one side only, and so have a best value once the others are known:
//! the literal of a half-reified constraint, and a term of the cost such as a makespan.

use rustc_hash::FxHashMap;

use super::lowered::Lowered;
use crate::local::advice::Advice;
use crate::model::{Constraint, Control, Literal, Relation, Var};

/// By variable: whether something minds its falling, and its rising. Conditions that it implies and
/// the equation of the cost do not count.
fn locks(lowered: &Lowered, advice: &Advice) -> Vec<[bool; 2]> {
    let mut locks = vec![[false; 2]; lowered.model.domains.len()];
    let mut is_in_cost = vec![false; locks.len()];
    for &(weight, var) in &advice.cost_terms {
        (locks[var.index()][usize::from(weight > 0)], is_in_cost[var.index()]) = (true, true);
    }
    for constraint in &lowered.model.constraints {
        let implying = match constraint.control() {
            Control::If(literal) => Some(literal.var),
            _ => None,
        };
        match constraint {
            Constraint::Linear {
                terms,
                relation: Relation::Le,
                control: Control::Always | Control::If(_),
                ..
            } => {
                terms
                    .iter()
                    .for_each(|&(weight, var)| locks[var.index()][usize::from(weight > 0)] = true);
            }
            Constraint::Linear {
                terms, relation: Relation::Eq, control: Control::Always, ..
            } if terms.iter().filter(|term| !is_in_cost[term.1.index()]).count() == 1 => {}
            _ => constraint.for_each_var(|var| {
                if Some(var) != implying {
                    locks[var.index()] = [true; 2];
                }
            }),
        }
    }
    locks
}

/// A literal that nothing minds being true is defined as the conjunction of what it implies.
pub(super) fn define_implying_literals(lowered: &mut Lowered, advice: &Advice) {
    let mut locks = locks(lowered, advice);
    advice.decisions.iter().for_each(|var| locks[var.index()] = [true; 2]);
    let mut implied: Vec<(Var, bool, usize)> = Vec::new();
    for (index, constraint) in lowered.model.constraints.iter().enumerate() {
        if let Control::If(Literal { var, positive }) = constraint.control()
            && lowered.model.domain(var).fixed().is_none()
            && !locks[var.index()][usize::from(positive)]
        {
            implied.push((var, positive, index));
        }
    }
    implied.sort_unstable();
    for all in implied.chunk_by(|one, other| one.0 == other.0) {
        let sides = all.chunk_by(|one, other| one.1 == other.1);
        let side = sides.min_by_key(|side| side.len()).expect("a chunk is not empty");
        let (var, positive, first) = side[0];
        if side.len() == 1 {
            lowered.hints[first] = Some(var);
            continue;
        }
        let part = |&(_, _, index): &(Var, bool, usize)| {
            let part = lowered.new_var(0, 1);
            lowered.model.constraints[index].set_control(Control::If(part.into()));
            lowered.hints[index] = Some(part);
            Literal::from(part)
        };
        let parts: Vec<_> = side.iter().map(part).collect();
        lowered.add_at_least(
            &parts,
            parts.len(),
            Control::If(Literal { var, positive }),
            Some(var),
        );
    }
}

/// The inequalities that keep a term of the cost from getting cheaper.
#[derive(Default)]
struct Supports {
    rows: Vec<usize>,
    equations: usize,
    is_barred: bool,
}

/// A term of the cost that only inequalities hold up is defined as the tightest of their bounds.
pub(super) fn define_cost_terms(lowered: &mut Lowered, advice: &Advice) {
    let model = &lowered.model;
    let objective = model.goal.objective().map(|var| model.alias(var));
    let objective = objective.map(|alias| (model.goal.orient(alias.scale), alias.root));
    let costs = || advice.cost_terms.iter().copied().chain(objective);
    let mut terms: FxHashMap<Var, (i64, Supports)> =
        costs().map(|(weight, var)| (var, (weight.signum(), Supports::default()))).collect();
    let mut shared_rows = Vec::new();
    for (index, constraint) in model.constraints.iter().enumerate() {
        let row =
            lowered.row(constraint).filter(|_| !matches!(constraint.control(), Control::Iff(_)));
        let mut bar =
            |var: Var| terms.get_mut(&var).into_iter().for_each(|term| term.1.is_barred = true);
        let (Some(row), Constraint::Linear { relation, control, .. }) = (row, constraint) else {
            constraint.for_each_var(bar);
            continue;
        };
        control.literal().into_iter().for_each(|literal| bar(literal.var));
        let mut held = Vec::new();
        for &(weight, var) in row {
            let Some((sign, supports)) = terms.get_mut(&var) else { continue };
            if *relation != Relation::Le {
                supports.equations += 1;
                supports.is_barred |=
                    *control != Control::Always || objective.is_some_and(|o| o.1 == var);
            } else if *sign * weight < 0 {
                supports.rows.push(index);
                held.push(var);
            }
        }
        shared_rows.push(held);
    }
    // Where a row holds up several terms, there is a choice of which one pays.
    for held in shared_rows {
        let is_open = |var: &Var| !terms[var].1.is_barred && terms[var].1.equations <= 1;
        let held: Vec<Var> = held.into_iter().filter(is_open).collect();
        for var in held.iter().filter(|_| held.len() > 1) {
            terms.entry(*var).and_modify(|term| term.1.rows.clear());
        }
    }
    for (_, var) in Vec::from_iter(costs()) {
        if let Some((sign, supports)) = terms.remove(&var)
            && !supports.is_barred
            && supports.equations <= 1
            && !supports.rows.is_empty()
        {
            define_by_rows(var, sign, &supports.rows, lowered);
        }
    }
}

fn define_by_rows(var: Var, sign: i64, rows: &[usize], lowered: &mut Lowered) {
    if let [row] = *rows {
        lowered.hints[row] = Some(var);
        return;
    }
    let (min, max) = lowered.bounds(var);
    let bound = |&row: &usize| {
        let bound = lowered.new_var(min, max);
        Constraint::map_vars_of_all(&mut lowered.model.constraints[row..=row], |other| {
            if other == var { bound } else { other }
        });
        lowered.hints[row] = Some(bound);
        bound
    };
    let (vars, result) = (rows.iter().map(bound).collect(), var);
    let extremum = match sign {
        1 => Constraint::Maximum { vars, result },
        _ => Constraint::Minimum { vars, result },
    };
    lowered.add(extremum, Some(var));
}
