//! Finds the objective's terms behind the variables that define it. The simplex then has them as
//! its costs, without a dense row, and independent parts show.

use super::matrix::Matrix;
use super::sum::Sum;
use crate::propagators::lp::{Row, Source};

/// Sums of sums are opened up to this depth.
const MAX_DEPTH: usize = 8;

/// `sum(terms) + constant <= divisor * cost`, and the divisor is positive.
pub(super) struct Cost {
    pub(super) terms: Vec<(usize, i64)>,
    pub(super) constant: i128,
    pub(super) divisor: i64,
}

/// Opens up `cost`, and takes the definitions that it no longer needs out of `matrix`.
pub(super) fn expand(matrix: &mut Matrix, cost: Sum) -> Option<Cost> {
    let (terms, constant) = cost.normalised()?;
    let mut cost = Cost { terms, constant, divisor: 1 };
    let mut rows_of = vec![Vec::new(); matrix.ranges.len()];
    for (index, row) in matrix.rows.iter().enumerate() {
        row.terms.iter().for_each(|term| rows_of[term.0].push(index));
    }
    let mut is_dropped = vec![false; matrix.rows.len()];
    for _ in 0..MAX_DEPTH {
        let rows = |column: usize| rows_of[column].iter().copied().filter(|&row| !is_dropped[row]);
        let Some((opened, used)) = (match cost.terms[..] {
            [(column, _)] => open_total(matrix, &cost, rows(column).collect()),
            _ => open_parts(matrix, &cost, |column| rows(column).take(2).collect()),
        }) else {
            break;
        };
        cost = opened;
        used.into_iter().for_each(|row| is_dropped[row] = true);
    }
    let mut is_dropped = is_dropped.into_iter();
    matrix.rows.retain(|_| is_dropped.next() == Some(false));
    (!cost.terms.is_empty()).then_some(cost)
}

/// `sum - limit` for the side of `row` that is at most zero and has `column` with this `sign`.
fn side(row: &Row, column: usize, sign: i64) -> Option<(Sum, i128)> {
    let factor = row.terms.iter().find(|term| term.0 == column)?.1;
    let (times, limit) = if factor.signum() == sign { (1, row.upper?) } else { (-1, row.lower?) };
    Some(((sum_of(&row.terms) - limit) * times, factor.abs().into()))
}

fn sum_of(terms: &[(usize, i64)]) -> Sum {
    terms.iter().map(|&(column, factor)| Sum::column(column) * factor.into()).sum()
}

/// Replaces a lone term by what bounds it, if that is all that its `rows` say.
fn open_total(matrix: &Matrix, cost: &Cost, rows: Vec<usize>) -> Option<(Cost, Vec<usize>)> {
    let (column, weight) = cost.terms[0];
    let columns = |&row: &usize| matrix.rows[row].terms.iter().map(|term| term.0);
    rows.iter().all(|row| columns(row).eq(columns(&rows[0]))).then_some(())?;
    let mut sides =
        rows.iter().filter_map(|&row| side(&matrix.rows[row], column, -weight.signum()));
    let (Some((excess, factor)), None) = (sides.next(), sides.next()) else { return None };
    let whole = (sum_of(&cost.terms) + cost.constant) * factor + excess * weight.abs().into();
    let (terms, constant) = whole.normalised()?;
    let divisor = (Sum::constant(cost.divisor) * factor).affine()?.constant;
    (!terms.is_empty()).then_some((Cost { terms, constant, divisor }, rows))
}

/// Replaces the terms that one equation defines and nothing else mentions. A heavy integer stays,
/// since it is worth branching on.
fn open_parts(
    matrix: &mut Matrix,
    cost: &Cost,
    rows_of: impl Fn(usize) -> Vec<usize>,
) -> Option<(Cost, Vec<usize>)> {
    let lightest = cost.terms.iter().map(|term| term.1.abs()).min()?;
    let in_cost = |column: usize| cost.terms.binary_search_by_key(&column, |term| term.0).is_ok();
    let (mut whole, mut opened) = (sum_of(&cost.terms) + cost.constant, Vec::new());
    for &(column, weight) in &cost.terms {
        let [index] = rows_of(column)[..] else { continue };
        let (row, range) = (&matrix.rows[index], matrix.ranges[column]);
        let is_total = row.lower == row.upper
            && row.terms.len() > 2
            && !matches!(matrix.sources[column], Source::Atom(_) | Source::Own)
            && (!range.is_integer || weight.abs() == lightest)
            && row.terms.iter().all(|term| term.0 == column || !in_cost(term.0));
        let Some((excess, factor)) =
            is_total.then(|| side(row, column, -weight.signum())).flatten()
        else {
            continue;
        };
        // What is left of the row is the column times this, and must imply the column's bounds.
        let own = Sum::column(column) * (factor * i128::from(weight.signum()));
        let rest = excess.clone() + own.clone();
        let Some((terms, constant)) = rest.normalised() else { continue };
        let implied = matrix.min(&(sum_of(&terms) + constant));
        if i128::from(weight) % factor == 0 && implied >= matrix.min(&own) {
            whole = whole + excess * (i128::from(weight.abs()) / factor);
            opened.push((index, terms, constant, matrix.max(&own)));
        }
    }
    let (terms, total) = whole.normalised().filter(|_| !opened.is_empty())?;
    let mut used = Vec::new();
    for (index, terms, constant, most) in opened {
        let is_implied = most.is_none()
            || matrix.max(&(sum_of(&terms) + constant)).is_some_and(|max| Some(max) <= most);
        used.extend(is_implied.then_some(index));
        matrix.rows[index] = Row { terms, lower: None, upper: most.map(|most| most - constant) };
    }
    Some((Cost { terms, constant: total, divisor: cost.divisor }, used))
}
