//! The linear programme of a [`System`], on a simplex that keeps its basis from node to node.

use super::interval::Interval;
use super::lp::{OFF, ROUGH_TOLERANCE, TOLERANCE, fix_if_negligible, solve_finely, usable};
use super::meter::Meter;
use super::real::Pace;
use super::row::{Row, Sense};
use super::system::System;
use crate::base::allowance;
use crate::engine::{Lit, Store};
use crate::lp::{Simplex, Status};

/// The only constraint on the objective, if that is an equation. Its terms serve as the costs.
#[derive(Clone, Copy)]
struct Definition {
    row: usize,
    column: usize,
    coefficient: f64,
    /// The multiple of the row that cancels the objective's column.
    times: f64,
}

impl Definition {
    fn find(system: &System) -> Option<Self> {
        let (sign, column) = system.objective?;
        let mut mentions = system.rows.iter().enumerate().flat_map(|(row, (_, sum))| {
            sum.terms.iter().filter(|term| term.1 == column).map(move |term| (row, term.0))
        });
        let (row, coefficient) = mentions.next().filter(|_| mentions.next().is_none())?;
        let (condition, equation) = &system.rows[row];
        let times = -sign / coefficient;
        let is_in_curve = (system.nonlinear.iter())
            .any(|curve| curve.result() == column || curve.arguments().contains(&column));
        let is_fit = *condition == Lit::TRUE
            && equation.sense == Sense::Equal
            && (times * equation.largest_coefficient()).is_finite();
        (is_fit && !is_in_curve).then_some(Self { row, column, coefficient, times })
    }
}

pub(super) struct Programme {
    /// Its rows are those of the system, and then the planes. It has no columns before a solve.
    simplex: Simplex,
    definition: Option<Definition>,
    /// Each with the index of its non-linear constraint.
    planes: Vec<(usize, Row)>,
    /// By column: the bounds that it keeps until an optimum strays beyond those of the node. Bounds
    /// that the rows imply would only add vertices, set off from the true ones by outward rounding.
    declared: Vec<Option<Interval>>,
}

impl Programme {
    /// Call it before the first propagation.
    pub(super) fn new(system: &System, store: &Store) -> Self {
        let definition = Definition::find(system);
        let declared = system.reals.iter().enumerate().map(|(column, real)| {
            let is_defined = definition.is_some_and(|definition| definition.column == column);
            let is_plain = real.is_float && system.pace == Pace::Coarse;
            (is_defined || is_plain).then(|| real.interval(store))
        });
        let declared = declared.collect();
        Self { simplex: Simplex::default(), definition, planes: Vec::new(), declared }
    }

    pub(super) fn simplex(&self) -> &Simplex {
        &self.simplex
    }

    /// By row of the simplex: the row, if it holds at this node.
    pub(super) fn rows<'a>(&'a self, system: &'a System, store: &Store) -> Vec<Option<&'a Row>> {
        let own =
            system.rows.iter().map(|(condition, row)| store.is_true(*condition).then_some(row));
        own.chain(self.planes.iter().map(|plane| Some(&plane.1))).collect()
    }

    fn build(&mut self, system: &System) {
        self.simplex = Simplex::default();
        let mut costs = vec![0.0; system.reals.len()];
        if let Some(Definition { row, column, times, .. }) = self.definition {
            let terms = system.rows[row].1.terms.iter().filter(|term| term.1 != column);
            terms.for_each(|&(factor, other)| costs[other] += times * factor);
        } else if let Some((sign, column)) = system.objective {
            costs[column] = sign;
        }
        for cost in costs {
            self.simplex.add_column(cost, 0.0, 0.0);
        }
        for row in system.rows.iter().map(|row| &row.1).chain(self.planes.iter().map(|row| &row.1))
        {
            self.simplex.add_row(&row.entries(), OFF.0, OFF.1);
        }
    }

    /// Replaces the planes of each constraint whose arguments have other bounds now.
    pub(super) fn renew_planes(&mut self, system: &System, meter: &mut Meter<'_>) {
        let mut is_current = vec![false; system.nonlinear.len()];
        for (index, plane) in &self.planes {
            let bounds = system.argument_bounds(&system.nonlinear[*index], meter);
            is_current[*index] = bounds.eq(plane.because.iter().copied());
        }
        let is_built = self.simplex.column_count() > 0;
        if is_built && self.planes.iter().any(|plane| !is_current[plane.0]) {
            let planes = self.planes.iter().map(|plane| is_current[plane.0]);
            let keep: Vec<bool> = system.rows.iter().map(|_| true).chain(planes).collect();
            self.simplex.retain_rows(&keep);
        }
        self.planes.retain(|plane| is_current[plane.0]);
        for index in (0..is_current.len()).filter(|&index| !is_current[index]) {
            for plane in system.planes(&system.nonlinear[index], meter) {
                if is_built {
                    self.simplex.add_row(&plane.entries(), OFF.0, OFF.1);
                }
                self.planes.push((index, plane));
            }
            meter.spend(300);
        }
    }

    /// The definition, while its row is left out and the objective is worked out from it.
    fn idle_definition(&self) -> Option<Definition> {
        self.definition.filter(|definition| self.declared[definition.column].is_some())
    }

    /// Without its limit, an objective that cannot be met still has an optimum to prove.
    fn bounds(system: &System, column: usize, mut range: Interval) -> (f64, f64) {
        if let Some((sign, _)) = system.objective.filter(|objective| objective.1 == column) {
            *(if sign > 0.0 { &mut range.max } else { &mut range.min }) = sign * f64::INFINITY;
        }
        usable(fix_if_negligible(range))
    }

    /// Each row gives way by this `part` of its allowance.
    fn load(&mut self, system: &System, part: f64, store: &Store) {
        let sides = |row: &Row| {
            let give = if part > 0.0 {
                part * allowance(row.excess(self.simplex.values()).1)
            } else {
                0.0
            };
            (row.sides().0 - give, row.sides().1 + give)
        };
        let rows = self.rows(system, store);
        let mut sides: Vec<_> = rows.into_iter().map(|row| row.map_or(OFF, sides)).collect();
        if let Some(definition) = self.idle_definition() {
            sides[definition.row] = OFF;
        }
        for (row, (lower, upper)) in sides.into_iter().enumerate() {
            self.simplex.set_row_bounds(row, lower, upper);
        }
        for (column, (real, declared)) in system.reals.iter().zip(&self.declared).enumerate() {
            let now = real.interval(store);
            let range = declared.filter(|_| now.width() > 0.0).unwrap_or(now);
            let (lower, upper) = Self::bounds(system, column, range);
            self.simplex.set_bounds(column, lower, upper);
        }
    }

    /// Solves it for the node, or until the objective is seen to exceed `cutoff`. Each row may be
    /// missed by this `part` of its allowance.
    pub(super) fn solve(
        &mut self,
        system: &System,
        cutoff: f64,
        part: f64,
        meter: &mut Meter<'_>,
    ) -> Status {
        let cutoff =
            cutoff + self.definition.map_or(0.0, |own| own.times * system.rows[own.row].1.rhs);
        let mut is_cold = self.simplex.column_count() == 0;
        let mut may_rebuild = !is_cold;
        loop {
            if is_cold {
                self.build(system);
            }
            self.load(system, part, meter);
            meter.spend(4 * (self.simplex.row_count() + self.simplex.column_count()));
            if std::mem::take(&mut is_cold) {
                self.simplex.set_tolerances(ROUGH_TOLERANCE, ROUGH_TOLERANCE);
                meter.solve(&mut self.simplex, cutoff);
            }
            let status = solve_finely(&mut self.simplex, cutoff, meter);
            match status {
                Status::Optimal if self.confine_strays(system, meter) => {}
                Status::Unbounded if self.declared.iter().any(Option::is_some) => {
                    self.declared.fill(None);
                }
                Status::Failed if std::mem::take(&mut may_rebuild) => is_cold = true,
                _ => return status,
            }
        }
    }

    /// From now on gives the node's bounds to each column that lies beyond them, if there is one.
    fn confine_strays(&mut self, system: &System, store: &Store) -> bool {
        let mut has_stray = false;
        for (column, value) in self.point(system).into_iter().enumerate() {
            let (lower, upper) = Self::bounds(system, column, system.reals[column].interval(store));
            if (lower - value).max(value - upper) > TOLERANCE * value.abs().max(1.0) {
                has_stray |= self.declared[column].take().is_some();
            }
        }
        has_stray
    }

    /// Works the last digits of the optimum out.
    pub(super) fn refine(&mut self, meter: &mut Meter<'_>) {
        meter.run(&mut self.simplex, Simplex::refine);
    }

    pub(super) fn point(&self, system: &System) -> Vec<f64> {
        let mut point = self.simplex.values().to_vec();
        if let Some(Definition { row, column, coefficient, .. }) = self.idle_definition() {
            point[column] = 0.0;
            point[column] = -system.rows[row].1.excess(&point).0 / coefficient;
        }
        point
    }

    /// By row: the multiple of it that, added to the objective, shows the optimum.
    pub(super) fn multipliers(&self) -> Vec<f64> {
        let mut multipliers: Vec<f64> = self.simplex.duals().iter().map(|dual| -dual).collect();
        if let Some(definition) = self.definition {
            multipliers[definition.row] += definition.times;
        }
        multipliers
    }

    /// By row: the multiple of it in a sum that shows that there is no point.
    pub(super) fn ray(&self) -> Vec<f64> {
        let mut multipliers = vec![0.0; self.simplex.row_count()];
        self.simplex.ray().iter().for_each(|&(row, dual)| multipliers[row] = -dual);
        multipliers
    }
}
