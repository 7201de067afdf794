//! Reads which tasks cannot overlap: from clauses on comparisons, from rows with a big-M, and from
//! resources that are too small for both. It reads precedences too.

use std::cmp::Reverse;

use num_integer::Integer;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::reading::{Side, side, sum_bounds};
use crate::model::{Constraint, Control, Literal, Model, Relation, Var};
use crate::presolve::draft::Draft;
use crate::presolve::globals::{Job, Resource};
use crate::presolve::restore::Values;
use crate::tuning::propagators::MAX_QUADRATIC_TASKS;

/// Of the gaps that one literal implies, no more are kept.
const MAX_GAPS: usize = 4;
const STEPS_PER_PAIR: usize = 20;

/// `from + length <= to`. The two are different open roots, or those plus a constant.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub(super) from: Var,
    pub(super) length: i64,
    pub(super) to: Var,
}

impl Gap {
    fn new(model: &Model, from: Var, length: i64, to: Var) -> Option<Self> {
        let root = |var: Var| model.open_root(var).filter(|_| model.alias(var).scale == 1);
        (root(from)? != root(to)?).then_some(Self { from, length, to })
    }

    pub(super) fn holds(self, values: &Values<'_>) -> bool {
        i128::from(values.get(self.from)) + i128::from(self.length) <= values.get(self.to).into()
    }
}

/// One of two gaps holds. They go between the same roots, in opposite directions.
pub(super) struct Disjunction {
    pub(super) gaps: [Gap; 2],
    /// A constraint that it comes from.
    pub(super) origin: usize,
    pub(super) source: Source,
}

#[derive(PartialEq, Eq)]
pub(super) enum Source {
    /// The `constraints` say no more than that one of the literals is true, and that each implies
    /// its gap or is equivalent to it.
    Exact { literals: [Literal; 2], constraints: SmallVec<[usize; 3]> },
    /// Rows that may say more.
    Rows,
    /// A resource that reasons only on the sum of the demands.
    Capacity,
    /// A resource that has the filters of a `disjunctive` on these tasks.
    Filtered,
}

/// A gap that holds if `cause` is true.
#[derive(Clone, Copy)]
struct Implication {
    cause: Literal,
    gap: Gap,
    row: usize,
    is_exact: bool,
}

/// The gaps that a short row implies, with a third term at its least.
fn gaps(draft: &Draft, terms: &[(i64, Var)], rhs: i128) -> SmallVec<[Gap; 2]> {
    let gap = |early: usize, late: usize| {
        let ((factor, from), (opposite, to)) = (terms[early], terms[late]);
        (factor > 0 && opposite == -factor).then_some(())?;
        let others = (0..terms.len()).filter(|&place| place != early && place != late);
        let (least, _) = sum_bounds(draft, others.map(|place| terms[place]))?;
        let room = Integer::div_floor(&rhs.checked_sub(least)?, &factor.into());
        Gap::new(&draft.model, from, i64::try_from(room).ok()?.checked_neg()?, to)
    };
    let places = 0..terms.len();
    places
        .clone()
        .flat_map(|early| places.clone().filter_map(move |late| gap(early, late)))
        .collect()
}

/// The terms, right-hand side and control of an inequality.
type Row<'a> = (&'a [(i64, Var)], i128, Control);

/// An inequality that may state a gap.
fn short_row<'a>(model: &Model, constraint: &'a Constraint) -> Option<Row<'a>> {
    let Constraint::Linear { terms, relation: Relation::Le, rhs, control, .. } = constraint else {
        return None;
    };
    let suits = (2..=3).contains(&terms.len()) && terms.iter().all(|term| term.0 != i64::MIN);
    (suits && !model.touches_float(constraint)).then_some((terms, *rhs, *control))
}

/// The gaps that always hold.
pub(super) fn precedences(draft: &Draft) -> impl Iterator<Item = Gap> {
    let rows = draft.model.constraints.iter().filter_map(|each| short_row(&draft.model, each));
    rows.filter(|row| row.2 == Control::Always).flat_map(|(terms, rhs, _)| gaps(draft, terms, rhs))
}

fn implications(draft: &Draft) -> Vec<Implication> {
    let mut implications = Vec::new();
    for (row, constraint) in draft.model.constraints.iter().enumerate() {
        let Some((terms, rhs, control)) = short_row(&draft.model, constraint) else { continue };
        let is_exact = terms.len() == 2;
        let mut add = |cause: Literal, terms: &[(i64, Var)], rhs: i128| {
            let gaps = gaps(draft, terms, rhs).into_iter();
            implications.extend(gaps.map(|gap| Implication { cause, gap, row, is_exact }));
        };
        match control {
            Control::If(literal) => add(literal, terms, rhs),
            Control::Iff(literal) => {
                let negated: SmallVec<[_; 3]> =
                    terms.iter().map(|term| (-term.0, term.1)).collect();
                add(literal, terms, rhs);
                add(!literal, &negated, -1 - rhs);
            }
            Control::Always => {
                let switch = terms.iter().position(|term| draft.bounds(term.1) == (0, 1));
                if let Some(place) = switch.filter(|_| terms.len() == 3)
                    && let (big, var) = terms[place]
                    && let Some(rhs) = rhs.checked_sub(big.max(0).into())
                {
                    let others = [1, 2].map(|step| terms[(place + step) % 3]);
                    add(Literal { var, positive: big > 0 }, &others, rhs);
                }
            }
        }
    }
    implications
}

/// Those of two literals in a clause, or of a literal and its negation.
pub(super) fn stated_disjunctions(draft: &Draft) -> Vec<Disjunction> {
    let (model, implications) = (&draft.model, implications(draft));
    let mut by_cause: FxHashMap<Side, SmallVec<[&Implication; 2]>> = FxHashMap::default();
    for implication in &implications {
        if let Some(side) = side(model, implication.cause) {
            let list = by_cause.entry(side).or_default();
            list.extend((list.len() < MAX_GAPS).then_some(implication));
        }
    }
    let implied = |literal: Literal| {
        side(model, literal).and_then(|side| by_cause.get(&side)).into_iter().flatten().copied()
    };
    let mut disjunctions = Vec::new();
    let mut add = |one: &Implication, alternative: Literal, clause: Option<usize>| {
        let roots = |vars: [Var; 2]| vars.map(|var| model.alias(var).root);
        for other in implied(alternative) {
            if roots([one.gap.from, one.gap.to]) != roots([other.gap.to, other.gap.from]) {
                continue;
            }
            let source = if one.is_exact && other.is_exact {
                let constraints = [one.row, other.row].into_iter().chain(clause).collect();
                Source::Exact { literals: [one.cause, other.cause], constraints }
            } else {
                Source::Rows
            };
            disjunctions.push(Disjunction { gaps: [one.gap, other.gap], origin: one.row, source });
        }
    };
    for one in &implications {
        if side(model, one.cause).is_some_and(|(_, is_high)| is_high) {
            add(one, !one.cause, None);
        }
    }
    for (index, constraint) in model.constraints.iter().enumerate() {
        if let Constraint::Clause { literals, control: Control::Always } = constraint
            && let [first, second] = literals[..]
            && model.alias(first.var).root != model.alias(second.var).root
        {
            implied(first).for_each(|one| add(one, second, Some(index)));
        }
    }
    disjunctions
}

/// Those of two tasks that do not fit on a resource together.
pub(super) fn resource_disjunctions(draft: &mut Draft) -> Vec<Disjunction> {
    let mut disjunctions = Vec::new();
    for origin in 0..draft.model.constraints.len() {
        let resource = Resource::read(draft, &draft.model.constraints[origin]);
        let Some(Resource { mut jobs, capacity, .. }) = resource else { continue };
        jobs.retain(|job| job.duration.min > 0 && job.demand.min > 0);
        jobs.sort_by_key(|job| Reverse(job.demand.min));
        jobs.truncate(MAX_QUADRATIC_TASKS);
        let clash = |one: &Job, other: &Job| one.demand.min + other.demand.min > capacity.max;
        let gap = |first: &Job, second: &Job| {
            Gap::new(&draft.model, first.start.var?, first.duration.min, second.start.var?)
        };
        let before = disjunctions.len();
        for (place, light) in jobs.iter().enumerate().skip(1) {
            // An engine gets those filters for the heaviest tasks, as far as each two clash.
            let is_filtered = clash(&jobs[place - 1], light);
            for heavy in jobs[..place].iter().take_while(|heavy| clash(heavy, light)) {
                let source = if is_filtered { Source::Filtered } else { Source::Capacity };
                let gaps = gap(heavy, light).zip(gap(light, heavy));
                disjunctions.extend(gaps.map(|gaps| Disjunction {
                    gaps: gaps.into(),
                    origin,
                    source,
                }));
            }
        }
        if !draft.spend(STEPS_PER_PAIR * (disjunctions.len() - before)) {
            break;
        }
    }
    disjunctions
}
