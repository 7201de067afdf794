//! The small-solution property of integer linear systems (von zur Gathen and Sieveking, "A bound on
//! solutions of linear integer equalities and inequalities", 1978).
//!
//! Take any solution, fix its bounded variables, and note which case of each constraint it is in.
//! For most constraints, what is left is a system `Ax <= b` on the `n` unbounded variables. If no
//! subdeterminant of `A` exceeds `D`, the vertices of that system lie within `n * D * max |b|`, and
//! it has whole rays no longer than `D`. Taking whole multiples of `n` rays off the solution gives
//! another within `n * D * (max |b| + 1)`. So a search of that box misses nothing.
//!
//! The *weight* of a row is the greater of the sums of its positive and of its negative
//! coefficients. It is a sum of that many rows like `x - y` or `x`, whose determinants are at most
//! one. So the product of the `n` greatest weights will do for `D`.

use std::collections::BTreeMap;

use super::bounds::Bounds;
use super::constants::{greatest_constant, greatest_end};
use super::domains::infer;
use crate::base::UnionFind;
use crate::model::{
    Constraint, Counting, IntSet, MAX_VALUE, Model, Operation, Order, Scheduling, Var,
};

/// The unbounded variables of a model, in groups that share no constraint.
pub(crate) struct SmallSolutions {
    /// A group has no system if one of its constraints is not linear in every case.
    groups: Vec<(Vec<Var>, Option<System>)>,
}

impl SmallSolutions {
    pub(crate) fn new(model: &Model) -> Self {
        let Ok(bounds) = infer(model) else { return Self { groups: Vec::new() } };
        let mut leaders = UnionFind::new(model.domains.len());
        let mut systems = Vec::new();
        for constraint in &model.constraints {
            let mut first = None;
            constraint.for_each_var(|var| {
                if bounds.is_open(var) {
                    leaders.join(var.index(), first.get_or_insert(var).index());
                }
            });
            systems.extend(first.map(|var| (var, System::of(constraint, &bounds))));
        }
        let mut groups = BTreeMap::<usize, (Vec<Var>, Option<System>)>::new();
        for var in model.vars().filter(|&var| bounds.is_open(var)) {
            let group = groups.entry(leaders.find(var.index()));
            group.or_insert((Vec::new(), Some(System::default()))).0.push(var);
            let rhs = greatest_end(model.domain(var));
            systems.push((var, Some(System { rhs, ..System::default() })));
        }
        for (var, system) in systems {
            let (_, whole) =
                groups.get_mut(&leaders.find(var.index())).expect("each leader has a group");
            *whole = whole.take().zip(system).map(|(whole, system)| whole.with(system));
        }
        Self { groups: groups.into_values().collect() }
    }

    /// Whether the constraints are linear in the unbounded variables, once their cases are chosen.
    pub(crate) fn is_linear(&self) -> bool {
        self.groups.iter().all(|group| group.1.is_some())
    }

    /// `model`, with bounds on each group that has small solutions.
    ///
    /// It has a solution if `model` has. More than that: given a list of solutions whose unbounded
    /// variables have magnitudes up to `listed`, it has one off the list if `model` has.
    pub(crate) fn confine(&self, model: &Model, listed: i64) -> Model {
        let mut confined = model.clone();
        for (vars, system) in &self.groups {
            let radius = system.as_ref().and_then(|system| system.radius(vars.len(), listed));
            let Some(radius) = radius else { continue };
            for &var in vars {
                confined.domains[var.index()] =
                    model.domain(var).intersection(&IntSet::range(-radius, radius));
            }
        }
        confined
    }
}

/// The size of the inequalities that some constraints come to, whichever their cases.
#[derive(Default)]
struct System {
    /// One for each row that may weigh more than one. Parallel rows count once.
    weights: Vec<i128>,
    /// The greatest magnitude of a right-hand side, before a strict inequality adds one to it.
    rhs: i128,
    /// The number of quotients that remainders bring in as further variables.
    quotients: usize,
}

impl System {
    fn of(constraint: &Constraint, bounds: &Bounds) -> Option<Self> {
        let size = |var: Var| (!bounds.is_open(var)).then(|| bounds.get(var).magnitude());
        let mut rhs = 0;
        constraint.for_each_var(|var| rhs += size(var).unwrap_or(0));
        let rows = |weights: &[i128]| Self { weights: weights.into(), rhs, quotients: 0 };
        match constraint {
            Constraint::Linear { terms, rhs, .. } => {
                let (mut sums, mut rhs) = ([0, 0], rhs.checked_abs()?);
                for &(coefficient, var) in terms {
                    let factor = i128::from(coefficient).abs();
                    match size(var) {
                        Some(size) => rhs = rhs.checked_add(factor * size)?,
                        None => sums[usize::from(coefficient > 0)] += factor,
                    }
                }
                Some(Self { rhs, ..rows(&[sums[0].max(sums[1])]) })
            }
            &Constraint::Arithmetic { operation, left, right, result } => {
                match (operation, size(left), size(right), size(result)) {
                    (Operation::Times, Some(factor), ..)
                    | (Operation::Times, _, Some(factor), _) => {
                        let product = factor * size(left).and(size(right)).unwrap_or(0);
                        Some(Self { rhs: rhs + product, ..rows(&[factor + 1]) })
                    }
                    // One factor is zero, or neither is larger than the product.
                    (Operation::Times, .., Some(_)) => Some(rows(&[])),
                    // The divisor is larger than the dividend, or else all three are bounded.
                    (Operation::Div | Operation::Mod, Some(_), ..) => Some(rows(&[])),
                    // `left - right * quotient` lies between zero and the divisor.
                    (Operation::Div | Operation::Mod, _, Some(divisor), _) => {
                        let product = divisor * size(result).unwrap_or(0);
                        let quotients = usize::from(operation == Operation::Mod);
                        Some(Self { weights: vec![divisor + 2], rhs: rhs + product, quotients })
                    }
                    // The dividend lies between two multiples of the divisor.
                    (Operation::Div, .., Some(quotient)) => Some(rows(&[quotient + 2; 2])),
                    _ => None,
                }
            }
            Constraint::Abs { .. } => Some(rows(&[2])),
            // These depend only on the order of their variables.
            Constraint::Maximum { .. }
            | Constraint::Minimum { .. }
            | Constraint::Order(Order::Lex { .. }) => Some(rows(&[])),
            Constraint::Counting(Counting::AllDifferent { except, .. }) => {
                Some(Self { rhs: rhs + greatest_end(except), ..rows(&[]) })
            }
            Constraint::Counting(Counting::ValueCount { count: fixed, .. })
            | Constraint::Element { index: fixed, .. } => size(*fixed).map(|_| rows(&[])),
            Constraint::Element2d { row, column, .. } => {
                size(*row).and(size(*column)).map(|_| rows(&[]))
            }
            // These depend only on the order of the starts and ends.
            Constraint::Scheduling(Scheduling::Cumulative { tasks, .. }) => {
                let mut amounts = tasks.iter().flat_map(|task| [task.duration, task.demand]);
                amounts.all(|var| size(var).is_some()).then(|| rows(&[]))
            }
            Constraint::Scheduling(Scheduling::NoOverlap(boxes)) => {
                boxes.extents.iter().all(|extent| size(extent[1]).is_some()).then(|| rows(&[]))
            }
            _ => greatest_constant(constraint, |var| bounds.is_open(var))
                .map(|rhs| Self { rhs, ..Self::default() }),
        }
    }

    fn with(mut self, other: Self) -> Self {
        self.weights.extend(other.weights.into_iter().filter(|&weight| weight > 1));
        Self { rhs: self.rhs.max(other.rhs), quotients: self.quotients + other.quotients, ..self }
    }

    /// The radius of a box that has a solution if there is one, unless the engine cannot hold it.
    /// Further rows may compare a variable with any value up to `listed`.
    fn radius(&self, var_count: usize, listed: i64) -> Option<i64> {
        let count = var_count + self.quotients;
        let mut weights = self.weights.clone();
        weights.sort_unstable();
        let least = self.rhs.max(listed.into()).checked_add(2)?.checked_mul(count as i128)?;
        let radius = weights.into_iter().rev().take(count).try_fold(least, i128::checked_mul)?;
        i64::try_from(radius).ok().filter(|&radius| radius <= MAX_VALUE)
    }
}
