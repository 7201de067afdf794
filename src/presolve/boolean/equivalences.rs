//! Equivalent literal substitution (Aspvall, Plass and Tarjan, 1979): the literals in a strongly
//! connected component of the binary implication graph become aliases of one of them. So do two
//! literals with the same definition.

use super::atoms::Subjects;
use super::booleans::{Booleans, Lit};
use super::clauses::{at_most_one, for_each_clause};
use super::links::Link;
use super::lists::Lists;
use super::twins::twins;
use crate::model::Model;
use crate::presolve::draft::{Draft, Infeasible};
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule =
    Rule { name: "equivalences", apply: merge, keeps: Keeps::EverySolution, stage: Stage::Rounds };

const STEPS_PER_CONSTRAINT: usize = 15;

fn merge(draft: &mut Draft) -> Changes {
    let booleans = Booleans::new(draft);
    if booleans.count() == 1 {
        return Ok(0);
    }
    let twins = twins(&draft.model, &booleans);
    let mut components = components(&implications(&draft.model, &booleans), booleans.count());
    draft.spend(STEPS_PER_CONSTRAINT * draft.model.constraints.len());
    if twins.is_empty() && components.is_empty() {
        return Ok(0);
    }

    let mut subjects = Subjects::new(&draft.model);
    let link = |left, right| Link::equivalence(booleans.literal(left), booleans.literal(right));
    let mut repeats = Vec::new();
    for (index, [first, second]) in twins {
        if first == second || subjects.merge(draft, link(first, second)) {
            repeats.push(index);
        }
    }
    let mut merged = 0;
    for component in &mut components {
        component.sort_unstable();
        if component.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Err(Infeasible);
        }
        // Those that cannot join the first may still join the atoms of their own integer.
        component.sort_by_key(|&lit| subjects.of(&draft.model, booleans.literal(lit).var));
        for pair in component.windows(2) {
            merged += usize::from(subjects.merge(draft, link(pair[0], pair[1])));
        }
    }
    draft.classes.flatten(&mut draft.model);
    Ok(merged + draft.remove_constraints(repeats))
}

/// By literal: those that it implies.
fn implications(model: &Model, booleans: &Booleans) -> Lists<Lit> {
    let mut edges = Vec::new();
    let mut add = |clause: &[Lit]| {
        if let [left, right] = *clause {
            edges.extend([((!left).index(), right), ((!right).index(), left)]);
        }
    };
    for constraint in &model.constraints {
        match at_most_one(booleans, constraint, 2) {
            Some(pair) => add(&[!pair[0], !pair[1]]),
            None => for_each_clause(booleans, constraint, |clause| add(&clause)),
        }
    }
    Lists::new(2 * booleans.count(), &edges)
}

/// The strongly connected components with several literals, by Tarjan's algorithm. Of a component
/// and its negation, it may give just one.
fn components(graph: &Lists<Lit>, booleans: usize) -> Vec<Vec<Lit>> {
    const NEW: u32 = 0;
    const DONE: u32 = u32::MAX;
    // By literal: the least height in `stack`, from one on, that it is known to reach.
    let mut lowest = vec![NEW; 2 * booleans];
    let (mut components, mut stack, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for start in (1..booleans).map(Lit::positive) {
        let mut entered = (lowest[start.index()] == NEW).then_some(start);
        loop {
            if let Some(lit) = entered.take() {
                stack.push(lit);
                lowest[lit.index()] = stack.len() as u32;
                path.push((lit, stack.len(), &graph[lit.index()]));
            }
            let Some(&mut (lit, height, ref mut edges)) = path.last_mut() else { break };
            match edges.split_first() {
                Some((&next, _)) if lowest[next.index()] == NEW => entered = Some(next),
                Some((next, rest)) => {
                    lowest[lit.index()] = lowest[lit.index()].min(lowest[next.index()]);
                    *edges = rest;
                }
                None => {
                    path.pop();
                    if lowest[lit.index()] as usize == height {
                        components
                            .extend((stack.len() > height).then(|| stack[height - 1..].to_vec()));
                        stack.drain(height - 1..).for_each(|member| lowest[member.index()] = DONE);
                    }
                }
            }
        }
    }
    components
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Constraint, Control, IntSet, Literal};
    use crate::presolve::Settings;
    use crate::presolve::boolean::generators::{Planted, logic};
    use crate::presolve::check_rule::check_rule;

    /// Many binary clauses, or many parities on the same Booleans.
    fn dense(seed: u64) -> Model {
        let mut case = Planted::new(seed, 5);
        let inputs = case.literals(2);
        for _ in 0..case.rng.u32(4..20) {
            let mut constraint =
                Constraint::Clause { literals: case.literals(2), control: Control::Always };
            if case.rng.u32(..5) == 0 {
                let literals =
                    inputs.iter().map(|input| Literal { positive: case.rng.bool(), ..*input });
                constraint = Constraint::Xor {
                    literals: literals.collect(),
                    control: Control::Iff(case.literal()),
                };
            }
            case.add(constraint);
        }
        case.model
    }

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, |seed| if seed % 3 == 0 { dense(seed) } else { logic(seed) });
    }

    #[test]
    fn a_cycle_is_merged_but_atoms_of_two_integers_stay_apart() {
        let mut model = Model::default();
        let [x, y] = [(); 2].map(|()| model.new_var(IntSet::range(1, 9)));
        let [a, b, c] = [(); 3].map(|()| Literal::from(model.new_var(IntSet::range(0, 1))));
        let implies = |(cause, effect): (Literal, Literal)| Constraint::Clause {
            literals: [!cause, effect].into(),
            control: Control::Always,
        };
        model.constraints = [(a, b), (b, c), (c, a)].map(implies).into();
        model.constraints.push(Constraint::equation([(1, x)], 5, Control::Iff(a)));
        model.constraints.push(Constraint::equation([(1, y)], 5, Control::Iff(b)));
        let mut draft = Draft::new(model, &Settings::ALL);
        assert_eq!(merge(&mut draft), Ok(1));
        assert_ne!(draft.model.alias(a.var).root, draft.model.alias(b.var).root);
    }
}
