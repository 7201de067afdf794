//! First-UIP conflict analysis (Marques-Silva and Sakallah, "GRASP: A Search Algorithm for
//! Propositional Satisfiability", 1999): from a failure to a nogood that prevents it.
//!
//! The analysis works on events, not literals. For each event that it reaches, it keeps the
//! weakest atom that is needed of it. So bounds are lifted as far as the conflict allows, and a
//! literal is made only for an atom that ends up in the nogood (Feydy, Schutt and Stuckey,
//! "Semantic Learning for Lazy Clause Generation", 2013).

mod explain;
mod final_conflict;
mod minimise;
mod vsids;

pub(super) use explain::Explainer;
pub(super) use vsids::Vsids;

use super::atom::{Atom, Lit};
use super::clauses::Clauses;
use super::reason::Reason;
use super::store::{Change, Position, ROOT, Store};
use crate::tuning::engine::{MAX_BINARY_MINIMISED, MAX_BINARY_TRIES, MAX_REASON_BUMPED};
use explain::bound_needed;

/// What the analysis knows of an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Seen {
    No,
    /// The conflict depends on it.
    Needed,
    /// Its need follows from atoms of the clause.
    Implied,
    /// Its need was not found to follow from them.
    Independent,
}

/// The atom needed of an event. A literal that stands for an integer atom is kept as that atom.
#[derive(Clone, Copy, Debug)]
struct Need {
    atom: Atom,
    /// The atom's literal, if it came as one.
    lit: Option<Lit>,
}

impl Need {
    #[inline]
    fn new(atom: Atom, store: &Store) -> Self {
        match atom {
            Atom::Lit(lit) => Self { atom: store.meaning(lit), lit: Some(lit) },
            _ => Self { atom, lit: None },
        }
    }

    /// Whether meeting this need also meets `atom`, which the same event made true.
    #[inline]
    fn covers(self, atom: Atom) -> bool {
        match self.atom {
            Atom::Ge(var, bound) => bound >= bound_needed(var, atom),
            Atom::Ne(..) => self.atom == atom,
            Atom::Lit(_) | Atom::Eq(..) => true,
        }
    }
}

/// What a conflict calls for.
pub(super) enum Verdict {
    /// The decisions up to this level cannot all hold, and no clause can say so.
    Exhausted { level: u32 },
    /// [`Analyser::nogood`] asserts its first literal at this level, which is the backjump's target.
    Learnt { level: u32, lbd: u32 },
}

#[derive(Debug, Default)]
pub(super) struct Analyser {
    /// The events before this one are taken for granted.
    fence: Position,
    /// By event.
    seen: Vec<Seen>,
    /// By event: meaningful only once it has been seen.
    needs: Vec<Need>,
    /// The events to unsee when the analysis is over.
    touched: Vec<Position>,
    /// The needed events of earlier levels, which make up the clause.
    kept: Vec<Position>,
    /// The number of needed events in the conflict's level that are not yet explained.
    unresolved: usize,
    /// In all conflicts so far.
    pub(super) atoms_met: u64,
    atoms: Vec<Atom>,
    minimiser: minimise::Minimiser,
    /// The first unique implication point: the latest event that alone in its level leads to the
    /// conflict.
    first_uip: Position,
    /// The learnt clause, with the negated first UIP in front.
    pub(super) nogood: Vec<Lit>,
    pub(super) uses_binaries: bool,
    pub(super) bumps_reasons: bool,
}

impl Analyser {
    /// Resolves the conflict back to its first UIP. Levels up to `floor`
    /// hold atoms without reasons, so a conflict that lies within them is not analysed. The
    /// clause takes the events before `fence` for granted.
    pub(super) fn analyse(
        &mut self,
        explainer: &mut Explainer<'_>,
        vsids: &mut Vsids,
        floor: u32,
        fence: Position,
    ) -> Result<(), Verdict> {
        let store = explainer.store;
        self.begin(store, fence);
        explainer.conflict(&mut self.atoms);
        let mut position =
            self.atoms.iter().map(|&atom| store.position(atom)).max().unwrap_or(ROOT);
        let level = store.event(position).level;
        if level <= floor {
            return Err(Verdict::Exhausted { level });
        }
        let level_start = store.level_start(level);
        let mut reason = store.conflict.1;
        loop {
            if let Reason::Clause(clause) = reason {
                explainer.clauses.bump(clause, store);
            }
            self.require_atoms(level_start, store);
            self.step_back(&mut position);
            if self.unresolved == 0 {
                break;
            }
            self.seen[position as usize] = Seen::No;
            let need = self.needs[position as usize];
            if let Some(lit) = need.lit.or_else(|| store.find_lit(need.atom)) {
                vsids.bump(lit);
            }
            self.atoms.clear();
            explainer.event(position, need.atom, &mut self.atoms);
            debug_assert!(self.atoms.iter().all(|&atom| store.position(atom) < position));
            reason = store.event(position).reason;
        }
        self.first_uip = position;
        self.touched.push(position);
        self.touched.extend(&self.kept);
        self.minimise(explainer, vsids);
        if self.uses_binaries && self.kept.len() <= MAX_BINARY_MINIMISED {
            self.minimise_by_binaries(explainer.clauses, store);
        }
        if self.bumps_reasons && self.kept.len() <= MAX_REASON_BUMPED {
            self.bump_reasons(explainer.clauses, store, vsids);
        }
        Ok(())
    }

    /// Drops the atoms that the first UIP implies through a binary clause, as Glucose does.
    fn minimise_by_binaries(&mut self, clauses: &Clauses, store: &Store) {
        let need = self.needs[self.first_uip as usize];
        let Some(uip) = need.lit.or_else(|| store.find_lit(need.atom)) else { return };
        for implied in clauses.implied_by(uip, MAX_BINARY_TRIES).filter(|&lit| store.is_true(lit)) {
            let position = store.cause(implied);
            if self.seen[position as usize] == Seen::Needed
                && self.needs[position as usize].atom == store.meaning(implied)
            {
                self.kept.retain(|&kept| kept != position);
            }
        }
    }

    /// Reason side bumping (Liang, Ganesh, Poupart and Czarnecki, "Learning Rate Based Branching
    /// Heuristic for SAT Solvers", SAT 2016), of the clauses behind the nogood's atoms.
    fn bump_reasons(&mut self, clauses: &Clauses, store: &Store, vsids: &mut Vsids) {
        let mut bump = |lit: Lit| {
            let position = store.cause(lit);
            if position >= self.fence && self.seen[position as usize] == Seen::No {
                self.seen[position as usize] = Seen::Independent;
                self.touched.push(position);
                vsids.bump(lit);
            }
        };
        for &position in &self.kept {
            match store.event(position).reason {
                Reason::Binary(lit) => bump(lit),
                Reason::Clause(clause) if clauses.lits(clause).len() <= MAX_REASON_BUMPED => {
                    clauses.lits(clause)[1..].iter().for_each(|&lit| bump(!lit));
                }
                _ => {}
            }
        }
    }

    fn begin(&mut self, store: &Store, fence: Position) {
        if self.seen.len() < store.events.len() {
            self.seen.resize(store.events.len(), Seen::No);
            self.needs.resize(store.events.len(), Need { atom: Atom::TRUE, lit: None });
        }
        self.fence = fence;
        self.atoms.clear();
        self.kept.clear();
        self.unresolved = 0;
    }

    /// Moves to the latest event that is needed and not yet explained.
    #[inline]
    fn step_back(&mut self, position: &mut Position) {
        while self.seen[*position as usize] == Seen::No {
            *position -= 1;
        }
        self.unresolved -= 1;
    }

    /// Marks the events behind `self.atoms` as needed.
    #[inline]
    fn require_atoms(&mut self, level_start: Position, store: &Store) {
        self.atoms_met += self.atoms.len() as u64;
        for &atom in &self.atoms {
            let position = store.position(atom);
            if position < self.fence {
                continue;
            }
            let (new, need) = (Need::new(atom, store), &mut self.needs[position as usize]);
            if self.seen[position as usize] == Seen::No {
                self.seen[position as usize] = Seen::Needed;
                *need = new;
                if position >= level_start {
                    self.unresolved += 1;
                } else {
                    self.kept.push(position);
                }
            } else if !need.covers(new.atom)
                && let Change::Raise { var, .. } = store.event(position).change
            {
                let bound = bound_needed(var, need.atom).max(bound_needed(var, new.atom));
                *need = Need { atom: var.at_least(bound), lit: None };
            }
        }
    }

    /// Writes the nogood that [`analyse`](Self::analyse) found, and makes its literals.
    pub(super) fn build_nogood(&mut self, store: &mut Store, vsids: &mut Vsids) -> Verdict {
        // The latest events come first, because those are the ones to watch.
        self.kept.sort_unstable_by(|a, b| b.cmp(a));
        self.nogood.clear();
        let (mut lbd, mut last_level) = (0, 0);
        for &position in std::iter::once(&self.first_uip).chain(&self.kept) {
            let need = self.needs[position as usize];
            let lit = need.lit.unwrap_or_else(|| store.lit(need.atom));
            vsids.bump(lit);
            self.nogood.push(!lit);
            let level = store.event(position).level;
            lbd += u32::from(std::mem::replace(&mut last_level, level) != level);
        }
        for position in self.touched.drain(..) {
            self.seen[position as usize] = Seen::No;
        }
        vsids.decay();
        let level = self.kept.first().map_or(0, |&position| store.event(position).level);
        Verdict::Learnt { level, lbd }
    }
}
