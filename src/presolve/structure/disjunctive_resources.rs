//! Gives a `disjunctive` to each large clique of tasks that cannot overlap (Baptiste and Le Pape,
//! "Constraint Propagation and Decomposition Techniques for Highly Disjunctive and Highly Cumulative
//! Project Scheduling Problems", 2000). Its filters see sets of tasks, and not only pairs.
//!
//! It replaces the constraints on a pair that say no more, if nothing else needs their Booleans.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clique_cover::{CliqueCover, Edge, edge, edges};
use super::disjunctions::{
    Disjunction, Gap, Source, precedences, resource_disjunctions, stated_disjunctions,
};
use crate::model::{Boxes, Constraint, Model, Scheduling, Var};
use crate::presolve::draft::Draft;
use crate::presolve::occurrences::Occurrences;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};
use crate::tuning::propagators::MAX_QUADRATIC_TASKS;

pub(super) const RULE: Rule = Rule {
    name: "disjunctive-resources",
    apply: add_resources,
    keeps: Keeps::EverySolution,
    stage: Stage::Last,
};

const MIN_TASKS: usize = 3;
/// Cliques from capacities replace nothing, so only the few longest are worth their filters.
const MAX_REDUNDANT: usize = 5;
const MAX_DURATION: i64 = 1 << 40;
const STEPS_PER_PRECEDENCE: usize = 10;

/// Each root that is in a disjunction stands for one task.
struct Tasks {
    /// The start of each, and the least time that it keeps another waiting. The longest come first.
    list: Vec<(Var, i64)>,
    by_root: FxHashMap<Var, usize>,
}

/// Two tasks that cannot overlap.
struct Conflict<'a> {
    /// By end of the edge: how long after its start the other may start.
    delays: [i64; 2],
    /// A precedence has none.
    disjunction: Option<&'a Disjunction>,
}

type Conflicts<'a> = FxHashMap<Edge, Conflict<'a>>;

fn add_resources(draft: &mut Draft) -> Changes {
    // The gaps of a resource show best where its tasks start, so they come first.
    let mut disjunctions = resource_disjunctions(draft);
    disjunctions.extend(stated_disjunctions(draft));
    let tasks = Tasks::new(&draft.model, &disjunctions);
    let mut conflicts = Conflicts::default();
    let (mut stated, mut implied, mut known) = (Vec::new(), Vec::new(), Vec::new());
    for disjunction in &disjunctions {
        let Some((edge, conflict)) = tasks.conflict(&draft.model, disjunction) else { continue };
        match disjunction.source {
            Source::Exact { .. } | Source::Rows => stated.push((edge, disjunction.origin)),
            Source::Capacity => implied.push((edge, disjunction.origin)),
            Source::Filtered => known.push(edge),
        }
        let total = |conflict: &Conflict<'_>| conflict.delays[0] + conflict.delays[1];
        if conflicts.get(&edge).is_none_or(|old| total(old) <= total(&conflict)) {
            conflicts.insert(edge, conflict);
        }
    }
    if stated.is_empty() && implied.is_empty() {
        return Ok(0);
    }
    if !implied.is_empty() {
        for edge in tasks.ordered_pairs(draft) {
            let delays = edge.map(|task| tasks.list[task].1);
            conflicts.entry(edge).or_insert(Conflict { delays, disjunction: None });
            known.push(edge);
        }
    }
    let mut cover = CliqueCover::new(tasks.list.len(), conflicts.keys().copied());
    known.iter().for_each(|edge| cover.take(edge));
    let mut cliques = stated_cliques(draft, &mut cover, &stated);
    implied.sort_unstable();
    cliques.extend(longest_cliques(draft, &mut cover, &implied, &conflicts));
    if !cliques.is_empty() {
        post(draft, &tasks, &conflicts, &cliques);
    }
    Ok(cliques.len())
}

impl Tasks {
    fn new(model: &Model, disjunctions: &[Disjunction]) -> Self {
        // A gap may go from a start or from an end, but it goes to a start.
        let mut tasks = Self { list: Vec::new(), by_root: FxHashMap::default() };
        for gap in disjunctions.iter().flat_map(|disjunction| disjunction.gaps) {
            tasks.by_root.entry(model.alias(gap.to).root).or_insert_with(|| {
                tasks.list.push((gap.to, MAX_DURATION));
                tasks.list.len() - 1
            });
        }
        for disjunction in disjunctions {
            let Some((edge, conflict)) = tasks.conflict(model, disjunction) else { continue };
            for (task, delay) in edge.into_iter().zip(conflict.delays) {
                tasks.list[task].1 = tasks.list[task].1.min(delay);
            }
        }
        let mut list = tasks.list;
        list.retain(|&(_, duration)| duration < MAX_DURATION);
        list.sort_by_key(|&(_, duration)| Reverse(duration));
        let roots = list.iter().map(|&(start, _)| model.alias(start).root);
        Self { by_root: roots.zip(0..).collect(), list }
    }

    /// The two tasks of a gap, and its length from start to start if that is positive.
    fn delay(&self, model: &Model, gap: Gap) -> Option<([usize; 2], i64)> {
        let locate = |var: Var| {
            let task = *self.by_root.get(&model.alias(var).root)?;
            let offset = |var: Var| i128::from(model.alias(var).offset);
            Some((task, offset(var) - offset(self.list[task].0)))
        };
        let ((first, from), (second, to)) = (locate(gap.from)?, locate(gap.to)?);
        let delay = i64::try_from(i128::from(gap.length) + from - to).ok()?;
        (1..MAX_DURATION).contains(&delay).then_some(([first, second], delay))
    }

    fn conflict<'a>(&self, model: &Model, of: &'a Disjunction) -> Option<(Edge, Conflict<'a>)> {
        let ([first, second], forward) = self.delay(model, of.gaps[0])?;
        let (_, backward) = self.delay(model, of.gaps[1])?;
        let delays = if first < second { [forward, backward] } else { [backward, forward] };
        Some((edge(first, second), Conflict { delays, disjunction: Some(of) }))
    }

    /// The pairs in which one ends before the other starts, by a chain of precedences. It leaves
    /// half of the steps for the cliques.
    fn ordered_pairs(&self, draft: &mut Draft) -> Vec<Edge> {
        let mut successors = vec![Vec::new(); self.list.len()];
        for ([first, second], delay) in
            precedences(draft).filter_map(|gap| self.delay(&draft.model, gap))
        {
            if delay >= self.list[first].1 {
                successors[first].push(second);
            }
        }
        let (mut pairs, mut last_seen) = (Vec::new(), vec![usize::MAX; self.list.len()]);
        let reserve = draft.steps_left() / 2;
        for first in 0..self.list.len() {
            let mut pending = successors[first].clone();
            last_seen[first] = first;
            while let Some(later) = pending.pop() {
                if std::mem::replace(&mut last_seen[later], first) != first {
                    pairs.push(edge(first, later));
                    pending.extend(&successors[later]);
                    draft.spend(STEPS_PER_PRECEDENCE + successors[later].len());
                }
            }
            if draft.steps_left() <= reserve {
                break;
            }
        }
        pairs
    }
}

/// Some tasks, and a constraint to name in messages.
type Clique = (Vec<usize>, usize);

fn grow(draft: &mut Draft, cover: &mut CliqueCover, seed: (Edge, usize)) -> Option<Clique> {
    let clique = cover.grow(draft, &seed.0)?;
    (MIN_TASKS..=MAX_QUADRATIC_TASKS).contains(&clique.len()).then_some((clique, seed.1))
}

/// An engine makes a literal for each pair of a clique, so most pairs have to be new.
fn stated_cliques(
    draft: &mut Draft,
    cover: &mut CliqueCover,
    seeds: &[(Edge, usize)],
) -> Vec<Clique> {
    let mut cliques = Vec::new();
    for &seed in seeds {
        if let Some((clique, origin)) = grow(draft, cover, seed)
            && 2 * cover.new_edges(&clique) > edges(&clique).count()
        {
            cover.take(&clique);
            cliques.push((clique, origin));
        }
    }
    cliques
}

/// The total duration of a clique bounds the makespan, so the longest are the best.
fn longest_cliques(
    draft: &mut Draft,
    cover: &mut CliqueCover,
    seeds: &[(Edge, usize)],
    conflicts: &Conflicts<'_>,
) -> Vec<Clique> {
    let mut cliques: Vec<Clique> =
        seeds.iter().filter_map(|&seed| grow(draft, cover, seed)).collect();
    cliques
        .sort_by_cached_key(|clique| Reverse(durations(&clique.0, conflicts).iter().sum::<i64>()));
    let is_taken = |(clique, _): &Clique| {
        let is_new = cover.new_edges(clique) >= clique.len() - 1;
        if is_new {
            cover.take(clique);
        }
        is_new
    };
    cliques.into_iter().filter(is_taken).take(MAX_REDUNDANT).collect()
}

/// By member of a clique: the least time that it keeps another member waiting.
fn durations(clique: &[usize], conflicts: &Conflicts<'_>) -> Vec<i64> {
    let duration = |&task: &usize| {
        let others = clique.iter().filter(|&&other| other != task);
        let delays =
            others.map(|&other| conflicts[&edge(task, other)].delays[usize::from(task > other)]);
        delays.fold(MAX_DURATION, i64::min)
    };
    clique.iter().map(duration).collect()
}

fn post(draft: &mut Draft, tasks: &Tasks, conflicts: &Conflicts<'_>, cliques: &[Clique]) {
    let (occurrences, is_protected) = (Occurrences::new(&draft.model), draft.protected());
    let (mut constants, mut replaced) = (FxHashMap::default(), FxHashSet::default());
    for (clique, origin) in cliques {
        let durations = durations(clique, conflicts);
        let mut constant = |value| *constants.entry(value).or_insert_with(|| draft.constant(value));
        let present = vec![constant(1); clique.len()].into();
        let extent = |(&task, &duration): (&usize, &i64)| [tasks.list[task].0, constant(duration)];
        let extents = clique.iter().zip(&durations).map(extent).collect();
        let boxes = Box::new(Boxes { dimensions: 1, extents, present, is_strict: false });
        draft.add_constraint(Constraint::Scheduling(Scheduling::NoOverlap(boxes)), *origin);

        for places in edges(&Vec::from_iter(0..clique.len())) {
            let conflict = &conflicts[&places.map(|place| clique[place])];
            let Some(Disjunction { gaps, source: Source::Exact { literals, constraints }, .. }) =
                conflict.disjunction
            else {
                continue;
            };
            let mut roots = literals.map(|literal| draft.model.alias(literal.var).root).to_vec();
            roots.dedup();
            let is_private = |root: &Var| {
                !is_protected[root.index()]
                    && !tasks.by_root.contains_key(root)
                    && occurrences.of(*root).all(|user| constraints.contains(&user))
            };
            if conflict.delays == places.map(|place| durations[place])
                && roots.iter().all(is_private)
                && replaced.insert(constraints[0])
            {
                replaced.extend(constraints);
                let (gaps, literals) = (*gaps, *literals);
                draft.eliminate(roots, move |values| {
                    for (gap, literal) in gaps.into_iter().zip(literals) {
                        values.set(literal.var, (gap.holds(values) == literal.positive).into());
                    }
                });
            }
        }
    }
    draft.remove_constraints(replaced);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Control, Literal, Relation, Strength, Task};
    use crate::presolve::check_rule::check_rule;
    use crate::testing::generator::Generator;

    fn at_most(terms: &[(i64, Var)], rhs: i64, control: Control) -> Constraint {
        let (relation, strength) = (Relation::Le, Strength::Default);
        Constraint::Linear { terms: terms.into(), relation, rhs: rhs.into(), control, strength }
    }

    /// Three tasks, with each pair kept apart in one of the ways that models do it.
    fn pairs(seed: u64) -> Model {
        let mut case = Generator::new(seed);
        let starts = [0, 1, 2].map(|task| {
            let earliest = case.pick(&[0, task]);
            case.interval(earliest..=earliest + 2)
        });
        let durations = [(); 3].map(|()| case.pick(&[1, 1, 2]));
        let (stretch, mut has_end) = (case.rng.u32(..8) == 0, false);
        for pair in edges(&[0, 1, 2]) {
            let style = case.rng.u32(..4);
            let first = Literal { var: case.interval(0..=1), positive: case.rng.bool() };
            let second = if style == 0 { case.literal() } else { !first };
            if style == 0 {
                case.add(Constraint::Clause {
                    literals: [first, second].into(),
                    control: Control::Always,
                });
            }
            for (literal, [early, late]) in [(first, pair), (second, [pair[1], pair[0]])] {
                let mut terms = vec![(1, starts[early]), (-1, starts[late])];
                let mut rhs = -durations[early] + case.pick(&[0, 0, 0, 0, 0, 0, 0, 0, -1, 1]);
                if case.rng.u32(..40) == 0 && !std::mem::replace(&mut has_end, true) {
                    let end = case.interval(1..=3);
                    case.add(Constraint::equation(
                        [(1, end), (-1, starts[early])],
                        1,
                        Control::Always,
                    ));
                    (terms[0].1, rhs) = (end, rhs + 1);
                }
                if stretch && early == 0 {
                    terms.push((1, case.int_in(0..=1)));
                }
                let constraint = match (style, case.rng.u32(..3)) {
                    (1, _) => {
                        terms.push((if literal.positive { 9 } else { -9 }, literal.var));
                        at_most(&terms, rhs + 9 * i64::from(literal.positive), Control::Always)
                    }
                    (_, 0) => at_most(&terms, rhs, Control::If(literal)),
                    (_, 1) => at_most(&terms, rhs, Control::Iff(literal)),
                    _ => {
                        terms.iter_mut().for_each(|term| term.0 = -term.0);
                        at_most(&terms, -1 - rhs, Control::Iff(!literal))
                    }
                };
                case.add(constraint);
            }
        }
        case.finish()
    }

    /// Four tasks on several resources, with some precedences.
    fn project(seed: u64) -> Model {
        let mut case = Generator::new(seed);
        let timings = [(); 4].map(|()| {
            let duration = case.constant_with(|case| case.pick(&[0, 1, 1, 1, 1, 2, 2]));
            (case.int_in(0..=4), duration)
        });
        for _ in 0..case.rng.usize(3..=5) {
            let tasks = timings.map(|(start, duration)| {
                let demand = case.constant_with(|case| case.pick(&[0, 1, 1, 1, 2, 4]));
                Task { start, duration, demand }
            });
            let (tasks, capacity) = (tasks.into(), case.constant_with(|_| 4));
            case.add(Constraint::Scheduling(Scheduling::Cumulative { tasks, capacity }));
        }
        for _ in 0..case.rng.usize(..=2) {
            let (first, length) = (case.rng.usize(..3), case.rng.i64(0..=2));
            let terms = [(1, timings[first].0), (-1, timings[first + 1].0)];
            case.add(at_most(&terms, -length, Control::Always));
        }
        case.finish()
    }

    #[test]
    fn keeps_every_solution_of_pairwise_disjunctions() {
        check_rule(RULE, pairs);
    }

    #[test]
    fn keeps_every_solution_of_a_project() {
        check_rule(RULE, project);
    }
}
