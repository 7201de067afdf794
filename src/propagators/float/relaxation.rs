//! The linear relaxation of all the float constraints, which bounds the objective and refutes boxes
//! (Lebbah, Michel, Rueher, Daney and Merlet, *Efficient and safe global constraints for handling
//! numerical constraint systems*, 2005).

use std::rc::Rc;

use super::certificate::Claim;
use super::farkas::VAST;
use super::meter::Meter;
use super::newton::CLOSE_ENOUGH;
use super::programme::Programme;
use super::real::Real;
use super::rest::Rest;
use super::row_sum::Certificate;
use super::system::System;
use crate::base::allowance;
use crate::engine::{
    Atom, Context, Priority, Propagation, Propagator, Status, Store, Subscriptions, Wake,
};
use crate::lp;
use crate::tuning::propagators::{MAX_RELAXATION_REST, RELAXATION_PATIENCE};

/// The parts of their allowances by which rows give way, if rounding sets them against each other.
const GIVES: [f64; 2] = [1e-3, 0.2];
/// The part of its allowance by which a point may miss a plane.
const NEAR_PLANE: f64 = 1e-3;

/// An atom, and why it holds.
type Inference = (Atom, Certificate);

pub(crate) struct Relaxation {
    system: Rc<System>,
    programme: Programme,
    rest: Rest,
}

impl Relaxation {
    pub(crate) fn new(system: Rc<System>, store: &Store) -> Self {
        Self { programme: Programme::new(&system, store), system, rest: Rest::default() }
    }

    /// Whether the last optimum is still a point of the relaxation. With no curve to split at it,
    /// it may be moved into the bounds, as long as that does not make it cheaper.
    fn still_fits(&self, meter: &mut Meter<'_>) -> bool {
        let (system, relaxed) = (&self.system, self.system.relaxed.borrow());
        let Some(old) = relaxed.as_ref() else { return false };
        let nearest = |(real, &value): (&Real, &f64)| real.interval(meter).nearest(value);
        let point: Vec<f64> = system.reals.iter().zip(old).map(nearest).collect();
        let (may_move, part) = if system.nonlinear.is_empty() {
            let is_as_dear = |(sign, at): (f64, usize)| sign * point[at] >= sign * old[at];
            (system.objective.is_none_or(is_as_dear), CLOSE_ENOUGH)
        } else {
            (point == *old, NEAR_PLANE)
        };
        let mut steps = 2 * point.len() + system.rows.len();
        let rows = self.programme.rows(system, meter).into_iter().flatten();
        let fits = may_move
            && rows.inspect(|row| steps += row.terms.len()).all(|row| row.is_met(&point, part));
        meter.spend(steps);
        fits
    }

    /// What the relaxation proves, if it is worth the proof.
    fn prune(&mut self, meter: &mut Meter<'_>) -> Option<Inference> {
        let system = Rc::clone(&self.system);
        self.programme.renew_planes(&system, meter);
        if self.still_fits(meter) {
            return None;
        }
        let limit = self.system.cost().map_or(f64::INFINITY, |cost| cost.interval(meter).max);
        let mut status = self.programme.solve(&system, limit, 0.0, meter);
        if status == lp::Status::CutOff {
            let inference = self.bound(limit, false, meter);
            if inference.as_ref().is_some_and(|inference| inference.1.exceeds(limit)) {
                return inference;
            }
            status = self.programme.solve(&system, f64::INFINITY, 0.0, meter);
        }
        let was_infeasible = status == lp::Status::Infeasible;
        for give in GIVES {
            if status == lp::Status::Infeasible {
                if let Some(refutation) = self.refute_by_ray(meter) {
                    return Some(refutation);
                }
                status = self.programme.solve(&system, f64::INFINITY, give, meter);
            }
        }
        if status == lp::Status::Optimal {
            return self.use_optimum(limit, meter);
        }
        system.relaxed.replace(None);
        let has_point =
            status == lp::Status::Unbounded && !self.is_vast(&self.programme.point(&system), meter);
        (was_infeasible || !has_point && system.is_settled(meter)).then(|| self.refute(meter))?
    }

    fn is_vast(&self, point: &[f64], store: &Store) -> bool {
        let mut columns = point.iter().zip(&self.system.reals);
        columns.any(|(value, real)| value.abs() > VAST && !real.interval(store).is_bounded())
    }

    fn use_optimum(&mut self, limit: f64, meter: &mut Meter<'_>) -> Option<Inference> {
        let system = Rc::clone(&self.system);
        if self.system.is_settled(meter) {
            self.programme.refine(meter);
        }
        let point = self.programme.point(&system);
        let may_be_infeasible = self.is_vast(&point, meter);
        let value = system.objective.map(|(sign, column)| sign * point[column]);
        system.relaxed.replace(Some(point));
        if may_be_infeasible && let Some(refutation) = self.refute(meter) {
            return Some(refutation);
        }
        let (cost, value) = self.system.cost().zip(value)?;
        if value > limit {
            let inference = self.bound(limit, self.system.is_settled(meter), meter)?;
            // Where the rows leave a single point, rounding can make the duals vast.
            let is_short = inference.1.bound.value < limit;
            return is_short.then(|| self.refute(meter)).flatten().or(Some(inference));
        }
        let is_news = meter.level() == 0
            && value > cost.least(meter).value
            && cost.is_worth_raising(value, meter);
        is_news.then(|| self.bound(value - allowance(value.abs().max(1.0)), false, meter))?
    }

    /// The bound on the cost that the duals show. It aims to get above `wanted`.
    fn bound(&self, wanted: f64, is_thorough: bool, meter: &mut Meter<'_>) -> Option<Inference> {
        let (System { objective, reals, .. }, programme) = (&*self.system, &self.programme);
        let rows = &programme.rows(&self.system, meter);
        let claim = Claim { objective: *objective, wanted, rows, reals };
        let simplex = is_thorough.then(|| programme.simplex());
        let proof = claim.certify(programme.multipliers(), simplex, meter);
        Some((self.system.cost()?.at_least(proof.bound), proof))
    }

    fn refute_by_ray(&self, meter: &mut Meter<'_>) -> Option<Inference> {
        let rows = &self.programme.rows(&self.system, meter);
        let claim = Claim { objective: None, wanted: 0.0, rows, reals: &self.system.reals };
        let simplex = self.system.is_settled(meter).then(|| self.programme.simplex());
        let proof = claim.certify(self.programme.ray(), simplex, meter);
        proof.exceeds(0.0).then_some((Atom::FALSE, proof))
    }

    fn refute(&self, meter: &mut Meter<'_>) -> Option<Inference> {
        let rows: Vec<_> = self.programme.rows(&self.system, meter).into_iter().flatten().collect();
        Some((Atom::FALSE, self.system.refute(&rows, |_| true, meter)?))
    }
}

impl Propagator for Relaxation {
    fn subscribe(&self, subscriptions: &mut Subscriptions<'_>) {
        self.system.reals.iter().for_each(|real| subscriptions.int(real.view, Wake::Bounds));
        self.system.rows.iter().for_each(|row| subscriptions.boolean(row.0));
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Propagation {
        let is_needed = || self.system.is_settled(context);
        if self.system.is_waiting(context)
            || self.rest.skips(RELAXATION_PATIENCE, MAX_RELAXATION_REST, is_needed)
        {
            return Ok(Status::Fixpoint);
        }
        let system = Rc::clone(&self.system);
        if let Some((atom, certificate)) = self.prune(&mut system.meter(context)) {
            self.rest.misses /= 2;
            context.assert_with(atom, |_, because| because.extend(certificate.because))?;
        }
        Ok(Status::Fixpoint)
    }
}
