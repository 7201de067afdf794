//! Backward subsumption and self-subsuming resolution (Eén and Biere, 2005): `a \/ b` removes
//! `a \/ b \/ c`, and shortens `a \/ not b \/ c` to `a \/ c`.
//!
//! The clauses of reified constraints do this to others, but stay as they are.

use super::booleans::{Booleans, Lit};
use super::clauses::{Lits, at_most_one, for_each_clause, is_plain};
use super::lists::Lists;
use crate::model::{Constraint, Control, Model};
use crate::presolve::draft::{Draft, Infeasible};
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "subsumption",
    apply: subsume_all,
    keeps: Keeps::EverySolution,
    stage: Stage::Rounds,
};

/// A clause whose rarest Boolean is in more clauses than this is not tried.
const MAX_CANDIDATES: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Kept,
    Shortened,
    Removed,
}

struct Entry {
    constraint: usize,
    lits: Lits,
    fate: Fate,
}

struct Database {
    entries: Vec<Entry>,
    /// By entry: a bit for each of its Booleans, to rule out most pairs at a glance.
    signatures: Vec<u64>,
    /// By Boolean: the entries that had it at the start.
    occurrences: Lists<u32>,
    /// The entries that are yet to be tried on the others.
    pending: Vec<usize>,
    steps: usize,
}

fn subsume_all(draft: &mut Draft) -> Changes {
    if !draft.model.constraints.iter().any(is_plain) {
        return Ok(0);
    }
    let booleans = Booleans::new(draft);
    let limit = draft.steps_left().try_into().unwrap_or(usize::MAX);
    let mut database = Database::new(&draft.model, &booleans);
    for constraint in draft.model.constraints.iter().filter(|&constraint| !is_plain(constraint)) {
        let mut subsume = |clause: Lits| {
            if database.steps < limit {
                database.subsume(&clause, None);
            }
        };
        match at_most_one(&booleans, constraint, 2) {
            Some(pair) => subsume(pair.iter().map(|&lit| !lit).collect()),
            None => for_each_clause(&booleans, constraint, subsume),
        }
    }
    while database.steps < limit
        && let Some(number) = database.pending.pop()
    {
        if database.entries[number].fate != Fate::Removed {
            database.subsume(&database.entries[number].lits.clone(), Some(number));
        }
    }
    draft.spend(database.steps);

    let (mut shortened, mut removed) = (0, Vec::new());
    for Entry { constraint, lits, fate } in database.entries {
        match fate {
            Fate::Kept => {}
            Fate::Removed => removed.push(constraint),
            Fate::Shortened if lits.is_empty() => return Err(Infeasible),
            Fate::Shortened => {
                let (literals, control) = (booleans.literals(lits), Control::Always);
                draft.model.constraints[constraint] = Constraint::Clause { literals, control };
                shortened += 1;
            }
        }
    }
    Ok(shortened + if removed.is_empty() { 0 } else { draft.remove_constraints(removed) })
}

impl Database {
    fn new(model: &Model, booleans: &Booleans) -> Self {
        let (mut entries, mut mentions) = (Vec::new(), Vec::new());
        for (constraint, clause) in model.constraints.iter().enumerate().filter(|it| is_plain(it.1))
        {
            for_each_clause(booleans, clause, |lits| {
                mentions.extend(lits.iter().map(|lit| (lit.boolean(), entries.len() as u32)));
                entries.push(Entry { constraint, lits, fate: Fate::Kept });
            });
        }
        let mut pending: Vec<usize> = (0..entries.len()).collect();
        // Short clauses do the most, so they go first.
        pending.sort_by_key(|&number| entries[number].lits.len());
        pending.reverse();
        Self {
            signatures: entries.iter().map(|entry| signature(&entry.lits)).collect(),
            occurrences: Lists::new(booleans.count(), &mentions),
            steps: 2 * mentions.len(),
            entries,
            pending,
        }
    }

    /// Tries `clause` on each entry but its `own`.
    fn subsume(&mut self, clause: &[Lit], own: Option<usize>) {
        let lists = clause.iter().map(|lit| &self.occurrences[lit.boolean()]);
        let candidates =
            lists.min_by_key(|list| list.len()).filter(|list| list.len() <= MAX_CANDIDATES);
        let (candidates, bits) = (candidates.unwrap_or_default(), signature(clause));
        self.steps += clause.len() + candidates.len() / 4;
        for number in candidates.iter().map(|&number| number as usize) {
            if bits & !self.signatures[number] != 0 || Some(number) == own {
                continue;
            }
            let entry = &mut self.entries[number];
            self.steps += 1 + entry.lits.len() / 2;
            match clashes(clause, &entry.lits).as_deref() {
                _ if entry.fate == Fate::Removed => {}
                Some([]) => entry.fate = Fate::Removed,
                Some(&[needless]) => {
                    entry.lits.retain(|lit| *lit != needless);
                    entry.fate = Fate::Shortened;
                    self.signatures[number] = signature(&entry.lits);
                    self.pending.push(number);
                }
                _ => {}
            }
        }
    }
}

fn signature(clause: &[Lit]) -> u64 {
    // Booleans that meet in a clause often have numbers a round stride apart, so they are scattered.
    let bit = |lit: &Lit| (lit.boolean() as u32).wrapping_mul(0x9e37_79b9) >> 26;
    clause.iter().fold(0, |bits, lit| bits | 1 << bit(lit))
}

/// If `long` has each Boolean of `short`: its literals that have the other sign there.
fn clashes(short: &[Lit], long: &[Lit]) -> Option<Lits> {
    let (mut rest, mut clashes) = (long.iter(), Lits::new());
    for &lit in short {
        let &other = rest.find(|other| other.boolean() >= lit.boolean())?;
        if other == !lit {
            clashes.push(other);
        } else if other != lit {
            return None;
        }
    }
    Some(clashes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{IntSet, Literal};
    use crate::presolve::Settings;
    use crate::presolve::boolean::generators::logic;
    use crate::presolve::check_rule::check_rule;

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, logic);
    }

    #[test]
    fn a_shortened_clause_goes_on_to_subsume_another() {
        let mut model = Model::default();
        let [a, b, c, d] = [(); 4].map(|()| Literal::from(model.new_var(IntSet::range(0, 1))));
        let clause = |literals: &[Literal]| Constraint::Clause {
            literals: literals.into(),
            control: Control::Always,
        };
        model.constraints = vec![clause(&[a, c, d]), clause(&[a, !b, c]), clause(&[a, b])];
        let mut draft = Draft::new(model, &Settings::ALL);
        assert_eq!(subsume_all(&mut draft), Ok(2));
        assert_eq!(draft.model.constraints, [clause(&[a, c]), clause(&[a, b])]);
    }
}
