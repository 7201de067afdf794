//! The integer solutions of linear equations, as a point and a basis that is reduced by the
//! algorithm of Lenstra, Lenstra and Lovász (1982).
//!
//! Floats only choose the steps. Each step is exact and can be undone in integers, so rounding can
//! make the basis worse, but not wrong. Whatever would overflow gives `None`.

use crate::presolve::draft::Infeasible;

/// Two neighbours are swapped if that shrinks the first to less than this share.
const LOVASZ: f64 = 0.99;
/// A little over a half, so that rounding cannot go on for ever.
const MAX_PROJECTION: f64 = 0.51;
const MAX_PASSES: usize = 100_000;

pub(super) type Vector = Vec<i128>;

/// The points `origin + sum(multiplier * vector)`, with an integer multiplier for each vector.
pub(super) struct Kernel {
    pub(super) origin: Vector,
    pub(super) basis: Vec<Vector>,
    /// By vector: its part that is orthogonal to those before it, and the square of its length.
    orthogonal: Vec<(Vec<f64>, f64)>,
    /// It gives up when these run out.
    pub(super) steps_left: u64,
}

impl Kernel {
    /// All integer points.
    pub(super) fn new(dimension: usize, steps_left: u64) -> Self {
        let unit = |axis| (0..dimension).map(|place| i128::from(place == axis)).collect();
        let basis = (0..dimension).map(unit).collect();
        Self { origin: vec![0; dimension], basis, orthogonal: Vec::new(), steps_left }
    }

    /// Keeps the points with `weights . point = rhs`, and moves the origin near to `centre`.
    pub(super) fn restrict(
        &mut self,
        weights: &[i128],
        rhs: i128,
        centre: &[i128],
    ) -> Option<Result<(), Infeasible>> {
        let missing = rhs.checked_sub(dot(weights, &self.origin)?)?;
        match self.split_off(weights)? {
            Some((vector, stride)) if missing % stride == 0 => {
                subtract(&mut self.origin, -(missing / stride), &vector)?;
            }
            None if missing == 0 => {}
            _ => return Some(Err(Infeasible)),
        }
        self.reduce()?;
        let mut offset = std::mem::take(&mut self.origin);
        subtract(&mut offset, 1, centre)?;
        self.shorten(&mut offset, self.basis.len())?;
        subtract(&mut offset, -1, centre)?;
        self.origin = offset;
        Some(Ok(()))
    }

    /// Runs Euclid's algorithm on the basis, until at most one vector changes the weighted sum.
    /// That one is taken out, and returned with the change.
    fn split_off(&mut self, weights: &[i128]) -> Option<Option<(Vector, i128)>> {
        loop {
            self.spend(self.basis.len())?;
            let strides: Vector =
                self.basis.iter().map(|vector| dot(weights, vector)).collect::<Option<_>>()?;
            let moving = || (0..strides.len()).filter(|&index| strides[index] != 0);
            let Some(pivot) = moving().min_by_key(|&index| strides[index].unsigned_abs()) else {
                return Some(None);
            };
            if moving().count() == 1 {
                return Some(Some((self.basis.remove(pivot), strides[pivot])));
            }
            let shortest = self.basis[pivot].clone();
            for index in moving().filter(|&index| index != pivot) {
                let times = strides[index].checked_div(strides[pivot])?;
                subtract(&mut self.basis[index], times, &shortest)?;
            }
        }
    }

    fn reduce(&mut self) -> Option<()> {
        self.orthogonal.clear();
        for _ in 0..MAX_PASSES {
            let next = self.orthogonal.len();
            let Some(mut vector) = self.basis.get(next).cloned() else { return Some(()) };
            self.shorten(&mut vector, next)?;
            let (mut part, mut overlap) = (to_floats(&vector), 0.0);
            for (axis, square) in &self.orthogonal {
                let share = float_dot(&part, axis) / square;
                part.iter_mut().zip(axis).for_each(|(value, step)| *value -= share * step);
                overlap = share * share * square;
            }
            self.basis[next] = vector;
            let square = float_dot(&part, &part);
            if self.orthogonal.pop_if(|last| square + overlap < LOVASZ * last.1).is_some() {
                self.basis.swap(next - 1, next);
            } else {
                self.orthogonal.push((part, square));
            }
        }
        None
    }

    /// Subtracts multiples of the first `count` vectors, by Babai's nearest plane method.
    fn shorten(&mut self, vector: &mut Vector, count: usize) -> Option<()> {
        // A long vector has too few digits as a float for one pass.
        for _ in 0..8 {
            self.spend(count + 1)?;
            let (mut floats, mut is_short) = (to_floats(vector), true);
            for (step, (axis, square)) in self.basis[..count].iter().zip(&self.orthogonal).rev() {
                let share = float_dot(&floats, axis) / square;
                if share.abs() > MAX_PROJECTION {
                    subtract(vector, share.round() as i128, step)?;
                    (floats, is_short) = (to_floats(vector), false);
                }
            }
            if is_short {
                break;
            }
        }
        Some(())
    }

    /// By vector: roughly the weights that give its multiplier from `point - origin`.
    pub(super) fn dual_basis(&self) -> Vec<Vec<f64>> {
        let mut duals: Vec<Vec<f64>> = vec![Vec::new(); self.basis.len()];
        for (index, (axis, square)) in self.orthogonal.iter().enumerate().rev() {
            let mut dual: Vec<f64> = axis.iter().map(|value| value / square).collect();
            for (vector, later) in self.basis.iter().zip(&duals).skip(index + 1) {
                let share = float_dot(&to_floats(vector), axis) / square;
                dual.iter_mut().zip(later).for_each(|(value, step)| *value -= share * step);
            }
            duals[index] = dual;
        }
        duals
    }

    /// Charges for so many operations on vectors.
    fn spend(&mut self, operations: usize) -> Option<()> {
        let steps = operations * (1 + self.origin.len() / 6);
        self.steps_left = self.steps_left.saturating_sub(steps as u64);
        (self.steps_left > 0).then_some(())
    }
}

pub(super) fn dot(left: &[i128], right: &[i128]) -> Option<i128> {
    left.iter().zip(right).try_fold(0_i128, |sum, (a, b)| sum.checked_add(a.checked_mul(*b)?))
}

fn subtract(vector: &mut [i128], times: i128, other: &[i128]) -> Option<()> {
    for (value, step) in vector.iter_mut().zip(other) {
        *value = value.checked_sub(times.checked_mul(*step)?)?;
    }
    Some(())
}

fn to_floats(vector: &[i128]) -> Vec<f64> {
    // The conversion from `i64` is a single instruction.
    let convert = |&value: &i128| i64::try_from(value).map_or_else(|_| value as f64, |v| v as f64);
    vector.iter().map(convert).collect()
}

fn float_dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}
