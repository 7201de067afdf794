//! Reads the relaxation's point at a node. A whole one is turned into decisions, since the
//! constraints that the relaxation leaves out must still be met.

use crate::engine::{Atom, Store};
use crate::propagators::Operand;
use crate::propagators::lp::{Column, Lp, Source, Verdict};
use crate::search::space::Space;

pub(crate) enum Reading<'a> {
    /// The relaxation has no optimum for this node.
    None,
    Fractional(&'a [Column]),
    /// The next decision towards a whole point, until all its columns are fixed.
    Whole(Option<Atom>),
}

#[derive(Default)]
pub(crate) struct Rounding {
    fractional: Vec<Column>,
    /// The decisions that are left, the first of them last, and the point that they are for.
    plan: Vec<Atom>,
    planned_point: Option<u64>,
}

impl Rounding {
    pub(crate) fn read(&mut self, space: &mut Space<'_>) -> Reading<'_> {
        let Some(shared) = space.lp.clone() else { return Reading::None };
        let lp = shared.borrow();
        if lp.verdict() != Verdict::Optimal {
            return Reading::None;
        }
        if self.planned_point != Some(lp.point_number()) {
            space.charge(lp.column_count() as u64 / 32);
            self.fractional.clear();
            self.fractional.extend(lp.fractional(&space.engine.store));
            if !self.fractional.is_empty() {
                return Reading::Fractional(&self.fractional);
            }
            self.planned_point = Some(lp.point_number());
            self.plan(lp.columns(), space);
            suggest_floats(&lp, space);
        }
        Reading::Whole(self.follow(space))
    }

    /// Plans to take each column to the whole number nearest its value. Zeros go last, since
    /// propagation brings most of them.
    pub(crate) fn plan(&mut self, columns: impl Iterator<Item = Column>, space: &mut Space<'_>) {
        let columns = columns.filter(|column| column.source.is_discrete());
        let (zeros, others): (Vec<_>, Vec<_>) =
            columns.partition(|column| column.value.abs() < 0.5);
        space.charge((zeros.len() + others.len()) as u64 / 8);
        self.plan.clear();
        for Column { source, value, .. } in zeros.into_iter().chain(others) {
            let whole = (value + 0.5).floor();
            self.plan.extend([source.at_most(whole), source.at_least(whole)]);
        }
    }

    /// The next decision of the plan that is still open.
    pub(crate) fn follow(&mut self, space: &Space<'_>) -> Option<Atom> {
        std::iter::from_fn(|| self.plan.pop()).find(|&atom| space.is_open(atom))
    }
}

/// Spares the floats a solve of their own, once the integers are fixed.
fn suggest_floats(lp: &Lp, space: &Space<'_>) {
    let Some(system) = &space.bindings.floats else { return };
    system.suggest(|var| {
        let (real, store) = (system.real(var), &space.engine.store);
        match lp.column_of(Operand::Int(real.view).subject(store)) {
            Some(Column { source: Source::Float(own), value, .. }) if real.is_float => {
                Some(if own.view == real.view { value } else { -value })
            }
            _ if real.is_float => Some(real.least(store).value).filter(|least| least.is_finite()),
            _ => Some(integer_value(space.bindings.operands[var], lp, store)),
        }
    });
}

fn integer_value(operand: Operand, lp: &Lp, store: &Store) -> f64 {
    let (min, max) = (operand.min(store), operand.max(store));
    match (operand, lp.column_of(operand.subject(store))) {
        (Operand::Int(view), Some(Column { value, .. })) => {
            let inner = if view.var().is_negated() { -value } else { value };
            inner.round() * view.scale() as f64 + view.offset() as f64
        }
        _ if lp.favours(operand.at_least(max), store) == Some(true) => max as f64,
        _ => min as f64,
    }
}
