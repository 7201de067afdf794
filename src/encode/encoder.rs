//! Binds a model's variables to the engine's, for the code that posts constraints.

use rustc_hash::FxHashMap;

use super::deferral::Deferral;
use super::encoding::Encoding;
use super::equations::EquationPool;
use super::limits::Limits;
use super::orders::Orders;
use super::pair_variables::Pairs;
use super::shared_tables::{SharedTables, Tables};
use super::shared_terms::SharedTerms;
use crate::engine::{Atom, Cause, Conflict, Engine, IntVar, Lit, Store, View};
use crate::model::{Alias, Control, IntSet, Literal, Model, Var};
use crate::propagators::Operand;
use crate::propagators::System;
use crate::propagators::linear::{Difference, Overflow};
use crate::tuning::propagators::MAX_EAGER_CLAUSES;

/// Why posting stopped.
#[derive(Debug)]
pub(super) enum Halt {
    Unsatisfiable,
    /// The constraint is beyond what the solver can represent.
    Refused(&'static str),
}

impl From<Conflict> for Halt {
    fn from(_: Conflict) -> Self {
        Self::Unsatisfiable
    }
}

impl From<Overflow> for Halt {
    fn from(_: Overflow) -> Self {
        Self::Refused("its sum can exceed 2^124; give its variables tighter bounds")
    }
}

pub(super) type Encoded = Result<(), Halt>;

pub(super) struct Encoder<'a> {
    pub(super) engine: &'a mut Engine,
    pub(super) encoding: Encoding,
    pub(super) limits: Limits,
    pub(super) model: &'a Model,
    /// By root of an alias, once it has been asked for.
    roots: Vec<Option<Operand>>,
    /// The integers that mirror literals, for propagators that take integers.
    pub(super) mirrors: FxHashMap<Lit, IntVar>,
    /// Variables that the model does not have. Each is a function of those that it has.
    pub(super) auxiliaries: Vec<Operand>,
    pub(super) tables: Tables<'a>,
    pub(super) pairs: Pairs,
    pub(super) shared: SharedTerms,
    pub(super) deferral: Deferral,
    pub(super) equations: EquationPool,
    /// The partial sums of the cost.
    pub(super) partial_costs: Vec<IntVar>,
    pub(super) orders: Orders,
    /// The differences, which are posted as one graph at the end.
    pub(super) precedences: Vec<(Difference, Cause)>,
    pub(super) floats: System,
    pub(super) eager_clauses_left: usize,
}

impl<'a> Encoder<'a> {
    /// No domain of `model` may be empty.
    pub(super) fn new(
        engine: &'a mut Engine,
        model: &'a Model,
        tables: &'a SharedTables,
        encoding: Encoding,
        limits: Limits,
    ) -> Self {
        Self {
            engine,
            encoding,
            limits,
            model,
            roots: vec![None; model.domains.len()],
            mirrors: FxHashMap::default(),
            auxiliaries: Vec::new(),
            tables: Tables::new(tables),
            pairs: Pairs::default(),
            shared: SharedTerms::default(),
            deferral: Deferral::default(),
            equations: EquationPool::default(),
            partial_costs: Vec::new(),
            orders: Orders::default(),
            precedences: Vec::new(),
            floats: System::default(),
            eager_clauses_left: MAX_EAGER_CLAUSES,
        }
    }

    pub(super) fn store(&self) -> &Store {
        &self.engine.store
    }

    pub(super) fn operand(&mut self, var: Var) -> Operand {
        let Alias { root, scale, offset } = self.model.alias(var);
        let base = self.roots[root.index()].unwrap_or_else(|| self.create(self.model.domain(root)));
        self.roots[root.index()] = Some(base);
        // The root's domain was narrowed so that each of its aliases stays within its own.
        let map = |value: i64| value.wrapping_mul(scale).wrapping_add(offset);
        match base {
            _ if (scale, offset) == (1, 0) => base,
            Operand::Bool { lit, low, high } => {
                let (low, high) = (map(low), map(high));
                Operand::Bool {
                    lit: lit.negated_if(scale < 0),
                    low: low.min(high),
                    high: low.max(high),
                }
            }
            Operand::Int(view) if view.var() == IntVar::ZERO => {
                Operand::constant(map(view.offset()))
            }
            Operand::Int(view) => {
                let view = self.store().affine(view.var(), scale.into(), offset.into());
                Operand::Int(view.expect("an alias fits a view"))
            }
        }
    }

    /// The integer that rises with the cost.
    pub(super) fn cost(&mut self) -> Option<IntVar> {
        let Operand::Int(view) = self.operand(self.model.goal.objective()?) else { return None };
        Some(if self.model.goal.orient(1) > 0 { view.var() } else { -view.var() })
    }

    fn create(&mut self, domain: &IntSet) -> Operand {
        let (low, high) = domain.bounds().expect("no domain is empty");
        match domain.size() {
            1 => Operand::constant(low),
            2 => Operand::Bool { lit: self.engine.store.new_bool(), low, high },
            _ => {
                let var = self.engine.store.new_int(low, high).into();
                if domain.ranges().len() > 1 {
                    self.engine.store.restrict(var, domain.ranges()).expect("no domain is empty");
                }
                Operand::Int(var)
            }
        }
    }

    /// Makes `literal` another name for `atom`, if nothing stands for it yet.
    pub(super) fn define(&mut self, literal: Literal, atom: Atom) {
        let Alias { root, scale, .. } = self.model.alias(literal.var);
        let domain = self.model.domain(root);
        if let (None, 2, Some((low, high))) =
            (self.roots[root.index()], domain.size(), domain.bounds())
        {
            let lit = self.engine.store.lit(atom).negated_if(literal.positive == (scale < 0));
            self.roots[root.index()] = Some(Operand::Bool { lit, low, high });
        }
    }

    pub(super) fn lit(&mut self, literal: Literal) -> Lit {
        let atom = self.operand(literal.var).at_least(1);
        self.engine.store.lit(atom).negated_if(!literal.positive)
    }

    pub(super) fn view(&mut self, var: Var) -> Result<View, Halt> {
        let operand = self.operand(var);
        self.view_of(operand)
    }

    pub(super) fn operands(&mut self, vars: &[Var]) -> Vec<Operand> {
        vars.iter().map(|&var| self.operand(var)).collect()
    }

    pub(super) fn views(&mut self, vars: &[Var]) -> Result<Box<[View]>, Halt> {
        vars.iter().map(|&var| self.view(var)).collect()
    }

    pub(super) fn view_of(&mut self, operand: Operand) -> Result<View, Halt> {
        let (lit, low, high) = match (operand, operand.value(self.store())) {
            (_, Some(value)) => return Ok(View::constant(value)),
            (Operand::Int(view), _) => return Ok(view),
            (Operand::Bool { lit, low, high }, _) => (lit, low, high),
        };
        let step = i128::from(high) - i128::from(low);
        if u32::try_from(step).is_err() {
            let var = self.engine.store.new_int(low, high);
            self.engine.store.restrict(var.into(), &[(low, low), (high, high)])?;
            self.equivalent(lit.holds(), var.at_least(high))?;
            return Ok(var.into());
        }
        let mirror = self.mirror(lit.negated_if(lit.is_negated()))?;
        let (scale, offset) = if lit.is_negated() { (-step, high) } else { (step, low) };
        Ok(self.store().affine(mirror, scale, offset.into()).expect("both values are in range"))
    }

    /// An integer that is one if an open `lit` is true, and zero if it is false.
    pub(super) fn mirror(&mut self, lit: Lit) -> Result<IntVar, Halt> {
        if let Some(&mirror) = self.mirrors.get(&lit) {
            return Ok(mirror);
        }
        let store = &mut self.engine.store;
        let mirror = store.int_for(lit).unwrap_or_else(|| store.new_int(0, 1));
        self.equivalent(lit.holds(), mirror.at_least(1))?;
        self.mirrors.insert(lit, mirror);
        Ok(mirror)
    }

    pub(super) fn new_int(&mut self, min: i64, max: i64) -> View {
        let view = self.engine.store.new_int(min, max).into();
        self.auxiliaries.push(Operand::Int(view));
        view
    }

    pub(super) fn new_bool(&mut self) -> Lit {
        let lit = self.engine.store.new_bool();
        self.auxiliaries.push(Operand::Bool { lit, low: 0, high: 1 });
        lit
    }

    /// The literals under which a condition must hold, and under which it must not.
    pub(super) fn conditions(&mut self, control: Control) -> (Lit, Lit) {
        match control {
            Control::Always => (Lit::TRUE, Lit::FALSE),
            Control::If(literal) => (self.lit(literal), Lit::FALSE),
            Control::Iff(literal) => {
                let lit = self.lit(literal);
                (lit, !lit)
            }
        }
    }

    pub(super) fn require(&mut self, atom: Atom) -> Encoded {
        Ok(self.engine.require(atom)?)
    }

    pub(super) fn clause(
        &mut self,
        atoms: impl IntoIterator<Item = Atom, IntoIter: Clone>,
    ) -> Encoded {
        Ok(self.engine.add_clause(atoms)?)
    }

    pub(super) fn implies(&mut self, cause: Atom, effect: Atom) -> Encoded {
        self.clause([!cause, effect])
    }

    pub(super) fn equivalent(&mut self, left: Atom, right: Atom) -> Encoded {
        self.implies(left, right)?;
        self.implies(right, left)
    }

    /// Keeps only the values of `operand` that lie in `set`.
    pub(super) fn restrict(&mut self, operand: impl Into<Operand>, set: &IntSet) -> Encoded {
        match operand.into() {
            Operand::Int(view) => Ok(self.engine.store.restrict(view, set.ranges())?),
            operand @ Operand::Bool { low, high, .. } => {
                let mut excluded = [low, high].into_iter().filter(|&value| !set.contains(value));
                excluded.try_for_each(|value| self.require(!operand.equals(value)))
            }
        }
    }
}
