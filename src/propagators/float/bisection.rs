//! Spatial branching: the choice of an interval to bisect, by the violation at the relaxed optimum
//! (Belotti, Lee, Liberti, Margot and Wächter, *Branching and bounds tightening techniques for
//! non-convex MINLP*, 2009).

use super::curve::Curve;
use super::nonlinear::Nonlinear;
use super::row::Sense;
use super::system::System;
use crate::base::{Function, allowance, float_code};
use crate::engine::{Atom, Store};

impl System {
    /// Whether the search has nothing left to decide or split. Only the relaxation can refute that.
    pub(super) fn is_settled(&self, store: &Store) -> bool {
        !self.has_open_choice(store) && self.is_straight(store)
    }

    /// Whether no constraint is left that splitting would make more nearly linear.
    pub(crate) fn is_straight(&self, store: &Store) -> bool {
        self.nonlinear.iter().all(|constraint| self.halve_argument(constraint, store).is_none())
            || self.is_lost_to_underflow(store)
    }

    /// Whether a quotient, logarithm or strict comparison rests on values that have underflowed.
    /// No split would tell them apart.
    fn is_lost_to_underflow(&self, store: &Store) -> bool {
        let underflows = |column: usize| self.reals[column].underflows(store);
        self.poles.iter().copied().any(underflows)
            || self.rows.iter().any(|(condition, row)| {
                row.sense == Sense::Below
                    && row.rhs == 0.0
                    && store.is_true(*condition)
                    && row.terms.iter().all(|term| underflows(term.1))
            })
    }

    /// A decision that brings the relaxation closer to the constraint that it misses most.
    pub(crate) fn split(&self, store: &Store) -> Option<Atom> {
        if self.is_lost_to_underflow(store) {
            return None;
        }
        let point = self.starting_point(store);
        let candidate = |constraint: &Nonlinear| {
            let (tangent, magnitude) = constraint.tangent(&point);
            let miss = tangent.rhs.abs() / allowance(magnitude.max(1.0));
            let (column, half) = self.halve_argument(constraint, store)?;
            Some((if miss.is_nan() { f64::INFINITY } else { miss }, column, half))
        };
        let (_, column, half) =
            self.nonlinear.iter().filter_map(candidate).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let (real, range) = (self.reals[column], self.reals[column].interval(store));
        // The side with ordinary values comes first, and otherwise that of the relaxed optimum.
        let aim = if range.is_bounded() { point[column] } else { range.nearest(0.0) };
        Some(half.negated_if(float_code::of(aim) >= real.view.value_in(!half)))
    }

    /// The widest argument that can be split, and the decision for its lower part.
    fn halve_argument(&self, constraint: &Nonlinear, store: &Store) -> Option<(usize, Atom)> {
        let range = |column: usize| self.reals[column].interval(store);
        if let Nonlinear::Curve {
            curve: Curve::Unary(Function::Abs | Function::Power(..0.0)),
            arguments: [x, _],
            ..
        } = *constraint
            && range(x).min < 0.0
            && range(x).max > 0.0
        {
            return Some((x, self.reals[x].view.at_most(0)));
        }
        let width =
            |column: usize| range(column).width() / range(column).magnitude().clamp(1.0, 1e3);
        let halves = constraint
            .arguments()
            .iter()
            .filter_map(|&at| Some((at, self.reals[at].lower_half(store)?)));
        halves.max_by(|a, b| width(a.0).total_cmp(&width(b.0)))
    }
}
