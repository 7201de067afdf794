//! Aggregates cliques of `x != y` and of small `all_different`s into one `all_different`, where the
//! values are scarce enough for Hall sets to form (Nightingale, Akgün, Gent, Jefferson, Miguel and
//! Spracklen, "Automatically improving constraint models in Savile Row", 2017).

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::clique_cover::{CliqueCover, edges};
use crate::model::{Constraint, Control, Counting, IntSet, Model, Relation, Strength, Var};
use crate::presolve::draft::Draft;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "all-different-cliques",
    apply: aggregate,
    keeps: Keeps::EverySolution,
    stage: Stage::Last,
};

/// A longer `all_different` has too many edges.
const MAX_LENGTH: usize = 16;
const STEPS_PER_EDGE: usize = 10;

fn aggregate(draft: &mut Draft) -> Changes {
    let (vars, mut sources) = read_graph(draft);
    sources.sort_by_key(|(_, vertices)| Reverse(vertices.len()));
    let mut cover = CliqueCover::new(vars.len(), sources.iter().flat_map(|each| edges(&each.1)));
    let mut replaced = Vec::new();
    for (index, seed) in &sources {
        if cover.is_within_one(seed) {
            replaced.push(*index);
            continue;
        }
        let larger = cover.grow(draft, seed).filter(|clique| {
            // Cliques that overlap much would make the model larger.
            clique.len() > seed.len() && cover.new_edges(clique) >= clique.len()
        });
        let members = |clique: &[usize]| Box::from_iter(clique.iter().map(|&vertex| vars[vertex]));
        if let Some(clique) = larger.filter(|clique| is_tight(draft, &members(clique))) {
            let (vars, except, strength) = (members(&clique), IntSet::default(), Strength::Default);
            let global = Counting::AllDifferent { vars, except, strength };
            draft.add_constraint(Constraint::Counting(global), *index);
            cover.take(&clique);
            replaced.push(*index);
        } else if seed.len() > 2 {
            cover.take(seed);
        }
    }
    let pairs = sources.iter().filter(|(_, pair)| pair.len() == 2 && cover.is_within_one(pair));
    Ok(draft.remove_constraints(pairs.map(|pair| pair.0).chain(replaced)))
}

/// The variable of each vertex, and each constraint that says just that some vertices differ.
fn read_graph(draft: &mut Draft) -> (Vec<Var>, Vec<(usize, Vec<usize>)>) {
    let (mut vars, mut sources, mut numbers) = (Vec::new(), Vec::new(), FxHashMap::default());
    for index in 0..draft.model.constraints.len() {
        let Some(members) = distinct_vars(&draft.model, index) else { continue };
        let vertex = |var: Var| {
            let alias = draft.model.alias(var);
            *numbers.entry((alias.root, alias.scale, alias.offset)).or_insert_with(|| {
                vars.push(var);
                vars.len() - 1
            })
        };
        let vertices: Vec<usize> = members.into_iter().map(vertex).collect();
        if !draft.spend(STEPS_PER_EDGE * edges(&vertices).count()) {
            break;
        }
        if edges(&vertices).all(|[one, other]| one != other) {
            sources.push((index, vertices));
        }
    }
    (vars, sources)
}

fn distinct_vars(model: &Model, index: usize) -> Option<Vec<Var>> {
    let constraint = &model.constraints[index];
    let vars = match constraint {
        Constraint::Linear {
            terms,
            relation: Relation::Ne,
            rhs: 0,
            control: Control::Always,
            ..
        } => {
            let [(one, left), (other, right)] = terms[..] else { return None };
            (one != 0 && one.checked_neg() == Some(other)).then(|| vec![left, right])?
        }
        Constraint::Counting(Counting::AllDifferent {
            vars,
            except,
            strength: Strength::Default,
        }) if except.is_empty() && (2..=MAX_LENGTH).contains(&vars.len()) => vars.to_vec(),
        _ => return None,
    };
    (!model.touches_float(constraint)).then_some(vars)
}

/// Whether there are at most three values for every two variables.
fn is_tight(draft: &Draft, vars: &[Var]) -> bool {
    let domains: Vec<IntSet> = vars.iter().map(|&var| draft.domain(var)).collect();
    2 * IntSet::union(&domains).size() <= 3 * vars.len() as u128
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::check_rule::check_rule;
    use crate::testing::generator::Generator;

    fn colouring(seed: u64) -> Model {
        let mut case = Generator::new(seed);
        let vars = case.many(3..=5, |case| case.int_in(0..=3));
        for [one, other] in edges(&Vec::from_iter(0..vars.len())) {
            let (factor, rhs) = (case.pick(&[1, -1, 2]), i128::from(case.rng.u32(..12) == 0));
            let terms = [(factor, vars[one]), (-factor, vars[other])].into();
            let (relation, control, strength) = (Relation::Ne, Control::Always, Strength::Default);
            let constraint = if case.rng.u32(..8) == 0 {
                let vars = [vars[one], vars[other], case.pick(&vars)].into();
                let except = case.many(0..=1, |_| 0).into_iter().collect();
                Constraint::Counting(Counting::AllDifferent { vars, except, strength })
            } else {
                Constraint::Linear { terms, relation, rhs, control, strength }
            };
            case.add(constraint);
        }
        case.finish()
    }

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, colouring);
    }
}
