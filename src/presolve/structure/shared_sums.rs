//! Gives a variable to a long partial sum that many rows share, so that it is added up once and
//! clauses can be learnt about it (Nightingale, Akgün, Gent, Jefferson and Miguel, "Automatically
//! Improving Constraint Models in Savile Row through Associative-Commutative Common Subexpression
//! Elimination", CP 2014).

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::reading::sum_bounds;
use crate::model::{Constraint, Control, IntSet, Relation, Strength, Var};
use crate::presolve::draft::Draft;
use crate::presolve::normal_form::normal_form;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule =
    Rule { name: "shared-sums", apply: name_sums, keeps: Keeps::EverySolution, stage: Stage::Last };

const MIN_TERMS: usize = 5;
const MIN_ROWS: usize = 4;
/// Rows whose terms can add up to more are left alone, so that any part of one fits a variable.
const MAX_MAGNITUDE: u128 = 1 << 48;

type Term = (i64, Var);

/// A linear constraint on open roots, in their order.
struct Row {
    index: usize,
    terms: Vec<Term>,
    rhs: i128,
}

impl Row {
    fn has(&self, (coefficient, root): Term, sign: i64) -> bool {
        let place = self.terms.binary_search_by_key(&root, |term| term.1);
        place.is_ok_and(|place| self.terms[place].0 == sign * coefficient)
    }
}

/// A sum, and the rows that have it with some sign.
struct Shared {
    terms: Vec<Term>,
    users: Vec<(usize, i64)>,
}

fn name_sums(draft: &mut Draft) -> Changes {
    let mut rows: Vec<Row> =
        (0..draft.model.constraints.len()).filter_map(|index| long_row(draft, index)).collect();
    // By the magnitude of a coefficient and a root: the rows that had such a term, with its sign.
    let mut columns: FxHashMap<Term, Vec<(usize, i64)>> = FxHashMap::default();
    for (place, row) in rows.iter().enumerate() {
        if !draft.spend(4 * row.terms.len()) {
            return Ok(0);
        }
        for &(coefficient, root) in &row.terms {
            columns
                .entry((coefficient.abs(), root))
                .or_default()
                .push((place, coefficient.signum()));
        }
    }
    let mut changes = 0;
    for place in 0..rows.len() {
        if let Some(shared) = shared_part(draft, &rows, &columns, place) {
            changes += usize::from(substitute(draft, &mut rows, shared).is_some());
        }
    }
    Ok(changes)
}

fn long_row(draft: &Draft, index: usize) -> Option<Row> {
    let constraint = &draft.model.constraints[index];
    let Constraint::Linear { terms, relation, control, strength, .. } = constraint else {
        return None;
    };
    // Clauses, cliques and cuts read a row on Booleans, and would not see them behind a variable.
    let is_on_booleans = || terms.iter().all(|term| draft.bounds(term.1) == (0, 1));
    if terms.len() < MIN_TERMS
        || *strength == Strength::Domain
        || *relation == Relation::Ne
        || *control == Control::Always && is_on_booleans()
        || draft.model.touches_float(constraint)
    {
        return None;
    }
    let (form, mut magnitude) = (normal_form(&draft.model, constraint)?, 0_u128);
    for &(coefficient, root) in &form.terms {
        let (min, max) = draft.bounds(root);
        let reach = min.unsigned_abs().max(max.unsigned_abs());
        magnitude =
            magnitude.saturating_add(coefficient.unsigned_abs().saturating_mul(reach.into()));
    }
    let terms = form.terms.iter().map(|&(coefficient, root)| (coefficient as i64, root));
    (magnitude <= MAX_MAGNITUDE).then(|| Row { index, terms: terms.collect(), rhs: form.rhs })
}

/// Narrows a row to what it shares with one row after another, while that saves more terms.
fn shared_part(
    draft: &mut Draft,
    rows: &[Row],
    columns: &FxHashMap<Term, Vec<(usize, i64)>>,
    place: usize,
) -> Option<Shared> {
    let mut terms = rows[place].terms.clone();
    (terms.len() >= MIN_TERMS).then_some(())?;
    let mut overlaps: FxHashMap<(usize, i64), usize> = FxHashMap::default();
    for &(coefficient, root) in &terms {
        let Some(column) = columns.get(&(coefficient.abs(), root)) else { continue };
        draft.spend(2 * column.len()).then_some(())?;
        for &(other, sign) in column.iter().filter(|entry| entry.0 != place) {
            *overlaps.entry((other, sign * coefficient.signum())).or_default() += 1;
        }
    }
    let mut partners: Vec<_> = overlaps.into_iter().filter(|entry| entry.1 >= MIN_TERMS).collect();
    partners.sort_unstable_by_key(|&(partner, overlap)| (Reverse(overlap), partner));

    let mut users = vec![(place, 1)];
    for ((other, sign), _) in partners {
        draft.spend(3 * terms.len()).then_some(())?;
        let common: Vec<Term> =
            terms.iter().copied().filter(|&term| rows[other].has(term, sign)).collect();
        let saves_more = common.len() * users.len() > terms.len() * (users.len() - 1);
        if common.len() >= MIN_TERMS && saves_more {
            terms = common;
            users.push((other, sign));
        }
    }
    (users.len() >= MIN_ROWS).then_some(Shared { terms, users })
}

fn substitute(draft: &mut Draft, rows: &mut [Row], Shared { terms, users }: Shared) -> Option<()> {
    let (min, max) = sum_bounds(draft, terms.iter().copied())?;
    let total = draft.new_var(IntSet::range(min as i64, max as i64), |values| {
        terms.iter().map(|&(coefficient, root)| coefficient * values.get(root)).sum()
    });
    for &(place, sign) in &users {
        let row = &mut rows[place];
        row.terms.retain(|term| terms.binary_search_by_key(&term.1, |shared| shared.1).is_err());
        row.terms.push((sign, total));
        if let Constraint::Linear { terms, rhs, .. } = &mut draft.model.constraints[row.index] {
            (*terms, *rhs) = (row.terms[..].into(), row.rhs);
        }
    }
    let definition =
        Constraint::equation(terms.into_iter().chain([(-1, total)]), 0, Control::Always);
    draft.add_constraint(definition, rows[users[0].0].index);
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;
    use crate::presolve::check_rule::check_rule;
    use crate::testing::generator::Generator;

    fn similar_rows(seed: u64) -> Model {
        let mut case = Generator::new(seed);
        let sum = case.many(5..=6, |case| {
            let low = case.rng.i64(-1..=1);
            (case.pick(&[1, -1, 2, -3]), case.interval(low..=low + 1))
        });
        let (extra, switch) = (case.int_in(-1..=1), case.literal());
        for _ in 0..case.rng.usize(4..=6) {
            let sign = case.pick(&[1, -1]);
            let mut terms: Vec<Term> = sum.iter().map(|term| (sign * term.0, term.1)).collect();
            terms[0].0 += case.pick(&[0, 0, 0, 0, 1]);
            terms.push((case.rng.i64(-2..=2), extra));
            let relation = case.pick(&[Relation::Le, Relation::Le, Relation::Le, Relation::Eq]);
            let control = case.pick(&[Control::Always, Control::If(switch), Control::Iff(switch)]);
            let (terms, rhs, strength) = (terms.into(), case.rng.i128(0..=5), Strength::Default);
            case.add(Constraint::Linear { terms, relation, rhs, control, strength });
        }
        case.finish()
    }

    #[test]
    fn keeps_every_solution() {
        check_rule(RULE, similar_rows);
    }
}
