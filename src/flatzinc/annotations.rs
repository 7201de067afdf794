//! Annotations on variables and constraints.

use rustc_hash::FxHashSet;

use super::syntax::Expr;
use super::{Checked, Fault};
use crate::model::{AutomatonForm, IntSet, PairForm, Strength};

const STRENGTHS: [(&str, Strength); 8] = [
    ("domain", Strength::Domain),
    ("domain_propagation", Strength::Domain),
    ("bounds", Strength::Bounds),
    ("bounds_propagation", Strength::Bounds),
    ("boundsZ", Strength::Bounds),
    ("boundsR", Strength::Bounds),
    ("boundsD", Strength::Bounds),
    ("value_propagation", Strength::Value),
];

const FORMS: [(&str, AutomatonForm); 4] = [
    ("rustcp_paths", AutomatonForm::Paths),
    ("rustcp_exact_pairs", AutomatonForm::Steps(PairForm::Exact)),
    ("rustcp_approximate_pairs", AutomatonForm::Steps(PairForm::Approximate)),
    ("rustcp_separate_integers", AutomatonForm::Steps(PairForm::Separate)),
];

const NO_DELTAS: &str = "rustcp_no_deltas";
/// It says that the other constraints imply this one.
pub(super) const REDUNDANT: &str = "rustcp_redundant";

/// What the annotations on a constraint ask of its propagation.
#[derive(Clone, Copy, Default)]
pub(super) struct Hints {
    pub(super) strength: Strength,
    pub(super) form: Option<AutomatonForm>,
    pub(super) no_deltas: bool,
}

/// Notes that the compiler leaves for itself. They ask nothing of a solver.
const BOOKKEEPING: [&str; 17] = [
    "var_is_introduced",
    "is_defined_var",
    "defines_var",
    "is_reverse_map",
    "add_to_output",
    "array_check_form",
    "cache_result",
    "computed_domain",
    "constraint_name",
    "doc_comment",
    "domain_change_constraint",
    "empty_annotation",
    "expression_name",
    "maybe_partial",
    "no_cse",
    "no_output",
    "output_only",
];
const BOOKKEEPING_PREFIXES: [&str; 4] = ["ctx_", "mzn_", "promise_", "expression_name_"];

/// Placing a warning takes a pass over its statement, and nobody reads more than these.
const MAX_WARNINGS: usize = 100;

/// Interprets annotations, and warns about those that it cannot act on: once for each cause.
#[derive(Default)]
pub(super) struct Annotations {
    causes: FxHashSet<String>,
    unknown_names: FxHashSet<String>,
    /// About the item that was read last.
    pub(super) warnings: Vec<Fault>,
}

impl Annotations {
    /// If a declaration is to be printed, its index sets; a scalar has none.
    pub(super) fn output(&mut self, annotations: &[Expr]) -> Checked<Option<Vec<IntSet>>> {
        let mut output = None;
        for (name, arguments) in annotations.iter().filter_map(Expr::as_annotation) {
            match name {
                "output_var" => output = Some(Vec::new()),
                "output_array" => {
                    let sets = index_sets(arguments);
                    output = Some(sets.ok_or("`output_array` takes one array of ranges")?);
                }
                _ => self.ignore(name, "a declaration"),
            }
        }
        Ok(output)
    }

    pub(super) fn hints(&mut self, annotations: &[Expr]) -> Hints {
        let mut hints = Hints::default();
        for (name, _) in annotations.iter().filter_map(Expr::as_annotation) {
            // Annotations are unordered, so the strongest wins.
            hints.strength = hints.strength.max(find(&STRENGTHS, name).unwrap_or_default());
            hints.form = hints.form.or(find(&FORMS, name));
            hints.no_deltas |= name == NO_DELTAS;
            self.ignore(name, "a constraint");
        }
        hints
    }

    pub(super) fn ignore(&mut self, name: &str, item: &str) {
        let silent = BOOKKEEPING.contains(&name)
            || BOOKKEEPING_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
            || find(&STRENGTHS, name).is_some()
            || find(&FORMS, name).is_some()
            || [NO_DELTAS, REDUNDANT].contains(&name);
        if !silent && !self.unknown_names.contains(name) {
            self.unknown_names.insert(name.into());
            let cause = format!("ignoring the annotation `{name}`, which is unsupported on {item}");
            self.warn(cause.into(), |fault| fault.at_word(name));
        }
    }

    /// Keeps `fault` as a warning if its cause is new. Only then does it call `place`.
    pub(super) fn warn(&mut self, fault: Fault, place: impl FnOnce(Fault) -> Fault) {
        if self.causes.len() < MAX_WARNINGS && self.causes.insert(fault.cause().into()) {
            self.warnings.push(place(fault));
        }
    }
}

pub(super) fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

fn index_sets(arguments: &[Expr]) -> Option<Vec<IntSet>> {
    let [Expr::Array(sets)] = arguments else {
        return None;
    };
    let range = |set: &Expr| match set {
        Expr::Set(set) if set.ranges().len() <= 1 => Some(set.clone()),
        _ => None,
    };
    sets.iter().map(range).collect()
}
