//! Finds the columns that stand for a model's variables and for statements about them.

use std::collections::BTreeMap;
use std::ops::{Deref, DerefMut};

use rustc_hash::FxHashMap;

use super::matrix::Matrix;
use super::sum::Sum;
use crate::encode::Bindings;
use crate::engine::{Atom, IntVar, Store};
use crate::model::{Control, Literal, Model, Var};
use crate::propagators::Operand;
use crate::propagators::lp::{Range, Source};

/// No wider domain gets a column for each value.
const MAX_VALUES: u64 = 2_000;

/// How much of a model goes into its relaxation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Sums and globals, but no clauses and no big-M rows on integers.
    Light,
    Full,
}

impl Detail {
    /// The number of terms past which only sums are added.
    fn max_entries(self) -> usize {
        match self {
            Self::Light => 200_000,
            Self::Full => 1_000_000,
        }
    }
}

/// What stands for one integer of the engine, and for its atoms.
#[derive(Default)]
pub(super) struct Encoding {
    pub(super) column: Option<usize>,
    pub(super) equal: BTreeMap<i64, Sum>,
    pub(super) at_least: BTreeMap<i64, Sum>,
}

/// Values, each with a 0-1 expression, of which exactly one holds.
pub(super) type Cases = Vec<(i64, Sum)>;

pub(super) struct Builder<'a> {
    pub(super) matrix: Matrix,
    pub(super) model: &'a Model,
    pub(super) store: &'a Store,
    bindings: &'a Bindings,
    pub(super) detail: Detail,
    /// By positive variable.
    pub(super) encodings: BTreeMap<IntVar, Encoding>,
    /// The Booleans that stand for themselves, as positive atoms.
    booleans: FxHashMap<Atom, Sum>,
    pub(super) floats: FxHashMap<Var, Sum>,
    /// Variables that take the value of whichever case holds.
    pub(super) choices: Vec<(Operand, Cases)>,
    /// The cells of the tables so far.
    pub(super) cells_read: usize,
}

impl<'a> Builder<'a> {
    pub(super) fn new(
        model: &'a Model,
        bindings: &'a Bindings,
        store: &'a Store,
        detail: Detail,
    ) -> Self {
        Self {
            matrix: Matrix::default(),
            model,
            store,
            bindings,
            detail,
            encodings: BTreeMap::new(),
            booleans: FxHashMap::default(),
            floats: FxHashMap::default(),
            choices: Vec::new(),
            cells_read: 0,
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.detail == Detail::Full
    }

    /// Whether one constraint may add about this many terms.
    pub(super) fn has_room(&self, entries: u64) -> bool {
        let left = self.detail.max_entries().saturating_sub(self.entries + self.ranges.len());
        entries <= left as u64 / 2
    }

    pub(super) fn operand(&self, var: Var) -> Operand {
        self.bindings.operands[var.index()]
    }

    pub(super) fn size(&self, var: Var) -> u64 {
        self.operand(var).size(self.store)
    }

    /// What stands for a variable in the engine, as a column would.
    pub(super) fn float_source(&self, var: Var) -> Source {
        Source::Float(self.bindings.floats.as_ref().expect("there is a float").real(var.index()))
    }

    pub(super) fn add_source(&mut self, source: Source) -> usize {
        let [min, max] = source.bounds(self.store).expect("the engine has it");
        self.add_column(source, Range { min, max, is_integer: source.is_discrete() })
    }

    /// The value of an integer or a float.
    pub(super) fn var(&mut self, var: Var) -> Sum {
        if !self.model.is_float(var) {
            return self.value(self.operand(var));
        }
        if !self.floats.contains_key(&var) {
            let sum = match self.float_source(var).bounds(self.store) {
                Some([min, max]) if min == max && min.fract() == 0.0 && min.abs() < 1e15 => {
                    Sum::constant(min as i64)
                }
                _ => Sum::column(self.add_source(self.float_source(var))),
            };
            self.floats.insert(var, sum);
        }
        self.floats[&var].clone()
    }

    pub(super) fn vars(&mut self, vars: &[Var]) -> Vec<Sum> {
        vars.iter().map(|&var| self.var(var)).collect()
    }

    pub(super) fn value(&mut self, operand: Operand) -> Sum {
        let (min, max) = (operand.min(self.store), operand.max(self.store));
        match operand {
            Operand::Int(view) if operand.size(self.store) > 2 => {
                let (var, sign) =
                    (view.var().positive(), if view.var().is_negated() { -1 } else { 1 });
                let known = self.encodings.get(&var).and_then(|encoding| encoding.column);
                let column = known.unwrap_or_else(|| self.add_source(Source::Int(var)));
                self.encodings.entry(var).or_default().column = Some(column);
                Sum::column(column) * (sign * i128::from(view.scale())) + i128::from(view.offset())
            }
            _ if min == max => Sum::constant(min),
            _ => {
                let step = i128::from(max) - i128::from(min);
                self.atom(operand.at_least(max)) * step + i128::from(min)
            }
        }
    }

    /// One if `atom` holds, and otherwise zero.
    pub(super) fn atom(&mut self, atom: Atom) -> Sum {
        self.atom_or(atom, None).0
    }

    /// Makes the 0-1 `sum` stand for `atom`, or equal what already does.
    pub(super) fn identify(&mut self, atom: Atom, sum: Sum) {
        if let (known, false) = self.atom_or(atom, Some(&sum)) {
            self.equal(known, sum);
        }
    }

    /// What stands for `atom`, and whether that is new. If so it is `fallback`, or else a column.
    fn atom_or(&mut self, atom: Atom, fallback: Option<&Sum>) -> (Sum, bool) {
        if self.store.entails(atom) || self.store.entails(!atom) {
            return (Sum::constant(self.store.entails(atom)), false);
        }
        let (key, is_negated) = canonical(atom, self.store);
        let orient = |sum: Sum| if is_negated { sum.complement() } else { sum };
        let matrix = &mut self.matrix;
        let mut is_new = false;
        let create = || {
            is_new = true;
            fallback.cloned().map(orient).unwrap_or_else(|| {
                let range = Range { min: 0.0, max: 1.0, is_integer: true };
                Sum::column(matrix.add_column(Source::Atom(key), range))
            })
        };
        let sum = match key {
            Atom::Eq(var, value) => {
                self.encodings.entry(var).or_default().equal.entry(value).or_insert_with(create)
            }
            Atom::Ge(var, value) => {
                self.encodings.entry(var).or_default().at_least.entry(value).or_insert_with(create)
            }
            _ => self.booleans.entry(key).or_insert_with(create),
        };
        (orient(sum.clone()), is_new)
    }

    pub(super) fn holds(&self, literal: Literal) -> Atom {
        self.operand(literal.var).at_least(1).negated_if(!literal.positive)
    }

    pub(super) fn literal(&mut self, literal: Literal) -> Sum {
        self.atom(self.holds(literal))
    }

    /// One if `var` takes `value`.
    pub(super) fn takes(&mut self, var: Var, value: i64) -> Sum {
        self.atom(self.operand(var).equals(value))
    }

    /// The 0-1 expressions under which a condition must hold, and under which it must not.
    pub(super) fn conditions(&mut self, control: Control) -> (Sum, Sum) {
        match control {
            Control::Always => (Sum::constant(1), Sum::default()),
            Control::If(literal) => (self.literal(literal), Sum::default()),
            Control::Iff(literal) => (self.literal(literal), self.literal(!literal)),
        }
    }

    /// Whether all of `vars` may get a column for each value.
    pub(super) fn can_encode(&self, vars: &[Var]) -> bool {
        vars.iter().all(|&var| self.size(var) <= MAX_VALUES)
            && self.has_room(3 * vars.iter().map(|&var| self.size(var)).sum::<u64>())
    }

    /// Whether it has a column for each of more than two values.
    pub(super) fn is_encoded(&self, operand: Operand) -> bool {
        let Operand::Int(view) = operand else { return false };
        let encoding = self.encodings.get(&view.var().positive());
        encoding.is_some_and(|encoding| encoding.equal.len() as u64 == operand.size(self.store))
    }

    /// The value encoding of a variable that [can have one](Self::can_encode).
    pub(super) fn encode(&mut self, var: Var) -> Cases {
        let values = self.operand(var).values(self.store);
        values.map(|value| (value, self.takes(var, value))).collect()
    }

    /// Says that `var` has the value of whichever of the `cases` holds.
    pub(super) fn choose(&mut self, var: Var, cases: Cases) {
        self.choices.push((self.operand(var), cases));
    }
}

/// One of the atoms that mean the same as an open `atom` or its negation, and whether it is that.
pub(super) fn canonical(atom: Atom, store: &Store) -> (Atom, bool) {
    let negation = |atom: Atom| {
        let (key, is_negated) = canonical(!atom, store);
        (key, !is_negated)
    };
    match store.plain(atom) {
        atom @ Atom::Lit(lit) if lit.is_negated() => negation(atom),
        atom @ Atom::Ge(var, _) if var.is_negated() => negation(atom),
        atom @ Atom::Ne(..) => negation(atom),
        Atom::Ge(var, value) => {
            let (min, max) = (store.min(var), store.max(var));
            match store.next_value(var, value) {
                Some(next) if next == max => (var.equals(max), false),
                next if next == store.next_value(var, min + 1) => (var.equals(min), true),
                next => (var.at_least(next.unwrap_or(value)), false),
            }
        }
        Atom::Eq(var, value) if store.size(var) == 2 => {
            (var.equals(store.max(var)), value != store.max(var))
        }
        atom => (atom, false),
    }
}

impl Deref for Builder<'_> {
    type Target = Matrix;

    fn deref(&self) -> &Matrix {
        &self.matrix
    }
}

impl DerefMut for Builder<'_> {
    fn deref_mut(&mut self) -> &mut Matrix {
        &mut self.matrix
    }
}
