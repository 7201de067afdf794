//! Bounded variable elimination (Eén and Biere, 2005): replaces the clauses on a hidden Boolean by
//! their resolvents, if those are no more. A Boolean that nothing reads, or that has only one sign,
//! has no resolvents, so its clauses just go.
//!
//! A reified clause or conjunction goes with its own Boolean, and otherwise keeps its form.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::atoms::Subjects;
use super::booleans::{Booleans, Lit};
use super::clauses::{Gate, Lits, is_clausal};
use super::resolution::{Sides, nested};
use crate::model::{Constraint, Control, Literal, Model};
use crate::presolve::draft::{Draft, Infeasible};
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "elimination",
    apply: eliminate_all,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

/// A Boolean in more constraints than this stays.
const MAX_OCCURRENCES: usize = 24;
/// So does one in a constraint on more Booleans than this, unless it is in no other.
const MAX_LENGTH: usize = 64;

struct Eliminator<'a> {
    draft: &'a mut Draft,
    booleans: Booleans,
    subjects: Subjects,
    /// By Boolean that may be eliminated: its constraints, some of which may have been removed.
    occurrences: Vec<Option<SmallVec<[u32; 4]>>>,
    is_removed: Vec<bool>,
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
}

fn eliminate_all(draft: &mut Draft) -> Changes {
    if !draft.model.constraints.iter().any(is_clausal) {
        return Ok(0);
    }
    let booleans = Booleans::new(draft);
    let occurrences = candidates(draft, &booleans);
    let count = |&boolean: &usize| occurrences[boolean].as_ref().map_or(0, SmallVec::len);
    let mut order: Vec<usize> =
        (0..booleans.count()).filter(|boolean| count(boolean) > 0).collect();
    order.sort_by_key(count);
    let mut eliminator = Eliminator {
        is_queued: (0..booleans.count()).map(|boolean| count(&boolean) > 0).collect(),
        is_removed: vec![false; draft.model.constraints.len()],
        subjects: Subjects::new(&draft.model),
        queue: order.into(),
        occurrences,
        booleans,
        draft,
    };
    let mut eliminated = 0;
    while eliminator.draft.spend(1)
        && let Some(boolean) = eliminator.queue.pop_front()
    {
        eliminator.is_queued[boolean] = false;
        eliminated += usize::from(eliminator.try_boolean(boolean)?);
    }
    let Eliminator { is_removed, .. } = eliminator;
    if eliminated > 0 {
        draft.remove_constraints((0..is_removed.len()).filter(|&index| is_removed[index]));
    }
    Ok(eliminated)
}

/// By Boolean that is hidden and only in clausal constraints: those.
fn candidates(draft: &Draft, booleans: &Booleans) -> Vec<Option<SmallVec<[u32; 4]>>> {
    let (model, mut is_kept) = (&draft.model, draft.protected());
    let mut keep = |var| is_kept[model.alias(var).root.index()] = true;
    model.shown.iter().copied().for_each(&mut keep);
    model.constraints.iter().filter(|it| !is_clausal(it)).for_each(|it| it.for_each_var(&mut keep));
    let is_free = |lit| !is_kept[model.alias(booleans.literal(lit).var).root.index()];
    let mut occurrences = vec![None];
    occurrences.extend(booleans.open().map(|lit| is_free(lit).then(SmallVec::new)));
    for index in (0..model.constraints.len()).filter(|&index| is_clausal(&model.constraints[index]))
    {
        note(&mut occurrences, booleans, model, index);
    }
    occurrences
}

/// Adds the constraint with this `index` to the lists of its Booleans.
fn note(
    occurrences: &mut [Option<SmallVec<[u32; 4]>>],
    booleans: &Booleans,
    model: &Model,
    index: usize,
) {
    model.constraints[index].for_each_var(|var| {
        if let Some(list) = &mut occurrences[booleans.lit(var.into()).boolean()]
            && list.last() != Some(&(index as u32))
        {
            list.push(index as u32);
        }
    });
}

impl Eliminator<'_> {
    fn try_boolean(&mut self, boolean: usize) -> Result<bool, Infeasible> {
        let Some(list) = &mut self.occurrences[boolean] else { return Ok(false) };
        let mut steps = list.len();
        list.retain(|index| !self.is_removed[*index as usize]);
        let list: SmallVec<[usize; 8]> = list.iter().map(|&index| index as usize).collect();
        let pivot = Lit::positive(boolean);
        let plan = self.plan(pivot, &list, &mut steps);
        self.draft.spend(steps);
        let Some((needs, replacements)) = plan else { return Ok(false) };

        self.occurrences[boolean] = None;
        for &index in &list {
            self.is_removed[index] = true;
            self.draft.model.constraints[index].for_each_var(|var| {
                let other = self.booleans.lit(var.into()).boolean();
                if self.occurrences[other].is_some()
                    && !std::mem::replace(&mut self.is_queued[other], true)
                {
                    self.queue.push_back(other);
                }
            });
        }
        for constraint in replacements {
            if matches!(&constraint, Constraint::Clause { literals, control: Control::Always } if literals.is_empty())
            {
                return Err(Infeasible);
            }
            self.draft.add_constraint(constraint, list[list.len() - 1]);
            note(&mut self.occurrences, &self.booleans, &self.draft.model, self.is_removed.len());
            self.is_removed.push(false);
        }
        let var = self.booleans.literal(pivot).var;
        let needs: Box<[Box<[Literal]>]> =
            needs.into_iter().map(|lits| self.booleans.literals(lits)).collect();
        self.draft.eliminate([self.draft.model.alias(var).root], move |values| {
            let is_needed =
                needs.iter().any(|rest| !rest.iter().any(|&literal| values.is_true(literal)));
            values.set(var, is_needed.into());
        });
        Ok(true)
    }

    /// The rest of each clause that has `pivot`, and what replaces the constraints in `list`.
    fn plan(
        &self,
        pivot: Lit,
        list: &[usize],
        steps: &mut usize,
    ) -> Option<(Vec<Lits>, Vec<Constraint>)> {
        let (booleans, constraints) = (&self.booleans, &self.draft.model.constraints);
        let is_long = |&index: &usize| length(&constraints[index]) > MAX_LENGTH;
        if !(1..=MAX_OCCURRENCES).contains(&list.len())
            || list.len() > 1 && list.iter().any(is_long)
        {
            return None;
        }
        *steps += list.iter().map(|&index| 4 + length(&constraints[index])).sum::<usize>();
        let mut sides = Sides::new(pivot);
        let needs = |sides: Sides| sides.positive.into_iter().map(|clause| clause.0).collect();
        if let [first, second] = *list {
            for [inner, outer] in
                [[first, second], [second, first]].map(|it| it.map(|at| &constraints[at]))
            {
                if let Some(gate) = nested(booleans, pivot, inner, outer) {
                    sides.add(booleans, inner)?;
                    return Some((needs(sides), vec![gate]));
                }
            }
        }
        list.iter().try_for_each(|&index| sides.add(booleans, &constraints[index]))?;
        let resolvents = sides.resolvents(steps)?;
        let joins_atoms = |&index: &usize| self.joins_atoms(&constraints[index]);
        if resolvents.len() > sides.uses() && list.iter().any(joins_atoms) {
            return None;
        }
        let clause = |lits| Constraint::Clause {
            literals: booleans.literals(lits),
            control: Control::Always,
        };
        Some((needs(sides), resolvents.into_iter().map(clause).collect()))
    }

    /// Whether it is a gate like `b <-> x = 2 /\ y = 5`. The linear relaxation has stronger rows
    /// for that than for the clauses that multiplying it out would give.
    fn joins_atoms(&self, constraint: &Constraint) -> bool {
        let is_atom = |&lit: &Lit| {
            lit.boolean() > 0
                && self.subjects.of(&self.draft.model, self.booleans.literal(lit).var).is_some()
        };
        Gate::read(&self.booleans, constraint)
            .is_some_and(|gate| gate.none != Lit::FALSE && gate.inputs.iter().all(is_atom))
    }
}

fn length(constraint: &Constraint) -> usize {
    match constraint {
        Constraint::Clause { literals, .. }
        | Constraint::Conjunction { literals, .. }
        | Constraint::Xor { literals, .. } => literals.len(),
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::IntSet;
    use crate::presolve::Settings;
    use crate::presolve::boolean::generators::logic;
    use crate::presolve::check_rule::check_rule;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, |seed| {
            let mut model = logic(seed);
            model.constraints.truncate(2 + seed as usize % 7);
            model
        });
    }

    #[test]
    fn gates_that_stay_keep_their_form_and_shown_booleans_stay() {
        let mut model = Model::default();
        let [a, b, c, q, p, r] =
            [(); 6].map(|()| Literal::from(model.new_var(IntSet::range(0, 1))));
        let and = |literals: &[Literal], output| Constraint::Conjunction {
            literals: literals.into(),
            control: Control::Iff(output),
        };
        model.shown = [a, b, c, q].map(|literal| literal.var).into();
        model.constraints = vec![and(&[a, b], p), and(&[p, !r], q), and(&[b, c], r)];
        let mut draft = Draft::new(model, &Settings::ALL);
        assert_eq!(eliminate_all(&mut draft), Ok(1));
        assert_eq!(draft.model.constraints, [and(&[b, c], r), and(&[a, b, !r], q)]);
    }
}
