//! Dominated columns (Gamrath, Koch, Martin, Miltenberger and Weninger, 2015): fixes `y` at its
//! least value if a unit of it can always be traded for a unit of `x`, at no loss in any row.
//!
//! There is room for that trade if some row keeps `x` below its greatest value while `y` is above
//! its least, as it does when they are options of which only one can be chosen.

use super::matrix::{Entry, Matrix, side_by_side};
use super::one_sided::OneSided;
use super::row::{Row, Term, objective_root};
use crate::model::{Control, IntSet, Model, Relation, Var};
use crate::presolve::draft::Draft;
use crate::presolve::rule::{Changes, Keeps, Rule, Stage};

pub(super) const RULE: Rule = Rule {
    name: "dominated-columns",
    apply: fix_dominated_columns,
    keeps: Keeps::AnOptimum,
    stage: Stage::Rounds,
};

fn fix_dominated_columns(draft: &mut Draft) -> Changes {
    // With its equation halved, the objective is a row like any other.
    let sided = OneSided::for_fixing(draft);
    let (model, objective) = (&draft.model, objective_root(&draft.model));
    let matrix = halved_matrix(model, &sided);
    let is_fit = |root: Var| {
        !sided.is_taken[root.index()] && Some(root) != objective && matrix.is_pure(model, root)
    };
    let mut is_open: Vec<bool> = model.vars().map(is_fit).collect();
    let rooms: Vec<[i64; 2]> =
        matrix.rows.iter().map(|row| [row.greatest() - row.rhs, row.rhs - row.least()]).collect();
    draft.spend(matrix.steps());

    let mut count = 0;
    for y in draft.model.vars() {
        let column = if is_open[y.index()] { matrix.column(y) } else { &[] };
        let limits = column.iter().filter(|entry| is_limit(&matrix.rows[entry.row], entry.weight));
        let Some(limit) = limits.min_by_key(|entry| matrix.rows[entry.row].terms.len()) else {
            continue;
        };
        let room = rooms[limit.row][usize::from(limit.weight > 0)] - limit.weight.abs();
        let is_rival = |x: &Term| {
            x.root != y
                && is_open[x.root.index()]
                && x.weight.signum() == limit.weight.signum()
                && x.span() > room
        };
        let (terms, mut steps) = (&matrix.rows[limit.row].terms, 0);
        let is_dominated =
            terms.iter().any(|x| is_rival(x) && dominates(&matrix, x.root, y, &mut steps));
        if is_dominated {
            let (min, _) = draft.bounds(y);
            draft.model.domains[y.index()] = IntSet::range(min, min);
            (is_open[y.index()], count) = (false, count + 1);
        }
        if !draft.spend(steps + terms.len()) {
            break;
        }
    }
    Ok(count)
}

fn halved_matrix(model: &Model, sided: &OneSided) -> Matrix {
    let mut constraints: Vec<_> = model.constraints.iter().map(std::slice::from_ref).collect();
    sided.halves.iter().for_each(|(index, half)| constraints[*index] = &half.constraints);
    Matrix::new(model, constraints.into_iter().flatten().enumerate())
}

/// Whether `row` always limits how far a variable with this `weight` can rise.
fn is_limit(row: &Row, weight: i64) -> bool {
    row.control == Control::Always
        && (row.relation == Relation::Eq || row.relation == Relation::Le && weight > 0)
}

/// Whether no row minds one more of `x` and one less of `y`.
fn dominates(matrix: &Matrix, x: Var, y: Var, steps: &mut usize) -> bool {
    let mut pairs = side_by_side(matrix.column(x), matrix.column(y), |entry| entry.row);
    pairs.all(|(&Entry { row, .. }, pair)| {
        *steps += 1;
        let [gained, lost] = pair.map(|entry| entry.map_or(0, |entry| entry.weight));
        gained == lost || gained < lost && matrix.rows[row].is_one_sided()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::check_rule::check_rule;
    use crate::presolve::linear::generators::{Case, Terms};

    #[test]
    fn keeps_an_optimum() {
        check_rule(RULE, |seed| {
            let mut case = Case::new(seed);
            let mut vars = case.ints(seed as usize % 3);
            vars.resize_with(4, || case.boolean());
            let mut weighted = |weights: &[i64]| -> Terms {
                vars.iter().map(|&var| (case.pick(weights), var)).collect()
            };
            let sign = if seed % 5 == 0 { -1 } else { 1 };
            let choice = weighted(&[sign, sign, sign, 2 * sign, 0]);
            let (load, cost) = (weighted(&[-1, 0, 1, 2]), weighted(&[-2, -1, 1]));
            let relation = case.pick(&[Relation::Le, Relation::Eq]);
            case.add_row(&choice, relation, Control::Always);
            if case.rng.bool() {
                case.add_any_row(&load);
            }
            let objective = case.total(&cost);
            case.optimise(objective);
            case.model
        });
    }
}
