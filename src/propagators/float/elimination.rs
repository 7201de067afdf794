//! Sparse Gaussian elimination in interval arithmetic (Alefeld and Herzberger, *Introduction to
//! Interval Computations*, 1983), for equations `sum(coefficient * unknown) = 0` that are nearly met.
//!
//! It picks an unknown for each equation, and widens it to an interval that holds an exact solution,
//! whatever values the coefficients have within theirs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::interval::Interval;

/// A pivot's term is at least this part of the largest, so that its unknown changes little.
const PIVOT_THRESHOLD: f64 = 0.05;
/// It gives up after this many operations for each coefficient, and some more.
const EFFORT: usize = 30;
const LEAST_EFFORT: usize = 200_000;

/// The unknowns in rising order, each with its coefficient.
pub(super) type Equation = Vec<(usize, Interval)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    /// The solution meets it exactly.
    Met,
    /// It follows from the others as far as its inexact coefficients, or theirs, can tell.
    Parallel,
    Unmet,
}

pub(super) struct Elimination {
    equations: Vec<Equation>,
    /// By equation: whether an inexact coefficient has gone into it, and its fate once it has one.
    is_inexact: Vec<bool>,
    fates: Vec<Option<Fate>>,
    /// By unknown: the equations that have had it.
    uses: Vec<Vec<usize>>,
    pub(super) operations: usize,
}

impl Elimination {
    pub(super) fn new(equations: Vec<Equation>, unknowns: usize) -> Self {
        let is_inexact = |equation: &Equation| equation.iter().any(|term| term.1.width() > 0.0);
        Self {
            is_inexact: equations.iter().map(is_inexact).collect(),
            fates: vec![None; equations.len()],
            uses: vec![Vec::new(); unknowns],
            operations: equations.iter().map(Vec::len).sum(),
            equations,
        }
    }

    /// Widens `values`, of which the last stays as it is, and returns each equation's fate.
    pub(super) fn solve(&mut self, values: &mut [Interval]) -> Option<Vec<Fate>> {
        let (limit, twins) = (LEAST_EFFORT + EFFORT * self.operations, self.twins());
        let (mut queue, mut pivots) = (BinaryHeap::new(), Vec::new());
        for (index, equation) in self.equations.iter().enumerate().filter(|it| twins[it.0] == it.0)
        {
            equation.iter().for_each(|term| self.uses[term.0].push(index));
            queue.push(Reverse((equation.len(), index)));
        }
        // The shortest equation and its rarest unknown make for little fill-in.
        while let Some(Reverse((length, index))) = queue.pop() {
            if self.fates[index].is_some() || length != self.equations[index].len() {
                continue;
            }
            let Some(pivot) = self.choose_pivot(index, values) else {
                self.fates[index] = Some(self.fate_without_pivot(index));
                continue;
            };
            self.fates[index] = Some(Fate::Met);
            pivots.push((index, pivot));
            for other in std::mem::take(&mut self.uses[pivot.0]) {
                if self.fates[other].is_none() && self.eliminate(other, index, pivot) {
                    queue.push(Reverse((self.equations[other].len(), other)));
                }
            }
            if self.operations > limit {
                return None;
            }
        }
        for (index, (unknown, coefficient)) in pivots.into_iter().rev() {
            let others = self.equations[index].iter().filter(|term| term.0 != unknown);
            let rest = others.fold(Interval::ZERO, |sum, term| sum + values[term.0] * term.1);
            values[unknown] = Some(-rest / coefficient).filter(|value| value.is_bounded())?;
        }
        twins.into_iter().map(|twin| self.fates[twin]).collect()
    }

    /// By equation: the first that is the same, or its negation, as the halves of a free variable
    /// are. Equal literals mean the same number, which intervals would forget.
    fn twins(&self) -> Vec<usize> {
        let mut firsts = FxHashMap::default();
        let first = |(index, equation): (usize, &Equation)| {
            let is_negated = equation.first().is_some_and(|term| term.1.max < 0.0);
            let bits = |&(unknown, value): &(usize, Interval)| {
                let value = if is_negated { -value } else { value };
                (unknown, value.min.to_bits(), value.max.to_bits())
            };
            *firsts.entry(equation.iter().map(bits).collect::<Vec<_>>()).or_insert(index)
        };
        self.equations.iter().enumerate().map(first).collect()
    }

    fn choose_pivot(&self, index: usize, values: &[Interval]) -> Option<(usize, Interval)> {
        let terms = self.equations[index].iter().copied();
        let candidates = terms.filter(|term| term.0 + 1 < values.len() && !term.1.contains(0.0));
        let size = |term: &(usize, Interval)| term.1.abs().min * values[term.0].magnitude();
        let least =
            PIVOT_THRESHOLD * candidates.clone().map(|term| size(&term)).fold(0.0, f64::max);
        candidates.filter(|term| size(term) >= least).min_by_key(|term| self.uses[term.0].len())
    }

    fn fate_without_pivot(&self, index: usize) -> Fate {
        match &self.equations[index][..] {
            [] => Fate::Met,
            rest if self.is_inexact[index] && rest.iter().all(|term| term.1.contains(0.0)) => {
                Fate::Parallel
            }
            _ => Fate::Unmet,
        }
    }

    /// Takes the pivot's unknown out of the equation `target`, and says whether it had it.
    fn eliminate(&mut self, target: usize, source: usize, pivot: (usize, Interval)) -> bool {
        let (old, added) = (&self.equations[target], &self.equations[source]);
        let Ok(place) = old.binary_search_by_key(&pivot.0, |term| term.0) else { return false };
        let (own, ratio) = (old[place].1, old[place].1 / pivot.1);
        // Whole numbers stay exact if nothing is divided.
        let is_rounded = own.width() == 0.0 && pivot.1.width() == 0.0 && ratio.width() > 0.0;
        let (keep, add) = if is_rounded { (pivot.1, -own) } else { (Interval::ONE, -ratio) };
        let mut old = old.iter().map(|&(unknown, value)| (unknown, keep * value)).peekable();
        let mut new = Vec::with_capacity(old.len() + added.len());
        for &(unknown, value) in added {
            new.extend(std::iter::from_fn(|| old.next_if(|term| term.0 < unknown)));
            let before = old.next_if(|term| term.0 == unknown).map(|term| term.1);
            let after = before.unwrap_or(Interval::ZERO) + add * value;
            if unknown != pivot.0 && after != Interval::ZERO {
                new.push((unknown, after));
                self.uses[unknown].extend(before.is_none().then_some(target));
            }
        }
        new.extend(old);
        self.operations += new.len() + added.len();
        self.equations[target] = new;
        self.is_inexact[target] |= self.is_inexact[source];
        true
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::testing::case_count;

    fn equation(coefficients: &[f64]) -> Equation {
        let terms = coefficients.iter().enumerate().filter(|term| *term.1 != 0.0);
        terms.map(|(unknown, &value)| (unknown, Interval::literal(value))).collect()
    }

    /// A triangular system with its equations mixed has just one solution, which is known.
    #[test]
    fn the_exact_solution_is_enclosed_tightly() {
        for seed in 0..case_count() / 5 {
            let mut rng = Rng::with_seed(seed);
            let count = rng.usize(1..8);
            let exact: Vec<f64> = (0..count).map(|_| f64::from(rng.i32(1..50))).collect();
            let mut rows: Vec<Vec<f64>> = Vec::new();
            for diagonal in 0..count {
                let mut row = vec![0.0; count + 1];
                row[..diagonal].fill_with(|| f64::from(rng.i32(-2..=2)));
                row[diagonal] = f64::from(rng.i32(1..8));
                row[count] = -row.iter().zip(&exact).map(|(a, b)| a * b).sum::<f64>();
                rows.push(row);
            }
            for index in (1..count).filter(|_| rng.bool()) {
                (0..=count).for_each(|at| rows[index - 1][at] += 3.0 * rows[index][at]);
            }
            let near = exact.iter().map(|value| value + 1e-7).chain([1.0]);
            let mut values: Vec<Interval> = near.map(Interval::point).collect();
            let equations = rows.iter().map(|row| equation(row)).collect();
            let fates = Elimination::new(equations, count + 1).solve(&mut values);
            assert_eq!(fates, Some(vec![Fate::Met; count]), "seed {seed}");
            for (value, &exact) in values.iter().zip(&exact) {
                assert!(value.contains(exact) && value.width() < 1e-8, "seed {seed}: {values:?}");
            }
        }
    }

    #[test]
    fn a_dependent_equation_is_met_only_if_it_surely_follows() {
        let fate = |first: [f64; 3], second: [f64; 3]| {
            let mut elimination = Elimination::new(vec![equation(&first), equation(&second)], 3);
            elimination.solve(&mut [Interval::ONE; 3]).unwrap()[1]
        };
        assert_eq!(fate([3.0, 6.0, -9.0], [7.0, 14.0, -21.0]), Fate::Met);
        assert_eq!(fate([0.1, 0.2, -0.3], [-0.1, -0.2, 0.3]), Fate::Met);
        assert_eq!(fate([0.1, 0.2, -0.3], [0.3, 0.6, -0.9]), Fate::Parallel);
        assert_eq!(fate([3.0, 6.0, -9.0], [7.0, 14.0, -20.0]), Fate::Unmet);
    }
}
