//! Annotations on variables, constraints and the solve item.

use rustc_hash::FxHashSet;

use super::Checked;
use super::scope::{Scope, Sort};
use super::syntax::Expr;
use crate::model::{
    AutomatonForm, IntSet, PairForm, SearchPhase, Strength, ValueChoice, VariableChoice,
};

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

/// What the annotations on a constraint ask of its propagation.
#[derive(Clone, Copy, Default)]
pub(super) struct Hints {
    pub(super) strength: Strength,
    pub(super) form: Option<AutomatonForm>,
    pub(super) no_deltas: bool,
}

/// The first entry replaces a choice that is not listed.
const VARIABLE_CHOICES: [(&str, VariableChoice); 10] = [
    ("first_fail", VariableChoice::FirstFail),
    ("input_order", VariableChoice::InputOrder),
    ("anti_first_fail", VariableChoice::AntiFirstFail),
    ("smallest", VariableChoice::Smallest),
    ("largest", VariableChoice::Largest),
    ("occurrence", VariableChoice::Occurrence),
    ("most_constrained", VariableChoice::MostConstrained),
    ("max_regret", VariableChoice::MaxRegret),
    ("dom_w_deg", VariableChoice::DomWDeg),
    ("impact", VariableChoice::Impact),
];

/// The first entry replaces a choice that is not listed.
const VALUE_CHOICES: [(&str, ValueChoice); 14] = [
    ("indomain_min", ValueChoice::Min),
    ("indomain", ValueChoice::Min),
    ("indomain_max", ValueChoice::Max),
    ("indomain_middle", ValueChoice::Middle),
    ("indomain_median", ValueChoice::Median),
    ("indomain_random", ValueChoice::Random),
    ("indomain_split", ValueChoice::Split),
    ("indomain_split_random", ValueChoice::SplitRandom),
    ("indomain_reverse_split", ValueChoice::ReverseSplit),
    ("indomain_interval", ValueChoice::Interval),
    ("outdomain_min", ValueChoice::ExcludeMin),
    ("outdomain_max", ValueChoice::ExcludeMax),
    ("outdomain_median", ValueChoice::ExcludeMedian),
    ("outdomain_random", ValueChoice::ExcludeRandom),
];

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

/// Interprets annotations, and warns once about each name that it cannot act on.
#[derive(Default)]
pub(super) struct Annotations {
    warned: FxHashSet<String>,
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
                _ => self.ignore(name),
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
            self.ignore(name);
        }
        hints
    }

    /// Appends the phases that `annotations` describe to the model's search.
    pub(super) fn search(&mut self, annotations: &[Expr], scope: &mut Scope) -> Checked<()> {
        for annotation in annotations.iter().filter_map(Expr::as_annotation) {
            match annotation {
                ("seq_search", [Expr::Array(parts)]) => self.search(parts, scope)?,
                (name @ ("int_search" | "bool_search"), [vars, variable, value, rest @ ..]) => {
                    let phase = self.phase(vars, variable, value, scope);
                    scope.model.search.push(phase.map_err(|cause| format!("`{name}`: {cause}"))?);
                    let explorations = rest.iter().filter_map(Expr::as_annotation);
                    for (name, _) in explorations.filter(|&(name, _)| name != "complete") {
                        self.ignore(name);
                    }
                }
                (name @ "rustcp_pair_search", [firsts, seconds, variable, value]) => {
                    let phase = self.pair_phase([firsts, seconds], variable, value, scope);
                    scope.model.search.push(phase.map_err(|cause| format!("`{name}`: {cause}"))?);
                }
                (name, _) => self.ignore(name),
            }
        }
        Ok(())
    }

    fn phase(
        &mut self,
        vars: &Expr,
        variable_choice: &Expr,
        value_choice: &Expr,
        scope: &mut Scope,
    ) -> Checked<SearchPhase> {
        let vars = scope.evaluate(vars)?;
        Ok(SearchPhase {
            vars: scope.vars(&vars, vars.sort().unwrap_or(Sort::Int))?.to_vec(),
            is_paired: false,
            variable_choice: self.choice(&VARIABLE_CHOICES, variable_choice)?,
            value_choice: self.choice(&VALUE_CHOICES, value_choice)?,
        })
    }

    fn pair_phase(
        &mut self,
        parts: [&Expr; 2],
        variable_choice: &Expr,
        value_choice: &Expr,
        scope: &mut Scope,
    ) -> Checked<SearchPhase> {
        let firsts = self.phase(parts[0], variable_choice, value_choice, scope)?;
        let seconds = self.phase(parts[1], variable_choice, value_choice, scope)?;
        if firsts.vars.len() != seconds.vars.len() {
            return Err("the first and second parts differ in number".into());
        }
        let vars = firsts.vars.iter().zip(&seconds.vars).flat_map(|(&a, &b)| [a, b]).collect();
        Ok(SearchPhase { vars, is_paired: true, ..firsts })
    }

    fn choice<T: Copy>(&mut self, choices: &[(&str, T)], expr: &Expr) -> Checked<T> {
        let (fallback_name, fallback) = choices[0];
        let Some((name, _)) = expr.as_annotation() else {
            return Err(format!("expected a choice such as `{fallback_name}`"));
        };
        let choice = find(choices, name);
        if choice.is_none() && self.is_new(name) {
            log::warn!("using `{fallback_name}` for the unsupported search choice `{name}`");
        }
        Ok(choice.unwrap_or(fallback))
    }

    fn ignore(&mut self, name: &str) {
        let silent = BOOKKEEPING.contains(&name)
            || BOOKKEEPING_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
            || find(&STRENGTHS, name).is_some()
            || find(&FORMS, name).is_some()
            || name == NO_DELTAS;
        if !silent && self.is_new(name) {
            log::warn!("ignoring the unsupported annotation `{name}`");
        }
    }

    fn is_new(&mut self, name: &str) -> bool {
        !self.warned.contains(name) && self.warned.insert(name.into())
    }
}

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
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
