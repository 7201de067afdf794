//! The linear relaxation of all the float constraints, which bounds the objective and refutes boxes
//! (Lebbah, Michel, Rueher, Daney and Merlet, *Efficient and safe global constraints for handling
//! numerical constraint systems*, 2005).

use std::rc::Rc;

use super::certificate::{Certificate, certify};
use super::envelope::planes;
use super::interval::Interval;
use super::lp::{Failure, LinearProgramme, Row, Sense, fix_if_negligible};
use super::nonlinear::Nonlinear;
use super::rest::Rest;
use super::system::System;
use crate::base::allowance;
use crate::engine::{
    Atom, Context, Priority, Propagation, Propagator, Status, Store, Subscriptions, Wake,
};
use crate::tuning::propagators::{MAX_RELAXATION_REST, RELAXATION_PATIENCE};

/// Rows that meet only this far out may be parallel rows, set askew by the rounding of literals.
const VAST: f64 = 1e11;

pub(crate) struct Relaxation {
    system: Rc<System>,
    rest: Rest,
}

impl Relaxation {
    pub(crate) fn new(system: Rc<System>) -> Self {
        Self { system, rest: Rest::default() }
    }

    /// An atom that the relaxation proves, if it is worth the proof.
    fn prune(&self, store: &Store) -> Option<(Atom, Certificate)> {
        let (system, reals) = (&self.system, &self.system.reals);
        let rows = system.relax(store);
        let mut bounds: Vec<Interval> = reals.iter().map(|real| real.interval(store)).collect();
        let fits = |point: &Vec<f64>| {
            let is_inside = |(&value, range): (&f64, &Interval)| range.contains(value);
            let is_cheap = system
                .objective
                .is_none_or(|(sign, at)| sign * point[at] <= sign * bounds[at].nearest(point[at]));
            (system.nonlinear.is_empty() && is_cheap || point.iter().zip(&bounds).all(is_inside))
                && meets(point, &rows, &bounds)
        };
        if system.relaxed.borrow().as_ref().is_some_and(fits) {
            return None;
        }
        let mut costs = vec![0.0; reals.len()];
        if let Some((sign, column)) = system.objective {
            costs[column] = sign;
            // Without its limit, an objective that cannot be met still has an optimum to prove.
            let Interval { min, max } = &mut bounds[column];
            *(if sign > 0.0 { max } else { min }) = sign * f64::INFINITY;
        }
        let bounds = bounds.into_iter().map(fix_if_negligible).collect();
        let programme = LinearProgramme { costs, bounds, rows: &rows };
        let optimum = programme.solve();
        system.relaxed.replace(optimum.clone().ok());
        let may_be_infeasible = match &optimum {
            Ok(point) => point
                .iter()
                .zip(reals)
                .any(|(value, real)| value.abs() > VAST && !real.interval(store).is_bounded()),
            Err(Failure::Infeasible) => true,
            Err(Failure::Other) => system.is_last_resort(store),
        };
        if may_be_infeasible && let Some(certificate) = system.refute(&rows, |_| true, store) {
            return Some((Atom::FALSE, certificate));
        }
        let (point, (sign, column)) = optimum.ok().zip(system.objective)?;
        let cost = if sign > 0.0 { reals[column] } else { -reals[column] };
        let (value, range) = (sign * point[column], cost.interval(store));
        let is_news =
            store.level() == 0 && value > range.min && cost.is_worth_raising(value, store);
        let multipliers = (value > range.max || is_news).then(|| programme.multipliers())?;
        let wanted = (value - allowance(value.abs().max(1.0))).min(range.max);
        let certificate = (multipliers.ok())
            .map(|times| certify(system.objective, wanted, &rows, &times, reals, store));
        // Where the rows leave a single point, rounding can make the dual unbounded.
        if value > range.max
            && certificate.as_ref().is_none_or(|proof| proof.bound.value < range.max)
            && let Some(refutation) = system.refute(&rows, |_| true, store)
        {
            return Some((Atom::FALSE, refutation));
        }
        certificate.map(|proof| (cost.at_least(proof.bound), proof))
    }
}

fn meets(point: &[f64], rows: &[Row], bounds: &[Interval]) -> bool {
    let point: Vec<f64> = point.iter().zip(bounds).map(|(&at, range)| range.nearest(at)).collect();
    let holds = |row: &Row| {
        let (excess, magnitude) = row.excess(&point);
        (if row.sense == Sense::Equal { excess.abs() } else { excess })
            <= 1e-3 * allowance(magnitude)
    };
    rows.iter().all(holds)
}

impl System {
    /// Rows that every solution within the present bounds meets.
    fn relax(&self, store: &Store) -> Vec<Row> {
        let mut rows: Vec<Row> = self.linear_rows(store).collect();
        let range = |column: usize| self.reals[column].interval(store).loosened();
        for constraint in &self.nonlinear {
            let first = rows.len();
            match *constraint {
                Nonlinear::Curve { curve, arguments: [x, y], result } => {
                    let curve = curve.given(self.reals[y].interval(store));
                    rows.extend(planes(curve, [x, y].map(range)).into_iter().map(|plane| {
                        let terms = [(1.0, result), (-plane.slopes[0], x), (-plane.slopes[1], y)];
                        let terms = terms.into_iter().filter(|term| term.0 != 0.0);
                        let terms = terms.map(|(factor, column)| (plane.sign * factor, column));
                        Row::new(terms.collect(), Sense::AtMost, plane.limit)
                    }));
                }
                Nonlinear::Extremum { sign, ref members, result } => {
                    let signed = |column: usize| Interval::point(sign) * range(column);
                    let floor = members
                        .iter()
                        .map(|&member| signed(member).min)
                        .fold(f64::NEG_INFINITY, f64::max);
                    let mut rivals = members.iter().filter(|&&member| signed(member).max >= floor);
                    if let (Some(&only), None) = (rivals.next(), rivals.next()) {
                        rows.push(Row::new(
                            vec![(sign, result), (-sign, only)],
                            Sense::AtMost,
                            0.0,
                        ));
                    }
                }
            }
            let bounds =
                constraint.arguments().iter().flat_map(|&column| self.reals[column].bounds(store));
            rows[first..].iter_mut().for_each(|row| row.because.extend(bounds.clone()));
        }
        rows
    }

    /// Whether the search has nothing left to decide or split. Nothing else can refute such a node.
    fn is_last_resort(&self, store: &Store) -> bool {
        !self.has_open_choice(store) && self.is_straight(store)
    }

    /// Shows that the rows cannot all hold, by how far the elastic ones would have to give.
    fn refute(
        &self,
        rows: &[Row],
        is_elastic: impl Fn(&Row) -> bool,
        store: &Store,
    ) -> Option<Certificate> {
        let bounds: Vec<Interval> = self.reals.iter().map(|real| real.interval(store)).collect();
        // The multipliers are only a hint, so they may come from a smaller box.
        let near = |bounds: &Interval| bounds.intersect(Interval::new(-VAST, VAST));
        let near: Vec<Interval> = bounds.iter().map(near).collect();
        let differs = near != bounds && !near.iter().any(|bounds| bounds.is_empty());
        let mut boxes = [Some(bounds), differs.then_some(near)].into_iter().flatten();
        boxes.find_map(|bounds| self.farkas_certificate(rows, &is_elastic, bounds, store))
    }

    fn farkas_certificate(
        &self,
        rows: &[Row],
        is_elastic: impl Fn(&Row) -> bool,
        mut bounds: Vec<Interval>,
        store: &Store,
    ) -> Option<Certificate> {
        let give = self.reals.len();
        bounds.push(Interval::new(-1.0, f64::INFINITY));
        let halves: Vec<Vec<Row>> = rows.iter().map(Row::halves).collect();
        let mut elastic = halves.concat();
        elastic
            .iter_mut()
            .filter(|row| is_elastic(row))
            .for_each(|row| row.terms.push((-1.0, give)));
        let programme = LinearProgramme {
            costs: (0..=give).map(|column| f64::from(column == give)).collect(),
            bounds,
            rows: &elastic,
        };
        let mut parts = programme.multipliers().ok()?.into_iter();
        let net =
            |halves: &Vec<Row>| parts.by_ref().take(halves.len()).reduce(|up, down| up - down);
        let multipliers: Vec<f64> = halves.iter().filter_map(net).collect();
        // A tie is proven only by exact arithmetic, and small whole multiples often give that.
        let unit = multipliers
            .iter()
            .map(|times| times.abs())
            .filter(|&times| times > 1e-9)
            .fold(f64::MAX, f64::min);
        let whole = multipliers.iter().map(|times| (times / unit * 5_040.0).round()).collect();
        let certificates = [multipliers, whole]
            .into_iter()
            .map(|times| certify(None, 0.0, rows, &times, &self.reals, store));
        certificates.into_iter().find(Certificate::is_contradiction)
    }

    /// Whether it can be shown that the strict inequalities cannot all be strict.
    pub(crate) fn has_only_ties(&self, store: &Store) -> bool {
        let mut rows = self.relax(store);
        for (column, &real) in self.reals.iter().enumerate() {
            for (sign, bound) in [(-1.0, real.least(store)), (1.0, (-real).least(store))] {
                if bound.is_open && bound.value.is_finite() {
                    rows.push(Row::new(vec![(sign, column)], Sense::Below, -bound.value));
                }
            }
        }
        self.refute(&rows, |row| row.sense == Sense::Below, store).is_some()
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
        let is_needed = || self.system.is_last_resort(context);
        if self.system.is_waiting(context)
            || self.rest.skips(RELAXATION_PATIENCE, MAX_RELAXATION_REST, is_needed)
        {
            return Ok(Status::Fixpoint);
        }
        context.charge(500 * (self.system.reals.len() + self.system.rows.len()));
        if let Some((atom, certificate)) = self.prune(context) {
            self.rest.misses /= 2;
            context.assert_with(atom, |_, because| because.extend(certificate.because))?;
        }
        Ok(Status::Fixpoint)
    }
}
