//! Choosing the next variable from a list.

use std::cmp::Reverse;

use crate::engine::{Cell, Engine, Store, Subject};
use crate::model::VariableChoice;
use crate::propagators::Operand;

/// How much of a list of variables is known to be fixed.
pub(super) struct Prefix(Cell);

impl Prefix {
    pub(super) fn new(store: &mut Store) -> Self {
        Self(store.cells.add([0]))
    }

    /// The index of the first operand that is not fixed.
    #[inline]
    pub(super) fn first_open(&self, operands: &[Operand], store: &mut Store) -> Option<usize> {
        let start = store.cells.get(self.0) as usize;
        let skipped =
            operands[start..].iter().take_while(|operand| operand.is_fixed(store)).count();
        if skipped > 0 {
            store.cells.set(self.0, (start + skipped) as i64);
        }
        Some(start + skipped).filter(|&index| index < operands.len())
    }
}

/// How much of the search space a decision on each variable has removed, on average.
struct Impacts {
    averages: Vec<f64>,
    /// The variable of the last decision, and the logarithm of the space before it.
    pending: Option<(usize, f64)>,
}

impl Impacts {
    const NEWEST_WEIGHT: f64 = 0.25;

    /// Credits the last decision with having left a space of this logarithm.
    fn settle(&mut self, log_space: f64) {
        if let Some((index, before)) = self.pending.take() {
            let impact = 1.0 - (log_space - before).min(0.0).exp();
            self.averages[index] += Self::NEWEST_WEIGHT * (impact - self.averages[index]);
        }
    }
}

/// Variables to fix, and the order in which to take them.
pub(super) struct Phase {
    operands: Vec<Operand>,
    /// By operand: the number of constraints on it.
    degrees: Vec<u32>,
    choice: VariableChoice,
    fixed: Prefix,
    impacts: Impacts,
}

impl Phase {
    /// Each variable comes with its number of constraints.
    pub(super) fn new(
        vars: impl Iterator<Item = (Operand, u32)>,
        choice: VariableChoice,
        engine: &mut Engine,
    ) -> Self {
        let (operands, degrees): (Vec<_>, _) =
            vars.filter(|var| !var.0.is_fixed(&engine.store)).unzip();
        if choice == VariableChoice::DomWDeg {
            engine.count_failures();
        }
        // An untried variable counts as having full impact, so that each gets its turn.
        let averages = vec![1.0; if choice == VariableChoice::Impact { operands.len() } else { 0 }];
        let impacts = Impacts { averages, pending: None };
        Self { operands, degrees, choice, fixed: Prefix::new(&mut engine.store), impacts }
    }

    pub(super) fn after_failure(&mut self) {
        self.impacts.settle(f64::NEG_INFINITY);
    }

    /// The variable to branch on, unless all are fixed.
    #[inline]
    pub(super) fn select(&mut self, engine: &mut Engine) -> Option<Operand> {
        let first = self.fixed.first_open(&self.operands, &mut engine.store);
        let (engine, store) = (&*engine, &engine.store);
        let Some(first) = first else {
            self.impacts.settle(0.0);
            return None;
        };
        let index = match self.choice {
            VariableChoice::InputOrder => first,
            VariableChoice::FirstFail => self.least(first, store, |_, var| var.size(store)),
            VariableChoice::AntiFirstFail => {
                self.least(first, store, |_, var| Reverse(var.size(store)))
            }
            VariableChoice::Smallest => self.least(first, store, |_, var| var.min(store)),
            VariableChoice::Largest => self.least(first, store, |_, var| Reverse(var.max(store))),
            VariableChoice::Occurrence => {
                self.least(first, store, |index, _| Reverse(self.degrees[index]))
            }
            VariableChoice::MostConstrained => self
                .least(first, store, |index, var| (var.size(store), Reverse(self.degrees[index]))),
            VariableChoice::MaxRegret => self.least(first, store, |_, var| {
                let min = var.min(store);
                Reverse(var.next_value(store, min + 1).map(|next| next.abs_diff(min)))
            }),
            VariableChoice::DomWDeg => self.least(first, store, |index, var| {
                let failures = engine.failures(Subject::of(var.at_least(var.max(store)), store));
                var.size(store) as f64 / (f64::from(self.degrees[index]) + f64::from(failures))
            }),
            VariableChoice::Impact => {
                let log_space =
                    self.operands[first..].iter().map(|var| (var.size(store) as f64).ln()).sum();
                self.impacts.settle(log_space);
                let index = self.least(first, store, |index, _| -self.impacts.averages[index]);
                self.impacts.pending = Some((index, log_space));
                index
            }
        };
        Some(self.operands[index])
    }

    /// The earliest of the open operands with the least key. The one at `first` is open.
    #[inline]
    fn least<K: PartialOrd>(
        &self,
        first: usize,
        store: &Store,
        key: impl Fn(usize, Operand) -> K,
    ) -> usize {
        let mut best = (key(first, self.operands[first]), first);
        for (index, &operand) in self.operands.iter().enumerate().skip(first + 1) {
            if !operand.is_fixed(store) {
                let key = key(index, operand);
                if key < best.0 {
                    best = (key, index);
                }
            }
        }
        best.1
    }
}
