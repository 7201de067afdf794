//! Telling an onlooker each step of the search, in the model's terms.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::engine::{Atom, Entry, Lit, Statement, View};
use crate::model::{Bound, Fact, Model, Var};
use crate::propagators::Operand;

/// Each statement is given as what it says of the model's variables, the most direct first. That is
/// nothing if it is about a variable of the solver's own.
pub(crate) type Step = Entry<Vec<Fact>>;

pub(crate) trait Inspector: Send + Sync {
    /// Each explorer has a tree of its own.
    fn hear(&self, explorer: usize, steps: &[Step]);
}

impl fmt::Debug for dyn Inspector {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an inspector")
    }
}

/// The variables of the model that each variable of an engine stands for.
#[derive(Default)]
pub(super) struct Glossary {
    /// By index of an integer.
    integers: FxHashMap<usize, Vec<(Var, View)>>,
    /// What holds if a literal is true.
    literals: FxHashMap<Lit, Vec<Fact>>,
}

impl Glossary {
    pub(super) fn new(model: &Model, operands: &[Operand]) -> Self {
        let mut glossary = Self::default();
        for (var, &operand) in model.vars().zip(operands) {
            match operand {
                Operand::Int(view) => {
                    glossary.integers.entry(view.var().index()).or_default().push((var, view));
                }
                Operand::Bool { lit, low, high } => {
                    for (lit, value) in [(lit, high), (!lit, low)] {
                        let fact = Fact { var, bound: Bound::Equal, value };
                        glossary.literals.entry(lit).or_default().push(fact);
                    }
                }
            }
        }
        glossary
    }

    pub(super) fn translate(&self, statement: Statement) -> Vec<Fact> {
        let mut facts = Vec::new();
        for (place, &atom) in statement.iter().enumerate() {
            match atom {
                _ if place > 0 && atom == statement[0] => {}
                Atom::Lit(lit) => facts.extend(self.literals.get(&lit).into_iter().flatten()),
                Atom::Ge(int, _) | Atom::Eq(int, _) | Atom::Ne(int, _) => {
                    let views = self.integers.get(&int.index()).into_iter().flatten();
                    facts.extend(views.map(|&(var, view)| restate(atom, var, view)));
                }
            }
        }
        facts
    }
}

/// An atom on the integer under `view`, as a fact about `var`, which is that view.
fn restate(atom: Atom, var: Var, view: View) -> Fact {
    let lower_bound = |view: View| view.value_in(atom).saturating_add(view.scale() - 1);
    let (bound, value) = match atom {
        Atom::Ge(int, _) if int == view.var() => (Bound::AtLeast, lower_bound(view)),
        Atom::Ge(..) => (Bound::AtMost, lower_bound(-view).saturating_neg()),
        Atom::Ne(..) => (Bound::Unequal, view.value_in(atom)),
        _ => (Bound::Equal, view.value_in(atom)),
    };
    Fact { var, bound, value }
}
