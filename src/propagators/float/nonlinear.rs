//! The constraints of the system that are not rows, and their linearisation at a point.

use super::curve::Curve;
use super::interval::Interval;
use super::row::{Row, Sense};

/// A constraint that is not linear.
#[derive(Debug)]
pub(crate) enum Nonlinear {
    Curve {
        curve: Curve,
        arguments: [usize; 2],
        result: usize,
    },
    /// The result is one of the members. Rows say that, times `sign`, it is at least each.
    Extremum {
        sign: f64,
        members: Vec<usize>,
        result: usize,
    },
}

impl Nonlinear {
    pub(super) fn arguments(&self) -> &[usize] {
        match self {
            Self::Curve { arguments, .. } => arguments,
            Self::Extremum { members, .. } => members,
        }
    }

    pub(super) fn result(&self) -> usize {
        let (Self::Curve { result, .. } | Self::Extremum { result, .. }) = *self;
        result
    }

    /// The equation on a step from `point` that would meet the constraint if it were linear, and
    /// the magnitude of the result.
    pub(super) fn tangent(&self, point: &[f64]) -> (Row, f64) {
        /// Stands in for the slope at a vertical tangent.
        const STEEP: Interval = Interval::new(-1e7, 1e7);
        let (mut terms, value, result) = match *self {
            Self::Curve { curve, arguments, result } => {
                let at = arguments.map(|column| Interval::point(point[column]));
                let slopes = curve.slopes(at).map(|slope| STEEP.nearest(slope.middle()));
                let value = curve.image(at).and_then(|value| Interval::point(value.middle())).min;
                (slopes.into_iter().zip(arguments).collect(), value, result)
            }
            Self::Extremum { sign, ref members, result } => {
                let order =
                    |a: &&usize, b: &&usize| (sign * point[**a]).total_cmp(&(sign * point[**b]));
                let best = *members.iter().max_by(order).expect("an extremum has a member");
                (vec![(1.0, best)], point[best], result)
            }
        };
        terms.push((-1.0, result));
        (Row::new(terms, Sense::Equal, point[result] - value), value.abs() + point[result].abs())
    }
}
