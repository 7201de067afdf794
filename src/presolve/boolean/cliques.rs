//! Clique merging (Achterberg, Bixby, Gu, Rothberg and Weninger, 2020): grows each binary clause and
//! small at-most-one sum greedily into a maximal clique of the conflict graph. One sum then replaces
//! all that the clique covers. That takes less memory, and is a stronger row for the relaxation.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::booleans::{Booleans, Lit};
use super::clauses::{Lits, at_most_one, for_each_clause, is_plain};
use super::lists::Lists;
use crate::model::{Constraint, Control, Model, Relation, Strength};
use crate::presolve::draft::Draft;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule =
    Rule { name: "cliques", apply: merge_cliques, keeps: Keeps::EverySolution, stage: Stage::Last };

/// A longer sum has too many pairs to list.
const MAX_LISTED: usize = 16;
/// It stops after this many steps without a merge, and one more for each pair.
const PATIENCE: usize = 200_000;

/// What an at-most-one on this many literals costs an engine. A pair is a binary clause, and a sum
/// is a propagator, which starts slower. The pairs of six literals cost as much as their sum.
fn cost(literals: usize) -> usize {
    if literals == 2 { 2 } else { 12 + 3 * literals }
}

/// A constraint which says that at most one of `lits` is true.
struct Source {
    constraint: usize,
    lits: Lits,
    is_covered: bool,
}

struct ConflictGraph {
    sources: Vec<Source>,
    /// By literal: each one that it excludes, and the source that says so.
    edges: Lists<(Lit, u32)>,
    /// By literal: the last set that it was marked as a member of.
    marks: Vec<usize>,
    sets: usize,
    steps: usize,
}

fn merge_cliques(draft: &mut Draft) -> Changes {
    let booleans = Booleans::new(draft);
    let limit = draft.steps_left().try_into().unwrap_or(usize::MAX);
    let mut graph = ConflictGraph::new(&draft.model, &booleans, limit / 2);
    let patience = PATIENCE + graph.steps;
    let (mut cliques, mut removed, mut deadline) = (Vec::new(), Vec::new(), graph.steps + patience);
    for seed in 0..graph.sources.len() {
        if graph.steps >= limit.min(deadline) {
            break;
        }
        if graph.sources[seed].is_covered {
            continue;
        }
        let clique = graph.grow(seed);
        let covered = graph.covered_by(&clique);
        let saved: usize =
            covered.iter().map(|&source| cost(graph.sources[source].lits.len())).sum();
        if covered.len() > 1 && clique.len() > 2 && saved >= cost(clique.len()) {
            covered.iter().for_each(|&source| graph.sources[source].is_covered = true);
            removed.extend(covered.iter().map(|&source| graph.sources[source].constraint));
            cliques.push((clique, graph.sources[seed].constraint));
            deadline = graph.steps + patience;
        }
    }
    draft.spend(graph.steps);

    // A sum that stays as it is may still have a clause on the same literals.
    let merged = cliques.len();
    let sums =
        graph.sources.into_iter().filter(|source| !source.is_covered && source.lits.len() > 2);
    cliques.extend(sums.map(|source| (source.lits, source.constraint)));
    let clauses = clauses_on(&cliques, &draft.model, &booleans);
    for (number, ((clique, origin), clause)) in cliques.into_iter().zip(clauses).enumerate() {
        if number < merged || clause.is_some() {
            let relation = if clause.is_some() { Relation::Eq } else { Relation::Le };
            draft.add_constraint(sum(&booleans, &clique, relation), origin);
            removed.extend(clause.into_iter().chain([origin]));
        }
    }
    Ok(if removed.is_empty() { 0 } else { draft.remove_constraints(removed) })
}

/// For each clique: the index of a clause on just its literals.
fn clauses_on(cliques: &[(Lits, usize)], model: &Model, booleans: &Booleans) -> Vec<Option<usize>> {
    let numbers: FxHashMap<&Lits, usize> =
        cliques.iter().map(|clique| &clique.0).zip(0..).collect();
    let mut clauses = vec![None; cliques.len()];
    for (index, constraint) in model.constraints.iter().enumerate() {
        if !cliques.is_empty() && is_plain(constraint) {
            for_each_clause(booleans, constraint, |lits| {
                numbers.get(&lits).into_iter().for_each(|&number| clauses[number] = Some(index));
            });
        }
    }
    clauses
}

/// The number of true `lits`, compared with one.
fn sum(booleans: &Booleans, lits: &[Lit], relation: Relation) -> Constraint {
    let literals = booleans.literals(lits.iter().copied());
    Constraint::Linear {
        terms: literals.iter().map(|it| (if it.positive { 1 } else { -1 }, it.var)).collect(),
        relation,
        rhs: 1 - literals.iter().filter(|literal| !literal.positive).count() as i128,
        control: Control::Always,
        strength: Strength::Default,
    }
}

impl ConflictGraph {
    /// It leaves out the sources that would take it beyond `max_edges`.
    fn new(model: &Model, booleans: &Booleans, max_edges: usize) -> Self {
        let mut sources = Vec::new();
        for (index, constraint) in model.constraints.iter().enumerate() {
            let mut add =
                |lits| sources.push(Source { constraint: index, lits, is_covered: false });
            if is_plain(constraint) {
                for_each_clause(booleans, constraint, |clause| {
                    if clause.len() == 2 {
                        add(clause.iter().map(|&lit| !lit).collect());
                    }
                });
            } else if let Some(lits) = at_most_one(booleans, constraint, MAX_LISTED) {
                add(lits);
            }
        }
        sources.sort_by_key(|source| Reverse(source.lits.len()));
        let mut edges = Vec::new();
        for (number, Source { lits, .. }) in sources.iter().enumerate() {
            if edges.len() > max_edges {
                break;
            }
            for &from in lits {
                let others = lits.iter().filter(|&&to| to != from);
                edges.extend(others.map(|&to| (from.index(), (to, number as u32))));
            }
        }
        let (keys, steps) = (2 * booleans.count(), edges.len());
        Self { sources, edges: Lists::new(keys, &edges), marks: vec![0; keys], sets: 0, steps }
    }

    /// A maximal clique with the literals of a source, in order.
    fn grow(&mut self, seed: usize) -> Lits {
        let mut clique = self.sources[seed].lits.clone();
        clique.sort_by_key(|lit| self.edges[lit.index()].len());
        let mut edges = self.edges[clique[0].index()].to_vec();
        self.steps += 4 + edges.len();
        // Pairs that are covered already save nothing, so they come last.
        edges.sort_by_key(|edge| self.sources[edge.1 as usize].is_covered);
        let mut candidates: Vec<Lit> = edges.into_iter().map(|edge| edge.0).collect();
        let mut member = 1;
        while !candidates.is_empty() {
            if member == clique.len() {
                clique.push(candidates[0]);
            }
            let edges = &self.edges[clique[member].index()];
            self.sets += 1;
            edges.iter().for_each(|edge| self.marks[edge.0.index()] = self.sets);
            self.steps += (edges.len() + candidates.len()) / 4;
            candidates.retain(|lit| self.marks[lit.index()] == self.sets);
            member += 1;
        }
        clique.sort_unstable();
        clique
    }

    /// The sources that lie within `clique`, apart from those that are covered already.
    fn covered_by(&mut self, clique: &[Lit]) -> Vec<usize> {
        self.sets += 1;
        clique.iter().for_each(|lit| self.marks[lit.index()] = self.sets);
        let is_member = |lit: &Lit| self.marks[lit.index()] == self.sets;
        let mut covered = Vec::new();
        for &from in clique {
            self.steps += self.edges[from.index()].len() / 2;
            for &(to, number) in self.edges[from.index()].iter().filter(|edge| is_member(&edge.0)) {
                // A source is counted at its first pair.
                let Source { lits, is_covered, .. } = &self.sources[number as usize];
                if lits[..2] == [from, to] && !is_covered && lits.iter().all(is_member) {
                    covered.push(number as usize);
                }
            }
        }
        covered
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{IntSet, Literal};
    use crate::presolve::Settings;
    use crate::presolve::boolean::generators::{Planted, at_most_one};
    use crate::presolve::check_rule::check_rule;

    fn clause(literals: &[Literal]) -> Constraint {
        Constraint::Clause { literals: literals.into(), control: Control::Always }
    }

    /// Most pairs of some literals exclude each other, by clauses and by sums.
    fn conflicts(seed: u64) -> Model {
        let mut case = Planted::new(seed, 6);
        let (mut literals, missing) = (case.literals(7), case.rng.choice([0.0, 0.1, 0.4]).unwrap());
        for (place, &first) in literals.iter().enumerate() {
            let others = literals[..place].iter().filter(|_| case.rng.f64() >= missing);
            case.model.constraints.extend(others.map(|&second| clause(&[!first, !second])));
        }
        for _ in 0..case.rng.u32(..4) {
            case.rng.shuffle(&mut literals);
            let some = &literals[..case.rng.usize(2..=literals.len())];
            case.model.constraints.push(at_most_one(some, case.rng.i64(1..=2)));
            case.model.constraints.extend(case.rng.bool().then(|| clause(some)));
        }
        case.model
    }

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, conflicts);
    }

    #[test]
    fn the_pairs_of_six_become_an_equation_and_those_of_five_stay() {
        for (count, left) in [(5, 11), (6, 1)] {
            let mut model = Model::default();
            let literals: Vec<Literal> =
                (0..count).map(|_| model.new_var(IntSet::range(0, 1)).into()).collect();
            model.constraints.push(clause(&literals));
            for (place, &first) in literals.iter().enumerate() {
                model
                    .constraints
                    .extend(literals[..place].iter().map(|&second| clause(&[!first, !second])));
            }
            let mut draft = Draft::new(model, &Settings::ALL);
            merge_cliques(&mut draft).unwrap();
            assert_eq!(draft.model.constraints.len(), left);
        }
    }
}
