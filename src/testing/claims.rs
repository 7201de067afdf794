//! The strengths that a propagator can claim, each defined on plain lists of values.

use super::assignments;
use crate::model::{Automata, Constraint, Counting, Model, Scheduling, Task, Var};

/// Bounds consistency is checked only up to this many assignments within the bounds.
const MAX_BOX: u128 = 20_000;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Claim {
    /// It only promises to fail on a full assignment that is not a solution.
    Checks,
    /// Each bound belongs to a solution in which the other variables lie within their bounds.
    Bounds,
    /// Each value belongs to a solution.
    Domain,
    /// The function accepts the domains.
    Custom(fn(&Constraint, &[Vec<i64>]) -> bool),
}

impl Claim {
    /// Whether `domains`, in which `solutions` are left, are as narrow as claimed.
    pub(super) fn holds(
        self,
        model: &Model,
        domains: &[Vec<i64>],
        solutions: &[&Vec<i64>],
    ) -> bool {
        let is_supported = |var: Var| {
            let in_a_solution =
                |&value: &i64| solutions.iter().any(|values| values[var.index()] == value);
            domains[var.index()].iter().all(in_a_solution)
        };
        match self {
            Self::Checks => true,
            Self::Bounds => is_bounds_consistent(model, domains),
            Self::Domain => model.vars().all(is_supported),
            Self::Custom(accepts) => accepts(&model.constraints[0], domains),
        }
    }
}

fn ends(domain: &[i64]) -> (i64, i64) {
    (domain[0], domain[domain.len() - 1])
}

fn is_bounds_consistent(model: &Model, domains: &[Vec<i64>]) -> bool {
    let bounds = domains.iter().map(|domain| ends(domain));
    let size = bounds
        .clone()
        .fold(1_u128, |size, (min, max)| size.saturating_mul(u128::from(max.abs_diff(min)) + 1));
    if size > MAX_BOX {
        return true;
    }
    let intervals: Vec<Vec<i64>> = bounds.clone().map(|(min, max)| (min..=max).collect()).collect();
    let holds =
        |values: &Vec<i64>| model.constraints.iter().all(|constraint| constraint.holds(values));
    let relaxed: Vec<Vec<i64>> = assignments(&intervals).filter(holds).collect();
    bounds.enumerate().all(|(var, (min, max))| {
        [min, max].iter().all(|&bound| relaxed.iter().any(|values| values[var] == bound))
    })
}

/// For a linear equation: each bound has support in the real numbers.
pub(super) fn real_bounds(constraint: &Constraint, domains: &[Vec<i64>]) -> bool {
    let Constraint::Linear { terms, rhs, .. } = constraint else { return false };
    let ranges = terms.iter().map(|&(coefficient, var)| {
        let (min, max) = ends(&domains[var.index()]);
        let [a, b] = [min, max].map(|end| i128::from(coefficient) * i128::from(end));
        (a.min(b), a.max(b))
    });
    let (least, greatest) =
        ranges.clone().fold((0, 0), |sum, range| (sum.0 + range.0, sum.1 + range.1));
    let room = (rhs - least).min(greatest - rhs);
    room >= 0 && ranges.clone().all(|(min, max)| max - min <= room)
}

/// For a product: its bounds lie within the products of the factors' bounds.
pub(super) fn product_hull(constraint: &Constraint, domains: &[Vec<i64>]) -> bool {
    let Constraint::Arithmetic { left, right, result, .. } = constraint else { return false };
    let [x, y, z] = [left, right, result].map(|var| ends(&domains[var.index()]));
    let corners =
        [(x.0, y.0), (x.0, y.1), (x.1, y.0), (x.1, y.1)].map(|(a, b)| a.saturating_mul(b));
    corners.iter().any(|&corner| corner <= z.0) && corners.iter().any(|&corner| corner >= z.1)
}

/// For a look-up: each cell that can be chosen overlaps the result, and together they span it.
pub(super) fn element_hull(constraint: &Constraint, domains: &[Vec<i64>]) -> bool {
    let Constraint::Element { index, first, array, result } = constraint else { return false };
    let (min, max) = ends(&domains[result.index()]);
    let cells = domains[index.index()]
        .iter()
        .map(|index| ends(&domains[array[(index - first) as usize].index()]));
    cells.clone().all(|cell| cell.0 <= max && min <= cell.1)
        && cells.clone().any(|cell| cell.0 <= min)
        && cells.clone().any(|cell| cell.1 >= max)
}

/// For `all_different`: no variable has the value of another that is fixed.
pub(super) fn forward_checked(constraint: &Constraint, domains: &[Vec<i64>]) -> bool {
    let Constraint::Counting(Counting::AllDifferent { vars, except, .. }) = constraint else {
        return false;
    };
    vars.iter().all(|var| match domains[var.index()][..] {
        [value] if !except.contains(value) => {
            vars.iter().all(|other| other == var || !domains[other.index()].contains(&value))
        }
        _ => true,
    })
}

/// For `global_cardinality`: each value of a variable is in an assignment whose counts lie within
/// their bounds.
pub(super) fn counted_values(constraint: &Constraint, domains: &[Vec<i64>]) -> bool {
    let Constraint::Counting(Counting::Loads(loads)) = constraint else { return false };
    let own: Vec<Vec<i64>> = loads.vars.iter().map(|var| domains[var.index()].clone()).collect();
    let fits = |values: &Vec<i64>| {
        loads.values.iter().zip(&loads.totals).all(|(counted, total)| {
            let (min, max) = ends(&domains[total.index()]);
            (min..=max).contains(&(values.iter().filter(|&value| value == counted).count() as i64))
        })
    };
    let fitting: Vec<Vec<i64>> = assignments(&own).filter(fits).collect();
    own.iter().enumerate().all(|(place, domain)| {
        domain.iter().all(|&value| fitting.iter().any(|values| values[place] == value))
    })
}

/// For `cumulative`: each task fits beside the others' compulsory parts at both its bounds.
pub(super) fn time_table(constraint: &Constraint, domains: &[Vec<i64>]) -> bool {
    let Constraint::Scheduling(Scheduling::Cumulative { tasks, capacity }) = constraint else {
        return false;
    };
    let bounds = |var: Var| {
        let (min, max) = ends(&domains[var.index()]);
        (i128::from(min), i128::from(max))
    };
    tasks.iter().all(|task| {
        let others = tasks.iter().filter(|other| other.start != task.start);
        let load = |time: i128| -> i128 {
            let runs = |other: &&Task| {
                (bounds(other.start).1..bounds(other.start).0 + bounds(other.duration).0)
                    .contains(&time)
            };
            others.clone().filter(runs).map(|other| bounds(other.demand).0).sum()
        };
        [bounds(task.start).0, bounds(task.start).1].into_iter().all(|start| {
            let peaks = others.clone().map(|other| bounds(other.start).1).chain([start]);
            let mut during =
                peaks.filter(|time| (start..start + bounds(task.duration).0).contains(time));
            during.all(|time| load(time) + bounds(task.demand).0 <= bounds(*capacity).1)
        })
    })
}

/// For `cost_regular`: each symbol lies on an accepted word that costs no more than the total's
/// upper bound and on one that costs no less than its lower, and accepted words span the total.
pub(super) fn path_costs(constraint: &Constraint, domains: &[Vec<i64>]) -> bool {
    costs_fit(constraint, domains, true)
}

/// What [`path_costs`] says of the symbols.
pub(super) fn symbol_costs(constraint: &Constraint, domains: &[Vec<i64>]) -> bool {
    costs_fit(constraint, domains, false)
}

fn costs_fit(constraint: &Constraint, domains: &[Vec<i64>], must_span: bool) -> bool {
    let Constraint::Automata(Automata::CostRegular { word, automaton, total, .. }) = constraint
    else {
        return false;
    };
    let cost_of = |symbols: &[i64]| {
        let (state, cost) =
            symbols.iter().try_fold((automaton.start, 0), |(state, cost), symbol| {
                let mut leaving = automaton.leaving(state).iter();
                let taken = leaving.find(|each| (each.first..=each.last).contains(symbol))?;
                Some((taken.to, cost + taken.cost))
            })?;
        automaton.accepting[state as usize].then_some(cost)
    };
    let letters: Vec<Vec<i64>> = word.iter().map(|var| domains[var.index()].clone()).collect();
    let accepted: Vec<(i64, Vec<i64>)> =
        assignments(&letters).filter_map(|symbols| Some((cost_of(&symbols)?, symbols))).collect();
    let (min, max) = ends(&domains[total.index()]);
    let has_word = |place: usize, symbol: i64, suits: &dyn Fn(i64) -> bool| {
        accepted.iter().any(|(cost, symbols)| symbols[place] == symbol && suits(*cost))
    };
    let spans =
        accepted.iter().any(|word| word.0 <= min) && accepted.iter().any(|word| word.0 >= max);
    (spans || !must_span)
        && letters.iter().enumerate().all(|(place, symbols)| {
            symbols.iter().all(|&symbol| {
                has_word(place, symbol, &|cost| cost <= max)
                    && has_word(place, symbol, &|cost| cost >= min)
            })
        })
}
