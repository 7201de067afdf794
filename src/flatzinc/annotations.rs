//! Annotations on variables, constraints and the solve item.

use rustc_hash::FxHashSet;

use super::Checked;
use super::scope::{Scope, Sort};
use super::syntax::Expr;
use crate::model::{IntSet, SearchPhase, Strength, ValueChoice, VariableChoice};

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

    pub(super) fn strength(&mut self, annotations: &[Expr]) -> Strength {
        let mut strength = Strength::Default;
        for (name, _) in annotations.iter().filter_map(Expr::as_annotation) {
            match find(&STRENGTHS, name) {
                // Annotations are unordered, so the strongest wins.
                Some(asked) => strength = strength.max(asked),
                None => self.ignore(name),
            }
        }
        strength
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
            variable_choice: self.choice(&VARIABLE_CHOICES, variable_choice)?,
            value_choice: self.choice(&VALUE_CHOICES, value_choice)?,
        })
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
            || find(&STRENGTHS, name).is_some();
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
