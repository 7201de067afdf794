//! Restates a constraint without the parts that the domains have settled.

use super::domains::Domains;
use super::filter::{filter, is_function, truth};
use super::links::Link;
use super::sums::Sum;
use crate::model::{Constraint, Control, Literal, Relation, Var};
use crate::presolve::draft::Infeasible;
use crate::presolve::normal_form::normal_form;

pub(super) enum Verdict {
    Keep,
    Remove,
    Replace(Constraint),
}

pub(super) struct Simplifier<'a> {
    pub(super) domains: Domains<'a>,
    /// By root: the last list in which it was seen.
    seen: Vec<usize>,
    lists: usize,
}

impl<'a> Simplifier<'a> {
    pub(super) fn new(domains: Domains<'a>) -> Self {
        Self { seen: vec![0; domains.model.domains.len()], lists: 0, domains }
    }

    /// What becomes of a known constraint. Some of it may go into the domains.
    pub(super) fn simplify(&mut self, constraint: &Constraint) -> Result<Verdict, Infeasible> {
        if self.is_settled(constraint) {
            filter(&mut self.domains, constraint)?;
            return Ok(Verdict::Remove);
        }
        let Some(simpler) = self.rewrite(constraint).filter(|simpler| self.fits(simpler)) else {
            return Ok(Verdict::Keep);
        };
        if !self.fits(constraint) {
            return Ok(Verdict::Keep);
        }
        filter(&mut self.domains, &simpler)?;
        Ok(match self.simplify(&simpler)? {
            Verdict::Keep => Verdict::Replace(simpler),
            verdict => verdict,
        })
    }

    /// Whether nothing is left of it once it has been filtered.
    fn is_settled(&mut self, constraint: &Constraint) -> bool {
        if is_function(constraint) {
            let mut is_fixed = true;
            constraint.for_each_var(|var| is_fixed = is_fixed && self.domains.value(var).is_some());
            return is_fixed;
        }
        match constraint.control() {
            Control::If(literal) if self.domains.truth(literal) == Some(false) => {
                self.fits(constraint)
            }
            _ => truth(&mut self.domains, constraint).is_some(),
        }
    }

    fn fits(&mut self, constraint: &Constraint) -> bool {
        let Constraint::Linear { terms, rhs, .. } = constraint else { return true };
        Sum::new(&mut self.domains, terms, *rhs).is_some()
    }

    /// One step towards the simplest form of a constraint that is not settled.
    fn rewrite(&mut self, constraint: &Constraint) -> Option<Constraint> {
        let control = constraint.control();
        if let Control::If(literal) | Control::Iff(literal) = control
            && let Some(holds) = self.domains.truth(literal)
        {
            return unconditional(constraint.clone(), holds);
        }
        match constraint {
            Constraint::Linear { terms, relation, rhs, .. } => match terms[..] {
                [(coefficient, var)] => self.on_two_values(var, control, |value| {
                    let sum = i128::from(coefficient) * i128::from(value);
                    match relation {
                        Relation::Le => sum <= *rhs,
                        Relation::Eq => sum == *rhs,
                        Relation::Ne => sum != *rhs,
                    }
                }),
                _ => self.shorter_sum(constraint),
            },
            Constraint::Member { var, set, .. } => {
                self.on_two_values(*var, control, |value| set.contains(value))
            }
            Constraint::Clause { literals, .. }
            | Constraint::Conjunction { literals, .. }
            | Constraint::Xor { literals, .. } => match (&literals[..], control, constraint) {
                (&[only], Control::Iff(literal), _) => Link::equivalence(only, literal).equation(),
                (&[only], Control::If(literal), _) => Some(implication(literal, only)),
                (&[left, right], Control::Always, Constraint::Xor { .. }) => {
                    Link::equivalence(left, !right).equation()
                }
                _ if self.are_open_and_distinct(literals.iter().map(|literal| literal.var)) => None,
                (_, _, Constraint::Xor { .. }) => Some(self.shorter_xor(literals, control)),
                (_, _, Constraint::Clause { .. }) => {
                    Some(self.shorter_list(literals, control, true))
                }
                _ => Some(self.shorter_list(literals, control, false)),
            },
            _ => None,
        }
    }

    /// A condition on a variable with two values just says which of them it takes.
    fn on_two_values(
        &self,
        var: Var,
        control: Control,
        holds: impl Fn(i64) -> bool,
    ) -> Option<Constraint> {
        let root = self.domains.of_root(self.domains.model.alias(var).root);
        let (min, max) = self.domains.bounds(var);
        if root.ranges().len() > 2 || root.size() != 2 || holds(min) == holds(max) {
            return None;
        }
        match control {
            Control::Iff(literal) => {
                Link { var, values: if holds(max) { [min, max] } else { [max, min] }, literal }
                    .equation()
            }
            Control::If(literal) if (min, max) == (0, 1) => {
                Some(implication(literal, Literal { var, positive: holds(1) }))
            }
            _ => None,
        }
    }

    fn shorter_sum(&mut self, constraint: &Constraint) -> Option<Constraint> {
        let &Constraint::Linear { ref terms, relation, mut rhs, control, strength } = constraint
        else {
            return None;
        };
        if self.are_open_and_distinct(terms.iter().map(|term| term.1)) {
            return None;
        }
        let mut open = Vec::with_capacity(terms.len());
        for &(coefficient, var) in terms {
            match self.domains.value(var) {
                Some(value) => {
                    rhs = rhs.checked_sub(i128::from(coefficient) * i128::from(value))?
                }
                None => open.push((coefficient, var)),
            }
        }
        // Aliases keep their names unless two of them have to be added up.
        if open.len() == terms.len() {
            let form = normal_form(self.domains.model, constraint)?;
            let narrow =
                |&(coefficient, root): &(i128, Var)| Some((coefficient.try_into().ok()?, root));
            (open, rhs) = (form.terms.iter().map(narrow).collect::<Option<_>>()?, form.rhs);
        }
        Some(Constraint::Linear { terms: open.into(), relation, rhs, control, strength })
    }

    /// A clause or a conjunction on the open literals, each of them once.
    fn shorter_list(&self, literals: &[Literal], control: Control, is_clause: bool) -> Constraint {
        let mut open = self.open_by_root(literals);
        open.dedup_by_key(|literal| self.meaning(*literal));
        // A literal and its negation settle it, and the empty list of the other kind says how.
        let is_settled =
            open.windows(2).any(|pair| self.meaning(pair[0]).0 == self.meaning(pair[1]).0);
        let literals = if is_settled { [].into() } else { open.into() };
        match is_clause != is_settled {
            true => Constraint::Clause { literals, control },
            false => Constraint::Conjunction { literals, control },
        }
    }

    /// Two literals on one root cancel.
    fn shorter_xor(&self, literals: &[Literal], control: Control) -> Constraint {
        let trues = literals.iter().filter(|&&literal| self.domains.truth(literal) == Some(true));
        let (mut is_flipped, mut open) = (trues.count() % 2 == 1, Vec::new());
        for literal in self.open_by_root(literals) {
            match open.pop_if(|last| self.meaning(*last).0 == self.meaning(literal).0) {
                Some(last) => is_flipped ^= self.meaning(last) != self.meaning(literal),
                None => open.push(literal),
            }
        }
        match open.first_mut() {
            Some(first) => first.positive ^= is_flipped,
            None if is_flipped => return Constraint::Conjunction { literals: [].into(), control },
            None => {}
        }
        Constraint::Xor { literals: open.into(), control }
    }

    fn open_by_root(&self, literals: &[Literal]) -> Vec<Literal> {
        let mut open = literals.to_vec();
        open.retain(|&literal| self.domains.truth(literal).is_none());
        open.sort_by_key(|&literal| self.meaning(literal));
        open
    }

    /// The root of a literal, and whether it is true at the greater value of that.
    fn meaning(&self, literal: Literal) -> (Var, bool) {
        let alias = self.domains.model.alias(literal.var);
        (alias.root, literal.positive == (alias.scale > 0))
    }

    fn are_open_and_distinct(&mut self, mut vars: impl Iterator<Item = Var>) -> bool {
        self.lists += 1;
        vars.all(|var| {
            let seen = &mut self.seen[self.domains.model.alias(var).root.index()];
            self.domains.value(var).is_none() && std::mem::replace(seen, self.lists) != self.lists
        })
    }
}

fn implication(cause: Literal, effect: Literal) -> Constraint {
    Constraint::Clause { literals: [!cause, effect].into(), control: Control::Always }
}

/// Requires the condition of `constraint` if it `holds`, and otherwise its negation.
fn unconditional(constraint: Constraint, holds: bool) -> Option<Constraint> {
    let control = Control::Always;
    Some(match constraint {
        Constraint::Linear { mut terms, relation, rhs, strength, .. } => {
            let (relation, rhs) = match relation {
                _ if holds => (relation, rhs),
                Relation::Eq => (Relation::Ne, rhs),
                Relation::Ne => (Relation::Eq, rhs),
                Relation::Le => {
                    for (coefficient, _) in &mut terms {
                        *coefficient = coefficient.checked_neg()?;
                    }
                    (Relation::Le, -1 - rhs)
                }
            };
            Constraint::Linear { terms, relation, rhs, control, strength }
        }
        Constraint::Clause { literals, .. } if holds => Constraint::Clause { literals, control },
        Constraint::Clause { literals, .. } => {
            Constraint::Conjunction { literals: negations(&literals), control }
        }
        Constraint::Conjunction { literals, .. } if holds => {
            Constraint::Conjunction { literals, control }
        }
        Constraint::Conjunction { literals, .. } => {
            Constraint::Clause { literals: negations(&literals), control }
        }
        Constraint::Xor { mut literals, .. } => {
            literals.first_mut()?.positive ^= !holds;
            Constraint::Xor { literals, control }
        }
        Constraint::Member { var, set, .. } => {
            Constraint::Member { var, set: if holds { set } else { set.complement() }, control }
        }
        _ => return None,
    })
}

fn negations(literals: &[Literal]) -> Box<[Literal]> {
    literals.iter().map(|&literal| !literal).collect()
}
